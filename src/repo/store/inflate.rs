//! zlib streams. Making a decoder for each of a million objects would fragment the heap, so one is reused.

use std::cell::Cell;
use std::io::{BufRead, ErrorKind, Read, Result};

use zlib_rs::{Inflate, InflateFlush, Status};

const WINDOW_BITS: u8 = 15;

thread_local!(static SPARE: Cell<Option<Inflate>> = const { Cell::new(None) });

pub struct Inflated<R> {
    input: R,
    /// `None` once the stream has ended, and its checksum was right.
    decoder: Option<Inflate>,
}

impl<R> Inflated<R> {
    pub fn new(input: R) -> Self {
        let mut spare = SPARE.take();
        spare.iter_mut().for_each(|decoder| decoder.reset(true));
        Self {
            input,
            decoder: spare.or_else(|| Some(Inflate::new(true, WINDOW_BITS))),
        }
    }
}

impl<R> Drop for Inflated<R> {
    fn drop(&mut self) {
        if let Some(decoder) = self.decoder.take() {
            SPARE.set(Some(decoder));
        }
    }
}

impl<R: BufRead> Read for Inflated<R> {
    fn read(&mut self, output: &mut [u8]) -> Result<usize> {
        while let Some(decoder) = self.decoder.as_mut().filter(|_| !output.is_empty()) {
            let (read, written) = (decoder.total_in(), decoder.total_out());
            let status = decoder.decompress(self.input.fill_buf()?, output, InflateFlush::NoFlush);
            let (read, written) = (decoder.total_in() - read, decoder.total_out() - written);
            self.input.consume(read as usize);
            match status {
                Ok(Status::StreamEnd) => SPARE.set(self.decoder.take()),
                Ok(_) if read + written > 0 => {}
                _ => return Err(ErrorKind::InvalidData.into()),
            }
            if written > 0 {
                return Ok(written as usize);
            }
        }
        Ok(0)
    }
}
