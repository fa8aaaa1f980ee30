//! The releases of other lines, which an old line must stay below.

use std::rc::Rc;

use anyhow::Result;

use super::tags::Tagged;
use super::{Package, View, branches};
use crate::git::Id;
use crate::model::version::Version;
use crate::model::{Context, Kind, Scheme};

pub struct Newest {
    pub version: Version,
    /// Its tag, or the branch that has built it.
    pub name: String,
    commit: Id,
}

/// Each with its commit.
pub(super) struct TagsElsewhere(pub Vec<(String, Id)>);

/// Those that the default branch lacks.
struct OwnCommits(foldhash::HashSet<Id>);

impl From<Tagged> for Newest {
    fn from(tagged: Tagged) -> Self {
        Self {
            version: tagged.version,
            name: tagged.tag,
            commit: tagged.commit,
        }
    }
}

impl View<'_> {
    /// Whether the work keeps up an older release. The branch's name may say so. Or else the work holds
    /// such a branch, or a release of the package, that `origin`'s default branch lacks.
    pub fn is_on_release_line(&self, package: &Package) -> Result<bool> {
        let Some(branch) = self.project.branch.as_deref() else {
            return Ok(false);
        };
        if branches::is_release_line(branch) {
            return Ok(true);
        }
        let Some((repo, head)) = self.project.repo.zip(self.snapshot.commit) else {
            return Ok(false);
        };
        if branches::is_main_line(branch)
            || branches::ships(self.project, &format!("origin/{branch}"))?
        {
            return Ok(false);
        }
        let last = self.project.tags_of(package)?.nearest(head, None)?;
        if last
            .iter()
            .any(|it| branches::is_named_for(branch, it.version.upstream()))
        {
            return Ok(true);
        }
        let Some((_, default)) = repo
            .fetched_default_branch()?
            .filter(|_| !repo.is_shallow())
        else {
            return Ok(false);
        };
        let own = self.memo().get(&default.to_string(), || {
            let commits = repo.since(&[default], head)?.commits;
            Ok(OwnCommits(commits.iter().map(|it| it.id).collect()))
        })?;
        if own.0.is_empty() {
            return Ok(false);
        }
        let holds_release_branch = repo.remote_branches()?.iter().any(|(name, tip)| {
            let name = name.split_once('/').map_or("", |(_, name)| name);
            own.0.contains(tip) && branches::is_release_line(name)
        });
        let is_own = |it: &Tagged| own.0.contains(&it.commit) && !it.version.is_prerelease();
        Ok(holds_release_branch || last.iter().any(is_own))
    }

    /// The tags that name no package, are no lower than the last one here, and lie on another line.
    pub(super) fn project_releases_elsewhere(&self) -> Result<Rc<TagsElsewhere>> {
        self.memo().get("", || {
            let mut found = Vec::new();
            let Some((repo, head)) = self.project.repo.zip(self.snapshot.commit) else {
                return Ok(TagsElsewhere(found));
            };
            for (tag, commit) in self.project.bare_tags_since(head)? {
                if !repo.reaches(head, commit)? && !repo.reaches(commit, head)? {
                    found.push((tag.to_owned(), commit));
                }
            }
            Ok(TagsElsewhere(found))
        })
    }

    /// What a release branch must stay below, the highest first. The very next release of another line has
    /// changes that this one lacks, unless a new upstream version brings them. None does for a step that counts on.
    pub fn releases_elsewhere(
        &self,
        package: &Package,
        cx: &Context,
        own: &Version,
        step: Kind,
    ) -> Result<Vec<Newest>> {
        let scheme = cx.scheme;
        let mut releases = Vec::from_iter(self.newest_elsewhere(package, scheme, own)?);
        let numbers_its_source = !own.syntax.is_packaging()
            || own.parts().is_native()
            || step.counts_on()
            || scheme.builds_every_commit() && cx.is_own();
        // The update of another series, such as `1+deb11u1` after `1`, has another form.
        let form = |version: &Version| version.parts().tail().replace(char::is_numeric, "");
        let counts = |other: &Version| match numbers_its_source {
            true => other.upstream() != own.upstream(),
            false => {
                other.parts().is_native()
                    || other.upstream() == own.upstream() && form(other) == form(own)
            }
        };
        if let Some(head) = self.snapshot.commit
            && !package.is_counted()
            && let Some(next) = self
                .project
                .tags_of(package)?
                .lowest_elsewhere(head, own, counts)?
            && releases
                .iter()
                .all(|newest| newest.version.is_above(&next.version))
        {
            releases.push(next.into());
        }
        // A line passes the fixes of its own side branches, as `1.2` does those of `1.2.1`.
        if let Some((repo, branch)) = self.project.repo.zip(self.project.branch.as_ref()) {
            let mut sides = Vec::from_iter(branches::all(repo)?.into_keys());
            sides.retain(|side| side.starts_with(&format!("{branch}.")));
            releases.retain(|it| {
                !sides
                    .iter()
                    .any(|side| branches::is_named_for(side, it.version.upstream()))
            });
        }
        // Not every release has a tag.
        let counts = |other: &Version| {
            counts(other) || scheme.builds_every_commit() && other.upstream() == own.upstream()
        };
        releases.extend(self.next_on_default_branch(package, scheme, own, counts)?);
        Ok(releases)
    }

    /// Where no tag shows it: the lowest upload above `own` that counts, in the changelog of `origin`'s
    /// default branch, or the later line that its manifest has begun.
    fn next_on_default_branch(
        &self,
        package: &Package,
        scheme: &dyn Scheme,
        own: &Version,
        counts: impl Fn(&Version) -> bool,
    ) -> Result<Option<Newest>> {
        let Some(repo) = self.project.repo else {
            return Ok(None);
        };
        if !own.syntax.is_packaging() {
            let is_later =
                |it: &Newest| it.version.is_above(own) && line_of(&it.version) != line_of(own);
            return Ok(self.on_default_branch(package)?.filter(is_later));
        }
        let Some((name, commit)) = repo.fetched_default_branch()? else {
            return Ok(None);
        };
        let Some(theirs) = self.project.at(Some(commit))?.find(package)? else {
            return Ok(None);
        };
        let uploads = theirs.finished_uploads(scheme);
        let uploads = uploads.map(|it| Version::new(own.syntax, it.version));
        // The work has those that came before it parted, whatever an edit has made of their entries.
        let fork = self
            .snapshot
            .commit
            .map(|head| repo.merge_base(head, commit))
            .transpose()?
            .flatten();
        let shared = self.project.at(fork)?.find(package)?;
        let is_lacking =
            |it: &Version| shared.as_ref().is_none_or(|shared| shared.lacks_upload(it));
        let higher = uploads.take_while(|it| it.is_above(own) && is_lacking(it));
        let lowest = higher.filter(counts).last();
        Ok(lowest.map(|version| Newest {
            version,
            name,
            commit,
        }))
    }

    /// `origin`'s default branch, if it has given the package this version since the work parted from it.
    pub fn default_branch_with(&self, package: &Package, version: &str) -> Result<Option<String>> {
        let Some((repo, head)) = self.project.repo.zip(self.snapshot.commit) else {
            return Ok(None);
        };
        let Some(mut theirs) = self
            .on_default_branch(package)?
            .filter(|_| !repo.is_shallow())
        else {
            return Ok(None);
        };
        while theirs.version.is_above(version) && !repo.reaches(head, theirs.commit)? {
            match self
                .project
                .before(package, theirs.commit, |it| it.version.clone())?
            {
                Some((
                    commit,
                    Package {
                        version: Some(version),
                        ..
                    },
                )) => {
                    (theirs.commit, theirs.version) = (commit, version);
                }
                _ => return Ok(None),
            }
        }
        let is_taken = &*theirs.version == version && !repo.reaches(head, theirs.commit)?;
        Ok(is_taken.then_some(theirs.name))
    }

    /// What `origin`'s default branch holds.
    fn on_default_branch(&self, package: &Package) -> Result<Option<Newest>> {
        let Some((name, commit)) = self.project.repo()?.fetched_default_branch()? else {
            return Ok(None);
        };
        let theirs = self
            .project
            .at(Some(commit))?
            .read(package.path(), package.ecosystem)?;
        let version = theirs
            .filter(|it| it.is_same_package(package))
            .and_then(|it| it.version);
        Ok(version.map(|version| Newest {
            version,
            name,
            commit,
        }))
    }

    /// The newest release, if it is of a later upstream version and on a line that this one lacks.
    pub fn newest_elsewhere(
        &self,
        package: &Package,
        scheme: &dyn Scheme,
        own: &Version,
    ) -> Result<Option<Newest>> {
        let Some((repo, head)) = self.project.repo.zip(self.snapshot.commit) else {
            return Ok(None);
        };
        let tagged = self.project.tags_of(package)?.highest_above(own)?;
        let mut newest = tagged.map(Newest::from);
        if scheme.builds_every_commit()
            && let Some(built) = self.on_default_branch(package)?
            && built
                .version
                .is_above(newest.as_ref().map_or(own, |it| &it.version))
        {
            newest = Some(built);
        }
        match newest {
            Some(it)
                if it.version.upstream() != own.upstream() && !repo.reaches(head, it.commit)? =>
            {
                Ok(Some(it))
            }
            _ => Ok(None),
        }
    }
}

/// Its first two numbers.
fn line_of(version: &Version) -> Vec<&str> {
    version.upstream().split('.').take(2).collect()
}
