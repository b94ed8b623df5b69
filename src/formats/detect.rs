//! Which reader a file goes to. The contents decide where they can, because people rename files.

use super::companion::{self, Companion};
use super::far_field::{FarField, ffd, ffe, ffs, grasp, nec, table};
use super::text::{Lines, after, bare, decode, squashed};
use super::touchstone::{self, Touchstone};
use super::{Reading, bad_file, matrices, numbers, stem_and_extension};
use crate::antenna::Antenna;
use crate::error::{Error, ErrorCode, Result};

/// What marks a format stands this near the start.
const HEAD_BYTES: usize = 4096;

pub(super) enum Content {
    Touchstone(Touchstone),
    FarField(FarField),
    Companion(Companion),
    Matrices(Box<Antenna>),
}

pub(super) fn read(name: &str, bytes: &[u8], reading: &mut Reading) -> Result<Content> {
    let extension = stem_and_extension(name).1.to_ascii_lowercase();
    let ports = named_ports(&extension);
    let named = ports.is_some() || ["ts", "snp", "ffs", "ffd", "ffe", "cut"].contains(&extension.as_str());
    let unreadable = |cause: &str| if named { bad_file(cause) } else { unknown(cause) };
    if decode(&bytes[..bytes.len().min(HEAD_BYTES)]).contains('\0') {
        return Err(unreadable(match extension.as_str() {
            "xlsx" | "xls" | "ods" => "this is a workbook. Save the sheet as CSV.",
            "gz" | "tgz" | "tar" | "7z" | "rar" => "of archives only zip can be read. Unpack this one.",
            _ => "this is not a text file. Export the S-parameters and far fields from your tool.",
        }));
    }
    let text = decode(bytes);
    if Lines::new(&text).next().is_none() {
        return Err(unreadable("the file is empty."));
    }
    let start = text.trim_start();
    let head = squashed(&String::from_utf8_lossy(&start.as_bytes()[..start.len().min(HEAD_BYTES)]));
    if start.starts_with('{') && ports.is_none() {
        return match () {
            () if text.contains("\"element_pattern\"") => companion::json(&text).map(Content::Companion),
            () if matrices::recognises(&text) => Ok(Content::Matrices(Box::new(matrices::read(&text, reading)?))),
            () => Err(unknown("this JSON holds neither port matrices nor pyaedt's element patterns.")),
        };
    }
    if start.starts_with('<') && head.contains("elementpatterns") {
        return companion::xml(&text).map(Content::Companion);
    }
    if extension == "json" && matrices::recognises(&text) {
        return Err(bad_file("JSON must start with `{`. Remove the comment or the other text before it.").at_line(1));
    }
    let content = read_rows(&text, &head, &extension, reading);
    if !matches!(&content, Err(error) if error.code == ErrorCode::UnknownFormat) {
        numbers::refuse_failed_formula(&text)?;
        numbers::refuse_cut_number(&text)?;
    }
    content
}

/// `head` is the squashed start of the text.
fn read_rows(text: &str, head: &str, extension: &str, reading: &mut Reading) -> Result<Content> {
    let ports = named_ports(extension);
    let first = Lines::new(text).map(|(_, line)| bare(line)).find(|line| !line.starts_with('!')).unwrap_or("");
    let has_options = touchstone::is_option_line(first) && first.len() > 1 && !squashed(first).contains("theta");
    let field = match extension {
        _ if head.contains("cstfarfieldsource") && first.starts_with("//") => ffs::read(text, reading),
        _ if squashed(first).starts_with("filetype") && first.starts_with("##") => ffe::read(text, reading),
        _ if ports.is_some() || has_options || after(first, "[version]").is_some() => {
            return touchstone::read(text, ports, reading).map(Content::Touchstone);
        }
        "ts" | "snp" => return touchstone::read(text, None, reading).map(Content::Touchstone),
        "ffs" => ffs::read(text, reading),
        "ffe" => ffe::read(text, reading),
        "ffd" => ffd::read(text, reading),
        "cut" => grasp::read(text, reading),
        _ if head.contains("numericalelectromagneticscode") => nec::read(text, reading),
        _ if head.contains("sourcenamefilename") => return companion::list(text).map(Content::Companion),
        _ if head.starts_with("trxv") => Err(chamber("Satimo .trx files hold uncalibrated probe data")),
        _ if head.contains("nsi2000") => Err(chamber("NSI2000 listings are normalised to their peak")),
        _ if ffd::recognises(text) => ffd::read(text, reading),
        _ if grasp::recognises(text) => grasp::read(text, reading),
        _ => table::read(text, reading).unwrap_or_else(|| {
            Err(unknown(
                "the format is not known. S-parameters must be Touchstone. A table of far fields needs a row of \
                 headings such as: theta, phi, re_Etheta, im_Etheta, re_Ephi, im_Ephi.",
            ))
        }),
    };
    field.map(Content::FarField)
}

/// The N of .sNp, or of .yNp and its like.
fn named_ports(extension: &str) -> Option<f64> {
    let digits = extension.strip_prefix(['s', 'y', 'z', 'g', 'h'])?.strip_suffix('p')?;
    digits.parse().ok().filter(|_| digits.bytes().all(|byte| byte.is_ascii_digit()))
}

fn unknown(message: &str) -> Error {
    Error::new(ErrorCode::UnknownFormat, message)
}

fn chamber(cause: &str) -> Error {
    unknown(&format!(
        "{cause} and cannot be read. Export the calibrated far field as a table with the headings theta, phi, and \
         magnitude and phase of Etheta and Ephi."
    ))
}
