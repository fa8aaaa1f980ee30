//! Version schemes. Each is one model that both checks a version and works out the next one.
//!
//! Nothing here reads a file or a clock: what a scheme needs to know arrives in a [`Context`].

mod context;
pub mod debian;
pub mod deepin;

pub mod fedora;
mod release;
mod request;
pub mod ruyi;
pub mod semver;
pub mod series;
mod sibling;
pub mod traps;
pub mod ubuntu;
pub mod upstream;
pub mod vendor;

use anyhow::{Result, bail};

pub use self::context::{Context, Custom, Occasion, Signer, Stage, is_unreleased};
pub use self::release::{Bearing, Origin, Release, Shipped, Unshipped};
pub use self::request::{Build, Kind, Request, Standing, is_label};
pub use self::sibling::{Sibling, UpgradePath};
use crate::text;
use crate::version::Syntax;
use crate::violation::{Excuse, Violation};
use crate::words::{Phrase, say};

pub static ALL: &[&dyn Scheme] = &[
    &debian::Debian,
    &ubuntu::Ubuntu,
    &deepin::Deepin,
    &fedora::FEDORA,
    &fedora::RPM,
    &ruyi::Ruyi,
    &semver::PLAIN,
    &semver::STRICT,
];

/// What it means that a version is not above an earlier one.
pub enum Descent {
    Wrong,
    Excused(Excuse),
    Intended,
}

/// A part of a version and its meaning, for `explain`.
pub type Meaning = (String, Phrase);

pub trait Scheme: Sync {
    fn name(&self) -> &'static str;

    fn syntax(&self) -> Syntax;

    /// The scheme's own rules. `new` has valid syntax; order and epochs are judged elsewhere.
    fn violations(&self, new: &str, cx: &Context) -> Vec<Violation>;

    /// Asked when `new` is not above `release`.
    fn descent(&self, _new: &str, _prior: &Release, _cx: &Context) -> Descent {
        Descent::Wrong
    }

    /// What the author of `new`, which is not above `old`, may have meant; likeliest first.
    fn remedies(&self, new: &str, old: &str, cx: &Context) -> Vec<String>;

    /// The successor of `from`. It is only a candidate until the rules have passed it.
    fn step(&self, from: &str, request: &Request, cx: &Context) -> Result<String>;

    /// An upstream's version in this scheme's spelling.
    fn map(&self, upstream: &str, request: &Request) -> Result<String>;

    /// The version of a CI build of a tree that holds `version`.
    fn build(&self, version: &str, build: &Build, cx: &Context) -> Result<String>;

    fn meanings(&self, version: &str, cx: &Context) -> Vec<Meaning>;

    /// The distribution that a version's suffix names.
    fn series_in(&self, _version: &str, _cx: &Context) -> Option<String> {
        None
    }

    /// Whether every commit is built, so that `UNRELEASED` protects nothing.
    fn builds_every_commit(&self) -> bool {
        false
    }
}

impl dyn Scheme + '_ {
    pub fn is(&self, other: &dyn Scheme) -> bool {
        self.name() == other.name()
    }

    /// Whether a changelog entry with this target is still in preparation, and nothing is built from it.
    pub fn is_pending(&self, target: &str) -> bool {
        is_unreleased(target) && !self.builds_every_commit()
    }
}

impl std::fmt::Debug for dyn Scheme {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.name())
    }
}

pub fn names() -> impl Iterator<Item = &'static str> {
    ALL.iter().map(|scheme| scheme.name())
}

pub fn by_name(name: &str) -> Result<&'static dyn Scheme> {
    let wanted = text::typed(name).to_lowercase();
    if let Some(scheme) = ALL.iter().find(|scheme| scheme.name() == wanted) {
        return Ok(*scheme);
    }
    match text::nearest(&wanted, names()) {
        Some(nearest) => bail!(say!("scheme-misspelt", name, nearest)),
        None => bail!(say!(
            "scheme-unknown",
            name,
            all = names().collect::<Vec<_>>().join(", ")
        )),
    }
}

fn meaning(part: impl Into<String>, meaning: Phrase) -> Meaning {
    (part.into(), meaning)
}
