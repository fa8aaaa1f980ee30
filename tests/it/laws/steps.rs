//! Seeded laws that hold in every scheme, with the package managers as judges of order.

use std::collections::HashMap;

use proptest::prelude::*;

use crate::oracles::orders;
use crate::support::*;

struct Model {
    scheme: &'static str,
    starts: &'static [&'static str],
    /// A kind with its options. `{n}` is the step's number, and what follows `|` goes to `verify` too.
    steps: &'static [&'static str],
    /// Versions that are close to right.
    near_misses: &'static str,
}

const SEMVER_STEPS: &[&str] = &[
    "change",
    "patch",
    "minor",
    "major",
    "breaking",
    "feature",
    "prerelease",
    "release",
];
const RPM_STEPS: &[&str] = &[
    "change",
    "rebuild",
    "stable",
    "release",
    "upstream --to {n}.0",
    "upstream --to {n}.0-rc1",
    "upstream --to {n}.0-rc1 --traditional",
    "snapshot --commit abc{n}12 --date 20{n}-01-01",
    "snapshot --commit abc{n}12 --date 20{n}-01-01 --traditional",
    "rollback --to 0.{n}",
];
const RPM_NEAR: &str = r"([01]:)?v?[12]\.[01](rc1|~rc1|\^20240105gabc1234|\^gabc1234|\+1)?-(0|0\.1|1|2)(\.rc1|\.git1)?(%\{\?dist\})?(\.1)?";

const MODELS: &[Model] = &[
    Model {
        scheme: "debian",
        starts: &["2.0-2", "1:2.0", "2.0~rc1-1~exp1"],
        steps: &[
            "change | --target unstable",
            "nmu | --target unstable",
            "upstream --to {n}.0-rc1 | --target experimental",
            "release | --target unstable",
            "stable | --target bookworm",
            "change | --target trixie-security",
            "backport | --target bookworm-backports",
            "minor | --target unstable",
            "rollback --to 1.{n} | --target unstable",
            "snapshot --commit abc1234 --date 20{n}-01-01 | --target unstable",
        ],
        near_misses: r"(1:)?v?[12]\.0(rc1|~RC1|_1)?(-[12](\.1)?)?(\+deb1[12]u[12]|~bpo12\+1|\+b1)?",
    },
    Model {
        scheme: "ubuntu",
        starts: &[
            "2.0-2",
            "2.0",
            "2.0ubuntu",
            "2.0-2build1",
            "2.66+ubuntu22.04",
        ],
        steps: &[
            "change | --target devel",
            "rebuild | --target devel",
            "change | --target devel --own",
            "merge --to {n}.0-2 | --target devel",
            "upstream --to {n}.0 | --target devel",
            "stable | --target jammy",
            "stable | --target noble --shared",
            "upstream --to {n}.1 | --target jammy",
            "backport --to {n}.0-1ubuntu2 | --target jammy",
            "rollback --to 1.{n}-1 | --target devel",
        ],
        near_misses: r"[12]\.0(-[12])?((ubuntu|ubunut|build)[012](\.1|\.20\.04\.1)?)?(build1|~22\.04\.1)?",
    },
    Model {
        scheme: "deepin",
        starts: &["1.0-1", "1.0", "1.0deepin1", "2:2.10-deepin1"],
        steps: &[
            "change",
            "change | --own",
            "rebuild | --stage archive",
            "stable | --target 23",
            "stable | --target 25",
            "upstream --to {n}.0",
            "merge --to {n}.0-2",
            "rollback --to 0.{n}",
        ],
        near_misses: r"[12]\.0(-[012]?)?\+?(deepin|Deepin)?(0|01|1|2)?(\.1)?(\+dp23u[01])?(\+u001|\+rb1|\+fix)?",
    },
    Model {
        scheme: "fedora",
        starts: &[
            "1.0-1%{?dist}",
            "2:1.0-0.1.rc1%{?dist}",
            "1.0^1.gitabc1234-3",
        ],
        steps: RPM_STEPS,
        near_misses: RPM_NEAR,
    },
    Model {
        scheme: "rpm",
        starts: &["1.0-0", "1.0-lp1.2"],
        steps: RPM_STEPS,
        near_misses: RPM_NEAR,
    },
    Model {
        scheme: "semver",
        starts: &["0.0.1", "1.0.0-rc9", "1.2.3+x"],
        steps: SEMVER_STEPS,
        near_misses: r"v?[01]\.0?[01](\.[01])?(-rc\.?[19])?(\+a)?",
    },
    Model {
        scheme: "semver-strict",
        starts: &["1.0.0-alpha.1", "2.6.1+210304.3"],
        steps: SEMVER_STEPS,
        near_misses: r"[012]\.[01]\.[01](-(rc|RC)\.[12])?(\+(20)?210205\.2|\+a)?",
    },
    Model {
        scheme: "ruyi",
        starts: &["1.1.2", "1.0.0-rc.1", "6.1.0-ruyi.20231207+g03813c9fe8"],
        steps: &[
            "rebuild | --date 2024-01-01",
            "change | --date 20{n}-01-01",
            "upstream --to v{n}.1",
            "snapshot --commit abc1234 | --date 20{n}-01-01",
            "minor",
        ],
        near_misses: r"1\.[01]\.0(-(rc\.1\.)?ruyi\.?2024(01|13)0[12](\.rc\.1)?|-a1|-gabc1234)?",
    },
];

