//! What is particular to spec files: `%autorelease`, unknown versions and `%changelog`.

use anyhow::Result;

use super::example::{commit, demo_spec, save};
use super::{Case, file, version};
use crate::finding::{Example, Finding, Level, Place, Rule};
use crate::manifest::spec::log;
use crate::package::Package;
use crate::scheme::{self, Prior, Request, fedora, general};
use crate::version::rpm::{self, DIST};
use crate::version::{Parts, Syntax, number};

pub static AUTORELEASE_LOWER: Rule = Rule {
    name: "fedora-autorelease-lower",
    level: Level::Error,
    summary: "Switching to `%autorelease` does not lower the release",
    harm: "a system that has the last manual release never gets the next builds",
    advice: "Put `[bump release: N]` on a line of the commit message. The hook cannot see the message, so there this \
             is a warning.",
    example: Example {
        setup: concat!(
            demo_spec!("1.0", "7%{?dist}"),
            commit!(),
            demo_spec!("1.0", "%autorelease"),
            commit!()
        ),
        bad: "verlint check --base HEAD~1",
        good: "git commit -q --amend -m Convert -m '[bump release: 8]'\nverlint check --base HEAD~1",
    },
};

pub static CHANGELOG: Rule = Rule {
    name: "fedora-changelog",
    level: Level::Warning,
    summary: "A new `%changelog` entry names the spec's version, and not that of the entry before",
    harm: "either the entry or the version was forgotten; without a new release there is no new build",
    advice: "`verlint bump` changes both.",
    example: Example {
        setup: concat!(demo_spec!("1.0", "1%{?dist}"), commit!()),
        bad: concat!(
            demo_spec!(
                "1.1",
                "1%{?dist}",
                "%changelog\n* Mon Jan 15 2024 Packager <packager@example.org> - 1.0-2\n"
            ),
            "verlint check"
        ),
        good: concat!(
            demo_spec!(
                "1.1",
                "1%{?dist}",
                "%changelog\n* Mon Jan 15 2024 Packager <packager@example.org> - 1.1-1\n"
            ),
            "verlint check"
        ),
    },
};

fn counted(package: &Package, count: u64) -> Package {
    package.counted(count)
}

/// The old side, if only the release changes.
fn goes_on<'c>(case: &'c Case) -> Option<&'c Package> {
    let epoch_version = |package: &Package| {
        package
            .version
            .as_ref()
            .and(package.spec()?.epoch_version())
    };
    let old = case.old.as_ref().filter(|_| case.version_changed())?;
    (epoch_version(old)? == epoch_version(&case.new)?).then_some(old)
}

/// Only a switch to or from `%autorelease` needs the real count.
pub(super) fn switches(case: &Case) -> bool {
    goes_on(case).is_some_and(|old| old.is_autorelease() != case.new.is_autorelease())
}

/// Counts both sides of these cases, in one walk for those that have the same old commit.
pub(super) fn count_switches(cases: &[&Case]) -> Result<()> {
    let open: Vec<_> = cases
        .iter()
        .filter(|case| case.counted.get().is_none())
        .collect();
    for group in open.chunk_by(|a, b| a.old_commit == b.old_commit) {
        let mut sides: Vec<_> = group
            .iter()
            .map(|case| (case.old.clone(), case.new.clone()))
            .collect();
        let (comparison, old_commit) = (group[0].comparison, group[0].old_commit);
        comparison
            .project
            .at(old_commit)?
            .count_autorelease(sides.iter_mut().filter_map(|(old, _)| old.as_mut()))?;
        comparison
            .new
            .count_autorelease(sides.iter_mut().map(|(_, new)| new))?;
        for (case, sides) in group.iter().zip(sides) {
            case.counted.set(sides).ok();
        }
    }
    Ok(())
}

