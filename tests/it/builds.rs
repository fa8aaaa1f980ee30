//! `ci-version`.

use crate::support::*;

fn short(r: &Repo) -> String {
    r.git("rev-parse HEAD")[..7].to_owned()
}

#[test]
fn deepin_counts_commits_since_any_edit_of_the_changelog() {
    both(|r| {
        r.commit(log("1.0-1deepin1"));
        r.run("ci-version").prints("1.0-1deepin1");
        r.long_work(1200);
        r.run("ci-version").prints("1.0-1deepin1+u1200");
        r.run("ci-version --rev HEAD~1199 --rebuild 2")
            .prints("1.0-1deepin1+u001+rb2");
        r.commit(log("1.0-1deepin1").with("A change.", "Reworded."));
        r.work(1, "notes");
        r.run("ci-version").prints("1.0-1deepin1+u001");
    });
}

#[test]
fn deepin_with_no_delta() {
    both(|r| {
        r.commit(log("1.0-1") + deepin());
        r.run("ci-version --rebuild 1").prints("1.0-1deepin0+rb1");
        r.work(1, "notes");
        r.run("ci-version").says("--ordered").prints("1.0-1+u001");
        r.run("ci-version --ordered").prints("1.0-1deepin0+u001");
    });
}

#[test]
fn a_shallow_clone_gives_the_count_or_a_refusal() {
    both(|r| {
        r.work(3, "notes");
        r.commit(log("1.0-1deepin1") + spec("1.0", "%autorelease") + krate("1.0.0"));
        r.git("tag v1.0.0");
        r.work(2, "notes");
        r.move_to_clone("--depth 5");
        r.run("ci-version --package debian/changelog")
            .prints("1.0-1deepin1+u002");
        r.move_to_clone("--depth 2");
        for path in [CHANGELOG, "demo.spec", "Cargo.toml"] {
            assert_eq!(
                r.run(&format!("ci-version --package {path}"))
                    .exits(2)
                    .says("git fetch --unshallow")
                    .out,
                ""
            );
        }
    });
}

#[test]
fn writing_twice_gives_one_suffix() {
    both(|r| {
        r.commit(log("1.0-1deepin1") + spec("1.0", "3%{?dist}").under("rpm"));
        r.work(1, "notes");
        for _ in 0..2 {
            r.run("ci-version --write").prints("1.0-1deepin1+u001");
            r.run("ci-version --write --package rpm")
                .prints(&format!("1.0-3^1.g{}", short(r)));
        }
        assert_eq!(r.read(CHANGELOG), log("1.0-1deepin1+u001").text());
        assert_eq!(
            r.read("rpm/demo.spec"),
            spec("1.0", &format!("3%{{?dist}}^1.g{}", short(r))).text()
        );
        r.staged(nothing()).at(CHANGELOG, 1);
    });
}

#[test]
fn debian_counts_from_the_last_released_entry() {
    both(|r| {
        r.commit(log("2.0-1"));
        r.run("ci-version").prints("2.0-1");
        r.work(2, "notes");
        r.run("ci-version")
            .prints(&format!("2.0-2~ci2+g{}", short(r)));
        r.commit(log("2.1-1 UNRELEASED, 2.0-1"));
        r.commit(log("2.1-1 UNRELEASED, 2.0-1").with("A change.", "More."));
        r.run("ci-version")
            .prints(&format!("2.1-1~ci4+g{}", short(r)));
    });
}

#[test]
fn a_manual_release_gets_a_caret() {
    both(|r| {
        r.commit(spec("1.0", "3%{?dist}"));
        r.work(5, "notes");
        r.run("ci-version --dist .fc44")
            .prints(&format!("1.0-3.fc44^5.g{}", short(r)));
    });
}

#[test]
fn each_of_many_specs_gets_its_own_count() {
    both(|r| {
        let all = |release| {
            (0..300).fold(nothing(), |all, at| {
                all + spec("1.0", release).under(format!("p{at:03}"))
            })
        };
        r.commit(all("%autorelease"));
        r.work(2, "p007/patch");
        r.work(4, "p299/patch");
        let mut expected = ["1.0-1"; 300];
        (expected[7], expected[299]) = ("1.0-3", "1.0-5");
        assert_eq!(r.ask("show").packages("version"), expected);
        let errors = r.staged(all("4%{?dist}")).findings("error");
        assert_eq!(
            Vec::from_iter(errors.iter().map(|error| &error["path"])),
            ["p299/demo.spec"]
        );
    });
}

