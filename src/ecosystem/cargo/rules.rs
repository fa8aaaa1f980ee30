//! The rules for crates: those of every workspace, and one for a release of the whole repository.

use anyhow::Result;

use super::CargoToml;
use super::left_behind::{self, LeftBehind};
use super::read::workspace::is_unlisted;
use crate::change::ecosystem::Check;
use crate::change::{Change, Facts, TreeFacts};
use crate::ecosystem::workspace;
use crate::model::example::{cargo_toml, commit, save};
use crate::model::{Example, Level, Rule, Subject, Topic, Violation};
use crate::words::say;

impl Check for CargoToml {
    fn rules(&self) -> Vec<&'static Rule> {
        [&workspace::rules::ALL[..], &[&LEFT_BEHIND]].concat()
    }

    fn violations(&self, change: &Change, facts: &Facts) -> Result<Vec<Violation>> {
        let mut violations = workspace::rules::of_member(self, change, facts)?;
        violations.extend(lock_lacks_crate(change, facts)?);
        Ok(violations)
    }

    fn violations_in_tree(
        &self,
        change: &Change,
        tree: &TreeFacts,
    ) -> Result<Vec<(Subject, Violation)>> {
        let mut violations = workspace::rules::requirements_unmet(&Self, change, tree)?;
        violations.extend(crate_left_behind(&left_behind::find(
            change,
            &tree.shipment,
        )?));
        Ok(violations)
    }
}

static LEFT_BEHIND: Rule = Rule {
    name: "crate-left-behind",
    level: Level::Warning,
    topic: Topic::Companion,
    example: Example {
        setup: concat!(
            "mkdir -p core/src\n",
            save!(
                "core/Cargo.toml",
                "[package]\nname = \"demo-core\"\nversion = \"1.0.0\"\n"
            ),
            cargo_toml!("1.0.0"),
            commit!(),
            "git tag v1.0.0 && touch core/src/lib.rs && sed -i s/1.0.0/1.1.0/ Cargo.toml\n",
            commit!()
        ),
        bad: "git tag v1.1.0\nverlint check --release",
        good: concat!(
            "sed -i s/1.0.0/1.1.0/ core/Cargo.toml\n",
            commit!(),
            "git tag -f v1.1.0\nverlint check --release"
        ),
    },
};

/// Only cargo can add a crate to its lock file. Until a release, the next build does that.
fn lock_lacks_crate(change: &Change, facts: &Facts) -> Result<Option<Violation>> {
    let package = &facts.new;
    if !facts.shipping || package.version.is_none() {
        return Ok(None);
    }
    let is_member = !is_unlisted(&change.new, package)?;
    let lock = change.lock_to_judge(facts)?;
    let lacking = lock.filter(|lock| is_member && lock.versions_of(&package.name).is_empty());
    Ok(lacking.map(|lock| {
        let what = say!(
            "lock-lacks-crate",
            lock = lock.source.path,
            name = package.name
        );
        Violation::new(&workspace::rules::STALE_LOCK, what)
    }))
}

fn crate_left_behind(left: &[LeftBehind]) -> Vec<(Subject, Violation)> {
    let violations = left.iter().map(|left| {
        let package = &left.package;
        let what = say!(
            "crate-left-behind",
            path = left.changed_file,
            tag = left.last_tag,
            name = package.name,
            version = package.shown_version().unwrap_or_default()
        );
        (
            package.subject(),
            Violation::new(&LEFT_BEHIND, what).at_spot(package.written.clone()),
        )
    });
    violations.collect()
}
