//! One place that a scan reports, and what it means there.

use pgrp::table::{self, SETPGRP};
use pgrp_c_source::raw::{Mention, Origin, Truth};
use pgrp_elf_calls::calls::{Site, Verdict};
use pgrp_elf_calls::contents::Unit;
use pgrp_vocabulary::{Form, Layer};

/// The age of all the source below one argument.
#[derive(Clone, Copy, PartialEq)]
pub enum Age {
    Old,
    /// It shows no sign of either.
    Unknown,
    /// It knows of C99 or of Linux.
    Modern,
}

/// How much a finding bears on the advice.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Weight {
    /// It works without pgrp.
    Nothing,
    /// It would need pgrp, but is in a branch that a build for Linux does not take.
    Fallback,
    /// It needs pgrp if the build compiles it.
    Undecided,
    Needed,
}

pub struct Finding<'a> {
    /// A line, or in a binary an address.
    pub place: u64,
    /// In an archive.
    pub member: Option<&'a str>,
    pub name: &'static str,
    /// `None` for an interface other than the calls.
    pub form: Option<Form>,
    /// The smallest option that makes it work: a dialect or a layer. `None` if the default does.
    pub needs: Option<&'static str>,
    /// The headers that it cannot be compiled without, on any C library for Linux.
    pub missing_layer: Layer,
    pub weight: Weight,
    pub reason: &'static str,
}

/// Why a mention needs pgrp, and what of it; or else why it does not.
type Judgement = Result<(&'static str, Option<&'static str>), &'static str>;

fn judge_call(mention: &Mention, is_old: bool) -> Judgement {
    let name = mention.interface.name();
    match mention.form {
        _ if mention.is_own => Err("The program defines this name itself."),
        _ if table::vendor(name).is_some() => Ok(("Linux has no function of this name.", None)),
        Some(Form::Bsd) if is_old && mention.has_group_0 => {
            Ok(("In 4.3BSD, group 0 let a process take a new terminal.", Some("bsd42")))
        }
        Some(Form::Bsd) => Ok(("It passes BSD's arguments, which Linux refuses or ignores.", None)),
        Some(Form::Sysv) if name != SETPGRP.name => {
            Err("It asks for the caller's group, as on Linux.")
        }
        Some(Form::Sysv) if is_old => {
            Ok(("In System V it also gave up the terminal.", Some("svr4")))
        }
        Some(Form::Sysv) => Err("It starts a plain job, as on Linux."),
        _ => Err("It is named but not called here, so there are no arguments to count."),
    }
}

fn judge(mention: &Mention, is_old: bool) -> Judgement {
    let origin = mention.interface.origin();
    let (reason, layer) = match origin {
        Origin::Disputed => return judge_call(mention, is_old),
        _ if !is_old && !origin.is_gone() => {
            return Err("Linux has it, and today's code means Linux's.");
        }
        Origin::BsdWait => ("Linux's headers no longer have BSD's wait status.", "old-bsd"),
        Origin::BsdSignals | Origin::Sigpause => (
            "It is one of BSD's signal calls, which Linux lacks or gives another meaning.",
            "old-bsd",
        ),
        Origin::BsdModes => {
            ("It belongs to BSD's terminal modes, where Linux has termios.", "old-bsd")
        }
        Origin::BsdTerminalNames => {
            ("Linux no longer has pseudo-terminals of such names.", "old-bsd")
        }
        Origin::SysvSignals => {
            ("It belongs to System V's signals, which differ from Linux's.", "old")
        }
        Origin::SysvModes => {
            ("It belongs to System V's terminal modes, which musl and newer glibc lack.", "old")
        }
    };
    Ok((reason, is_old.then_some(layer)))
}

impl<'a> Finding<'a> {
    pub fn in_source(mention: &Mention, age: Age) -> Self {
        let (is_old, is_in_no_libc) = (age == Age::Old, mention.interface.is_in_no_libc());
        let judgement = judge(mention, is_old);
        let weight = match (judgement, mention.truth) {
            (Err(_), _) => Weight::Nothing,
            (_, Truth::Never) => Weight::Fallback,
            (_, Truth::Always) if is_old || mention.form.is_some() || is_in_no_libc => {
                Weight::Needed
            }
            _ => Weight::Undecided,
        };
        let (reason, needs) = judgement.unwrap_or_else(|reason| (reason, None));
        let missing_layer = if is_in_no_libc { Layer::OldBsd } else { Layer::None };
        let needs = needs.filter(|_| weight > Weight::Fallback);
        let needs = needs.or(missing_layer.option().filter(|_| weight == Weight::Needed));
        let (place, name) = (mention.line.into(), mention.interface.name());
        Self { place, member: None, name, form: mention.form, needs, missing_layer, weight, reason }
    }

    /// The reason, with any condition on it.
    pub fn sentence(&self) -> String {
        let condition = match self.weight {
            Weight::Fallback => ", but a build for Linux should not take this branch.",
            Weight::Undecided => ", if the build compiles this.",
            _ => ".",
        };
        self.reason.trim_end_matches('.').to_owned() + condition
    }

    pub fn in_binary(site: &Site, unit: &'a Unit) -> Self {
        let is_hosts = table::vendor(site.name).is_none()
            && (site.form == Form::Sysv || unit.verdict == Verdict::Host);
        Self {
            place: site.address,
            member: unit.member.as_deref(),
            name: site.name,
            form: Some(site.form),
            needs: None,
            missing_layer: Layer::None,
            weight: if is_hosts { Weight::Nothing } else { Weight::Needed },
            reason: match is_hosts && site.form == Form::Unsure {
                true => {
                    "This call does not show its form, but the rest of the file is for a POSIX host."
                }
                false => site.reason,
            },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use pgrp_c_source::raw;

    #[test]
    fn modern_code_needs_an_option_only_for_what_linux_lacks() {
        let reading = raw::read(b"f() { setpgrp(); setpgrp(0, 0); sighold(1); gtty(0, 0); }");
        let needs = |age| {
            reading
                .mentions
                .iter()
                .map(|each| Finding::in_source(each, age).needs)
                .collect::<Vec<_>>()
        };
        assert_eq!(needs(Age::Old), ["svr4", "bsd42", "old", "old-bsd"].map(Some));
        assert_eq!(needs(Age::Modern), [None, None, None, Some("old-bsd")]);
    }
}
