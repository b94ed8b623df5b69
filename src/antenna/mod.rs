//! The model of an antenna: its network, its embedded patterns and the radiation matrix that follows.

mod frequency;
mod grid;
mod pattern;

pub(crate) use frequency::format_hz;
pub(crate) use grid::Grid;
pub(crate) use pattern::Pattern;

use crate::error::Result;
use crate::linalg::{CMatrix, hermitian_part, identity};
use serde::Serialize;
use tsify::Tsify;

/// Where the radiation matrix comes from. From S alone it assumes that nothing is lost as heat.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Tsify)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Source {
    Patterns,
    SParameters,
}

/// Something that was assumed or looks wrong.
#[derive(Clone, Debug, PartialEq, Serialize, Tsify)]
#[non_exhaustive]
pub struct Warning {
    pub code: &'static str,
    pub message: String,
}

impl Warning {
    pub(crate) fn new(code: &'static str, message: impl Into<String>) -> Self {
        Self { code, message: message.into() }
    }
}

/// S-parameters over their own sweep, by rising frequency, in real references.
#[derive(Clone, Debug)]
pub(crate) struct Network {
    pub frequencies_hz: Vec<f64>,
    pub s: Vec<CMatrix>,
    /// For each frequency, for each port.
    pub reference_ohms: Vec<Vec<f64>>,
}

/// The port matrices at one frequency, in the wave basis.
#[derive(Clone, Debug)]
pub(crate) struct PortMatrices {
    pub frequency_hz: f64,
    pub s: Option<CMatrix>,
    /// As integrated, or I − SᴴS. The row and column of a port without a pattern are zero.
    pub gamma: CMatrix,
    pub source: Source,
    pub reference_ohms: Vec<f64>,
    /// For each port, whether its row of `gamma` is known.
    pub known: Vec<bool>,
}

/// A multi-port antenna over frequency.
#[derive(Clone, Debug)]
pub struct Antenna {
    network: Option<Network>,
    /// For each frequency of the network, for each port. Empty with S-parameters alone.
    patterns: Vec<Vec<Option<Pattern>>>,
}

impl Antenna {
    /// From a solver's results: `patterns` is empty, or has one pattern per port at each frequency of `network`.
    pub(crate) fn from_solved(network: Network, patterns: Vec<Vec<Pattern>>) -> Self {
        let patterns = patterns.into_iter().map(|ports| ports.into_iter().map(Some).collect()).collect();
        Self { network: Some(network), patterns }
    }

    /// The S-parameters over their own sweep, which can be wider and finer than the patterns'.
    pub(crate) fn network(&self) -> Option<&Network> {
        self.network.as_ref()
    }

    pub(crate) fn ports(&self) -> usize {
        self.network().map_or(0, |network| network.s[0].nrows())
    }

    pub(crate) fn frequencies_hz(&self) -> &[f64] {
        self.network().map_or(&[], |network| &network.frequencies_hz)
    }

    /// The embedded pattern of each port, all on one grid; empty with S-parameters alone.
    pub(crate) fn patterns_at(&self, frequency_hz: f64) -> Result<&[Option<Pattern>]> {
        let index = frequency::index_of(self.frequencies_hz(), frequency_hz)?;
        Ok(self.patterns.get(index).map_or(&[], Vec::as_slice))
    }

    pub(crate) fn matrices_at(&self, frequency_hz: f64) -> Result<PortMatrices> {
        let index = frequency::index_of(self.frequencies_hz(), frequency_hz)?;
        let network = self.network().expect("only a network gives frequencies");
        let s = &network.s[index];
        let (gamma, source) = match self.patterns.get(index) {
            Some(patterns) => (pattern::radiation_matrix(patterns), Source::Patterns),
            None => (hermitian_part(&(identity(s.nrows()) - s.ad_mul(s))), Source::SParameters),
        };
        Ok(PortMatrices {
            frequency_hz: network.frequencies_hz[index],
            s: Some(s.clone()),
            gamma,
            source,
            reference_ohms: network.reference_ohms[index].clone(),
            known: vec![true; s.nrows()],
        })
    }
}
