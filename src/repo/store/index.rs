//! A pack's index, version 2: sorted ids, then their checksums, then their offsets.

use std::io::Read;
use std::path::Path;

use super::blocks::Blocks;
use super::next_bytes;
use crate::repo::Id;

const HEADING: &[u8; 8] = b"\xFFtOc\0\0\0\x02";
/// Where the ids start, after the heading and a running count for each first byte.
const IDS: usize = HEADING.len() + 256 * 4;
/// How many ids are read at once.
const WINDOW: u64 = 16;
/// An offset with this bit is the number of a longer one, in a table at the end.
const LONG_OFFSET: u64 = 1 << 31;

pub struct Index {
    file: Blocks,
    /// For each byte, how many ids start with it or a lower one.
    counts: Vec<u64>,
}

impl Index {
    pub fn open(path: &Path) -> Option<Self> {
        let file = Blocks::open(path)?;
        let start: [u8; IDS] = next_bytes(file.at(0))?;
        let counts = start
            .strip_prefix(HEADING)?
            .as_chunks()
            .0
            .iter()
            .map(|count| u32::from_be_bytes(*count).into());
        Some(Self {
            counts: counts.collect(),
            file,
        })
    }

    /// Where the object lies in the pack.
    pub fn offset(&self, id: Id) -> Option<u64> {
        let (id, count) = (id.as_bytes(), self.counts[255]);
        let offsets = IDS as u64 + count * (id.len() as u64 + 4);
        let short = u64::from(u32::from_be_bytes(next_bytes(
            self.file.at(offsets + self.rank(id)? * 4),
        )?));
        let Some(long) = short.checked_sub(LONG_OFFSET) else {
            return Some(short);
        };
        next_bytes(self.file.at(offsets + count * 4 + long * 8)).map(u64::from_be_bytes)
    }

    /// How many ids come before this one.
    fn rank(&self, id: &[u8]) -> Option<u64> {
        let first = usize::from(id[0]);
        let (mut low, mut high) = (
            first.checked_sub(1).map_or(0, |lower| self.counts[lower]),
            self.counts[first],
        );
        // Ids are spread evenly, so the one that is sought is in or next to the first window.
        let mut guess =
            low + high.checked_sub(low)? * u64::from(u16::from_be_bytes([id[1], id[2]])) / 0x1_0000;
        let (mut buffer, mut reach) = ([0; WINDOW as usize * 32], WINDOW / 2);
        while low < high {
            let start = guess.saturating_sub(WINDOW / 2).max(low);
            let end = high.min(start + WINDOW);
            let window = &mut buffer[..(end - start) as usize * id.len()];
            self.file
                .at(IDS as u64 + start * id.len() as u64)
                .read_exact(window)
                .ok()?;
            if id < &window[..id.len()] {
                (high, guess) = (start, start.saturating_sub(reach));
            } else if id > &window[window.len() - id.len()..] {
                (low, guess) = (end, end.saturating_add(reach));
            } else {
                let found = window
                    .chunks(id.len())
                    .position(|other| other[..4] == id[..4] && other == id);
                return Some(start + found? as u64);
            }
            reach = reach.saturating_mul(2);
            guess = if (low..high).contains(&guess) {
                guess
            } else {
                low.midpoint(high)
            };
        }
        None
    }
}
