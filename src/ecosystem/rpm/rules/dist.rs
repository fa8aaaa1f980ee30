//! How the dist tag's macro is spelt, which the expanded version no longer shows.

use crate::change::{Facts, Package};
use crate::ecosystem::rpm::facts::SpecFacts;
use crate::ecosystem::rpm::scheme::FEDORA;
use crate::ecosystem::rpm::scheme::rules::DIST_FORM;
use crate::model::Violation;
use crate::model::version::rpm::DIST;
use crate::text::{Spot, regex, span_in};
use crate::words::say;

fn written_release(package: &Package) -> Option<&str> {
    let release = package.spec()?.release.as_ref()?;
    Some(&package.source.text[release.written.clone()])
}

fn spot(package: &Package, part: &str) -> Spot {
    package.spot(span_in(&package.source.text, part))
}

/// A change that takes the question mark out of `%{?dist}`.
pub(super) fn loses_question_mark(facts: &SpecFacts) -> Option<Violation> {
    let (old, new) = (facts.replaced.as_ref()?, &facts.new);
    let release = written_release(new).filter(|it| !it.contains("?dist"))?;
    if !facts.context.scheme.is(&FEDORA) || !written_release(old)?.contains(DIST) {
        return None;
    }
    let written = regex!(r"%\{dist\}|%dist\b").find(release)?.as_str();
    let violation = Violation::new(&DIST_FORM, say!("dist-without-question-mark", written));
    Some(violation.at_spot(spot(new, written)).milder())
}

/// A slip such as `%{?dsit}` expands to nothing. Another dist tag beside it would be no remedy.
pub(super) fn blame(facts: &Facts, removed: Violation) -> Violation {
    let release = written_release(&facts.new).unwrap_or_default();
    let mut tested = regex!(r"%\{\?(\w+)\}").captures_iter(release);
    let is_slip = |name: &str| {
        name != "dist" && strsim::damerau_levenshtein(&name.to_lowercase(), "dist") <= 1
    };
    match tested.find(|it| is_slip(&it[1])) {
        Some(slip) => {
            let written = slip.get(0).map_or(release, |it| it.as_str());
            Violation {
                what: say!("dist-misspelt", written),
                candidates: Vec::new(),
                ..removed.at_spot(spot(&facts.new, written))
            }
        }
        None => removed,
    }
}
