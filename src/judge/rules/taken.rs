//! Versions that are taken, whatever their order.

use std::cmp::Reverse;

use super::upgrade_path::on_own_line;
use super::version::held_against;
use crate::model::example::{cargo_toml, commit, entry, save};
use crate::model::series::Distro;
use crate::model::version::Parts;
use crate::model::{
    Constraint, Context, Example, Kind, Level, Occasion, Origin, Request, Rule, Topic, Violation,
};
use crate::words::say;

pub static TAGGED_ELSEWHERE: Rule = Rule {
    name: "version-tagged-elsewhere",
    level: Level::Error,
    topic: Topic::Version,
    example: Example {
        setup: concat!(
            cargo_toml!("1.0.0"),
            commit!(),
            "git switch -qc hotfix\n",
            cargo_toml!("1.0.1"),
            commit!(),
            "git tag v1.0.1 && git switch -q -\n"
        ),
        bad: concat!(
            cargo_toml!("1.0.1", "edition = \"2024\"\n"),
            "verlint check"
        ),
        good: concat!(cargo_toml!("1.0.2"), "verlint check"),
    },
};

pub static TWO_SERIES: Rule = Rule {
    name: "version-in-two-series",
    level: Level::Error,
    topic: Topic::Version,
    example: Example {
        setup: concat!(
            "mkdir debian\n",
            save!(
                "debian/changelog",
                entry!("1.0-1ubuntu0.1", "jammy", "Fix.")
            ),
            commit!(),
            "git branch ubuntu/jammy && git switch -qc ubuntu/noble\n"
        ),
        bad: "sed -i s/jammy/noble/ debian/changelog && git commit -qam Fix\nverlint upgrade-path",
        good: "sed -i s/0.1\\)/0.24.04.1\\)/ debian/changelog && git commit -qam Fix\nverlint upgrade-path",
    },
};

pub static UNDER_EPOCH: Rule = Rule {
    name: "version-reused-under-epoch",
    level: Level::Error,
    topic: Topic::Version,
    example: Example::new(
        "verlint verify --scheme debian --previous 1.0-3 1:1.0-3",
        "verlint verify --scheme debian --previous 1.0-3 1.0-4",
    ),
};

pub(super) fn tagged_elsewhere(new: &str, cx: &Context) -> Option<Violation> {
    let taken = cx
        .releases
        .iter()
        .filter(|release| release.constraint == Constraint::Taken);
    let same = taken.filter(|release| {
        cx.scheme
            .syntax()
            .compare(new, &release.version)
            .is_some_and(|order| order.is_eq())
    });
    let tagged = same.filter_map(|release| match &release.origin {
        Origin::Tag(tag) => Some((release, tag)),
        _ => None,
    });
    // The remedy must stay below the newest series that has the version.
    let (release, tag) =
        tagged.min_by_key(|(it, _)| Reverse(cx.resolve(it.target.as_deref()).rank()))?;
    // Release commits get copied to the main line, so only a release, or a request to merge something else, is refused.
    let (level, what) = match cx.occasion {
        Occasion::Proposed if release.is_taken_over => {
            (Level::Warning, say!("tagged-release-taken-over", new, tag))
        }
        Occasion::Proposed | Occasion::Releasing => {
            (Level::Error, say!("tagged-on-other-line", new, tag))
        }
        _ if release.is_taken_over => (Level::Note, say!("tagged-release-taken-over", new, tag)),
        _ => (Level::Warning, say!("tagged-on-other-line", new, tag)),
    };
    let violation = Violation::new(&TAGGED_ELSEWHERE, what);
    // Where that release went decides what may follow it here.
    let after_it = Context {
        previous: Some(release.clone()),
        ..cx.clone()
    };
    // A native package's number is its source, and a stable series has that of its last upload.
    let is_update = Parts::of(new).is_native() && cx.target().is_stable(Distro::Debian);
    let update = cx
        .previous()
        .filter(|_| is_update)
        .and_then(|own| cx.after(own));
    Some(
        violation
            .against(new)
            .suggest(
                on_own_line(new, cx)
                    .or(update)
                    .or_else(|| after_it.after(new)),
            )
            .at_most(level),
    )
}

pub fn in_other_series(new: &str, cx: &Context) -> Option<Violation> {
    let mut taken = cx
        .releases
        .iter()
        .filter(|release| release.constraint == Constraint::Taken && release.version == new);
    taken.find_map(|release| {
        let Origin::Branch(branch) = &release.origin else {
            return None;
        };
        let violation = Violation::new(&TWO_SERIES, say!("taken-in-other-series", new, branch));
        let shared = Context {
            shared: true,
            ..cx.clone()
        };
        // A new upstream version stays, as a backport of the other series' upload.
        let (now, before) = (Parts::of(new), Parts::of(cx.previous().unwrap_or(new)));
        let right = match now.is_native() || now.upstream == before.upstream {
            true => cx.previous().and_then(|old| shared.after(old)),
            false => cx.step(new, &Request::of(Kind::Backport)).ok(),
        };
        let update = cx.scheme.next_update(new, cx);
        Some(held_against(violation, release).suggest(update.or(right)))
    })
}

pub(super) fn under_other_epoch(new: &str, cx: &Context) -> Option<Violation> {
    let parts = Parts::of(new);
    if parts.epoch.is_none() || !cx.scheme.syntax().is_packaging() {
        return None;
    }
    let twin = cx.previous.iter().chain(&cx.releases).find(|release| {
        let old = Parts::of(&release.version);
        old.cmp_epoch(&parts).is_lt() && old.with_epoch(None) == parts.with_epoch(None)
    })?;
    let violation = Violation::new(
        &UNDER_EPOCH,
        say!("reused-under-epoch", new, old = twin.version),
    );
    Some(
        held_against(violation, twin)
            .at(parts.tail_span())
            .suggest(cx.after(new)),
    )
}

/// The rules that say only that a version is taken.
pub(super) static ALL: &[&Rule] = &[
    &TAGGED_ELSEWHERE,
    &UNDER_EPOCH,
    &TWO_SERIES,
    &super::archive::PUBLISHED,
];
