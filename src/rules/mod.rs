//! Pure functions from facts to violations. None reads a file, and none decides a level.

pub mod archive;
pub mod cargo;
mod changelog;
mod entry;
mod example;
pub mod file;
mod forgotten;
mod list;
mod lockstep;
mod maven;
mod packaging;
mod release;
mod ruyi;
pub mod settings;
mod spec;
mod spec_log;
mod subpackages;
pub mod taken;
#[cfg(test)]
mod tests;
pub mod upgrade_path;
pub mod version;

use anyhow::{Result, bail};

use self::list::Check;
use crate::facts::{Facts, Step, TreeFacts};
use crate::finding::Subject;
use crate::rule::Rule;
use crate::scheme::series::Target;
use crate::scheme::{Context, Origin, Release};
use crate::text;
use crate::version::Syntax;
use crate::violation::{Excuse, Violation};
use crate::words::say;

pub fn all() -> impl Iterator<Item = &'static Rule> {
    list::ALL.iter().map(|(rule, _)| *rule)
}

pub fn names() -> impl Iterator<Item = &'static str> {
    all().map(|rule| rule.name)
}

pub fn by_name(name: &str) -> Result<&'static Rule> {
    let wanted = text::typed(name).to_lowercase();
    if let Some(rule) = all().find(|rule| rule.name == wanted) {
        return Ok(rule);
    }
    match text::nearest(&wanted, names()) {
        Some(nearest) => bail!(say!("unknown-rule-near", name, nearest)),
        None => bail!(say!("unknown-rule", name)),
    }
}

/// Whether the violation says only that the version is taken, so that the next one may be free.
pub fn is_about_taken(violation: &Violation) -> bool {
    taken::ALL.contains(&violation.rule)
}

/// Whether the violation says that another release is in the way.
pub fn is_about_order(violation: &Violation) -> bool {
    violation.rule == &version::ORDER || is_about_taken(violation)
}

/// Before anything is forgiven, the most specific first.
fn found_in(new: &str, cx: &Context) -> Vec<Violation> {
    if let Some(malformed) = version::malformed(new, cx) {
        return [malformed]
            .into_iter()
            .chain(version::not_higher(new, cx).into_iter().filter(|fall| {
                let syntax = cx.scheme.syntax();
                fall.against
                    .as_ref()
                    .is_none_or(|old| syntax.validate(old).is_ok())
            }))
            .collect();
    }
    let mut violations = cx.violations(new);
    violations.extend(version::not_higher(new, cx));
    for (_, check) in list::ALL {
        if let Check::Version(check) = check {
            violations.extend(check(new, cx));
        }
    }
    violations
}

/// Everything that is wrong with one version in these surroundings.
pub fn of_version(new: &str, cx: &Context) -> Vec<Violation> {
    let mut violations = found_in(new, cx);
    if violations.is_empty() {
        return violations;
    }
    if cx.unreleased && cx.target() != Target::Open {
        let anywhere = found_in(new, &cx.aimed_at(None));
        for violation in &mut violations {
            if !anywhere.iter().any(|other| other.covers(violation)) {
                violation.excuses.push(Excuse::InPreparation);
            }
        }
    }
    mark_inherited(new, cx, &mut violations);
    for violation in violations
        .iter_mut()
        .filter(|violation| violation.related.is_none())
    {
        if let Some(previous) = cx
            .previous
            .as_ref()
            .filter(|previous| violation.against.as_ref() == Some(&previous.version))
        {
            *violation = version::held_against(violation.clone(), previous);
        }
    }
    violations
}

/// Marks the faults that an earlier version had too.
fn mark_inherited(new: &str, cx: &Context, violations: &mut [Violation]) {
    let syntax = cx.scheme.syntax();
    let precedent = cx
        .precedent
        .as_ref()
        .map(|version| Release::new(version, Origin::Log));
    let flaw = |version: &str| {
        syntax
            .validate(version)
            .err()
            .map(|malformed| malformed.reason)
    };
    for earlier in cx.floors().chain(&precedent) {
        let then = Context {
            target: earlier.target.clone(),
            stage: cx.stage,
            own: cx.own,
            vendor: cx.vendor.clone(),
            ..Context::new(cx.scheme, cx.date, cx.calendar)
        };
        let had = found_in(&earlier.version, &then);
        for violation in violations
            .iter_mut()
            .filter(|violation| violation.against.is_none())
        {
            // cargo refuses a malformed version outright, so there is nothing to carry on; and
            // another flaw is another mistake.
            let fatal = violation.rule == &version::SYNTAX
                && (syntax == Syntax::SemVer || flaw(new) != flaw(&earlier.version));
            if !fatal && had.iter().any(|old| old.covers(violation)) {
                violation.excuses.push(Excuse::Inherited);
            }
        }
    }
}

/// For a version that no change touches. It may be published, so nothing below it is a remedy.
fn as_it_stands(new: &str, cx: &Context) -> Vec<Violation> {
    let (syntax, mut violations) = (cx.scheme.syntax(), of_version(new, cx));
    let pending = cx.unreleased && !cx.scheme.builds_every_commit();
    if pending || syntax.validate(new).is_err() {
        return violations;
    }
    for violation in &mut violations {
        let had_remedy = !violation.candidates.is_empty();
        violation
            .candidates
            .retain(|candidate| syntax.is_above(candidate, new));
        if had_remedy && violation.candidates.is_empty() {
            let rule = violation.rule;
            match cx
                .after(new)
                .filter(|next| found_in(next, cx).iter().all(|other| other.rule != rule))
            {
                Some(next) => violation.candidates.push(next),
                None => violation.excuses.push(Excuse::CannotBeLeft),
            }
        }
    }
    violations
}

fn of_step(facts: &Facts) -> Vec<Violation> {
    let (Some(new), cx) = (facts.version.as_deref(), &facts.context) else {
        return Vec::new();
    };
    match &facts.step {
        Step::Kept => Vec::new(),
        // cargo's own way to say that a crate has no releases.
        _ if facts.new.private && new == "0.0.0" => Vec::new(),
        Step::Standing => as_it_stands(new, cx),
        Step::Changed | Step::Finalised => of_version(new, cx),
        Step::Restored | Step::Merged => version::not_higher(new, cx),
        Step::Overtaken => of_version(new, cx)
            .into_iter()
            .map(|violation| violation.excused(Excuse::InPreparation))
            .collect(),
        Step::Retargeted { from } => {
            let (mut violations, before) = (
                of_version(new, cx),
                of_version(new, &cx.aimed_at(Some(from))),
            );
            violations.retain(|violation| !before.iter().any(|old| old.covers(violation)));
            violations
        }
    }
}

/// Everything that is wrong with one package in one change.
pub fn of_package(facts: &Facts) -> Vec<Violation> {
    let mut violations = Vec::from_iter(release::unfinished(facts));
    violations.extend(
        of_step(facts)
            .into_iter()
            .map(|violation| spec::blame_autorelease(facts, violation)),
    );
    for (_, check) in list::ALL {
        match check {
            Check::Package(check) => violations.extend(check(facts)),
            Check::Several(check) => violations.extend(check(facts)),
            Check::Elsewhere | Check::Version(_) | Check::Tree(_) => {}
        }
    }
    violations
}

/// What is wrong between packages, or with the settings.
pub fn of_tree(tree: &TreeFacts) -> Vec<(Subject, Violation)> {
    let checks = list::ALL.iter().filter_map(|(_, check)| {
        if let Check::Tree(check) = check {
            Some(check)
        } else {
            None
        }
    });
    checks.flat_map(|check| check(tree)).collect()
}
