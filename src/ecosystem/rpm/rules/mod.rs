//! The rules for a spec. Those about its version alone are its scheme's.

mod autorelease;
mod dist;
mod log;
mod sources;
mod subpackages;

use anyhow::Result;

use super::SpecFile;
use super::facts::SpecFacts;
use super::scheme::rules::{DIST_FORM, DIST_REMOVED, RELEASE};
use crate::change::ecosystem::{Check, StandIn};
use crate::change::{Change, Facts, Package};
use crate::model::check::{self, Checks};
use crate::model::{Rule, Violation, problem};
use crate::text::{self, Span};
use crate::words::{Phrase, say};

static CHECKS: Checks<fn(&SpecFacts) -> Option<Violation>> = &[
    (&RELEASE, log::release_does_not_restart),
    (&DIST_FORM, dist::loses_question_mark),
    (&log::CHANGELOG, log::log_is_wrong),
    (&subpackages::NOT_HIGHER, subpackages::not_higher),
    (&subpackages::RENAME, subpackages::rename_not_obsoleted),
];

impl Check for SpecFile {
    fn rules(&self) -> Vec<&'static Rule> {
        check::rules(CHECKS)
            .chain([&autorelease::AUTORELEASE_LOWER])
            .collect()
    }

    fn violations(&self, change: &Change, facts: &Facts) -> Result<Vec<Violation>> {
        let spec_facts = SpecFacts::gather(facts);
        let mut violations = check::run(CHECKS, |check| check(&spec_facts));
        violations.extend(sources::names_old_tarball(change, facts)?);
        Ok(violations)
    }

    fn blame(&self, _: &Change, facts: &Facts, fall: Violation) -> Result<Violation> {
        Ok(autorelease::blame(facts, fall))
    }

    fn trace(&self, facts: &Facts, violation: Violation) -> Violation {
        match violation.rule == &DIST_REMOVED {
            true => dist::blame(facts, violation),
            false => violation,
        }
    }

    fn stand_in(&self, facts: &Facts) -> Option<StandIn> {
        log::stand_in(facts)
    }

    fn conflict_markers(&self, package: &Package) -> Vec<Span> {
        let text = &package.source.text;
        // In a description or a script, a row of `=` underlines a heading.
        let log = super::read::log::before(text).len();
        let prose = text.find("\n%description").unwrap_or(0)..log;
        let mut markers = problem::conflict_markers(text);
        markers.retain(|it| !(text[it.clone()].starts_with('=') && prose.contains(&it.start)));
        markers
    }

    fn is_numbered_by_build(&self, package: &Package) -> bool {
        package.is_autorelease() || package.has_release_zero()
    }

    fn builds_more(&self, facts: &Facts) -> Option<Phrase> {
        let (old, new, files) = (facts.replaced.as_ref()?, &facts.new, &facts.touched);
        let (now, version) = (new.outline()?, new.shown_version()?);
        let before = old.outline()?;
        let mut names = files.iter().map(|path| text::split_path(path).1);
        let edited = names.find(|name| now.sources.iter().any(|source| source == name));
        let gained = now
            .sources
            .iter()
            .find(|source| !before.sources.contains(source));
        // A tarball under another name, with the version still in it, is the same source.
        let upstream = new.version.as_ref()?.upstream();
        let is_renamed = |source: &&String| {
            now.sources.len() <= before.sources.len()
                && source.contains(upstream)
                && source.contains(".tar")
        };
        let gained = gained.filter(|source| !is_renamed(source));
        if let Some(source) = gained.map(String::as_str).or(edited) {
            return Some(say!("source-changes-unbumped", source, version));
        }
        let name = before
            .not_above(&now)
            .into_iter()
            .find(|name| !now.not_above(&before).contains(name))?;
        Some(say!("subpackage-rises-alone", name, version))
    }
}
