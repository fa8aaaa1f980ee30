//! The names and versions in a `Sources` or `Packages` file, read line by line.

use std::io::BufRead;

use anyhow::{Result, ensure};

use crate::archive::answer::Index;
use crate::archive::fetcher::next_line;
use crate::archive::limits::{self, Tally};
use crate::words::say;

#[derive(Default)]
struct Stanza {
    is_open: bool,
    /// With the blank lines and comments before it.
    bytes: u64,
    package: String,
    source: String,
    version: String,
    extra_source_only: String,
}

impl Stanza {
    fn take_line(&mut self, line: &[u8], index: &mut Index, tally: &mut Tally) -> Result<()> {
        self.bytes += line.len() as u64 + 1;
        match line.first() {
            Some(b'P' | b'p' | b'S' | b's' | b'V' | b'v' | b'E' | b'e') => self.take_field(line)?,
            Some(b'#') => {}
            _ if line.trim_ascii_start().is_empty() => return self.close(index, tally),
            _ => self.is_open = true,
        }
        Ok(())
    }

    fn take_field(&mut self, line: &[u8]) -> Result<()> {
        self.is_open = true;
        for (name, field) in [
            (&b"package:"[..], &mut self.package),
            (b"source:", &mut self.source),
            (b"version:", &mut self.version),
            (b"extra-source-only:", &mut self.extra_source_only),
        ] {
            if let Some((start, value)) = line.split_at_checked(name.len())
                && start.ends_with(b":")
                && start.eq_ignore_ascii_case(name)
            {
                limits::check_field(value.len())?;
                field.clear();
                field.push_str(&String::from_utf8_lossy(value.trim_ascii()));
                break;
            }
        }
        Ok(())
    }

    fn close(&mut self, index: &mut Index, tally: &mut Tally) -> Result<()> {
        if !self.is_open {
            return Ok(());
        }
        // A binary package says `Source: name (version)` where these are not its own.
        let (name, version) = match self.source.split_once('(') {
            Some((name, version)) => (name.trim(), version.trim_end_matches(')').trim()),
            None if self.source.is_empty() => (self.package.as_str(), self.version.as_str()),
            None => (self.source.as_str(), self.version.as_str()),
        };
        tally.count(name, version)?;
        let withdrawn = self.extra_source_only.eq_ignore_ascii_case("yes");
        index.add(name, version, withdrawn)?;
        *self = Self::default();
        Ok(())
    }
}

pub(in crate::archive) fn scan(text: &mut dyn BufRead) -> Result<Index> {
    let (mut index, mut stanza, mut line) = (Index::default(), Stanza::default(), Vec::new());
    let mut tally = Tally::default();
    loop {
        limits::check_entry(stanza.bytes)?;
        let buffer = text.fill_buf()?;
        if buffer.is_empty() {
            return stanza.close(&mut index, &mut tally).map(|()| index);
        }
        let mut start = 0;
        for end in memchr::memchr_iter(b'\n', buffer) {
            stanza.take_line(&buffer[start..end], &mut index, &mut tally)?;
            start = end + 1;
        }
        text.consume(start);
        // Only the line that crosses the buffer's end is copied.
        if next_line(text, &mut line)? {
            // Nothing else shows the cut in an index that has no checksum.
            ensure!(line.ends_with(b"\n"), say!("index-ends-in-a-line"));
            stanza.take_line(&line, &mut index, &mut tally)?;
        }
    }
}

#[cfg(test)]
mod tests {
    use std::io::BufReader;

    use super::*;

    #[test]
    fn the_size_of_the_buffer_changes_nothing() {
        let text = "Package: a\r\nPackage-List:\r\n Package: b\r\nversion:1-1\r\n\r\n\r\n\
                    Version: 2-1+b1\nSource: a (1:2-1)\nPackage: liba\n \n\
                    Package: a\nExtra-Source-Only: yes\nVersion: 3-1\n";
        let expected = [("1-1", false), ("1:2-1", false), ("3-1", true)];
        for size in 1..text.len() + 2 {
            let index = scan(&mut BufReader::with_capacity(size, text.as_bytes())).unwrap();
            assert_eq!(Vec::from_iter(index.of("a")), expected);
            assert_eq!(index.of("b").chain(index.of("liba")).count(), 0);
        }
    }

    #[test]
    fn other_text_is_no_empty_index() {
        assert!(scan(&mut &b"<html>Bad gateway</html>\n"[..]).is_err());
        assert!(scan(&mut &b"Package: a\n"[..]).is_err());
        assert!(scan(&mut &b"\n"[..]).unwrap().is_empty());
    }
}
