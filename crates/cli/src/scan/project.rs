//! What the files beside a source say of how it is built.

use super::source;
use crate::elf;
use std::collections::HashSet;
use std::io::Read;
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, PartialEq)]
pub enum System {
    Make,
    Configure,
    CMake,
    Meson,
    Autoconf,
}

const MAKEFILES: [&str; 3] = ["GNUmakefile", "makefile", "Makefile"];

#[derive(Default)]
pub struct Project {
    /// The topmost directory, within the argument, that has a build.
    pub build: Option<(PathBuf, System)>,
    /// Whether the build probes the host.
    pub configures_itself: bool,
    /// Those that a makefile or `config.h` defines.
    pub macros: HashSet<Vec<u8>>,
}

fn system(directory: &Path) -> Option<System> {
    let others = [
        ("configure", System::Configure),
        ("CMakeLists.txt", System::CMake),
        ("meson.build", System::Meson),
        ("configure.ac", System::Autoconf),
    ];
    let mut files = MAKEFILES.map(|name| (name, System::Make)).into_iter().chain(others);
    files.find(|(name, _)| directory.join(name).is_file()).map(|it| it.1)
}

pub fn start_of(path: &Path) -> Vec<u8> {
    let mut text = Vec::new();
    let _ = elf::open(path).and_then(|file| file.take(1 << 20).read_to_end(&mut text));
    text
}

impl Project {
    /// Of the sources in `directory`, which is `root` or below it.
    pub fn around(directory: &Path, root: &Path) -> Self {
        let mut project = Self::default();
        for directory in directory.ancestors().take_while(|it| it.starts_with(root)) {
            project.build =
                system(directory).map(|it| (directory.to_owned(), it)).or(project.build);
            let probes = [
                "configure",
                "configure.ac",
                "configure.in",
                "Configure",
                "CMakeLists.txt",
                "meson.build",
            ];
            project.configures_itself |= probes.iter().any(|name| directory.join(name).is_file());
            project.macros.extend(source::plain_macros(&start_of(&directory.join("config.h"))));
            for text in MAKEFILES.map(|name| start_of(&directory.join(name))) {
                let lines = text
                    .split(|&byte| byte == b'\n')
                    .filter_map(|it| it.split(|&byte| byte == b'#').next());
                let words = lines.flat_map(|line| line.split(|byte| b" \t\r=\"'".contains(byte)));
                project
                    .macros
                    .extend(words.filter_map(|word| word.strip_prefix(b"-D")).map(<[u8]>::to_vec));
            }
        }
        project
    }
}
