//! The newest release of another line, which an old line must stay below.

use anyhow::Result;

use super::{Package, View};
use crate::git::Id;
use crate::model::Scheme;
use crate::model::version::Version;

pub struct Newest {
    pub version: Version,
    /// Its tag, or the branch that has built it.
    pub name: String,
    commit: Id,
}

impl View<'_> {
    /// What `origin`'s default branch holds.
    fn on_default_branch(&self, package: &Package) -> Result<Option<Newest>> {
        let repo = self.project.repo()?;
        let Some(name) = repo.default_branch_of("origin")? else {
            return Ok(None);
        };
        let Some(commit) = repo.try_resolve(&format!("refs/remotes/{name}"))? else {
            return Ok(None);
        };
        let theirs = self
            .project
            .at(Some(commit))?
            .read(package.path(), package.ecosystem)?;
        let version = theirs
            .filter(|it| it.is_namesake(package))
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
        let mut newest = tagged.map(|it| Newest {
            version: it.version,
            name: it.tag,
            commit: it.commit,
        });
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
