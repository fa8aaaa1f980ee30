//! Manifests that cannot be read, or that their own tools would misread.

use super::Case;
use super::example::{cargo_toml, demo_spec, entry, save};
use crate::finding::{Example, Finding, Level, Place, Rule};
use crate::manifest::{Problem, Trouble};
use crate::package::Package;

pub static BROKEN: Rule = Rule {
    name: "broken-manifest",
    level: Level::Error,
    summary: "The manifest says what its version is",
    harm: "the package cannot be built, and its version cannot be checked",
    advice: "Of a changelog, only the top entry counts; a broken old entry is history.",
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
    summary: "The manifest holds no unresolved merge conflict",
    harm: "the build fails, or takes the version of one side by chance",
    advice: "If both sides took the same version, one of them needs the next.",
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
    summary: "dpkg, rpm or cargo reads the manifest as it was meant",
    harm: "the build fails, or gets another version or date than the one that was checked",
    advice: "verlint sees through a byte order mark, full-width punctuation and other date spellings; those tools do not.",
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
    summary: "The version can be worked out without running anything",
    harm: "a wrong version could pass unnoticed",
    advice: "verlint never runs a spec's shell or Lua, and follows no link. For such a spec it checks the order of the \
             `%changelog` entries instead.",
    example: Example::new(
        concat!(demo_spec!("%(cat VERSION)", "1%{?dist}"), "verlint check"),
        concat!(demo_spec!("1.0", "1%{?dist}"), "verlint check"),
    ),
};

pub fn finding(package: &Package, problem: &Problem) -> Finding {
    let rule = match problem.trouble {
        Trouble::Broken => &BROKEN,
        Trouble::Conflict => &CONFLICT,
        Trouble::Misread => &MISREAD,
        Trouble::Unknown | Trouble::Link => &UNKNOWN,
    };
    let text = |name| {
        problem
            .message
            .attribute(name)
            .map(|phrase| phrase.to_string())
    };
    let place = Place::new(
        &package.source,
        problem.span.clone(),
        text("label").unwrap_or_default(),
    );
    Finding {
        help: text("help"),
        ..Finding::new(rule, problem.message.to_string(), place)
    }
}

pub(super) fn findings(case: &Case) -> Vec<Finding> {
    let findings = case.new.problems.iter().filter_map(|problem| {
        let finding = finding(&case.new, problem);
        let had = case.old.as_ref().is_some_and(|old| {
            old.problems
                .iter()
                .any(|old| old.message == problem.message)
        });
        // An old conflict far down a changelog must not block every later entry.
        let inherited = had && (!case.version_changed() || problem.trouble == Trouble::Conflict);
        match (
            inherited && !case.comparison.judges_all(),
            &case.new.version,
        ) {
            (false, _) => Some(finding),
            (true, None) => Some(finding.at_most(Level::Warning)),
            (true, Some(_)) => case
                .version_changed()
                .then(|| finding.at_most(Level::Warning)),
        }
    });
    findings.collect()
}
