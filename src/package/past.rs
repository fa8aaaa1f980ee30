//! A package's past: which of its versions were released, and where one was set.

use std::cell::{Cell, RefCell};
use std::cmp::Ordering;
use std::collections::HashMap;

use anyhow::Result;

use super::tag_search::{NotBelow, Tag, TagSearch};
use super::{Package, Project};
use crate::repo::{Id, Repo, Walk};
use crate::scheme::Prior;

/// How many tags are opened to answer one question. Only a workspace whose tags name no crate has
/// more that seem to fit and do not.
const MOST_TAGS: usize = 32;
/// How often a whole tree is searched for a manifest that has moved since a tag.
const MOST_SEARCHES: usize = 2;

/// A tag whose name holds a version, where the package has that version.
#[derive(Clone, Debug)]
pub struct Release {
    pub tag: String,
    pub commit: Id,
    pub package: Package,
}

impl Release {
    pub fn version(&self) -> &str {
        self.package.version.as_deref().unwrap_or_default()
    }

    pub fn prior(&self) -> Option<Prior> {
        Some(Prior {
            origin: format!("(released as {})", self.tag),
            ..self.package.prior()?
        })
    }
}

pub struct Past<'p> {
    project: &'p Project<'p>,
    pub repo: &'p Repo,
    package: &'p Package,
    opened: RefCell<HashMap<&'p str, bool>>,
    /// The last question to `tags_from`, and its answer.
    compared: RefCell<(String, i64, NotBelow<'p>)>,
    searches: Cell<usize>,
}

impl<'p> Past<'p> {
    pub fn new(project: &'p Project, package: &'p Package) -> Result<Self> {
        Ok(Self {
            project,
            repo: project.repo()?,
            package,
            opened: RefCell::default(),
            compared: RefCell::default(),
            searches: Cell::new(0),
        })
    }

