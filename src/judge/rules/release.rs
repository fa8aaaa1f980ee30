//! What must hold when a version ships.

use crate::change::{Facts, Package, TreeFacts};
use crate::model::example::{cargo_toml, commit, entry, save};
use crate::model::version::{Parts, Syntax};
use crate::model::{
    Example, Level, Rule, Subject, Topic, Trouble, Violation, is_unreleased, upstream,
};
use crate::text::{Span, regex};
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

/// What shows that a version only stands in for the one to come.
pub fn snapshot_mark(package: &Package, version: &str) -> Option<Span> {
    // In a Debian or RPM version, `-dev` could only be someone's revision.
    let mark = if package.syntax().is_packaging() || package.is_one_version() {
        regex!(r"~\d+\.g(bp)?[0-9a-f]{6,}$|[+~](devel|UNRELEASED)$").find(version)
    } else {
        regex!(r"-dev$|(?i:[-.]snapshot)$").find(version)
    };
    Some(mark?.range())
}

/// What `ci-version` or deepin's build service adds.
fn build_mark(version: &str) -> Option<Span> {
    let mark = regex!(
        r"\+u\d{3,}(\+rb\d+)?$|~ci\d+\+g[0-9a-f]+$|[-.]0\.dev\.\d+\+g[0-9a-f]+$|\^\d+\.g[0-9a-f]{7}$"
    );
    Some(mark.find(version)?.range())
}

pub(super) fn unfinished(facts: &Facts) -> Option<Violation> {
    let (new, version) = (&facts.new, facts.new.version.as_deref()?);
    if !facts.shipping {
        return None;
    }
    if let Some(target) = &new.target
        && is_unreleased(&target.value)
    {
        let what = say!("still-unreleased", version, target = target.value);
        return Some(Violation::new(&UNRELEASED, what).at_spot(new.spot(target.span.clone())));
    }
    if let Some(problem) = new
        .problems
        .iter()
        .find(|it| it.trouble == Trouble::Unsigned)
    {
        let violation = Violation::new(&UNRELEASED, problem.message.clone());
        return Some(violation.at_spot(new.spot(problem.span.clone())));
    }
    if let Some(mark) = snapshot_mark(new, version) {
        return Some(Violation::new(&UNRELEASED, say!("version-of-a-snapshot", version)).at(mark));
    }
    Some(Violation::new(&UNRELEASED, say!("version-of-a-build", version)).at(build_mark(version)?))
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
        // A tag that is right and above the manifest's version shows a forgotten entry or bump.
        let meant = package.version.as_ref().and_then(|own| {
            let meant = match own.syntax {
                Syntax::Debian if own.parts().is_native() == Parts::of(tagged).is_native() => {
                    match own.parts().number_twice() {
                        Some((_, joint)) => format!("{tagged}{joint}{tagged}"),
                        None => Parts::of(tagged).with_epoch(own.parts().epoch),
                    }
                }
                Syntax::Debian | Syntax::Rpm => return None,
                _ => tagged.clone(),
            };
            let is_of_build = build_mark(&meant).is_some() || meant.contains("+rb");
            (!is_of_build
                && own.syntax.validate(&meant).is_ok()
                && own.syntax.is_above(&meant, own))
            .then_some(meant)
        });
        let violation = Violation::new(&TAG_MISMATCH, what).at_spot(package.written.clone());
        // A letter after the version is how maintainers tag one release a second time.
        let addition =
            (package.version.as_ref()).and_then(|own| tagged.strip_prefix(own.upstream()));
        // A release candidate that passes gets the final tag beside its own.
        let is_released = tree
            .shipment
            .released
            .iter()
            .any(|it| it.path() == package.path());
        let is_repeat = addition.is_some_and(|it| regex!(r"^([a-z]|\.post\d)$").is_match(it))
            || is_released
                && upstream::split_prerelease(tagged)
                    .is_some_and(|(release, _)| version.contains(release));
        (
            package.subject(),
            violation.suggest(meant).note_if(is_repeat),
        )
    });
    violations.collect()
}
