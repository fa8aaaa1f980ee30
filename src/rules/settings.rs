//! Settings that no longer fit the tree.

use super::example::{cargo_toml, save};
use crate::facts::TreeFacts;
use crate::finding::Subject;
use crate::rule::{Example, Level, Rule, Topic};
use crate::text::Spot;
use crate::violation::Violation;
use crate::words::say;

pub static STALE: Rule = Rule {
    name: "stale-setting",
    level: Level::Warning,
    topic: Topic::Companion,
    example: Example {
        setup: cargo_toml!("1.2.0"),
        bad: concat!(
            save!(
                "verlint.toml",
                "[[allow]]\nrule = \"version-not-higher\"\nversion = \"1.1.9\"\nreason = \"never published\"\n"
            ),
            "verlint check"
        ),
        good: "rm verlint.toml\nverlint check",
    },
};

pub(super) fn stale(tree: &TreeFacts) -> Vec<(Subject, Violation)> {
    let (config, mut violations) = (tree.config, Vec::new());
    let Some((source, subjects)) = config.source.as_ref().zip(tree.every_subject.as_ref()) else {
        return violations;
    };
    let mut add = |what, span| {
        violations.push((
            Subject::default(),
            Violation::new(&STALE, what).at_spot(Spot::new(source, span)),
        ))
    };
    for allow in &config.settings.allow {
        if !subjects.iter().any(|subject| allow.is_for(subject)) {
            add(
                say!("exception-unused", version = allow.version.get_ref()),
                allow.version.span(),
            );
        }
    }
    for (setting, (path, _)) in config.settings.package.iter().zip(&config.packages) {
        if subjects.iter().all(|subject| subject.path != *path) {
            add(say!("no-package-at-path", path), setting.path.span());
        }
    }
    violations
}

pub(super) static RULES: &[(&Rule, super::list::Check)] = &[];
