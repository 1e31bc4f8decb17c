//! Points the legacy objects' imports at the dialect's functions.

use super::calls::Call;
use super::elf::{self, Import, Object, relocation};
use super::environment::Arguments;
use super::output::complain;
use super::patch::Patcher;
use super::settings::{Settings, TRACE};
use super::text::is_c_string;
use super::{legacy, lookup, stack, trace};
use pgrp::table::Function;

pub struct Rebinder {
    pub settings: Settings,
    arguments: Arguments,
    /// Where `dlopen` has to be wrapped, what is to stand in its place.
    pub dlopen: Option<usize>,
    /// With no list, the libraries of a legacy program have a harmless dialect too.
    covers_libraries: bool,
    /// Whether the process could go on to open a legacy library.
    pub may_open_legacy: bool,
    /// Whether the constructors of the objects that we meet have already run.
    pub is_late: bool,
    seen: elf::Seen,
    /// Unknown until the first legacy call is found: other processes leave the trace file alone.
    tracing: Option<bool>,
    /// For each call, the main program's PLT entry, if other objects were bound to it.
    borrowed: [usize; Call::COUNT],
}

/// The function that the loader would bind this call to: the host's, or another preload's.
fn hosts_function(call: Call) -> Option<Function> {
    // SAFETY: any function of that name fits `Function`.
    lookup::function(call.usual.name)
        .map(|address| unsafe { core::mem::transmute::<usize, Function>(address) })
}

impl Rebinder {
    pub fn new(settings: Settings, arguments: Arguments, dlopen: Option<usize>) -> Self {
        let (covers_libraries, may_open_legacy, is_late, seen, tracing, borrowed) =
            Default::default();
        Self {
            settings,
            arguments,
            dlopen,
            covers_libraries,
            may_open_legacy,
            is_late,
            seen,
            tracing,
            borrowed,
        }
    }

    pub fn visit_new_objects(&mut self) {
        if relocation::ABSOLUTE.is_empty() {
            return complain(
                b"",
                elf::own_name(),
                b"does not know this architecture's relocations",
            );
        }
        self.seen = elf::each_object(self.seen, &mut |object| self.visit(object));
    }

    pub fn has_failed_to_trace(&self) -> bool {
        self.tracing == Some(false)
    }

    fn visit(&mut self, object: &Object) {
        let has_list = self.settings.legacy.is_some();
        if object.is_main && !has_list && self.settings.dialect.is_harmless {
            self.covers_libraries = legacy::includes(&self.settings, object, self.arguments);
        }
        let may_be_legacy = object.is_main || has_list;
        if !may_be_legacy && !self.covers_libraries && self.borrowed.iter().all(|&entry| entry == 0)
        {
            return;
        }
        // Most objects import none of the calls, and then we need not ask what file they are.
        let mut is_legacy = self.covers_libraries.then_some(true);
        let mut patcher = Patcher::new(object);
        object.each_import(|import| {
            // SAFETY: the name is in the object's string table.
            if (has_list || self.covers_libraries) && unsafe { is_c_string(import.name, "dlopen") }
            {
                self.may_open_legacy = true;
                if let Some(wrapper) = self.dlopen {
                    patcher.bind(&import, wrapper);
                }
            }
            // SAFETY: the name is in the object's string table.
            let Some(call) = (unsafe { Call::named(import.name) }) else { return };
            if self.settings.trace.is_none() && call.is_hosts(self.settings.dialect) {
                return;
            }
            let ask = || may_be_legacy && legacy::includes(&self.settings, object, self.arguments);
            if *is_legacy.get_or_insert_with(ask) {
                self.mend(call, &import, object, &mut patcher);
            } else {
                self.restore(call, &import, &mut patcher);
            }
        });
        if self.is_late && has_list && is_legacy == Some(true) && object.has_constructors() {
            let fault = b"is mended, but musl's dlopen ran its constructors first; \
                          if they make the calls, add it to LD_PRELOAD";
            complain(b"", object.name.to_bytes(), fault);
        }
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
        patcher.bind(import, stack::entry_to(call, function) as usize);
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
            }
            started
        })
    }
}