#[track_caller]
pub fn assert_rising(r: &Repo, scheme: &str, pairs: &[(String, String)]) {
    for (pair, order) in pairs
        .iter()
        .zip(orders(r, scheme, pairs).unwrap_or_default())
    {
        assert_eq!(order, '<', "{scheme}: {pair:?}");
    }
}

/// Every step of some random walks: from, to, and the options for `verify`.
fn walks(r: &Repo, model: &Model) -> Vec<(String, String, String)> {
    let mut taken = Vec::new();
    for (start, steps) in seeded(
        (
            prop::sample::select(model.starts),
            prop::collection::vec(prop::sample::select(model.steps), 8),
        ),
        16,
    ) {
        let mut version = start.to_owned();
        for (step, number) in steps.iter().zip(30..) {
            let step = step.replace("{n}", &number.to_string());
            let (own, shared) = step.split_once('|').unwrap_or((&step, ""));
            let outcome = r.run(&format!(
                "next --scheme {} --from {version} --for {own} {}",
                model.scheme,
                shared.replace("--stage archive", "")
            ));
            if outcome.code == 0 {
                let next = outcome.line();
                taken.push((
                    std::mem::replace(&mut version, next.clone()),
                    next,
                    shared.to_owned(),
                ));
            } else {
                assert!(
                    !own.starts_with("change"),
                    "there is always a next change: {outcome:?}"
                );
                outcome.exits(2);
            }
        }
    }
    assert!(
        taken.len() > 80,
        "{}: most steps have an answer",
        model.scheme
    );
    taken
}

#[test]
fn any_sequence_of_steps_rises_and_passes() {
    let r = Repo::new();
    for model in MODELS {
        let mut pairs = Vec::new();
        for (from, to, options) in walks(&r, model) {
            r.ask(&format!(
                "verify --scheme {} --previous {from} {options} {to}",
                model.scheme
            ))
            .gives("pass");
            let lower_on_purpose = to.starts_with(&format!("{from}~"));
            pairs.push(if lower_on_purpose {
                (to, from)
            } else {
                (from, to)
            });
        }
        assert_rising(&r, model.scheme, &pairs);
    }
}

#[test]
fn every_suggestion_passes() {
    let r = Repo::new();
    for model in MODELS {
        let mut suggestions = 0;
        for (old, new, target) in seeded(
            (
                model.near_misses,
                model.near_misses,
                "unstable|jammy|devel|UNRELEASED",
            ),
            120,
        ) {
            let judge = |version: &str| {
                r.ask(&format!(
                    "verify --scheme {} --previous {old} --target {target} {version}",
                    model.scheme
                ))
            };
            for suggestion in Some(judge(&new))
                .filter(|outcome| outcome.code != 2)
                .iter()
                .flat_map(Outcome::suggestions)
            {
                judge(&suggestion).gives("pass");
                suggestions += 1;
            }
        }
        assert!(suggestions > 10, "{}: {suggestions}", model.scheme);
    }
}

