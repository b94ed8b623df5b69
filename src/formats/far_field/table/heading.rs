//! What a column's heading means, whichever tool or person wrote it.

use crate::formats::far_field::Quantity;
use crate::formats::far_field::components::Basis;
use crate::formats::numbers;
use crate::formats::text::squashed;

const MOST_WORDS: usize = 7;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::formats) enum Part {
    Real,
    Imaginary,
    Magnitude,
    Phase,
}

/// Component 0 or 1 of a basis. Those of θ/φ, azimuth/elevation and α/ε also name directions.
pub(super) type Component = (Basis, usize);

#[derive(Clone, Copy, PartialEq)]
enum Word {
    Part(Part),
    /// The real part, or HFSS's r·E.
    Re,
    /// The phase of a field, or just an angle.
    Angle,
    Component(Basis, usize),
    Quantity(Quantity),
    Volts(f64),
    /// So many decibels make a factor of ten in a field.
    Decibels(f64),
    Isotropic,
    Degrees(f64),
    Hertz(f64),
    Frequency,
    Port,
    Filler,
}

#[rustfmt::skip]
const WORDS: &[(&str, Word)] = &[
    ("real", Word::Part(Part::Real)), ("re", Word::Re),
    ("imaginary imag im", Word::Part(Part::Imaginary)),
    ("magnitude amplitude mag abs amp", Word::Part(Part::Magnitude)),
    ("phase pha arg cang", Word::Part(Part::Phase)), ("angle ang", Word::Angle),
    ("realizedgain realisedgain rlzdgain grlz", Word::Quantity(Quantity::RealizedGain)),
    ("gain", Word::Quantity(Quantity::Gain)),
    ("directivity dir", Word::Quantity(Quantity::Directivity)),
    ("theta th", Word::Component(Basis::ThetaPhi, 0)), ("phi ph", Word::Component(Basis::ThetaPhi, 1)),
    ("horizontal horiz l3x copolar copol co", Word::Component(Basis::Ludwig3, 0)),
    ("vertical verti l3y crosspolar crosspol cross xpol cx", Word::Component(Basis::Ludwig3, 1)),
    ("left lhcp lhc", Word::Component(Basis::Circular, 0)), ("right rhcp rhc", Word::Component(Basis::Circular, 1)),
    ("azimuth azimu azim az", Word::Component(Basis::AzimuthElevation, 0)),
    ("elevation eleva elev el", Word::Component(Basis::AzimuthElevation, 1)),
    ("alpha", Word::Component(Basis::AlphaEpsilon, 0)), ("epsilon epsil epsi", Word::Component(Basis::AlphaEpsilon, 1)),
    ("frequency freq", Word::Frequency), ("port element", Word::Port),
    ("degrees degree deg", Word::Degrees(1.0)), ("radians rad", Word::Degrees(180.0 / std::f64::consts::PI)),
    ("thz", Word::Hertz(1e12)), ("ghz", Word::Hertz(1e9)), ("mhz", Word::Hertz(1e6)), ("khz", Word::Hertz(1e3)),
    ("hz", Word::Hertz(1.0)),
    ("dbi", Word::Isotropic), ("db10", Word::Decibels(10.0)), ("db20 db", Word::Decibels(20.0)),
    ("kvm kv", Word::Volts(1e3)), ("mvm mv", Word::Volts(1e-3)), ("uvm uv", Word::Volts(1e-6)),
    ("nvm nv", Word::Volts(1e-9)), ("volts vm v", Word::Volts(1.0)),
    ("efield field e", Word::Quantity(Quantity::Volts)),
    ("part total linear lin number no in", Word::Filler),
    ("f", Word::Frequency), ("et", Word::Component(Basis::ThetaPhi, 0)), ("ep", Word::Component(Basis::ThetaPhi, 1)),
];

#[derive(Clone, Debug, Default)]
pub(super) struct Heading {
    pub component: Option<Component>,
    /// `None` for a direction, a frequency or a port.
    pub part: Option<Part>,
    pub quantity: Option<Quantity>,
    pub is_frequency: bool,
    pub is_port: bool,
    /// Volts, degrees or hertz per unit.
    pub unit: Option<f64>,
    pub decibels: Option<f64>,
    /// HFSS's `Freq='2.4GHz' Phi='0deg'` after the name of a trace.
    pub trace: String,
}

impl Heading {
    /// A heading with an unknown word means nothing.
    pub fn new(text: &str) -> Self {
        let (name, trace) = text.split_once(" - ").filter(|(_, trace)| trace.contains('=')).unwrap_or((text, ""));
        let spelt = name.replace(['θ', 'ϑ', 'Θ'], "theta").replace(['φ', 'ϕ', 'Φ'], "phi");
        let spelt = spelt.replace(['µ', 'μ'], "u").replace('°', "deg").replace('∠', "phase");
        let spelt = if spelt.contains('|') { format!("abs{spelt}") } else { spelt };
        let mut words = Vec::new();
        if !split(&squashed(&spelt), &mut words) {
            return Self::default();
        }
        let mut heading = Self { trace: trace.trim().to_owned(), ..Self::default() };
        for &word in &words {
            match word {
                Word::Part(part) => heading.part = Some(part),
                Word::Component(basis, index) if heading.component.is_none() => {
                    heading.component = Some((basis, index))
                }
                // "Eth_ph" is a phase.
                Word::Component(Basis::ThetaPhi, 1) => heading.part = Some(Part::Phase),
                Word::Component(..) => return Self::default(),
                Word::Quantity(quantity) => heading.quantity = Some(quantity),
                Word::Volts(unit) | Word::Degrees(unit) | Word::Hertz(unit) => heading.unit = Some(unit),
                Word::Decibels(decade) => heading.decibels = Some(decade),
                Word::Isotropic => heading.decibels = Some(20.0),
                Word::Frequency => heading.is_frequency = true,
                Word::Port => heading.is_port = true,
                Word::Re | Word::Angle | Word::Filler => {}
            }
        }
        heading.settle(&words, name.trim_start().starts_with("rE"));
        heading
    }

