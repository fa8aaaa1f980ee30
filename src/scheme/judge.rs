//! Runs a scheme's rules, and lets no version be suggested or generated that fails them.

use std::cmp::Reverse;

use anyhow::{Result, bail};

use super::{Context, Fault, Kind, Prior, Request, Scheme, Stage, general};
use crate::finding::Level;
use crate::text;
use crate::version::{Parts, Syntax};

/// How many repairs may be stacked to reach a suggestion.
const REPAIRS: usize = 3;

type Rules = fn(&dyn Scheme, &str, &Context) -> Vec<Fault>;

/// Everything wrong with `new`, the worst and most specific first.
pub fn judge(scheme: &dyn Scheme, new: &str, cx: &Context) -> Vec<Fault> {
    with_suggestions(scheme, new, cx, all_faults)
}

/// As [`judge`], for a version whose form was judged before: only its order counts.
pub fn judge_order(scheme: &dyn Scheme, new: &str, cx: &Context) -> Vec<Fault> {
    with_suggestions(scheme, new, cx, general::order_faults)
}

fn with_suggestions(scheme: &dyn Scheme, new: &str, cx: &Context, rules: Rules) -> Vec<Fault> {
    let mut faults = rules(scheme, new, cx);
    faults.sort_by_key(|fault| Reverse(fault.level));
    for fault in &mut faults {
        let persist = fault.level == Level::Error || fault.rule.name == general::ORDER.name;
        let mut passed: Vec<String> = Vec::new();
        for candidate in std::mem::take(&mut fault.candidates) {
            let vetted = vet(scheme, candidate, cx, if persist { REPAIRS } else { 0 });
            passed.extend(vetted.filter(|version| version != new && !passed.contains(version)));
        }
        fault.candidates = passed;
        fault.part.end = fault.part.end.min(new.len());
    }
    faults
}

/// The candidate if it passes, or what up to `repairs` further repairs make of it.
fn vet(scheme: &dyn Scheme, candidate: String, cx: &Context, repairs: usize) -> Option<String> {
    let mut faults = all_faults(scheme, &candidate, cx);
    if cx.taken.contains(&candidate) {
        let next = scheme.step(&candidate, &Request::default(), cx).ok()?;
        return (scheme.syntax().is_above(&next, &candidate))
            .then(|| vet(scheme, next, cx, repairs))?;
    }
    faults.retain(|fault| fault.level == Level::Error || fault.rule.name != general::ORDER.name);
    faults.sort_by_key(|fault| Reverse(fault.level));
    let Some(worst) = faults.into_iter().next() else {
        return Some(candidate);
    };
    let repaired = repairs.checked_sub(1).and_then(|left| {
        let mut gentle = worst
            .candidates
            .into_iter()
            .filter(|next| !rolls_back(&candidate, next, cx));
        gentle.find_map(|next| vet(scheme, next, cx, left))
    });
    repaired.or((worst.level < Level::Error).then_some(candidate))
}

fn form_faults(scheme: &dyn Scheme, new: &str, cx: &Context) -> Vec<Fault> {
    match general::syntax_fault(scheme, new) {
        Some(fault) => vec![fault],
        None => scheme.faults(new, cx),
    }
}

fn all_faults(scheme: &dyn Scheme, new: &str, cx: &Context) -> Vec<Fault> {
    let mut faults = form_faults(scheme, new, cx);
    if !faults.is_empty() {
        forgive_inherited(scheme, new, cx, &mut faults);
    }
    faults.extend(general::order_faults(scheme, new, cx));
    faults.extend(general::epoch_fault(scheme, new, cx));
    faults
}

/// A fault that an earlier version had is no error. It is worth a warning only with a new upstream
/// version, which is the chance to be rid of it.
fn forgive_inherited(scheme: &dyn Scheme, new: &str, cx: &Context, faults: &mut Vec<Fault>) {
    let syntax = scheme.syntax();
    let precedent = cx.precedent.as_ref().map(Prior::new);
    for prior in cx.priors().chain(&precedent) {
        let then = Context {
            target: prior.target.clone(),
            stage: cx.stage,
            ..Context::new(cx.date, cx.calendar)
        };
        let old = form_faults(scheme, &prior.version, &then);
        let same_upstream = syntax.upstream(new) == syntax.upstream(&prior.version);
        faults.retain_mut(|fault| {
            // cargo refuses a malformed version outright, so there is nothing to carry on.
            let fatal = syntax == Syntax::SemVer && fault.rule.name == general::SYNTAX.name;
            let had = old
                .iter()
                .any(|old| old.rule.name == fault.rule.name && old.level >= fault.level);
            if fatal || fault.of_the_step || !had {
                return true;
            }
            let was_error = std::mem::replace(&mut fault.level, Level::Warning) == Level::Error;
            was_error && !same_upstream
        });
    }
}

/// Whether `candidate` brings in an epoch or a `+really` that neither `new` nor the past has.
fn rolls_back(new: &str, candidate: &str, cx: &Context) -> bool {
    let known = || cx.priors().map(|prior| prior.version.as_str()).chain([new]);
    let raises_epoch = known().all(|old| Parts::of(candidate).cmp_epoch(&Parts::of(old)).is_gt());
    raises_epoch || candidate.matches("+really").count() > new.matches("+really").count()
}

/// Whether `suggestion` may replace `new` with nobody asked. A rollback, or taking back a change of
/// upstream version, is the packager's decision.
pub fn is_safe_fix(scheme: &dyn Scheme, new: &str, suggestion: &str, cx: &Context) -> bool {
    let (written, meant) = (Parts::of(new), Parts::of(suggestion));
    let undoes_upstream = scheme.syntax() != Syntax::SemVer
        && !meant.is_native()
        && text::typed(written.upstream) != meant.upstream
        && cx
            .priors()
            .any(|prior| Parts::of(&prior.version).upstream == meant.upstream);
    !undoes_upstream && !rolls_back(new, suggestion, cx)
}

/// The version that follows `from`, or why there is none.
pub fn next(scheme: &dyn Scheme, from: &str, request: &Request, cx: &Context) -> Result<String> {
    let mut cx = cx.clone();
    if cx.previous() != Some(from) {
        cx.previous = Some(Prior::new(from));
    }
    if request.kind == Kind::Rebuild {
        cx.stage = Stage::Archive;
    }
    let next = scheme.step(from, request, &cx)?;
    let Some(fault) = judge(scheme, &next, &cx)
        .into_iter()
        .find(|fault| fault.level == Level::Error)
    else {
        return Ok(next);
    };
    let nearest = fault
        .candidates
        .first()
        .map(|version| format!("; the nearest that works is {version}"));
    bail!(
        "there is no such next version: {}{}",
        fault.message,
        nearest.unwrap_or_default()
    )
}
