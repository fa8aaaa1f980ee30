//! A suite's `Release` or `InRelease` file.

use std::collections::BTreeMap;

use crate::archive::settings::is_plain_path;
use crate::archive::verify::Checksum;

pub(in crate::archive) struct ReleaseFile {
    /// `Suite` and `Codename`, as far as it has them.
    pub names: Vec<String>,
    /// In seconds of the Unix epoch.
    pub date: Option<i64>,
    /// The folder in which an index is also found by its hash.
    pub by_hash: Option<&'static str>,
    pub files: BTreeMap<String, Checksum>,
}

/// A paragraph's fields by their names in lower case.
pub(in crate::archive) fn fields(paragraph: &str) -> BTreeMap<String, String> {
    let mut fields: Vec<(String, String)> = Vec::new();
    for line in paragraph.lines() {
        if line.starts_with([' ', '\t']) {
            if let Some((_, value)) = fields.last_mut() {
                value.extend(["\n", line.trim()]);
            }
        } else if let Some((name, value)) = line.split_once(':') {
            fields.push((name.to_ascii_lowercase(), value.trim().to_owned()));
        }
    }
    fields.into_iter().collect()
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
        let fields = fields(signed);
        let (list, folder) = [("sha256", "by-hash/SHA256"), ("sha512", "by-hash/SHA512")]
            .into_iter()
            .find_map(|(name, folder)| Some((fields.get(name)?, folder)))?;
        let lines = list.lines().filter(|line| !line.is_empty());
        let date = fields.get("date").and_then(|date| {
            let parser = jiff::fmt::rfc2822::DateTimeParser::new().relaxed_weekday(true);
            parser.parse_timestamp(date.replace("UTC", "+0000")).ok()
        });
        Some(Self {
            names: ["suite", "codename"]
                .into_iter()
                .filter_map(|name| fields.get(name).cloned())
                .collect(),
            date: date.map(|date| date.as_second()),
            by_hash: (fields.get("acquire-by-hash"))
                .is_some_and(|value| value == "yes")
                .then_some(folder),
            files: lines.map(listed).collect::<Option<_>>()?,
        })
    }
}
