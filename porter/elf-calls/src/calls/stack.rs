//! i386, where the arguments are on the stack.

use super::flow::{Callee, Evidence, Flow, RegisterUse, is_call, reads, stack_change, writes};
use iced_x86::{FlowControl, Instruction, Mnemonic, OpKind, Register};

fn is_real_call(flow: &Flow, instruction: &Instruction) -> bool {
    is_call(instruction)
        && match flow.text.callee(instruction) {
            Callee::Thunk => false,
            Callee::Local(address) => address != instruction.next_ip(),
            _ => true,
        }
}

/// How far the stack pointer moves up. A call of the next instruction only pushes its address.
fn change_in(flow: &Flow, instruction: &Instruction) -> Option<i32> {
    let is_push = is_call(instruction)
        && matches!(flow.text.callee(instruction), Callee::Local(target) if target == instruction.next_ip());
    if is_push { Some(-4) } else { stack_change(instruction) }
}

pub fn evidence(flow: &Flow) -> Evidence {
    let mut evidence = Evidence::default();
    // A tail call's arguments lie above the return address, and may be its function's own.
    let slots: &[i32] = if flow.is_tail_call() { &[4, 8] } else { &[0] };
    for &slot in slots {
        // Each step has the slot's offset from the stack pointer.
        let (mut waiting, mut seen) = (vec![(flow.site, slot)], vec![false; flow.code.len()]);
        while let Some((later, offset)) = waiting.pop() {
            for at in flow.before(later, !flow.is_tail_call()) {
                let instruction = &flow.code[at];
                if std::mem::replace(&mut seen[at], true) {
                    continue;
                }
                if is_real_call(flow, instruction) {
                    evidence.is_rubbish |= slot == 0 && flow.returns_having_destroyed(at, None);
                    continue;
                }
                let Some(offset) =
                    change_in(flow, instruction).and_then(|change| offset.checked_add(change))
                else {
                    evidence.is_rubbish |= slot == 0 && instruction.mnemonic() == Mnemonic::And;
                    continue;
                };
                if instruction.mnemonic() == Mnemonic::Push && offset < 0 {
                    evidence.is_passed |= is_argument_pushed(flow, at);
                } else if flow.stack_access(instruction, offset).is_some_and(writes)
                    || is_stored_through_a_copy(flow, at, offset)
                {
                    evidence.is_passed |= !is_call(instruction) && is_never_read(flow, at, offset);
                } else if offset < 0 {
                    // The slot has only just been made.
                    evidence.is_rubbish |= slot == 0;
                } else {
                    waiting.push((at, offset));
                }
            }
        }
    }
    evidence
}

/// Unoptimised Clang copies the stack pointer, and stores through the copy.
fn is_stored_through_a_copy(flow: &Flow, at: usize, offset: i32) -> bool {
    let store = &flow.code[at];
    let base = store.memory_base();
    let source = || {
        flow.code[at.saturating_sub(16)..at]
            .iter()
            .rfind(|earlier| flow.register_use(earlier, base).is_written)
    };
    store.mnemonic() == Mnemonic::Mov
        && store.op0_kind() == OpKind::Memory
        && store.memory_displacement32() as i32 == offset
        && !matches!(base, Register::None | Register::EBP)
        && source().is_some_and(|earlier| {
            earlier.mnemonic() == Mnemonic::Mov && earlier.op1_register() == Register::ESP
        })
}

/// A function's prologue also pushes registers: to save them, or just to make room.
fn is_argument_pushed(flow: &Flow, push: usize) -> bool {
    if flow.code[push].op0_kind() != OpKind::Register {
        return true;
    }
    let register = flow.code[push].op0_register();
    let is_scratch = matches!(register, Register::EAX | Register::ECX | Register::EDX);
    let (mut at, mut is_read) = (push, false);
    for _ in 0..32 {
        let Some(earlier) = flow.before(at, false).next() else { break };
        let instruction = &flow.code[earlier];
        if is_real_call(flow, instruction) {
            return flow.is_followed_by_its_own_function(earlier);
        }
        let RegisterUse { is_read: read, is_written: written } =
            flow.register_use(instruction, register);
        let makes_room =
            instruction.mnemonic() == Mnemonic::Sub && instruction.op0_register() == Register::ESP;
        let is_loaded = written && matches!(instruction.mnemonic(), Mnemonic::Mov | Mnemonic::Xor);
        if makes_room || (is_loaded && register != Register::EBP && !(is_scratch && is_read)) {
            return true;
        }
        is_read |= (read && instruction.mnemonic() != Mnemonic::Push)
            || instruction.flow_control() != FlowControl::Next;
        at = earlier;
    }
    false
}

/// Whether the word that the instruction at `store` writes is not a local variable.
fn is_never_read(flow: &Flow, store: usize, offset: i32) -> bool {
    let (mut waiting, mut seen) = (vec![(store + 1, offset)], vec![false; flow.code.len()]);
    while let Some((at, offset)) = waiting.pop() {
        let Some(instruction) = flow.code.get(at) else { return false };
        let is_done = offset < 0 || (at == flow.site && flow.is_tail_call());
        if is_done || std::mem::replace(&mut seen[at], true) {
            continue;
        }
        let copies_pointer = match instruction.mnemonic() {
            Mnemonic::Lea => {
                instruction.memory_base() == Register::ESP
                    && instruction.memory_displacement32() as i32 <= offset
            }
            Mnemonic::Push => instruction.op0_register() == Register::ESP,
            _ => instruction.op_count() > 1 && instruction.op1_register() == Register::ESP,
        };
        let is_indexed = instruction.memory_base() == Register::ESP
            && instruction.memory_index() != Register::None;
        let access = flow
            .stack_access(instruction, offset)
            .filter(|_| instruction.mnemonic() != Mnemonic::Pop);
        if copies_pointer || is_indexed || access.is_some_and(reads) {
            return false;
        }
        // The slot is written again, or the function gives up its frame.
        let change = change_in(flow, instruction).filter(|_| access.is_none());
        let Some(offset) = change.and_then(|change| offset.checked_sub(change)) else { continue };
        let Some(next) = flow.after(at) else { return false };
        waiting.extend(next.into_iter().map(|next| (next, offset)));
    }
    true
}
