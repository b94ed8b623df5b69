//! How long work reports on itself and is stopped.

use crate::error::{Error, ErrorCode, Result};

/// Hears what share of the work is done, from 0 to 1, and answers whether to go on.
pub(crate) type Progress<'a> = &'a mut dyn FnMut(f64) -> bool;

/// Reports `done` of `total` steps, for work that has no result when it is stopped.
pub(crate) fn report(progress: Progress, done: usize, total: usize) -> Result<()> {
    if progress(done as f64 / total.max(1) as f64) {
        Ok(())
    } else {
        Err(Error::new(ErrorCode::Cancelled, "The calculation was cancelled."))
    }
}
