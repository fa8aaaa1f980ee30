//! The repository being checked, with its settings and the options of this run.

use std::cell::{OnceCell, RefCell};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use anyhow::{Context as _, Result};
use foldhash::HashMap;

use super::ignore::is_foreign;
use super::tags::TagIndex;
use super::trust::Trusted;
use super::{Answered, Memo, Options, Package, Trust, View, branches};
use crate::git::{Cache, Filter, Id, Repo, Snapshot};
use crate::model::Platform;
use crate::settings::Config;
use crate::text;
use crate::words::say;

pub struct Project<'r> {
    pub repo: Option<&'r Repo>,
    pub config: Config,
    pub options: Options,
    /// The top of the work tree, or the current folder if there is none.
    pub root: PathBuf,
    /// The branch that the work is for.
    pub branch: Option<String>,
    pub(super) platform: Option<Platform>,
    /// By blob and path. Kept in an audit, where one commit's old side is an earlier one's new.
    pub(super) parsed: Option<RefCell<Parsed>>,
    /// By commit, so that many packages share what is worked out about one.
    memos: RefCell<Cache<Id, Rc<Memo>>>,
    tags: Rc<OnceCell<TagIndex>>,
    /// The snapshot that the settings are read from, and whether it has no package that is always found.
    settings: Snapshot<'r>,
    has_no_other_package: OnceCell<bool>,
    pub(super) answered: Answered,
    pub(super) trust: Trust,
    pub(super) trusted: Trusted,
}

type Parsed = Cache<(Id, String), Option<Package>>;

/// What the projects of one push have worked out.
#[derive(Default)]
pub struct Learned(RefCell<HashMap<Conditions, Shared>>);

/// All that it depends on beside the repository: the text of the settings, and what specs are built for.
type Conditions = (Option<String>, Option<Platform>);

struct Shared {
    tags: Rc<OnceCell<TagIndex>>,
    /// Those of the last few pushed commits.
    memos: Cache<Id, Rc<Memo>>,
}

impl<'r> Project<'r> {
    /// `settings` is the snapshot that the settings are read from.
    pub fn new(repo: Option<&'r Repo>, options: &Options, settings: &Snapshot<'r>) -> Result<Self> {
        Self::trusting(Trust::Checkout, repo, options, settings)
    }

    /// For commits that need not be the user's own.
    pub fn trusting(
        trust: Trust,
        repo: Option<&'r Repo>,
        options: &Options,
        settings: &Snapshot<'r>,
    ) -> Result<Self> {
        let config = options.config(Some(settings))?;
        Self::with_config(trust, repo, options, config, settings)
    }

    pub(super) fn with_config(
        trust: Trust,
        repo: Option<&'r Repo>,
        options: &Options,
        mut config: Config,
        settings: &Snapshot<'r>,
    ) -> Result<Self> {
        let root = match repo.and_then(|repo| repo.root().ok()) {
            Some(root) => root.to_owned(),
            None => std::env::current_dir()?,
        };
        config.expand_globs(&|folder, is_wanted| {
            let enter = |below: &str| !is_foreign(text::split_path(below).1);
            settings.files_below(
                folder,
                Filter {
                    enter: &enter,
                    wanted: is_wanted,
                },
            )
        })?;
        let branch = repo.map(branches::worked_on).transpose()?.flatten();
        let mut project = Self {
            platform: branch.as_deref().and_then(Platform::named),
            branch,
            repo,
            config,
            options: options.clone(),
            root,
            parsed: None,
            memos: Cache::new(usize::MAX).into(),
            tags: Rc::default(),
            settings: settings.clone(),
            has_no_other_package: OnceCell::new(),
            answered: Answered::Nothing,
            trust,
            trusted: Trusted::default(),
        };
        project.trusted = project.trusted_by(settings)?;
        Ok(project)
    }

    /// For another branch than the one that is checked out, or for none.
    pub fn on_branch(self, branch: Option<String>) -> Self {
        Self {
            platform: branch.as_deref().and_then(Platform::named),
            branch,
            ..self
        }
    }

