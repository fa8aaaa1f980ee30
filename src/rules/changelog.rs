//! What a change to `debian/changelog` adds, and what is only history.

use std::collections::HashSet;

use super::example::{commit, entry, save};
use crate::facts::Facts;
use crate::manifest::span_in;
use crate::rule::{Example, Level, Rule, Topic};
use crate::violation::Violation;
use crate::words::say;

pub static RELEASED_ENTRY: Rule = Rule {
    name: "released-entry-extended",
    level: Level::Warning,
    topic: Topic::Companion,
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

pub static ENTRY_LOST: Rule = Rule {
    name: "released-entry-lost",
    level: Level::Warning,
    topic: Topic::Companion,
    example: Example {
        setup: concat!(
            "mkdir debian\n",
            save!(
                "debian/changelog",
                entry!("1.0-1.1", "unstable", "Fix a crash."),
                "\n",
                entry!("1.0-1", "unstable", "New.")
            ),
            commit!(),
            "git tag debian/1.0-1.1\n"
        ),
        bad: "sed -i '1s/1.0-1.1/1.0-2/' debian/changelog\nverlint check",
        good: "git checkout -q debian/changelog\nverlint bump -m 'Take over the fix.'\nverlint check",
    },
};

pub(super) fn released_entry_lost(facts: &Facts) -> Option<Violation> {
    let (version, tag) = facts.surroundings.as_ref()?.lost.as_ref()?;
    Some(Violation::new(
        &ENTRY_LOST,
        say!("entry-lost", version, tag),
    ))
}

pub(super) fn released_entry_grew(facts: &Facts) -> Option<Violation> {
    let (new, old, released) = (&facts.new, facts.old.as_ref()?, facts.released.as_ref()?);
    let top = new.top()?;
    if new.items_on_top() <= old.items_on_top().max(released.package.items_on_top()) {
        return None;
    }
    let known: HashSet<_> = old.top()?.lines(&old.source.text).collect();
    let added = top
        .lines(&new.source.text)
        .find(|line| !known.contains(line));
    let spot = added.map_or(new.written.clone(), |line| {
        new.spot(span_in(&new.source.text, line))
    });
    let what = say!(
        "adds-to-released-entry",
        version = top.version,
        tag = released.tag
    );
    Some(
        Violation::new(&RELEASED_ENTRY, what)
            .at_spot(spot)
            .suggest(facts.context.after(top.version)),
    )
}
