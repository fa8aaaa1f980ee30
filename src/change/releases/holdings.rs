//! All that the archives hold of one package, in the spelling of its manifest.

use std::cmp::Ordering;
use std::sync::Arc;

use anyhow::Result;

use crate::archive::{Answer, Currency, Held, Suite};
use crate::change::{Package, View};
use crate::model::version::{Parts, Syntax};
use crate::model::{
    Constraint, Context, Evidence, Origin, Proof, Publication, Release, Shipped, Sibling,
};
use crate::text::{self, regex};

/// How a suite or a dist tag stands to an upload's target.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    /// The upload goes there.
    Target,
    /// Systems that get the upload have it too: another pocket of the same series.
    Beside,
    /// Those systems are upgraded to it.
    Newer,
    /// Its systems are upgraded to the target.
    Older,
    Unrelated,
}

pub struct Holdings<'a> {
    pub view: &'a View<'a>,
    pub package: &'a Package,
    syntax: Syntax,
    pub answers: Vec<Answer>,
}

/// One version in one suite.
#[derive(Clone)]
pub struct Holding<'a> {
    /// As the manifest would write it.
    pub version: String,
    pub held: &'a Held,
    answer: &'a Answer,
    suite: &'a Suite,
    /// The suite's place in its answer.
    pub position: usize,
}

/// The version of a CI build or of a rebuild, which no changelog in git has.
fn is_build(version: &str) -> bool {
    regex!(r"\+u\d{3,}|\+r?b\d+$|~ci\d+\+g[0-9a-f]+").is_match(version)
}

/// The version, with `epoch` if it does not show its own.
fn assuming_epoch(held: &Held, epoch: Option<&str>) -> String {
    match held {
        Held::OfAnyEpoch(version) => Parts::of(version).with_epoch(epoch),
        _ => held.version().to_owned(),
    }
}

impl Holding<'_> {
    fn publication(&self, doubt: Option<Evidence>) -> Arc<Publication> {
        let minutes_old = match self.answer.currency {
            Currency::AsOf(then) => {
                let seconds = jiff::Timestamp::now().as_second().saturating_sub(then);
                Some(usize::try_from(seconds / 60).unwrap_or(0))
            }
            Currency::Current | Currency::Partial => None,
        };
        let is_flat = self.suite.name == "./";
        Arc::new(Publication {
            version: self.held.version().to_owned(),
            archive: text::printable(&self.answer.archive),
            suite: text::printable(if is_flat { "" } else { &self.suite.name }),
            withdrawn: self.held.is_withdrawn(),
            minutes_old,
            doubt,
        })
    }

    fn release(&self, constraint: Constraint, doubt: Option<Evidence>) -> Release {
        Release {
            constraint,
            shipped: Shipped::Yes(Proof::Archive),
            ..Release::new(&self.version, Origin::Archive(self.publication(doubt)))
        }
    }
}

impl<'a> Holdings<'a> {
    /// `None` where no archive has said anything of the package.
    pub fn of(view: &'a View<'a>, package: &'a Package) -> Result<Option<Self>> {
        let answers = view.archives_answers(package)?;
        Ok((!answers.is_empty()).then(|| Self {
            view,
            package,
            syntax: package.syntax(),
            answers,
        }))
    }

