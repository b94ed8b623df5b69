//! Zip archives. All sizes are checked from the directory, before anything is unpacked.

use super::text::utf8_or_latin1;
use super::{bad_file, limits, stem_and_extension};
use crate::error::{Error, ErrorCode, Result};
use miniz_oxide::inflate::decompress_slice_iter_to_slice;
use rawzip::{ZipArchive, ZipFileHeaderRecord, ZipSliceArchive};
use std::borrow::Cow;

/// Measured data packs three to ten times; only padding packs this well.
const MOST_PACKING: u64 = 200;
/// Below this size the packing does not matter.
const HARMLESS_BYTES: u64 = 1 << 25;
const STORED: u16 = 0;
const DEFLATED: u16 = 8;

/// Office files are zips too, and are not meant as folders.
pub(super) fn recognises(name: &str, bytes: &[u8]) -> bool {
    let extension = stem_and_extension(name).1.to_ascii_lowercase();
    let is_office = ["xlsx", "docx", "pptx", "ods", "odt"].contains(&extension.as_str());
    extension == "zip" || !is_office && (bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06"))
}

/// Calls `each` with a member's name, the share of the archive before it, and its contents.
pub(super) fn unpack(bytes: &[u8], mut each: impl FnMut(&str, f64, Result<&[u8]>) -> Result<()>) -> Result<()> {
    let archive = ZipArchive::from_slice(bytes).map_err(|_| damaged())?;
    let (mut members, mut total) = (Vec::new(), 0_u64);
    for member in archive.entries() {
        let member = member.map_err(|_| damaged())?;
        limits::FILE_BYTES.check(member.uncompressed_size_hint())?;
        total += member.uncompressed_size_hint();
        limits::ZIP_BYTES.check(total)?;
        members.extend((!member.is_dir()).then_some(member));
        limits::FILES.check(members.len() as u64)?;
    }
    if total > HARMLESS_BYTES && total > MOST_PACKING * bytes.len() as u64 {
        let message = format!("the zip unpacks to {total} bytes, past the limit of {MOST_PACKING} times its size.");
        return Err(Error::new(ErrorCode::LimitExceeded, message + " If its files are real, load them unpacked."));
    }
    if members.is_empty() {
        return Err(bad_file("the zip holds no files."));
    }
    let mut done = 0;
    for member in members {
        let name = utf8_or_latin1(member.file_path().as_ref()).replace('\\', "/");
        each(&name, done as f64 / total.max(1) as f64, contents(&archive, &member).as_deref().map_err(Error::clone))?;
        done += member.uncompressed_size_hint();
    }
    Ok(())
}

fn contents<'a>(archive: &'a ZipSliceArchive<&[u8]>, member: &ZipFileHeaderRecord) -> Result<Cow<'a, [u8]>> {
    if member.flags().is_encrypted() {
        return Err(bad_file("this file is locked with a password. Unpack the zip and load its files."));
    }
    let packed = archive.get_entry(member.wayfinder()).map_err(|_| damaged())?.data();
    let bytes = match member.compression_method().as_u16() {
        STORED => Cow::Borrowed(packed),
        DEFLATED => {
            // A stream that gives more than the directory says finds no room and fails.
            let mut bytes = vec![0; member.uncompressed_size_hint() as usize];
            decompress_slice_iter_to_slice(&mut bytes, std::iter::once(packed), false, true).map_err(|_| damaged())?;
            Cow::Owned(bytes)
        }
        _ => {
            return Err(bad_file(
                "this file is packed by another method than deflate. Unpack the zip and load its files.",
            ));
        }
    };
    let intact = bytes.len() as u64 == member.uncompressed_size_hint() && rawzip::crc32(&bytes) == member.crc32();
    if intact { Ok(bytes) } else { Err(damaged()) }
}

fn damaged() -> Error {
    bad_file("the zip is damaged or cut short. Copy or pack it again.")
}
