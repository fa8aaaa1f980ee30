//! Finds the lines that moved with each of a row of releases.

use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

use anyhow::Result;

use super::lines::{Line, lines, successors};
use super::{Copy, Milestone, Upstream, twins};
use crate::change::{Package, View};
use crate::git::{Change, Entry, Filter, Repo};
use crate::model::version::copied::PrereleaseStyle;
use crate::text::{self, Source, Spot, regex};

/// A line of a file's oldest state that is followed: its position now, and which of its numbers have
/// moved each time.
struct Trace {
    line: usize,
    numbers: Vec<usize>,
    style: PrereleaseStyle,
}

/// A file that is too large, binary or missing from a partial clone holds no copy.
fn read(repo: &Repo, entry: Entry, path: &str) -> Option<Arc<Source>> {
    let is_file = !entry.is_link() && !entry.is_submodule();
    let source = is_file.then(|| repo.source(entry.id, path).ok())??;
    (!source.text.contains('\0')).then_some(source)
}

/// The package's own files, and those of no other package of its kind.
fn may_hold_copies(view: &View, package: &Package, folder: &str) -> bool {
    let own = package.folder();
    if own.is_empty()
        || folder == own
        || text::inside(folder, own)
            .or(text::inside(own, folder))
            .is_some()
    {
        return true;
    }
    // Among the folders that lie beside the package's, the other packages are found.
    let is_beside = folder.split('/').next() == own.split('/').next();
    let is_package = |paths: Vec<String>| !paths.is_empty();
    !is_beside
        && !view
            .snapshot
            .files_in(folder, &|path| package.ecosystem.claims(path))
            .is_ok_and(is_package)
}

/// The files that a release changed, by their new paths, each with its old path and state.
type Changed = BTreeMap<String, (String, Entry, Entry)>;

/// An audit asks about each release once for each that follows it, so the answer is kept.
fn changed(
    view: &View,
    package: &Package,
    old: &Milestone,
    new: &Milestone,
) -> Result<Rc<Changed>> {
    let packaging = package.ecosystem.packaging_folder(view, package)?;
    let then = view.project.at(Some(new.commit))?;
    let key = format!("{} {packaging:?} {}", old.commit, package.path());
    then.memo().get(&key, || {
        compare(&then, package, packaging.as_deref(), old, new)
    })
}

