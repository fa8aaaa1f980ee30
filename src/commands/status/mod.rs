//! `status`: for each package, what has happened since its last release.

pub mod clones;

use std::collections::BTreeMap;
use std::rc::Rc;

use anyhow::{Context as _, Result};
use foldhash::HashMap;

use super::next::{Order, next_release};
use crate::change::releases::Holdings;
use crate::change::{Change, Flags, History, Package, Scope, Upload, View};
use crate::git::tag_name::Owner;
use crate::git::{Filter, Id, shallow_error};
use crate::judge::{self, Trial};
use crate::model::status::{Row, State};
use crate::model::version::rpm::DIST;
use crate::model::{Level, Origin, Release, Shipped};
use crate::report::wording;
use crate::text;
use crate::words::{say, with_causes};

/// Of the manifests that are versions of one package, only the highest.
pub fn newest(packages: Vec<Package>) -> Vec<Package> {
    let mut newest: BTreeMap<String, Package> = BTreeMap::new();
    for package in packages {
        let key = if package.is_one_version() {
            package.folder()
        } else {
            package.path()
        };
        let versions = newest
            .get(key)
            .and_then(|other| other.version.as_ref().zip(package.version.as_ref()));
        if !versions.is_some_and(|(other, own)| other.is_above(own)) {
            newest.insert(key.to_owned(), package);
        }
    }
    newest.into_values().collect()
}

/// By folder, the commits since a release that changed files in or below it, with those files.
struct Work(HashMap<String, Vec<Rc<[String]>>>);

/// Many packages go out in one release, so its commits are read once for all of them.
fn work_since(view: &View, release: Id, head: Id) -> Result<Rc<Work>> {
    struct Changed(Rc<[String]>);
    let repo = view.project.repo()?;
    view.memo().get(&release.to_string(), || {
        let (since, mut work) = (
            repo.since(&[release], head)?,
            HashMap::<_, Vec<_>>::default(),
        );
        if since.cut {
            return Err(shallow_error(say!("commits-not-counted")));
        }
        for commit in since
            .commits
            .iter()
            .filter(|commit| commit.parents.len() == 1)
        {
            let changed = view.memo().get(&commit.id.to_string(), || {
                let changes = repo.diff(
                    repo.commit(commit.parents[0])?.tree,
                    commit.tree,
                    Filter::files(&|_| true),
                )?;
                Ok(Changed(
                    changes.into_iter().map(|change| change.path).collect(),
                ))
            })?;
            let folders = foldhash::HashSet::from_iter(
                changed.0.iter().flat_map(|path| text::folders_above(path)),
            );
            for folder in folders {
                work.entry(folder.to_owned())
                    .or_default()
                    .push(changed.0.clone());
            }
        }
        Ok(Work(work))
    })
}

fn commits_since(view: &View, package: &Package, release: Id, head: Id) -> Result<usize> {
    let (work, mut count) = (work_since(view, release, head)?, 0);
    // A spec in a folder of specs answers only for itself, and an index's manifest likewise.
    let is_others = |path: &str| path != package.path() && package.ecosystem.claims(path);
    for changed in work.0.get(package.folder()).into_iter().flatten() {
        for path in changed.iter().filter(|path| !is_others(path)) {
            let is_own = match package.syntax().is_packaging() {
                true => text::inside(path, package.folder()).is_some(),
                false => view.owns(package, path)?,
            };
            if is_own {
                count += 1;
                break;
            }
        }
    }
    Ok(count)
}

/// The last release and its commit. Where nothing shows whether a version shipped, the commit that
/// set it counts as its release.
fn last_release(upload: &Upload, head: Id) -> Result<Option<(String, Id)>> {
    let (view, package) = (upload.view, upload.package);
    let tags = view.project.tags_of(package)?;
    let tagged = tags
        .nearest(head, None)?
        .into_iter()
        .next()
        .map(|it| (it.version.shown(), it.commit));
    if tagged.as_ref().is_some_and(|(version, _)| {
        upload.current.counts_as(version) || *version == upload.current.shown()
    }) {
        return Ok(tagged);
    }
    if package.is_counted() {
        return Ok(Some((upload.current.shown(), head)));
    }
    let shipped = History::up_to(view, package, upload.context.scheme).shipped(package)?;
    let is_unpublished =
        Holdings::of(view, package)?.is_some_and(|archives| archives.stay_below(&upload.current));
    if !matches!(shipped, Shipped::No(_)) && !is_unpublished && !upload.pending {
        return Ok(Some((
            upload.current.shown(),
            upload.last_release_commit(head)?,
        )));
    }
    // A changelog names the upload before, where a tag may be missing.
    let before = |package: &Package| {
        let mut uploads = package
            .finished_uploads(upload.context.scheme)
            .map(|it| it.version);
        uploads.find(|version| *version != *upload.current)
    };
    let is_tag_enough = |last: &String| {
        tagged
            .as_ref()
            .is_some_and(|(it, _)| !package.syntax().is_above(last, it) || !upload.pending)
    };
    match before(package).filter(|last| package.target.is_some() && !is_tag_enough(last)) {
        Some(last) => Ok(Some((last, view.project.origin(package, head, before)?))),
        None => Ok(tagged),
    }
}

