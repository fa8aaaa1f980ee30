//! The rules that hold in every scheme: syntax, order and epochs.

use anyhow::Result;

use crate::change::ecosystem::StandIn;
use crate::change::{Change, Facts, Flags, Upload, branches};
use crate::model::version::{MAX_LENGTH, Part, Parts, number, strip_v};
use crate::model::{
    Constraint, Context, Descent, Evidence, Example, Level, Occasion, Origin, Release, Rule,
    Shipped, Topic, Violation, upstream,
};
use crate::text;
use crate::words::{Phrase, say};
use std::cmp::Ordering;

pub static SYNTAX: Rule = Rule {
    name: "invalid-version",
    level: Level::Error,
    topic: Topic::Version,
    example: Example::new(
        "verlint verify --scheme semver v1.2",
        "verlint verify --scheme semver 1.2.0",
    ),
};

pub static ORDER: Rule = Rule {
    name: "version-not-higher",
    level: Level::Error,
    topic: Topic::Version,
    example: Example::new(
        "verlint verify --scheme debian --previous 2.0-2 2.0-1",
        "verlint verify --scheme debian --previous 2.0-2 2.0-3",
    ),
};

pub static EPOCH_LOWERED: Rule = Rule {
    name: "epoch-lowered",
    level: Level::Error,
    topic: Topic::Version,
    example: Example::new(
        "verlint verify --scheme fedora --previous 1:1.0-1 1.1-1",
        "verlint verify --scheme fedora --previous 1:1.0-1 1:1.1-1",
    ),
};

pub static NEEDLESS_EPOCH: Rule = Rule {
    name: "needless-epoch",
    level: Level::Warning,
    topic: Topic::Version,
    example: Example::new(
        "verlint verify --scheme debian --previous 1.0-1 1:1.1-1",
        "verlint verify --scheme debian --previous 1.0-1 1.1-1",
    ),
};

pub(super) fn malformed(new: &str, cx: &Context) -> Vec<Violation> {
    let syntax = cx.scheme.form();
    let Err(malformed) = syntax.validate(new) else {
        return Vec::new();
    };
    let what = say!(
        "version-malformed",
        new = text::clip(new, 80),
        cause = malformed.reason
    );
    vec![
        Violation::new(&SYNTAX, what)
            .at(malformed.part)
            .suggest(syntax.repair(new)),
    ]
}

/// A release's version, with where it is.
pub fn named(release: &Release) -> Phrase {
    let version = &release.version;
    match &release.origin {
        Origin::Before | Origin::Entry | Origin::Index => say!("release-plain", version),
        Origin::Log => say!("release-in-log", version),
        Origin::Tag(tag) => say!("release-tagged", version, tag),
        Origin::Branch(branch) => say!("release-on-branch", version, branch),
        Origin::Archive(there) => {
            say!(
                "release-in-archive",
                version = there.version,
                place = super::archive::place(there)
            )
        }
    }
}

/// Shows where the release is written, if that is known.
pub(super) fn held_against(violation: Violation, release: &Release) -> Violation {
    let label = match &release.origin {
        Origin::Before | Origin::Log => say!("label-before"),
        Origin::Entry => say!("label-older-entry"),
        Origin::Index => say!("label-in-index"),
        Origin::Tag(tag) => say!("label-tagged", tag),
        Origin::Branch(branch) => say!("label-on-branch", branch),
        Origin::Archive(_) => say!("label-in-archive"),
    };
    Violation {
        related: release.written.clone().map(|spot| (spot, label)),
        ..violation.against(&release.version)
    }
}

pub(super) fn not_higher(new: &str, cx: &Context) -> Vec<Violation> {
    falls_under(&ORDER, new, cx)
}

pub(super) fn epoch_lowered(new: &str, cx: &Context) -> Vec<Violation> {
    falls_under(&EPOCH_LOWERED, new, cx)
}

/// Two malformed versions are not held against each other.
fn falls_under(rule: &Rule, new: &str, cx: &Context) -> Vec<Violation> {
    let is_valid = |version: &str| cx.scheme.syntax().validate(version).is_ok();
    let mut falls = falls(new, cx);
    falls.retain(|fall| {
        fall.rule == rule && (is_valid(new) || fall.against.as_deref().is_none_or(is_valid))
    });
    falls
}

/// Where the versions cannot be worked out, what stands in for them may still show a fall.
pub(super) fn stand_in_falls(facts: &Facts) -> Option<Violation> {
    let StandIn { new, old, written } = facts.new.ecosystem.stand_in(facts)?;
    let cx = Context {
        previous: Some(old),
        releases: Vec::new(),
        ..facts.context.clone()
    };
    Some(falls(&new, &cx).into_iter().next()?.at_spot(written))
}

