//! What a change to `debian/changelog` adds, and what is only history.

use std::collections::HashSet;

use super::example::{commit, entry, save};
use super::file::MISREAD;
use crate::facts::{Facts, Lost};
use crate::manifest::changelog::is_standard_signature;
use crate::manifest::span_in;
use crate::rule::{Example, Level, Rule, Topic};
use crate::violation::{Excuse, Violation};
use crate::words::say;

const MOST_ARRIVING: usize = 50;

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
    let Lost { version, tag } = facts.surroundings.as_ref()?.lost.as_ref()?;
    let what = match tag {
        Some(tag) => say!("entry-lost", version, tag),
        None => say!("finished-entry-lost", version),
    };
    Some(Violation::new(&ENTRY_LOST, what))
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

/// Entries that arrive beneath the top one are history, so only their signatures are looked at.
pub(super) fn older_signature_arrives(facts: &Facts) -> Option<Violation> {
    let (new, old) = (&facts.new, facts.replaced.as_ref()?);
    let last = old.released_entries(facts.context.scheme).nth(1);
    let is_known = |version: &str| last.as_ref().is_some_and(|last| last.version == version);
    old.top()?;
    // Another distribution's whole history is not this change's work.
    let above = new
        .entries()
        .skip(1)
        .take(MOST_ARRIVING)
        .take_while(|entry| !is_known(entry.version));
    let (version, signature) = above
        .filter_map(|entry| Some((entry.version, entry.signature?)))
        .find(|(_, signature)| {
            signature.trim() != "--"
                && !is_standard_signature(signature)
                && !old.source.text.contains(signature)
        })?;
    let violation = Violation::new(&MISREAD, say!("older-signature-irregular", version));
    Some(
        violation
            .at_spot(new.spot(span_in(&new.source.text, signature)))
            .excused(Excuse::HarmsNoUpgrade),
    )
}
