//! The part of kernel32 that a job uses, under the names of Microsoft's documentation.

#![allow(non_snake_case, non_camel_case_types, clippy::upper_case_acronyms)]

use crate::{Error, Result};
use core::ffi::{c_char, c_int, c_void};

pub type BOOL = i32;
pub type HANDLE = isize;

pub const INVALID_HANDLE_VALUE: HANDLE = -1;
pub const INFINITE: u32 = u32::MAX;
pub const WAIT_OBJECT_0: u32 = 0;
pub const WAIT_TIMEOUT: u32 = 258;

pub const CREATE_SUSPENDED: u32 = 0x4;
pub const DETACHED_PROCESS: u32 = 0x8;
pub const CREATE_NEW_PROCESS_GROUP: u32 = 0x200;
pub const CREATE_UNICODE_ENVIRONMENT: u32 = 0x400;
pub const EXTENDED_STARTUPINFO_PRESENT: u32 = 0x8_0000;
pub const STARTF_USESTDHANDLES: u32 = 0x100;
pub const PROC_THREAD_ATTRIBUTE_HANDLE_LIST: usize = 0x2_0002;
pub const DUPLICATE_SAME_ACCESS: u32 = 0x2;
pub const STD_INPUT_HANDLE: u32 = -10i32 as u32;
pub const STD_OUTPUT_HANDLE: u32 = -11i32 as u32;
pub const STD_ERROR_HANDLE: u32 = -12i32 as u32;
pub const CTRL_BREAK_EVENT: u32 = 1;

pub const PROCESS_TERMINATE: u32 = 0x1;
pub const PROCESS_SET_QUOTA: u32 = 0x100;
pub const PROCESS_QUERY_LIMITED_INFORMATION: u32 = 0x1000;
pub const SYNCHRONIZE: u32 = 0x10_0000;

pub const CP_UTF8: u32 = 65_001;
pub const MB_ERR_INVALID_CHARS: u32 = 0x8;

pub const INVALID_FILE_ATTRIBUTES: u32 = u32::MAX;
pub const FILE_ATTRIBUTE_DIRECTORY: u32 = 0x10;

pub const JOB_OBJECT_BASIC_PROCESS_ID_LIST: c_int = 3;

const ERROR_FILE_NOT_FOUND: u32 = 2;
const ERROR_PATH_NOT_FOUND: u32 = 3;
const ERROR_TOO_MANY_OPEN_FILES: u32 = 4;
const ERROR_ACCESS_DENIED: u32 = 5;
const ERROR_INVALID_HANDLE: u32 = 6;
const ERROR_NOT_ENOUGH_MEMORY: u32 = 8;
const ERROR_BAD_FORMAT: u32 = 11;
const ERROR_OUTOFMEMORY: u32 = 14;
const ERROR_SHARING_VIOLATION: u32 = 32;
const ERROR_NOT_SUPPORTED: u32 = 50;
const ERROR_INVALID_PARAMETER: u32 = 87;
const ERROR_INVALID_NAME: u32 = 123;
const ERROR_BAD_EXE_FORMAT: u32 = 193;
const ERROR_FILENAME_EXCED_RANGE: u32 = 206;
const ERROR_EXE_MACHINE_TYPE_MISMATCH: u32 = 216;
pub const ERROR_MORE_DATA: u32 = 234;
const ERROR_DIRECTORY: u32 = 267;
const ERROR_ELEVATION_REQUIRED: u32 = 740;

#[repr(C)]
#[derive(Default)]
pub struct STARTUPINFOEXW {
    pub cb: u32,
    /// `lpReserved`, `lpDesktop` and `lpTitle`.
    pub texts: [usize; 3],
    /// From `dwX` to `dwFillAttribute`.
    pub window: [u32; 7],
    pub dwFlags: u32,
    pub wShowWindow: u16,
    pub cbReserved2: u16,
    pub lpReserved2: usize,
    /// `hStdInput`, `hStdOutput` and `hStdError`.
    pub standard_handles: [HANDLE; 3],
    pub lpAttributeList: usize,
}

#[repr(C)]
#[derive(Default)]
pub struct PROCESS_INFORMATION {
    pub hProcess: HANDLE,
    pub hThread: HANDLE,
    pub dwProcessId: u32,
    pub dwThreadId: u32,
}

/// The IDs follow it.
#[repr(C)]
pub struct JOBOBJECT_BASIC_PROCESS_ID_LIST {
    pub NumberOfAssignedProcesses: u32,
    pub NumberOfProcessIdsInList: u32,
    pub ProcessIdList: [usize; 0],
}

