//! The names and versions in a `Sources` or `Packages` file, read line by line.

use std::io::{BufRead, Read};

use anyhow::{Result, ensure};

use crate::archive::answer::{Held, Index};
use crate::archive::fetcher::{MOST_AT_ONCE, part_too_big};
use crate::words::say;

#[derive(Default)]
struct Stanza {
    is_open: bool,
    package: String,
    source: String,
    version: String,
    extra_source_only: String,
}

impl Stanza {
    fn take_line(&mut self, line: &[u8], index: &mut Index) -> Result<()> {
        match line.first() {
            Some(b'P' | b'p' | b'S' | b's' | b'V' | b'v' | b'E' | b'e') => self.take_field(line),
            Some(b'#') => {}
            _ if line.trim_ascii_start().is_empty() => return self.close(index),
            _ => self.is_open = true,
        }
        Ok(())
    }

    fn take_field(&mut self, line: &[u8]) {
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
                field.clear();
                return field.push_str(&String::from_utf8_lossy(value.trim_ascii()));
            }
        }
    }

    fn close(&mut self, index: &mut Index) -> Result<()> {
        if !self.is_open {
            return Ok(());
        }
        // A binary package says `Source: name (version)` where these are not its own.
        let (name, version) = match self.source.split_once('(') {
            Some((name, version)) => (name.trim(), version.trim_end_matches(')').trim()),
            None if self.source.is_empty() => (self.package.as_str(), self.version.as_str()),
            None => (self.source.as_str(), self.version.as_str()),
        };
        ensure!(
            !name.is_empty() && !version.is_empty(),
            say!("index-entry-incomplete")
        );
        let withdrawn = self.extra_source_only.eq_ignore_ascii_case("yes");
        index.add(name, Held::new(version, withdrawn))?;
        *self = Self::default();
        Ok(())
    }
}

pub(in crate::archive) fn scan(text: &mut dyn BufRead) -> Result<Index> {
    let (mut index, mut stanza, mut line) = (Index::default(), Stanza::default(), Vec::new());
    loop {
        let buffer = text.fill_buf()?;
        if buffer.is_empty() {
            return stanza.close(&mut index).map(|()| index);
        }
        let mut start = 0;
        for end in memchr::memchr_iter(b'\n', buffer) {
            if end > start || stanza.is_open {
                stanza.take_line(&buffer[start..end], &mut index)?;
            }
            start = end + 1;
        }
        text.consume(start);
        // Only the line that crosses the buffer's end is copied.
        line.clear();
        if (&mut *text)
            .take(MOST_AT_ONCE)
            .read_until(b'\n', &mut line)?
            > 0
        {
            ensure!((line.len() as u64) < MOST_AT_ONCE, part_too_big());
            stanza.take_line(&line, &mut index)?;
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
                    Package: a\nExtra-Source-Only: yes\nVersion: 3-1";
        let expected = [("1-1", false), ("1:2-1", false), ("3-1", true)];
        for size in 1..text.len() + 2 {
            let index = scan(&mut BufReader::with_capacity(size, text.as_bytes())).unwrap();
            assert_eq!(index.of("a"), expected.map(|(v, gone)| Held::new(v, gone)));
            assert!(index.of("b").is_empty() && index.of("liba").is_empty());
        }
    }

    #[test]
    fn other_text_is_no_empty_index() {
        assert!(scan(&mut &b"<html>Bad gateway</html>\n"[..]).is_err());
        assert!(scan(&mut &b"Package: a\n"[..]).is_err());
        assert!(scan(&mut &b"\n"[..]).unwrap().is_empty());
    }
}
