//! The one place where a level is decided: what the rule says of the case, then the evidence, then
//! the settings, and last one finding for one mistake.

use super::rules::is_about_taken;
use super::rules::upgrade_path::UPGRADE_PATH;
use super::rules::version::ORDER;
use crate::model::{Evidence, Level, Subject, Topic, Unshipped, Verdict, Violation};
use crate::settings::{Config, RuleLevel};

/// The most that is left of a violation with this evidence.
fn at_most(evidence: &Evidence) -> Option<Level> {
    match evidence {
        Evidence::Inherited | Evidence::NeverShipped(Unshipped::InDevelopment) => None,
        Evidence::NotOwn(_) => Some(Level::Note),
        _ => Some(Level::Warning),
    }
}

/// `None` where nothing is said. An exception does not count here, since it is for one version only.
pub fn level(violation: &Violation, config: &Config) -> Option<Level> {
    let mut level = violation.level;
    for evidence in &violation.evidence {
        level = level.min(at_most(evidence)?);
    }
    match config.level_of(violation.rule) {
        Some(RuleLevel::Off) => None,
        Some(RuleLevel::Warning) => Some(Level::Warning),
        Some(RuleLevel::Error) => Some(Level::Error),
        None => Some(level),
    }
}

pub fn verdict(violation: Violation, subject: &Subject, config: &Config) -> Option<Verdict> {
    if config.is_left_to_policy(&subject.path) && !config.enforces(violation.rule) {
        return None;
    }
    let level = level(&violation, config)?;
    let exception = config.exception(violation.rule, subject);
    Some(Verdict {
        level: if exception.is_some() {
            Level::Note
        } else {
            level
        },
        exception,
        violation,
    })
}

/// What is to be said of one package.
pub fn verdicts(
    mut violations: Vec<Violation>,
    subject: &Subject,
    config: &Config,
) -> Vec<Verdict> {
    // Of two that the settings make equal, the one that is graver by itself says more.
    violations.sort_by_key(|violation| std::cmp::Reverse(level(violation, &Config::default())));
    let all: Vec<_> = violations
        .into_iter()
        .filter_map(|violation| verdict(violation, subject, config))
        .collect();
    let mut said: Vec<Verdict> = Vec::new();
    for topic in [Topic::File, Topic::Version, Topic::Companion] {
        if said.iter().any(|verdict| verdict.level == Level::Error) {
            break;
        }
        let of_topic = all
            .iter()
            .filter(|verdict| verdict.violation.rule.topic == topic)
            .cloned();
        said.extend(if topic == Topic::Version {
            one_mistake(of_topic.collect())
        } else {
            of_topic.collect()
        });
    }
    said
}

/// The gravest that stands, and one for each rule that an exception lets pass.
fn one_mistake(verdicts: Vec<Verdict>) -> Vec<Verdict> {
    let (allowed, standing): (Vec<_>, Vec<_>) = verdicts
        .into_iter()
        .partition(|verdict| verdict.exception.is_some());
    // A fall that may be harmless must not hide that the number is taken.
    let is_mild_fall = |it: &Verdict| it.level < Level::Error && it.violation.rule == &ORDER;
    let is_taken = standing.iter().any(|it| is_about_taken(&it.violation));
    let gravest = standing
        .iter()
        .min_by_key(|it| (std::cmp::Reverse(it.level), is_taken && is_mild_fall(it)));
    let mut said = Vec::from_iter(gravest.cloned());
    // A warning about the version's form must not hide that it passes a newer branch.
    let passes_newer = standing.into_iter().filter(|it| {
        it.violation.rule == &UPGRADE_PATH && said.iter().all(|it| it.level < Level::Error)
    });
    for verdict in Vec::from_iter(passes_newer.chain(allowed)) {
        if said
            .iter()
            .all(|other| other.violation.rule != verdict.violation.rule)
        {
            said.push(verdict);
        }
    }
    said
}
