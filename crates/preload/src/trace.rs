//! `PGRP_TRACE`: one line for each call, safe to write from a signal handler or after `vfork`.

use super::calls::{Call, Dialect, Effect, Function};
use super::output::{undisturbed, write_line};
use super::sys::{self, File};
use super::text::{PATH_MAX, Text, buffer, c_path};
use core::ffi::{CStr, c_int};
use pgrp::c_runtime::errno;
use pgrp::{Error, Result};

/// Written by the constructor, and only read once the program runs.
static mut STATE: State = State { path: None, dialect: Dialect::Posix, functions: [None; _] };

struct State {
    /// `None` for standard error.
    path: Option<&'static CStr>,
    dialect: Dialect,
    functions: [Option<Function>; Call::COUNT],
}

/// For the constructor. False if the file cannot be written.
pub fn start(path: &[u8], dialect: Dialect) -> bool {
    // SAFETY: the program has not started.
    unsafe { STATE.dialect = dialect };
    // Opening that name afresh fails for a socket, and in a file would have its own position.
    if path == b"/dev/stderr" {
        return true;
    }
    // A copy, because programs write their titles over the environment.
    let copy = sys::reserve(PATH_MAX).and_then(|memory| c_path(path, memory));
    // SAFETY: as above.
    unsafe { STATE.path = copy };
    // Opening and closing a FIFO would tell its reader that the trace is over.
    sys::identify(path).is_ok_and(|file| file.is_fifo()) || copy.is_some_and(|it| open(it).is_ok())
}

fn open(path: &CStr) -> Result<File> {
    File::open(path, libc::O_WRONLY | libc::O_APPEND | libc::O_CREAT | libc::O_NONBLOCK)
}

/// For the constructor. A function that calls `function`, and traces it as `call`.
pub fn wrap(call: Call, function: Function) -> Function {
    extern "C" fn entry<const CALL: usize>(first: c_int, second: c_int) -> c_int {
        traced(Call(CALL), [first, second])
    }
    macro_rules! entries {
        ($($index:literal)*) => {{
            const _: () = assert!([$($index),*].len() == Call::COUNT);
            match call.0 {
                $($index => {
                    // SAFETY: the program has not started.
                    unsafe { STATE.functions[$index] = Some(function) };
                    entry::<$index>
                })*
                _ => function,
            }
        }};
    }
    entries!(0 1 2 3 4 5 6 7 8 9 10 11 12 13)
}

#[inline(never)]
fn traced(call: Call, arguments: [c_int; 2]) -> c_int {
    let state = &raw const STATE;
    // SAFETY: the constructor has finished with it.
    let state = unsafe { &*state };
    let Some(&Some(function)) = state.functions.get(call.0) else { return -1 };
    let value = function(arguments[0], arguments[1]);
    let result = if value == -1 { Err(Error::from_raw_os_error(errno())) } else { Ok(value) };

    let mut line = buffer::<320>();
    let mut text = Text::new(&mut line);
    describe(&mut text, call, state.dialect, arguments, result);
    let line = text.into_bytes().unwrap_or_default();
    undisturbed(|| match state.path.map(open) {
        None => write_line(libc::STDERR_FILENO, line),
        Some(Ok(file)) => write_line(file.0, line),
        Some(Err(_)) => {}
    });
    value
}

fn describe(
    text: &mut Text,
    call: Call,
    dialect: Dialect,
    given: [c_int; 2],
    result: Result<c_int>,
) {
    let meaning = call.meaning(dialect);
    // SAFETY: takes no arguments.
    let own = unsafe { sys::call(libc::SYS_getpid, []) }.unwrap_or(0);
    text.number(own).push(b" ").push(dialect.name()).push(b" ");
    text.push(call.name().to_bytes()).push(b"(");
    for (index, &argument) in given.iter().take(meaning.arguments).enumerate() {
        text.push(if index > 0 { b", " } else { b"" }).number(argument);
    }
    text.push(b") = ").number(result.unwrap_or(-1));

    if let Err(error) = result {
        name_error(text.push(b" "), error);
        let [pid, pgid] = if meaning.arguments == 2 { given } else { [0, 0] };
        let starts_session = meaning.effect == Effect::StartsSession
            || (meaning.effect == Effect::Either && pgid == 0 && (pid == 0 || pid == own));
        if starts_session && error == Error::EPERM {
            text.push(b": The caller is a group leader, or a group bears its ID, so it cannot ");
            text.push(b"start a session; fork, and make the call in the child.");
        } else if meaning.effect != Effect::Other {
            text.push(b": ").push(pgrp::explain_setpgid(pid, pgid, error).as_c_str().to_bytes());
        }
    }
    text.push(b"\n");
}

fn name_error(text: &mut Text, error: Error) {
    match error.raw_os_error() {
        libc::EPERM => text.push(b"EPERM"),
        libc::ESRCH => text.push(b"ESRCH"),
        libc::EACCES => text.push(b"EACCES"),
        libc::EINVAL => text.push(b"EINVAL"),
        libc::ENOSYS => text.push(b"ENOSYS"),
        libc::EBADF => text.push(b"EBADF"),
        libc::ENOTTY => text.push(b"ENOTTY"),
        other => text.push(b"errno ").number(other),
    };
}
