//! A package's release tags. A tag is one when its name holds the version that the package has at
//! the tagged commit.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use anyhow::Result;
use foldhash::HashMap;

use super::Project;
use super::tag_name::{self, Owner, PACKAGING, Reading, Rough, Sought};
use crate::manifest::Package;
use crate::manifest::changelog::Changelog;
use crate::repo::Landmarks;
use crate::repo::{Cache, Id, Ref, Repo};
use crate::scheme::is_unreleased;
use crate::text;
use crate::version::{Syntax, Version};

/// A tag, and the version that one reading of its name gives.
#[derive(Clone, Copy)]
struct Candidate<'a> {
    tag: &'a Ref,
    version: &'a str,
    /// Its name has neither a package nor a vendor.
    bare: bool,
}

/// A [`Candidate`] by the tag's position, and where its version starts.
#[derive(Clone, Copy)]
struct Filed {
    tag: usize,
    start: usize,
    at_most: Rough,
}

/// The tags that may be one package's, by their commits.
struct ByCommit {
    /// Each with whether its name is bare.
    tags: HashMap<Id, Vec<(Filed, bool)>>,
    landmarks: Landmarks,
}

/// A tag's commit and version, and a package's path and name.
type Question = (Id, String, String, String);

/// The repository's tags, by whose they may be.
pub(super) struct TagIndex {
    bare: Vec<Filed>,
    by_package: HashMap<String, Vec<Filed>>,
    by_folder: HashMap<String, Vec<Filed>>,
    /// By the folder that packages lie in: the folders of tags that name none of them.
    vendors: RefCell<HashMap<String, Rc<Vec<String>>>>,
    /// By a package's path and name.
    by_commit: RefCell<Cache<(String, String), Rc<ByCommit>>>,
    /// Where the package is at that tag, and at which version.
    opened: RefCell<Cache<Question, Option<(String, Version)>>>,
    /// The positions of the tags that hold a version, by their commits.
    at_commit: OnceCell<HashMap<Id, Vec<usize>>>,
    /// The commits of the tags that name neither a package nor a vendor.
    bare_commits: OnceCell<Landmarks>,
}

impl TagIndex {
    pub fn new(repo: &Repo) -> Result<Self> {
        let mut index = Self {
            bare: Vec::new(),
            by_package: HashMap::default(),
            by_folder: HashMap::default(),
            vendors: RefCell::default(),
            by_commit: Cache::new(8 << 20).into(),
            opened: Cache::new(8 << 20).into(),
            at_commit: OnceCell::new(),
            bare_commits: OnceCell::new(),
        };
        for (position, tag) in repo.tags()?.iter().enumerate() {
            for Reading { owner, version } in tag_name::readings(&tag.name) {
                let group = match owner {
                    Owner::Nobody => &mut index.bare,
                    Owner::Package(name) => index.by_package.entry(name.to_owned()).or_default(),
                    Owner::Folder(name) => index.by_folder.entry(name.to_owned()).or_default(),
                };
                group.push(Filed {
                    tag: position,
                    start: tag.name.len() - version.len(),
                    at_most: tag_name::at_most(version),
                });
            }
        }
        Ok(index)
    }

    fn of(&self, owner: Owner) -> &[Filed] {
        let group = match owner {
            Owner::Nobody => Some(&self.bare),
            Owner::Package(name) => self.by_package.get(name),
            Owner::Folder(name) => self.by_folder.get(name),
        };
        group.map_or(&[], Vec::as_slice)
    }

    fn at_commit(&self, repo: &Repo) -> Result<&HashMap<Id, Vec<usize>>> {
        if let Some(known) = self.at_commit.get() {
            return Ok(known);
        }
        let mut at_commit: HashMap<_, Vec<_>> = HashMap::default();
        for (position, tag) in repo.tags()?.iter().enumerate() {
            if !tag_name::readings(&tag.name).is_empty()
                && let Some(commit) = repo.tagged(tag)?
            {
                at_commit.entry(commit).or_default().push(position);
            }
        }
        Ok(self.at_commit.get_or_init(|| at_commit))
    }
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
    named: Vec<&'a Vec<Filed>>,
}

