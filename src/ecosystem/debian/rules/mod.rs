//! The rules for a changelog. Those about its version alone are its scheme's.

pub mod base;
mod changelog;
mod entry;
mod packaging;

use anyhow::Result;

use super::Changelog;
use super::facts::ChangelogFacts;
use super::read::source_format;
use super::scheme::deepin;
use crate::change::ecosystem::Check;
use crate::change::{Change, Facts, Package};
use crate::model::check::{self, Checks};
use crate::model::{Problem, Rule, Signer, Violation, problem};
use crate::text::Span;

static CHECKS: Checks<fn(&ChangelogFacts) -> Option<Violation>> = &[
    (
        &changelog::RELEASED_ENTRY,
        changelog::released_entry_retargeted,
    ),
    (&changelog::RELEASED_ENTRY, changelog::released_entry_grew),
    (&changelog::ENTRY_LOST, changelog::released_entry_lost),
    (&entry::BURIED, entry::buries_unreleased),
    (&entry::BURIED, entry::added_beneath_top),
    (&entry::MISSPELT, entry::misspelt),
    (&entry::OTHER_SERIES, entry::for_other_series),
    (&entry::DATE, entry::misdated),
    (&entry::NMU, entry::nmu_takes_maintainers_number),
    (&entry::NMU, entry::maintainer_takes_nmu_number),
    (&base::BASE_MISSING, base::base_is_missing),
    (&packaging::FORMAT, packaging::format_is_wrong),
    (&packaging::NAME, packaging::name_disagrees),
];

impl Check for Changelog {
    fn rules(&self) -> Vec<&'static Rule> {
        check::rules(CHECKS).collect()
    }

    fn violations(&self, change: &Change, facts: &Facts) -> Result<Vec<Violation>> {
        if facts.new.top().is_none() {
            return Ok(Vec::new());
        }
        let facts = ChangelogFacts::gather(change, facts)?;
        Ok(check::run(CHECKS, |check| check(&facts)))
    }

    fn blame(&self, change: &Change, facts: &Facts, fall: Violation) -> Result<Violation> {
        let format = source_format(&change.new, facts.new.path())?;
        let is_native = format.is_some_and(|it| it.text() == "3.0 (native)")
            && (facts.new.version.as_ref()).is_some_and(|it| it.parts().is_native());
        Ok(if is_native {
            packaging::with_native_remedies(fall)
        } else {
            fall
        })
    }

    /// An entry that a Debian developer has signed is Debian's, wherever it stands.
    fn trace(&self, facts: &Facts, violation: Violation) -> Violation {
        let is_debians = facts.context.signer == Signer::Debian;
        let is_import = is_debians && violation.rule == &deepin::rules::SUFFIX_MISSING;
        violation.note_if(is_import)
    }

    fn conflict_markers(&self, package: &Package) -> Vec<Span> {
        problem::conflict_markers(&package.source.text)
    }

    fn arriving_problem(&self, facts: &Facts) -> Option<Problem> {
        changelog::older_signature_arrives(facts)
    }
}