    /// A version that its own package manager would refuse is in nobody's way. One that does not show
    /// its epoch is taken to have `epoch`.
    pub fn in_answer<'h>(
        &'h self,
        answer: &'h Answer,
        epoch: Option<&'h str>,
    ) -> impl Iterator<Item = Holding<'h>> {
        let suites = answer.suites.iter().enumerate();
        suites.flat_map(move |(position, suite)| {
            let is_valid = |held: &&Held| self.syntax.validate(held.version()).is_ok();
            let valid = suite.versions.iter().filter(is_valid);
            valid.map(move |held| {
                let built = assuming_epoch(held, epoch);
                Holding {
                    version: self.package.ecosystem.as_written(self.package, &built),
                    held,
                    answer,
                    suite,
                    position,
                }
            })
        })
    }

    fn all(&self) -> impl Iterator<Item = Holding<'_>> {
        (self.answers.iter()).flat_map(|answer| self.in_answer(answer, self.epoch()))
    }

    fn epoch(&self) -> Option<&str> {
        self.package.version.as_ref()?.parts().epoch
    }

    /// The releases whose files would have the names of this version's.
    pub fn taken(&self, version: &str, doubt: Option<Evidence>) -> Vec<Release> {
        let same = self.all().filter(|holding| {
            self.syntax.has_same_files(&holding.version, version)
                && self.package.ecosystem.shares_pool(self, holding)
        });
        same.map(|holding| holding.release(Constraint::Taken, doubt.clone()))
            .collect()
    }

    /// The releases above a version, as taken.
    pub fn above(&self, version: &str) -> impl Iterator<Item = Release> {
        let higher = self
            .all()
            .filter(move |holding| self.syntax.is_above(&holding.version, version));
        higher.map(|holding| holding.release(Constraint::Taken, None))
    }

    pub fn has(&self, version: &str) -> bool {
        (self.all()).any(|holding| self.syntax.has_same_files(&holding.version, version))
    }

    /// Whether every archive has just said all that it holds, and none has anything as high.
    pub fn stay_below(&self, version: &str) -> bool {
        (self.answers.iter()).all(|answer| answer.currency == Currency::Current)
            && !self.has(version)
            && (self.all()).all(|holding| self.syntax.is_above(version, &holding.version))
    }

    fn highest<'h>(&self, holdings: impl Iterator<Item = Holding<'h>>) -> Option<Holding<'h>> {
        holdings
            .max_by(|a, b| (self.syntax.compare(&a.version, &b.version)).unwrap_or(Ordering::Equal))
    }

    /// The context with all that depends on where the version is going.
    pub fn added_to(&self, mut cx: Context, doubt: Option<&Evidence>) -> Context {
        for answer in &self.answers {
            self.package
                .ecosystem
                .add_published(self, answer, &mut cx, doubt);
        }
        cx
    }

    /// Adds the floors, the uploads that the manifest lacks, and the newer series.
    pub fn add_placed(&self, placed: &[Placed], cx: &mut Context, doubt: Option<&Evidence>) {
        let highest = |wanted: &dyn Fn(&Placed) -> bool| {
            let wanted = placed.iter().filter(|placed| wanted(placed));
            self.highest(wanted.map(|placed| placed.holding.clone()))
        };
        let floor = highest(&|at| matches!(at.relation, Relation::Target | Relation::Beside));
        let upload =
            highest(&|at| at.relation == Relation::Target && !is_build(&at.holding.version));
        let lost = upload.filter(|upload| self.package.lacks_upload(&upload.version));
        // A suffix goes on from the upload that the series has, even if the changelog lacks its entry.
        if let (Some(lost), Some(previous), None) = (&lost, &cx.previous, doubt)
            && self.syntax.is_above(&lost.version, &previous.version)
            && self.syntax.upstream(&lost.version) == self.syntax.upstream(&previous.version)
        {
            let upload = Release {
                target: cx.target.clone(),
                ..lost.release(Constraint::Floor, None)
            };
            cx.releases.extend(cx.previous.replace(upload));
        }
        for (holding, constraint) in [(floor, Constraint::Floor), (lost, Constraint::Lost)] {
            let release = holding.map(|holding| holding.release(constraint, doubt.cloned()));
            cx.releases.extend(release);
        }
        let older = highest(&|at| at.relation == Relation::Older);
        let lags = Some(Evidence::NewerMayLag);
        cx.releases
            .extend(older.map(|holding| holding.release(Constraint::Floor, lags)));
        let newer = placed.iter().filter(|at| at.relation == Relation::Newer);
        let mut seen = Vec::new();
        for Placed { series, .. } in newer {
            let is_there = |at: &Placed| at.relation == Relation::Newer && at.series == *series;
            if !seen.contains(&series)
                && let Some(holding) = highest(&is_there)
            {
                seen.push(series);
                self.add_newer(&holding, cx, doubt);
            }
        }
    }

    fn add_newer(&self, holding: &Holding, cx: &mut Context, doubt: Option<&Evidence>) {
        // Ubuntu updates the series that share a version side by side, so one of them is first.
        let last = cx.resolve(cx.previous.as_ref().and_then(|it| it.target.as_deref()));
        let is_backport = last.distro() == cx.target().distro() && last.rank() > cx.target().rank();
        let awaits_its_own =
            cx.is_stable_ubuntu() && cx.previous() == Some(&holding.version) && !is_backport;
        // The newer suite may have been updated since an answer that is only remembered.
        let is_dated = matches!(holding.answer.currency, Currency::AsOf(_));
        cx.upgrade_path.newer.push(Sibling {
            version: assuming_epoch(holding.held, self.epoch()),
            dist: String::new(),
            may_lag: is_dated || awaits_its_own || doubt.is_some(),
            origin: Origin::Archive(holding.publication(None)),
            written: None,
        });
    }
}

/// A holding, seen from the target.
pub struct Placed<'a> {
    pub holding: Holding<'a>,
    pub series: String,
    pub relation: Relation,
}
