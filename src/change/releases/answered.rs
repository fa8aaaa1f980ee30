//! Packages whose versions have answered to the archives on another occasion, and do not again.

use anyhow::Result;

use crate::change::{Package, Project};
use crate::git::Id;

pub enum Answered {
    Nothing,
    /// What is judged is history, of which today's archives say nothing.
    Everything,
    /// A topic branch has the manifest as it was at one of its forks from a release branch.
    OnReleaseBranch {
        head: Id,
        forks: Vec<Id>,
    },
    /// The version has its tag in the history of this commit, and that tag was pushed before.
    ByItsTag(Id),
    /// A later release follows this commit's in the same history, and that one answers.
    ByLaterRelease(Id),
}

impl Project<'_> {
    pub(super) fn has_answered(&self, package: &Package) -> Result<bool> {
        let head = match self.answered {
            Answered::Nothing => return Ok(false),
            Answered::Everything => return Ok(true),
            Answered::OnReleaseBranch { head, .. }
            | Answered::ByItsTag(head)
            | Answered::ByLaterRelease(head) => head,
        };
        let Some(pushed) = self.at(Some(head))?.find(package)? else {
            return Ok(false);
        };
        match (&self.answered, &pushed.version) {
            (Answered::OnReleaseBranch { forks, .. }, _) => self.is_as_at_any(&pushed, forks),
            (Answered::ByItsTag(_), Some(version)) => {
                let last = self.tags_of(&pushed)?.nearest(head, None)?;
                Ok(last.iter().any(|it| it.version == *version))
            }
            (_, Some(version)) => self.tags_of(&pushed)?.has_release_after(head, version),
            (_, None) => Ok(false),
        }
    }

    fn is_as_at_any(&self, package: &Package, commits: &[Id]) -> Result<bool> {
        for &commit in commits {
            if let Some(there) = self.at(Some(commit))?.find(package)?
                && there.source.bytes() == package.source.bytes()
                && there.version == package.version
            {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
