//! The start of a packed blob. git2 can only unpack all of it; see gitformat-pack(5).

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::path::Path;

use miniz_oxide::inflate::decompress_to_vec_zlib_with_limit;

use super::Id;

const INDEX_VERSION_2: &[u8; 8] = b"\xFFtOc\0\0\0\x02";
/// Where an index's sorted ids start, after its heading and 256 running counts.
const IDS: u64 = 8 + 256 * 4;
const BLOB: u8 = 3;

fn bytes_at<const N: usize>(mut file: &File, offset: u64) -> Option<[u8; N]> {
    let mut bytes = [0; N];
    file.seek(SeekFrom::Start(offset)).and_then(|_| file.read_exact(&mut bytes)).ok().map(|()| bytes)
}

/// Where the object lies in the pack that this is the index of.
fn offset(index: &File, id: &[u8]) -> Option<u64> {
    let number = |offset| bytes_at(index, offset).map(u32::from_be_bytes).map(u64::from);
    bytes_at(index, 0).filter(|heading| heading == INDEX_VERSION_2)?;
    let (count, width) = (number(IDS - 4)?, id.len() as u64);
    let (mut low, mut high) = (0, count);
    while low < high {
        let middle = low.midpoint(high);
        match bytes_at::<32>(index, IDS + middle * width)?[..id.len()].cmp(id) {
            std::cmp::Ordering::Less => low = middle + 1,
            std::cmp::Ordering::Greater => high = middle,
            // After the ids come their checksums, then their offsets. The top bit marks one past 2 GiB.
            std::cmp::Ordering::Equal => {
                return number(IDS + count * (width + 4) + middle * 4).filter(|offset| offset >> 31 == 0);
            }
        }
    }
    None
}

/// The first `length` bytes of a longer blob that a pack in `folder` holds whole, not as a delta.
pub(super) fn start_of(folder: &Path, id: Id, length: usize) -> Option<Vec<u8>> {
    let mut indexes = std::fs::read_dir(folder)
        .ok()?
        .flatten()
        .map(|file| file.path())
        .filter(|path| path.extension() == Some("idx".as_ref()));
    let (offset, index) = indexes.find_map(|path| Some((offset(&File::open(&path).ok()?, id.as_bytes())?, path)))?;
    let (mut pack, mut packed) = (File::open(index.with_extension("pack")).ok()?, Vec::with_capacity(2 * length));
    pack.seek(SeekFrom::Start(offset)).and_then(|_| pack.take(2 * length as u64).read_to_end(&mut packed)).ok()?;
    packed.first().filter(|first| *first >> 4 & 7 == BLOB)?;
    // The type and size end at the first byte whose top bit is clear.
    let content = &packed[packed.iter().position(|byte| byte >> 7 == 0)? + 1..];
    let stopped = decompress_to_vec_zlib_with_limit(content, length).err()?;
    (stopped.status == miniz_oxide::inflate::TINFLStatus::HasMoreOutput).then_some(stopped.output)
}
