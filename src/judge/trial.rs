//! Asks the judge about a version that is not written anywhere yet.

use std::cmp::Reverse;

use anyhow::Result;

use super::{level, rules};
use crate::change::{Change, Facts, History, NewVersion, Package, Pair, Purpose, Step};
use crate::ecosystem::copy;
use crate::model::version::{Parts, Version};
use crate::model::{Context, Draft, Level, Topic, Violation};
use crate::settings::Config;

pub struct Trial<'a> {
    pub context: &'a Context,
    config: &'a Config,
    ground: Ground<'a>,
}

/// What a version is tried in.
enum Ground<'a> {
    /// No files, but where there is a repository the releases that bear on the version.
    Version(Option<History<'a>>),
    Draft(Drafted<'a>),
}

/// A package in a change, whose files get the version in memory.
struct Drafted<'a> {
    change: &'a Change<'a>,
    facts: &'a Facts,
    /// What is wrong with the package as it is.
    violations: &'a [Violation],
    /// The manifest whose version is history, so that another one follows it and does not replace it.
    follows: Option<&'a Package>,
}

impl Drafted<'_> {
    /// The change and the package with this version written, unless the files cannot hold it.
    fn written(&self, version: &str) -> Result<Option<(Change<'_>, Package)>> {
        let (package, view, mut draft) = (&self.facts.new, &self.change.new, Draft::default());
        let edit = |purpose| NewVersion {
            package: self.follows.unwrap_or(package),
            version,
            purpose,
        };
        let written = if self.follows.is_some() {
            package
                .ecosystem
                .follow(edit(Purpose::Commit), view, &mut draft)
        } else {
            package
                .ecosystem
                .write(&[edit(Purpose::Correction)], view, &mut draft)
        };
        if written.is_err() || package.is_counted() && draft.paths().is_empty() {
            return Ok(None);
        }
        let change = self.change.with_draft(&draft);
        let read_back = change.new.read(package.path(), package.ecosystem)?;
        Ok(read_back.map(|package| (change, package)))
    }

    /// What the judge finds in the package with this version. A fault beside the version counts only
    /// if the version brings it.
    fn violations(&self, version: &str) -> Result<Vec<Violation>> {
        let (change, package) = match self.written(version)? {
            Some(written) => written,
            None => {
                let version = Version::new(self.facts.new.syntax(), version);
                (
                    self.change.clone(),
                    self.facts.new.with_version(Some(version)),
                )
            }
        };
        // Where each version has a file of its own, another version replaces nothing.
        let mut pairs = [if package.is_one_version() {
            Pair::new(None, self.facts.tip, package)
        } else {
            self.facts.pair_with(package)
        }];
        change.count(&mut pairs)?;
        let [pair] = pairs;
        let mut violations = rules::of_package(&change, &change.facts(pair)?)?;
        let is_old = |new: &Violation| self.violations.iter().any(|old| old.what == new.what);
        violations.retain(|new| new.rule.topic == Topic::Version || !is_old(new));
        // Any new upstream version needs a new checksum, which is the packager's to supply.
        violations.retain(|new| new.rule != &copy::STALE_COPY);
        Ok(violations)
    }
}

impl<'a> Trial<'a> {
    pub fn of_version(
        context: &'a Context,
        config: &'a Config,
        history: Option<History<'a>>,
    ) -> Self {
        Self {
            context,
            config,
            ground: Ground::Version(history),
        }
    }

    pub(super) fn of_draft(
        change: &'a Change<'a>,
        facts: &'a Facts,
        violations: &'a [Violation],
    ) -> Result<Self> {
        let (new, project) = (&facts.new, change.project);
        let follows = match (&facts.step, &new.version) {
            _ if !new.ecosystem.keeps_log() => None,
            (Step::Kept, _) => Some(new),
            (Step::Standing, Some(version))
                if project.repo.is_some()
                    && !project.tags_of(new)?.of_version(version)?.is_empty() =>
            {
                Some(new)
            }
            // The entries that a revert takes out are to come back.
            (Step::Restored, _) if facts.drops_entries() => facts.replaced.as_ref(),
            _ => None,
        };
        Ok(Self {
            context: &facts.context,
            config: &project.config,
            ground: Ground::Draft(Drafted {
                change,
                facts,
                violations,
                follows,
            }),
        })
    }

    /// The errors and warnings that this version would get, the gravest first.
    pub fn objections(&self, version: &str) -> Result<Vec<(Level, Violation)>> {
        let violations = match &self.ground {
            Ground::Draft(drafted) => drafted.violations(version)?,
            Ground::Version(None) => rules::of_version(version, self.context),
            Ground::Version(Some(history)) => {
                let mut context = self.context.clone();
                context.releases.extend(history.releases(version)?);
                rules::of_version(version, &context)
            }
        };
        let graded = violations
            .into_iter()
            .filter_map(|it| Some((level::level(&it, self.config)?, it)));
        // verlint never offers a version that is taken, however mildly the rule speaks of it.
        let mut objections: Vec<_> = graded
            .filter(|(level, it)| *level > Level::Note || rules::is_about_taken(it))
            .collect();
        objections.sort_by_key(|(level, _)| Reverse(*level));
        Ok(objections)
    }

    /// Whether `--fix` may put this version in the place of the one that is there.
    pub(super) fn may_write(&self, version: &str) -> Result<bool> {
        let Ground::Draft(drafted) = &self.ground else {
            return Ok(false);
        };
        // A native changelog's tags may have run ahead of it.
        let (new, project) = (&drafted.facts.new, drafted.change.project);
        if let Some(tip) = drafted.facts.tip
            && new.target.is_some()
            && new.folder().is_empty()
            && Parts::of(version).is_native()
            && project.tags_of(new)?.named_for(tip, version)?.is_some()
        {
            return Ok(false);
        }
        Ok(drafted.follows.is_none()
            && drafted.written(version)?.is_some()
            && self.objections(version)?.is_empty())
    }
}
