//! BSD restarted `read`, `write` and `wait` after a handler, but not the calls on sockets, which
//! programs timed out with an alarm. Linux restarts them all, except for `poll`. So these wait there.

use crate::linux::descriptor::{set_status_flags, status_flags};
use core::ffi::{c_int, c_void};
use core::ptr::null;
use libc::{MSG_DONTWAIT, POLLIN, POLLOUT, SO_RCVTIMEO, SO_SNDTIMEO, sockaddr, socklen_t};
use pgrp::c_runtime::{checked, errno, set_errno};

/// Reads a socket's option, as so many words. `None` if it is no socket.
#[inline]
fn option(fd: c_int, name: c_int) -> Option<[c_int; 4]> {
    let (mut value, mut size) = ([0; 4], 16);
    // SAFETY: the kernel writes at most that size.
    checked(|| unsafe {
        libc::getsockopt(fd, libc::SOL_SOCKET, name, value.as_mut_ptr().cast(), &mut size)
    })
    .ok()?;
    Some(value)
}

/// Whether a socket blocks with no time limit. Linux does not restart a call that has one.
#[inline]
fn may_wait_for_ever(fd: c_int, time_limit: c_int) -> bool {
    status_flags(fd).is_ok_and(|flags| flags & libc::O_NONBLOCK == 0)
        && option(fd, time_limit) == Some([0; 4])
}

/// Waits for the events. Returns false, with `errno` set, if a handler runs first.
#[inline]
fn becomes_ready(fd: c_int, events: i16) -> bool {
    let mut watch = libc::pollfd { fd, events, revents: 0 };
    // SAFETY: the kernel reads and updates one `pollfd`. An old program may have its own `poll`.
    unsafe { libc::ppoll(&mut watch, 1, null(), null()) > 0 }
}

/// Makes `call`, with those flags, once it will not wait.
#[inline]
fn when_ready(
    fd: c_int,
    (events, time_limit): (i16, c_int),
    flags: c_int,
    call: impl Fn(c_int) -> isize,
) -> isize {
    if flags & (MSG_DONTWAIT | libc::MSG_WAITALL | libc::MSG_OOB | libc::MSG_ERRQUEUE) != 0 {
        return call(flags);
    }
    let saved = errno();
    loop {
        let result = call(flags | MSG_DONTWAIT);
        if result >= 0 || errno() != libc::EAGAIN {
            return result;
        }
        set_errno(saved);
        if !may_wait_for_ever(fd, time_limit) {
            return call(flags);
        }
        if !becomes_ready(fd, events) {
            return -1;
        }
    }
}

const RECEIVING: (i16, c_int) = (POLLIN, SO_RCVTIMEO);
const SENDING: (i16, c_int) = (POLLOUT, SO_SNDTIMEO);

/// Calls `send` with the offset to go on from, until all is sent. What has gone before an error
/// counts as success.
#[inline]
fn send_all(fd: c_int, size: usize, flags: c_int, send: impl Fn(usize, c_int) -> isize) -> isize {
    let mut sent = 0;
    loop {
        match when_ready(fd, SENDING, flags, |flags| send(sent, flags)) {
            ..0 if sent == 0 => return -1,
            ..=0 => return sent as isize,
            count => sent += count as usize,
        }
        if sent >= size {
            return sent as isize;
        }
    }
}

entries! {
    fn pgrp_old_accept(fd: c_int, address: *mut sockaddr, length: *mut socklen_t) -> c_int {
        let is_listening = option(fd, libc::SO_ACCEPTCONN).is_some_and(|value| value[0] != 0);
        if is_listening && may_wait_for_ever(fd, SO_RCVTIMEO) && !becomes_ready(fd, POLLIN) {
            return -1;
        }
        // SAFETY: the program offers `length` and that many bytes at `address`, or neither.
        unsafe { libc::accept(fd, address, length) }
    }

    fn pgrp_old_connect(fd: c_int, address: *const sockaddr, length: socklen_t) -> c_int {
        // SAFETY: the program offers `length` bytes to read at `address`.
        let connect = || unsafe { libc::connect(fd, address, length) };
        let (true, Ok(flags)) = (may_wait_for_ever(fd, SO_SNDTIMEO), status_flags(fd)) else { return connect() };
        let _ = set_status_flags(fd, flags | libc::O_NONBLOCK);
        let begun = checked(connect).map_err(pgrp::Error::raw_os_error);
        let _ = set_status_flags(fd, flags);
        match begun {
            Ok(result) => result,
            Err(libc::EINPROGRESS | libc::EALREADY) if !becomes_ready(fd, POLLOUT) => -1,
            // This gives the outcome. A local socket whose listener is busy waits here.
            Err(libc::EINPROGRESS | libc::EALREADY | libc::EAGAIN) => connect(),
            Err(code) => {
                set_errno(code);
                -1
            }
        }
    }

    fn pgrp_old_recv(fd: c_int, buffer: *mut c_void, size: usize, flags: c_int) -> isize {
        // SAFETY: the program offers `size` bytes to write at `buffer`.
        when_ready(fd, RECEIVING, flags, |flags| unsafe { libc::recv(fd, buffer, size, flags) })
    }

    fn pgrp_old_recvfrom(
        fd: c_int, buffer: *mut c_void, size: usize, flags: c_int, address: *mut sockaddr, length: *mut socklen_t
    ) -> isize {
        // SAFETY: the program offers `size` bytes at `buffer`, and any address with its length.
        when_ready(fd, RECEIVING, flags, |flags| unsafe { libc::recvfrom(fd, buffer, size, flags, address, length) })
    }

    fn pgrp_old_recvmsg(fd: c_int, message: *mut libc::msghdr, flags: c_int) -> isize {
        // SAFETY: the program offers the message, and the buffers that it names.
        when_ready(fd, RECEIVING, flags, |flags| unsafe { libc::recvmsg(fd, message, flags) })
    }

    fn pgrp_old_send(fd: c_int, buffer: *const c_void, size: usize, flags: c_int) -> isize {
        // SAFETY: the program offers `size` bytes to read, and `sent` is never more than that.
        send_all(fd, size, flags, |sent, flags| unsafe { libc::send(fd, buffer.byte_add(sent), size - sent, flags) })
    }

    fn pgrp_old_sendto(
        fd: c_int, buffer: *const c_void, size: usize, flags: c_int, address: *const sockaddr, length: socklen_t
    ) -> isize {
        // SAFETY: the program offers the address and `size` bytes, and `sent` is never more than that.
        send_all(fd, size, flags, |sent, flags| unsafe {
            libc::sendto(fd, buffer.byte_add(sent), size - sent, flags, address, length)
        })
    }
}
