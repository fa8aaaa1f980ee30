//! The commits at which a package got its last upstream versions, along the first parents.

use anyhow::Result;

use crate::change::{Package, Project};
use crate::git::Id;
use crate::model::Scheme;
use crate::model::version::Version;
use crate::model::version::copied::Upstream;

/// The commit that set an upstream version, or that finished its first entry.
#[derive(Clone, Debug)]
pub struct Milestone {
    pub commit: Id,
    pub version: Upstream,
}

impl Package {
    /// Upstream's part of its last finished upload, or else of its version.
    pub fn finished_upstream(&self, scheme: &dyn Scheme) -> Option<Upstream> {
        match self.target {
            Some(_) => Upstream::of(&Version::new(
                self.syntax(),
                self.finished_uploads(scheme).next()?.version,
            )),
            None => Upstream::of(self.version.as_ref()?),
        }
    }
}

/// They are found one at a time, newest first, so that only the last releases are read.
pub struct Milestones<'a> {
    project: &'a Project<'a>,
    package: &'a Package,
    scheme: &'a dyn Scheme,
    known: &'a [Milestone],
    found: Vec<Milestone>,
    /// Where the search goes on.
    next: Option<Id>,
    /// The search met the end of a shallow clone.
    pub is_cut: bool,
}

impl<'a> Milestones<'a> {
    /// Those in the history of `tip`, of which the first are `known`.
    pub fn new(
        project: &'a Project,
        package: &'a Package,
        scheme: &'a dyn Scheme,
        tip: Id,
        known: &'a [Milestone],
    ) -> Result<Self> {
        let next = match known.last() {
            Some(oldest) => project
                .repo()?
                .commit(oldest.commit)?
                .parents
                .first()
                .copied(),
            None => Some(tip),
        };
        Ok(Self {
            project,
            package,
            scheme,
            known,
            found: Vec::new(),
            next,
            is_cut: false,
        })
    }

    pub fn get(&mut self, position: usize) -> Result<Option<Milestone>> {
        let Some(further) = position.checked_sub(self.known.len()) else {
            return Ok(Some(self.known[position].clone()));
        };
        while self.found.len() <= further
            && let Some(tip) = self.next.take()
        {
            self.search_from(tip)?;
        }
        Ok(self.found.get(further).cloned())
    }

    fn read(&self, commit: Id) -> Result<Option<(Upstream, String)>> {
        let package = self
            .project
            .at(Some(commit))?
            .read(self.package.path(), self.package.ecosystem)?;
        Ok(package.and_then(|it| {
            Some((
                it.finished_upstream(self.scheme)?,
                it.written.source.path.clone(),
            ))
        }))
    }

    fn search_from(&mut self, tip: Id) -> Result<()> {
        let repo = self.project.repo()?;
        let Some((version, mut file)) = self.read(tip)? else {
            return Ok(());
        };
        let mut commit = repo.commit(tip)?;
        let mut entry = repo.entry(commit.tree, &file)?;
        // A commit that broke the manifest for a while is passed over.
        let (mut first, mut is_readable) = (commit.id, true);
        while let Some(&parent) = commit.parents.first() {
            let parent = repo.commit(parent)?;
            if repo.entry(parent.tree, &file)? != entry {
                match self.read(parent.id)? {
                    Some((earlier, there)) if earlier == version => {
                        (file, is_readable) = (there, true)
                    }
                    None if repo.entry(parent.tree, &file)?.is_some() => is_readable = false,
                    _ => break,
                }
                entry = repo.entry(parent.tree, &file)?;
            }
            if is_readable {
                first = parent.id;
            }
            commit = parent;
        }
        self.is_cut = commit.cut;
        self.next = commit.parents.first().copied();
        self.found.push(Milestone {
            commit: first,
            version,
        });
        Ok(())
    }
}

impl Project<'_> {
    /// The last commit in the history of `tip` at which the package had another upstream version.
    pub fn before_version_of(
        &self,
        package: &Package,
        scheme: &dyn Scheme,
        tip: Id,
    ) -> Result<Option<Id>> {
        let mut milestones = Milestones::new(self, package, scheme, tip, &[])?;
        milestones.get(0)?;
        Ok(milestones.next)
    }
}
