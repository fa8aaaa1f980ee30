//! Version schemes. Each is one model that both checks a version and works out the next one.
//!
//! Nothing here reads a file or a clock: what a scheme needs to know arrives in a [`Context`].

mod context;
pub mod debian;
pub mod deepin;
mod fault;
pub mod fedora;
pub mod general;
mod judge;
mod request;
pub mod ruyi;
pub mod semver;
pub mod series;
pub mod ubuntu;
pub mod upstream;

use anyhow::{Result, anyhow};

pub use self::context::{Context, Prior, Signer, Stage, is_unreleased};
pub use self::fault::Fault;
pub use self::judge::{is_safe_fix, judge, judge_order, next};
pub use self::request::{Build, Kind, Request};
use crate::text;
use crate::version::Syntax;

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
    /// Doubtful, for this reason.
    Excused(String),
    Intended,
}

/// A part of a version and its meaning, for `explain`.
pub type Meaning = (String, String);

pub trait Scheme: Sync {
    fn name(&self) -> &'static str;

    fn syntax(&self) -> Syntax;

    /// The scheme's own rules. `new` has valid syntax; order and epochs are judged elsewhere.
    fn faults(&self, new: &str, cx: &Context) -> Vec<Fault>;

    /// Asked when `new` is not above `prior`.
    fn descent(&self, _new: &str, _prior: &Prior, _cx: &Context) -> Descent {
        Descent::Wrong
    }

    /// What the author of `new`, which is not above `old`, may have meant; likeliest first.
    fn remedies(&self, new: &str, old: &str, cx: &Context) -> Vec<String>;

    /// The successor of `from`. Call [`next`], which also checks it.
    fn step(&self, from: &str, request: &Request, cx: &Context) -> Result<String>;

    /// An upstream's version in this scheme's spelling.
    fn map(&self, upstream: &str, request: &Request) -> Result<String>;

    /// The version of a CI build of a tree that holds `version`.
    fn build(&self, version: &str, build: &Build, cx: &Context) -> Result<String>;

    fn meanings(&self, version: &str, cx: &Context) -> Vec<Meaning>;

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
    ALL.iter()
        .copied()
        .find(|scheme| scheme.name() == wanted)
        .ok_or_else(|| {
            let nearest = text::nearest(&wanted, names()).unwrap_or_default();
            let all = names().collect::<Vec<_>>().join(", ");
            anyhow!("unknown scheme `{name}`; did you mean `{nearest}`? The schemes are {all}")
        })
}

fn meaning(part: impl Into<String>, meaning: impl Into<String>) -> Meaning {
    (part.into(), meaning.into())
}
