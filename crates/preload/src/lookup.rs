//! Finds a function as the loader would. `dlsym` cannot serve: glibc moved it to another library
//! in 2.34, and to import either one would stop each program that brings the other glibc.

use super::elf::{self, DT_GNU_HASH, Object, Symbol};
use super::text::is_c_string;

const DT_HASH: usize = 4;
const GLOBAL_OR_WEAK_FUNCTION: [u8; 2] = [0x12, 0x22];

/// The first definition in the process: the program's, another preload's, or the host's.
pub fn function(name: &str) -> Option<usize> {
    let mut found = None;
    elf::each_object(elf::Seen::default(), &mut |object| {
        found = found.or_else(|| defined_by(object, name))
    });
    found
}

fn defined_by(object: &Object, name: &str) -> Option<usize> {
    let (symbols, strings) = object.symbols_and_strings();
    let address = |index: u32| {
        // SAFETY: the index is from the object's hash table, and so is the name from its strings.
        unsafe {
            let symbol: &Symbol = &*symbols.add(index as usize);
            let is_defined =
                symbol.st_shndx != 0 && GLOBAL_OR_WEAK_FUNCTION.contains(&symbol.st_info);
            (is_defined && is_c_string(strings.add(symbol.st_name as usize), name))
                .then(|| object.base.wrapping_add(symbol.st_value as usize))
        }
    };
    // SAFETY: the loader searches these same tables.
    unsafe {
        match (object.table(DT_GNU_HASH), object.table(DT_HASH)) {
            (Some(table), _) => gnu_chain(table, name)?.find_map(address),
            // Its second word is the number of symbols.
            (None, Some(table)) => (0..*table.add(1)).find_map(address),
            (None, None) => None,
        }
    }
}

/// The symbols that share the bucket of `name`.
///
/// # Safety
///
/// `table` is a `DT_GNU_HASH`: four words, a filter, the buckets, and a word for each symbol.
unsafe fn gnu_chain(table: *const u32, name: &str) -> Option<core::ops::RangeInclusive<u32>> {
    let hash =
        name.bytes().fold(5381u32, |hash, byte| hash.wrapping_mul(33).wrapping_add(byte.into()));
    // SAFETY: the caller vouches for the layout.
    unsafe {
        let [bucket_count, first_symbol, filter_length, _] = *table.cast::<[u32; 4]>();
        let buckets = table.add(4).cast::<usize>().add(filter_length as usize).cast::<u32>();
        let start = *buckets.add(hash.checked_rem(bucket_count)? as usize);
        let words = buckets.add(
            bucket_count as usize + start.checked_sub(first_symbol).filter(|_| start > 0)? as usize,
        );
        // The last symbol of a chain has an odd word.
        let further = (0..u32::MAX).find(|&step| *words.add(step as usize) & 1 != 0)?;
        Some(start..=start + further)
    }
}
