//! A change to what is built that comes with no new version.

use super::example::{cargo_toml, commit, demo_spec, save};
use crate::facts::{Facts, TreeFacts, Unbumped};
use crate::finding::Subject;
use crate::manifest::Package;
use crate::manifest::spec::log;
use crate::rule::{Example, Level, Rule, Topic};
use crate::text;
use crate::violation::{Excuse, Violation};
use crate::words::{Phrase, say};

pub static BUMP: Rule = Rule {
    name: "bump-forgotten",
    level: Level::Error,
    topic: Topic::Companion,
    example: Example {
        setup: concat!(
            demo_spec!("1.0", "1%{?dist}"),
            commit!(),
            "sed -i '3a Patch: fix.patch' demo.spec\n",
            commit!()
        ),
        bad: "verlint check --base HEAD~1",
        good: concat!("verlint bump\n", commit!(), "verlint check --base HEAD~2"),
    },
};

pub static LEFT_BEHIND: Rule = Rule {
    name: "crate-left-behind",
    level: Level::Warning,
    topic: Topic::Companion,
    example: Example {
        setup: concat!(
            "mkdir -p core/src\n",
            save!(
                "core/Cargo.toml",
                "[package]\nname = \"demo-core\"\nversion = \"1.0.0\"\n"
            ),
            cargo_toml!("1.0.0"),
            commit!(),
            "git tag v1.0.0 && touch core/src/lib.rs && sed -i s/1.0.0/1.1.0/ Cargo.toml\n",
            commit!()
        ),
        bad: "git tag v1.1.0\nverlint check --release",
        good: concat!(
            "sed -i s/1.0.0/1.1.0/ core/Cargo.toml\n",
            commit!(),
            "git tag -f v1.1.0\nverlint check --release"
        ),
    },
};

/// What a spec builds that it did not build before.
fn spec_builds_more(old: &Package, new: &Package, files: &[String]) -> Option<Phrase> {
    let (now, version) = (new.outline()?, new.shown_version()?);
    let before = old.outline()?;
    let mut names = files.iter().map(|path| text::split_path(path).1);
    let edited = names.find(|name| now.sources.iter().any(|source| source == name));
    let gained = now
        .sources
        .iter()
        .find(|source| !before.sources.contains(source));
    if let Some(source) = gained.map(String::as_str).or(edited) {
        return Some(say!("source-changes-unbumped", source, version));
    }
    let name = before
        .not_above(&now)
        .into_iter()
        .find(|name| !now.not_above(&before).contains(name))?;
    Some(say!("subpackage-rises-alone", name, version))
}

/// In real histories, nearly every such change in a version's first week mends a build that failed.
fn is_fresh(facts: &Facts) -> bool {
    const FIRST_DAYS: i32 = 7;
    let logged = log::entries(&facts.new.source.text)
        .next()
        .and_then(|top| Some(top.date()?.1));
    logged.is_some_and(|logged| (facts.context.date - logged).get_days().abs() <= FIRST_DAYS)
}

pub(super) fn bump_forgotten(facts: &Facts) -> Option<Violation> {
    let (new, old, version) = (
        &facts.new,
        facts.replaced.as_ref()?,
        facts.new.version.as_ref()?,
    );
    let violation = match facts.unbumped.as_ref()? {
        Unbumped::AnyFile(path) => Violation::new(
            &BUMP,
            say!("file-changes-unbumped", path, version = version.shown()),
        ),
        Unbumped::Spec(files) => Violation::new(&BUMP, spec_builds_more(old, new, files)?)
            .excused(Excuse::MayNotBeBuilt)
            .excused_if(is_fresh(facts), Excuse::MendsBuild),
    };
    let violation = match new.spec() {
        Some(_) => violation.at(version.parts().tail_span()),
        None => violation,
    };
    Some(violation.suggest(facts.context.after(version)))
}

pub(super) fn crate_left_behind(tree: &TreeFacts) -> Vec<(Subject, Violation)> {
    let violations = tree.shipment.left_behind.iter().map(|left| {
        let package = &left.package;
        let what = say!(
            "crate-left-behind",
            path = left.changed_file,
            tag = left.last_tag,
            name = package.name,
            version = package.shown_version().unwrap_or_default()
        );
        (
            package.subject(),
            Violation::new(&LEFT_BEHIND, what).at_spot(package.written.clone()),
        )
    });
    violations.collect()
}
