//! A suite's `Release` or `InRelease` file.

use std::collections::BTreeMap;

use anyhow::{Context, Result, ensure};

use crate::archive::date;
use crate::archive::settings::is_plain_path;
use crate::archive::verify::Checksum;
use crate::text;
use crate::words::say;

pub(in crate::archive) struct ReleaseFile {
    /// `Suite` and `Codename`, as far as it has them.
    pub names: Vec<String>,
    /// In seconds of the Unix epoch.
    pub date: Option<i64>,
    valid_until: Option<String>,
    /// The folder in which an index is also found by its hash.
    pub by_hash: Option<&'static str>,
    pub files: BTreeMap<String, Checksum>,
}

/// The value of a paragraph's field, with the lines that continue it.
pub(in crate::archive) fn field<'a>(paragraph: &'a str, name: &str) -> Option<&'a str> {
    let mut lines = text::lines_from(paragraph, 0);
    let (at, _) = lines.find(|(_, line)| {
        (line.split_once(':')).is_some_and(|(own, _)| own.eq_ignore_ascii_case(name))
    })?;
    let next = lines.find(|(_, line)| !line.starts_with([' ', '\t']));
    let end = next.map_or(paragraph.len(), |(end, _)| end);
    Some(paragraph[at + name.len() + 1..end].trim())
}

fn listed(line: &str) -> Option<(String, Checksum)> {
    let mut words = line.split_whitespace();
    let (hash, size, path) = (words.next()?, words.next()?, words.next()?);
    let checksum = Checksum::new(hash, Some(size.parse().ok()?))?;
    is_plain_path(path).then(|| (path.trim_start_matches("./").to_owned(), checksum))
}

impl ReleaseFile {
    /// `None` if the text lists no file with SHA-256 or SHA-512, or is cut short.
    pub fn parse(text: &str) -> Option<Self> {
        let signed = if text.starts_with("-----BEGIN PGP SIGNED MESSAGE-----") {
            text.split_once("\n-----BEGIN PGP SIGNATURE-----")?.0
        } else {
            text
        };
        let field = |name| field(signed, name);
        let (list, folder) = [("sha256", "by-hash/SHA256"), ("sha512", "by-hash/SHA512")]
            .into_iter()
            .find_map(|(name, folder)| Some((field(name)?, folder)))?;
        // A file that was cut within its last list has more files in the older lists before it.
        let older = ["md5sum", "sha1"].into_iter().filter_map(field);
        let most = older.map(|older| older.lines().count()).max();
        if text.trim_end().ends_with(list) && most > Some(list.lines().count()) {
            return None;
        }
        let lines = list.lines().filter(|line| !line.trim().is_empty());
        Some(Self {
            names: ["suite", "codename"]
                .into_iter()
                .filter_map(|name| field(name).map(|name| text::clip(name, 200)))
                .collect(),
            date: field("date")
                .and_then(date::parse)
                .map(|date| date.as_second()),
            valid_until: field("valid-until").map(|date| text::clip(date, 100)),
            by_hash: field("acquire-by-hash")
                .is_some_and(|value| value == "yes")
                .then_some(folder),
            files: lines.map(listed).collect::<Option<_>>()?,
        })
    }

    /// As in apt. A mirror that has stopped would pass for an archive that lacks the newer versions.
    pub fn ensure_is_valid_now(&self) -> Result<()> {
        let Some(date) = self.valid_until.as_deref().filter(|date| !date.is_empty()) else {
            return Ok(());
        };
        let end = date::parse(date).with_context(|| say!("release-file-date-invalid", date))?;
        ensure!(
            jiff::Timestamp::now() <= end,
            say!("release-file-expired", date)
        );
        Ok(())
    }
}
