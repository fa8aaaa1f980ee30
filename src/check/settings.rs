//! Settings that no longer fit the tree.

use anyhow::Result;

use super::example::{cargo_toml, save};
use super::{Case, Comparison};
use crate::finding::{Example, Finding, Level, Place, Rule, Subject};

pub static STALE: Rule = Rule {
    name: "stale-setting",
    level: Level::Warning,
    summary: "Every `[[allow]]` and `[[package]]` in verlint.toml still matches a package",
    harm: "a forgotten exception may hide a later mistake, and a misspelt path leaves its package unchecked",
    advice: "Only plain `verlint check` reports this. `audit` reads its exceptions from the tip too, so turn the rule \
             off to keep old ones.",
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

pub(super) fn findings(comparison: &Comparison, cases: &[Case]) -> Result<Vec<Finding>> {
    let (config, options) = (&comparison.project.config, &comparison.project.options);
    let Some(source) = config
        .source
        .as_ref()
        .filter(|_| options.package.is_none() && options.folder.is_empty())
    else {
        return Ok(Vec::new());
    };
    let mut subjects: Vec<Subject> = cases.iter().map(|case| case.new.subject()).collect();
    subjects.extend(super::lockstep::subjects(comparison)?);
    let stale = |message: String, span, help| {
        Finding::new(&STALE, message, Place::new(source, span, "matches nothing")).help(help)
    };
    let exceptions = config
        .settings
        .allow
        .iter()
        .filter(|allow| !subjects.iter().any(|subject| allow.is_for(subject)))
        .map(|allow| {
            stale(
                format!(
                    "no package is at {}, so this exception no longer applies",
                    allow.version.get_ref()
                ),
                allow.version.span(),
                "remove it",
            )
        });
    let named = config.settings.package.iter().zip(&config.packages);
    let packages =
        named.filter(|(_, (path, _))| subjects.iter().all(|subject| subject.path != *path));
    Ok(exceptions
        .chain(packages.map(|(setting, (path, _))| {
            stale(
                format!("there is no package at {path}"),
                setting.path.span(),
                "correct the path",
            )
        }))
        .collect())
}
