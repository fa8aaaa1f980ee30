//! Objects straight from git's files; see gitformat-pack(5) and gitformat-loose(5).
//!
//! git2 maps packs and their indexes into memory, so a walk through a long history holds ever more of
//! them, and it can only unpack a packed object whole. This reads just the bytes that it needs. Where
//! it has no answer, as for an alternate, a damaged object or a very large one, git2 is asked.

mod blocks;
pub(super) mod delta;
mod index;
mod inflate;
mod pack;
#[cfg(all(test, unix))]
mod tests;

use std::cell::{OnceCell, RefCell};
use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::PathBuf;
use std::rc::Rc;

use self::inflate::Inflated;
use self::pack::{Base, Pack};
use super::cache::Cache;
use super::{Id, MAX_FILE};

/// Each pack takes two file descriptors, and a partial clone can have thousands of small ones.
const MOST_PACKS: usize = 32;
/// The longest chain of deltas that git makes. A longer one may be a loop.
const MOST_DELTAS: usize = 4095;

/// A pack's number, and an offset in it.
type Position = (usize, u64);

pub struct Store {
    folder: PathBuf,
    packs: OnceCell<Vec<Pack>>,
    /// What further deltas are likely to build on.
    bases: RefCell<Cache<Position, Rc<Vec<u8>>>>,
}

/// An object's content, to be read from its start.
pub struct Stream<'s> {
    pub size: usize,
    pub reader: Box<dyn Read + 's>,
}

impl Stream<'_> {
    fn into_bytes(mut self) -> Option<Vec<u8>> {
        let mut bytes = vec![0; Some(self.size).filter(|size| *size <= MAX_FILE)?];
        self.reader.read_exact(&mut bytes).ok()?;
        // Reading to the end also tests zlib's checksum.
        (self.reader.read(&mut [0]).ok()? == 0).then_some(bytes)
    }
}

impl Store {
    pub fn new(folder: PathBuf) -> Self {
        Self {
            folder,
            packs: OnceCell::new(),
            bases: Cache::new(1 << 20).into(),
        }
    }

    fn packs(&self) -> &[Pack] {
        self.packs.get_or_init(|| {
            let files = std::fs::read_dir(self.folder.join("pack"))
                .into_iter()
                .flatten()
                .flatten();
            let mut indexes: Vec<_> = files
                .map(|file| file.path())
                .filter(|path| path.extension() == Some("idx".as_ref()))
                .collect();
            indexes.sort_by_cached_key(|path| {
                std::cmp::Reverse(path.metadata().map_or(0, |file| file.len()))
            });
            indexes
                .iter()
                .filter_map(|path| Pack::open(path))
                .take(MOST_PACKS)
                .collect()
        })
    }

    fn find(&self, id: Id) -> Option<Position> {
        self.packs()
            .iter()
            .enumerate()
            .find_map(|(number, pack)| Some((number, pack.index.offset(id)?)))
    }

    pub fn read(&self, id: Id) -> Option<Vec<u8>> {
        match self.find(id) {
            Some(position) => self.unpack(position, id.as_bytes().len()),
            None => self.loose(id)?.into_bytes(),
        }
    }

    /// A delta cannot be read from its start, and gives `None`.
    pub fn stream(&self, id: Id) -> Option<Stream<'_>> {
        let Some((number, offset)) = self.find(id) else {
            return self.loose(id);
        };
        let (base, stream) = self.packs()[number].entry(offset, id.as_bytes().len())?;
        base.is_none().then_some(stream)
    }

    fn loose(&self, id: Id) -> Option<Stream<'static>> {
        const LONGEST_HEADING: usize = 32;
        let name = id.to_string();
        let file = File::open(self.folder.join(&name[..2]).join(&name[2..])).ok()?;
        let mut reader =
            BufReader::with_capacity(LONGEST_HEADING, Inflated::new(BufReader::new(file)));
        let mut heading = Vec::new();
        reader
            .by_ref()
            .take(LONGEST_HEADING as u64)
            .read_until(0, &mut heading)
            .ok()?;
        let (_kind, size) = str::from_utf8(&heading)
            .ok()?
            .strip_suffix('\0')?
            .split_once(' ')?;
        Some(Stream {
            size: size.parse().ok()?,
            reader: Box::new(reader),
        })
    }

    /// Follows deltas down to an object that is whole or known, and applies them on the way back.
    fn unpack(&self, (number, mut offset): Position, id_length: usize) -> Option<Vec<u8>> {
        let (pack, mut bases) = (&self.packs()[number], self.bases.borrow_mut());
        let (mut deltas, mut held) = (Vec::new(), 0);
        let mut content = loop {
            if let Some(known) = bases.get(&(number, offset)) {
                break known;
            }
            let (base, stream) = pack.entry(offset, id_length)?;
            let bytes = stream.into_bytes()?;
            let below = match base {
                None if deltas.is_empty() => return Some(bytes),
                None => break bases.keep((number, offset), bytes.len(), Rc::new(bytes)),
                Some(Base::At(offset)) => offset,
                Some(Base::Named(id)) => pack.index.offset(id)?,
            };
            held += bytes.len();
            if held > MAX_FILE || deltas.len() == MOST_DELTAS {
                return None;
            }
            deltas.push((std::mem::replace(&mut offset, below), bytes));
        };
        for (offset, delta) in deltas.into_iter().rev() {
            let bytes = delta::apply(&content, &delta, MAX_FILE)?;
            content = bases.keep((number, offset), bytes.len(), Rc::new(bytes));
        }
        Some(content.to_vec())
    }
}

fn next_bytes<const N: usize>(mut reader: impl Read) -> Option<[u8; N]> {
    let mut bytes = [0; N];
    reader.read_exact(&mut bytes).ok().map(|()| bytes)
}

/// A number in groups of seven bits, the lowest first. A set top bit says that more follow.
fn next_size(mut reader: impl Read) -> Option<usize> {
    let mut size = 0_u64;
    for shift in (0..63).step_by(7) {
        let [byte] = next_bytes(&mut reader)?;
        size |= u64::from(byte & 0x7F) << shift;
        if byte < 0x80 {
            return size.try_into().ok();
        }
    }
    None
}
