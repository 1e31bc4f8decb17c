use core::ffi::c_int;
use core::fmt;

#[cfg(not(errno = "absent"))]
use libc as codes;

/// A target with no C library has no numbers of its own, so it borrows Linux's.
#[cfg(errno = "absent")]
mod codes {
    use core::ffi::c_int;
    pub const EPERM: c_int = 1;
    pub const ESRCH: c_int = 3;
    pub const EACCES: c_int = 13;
    pub const EINVAL: c_int = 22;
    pub const ENOSYS: c_int = 38;
}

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

impl Error {
    /// The rules of sessions and groups forbid the operation.
    pub const EPERM: Self = Self(codes::EPERM);
    /// There is no such process or group.
    pub const ESRCH: Self = Self(codes::ESRCH);
    /// The target is a child that has called exec.
    pub const EACCES: Self = Self(codes::EACCES);
    /// An argument is out of range.
    pub const EINVAL: Self = Self(codes::EINVAL);
    /// The system has no job control.
    pub const ENOSYS: Self = Self(codes::ENOSYS);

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
        let meaning = match *self {
            Self::EPERM => "operation not permitted",
            Self::ESRCH => "no such process",
            Self::EACCES => "permission denied",
            Self::EINVAL => "invalid argument",
            Self::ENOSYS => "no job control on this system",
            Self(code) => return write!(f, "os error {code}"),
        };
        write!(f, "{meaning} (os error {})", self.0)
    }
}

impl core::error::Error for Error {}

#[cfg(feature = "std")]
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
    match error.0 {
        codes::ENOSYS => ErrorKind::Unsupported,
        codes::EPERM | codes::EACCES => ErrorKind::PermissionDenied,
        codes::EINVAL => ErrorKind::InvalidInput,
        #[cfg(windows)]
        codes::ENOTSUP => ErrorKind::Unsupported,
        #[cfg(windows)]
        codes::ENOENT => ErrorKind::NotFound,
        #[cfg(windows)]
        codes::ETIMEDOUT => ErrorKind::TimedOut,
        _ => ErrorKind::Other,
    }
}
