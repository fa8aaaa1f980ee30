//! The releases that bear on a version. Each kind of evidence is a [`Source`], and a line in [`SOURCES`].

mod answered;
mod archives;
mod holdings;
mod listed;
mod meanwhile;
mod published;
mod remote;
mod reverts;
mod tagged;
mod tracked;

use anyhow::Result;

pub use self::answered::Answered;
pub use self::holdings::{Holding, Holdings, Placed, Relation};
pub(super) use self::reverts::reverted;
pub(super) use self::tracked::BaseCopy;
use super::{Package, Project, View};
use crate::git::Id;
use crate::model::{Constraint, Occasion, Origin, Release, Scheme, Shipped, Unshipped};

/// The first that knows whether a version shipped is believed.
static SOURCES: &[&dyn Source] = &[
    &published::Archives,
    &remote::BuiltBranches,
    &reverts::Reverts,
    &tagged::ReleaseTags,
    &remote::RemoteBranches,
];

trait Source: Sync {
    /// The floors that `version` may not be above, and the releases that have taken it.
    fn releases(&self, _history: &History, _version: &str) -> Result<Vec<Release>> {
        Ok(Vec::new())
    }

    /// Whether the version of `package`, which the history's tip holds, has reached users.
    fn shipped(&self, _history: &History, _package: &Package) -> Result<Shipped> {
        Ok(Shipped::Unknown)
    }
}

/// What came before a package's new version. It is asked anew for each version that is considered.
pub struct History<'a> {
    pub new: &'a View<'a>,
    /// The tree before the change, and that of the branch which it is to be merged into.
    pub earlier: Vec<&'a View<'a>>,
    pub before: Option<&'a Package>,
    pub after: &'a Package,
    /// The commit that holds `before`.
    pub tip: Option<Id>,
    pub scheme: &'static dyn Scheme,
    pub occasion: Occasion,
}

impl<'a> History<'a> {
    /// All that came before the version after the package's own.
    pub fn up_to(view: &'a View<'a>, package: &'a Package, scheme: &'static dyn Scheme) -> Self {
        Self {
            new: view,
            earlier: vec![view],
            before: Some(package),
            after: package,
            tip: view.snapshot.commit,
            scheme,
            occasion: Occasion::Uncommitted,
        }
    }

    fn project(&self) -> &'a Project<'a> {
        self.new.project
    }

    /// The commit that makes the change, once there is one.
    fn change(&self) -> Option<Id> {
        if self.new.snapshot.is_committed() {
            self.new.snapshot.commit
        } else {
            None
        }
    }

    /// Whether `version` takes back the version that was there.
    fn steps_back_to(&self, version: &str) -> bool {
        let old = self.before.and_then(|old| old.first_build());
        old.is_some_and(|old| old.is_above(version))
    }

    /// The manifest's earlier uploads that have this version, or that under another epoch.
    pub(super) fn listed_as(&self, version: &str) -> Vec<Release> {
        let package = self.after;
        let is_earlier = |upload: &Release| {
            upload.written.as_ref().map(|spot| &spot.span) != Some(&package.written.span)
        };
        let same = package
            .ecosystem
            .uploads_of(package, version)
            .into_iter()
            .find(is_earlier);
        // A revert takes out the entries that show the twin to be an earlier one.
        let twins = [package].into_iter().chain(self.before);
        let twins = twins.flat_map(|side| side.ecosystem.under_other_epochs(side, version));
        let twins = twins.filter(is_earlier).map(|twin| Release {
            constraint: Constraint::Taken,
            ..twin
        });
        let releases = same.into_iter().chain(twins);
        releases.map(|release| self.on_one_line(release)).collect()
    }

    pub fn releases(&self, version: &str) -> Result<Vec<Release>> {
        let mut releases = self.listed_as(version);
        releases.extend(self.after.ecosystem.rivals(self, version)?);
        for source in SOURCES {
            releases.extend(
                source
                    .releases(self, version)?
                    .into_iter()
                    .map(|release| self.on_one_line(release)),
            );
        }
        published::overrule_git(self, version, releases.iter_mut())?;
        Ok(releases)
    }

    /// Where every commit is built, it is built for the one line of development, whatever its entry targets.
    fn on_one_line(&self, release: Release) -> Release {
        if self.scheme.builds_every_commit() {
            Release {
                target: None,
                ..release
            }
        } else {
            release
        }
    }

    /// Whether the version of `package`, which the tip holds, has reached users.
    pub fn shipped(&self, package: &Package) -> Result<Shipped> {
        let mut untagged = Shipped::Unknown;
        for source in SOURCES {
            match source.shipped(self, package)? {
                Shipped::Unknown => {}
                // A missing tag is the weakest evidence, so a later source may know better.
                answer @ Shipped::No(Unshipped::Untagged) => untagged = answer,
                answer => return Ok(answer),
            }
        }
        Ok(untagged)
    }

    /// How a release that has shipped bears on the new version.
    fn constraint_of(&self, version: &str) -> Constraint {
        if self.after.lacks_upload(version) {
            Constraint::Lost
        } else {
            Constraint::Floor
        }
    }

    /// The old tree's release, with what is known of its shipping. `counted` is its version where
    /// that had to be counted.
    pub(super) fn old_release(
        &self,
        version: &str,
        counted: Option<&str>,
    ) -> Result<Option<Release>> {
        let Some(old) = self.before else {
            return Ok(None);
        };
        let Some(mut release) = old.last_release(self.scheme, Origin::Before, version) else {
            return Ok(None);
        };
        let is_own_version =
            old.target.is_none() || old.version.as_deref() == Some(&release.version);
        if let Some(counted) = counted {
            counted.clone_into(&mut release.version);
        }
        if is_own_version && !old.syntax().is_above(version, &release.version) {
            // Where one entry replaces another under its number, the tag may only be still to come.
            let is_replaced = old.version.as_deref() == Some(version)
                && self.after.differs_in_upload(old, version);
            release.shipped = match self.shipped(old)? {
                Shipped::No(Unshipped::Untagged) if is_replaced => Shipped::Unknown,
                Shipped::Yes(_) | Shipped::Unknown
                    if self.steps_back_to(version) && remote::is_ahead_of_own_line(self, old)? =>
                {
                    Shipped::No(Unshipped::NotOnThisLine)
                }
                shipped => shipped,
            };
            if release.shipped.is_yes() {
                release.constraint = self.constraint_of(&release.version);
            }
        }
        Ok(Some(self.on_one_line(release)))
    }
}
