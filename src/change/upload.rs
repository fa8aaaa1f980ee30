//! The facts of a package's next upload, for `next`, `bump` and `ci-version`.

use anyhow::Result;

use super::situation::{Question, Situation};
use super::target::ensure_meant;
use super::{Choice, Flags, History, Moment, Package, View};
use crate::git::{Filter, Id};
use crate::model::version::Version;
use crate::model::{Aim, Context, Origin, Release, local_day};
use crate::text;

pub struct Upload<'a> {
    pub view: &'a View<'a>,
    pub package: &'a Package,
    /// The package's version, with `%autorelease` counted.
    pub current: Version,
    /// The version is in preparation, so the upload is that version's and not one after it.
    pub pending: bool,
    pub scheme: Choice,
    pub aim: Option<Aim>,
    /// Its previous version is the last release. Its target is the aim, even if that is a guess.
    pub context: Context,
}

/// The version as last committed, where an edit has begun the next one: the commits supply its number,
/// or its entry is still to be written.
fn before_edit(view: &View, package: &Package) -> Result<Option<Version>> {
    let has_own_state = package.target.is_some() || !package.ecosystem.keeps_log();
    if has_own_state || view.snapshot.is_committed() || view.snapshot.commit.is_none() {
        return Ok(None);
    }
    let head = view.project.at(view.snapshot.commit)?;
    let Some(old) = head.read(package.path(), package.ecosystem)? else {
        return Ok(None);
    };
    if package.is_counted() && !old.source.text.lines().eq(package.source.text.lines())
        || package.ecosystem.awaits_entry(&old, package)
    {
        return head.counted_version(&old);
    }
    Ok(None)
}

impl<'a> Upload<'a> {
    pub fn new(view: &'a View, package: &'a Package, flags: &Flags) -> Result<Self> {
        let counted = package.with_version(view.counted_version(package)?);
        let current = counted.valid_version()?.clone();
        let flags = Flags {
            date: Some(flags.date.unwrap_or_else(local_day)),
            ..flags.clone()
        };
        let Situation {
            choice,
            aim,
            context,
        } = view.situation(&Question {
            package,
            old: None,
            moment: Moment::Next,
            flags: &flags,
        })?;
        if let Some(target) = &flags.target {
            ensure_meant(target, view, package, &context)?;
        }
        let committed = before_edit(view, package)?;
        let pending = committed.is_some() || package.is_pending(context.scheme);
        let context = context.aimed_at(aim.as_ref().map(|aim| aim.name.as_str()));
        let previous = match package.target {
            Some(_) => package.last_upload(&context),
            None => Some(Release::new(
                &**committed.as_ref().unwrap_or(&current),
                Origin::Before,
            )),
        };
        let context = Context {
            previous,
            ..context
        };
        let context = view.with_published(package, view.with_siblings(package, context)?)?;
        Ok(Self {
            view,
            package,
            current,
            pending,
            scheme: choice,
            aim,
            context,
        })
    }

    /// The commit that gave the package its last release. A revert only brings that one back.
    pub fn last_release_commit(&self, tip: Id) -> Result<Id> {
        let released = |package: &Package| match package.target {
            Some(_) => Some(
                package
                    .finished_uploads(self.context.scheme)
                    .next()?
                    .version,
            ),
            None => package.version.as_deref().map(String::from),
        };
        let (project, package) = (self.view.project, self.package);
        let own = released(package).unwrap_or_default();
        let mut first = project.origin(package, tip, released)?;
        let mut start = first;
        while let Some(&parent) = project.repo()?.commit(start)?.parents.first()
            && let Some(then) = project.at(Some(parent))?.find(package)?
            && let Some(version) = released(&then)
            && (version == own || package.syntax().is_above(&version, &own))
        {
            start = project.origin(package, parent, released)?;
            if version == own {
                first = start;
            }
        }
        Ok(first)
    }

    /// The subjects of the commits since then that change the package, oldest first.
    pub fn subjects(&self) -> Result<Vec<String>> {
        let (package, mut subjects) = (self.package, Vec::new());
        let Some((repo, tip)) = self.view.project.repo.zip(self.view.snapshot.commit) else {
            return Ok(subjects);
        };
        if repo.is_shallow() {
            return Ok(subjects);
        }
        let counts = |path: &str| {
            text::inside(path, package.folder()).is_some()
                && (package.target.is_none() || path != package.path())
        };
        for commit in repo
            .since(&[self.last_release_commit(tip)?], tip)?
            .commits
            .iter()
            .rev()
        {
            if let [parent] = commit.parents[..]
                && !repo
                    .diff(
                        repo.commit(parent)?.tree,
                        commit.tree,
                        Filter::files(&counts),
                    )?
                    .is_empty()
                && let Some(subject) = commit.message.lines().next()
            {
                subjects.push(subject.replace(char::is_control, " "));
            }
        }
        subjects.dedup();
        Ok(subjects)
    }

    pub fn history(&self) -> History<'a> {
        History::up_to(self.view, self.package, self.context.scheme)
    }
}