#[test]
fn autorelease_in_a_subfolder_counts_only_that_folder() {
    both(|r| {
        r.commit(spec("1.0", "%autorelease").under("demo"));
        r.work(3, "elsewhere");
        r.work(1, "demo/patch");
        r.run("ci-version --dist .fc44").prints("1.0-2.fc44");
        r.commit_as(
            file("demo/patch", ""),
            "Rebuild\n\n[skip changelog, bump release: 20]",
        );
        r.run("ci-version").prints("1.0-20");
        r.run("next").prints("1.0-21%{?dist}");
    });
}

#[test]
fn semver_lies_below_every_prerelease() {
    both(|r| {
        r.commit(krate("1.2.3"));
        r.work(1, "notes");
        r.run("ci-version")
            .prints(&format!("1.2.4-0.dev.1+g{}", short(r)));
        r.git("tag v1.2.3");
        r.run("ci-version").prints("1.2.3");
        r.work(2, "notes");
        r.commit(krate("1.3.0-rc.1"));
        r.run("ci-version")
            .prints(&format!("1.3.0-0.dev.3+g{}", short(r)));
        r.git("tag v1.3.0-rc.1");
        r.commit(krate("1.3.0"));
        r.run("ci-version")
            .prints(&format!("1.3.0-rc.1.0.dev.1+g{}", short(r)));
        r.commit(strict());
        r.run("ci-version --date 2021-02-05 --build-id 2")
            .prints("1.3.0+210205.2");
    });
}

#[test]
fn two_packages_at_the_root_need_a_choice() {
    both(|r| {
        r.commit(log("2.0-1") + workspace("2.0.0"));
        r.run("ci-version")
            .exits(2)
            .says(CHANGELOG)
            .says("Cargo.toml");
        r.run("ci-version --scheme debian").prints("2.0-1");
        r.run("ci-version --scheme semver").prints("2.0.0");
        r.run("ci-version --package dmeo")
            .exits(2)
            .says("did you mean `demo`");
    });
}

#[test]
fn a_build_that_is_not_merged_stays_below_whatever_the_base_ships_next() {
    for (old, new, options, built) in [
        (
            spec("1.0", "3%{?dist}"),
            spec("1.0", "4%{?dist}"),
            "--dist fc44",
            "1.0-3.fc44^3.g",
        ),
        (
            spec("1.0", DIST),
            spec("1.1", DIST),
            "--dist fc44",
            "1.1-1.fc44~3.g",
        ),
        (
            log("1.0-1deepin2"),
            log("1.1-1deepin1, 1.1-1, 1.0-1deepin2"),
            "--write",
            "1.1-1deepin1~ci3+g",
        ),
        (
            spec("1.0", "%autorelease"),
            nothing(),
            "--dist fc44",
            "1.0-1.fc44^3.g",
        ),
        (log("1.0-1"), log("1.0-2, 1.0-1"), "", "1.0-2~ci3+g"),
        (
            log("1.0-1"),
            log("1.0-1deepin1, 1.0-1"),
            "--scheme deepin",
            "1.0-1deepin0+u003",
        ),
        (krate("1.0.0"), krate("1.1.0"), "", "1.0.1-0.dev.3+g"),
        (nothing(), krate("0.1.0"), "", "0.1.0-0.dev.3+g"),
        (nothing(), spec("1.0", DIST), "", "1.0-1~3.g"),
    ] {
        let r = Repo::new();
        r.commit(old);
        r.git("switch -qc topic");
        r.work(2, "notes");
        r.commit(new);
        let version = r.run(&format!("ci-version --base main {options}")).line();
        assert!(version.starts_with(built), "{version}");
    }
    let r = Repo::new();
    r.commit(spec("1.2", DIST));
    r.commit(spec("1.1", DIST));
    r.run("ci-version --base HEAD").prints("1.1-1");
    r.run("ci-version --base HEAD~1 --write")
        .exits(2)
        .says("another tarball");
}

#[test]
fn an_rpm_build_follows_the_release_tags() {
    let r = Repo::new();
    let built = |options: &str| {
        let version = r.run(&format!("ci-version {options}")).line();
        version.split(".g").next().unwrap().to_owned()
    };
    r.release(spec("1.0", DIST), "v1.0");
    r.commit(spec("1.1", DIST));
    r.work(1, "notes");
    assert_eq!(built("--dist .fc44"), "1.1-1.fc44~2");
    r.git("tag v1.1");
    assert_eq!(built("--dist .fc44"), "1.1-1.fc44");
    r.commit(spec("1.1", "2%{?dist}"));
    assert_eq!(built("--dist .fc44"), "1.1-2.fc44");
    r.work(1, "notes");
    assert_eq!(built("--dist .el7"), "1.1-2.el7.0.1");
}

