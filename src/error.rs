use core::ffi::c_int;
use core::fmt;

/// The result of every operation.
pub type Result<T> = core::result::Result<T, Error>;

/// A failure, as the host's `errno` number.
///
/// ```
/// # if !pgrp::has_job_control() { return }
/// let error = pgrp::setpgid(0, -1).unwrap_err();
/// assert_eq!(error, pgrp::Error::EINVAL);
/// assert_eq!(error.to_string(), format!("invalid argument (os error {})", error.raw_os_error()));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Error(c_int);

/// Makes a constant of each row. The number is Linux's, which a target with no C library borrows.
macro_rules! named_errors {
    ($($(#[$doc:meta])* $name:ident = $linux:literal, $words:literal;)*) => {
        impl Error {
            $(
                $(#[$doc])*
                pub const $name: Self = {
                    #[cfg(not(errno = "absent"))]
                    let code = libc::$name;
                    #[cfg(errno = "absent")]
                    let code = $linux;
                    Self(code)
                };
            )*

            #[inline]
            fn in_words(self) -> Option<&'static str> {
                match self {
                    $(Self::$name => Some($words),)*
                    _ => None,
                }
            }
        }
    };
}

named_errors! {
    /// The rules of sessions and groups forbid the operation, or the caller may not signal a process.
    EPERM = 1, "operation not permitted";
    /// A job's program or directory does not exist.
    ENOENT = 2, "no such file or directory";
    /// There is no such process or group.
    ESRCH = 3, "no such process";
    /// A signal's handler interrupted the call.
    EINTR = 4, "interrupted by a signal";
    /// A job waits for a terminal that the caller can never give it.
    EIO = 5, "input or output error";
    /// A job's arguments are too long.
    E2BIG = 7, "argument list too long";
    /// A job's program is not one that the system runs, such as a script with no `#!`.
    ENOEXEC = 8, "not a program";
    /// A descriptor is not open.
    EBADF = 9, "bad file descriptor";
    /// The system cannot show that an ID or a status is still the job's.
    ECHILD = 10, "no child process";
    /// A job's processes changed too fast to be counted.
    EAGAIN = 11, "try again";
    /// Memory ran out.
    ENOMEM = 12, "out of memory";
    /// The target is a child that has called exec, or the caller may not run a job's program.
    EACCES = 13, "permission denied";
    /// A job's directory is some other kind of file.
    ENOTDIR = 20, "not a directory";
    /// An argument is out of range.
    EINVAL = 22, "invalid argument";
    /// The caller has no free descriptor.
    EMFILE = 24, "too many open files";
    /// A descriptor is not a terminal, or not the caller's controlling terminal.
    ENOTTY = 25, "not a terminal";
    /// The system has no job control.
    ENOSYS = 38, "no job control on this system";
    /// On Windows, a text is not UTF-8.
    EILSEQ = 84, "invalid text";
    /// The system has jobs, but cannot do this with one.
    ENOTSUP = 95, "operation not supported";
    /// The time ran out.
    ETIMEDOUT = 110, "timed out";
}

impl Error {
    /// Wraps one of the host's `errno` numbers.
    #[inline]
    pub const fn from_raw_os_error(code: c_int) -> Self {
        Self(code)
    }

    /// The host's `errno` number.
    #[inline]
    pub const fn raw_os_error(self) -> c_int {
        self.0
    }
}

impl fmt::Display for Error {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.in_words() {
            Some(words) => write!(f, "{words} (os error {})", self.0),
            None => write!(f, "os error {}", self.0),
        }
    }
}

impl core::error::Error for Error {}

#[cfg(any(feature = "std", all(doc, any(unix, windows))))]
impl From<Error> for std::io::Error {
    fn from(error: Error) -> Self {
        // Only on Unix and WASI does std read a raw number as an errno.
        if cfg!(any(unix, target_os = "wasi")) {
            Self::from_raw_os_error(error.0)
        } else {
            Self::new(kind_of(error), error)
        }
    }
}

#[cfg(feature = "std")]
fn kind_of(error: Error) -> std::io::ErrorKind {
    use std::io::ErrorKind;
    match error {
        Error::ENOSYS | Error::ENOTSUP => ErrorKind::Unsupported,
        Error::EPERM | Error::EACCES => ErrorKind::PermissionDenied,
        Error::EINVAL => ErrorKind::InvalidInput,
        Error::ENOENT => ErrorKind::NotFound,
        Error::ETIMEDOUT => ErrorKind::TimedOut,
        _ => ErrorKind::Other,
    }
}
