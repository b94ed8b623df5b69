//! NEC-2 output, of the Fortran code and of nec2c: for each frequency and excitation a source, currents and a pattern.

use super::rows::Rows;
use super::{Block, FarField, Frequency, Label, Quantity, Samples, Tool};
use crate::error::{Error, ErrorCode, Result};
use crate::formats::text::{Lines, squashed};
use crate::formats::{Reading, bad_file, numbers};
use crate::linalg::C64;
use std::collections::BTreeMap;
use std::f64::consts::TAU;

/// A source below this share of the strongest only makes NEC print a port's current.
const PROBE: f64 = 1e-4;

/// The state of the wires in one run. Segments are counted over the whole structure, from 1.
#[derive(Clone, Debug, Default)]
pub(in crate::formats) struct Circuit {
    pub segment: usize,
    pub volts: C64,
    pub currents: BTreeMap<usize, C64>,
    /// Lumped impedances on single segments.
    pub loads: BTreeMap<usize, C64>,
}

/// An LD card of type 0, 1 or 4.
struct Load {
    kind: f64,
    segment: usize,
    values: [f64; 3],
}

#[derive(Default)]
struct Reader {
    /// For each tag, its segments.
    tags: BTreeMap<usize, Vec<usize>>,
    loads: Vec<Load>,
    after_load_card: bool,
    hertz: Option<f64>,
    run: Option<Circuit>,
    /// The largest table of this run.
    table: Option<(Rows, usize)>,
    sources: Vec<usize>,
    blocks: Vec<Block>,
}

pub(in crate::formats) fn read(text: &str, reading: &mut Reading) -> Result<FarField> {
    let (mut lines, mut reader, mut ended) = (Lines::new(text), Reader::default(), false);
    while let Some((number, line)) = lines.next() {
        let key = squashed(line);
        let in_line = |error: Error| Error { line: error.line.or(Some(number)), ..error };
        match key.as_str() {
            "segmentationdata" => reader.segments(&mut lines),
            "antennainputparameters" => {
                reader.close_run(reading)?;
                reader.source(&mut lines).map_err(in_line)?;
            }
            "currentsandlocation" => reader.currents(&mut lines),
            "radiationpatterns" => {
                reader.pattern(number, &mut lines).map_err(in_line)?;
                ended = false;
            }
            _ if key.starts_with("datacard") => ended |= reader.card(line, reading) == "EN",
            _ if key.starts_with("frequency") && key.ends_with("mhz") => {
                reader.close_run(reading)?;
                let value = line.split_once([':', '=']).and_then(|(_, value)| numbers::hertz(value));
                reader.hertz = value.filter(|&hertz| hertz > 0.0);
            }
            _ => ended |= key.contains("runtime"),
        }
    }
    if !ended {
        return Err(bad_file("the output is cut short: it does not reach the EN card or the run time."));
    }
    reader.close_run(reading)?;
    if reader.blocks.is_empty() {
        let message = "the output has no radiation pattern. Add an RP card for the whole sphere.";
        return Err(Error::new(ErrorCode::MissingData, message));
    }
    Ok(FarField { tool: Tool::Nec, blocks: reader.blocks })
}

/// Calls `row` with the numbers of each row of the table below a title.
fn table(lines: &mut Lines, mut row: impl FnMut(usize, &[f64]) -> Result<()>) -> Result<()> {
    const MOST_HEADING_LINES: usize = 8;
    let is_row = |lines: &Lines| lines.peek().is_some_and(|(_, line)| numbers::starts_like_number(line));
    let mut ahead = lines.clone();
    if !(0..MOST_HEADING_LINES).any(|_| is_row(&ahead) || ahead.next().is_none()) {
        return Ok(());
    }
    *lines = ahead;
    let mut values = Vec::new();
    while is_row(lines) {
        let Some((number, line)) = lines.next() else { break };
        values.clear();
        // A row may hold the sense of polarisation, and a star marks some sources.
        let is_sense =
            |word: &str| ["linear", "left", "right", "*"].iter().any(|sense| sense.eq_ignore_ascii_case(word));
        for word in line.split_ascii_whitespace().filter(|word| !is_sense(word)) {
            numbers::append(word, &mut values).map_err(|word| numbers::not_a_number(word).at_line(number))?;
        }
        row(number, &values)?;
    }
    Ok(())
}

impl Reader {
    fn segments(&mut self, lines: &mut Lines) {
        self.tags.clear();
        // Without this table only loads that name a tag are lost, and a damaged row need not stop the rest.
        _ = table(lines, |_, values| {
            if let [segment, .., tag] = *values {
                self.tags.entry(tag as usize).or_default().push(segment as usize);
            }
            Ok(())
        });
    }

