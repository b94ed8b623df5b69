//! What an antenna tells of itself.

use super::Antenna;
use super::import::{FileRow, Fix};
use crate::error::Result;
use crate::linalg::to_rows;
use serde::{Deserialize, Serialize};
use tsify::Tsify;

/// Where the radiation matrix comes from. From S alone it assumes that nothing is lost as heat.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, Tsify)]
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

/// The part of a summary that no calculation reads.
#[derive(Clone, Debug, Default)]
pub(crate) struct Notes {
    pub port_names: Vec<Option<String>>,
    pub warnings: Vec<Warning>,
    pub files: Vec<FileRow>,
    pub fixes: Vec<Fix>,
}

/// What was read and what was assumed.
#[derive(Clone, Debug, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Summary {
    pub ports: usize,
    /// Rising. With patterns they are the patterns' frequencies.
    pub frequencies_hz: Vec<f64>,
    pub source: Source,
    pub warnings: Vec<Warning>,
    /// For each port, its name in the files.
    #[tsify(type = "(string | null)[]")]
    pub port_names: Vec<Option<String>>,
    /// The ports that can be put into a cluster: those with a pattern, or all with S-parameters alone.
    pub usable_ports: Vec<usize>,
    pub has_s_parameters: bool,
    /// Whether there are fields to draw. Port matrices give Γ without them.
    pub has_patterns: bool,
    /// The import table. Empty for an antenna that did not come from files.
    pub files: Vec<FileRow>,
    pub fixes: Vec<Fix>,
}

/// The port matrices at one frequency, as lists of rows of `[re, im]`.
#[derive(Clone, Debug, Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Matrices {
    pub frequency_hz: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub s: Option<Vec<Vec<[f64; 2]>>>,
    /// The radiation matrix as integrated, or I − SᴴS. The row and column of a port without a pattern are zero.
    pub gamma: Vec<Vec<[f64; 2]>>,
    pub source: Source,
    /// For each port. 50 where no S-parameters state it.
    pub reference_ohms: Vec<f64>,
}

impl Antenna {
    /// What was read and what was assumed.
    pub fn summary(&self) -> Summary {
        let Notes { mut port_names, warnings, files, fixes } = self.notes.clone();
        port_names.resize(self.ports(), None);
        Summary {
            ports: self.ports(),
            frequencies_hz: self.frequencies_hz.clone(),
            source: self.source(),
            warnings,
            port_names,
            usable_ports: self.usable_ports(),
            has_s_parameters: self.network.is_some(),
            has_patterns: self.has_patterns(),
            files,
            fixes,
        }
    }

    /// S and the radiation matrix at one of the antenna's frequencies.
    pub fn matrices(&self, frequency_hz: f64) -> Result<Matrices> {
        let found = self.matrices_at(frequency_hz)?;
        Ok(Matrices {
            frequency_hz: found.frequency_hz,
            s: found.s.as_ref().map(to_rows),
            gamma: to_rows(&found.gamma),
            source: found.source,
            reference_ohms: found.reference_ohms,
        })
    }

    /// Counted from 1.
    pub(crate) fn usable_ports(&self) -> Vec<usize> {
        (1..=self.ports()).filter(|port| self.known[port - 1]).collect()
    }

    pub(crate) fn has_patterns(&self) -> bool {
        self.radiation.first().is_some_and(|radiation| !radiation.patterns.is_empty())
    }

    pub(crate) fn with_warning(mut self, warning: Warning) -> Self {
        self.notes.warnings.push(warning);
        self
    }
}
