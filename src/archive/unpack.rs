//! An index as plain text, whatever it is packed with.

use std::io::{self, BufRead, Read};

use liblzma::bufread::XzDecoder;
use liblzma::stream::{CONCATENATED, Stream};
use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

use crate::words::{Phrase, say};

/// The most bytes that an index may unpack to. Debian's largest has 70 MB.
pub const MOST_UNPACKED: u64 = 1 << 30;
/// Twice what `xz -9` needs.
const MOST_MEMORY: u64 = 128 << 20;

/// The endings of packed files, the one to prefer first.
pub const ENDINGS: [&str; 7] = [".xz", ".zst", ".gz", ".bz2", ".lzma", ".lz4", ""];

/// A file's name without the ending of its packing, and that ending.
pub fn split_ending(name: &str) -> (&str, &'static str) {
    let mut split = ENDINGS
        .into_iter()
        .filter_map(|ending| Some((name.strip_suffix(ending)?, ending)));
    split.next().unwrap_or((name, ""))
}

pub fn too_big() -> Phrase {
    say!("index-too-big", most = (MOST_UNPACKED >> 20) as usize)
}

pub fn unpacked<'a>(ending: &str, packed: impl BufRead + 'a) -> io::Result<impl Read + 'a> {
    let inner: Box<dyn Read + 'a> = match ending {
        ".xz" => {
            let stream = Stream::new_stream_decoder(MOST_MEMORY, CONCATENATED)?;
            Box::new(XzDecoder::new_stream(packed, stream))
        }
        ".lzma" => {
            let stream = Stream::new_lzma_decoder(MOST_MEMORY)?;
            Box::new(XzDecoder::new_stream(packed, stream))
        }
        ".gz" => Box::new(flate2::bufread::MultiGzDecoder::new(packed)),
        ".bz2" => Box::new(bzip2::bufread::MultiBzDecoder::new(packed)),
        ".lz4" => Box::new(Lz4Frames {
            frame: lz4_flex::frame::FrameDecoder::new(Unending(packed)),
            has_ended: false,
        }),
        ".zst" => Box::new(ZstdFrames(packed, FrameDecoder::new())),
        _ => Box::new(packed),
    };
    Ok(Bounded { inner, size: 0 })
}

struct Bounded<R> {
    inner: R,
    size: u64,
}

impl<R: Read> Read for Bounded<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.inner.read(buffer)?;
        self.size += count as u64;
        if self.size > MOST_UNPACKED {
            return Err(io::Error::other(too_big()));
        }
        Ok(count)
    }
}

/// The crate's own reader reports an end after each frame, and also where a frame is cut short.
struct Lz4Frames<R: Read> {
    frame: lz4_flex::frame::FrameDecoder<Unending<R>>,
    has_ended: bool,
}

impl<R: BufRead> Read for Lz4Frames<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while !self.has_ended {
            let count = self.frame.read(buffer)?;
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }
            self.has_ended = self.frame.get_mut().0.fill_buf()?.is_empty();
        }
        Ok(0)
    }
}

/// To read past its end is an error.
struct Unending<R>(R);

impl<R: Read> Read for Unending<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.0.read(buffer)? {
            0 if !buffer.is_empty() => Err(io::Error::other(say!("index-cut-short"))),
            count => Ok(count),
        }
    }
}

/// The crate's own reader stops after the first frame.
struct ZstdFrames<R>(R, FrameDecoder);

impl<R: BufRead> Read for ZstdFrames<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let Self(packed, frame) = self;
        while frame.can_collect() == 0 {
            if !frame.is_finished() {
                frame
                    .decode_blocks(&mut *packed, BlockDecodingStrategy::UptoBlocks(1))
                    .map_err(io::Error::other)?;
            } else if packed.fill_buf()?.is_empty() {
                return Ok(0);
            } else {
                match frame.reset(&mut *packed) {
                    Err(FrameDecoderError::ReadFrameHeaderError(
                        ReadFrameHeaderError::SkipFrame { length, .. },
                    )) => {
                        io::copy(&mut packed.by_ref().take(length.into()), &mut io::sink())?;
                    }
                    started => started.map_err(io::Error::other)?,
                }
            }
        }
        frame.read(buffer)
    }
}
