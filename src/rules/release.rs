//! What must hold when a version ships.

use super::example::{cargo_toml, commit, entry, save};
use crate::facts::{Facts, TreeFacts};
use crate::finding::Subject;
use crate::rule::{Example, Level, Rule, Topic};
use crate::scheme::is_unreleased;
use crate::text::regex;
use crate::version::Syntax;
use crate::violation::{Excuse, Violation};
use crate::words::say;

pub static UNRELEASED: Rule = Rule {
    name: "release-unfinished",
    level: Level::Error,
    topic: Topic::Version,
    example: Example {
        setup: concat!(
            "mkdir debian\n",
            save!("debian/changelog", entry!("1.0-1", "UNRELEASED", "New.")),
            commit!()
        ),
        bad: "verlint check --release",
        good: "verlint bump --for release --target unstable\nverlint check --release",
    },
};

pub static TAG_MISMATCH: Rule = Rule {
    name: "release-tag-mismatch",
    level: Level::Error,
    topic: Topic::Companion,
    example: Example {
        setup: concat!(cargo_toml!("1.2.0"), commit!()),
        bad: "git tag v1.3.0\nverlint check --release",
        good: "git tag -d v1.3.0 && git tag v1.2.0\nverlint check --release",
    },
};

pub static DEPENDENCY: Rule = Rule {
    name: "strict-unreleased-dependency",
    level: Level::Error,
    topic: Topic::Companion,
    example: Example {
        setup: "echo 'scheme = \"semver-strict\"' > verlint.toml\n",
        bad: concat!(
            cargo_toml!("1.0.0", "[dependencies]\nother = \"2.0.0-rc.1\"\n"),
            "verlint check --release"
        ),
        good: concat!(
            cargo_toml!("1.0.0", "[dependencies]\nother = \"2.0.0\"\n"),
            "verlint check --release"
        ),
    },
};

pub(super) fn unfinished(facts: &Facts) -> Option<Violation> {
    let (new, version) = (&facts.new, facts.new.version.as_deref()?);
    if !facts.shipping {
        return None;
    }
    if let Some(top) = new.top().filter(|top| is_unreleased(top.target)) {
        let what = say!("still-unreleased", version, target = top.target);
        let was_so = facts
            .surroundings
            .as_ref()
            .is_some_and(|around| around.last_release_unfinished);
        let violation = Violation::new(&UNRELEASED, what).at_spot(new.spot(top.target_span));
        return Some(violation.excused_if(was_so, Excuse::Inherited));
    }
    if let Some(mark) = regex!(r"~\d+\.g(bp)?[0-9a-f]{6,}$|-(dev|SNAPSHOT)$").find(version)
        // In a Debian or RPM version, `-dev` could only be someone's revision.
        && (new.kind.syntax() == Syntax::SemVer && new.ruyi().is_none() || mark.as_str().starts_with('~'))
    {
        return Some(
            Violation::new(&UNRELEASED, say!("version-of-a-snapshot", version)).at(mark.range()),
        );
    }
    let of_build = regex!(
        r"\+u\d{3,}(\+rb\d+)?$|~ci\d+\+g[0-9a-f]+$|[-.]0\.dev\.\d+\+g[0-9a-f]+$|\^\d+\.g[0-9a-f]{7}$"
    );
    Some(
        Violation::new(&UNRELEASED, say!("version-of-a-build", version))
            .at(of_build.find(version)?.range()),
    )
}

pub(super) fn unreleased_dependencies(facts: &Facts) -> Vec<Violation> {
    let violations = facts.dependencies.iter().filter_map(|used| {
        let (name, dependency) = (&facts.new.name, &used.key);
        let what = match &used.requirement {
            _ if used.git => say!("depends-on-git", name, dependency),
            Some(wanted) if asks_for_prerelease(&wanted.value) => say!(
                "depends-on-prerelease",
                name,
                dependency,
                requirement = wanted.value
            ),
            None if used.path.is_some() => say!("depends-on-path", name, dependency),
            _ => return None,
        };
        Some(Violation::new(&DEPENDENCY, what).at_spot(facts.new.spot(used.key_span.clone())))
    });
    violations
        .chain(super::maven::snapshot_dependencies(facts))
        .collect()
}

fn asks_for_prerelease(requirement: &str) -> bool {
    let bounds = semver::VersionReq::parse(requirement)
        .map(|parsed| parsed.comparators)
        .unwrap_or_default();
    bounds
        .iter()
        .any(|bound| !bound.pre.is_empty() && bound.op != semver::Op::Less)
}

pub(super) fn tag_mismatch(tree: &TreeFacts) -> Vec<(Subject, Violation)> {
    let violations = tree.shipment.stray_tags.iter().map(|stray| {
        let (package, tagged) = (&stray.package, &stray.version);
        let version = package.shown_version().unwrap_or_default();
        let what = say!(
            "tag-does-not-match",
            tag = stray.tag,
            tagged,
            name = package.name,
            version
        );
        let is_version =
            package.kind.syntax() == Syntax::SemVer && Syntax::SemVer.validate(tagged).is_ok();
        let named = is_version && Syntax::SemVer.is_above(tagged, &version);
        let violation = Violation::new(&TAG_MISMATCH, what).at_spot(package.written.clone());
        (
            package.subject(),
            violation.suggest(named.then(|| tagged.clone())),
        )
    });
    violations.collect()
}
