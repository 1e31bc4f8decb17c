//! The logic of a job, written once over [`System`]. Nothing here makes a system call.

mod counting;
mod descendants;
mod ending;
mod members;
#[cfg(test)]
mod scripted;
mod system;
#[cfg(test)]
mod tests;

pub use counting::for_each_process;
pub use descendants::Descendants;
pub use ending::Ending;
pub use members::{Members, census};
pub use system::*;
