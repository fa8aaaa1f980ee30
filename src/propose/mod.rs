//! Versions that verlint suggests or writes. A scheme offers candidates, and one is kept only if
//! `check`'s own rules pass it.

mod build;
pub mod fix;
mod next;
mod published;
mod spec;
mod suggest;

use std::cmp::Reverse;

use anyhow::Result;

pub use self::build::{BuildOrder, build_version};
pub use self::next::{Order, Proposal, next_after, next_upload};
pub use self::published::archives_objections;
use crate::config::Config;
use crate::facts::Past;
use crate::rule::Level;
use crate::scheme::Context;
use crate::violation::Violation;
use crate::{policy, rules};

/// Asks the rules about versions that are not written anywhere yet.
pub struct Proposer<'a> {
    pub context: &'a Context,
    pub config: &'a Config,
    /// Where there is a repository: the releases that bear on each candidate.
    pub past: Option<Past<'a>>,
}

impl Proposer<'_> {
    /// What `check` would say of this version, the gravest first.
    pub fn objections(&self, version: &str) -> Result<Vec<(Level, Violation)>> {
        let mut context = self.context.clone();
        if let Some(past) = &self.past {
            context.releases.extend(past.releases(version)?);
        }
        let violations = rules::of_version(version, &context).into_iter();
        let graded = violations
            .filter_map(|violation| Some((policy::level(&violation, self.config)?, violation)));
        let mut objections: Vec<_> = graded.filter(|(level, _)| *level > Level::Note).collect();
        objections.sort_by_key(|(level, _)| Reverse(*level));
        Ok(objections)
    }
}
