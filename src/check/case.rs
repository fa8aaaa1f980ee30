//! One package before and after a change, and all that is checked of it.

use std::cell::OnceCell;

use anyhow::Result;
use jiff::civil::Date;

use super::{Comparison, cargo, changelog, file, release, ruyi, spec, upgrade_path, version};
use crate::finding::{Finding, Level};
use crate::manifest::changelog::Changelog;
use crate::manifest::ruyi::RuyiManifest;
use crate::manifest::spec::SpecFile;
use crate::package::past::Past;
use crate::package::{Package, Profile, today};
use crate::repo::Id;

pub(super) struct Case<'p> {
    pub comparison: &'p Comparison<'p>,
    pub old: Option<Package>,
    /// The commit that holds `old`.
    pub old_commit: Option<Id>,
    pub new: Package,
    pub profile: Profile,
    /// The old and the new side with their `%autorelease` numbers, where those matter.
    pub counted: OnceCell<(Option<Package>, Package)>,
    findings: OnceCell<Vec<Finding>>,
}

impl<'p> Case<'p> {
    pub fn new(comparison: &'p Comparison<'p>, old: Option<Package>, new: Package) -> Result<Self> {
        let profile = comparison.new.profile(&new, old.as_ref())?;
        let mut case = Self {
            comparison,
            old,
            old_commit: comparison.old.snapshot.commit,
            new,
            profile,
            counted: OnceCell::new(),
            findings: OnceCell::new(),
        };
        if comparison.release && comparison.judges_all() && !case.version_changed() {
            release::compare_with_previous(&mut case)?;
        }
        Ok(case)
    }

    pub fn version_changed(&self) -> bool {
        self.old
            .as_ref()
            .is_none_or(|old| old.version != self.new.version)
    }

    pub fn past<'a>(&'a self, package: &'a Package) -> Result<Past<'a>> {
        Past::new(self.comparison.project, package)
    }

    /// The day of the commit being judged, or today for one that is not made yet.
    pub fn date(&self) -> Date {
        let snapshot = &self.comparison.new.snapshot;
        let commit = self
            .comparison
            .project
            .repo
            .zip(snapshot.commit)
            .filter(|_| snapshot.is_committed());
        commit
            .and_then(|(repo, id)| repo.commit(id).ok())
            .map_or_else(today, |commit| commit.date)
    }

    pub fn findings(&self) -> Result<&[Finding]> {
        if self.findings.get().is_none() {
            self.findings.set(self.judge()?).ok();
        }
        Ok(self.findings.get().map_or(&[], Vec::as_slice))
    }

    fn judge(&self) -> Result<Vec<Finding>> {
        let config = &self.comparison.project.config;
        let about = |finding: Finding| Finding {
            subject: self.new.subject(),
            ..finding
        };
        let mut findings: Vec<_> = file::findings(self)
            .into_iter()
            .filter_map(|finding| config.apply(about(finding)))
            .collect();
        if findings.iter().any(|finding| finding.level == Level::Error) {
            return Ok(findings);
        }
        // All of these are about the one version, so the gravest speaks for them.
        let mut of_version = match self.new.kind {
            _ if self.new.is(&Changelog) => changelog::version_findings(self)?,
            _ if self.new.is(&SpecFile) => spec::version_findings(self)?,
            _ if self.new.is(&RuyiManifest) => ruyi::findings(self)?,
            _ => version::findings(self)?,
        };
        if self.comparison.release {
            of_version.splice(0..0, release::findings(self));
        }
        of_version.extend(cargo::version_findings(self)?);
        if of_version
            .iter()
            .all(|finding| finding.level < Level::Error)
        {
            of_version.extend(upgrade_path::finding(self)?);
        }
        findings.extend(config.apply_to_one_mistake(of_version.into_iter().map(about)));
        // What follows from a wrong version is not worth a word until that is mended.
        if findings.iter().all(|finding| finding.level < Level::Error) {
            let further = [
                changelog::released_entry_grew(self)?,
                spec::changelog_finding(self),
                cargo::stale_lock(self)?,
            ];
            let further = further
                .into_iter()
                .flatten()
                .chain(release::dependency_findings(self)?);
            findings.extend(further.filter_map(|finding| config.apply(about(finding))));
        }
        Ok(findings)
    }
}
