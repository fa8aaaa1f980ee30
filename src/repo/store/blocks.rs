//! A file that is read in blocks. The latest few are kept, because related objects lie side by side.

use std::cell::RefCell;
use std::fs::File;
use std::io::{BufRead, Read, Result};
use std::path::Path;
use std::rc::Rc;

const BLOCK: usize = 2048;
const SLOTS: usize = 64;

#[derive(Clone)]
struct Block {
    number: u64,
    length: usize,
    bytes: [u8; BLOCK],
}

pub struct Blocks {
    file: File,
    /// A block's number decides its slot.
    kept: RefCell<[Option<Rc<Block>>; SLOTS]>,
}

/// The file from an offset on.
pub struct Cursor<'b> {
    blocks: &'b Blocks,
    offset: u64,
    current: Option<Rc<Block>>,
}

impl Blocks {
    pub fn open(path: &Path) -> Option<Self> {
        Some(Self {
            file: File::open(path).ok()?,
            kept: RefCell::new([const { None }; SLOTS]),
        })
    }

    pub fn at(&self, offset: u64) -> Cursor<'_> {
        Cursor {
            blocks: self,
            offset,
            current: None,
        }
    }

    fn block(&self, number: u64) -> Result<Rc<Block>> {
        let slot = &mut self.kept.borrow_mut()[number as usize % SLOTS];
        if let Some(block) = slot.as_ref().filter(|block| block.number == number) {
            return Ok(block.clone());
        }
        let mut fresh = slot.take().unwrap_or_else(|| {
            Rc::new(Block {
                number,
                length: 0,
                bytes: [0; BLOCK],
            })
        });
        let (block, start) = (Rc::make_mut(&mut fresh), number * BLOCK as u64);
        #[cfg(unix)]
        let length = std::os::unix::fs::FileExt::read_at(&self.file, &mut block.bytes, start)?;
        #[cfg(windows)]
        let length = std::os::windows::fs::FileExt::seek_read(&self.file, &mut block.bytes, start)?;
        (block.number, block.length) = (number, length);
        Ok(slot.insert(fresh).clone())
    }
}

impl BufRead for Cursor<'_> {
    fn fill_buf(&mut self) -> Result<&[u8]> {
        let (number, start) = (
            self.offset / BLOCK as u64,
            (self.offset % BLOCK as u64) as usize,
        );
        let known = self.current.take().filter(|block| block.number == number);
        let block = self
            .current
            .insert(known.map_or_else(|| self.blocks.block(number), Ok)?);
        Ok(block.bytes.get(start..block.length).unwrap_or_default())
    }

    fn consume(&mut self, amount: usize) {
        self.offset += amount as u64;
    }
}

impl Read for Cursor<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> Result<usize> {
        let length = self.fill_buf()?.read(buffer)?;
        self.consume(length);
        Ok(length)
    }
}
