//! `--old-bsd`: the options that bring in include/pgrp/old-bsd.h, which does the rest.

use super::Job;
use super::plan::{Need, Plan};
use super::source::Source;
use crate::c::uses::{self, Role};
use crate::c::{Code, lexer};
use crate::failure::Result;
use crate::layout::Layout;

pub const PREFIX: &str = "pgrp_old_";

impl Job<'_> {
    pub fn add_old_bsd(&mut self, sources: &[Source]) -> Result<()> {
        if sources.is_empty() {
            return Ok(());
        }
        // These come before the user's options, which therefore win.
        let is_cxx =
            self.compiler.name().contains("++") || sources.iter().any(|it| it.input.is_cxx);
        if !is_cxx {
            self.ours.extend(["-std=gnu89".into(), "-fcommon".into()]);
        }
        let header = Layout::find()?.header("old-bsd.h")?;
        // After the program's own directories, and before the system's. musl-gcc would put its own
        // before any that -isystem named.
        self.last.extend(["-I".into(), header.with_extension("").into()]);
        self.ours.extend(["-include".into(), header.into()]);
        Ok(())
    }
}

/// A program's own `sigvec` or `stty` takes the layer's symbol, so that its other files reach it.
/// The header sees to that, except that GCC overlooks a definition that was never declared.
pub fn keep_own_functions(code: &Code, plan: &mut Plan) {
    let renamed = code.directives.iter().filter_map(|directive| {
        match lexer::inside(directive).collect::<Vec<_>>()[..] {
            [b"pragma", b"redefine_extname", name, symbol]
                if symbol.starts_with(PREFIX.as_bytes()) =>
            {
                str::from_utf8(name).ok()
            }
            _ => None,
        }
    });
    let names: Vec<&str> = renamed.collect();
    for (name, uses) in names.iter().zip(uses::of(code, &names, false)) {
        let is_function = |it: &&uses::Use| {
            matches!(it.role, Role::Call(_) | Role::Declaration(_) | Role::Definition(_))
        };
        let Some(first) = uses.iter().find(is_function) else { continue };
        if matches!(first.role, Role::Definition(_))
            && !code.lead(first.at).contains(&&b"static"[..])
        {
            for each in uses.iter().filter(|it| is_function(it) || it.role == Role::Address) {
                plan.edits.push((code.span(code.tokens[each.at]), format!("{PREFIX}{name}")));
            }
            plan.need = Need::Edits;
        }
    }
}

/// Old shells bring their own allocator. GCC would turn the `malloc` and the clearing inside their
/// `calloc` into a call of `calloc`, and so into a loop.
pub fn keep_own_calloc(code: &Code, plan: &mut Plan) {
    if uses::of(code, &["calloc"], false)[0].iter().any(|it| matches!(it.role, Role::Definition(_)))
    {
        plan.prelude.insert_str(0, "#pragma GCC optimize(\"no-optimize-strlen\")\n");
        plan.need = Need::Edits;
    }
}
