//! Text as people save it: encodings, line ends and the characters that editors put in.

use std::borrow::Cow;

/// The file as a string. Numbers and keywords are ASCII in every encoding, so a wrong guess of the code page can
/// only spoil a name.
pub(super) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let text = match bytes {
        [0xFF, 0xFE, 0, 0, ..] => Cow::Owned(utf32(bytes, u32::from_le_bytes)),
        [0, 0, 0xFE, 0xFF, ..] => Cow::Owned(utf32(bytes, u32::from_be_bytes)),
        [0xFF, 0xFE, ..] | [1..=255, 0, 1..=255, 0, ..] => Cow::Owned(utf16(bytes, u16::from_le_bytes)),
        [0xFE, 0xFF, ..] | [0, 1..=255, 0, 1..=255, ..] => Cow::Owned(utf16(bytes, u16::from_be_bytes)),
        _ => {
            // DOS editors end a file with Ctrl-Z, and some instruments pad it with zeros.
            let end = bytes.iter().rposition(|byte| !matches!(byte, 0 | 0x1A)).map_or(0, |last| last + 1);
            utf8_or_latin1(&bytes[..end])
        }
    };
    if text.is_ascii() { text } else { Cow::Owned(text.chars().filter_map(plain).collect()) }
}

pub(super) fn utf8_or_latin1(bytes: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = std::str::from_utf8(bytes) {
        return Cow::Borrowed(text);
    }
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(|&byte| char::from(byte)));
    }
    Cow::Owned(text)
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let units = bytes.as_chunks().0.iter().map(|&pair| unit(pair));
    char::decode_utf16(units).map(|found| found.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    bytes.as_chunks().0.iter().map(|&four| char::from_u32(unit(four)).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

/// The ASCII character that a typographic one stands for.
fn plain(character: char) -> Option<char> {
    match character {
        '\u{FEFF}' | '\u{200B}' | '\u{200E}' | '\u{200F}' => None,
        '\u{A0}' | '\u{2000}'..='\u{200A}' | '\u{202F}' | '\u{3000}' => Some(' '),
        '\u{2212}' | '\u{2013}' => Some('-'),
        '\u{2028}' | '\u{2029}' => Some('\n'),
        '\u{FF01}'..='\u{FF5E}' => char::from_u32(character as u32 - 0xFEE0),
        _ => Some(character),
    }
}

/// The lines that hold something, with their numbers from 1. They end in LF, CRLF or CR.
#[derive(Clone)]
pub(super) struct Lines<'a> {
    rest: &'a str,
    number: usize,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { rest: text, number: 0 }
    }

    pub fn bytes_left(&self) -> usize {
        self.rest.len()
    }

    pub fn peek(&self) -> Option<(usize, &'a str)> {
        self.clone().next()
    }
}

impl<'a> Iterator for Lines<'a> {
    type Item = (usize, &'a str);

    fn next(&mut self) -> Option<Self::Item> {
        while !self.rest.is_empty() {
            let end = memchr::memchr2(b'\n', b'\r', self.rest.as_bytes()).unwrap_or(self.rest.len());
            let (line, rest) = self.rest.split_at(end);
            self.rest = rest.strip_prefix("\r\n").or_else(|| rest.get(1..)).unwrap_or("");
            self.number += 1;
            // A spreadsheet writes an empty row as its separators.
            if line.bytes().any(|byte| !matches!(byte, b' ' | b'\t' | b',' | b';' | b'"' | 0x0C)) {
                return Some((self.number, line));
            }
        }
        None
    }
}

/// A line of words, less the quotes and separators that a spreadsheet puts around it.
pub(super) fn bare(line: &str) -> &str {
    line.trim_matches([' ', '\t', ',', ';', '"', '\u{C}'])
}

/// What follows `prefix`, whatever its letter case.
pub(super) fn after<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    text.get(..prefix.len()).filter(|start| start.eq_ignore_ascii_case(prefix)).map(|_| &text[prefix.len()..])
}

/// Letters and digits alone, in lower case: how keywords are compared.
pub(super) fn squashed(text: &str) -> String {
    text.chars().filter(char::is_ascii_alphanumeric).map(|letter| letter.to_ascii_lowercase()).collect()
}

/// A piece of the file, short enough for a message.
pub(super) fn quoted(text: &str) -> String {
    let mut shown = text.trim().chars().map(|character| if character.is_control() { ' ' } else { character });
    let start: String = shown.by_ref().take(40).collect();
    format!("\"{start}{}\"", if shown.next().is_some() { "…" } else { "" })
}

/// Such as "1, 2, 3 and 5 more".
pub(super) fn listed<T: ToString>(items: impl IntoIterator<Item = T>, most: usize) -> String {
    let mut items = items.into_iter();
    let mut shown: Vec<String> = items.by_ref().take(most).map(|item| item.to_string()).collect();
    let last = match items.count() {
        0 => shown.pop().unwrap_or_default(),
        more => format!("{more} more"),
    };
    if shown.is_empty() { last } else { format!("{} and {last}", shown.join(", ")) }
}
