//! Settings that no longer fit the tree, or that a change edits to suit itself.

use std::collections::HashSet;

use super::example::{cargo_toml, commit, save};
use crate::facts::{SettingsEdit, TreeFacts};
use crate::finding::{Finding, Subject};
use crate::rule::{Example, Level, Rule, Topic};
use crate::text::{self, Spot};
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

pub static HIDDEN: Rule = Rule {
    name: "settings-hide-finding",
    level: Level::Warning,
    topic: Topic::Companion,
    example: Example {
        setup: concat!(
            cargo_toml!("1.2.0"),
            commit!(),
            "git branch base\n",
            save!("verlint.toml", "[rules]\nversion-not-higher = \"off\"\n")
        ),
        bad: concat!(cargo_toml!("1.1.0"), commit!(), "verlint check --base base"),
        good: concat!(cargo_toml!("1.3.0"), commit!(), "verlint check --base base"),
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

/// For a finding that the settings before the edit would have given.
pub fn hides(edit: &SettingsEdit, hidden: &Finding) -> Violation {
    let what = say!(
        "edit-hides-finding",
        path = edit.path,
        rule = hidden.rule.name,
        finding = hidden.what
    );
    let violation = Violation::new(&HIDDEN, what);
    match line_to_blame(edit, hidden) {
        Some(line) => violation.beside(line, say!("label-edited-setting")),
        None => violation,
    }
}

/// Of the lines that the edit adds, the one with the rule's name, or else the only one.
fn line_to_blame(edit: &SettingsEdit, hidden: &Finding) -> Option<Spot> {
    let after = edit.after.as_ref()?;
    let before: HashSet<_> = edit
        .before
        .iter()
        .flat_map(|old| old.text.lines())
        .map(str::trim)
        .collect();
    let added: Vec<_> = text::lines_from(&after.text, 0)
        .filter(|(_, line)| {
            line.contains('=') && !line.trim().starts_with('#') && !before.contains(line.trim())
        })
        .collect();
    let (start, _) = match added[..] {
        [only] => only,
        _ => *added
            .iter()
            .find(|(_, line)| line.contains(hidden.rule.name))?,
    };
    Some(Spot::new(after, text::line_at(&after.text, start)))
}
