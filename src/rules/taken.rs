//! Versions that are taken, whatever their order.

use super::example::{cargo_toml, commit, save};
use crate::rule::{Example, Level, Rule, Topic};
use crate::scheme::{Bearing, Context, Occasion, Origin};
use crate::violation::{Excuse, Violation};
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
        bad: concat!(cargo_toml!("1.0.1"), "verlint check"),
        good: concat!(cargo_toml!("1.0.2"), "verlint check"),
    },
};

pub(super) fn tagged_elsewhere(new: &str, cx: &Context) -> Option<Violation> {
    let taken = cx
        .releases
        .iter()
        .filter(|release| release.bearing == Bearing::Taken);
    let mut same = taken.filter(|release| {
        cx.scheme
            .syntax()
            .compare(new, &release.version)
            .is_some_and(|order| order.is_eq())
    });
    let tag = same.find_map(|release| {
        if let Origin::Tag(tag) = &release.origin {
            Some(tag)
        } else {
            None
        }
    })?;
    let violation =
        Violation::new(&TAGGED_ELSEWHERE, say!("tagged-on-other-line", new, tag)).against(new);
    Some(
        violation
            .suggest(cx.after(new))
            .excused_if(cx.occasion != Occasion::Proposed, Excuse::MayBeCherryPicked),
    )
}