impl Project<'_> {
    /// The names of the commit's tags that hold a version.
    pub(super) fn version_tags_at(&self, commit: Id) -> Result<Vec<&str>> {
        let (repo, refs) = (self.repo()?, self.repo()?.tags()?);
        let positions = self
            .tag_index()?
            .at_commit(repo)?
            .get(&commit)
            .into_iter()
            .flatten();
        Ok(positions
            .map(|&position| refs[position].name.as_str())
            .collect())
    }

    /// The last tag of this form in the history of `commit`, with its own commit.
    pub(super) fn tag_before(&self, owner: Owner, commit: Id) -> Result<Option<(&str, Id)>> {
        let (repo, index, refs) = (self.repo()?, self.tag_index()?, self.repo()?.tags()?);
        let landmarks = || {
            let commits = index
                .of(owner)
                .iter()
                .map(|filed| repo.tagged(&refs[filed.tag]));
            anyhow::Ok(Landmarks::new(
                commits.collect::<Result<Vec<_>>>()?.into_iter().flatten(),
            ))
        };
        let own;
        let landmarks = match index.bare_commits.get() {
            Some(known) if owner == Owner::Nobody => known,
            None if owner == Owner::Nobody => {
                let found = landmarks()?;
                index.bare_commits.get_or_init(|| found)
            }
            _ => {
                own = landmarks()?;
                &own
            }
        };
        let has_form = |tag: &&str| {
            let mut readings = tag_name::readings(tag).into_iter();
            readings
                .any(|reading| reading.owner == owner && tag_name::names_release(reading.version))
        };
        let tag_at = |commit| anyhow::Ok(self.version_tags_at(commit)?.into_iter().find(has_form));
        let earlier = repo.nearest(commit, landmarks, &mut |other| {
            Ok(other != commit && tag_at(other)?.is_some())
        })?;
        match earlier.first() {
            Some(&last) => Ok(tag_at(last)?.map(|tag| (tag, last))),
            None => Ok(None),
        }
    }

    pub fn tags_of<'a>(&'a self, package: &'a Package) -> Result<Tags<'a>> {
        let (repo, index) = (self.repo()?, self.tag_index()?);
        let mut names = vec![package.name.as_str(), text::split_path(package.folder()).1];
        // npm's `@scope/web` is tagged as `@scope/web@1.2.3`.
        if package.name.starts_with('@') {
            names.insert(1, text::split_path(&package.name).1);
        }
        names.dedup();
        let mut named: Vec<_> = names
            .iter()
            .filter_map(|name| index.by_package.get(*name))
            .collect();
        let vendors = match package.kind.syntax() {
            Syntax::SemVer => Rc::default(),
            _ => self.vendors_beside(package, index)?,
        };
        for vendor in vendors.iter().map(String::as_str) {
            if !names.contains(&vendor) && (package.is(&Changelog) || !PACKAGING.contains(&vendor))
            {
                names.push(vendor);
            }
        }
        named.extend(names.iter().filter_map(|name| index.by_folder.get(*name)));
        Ok(Tags {
            project: self,
            repo,
            index,
            package,
            refs: repo.tags()?,
            named,
        })
    }

    /// A folder of tags is a vendor's, unless a package beside this one goes by its name.
    fn vendors_beside(&self, package: &Package, index: &TagIndex) -> Result<Rc<Vec<String>>> {
        let (above, own_folder) = text::split_path(package.folder());
        let shelf = if own_folder == package.name {
            above
        } else {
            package.folder()
        };
        if let Some(known) = index.vendors.borrow().get(shelf) {
            return Ok(known.clone());
        }
        let head = self.repo()?.at(self.repo()?.head()?)?;
        let mut vendors = Vec::new();
        for name in index.by_folder.keys() {
            let mut is_package = false;
            for path in [
                format!("{name}.spec"),
                format!("{name}/{name}.spec"),
                format!("{name}/debian"),
            ] {
                is_package |= head.entry(&text::join_path(shelf, &path))?.is_some();
            }
            if !is_package || PACKAGING.contains(&name.as_str()) {
                vendors.push(name.clone());
            }
        }
        vendors.sort_unstable();
        let vendors = Rc::new(vendors);
        index
            .vendors
            .borrow_mut()
            .insert(shelf.to_owned(), vendors.clone());
        Ok(vendors)
    }
}

