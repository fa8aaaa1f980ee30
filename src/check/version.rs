//! Holds a new version against all that the repository knows to have come before it.

use anyhow::Result;

use super::example::{cargo_toml, commit, save};
use super::{Case, Mode};
use crate::finding::{Example, Finding, Level, Place, Rule};
use crate::package::Package;
use crate::package::branches::Neighbours;
use crate::package::past::Past;
use crate::repo::Id;
use crate::scheme::{self, Context, Fault, Prior, Request};

pub static TAGGED_ELSEWHERE: Rule = Rule {
    name: "version-tagged-elsewhere",
    level: Level::Error,
    summary: "A version is not one that another line of history has released",
    harm: "two different packages would carry one version",
    advice: "Taking over the tagged changelog entry itself is fine. In the hook this is a warning, because release \
             commits get cherry-picked.",
    example: Example {
        setup: concat!(
            cargo_toml!("1.0.0"),
            commit!(),
            "git switch -qc hotfix\n",
            cargo_toml!("1.0.1"),
            commit!(),
            "git tag v1.0.1 && git switch -q -\n"
        ),
        bad: concat!(cargo_toml!("1.0.1"), "verlint check"),
        good: concat!(cargo_toml!("1.0.2"), "verlint check"),
    },
};

/// A version to judge, and the earlier ones with the places where they stand.
pub(super) struct Trial<'c> {
    case: &'c Case<'c>,
    /// The package whose version is judged. For a spec, `%autorelease` has a number here.
    new: &'c Package,
    version: &'c str,
    pub cx: Context,
    places: Vec<(String, Package, Option<Place>)>,
    /// The version's form was judged when it first came, so only its order counts.
    pub order_only: bool,
    /// An old entry is on top again, or an unreadable version is readable again, so that equalling what
    /// was released is no repeat.
    pub restored: bool,
}

impl<'c> Trial<'c> {
    pub fn new(case: &'c Case, new: &'c Package) -> Option<Self> {
        let cx = case.profile.context(new.top().as_ref(), || case.date());
        Some(Self {
            case,
            new,
            version: new.version.as_deref()?,
            cx,
            places: Vec::new(),
            order_only: false,
            restored: case.old.as_ref().is_some_and(|old| old.version.is_none()),
        })
    }

    /// Notes where an earlier version stands: at `place`, or where `package` has its version.
    pub fn known(&mut self, prior: Prior, package: &Package, place: Option<Place>) -> Prior {
        self.places
            .push((prior.version.clone(), package.clone(), place));
        prior
    }

    pub fn add_floor(&mut self, mut prior: Prior, package: &Package, place: Option<Place>) {
        if self.case.profile.scheme.builds_every_commit() {
            // Whatever such an entry targets, it was built for the one line of development.
            prior.target = None;
        }
        if !(self.restored && prior.version == self.version) {
            let prior = self.known(prior, package, place);
            self.cx.floors.push(prior);
        }
    }

    /// The package's version as a prior, with any evidence that it never shipped.
    pub fn weigh(&self, package: &Package, commit: Option<Id>) -> Result<Option<Prior>> {
        let Some(mut prior) = package.prior() else {
            return Ok(None);
        };
        if let Some(commit) = commit.filter(|_| {
            !self
                .new
                .kind
                .syntax()
                .is_above(self.version, &prior.version)
        }) {
            let change = self
                .case
                .comparison
                .new
                .snapshot
                .commit
                .filter(|_| !self.is_local());
            // Before `publish = false`, and still, 0.0.0 is how a crate says that it is not for release.
            let private = [package, self.new]
                .iter()
                .any(|side| side.private || side.cargo().is_some() && self.version == "0.0.0");
            prior.unshipped = self
                .case
                .past(package)?
                .never_shipped(commit, change, private)?;
        }
        Ok(Some(prior))
    }

    /// Adds what a snapshot holds: its version, or its last released one if that is `UNRELEASED`.
    pub fn add_tree(&mut self, package: &Package, commit: Option<Id>, origin: &str) -> Result<()> {
        let released = package.released_entries(self.case.profile.scheme).next();
        let (prior, place) = match (package.top(), released) {
            (Some(_), None) => (None, None),
            (Some(top), Some(entry)) if top.span != entry.span => (
                Some(Prior {
                    target: Some(entry.target.to_owned()),
                    ..Prior::new(entry.version)
                }),
                Some(Place::new(&package.source, entry.version_span, "")),
            ),
            _ => (self.weigh(package, commit)?, None),
        };
        if let Some(prior) = prior {
            self.add_floor(
                Prior {
                    origin: origin.to_owned(),
                    ..prior
                },
                package,
                place,
            );
        }
        Ok(())
    }

