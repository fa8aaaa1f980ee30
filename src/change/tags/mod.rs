//! A package's release tags. A tag is one when its name holds the version that the package has at
//! the tagged commit.

mod index;
mod names;

use std::rc::Rc;

use anyhow::Result;
use foldhash::HashMap;

pub(super) use self::index::TagIndex;
use self::index::{ByCommit, Filed, Group};
use super::{Package, Project};
use crate::git::tag_name::{self, Rough, Sought};
use crate::git::{Cache, Id, Landmarks, Ref, Repo};
use crate::model::version::Version;
use crate::model::{custom, is_unreleased};

/// A tag, and the version that one reading of its name gives.
#[derive(Clone, Copy)]
struct Candidate<'a> {
    tag: &'a Ref,
    version: &'a str,
    /// Its name has neither a package nor a vendor.
    bare: bool,
}

#[derive(Clone, Debug)]
pub struct Tagged {
    pub tag: String,
    pub commit: Id,
    pub version: Version,
    /// The manifest's path at that commit.
    path: String,
}

impl Tagged {
    pub(super) fn names_whole_version(&self) -> bool {
        let sought = Sought::new(self.version.syntax, &self.version);
        tag_name::readings(&self.tag)
            .iter()
            .any(|reading| sought.is_whole_in(reading.version))
    }
}

pub struct Tags<'a> {
    project: &'a Project<'a>,
    repo: &'a Repo,
    index: &'a TagIndex,
    package: &'a Package,
    refs: &'a [Ref],
    /// The tags that name the package or a vendor.
    named: Vec<&'a Group>,
}

impl<'a> Tags<'a> {
    /// Each group with whether its names are bare.
    fn groups(&self) -> impl Iterator<Item = (&'a Group, bool)> {
        let named = self.named.iter().map(|group| (*group, false));
        named.chain([(&self.index.bare, true)])
    }

    /// All of them, with those that are set aside.
    fn filed(&self) -> impl Iterator<Item = (Filed, bool)> {
        self.groups()
            .flat_map(|(group, bare)| group.tags.iter().map(move |filed| (*filed, bare)))
    }

