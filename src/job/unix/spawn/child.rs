//! What the child does between its birth and exec. It may share our memory, so it allocates nothing,
//! and reaches the kernel only through `calls`, `os` and the backend.

use super::super::os;
use super::calls;
use super::ignored::Ignored;
use crate::job::{Options, Placement, RawCommand};
use crate::{Error, Result, backend};
use core::ffi::c_int;
use core::sync::atomic::{AtomicI32, Ordering::Relaxed};

/// What `Plan::error` still holds if the child has a memory of its own.
const UNTOUCHED: c_int = -1;
/// A shell's status for a command that could not be run.
const CANNOT_RUN: c_int = 127;

/// All that the child needs.
pub struct Plan<'a> {
    command: &'a RawCommand<'a>,
    /// C strings, one after another.
    paths: &'a [u8],
    options: Options,
    kept: Ignored,
    lent_terminal: Option<c_int>,
    /// The child writes its error here.
    pipe: Option<c_int>,
    /// It stores that error here too, or else 0, so we need no pipe if we share memory.
    error: AtomicI32,
}

impl<'a> Plan<'a> {
    pub fn new(
        command: &'a RawCommand<'a>,
        paths: &'a [u8],
        options: Options,
        lent_terminal: Option<c_int>,
        pipe: Option<c_int>,
    ) -> Self {
        let kept =
            if options.keeps_ignored { Ignored::by_the_caller() } else { Ignored::default() };
        Self {
            command,
            paths,
            options,
            kept,
            lent_terminal,
            pipe,
            error: AtomicI32::new(UNTOUCHED),
        }
    }

    /// Whether exec succeeded, if the child shared our memory.
    pub fn outcome(&self) -> Option<Result<()>> {
        match self.error.load(Relaxed) {
            UNTOUCHED => None,
            0 => Some(Ok(())),
            code => Some(Err(Error::from_raw_os_error(code))),
        }
    }

    /// Becomes the job's leader, or exits.
    ///
    /// # Safety
    ///
    /// This is a new child, and the command's lists are as `RawCommand` describes them.
    pub unsafe fn carry_out(&self) -> ! {
        self.error.store(0, Relaxed);
        // SAFETY: the caller vouches for the lists.
        let error = self.prepare().err().unwrap_or_else(|| unsafe { self.execute() });
        self.error.store(error.raw_os_error(), Relaxed);
        if let Some(pipe) = self.pipe {
            calls::write(pipe, &error.raw_os_error().to_ne_bytes());
        }
        calls::exit(CANNOT_RUN)
    }

    fn prepare(&self) -> Result<()> {
        redirect(self.command.stdio)?;
        self.command.directory.map_or(Ok(()), calls::change_directory)?;
        take_place(self.options, self.lent_terminal)?;
        calls::reset_signals(&self.kept)
    }

    /// Tries each path in turn. It returns only if none can be run.
    unsafe fn execute(&self) -> Error {
        let paths = self.paths.split_inclusive(|&byte| byte == 0);
        let is_a_search = paths.clone().nth(1).is_some();
        let mut failure = Error::ENOENT;
        for path in paths {
            // SAFETY: the path ends with its terminator, and the caller vouches for the lists.
            let error = unsafe { calls::execute(path.as_ptr().cast(), self.command) };
            match error.raw_os_error() {
                libc::ENOENT | libc::ENOTDIR | libc::ENAMETOOLONG | libc::ELOOP if is_a_search => {}
                libc::ESTALE | libc::ENODEV | libc::ETIMEDOUT if is_a_search => {}
                libc::EACCES => failure = error,
                _ => return error,
            }
        }
        failure
    }
}

/// What is left to do in the child of a `Command`.
#[cfg(feature = "std")]
pub fn settle(options: Options, lent_terminal: Option<c_int>) -> Result<()> {
    take_place(options, lent_terminal)?;
    if options.keeps_ignored { Ok(()) } else { calls::reset_signals(&Ignored::default()) }
}

/// Moves a new child to its group or session. Its standard input is already in place.
fn take_place(options: Options, lent_terminal: Option<c_int>) -> Result<()> {
    match options.placement {
        Placement::Session => {
            crate::setsid()?;
            if options.has_its_own_terminal {
                calls::take_terminal(libc::STDIN_FILENO)
            } else {
                Ok(())
            }
        }
        Placement::Group | Placement::Foreground => {
            crate::setpgid(0, 0)?;
            // The terminal may have hung up, which is no reason not to run.
            let _ = lent_terminal.map(|fd| crate::set_foreground(fd, backend::getpid()?));
            Ok(())
        }
    }
}

fn redirect(mut sources: [c_int; 3]) -> Result<()> {
    // One of the three may be wanted in another's place, so it is first copied out of the way.
    for (target, source) in (0..).zip(&mut sources) {
        if (0..=libc::STDERR_FILENO).contains(source) && *source != target {
            *source = os::copy_above_stdio(*source)?;
        }
    }
    for (target, source) in (0..).zip(sources) {
        if source == -1 || source == target {
            // Some runtimes mark these close-on-exec. One that is closed stays closed.
            let _ = calls::keep_across_exec(target);
        } else {
            calls::duplicate_onto(source, target)?;
        }
    }
    Ok(())
}