    /// With its specs as this target or dist tag builds them, if it names a platform.
    pub fn built_for(self, target: Option<&str>) -> Self {
        let platform = match target {
            Some("rawhide") => None,
            _ => target.and_then(Platform::named).or(self.platform),
        };
        Self { platform, ..self }
    }

    /// With its specs built for what those of `other` are.
    pub fn built_like(self, other: &Project) -> Self {
        Self {
            platform: other.platform,
            ..self
        }
    }

    pub fn having(self, answered: Answered) -> Self {
        Self { answered, ..self }
    }

    /// With caches that keep a long history from costing more memory than a short one.
    pub fn for_audit(self) -> Self {
        Self {
            parsed: Some(Cache::new(512 << 10).into()),
            memos: Cache::new(0).into(),
            ..self.on_branch(None).having(Answered::Everything)
        }
    }

    /// With what other projects have learned of the tags and of the pushed commit.
    pub fn sharing(mut self, learned: &Learned, pushed: Id) -> Self {
        let settings = self.config.source.as_ref().map(|file| file.text.clone());
        let mut learned = learned.0.borrow_mut();
        let Shared { tags, memos } =
            learned
                .entry((settings, self.platform))
                .or_insert_with(|| Shared {
                    tags: Rc::default(),
                    memos: Cache::new(0),
                });
        let memo = memos
            .get(&pushed)
            .unwrap_or_else(|| memos.keep(pushed, 0, Rc::default()));
        self.memos.get_mut().keep(pushed, 0, memo);
        self.tags = tags.clone();
        self
    }

    /// Whether poms and npm packages are all that there is, so that they need no setting. Like a
    /// setting, it is decided once for the whole run.
    pub fn has_no_other_package(&self) -> bool {
        // A tree that cannot be read is reported when its packages are looked for.
        let look = || {
            self.config.packages.is_empty()
                && !self
                    .view(self.settings.clone())
                    .has_found_package()
                    .unwrap_or(true)
        };
        *self.has_no_other_package.get_or_init(look)
    }

    pub fn is_audit(&self) -> bool {
        self.parsed.is_some()
    }

    pub(super) fn tag_index(&self) -> Result<&TagIndex> {
        if let Some(index) = self.tags.get() {
            return Ok(index);
        }
        let index = TagIndex::new(self.repo()?)?;
        Ok(self.tags.get_or_init(|| index))
    }

    pub fn repo(&self) -> Result<&'r Repo> {
        self.repo.with_context(|| say!("needs-repository"))
    }

    pub fn view<'p>(&'p self, snapshot: Snapshot<'p>) -> View<'p> {
        let memo = match snapshot.commit {
            Some(commit) if snapshot.is_committed() && !snapshot.has_draft() => {
                let mut memos = self.memos.borrow_mut();
                memos
                    .get(&commit)
                    .unwrap_or_else(|| memos.keep(commit, 0, Rc::default()))
            }
            _ => Rc::default(),
        };
        View::new(self, snapshot, memo)
    }

    pub fn at(&self, commit: Option<Id>) -> Result<View<'_>> {
        Ok(self.view(self.repo()?.at(commit)?))
    }

    /// The working directory, from the root. One that lies outside the work tree counts as the root.
    pub fn working_folder(&self) -> String {
        let real = |path: &Path| std::fs::canonicalize(path).ok();
        let inside = || {
            Some(text::from_path(
                real(Path::new("."))?.strip_prefix(real(&self.root)?).ok()?,
            ))
        };
        inside().unwrap_or_default()
    }

    /// A path that was typed in the current folder, from the root.
    pub fn relative(&self, typed: &Path) -> String {
        let real = |path: &Path| {
            text::from_path(&std::fs::canonicalize(path).unwrap_or_else(|_| path.to_owned()))
        };
        let root = text::join_path("", &real(&self.root));
        let start = if typed.is_absolute() {
            String::new()
        } else {
            real(Path::new("."))
        };
        let full = text::join_path(&start, &text::from_path(typed));
        if full == root {
            String::new()
        } else {
            text::inside(&full, &root).unwrap_or(&full).to_owned()
        }
    }
}
