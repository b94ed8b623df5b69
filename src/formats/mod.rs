//! Bytes to model.

/// What the crate exports of loading and of the model.
pub(crate) mod public {
    pub use crate::antenna::{Source, Warning};
}
