//! The entries that a change adds to a spec's `%changelog`.

use foldhash::HashSet;

use crate::change::ecosystem::StandIn;
use crate::change::{Facts, Package, Step};
use crate::ecosystem::rpm::beliefs::Custom;
use crate::ecosystem::rpm::facts::SpecFacts;
use crate::ecosystem::rpm::read::UNKNOWN;
use crate::ecosystem::rpm::read::log::{self, Entry};
use crate::ecosystem::rpm::scheme;
use crate::model::example::{commit, demo_spec, save};
use crate::model::manifest::spec::Spec;
use crate::model::series::weekday_unless;
use crate::model::version::{Parts, Syntax, Version, number, rpm};
use crate::model::{Evidence, Example, Level, Origin, Release, Rule, Topic, Violation};
use crate::text::{regex, span_in};
use crate::words::{Phrase, say};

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

pub(super) fn log_is_wrong(facts: &SpecFacts) -> Option<Violation> {
    log_disagrees(facts)
        .or_else(|| log_drops_release(facts))
        .or_else(|| log_misdated(facts))
}

fn misdated(entry: &Entry, beneath: Option<&Entry>) -> Option<Phrase> {
    let Some((written, date)) = entry.date() else {
        // A template's date is filled in before the build.
        let is_template =
            entry.heading.contains(['%', '$', '{']) || entry.heading[2..].starts_with(['@', '#']);
        return (!is_template).then(|| say!("log-date-invalid"));
    };
    if let Some(weekday) = weekday_unless(written, date) {
        return Some(say!("log-wrong-weekday", date = date.to_string(), weekday));
    }
    let (_, beneath) = beneath?.date()?;
    (beneath > date).then(|| say!("log-out-of-order", beneath = beneath.to_string()))
}

fn log_misdated(facts: &SpecFacts) -> Option<Violation> {
    let new = &facts.new;
    let before = facts.replaced.as_ref().map_or("", |old| &old.source.text);
    if new.spec().is_none() || before == new.source.text {
        return None;
    }
    // Correcting the rest of a heading does not answer for its date.
    let known: HashSet<_> = log::entries(before).map(|entry| entry.day()).collect();
    let entries: Vec<_> = log::entries(&new.source.text).collect();
    let mut added = entries
        .iter()
        .enumerate()
        .filter(|(_, entry)| !known.contains(entry.day()));
    added.find_map(|(position, entry)| {
        let what = misdated(entry, entries.get(position + 1))?;
        Some(
            Violation::new(&CHANGELOG, what)
                .at_spot(new.spot(span_in(&new.source.text, entry.day()))),
        )
    })
}

/// Where `%changelog` shows that upstream versions start at release 1, and this one does not.
pub(super) fn release_does_not_restart(facts: &SpecFacts) -> Option<Violation> {
    let new = &facts.new;
    let (version, old) = (new.version.as_ref()?, facts.old.as_ref()?.version.as_ref()?);
    let (now, before) = (version.parts(), old.parts());
    let (count, rest) = number::split_leading(now.tail());
    let is_carried =
        now.upstream != before.upstream && number::compare(count, "1").is_gt() && rest == rpm::DIST;
    if new.spec().is_none()
        || !is_carried
        || !Syntax::Rpm.is_above(version, old)
        || new.may_have_other_versions()
    {
        return None;
    }
    let logged: Vec<_> = log::entries(&new.source.text)
        .filter_map(|entry| Some(Parts::of(entry.version?.0)))
        .collect();
    // Where the releases in between are in the log, this change only brings several at once.
    if logged
        .iter()
        .filter(|entry| entry.upstream == now.upstream)
        .count()
        > 1
    {
        return None;
    }
    facts.had(Custom::RestartsRelease).then(|| {
        Violation::new(
            &scheme::rules::RELEASE,
            say!("release-does-not-restart", new = version.shown()),
        )
        .at(now.tail_span())
        .suggest([now.with_revision(&format!("1{rest}"))])
        .at_most(Level::Note)
    })
}

/// Whether an entry is for this version. It may leave out the epoch, the release, or a local suffix.
fn is_for(named: &str, version: &Version) -> bool {
    let (own, logged) = (version.shown(), regex!(r"\.(fc|el)\d+").replace(named, ""));
    let (actual, claimed) = (Parts::of(&own), Parts::of(&logged));
    (claimed.epoch.is_none() || claimed.cmp_epoch(&actual).is_eq())
        && rpm::compare_part(claimed.upstream, actual.upstream).is_eq()
        && claimed.revision.is_none_or(|release| {
            let suffix = actual.tail().strip_prefix(release).unwrap_or_default();
            rpm::compare_part(release, actual.tail()).is_eq()
                || regex!(r"^[._+]?[A-Za-z]").is_match(suffix)
        })
}

