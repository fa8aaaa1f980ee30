//! The first lines of a large file, which can be had much quicker than the whole.

use std::io::Read;

use memchr::memmem::Finder;

use super::store::Stream;
use crate::text::{self, Source};

const OPENING: usize = 16 << 10;
/// Small enough to stay in the processor's cache. Fresh memory costs more than the search in it.
const CHUNK: usize = 32 << 10;

/// What follows the first lines.
pub struct Rest<'r> {
    /// The start of a line that the opening did not hold whole.
    begun: Vec<u8>,
    unread: Stream<'r>,
}

pub(super) fn split<'r>(
    path: &str,
    Stream { size, mut reader }: Stream<'r>,
) -> Option<(Source, Rest<'r>)> {
    let mut start = vec![0; OPENING];
    reader.read_exact(&mut start).ok()?;
    let begun = start.split_off(memchr::memrchr(b'\n', &start)?);
    let unread = Stream {
        size: size.checked_sub(OPENING)?,
        reader,
    };
    Some((
        Source {
            path: path.to_owned(),
            text: text::decode(start),
        },
        Rest { begun, unread },
    ))
}

impl Rest<'_> {
    /// Whether all of it could be read, and none of the texts is in it.
    pub fn lacks(self, texts: &[String]) -> bool {
        let needles: Vec<_> = texts.iter().map(|text| text::encode(text)).collect();
        let finders: Vec<_> = needles
            .iter()
            .map(|needle| Finder::new(&**needle))
            .collect();
        let overlap = needles.iter().map(|needle| needle.len()).max().unwrap_or(0);
        let (
            Stream {
                size: mut left,
                mut reader,
            },
            mut buffer,
        ) = (self.unread, self.begun);
        let mut kept = buffer.len();
        buffer.resize(kept.max(overlap) + CHUNK, 0);
        loop {
            let end = kept + left.min(CHUNK);
            let found = |chunk: &[u8]| finders.iter().any(|finder| finder.find(chunk).is_some());
            if reader.read_exact(&mut buffer[kept..end]).is_err() || found(&buffer[..end]) {
                return false;
            } else if left <= CHUNK {
                return true;
            }
            (left, kept) = (left - CHUNK, overlap.min(end));
            buffer.copy_within(end - kept..end, 0);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_text_is_found_wherever_the_chunks_part() {
        let size = OPENING + 2 * CHUNK + 100;
        let lacks = |bytes: &[u8], size| {
            split(
                "file",
                Stream {
                    size,
                    reader: Box::new(bytes),
                },
            )
            .unwrap()
            .1
            .lacks(&["(1.0)".to_owned()])
        };
        let plain: Vec<u8> = b"some line\n".iter().copied().cycle().take(size).collect();
        assert!(lacks(&plain, size));
        assert!(
            !lacks(&plain, size + 1),
            "a file that ends early is not vouched for"
        );
        for edge in [OPENING, OPENING + CHUNK, OPENING + 2 * CHUNK, size - 5] {
            for at in edge - 4..=edge {
                let mut bytes = plain.clone();
                bytes[at..at + 5].copy_from_slice(b"(1.0)");
                assert!(!lacks(&bytes, size), "at {at}");
            }
        }
    }
}
