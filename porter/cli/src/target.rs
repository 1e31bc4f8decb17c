//! Target triples, which rustc, GCC and Clang each spell in their own way.

/// What two triples must share for their object files to link.
#[derive(PartialEq)]
pub struct Target {
    pub arch: String,
    pub system: &'static str,
}

/// A word in a triple, and the system that it means. The first match wins.
const SYSTEMS: &[(&str, &str)] = &[
    ("android", "android"),
    ("linux", "linux"),
    ("cygwin", "cygwin"),
    ("mingw", "windows"),
    ("windows", "windows"),
    ("darwin", "macos"),
    ("macos", "macos"),
    ("freebsd", "freebsd"),
    ("netbsd", "netbsd"),
    ("openbsd", "openbsd"),
    ("dragonfly", "dragonfly"),
    ("illumos", "solaris"),
    ("solaris", "solaris"),
    ("emscripten", "emscripten"),
    ("wasi", "wasi"),
];

impl Target {
    pub fn parse(triple: &str) -> Option<Self> {
        let (arch, rest) = triple.split_once('-')?;
        if arch.is_empty() || triple.contains(char::is_whitespace) {
            return None;
        }
        let arch = match arch {
            _ if rest.ends_with("x32") => "x32",
            "i386" | "i486" | "i586" | "i686" => "x86",
            "amd64" => "x86_64",
            "arm64" => "aarch64",
            "riscv64gc" => "riscv64",
            _ if arch.starts_with("armv") || arch.starts_with("thumbv") => "arm",
            _ => arch,
        };
        let system = SYSTEMS.iter().find(|(word, _)| rest.contains(word)).map_or("", |row| row.1);
        Some(Self { arch: arch.to_owned(), system })
    }

    /// The triple that this command was built for, as far as `parse` cares.
    pub fn host_triple() -> String {
        format!("{}-{}", std::env::consts::ARCH, std::env::consts::OS)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_of_one_target_agree() {
        let same = |one, other| Target::parse(one) == Target::parse(other);
        assert!(same("i386-pc-linux-gnu", "i686-unknown-linux-musl"));
        assert!(same("arm64-apple-macos", "aarch64-apple-darwin"));
        assert!(!same("aarch64-linux-android", "aarch64-linux-gnu"));
    }
}
