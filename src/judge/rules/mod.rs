//! The rules that all ecosystems share. A check finds violations, and decides no level.

pub mod archive;
pub mod file;
mod forgotten;
mod lockstep;
pub mod release;
mod semantic;
mod settings;
pub mod taken;
pub mod traps;
pub mod upgrade_path;
pub mod version;

use std::sync::LazyLock;

use anyhow::Result;

use crate::change::{Change, Facts, Step, TreeFacts};
use crate::ecosystem::{self, copy, vendor};
use crate::model::check::{self, Checks, OfVersion};
use crate::model::series::Target;
use crate::model::version::Syntax;
use crate::model::{Context, Evidence, Origin, Release, Rule, Subject, Violation};

/// For a version of any form. Those of a malformed one stop after these.
static OF_ANY_VERSION: Checks<fn(&str, &Context) -> Vec<Violation>> = &[
    (&version::SYNTAX, version::malformed),
    (&version::EPOCH_LOWERED, version::epoch_lowered),
    (&version::ORDER, version::not_higher),
];

static OF_VALID_VERSION: Checks<OfVersion> = &[
    (&version::NEEDLESS_EPOCH, version::needless_epoch),
    (&traps::WILDCARD, traps::wildcard),
    (&traps::HASH, traps::ordered_by_hash),
    (&traps::REPACK, traps::repack_mark),
    (&traps::JUMP, traps::jump),
    (&taken::TAGGED_ELSEWHERE, taken::tagged_elsewhere),
    (&taken::UNDER_EPOCH, taken::under_other_epoch),
    (&taken::TWO_SERIES, taken::in_other_series),
    (
        &upgrade_path::UPGRADE_PATH,
        upgrade_path::passes_newer_branch,
    ),
    (&archive::PUBLISHED, archive::published),
    (&archive::UPLOAD_LOST, archive::upload_lost),
];

static OF_FILE: Checks<fn(&Facts) -> Vec<Violation>> = &[
    (&file::BROKEN, file::broken),
    (&file::CONFLICT, file::conflicts),
    (&file::MISREAD, file::misread),
    (&file::UNKNOWN, file::unknown),
];

/// Each asks the change for the facts that it needs, since those are dear and seldom needed.
type OfPackage = fn(&Change, &Facts) -> Result<Option<Violation>>;

static OF_PACKAGE: Checks<OfPackage> = &[
    (&version::ORDER, version::taken_beneath),
    (&forgotten::BUMP, forgotten::bump_forgotten),
    (&semantic::BUMP_TOO_SMALL, semantic::bump_too_small),
    (&semantic::RELEASE_CHANGED, semantic::release_changed),
];

type OfTree = fn(&TreeFacts) -> Vec<(Subject, Violation)>;

static OF_TREE: Checks<OfTree> = &[
    (&file::VANISHED, file::vanished),
    (&settings::STALE, settings::stale),
    (&lockstep::MISMATCH, lockstep::mismatch),
    (&file::UNKNOWN, lockstep::unread_for_now),
    (&lockstep::PRODUCT, lockstep::product_stands_still),
    (&release::TAG_MISMATCH, release::tag_mismatch),
];

/// Every rule, once.
pub fn all() -> &'static [&'static Rule] {
    static ALL: LazyLock<Vec<&Rule>> = LazyLock::new(|| {
        let mut all = Vec::from_iter(check::rules(OF_ANY_VERSION));
        all.extend(check::rules(OF_VALID_VERSION).chain(check::rules(OF_FILE)));
        all.extend(check::rules(OF_PACKAGE).chain(check::rules(OF_TREE)));
        all.extend([
            &release::UNRELEASED,
            &super::hidden::HIDDEN,
            &copy::STALE_COPY,
        ]);
        all.extend(ecosystem::rules());
        let mut seen = std::collections::HashSet::new();
        all.retain(|rule| seen.insert(rule.name));
        all
    });
    &ALL
}

/// Whether the violation says only that the version is taken, so that the next one may be free.
pub fn is_about_taken(violation: &Violation) -> bool {
    is_taken(violation.rule)
}

pub fn is_taken(rule: &Rule) -> bool {
    taken::ALL.contains(&rule)
}

/// Whether the violation says that another release is in the way.
pub fn is_about_order(violation: &Violation) -> bool {
    violation.rule == &version::ORDER || is_about_taken(violation)
}

/// Before anything is forgiven, the most specific first.
fn found_in(new: &str, cx: &Context) -> Vec<Violation> {
    let general = check::run(OF_ANY_VERSION, |check| check(new, cx));
    if cx.scheme.form().validate(new).is_err() {
        return general;
    }
    let specific = check::run(OF_VALID_VERSION, |check| check(new, cx));
    // A second revision explains whatever the scheme makes of it.
    let cause = Vec::from_iter(traps::revision_in_upstream(new, cx));
    let mut of_scheme = cx.violations(new);
    if let [cause] = &cause[..] {
        for violation in &mut of_scheme {
            violation.candidates.clone_from(&cause.candidates);
        }
    }
    [cause, of_scheme, general, specific].concat()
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
                violation.evidence.push(Evidence::InPreparation);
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
            ownership: cx.ownership.clone(),
            vendor: cx.vendor.clone(),
            ..Context::new(cx.scheme, cx.date)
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
            let is_same_flaw = |old: &Violation| {
                old.covers(violation)
                    && old.what.is_like(&violation.what)
                    && old.joint_in(&earlier.version) == violation.joint_in(new)
            };
            if !fatal && had.iter().any(is_same_flaw) {
                violation.evidence.push(Evidence::Inherited);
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
                None => violation.evidence.push(Evidence::CannotBeLeft),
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
        Step::Standing => {
            // A spec names no distribution, and its branch may be a vendor's for another package.
            let is_aimed = facts.new.target.is_some() || facts.shipping;
            let mut violations = as_it_stands(new, cx);
            violations.retain(|it| is_aimed || it.rule != &vendor::rules::SUFFIX);
            violations
        }
        Step::Changed | Step::Finalised => of_version(new, cx),
        Step::Restored | Step::Merged => version::falls(new, cx),
        Step::Overtaken => of_version(new, cx)
            .into_iter()
            .map(|violation| violation.lowered_by(Evidence::InPreparation))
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
pub fn of_package(change: &Change, facts: &Facts) -> Result<Vec<Violation>> {
    let ecosystem = facts.new.ecosystem;
    let mut violations = Vec::from_iter(release::unfinished(facts));
    for violation in of_step(facts) {
        violations.push(if violation.rule == &version::ORDER {
            version::after_revert(change, facts, ecosystem.blame(change, facts, violation)?)?
        } else {
            ecosystem.trace(facts, violation)
        });
    }
    violations.extend(version::stand_in_falls(facts));
    violations.extend(check::run(OF_FILE, |check| check(facts)));
    violations.extend(ecosystem.violations(change, facts)?);
    for (_, check) in OF_PACKAGE {
        violations.extend(check(change, facts)?);
    }
    Ok(violations)
}

/// What is wrong between packages, or with the settings.
pub fn of_tree(change: &Change, tree: &TreeFacts) -> Result<Vec<(Subject, Violation)>> {
    let mut violations = Vec::from_iter(OF_TREE.iter().flat_map(|(_, check)| check(tree)));
    for ecosystem in change.new.ecosystems().all() {
        violations.extend(ecosystem.violations_in_tree(change, tree)?);
    }
    Ok(violations)
}
