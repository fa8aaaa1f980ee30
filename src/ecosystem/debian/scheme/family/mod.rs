//! What Debian, Ubuntu and deepin do alike.

mod descent;
mod meanings;
mod steps;

pub use self::descent::{descent, is_lower_on_purpose};
pub use self::meanings::meanings;
pub use self::steps::{build, map, merged, named, new_upstream, remedies};
use super::debian::{rules, targets};
use crate::ecosystem::prerelease;
use crate::model::check::{self, Checks, OfVersion};
use crate::model::version::Parts;
use crate::model::{Context, Rule, Violation};
use crate::text::{Span, regex};

pub static CHECKS: Checks<OfVersion> = &[
    (&rules::BINARY_NMU, rules::binary_nmu),
    (&targets::ABOVE_SOURCE, targets::backport_without_tilde),
    (
        &prerelease::PRERELEASE_TILDE,
        prerelease::prerelease_without_tilde,
    ),
    (
        &prerelease::PRERELEASE_TILDE,
        prerelease::prerelease_as_revision,
    ),
];

/// For those that upload to Debian's and Ubuntu's series.
static CHECKS_OF_TARGET: Checks<OfVersion> = &[
    (&targets::ABOVE_SOURCE, targets::above_its_source),
    (&targets::ABOVE_SOURCE, targets::passes_newer_series),
    (&rules::WRONG_SERIES, targets::ubuntus_in_debian),
    (&rules::WRONG_SERIES, targets::backport_outside_pocket),
];

/// The rules of Debian's or Ubuntu's scheme, whose own checks are these.
pub fn rules_with(own: Checks<OfVersion>) -> Vec<&'static Rule> {
    [own, CHECKS, CHECKS_OF_TARGET]
        .into_iter()
        .flat_map(check::rules)
        .collect()
}

pub fn violations_with(own: Checks<OfVersion>, new: &str, cx: &Context) -> Vec<Violation> {
    let run = |checks| check::run(checks, |check: &OfVersion| check(new, cx));
    [own, CHECKS, CHECKS_OF_TARGET]
        .into_iter()
        .flat_map(run)
        .collect()
}

/// The word in a version's last part that is a slip for `right`, and the version with it mended.
pub fn misspelling(new: &str, right: &str, slips: usize) -> Option<(Span, String)> {
    let tail = Parts::of(new).tail_span();
    let word = regex!("[A-Za-z]{3,12}")
        .find_iter(&new[tail.clone()])
        .find(|word| {
            !word.as_str().contains(right)
                && strsim::damerau_levenshtein(&word.as_str().to_lowercase(), right) <= slips
        })?;
    let span = tail.start + word.start()..tail.start + word.end();
    Some((
        span.clone(),
        format!("{}{right}{}", &new[..span.start], &new[span.end..]),
    ))
}