#[test]
fn a_stable_update_stays_below_the_next_development_version() {
    let r = Repo::new();
    for (scheme, versions, stable, development) in [
        (
            "debian",
            r"(1:)?[12]\.[09](-[19](\.1)?)?",
            "--target bookworm",
            "--target unstable",
        ),
        (
            "ubuntu",
            r"[12]\.[09](-[19])?((ubuntu|build)[19])?",
            "--target jammy --shared",
            "--target devel",
        ),
        (
            "ubuntu",
            r"[12]\.[09](-[19])?((ubuntu|build)[19])?",
            "--target jammy",
            "--target devel --own",
        ),
        (
            "deepin",
            r"[12]\.0(-[19](deepin[19])?|\+deepin[19])?",
            "--target 25",
            "",
        ),
        ("fedora", r"1\.0-([19]|0\.[19]\.rc1)(%\{\?dist\})?", "", ""),
    ] {
        let next = |from: &str, options: &str| {
            r.run(&format!("next --scheme {scheme} --from {from} {options}"))
                .line()
        };
        let pairs = seeded(versions, 15).into_iter().map(|from| {
            let update = (0..3).fold(from.clone(), |version, _| {
                next(&version, &format!("--for stable {stable}"))
            });
            (update, next(&from, development))
        });
        assert_rising(&r, scheme, &pairs.collect::<Vec<_>>());
    }
}

#[test]
fn ci_versions_rise_from_their_release_to_the_next() {
    let debian = |scheme, versions| {
        seeded(versions, 3)
            .into_iter()
            .map(move |entry: String| (scheme, log(&entry), "", "9.0"))
    };
    let packages = debian("debian", r"(1:)?2\.9(-[19](\.1)?)?")
        .chain(debian(
            "ubuntu",
            r"2\.9(-1)?(ubuntu[19](\.1)?|build1)? (jammy|noble)",
        ))
        .chain(
            seeded(r"2\.9(-1(deepin[19])?)?", 3)
                .into_iter()
                .map(|version| ("deepin", log(&version), "--ordered", "9.0")),
        )
        .chain(
            ["9%{?dist}", "0.1.rc1%{?dist}", "3%{?dist}.1"]
                .map(|release| ("fedora", spec("1.0", release), "--dist .fc44", "9.0")),
        )
        .chain(
            ["0.9.9", "1.0.0-rc.1"].map(|version| ("semver", krate(version), "", "9.0.0-alpha.1")),
        );
    for (scheme, files, options, upstream) in packages {
        let r = Repo::new();
        r.commit(files);
        let mut chain = Vec::new();
        for commits in [1, 8, 1, 0] {
            chain.push(
                r.run(&format!("ci-version --scheme {scheme} {options}"))
                    .line(),
            );
            r.long_work(commits);
        }
        let mut pairs: Vec<_> = chain
            .windows(2)
            .map(|pair| (pair[0].clone(), pair[1].clone()))
            .collect();
        for next in [String::new(), format!("--to {upstream}")] {
            pairs.push((
                chain[3].clone(),
                r.run(&format!("next --scheme {scheme} --date 2024-01-15 {next}"))
                    .line(),
            ));
        }
        assert_rising(&r, scheme, &pairs);
    }
}

/// One changelog may take turns between series. Whoever has a series' last upload must be offered its next.
#[test]
fn each_series_rises_in_a_changelog_that_serves_several() {
    const DEBIANS: [&str; 4] = ["bullseye", "bookworm", "bookworm-backports", "unstable"];
    const UBUNTUS: [&str; 4] = ["focal", "jammy", "noble", "devel"];
    const KINDS: [&str; 4] = ["", "", "--for backport", "--for upstream --to {n}.0"];
    for (start, targets) in [
        ("1.0-1 unstable", DEBIANS),
        ("1.0 unstable", DEBIANS),
        ("1.0-1ubuntu1 noble", UBUNTUS),
        ("1.0 noble", UBUNTUS),
        ("1.0-1~ppa1 noble", UBUNTUS),
        ("1.0-1~ppa1~24.04.1 noble", UBUNTUS),
    ] {
        let (r, mut pairs) = (Repo::new(), Vec::new());
        let steps = prop::collection::vec((0..targets.len(), 0..KINDS.len()), 6);
        for steps in seeded(steps, 8) {
            r.write(log(start));
            let (version, target) = start.split_once(' ').unwrap();
            let mut held = HashMap::from([(target.to_owned(), version.to_owned())]);
            for ((target, kind), number) in steps.into_iter().zip(2..) {
                let kind = KINDS[kind].replace("{n}", &number.to_string());
                let outcome = r.run(&format!("bump -m Fix. --target {} {kind}", targets[target]));
                if outcome.code == 0 {
                    let (next, text) = (outcome.line(), r.read(CHANGELOG));
                    let suite = text.split([' ', ';']).nth(2).unwrap().to_owned();
                    pairs.extend(held.insert(suite, next.clone()).map(|last| (last, next)));
                }
            }
        }
        assert!(pairs.len() > 10, "{start}: most steps have an answer");
        assert_rising(&r, "debian", &pairs);
    }
}
