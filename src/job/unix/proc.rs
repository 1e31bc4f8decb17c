//! Linux's processes, through /proc and through descriptors that stand for one process for ever.

use super::clock;
use super::descriptor::Descriptor;
use crate::c_runtime::{checked, errno, set_errno};
use crate::linux_syscall::syscall;
use crate::{Error, Pid, Result, backend};
use core::ffi::{CStr, c_int};

/// Android kills an app for a call that it does not know.
pub const MAY_USE_PIDFD: bool = cfg!(all(backend = "linux", target_os = "linux"));

/// `/proc/ID`, then `rest`, which ends with its terminator.
#[inline]
fn path_of<'a>(id: Pid, rest: &[u8; 6], room: &'a mut [u8; 32]) -> &'a CStr {
    let (mut start, mut number) = (26, id as u32);
    // SAFETY: there is room for six bytes, ten digits and six more, and the last is 0.
    unsafe {
        let room = room.as_mut_ptr();
        room.add(start).copy_from_nonoverlapping(rest.as_ptr(), 6);
        while number > 0 {
            start -= 1;
            *room.add(start) = b'0' + (number % 10) as u8;
            number /= 10;
        }
        room.add(start - 6).copy_from_nonoverlapping(c"/proc/".as_ptr().cast(), 6);
        CStr::from_ptr(room.add(start - 6).cast())
    }
}

/// The number that `text` starts with, or 0.
#[inline]
fn number(text: &[u8]) -> Pid {
    let mut value: Pid = 0;
    for &byte in text {
        if !byte.is_ascii_digit() {
            break;
        }
        value = value.wrapping_mul(10).wrapping_add(Pid::from(byte - b'0'));
    }
    value
}

/// /proc may be missing, or be that of another PID namespace.
#[inline]
fn check_that_proc_is_ours() -> Result<()> {
    let mut own = [0; 16];
    // SAFETY: the call fills at most that many bytes.
    let read = checked(|| unsafe {
        libc::readlink(c"/proc/self".as_ptr(), own.as_mut_ptr().cast(), own.len())
    } as c_int);
    if read.is_ok() && Ok(number(&own)) == backend::getpid() { Ok(()) } else { Err(Error::ENOSYS) }
}

#[derive(Debug, PartialEq)]
pub struct Process {
    pub parent: Pid,
    pub group: Pid,
    pub session: Pid,
    pub is_alive: bool,
}

impl Process {
    /// `None` if it has gone.
    #[inline]
    pub fn read(id: Pid) -> Option<Self> {
        let mut text = [0; 512];
        let length = Descriptor::open(path_of(id, b"/stat\0", &mut [0; 32]), libc::O_RDONLY)
            .ok()?
            .read(&mut text)
            .ok()?;
        Self::parse(text.get(..length)?)
    }

    /// The fields follow the program's name, which is in parentheses and may hold anything.
    #[inline]
    fn parse(mut text: &[u8]) -> Option<Self> {
        const THREADS: usize = 17;
        let (mut fields, mut count, mut state) = ([0; THREADS + 1], 0, 0);
        while let [byte, rest @ ..] = text {
            match (byte, fields.get_mut(count)) {
                (b')', _) => (count, state) = (0, rest.get(1).copied().unwrap_or(0)),
                (b' ', Some(field)) => (*field, count) = (number(rest), count + 1),
                _ => {}
            }
            text = rest;
        }
        // A process lives on in its other threads when the first has exited.
        let is_alive = (state != b'Z' && state != b'X') || fields[THREADS] > 1;
        (count > THREADS).then_some(Self {
            parent: fields[1],
            group: fields[2],
            session: fields[3],
            is_alive,
        })
    }
}

/// Visits each process for as long as `visit` says to go on.
#[inline]
pub fn for_each(visit: &mut dyn FnMut(Pid) -> bool) -> Result<()> {
    check_that_proc_is_ours()?;
    let saved = errno();
    // SAFETY: the stream is ours, and each entry lasts until the next is read.
    let result = unsafe {
        match libc::opendir(c"/proc".as_ptr()) {
            stream if stream.is_null() => Err(Error::from_raw_os_error(errno())),
            stream => {
                while let Some(entry) = core::ptr::NonNull::new(libc::readdir64(stream)) {
                    let id = number(
                        CStr::from_ptr((&raw const (*entry.as_ptr()).d_name).cast()).to_bytes(),
                    );
                    if id > 0 && !visit(id) {
                        break;
                    }
                }
                libc::closedir(stream);
                Ok(())
            }
        }
    };
    set_errno(saved);
    result
}

/// `None` if there is no telling.
#[inline]
pub fn group_has_live_member(group: Pid) -> Option<bool> {
    let mut is_found = false;
    let result = for_each(&mut |id| {
        // To ask for the group costs a tenth of what it does to read the file.
        is_found = crate::getpgid(id) == Ok(group)
            && Process::read(id).is_none_or(|process| process.is_alive)
            && crate::getpgid(id) == Ok(group);
        !is_found
    });
    result.ok().map(|()| is_found)
}

/// One process, whoever has its ID later: a pidfd, or else its directory in /proc.
pub struct Handle {
    id: Pid,
    descriptor: Descriptor,
    is_pidfd: bool,
}

impl Handle {
    /// `ESRCH` if there is no such process.
    #[inline]
    pub fn open(id: Pid) -> Result<Self> {
        // SAFETY: takes only numbers.
        let pidfd =
            MAY_USE_PIDFD.then(|| unsafe { syscall(libc::SYS_pidfd_open, [id as usize, 0]) });
        Self::with_pidfd(id, pidfd.and_then(Result::ok).map(Descriptor))
    }

