//! The findings that a change hides by its own edit of the settings.

use std::collections::HashSet;

use anyhow::Result;

use super::level;
use crate::change::{Change, SettingsEdit};
use crate::git::Id;
use crate::model::example::{cargo_toml, commit, save};
use crate::model::{Example, Finding, Level, Place, Report, Rule, Topic, Violation};
use crate::text::{self, Spot};
use crate::words::say;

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

/// For a finding that the settings before the edit would have given.
fn hides(edit: &SettingsEdit, hidden: &Finding) -> Violation {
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

/// Whether `said` tells of the same mistake, and no more mildly. A recorded exception hides nothing:
/// its finding is shown, with the reason.
fn covers(said: &Finding, former: &Finding) -> bool {
    let is_same_rule = said.rule == former.rule;
    let is_one_mistake = [said, former]
        .iter()
        .all(|finding| finding.rule.topic == Topic::Version);
    said.subject.path == former.subject.path
        && (is_same_rule && said.exception.is_some()
            || said.level >= former.level
                && (is_same_rule || is_one_mistake || said.level == Level::Error))
}

/// One warning for each finding that the settings of `commit` would give, and `said` lacks. Its own
/// level comes from those settings too, so that the change cannot turn it off.
fn warnings(
    change: &Change,
    edit: &SettingsEdit,
    commit: Id,
    said: &[Finding],
) -> Result<Vec<Finding>> {
    let project = change.project_as_set_at(commit)?;
    let snapshot = project.repo()?.at(change.new.snapshot.commit)?;
    let former = super::under_own_settings(&Change::new(
        &project,
        snapshot,
        &change.scope,
        change.shipping,
    )?)?;
    let hidden = former.findings.into_iter().filter(|former| {
        let is_of_package = !former.subject.path.is_empty();
        former.level > Level::Note && is_of_package && !said.iter().any(|said| covers(said, former))
    });
    let warning = |former: Finding| {
        let violation = hides(edit, &former);
        let verdict = level::verdict(violation, &former.subject, &project.config)?;
        let related = verdict.violation.related;
        Some(Finding {
            rule: verdict.violation.rule,
            level: verdict.level,
            what: verdict.violation.what,
            exception: verdict.exception,
            related: related.map(|(spot, label)| (Place::new(&spot), label)),
            evidence: Vec::new(),
            grounds: None,
            fix: None,
            if_shipped: None,
            ..former
        })
    };
    Ok(hidden.filter_map(warning).collect())
}

/// What the base's tip has come to accept meanwhile is not this change's doing.
fn found(change: &Change, edit: &SettingsEdit, said: &[Finding]) -> Result<Vec<Finding>> {
    let mut hidden: Option<Vec<Finding>> = None;
    for &commit in &edit.untouched_at {
        let mut here = warnings(change, edit, commit, said)?;
        if let Some(earlier) = &hidden {
            here.retain(|finding| {
                earlier
                    .iter()
                    .any(|other| other.subject.path == finding.subject.path)
            });
        }
        if hidden.insert(here).is_empty() {
            break;
        }
    }
    Ok(hidden.unwrap_or_default())
}

pub(super) fn add_to(report: &mut Report, change: &Change) -> Result<()> {
    let Some(edit) = change.settings_edit()? else {
        return Ok(());
    };
    match found(change, &edit, &report.findings) {
        Ok(hidden) => report.findings.extend(hidden),
        // A change must be able to repair settings that are broken.
        Err(error) => report.notices.push(say!(
            "former-settings-unusable",
            path = edit.path,
            cause = error
        )),
    }
    Ok(())
}
