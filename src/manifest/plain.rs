//! Files that only a lockstep group reads: `package.json`, and a file that holds just a version.

use super::toml::Located;
use super::{span_in, start_of};
use crate::text::regex;
use crate::version::strip_v;
use crate::words::{Phrase, say};

pub fn read(path: &str, text: &str) -> Result<Located, Phrase> {
    let content = &text[start_of(text)..];
    if path.ends_with(".json") {
        let json: serde_json::Value = serde_json::from_str(content)
            .map_err(|error| say!("member-not-json", cause = error.to_string()))?;
        let value = json["version"]
            .as_str()
            .ok_or_else(|| say!("member-without-version"))?
            .to_owned();
        let mut written = regex!(r#""version"\s*:\s*"([^"]*)""#)
            .captures_iter(text)
            .filter_map(|found| found.get(1));
        let span = written
            .find(|found| found.as_str() == value)
            .map_or(0..0, |found| found.range());
        return Ok(Located { value, span });
    }
    let mut lines = content
        .lines()
        .map(str::trim)
        .filter(|line| !line.is_empty() && !line.starts_with('#'));
    match (lines.next().map(strip_v), lines.next()) {
        (Some(version), None) if regex!(r"^\d+(\.\d+)+[\w.+~^-]*$").is_match(version) => {
            Ok(Located {
                value: version.to_owned(),
                span: span_in(text, version),
            })
        }
        _ => Err(say!("member-not-one-version")),
    }
}
