//! Published RPM releases, which end in the dist tag that a spec leaves open.

use std::ops::Range;

use super::suites::Relation;
use crate::manifest::spec::Platform;
use crate::text::regex;
use crate::version::Parts;
use crate::version::rpm::DIST;

/// Where the dist tag is. In a build without one, that is the empty end.
fn span(version: &str) -> Range<usize> {
    let release = Parts::of(version).tail_span();
    let text = &version[release.clone()];
    let known = regex!(r"\.(fc|el|eln)\d+(_\d+)?").find(text);
    // Any other is a word and a number, which is none of those that a packager writes.
    let is_packagers =
        regex!(r"^\.(git|g|svn|hg|bzr|cvs|r|rc|alpha|beta|a|b|p|pre|dev|post|snap)\d");
    let other = || {
        let words = regex!(r"\.[a-z]+\d+(sp\d+|_\d+)?\b").find_iter(text);
        words
            .filter(|word| !is_packagers.is_match(word.as_str()))
            .last()
    };
    let found = known.or_else(other).map(|found| found.range());
    let found = found.unwrap_or(text.len()..text.len());
    release.start + found.start..release.start + found.end
}

pub(super) fn tag_of(version: &str) -> &str {
    &version[span(version)]
}

/// A published version as the spec whose version is `own` would write it.
pub(super) fn as_in_spec(version: &str, own: &str) -> String {
    let mut written = version.to_owned();
    if own.contains(DIST) && !Parts::of(version).is_native() {
        written.replace_range(span(version), DIST);
    }
    written
}

pub(super) fn of_platform(platform: Platform) -> String {
    match platform {
        Platform::Fedora(number) => format!(".fc{number}"),
        Platform::Enterprise(number) => format!(".el{number}"),
    }
}

/// How the builds with a dist tag stand to those for `target`. Where either is unknown, they are one.
pub(super) fn relation(tag: &str, target: Option<Platform>) -> Relation {
    use Platform::{Enterprise, Fedora};
    match (Platform::named(tag), target) {
        (Some(Fedora(theirs)), Some(Fedora(own)))
        | (Some(Enterprise(theirs)), Some(Enterprise(own)))
            if theirs > own =>
        {
            Relation::Newer
        }
        (Some(theirs), Some(own)) if theirs != own => Relation::Unrelated,
        _ => Relation::Target,
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_dist_tag_is_told_from_the_rest_of_a_release() {
        for (published, written) in [
            ("1:1.0-3.fc44", "1:1.0-3%{?dist}"),
            ("1.0-3.el9_4.1", "1.0-3%{?dist}.1"),
            ("1.0-0.1.rc1.oe2403sp1", "1.0-0.1.rc1%{?dist}"),
            ("1.0-2.amzn2023.0.1", "1.0-2%{?dist}.0.1"),
            ("1.0.fc1-0.1.beta2", "1.0.fc1-0.1.beta2%{?dist}"),
            (
                "1.0-1.20240101git1a2b3c4",
                "1.0-1.20240101git1a2b3c4%{?dist}",
            ),
        ] {
            assert_eq!(super::as_in_spec(published, "1-1%{?dist}"), written);
            assert_eq!(super::as_in_spec(published, "1-1"), published);
        }
    }
}
