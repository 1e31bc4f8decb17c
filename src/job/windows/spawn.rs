//! Starts the leader, suspended, so that it is in its Job Object before it can start a child.

use super::api::{self, HANDLE, Handle, check};
use super::program;
use super::text::{self, Wide, terminated};
use crate::c_runtime::{errno, set_errno};
use crate::job::list::List;
use crate::job::{Options, Placement, RawCommand};
use crate::{Error, Result};
use core::ffi::{CStr, c_char, c_int, c_void};
use core::ptr::{null, null_mut};

pub struct Suspended {
    pub process: Handle,
    pub thread: Handle,
    pub id: u32,
}

pub fn creation_flags(options: Options) -> Result<u32> {
    let console = match options.placement {
        _ if options.has_its_own_terminal => return Err(Error::ENOTSUP),
        Placement::Group => api::CREATE_NEW_PROCESS_GROUP,
        Placement::Foreground => 0,
        Placement::Session => api::CREATE_NEW_PROCESS_GROUP | api::DETACHED_PROCESS,
    };
    Ok(console | api::CREATE_SUSPENDED)
}

/// Converts UTF-8, or gives `EILSEQ`.
fn wide(text: &CStr) -> Result<Wide> {
    let (mut wide, length) =
        (Wide::new(), c_int::try_from(text.count_bytes()).or(Err(Error::E2BIG))?);
    if length == 0 {
        return Ok(wide);
    }
    // No text has more units than it has bytes.
    let start = wide.reserve(length as usize)?;
    // SAFETY: the call reads `length` bytes, writes at most as many units, and says how many.
    unsafe {
        match api::MultiByteToWideChar(
            api::CP_UTF8,
            api::MB_ERR_INVALID_CHARS,
            text.as_ptr(),
            length,
            start,
            length,
        ) {
            0 => return Err(Error::EILSEQ),
            count => wide.assume_added(count as usize),
        }
    }
    Ok(wide)
}

/// # Safety
///
/// `list` is null, or is a list of C strings that ends with null.
unsafe fn each_wide(list: *const *const c_char) -> Result<List<Wide>> {
    let mut texts = List::new();
    // SAFETY: the walk stops at the list's null, and each entry before that is a C string.
    unsafe {
        while !list.is_null() && !(*list.add(texts.len())).is_null() {
            texts.push(wide(CStr::from_ptr(*list.add(texts.len())))?)?;
        }
    }
    Ok(texts)
}

/// # Safety
///
/// As for `Options::spawn_raw`.
pub unsafe fn create(command: &RawCommand, options: Options) -> Result<Suspended> {
    // SAFETY: the caller vouches for both lists.
    let (arguments, variables) =
        unsafe { (each_wide(command.arguments)?, each_wide(command.environment)?) };
    let flags = creation_flags(options)?
        | api::CREATE_UNICODE_ENVIRONMENT
        | api::EXTENDED_STARTUPINFO_PRESENT;
    let mut line = text::command_line(&arguments)?;
    let environment = match command.environment.is_null() {
        true => None,
        false => {
            Some(text::environment_block(&variables, program::variable("SystemRoot")?.as_deref())?)
        }
    };
    let directory = command.directory.map(|path| program::directory(&wide(path)?)).transpose()?;
    let name = arguments.first().ok_or(Error::EINVAL)?;
    let program = terminated(&program::find(name, directory.as_deref())?)?;
    let directory = directory.as_deref().map(terminated).transpose()?;
    let inheritance = Inheritance::of(command.stdio)?;

    let mut created = api::PROCESS_INFORMATION::default();
    // SAFETY: each text has its terminator, and all that the arguments point to outlives the call.
    // On success the two handles are new.
    unsafe {
        check(api::CreateProcessW(
            program.as_ptr(),
            line.as_mut_ptr(),
            null(),
            null(),
            inheritance.attributes.is_some().into(),
            flags,
            environment.as_ref().map_or(null(), |block| block.as_ptr()),
            directory.as_ref().map_or(null(), |path| path.as_ptr()),
            &inheritance.startup_information(),
            &mut created,
        ))?;
        let (process, thread) =
            (Handle::from_call(created.hProcess)?, Handle::from_call(created.hThread)?);
        Ok(Suspended { process, thread, id: created.dwProcessId })
    }
}

/// The three standard handles, which are all that the child inherits.
struct Inheritance {
    /// It is `None` if there is nothing to inherit, because Windows refuses an empty list.
    attributes: Option<HandleList>,
    copies: [Option<Handle>; 3],
}

