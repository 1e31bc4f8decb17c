//! What a job needs to know of a process. Each system reads it in its own way.

use crate::Pid;

#[derive(Debug, PartialEq)]
pub struct Process {
    pub parent: Pid,
    pub group: Pid,
    pub session: Pid,
    pub is_alive: bool,
}
