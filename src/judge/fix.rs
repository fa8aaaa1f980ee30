//! Which suggestion keeps what the packager meant, and so may be written with nobody asked.

use super::rules;
use crate::ecosystem::debian::scheme::{debian, deepin};
use crate::ecosystem::semver::STRICT;
use crate::ecosystem::vendor::{self, Mark};
use crate::model::version::{Parts, Syntax, maven, semver, strip_v};
use crate::model::{Context, Violation, upstream};
use crate::text::{self, regex};

/// Whether `candidate` brings in an epoch or a `+really` that neither `new` nor the past has.
pub fn rolls_back(new: &str, candidate: &str, cx: &Context) -> bool {
    let mut known = cx.floors().map(|floor| floor.version.as_str()).chain([new]);
    let raises_epoch = known.all(|old| Parts::of(candidate).cmp_epoch(&Parts::of(old)).is_gt());
    raises_epoch || candidate.matches("+really").count() > new.matches("+really").count()
}

/// Whether advice would make a final release a prerelease, or a vendor's version the parent's.
pub fn changes_kind(new: &str, candidate: &str, cx: &Context) -> bool {
    let loses_vendor = Mark::of(new, cx).is_some() && Mark::of(candidate, cx).is_none();
    loses_vendor
        || is_final(new, cx) && is_prerelease(candidate, cx) && !rolls_back(new, candidate, cx)
}

fn is_prerelease(version: &str, cx: &Context) -> bool {
    match cx.scheme.syntax() {
        Syntax::SemVer => semver::read(version)
            .is_some_and(|version| !version.pre.is_empty() && words(&version.pre) != ["ruyi"]),
        Syntax::Maven => maven::is_prerelease(version),
        // A prerelease may stand in the place of the revision.
        _ => {
            upstream::is_prerelease(Parts::of(version).upstream)
                || upstream::is_prerelease(&Parts::of(version).with_epoch(None))
        }
    }
}

/// The strict profile's `0.x` is no final release, and of a malformed version nobody can tell.
fn is_final(version: &str, cx: &Context) -> bool {
    let is_early = cx.scheme.is(&STRICT) && version.starts_with("0.");
    !is_early && !is_prerelease(version, cx) && cx.scheme.syntax().validate(version).is_ok()
}

fn words(text: &str) -> Vec<String> {
    let words = regex!("[A-Za-z]+").find_iter(text);
    words.map(|word| word.as_str().to_lowercase()).collect()
}

/// The part that the packager does not choose. In a native version the suffixes follow it.
fn source(version: &str) -> String {
    let version = text::typed(version);
    let parts = Parts::of(&version);
    let upstream = strip_v(parts.upstream);
    let suffix = regex!(r"[+~][A-Za-z]|~\d\d\.|[A-Za-z]{4}").find(upstream);
    match suffix {
        Some(suffix) if parts.is_native() && !upstream::is_prerelease(upstream) => {
            upstream[..suffix.start()].to_owned()
        }
        _ => upstream.to_owned(),
    }
}

fn keeps_label(new: &str, suggestion: &str, syntax: Syntax) -> bool {
    let label = |version: &str| words(strip_v(version).split('+').next().unwrap_or_default());
    semver::read(new).is_none() && syntax == Syntax::SemVer || label(new) == label(suggestion)
}

