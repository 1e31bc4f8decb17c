//! The calls to which `auto` is going to give the wrong meaning, where the evidence is strong.

use crate::c::Code;
use crate::c::branches::Branches;
use crate::c::idioms::{Cure, Idioms};
use crate::c::uses::{self, Role};
use crate::options::Options;
use pgrp::table::{GETPGRP, SETPGRP};

/// Each with the index of the token that it is about.
pub fn warnings(code: &Code, is_cxx: bool, options: Options) -> Vec<(usize, String)> {
    if options.dialect.is_some() {
        return Vec::new();
    }
    let names = [SETPGRP.name, GETPGRP.name];
    let uses = uses::of(code, &names, is_cxx);
    let has_call = uses.iter().flatten().any(|it| matches!(it.role, Role::Call(_)));
    if !has_call {
        return Vec::new();
    }
    let branches = Branches::read(code, &|_| false);
    let idioms = Idioms::new(code, &branches);
    let mut warnings = Vec::new();
    for (name, uses) in names.into_iter().zip(uses) {
        let is_own = uses.iter().any(|it| it.role.is_own_function());
        for call in uses.iter().filter(|it| !is_own && !code.is_in_system_header(it.at)) {
            let Some(idiom) = idioms.of(call).filter(|it| it.is_strong) else { continue };
            let cure = match idiom.cure {
                Cure::OldBsd | Cure::Dialect("bsd42") if options.old_bsd => continue,
                Cure::OldBsd => "Use --old-bsd.".into(),
                Cure::Dialect(dialect) => format!("Use --dialect {dialect}."),
                Cure::None => "Any --dialect silences this.".into(),
            };
            warnings.push((call.at, format!("{name}: {} {cure}", idiom.reason)));
        }
    }
    warnings
}
