//! This machine's C compiler, as `CC` and `CFLAGS` choose it in any Rust project.

use super::{Run, which};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

pub static HOST: LazyLock<String> = LazyLock::new(|| {
    Command::new("rustc").args(["--print", "host-tuple"]).succeeds().stdout.trim().into()
});

/// The program, and then its flags.
pub static WORDS: LazyLock<Vec<String>> = LazyLock::new(|| {
    let mut build = cc::Build::new();
    build.host(&HOST).target(&HOST).opt_level(0).debug(false).cargo_metadata(false);
    build.out_dir(env!("CARGO_TARGET_TMPDIR")).no_default_flags(true).inherit_rustflags(false);
    let compiler = build.get_compiler().to_command();
    let words = std::iter::once(compiler.get_program()).chain(compiler.get_args());
    let words = words.map(|word| word.to_str().unwrap().to_owned());
    // The crate adds these, but each test chooses its own warnings.
    words.filter(|word| !["-Wall", "-Wextra"].contains(&word.as_str())).collect()
});

/// A directory whose `cc` is that compiler, for scripts. There is none if plain `cc` is.
pub static DIRECTORY: LazyLock<Option<PathBuf>> = LazyLock::new(|| {
    if *WORDS == ["cc"] {
        return None;
    }
    let program = which(&WORDS[0]).unwrap_or_else(|| panic!("no C compiler '{}'", WORDS[0]));
    let line = format!("exec '{}' {} \"$@\"", program.display(), WORDS[1..].join(" "));
    let mut hasher = DefaultHasher::new();
    line.hash(&mut hasher);
    let directory =
        Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("cc-{:x}", hasher.finish()));
    // Another run of the suite may be using it.
    let write =
        r#"mkdir -p "$0"; cd "$0"; printf '#!/bin/sh\n%s\n' "$1" >$$; chmod +x $$; mv $$ cc"#;
    Command::new("sh").args(["-ec", write]).arg(&directory).arg(line).succeeds();
    Some(directory)
});