    fn tags(&self) -> TagSearch<'p> {
        TagSearch {
            project: self.project,
            repo: self.repo,
            package: self.package,
        }
    }

    fn open(&self, (tag, name): Tag<'p>) -> Result<Option<Release>> {
        if self.opened.borrow().get(tag.name) == Some(&false) {
            return Ok(None);
        }
        let Some((commit, _)) = self.repo.peel(tag)? else {
            return Ok(None);
        };
        let view = self.project.at(Some(commit))?;
        let moved = view.snapshot.entry(self.package.path())?.is_none();
        // A tag that names neither the package nor its version is likely another package's, and gets one try.
        let likely = name.package.is_some() || name.holds(self.package) || self.searches.get() == 0;
        self.searches
            .set(self.searches.get() + usize::from(moved && likely));
        let found = if moved && (!likely || self.searches.get() > MOST_SEARCHES) {
            None
        } else {
            view.find(self.package)?
        };
        let release = found
            .filter(|found| name.holds(found))
            .map(|package| Release {
                tag: tag.name.to_owned(),
                commit,
                package,
            });
        self.opened.borrow_mut().insert(tag.name, release.is_some());
        Ok(release)
    }

    /// As [`TagSearch::not_below`]. A change asks twice about its version, and the search is made once.
    fn tags_from(&self, version: &str, latest: i64) -> Result<NotBelow<'p>> {
        let mut last = self.compared.borrow_mut();
        if last.0 != version || last.1 < latest {
            *last = (
                version.to_owned(),
                latest,
                self.tags().not_below(version, latest)?,
            );
        }
        Ok(last.2.clone())
    }

    /// The tag that released exactly this version.
    pub fn release_of(&self, version: &str) -> Result<Option<Release>> {
        for (tag, _) in self
            .tags_from(version, i64::MIN)?
            .into_iter()
            .filter(|(_, equal)| *equal)
        {
            let same = |release: &Release| {
                self.package
                    .kind
                    .syntax()
                    .compare(release.version(), version)
                    == Some(Ordering::Equal)
            };
            if let Some(release) = self.open(tag)?.filter(same) {
                return Ok(Some(release));
            }
        }
        Ok(None)
    }

    /// Whether the repository tags this package's releases at all.
    pub fn is_tagged(&self) -> Result<bool> {
        let (named, bare): (Vec<_>, Vec<_>) = self
            .tags()
            .all()?
            .partition(|(_, name)| name.package.is_some());
        for tag in named
            .into_iter()
            .rev()
            .take(MOST_TAGS)
            .chain(bare.into_iter().rev().take(MOST_TAGS))
        {
            if self.open(tag)?.is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The highest of the nearest releases in the history of `tip`, and the commits since.
    /// It passes over tags at `skip`, and looks no further back than the time `since`.
    pub fn last_release(
        &self,
        tip: Id,
        skip: Option<Id>,
        since: i64,
    ) -> Result<(Option<Release>, Walk)> {
        let mut by_commit: HashMap<Id, Vec<_>> = HashMap::new();
        for tag in self.tags().all()? {
            if let Some(commit) = self.repo.tagged(tag.0)? {
                by_commit.entry(commit).or_default().push(tag);
            }
        }
        let mut releases = Vec::new();
        let walk = self.repo.walk(tip, &mut |commit| {
            for &tag in by_commit
                .get(&commit.id)
                .filter(|_| Some(commit.id) != skip)
                .into_iter()
                .flatten()
            {
                if let Some(release) = self.open(tag)? {
                    releases.push(release);
                    return Ok(true);
                }
            }
            Ok(commit.time < since || by_commit.is_empty())
        })?;
        let syntax = self.package.kind.syntax();
        let nearest = releases
            .into_iter()
            .filter(|release| walk.stops.contains(&release.commit));
        Ok((
            nearest.reduce(|a, b| {
                if syntax.is_above(b.version(), a.version()) {
                    b
                } else {
                    a
                }
            }),
            walk,
        ))
    }

    /// The last release in the history of `tip`, if `version` is not above it.
    pub fn release_not_below(&self, tip: Id, version: &str) -> Result<Option<Release>> {
        let latest = self.repo.commit(tip)?.time;
        let mut higher = Vec::new();
        for (tag, _) in self.tags_from(version, latest)? {
            higher.extend(
                self.repo
                    .peel(tag.0)?
                    .filter(|(_, time)| *time <= latest)
                    .map(|(_, time)| (time, tag)),
            );
        }
        higher.sort_by_key(|(time, (tag, name))| (name.package.is_none(), -time, tag.name));
        let syntax = self.package.kind.syntax();
        let not_below = |release: &Release| !syntax.is_above(version, release.version());
        // Most changes end here, having read no history: no earlier tag is in the way.
        let mut oldest = None;
        for (_, tag) in higher.into_iter().take(MOST_TAGS) {
            oldest = self
                .open(tag)?
                .filter(not_below)
                .map(|release| release.commit)
                .or(oldest);
        }
        let Some(oldest) = oldest else {
            return Ok(None);
        };
        Ok(self
            .last_release(tip, None, self.repo.earliest_descendant(oldest)?)?
            .0
            .filter(not_below))
    }

    /// The commit since which `key` has given the same answer as at `tip`.
    pub fn origin(&self, tip: Id, key: &dyn Fn(&Package) -> Option<String>) -> Result<Id> {
        let Some(mut package) = self.project.at(Some(tip))?.find(self.package)? else {
            return Ok(tip);
        };
        let (wanted, mut commit) = (key(&package), tip);
        'changes: loop {
            let anchor = self.repo.commit(
                self.repo
                    .last_change(commit, &package.written.source.path)?,
            )?;
            for &parent in &anchor.parents {
                if let Some(earlier) = self
                    .project
                    .at(Some(parent))?
                    .find(&package)?
                    .filter(|earlier| key(earlier) == wanted)
                {
                    (package, commit) = (earlier, parent);
                    continue 'changes;
                }
            }
            return Ok(anchor.id);
        }
    }

    /// Evidence that the package's version, which `commit` holds, never shipped.
    /// `change` is the commit that takes it back. With none yet, not having been pushed counts too.
    /// `private` says that the crate is not for publishing, before the change or after it.
    pub fn never_shipped(
        &self,
        commit: Id,
        change: Option<Id>,
        private: bool,
    ) -> Result<Option<String>> {
        let Some(version) = &self.package.version else {
            return Ok(None);
        };
        if let Some(release) = self.release_of(version)? {
            // A tag that came after the change is for a later use of the same number.
            let later = change
                .map(|change| self.repo.reaches(&[release.commit], change))
                .transpose()?;
            return Ok(
                (later == Some(true)).then(|| format!("{version} was not released until later"))
            );
        }
        if private {
            return Ok(Some(format!(
                "the crate is not published, and {version} has no tag"
            )));
        }
        // A shallow clone has only the tags of the commits that it holds.
        if !self.repo.is_shallow() && self.is_tagged()? {
            return Ok(Some(format!(
                "{version} has no release tag, so it seems not to have shipped"
            )));
        }
        let remotes: Vec<_> = if change.is_none() {
            self.repo
                .remote_branches()?
                .into_iter()
                .map(|(_, id)| id)
                .collect()
        } else {
            Vec::new()
        };
        if remotes.is_empty() || remotes.contains(&commit) {
            return Ok(None);
        }
        // At a shallow boundary the origin is unknown, and that is no evidence.
        let Ok(origin) = self.origin(commit, &|package| package.shown_version()) else {
            return Ok(None);
        };
        Ok((!self.repo.reaches(&remotes, origin)?).then(|| format!("{version} was never pushed")))
    }
}
