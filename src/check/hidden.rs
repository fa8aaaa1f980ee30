//! The findings that a change hides by its own edit of the settings.

use anyhow::Result;

use crate::facts::{Change, SettingsEdit};
use crate::finding::{Finding, Place, Report};
use crate::policy;
use crate::repo::Id;
use crate::rule::{Level, Topic};
use crate::rules::settings;
use crate::words::say;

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
    let former = super::judge(&Change::new(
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
        let violation = settings::hides(edit, &former);
        let verdict = policy::verdict(violation, &former.subject, &project.config)?;
        let related = verdict.violation.related;
        Some(Finding {
            rule: verdict.violation.rule,
            level: verdict.level,
            what: verdict.violation.what,
            exception: verdict.exception,
            related: related.map(|(spot, label)| (Place::new(&spot), label)),
            excuses: Vec::new(),
            fix: None,
            may_be_unbuilt: false,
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
