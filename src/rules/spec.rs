//! What is particular to spec files: `%autorelease` and unknown versions.

use super::example::{commit, demo_spec, save};
use super::version;
use crate::facts::Facts;
use crate::manifest::Package;
use crate::manifest::spec::log;
use crate::rule::{Example, Level, Rule, Topic};
use crate::scheme::{Context, Occasion, Origin, Release};
use crate::version::{Parts, number};
use crate::violation::{Excuse, Violation};
use crate::words::say;

pub static AUTORELEASE_LOWER: Rule = Rule {
    name: "fedora-autorelease-lower",
    level: Level::Error,
    topic: Topic::Version,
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

/// A release that `%autorelease` counts too low is raised in the commit message, not in the spec.
pub(super) fn blame_autorelease(facts: &Facts, violation: Violation) -> Violation {
    let Some((new, old)) = facts
        .version
        .as_ref()
        .zip(violation.against.as_deref().map(Parts::of))
    else {
        return violation;
    };
    // No count lifts the `0.` of a prerelease.
    let stays_below = new.parts().tail().starts_with("0.") && !old.tail().starts_with("0.");
    if !facts.new.is_autorelease()
        || stays_below
        || violation.rule != &version::ORDER
        || old.upstream != new.upstream()
    {
        return violation;
    }
    let needed = number::increment(number::split_leading(old.tail().trim_start_matches("0.")).0);
    let what = say!(
        "autorelease-counts-lower",
        new,
        old = old.to_string(),
        needed
    );
    Violation {
        rule: &AUTORELEASE_LOWER,
        what,
        candidates: Vec::new(),
        ..violation
    }
    .excused_if(
        facts.context.occasion == Occasion::Uncommitted,
        Excuse::NotCommitted,
    )
}

/// Where the release is unknown, `Version` decides. Where that is unknown too, the order of the top `%changelog` entries is the best there is.
pub(super) fn log_goes_down(facts: &Facts) -> Option<Violation> {
    let (new, old) = (&facts.new, facts.replaced.as_ref()?);
    if new.spec().is_none() || new.version.is_some() && old.version.is_some() {
        return None;
    }
    let upstream = |package: &Package| package.spec()?.epoch_version();
    if let Some((now, before)) = upstream(new)
        .zip(upstream(old))
        .filter(|(now, before)| now != before)
    {
        let violation = goes_down(facts, &now, before)?;
        return Some(violation.at_spot(new.written.clone()));
    }
    let (logged, span) = log::entries(&new.source.text).next()?.version?;
    let (before, _) = log::entries(&old.source.text)
        .next()?
        .version
        .filter(|(before, _)| *before != logged)?;
    // Entries often leave the epoch out.
    let epochs = Parts::of(logged).epoch.is_some() && Parts::of(before).epoch.is_some();
    let [logged, before] = [logged, before].map(|version| {
        if epochs {
            version.to_owned()
        } else {
            Parts::of(version).with_epoch(None)
        }
    });
    Some(goes_down(facts, &logged, before)?.at_spot(new.spot(span)))
}

fn goes_down(facts: &Facts, now: &str, before: String) -> Option<Violation> {
    let cx = Context {
        previous: Some(Release::new(before, Origin::Log)),
        releases: Vec::new(),
        ..facts.context.clone()
    };
    version::not_higher(now, &cx).into_iter().next()
}
