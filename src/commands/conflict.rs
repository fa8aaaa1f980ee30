//! A conflict of versions, resolved from the index's three stages and not from the markers.

use std::sync::Arc;

use anyhow::{Context as _, Result, ensure};
use foldhash::HashSet;

use crate::change::ecosystem::{BranchKind, Conflict};
use crate::change::{Flags, Options, Package, Project, Upload, View, branches};
use crate::ecosystem::debian::scheme::debian::Debian;
use crate::ecosystem::debian::scheme::debian::rules::WRONG_SERIES;
use crate::ecosystem::debian::scheme::{deepin, ubuntu};
use crate::ecosystem::vendor::Mark;
use crate::git::{Entry, Id, Incoming, Repo, Unmerged};
use crate::judge::{Trial, rules};
use crate::model::series::Distro;
use crate::model::version::Version;
use crate::model::{Context, Draft, Signer, calendar, is_unreleased, problem, today};
use crate::text::Source;
use crate::words::{Phrase, say, with_causes};
use crate::write::Writer;

/// How far a side's version has come.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Standing {
    Unmerged,
    /// A default or release branch has it.
    Merged,
    Tagged,
}

struct Side<'p> {
    view: View<'p>,
    package: Package,
}

impl Side<'_> {
    fn has_derivatives_suffix(&self) -> bool {
        let version = self.package.version.as_deref().unwrap_or_default();
        let is_vendors = || Mark::of(version, &Context::new(&Debian, today())).is_some();
        self.package.target.is_some()
            && (ubuntu::has_suffix(version) || deepin::has_suffix(version) || is_vendors())
    }

    /// Whether its top entry is Debian's, and the other side's a derivative's.
    fn is_parent_of(&self, other: &Self) -> bool {
        let is_derivatives = self.package.uploads().next().is_some_and(|top| {
            let target = calendar().resolve(top.target.as_deref(), today());
            top.signer == Signer::Deepin || target.distro() == Some(Distro::Ubuntu)
        });
        other.has_derivatives_suffix() && !self.has_derivatives_suffix() && !is_derivatives
    }

    /// Whether its top entry is a backport, and the other side brings a higher upload to a newer series.
    fn is_backport_from(&self, other: &Self) -> bool {
        let [own, theirs] =
            [self, other].map(|side| calendar().resolve(side.package.target(), today()));
        let versions = self
            .package
            .version
            .as_ref()
            .zip(other.package.version.as_ref());
        own.rank().is_some()
            && own.distro() == theirs.distro()
            && own.rank() < theirs.rank()
            && versions.is_some_and(|(own, theirs)| {
                own.parts().tail().contains('~')
                    && !theirs.parts().tail().contains('~')
                    && theirs.is_above(own)
            })
    }

    /// `base` is the package where the two sides parted.
    fn standing(&self, base: Option<&Package>) -> Result<Standing> {
        let (project, version) = (self.view.project, self.package.valid_version()?);
        let (repo, tags) = (project.repo()?, project.tags_of(&self.package)?);
        let commit = self
            .view
            .snapshot
            .commit
            .with_context(|| say!("no-commit-yet"))?;
        let is_tagged = |version: &str| {
            for release in tags.of_version(version)? {
                if repo.reaches(commit, release.commit)? {
                    return Ok(true);
                }
            }
            anyhow::Ok(false)
        };
        if is_tagged(version)? {
            return Ok(Standing::Tagged);
        }
        let before = base.and_then(|it| it.version.as_deref());
        let beneath = self.package.uploads().skip(1);
        for upload in beneath.take_while(|it| {
            before.is_some_and(|before| version.syntax.is_above(&it.version, before))
        }) {
            if is_tagged(&upload.version)? {
                return Ok(Standing::Merged);
            }
        }
        // Where there is a remote, a local branch may be ahead of what anyone has.
        let mut all = repo.remote_branches()?;
        if all.is_empty() {
            all.extend(branches::local(repo)?);
        }
        let origin = project.origin(&self.package, commit, |it| it.version.clone())?;
        for (name, tip) in all {
            if !branches::ships(project, &name)? {
                continue;
            }
            // Beneath its last entry, the side may have others that such a branch has too.
            let shared = project
                .at(repo.merge_base(commit, tip)?)?
                .find(&self.package)?;
            let versions = shared
                .as_ref()
                .and_then(|it| it.version.as_ref())
                .zip(base.and_then(|it| it.version.as_ref()));
            if repo.reaches(tip, origin)?
                || versions.is_some_and(|(shared, base)| shared.is_above(base))
            {
                return Ok(Standing::Merged);
            }
        }
        Ok(Standing::Unmerged)
    }
}

