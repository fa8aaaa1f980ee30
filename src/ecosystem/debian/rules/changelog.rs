//! What a change to `debian/changelog` adds, and what is only history.

use std::collections::HashSet;

use crate::change::{Facts, Step};
use crate::ecosystem::debian::facts::{
    ChangelogFacts, GoneOut, Lost, edited_entries, is_untouched, items_on_top,
};
use crate::ecosystem::debian::read::{is_standard_signature, line_outside};
use crate::model::example::{commit, entry, save};
use crate::model::{Example, Level, Problem, Rule, Topic, Trouble, Violation};
use crate::text::span_in;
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

pub(super) fn released_entry_lost(facts: &ChangelogFacts) -> Option<Violation> {
    let Lost {
        version,
        tag,
        is_renumbered,
    } = facts.lost.as_ref()?;
    let what = match tag {
        Some(tag) => say!("entry-lost", version, tag),
        None => say!("finished-entry-lost", version),
    };
    Some(Violation::new(&ENTRY_LOST, what).note_if(*is_renumbered))
}

/// An archive takes each version once, for whichever series.
pub(super) fn released_entry_retargeted(facts: &ChangelogFacts) -> Option<Violation> {
    let (Some(GoneOut::Tagged(released)), Step::Retargeted { .. }) = (&facts.extended, &facts.step)
    else {
        return None;
    };
    let (top, was, cx) = (facts.new.top()?, released.package.target()?, &facts.context);
    if cx.resolve(Some(was)).rank()? == cx.resolve(Some(top.target)).rank()? {
        return None;
    }
    let what = say!(
        "released-for-other-series",
        version = top.version,
        was,
        tag = released.tag
    );
    let violation = Violation::new(&RELEASED_ENTRY, what).at_spot(facts.new.spot(top.target_span));
    Some(violation.suggest(cx.after(top.version)))
}

pub(super) fn released_entry_grew(facts: &ChangelogFacts) -> Option<Violation> {
    let (new, old) = (&facts.new, facts.old.as_ref()?);
    let top = new.top()?;
    let what = match facts.extended.as_ref()? {
        GoneOut::Tagged(released) if items_on_top(new) > items_on_top(&released.package) => {
            say!(
                "adds-to-released-entry",
                version = top.version,
                tag = released.tag
            )
        }
        GoneOut::BuiltOn(branch) => say!("adds-to-built-entry", version = top.version, branch),
        GoneOut::Tagged(_) => return None,
    };
    let known: HashSet<_> = old.top()?.lines(&old.source.text).collect();
    let added = top
        .lines(&new.source.text)
        .find(|line| !known.contains(line));
    let spot = added.map_or(new.written.clone(), |line| {
        new.spot(span_in(&new.source.text, line))
    });
    Some(
        Violation::new(&RELEASED_ENTRY, what)
            .at_spot(spot)
            .suggest(facts.context.after(top.version)),
    )
}

/// Entries that arrive beneath the top one are history, so only their signatures are looked at.
pub(super) fn older_signature_arrives(facts: &Facts) -> Option<Problem> {
    let (new, old) = (&facts.new, facts.replaced.as_ref()?);
    old.top()?;
    let edited = edited_entries(new, old);
    // Another distribution's whole history is not this change's work.
    let (untouched, arriving) = edited.get(1..)?.split_last()?;
    if !is_untouched(new, untouched, old) {
        return None;
    }
    arriving.iter().find_map(|entry| {
        let signature = entry.signature?;
        if let Some(stray) = line_outside(&new.source.text, entry)
            && !old
                .source
                .text
                .contains(&new.source.text[entry.span.start..stray.span.end])
        {
            return Some(stray);
        }
        let is_fine = signature.trim() == "--" || is_standard_signature(signature);
        (!is_fine && !old.source.text.contains(signature)).then(|| {
            let message = say!("older-signature-irregular", version = entry.version);
            Problem::new(
                Trouble::Irregular,
                message,
                span_in(&new.source.text, signature),
            )
        })
    })
}
