//! Chooses the backend, and names the function through which the target's libc reaches `errno`.

use std::env;

const BACKENDS: [&str; 3] = ["linux", "posix", "unsupported"];

/// The function that returns `&errno`, by `target_os`.
fn errno_function(os: &str) -> Option<&'static str> {
    Some(match os {
        "linux" | "emscripten" | "dragonfly" | "redox" | "hurd" | "fuchsia" => "__errno_location",
        "android" | "netbsd" | "openbsd" | "cygwin" => "__errno",
        "freebsd" | "macos" | "ios" | "tvos" | "watchos" | "visionos" => "__error",
        "nto" => "__get_errno_ptr",
        "illumos" | "solaris" => "___errno",
        "haiku" => "_errnop",
        "aix" => "_Errno",
        "windows" => "_errno",
        _ => return None,
    })
}

/// The backends that can work on a target, best first.
fn possible_backends(os: &str) -> &'static [&'static str] {
    match os {
        "linux" | "android" => &BACKENDS,
        // These call themselves Unix, but have no process groups; Emscripten's stubs fake success.
        "emscripten" | "fuchsia" => &BACKENDS[2..],
        _ if env::var_os("CARGO_CFG_UNIX").is_some() => &BACKENDS[1..],
        _ => &BACKENDS[2..],
    }
}

/// How a job learns of the system's processes: a backend in src/job/unix/host.
fn source_of_processes(os: &str) -> &'static str {
    let is_64_bit = env::var("CARGO_CFG_TARGET_POINTER_WIDTH").is_ok_and(|bits| bits == "64");
    match os {
        "linux" | "android" => "linux",
        "freebsd" | "netbsd" | "openbsd" => "bsd",
        "macos" | "ios" | "visionos" if is_64_bit => "bsd",
        _ => "unlisted",
    }
}

fn configure() -> Result<(), String> {
    let os = env::var("CARGO_CFG_TARGET_OS").map_err(|error| error.to_string())?;
    let possible = possible_backends(&os);
    let wanted = env::var_os("PGRP_BACKEND").unwrap_or_default();
    let backend = match wanted.to_string_lossy().as_ref() {
        "" => possible[0],
        name => *possible.iter().find(|&&each| each == name).ok_or_else(|| {
            let fault = if BACKENDS.contains(&name) { "impossible" } else { "unknown" };
            format!("PGRP_BACKEND={name} is {fault}; on {os} choose from: {}", possible.join(", "))
        })?,
    };
    println!("cargo::rustc-cfg=backend=\"{backend}\"");
    let has_waitid = !["cygwin", "redox"].contains(&os.as_str());
    if has_waitid {
        println!("cargo::rustc-cfg=waitid");
    }
    let jobs = match os.as_str() {
        "windows" if wanted.is_empty() => "windows",
        // An app on these two can start no program.
        "tvos" | "watchos" => "unsupported",
        _ if has_waitid && backend != "unsupported" => "unix",
        _ => "unsupported",
    };
    println!("cargo::rustc-cfg=jobs=\"{jobs}\"");
    println!("cargo::rustc-cfg=processes=\"{}\"", source_of_processes(&os));
    if ["linux", "android", "dragonfly", "illumos"].contains(&os.as_str()) || os.ends_with("bsd") {
        println!("cargo::rustc-cfg=pipe2");
    }

    // The test of XNU's stand-in sets this too.
    if env::var("CARGO_CFG_TARGET_VENDOR").is_ok_and(|vendor| vendor == "apple") {
        println!("cargo::rustc-cfg=xnu_signals");
    }

    let errno = if let Some(function) = errno_function(&os) {
        println!("cargo::rustc-env=PGRP_ERRNO_FUNCTION={function}");
        "function"
    } else if os == "wasi" {
        "variable"
    } else if backend == "unsupported" && env::var_os("CARGO_FEATURE_C_RUNTIME").is_none() {
        "absent"
    } else {
        return Err(format!(
            "pgrp does not know how {os} reaches errno: \
             add its libc's function to `errno_function` in pgrp's build.rs"
        ));
    };
    println!("cargo::rustc-cfg=errno=\"{errno}\"");
    Ok(())
}

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-env-changed=PGRP_BACKEND");
    println!(r#"cargo::rustc-check-cfg=cfg(backend, values("linux", "posix", "unsupported"))"#);
    println!(r#"cargo::rustc-check-cfg=cfg(errno, values("function", "variable", "absent"))"#);
    println!(r#"cargo::rustc-check-cfg=cfg(jobs, values("unix", "windows", "unsupported"))"#);
    println!(r#"cargo::rustc-check-cfg=cfg(processes, values("linux", "bsd", "unlisted"))"#);
    println!("cargo::rustc-check-cfg=cfg(pipe2, waitid, xnu_signals)");
    if let Err(message) = configure() {
        println!("cargo::error={message}");
    }
}