fn log_disagrees(facts: &SpecFacts) -> Option<Violation> {
    let (new, old, version) = (
        &facts.new,
        facts.replaced.as_ref()?,
        facts.new.version.as_ref()?,
    );
    if new.spec().is_none()
        || new.is_autorelease()
        || new.has_release_zero()
        || old.source.text == new.source.text
    {
        return None;
    }
    let entries: Vec<_> = log::entries(&new.source.text).take(2).collect();
    let (top, own) = (entries.first()?, version.shown());
    let (named, span) = top.version.clone()?;
    let is_old =
        |entry: &Entry| log::entries(&old.source.text).any(|old| old.heading == entry.heading);
    let violation = |what| Violation::new(&CHANGELOG, what).at_spot(new.spot(span.clone()));
    let copies = |text| {
        log::entries(text)
            .filter(|it| it.heading == top.heading)
            .count()
    };
    // A rebase puts the new entry beneath one that has taken its number.
    let uses = |text| {
        let versions = log::entries(text).filter_map(|it| it.version);
        versions.take_while(|(it, _)| *it == named).count()
    };
    let is_added = copies(&new.source.text) > copies(&old.source.text)
        || uses(&new.source.text) > uses(&old.source.text).max(1);
    if !is_added {
        let is_kept_up = facts.had(Custom::NamesVersion)
            && old
                .version
                .as_ref()
                .is_some_and(|old| is_for(named, old) && old.upstream() != version.upstream());
        // An upstream project often raises its version long before it writes the release's entry.
        let cx = &facts.context;
        return is_kept_up.then(|| {
            violation(say!("log-lacks-entry", named, own)).lowered_if(
                !cx.is_own() && !facts.shipping,
                Evidence::NotOwn(cx.ownership.evidence.clone()),
            )
        });
    }
    let kept = matches!(facts.step, Step::Kept | Step::Standing);
    if !is_for(named, version) {
        let is_ahead =
            Syntax::Rpm.is_above(&Parts::of(named).with_epoch(version.parts().epoch), &own);
        let logged = Parts::of(named);
        let restarts = logged.upstream == version.upstream()
            && logged.revision == Some("1")
            && old
                .version
                .as_ref()
                .is_some_and(|old| old.upstream() != version.upstream());
        return Some(violation(if kept && is_ahead {
            say!("log-ahead-of-spec", named, own)
        } else if restarts {
            say!("log-restarts-release", named, own)
        } else {
            say!("log-names-other-version", named, own)
        }));
    }
    // An entry whose heading was only corrected has no twin beneath it.
    let twin = entries.get(1).filter(|beneath| {
        beneath.version.as_ref().is_some_and(|(version, _)| {
            Syntax::Rpm
                .compare(version, named)
                .is_some_and(|it| it.is_eq())
        })
    })?;
    (kept || !is_old(twin)).then(|| {
        violation(say!("log-repeats-version", named)).suggest(facts.context.after(version))
    })
}

/// A new entry that names no whole version, where the last ones did.
fn log_drops_release(facts: &SpecFacts) -> Option<Violation> {
    let (new, old) = (&facts.new, facts.replaced.as_ref()?);
    let (top, own) = (log::entries(&new.source.text).next()?, new.shown_version()?);
    let is_whole = top
        .version
        .as_ref()
        .is_some_and(|(named, _)| Parts::of(named).revision.is_some());
    // A macro in the heading may stand for the version.
    if is_whole || top.heading.contains('%') || old.source.text.contains(top.heading) {
        return None;
    }
    let place = span_in(&new.source.text, top.heading);
    let place = top.version.map_or(place, |(_, span)| span);
    (facts.had(Custom::NamesWholeVersion) && !new.is_autorelease()).then(|| {
        Violation::new(&CHANGELOG, say!("log-names-no-release", own)).at_spot(new.spot(place))
    })
}

/// Where the release is unknown, `Version` decides. Where that is unknown too, the order of the top
/// `%changelog` entries is the best there is.
pub(super) fn stand_in(facts: &Facts) -> Option<StandIn> {
    let (new, old) = (&facts.new, facts.replaced.as_ref()?);
    if new.version.is_some() && old.version.is_some() {
        return None;
    }
    let upstream = |package: &Package| package.spec()?.epoch_version();
    if let (Some(now), Some(before)) = (upstream(new), upstream(old))
        && now != before
    {
        return Some(StandIn {
            new: now,
            old: Release::new(before, Origin::Before),
            written: new.written.clone(),
        });
    }
    let epoch = |package: &Package| {
        let known = Spec::known(&package.spec()?.epoch)?;
        Some(known.map_or("0".to_owned(), |tag| tag.render(None)))
    };
    if let (Some(now), Some(before)) = (epoch(new), epoch(old))
        && now != before
    {
        let place = new
            .spec()?
            .epoch
            .as_ref()
            .map(|tag| new.spot(tag.written.clone()));
        return Some(StandIn {
            new: format!("{now}:{UNKNOWN}"),
            old: Release::new(format!("{before}:{UNKNOWN}"), Origin::Before),
            written: place.unwrap_or(new.written.clone()),
        });
    }
    // With nothing else changed, an entry's number is only being corrected.
    let body = |package: &Package| log::before(&package.source.text).to_owned();
    let days = |package: &Package| {
        Vec::from_iter(log::entries(&package.source.text).map(|it| it.day().to_owned()))
    };
    if body(new) == body(old) && days(new) == days(old) {
        return None;
    }
    let (logged, span) = log::entries(&new.source.text).next()?.version?;
    let (before, _) = log::entries(&old.source.text).next()?.version?;
    // Entries often leave the epoch out.
    let epochs = Parts::of(logged).epoch.is_some() && Parts::of(before).epoch.is_some();
    let compared = |version: &str| {
        if epochs {
            version.to_owned()
        } else {
            Parts::of(version).with_epoch(None)
        }
    };
    (logged != before).then(|| StandIn {
        new: compared(logged),
        old: Release::new(compared(before), Origin::Log),
        written: new.spot(span),
    })
}
