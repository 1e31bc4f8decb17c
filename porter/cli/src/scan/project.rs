//! What the files beside a source say of how it is built.

use crate::{file, stand_in};
use std::path::{Path, PathBuf};

/// The file that marks each kind of build, and the commands that run it. A plain make has none.
const BUILDS: [(&str, Option<&str>); 8] = [
    ("GNUmakefile", None),
    ("makefile", None),
    ("Makefile", None),
    ("configure", Some("sh ./configure && make")),
    // A directory that was configured before would keep the compiler that it recorded.
    ("CMakeLists.txt", Some("cmake -B pgrp-build && cmake --build pgrp-build")),
    ("meson.build", Some("meson setup pgrp-build && meson compile -C pgrp-build")),
    ("configure.ac", Some("autoreconf -i && ./configure && make")),
    ("Configure", Some("sh ./Configure && make")),
];

#[derive(PartialEq)]
pub struct Build {
    pub directory: PathBuf,
    pub script: Option<&'static str>,
}

impl Build {
    /// What the makefile sets `CC` to, if it plainly does.
    fn compiler(&self) -> Option<String> {
        let makefiles = BUILDS.iter().filter(|(_, script)| script.is_none());
        let makefile =
            makefiles.map(|(name, _)| self.directory.join(name)).find(|path| path.is_file())?;
        let bytes = file::start_of(&makefile);
        String::from_utf8_lossy(&bytes).lines().rev().find_map(|line| {
            let value =
                line.strip_prefix("CC")?.trim_start_matches([' ', '\t', ':']).strip_prefix('=')?;
            Some(value.split('#').next()?.trim().to_owned())
        })
    }

    /// What to set `CC` to, so that the build goes through pgrp. `None` if the build's own setting
    /// will do.
    pub fn compiler_by_name(&self) -> Option<String> {
        let own = self.compiler().unwrap_or("cc".into());
        let program = own.split_whitespace().next().unwrap_or_default();
        // Only a name is looked for on `PATH`.
        let by_name = match program.rsplit_once('/') {
            Some((directory, name))
                if directory.starts_with('/') && stand_in::is_compiler(name) =>
            {
                &own[directory.len() + 1..]
            }
            _ => &own,
        };
        Some(by_name.to_owned()).filter(|setting| *setting != own)
    }
}

/// The topmost one that is in or above `directory`, and within `root`.
pub fn build_of(directory: &Path, root: &Path) -> Option<Build> {
    let directories = directory.ancestors().take_while(|directory| directory.starts_with(root));
    let build_in = |directory: &Path| {
        let has = |name: &str| directory.join(name).is_file();
        // GNU's packages come with a GNUmakefile, which only says to configure first.
        let is_unconfigured = has("configure") && has("Makefile.in") && !has("Makefile");
        let (_, script) = BUILDS
            .into_iter()
            .find(|(name, script)| has(name) && (script.is_some() || !is_unconfigured))?;
        Some(Build { directory: directory.into(), script })
    };
    directories.filter_map(build_in).last()
}
