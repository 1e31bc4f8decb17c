//! What the user is told about a source.

use crate::code::Location;
use std::fmt;

/// A kind of rewrite, as the trace and the manual name it.
#[derive(Debug, PartialEq)]
pub struct Rule {
    pub name: &'static str,
    pub effect: &'static str,
}

/// It is shown even under `-w`.
pub struct Warning {
    pub location: Location,
    pub message: String,
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.location, self.message)
    }
}

/// One rewrite, as `--trace` shows it.
pub struct TraceLine {
    pub(crate) location: Location,
    pub(crate) rule: &'static Rule,
    /// The token that it is about.
    pub(crate) subject: String,
}

impl fmt::Display for TraceLine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { location, rule: Rule { name, effect }, subject } = self;
        write!(f, "{location}: {name} at `{subject}`: {effect}")
    }
}
