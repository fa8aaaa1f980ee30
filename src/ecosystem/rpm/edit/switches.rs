//! Macros that a packager comments in and out, such as `%global pre rc1` under `%{?pre:~%{pre}}`.

use crate::ecosystem::rpm::read::evaluate;
use crate::model::Platform;
use crate::model::version::Parts;
use crate::model::version::rpm::DIST;
use crate::text::{Source, regex};

/// Whether a version is a prerelease, a snapshot, or has more than a number for a release.
fn shape(evr: &str) -> [bool; 3] {
    let parts = Parts::of(evr);
    let release = parts
        .revision
        .unwrap_or_default()
        .replace("%autorelease", "");
    let count = release.split(DIST).next().unwrap_or_default();
    [
        parts.upstream.contains('~'),
        parts.upstream.contains('^'),
        count.contains(|c: char| c.is_ascii_alphabetic()),
    ]
}

/// Whether the text asks if the macro is defined.
fn tests(text: &str, name: &str) -> bool {
    let mut tests = regex!(r"%\{[?!]+(\w+)").captures_iter(text);
    tests.any(|test| &test[1] == name)
}

/// Whether the macro chooses the folder that `%setup` enters, and has no say in which tarball it unpacks.
fn parts_setup_from_source(text: &str, name: &str) -> bool {
    let lines = Vec::from_iter(text.lines().filter(|line| tests(line, name)));
    lines
        .iter()
        .any(|line| regex!(r"^%(auto)?setup\b").is_match(line))
        && !lines
            .iter()
            .any(|line| regex!(r"(?i)^\s*(source|%if|%global|%define|%\{)|^version").is_match(line))
}

/// The spec with one such macro switched the other way, for each of them.
fn switched(source: &Source) -> impl Iterator<Item = Source> {
    let text = &source.text;
    let definitions =
        regex!(r"(?m)^(#[ \t]*%{0,2}|%dnl %|%)(?:global|define)[ \t]+(\w+)[ \t]+\S+[ \t\r]*$");
    definitions.captures_iter(text).filter_map(|found| {
        let (lead, name) = (found.get(1)?, &found[2]);
        // With no commit, the forge macros must know the version by the time that they run.
        let is_forges = matches!(name, "commit" | "commit0")
            && text.split_once("%forgemeta").is_some_and(|(before, _)| {
                regex!(r"(?mi)^(version\s*:|%(global|define)\s+(version|tag)0?\s)").is_match(before)
            });
        // rpm expands a `%global` even in a comment, so the percent sign has to go.
        let other = if lead.as_str() == "%" { "#" } else { "%" };
        let is_safe = (tests(text, name) || is_forges) && !parts_setup_from_source(text, name);
        is_safe.then(|| source.edited(vec![(lead.range(), other)]))
    })
}

/// The specs from which to edit towards `wanted`, the best first.
pub(super) fn starts(source: &Source, wanted: &str, platform: Platform) -> Vec<Source> {
    let fits = |start: &Source| {
        let evr = evaluate(&start.text, platform).evr(None);
        evr.is_some_and(|evr| shape(&evr) == shape(wanted))
    };
    let mut starts = vec![source.clone()];
    if !fits(source) {
        starts.splice(..0, switched(source).filter(fits));
    }
    starts
}
