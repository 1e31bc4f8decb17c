//! What old C expects of its library and its start-up code.

mod devices;
mod heap;
mod low_memory;
mod messages;
mod select;
mod start;