    #[inline]
    pub fn with_pidfd(id: Pid, pidfd: Option<Descriptor>) -> Result<Self> {
        if let Some(descriptor) = pidfd {
            let handle = Self { id, descriptor: descriptor.above_stdio()?, is_pidfd: true };
            // A sandbox may allow the descriptor, and refuse what is done with it.
            match handle.send(0, 0) {
                Ok(()) | Err(Error::ESRCH) => return Ok(handle),
                Err(_) => {}
            }
        }
        check_that_proc_is_ours()?;
        match Descriptor::open(
            path_of(id, &[0; 6], &mut [0; 32]),
            libc::O_RDONLY | libc::O_DIRECTORY,
        ) {
            Ok(descriptor) => Ok(Self { id, descriptor, is_pidfd: false }),
            Err(error) => Err(backend::kill(id, 0)
                .err()
                .filter(|&error| error == Error::ESRCH)
                .unwrap_or(error)),
        }
    }

    #[inline]
    fn send(&self, signal: c_int, flags: usize) -> Result<()> {
        // SAFETY: takes only numbers, and no `siginfo_t`.
        unsafe {
            syscall(
                libc::SYS_pidfd_send_signal,
                [self.descriptor.0 as usize, signal as usize, 0, flags],
            )
        }
        .map(drop)
    }

    /// Whether it has not been reaped.
    #[inline]
    pub fn holds_its_id(&self) -> bool {
        match self.is_pidfd {
            true => self.send(0, 0) != Err(Error::ESRCH),
            // SAFETY: the path is a C string.
            false => checked(|| unsafe {
                libc::faccessat(self.descriptor.0, c"stat".as_ptr(), libc::F_OK, 0)
            })
            .is_ok(),
        }
    }

    #[inline]
    fn poll(&self, time: Option<u64>) -> bool {
        let mut watch = libc::pollfd { fd: self.descriptor.0, events: libc::POLLIN, revents: 0 };
        let time = time.map_or(-1, |time| time.min(c_int::MAX as u64) as c_int);
        // SAFETY: the call reads and updates one `pollfd`.
        checked(|| unsafe { libc::poll(&mut watch, 1, time) }) == Ok(1)
    }

    #[inline]
    pub fn has_exited(&self) -> bool {
        match self.is_pidfd {
            true => self.poll(Some(0)),
            false => {
                Process::read(self.id).is_some_and(|process| !process.is_alive)
                    || !self.holds_its_id()
            }
        }
    }

    /// It may return sooner. False if there is no such event to wait for.
    #[inline]
    pub fn await_exit(&self, time: Option<u64>) -> bool {
        self.is_pidfd && (self.poll(time), true).1
    }

    #[inline]
    pub fn signal(&self, signal: c_int) -> Result<()> {
        match self.is_pidfd {
            true => self.send(signal, 0),
            false if self.holds_its_id() => backend::kill(self.id, signal),
            false => Err(Error::ESRCH),
        }
    }

    /// Signals the group that it led, even once it is reaped. `None` before Linux 6.9.
    #[inline]
    pub fn signal_group(&self, signal: c_int) -> Option<Result<()>> {
        const PROCESS_GROUP: usize = 1 << 2;
        let is_known = || self.send(0, PROCESS_GROUP) != Err(Error::EINVAL);
        self.is_pidfd
            .then(|| self.send(signal, PROCESS_GROUP))
            .filter(|result| *result != Err(Error::EINVAL) || is_known())
    }

    /// For a process that has exited, and that someone else reaps. `None` before Linux 6.15.
    #[inline]
    pub fn status_after_reaping(&self) -> Option<c_int> {
        /// `struct pidfd_info`: what is asked for and given, and at the end the status.
        #[repr(C)]
        struct Information(u64, [u32; 13], c_int);
        const GET_INFORMATION: usize = 0xc040_ff0b;
        const EXIT: u64 = 1 << 3;
        /// The status is there only once the reaping is over, which may be happening now.
        const PATIENCE: usize = 50;

        for _ in 0..if self.is_pidfd { PATIENCE } else { 0 } {
            let mut information = Information(EXIT, [0; 13], 0);
            // SAFETY: the kernel fills that structure.
            unsafe {
                syscall(
                    libc::SYS_ioctl,
                    [self.descriptor.0 as usize, GET_INFORMATION, &raw mut information as usize],
                )
            }
            .ok()?;
            if information.0 & EXIT != 0 {
                return Some(information.2);
            }
            clock::pause(None);
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_name_confuses_the_fields() {
        let parsed = |state: &str, threads: u8| {
            extern crate std;
            Process::parse(
                std::format!(
                    "7 (a) R 1 (b) {state} 4 5 6 0 -1 0 0 0 0 0 0 0 0 0 20 0 {threads} 0 9"
                )
                .as_bytes(),
            )
        };
        assert_eq!(
            parsed("S", 1),
            Some(Process { parent: 4, group: 5, session: 6, is_alive: true })
        );
        assert_eq!([1, 2].map(|threads| parsed("Z", threads).unwrap().is_alive), [false, true]);
        assert_eq!(Process::parse(b"7 (a) S 4"), None);
    }

    #[test]
    fn a_path_has_room_for_any_id() {
        assert_eq!(path_of(Pid::MAX, b"/stat\0", &mut [0; 32]), c"/proc/2147483647/stat");
    }
}
