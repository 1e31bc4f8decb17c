//! The instructions around one call, and the ways in which control passes between them.
//!
//! A stripped file does not say where its functions start, so this is a window of fixed size, and
//! time is linear in the number of calls. A path that we cannot see is only evidence that we lack.

use iced_x86::{
    Decoder, DecoderOptions, FlowControl, Instruction, InstructionInfoFactory, Mnemonic, OpAccess,
    Register,
};
use std::cell::RefCell;

/// Bytes on each side of the call.
const WINDOW: u64 = 768;
/// A decoder that starts in the middle of an instruction has found its feet after this many.
const STUMBLE: u64 = 64;

pub enum Callee<'a> {
    Import(&'a [u8]),
    Local(u64),
    /// i386's way to learn its own address. It changes only that register.
    Thunk,
    Unknown,
}

/// The code of a file.
pub trait Text {
    fn is_64(&self) -> bool;
    /// The run of code that holds `address`, and the address of its start.
    fn region(&self, address: u64) -> Option<(u64, &[u8])>;
    /// Where a call or jump leads.
    fn callee(&self, instruction: &Instruction) -> Callee<'_>;

    fn decoder(&self, address: u64) -> Option<Decoder<'_>> {
        let (start, bytes) = self.region(address)?;
        let bytes = bytes.get((address - start) as usize..)?;
        Some(Decoder::with_ip(
            if self.is_64() { 64 } else { 32 },
            bytes,
            address,
            DecoderOptions::NONE,
        ))
    }
}

pub struct Flow<'a> {
    pub text: &'a dyn Text,
    pub code: Vec<Instruction>,
    /// The index of the call.
    pub site: usize,
    /// Each jump within the window, as the indices of its target and itself, in order.
    jumps: Vec<(usize, usize)>,
    info: RefCell<InstructionInfoFactory>,
}

/// What the paths that lead to a call say of it.
#[derive(Default)]
pub struct Evidence {
    pub is_passed: bool,
    pub is_rubbish: bool,
}

/// What one instruction does to a register, or to any part of it.
pub struct RegisterUse {
    pub is_read: bool,
    pub is_written: bool,
}

pub fn is_call(instruction: &Instruction) -> bool {
    instruction.mnemonic() == Mnemonic::Call
}

pub fn reads(access: OpAccess) -> bool {
    !matches!(access, OpAccess::None | OpAccess::Write | OpAccess::NoMemAccess)
}

pub fn writes(access: OpAccess) -> bool {
    !matches!(access, OpAccess::None | OpAccess::Read | OpAccess::CondRead | OpAccess::NoMemAccess)
}

pub fn falls_through(instruction: &Instruction) -> bool {
    use FlowControl::*;
    matches!(instruction.flow_control(), Next | ConditionalBranch | Call | IndirectCall)
        && instruction.mnemonic() != Mnemonic::Hlt
}

impl<'a> Flow<'a> {
    /// `None` unless the byte at `inside` starts the last operand of a call or jump.
    pub fn around(text: &'a dyn Text, inside: u64) -> Option<Self> {
        let (first, _) = text.region(inside)?;
        let start = inside.saturating_sub(WINDOW).max(first);
        let trusted = if start == first { start } else { start + STUMBLE };
        let decoded = text
            .decoder(start)?
            .into_iter()
            .take_while(|instruction| instruction.ip() < inside + WINDOW);
        let code: Vec<Instruction> =
            decoded.filter(|instruction| instruction.ip() >= trusted).collect();
        let site = code.iter().position(|instruction| {
            instruction.next_ip() == inside + 4 && instruction.ip() < inside
        })?;
        if matches!(code[site].flow_control(), FlowControl::Next | FlowControl::Exception) {
            return None;
        }
        let mut flow = Self {
            text,
            code,
            site,
            jumps: Vec::new(),
            info: RefCell::new(InstructionInfoFactory::new()),
        };
        flow.jumps = (0..flow.code.len()).filter_map(|at| Some((flow.target(at)?, at))).collect();
        flow.jumps.sort_unstable();
        Some(flow)
    }

