//! Values as people type them.

use anyhow::{Result, bail};
use jiff::civil::Date;

use crate::model::Scheme;
use crate::model::version::strip_v;
use crate::text::{self, clip};
use crate::words::{Phrase, say};

pub fn date(typed: &str) -> Result<Date, Phrase> {
    text::typed(typed)
        .replace('/', "-")
        .parse()
        .map_err(|_| say!("date-invalid"))
}

pub fn plain(typed: &str) -> Result<String, std::convert::Infallible> {
    Ok(text::typed(typed))
}

/// An empty one is usually a variable that was not set.
pub fn filled(typed: &str) -> Result<String, Phrase> {
    let value = text::typed(typed);
    if value.is_empty() {
        Err(say!("value-is-empty"))
    } else {
        Ok(value)
    }
}

/// A dist tag, with or without its dot.
pub fn dist(typed: &str) -> Result<String, std::convert::Infallible> {
    let dist = text::typed(typed);
    Ok(if dist.starts_with(char::is_alphabetic) {
        format!(".{dist}")
    } else {
        dist
    })
}

/// A version to work from, without pasted spaces or a tag's `v`.
pub fn version(scheme: &dyn Scheme, typed: &str) -> Result<String> {
    let (syntax, typed) = (scheme.syntax(), text::typed(typed));
    match syntax.validate(&typed) {
        Ok(()) => Ok(typed),
        Err(_) if syntax.validate(strip_v(&typed)).is_ok() => Ok(strip_v(&typed).to_owned()),
        Err(malformed) => {
            let (meant, scheme, cause) = (syntax.repair(&typed), scheme.name(), malformed.reason);
            let typed = clip(&typed, 80);
            bail!(match meant {
                Some(meant) => say!("not-a-version-near", typed, scheme, cause, meant),
                None => say!("not-a-version", typed, scheme, cause),
            })
        }
    }
}

/// The number of this build, as the CI service counts them.
pub fn build_id() -> u64 {
    ["GITHUB_RUN_NUMBER", "CI_PIPELINE_IID", "BUILD_NUMBER"]
        .iter()
        .find_map(|name| std::env::var(name).ok()?.parse().ok())
        .unwrap_or(0)
}
