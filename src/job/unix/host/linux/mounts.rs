//! How /proc is mounted, from /proc/thread-self/mountinfo. Unlike /proc/self, that can still be read
//! when the main thread has exited.

use super::procfs::{self, number, words};
use crate::Result;
use crate::job::list::List;
use crate::job::unix::files;

/// Whether /proc is mounted so that it may hide processes. Each mount of a device has the same
/// options, so this reads only as far as the first, however many other mounts follow.
pub fn may_hide_processes() -> Result<bool> {
    let Some(table) = procfs::open(c"/proc/thread-self/mountinfo")? else { return Ok(true) };
    let Some(device) = procfs::device_of(table.raw(), c"") else { return Ok(true) };
    let device = (libc::major(device) as u32, libc::minor(device) as u32);
    let (mut line, mut chunk) = (List::new(), [0; 512]);
    loop {
        let count = files::read(&table, &mut chunk)?;
        if count == 0 {
            return Ok(true);
        }
        for &byte in chunk.iter().take(count) {
            if byte != b'\n' {
                line.push(byte)?;
            } else if device_of(&line) == Some(device) {
                return Ok(has_hidepid(&line));
            } else {
                line = List::new();
            }
        }
    }
}

fn device_of(line: &[u8]) -> Option<(u32, u32)> {
    const DEVICE: usize = 2;

    let mut numbers = words(line).nth(DEVICE)?.split(|&byte| byte == b':').map(number);
    Some((numbers.next()??, numbers.next()??))
}

/// The file system's options come last.
fn has_hidepid(line: &[u8]) -> bool {
    let mut options = words(line).last().unwrap_or(&[]).split(|&byte| byte == b',');
    options.any(|option| option.starts_with(b"hidepid="))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_gives_its_device_and_its_own_options() {
        let hiding = b"23 28 0:22 / /proc rw shared:1 - proc proc rw,gid=5,hidepid=invisible";
        let plain = b"24 28 0:300 / /a,hidepid=2 rw - proc proc rw";
        assert_eq!((device_of(hiding), has_hidepid(hiding)), (Some((0, 22)), true));
        assert_eq!((device_of(plain), has_hidepid(plain)), (Some((0, 300)), false));
        assert_eq!(device_of(b"24 28"), None);
    }
}
