//! What the other calls on a path do: whether they come back, and which registers they destroy.

use super::flow::{Callee, Flow, falls_through, is_call, stack_change};
use iced_x86::{FlowControl, Instruction, Mnemonic, Register};
use memchr::memmem;

/// Instructions of another function that are looked at.
const CALLEE_STEPS: usize = 200;

fn among(list: &[&str], name: &[u8]) -> bool {
    let name = name.strip_prefix(b"__").unwrap_or(name);
    list.iter().any(|each| each.as_bytes() == name)
}

pub fn takes_no_arguments(name: &[u8]) -> bool {
    among(
        &[
            "fork",
            "vfork",
            "getpid",
            "getppid",
            "getuid",
            "geteuid",
            "setsid",
            "errno_location",
            "abort",
            "stack_chk_fail",
        ],
        name,
    )
}

/// `None` unless the name tells.
fn returns(name: &[u8]) -> Option<bool> {
    #[rustfmt::skip]
    let usual = &[
        "fork", "getpid", "getppid", "getuid", "errno_location",
        "close", "open", "read", "write", "dup", "dup2", "ioctl", "kill", "signal", "sigaction", "sigprocmask",
        "sigblock", "sigsetmask", "alarm", "sleep", "umask", "chdir", "free", "perror", "puts", "printf", "fprintf",
        "printf_chk", "fprintf_chk", "fflush", "fputs", "fwrite", "putchar", "setpgrp", "getpgrp",
        "setpgid", "setsid", "strerror",
    ];
    let last_words = &[
        "exit",
        "abort",
        "jmp",
        "fail",
        "err",
        "throw",
        "Unwind",
        "die",
        "fatal",
        "panic",
        "quit",
        "usage",
        "bail",
        "terminate",
    ];
    match among(usual, name) {
        true => Some(true),
        false => last_words
            .iter()
            .any(|word| memmem::find(name, word.as_bytes()).is_some())
            .then_some(false),
    }
}

impl Flow<'_> {
    /// Whether the call at `at` surely comes back, and has by then destroyed `register`, if given.
    /// What follows a call that does not come back is some other path's.
    pub fn returns_having_destroyed(&self, at: usize, register: Option<Register>) -> bool {
        match self.text.callee(&self.code[at]) {
            Callee::Import(name) => returns(name)
                .unwrap_or_else(|| self.is_only_way_on(at) || self.returns_elsewhere(name)),
            // GCC keeps a value across a function that it knows to leave the register alone.
            Callee::Local(address) => {
                let (returns, destroys) = self.summary(address, register, 2);
                returns && (destroys || register.is_none())
            }
            Callee::Thunk => false,
            Callee::Unknown => {
                let is_last =
                    self.code.get(at + 1).is_none_or(|next| next.mnemonic() == Mnemonic::Nop);
                self.code[at].flow_control() == FlowControl::IndirectCall && !is_last
            }
        }
    }

    fn returns_elsewhere(&self, name: &[u8]) -> bool {
        let is_it = |callee| matches!(callee, Callee::Import(other) if other == name);
        let mut calls = (0..self.code.len()).filter(|&at| is_call(&self.code[at]));
        calls.any(|at| {
            is_it(self.text.callee(&self.code[at]))
                && self.is_only_way_on(at)
                && self.goes_on_in_its_frame(at)
        })
    }

    /// Unlike `returns_having_destroyed`, this also rules out that another function starts there.
    pub fn is_followed_by_its_own_function(&self, at: usize) -> bool {
        let is_known = match self.text.callee(&self.code[at]) {
            Callee::Import(name) => returns(name).is_some(),
            callee => matches!(callee, Callee::Local(_)),
        };
        self.returns_having_destroyed(at, None) && (is_known || self.goes_on_in_its_frame(at))
    }

    /// Whether nothing but its return leads to what follows the call at `at`.
    fn is_only_way_on(&self, at: usize) -> bool {
        let is_start = |next: &Instruction| {
            matches!(next.mnemonic(), Mnemonic::Nop | Mnemonic::Endbr64 | Mnemonic::Endbr32)
        };
        self.code.get(at + 1).is_some_and(|next| !is_start(next))
            && self.jumps_to(at + 1).next().is_none()
    }

    /// As opposed to being the last of its function, with another function next.
    fn goes_on_in_its_frame(&self, at: usize) -> bool {
        let next = &self.code[at + 1];
        self.register_use(next, Register::EAX).is_read && next.mnemonic() != Mnemonic::Push
            || stack_change(next).is_some_and(|bytes| bytes > 0 && next.mnemonic() != Mnemonic::Ret)
    }

    /// Whether a function of this file is seen to return, and to change the register.
    fn summary(&self, entry: u64, register: Option<Register>, depth: u32) -> (bool, bool) {
        let (mut does_return, mut destroys) = (false, false);
        let (mut waiting, mut seen, mut calls) = (vec![entry], Vec::new(), 0);
        while let Some(address) = waiting.pop().filter(|_| seen.len() < CALLEE_STEPS) {
            for instruction in self.text.decoder(address).into_iter().flatten() {
                if seen.len() == CALLEE_STEPS
                    || seen.contains(&instruction.ip())
                    || (does_return && destroys)
                {
                    break;
                }
                seen.push(instruction.ip());
                destroys |= register
                    .is_some_and(|register| self.register_use(&instruction, register).is_written);
                let mut goes_on = falls_through(&instruction);
                match instruction.flow_control() {
                    FlowControl::Next | FlowControl::Exception | FlowControl::Interrupt => {}
                    FlowControl::Return => does_return = true,
                    _ => match (self.text.callee(&instruction), is_call(&instruction)) {
                        (Callee::Local(target), false) => waiting.push(target),
                        (Callee::Local(target), true) => {
                            calls += 1;
                            let inner = (depth > 0 && calls < 4)
                                .then(|| self.summary(target, register, depth - 1));
                            let inner = inner.unwrap_or_default();
                            (goes_on, destroys) = (inner.0, destroys || inner.1);
                        }
                        (Callee::Import(name), is_call) => {
                            let comes_back = returns(name) != Some(false);
                            destroys = true;
                            does_return |= comes_back && !is_call;
                            goes_on &= comes_back || !is_call;
                        }
                        (Callee::Thunk | Callee::Unknown, _) => {}
                    },
                }
                if !goes_on {
                    break;
                }
            }
        }
        (does_return, destroys)
    }
}