#[test]
fn a_deepin_rebuild_is_above_its_build() {
    let r = Repo::new();
    r.commit(log("2.0-1") + deepin());
    r.run("ci-version --rebuild 1").prints("2.0-1deepin0+rb1");
    r.work(1, "notes");
    r.run("ci-version --rebuild 1").prints("2.0-1+u001+rb1");
    r.run("ci-version --rebuild 1 --ordered")
        .prints("2.0-1deepin0+u001+rb1");
}

#[test]
fn a_build_below_a_tag_that_has_no_entry_is_warned_of() {
    let r = Repo::new();
    r.release(log("2.0.0"), "2.0.0");
    r.release(file("code", "1"), "2.0.1");
    r.commit(file("code", "2"));
    r.run("ci-version").exits(0).says("below the tag 2.0.1");
}

#[test]
fn a_build_lies_above_a_release_that_a_folders_tag_or_none_marks() {
    for (tags, versions) in [("labs/v", 2), ("other/v", 4)] {
        let r = Repo::new();
        r.release(krate("0.1.0").under("labs/demo"), "v0.1.0");
        for minor in 2..=versions {
            r.release(
                krate(&format!("0.{minor}.0")).under("labs/demo"),
                &format!("{tags}0.{minor}.0"),
            );
        }
        r.work(1, "labs/demo/code");
        let build = r.run("ci-version").line();
        assert!(build.starts_with(&format!("0.{versions}.1-")), "{build}");
    }
}

#[test]
fn a_tagged_commit_is_built_as_its_release_though_the_entry_is_older() {
    let r = Repo::new();
    r.commit(log("1.4-1"));
    r.release(file("debian/rules", "all:"), "debian/1.4-1");
    r.run("ci-version").prints("1.4-1");
}

#[test]
fn a_member_that_went_out_with_the_project_builds_above_that_version() {
    let r = Repo::new();
    let both = |top, tool| krate(top) + named_crate("tool", tool).under("tool");
    r.release(both("1.0.0", "0.2.0"), "tool-v0.2.0");
    r.release(both("1.1.0", "0.2.1"), "v1.1.0");
    r.work(1, "tool/notes");
    let build = r.run("ci-version --package tool").line();
    assert!(build.starts_with("0.2.2-0.dev.1+"), "{build}");
}

#[test]
fn a_build_names_the_pinned_crate_that_keeps_the_version() {
    let r = Repo::new();
    let pin = "[dependencies]\nmacros = { path = \"macros\", version = \"=1.0.0\" }\n";
    r.release(
        krate("1.0.0").then(pin) + named_crate("macros", "1.0.0").under("macros"),
        "v1.0.0",
    );
    r.work(1, "notes");
    r.run("ci-version --write")
        .exits(0)
        .says("if it is a package: macros");
}

#[test]
fn a_legacy_suffix_without_a_number_gets_its_zero_in_an_ordered_build() {
    let r = Repo::new();
    r.commit(log("1.9.3-deepin"));
    r.work(1, "notes");
    r.run("ci-version --ordered").prints("1.9.3-deepin0+u001");
}

#[test]
fn a_build_replaces_no_uncommitted_bump() {
    let r = Repo::new();
    r.release(krate("1.3.3"), "v1.3.3");
    r.work(1, "notes");
    r.write(krate("1.4.0"));
    r.run("ci-version --write")
        .exits(2)
        .says("uncommitted 1.4.0");
    assert_eq!(r.read("Cargo.toml"), krate("1.4.0").text());
}

#[test]
fn a_revert_does_not_build_under_an_old_releases_number() {
    let r = Repo::new();
    r.release(log("5.6"), "5.6");
    r.work(1, "feature");
    r.release(log("5.7, 5.6"), "5.7");
    r.git("revert --no-edit HEAD");
    assert!(r.run("ci-version").line().starts_with("5.8~ci3+g"));
}

#[test]
fn a_reverted_bump_does_not_release_the_old_version_again() {
    let r = Repo::new();
    r.commit(log("3.4.2"));
    r.work(1, "notes");
    r.commit(log("3.4.3, 3.4.2"));
    r.git("revert --no-edit HEAD");
    assert!(r.run("ci-version").line().starts_with("3.4.3~ci3+g"));
}
