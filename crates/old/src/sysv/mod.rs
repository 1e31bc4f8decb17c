//! System V's job control. The host has `sigset`, `sighold`, `sigrelse` and `sigignore`.

pub mod signals;
pub mod termio;
