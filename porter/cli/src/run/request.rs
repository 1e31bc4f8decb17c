//! What a run is asked for, by its options or else by the preload's variables.

use super::{legacy, preloads};
use crate::arguments;
use crate::dialect::Subject;
use crate::failure::Result;
use clap::ArgMatches;
use pgrp::table::Dialect;
use std::env;
use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

pub struct Request {
    pub dialect: Option<&'static Dialect>,
    pub legacy: Vec<PathBuf>,
    pub trace: Option<OsString>,
    /// What `LD_PRELOAD` names, other than ours.
    pub other_preloads: Vec<OsString>,
    /// The program and its arguments.
    pub words: Vec<OsString>,
}

impl Request {
    pub fn read(matches: &ArgMatches) -> Result<Self> {
        let preloaded = env::var_os("LD_PRELOAD").unwrap_or_default();
        let entries = preloaded
            .as_bytes()
            .split(|byte| b": ".contains(byte))
            .filter(|entry| !entry.is_empty());
        let (ours, other_preloads): (Vec<OsString>, _) = entries
            .map(|entry| OsStr::from_bytes(entry).to_owned())
            .partition(|entry| preloads::is_ours(entry));
        // The variables stand in for the options, unless they are an enclosing run's own.
        let inherited =
            |name: &str| env::var_os(name).filter(|value| ours.is_empty() && !value.is_empty());
        let setting =
            |option: &str, name: &str| matches.get_one(option).cloned().or(inherited(name));

        let dialect = setting("dialect", "PGRP_DIALECT").map(|word| Subject::Binary.parse(&word));
        let mut legacy: Vec<PathBuf> =
            arguments::all(matches, "legacy").iter().map(Into::into).collect();
        if let (true, Some(list)) = (legacy.is_empty(), inherited("PGRP_LEGACY")) {
            legacy.extend(env::split_paths(&list).filter(|entry| entry != Path::new("")));
        }
        Ok(Self {
            dialect: dialect.transpose()?.flatten(),
            legacy: legacy.iter().map(|path| legacy::resolve(path)).collect::<Result<_>>()?,
            trace: setting("trace", "PGRP_TRACE"),
            other_preloads,
            words: arguments::all(matches, "rest"),
        })
    }
}