impl Inheritance {
    fn of([input, output, error]: [c_int; 3]) -> Result<Self> {
        let copies = [
            inheritable_copy(input, api::STD_INPUT_HANDLE)?,
            inheritable_copy(output, api::STD_OUTPUT_HANDLE)?,
            inheritable_copy(error, api::STD_ERROR_HANDLE)?,
        ];
        // One null handle would void the whole list.
        let mut handles = List::new();
        handles.extend(copies.iter().flatten().map(Handle::raw))?;
        let attributes = if handles.is_empty() { None } else { Some(HandleList::new(handles)?) };
        Ok(Self { attributes, copies })
    }

    fn startup_information(&self) -> api::STARTUPINFOEXW {
        api::STARTUPINFOEXW {
            cb: size_of::<api::STARTUPINFOEXW>() as u32,
            dwFlags: if self.attributes.is_some() { api::STARTF_USESTDHANDLES } else { 0 },
            standard_handles: self
                .copies
                .each_ref()
                .map(|copy| copy.as_ref().map_or(0, Handle::raw)),
            lpAttributeList: self.attributes.as_ref().map_or(0, |list| list.start as usize),
            ..Default::default()
        }
    }
}

/// Copies the handle behind a descriptor, or for -1 the caller's own `standard` one if it has that.
fn inheritable_copy(fd: c_int, standard: u32) -> Result<Option<Handle>> {
    /// What the C runtime gives for a standard descriptor that has no stream.
    const NO_STREAM: HANDLE = -2;

    let handle = if fd == -1 { api::GetStdHandle(standard) } else { handle_of(fd)? };
    match handle {
        0 | api::INVALID_HANDLE_VALUE | NO_STREAM => Ok(None),
        _ => match Handle::duplicate(handle, true) {
            // The caller has closed its own.
            Err(Error::EBADF) if fd == -1 => Ok(None),
            copy => copy.map(Some),
        },
    }
}

fn handle_of(fd: c_int) -> Result<HANDLE> {
    let saved = errno();
    // SAFETY: the call takes only a number.
    let handle = without_parameter_checks(|| unsafe { libc::get_osfhandle(fd) });
    set_errno(saved);
    if handle == api::INVALID_HANDLE_VALUE { Err(Error::EBADF) } else { Ok(handle) }
}

/// Microsoft's C runtime ends the program for a bad descriptor, unless a handler says otherwise.
#[cfg(target_env = "msvc")]
fn without_parameter_checks<T>(action: impl FnOnce() -> T) -> T {
    type Handler = Option<extern "C" fn(*const u16, *const u16, *const u16, u32, usize)>;
    unsafe extern "C" {
        safe fn _set_thread_local_invalid_parameter_handler(handler: Handler) -> Handler;
    }
    extern "C" fn carry_on(_: *const u16, _: *const u16, _: *const u16, _: u32, _: usize) {}

    let previous = _set_thread_local_invalid_parameter_handler(Some(carry_on));
    let result = action();
    _set_thread_local_invalid_parameter_handler(previous);
    result
}

/// MinGW's start-up code has already installed a handler that carries on.
#[cfg(not(target_env = "msvc"))]
fn without_parameter_checks<T>(action: impl FnOnce() -> T) -> T {
    action()
}

/// An attribute list that names the handles to inherit.
struct HandleList {
    start: *mut c_void,
    /// Windows keeps pointers into these.
    _memory: (List<usize>, List<HANDLE>),
}

impl HandleList {
    fn new(handles: List<HANDLE>) -> Result<Self> {
        let (mut size, mut room) = (0, List::<usize>::new());
        // SAFETY: with no list, the call only gives the size.
        unsafe { api::InitializeProcThreadAttributeList(null_mut(), 1, 0, &mut size) };
        let start = room.reserve(size.div_ceil(size_of::<usize>()))?.cast();
        // SAFETY: that size is reserved.
        check(unsafe { api::InitializeProcThreadAttributeList(start, 1, 0, &mut size) })?;

        let (first, size) = (handles.as_ptr().cast(), size_of_val::<[HANDLE]>(&handles));
        let list = Self { start, _memory: (room, handles) };
        let attribute = api::PROC_THREAD_ATTRIBUTE_HANDLE_LIST;
        // SAFETY: the list is initialised, and the handles stay where they are for as long as it lasts.
        check(unsafe {
            api::UpdateProcThreadAttribute(start, 0, attribute, first, size, null_mut(), null_mut())
        })?;
        Ok(list)
    }
}

impl Drop for HandleList {
    fn drop(&mut self) {
        // SAFETY: the list is initialised, and is not used again.
        unsafe { api::DeleteProcThreadAttributeList(self.start) };
    }
}