/// An example often has the name of the one that it was copied from, or a number that the project once had.
fn is_anothers_release(view: &View, package: &Package, release: Id, head: Id) -> Result<bool> {
    let project = view.project;
    if project
        .at(Some(release))?
        .snapshot
        .entry(package.path())?
        .is_none()
    {
        return Ok(true);
    }
    Ok(match project.tag_before(Owner::Nobody, head)? {
        Some((_, last)) if last != release && !project.tags_of(package)?.name_the_package() => {
            project.repo()?.reaches(last, release)?
        }
        _ => false,
    })
}

fn standing(view: &View, package: &Package, row: &Row) -> Result<Row> {
    let head = view
        .snapshot
        .commit
        .with_context(|| say!("no-commit-yet"))?;
    let upload = Upload::new(view, package, &Flags::default())?;
    let (mut release, syntax) = (last_release(&upload, head)?, package.syntax());
    if let Some((_, commit)) = &release
        && package.private
        && is_anothers_release(view, package, *commit, head)?
    {
        release = None;
    }
    let answers = view.archives_answers(package)?;
    let held = answers
        .iter()
        .flat_map(|answer| &answer.suites)
        .flat_map(|suite| &suite.versions);
    let held = held.filter(|it| !it.is_withdrawn()).map(|it| it.version());
    let mut row = Row {
        version: Some(upload.current.shown()),
        commits: release
            .as_ref()
            .map(|(_, commit)| commits_since(view, package, *commit, head))
            .transpose()?,
        released: release.map(|(version, _)| version),
        published: held
            .reduce(|a, b| if syntax.is_above(b, a) { b } else { a })
            .map(String::from),
        ..row.clone()
    };
    row.state = match (row.released == row.version && !upload.pending, row.commits) {
        (false, _) => State::Ready,
        (true, Some(0)) => State::Released,
        (true, _) => State::Changed,
    };
    if row.state == State::Changed {
        row.next = next_release(&upload, &Order::default())
            .ok()
            .map(|next| next.version.replace(DIST, ""));
    } else if let Some(released) = row
        .released
        .as_ref()
        .filter(|_| row.state == State::Ready && package.target.is_none())
    {
        // A changelog is held against its own entries, and any other manifest against its last release.
        let mut context = upload.context.clone();
        context.previous = Some(Release::new(released, Origin::Before));
        let objections = Trial::of_version(&context, &view.project.config, None)
            .objections(&upload.current.shown())?;
        if let Some((Level::Error, fall)) =
            objections.into_iter().find(|(_, it)| it.against.is_some())
            && view
                .project
                .config
                .exception(fall.rule, &package.subject())
                .is_none()
        {
            (row.state, row.rule, row.message) = (
                State::Error,
                Some(fall.rule.name.to_owned()),
                Some(fall.what.to_string()),
            );
        }
    }
    Ok(row)
}

/// A row for each package of a commit, in the order of their paths.
pub fn rows(view: &View) -> Result<Vec<Row>> {
    let head = view
        .snapshot
        .commit
        .with_context(|| say!("no-commit-yet"))?;
    let report = judge::report(&Change::new(
        view.project,
        view.snapshot.clone(),
        &Scope::Commit(head),
        false,
    )?)?;
    let errors = report
        .findings
        .iter()
        .rev()
        .filter(|finding| finding.level == Level::Error);
    let errors = HashMap::from_iter(errors.map(|error| (error.subject.path.as_str(), error)));
    let rows = newest(view.selected()?).into_iter().filter_map(|package| {
        let row = Row {
            repository: ".".to_owned(),
            name: package.name.clone(),
            path: package.path().to_owned(),
            version: package.shown_version(),
            ..Row::default()
        };
        let row = standing(view, &package, &row).unwrap_or_else(|error| Row {
            message: Some(with_causes(&error).to_string()),
            ..row
        });
        match errors.get(package.path()) {
            Some(error) => Some(Row {
                state: State::Error,
                next: None,
                rule: Some(error.rule.name.to_owned()),
                message: Some(wording::message(error)),
                ..row
            }),
            // Benchmarks and test crates would wait for a release for ever.
            None if package.private && row.state == State::Ready && row.released.is_none() => None,
            None => Some(row),
        }
    });
    Ok(rows.collect())
}
