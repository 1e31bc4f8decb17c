//! What the files beside a source say of how it is built.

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

/// The topmost one that is above `source` and within `root`.
pub fn build_of(source: &Path, root: &Path) -> Option<Build> {
    let directories =
        source.ancestors().skip(1).take_while(|directory| directory.starts_with(root));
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