/// The version that follows a revert needs an entry of its own, above those that were there.
pub(super) fn after_revert(
    change: &Change,
    facts: &Facts,
    mut fall: Violation,
) -> Result<Violation> {
    let (Some(replaced), Some(new), Some(old)) = (&facts.replaced, &facts.version, &fall.against)
    else {
        return Ok(fall);
    };
    let is_unshipped = |it: &Evidence| matches!(it, Evidence::NeverShipped(_));
    if replaced.version.as_deref() != Some(old)
        || fall.evidence.iter().any(is_unshipped)
        || !facts.drops_entries()
    {
        return Ok(fall);
    }
    fall.what = say!("revert-drops-entries", cause = fall.what, old);
    // An older entry's series is no target, and says nothing of the next number.
    if let [Evidence::MovesSeries { .. }] = fall.evidence[..] {
        fall.evidence.clear();
    }
    if replaced.target() != facts.new.target() || facts.context.scheme.builds_every_commit() {
        let before = change.project.at(facts.tip)?;
        if let Ok(upload) = Upload::new(&before, replaced, &Flags::default()) {
            fall.candidates = remedies(new, old, &upload.context);
        }
    }
    Ok(fall)
}

/// A change may bring several entries, and the other rules look only at the one on top.
pub(super) fn taken_beneath(change: &Change, facts: &Facts) -> Result<Option<Violation>> {
    if let Some(own) = facts.repeated_beneath().or(change.replaced_beneath(facts)?) {
        let what = say!("used-beneath", old = own.version, release = named(&own));
        return Ok(own
            .written
            .map(|spot| Violation::new(&ORDER, what).at_spot(spot)));
    }
    Ok(change.taken_beneath(facts)?.and_then(|(own, branch)| {
        let release = say!("release-on-branch", version = own.version, branch);
        let what = match branches::is_release_line(branch.trim_start_matches("origin/")) {
            true => say!("used-beneath", old = own.version, release),
            false => say!("used-meanwhile", old = own.version, release, branch),
        };
        Some(Violation::new(&ORDER, what).at_spot(own.written?))
    }))
}

/// One for each floor that `new` is not above, the highest first.
pub(super) fn falls(new: &str, cx: &Context) -> Vec<Violation> {
    let syntax = cx.scheme.syntax();
    let mut floors: Vec<_> = cx
        .floors()
        .filter(|floor| new.len().max(floor.version.len()) <= MAX_LENGTH)
        .collect();
    floors.retain(|floor| {
        match syntax.compare(new, &floor.version) {
            // To equal a published version is another rule's matter, since it may be that very upload.
            Some(Ordering::Equal) => !floor.is_published(),
            order => order == Some(Ordering::Less),
        }
    });
    floors.sort_by(|a, b| {
        syntax
            .compare(&b.version, &a.version)
            .unwrap_or(Ordering::Equal)
            .then(b.is_published().cmp(&a.is_published()))
    });
    // What has not shipped says least.
    floors.sort_by_key(|floor| matches!(floor.shipped, Shipped::No(_)));
    floors
        .into_iter()
        .filter_map(|floor| fall(new, floor, cx))
        .collect()
}

fn fall(new: &str, floor: &Release, cx: &Context) -> Option<Violation> {
    let (syntax, old, release) = (cx.scheme.syntax(), floor.version.as_str(), named(floor));
    let mut evidence = match (&floor.origin, cx.descent(new, floor)) {
        (Origin::Archive(there), _) => Vec::from_iter(there.doubt.clone()),
        (_, Descent::Intended) => return None,
        (_, Descent::Lowered(evidence)) => vec![evidence],
        (_, Descent::Wrong) => Vec::new(),
    };
    // Two different finished entries never share a number, whether or not the other has shipped.
    let is_others_entry = matches!(floor.origin, Origin::Branch(_))
        && floor.target.is_some()
        && syntax.compare(new, old) == Some(Ordering::Equal)
        && !is_return(new, floor, cx);
    if let Shipped::No(unshipped) = floor.shipped
        && !is_others_entry
    {
        evidence.push(Evidence::NeverShipped(unshipped));
    }
    let violation = match syntax.deciding_part(new, old) {
        Some((Part::Epoch, span)) => {
            let restored = with_epoch_restored(new, Parts::of(old));
            Violation::new(&EPOCH_LOWERED, say!("epoch-lost", new, old, release))
                .at(span)
                .suggest([restored])
        }
        Some((_, span))
            if upstream::differ_in_hash(Parts::of(new).upstream, Parts::of(old).upstream) =>
        {
            Violation::new(&ORDER, say!("sorts-below-by-hash", new, old, release)).at(span)
        }
        Some((part, span)) => {
            let what = match branch_to_join(floor, cx).filter(|_| cx.occasion == Occasion::Proposed)
            {
                Some(branch) => say!(
                    "sorts-below-meanwhile",
                    new,
                    old,
                    release,
                    part = part.name(),
                    branch
                ),
                None => say!("sorts-below", new, old, release, part = part.name()),
            };
            // On an old line, the number after another line's release is no remedy.
            let own = cx
                .after(cx.previous().unwrap_or(old))
                .filter(|_| cx.upgrade_path.releases().next().is_some());
            let mut remedies = remedies(new, old, cx);
            remedies.extend(own);
            // After a revert, the tree no longer holds the tarball of the release that is in the way.
            let upstream = |version: &str| Parts::of(version).upstream.to_owned();
            let was_reverted = floor.constraint == Constraint::Lost && part == Part::Upstream;
            if was_reverted && !Parts::of(old).is_native() && remedies.len() > 1 {
                remedies.retain(|remedy| upstream(remedy) != upstream(old));
            }
            let is_unshipped = matches!(floor.shipped, Shipped::No(_));
            Violation::new(&ORDER, what)
                .at(span)
                .suggest(remedies)
                .note_if(is_unshipped && is_prerelease_of(new, old, cx))
        }
        None if is_return(new, floor, cx) => {
            Violation::new(&ORDER, say!("returns-to-release", old, release))
                .milder_if(cx.occasion != Occasion::Releasing)
                .suggest(remedies(new, old, cx))
        }
        None if new == old => {
            let what = match branch_to_join(floor, cx) {
                Some(branch) => say!("used-meanwhile", old, release, branch),
                None => say!("used-already", old, release),
            };
            // There the next version is its own line's, and not the one after the other's.
            let own = cx.previous().filter(|own| {
                cx.is_stable_ubuntu() && *own != old && floor.constraint != Constraint::Lost
            });
            let own = own.and_then(|own| cx.after(own));
            let remedies = match own.or_else(|| super::upgrade_path::on_own_line(new, cx)) {
                Some(next) => vec![next],
                None => remedies(new, old, cx),
            };
            Violation::new(&ORDER, what).suggest(remedies)
        }
        None => Violation::new(&ORDER, say!("counts-as-same", new, old, release))
            .suggest(remedies(new, old, cx)),
    };
    Some(held_against(
        Violation {
            evidence,
            ..violation
        },
        floor,
    ))
}

