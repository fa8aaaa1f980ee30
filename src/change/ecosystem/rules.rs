//! An ecosystem's own rules, and what the rules that all share need to know from it.

use anyhow::Result;

use crate::change::{Change, Facts, Package, TreeFacts};
use crate::model::{Problem, Release, Rule, Subject, Violation};
use crate::text::{Span, Spot};
use crate::words::Phrase;

/// Two versions that show the order where those of the packages cannot be worked out.
pub struct StandIn {
    pub new: String,
    pub old: Release,
    pub written: Spot,
}

pub trait Check {
    /// The rules of its checks, apart from those of its schemes.
    fn rules(&self) -> Vec<&'static Rule> {
        Vec::new()
    }

    /// Gathers its own facts about one package, and applies its rules to them.
    fn violations(&self, _change: &Change, _facts: &Facts) -> Result<Vec<Violation>> {
        Ok(Vec::new())
    }

    /// What is wrong between its packages.
    fn violations_in_tree(
        &self,
        _change: &Change,
        _tree: &TreeFacts,
    ) -> Result<Vec<(Subject, Violation)>> {
        Ok(Vec::new())
    }

    /// The same fall, with the rule that names its cause or the remedies that its files allow.
    fn blame(&self, _change: &Change, _facts: &Facts, fall: Violation) -> Result<Violation> {
        Ok(fall)
    }

    /// Any other violation in the version, with its cause if only the manifest's text shows that.
    fn trace(&self, _facts: &Facts, violation: Violation) -> Violation {
        violation
    }

    fn stand_in(&self, _facts: &Facts) -> Option<StandIn> {
        None
    }

    /// The lines that a merge left, in a format that can be read in spite of them.
    fn conflict_markers(&self, _package: &Package) -> Vec<Span> {
        Vec::new()
    }

    /// What the change brings into the manifest's older parts that its tools complain about.
    fn arriving_problem(&self, _facts: &Facts) -> Option<Problem> {
        None
    }

    /// Whether the build numbers the release, so that no change owes the manifest a new one.
    fn is_numbered_by_build(&self, _package: &Package) -> bool {
        false
    }

    /// What the package builds that it did not build before, though its version stays.
    fn builds_more(&self, _facts: &Facts) -> Option<Phrase> {
        None
    }
}
