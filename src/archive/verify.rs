//! Holds a stream against the hash and the size that the archive states for it.

use std::io::{self, Read};

use anyhow::{Result, ensure};
use sha2::digest::DynDigest;
use sha2::{Sha224, Sha256, Sha384, Sha512};

use crate::words::say;

pub fn hex(bytes: &[u8]) -> String {
    let digits = bytes.iter().flat_map(|byte| [byte >> 4, byte & 15]);
    digits
        .filter_map(|digit| char::from_digit(digit.into(), 16))
        .collect()
}

#[derive(Clone, Debug)]
pub struct Checksum {
    /// In lower case.
    pub hash: String,
    pub size: Option<u64>,
}

/// Each kind of SHA-2 has a length of its own.
fn hasher_for(hash: &str) -> Option<Box<dyn DynDigest>> {
    match hash.len() * 4 {
        _ if !hash.bytes().all(|byte| byte.is_ascii_hexdigit()) => None,
        224 => Some(Box::new(Sha224::default())),
        256 => Some(Box::new(Sha256::default())),
        384 => Some(Box::new(Sha384::default())),
        512 => Some(Box::new(Sha512::default())),
        _ => None,
    }
}

impl Checksum {
    /// `None` if the hash is no SHA-2.
    pub fn new(hash: &str, size: Option<u64>) -> Option<Self> {
        hasher_for(hash).map(|_| Self {
            hash: hash.to_ascii_lowercase(),
            size,
        })
    }
}

pub struct Verified<'a, R> {
    inner: io::Take<R>,
    expected: Option<(&'a Checksum, Box<dyn DynDigest>)>,
    size: u64,
}

impl<'a, R: Read> Verified<'a, R> {
    /// It ends soon after the stated size, and soon after `most` bytes in any case.
    pub fn new(inner: R, expected: Option<&'a Checksum>, most: u64) -> Self {
        let size = expected.and_then(|sum| sum.size).unwrap_or(most);
        Self {
            inner: inner.take(size.min(most) + 1),
            expected: expected.and_then(|sum| Some((sum, hasher_for(&sum.hash)?))),
            size: 0,
        }
    }

    /// Reads what is left, and fails unless the whole is what was stated.
    pub fn finish(mut self) -> Result<()> {
        io::copy(&mut self, &mut io::sink())?;
        if let Some((expected, hasher)) = self.expected {
            let fits = expected.size.is_none_or(|size| size == self.size)
                && hex(&hasher.finalize()) == expected.hash;
            ensure!(fits, say!("index-checksum-wrong"));
        }
        Ok(())
    }
}

impl<R: Read> Read for Verified<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.inner.read(buffer)?;
        self.size += count as u64;
        if let Some((_, hasher)) = &mut self.expected {
            hasher.update(&buffer[..count]);
        }
        Ok(count)
    }
}
