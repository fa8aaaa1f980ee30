//! The entries of a pack.

use std::io::Read;
use std::path::Path;

use super::blocks::Blocks;
use super::index::Index;
use super::inflate::Inflated;
use super::{Stream, next_bytes, next_size};
use crate::repo::Id;

const OFFSET_DELTA: u8 = 6;
const NAMED_DELTA: u8 = 7;

pub struct Pack {
    pub index: Index,
    file: Blocks,
}

/// The object that a delta applies to.
pub enum Base {
    At(u64),
    Named(Id),
}

impl Pack {
    pub fn open(index: &Path) -> Option<Self> {
        Some(Self {
            index: Index::open(index)?,
            file: Blocks::open(&index.with_extension("pack"))?,
        })
    }

    /// The content at an offset, and its base if it is a delta.
    pub fn entry(&self, offset: u64, id_length: usize) -> Option<(Option<Base>, Stream<'_>)> {
        let mut reader = self.file.at(offset);
        let [first] = next_bytes(&mut reader)?;
        let sixteens = if first < 0x80 {
            0
        } else {
            next_size(&mut reader)?
        };
        let size = sixteens.checked_mul(16)? | usize::from(first & 15);
        let base = match first >> 4 & 7 {
            1..=4 => None,
            OFFSET_DELTA => Some(Base::At(offset.checked_sub(next_distance(&mut reader)?)?)),
            NAMED_DELTA => {
                let id = &mut [0; 32][..id_length];
                reader.read_exact(id).ok()?;
                Some(Base::Named(Id::from_bytes(id)?))
            }
            _ => return None,
        };
        Some((
            base,
            Stream {
                size,
                reader: Box::new(Inflated::new(reader)),
            },
        ))
    }
}

/// A number in groups of seven bits, the highest first, each but the last one less than it stands for.
fn next_distance(mut reader: impl Read) -> Option<u64> {
    let mut distance = 0;
    loop {
        let [byte] = next_bytes(&mut reader)?;
        distance |= u64::from(byte & 0x7F);
        if byte < 0x80 {
            return Some(distance);
        }
        distance = distance.checked_add(1)?.checked_mul(0x80)?;
    }
}
