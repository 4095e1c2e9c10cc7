//! The tiles of a layer, from any of Tiled's encodings.

use std::io::Read;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use flate2::read::{GzDecoder, ZlibDecoder};
use ruzstd::decoding::StreamingDecoder;

use crate::base::error::{Error, Result};
use crate::formats::tiled::element::Element;

/// The top four bits of a tile's id say how it is flipped, which makes no difference to what it is.
const ID_BITS: u32 = (1 << 28) - 1;

pub fn parse_id(text: &str) -> Result<u32> {
    match text.trim().parse::<u32>() {
        Ok(id) => Ok(id & ID_BITS),
        Err(_) => Err(Error::input(format!("`{:.20}` is not a tile's id", text.trim()))),
    }
}

/// The `count` ids in `holder`, which is a layer's `data` or one of its chunks. Zero is no tile.
pub fn decode(data: &Element, holder: &Element, count: usize) -> Result<Vec<u32>> {
    // One too many is enough to be refused.
    let most = count + 1;
    let ids: Vec<u32> = match data.get("encoding") {
        None => {
            holder.all("tile").map(|tile| tile.get("gid").map_or(Ok(0), parse_id)).collect::<Result<_>>()?
        }
        Some("csv") => {
            holder.text.trim().split_terminator(',').take(most).map(parse_id).collect::<Result<_>>()?
        }
        Some("base64") => {
            let bytes =
                unpack(&holder.text, data.get("compression").unwrap_or_default(), most * size_of::<u32>())?;
            bytes.as_chunks().0.iter().map(|&id| u32::from_le_bytes(id) & ID_BITS).collect()
        }
        Some(other) => return Err(Error::unknown("encoding", other, ["csv", "base64"])),
    };
    if ids.len() == count {
        return Ok(ids);
    }
    let found = if ids.len() > count { "more".to_owned() } else { ids.len().to_string() };
    Err(Error::input(format!("its size calls for {count} tiles, and it has {found}")))
}

/// Stops at `most` bytes, however many the text would give.
fn unpack(text: &str, compression: &str, most: usize) -> Result<Vec<u8>> {
    let letters: Vec<u8> = text.bytes().filter(|letter| !letter.is_ascii_whitespace()).collect();
    let packed = STANDARD.decode(letters).map_err(|error| Error::input(format!("not base64: {error}")))?;
    let damaged =
        |error: &dyn std::fmt::Display| Error::input(format!("damaged {compression} data: {error}"));
    let stream: Box<dyn Read> = match compression {
        "" => Box::new(packed.as_slice()),
        "zlib" => Box::new(ZlibDecoder::new(packed.as_slice())),
        "gzip" => Box::new(GzDecoder::new(packed.as_slice())),
        "zstd" => {
            // The decoder fills its window before it gives a byte, so that must be small too.
            const SMALLEST_WINDOW_ALLOWED: usize = 8 << 20;
            let window = most.max(SMALLEST_WINDOW_ALLOWED) as u64;
            let decoder = StreamingDecoder::new_with_max_window_size(packed.as_slice(), window);
            Box::new(decoder.map_err(|error| damaged(&error))?)
        }
        other => return Err(Error::unknown("compression", other, ["zlib", "gzip", "zstd"])),
    };
    let mut bytes = Vec::new();
    stream.take(most as u64).read_to_end(&mut bytes).map_err(|error| damaged(&error))?;
    Ok(bytes)
}
