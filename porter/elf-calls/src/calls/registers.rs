//! x86-64, where the arguments are in registers.

use super::callees;
use super::flow::{Callee, Evidence, Flow, RegisterUse, is_call, stack_change};
use iced_x86::{FlowControl, Mnemonic, OpKind, Register};

pub fn evidence(flow: &Flow, name: &str) -> Evidence {
    let count = if name == pgrp::table::SETPGRP.name { 2 } else { 1 };
    let mut evidence = Evidence::default();
    for register in [Register::RDI, Register::RSI].into_iter().take(count) {
        // Each step has how far the stack pointer has still to rise before the call.
        let (mut waiting, mut seen) = (vec![(flow.site, 0)], vec![false; flow.code.len()]);
        while let Some((later, rise)) = waiting.pop() {
            // A function makes calls only while it has its frame, and tail calls only after that.
            let is_in_frame = if flow.is_tail_call() { rise > 0 } else { rise == 0 };
            for at in flow.before(later, is_in_frame) {
                let instruction = &flow.code[at];
                if std::mem::replace(&mut seen[at], true) {
                    continue;
                } else if is_call(instruction) {
                    if is_in_frame && flow.returns_having_destroyed(at, Some(register)) {
                        evidence.is_rubbish = true;
                    } else if is_in_frame && flow.returns_having_destroyed(at, None) {
                        waiting.push((at, rise));
                    }
                } else if flow.register_use(instruction, register).is_written {
                    evidence.is_passed |= is_only_for_the_call(flow, at, register, name);
                } else if instruction.memory_base() == register
                    && !matches!(instruction.mnemonic(), Mnemonic::Lea | Mnemonic::Nop)
                {
                    // It holds a pointer, which is no ID.
                    evidence.is_rubbish = true;
                } else {
                    waiting.push((at, rise + i64::from(stack_change(instruction).unwrap_or(1))));
                }
            }
        }
    }
    evidence
}

/// Whether the instruction at `at`, which writes the register, can have no other purpose.
fn is_only_for_the_call(flow: &Flow, at: usize, register: Register, name: &str) -> bool {
    use Mnemonic::*;
    let instruction = &flow.code[at];
    let earlier = &flow.code[at.saturating_sub(3)..at];
    let is_cleared =
        instruction.mnemonic() == Xor && instruction.op0_register() == instruction.op1_register();
    let mut flags_matter = match instruction.mnemonic() {
        _ if instruction.op0_register().full_register() != register => return false,
        // The stack protector wipes its copy of the canary.
        _ if is_cleared && earlier.iter().any(|before| before.segment_prefix() == Register::FS) => {
            return false;
        }
        _ if is_cleared => false,
        Mov | Movzx | Movsx | Movsxd | Movd | Lea | Not => false,
        Add | Sub | And | Or | Xor | Neg | Inc | Dec | Imul | Shl | Shr | Sar => true,
        // Short code loads a constant so. Any other `pop` only moves the stack pointer.
        Pop if earlier.last().is_some_and(|before| {
            before.mnemonic() == Push && before.op0_kind() != OpKind::Register
        }) =>
        {
            false
        }
        _ if instruction.rflags_read() != 0 && instruction.rflags_modified() == 0 => false,
        _ => return false,
    };

    let (mut waiting, mut seen) = (vec![at + 1], vec![false; flow.code.len()]);
    while let Some(at) = waiting.pop() {
        let Some(instruction) = flow.code.get(at) else { return false };
        if std::mem::replace(&mut seen[at], true) {
            continue;
        }
        if instruction.flow_control() != FlowControl::Next {
            match flow.text.callee(instruction) {
                Callee::Import(callee)
                    if callee == name.as_bytes() || callees::takes_no_arguments(callee) =>
                {
                    if instruction.flow_control() == FlowControl::ConditionalBranch {
                        waiting.push(at + 1);
                    }
                    continue;
                }
                _ if is_call(instruction) => return false,
                _ => {}
            }
        }
        let RegisterUse { is_read, is_written } = flow.register_use(instruction, register);
        if is_read || (flags_matter && instruction.rflags_read() != 0) {
            return false;
        }
        flags_matter &= instruction.rflags_modified() == 0;
        match flow.after(at) {
            _ if is_written => {}
            Some(next) => waiting.extend(next),
            None => return false,
        }
    }
    true
}
