//! Gathers what the rules about other things than the version's order need.

use anyhow::Result;

use super::tags::Tagged;
use super::touched::is_built;
use super::{Change, Facts, Released, Step, Unbumped};
use crate::manifest::cargo::{Dependency, workspace};
use crate::manifest::ruyi::Location;
use crate::manifest::{Package, Tree};
use crate::repo::{Filter, Id};
use crate::scheme::semver;
use crate::version::Syntax;

/// The files that differ from a commit.
struct ChangedFiles(Vec<String>);

impl Change<'_> {
    pub(super) fn add_companions(&self, facts: &mut Facts) -> Result<()> {
        if !facts.step.changes_version() {
            facts.released = self.release_of_kept_version(facts)?;
        }
        if facts.new.top().is_some() {
            facts.surroundings = Some(self.surroundings(facts)?);
            facts.context.custom = self.custom(facts)?;
        }
        if facts.new.ruyi().is_some() && facts.replaced.is_none() {
            facts.highest_in_index = self.highest_in_index(&facts.new)?;
        }
        if let Some((old, since)) = facts.old.as_ref().zip(facts.tip)
            && let Some(tip) = self.new.snapshot.commit
            && facts.step.changes_version()
        {
            facts.demand = self.new.demand(facts.context.scheme, old, since, tip)?;
        }
        if facts.new.cargo().is_none() {
            return Ok(());
        }
        facts.lock = self.lock_to_judge(facts)?;
        if facts.step == Step::Changed {
            facts.other_locks = self.other_locks(facts)?;
        }
        if facts.shipping && facts.context.scheme.is(&semver::STRICT) {
            facts.dependencies = self.dependencies(&facts.new)?;
        }
        Ok(())
    }

    /// `touched` are the package's files whose change may call for a new version.
    pub(super) fn unbumped(&self, facts: &Facts, touched: Vec<String>) -> Result<Option<Unbumped>> {
        let (new, scheme) = (&facts.new, facts.context.scheme);
        let is_kept = self.may_owe_bump() && facts.step == Step::Kept;
        let Some(version) = new.version.as_ref().filter(|_| is_kept) else {
            return Ok(None);
        };
        let is_numbered_later = new.is_autorelease()
            || new.has_release_zero()
            || new.top().is_some_and(|top| scheme.is_pending(top.target));
        if is_numbered_later || new.ruyi().is_some() {
            return Ok(None);
        }
        if self.project.config.settings.bump_on_change {
            return Ok(touched.into_iter().next().map(Unbumped::AnyFile));
        }
        if new.spec().is_none() {
            return Ok(None);
        }
        // Where releases are tagged, a version without a tag is still in the making.
        let tags = self.project.tags_of(new)?;
        let mut has_shipped = false;
        for release in tags.of_version(version)? {
            has_shipped |= facts.tip.map_or(Ok(false), |tip| {
                self.project.repo()?.reaches(tip, release.commit)
            })?;
        }
        Ok((has_shipped || !tags.would_have_tag(version)?).then_some(Unbumped::Spec(touched)))
    }

    fn highest_in_index(&self, package: &Package) -> Result<Option<String>> {
        let is_manifest = |path: &str| package.kind.claims(path);
        let paths = self.old.snapshot.files_in(package.folder(), &is_manifest)?;
        let versions = paths
            .iter()
            .filter_map(|path| Some(Location::of(path)?.version));
        let higher = |a, b| if Syntax::SemVer.is_above(b, a) { b } else { a };
        let valid = versions.filter(|version| Syntax::SemVer.validate(version).is_ok());
        Ok(valid.reduce(higher).map(String::from))
    }

    fn release_of_kept_version(&self, facts: &Facts) -> Result<Option<Released>> {
        let (new, strict) = (&facts.new, facts.context.scheme.is(&semver::STRICT));
        let grew = facts
            .old
            .as_ref()
            .is_some_and(|old| new.items_on_top() > old.items_on_top());
        let Some((version, tip)) = new
            .version
            .as_ref()
            .zip(self.old.snapshot.commit)
            .filter(|_| strict || grew)
        else {
            return Ok(None);
        };
        let tags = self.project.tags_of(new)?;
        let mut releases = tags.of_version(version)?;
        // Where the packaging has tags of its own, upstream's does not release it.
        let last = new
            .entries()
            .nth(1)
            .map(|entry| tags.of_version(entry.version))
            .transpose()?;
        if releases
            .iter()
            .chain(last.iter().flatten())
            .any(Tagged::names_whole_version)
        {
            releases.retain(Tagged::names_whole_version);
        }
        for release in releases {
            if self.project.repo()?.reaches(tip, release.commit)?
                && let Some(package) = tags.package_at(&release)?
            {
                let changed_file = if strict {
                    self.changed_file(new, release.commit)?
                } else {
                    None
                };
                return Ok(Some(Released {
                    tag: release.tag,
                    package,
                    changed_file,
                }));
            }
        }
        Ok(None)
    }

    /// One of the package's files that differs from its release, and that this change answers for.
    fn changed_file(&self, package: &Package, release: Id) -> Result<Option<String>> {
        let since = |commit: Option<Id>| {
            let list = || {
                self.new
                    .snapshot
                    .changes_since(&self.project.repo()?.at(commit)?, Filter::files(&is_built))
            };
            self.new
                .memo()
                .get(&format!("{commit:?}"), || list().map(ChangedFiles))
        };
        let whole = self.judges_all() || self.shipping;
        let (all, now) = (
            since(Some(release))?,
            since(if whole {
                Some(release)
            } else {
                self.old.snapshot.commit
            })?,
        );
        let own = all.0[all
            .0
            .partition_point(|path| path.as_str() < package.folder())..]
            .iter();
        for path in own.take_while(|path| path.starts_with(package.folder())) {
            if now.0.binary_search(path).is_ok() && self.new.owns(package, path)? {
                return Ok(Some(path.clone()));
            }
        }
        Ok(None)
    }

    fn dependencies(&self, package: &Package) -> Result<Vec<Dependency>> {
        let root = workspace::root_of(&self.new, package)?;
        let needed = package
            .cargo()
            .into_iter()
            .flat_map(|manifest| &manifest.dependencies)
            .filter(|used| !used.dev);
        let resolved =
            needed.map(
                |used| match root.as_ref().and_then(|root| root.dependency(&used.key)) {
                    Some(declared) if used.inherited => Dependency {
                        key_span: used.key_span.clone(),
                        ..declared.clone()
                    },
                    _ => used.clone(),
                },
            );
        Ok(resolved.collect())
    }
}
