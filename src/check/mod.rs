//! What an antenna does as it is, without any optimisation: the usual MIMO figures, and the patterns of a feed.

mod band;
mod curves;
mod environment;
mod figure;
mod patterns;
mod samples;
#[cfg(test)]
mod tests;

pub(crate) use band::BandRequest;
pub(crate) use curves::CheckRequest;
pub(crate) use environment::PRESETS;
pub(crate) use patterns::PatternRequest;

use crate::antenna::Source;

const SOURCES: [Source; 2] = [Source::SParameters, Source::Patterns];

fn counted_from_one(ports: &[usize]) -> Vec<usize> {
    ports.iter().map(|port| port + 1).collect()
}
