//! Far-field files, each read into blocks: one pattern at one frequency, and what the file says about it.

pub(super) mod components;
pub(super) mod ffd;
pub(super) mod ffe;
pub(super) mod ffs;
mod fold;
pub(super) mod grasp;
pub(super) mod nec;
pub(super) mod resample;
mod rows;
pub(super) mod table;

use crate::antenna::{FREE_SPACE_OHMS, Pattern};
use crate::linalg::C64;
use nec::Circuit;
use table::Columns;

/// [θ component, φ component]
pub(super) type Field = [C64; 2];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Tool {
    CstSource,
    CstTable,
    HfssData,
    HfssReport,
    Feko,
    Nec,
    Grasp,
    PlainTable,
}

impl Tool {
    pub fn format(self) -> &'static str {
        match self {
            Self::CstSource => "CST farfield source",
            Self::CstTable => "CST ASCII export",
            Self::HfssData => "HFSS far-field data",
            Self::HfssReport => "HFSS report",
            Self::Feko => "FEKO far field",
            Self::Nec => "NEC-2 output",
            Self::Grasp => "GRASP cuts",
            Self::PlainTable => "Plain table",
        }
    }
}

pub(super) struct FarField {
    pub tool: Tool,
    pub blocks: Vec<Block>,
}

/// What the squared magnitude of a file's values is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Quantity {
    Directivity,
    Gain,
    /// r·E in peak volts.
    Volts,
    RealizedGain,
}

impl Quantity {
    /// The factor that makes ∮ |F|² dΩ the radiated power in watts; for a gain, of a reference of 1 W.
    pub fn factor(self) -> f64 {
        let square = if self == Self::Volts { 2.0 * FREE_SPACE_OHMS } else { 4.0 * std::f64::consts::PI };
        square.sqrt().recip()
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Frequency {
    Hertz(f64),
    WithoutUnit(f64),
    /// The file's set of this number, from 0, at a frequency that it does not state.
    Unstated(usize),
}

/// Which of a file's ports a block belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Label {
    /// The file's excitations in their order, from 0.
    Run(usize),
    Numbered(usize),
}

/// Mean powers in watts, where they are stated.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Powers {
    pub incident: Option<f64>,
    pub accepted: Option<f64>,
    pub radiated: Option<f64>,
}

pub(super) enum Samples {
    /// Scaled by `Quantity::factor`, and not yet to an incident wave.
    Whole(Pattern, Quantity),
    /// Some of the four real quantities; other files may hold the rest.
    Part(Box<Columns>),
}

pub(super) struct Block {
    pub label: Label,
    pub frequency: Frequency,
    pub samples: Samples,
    pub powers: Powers,
    /// The origin that the file states, in metres.
    pub origin: Option<[f64; 3]>,
    pub circuit: Option<Box<Circuit>>,
}

impl Block {
    fn new(frequency: Frequency, samples: Samples) -> Self {
        Self { label: Label::Run(0), frequency, samples, powers: Powers::default(), origin: None, circuit: None }
    }
}

/// Tools write −1 or 0 for a power that they do not know.
pub(super) fn stated_watts(watts: f64) -> Option<f64> {
    (watts > 1e-30).then_some(watts)
}