// A function is declared safe if it takes no pointer, and closes no handle.
#[link(name = "kernel32")]
unsafe extern "system" {
    pub safe fn GetLastError() -> u32;
    pub safe fn GetCurrentProcess() -> HANDLE;
    pub safe fn GetCurrentProcessId() -> u32;
    pub safe fn GetStdHandle(which: u32) -> HANDLE;
    pub safe fn GetTickCount64() -> u64;
    pub safe fn Sleep(milliseconds: u32);
    pub safe fn OpenProcess(access: u32, inherit: BOOL, id: u32) -> HANDLE;
    pub safe fn ResumeThread(thread: HANDLE) -> u32;
    pub safe fn TerminateProcess(process: HANDLE, code: u32) -> BOOL;
    pub safe fn WaitForSingleObject(object: HANDLE, milliseconds: u32) -> u32;
    pub safe fn AssignProcessToJobObject(job: HANDLE, process: HANDLE) -> BOOL;
    pub safe fn TerminateJobObject(job: HANDLE, code: u32) -> BOOL;
    pub safe fn GenerateConsoleCtrlEvent(event: u32, group: u32) -> BOOL;

    pub fn CloseHandle(object: HANDLE) -> BOOL;
    pub fn CreateJobObjectW(security: *const c_void, name: *const u16) -> HANDLE;
    pub fn GetExitCodeProcess(process: HANDLE, code: &mut u32) -> BOOL;
    pub fn GetConsoleProcessList(ids: *mut u32, room: u32) -> u32;
    pub fn GetFileAttributesW(path: *const u16) -> u32;
    pub fn GetEnvironmentVariableW(name: *const u16, value: *mut u16, room: u32) -> u32;
    pub fn GetFullPathNameW(
        path: *const u16,
        room: u32,
        full: *mut u16,
        name: *mut *mut u16,
    ) -> u32;
    pub fn MultiByteToWideChar(
        page: u32,
        flags: u32,
        text: *const c_char,
        length: c_int,
        wide: *mut u16,
        room: c_int,
    ) -> c_int;
    pub fn QueryInformationJobObject(
        job: HANDLE,
        class: c_int,
        information: *mut c_void,
        size: u32,
        written: *mut u32,
    ) -> BOOL;
    pub fn DuplicateHandle(
        from: HANDLE,
        object: HANDLE,
        to: HANDLE,
        copy: &mut HANDLE,
        access: u32,
        inherit: BOOL,
        options: u32,
    ) -> BOOL;
    pub fn InitializeProcThreadAttributeList(
        list: *mut c_void,
        count: u32,
        flags: u32,
        size: &mut usize,
    ) -> BOOL;
    pub fn UpdateProcThreadAttribute(
        list: *mut c_void,
        flags: u32,
        attribute: usize,
        value: *const c_void,
        size: usize,
        previous: *mut c_void,
        written: *mut usize,
    ) -> BOOL;
    pub fn DeleteProcThreadAttributeList(list: *mut c_void);
    pub fn CreateProcessW(
        program: *const u16,
        command_line: *mut u16,
        process_security: *const c_void,
        thread_security: *const c_void,
        inherit_handles: BOOL,
        flags: u32,
        environment: *const u16,
        directory: *const u16,
        startup: &STARTUPINFOEXW,
        information: &mut PROCESS_INFORMATION,
    ) -> BOOL;
}

/// A handle that is closed when dropped.
pub struct Handle(HANDLE);

impl Handle {
    /// Takes what a call returned, which is null if it failed.
    ///
    /// # Safety
    ///
    /// Nothing else will close the handle.
    pub unsafe fn from_call(handle: HANDLE) -> Result<Self> {
        if handle == 0 { Err(last_error()) } else { Ok(Self(handle)) }
    }

    pub fn raw(&self) -> HANDLE {
        self.0
    }

    /// Makes a handle of our own to the same object.
    pub fn duplicate(object: HANDLE, is_inheritable: bool) -> Result<Self> {
        let (own, mut copy) = (GetCurrentProcess(), 0);
        // SAFETY: the call writes one handle, and closes none.
        check(unsafe {
            DuplicateHandle(
                own,
                object,
                own,
                &mut copy,
                0,
                is_inheritable.into(),
                DUPLICATE_SAME_ACCESS,
            )
        })?;
        Ok(Self(copy))
    }
}

impl Drop for Handle {
    fn drop(&mut self) {
        // SAFETY: this value owns the handle, and is not used again.
        unsafe { CloseHandle(self.0) };
    }
}

pub fn check(succeeded: BOOL) -> Result<()> {
    if succeeded == 0 { Err(last_error()) } else { Ok(()) }
}

/// The thread's last error, as the C library's `errno` would have it.
pub fn last_error() -> Error {
    Error::from_raw_os_error(match GetLastError() {
        ERROR_FILE_NOT_FOUND | ERROR_PATH_NOT_FOUND | ERROR_INVALID_NAME => libc::ENOENT,
        ERROR_TOO_MANY_OPEN_FILES => libc::EMFILE,
        ERROR_ACCESS_DENIED | ERROR_SHARING_VIOLATION | ERROR_ELEVATION_REQUIRED => libc::EACCES,
        ERROR_INVALID_HANDLE => libc::EBADF,
        ERROR_NOT_ENOUGH_MEMORY | ERROR_OUTOFMEMORY => libc::ENOMEM,
        ERROR_BAD_FORMAT | ERROR_BAD_EXE_FORMAT | ERROR_EXE_MACHINE_TYPE_MISMATCH => libc::ENOEXEC,
        ERROR_NOT_SUPPORTED => libc::ENOTSUP,
        ERROR_INVALID_PARAMETER => libc::EINVAL,
        ERROR_FILENAME_EXCED_RANGE => libc::ENAMETOOLONG,
        ERROR_DIRECTORY => libc::ENOTDIR,
        _ => libc::EIO,
    })
}