fn compare(
    view: &View,
    package: &Package,
    packaging: Option<&str>,
    old: &Milestone,
    new: &Milestone,
) -> Result<Changed> {
    let (repo, config) = (view.project.repo()?, &view.project.config);
    let is_editable = |path: &str| packaging.is_none_or(|own| text::inside(path, own).is_some());
    let has_address = package.ecosystem.takes_only_semver()
        && regex!(r#"://\S*\d\.\d|\d\.\d[\w.-]*\.[a-z]{2,4}""#).is_match(&package.source.text);
    let filter = Filter {
        enter: &|folder| may_hold_copies(view, package, folder),
        wanted: &|path| {
            if path == package.path() {
                return has_address;
            }
            // Go's modules have tags of their own, and a checksum for each version that they require.
            let is_gos = ["go.mod", "go.sum", "go.work"].contains(&text::split_path(path).1);
            is_editable(path)
                && !is_gos
                && !package.ecosystem.covers(path)
                && !config.mentions(path)
        },
    };
    let changes = repo.diff(
        repo.commit(old.commit)?.tree,
        repo.commit(new.commit)?.tree,
        filter,
    )?;
    let gone = Vec::from_iter(changes.iter().filter(|change| change.new.is_none()));
    let gone = BTreeMap::from_iter(
        gone.iter()
            .map(|change| (text::split_path(&change.path).1, *change)),
    );
    let files = changes.iter().filter_map(|change| {
        let before: &Change = match change.old {
            Some(_) => change,
            None => gone.get(text::split_path(&change.path).1)?,
        };
        Some((
            change.path.clone(),
            (before.path.clone(), before.old?, change.new?),
        ))
    });
    Ok(files.collect())
}

/// The numbers of a line that hold this version, by their positions.
fn holding(line: &Line, text: &str, version: &Upstream) -> Vec<usize> {
    if !version.may_be_in(line.text) {
        return Vec::new();
    }
    let numbers = line.numbers().into_iter().enumerate();
    numbers
        .filter(|(_, place)| version.is_held_by(&text[place.clone()]))
        .map(|(at, _)| at)
        .collect()
}

/// Follows the traces to the file's next state. With a version, only those go on that now hold it.
fn advance(traces: &mut Vec<Trace>, old: &Source, new: &Source, version: Option<&Upstream>) {
    traces.retain(|trace| !trace.numbers.is_empty());
    if traces.is_empty() {
        return;
    }
    let (before, after) = (lines(&old.text), lines(&new.text));
    let successors = successors(&before, &after);
    traces.retain_mut(|trace| {
        let Some(line) = successors[trace.line] else {
            return false;
        };
        let is_rewritten = before[trace.line].text != after[line].text;
        trace.line = line;
        if let Some(version) = version {
            let moved = holding(&after[line], &new.text, version);
            trace
                .numbers
                .retain(|number| is_rewritten && moved.contains(number));
            if let Some(&first) = trace.numbers.first().filter(|_| version.is_prerelease()) {
                trace.style = version.style_in(&new.text[after[line].numbers()[first].clone()]);
            }
        }
        !trace.numbers.is_empty()
    });
}

/// The lines of `start` that hold `first`, and then each release's version in the state that goes with it.
fn traced(
    start: &Source,
    first: &Upstream,
    states: &[Arc<Source>],
    releases: &[Milestone],
) -> Vec<Trace> {
    if !first.may_be_in(&start.text) {
        return Vec::new();
    }
    let traces = lines(&start.text).into_iter().enumerate();
    let mut traces = Vec::from_iter(traces.map(|(line, text)| Trace {
        line,
        numbers: holding(&text, &start.text, first),
        style: PrereleaseStyle::SemVer,
    }));
    let mut before = start;
    for (state, release) in states.iter().zip(releases).rev() {
        advance(&mut traces, before, state, Some(&release.version));
        before = state;
    }
    traces
}

/// The file as the view has it, which may be in another folder or, unchanged, under another name.
fn now(view: &View, last: &Milestone, file: &Source) -> Result<Option<Arc<Source>>> {
    if let Some(source) = view.snapshot.source(&file.path)? {
        return Ok(Some(source));
    }
    let then = view.project.repo()?.at(Some(last.commit))?;
    for path in view
        .snapshot
        .changes_since(&then, Filter::files(&|_| true))?
    {
        if then.entry(&path)?.is_none()
            && let Ok(Some(added)) = view.snapshot.source(&path)
            && (text::split_path(&path).1 == text::split_path(&file.path).1
                || added.bytes() == file.bytes())
        {
            return Ok(Some(added));
        }
    }
    Ok(None)
}

/// `releases` has the newest first.
pub(super) fn moved_at_each(
    view: &View,
    package: &Package,
    releases: &[Milestone],
) -> Result<Vec<Copy>> {
    let repo = view.project.repo()?;
    let mut steps = Vec::new();
    for pair in releases.windows(2) {
        steps.push(changed(view, package, &pair[1], &pair[0])?);
        if steps[0].is_empty() {
            return Ok(Vec::new());
        }
    }
    let (oldest, later) = (&releases[steps.len()], &releases[..steps.len()]);
    let eve = repo
        .commit(later[later.len() - 1].commit)?
        .parents
        .first()
        .copied();
    let eve = repo.commit(eve.unwrap_or(oldest.commit))?.tree;
    // The states of a file that changed at each later release and held each version, the newest first.
    let states_of = |path: &str, newest: Entry| {
        let mut entries = vec![(path, newest)];
        for step in &steps[..steps.len() - 1] {
            let (before, entry, _) = step.get(entries.last()?.0)?;
            entries.push((before, *entry));
        }
        let states = entries
            .into_iter()
            .zip(later)
            .map(|((path, entry), release)| {
                read(repo, entry, path).filter(|source| release.version.may_be_in(&source.text))
            });
        states.collect::<Option<Vec<_>>>()
    };
    let mut copies = Vec::new();
    for (path, (_, _, newest)) in steps[0].iter() {
        let Some(states) = states_of(path, *newest) else {
            continue;
        };
        // A line may have been added after the oldest release, so the eve of the next is a start too.
        let second = &states[states.len() - 1].path;
        let mut starts = Vec::from_iter(
            steps[steps.len() - 1]
                .get(second)
                .map(|(path, entry, _)| (path, *entry)),
        );
        starts.extend(repo.entry(eve, second)?.map(|entry| (second, entry)));
        starts.dedup();
        let mut traces = Vec::new();
        for start in starts
            .into_iter()
            .filter_map(|(path, entry)| read(repo, entry, path))
        {
            traces.extend(traced(&start, &oldest.version, &states, later));
        }
        traces.sort_by_key(|trace| trace.line);
        traces.dedup_by_key(|trace| trace.line);
        let file = if traces.is_empty() {
            None
        } else {
            now(view, &releases[0], &states[0])?
        };
        let Some(file) = file.filter(|file| {
            !view
                .project
                .config
                .layers()
                .any(|it| it.lists_as_excluded(&file.path))
        }) else {
            continue;
        };
        advance(&mut traces, &states[0], &file, None);
        let lines = lines(&file.text);
        traces.retain(|trace| !lines[trace.line].heads_news(&lines));
        let mut ecosystems = view.project.options.ecosystems.all();
        let is_semantic = ecosystems.any(|it| it.takes_only_semver() && it.covers(&file.path));
        copies.extend(traces.iter().map(|trace| {
            let places = lines[trace.line].numbers();
            Copy {
                places: trace
                    .numbers
                    .iter()
                    .map(|at| Spot::new(&file, places[*at].clone()))
                    .collect(),
                style: trace.style.clone(),
                is_semantic,
                moved_to: later.iter().map(|it| it.version.clone()).collect(),
            }
        }));
    }
    copies.retain(|copy| copy.path() != package.path() || copy.is_in_address());
    twins::own(view, package, releases, copies)
}
