//! `pgrp scan`, and what the other commands do with its readers.

mod acting;
mod advice;
mod bad_input;
mod corpus;
mod source;
mod verdict;

use crate::support::{Platform, Ran, Run, Scratch, random, setting};
use serde_json::Value;

pub struct Report {
    pub ran: Ran,
    pub json: Value,
}

impl Report {
    pub fn of(scratch: &Scratch, paths: &[&str]) -> Self {
        let pgrp = Platform::get().prefix.join("bin/pgrp");
        let ran = scratch.command(pgrp).args(["scan", "--json"]).args(paths).run();
        let json =
            serde_json::from_str(&ran.stdout).unwrap_or_else(|error| panic!("{error}: {ran}"));
        assert_eq!(ran.stderr, "");
        Self { ran, json }
    }

    pub fn status(&self) -> i32 {
        self.ran.status.code().unwrap()
    }

    pub fn list(&self, name: &str) -> &[Value] {
        self.json[name].as_array().unwrap()
    }

    /// That field of each finding, with `-` for null.
    pub fn field(&self, name: &str) -> String {
        let spell = |entry: &Value| entry[name].to_string().replace('"', "").replace("null", "-");
        self.list("findings").iter().map(spell).collect::<Vec<_>>().join(" ")
    }
}
