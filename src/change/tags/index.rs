//! The repository's tags, by whose they may be and by their commits.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use anyhow::Result;
use foldhash::HashMap;

use crate::change::Project;
use crate::git::tag_name::{self, Owner, Reading, Rough};
use crate::git::{Cache, Id, Landmarks, Ref, Repo};
use crate::model::version::Version;

/// A tag by its position, and where its version starts.
#[derive(Clone, Copy)]
pub(super) struct Filed {
    pub(super) tag: usize,
    pub(super) start: usize,
    pub(super) at_most: Rough,
}

/// The tags that name one owner.
#[derive(Default)]
pub(super) struct Group {
    /// In the order of their names.
    pub(super) tags: Vec<Filed>,
    by_numbers: OnceCell<Vec<Filed>>,
    /// Each position on the line at which a tag joins it, with the highest that has joined until then.
    heights: OnceCell<Vec<(usize, Rough)>>,
}

impl Group {
    /// The tags that are at most one of these, in the order of their names.
    pub(super) fn numbered(&self, wanted: &[Rough]) -> Vec<Filed> {
        let sorted = self.by_numbers.get_or_init(|| {
            let mut sorted = self.tags.clone();
            sorted.sort_unstable_by_key(|filed| filed.at_most);
            sorted
        });
        let mut found = Vec::new();
        for numbers in wanted {
            let rest = &sorted[sorted.partition_point(|filed| filed.at_most < *numbers)..];
            found.extend(rest.iter().take_while(|filed| filed.at_most == *numbers));
        }
        found.sort_unstable_by_key(|filed: &Filed| (filed.tag, filed.start));
        found
    }

    /// The most that a tag can be which has joined the line by this position.
    pub(super) fn highest_until(&self, repo: &Repo, end: usize) -> Result<Option<Rough>> {
        if self.heights.get().is_none() {
            let (refs, mut heights) = (repo.tags()?, Vec::new());
            for filed in &self.tags {
                if let Some(commit) = repo.tagged(&refs[filed.tag])?
                    && let Some(position) = repo.joins_line_at(commit)
                {
                    heights.push((position, filed.at_most));
                }
            }
            heights.sort_unstable();
            let mut highest = Rough::default();
            for (_, height) in &mut heights {
                highest = highest.max(*height);
                *height = highest;
            }
            self.heights.set(heights).ok();
        }
        let heights = self.heights.get().map_or(&[][..], Vec::as_slice);
        let joined = &heights[..heights.partition_point(|(position, _)| *position <= end)];
        Ok(joined.last().map(|(_, height)| *height))
    }
}

/// The tags that may be one package's, by their commits.
pub(super) struct ByCommit {
    /// Each with whether its name is bare.
    pub(super) tags: HashMap<Id, Vec<(Filed, bool)>>,
    pub(super) landmarks: Landmarks,
}

/// A tag's commit and version, and a package's path and name.
type Question = (Id, String, String, String);

pub struct TagIndex {
    pub(super) bare: Group,
    pub(super) by_package: HashMap<String, Group>,
    pub(super) by_folder: HashMap<String, Group>,
    /// By the folder that packages lie in: the folders of tags that name none of them.
    pub(super) vendors: RefCell<HashMap<String, Rc<Vec<String>>>>,
    /// By a package's path and name.
    pub(super) by_commit: RefCell<Cache<(String, String), Rc<ByCommit>>>,
    /// Where the package is at that tag, and at which version.
    pub(super) opened: RefCell<Cache<Question, Option<(String, Version)>>>,
    /// The positions of the tags that hold a version, by their commits.
    at_commit: OnceCell<HashMap<Id, Vec<usize>>>,
    /// The commits of the tags that name neither a package nor a vendor.
    bare_commits: OnceCell<Landmarks>,
    /// By the form of a tag and its commit: whether it or an earlier one matched a package.
    pub(in crate::change) has_matched: RefCell<HashMap<(String, Id), bool>>,
}

