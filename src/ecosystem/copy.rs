//! The rule for a file that repeats the version. History shows most such files, and Fedora's `sources`
//! needs none.

use anyhow::Result;

use crate::change::copies::{Lag, Milestone, Search};
use crate::change::{Change, Facts, Package, Scope, View};
use crate::git::Id;
use crate::model::example::{cargo_toml, commit, save};
use crate::model::{Example, Level, Rule, Scheme, Topic, Violation};

pub static STALE_COPY: Rule = Rule {
    name: "stale-copy",
    level: Level::Warning,
    topic: Topic::Companion,
    example: Example {
        setup: concat!(
            cargo_toml!("1.0.0"),
            "echo 'Get demo-1.0.0.tar.gz.' > README.md\n",
            commit!(),
            "sed -i s/1.0.0/1.1.0/ Cargo.toml README.md\n",
            commit!(),
            "sed -i s/1.1.0/1.2.0/ Cargo.toml README.md\n",
            commit!()
        ),
        bad: "sed -i s/1.2.0/1.3.0/ Cargo.toml\nverlint check",
        good: "verlint check --fix",
    },
};

/// The copies that the package's version in this view leaves behind, by the history of `tip`.
pub fn left_behind(
    view: &View,
    package: &Package,
    scheme: &dyn Scheme,
    tip: Id,
    known: &[Milestone],
) -> Result<Vec<Violation>> {
    let Some(new) = package.finished_upstream(scheme) else {
        return Ok(Vec::new());
    };
    let copies = view.copies(
        Search {
            package,
            scheme,
            tip,
            known,
        },
        Some(&new),
    )?;
    let violations = copies.all.iter().filter_map(|copy| {
        let new = copy.form_of(&new);
        let lag = copy.lag(&new).filter(|_| copy.can_hold(&new))?;
        Some(Violation {
            is_mended_by_writing: lag == Lag::Behind,
            ..Violation::new(&STALE_COPY, copy.complaint(lag, &new))
                .at_spot(copy.places[0].clone())
                .note_if(copy.is_harmless())
        })
    });
    Ok(violations.collect())
}

/// A change that keeps the upstream version reads no history. An audit asks once it has read all of it.
pub fn stale(change: &Change, facts: &Facts) -> Result<Vec<Violation>> {
    let (new, scheme) = (&facts.new, facts.context.scheme);
    let (Some(old), Some(mut tip)) = (&facts.old, facts.tip) else {
        return Ok(Vec::new());
    };
    // An entry that is opened again still has its version.
    let is_kept = old.version == new.version
        && (old.target() == new.target() || new.is_pending(scheme))
        || old.finished_upstream(scheme) == new.finished_upstream(scheme);
    if matches!(change.scope, Scope::Audited(_)) || is_kept && !change.shipping {
        return Ok(Vec::new());
    }
    let mut is_committed = is_kept;
    // The old side of a release is the last tag, and releases since then may have none.
    if change.shipping
        && let Some(head) = change.new.snapshot.commit
        && let Some(committed) = change.project.at(Some(head))?.find(new)?
        && committed.finished_upstream(scheme) == new.finished_upstream(scheme)
    {
        (tip, is_committed) = (head, true);
    }
    if is_committed {
        // What ships is held against the releases before its own.
        match change.project.before_version_of(new, scheme, tip)? {
            Some(earlier) => tip = earlier,
            None => return Ok(Vec::new()),
        }
    }
    left_behind(&change.new, new, scheme, tip, &[])
}