fn keeps_meaning(violation: &Violation, new: &str, suggestion: &str, cx: &Context) -> bool {
    if !cx.scheme.syntax().is_packaging() {
        // Below a version that never shipped there may be releases that no known tag shows.
        let syntax = cx.scheme.syntax();
        let steps_back = rules::is_about_order(violation)
            && cx
                .previous()
                .is_some_and(|old| syntax.is_above(syntax.upstream(old), suggestion));
        // A number of another line may be a typo, or a release on the wrong branch.
        let line = |version| Vec::from_iter(strip_v(version).split('.').take(2));
        let changes_line = rules::is_about_order(violation) && line(new) != line(suggestion);
        // After a tagged prerelease of another time, later ones may have gone without a tag.
        let is_of_other_time = rules::is_about_order(violation)
            && is_prerelease(new, cx)
            && cx.previous().is_some_and(|old| line(old) != line(new));
        return keeps_label(new, suggestion, syntax)
            && !steps_back
            && !changes_line
            && !is_of_other_time;
    }
    let owner = |version| Mark::of(version, cx).map(|mark| mark.owner());
    let keeps_vendor = owner(new).is_none_or(|written| {
        Some(written) == owner(suggestion) || violation.rule == &vendor::rules::SUFFIX
    });
    // A vendor's line is never mended onto its parent's numbers.
    let leaves_vendor = cx.previous().and_then(owner).is_some() && owner(suggestion).is_none();
    let keeps_series = cx
        .series_in(new)
        .is_none_or(|named| Some(named) == cx.series_in(suggestion));
    // A native package has no other counter than its last number.
    let is_repeat = Parts::of(new).is_native()
        && cx.previous() == Some(new)
        && cx.after(new).as_deref() == Some(suggestion);
    (source(new) == source(suggestion) || is_repeat)
        && !rolls_back(new, suggestion, cx)
        && Parts::of(new).cmp_epoch(&Parts::of(suggestion)).is_le()
        && keeps_vendor
        && !leaves_vendor
        && keeps_series
        && keeps_marks(violation, new, suggestion)
        && !invents_base(suggestion, cx)
}

/// Whether each word and each series' number in the suffix is still there, perhaps respelt. A version
/// that is only too low loses none, such as the word of an NMU or a prerelease.
fn keeps_marks(violation: &Violation, new: &str, suggestion: &str) -> bool {
    let new = text::typed(new);
    let (suffix, kept) = (strip_v(Parts::of(&new).tail()), words(suggestion));
    // These belong to a build, or give way to the derivative's own suffix.
    let may_go = |word: &String| {
        ["u", "rb", "b", "fc", "el", "build", "ubuntu"].contains(&word.as_str())
            || word.len() > 3
                && kept
                    .iter()
                    .any(|it| strsim::damerau_levenshtein(it, word) <= 2)
    };
    let stays =
        |word: &String| kept.contains(word) || !rules::is_about_order(violation) && may_go(word);
    let mut series = regex!(r"[a-z.~](\d\d\.(?:04|10))\b").captures_iter(suffix);
    words(suffix).iter().all(stays) && series.all(|found| suggestion.contains(&found[1]))
}

/// Whether a derivative's suffix would follow a revision that is new here, and more than a number.
fn invents_base(suggestion: &str, cx: &Context) -> bool {
    let tail = Parts::of(suggestion).revision.unwrap_or_default();
    let Some(suffix) = regex!(r"(deepin|ubuntu)\d").find(tail) else {
        return false;
    };
    let revision = &tail[..suffix.start()];
    let is_known = cx
        .floors()
        .any(|it| Parts::of(&it.version).tail().starts_with(revision));
    !is_known && !regex!(r"^\d+(\.\d+)?$").is_match(revision)
}

/// The one safe suggestion, if there is exactly one.
pub fn only_safe(
    violation: &Violation,
    new: &str,
    suggestions: &[String],
    cx: &Context,
) -> Option<String> {
    // There the target may be the slip as well as the version.
    if violation.rule == &debian::rules::WRONG_SERIES {
        return None;
    }
    // If the target is a new series of Ubuntu's, every suggestion is one of Debian's numbers.
    if cx.target_is_strange && rules::is_about_order(violation) {
        return None;
    }
    // An entry that deepin may have imported has Debian's number, which is not deepin's to change.
    let may_be_import = cx.scheme.is(&deepin::Deepin)
        && cx.signer.is_outside_deepin()
        && !cx.is_own()
        && !new.contains("deepin");
    if may_be_import
        && (violation.rule == &deepin::rules::SUFFIX_MISSING || rules::is_about_order(violation))
    {
        return None;
    }
    // Two versions for the same source are two readings of the slip, whichever is nearer to it.
    let is_reading = |it: &&String| source(new) == source(it) && !rolls_back(new, it, cx);
    if cx.scheme.syntax().is_packaging() && suggestions.iter().filter(is_reading).count() > 1 {
        return None;
    }
    let mut safe = suggestions
        .iter()
        .filter(|suggestion| keeps_meaning(violation, new, suggestion, cx));
    match (safe.next(), safe.next()) {
        (Some(only), None) => Some(only.clone()),
        _ => None,
    }
}
