//! Notices machine code that has the old calls and did not come through `pgrp cc`.

use pgrp::table;
use pgrp_elf_calls::contents::{self, Unit};
use pgrp_vocabulary::{Form, Options};

pub struct Call {
    /// In an archive.
    pub member: Option<String>,
    pub name: &'static str,
}

/// For each object in `bytes`, the first call that `options` would have given another function.
pub fn calls(bytes: &[u8], options: Options) -> Vec<Call> {
    let first = |unit: Unit| {
        let site = unit.sites.iter().find(|site| {
            site.form == Form::Bsd
                || table::vendor(site.name).is_some()
                || options.replaces(site.name)
        })?;
        Some(Call { name: site.name, member: unit.member })
    };
    contents::read(bytes).units.into_iter().filter_map(first).collect()
}
