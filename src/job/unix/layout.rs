//! The sizes and offsets of a kernel's structures.

/// States a fact about a kernel's interface on a 64-bit target, and checks our definition against
/// it. The test suite checks the same lines against the system's own headers.
macro_rules! layout {
    ($($structure:ident $(.$field:ident)* == $bytes:literal;)*) => {$(
        #[cfg(target_pointer_width = "64")]
        const _: () = assert!(layout!(@measure $structure $($field)*) == $bytes);
    )*};
    (@measure $structure:ident) => { size_of::<$structure>() };
    (@measure $structure:ident $($field:ident)+) => { core::mem::offset_of!($structure, $($field).+) };
}
