//! What a low envelope correlation (ECC) costs a MIMO antenna in total efficiency, and the feed that gets there.

mod antenna;
mod check;
mod error;
mod formats;
mod linalg;
mod optimize;
mod plot;
mod progress;
mod sdp;
mod sort;
mod study;
mod web;
mod wire;

pub use antenna::Antenna;
pub use error::{Error, ErrorCode, Result};
pub use formats::public::*;
pub use optimize::Evaluation;
pub use optimize::measure::Feed;
pub use optimize::request::{Basis, EccLimit, Mutual, Objective, PowerRatios, Request};
pub use optimize::solution::{Proof, ProofOutcome, Solution, Status};
pub use study::pareto::{Pareto, ParetoPoint};
