//! `PGRP_TRACE`: one line for each call, safe to write from a signal handler or after `vfork`.

use super::calls::Call;
use super::output::{undisturbed, write_line};
use super::sys;
use super::text::{PATH_MAX, Text, buffer, c_path};
use core::ffi::{CStr, c_int};
use pgrp::c_runtime::errno;
use pgrp::plumbing::Descriptor;
use pgrp::table::{Dialect, Function, Meaning};
use pgrp::{Cause, Error, Result};

/// Each part is written before any call can come to read it.
static mut STATE: State = State { path: None, dialect: None, calls: [None; Call::COUNT] };

struct State {
    /// `None` for standard error.
    path: Option<&'static CStr>,
    dialect: Option<&'static Dialect>,
    calls: [Option<(Call, Function)>; Call::COUNT],
}

/// False if the file cannot be written.
pub fn start(path: &[u8], dialect: &'static Dialect) -> bool {
    // SAFETY: no call is traced yet.
    unsafe { STATE.dialect = Some(dialect) };
    // Opening that name afresh fails for a socket, and in a file would have its own position.
    if path == b"/dev/stderr" {
        return true;
    }
    // A copy, because programs write their titles over the environment.
    let copy = sys::reserve(PATH_MAX).and_then(|memory| c_path(path, memory));
    // SAFETY: as above.
    unsafe { STATE.path = copy };
    // Opening and closing a FIFO would tell its reader that the trace is over.
    sys::identify(path).is_ok_and(|file| file.is_fifo())
        || copy.is_some_and(|path| open(path).is_ok())
}

fn open(path: &CStr) -> Result<Descriptor> {
    Descriptor::open(path, libc::O_WRONLY | libc::O_APPEND | libc::O_CREAT | libc::O_NONBLOCK)
}

/// A function that calls `function`, and traces it as `call`.
pub fn wrap(call: Call, function: Function) -> Function {
    extern "C" fn entry<const CALL: usize>(first: c_int, second: c_int) -> c_int {
        traced(CALL, [first, second])
    }
    macro_rules! entries {
        ($($index:literal)*) => {{
            const _: () = assert!([$($index),*].len() == Call::COUNT);
            match call.index {
                $($index => {
                    // SAFETY: there is one rebinder, and no call reads an empty entry.
                    unsafe {
                        if { STATE.calls[$index] }.is_none() {
                            STATE.calls[$index] = Some((call, function));
                        }
                    }
                    entry::<$index>
                })*
                _ => function,
            }
        }};
    }
    entries!(0 1 2 3 4 5 6 7 8 9 10 11 12 13)
}

#[inline(never)]
fn traced(index: usize, arguments: [c_int; 2]) -> c_int {
    let state = &raw const STATE;
    // SAFETY: our parts of it were written before we could be called.
    let state = unsafe { &*state };
    let (Some(dialect), Some(&Some((call, function)))) = (state.dialect, state.calls.get(index))
    else {
        return -1;
    };
    let value = function(arguments[0], arguments[1]);
    let result = if value == -1 { Err(Error::from_raw_os_error(errno())) } else { Ok(value) };

    let mut line = buffer::<400>();
    let mut text = Text::new(&mut line);
    describe(&mut text, dialect, dialect.meaning(call.usual), arguments, result);
    let line = text.into_bytes().unwrap_or_default();
    undisturbed(|| match state.path.map(open) {
        None => write_line(libc::STDERR_FILENO, line),
        Some(Ok(file)) => write_line(file.raw(), line),
        Some(Err(_)) => {}
    });
    value
}

fn describe(
    text: &mut Text,
    dialect: &Dialect,
    meaning: &Meaning,
    given: [c_int; 2],
    result: Result<c_int>,
) {
    let own = pgrp::linux_syscall::getpid();
    text.number(own).push(b" ").push(dialect.name.as_bytes()).push(b" ");
    text.push(meaning.name.as_bytes()).push(b"(");
    for (index, &argument) in given.iter().take(meaning.arguments).enumerate() {
        text.push(if index > 0 { b", " } else { b"" }).number(argument);
    }
    text.push(b") = ").number(result.unwrap_or(-1));

    if let Err(error) = result {
        name_error(text.push(b" "), error);
        let [pid, pgid] = if meaning.arguments == 2 { given } else { [0, 0] };
        let is_move = meaning.name.starts_with("setp") || meaning.name.starts_with("BSDsetp");
        let cause = is_move.then(|| pgrp::explain_setpgid(pid, pgid, error));
        // Group 0 that no rule of setpgid forbids was a request for a session.
        let starts_session =
            meaning.name == "setsid" || (cause == Some(Cause::Unknown) && pgid == 0);
        if starts_session && error == Error::EPERM {
            text.push(b": The caller is a group leader, or a group bears its ID, so it cannot ");
            text.push(b"start a session; fork, and make the call in the child.");
        } else if let Some(cause) = cause {
            text.push(b": ").push(cause.as_c_str().to_bytes());
        }
        // These two dialects take the call as done if the target is where it was to go.
        let wanted = [pgid, pid, own].into_iter().find(|&id| id != 0);
        let holds = (is_move || starts_session) && pgrp::getpgid(pid).ok() == wanted;
        if holds && !dialect.is_harmless && (meaning.name == "setsid" || !starts_session) {
            text.push(match (starts_session, is_move && dialect.takes_arguments()) {
                (true, _) => {
                    b" The lenient dialect allows it, if the caller is alone in its group."
                }
                (_, true) => b" The move already holds, so the bsd42 dialect allows it.".as_slice(),
                _ => b" The move already holds, so the lenient dialect allows it.",
            });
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