    fn candidates(
        &self,
        filed: impl Iterator<Item = (Filed, bool)>,
    ) -> impl Iterator<Item = Candidate<'a>> {
        filed
            .map(|filed| self.candidate(filed))
            .filter(|candidate| !self.repo.is_set_aside(candidate.tag))
    }

    fn candidate(&self, (filed, bare): (Filed, bool)) -> Candidate<'a> {
        let tag = &self.refs[filed.tag];
        Candidate {
            tag,
            version: &tag.name[filed.start..],
            bare,
        }
    }

    /// The tags whose first numbers are no lower.
    fn roughly_from(&self, least: Rough) -> impl Iterator<Item = Candidate<'a>> {
        self.candidates(
            self.filed()
                .filter(move |(filed, _)| filed.at_most >= least),
        )
    }

    /// The tags whose first numbers allow the same upstream version.
    fn roughly_like(&self, sought: &Sought) -> impl Iterator<Item = Candidate<'a>> {
        let alike = sought.alike();
        self.candidates(self.groups().flat_map(move |(group, bare)| {
            let filed = group.numbered(&alike).into_iter();
            filed.map(move |filed| (filed, bare))
        }))
    }

    fn by_commit(&self) -> Result<Rc<ByCommit>> {
        let key = (self.package.path().to_owned(), self.package.name.clone());
        Cache::get_or_load(&self.index.by_commit, key, || {
            let mut tags: HashMap<_, Vec<_>> = HashMap::default();
            for filed in self.filed() {
                if let Some(commit) = self.repo.tagged(self.candidate(filed).tag)? {
                    tags.entry(commit).or_default().push(filed);
                }
            }
            let (landmarks, size) = (Landmarks::new(tags.keys().copied()), tags.len() * 256);
            Ok((Rc::new(ByCommit { tags, landmarks }), size))
        })
    }

    fn sought(&self, version: &str) -> Sought {
        Sought::new(self.package.syntax(), version)
    }

    /// The package's path and version at the tagged commit, if the tag is its release.
    fn look_into(&self, candidate: Candidate, commit: Id) -> Result<Option<(String, Version)>> {
        let (view, package) = (self.project.at(Some(commit))?, self.package);
        // Upstream's own tags have no packaging. A changelog that moved lists the versions that it had.
        let is_upstreams = candidate.bare
            && package.target.is_some()
            && view.snapshot.entry(package.path())?.is_none()
            && !package
                .uploads()
                .any(|upload| self.sought(&upload.version).is_in(candidate.version));
        let found = if is_upstreams {
            None
        } else {
            view.find(package)?
        };
        let Some((found, version)) = found
            .as_ref()
            .and_then(|found| Some((found, found.version.as_ref()?)))
        else {
            return Ok(None);
        };
        let sought = self.sought(version);
        let is_release = match found.target() {
            Some(target) if is_unreleased(target) => sought.is_whole_in(candidate.version),
            _ => sought.is_in(candidate.version),
        };
        Ok(is_release.then(|| (found.path().to_owned(), version.clone())))
    }

    fn open(&self, candidate: Candidate) -> Result<Option<Tagged>> {
        let Some(commit) = self.repo.tagged(candidate.tag)? else {
            return Ok(None);
        };
        let key = (
            commit,
            candidate.version.to_owned(),
            self.package.path().to_owned(),
            self.package.name.clone(),
        );
        let found = Cache::get_or_load(&self.index.opened, key, || {
            Ok((self.look_into(candidate, commit)?, 0))
        })?;
        Ok(found.map(|(path, version)| Tagged {
            tag: candidate.tag.name.clone(),
            commit,
            version,
            path,
        }))
    }

    /// The package as it was released.
    pub fn package_at(&self, release: &Tagged) -> Result<Option<Package>> {
        self.project
            .at(Some(release.commit))?
            .read(&release.path, self.package.ecosystem)
    }

    /// The tags that released exactly this version.
    pub fn of_version(&self, version: &str) -> Result<Vec<Tagged>> {
        let (sought, mut releases) = (self.sought(version), Vec::new());
        for candidate in self.roughly_like(&sought) {
            if sought.is_in(candidate.version) {
                releases.extend(
                    self.open(candidate)?
                        .filter(|release| release.version.counts_as(version)),
                );
            }
        }
        Ok(releases)
    }

    pub fn name_the_package(&self) -> bool {
        let mut filed = self.named.iter().flat_map(|group| &group.tags);
        filed.any(|filed| !self.repo.is_set_aside(&self.refs[filed.tag]))
    }

    /// Whether a release of this version would have a tag of its own. It would not where releases are
    /// not tagged, or only by upstream's version and this is a later revision.
    pub fn would_have_tag(&self, version: &str) -> Result<bool> {
        let (sought, mut tagged) = (self.sought(version), false);
        // Tags such as `0.11` say nothing of point releases.
        let is_point_release = !self.package.syntax().is_packaging() && sought.at_least[2] > 0;
        for candidate in self.candidates(self.filed()) {
            // Nor do Debian's tags of Ubuntu's uploads.
            let is_parents = version.contains("ubuntu")
                && candidate.tag.name.starts_with("debian/")
                && !candidate.version.contains("ubuntu");
            if is_parents || is_point_release && candidate.version.matches('.').count() < 2 {
                continue;
            }
            if sought.is_in(candidate.version) && !sought.is_whole_in(candidate.version) {
                if self.open(candidate)?.is_some() {
                    return Ok(false);
                }
            } else if !tagged {
                tagged = self.open(candidate)?.is_some();
            }
        }
        Ok(tagged)
    }

    /// Whether the upstream versions before the one at `tip` were released with no tag that is known,
    /// so that the last tag is of another time.
    pub fn have_ceased(&self, tip: Id) -> Result<bool> {
        let Some(last) = self.nearest(tip, None)?.into_iter().next() else {
            return Ok(false);
        };
        let is_later =
            |it: &Version| it.upstream() != last.version.upstream() && it.is_above(&last.version);
        let mut commit = tip;
        for _ in 0..custom::RELEASES {
            match self
                .project
                .before(self.package, commit, Package::upstream_part)?
            {
                Some((parent, then)) if then.version.as_ref().is_some_and(is_later) => {
                    commit = parent
                }
                _ => return Ok(false),
            }
        }
        Ok(true)
    }

    /// The releases in the history of `tip` that no later one follows, the highest first. Tags at
    /// `except` are passed over.
    pub fn nearest(&self, tip: Id, except: Option<Id>) -> Result<Vec<Tagged>> {
        let ByCommit { tags, landmarks } = &*self.by_commit()?;
        let release_at = |commit: Id| {
            self.candidates(tags[&commit].iter().copied())
                .find_map(|candidate| self.open(candidate).transpose())
                .transpose()
        };
        let mut releases = Vec::new();
        for commit in self.repo.nearest(tip, landmarks, &mut |commit| {
            Ok(Some(commit) != except && release_at(commit)?.is_some())
        })? {
            releases.extend(release_at(commit)?);
        }
        let syntax = self.package.syntax();
        releases.sort_by(|a, b| {
            syntax
                .compare(&b.version, &a.version)
                .unwrap_or(std::cmp::Ordering::Equal)
                .then(a.tag.cmp(&b.tag))
        });
        Ok(releases)
    }

    /// The highest prerelease on any line.
    pub fn last_prerelease(&self) -> Result<Option<Version>> {
        let mut last: Option<Version> = None;
        for candidate in self.candidates(self.filed()) {
            if Version::new(self.package.syntax(), candidate.version).is_prerelease()
                && let Some(release) = self.open(candidate)?
                && last.as_ref().is_none_or(|it| release.version.is_above(it))
            {
                last = Some(release.version);
            }
        }
        Ok(last)
    }

    /// The highest final release above this version, on any line.
    pub fn highest_above(&self, version: &Version) -> Result<Option<Tagged>> {
        let mut highest: Option<Tagged> = None;
        for candidate in self.roughly_from(self.sought(version).at_least) {
            let least = highest.as_ref().map_or(version, |it| &it.version);
            if self.sought(least).may_be_reached_by(candidate.version)
                && let Some(release) = self.open(candidate)?
                && release.version.is_above(least)
                && !release.version.is_prerelease()
            {
                highest = Some(release);
            }
        }
        Ok(highest)
    }

    /// A tag on another commit than `tip` that is named for this version, whatever the package had there.
    pub fn named_for(&self, tip: Id, version: &str) -> Result<Option<&'a str>> {
        let sought = self.sought(version);
        for candidate in self.roughly_like(&sought) {
            if sought.is_whole_in(candidate.version)
                && let Some(commit) = self.repo.tagged(candidate.tag)?
                && commit != tip
            {
                return Ok(Some(&candidate.tag.name));
            }
        }
        Ok(None)
    }

    /// The lowest release above `version` that counts, and that the history of `tip` lacks.
    pub fn lowest_elsewhere(
        &self,
        tip: Id,
        version: &Version,
        counts: impl Fn(&Version) -> bool,
    ) -> Result<Option<Tagged>> {
        let own = self.sought(version);
        let mut candidates = Vec::from_iter(self.roughly_from(own.at_least));
        candidates.retain(|candidate| own.may_be_reached_by(candidate.version));
        let mut lowest: Option<Tagged> = None;
        for candidate in candidates {
            let is_past_lowest = lowest.as_ref().is_some_and(|it| {
                !self
                    .sought(candidate.version)
                    .may_be_reached_by(&it.version)
            });
            if !is_past_lowest
                && let Some(release) = self.open(candidate)?
                && release.version.is_above(version)
                && counts(&release.version)
                && lowest
                    .as_ref()
                    .is_none_or(|it| it.version.is_above(&release.version))
                && !self.repo.reaches(tip, release.commit)?
            {
                lowest = Some(release);
            }
        }
        Ok(lowest)
    }

    /// Whether a higher release descends from this commit.
    pub fn has_release_after(&self, commit: Id, version: &Version) -> Result<bool> {
        for candidate in self.roughly_from(self.sought(version).at_least) {
            if let Some(release) = self.open(candidate)?
                && release.version.is_above(version)
                && self.repo.reaches(release.commit, commit)?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether a tag may be as high as `version`, by its name alone.
    pub fn name_one_as_high_as(&self, version: &str) -> bool {
        let sought = self.sought(version);
        self.roughly_from(sought.at_least)
            .any(|candidate| sought.may_be_reached_by(candidate.version))
    }

    /// The package's release at the last commit before `tip` that has a tag which could be its own.
    pub fn in_last_tagged(&self, tip: Id) -> Result<Option<Tagged>> {
        let ByCommit { tags, landmarks } = &*self.by_commit()?;
        let tags_at = |commit: Id| self.candidates(tags[&commit].iter().copied());
        let commits = self.repo.nearest(tip, landmarks, &mut |commit| {
            Ok(tags_at(commit).next().is_some())
        })?;
        let mut candidates = commits.into_iter().flat_map(tags_at);
        candidates
            .find_map(|candidate| self.open(candidate).transpose())
            .transpose()
    }

    /// Whether a release in the history of `tip` may be as high as `version`. Most changes end here,
    /// having read no history.
    pub fn may_stand_in_the_way(&self, tip: Id, version: &str) -> Result<bool> {
        let sought = self.sought(version);
        if self.project.is_audit() && self.are_all_lower(tip, sought.at_least)? {
            return Ok(false);
        }
        for candidate in self.roughly_from(sought.at_least) {
            // In an audit nearly all higher tags come later, which is quicker to see than what they hold.
            if self.project.is_audit() && !self.is_behind(tip, candidate)? {
                continue;
            }
            if sought.may_be_reached_by(candidate.version)
                && self
                    .open(candidate)?
                    .is_some_and(|release| !self.is_above(version, &release))
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The releases in the history of `tip` that have the upstream version of `version`, and are not
    /// below it.
    pub fn of_same_upstream(&self, tip: Id, version: &str) -> Result<Vec<Tagged>> {
        let (sought, mut releases) = (self.sought(version), Vec::new());
        let upstream = self.package.syntax().upstream(version);
        for candidate in self.roughly_like(&sought) {
            if sought.may_be_reached_by(candidate.version)
                && self.is_behind(tip, candidate)?
                && let Some(release) = self.open(candidate)?
                && release.version.upstream() == upstream
                && !self.is_above(version, &release)
            {
                releases.push(release);
            }
        }
        Ok(releases)
    }

    /// Whether the line shows that the first numbers of every tag in the history of `tip` are lower.
    fn are_all_lower(&self, tip: Id, numbers: Rough) -> Result<bool> {
        let Some(end) = self.repo.joins_line_at(tip) else {
            return Ok(false);
        };
        for (group, _) in self.groups() {
            if group.highest_until(self.repo, end)? >= Some(numbers) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn is_above(&self, version: &str, release: &Tagged) -> bool {
        release.version.syntax.is_above(version, &release.version)
    }

    fn is_behind(&self, tip: Id, candidate: Candidate) -> Result<bool> {
        self.repo
            .tagged(candidate.tag)?
            .map_or(Ok(false), |commit| self.repo.reaches(tip, commit))
    }
}
