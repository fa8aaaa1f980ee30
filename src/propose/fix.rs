//! Which suggestion may be written with nobody asked.

use crate::scheme::Context;
use crate::text;
use crate::version::{Parts, Syntax};

/// Whether `candidate` brings in an epoch or a `+really` that neither `new` nor the past has.
pub(super) fn rolls_back(new: &str, candidate: &str, cx: &Context) -> bool {
    let mut known = cx.floors().map(|floor| floor.version.as_str()).chain([new]);
    let raises_epoch = known.all(|old| Parts::of(candidate).cmp_epoch(&Parts::of(old)).is_gt());
    raises_epoch || candidate.matches("+really").count() > new.matches("+really").count()
}

/// A rollback, or taking back a change of upstream version, is the packager's decision.
fn keeps_meaning(new: &str, suggestion: &str, cx: &Context) -> bool {
    let (written, meant) = (Parts::of(new), Parts::of(suggestion));
    let undoes_upstream = cx.scheme.syntax() != Syntax::SemVer
        && !meant.is_native()
        && text::typed(written.upstream) != meant.upstream
        && cx
            .floors()
            .any(|floor| Parts::of(&floor.version).upstream == meant.upstream);
    !undoes_upstream && !rolls_back(new, suggestion, cx)
}

/// The one safe suggestion, if there is exactly one.
pub fn only_safe(new: &str, suggestions: &[String], cx: &Context) -> Option<String> {
    match suggestions
        .iter()
        .filter(|suggestion| keeps_meaning(new, suggestion, cx))
        .collect::<Vec<_>>()[..]
    {
        [only] => Some(only.clone()),
        _ => None,
    }
}