    /// Decides what the words leave open.
    fn settle(&mut self, words: &[Word], starts_with_re_field: bool) {
        let has = |word| words.contains(&word);
        let of_field = self.quantity.is_some() || has(Word::Re);
        let in_degrees = words.iter().any(|word| matches!(word, Word::Degrees(_)));
        let in_volts = words.iter().any(|word| matches!(word, Word::Volts(_)));
        self.part = self.part.or(match () {
            () if of_field && (has(Word::Angle) || in_degrees) => Some(Part::Phase),
            () if self.decibels.is_some() => Some(Part::Magnitude),
            () if has(Word::Re) && !starts_with_re_field => Some(Part::Real),
            () => of_field.then_some(Part::Magnitude),
        });
        if self.quantity.is_none() && (in_volts || has(Word::Re) && self.part != Some(Part::Real)) {
            self.quantity = Some(Quantity::Volts);
        }
        if self.quantity.is_none() && has(Word::Isotropic) && self.component.is_some() {
            self.quantity = Some(Quantity::RealizedGain);
        }
    }

    /// The value of `Name='…'` in the trace.
    pub fn fixed(&self, name: &str) -> Option<&str> {
        let pieces: Vec<&str> = self.trace.split('\'').collect();
        pieces.chunks_exact(2).find(|pair| squashed(pair[0]) == name).map(|pair| pair[1])
    }

    /// An angle of the trace, in degrees.
    pub fn fixed_angle(&self, name: &str) -> Option<f64> {
        let (value, unit) = numbers::leading(self.fixed(name)?)?;
        Some(if squashed(unit) == "rad" { value.to_degrees() } else { value })
    }
}

fn split(text: &str, words: &mut Vec<Word>) -> bool {
    if text.is_empty() || words.len() == MOST_WORDS {
        return text.is_empty();
    }
    for (spellings, word) in WORDS {
        for rest in spellings.split(' ').filter_map(|spelling| text.strip_prefix(spelling)) {
            words.push(*word);
            if split(rest, words) {
                return true;
            }
            words.pop();
        }
    }
    false
}

/// The cells of a line, less their quotes. Without a separator, blanks divide them, except inside or before brackets.
pub(super) fn cells(line: &str, separator: Option<char>) -> Vec<&str> {
    let (mut cells, mut start, mut depth, mut in_quotes) = (Vec::new(), 0, 0_usize, false);
    for (place, character) in line.char_indices() {
        match character {
            '"' => in_quotes = !in_quotes,
            '(' | '[' => depth += 1,
            ')' | ']' => depth = depth.saturating_sub(1),
            _ => {}
        }
        let rest = &line[place + character.len_utf8()..];
        let ends_cell = match separator {
            Some(separator) => character == separator,
            None => " \t]".contains(character) && !rest.starts_with([' ', '\t', '(', '[', ')']),
        };
        if ends_cell && depth == 0 && !in_quotes {
            cells.push(&line[start..place]);
            start = place + 1;
        }
    }
    cells.push(&line[start..]);
    cells.iter_mut().for_each(|cell| *cell = cell.trim_matches([' ', '\t', '"']));
    cells.retain(|cell| separator.is_some() || !cell.is_empty());
    while cells.last() == Some(&"") {
        cells.pop();
    }
    cells
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn headings_of_several_tools() {
        use Part::*;
        for (text, index, part, unit) in [
            ("Phi   [deg.]", 1, None, Some(1.0)),
            ("θ (°)", 0, None, Some(1.0)),
            ("Phase(Phi  )[deg.]", 1, Some(Phase), Some(1.0)),
            ("re(rETheta) [mV]", 0, Some(Real), Some(1e-3)),
            ("rEPhi [V]", 1, Some(Magnitude), Some(1.0)),
            ("ang_deg(rEPhi) [deg] - Freq='1GHz'", 1, Some(Phase), Some(1.0)),
            ("E(Phi). Imaginary part", 1, Some(Imaginary), None),
            ("Eth_re", 0, Some(Real), None),
            ("|Eθ|", 0, Some(Magnitude), None),
            ("dB(RealizedGainTheta) []", 0, Some(Magnitude), None),
            ("etheta_phase", 0, Some(Phase), None),
        ] {
            let heading = Heading::new(text);
            assert_eq!((heading.component, heading.part), (Some((Basis::ThetaPhi, index)), part), "{text}");
            assert_eq!(heading.unit, unit, "{text}");
        }
        assert!(Heading::new("Ax.Ratio[dB]").component.is_none());
    }
}
