//! Manifests that cannot be read, or that their own tools would misread.

use super::example::{cargo_toml, commit, demo_spec, entry, save};
use crate::facts::{Facts, Step, TreeFacts};
use crate::finding::Subject;
use crate::manifest::{Package, Problem, Trouble};
use crate::rule::{Example, Level, Rule, Topic};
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
    level: Level::Warning,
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
        Trouble::Misread => &MISREAD,
        Trouble::Unknown | Trouble::Link => &UNKNOWN,
    };
    Violation::new(rule, problem.message.clone()).at_spot(package.spot(problem.span.clone()))
}

pub(super) fn problems(facts: &Facts) -> Vec<Violation> {
    let mut violations = Vec::new();
    for problem in &facts.new.problems {
        let had = facts
            .replaced
            .iter()
            .flat_map(|old| &old.problems)
            .any(|old| old.message == problem.message);
        let violation = of_problem(&facts.new, problem);
        violations.push(match facts.step {
            _ if !had || facts.judged_whole => violation,
            Step::Kept if facts.new.version.is_some() => violation.excused(Excuse::Inherited),
            Step::Kept => violation.excused(Excuse::CarriedOn),
            // An old conflict far down a changelog must not block every later entry.
            _ => violation.excused_if(problem.trouble == Trouble::Conflict, Excuse::CarriedOn),
        });
    }
    violations.extend(
        facts
            .uncounted
            .as_ref()
            .map(|cause| Violation::new(&UNKNOWN, say!("release-uncounted", cause))),
    );
    violations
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
