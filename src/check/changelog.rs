//! What a change to `debian/changelog` adds, and what is only history.

use std::collections::HashSet;

use anyhow::Result;

use super::Case;
use super::example::{commit, entry, save};
use super::version::Trial;
use crate::finding::{Example, Finding, Level, Place, Rule};
use crate::manifest::changelog::{self, Entry};
use crate::package::Package;
use crate::scheme::{self, Prior, Request, Signer, is_unreleased};

pub static RELEASED_ENTRY: Rule = Rule {
    name: "released-entry-extended",
    level: Level::Warning,
    summary: "An entry that is tagged as released gets no more changes",
    harm: "those who have the version never get the change, though its entry lists it",
    advice: "Start a new entry with `verlint bump`. Rewording a released entry is fine.",
    example: Example {
        setup: concat!(
            "mkdir debian\n",
            save!("debian/changelog", entry!("1.0-1", "unstable", "New.")),
            commit!(),
            "git tag debian/1.0-1\n"
        ),
        bad: concat!(
            save!(
                "debian/changelog",
                entry!("1.0-1", "unstable", "New.", "Fix a crash.")
            ),
            "verlint check"
        ),
        good: "git checkout -q debian/changelog\nverlint bump -m 'Fix a crash.'\nverlint check",
    },
};

fn with_version<'a>(package: &'a Package, version: &str) -> Vec<Entry<'a>> {
    let mut entries = changelog::with_version(&package.source.text, version);
    entries.retain(|entry| entry.name == package.name);
    entries
}

fn as_prior(package: &Package, entry: &Entry) -> (Prior, Option<Place>) {
    let signer = entry.signer().map_or(Signer::Unknown, Signer::of);
    let prior = Prior {
        target: Some(entry.target.to_owned()),
        signer,
        ..Prior::new(entry.version)
    };
    (
        prior,
        Some(Place::new(&package.source, entry.version_span.clone(), "")),
    )
}

pub(super) fn version_findings(case: &Case) -> Result<Vec<Finding>> {
    let (new, scheme) = (&case.new, case.profile.scheme);
    let Some((top, mut trial)) = new.top().zip(Trial::new(case, new)) else {
        return Ok(Vec::new());
    };
    let old = case.old.as_ref().and_then(|old| Some((old, old.top()?)));
    let uses = with_version(new, top.version);
    let earlier_uses = old
        .as_ref()
        .map(|(old, _)| with_version(old, top.version))
        .unwrap_or_default();
    let repeated = uses.len() > earlier_uses.len().max(1);
    let released_now = old
        .as_ref()
        .is_some_and(|(_, was)| scheme.is_pending(was.target) && !is_unreleased(top.target));
    let retargeted = old
        .as_ref()
        .is_some_and(|(_, was)| was.target != top.target && !is_unreleased(top.target))
        && !scheme.builds_every_commit();
    let changed = case.version_changed() || repeated;
    if !changed && !retargeted && !case.comparison.judges_all() {
        return Ok(Vec::new());
    }
    // With the entries above it gone, an old entry is on top again.
    trial.order_only = changed && !repeated && !earlier_uses.is_empty();
    trial.restored = trial.order_only || trial.restored && uses.len() == 1;
    if let Some(beneath) = new
        .released_entries(scheme)
        .find(|entry| entry.span != top.span)
    {
        let (prior, place) = as_prior(new, &beneath);
        trial.cx.previous = Some(trial.known(prior, new, place));
    }
    if let Some(repeat) = uses.get(1).filter(|_| repeated || !changed) {
        let (prior, place) = as_prior(new, repeat);
        trial.add_floor(prior, new, place);
    }
    if !changed && !retargeted {
        return Ok(trial.run_as_it_stands());
    }
    if !changed && !released_now {
        let mut findings = trial.run();
        // A move from one distribution to another answers only for what the move brings.
        if let Some((_, was)) = old {
            trial.cx.target = Some(was.target.to_owned());
            let before = trial.run();
            findings.retain(|now| {
                !before
                    .iter()
                    .any(|then| then.rule.name == now.rule.name && then.level >= now.level)
            });
        }
        return Ok(findings);
    }
    if let Some((old, _)) = old {
        trial.add_tree(old, case.old_commit, "")?;
    }
    // Entries that arrive beneath one in preparation may overtake it. It is judged again at its release.
    let overtaken = !case.version_changed()
        && old.is_some_and(|(_, was)| {
            [&top, &was]
                .iter()
                .all(|entry| scheme.is_pending(entry.target))
        });
    let level = if overtaken {
        Level::Warning
    } else {
        Level::Error
    };
    Ok(trial
        .run_for_change()?
        .into_iter()
        .map(|finding| finding.at_most(level))
        .collect())
}

pub(super) fn released_entry_grew(case: &Case) -> Result<Option<Finding>> {
    let (new, Some(old)) = (
        &case.new,
        case.old.as_ref().filter(|_| !case.version_changed()),
    ) else {
        return Ok(None);
    };
    let items = |package: &Package| {
        package.top().map_or(0, |top| {
            top.lines(&package.source.text)
                .filter(|line| line.starts_with(['*', '-', '+']))
                .count()
        })
    };
    let Some(top) = new.top().filter(|_| items(new) > items(old)) else {
        return Ok(None);
    };
    let past = case.past(new)?;
    let Some((release, commit)) = past.release_of(top.version)?.zip(case.old_commit) else {
        return Ok(None);
    };
    if items(new) <= items(&release.package) || !past.repo.reaches(commit, release.commit)? {
        return Ok(None);
    }
    let known: HashSet<_> = old
        .top()
        .iter()
        .flat_map(|top| top.lines(&old.source.text))
        .collect();
    let added = top
        .lines(&new.source.text)
        .find(|line| !known.contains(line));
    let span = added.map_or(top.version_span.clone(), |line| {
        crate::manifest::span_in(&new.source.text, line)
    });
    let message = format!(
        "this adds to the entry for {}, which was released as {}",
        top.version, release.tag
    );
    let mut finding = Finding::new(
        &RELEASED_ENTRY,
        message,
        Place::new(&new.source, span, "not in that release"),
    );
    let cx = case.profile.context(Some(&top), || case.date());
    finding
        .suggestions
        .extend(scheme::next(case.profile.scheme, top.version, &Request::default(), &cx).ok());
    Ok(Some(finding.help("put the change in a new entry")))
}