    /// Whether this is the hook or the work tree.
    fn is_local(&self) -> bool {
        !self.case.comparison.new.snapshot.is_committed()
    }

    /// Adds the last release, the base branch and the other series, and judges.
    pub fn run_for_change(mut self) -> Result<Vec<Finding>> {
        let (case, comparison) = (self.case, self.case.comparison);
        for parent in &comparison.merged {
            self.order_only |= parent
                .find(&case.new)?
                .is_some_and(|theirs| theirs.version == case.new.version);
        }
        if self.order_only && case.new.top().is_some() {
            self.cx.previous = None;
        }
        let past = case.past(
            case.old
                .as_ref()
                .filter(|old| old.version.is_some())
                .unwrap_or(&case.new),
        )?;
        if let Some(tip) = case
            .old_commit
            .filter(|_| case.old.is_some() && !self.order_only && !case.new.is_autorelease())
            && let Some(release) = past.release_not_below(tip, self.version)?
            && let Some(prior) = release.prior().filter(|_| case.version_changed())
        {
            self.add_floor(prior, &release.package, None);
        }
        self.add_base()?;
        if let Some(previous) = self
            .cx
            .previous()
            .filter(|_| self.is_local() && self.new.top().is_some())
        {
            let neighbours =
                Neighbours::of(comparison.project, self.new, self.cx.target.as_deref())?;
            self.cx.shared = neighbours.is_some_and(|neighbours| neighbours.share(previous));
        }
        let mut findings = self.run();
        // A suggestion must not be a version that a tag has taken.
        loop {
            let mut taken = Vec::new();
            for suggestion in findings.iter().flat_map(|finding| &finding.suggestions) {
                if comparison.mode != Mode::Audit && past.release_of(suggestion)?.is_some() {
                    taken.push(suggestion.clone());
                }
            }
            if taken.is_empty() {
                break;
            }
            self.cx.taken.extend(taken);
            findings = self.run();
        }
        if !self.order_only
            && !self.restored
            && findings.iter().all(|finding| finding.level < Level::Error)
        {
            findings.extend(self.tagged_elsewhere(&past)?);
        }
        Ok(findings)
    }

    /// What the base branch took since the two parted.
    fn add_base(&mut self) -> Result<()> {
        let case = self.case;
        let Some((name, base)) = &case.comparison.base else {
            return Ok(());
        };
        let Some(mut theirs) = base.find(&case.new)? else {
            return Ok(());
        };
        let state = |package: &Package| {
            (
                package.version.clone(),
                package.top().map(|top| top.target.to_owned()),
            )
        };
        let moved = case
            .old
            .as_ref()
            .is_none_or(|old| state(old) != state(&theirs));
        let counted_alike = theirs.is_autorelease() && theirs.version == case.new.version;
        if !moved || counted_alike || same_entry(&theirs, &case.new) {
            return Ok(());
        }
        if theirs.is_autorelease() {
            theirs = theirs.counted(1);
        }
        self.add_tree(&theirs, base.snapshot.commit, &format!("on {name}"))
    }

    fn tagged_elsewhere(&self, past: &Past) -> Result<Option<Finding>> {
        let (case, comparison) = (self.case, self.case.comparison);
        let Some((release, head)) = past
            .release_of(self.version)?
            .zip(comparison.new.snapshot.commit)
        else {
            return Ok(None);
        };
        let (repo, committed) = (past.repo, comparison.new.snapshot.is_committed());
        let this_line = repo.reaches(head, release.commit)?
            || committed && repo.reaches(release.commit, head)?;
        let same_content =
            committed && repo.commit(release.commit)?.tree == repo.commit(head)?.tree;
        if this_line || same_content || same_entry(&release.package, &case.new) {
            return Ok(None);
        }
        let message = format!(
            "{} was released as {} on another line of history",
            self.version, release.tag
        );
        let mut finding = Finding::new(&TAGGED_ELSEWHERE, message, self.new.version_place("taken"));
        let mut next = self.version.to_owned();
        while let Ok(step) = scheme::next(case.profile.scheme, &next, &Request::default(), &self.cx)
        {
            next = step;
            if past.release_of(&next)?.is_none() {
                finding.suggestions.push(next);
                break;
            }
        }
        Ok(Some(finding.at_most(if comparison.mode == Mode::Range {
            Level::Error
        } else {
            Level::Warning
        })))
    }

