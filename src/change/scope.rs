//! What is compared with what.

use anyhow::{Result, bail};

use super::{Project, Trust, View, branches};
use crate::git::{Id, Repo, Snapshot, shallow_error};
use crate::model::{Draft, Occasion};
use crate::words::say;

#[derive(Clone, Debug)]
pub enum Scope {
    /// The work tree against HEAD.
    WorkTree,
    /// The index against HEAD.
    Staged,
    /// `head` against its merge base with `base`. With a name for it, the tip of `base` counts too.
    Range {
        base: Id,
        name: Option<String>,
        head: Id,
    },
    /// A commit's packages as they stand.
    Commit(Id),
    /// A commit of an audit against its first parent.
    Audited(Id),
}

#[derive(Clone)]
pub struct Change<'p> {
    pub project: &'p Project<'p>,
    pub scope: Scope,
    pub old: View<'p>,
    pub new: View<'p>,
    /// The branch that the change is to be merged into, if that has moved on since they parted.
    pub base: Option<(String, View<'p>)>,
    /// The other parents of a merge that is being committed.
    pub merged: Vec<View<'p>>,

    /// The version is about to ship.
    pub shipping: bool,
}

impl Scope {
    pub fn snapshot<'r>(&self, repo: &'r Repo) -> Result<Snapshot<'r>> {
        match self {
            Self::WorkTree => repo.work_tree(),
            Self::Staged => repo.index(),
            Self::Range { head, .. } | Self::Commit(head) | Self::Audited(head) => {
                repo.at(Some(*head))
            }
        }
    }

    /// Whose settings may name something outside the repository, unless this is part of a push.
    pub fn trust(&self) -> Trust {
        match self {
            Self::Range { base, .. } => Trust::Base(*base),
            _ => Trust::Checkout,
        }
    }

    fn old_commit(&self, repo: &Repo, new: &Snapshot) -> Result<Option<Id>> {
        let (base, name, head) = match self {
            Self::WorkTree | Self::Staged | Self::Commit(_) => return Ok(new.commit),
            Self::Audited(commit) => return Ok(repo.commit(*commit)?.parents.first().copied()),
            Self::Range { base, name, head } => (*base, name, *head),
        };
        let unrelated = || {
            say!(
                "no-common-commit",
                base = name.clone().unwrap_or(base.short()),
                head = head.short()
            )
        };
        match repo.merge_base(base, head)? {
            Some(fork) => Ok(Some(fork)),
            None if repo.is_shallow() => Err(shallow_error(unrelated())),
            None => bail!(unrelated()),
        }
    }

    /// The base, if that is a branch, or else the one that is checked out. History may be older than
    /// its branch, so an audit has none.
    pub fn branch(&self, repo: &Repo) -> Result<Option<String>> {
        if let Self::Range {
            name: Some(name), ..
        } = self
            && let Some(branch) = branches::without_remote(repo, name)?
        {
            return Ok(Some(branch));
        }
        match self {
            Self::WorkTree | Self::Staged => branches::worked_on(repo),
            Self::Range { head, .. } | Self::Commit(head) if repo.head()? == Some(*head) => {
                branches::worked_on(repo)
            }
            _ => Ok(None),
        }
    }
}

impl<'p> Change<'p> {
    /// `new` is the scope's snapshot.
    pub fn new(
        project: &'p Project,
        new: Snapshot<'p>,
        scope: &Scope,
        shipping: bool,
    ) -> Result<Self> {
        let repo = project.repo()?;
        let old = scope.old_commit(repo, &new)?;
        let base = match scope {
            Scope::Range {
                base,
                name: Some(name),
                ..
            } if Some(*base) != old => Some((name.clone(), project.at(Some(*base))?)),
            _ => None,
        };
        let merged = if new.is_committed() {
            Vec::new()
        } else {
            repo.merge_heads()
        };
        let change = Self {
            project,
            scope: scope.clone(),
            old: project.at(old)?,
            new: project.view(new),
            base,
            merged: merged
                .into_iter()
                .map(|id| project.at(Some(id)))
                .collect::<Result<_>>()?,
            shipping,
        };
        change.consult_archives()?;
        Ok(change)
    }

    /// A folder with no history is its own old side, so each package is judged as it stands.
    pub fn of_folder(project: &'p Project, shipping: bool) -> Self {
        let view = project.view(Snapshot::folder(&project.root));
        Self {
            project,
            scope: Scope::WorkTree,
            old: view.clone(),
            new: view,
            base: None,
            merged: Vec::new(),
            shipping,
        }
    }

    /// The same change as it will be when the draft is written.
    pub fn with_draft(&self, draft: &Draft) -> Self {
        Self {
            new: self.new.with_draft(draft),
            ..self.clone()
        }
    }

    /// Whether packages that did not change are judged too.
    pub fn judges_all(&self) -> bool {
        matches!(self.scope, Scope::WorkTree | Scope::Commit(_))
    }

    /// `is_new` says that HEAD has another version, so that its tags are not for this one.
    pub(super) fn occasion(&self, is_new: bool) -> Result<Occasion> {
        if self.shipping
            && let Some(commit) = self.new.snapshot.commit
            && (is_new && !self.new.snapshot.is_committed()
                || self.project.version_tags_at(commit)?.is_empty())
        {
            return Ok(Occasion::Releasing);
        }
        Ok(match self.scope {
            Scope::WorkTree | Scope::Staged => Occasion::Uncommitted,
            Scope::Range { .. } => Occasion::Proposed,
            Scope::Commit(_) | Scope::Audited(_) => Occasion::Recorded,
        })
    }
}
