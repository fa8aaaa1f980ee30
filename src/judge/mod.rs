//! The one judge. A change, a suggestion, a `--fix` and a `bump` all come here: the last three as
//! drafts, which are applied in memory and read back.

pub mod draft;
mod fix;
mod hidden;
pub mod level;
pub mod rules;
mod suggest;
#[cfg(test)]
mod tests;
mod trial;

use std::collections::{HashMap, HashSet};

use anyhow::Result;

use crate::change::{Change, Facts, Step};
use crate::ecosystem::workspace;
use crate::ecosystem::{ECOSYSTEMS, SCHEMES, copy};
use crate::model::{At, Finding, Level, NewUpstream, Remedy, Report, Topic, Verdict, Violation};
use crate::settings::Names;
use crate::text::Spot;
use crate::words::say;

pub use self::fix::{changes_kind, rolls_back};
pub use self::trial::Trial;

pub static NAMES: Names = Names {
    rules: rules::all,
    schemes: SCHEMES,
    is_manifest: |path| ECOSYSTEMS.found_at(path).is_some(),
};

/// All that is to be said of a change.
pub fn report(change: &Change) -> Result<Report> {
    let (config, mut report) = (&change.project.config, under_own_settings(change)?);
    hidden::add_to(&mut report, change)?;
    for rule in config.allowed.iter().filter(|rule| config.enforces(rule)) {
        report
            .notices
            .push(say!("policy-keeps-rule", rule = rule.name));
    }
    Ok(report)
}

fn under_own_settings(change: &Change) -> Result<Report> {
    let (config, mut report) = (&change.project.config, Report::default());
    let (tree, mut places) = (change.gather()?, HashMap::new());
    for pair in &tree.pairs {
        let facts = change.facts(pair.clone())?;
        let violations = rules::of_package(change, &facts)?;
        // Any other version would leave the same copies behind, so no trial of one asks for them.
        // Nor are they told to follow a version that is taken.
        let mut all = violations.clone();
        let taken = violations.iter().filter(|it| rules::is_about_taken(it));
        let mut taken =
            taken.filter_map(|it| level::verdict(it.clone(), &facts.new.subject(), config));
        if taken.all(|it| it.level == Level::Note) {
            all.extend(copy::stale(change, &facts)?);
        }
        if change.project.is_audit() {
            report.new_upstreams.extend(new_upstream(&facts));
        }
        let verdicts = level::verdicts(all, &facts.new.subject(), config);
        if !verdicts.is_empty() || !config.is_left_to_policy(facts.new.path()) {
            report
                .packages
                .push(facts.new.listed(&facts.scheme, facts.replaced.as_ref()));
        }
        for verdict in verdicts {
            let (rule, spot) = (verdict.violation.rule, spot_of(&facts, &verdict.violation));
            // Crates that inherit one version share its mistake, and the gravest finding stands for all.
            let place = (rule.name, spot.source.path.clone(), spot.span.start);
            let findings = &mut report.findings;
            let earlier = places.get(&place).copied();
            if earlier.is_some_and(|at: usize| findings[at].level >= verdict.level) {
                continue;
            }
            let finding = finding(change, &facts, &violations, verdict, &spot)?;
            match earlier {
                Some(at) => findings[at] = finding,
                None => {
                    if rule.topic == Topic::Version || rule == &copy::STALE_COPY {
                        places.insert(place, findings.len());
                    }
                    findings.push(finding);
                }
            }
        }
    }
    let refused = report
        .findings
        .iter()
        .filter(|it| it.level == Level::Error && it.rule.topic == Topic::Version);
    let refused = HashSet::<_>::from_iter(refused.map(|it| it.subject.path.clone()));
    for (subject, violation) in rules::of_tree(change, &tree)? {
        // No sibling is told to require a version that is refused.
        if violation.rule == &workspace::rules::REQUIREMENT && refused.contains(&subject.path) {
            continue;
        }
        if let At::Spot(spot) = violation.at.clone()
            && let Some(verdict) = level::verdict(violation, &subject, config)
        {
            let suggestions = match verdict.exception {
                None => verdict.violation.candidates.clone(),
                Some(_) => Vec::new(),
            };
            report.findings.push(Finding {
                suggestions,
                fix: subject
                    .version
                    .clone()
                    .filter(|_| verdict.is_mended_by_writing()),
                ..Finding::new(verdict, &spot, subject)
            });
        }
    }
    report.notices.extend(tree.untrusted);
    if change.judges_all() && report.packages.is_empty() {
        report.notices.push(say!("nothing-to-check"));
    }
    Ok(report)
}

fn new_upstream(facts: &Facts) -> Option<NewUpstream> {
    let (new, scheme) = (&facts.new, facts.context.scheme);
    let version = new
        .finished_upstream(scheme)
        .filter(|_| facts.step != Step::Kept)?;
    let old = facts
        .replaced
        .as_ref()
        .and_then(|old| old.finished_upstream(scheme));
    (old.as_ref() != Some(&version)).then(|| NewUpstream {
        path: new.path().to_owned(),
        scheme,
        version,
    })
}

fn spot_of(facts: &Facts, violation: &Violation) -> Spot {
    let new = &facts.new;
    let before = facts.old.as_ref().and_then(|old| old.version.as_deref());
    match &violation.at {
        At::Part(part) => {
            new.ecosystem
                .locate(new, part.clone(), violation.against.as_deref().or(before))
        }
        _ => violation.spot_in(&new.written),
    }
}

/// `violations` are all that the package has, of which the verdict is one.
fn finding(
    change: &Change,
    facts: &Facts,
    violations: &[Violation],
    verdict: Verdict,
    spot: &Spot,
) -> Result<Finding> {
    let (new, cx, violation) = (&facts.new, &facts.context, verdict.violation.clone());
    let version = facts.version.as_deref().unwrap_or_default();
    let trial = Trial::of_draft(change, facts, violations)?;
    let is_mended_by_writing = verdict.is_mended_by_writing();
    let mut finding = trial.finding(version, verdict, spot, new.subject())?;
    let is_unproven =
        |higher: &String| new.syntax().is_above(higher, version) && !cx.has_shipped(higher);
    if finding.level == Level::Error
        && finding.rule == &rules::version::ORDER
        && finding.against.as_ref().is_some_and(is_unproven)
    {
        let rolls_back = |suggestion: &String| fix::rolls_back(version, suggestion, cx);
        finding.if_shipped = Some(match finding.suggestions.iter().any(rolls_back) {
            true => Remedy::Rollback,
            false => Remedy::HigherNumber,
        });
    }
    if is_mended_by_writing {
        finding.fix = Some(version.to_owned());
    } else if finding.level == Level::Error
        && finding.rule.topic == Topic::Version
        && facts.version.is_some()
        && !facts.drops_entries()
        && let Some(safe) = fix::only_safe(&violation, version, &finding.suggestions, cx)
        && trial.may_write(&safe)?
    {
        finding.fix = Some(safe);
    }
    Ok(finding)
}
