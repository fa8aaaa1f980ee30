//! What is particular to spec files: `%autorelease`, unknown versions and `%changelog`.

use super::example::{commit, demo_spec, save};
use super::version;
use crate::facts::{Facts, Step};
use crate::manifest::spec::log;
use crate::manifest::{Package, span_in};
use crate::rule::{Example, Level, Rule, Topic};
use crate::scheme::{Context, Occasion, Origin, Release, fedora};
use crate::text::regex;
use crate::version::{Parts, Syntax, number, rpm};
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

pub static CHANGELOG: Rule = Rule {
    name: "fedora-changelog",
    level: Level::Warning,
    topic: Topic::Companion,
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

pub(super) fn log_is_wrong(facts: &Facts) -> Option<Violation> {
    log_disagrees(facts).or_else(|| log_misdated(facts))
}

fn log_misdated(facts: &Facts) -> Option<Violation> {
    let (new, old) = (&facts.new, facts.replaced.as_ref()?);
    if new.spec().is_none() || old.source.text == new.source.text {
        return None;
    }
    let is_old = |heading: &str| old.source.text.contains(heading);
    let mut entries = log::entries(&new.source.text);
    let top = entries
        .next()
        .filter(|top| !is_old(top.heading) && !top.heading.contains(['%', '$', '{']))?;
    // What follows a template's `@DATE@` is filled in before the build.
    if top.heading.starts_with("* @") || top.heading.starts_with("* #") {
        return None;
    }
    let what = match top.date() {
        None => say!("log-date-invalid"),
        Some((written, date))
            if !date
                .strftime("%a")
                .to_string()
                .eq_ignore_ascii_case(written) =>
        {
            say!(
                "log-wrong-weekday",
                date = date.to_string(),
                weekday = date.strftime("%a").to_string()
            )
        }
        Some((_, date)) => {
            let beneath = Some(entries.next()?.date()?.1).filter(|beneath| *beneath > date)?;
            say!("log-out-of-order", beneath = beneath.to_string())
        }
    };
    let end = top
        .heading
        .match_indices(' ')
        .nth(4)
        .map_or(top.heading.len(), |(at, _)| at);
    Some(
        Violation::new(&CHANGELOG, what)
            .at_spot(new.spot(span_in(&new.source.text, &top.heading[..end]))),
    )
}

fn log_disagrees(facts: &Facts) -> Option<Violation> {
    let (new, old, version) = (
        &facts.new,
        facts.replaced.as_ref()?,
        facts.new.version.as_ref()?,
    );
    if !facts.context.scheme.is(&fedora::FEDORA)
        || new.is_autorelease()
        || old.source.text == new.source.text
    {
        return None;
    }
    let mut entries = log::entries(&new.source.text);
    let top = entries.next()?;
    let (named, span) = top.version?;
    if log::entries(&old.source.text).any(|entry| entry.heading == top.heading) {
        return None;
    }
    let (own, logged) = (version.shown(), regex!(r"\.(fc|el)\d+").replace(named, ""));
    let (actual, claimed) = (Parts::of(&own), Parts::of(&logged));
    let matches = (claimed.epoch.is_none() || claimed.cmp_epoch(&actual).is_eq())
        && rpm::compare_part(claimed.upstream, actual.upstream).is_eq()
        && claimed.revision.is_none_or(|release| {
            let suffix = actual.tail().strip_prefix(release).unwrap_or_default();
            rpm::compare_part(release, actual.tail()).is_eq()
                || regex!(r"^[._+]?[A-Za-z]").is_match(suffix)
        });
    let kept = matches!(facts.step, Step::Kept | Step::Standing);
    let violation = |what| Violation::new(&CHANGELOG, what).at_spot(new.spot(span.clone()));
    if !matches && kept && Syntax::Rpm.is_above(&claimed.with_epoch(actual.epoch), &own) {
        return Some(violation(say!("log-ahead-of-spec", named, own)));
    } else if !matches {
        return Some(violation(say!("log-names-other-version", named, own)));
    }
    // An entry whose heading was only corrected has no twin beneath it.
    let (beneath, _) = entries.next()?.version?;
    (kept && beneath == named).then(|| {
        violation(say!("log-repeats-version", named)).suggest(facts.context.after(version))
    })
}
