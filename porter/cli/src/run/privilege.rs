//! Whether running a file raises privileges, which makes its loader distrust `LD_PRELOAD`.

use std::path::Path;

#[cfg(target_os = "linux")]
pub fn is_raised_by(path: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;

    let (Ok(file), Ok(name)) = (path.metadata(), crate::program::c_string(path)) else {
        return false;
    };
    // SAFETY: the names are C strings, the structure is ours, and a size of 0 asks only for a length.
    unsafe {
        let mut mount: libc::statvfs = std::mem::zeroed();
        libc::statvfs(name.as_ptr(), &mut mount);
        let honours_bits = mount.f_flag & libc::ST_NOSUID == 0;
        let may_change_ids = libc::prctl(libc::PR_GET_NO_NEW_PRIVS, 0, 0, 0, 0) != 1;
        let changes_user = file.mode() & 0o4000 != 0 && file.uid() != libc::getuid();
        // Without the group's execute bit, the set-group-ID bit is about locking.
        let changes_group = file.mode() & 0o2010 == 0o2010 && file.gid() != libc::getgid();
        let attribute = c"security.capability".as_ptr();
        let adds_capabilities = libc::getuid() != 0
            && libc::getxattr(name.as_ptr(), attribute, std::ptr::null_mut(), 0) > 0;
        honours_bits && (adds_capabilities || (may_change_ids && (changes_user || changes_group)))
    }
}

#[cfg(not(target_os = "linux"))]
pub fn is_raised_by(_: &Path) -> bool {
    false
}