impl TagIndex {
    pub fn new(repo: &Repo) -> Result<Self> {
        let mut index = Self {
            bare: Group::default(),
            by_package: HashMap::default(),
            by_folder: HashMap::default(),
            vendors: RefCell::default(),
            by_commit: Cache::new(8 << 20).into(),
            opened: Cache::new(8 << 20).into(),
            at_commit: OnceCell::new(),
            bare_commits: OnceCell::new(),
            has_matched: RefCell::default(),
        };
        for (position, tag) in repo.tags()?.iter().enumerate() {
            for Reading { owner, version } in tag_name::readings(&tag.name) {
                let group = match owner {
                    Owner::Nobody => &mut index.bare,
                    Owner::Package(name) => index.by_package.entry(name.to_owned()).or_default(),
                    Owner::Folder(name) => index.by_folder.entry(name.to_owned()).or_default(),
                };
                group.tags.push(Filed {
                    tag: position,
                    start: tag.name.len() - version.len(),
                    at_most: tag_name::at_most(version),
                });
            }
        }
        Ok(index)
    }

    pub(in crate::change) fn has_any(&self, owner: Owner) -> bool {
        !self.of(owner).is_empty()
    }

    fn of(&self, owner: Owner) -> &[Filed] {
        let group = match owner {
            Owner::Nobody => Some(&self.bare),
            Owner::Package(name) => self.by_package.get(name),
            Owner::Folder(name) => self.by_folder.get(name),
        };
        group.map_or(&[], |group| &group.tags)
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

impl Project<'_> {
    /// The names of the commit's tags that hold a version.
    pub fn version_tags_at(&self, commit: Id) -> Result<Vec<&str>> {
        let (repo, all) = (self.repo()?, self.all_version_tags_at(commit)?);
        let tags = all.into_iter().filter(|tag| !repo.is_set_aside(tag));
        Ok(tags.map(|tag| tag.name.as_str()).collect())
    }

    /// The commit's tags that hold a version, with those that are set aside.
    pub fn all_version_tags_at(&self, commit: Id) -> Result<Vec<&Ref>> {
        let (repo, refs) = (self.repo()?, self.repo()?.tags()?);
        let at_commit = self.tag_index()?.at_commit(repo)?;
        let positions = at_commit.get(&commit).into_iter().flatten();
        Ok(positions.map(|&position| &refs[position]).collect())
    }

    /// The tags that name no package, from the numbers of the last such tag in the history of `commit` on.
    pub(in crate::change) fn bare_tags_since(&self, commit: Id) -> Result<Vec<(&str, Id)>> {
        let (repo, refs, mut tags) = (self.repo()?, self.repo()?.tags()?, Vec::new());
        let Some((last, _)) = self.tag_before(Owner::Nobody, commit)? else {
            return Ok(tags);
        };
        let bare = &self.tag_index()?.bare.tags;
        let least = bare
            .iter()
            .find(|it| refs[it.tag].name == last)
            .map(|it| it.at_most);
        for tag in bare
            .iter()
            .filter(|it| Some(it.at_most) >= least)
            .map(|it| &refs[it.tag])
        {
            if !repo.is_set_aside(tag) {
                tags.extend(repo.tagged(tag)?.map(|commit| (tag.name.as_str(), commit)));
            }
        }
        Ok(tags)
    }

    /// The last tag of this form in the history of `commit`, with its own commit.
    pub fn tag_before(&self, owner: Owner, commit: Id) -> Result<Option<(&str, Id)>> {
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
        // Where two lines of releases were merged, the higher is the last.
        let mut tags = Vec::new();
        for commit in earlier {
            tags.extend(tag_at(commit)?.map(|tag| (tag, commit)));
        }
        let height = |tag: &str| {
            let readings = tag_name::readings(tag).into_iter();
            readings
                .filter(|it| it.owner == owner)
                .map(|it| tag_name::at_most(it.version))
                .max()
        };
        Ok(tags.into_iter().max_by_key(|(tag, _)| (height(tag), *tag)))
    }
}