    pub fn is_tail_call(&self) -> bool {
        !is_call(&self.code[self.site])
    }

    fn target(&self, at: usize) -> Option<usize> {
        use FlowControl::*;
        let instruction = &self.code[at];
        let is_jump = matches!(instruction.flow_control(), UnconditionalBranch | ConditionalBranch);
        let Callee::Local(address) = is_jump.then(|| self.text.callee(instruction))? else {
            return None;
        };
        self.code.binary_search_by_key(&address, Instruction::ip).ok()
    }

    pub fn jumps_to(&self, at: usize) -> impl Iterator<Item = usize> {
        let from = &self.jumps[self.jumps.partition_point(|jump| jump.0 < at)..];
        from.iter().take_while(move |jump| jump.0 == at).map(|jump| jump.1)
    }

    /// What can run just before `at`. A jump to a function's start comes from another function, so
    /// the caller asks for `jumps` only where it knows that it is inside one.
    pub fn before(&self, at: usize, jumps: bool) -> impl Iterator<Item = usize> {
        let previous = at.checked_sub(1).filter(|&previous| falls_through(&self.code[previous]));
        previous.into_iter().chain(self.jumps_to(at).filter(move |_| jumps))
    }

    /// What can run just after `at`. `None` if that is out of sight.
    pub fn after(&self, at: usize) -> Option<Vec<usize>> {
        let next = || Some(at + 1).filter(|&next| next < self.code.len());
        Some(match self.code[at].flow_control() {
            FlowControl::Return | FlowControl::Exception => Vec::new(),
            FlowControl::UnconditionalBranch => vec![self.target(at)?],
            FlowControl::ConditionalBranch => vec![next()?, self.target(at)?],
            FlowControl::Next | FlowControl::Call | FlowControl::IndirectCall => vec![next()?],
            _ => return None,
        })
    }

    pub fn register_use(&self, instruction: &Instruction, register: Register) -> RegisterUse {
        if instruction.mnemonic() == Mnemonic::Syscall {
            return RegisterUse { is_read: true, is_written: false };
        }
        let mut info = self.info.borrow_mut();
        let mut found = RegisterUse { is_read: false, is_written: false };
        for used in info.info(instruction).used_registers() {
            if used.register().full_register() == register.full_register() {
                found.is_read |= reads(used.access());
                found.is_written |= writes(used.access());
            }
        }
        found
    }

    /// How it uses the word that is `offset` bytes above the stack pointer.
    pub fn stack_access(&self, instruction: &Instruction, offset: i32) -> Option<OpAccess> {
        let mut info = self.info.borrow_mut();
        let mut uses = info.info(instruction).used_memory().iter();
        let overlaps = |used: &&iced_x86::UsedMemory| {
            let start = i64::from(used.displacement() as i32);
            let end = start + used.memory_size().size().max(1) as i64;
            used.base() == Register::ESP && start < i64::from(offset) + 4 && i64::from(offset) < end
        };
        uses.find(overlaps).map(|used| used.access())
    }
}

/// How far the instruction moves the stack pointer up. `None` if it sets it some other way.
pub fn stack_change(instruction: &Instruction) -> Option<i32> {
    let is_pointer = |register: Register| register.full_register() == Register::RSP;
    let amount = || instruction.try_immediate(1).ok().map(|value| value as i32);
    match instruction.mnemonic() {
        Mnemonic::Leave => None,
        Mnemonic::Call => Some(0),
        Mnemonic::Push | Mnemonic::Cmp | Mnemonic::Test => {
            Some(instruction.stack_pointer_increment())
        }
        _ if !is_pointer(instruction.op0_register()) => Some(instruction.stack_pointer_increment()),
        Mnemonic::Add => amount(),
        Mnemonic::Sub => amount()?.checked_neg(),
        Mnemonic::Lea if is_pointer(instruction.memory_base()) => {
            Some(instruction.memory_displacement32() as i32)
        }
        _ => None,
    }
}
