//! 4.3BSD's job control.

pub mod asynchronous;
pub mod control;
pub mod group_0;
mod memory;
mod modes;
mod names;
pub mod queues;
pub mod signals;
pub mod sleep;
mod slow_open;
mod sockets;