pub(super) fn version_findings(case: &Case) -> Result<Vec<Finding>> {
    let comparison = case.comparison;
    if case.new.version.is_none() || case.old.as_ref().is_some_and(|old| old.version.is_none()) {
        let mut findings = Vec::from_iter(by_changelog(case));
        findings.extend(version::after(case, None, &counted(&case.new, 1), |_| {})?);
        return Ok(findings);
    }
    let switched = switches(case);
    if switched && let Err(error) = count_switches(&[case]) {
        return Ok(vec![Finding::new(
            &file::UNKNOWN,
            error.to_string(),
            case.new.version_place("not checked"),
        )]);
    }
    let (old, new) = case.counted.get().cloned().unwrap_or_else(|| {
        (
            case.old.as_ref().map(|old| counted(old, 1)),
            counted(&case.new, 1 + u64::from(goes_on(case).is_some())),
        )
    });
    let branch = comparison
        .project
        .repo()?
        .branch()?
        .filter(|_| !comparison.new.snapshot.is_committed());
    let mut findings = version::after(case, old.as_ref(), &new, |cx| {
        cx.target = comparison
            .base
            .as_ref()
            .map(|(name, _)| crate::text::split_path(name).1.to_owned())
            .or(branch);
        // A spec that stands as it is has only its `%changelog` to show what came before.
        let mut logged = log::entries(&case.new.source.text)
            .filter_map(|entry| entry.version)
            .skip(1);
        cx.precedent = (!case.version_changed())
            .then(|| logged.next().map(|(version, _)| version.to_owned()))
            .flatten();
    })?;
    for finding in findings.iter_mut().filter(|_| case.new.is_autorelease()) {
        let before = old
            .as_ref()
            .and_then(|old| old.version.as_deref())
            .map(Parts::of);
        if let Some(before) =
            before.filter(|_| switched && finding.rule.name == general::ORDER.name)
        {
            let needed =
                number::increment(number::split_leading(before.tail().trim_start_matches("0.")).0);
            let level = if comparison.new.snapshot.is_committed() {
                finding.level
            } else {
                Level::Warning
            };
            let message = format!("with %autorelease, {}", finding.message);
            let switch =
                Finding::new(&AUTORELEASE_LOWER, message, finding.place.clone()).at_most(level);
            *finding = Finding {
                related: finding.related.take(),
                ..switch.help(format!(
                    "put `[bump release: {needed}]` on a line of the commit message"
                ))
            };
        }
    }
    Ok(findings)
}

/// Where the version is unknown, the order of the top `%changelog` entries is the best there is.
fn by_changelog(case: &Case) -> Option<Finding> {
    let (new, span) = log::entries(&case.new.source.text).next()?.version?;
    let (old, _) = log::entries(&case.old.as_ref()?.source.text)
        .next()?
        .version
        .filter(|(old, _)| *old != new)?;
    // Entries often leave the epoch out.
    let epochs = Parts::of(new).epoch.is_some() && Parts::of(old).epoch.is_some();
    let [new, old] = [new, old].map(|version| {
        if epochs {
            version.to_owned()
        } else {
            Parts::of(version).with_epoch(None)
        }
    });
    let mut cx = case.profile.context(None, || case.date());
    cx.previous = Some(Prior {
        origin: "in %changelog".to_owned(),
        ..Prior::new(old)
    });
    let fault = scheme::judge_order(case.profile.scheme, &new, &cx)
        .into_iter()
        .next()?;
    let place = Place::new(&case.new.source, span, &fault.label);
    Some(fault.into_finding(place))
}

pub(super) fn changelog_finding(case: &Case) -> Option<Finding> {
    let (new, text) = (case.new.version.as_deref()?, &case.new.source.text);
    let old = case
        .old
        .as_ref()
        .filter(|_| case.profile.scheme.is(&fedora::FEDORA) && !case.new.is_autorelease())?;
    if old.source.text == *text {
        return None;
    }
    let mut entries = log::entries(text);
    let top = entries.next()?;
    let is_new = log::entries(&old.source.text)
        .take(50)
        .all(|entry| entry.heading != top.heading);
    let (named, span) = top.version.clone().filter(|_| is_new)?;
    let (own, logged) = (
        new.replace(DIST, ""),
        crate::text::regex!(r"\.(fc|el)\d+").replace(named, ""),
    );
    let (actual, claimed) = (Parts::of(&own), Parts::of(&logged));
    let matches = claimed
        .epoch
        .is_none_or(|_| claimed.cmp_epoch(&actual).is_eq())
        && rpm::compare_part(claimed.upstream, actual.upstream).is_eq()
        && claimed
            .revision
            .is_none_or(|release| rpm::compare_part(release, actual.tail()).is_eq());
    if !matches {
        let message =
            format!("the new %changelog entry names {named}, but the spec's version is {own}");
        let raised = !case.version_changed()
            && Syntax::Rpm.is_above(&claimed.with_epoch(actual.epoch), &own);
        let help = if raised {
            format!("raise the spec to {named}")
        } else {
            format!("write {own} in the entry")
        };
        return Some(
            Finding::new(
                &CHANGELOG,
                message,
                Place::new(&case.new.source, span, "differs"),
            )
            .help(help),
        );
    }
    // An entry whose heading was only corrected has no twin beneath it.
    entries
        .next()?
        .version
        .filter(|(before, _)| *before == named && !case.version_changed())?;
    let message = format!("the new %changelog entry repeats {named}; was the bump forgotten?");
    let mut finding = Finding::new(
        &CHANGELOG,
        message,
        Place::new(&case.new.source, span, "as the entry before"),
    );
    let cx = case.profile.context(None, || case.date());
    finding
        .suggestions
        .extend(scheme::next(case.profile.scheme, new, &Request::default(), &cx).ok());
    Some(finding)
}