    /// Returns the card's name.
    fn card(&mut self, line: &str, reading: &mut Reading) -> String {
        let numbered = line
            .trim_start_matches(|c: char| !c.is_ascii_digit())
            .trim_start_matches(|c: char| !c.is_ascii_alphabetic());
        let (name, fields) = numbered.split_at_checked(2).unwrap_or_default();
        let name = name.to_ascii_uppercase();
        if let ("LD", Some([kind, tag, first, last, a, b, c, _, _, _])) = (name.as_str(), numbers::exactly(fields)) {
            // A new group of LD cards replaces the loads before it.
            if !self.after_load_card || kind == -1.0 {
                self.loads.clear();
            }
            let of_tag = self.tags.get(&(tag as usize));
            let segment = match (tag, first) {
                (0.0, _) => Some(first as usize),
                (_, 0.0) => of_tag.filter(|segments| segments.len() == 1).map(|segments| segments[0]),
                _ => of_tag.and_then(|segments| segments.get((first as usize).wrapping_sub(1)).copied()),
            };
            let lumped = [0.0, 1.0, 4.0].contains(&kind) && (last == first || last == 0.0);
            self.loads.extend(segment.filter(|&segment| lumped && segment > 0).map(|segment| Load {
                kind,
                segment,
                values: [a, b, c],
            }));
        }
        if name == "NT" || name == "TL" {
            let message = "the model has networks or transmission lines. The result is right only if none of them \
                           ends on the segment of a port.";
            reading.warn("nec-networks", message);
        }
        self.after_load_card = name == "LD";
        name
    }

    fn source(&mut self, lines: &mut Lines) -> Result<()> {
        let mut sources = Vec::new();
        table(lines, |number, values| match *values {
            [_, segment, v_re, v_im, i_re, i_im, ..] => {
                sources.push((segment as usize, C64::new(v_re, v_im), C64::new(i_re, i_im)));
                Ok(())
            }
            _ => Err(bad_file("a source needs a tag, a segment, a voltage and a current.").at_line(number)),
        })?;
        let strongest = sources.iter().max_by(|a, b| a.1.norm().total_cmp(&b.1.norm()));
        let &(segment, volts, _) = strongest
            .filter(|source| source.1.norm() > 1e-20)
            .ok_or_else(|| bad_file("no source follows this heading."))?;
        if sources.iter().filter(|source| source.1.norm() > PROBE * volts.norm()).count() > 1 {
            return Err(bad_file("several sources are on at once. Run NEC once for each port, with one EX card."));
        }
        let mut loads = BTreeMap::new();
        for load in &self.loads {
            *loads.entry(load.segment).or_default() += load.ohms(TAU * self.hertz.unwrap_or(1.0));
        }
        let currents = sources.iter().map(|&(segment, _, current)| (segment, current)).collect();
        self.run = Some(Circuit { segment, volts, currents, loads });
        Ok(())
    }

    fn currents(&mut self, lines: &mut Lines) {
        let Some(run) = &mut self.run else { return };
        // A current that cannot be read is missed later, if it is needed at all.
        _ = table(lines, |_, values| {
            if let [segment, _, _, .., re, im, _, _] = *values {
                run.currents.entry(segment as usize).or_insert(C64::new(re, im));
            }
            Ok(())
        });
    }

    fn pattern(&mut self, start: usize, lines: &mut Lines) -> Result<()> {
        if self.run.is_none() {
            return Err(bad_file("this pattern has no voltage source. Drive a port with an EX card of type 0."));
        }
        // With a range on the RP card the fields include exp(−jkr)/r, which is printed above the table.
        let at_range = lines.clone().take(4).find_map(|(_, line)| {
            let (magnitude, rest) = numbers::leading(line.to_ascii_uppercase().split_once(")/R")?.1.get(1..)?)
                .map(|(value, rest)| (value, rest.to_owned()))?;
            let degrees = numbers::leading(rest.split_once("PHASE")?.1.trim_start_matches([':', '=']))?.0;
            Some(numbers::polar(magnitude, degrees)).filter(|_| magnitude > 1e-20)
        });
        let (mut rows, undo_range) = (Rows::default(), at_range.map_or(C64::ONE, |factor| factor.inv()));
        table(lines, |number, values| match *values {
            [theta, phi, _, _, _, _, _, a, b, c, d] => {
                rows.push(theta, phi, [numbers::polar(a, b) * undo_range, numbers::polar(c, d) * undo_range])
            }
            _ => Err(bad_file(format!("a row of the pattern needs 11 numbers, not {}.", values.len())).at_line(number)),
        })?;
        if rows.count() > self.table.as_ref().map_or(0, |(largest, _)| largest.count()) {
            self.table = Some((rows, start));
        }
        Ok(())
    }

    fn close_run(&mut self, reading: &mut Reading) -> Result<()> {
        let (Some(run), Some((rows, start))) = (self.run.take(), self.table.take()) else { return Ok(()) };
        let pattern = rows.into_pattern(Quantity::Volts.factor(), reading).map_err(|error| error.at_line(start))?;
        let known = self.sources.iter().position(|&segment| segment == run.segment);
        let label = Label::Run(known.unwrap_or(self.sources.len()));
        self.sources.extend(known.is_none().then_some(run.segment));
        crate::formats::limits::PORTS.check(self.sources.len() as u64)?;
        reading.take(run.loads.len() as u64)?;
        let frequency = self.hertz.map_or(Frequency::Unstated(0), Frequency::Hertz);
        let block = Block::new(frequency, Samples::Whole(pattern, Quantity::Volts));
        self.blocks.push(Block { label, circuit: Some(Box::new(run)), ..block });
        Ok(())
    }
}

impl Load {
    /// An element of value 0 is absent.
    fn ohms(&self, omega: f64) -> C64 {
        let [a, b, c] = self.values;
        let reciprocal = |value: f64| if value.abs() < 1e-30 { 0.0 } else { value.recip() };
        match self.kind {
            0.0 => C64::new(a, omega * b - reciprocal(omega * c)),
            1.0 => (C64::new(reciprocal(a), omega * c - reciprocal(omega * b)) + 1e-15).inv(),
            _ => C64::new(a, b),
        }
    }
}
