//! What the job handle, the preload and the old layers share. It is not part of the public API.
//!
//! On Linux these use system calls alone, so none of them changes `errno` or is a cancellation point.

mod decimal;
mod descriptor;
mod lock;

pub use crate::backend::with_spare_group;
pub use decimal::Decimal;
pub use descriptor::Descriptor;
pub use lock::Lock;
