//! A dependent's program, which tests/suite/rust_api.rs builds on the `posix` backend. There each
//! failure comes from libc, which sets `errno`.

use std::io;

fn main() {
    let nobody = pgrp::Pid::MAX;
    let before = std::fs::File::open("").unwrap_err().raw_os_error();
    let failures = [
        pgrp::getpgid(nobody).is_err(),
        pgrp::getsid(nobody).is_err(),
        pgrp::setpgid(nobody, 0).is_err(),
        pgrp::killpg(nobody, 0).is_err(),
        pgrp::tcgetpgrp(-1).is_err(),
        pgrp::set_foreground(-1, nobody).is_err(),
    ];
    assert_eq!((failures, io::Error::last_os_error().raw_os_error()), ([true; 6], before));
}