/// A manifest with a log that is in conflict.
pub struct Stopped<'p> {
    /// The file with its markers.
    pub on_disk: Arc<Source>,
    pub mode: u32,
    base: Option<Package>,
    ours: Side<'p>,
    theirs: Side<'p>,
    incoming: Incoming,
}

impl<'p> Stopped<'p> {
    /// All that the work tree of `view` has.
    pub fn all(view: &View<'p>) -> Result<Vec<Self>> {
        let Some((repo, incoming)) = view
            .project
            .repo
            .and_then(|repo| Some((repo, repo.incoming()?)))
        else {
            return Ok(Vec::new());
        };
        let (picks, mut all) = (view.picker(), Vec::new());
        for file in repo.unmerged()? {
            all.extend(Self::read(view, &file, incoming)?.filter(|it| picks(&it.ours.package)));
        }
        Ok(all)
    }

    fn read(view: &View<'p>, file: &Unmerged, incoming: Incoming) -> Result<Option<Self>> {
        let (project, path) = (view.project, &file.path);
        let Some(ecosystem) = view.ecosystem_at(path).filter(|it| it.keeps_log()) else {
            return Ok(None);
        };
        let read = |entry: Entry| {
            view.read_text(
                Source::new(path, project.repo()?.bytes(entry.id, path)?),
                ecosystem,
            )
        };
        let side = |entry, commit: Option<Id>| {
            let view = project.at(commit)?;
            anyhow::Ok(read(entry)?.map(|package| Side { view, package }))
        };
        let (Incoming::Merged(commit) | Incoming::Rebased(commit) | Incoming::Picked(commit)) =
            incoming;
        let sides = (
            side(file.ours, view.snapshot.commit)?,
            side(file.theirs, Some(commit))?,
        );
        let ((Some(ours), Some(theirs)), Some(on_disk)) = (sides, view.snapshot.source(path)?)
        else {
            return Ok(None);
        };
        Ok(Some(Self {
            on_disk,
            mode: file.ours.mode,
            base: file.base.map(read).transpose()?.flatten(),
            ours,
            theirs,
            incoming,
        }))
    }

    /// The file as git left it has markers, each line that a side added, and no line of its own.
    fn ensure_unedited(&self) -> Result<()> {
        let lines =
            |text: &str| HashSet::from_iter(text.lines().map(|line| line.trim_end().to_owned()));
        let [ours, theirs] =
            [&self.ours, &self.theirs].map(|side| lines(&side.package.source.text));
        let base = lines(self.base.as_ref().map_or("", |base| &base.source.text));
        let on_disk = lines(&self.on_disk.text);
        let is_marker = |line: &str| {
            ["<<<<<<<", "|||||||", "=======", ">>>>>>>"]
                .iter()
                .any(|it| line.starts_with(it))
        };
        let has_no_other = on_disk.iter().all(|line| {
            is_marker(line) || [&ours, &theirs, &base].iter().any(|it| it.contains(line))
        });
        let has_all = ours
            .union(&theirs)
            .all(|line| base.contains(line) || on_disk.contains(line));
        let has_markers = !problem::conflict_markers(&self.on_disk.text).is_empty();
        ensure!(
            has_no_other && has_all && has_markers,
            say!("conflict-was-edited")
        );
        Ok(())
    }

    fn picked_onto(&self) -> Result<Option<BranchKind>> {
        let Side { view, package } = &self.ours;
        let (Incoming::Picked(_), Some(branch)) = (self.incoming, &view.project.branch) else {
            return Ok(None);
        };
        if branches::is_main_line(branch) {
            return Ok(Some(BranchKind::Main));
        }
        let is_for_release =
            view.is_on_release_line(package)? || branches::distribution(branch).is_some();
        if is_for_release {
            return Ok(Some(BranchKind::Release));
        }
        // A topic that holds the default branch's tip is about to join it.
        let repo = view.project.repo()?;
        let holds_main = match view.snapshot.commit.zip(repo.fetched_default_branch()?) {
            Some((head, (_, tip))) => repo.reaches(head, tip)?,
            None => false,
        };
        Ok((holds_main && !branch.contains("security")).then_some(BranchKind::Main))
    }

