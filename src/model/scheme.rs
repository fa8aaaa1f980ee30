//! A version scheme both checks a version and works out the next one.
//!
//! No scheme reads a file or a clock: what it needs to know arrives in a [`Context`].

use anyhow::Result;

use super::version::Syntax;
use super::{Build, Context, Evidence, Release, Request, Rule, Violation, is_unreleased};
use crate::words::Phrase;

/// What it means that a version is not above an earlier one.
pub enum Descent {
    Wrong,
    Lowered(Evidence),
    Intended,
}

/// A part of a version and its meaning, for `explain`.
pub type Meaning = (String, Phrase);

pub trait Scheme: Sync {
    fn name(&self) -> &'static str;

    fn syntax(&self) -> Syntax;

    /// The syntax that a version must have, where that is narrower than the one which orders it.
    fn form(&self) -> Syntax {
        self.syntax()
    }

    /// The rules that [`Scheme::violations`] applies.
    fn rules(&self) -> Vec<&'static Rule>;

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

    /// The successor of an update that names its own release, and so needs no target.
    fn next_update(&self, _version: &str, _cx: &Context) -> Option<String> {
        None
    }

    /// An upstream's version in this scheme's spelling.
    fn map(&self, upstream: &str, request: &Request) -> Result<String>;

    /// The version of a CI build of a tree that holds `version`.
    fn build(&self, version: &str, build: &Build, cx: &Context) -> Result<String>;

    fn meanings(&self, version: &str, cx: &Context) -> Vec<Meaning>;

    /// The distribution that a version's suffix names.
    fn series_in(&self, _version: &str, _cx: &Context) -> Option<String> {
        None
    }

    /// Whether a change to any file of a released package needs a new version.
    fn covers_every_file(&self) -> bool {
        false
    }

    /// Whether `--to`, `--commit` and `--breaking` are about an upstream that has versions of its own.
    fn has_upstream(&self) -> bool {
        self.syntax().is_packaging()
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

pub fn meaning(part: impl Into<String>, meaning: Phrase) -> Meaning {
    (part.into(), meaning)
}
