//! The processes of a Job Object, and those of the caller's console.

use super::api::{self, Handle, JOBOBJECT_BASIC_PROCESS_ID_LIST as Header, last_error};
use crate::Result;
use crate::job::list::List;
use core::ptr::null_mut;

const FIRST_ROOM: usize = 16;

pub fn of_job(object: &Handle) -> Result<List<u32>> {
    let mut room = FIRST_ROOM;
    loop {
        match of_job_if_fewer(object, room)? {
            Some(ids) => return Ok(ids),
            None => room *= 2,
        }
    }
}

fn of_job_if_fewer(object: &Handle, room: usize) -> Result<Option<List<u32>>> {
    const HEADER_WORDS: usize = size_of::<Header>() / size_of::<usize>();

    let mut words = List::<usize>::new();
    let header = words.reserve(HEADER_WORDS + room)?.cast::<Header>();
    let size = ((HEADER_WORDS + room) * size_of::<usize>()) as u32;
    let class = api::JOB_OBJECT_BASIC_PROCESS_ID_LIST;
    // SAFETY: the call writes at most `size` bytes: the header, and as many IDs as that says.
    let count = unsafe {
        if api::QueryInformationJobObject(object.raw(), class, header.cast(), size, null_mut()) == 0
        {
            return if api::GetLastError() == api::ERROR_MORE_DATA {
                Ok(None)
            } else {
                Err(last_error())
            };
        }
        let count = room.min((*header).NumberOfProcessIdsInList as usize);
        words.assume_added(HEADER_WORDS + count);
        count
    };
    let mut ids = List::new();
    ids.extend(words.iter().skip(HEADER_WORDS).map(|&id| id as u32))?;
    Ok((count < room).then_some(ids))
}

/// It is empty if the caller has no console.
pub fn of_console() -> Result<List<u32>> {
    let mut room = FIRST_ROOM;
    loop {
        let mut ids = List::new();
        // SAFETY: the call gives the count, and writes the IDs only if they fit.
        unsafe {
            let count = api::GetConsoleProcessList(ids.reserve(room)?, room as u32) as usize;
            if count <= room {
                ids.assume_added(count);
                return Ok(ids);
            }
            room = count;
        }
    }
}
