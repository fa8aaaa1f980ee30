//! Manifests that cannot be read, or that their own tools would misread.

use super::example::{cargo_toml, commit, demo_spec, entry, save};
use crate::facts::{Facts, Step, TreeFacts};
use crate::finding::Subject;
use crate::manifest::spec::log;
use crate::manifest::{Package, Problem, Trouble, conflict_markers};
use crate::rule::{Example, Level, Rule, Topic};
use crate::text::Span;
use crate::version::Syntax;
use crate::violation::{Excuse, Violation};
use crate::words::say;

pub static BROKEN: Rule = Rule {
    name: "broken-manifest",
    level: Level::Error,
    topic: Topic::File,
    example: Example::new(
        concat!(
            save!("Cargo.toml", "[package]\nname = \"demo\"\nversion = 1.1\n"),
            "verlint check"
        ),
        concat!(cargo_toml!("1.1.0"), "verlint check"),
    ),
};

pub static CONFLICT: Rule = Rule {
    name: "conflict-marker",
    level: Level::Error,
    topic: Topic::File,
    example: Example::new(
        concat!(
            save!(
                "Cargo.toml",
                "[package]\n<<<<<<< HEAD\nversion = \"1.1.0\"\n=======\nversion = \"1.0.1\"\n>>>>>>> topic\n"
            ),
            "verlint check"
        ),
        concat!(cargo_toml!("1.1.0"), "verlint check"),
    ),
};

pub static MISREAD: Rule = Rule {
    name: "misread-manifest",
    level: Level::Error,
    topic: Topic::File,
    example: Example {
        setup: "mkdir debian\n",
        bad: concat!(
            save!(
                "debian/changelog",
                "demo (1.0-1) unstable; urgency=medium\n\n  * New.\n\n -- Packager <packager@example.org>  2024-01-15\n"
            ),
            "verlint check"
        ),
        good: concat!(
            save!("debian/changelog", entry!("1.0-1", "unstable", "New.")),
            "verlint check"
        ),
    },
};

pub static UNKNOWN: Rule = Rule {
    name: "version-unknown",
    level: Level::Warning,
    topic: Topic::File,
    example: Example::new(
        concat!(demo_spec!("%(cat VERSION)", "1%{?dist}"), "verlint check"),
        concat!(demo_spec!("1.0", "1%{?dist}"), "verlint check"),
    ),
};

pub static VANISHED: Rule = Rule {
    name: "package-vanished",
    level: Level::Warning,
    topic: Topic::File,
    example: Example {
        setup: concat!(cargo_toml!("1.2.0"), commit!()),
        bad: "sed -i s/^version/Version/ Cargo.toml\nverlint check",
        good: concat!(cargo_toml!("1.3.0"), "verlint check"),
    },
};

pub fn of_problem(package: &Package, problem: &Problem) -> Violation {
    let rule = match problem.trouble {
        Trouble::Broken => &BROKEN,
        Trouble::Conflict => &CONFLICT,
        Trouble::Misread | Trouble::Irregular => &MISREAD,
        Trouble::Unknown | Trouble::Link => &UNKNOWN,
    };
    Violation::new(rule, problem.message.clone())
        .at_spot(package.spot(problem.span.clone()))
        .excused_if(
            problem.trouble == Trouble::Irregular,
            Excuse::HarmsNoUpgrade,
        )
}

pub(super) fn problems(facts: &Facts) -> Vec<Violation> {
    let mut violations = Vec::new();
    for problem in &facts.new.problems {
        let had = facts
            .replaced
            .iter()
            .flat_map(|old| &old.problems)
            .any(|old| old.message == problem.message);
        // An old conflict far down a changelog must not block every later entry.
        let stays = facts.step == Step::Kept
            || matches!(
                problem.trouble,
                Trouble::Conflict | Trouble::Unknown | Trouble::Link
            );
        let builds_later = problem.trouble == Trouble::Misread && !facts.shipping;
        violations.push(
            of_problem(&facts.new, problem)
                .excused_if(
                    had && stays
                        && !facts.judged_whole
                        && !(facts.shipping && problem.trouble == Trouble::Misread),
                    Excuse::Inherited,
                )
                .excused_if(builds_later, Excuse::NotShipping),
        );
    }
    violations.extend(
        facts
            .uncounted
            .as_ref()
            .map(|cause| Violation::new(&UNKNOWN, say!("release-uncounted", cause))),
    );
    violations
}

/// A marker that the change adds, where the file can be read all the same or had a conflict before.
pub(super) fn adds_conflict_marker(facts: &Facts) -> Option<Violation> {
    let (new, old) = (&facts.new, facts.replaced.as_ref());
    let is_said = new.has(Trouble::Conflict) && !old.is_some_and(|old| old.has(Trouble::Conflict));
    // In TOML a marker breaks the file, unless it is text in a string.
    if is_said || new.kind.syntax() == Syntax::SemVer {
        return None;
    }
    let added = markers(new);
    if added.is_empty() || old.is_some_and(|old| markers(old).len() >= added.len()) {
        return None;
    }
    // The markers of a file that is new may be older than this repository.
    let violation = Violation::new(&CONFLICT, say!("file-has-conflict"));
    let violation = violation.excused_if(old.is_none(), Excuse::HarmsNoUpgrade);
    Some(violation.at_spot(new.spot(added.into_iter().next()?)))
}

fn markers(package: &Package) -> Vec<Span> {
    let text = &package.source.text;
    let mut markers = conflict_markers(text);
    if package.spec().is_some() {
        // In a description or a script, a row of `=` underlines a heading.
        let prose =
            text.find("\n%description").unwrap_or(0)..log::start(text).unwrap_or(text.len());
        markers
            .retain(|line| !(text[line.clone()].starts_with('=') && prose.contains(&line.start)));
    }
    markers
}

pub(super) fn vanished(tree: &TreeFacts) -> Vec<(Subject, Violation)> {
    let violations = tree.vanished.iter().map(|(old, now)| {
        let what = say!("no-longer-a-package", path = old.path(), name = old.name);
        let violation = Violation::new(&VANISHED, what).at_spot(now.clone());
        (
            old.subject(),
            violation.beside(old.written.clone(), say!("label-before")),
        )
    });
    violations.collect()
}
