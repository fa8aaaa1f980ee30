//! A file that holds just a version.

use std::sync::Arc;

use super::toml::Located;
use super::{Kind, Package, Problem, Trouble, span_in, start_of, unreadable};
use crate::text::{self, Source};
use crate::version::{Syntax, number, strip_v};
use crate::words::say;

pub struct VersionFile;

/// The version, without a `v` before it. Blank lines and comments may surround it.
pub fn read(path: &str, text: &str) -> Result<Located, Problem> {
    if let Some(problem) = unreadable(text) {
        return Err(problem);
    }
    let mut lines = text[start_of(text)..]
        .lines()
        .map(|line| line.split('#').next().unwrap_or(line).trim())
        .filter(|line| !line.is_empty());
    let is_version = |line: &str| {
        number::starts_with_digit(&text::typed(line)) && !line.contains(char::is_whitespace)
    };
    let wrong = match (lines.next().map(strip_v), lines.next()) {
        (Some(version), None) if is_version(version) => {
            return Ok(Located {
                value: version.to_owned(),
                span: span_in(text, version),
            });
        }
        (_, Some(line)) | (Some(line), None) => span_in(text, line),
        (None, None) => 0..0,
    };
    let message = say!("not-one-version", path);
    Err(Problem::new(Trouble::Broken, message, wrong))
}

impl Kind for VersionFile {
    fn name(&self) -> &'static str {
        "version file"
    }

    fn syntax(&self) -> Syntax {
        Syntax::SemVer
    }

    fn claims(&self, path: &str) -> bool {
        let name = text::split_path(path).1;
        name == "VERSION" || name.eq_ignore_ascii_case("version.txt")
    }

    fn read(&self, source: &Arc<Source>) -> Option<Package> {
        let version = read(&source.path, &source.text);
        Some(super::package_of(&Self, source, None, version))
    }
}
