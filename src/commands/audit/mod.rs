//! Every commit of a history, each against its first parent.

mod copies;

use std::collections::BTreeMap;

use std::sync::{Mutex, MutexGuard, PoisonError};

use anyhow::{Error, Result, ensure};

use crate::change::{Change, Options, Project, Scope};
use crate::git::{Commit, Id, Repo};
use crate::judge;
use crate::model::{Event, Finding, Listed, NewUpstream, Report};
use crate::words::say;

/// How many commits a core takes at a time. Neighbours share most of what is read for them.
const STRETCH: usize = 128;

/// The first-parent line from a commit, down to what is also in the history of a base.
pub struct Line {
    tip: Id,
    /// Newest first.
    commits: Vec<Id>,
}

/// What the cores have found. Each item has its commit's distance from the tip.
#[derive(Default)]
struct Tally {
    findings: Vec<(u64, Finding)>,
    timeline: Vec<(u64, Event)>,
    new_upstreams: Vec<(u64, Id, NewUpstream)>,
    /// By name and path, each package as it last was.
    latest: BTreeMap<(String, String), (u64, Listed)>,
    commits: usize,
    touching: usize,
    /// The commit whose parent a shallow clone lacks.
    cut_at: Option<Id>,
    failure: Option<(u64, Error)>,
}

fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Line {
    /// `TIP`, `BASE..TIP` or `BASE..`.
    pub fn parse(repo: &Repo, range: &str) -> Result<Self> {
        ensure!(!range.contains("..."), say!("range-has-three-dots", range));
        let (base, tip) = range
            .split_once("..")
            .map_or((None, range), |(base, tip)| (Some(base), tip));
        let resolve = |revision: &str| {
            repo.resolve(if revision.is_empty() {
                "HEAD"
            } else {
                revision
            })
        };
        let (base, tip) = (base.map(resolve).transpose()?, resolve(tip)?);
        Ok(Self {
            tip,
            commits: repo.first_parents(tip, base)?,
        })
    }

    pub fn length(&self) -> u64 {
        self.commits.len() as u64
    }

    /// Judges each commit, and calls `progress` after it. The report has the newest first.
    pub fn audit(
        &self,
        repo: &Repo,
        options: &Options,
        timeline: bool,
        progress: &(dyn Fn() + Sync),
    ) -> Result<Report> {
        let stretches = Mutex::new(self.commits.chunks(STRETCH).zip((0..).step_by(STRETCH)));
        let tally = Mutex::new(Tally::default());
        repo.on_several_cores(|repo| {
            repo.expect_questions_about(self.tip);
            let project = Project::new(Some(repo), options, &repo.at(Some(self.tip))?)?.for_audit();
            while lock(&tally).failure.is_none() {
                let Some((stretch, start)) = lock(&stretches).next() else {
                    break;
                };
                for (&id, distance) in stretch.iter().zip(start..) {
                    let commit = repo.commit(id)?;
                    match (!commit.cut).then(|| judge_commit(&project, &commit)) {
                        Some(Ok(found)) => lock(&tally).add(distance, &commit, found, timeline),
                        Some(Err(error)) => {
                            lock(&tally).fail(
                                distance,
                                error.context(say!("in-commit", commit = id.short())),
                            );
                            break;
                        }
                        None => lock(&tally).cut_at = Some(id),
                    }
                    progress();
                }
            }
            Ok(())
        })?;
        let mut tally = std::mem::take(&mut *lock(&tally));
        if tally.failure.is_none() {
            let changes = std::mem::take(&mut tally.new_upstreams);
            let stale = copies::findings(repo, options, self, changes)?;
            tally.findings.extend(stale);
        }
        tally.into_report(options)
    }
}

fn judge_commit(project: &Project, commit: &Commit) -> Result<Report> {
    let (scope, snapshot) = (
        Scope::Audited(commit.id),
        project.repo()?.at(Some(commit.id))?,
    );
    judge::report(&Change::new(project, snapshot, &scope, false)?)
}

impl Tally {
    /// Keeps the newest commit's error, whichever core comes first.
    fn fail(&mut self, distance: u64, error: Error) {
        if self
            .failure
            .as_ref()
            .is_none_or(|(other, _)| distance < *other)
        {
            self.failure = Some((distance, error));
        }
    }

    fn add(&mut self, distance: u64, commit: &Commit, found: Report, timeline: bool) {
        self.commits += 1;
        self.touching += usize::from(!found.packages.is_empty());
        let placed = |finding| {
            (
                distance,
                Finding {
                    commit: Some(commit.id.to_string()),
                    ..finding
                },
            )
        };
        self.findings.extend(found.findings.into_iter().map(placed));
        self.new_upstreams.extend(
            found
                .new_upstreams
                .into_iter()
                .map(|new| (distance, commit.id, new)),
        );
        for package in found.packages {
            if timeline && package.changed() {
                let (commit, date) = (commit.id.short(), commit.date.to_string());
                self.timeline.push((
                    distance,
                    Event {
                        commit,
                        date,
                        package: package.clone(),
                    },
                ));
            }
            let key = (package.name.clone(), package.path.clone());
            if self
                .latest
                .get(&key)
                .is_none_or(|(other, _)| distance < *other)
            {
                self.latest.insert(key, (distance, package));
            }
        }
    }

    fn into_report(self, options: &Options) -> Result<Report> {
        fn newest_first<T>(mut items: Vec<(u64, T)>) -> Vec<T> {
            items.sort_by_key(|(distance, _)| *distance);
            items.into_iter().map(|(_, item)| item).collect()
        }
        if let Some((_, error)) = self.failure {
            return Err(error);
        }
        let cut = self
            .cut_at
            .map(|id| say!("audit-cut-short", commit = id.short()));
        let missing = options.package.as_ref().filter(|_| self.latest.is_empty());
        let missing = missing.map(|wanted| say!("package-not-in-range", name = wanted));
        Ok(Report {
            packages: self
                .latest
                .into_values()
                .map(|(_, package)| package)
                .collect(),
            findings: newest_first(self.findings),
            timeline: newest_first(self.timeline),
            commits: Some((self.commits, self.touching)),
            notices: cut.into_iter().chain(missing).collect(),
            ..Report::default()
        })
    }
}
