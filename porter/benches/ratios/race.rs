//! Interleaved rounds of whole commands.

use crate::rounds::interleave;
use std::process::Command;

/// For each round, the seconds that each command took.
pub fn race<const N: usize>(rounds: usize, mut commands: [Command; N]) -> Vec<[f64; N]> {
    interleave(rounds, |at| assert!(commands[at].status().unwrap().success(), "{:?}", commands[at]))
}