/// The branch that has moved on to this release since the work parted from it. A release branch must
/// not be told to merge another line.
fn branch_to_join<'r>(floor: &'r Release, cx: &Context) -> Option<&'r str> {
    let Origin::Branch(branch) = &floor.origin else {
        return None;
    };
    let is_release_line = cx.upgrade_path.releases().next().is_some() || cx.is_stable_ubuntu();
    let has_moved_on = cx.scheme.syntax().is_packaging() && floor.constraint != Constraint::Lost;
    (has_moved_on && !is_release_line).then_some(branch)
}

/// In `16.2` after `1:6.1`, only the colon is lost.
fn with_epoch_restored(new: &str, old: Parts) -> String {
    let leading = |version| number::split_leading(version).0;
    let after_epoch = new
        .strip_prefix(old.epoch.unwrap_or_default())
        .filter(|rest| {
            let (theirs, own) = (leading(old.upstream), leading(rest));
            own == theirs || own == number::increment(theirs)
        });
    Parts::of(after_epoch.unwrap_or(new)).with_epoch(old.epoch)
}

/// As `2.0~beta1` is of `2.0`.
fn is_prerelease_of(new: &str, old: &str, cx: &Context) -> bool {
    let syntax = cx.scheme.syntax();
    let spelt = match syntax.is_packaging() {
        true => Parts::of(new).upstream.replacen('~', "-", 1),
        false => new.to_owned(),
    };
    upstream::split_prerelease(&spelt).is_some_and(|(release, _)| release == syntax.upstream(old))
}

/// Whether the change takes back a version that never shipped, to the release that is `floor`.
fn is_return(new: &str, floor: &Release, cx: &Context) -> bool {
    let undone = |other: &Release| {
        matches!(other.shipped, Shipped::No(_)) && cx.scheme.syntax().is_above(&other.version, new)
    };
    floor.origin != Origin::Entry
        && floor.constraint == Constraint::Floor
        && cx.floors().any(undone)
}

fn remedies(new: &str, old: &str, cx: &Context) -> Vec<String> {
    // A difference in case or a tag's `v` is a slip; with that mended, nothing else need change.
    let parts = Parts::of(new);
    let plain = parts.with_upstream(strip_v(parts.upstream));
    match [new.to_lowercase(), plain.clone()]
        .into_iter()
        .find(|mended| cx.scheme.syntax().is_above(mended, old))
    {
        Some(mended) => vec![mended],
        None => {
            upstream::past_own_prerelease(&plain, old).unwrap_or_else(|| cx.remedies(&plain, old))
        }
    }
}

pub(super) fn needless_epoch(new: &str, cx: &Context) -> Option<Violation> {
    let (syntax, parts) = (cx.scheme.syntax(), Parts::of(new));
    let epoch = parts.epoch?;
    let old = cx
        .floors()
        .map(|floor| Parts::of(&floor.version))
        .max_by(Parts::cmp_epoch);
    let without = parts.with_epoch(old.and_then(|old| old.epoch));
    let what = if number::is_zero(epoch) && without.len() < new.len() && cx.precedent.is_none() {
        say!("epoch-zero", new)
    } else if let Some(old) = old
        && parts.cmp_epoch(&old).is_gt()
        && cx
            .floors()
            .all(|floor| syntax.is_above(&without, &floor.version))
    {
        say!("epoch-not-needed", new, without, old = old.to_string())
    } else {
        return None;
    };
    Some(
        Violation::new(&NEEDLESS_EPOCH, what)
            .at(parts.epoch_span())
            .suggest([without]),
    )
}
