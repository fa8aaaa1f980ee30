//! What is particular to crates: the lock file, commit messages, and the strict profile's rule 2.

use super::example::{cargo_toml, commit, save};
use crate::facts::{Facts, TreeFacts};
use crate::finding::Subject;
use crate::manifest::cargo::{Lock, accepts};
use crate::rule::{Example, Level, Rule, Topic};
use crate::scheme::Kind;
use crate::text::{self, Spot};
use crate::violation::{Excuse, Violation};
use crate::words::say;

pub static STALE_LOCK: Rule = Rule {
    name: "stale-lock-file",
    level: Level::Error,
    topic: Topic::Companion,
    example: Example {
        setup: concat!(
            cargo_toml!("1.0.0"),
            save!(
                "Cargo.lock",
                "[[package]]\nname = \"demo\"\nversion = \"1.0.0\"\n"
            ),
            commit!()
        ),
        bad: concat!(cargo_toml!("1.0.1"), "verlint check"),
        good: "git checkout -q Cargo.toml\nverlint bump\nverlint check",
    },
};

pub static BUMP_TOO_SMALL: Rule = Rule {
    name: "bump-too-small",
    level: Level::Error,
    topic: Topic::Version,
    example: Example {
        setup: concat!(
            "echo 'conventional-commits = true' > verlint.toml\n",
            cargo_toml!("1.2.0"),
            commit!(),
            "git tag v1.2.0 && touch lib.rs\n",
            commit!("feat: add a function")
        ),
        bad: concat!(cargo_toml!("1.2.1"), "verlint check"),
        good: concat!(cargo_toml!("1.3.0"), "verlint check"),
    },
};

pub static RELEASE_CHANGED: Rule = Rule {
    name: "strict-release-changed",
    level: Level::Error,
    topic: Topic::Version,
    example: Example {
        setup: concat!(
            "echo 'scheme = \"semver-strict\"' > verlint.toml\n",
            cargo_toml!("1.0.0"),
            commit!(),
            "git tag v1.0.0 && touch lib.rs && git add lib.rs\n"
        ),
        bad: "verlint check --staged",
        good: "verlint bump && git add Cargo.toml\nverlint check --staged",
    },
};

pub static REQUIREMENT: Rule = Rule {
    name: "requirement-unmet",
    level: Level::Error,
    topic: Topic::Companion,
    example: Example {
        setup: concat!(
            "mkdir core\n",
            save!(
                "core/Cargo.toml",
                "[package]\nname = \"demo-core\"\nversion = \"1.0.0\"\n"
            ),
            cargo_toml!(
                "1.0.0",
                "[dependencies]\ndemo-core = { path = \"core\", version = \"1.0\" }\n"
            ),
            commit!()
        ),
        bad: "sed -i s/1.0.0/2.0.0/ core/Cargo.toml\nverlint check",
        good: "git checkout -q . && verlint bump --package demo-core --for major\nverlint check",
    },
};

pub(super) fn requirement_unmet(tree: &TreeFacts) -> Vec<(Subject, Violation)> {
    let violations = tree.unmet.iter().map(|unmet| {
        let (used, requirement) = (&unmet.used, &unmet.requirement);
        let version = used.shown_version().unwrap_or_default();
        let (name, is_accepted) = (&used.name, accepts(requirement, &version));
        let what = if is_accepted {
            say!("requires-older-prerelease", requirement, name, version)
        } else {
            say!("requirement-unmet", requirement, name, version)
        };
        let violation = Violation::new(&REQUIREMENT, what)
            .at_spot(unmet.written.clone())
            .excused_if(is_accepted, Excuse::HarmsNoUpgrade);
        (
            used.subject(),
            violation.beside(used.written.clone(), say!("label-crates-version")),
        )
    });
    violations.collect()
}

pub(super) fn bump_too_small(facts: &Facts) -> Option<Violation> {
    let (demand, new) = (facts.demand.as_ref()?, facts.new.version.as_ref()?);
    if demand.is_met_by(new) {
        return None;
    }
    let subject = text::clip(&demand.subject, 72);
    let what = match demand.kind {
        Kind::Breaking => say!("too-small-for-breaking", new, subject),
        _ => say!("too-small-for-feature", new, subject),
    };
    Some(Violation::new(&BUMP_TOO_SMALL, what).suggest([demand.version.clone()]))
}

pub(super) fn release_changed(facts: &Facts) -> Option<Violation> {
    let (released, version) = (facts.released.as_ref()?, facts.new.version.as_ref()?);
    let what = say!(
        "changed-after-release",
        path = released.changed_file.as_ref()?,
        version,
        tag = released.tag
    );
    Some(Violation::new(&RELEASE_CHANGED, what).suggest(facts.context.after(version)))
}

pub(super) fn stale_locks(facts: &Facts) -> Vec<Violation> {
    let own = facts.lock.iter().filter_map(|lock| stale(lock, facts));
    let own = own.map(|violation| violation.excused_if(!facts.shipping, Excuse::NotShipping));
    let others = facts
        .other_locks
        .iter()
        .filter_map(|lock| stale(lock, facts));
    own.chain(others.map(|violation| violation.excused(Excuse::HarmsNoUpgrade)))
        .collect()
}

fn stale(lock: &Lock, facts: &Facts) -> Option<Violation> {
    let version = facts.new.version.as_deref()?;
    let locked = lock.versions_of(&facts.new.name);
    if locked.iter().any(|locked| locked.value == version) {
        return None;
    }
    let stale = locked.first()?;
    let what = say!(
        "lock-out-of-date",
        lock = lock.source.path,
        name = facts.new.name,
        locked = stale.value,
        version
    );
    Some(Violation::new(&STALE_LOCK, what).at_spot(Spot::new(&lock.source, stale.span.clone())))
}
