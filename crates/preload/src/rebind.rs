//! Points the legacy objects' imports at the dialect's functions.

use super::calls::Call;
use super::elf::{self, Import, Object, relocation};
use super::environment::{Arguments, Environment};
use super::output::complain;
use super::patch::Patcher;
use super::settings::{Settings, TRACE};
use super::text::{buffer, c_path};
use super::{legacy, trace};
use pgrp::table::Function;

struct Rebinder<'a> {
    settings: &'a Settings<'a>,
    arguments: Arguments,
    environment: &'a mut Environment,
    /// Unknown until the first legacy call is found: other processes leave the trace file alone.
    tracing: Option<bool>,
    /// For each call, the main program's PLT entry, if other objects were bound to it.
    borrowed: [usize; Call::COUNT],
}

pub fn all(settings: &Settings, arguments: Arguments, environment: &mut Environment) {
    if relocation::ABSOLUTE.is_empty() {
        return complain(b"", elf::own_name(), b"does not know this architecture's relocations");
    }
    let mut rebinder =
        Rebinder { settings, arguments, environment, tracing: None, borrowed: [0; _] };
    elf::each_object(&mut |object| rebinder.visit(object));
}

/// The function that the loader would bind this call to: the host's, or another preload's.
fn hosts_function(call: Call) -> Option<Function> {
    let mut name = buffer::<16>();
    let name = c_path(call.usual.name.as_bytes(), &mut name)?;
    // SAFETY: the name is a C string, and any function of that name fits `Function`.
    unsafe { core::mem::transmute(libc::dlsym(libc::RTLD_DEFAULT, name.as_ptr())) }
}

impl Rebinder<'_> {
    fn visit(&mut self, object: &Object) {
        let may_be_legacy =
            object.is_main || self.settings.legacy.is_some() || self.settings.dialect.is_harmless;
        if !may_be_legacy && self.borrowed.iter().all(|&entry| entry == 0) {
            return;
        }
        // Most objects import none of the calls, and then we need not ask what file they are.
        let mut is_legacy = None;
        let mut patcher = Patcher::new(object);
        object.each_import(|import| {
            // SAFETY: the name is in the object's string table.
            let Some(call) = (unsafe { Call::named(import.name) }) else { return };
            if self.settings.trace.is_none() && call.is_hosts(self.settings.dialect) {
                return;
            }
            let ask =
                || may_be_legacy && legacy::includes(self.settings.legacy, object, self.arguments);
            if *is_legacy.get_or_insert_with(ask) {
                self.mend(call, &import, object, &mut patcher);
            } else {
                self.restore(call, &import, &mut patcher);
            }
        });
    }

    fn mend(&mut self, call: Call, import: &Import, object: &Object, patcher: &mut Patcher) {
        if let (true, 1.., Some(entry)) =
            (object.is_main, import.value, self.borrowed.get_mut(call.index))
        {
            *entry = object.base + import.value;
            patcher.withhold(import);
        }
        let dialect = self.settings.dialect;
        let ours = dialect.meaning(call.usual).function;
        let function = if call.is_hosts(dialect) { hosts_function(call) } else { Some(ours) };
        let Some(function) = function else { return };
        let function = if self.is_tracing() { trace::wrap(call, function) } else { function };
        patcher.bind(import, function as usize);
    }

    /// Modern code that was bound to the main program's PLT entry would follow it to the dialect.
    fn restore(&self, call: Call, import: &Import, patcher: &mut Patcher) {
        let borrowed = self.borrowed.get(call.index).copied().unwrap_or(0);
        if borrowed != 0
            && import.current() == borrowed
            && let Some(function) = hosts_function(call)
        {
            patcher.bind(import, function as usize);
        }
    }

    fn is_tracing(&mut self) -> bool {
        let Some(path) = self.settings.trace else { return false };
        *self.tracing.get_or_insert_with(|| {
            let started = trace::start(path, self.settings.dialect);
            if !started {
                complain(TRACE, path, b"cannot be opened for writing; tracing is off");
                self.environment.remove(TRACE);
            }
            started
        })
    }
}