    pub fn run(&self) -> Vec<Finding> {
        let judge = if self.order_only {
            scheme::judge_order
        } else {
            scheme::judge
        };
        judge(self.case.profile.scheme, self.version, &self.cx)
            .into_iter()
            .map(|fault| self.finding(fault))
            .collect()
    }

    /// Judges a version that no change touches. It may be published, so nothing below it is suggested,
    /// and a fault of form that cannot be left behind is no error.
    pub fn run_as_it_stands(&self) -> Vec<Finding> {
        let (syntax, mut findings) = (self.new.kind.syntax(), self.run());
        let pending = self
            .cx
            .target
            .as_deref()
            .is_some_and(|target| self.case.profile.scheme.is_pending(target));
        for finding in findings
            .iter_mut()
            .filter(|_| !pending && syntax.validate(self.version).is_ok())
        {
            let had_remedy = !finding.suggestions.is_empty();
            finding
                .suggestions
                .retain(|version| syntax.is_above(version, self.version));
            finding.fix = finding
                .fix
                .take()
                .filter(|version| finding.suggestions.contains(version));
            if had_remedy && finding.suggestions.is_empty() {
                finding.level = finding.level.min(Level::Warning);
                finding.help =
                    Some("the right form would sort lower, so change to it with the next upstream version".to_owned());
            }
        }
        findings
    }

    fn finding(&self, fault: Fault) -> Finding {
        let old = self
            .case
            .old
            .as_ref()
            .and_then(|old| old.version.as_deref());
        let place = self.new.place(
            fault.part.clone(),
            fault.against.as_deref().or(old),
            &fault.label,
        );
        let earlier = self
            .places
            .iter()
            .find(|(version, ..)| Some(version) == fault.against.as_ref());
        let related = earlier.map(|(version, package, place)| {
            let part = self
                .new
                .kind
                .syntax()
                .deciding_part(version, self.version)
                .filter(|_| package.spec().is_some());
            let place = place.clone().unwrap_or_else(|| {
                package.place(
                    part.map_or(0..usize::MAX, |(_, span)| span),
                    Some(self.version),
                    "",
                )
            });
            let is_old = self
                .case
                .old
                .as_ref()
                .is_some_and(|old| std::sync::Arc::ptr_eq(&old.source, &package.source));
            let is_here = std::sync::Arc::ptr_eq(&package.source, &self.new.source);
            let label = if is_here {
                "the entry beneath"
            } else if is_old {
                "before this change"
            } else {
                "the other version"
            };
            Place {
                label: label.to_owned(),
                ..place
            }
        });
        let mut finding = Finding {
            related,
            ..fault.into_finding(place)
        };
        let mut safe = finding.suggestions.iter().filter(|version| {
            scheme::is_safe_fix(self.case.profile.scheme, self.version, version, &self.cx)
        });
        finding.fix = safe.next().filter(|_| safe.next().is_none()).cloned();
        finding
    }
}

/// Whether both have the same entry on top of their changelogs.
fn same_entry(a: &Package, b: &Package) -> bool {
    a.top().zip(b.top()).is_some_and(|(x, y)| {
        x.version == y.version && x.lines(&a.source.text).eq(y.lines(&b.source.text))
    })
}

/// Judges `new` after `old`, for a format that holds one version.
pub(super) fn after<'c>(
    case: &'c Case,
    old: Option<&Package>,
    new: &'c Package,
    cx: impl FnOnce(&mut Context),
) -> Result<Vec<Finding>> {
    let Some(mut trial) = Trial::new(case, new) else {
        return Ok(Vec::new());
    };
    cx(&mut trial.cx);
    if !case.version_changed() {
        return Ok(if case.comparison.judges_all() {
            trial.run_as_it_stands()
        } else {
            Vec::new()
        });
    }
    if let Some(old) = old {
        let prior = trial.weigh(old, case.old_commit)?;
        trial.cx.previous = prior.map(|prior| trial.known(prior, old, None));
    }
    trial.run_for_change()
}

pub(super) fn findings(case: &Case) -> Result<Vec<Finding>> {
    after(case, case.old.as_ref(), &case.new, |_| {})
}