    fn joined(&self, kept: &Side, other: &Side, has_other_shipped: bool) -> Result<Source> {
        self.ensure_unedited()?;
        let upload = Upload::new(&kept.view, &kept.package, &Flags::default())?;
        let picked_onto = self.picked_onto()?;
        let joined = kept.package.ecosystem.resolve(&Conflict {
            base: self.base.as_ref(),
            kept: &kept.package,
            other: &other.package,
            has_other_shipped,
            is_replayed: !matches!(self.incoming, Incoming::Merged(_)),
            picked_onto,
            context: &kept
                .package
                .ecosystem
                .context_for(&upload, Default::default()),
        })?;
        let read_back = kept
            .view
            .read_text(joined.clone(), kept.package.ecosystem)?;
        // The main line may take over a release's entry with its number, and a release branch may not.
        let is_new = |version: &Version| {
            let is_others = other.package.version.as_ref() == Some(version);
            *version != upload.current && (!is_others || picked_onto == Some(BranchKind::Release))
        };
        if let Some(package) = read_back
            && let Some(version) = package.first_build().filter(is_new)
        {
            ensure_free(&upload, &version, package.target())?;
        }
        Ok(joined)
    }

    /// A replayed commit is new work, wherever it came from.
    fn resolved(&self) -> Result<Source> {
        ensure!(
            !self.theirs.is_parent_of(&self.ours),
            say!("conflict-with-parent")
        );
        if !matches!(self.incoming, Incoming::Merged(_)) {
            return self.joined(&self.ours, &self.theirs, false);
        }
        ensure!(
            !self.ours.is_backport_from(&self.theirs),
            say!("conflict-with-source")
        );
        let (ours, theirs) = (
            self.ours.standing(self.base.as_ref())?,
            self.theirs.standing(self.base.as_ref())?,
        );
        let have_both_shipped = ours.min(theirs) > Standing::Unmerged;
        if theirs > ours {
            ensure!(
                !self.ours.is_parent_of(&self.theirs),
                say!("conflict-is-on-parent")
            );
            self.joined(&self.theirs, &self.ours, have_both_shipped)
        } else {
            self.joined(&self.ours, &self.theirs, have_both_shipped)
        }
    }

    /// For a merge from the parent distribution: both histories in order, and the version that it brings.
    pub fn merged_from_parent(&self) -> Result<(Source, String)> {
        let version = self.theirs.package.valid_version()?.to_string();
        Ok((self.joined(&self.ours, &self.theirs, true)?, version))
    }

    pub fn brings_open_entry(&self) -> bool {
        self.theirs.package.target().is_some_and(is_unreleased)
    }

    pub fn ours(&self) -> (&View<'p>, &Package) {
        (&self.ours.view, &self.ours.package)
    }
}

/// Fails if another release is in the way, or if the version is numbered for another series than its entry names.
fn ensure_free(upload: &Upload, version: &str, target: Option<&str>) -> Result<()> {
    let context = match target
        .filter(|it| !is_unreleased(it) && !upload.context.scheme.builds_every_commit())
    {
        Some(target) => &upload.context.aimed_at(Some(target)),
        None => &upload.context,
    };
    let trial = Trial::of_version(context, &upload.view.project.config, Some(upload.history()));
    for (_, objection) in trial.objections(version)? {
        let stands_in_way = rules::is_about_order(&objection) || objection.rule == &WRONG_SERIES;
        ensure!(!stands_in_way, objection.what);
    }
    Ok(())
}

#[derive(Default)]
pub struct Resolution {
    /// The files that were staged, each with its mode.
    pub staged: Vec<(String, u32)>,
    /// What was done, and why the rest was not.
    pub remarks: Vec<Phrase>,
}

/// Resolves and stages each conflict that is only one of versions and entries.
pub fn resolve_all(repo: &Repo, options: &Options) -> Result<Resolution> {
    if repo.incoming().is_none() {
        return Ok(Resolution::default());
    }
    let writer = Writer::new(Some(repo), repo.root()?)?;
    let snapshot = repo.work_tree()?;
    let project = Project::new(Some(repo), options, &snapshot)?;
    let (view, mut done) = (project.view(snapshot), Resolution::default());
    for stopped in Stopped::all(&view)? {
        let path = &stopped.on_disk.path;
        match stopped.resolved() {
            Ok(resolved) => {
                let mut draft = Draft::default();
                draft.rewrite(&stopped.on_disk, &resolved);
                done.staged.push((path.clone(), stopped.mode));
                writer.save_resolved(&draft, &done.staged)?;
                let package = view.read_text(resolved, stopped.ours.package.ecosystem)?;
                let version = package
                    .and_then(|it| it.shown_version())
                    .unwrap_or_default();
                done.remarks.push(say!("conflict-resolved", path, version));
            }
            Err(error) => {
                done.remarks
                    .push(say!("conflict-left", path, cause = with_causes(&error)))
            }
        }
    }
    Ok(done)
}