impl<'a> Tags<'a> {
    fn filed(&self) -> impl Iterator<Item = (Filed, bool)> {
        let named = self
            .named
            .iter()
            .copied()
            .flatten()
            .map(|filed| (*filed, false));
        named.chain(self.index.bare.iter().map(|filed| (*filed, true)))
    }

    fn candidate(&self, (filed, bare): (Filed, bool)) -> Candidate<'a> {
        let tag = &self.refs[filed.tag];
        Candidate {
            tag,
            version: &tag.name[filed.start..],
            bare,
        }
    }

    /// The tags whose first numbers are wanted.
    fn roughly(&self, wanted: impl Fn(Rough) -> bool) -> impl Iterator<Item = Candidate<'a>> {
        self.filed()
            .filter(move |(filed, _)| wanted(filed.at_most))
            .map(|filed| self.candidate(filed))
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
        Sought::new(self.package.kind.syntax(), version)
    }

    /// The package's path and version at the tagged commit, if the tag is its release.
    fn look_into(&self, candidate: Candidate, commit: Id) -> Result<Option<(String, Version)>> {
        let (view, package) = (self.project.at(Some(commit))?, self.package);
        // Upstream's own tags have no packaging. A changelog that moved lists the versions that it had.
        let is_upstreams = candidate.bare
            && package.is(&Changelog)
            && view.snapshot.entry(package.path())?.is_none()
            && !package
                .entries()
                .any(|entry| self.sought(entry.version).is_in(candidate.version));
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
        let is_release = match found.top() {
            Some(top) if is_unreleased(top.target) => sought.is_whole_in(candidate.version),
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
            .read(&release.path, self.package.kind)
    }

    /// The tags that released exactly this version.
    pub fn of_version(&self, version: &str) -> Result<Vec<Tagged>> {
        let (sought, mut releases) = (self.sought(version), Vec::new());
        for candidate in self.roughly(|numbers| sought.starts_like(numbers)) {
            if sought.is_in(candidate.version) {
                releases.extend(
                    self.open(candidate)?
                        .filter(|release| release.version.counts_as(version)),
                );
            }
        }
        Ok(releases)
    }

    pub(super) fn name_the_package(&self) -> bool {
        !self.named.is_empty()
    }

    /// Whether a release of this version would have a tag of its own. It would not where releases are
    /// not tagged, or only by upstream's version and this is a later revision.
    pub fn would_have_tag(&self, version: &str) -> Result<bool> {
        let (sought, mut tagged) = (self.sought(version), false);
        for candidate in self.roughly(|_| true) {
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

    /// The releases in the history of `tip` that no later one follows, the highest first. Tags at
    /// `except` are passed over.
    pub fn nearest(&self, tip: Id, except: Option<Id>) -> Result<Vec<Tagged>> {
        let ByCommit { tags, landmarks } = &*self.by_commit()?;
        let release_at = |commit: Id| {
            tags[&commit]
                .iter()
                .find_map(|filed| self.open(self.candidate(*filed)).transpose())
                .transpose()
        };
        let mut releases = Vec::new();
        for commit in self.repo.nearest(tip, landmarks, &mut |commit| {
            Ok(Some(commit) != except && release_at(commit)?.is_some())
        })? {
            releases.extend(release_at(commit)?);
        }
        let syntax = self.package.kind.syntax();
        releases.sort_by(|a, b| {
            syntax
                .compare(&b.version, &a.version)
                .unwrap_or(std::cmp::Ordering::Equal)
                .then(a.tag.cmp(&b.tag))
        });
        Ok(releases)
    }

    /// Whether a release in the history of `tip` may be as high as `version`. Most changes end here,
    /// having read no history.
    pub fn may_stand_in_the_way(&self, tip: Id, version: &str) -> Result<bool> {
        let sought = self.sought(version);
        for candidate in self.roughly(|numbers| numbers >= sought.at_least) {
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
        let upstream = self.package.kind.syntax().upstream(version);
        for candidate in self.roughly(|numbers| sought.starts_like(numbers)) {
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

    fn is_above(&self, version: &str, release: &Tagged) -> bool {
        release.version.syntax.is_above(version, &release.version)
    }

    fn is_behind(&self, tip: Id, candidate: Candidate) -> Result<bool> {
        self.repo
            .tagged(candidate.tag)?
            .map_or(Ok(false), |commit| self.repo.reaches(tip, commit))
    }
}
