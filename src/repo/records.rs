//! A tree object, as a sorted list of records.

use std::cmp::Ordering;

use super::{Entry, Id};

pub(super) struct Tree {
    bytes: Vec<u8>,
    /// Where each record starts, and where the last one ends.
    starts: Vec<u32>,
    id_length: usize,
}

/// `MODE NAME\0ID`.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Record<'a> {
    mode: &'a [u8],
    pub name: &'a [u8],
    id: &'a [u8],
}

impl Record<'_> {
    pub fn entry(&self) -> Option<Entry> {
        let digits = self
            .mode
            .iter()
            .take(7)
            .take_while(|byte| byte.is_ascii_digit());
        let mode = digits.fold(0, |mode, digit| mode * 8 + u32::from(digit - b'0'));
        // Old trees may hold group-writable modes, which git reads as plain files.
        Some(Entry {
            mode: if mode == 0o100_664 { 0o100_644 } else { mode },
            id: Id::from_bytes(self.id)?,
        })
    }

    fn is_tree(&self) -> bool {
        self.mode.starts_with(b"40") || self.mode.starts_with(b"040")
    }

    /// git sorts a folder as if its name ended in a slash.
    fn cmp_name(&self, name: &[u8], folder: bool) -> Ordering {
        let same = common_length(self.name, name);
        let next = |name: &[u8], folder: bool| name.get(same).copied().or(folder.then_some(b'/'));
        next(self.name, self.is_tree()).cmp(&next(name, folder))
    }
}

/// How many bytes both start with.
fn common_length(a: &[u8], b: &[u8]) -> usize {
    let whole = 16
        * a.as_chunks::<16>()
            .0
            .iter()
            .zip(b.as_chunks::<16>().0)
            .take_while(|(a, b)| a == b)
            .count();
    whole
        + a[whole..]
            .iter()
            .zip(&b[whole..])
            .take_while(|(a, b)| a == b)
            .count()
}

impl Tree {
    pub fn empty() -> Self {
        Self {
            bytes: Vec::new(),
            starts: vec![0],
            id_length: 0,
        }
    }

    pub fn parse(bytes: Vec<u8>, id_length: usize) -> Option<Self> {
        let (mut starts, mut at) = (Vec::with_capacity(bytes.len() / 32 + 2), 0);
        starts.push(0);
        while at < bytes.len() {
            at += memchr::memchr(0, &bytes[at..])? + 1 + id_length;
            starts.push(at.try_into().ok()?);
        }
        (at == bytes.len()).then_some(Self {
            bytes,
            starts,
            id_length,
        })
    }

    fn record(&self, number: usize) -> Option<Record<'_>> {
        let whole =
            &self.bytes[*self.starts.get(number)? as usize..*self.starts.get(number + 1)? as usize];
        let (head, id) = (
            &whole[..whole.len() - self.id_length - 1],
            &whole[whole.len() - self.id_length..],
        );
        let (mode, name) = head.split_at(
            head.iter()
                .position(|&byte| byte == b' ')
                .map_or(0, |space| space + 1),
        );
        Some(Record { mode, name, id })
    }

    pub fn find(&self, name: &[u8]) -> Option<Entry> {
        let search = |folder| {
            let (mut low, mut high) = (0, self.starts.len() - 1);
            while low < high {
                let middle = low.midpoint(high);
                let record = self.record(middle)?;
                match record.cmp_name(name, folder) {
                    Ordering::Less => low = middle + 1,
                    Ordering::Greater => high = middle,
                    Ordering::Equal => return Some(record),
                }
            }
            None
        };
        search(true).or_else(|| search(false))?.entry()
    }

    /// Each record that is not the same in `new`, as both trees have it.
    pub fn differences<'t>(
        &'t self,
        new: &'t Self,
    ) -> impl Iterator<Item = [Option<Record<'t>>; 2]> {
        let (mut here, mut there) = (0, 0);
        std::iter::from_fn(move || {
            // Nearly all records are the same, and a run of them is passed over in one comparison.
            let start = self.starts[here] as usize;
            let same = start
                + common_length(
                    &self.bytes[start..],
                    &new.bytes[new.starts[there] as usize..],
                );
            let skipped = self.starts[here + 1..].partition_point(|end| *end as usize <= same);
            let (before, after) = (self.record(here + skipped), new.record(there + skipped));
            let order = match (before, after) {
                (Some(before), Some(after)) => before.cmp_name(after.name, after.is_tree()),
                (Some(_), None) => Ordering::Less,
                (None, Some(_)) => Ordering::Greater,
                (None, None) => return None,
            };
            here += skipped + usize::from(order.is_le());
            there += skipped + usize::from(order.is_ge());
            Some([
                before.filter(|_| order.is_le()),
                after.filter(|_| order.is_ge()),
            ])
        })
    }
}
