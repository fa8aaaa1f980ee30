//! The text of `packed-refs`. A long one is mapped, because copying it would be a tenth of the hook's time.

use std::io::{ErrorKind, Read, Result};
use std::ops::Deref;
use std::path::Path;

use memchr::memmem;
use memmap2::Mmap;

use crate::text;

const LONG: u64 = 64 << 10;

pub(super) struct Packed(Content);

enum Content {
    Owned(String),
    /// All ASCII.
    Mapped(Mmap),
}

impl Packed {
    /// A file that does not exist is empty.
    #[allow(unsafe_code)]
    pub fn read(path: &Path) -> Result<Self> {
        let mut file = match std::fs::File::open(path) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(String::new().into()),
            file => file?,
        };
        // On Windows a mapping would keep git from replacing the file.
        if cfg!(unix) && file.metadata()?.len() >= LONG {
            // SAFETY: git never changes this file, but renames a new one over it; git and git2 map it too.
            if let Some(mapped) = unsafe { Mmap::map(&file) }
                .ok()
                .filter(|mapped| mapped.is_ascii())
            {
                return Ok(Self(Content::Mapped(mapped)));
            }
        }
        let mut bytes = Vec::new();
        file.read_to_end(&mut bytes)?;
        Ok(text::decode(bytes).into())
    }

    pub fn has_replace_refs(&self) -> bool {
        let sorted = self
            .lines()
            .next()
            .is_some_and(|heading| heading.starts_with('#') && heading.contains(" sorted"));
        let tags = sorted
            .then(|| memmem::find(self.as_bytes(), b" refs/tags/"))
            .flatten();
        memmem::find(
            &self.as_bytes()[..tags.unwrap_or(self.len())],
            b" refs/replace/",
        )
        .is_some()
    }
}

impl From<String> for Packed {
    fn from(text: String) -> Self {
        Self(Content::Owned(text))
    }
}

impl Deref for Packed {
    type Target = str;

    #[allow(unsafe_code)]
    fn deref(&self) -> &str {
        match &self.0 {
            Content::Owned(text) => text,
            // SAFETY: `read` keeps a mapping only if it is ASCII.
            Content::Mapped(bytes) => unsafe { str::from_utf8_unchecked(bytes) },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_file_reads_as_a_short_one_does() {
        let line = |name: &str| format!("{} refs/{name}\n", "0".repeat(40)).into_bytes();
        let tags: Vec<u8> = (0..2000)
            .flat_map(|number| line(&format!("tags/1.{number:04}")))
            .collect();
        let (sorted, replace) = (
            b"# pack-refs with: peeled fully-peeled sorted \n",
            line("replace/0"),
        );
        let file = tempfile::NamedTempFile::new().unwrap();
        for (pieces, replaces) in [
            ([&sorted[..], &tags, b""], false),
            ([sorted, &replace, &tags], true),
            ([b"", &tags, &replace], true),
            ([sorted, &tags, b"0 refs/tags/\xC4\n"], false),
        ] {
            std::fs::write(&file, pieces.concat()).unwrap();
            let packed = Packed::read(file.path()).unwrap();
            assert!(*packed == text::decode(pieces.concat()));
            assert_eq!(packed.has_replace_refs(), replaces);
        }
    }
}
