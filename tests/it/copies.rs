//! Lines in other files that repeat the version, found from the history with no setting.

use crate::support::*;

const RELEASES: [&str; 3] = ["1.0.0", "1.1.0", "1.2.0"];
type Maker = fn(&str) -> Files;

fn changelog(version: &str) -> Files {
    let earlier = RELEASES
        .into_iter()
        .rev()
        .filter(|earlier| *earlier < version);
    log(&Vec::from_iter([version].into_iter().chain(earlier)).join(", "))
}

fn a_spec(version: &str) -> Files {
    spec(version, DIST)
}

fn linglong(version: &str) -> Files {
    file(
        "copy",
        format!("version: \"1\"\npackage:\n  id: demo\n  version: {version}.1\nbase: base/1.2.0\n"),
    )
}

fn cmake(version: &str) -> Files {
    file(
        "copy",
        format!("cmake_minimum_required(VERSION 3.16)\r\nproject(demo VERSION {version})\r\n"),
    )
}

fn readme(version: &str) -> Files {
    file(
        "copy",
        format!("Get v{version}/demo-{version}.tar.gz and other 1.2.0.\n\nIt needs other 1.2.0.\n"),
    )
}

const KINDS: [(Maker, Maker, u64); 3] = [
    (changelog, linglong, 4),
    (a_spec, cmake, 2),
    (krate, readme, 1),
];

fn history(package: Maker, other: Maker) -> Repo {
    let r = Repo::new();
    for version in RELEASES {
        r.commit(package(version) + other(version));
        r.work(1, "notes");
    }
    r
}

#[test]
fn a_copy_that_is_left_behind_is_flagged_wherever_a_change_is_judged() {
    for (package, other, line) in KINDS {
        let r = history(package, other);
        assert_eq!(
            r.ask("show").json()["packages"][0]["copies"],
            serde_json::json!([{"path": "copy", "line": line}])
        );
        let found = r
            .staged(package("1.3.0"))
            .finds("warning", "stale-copy")
            .says("with 1.1.0 and with 1.2.0");
        assert_eq!(found.findings("warning")[0]["line"], line);
        r.commit(nothing());
        for command in [
            "check --base HEAD~1",
            "check --release",
            "audit",
            "audit HEAD~1..HEAD",
        ] {
            r.ask(command).finds("warning", "stale-copy");
        }
        r.commit(other("1.3.0"));
        r.ask("check --base HEAD~2").gives("ok");
        r.ask("check --release").gives("ok");
    }
}

#[test]
fn bump_and_fix_move_it_and_keep_every_other_byte() {
    for (package, other, _) in KINDS {
        let r = history(package, other);
        r.run("bump --to 1.3.0 -m New.").exits(0).says("copy");
        assert_eq!(r.read("copy"), other("1.3.0").text());
        r.git("reset -q --hard");
        r.stage(package("1.3.0"));
        r.run("check --staged --fix").exits(0).says("copy");
        r.git("diff --quiet");
        assert_eq!(r.read("copy"), other("1.3.0").text());
    }
}

#[test]
fn news_a_line_that_follows_later_and_one_release_are_no_custom() {
    let r = Repo::new();
    let mut news = String::new();
    for version in RELEASES {
        news = format!("## {version}\n- Work.\n{news}");
        let once = if version == "1.0.0" {
            nothing()
        } else {
            readme(version)
        };
        r.commit(krate(version) + file("NEWS", news.clone()) + once);
        r.commit(file("demo.rb", format!("version '{version}'\n")));
    }
    r.run("bump --for minor").exits(0);
    assert_eq!(r.git("diff --name-only"), "Cargo.toml");
    r.staged(nothing()).gives("ok");
}

#[test]
fn a_revision_a_build_and_an_excluded_file_move_nothing() {
    let r = history(a_spec, cmake);
    for command in ["bump --for rebuild", "ci-version --write"] {
        r.run(command).exits(0);
        assert_eq!(r.git("diff --name-only"), "demo.spec");
        r.git("reset -q --hard");
    }
    r.commit(config("exclude = ['copy']"));
    r.run("bump --to 1.3.0").exits(0);
    assert_eq!(r.git("diff --name-only"), "demo.spec");
}

#[test]
fn a_prerelease_moves_only_what_prereleases_moved() {
    let r = Repo::new();
    let own = |version: &str| file("version.py", format!("__version__ = '{version}'\n"));
    for (version, python) in [
        ("1.0.0", "1.0.0"),
        ("1.1.0", "1.1.0"),
        ("1.2.0-rc.1", "1.2.0rc1"),
        ("1.2.0", "1.2.0"),
    ] {
        let finals = if version == python {
            readme(version)
        } else {
            nothing()
        };
        r.commit(krate(version) + own(python) + finals);
    }
    r.run("bump --to 1.3.0-rc.1").exits(0);
    assert_eq!(r.git("diff --name-only"), "Cargo.toml\nversion.py");
    assert_eq!(r.read("version.py"), own("1.3.0rc1").text());
    r.commit(nothing());
    r.run("bump --for release").prints("1.3.0");
    assert_eq!(
        [r.read("copy"), r.read("version.py")],
        [readme("1.3.0").text(), own("1.3.0").text()]
    );
}

#[test]
fn a_copy_may_move_as_late_as_the_entry_is_finished() {
    let r = Repo::new();
    for version in RELEASES {
        r.commit(changelog(version).with(
            &format!("({version}) unstable"),
            &format!("({version}) UNRELEASED"),
        ));
        r.commit(changelog(version) + linglong(version));
    }
    r.staged(log("1.3.0 UNRELEASED, 1.2.0, 1.1.0, 1.0.0"))
        .gives("ok");
    r.commit(nothing());
    r.staged(changelog("1.3.0")).finds("warning", "stale-copy");
}

#[test]
fn each_crate_has_its_own_and_a_file_keeps_its_history_when_it_moves() {
    let r = Repo::new();
    for (a, b) in [
        ("1.0.0", "0.1.0"),
        ("1.1.0", "0.1.0"),
        ("1.1.0", "1.0.0"),
        ("1.2.0", "1.0.0"),
        ("1.2.0", "1.2.0"),
    ] {
        let crates = named_crate("a", a).under("a") + named_crate("b", b).under("b");
        r.commit(crates + file("README.md", format!("a = \"{a}\"\nb = \"{b}\"\n")));
    }
    r.sh("mkdir docs && git mv README.md docs && git commit -qm Move")
        .exits(0);
    r.run("--package b bump --for minor").exits(0);
    assert_eq!(r.read("docs/README.md"), "a = \"1.2.0\"\nb = \"1.3.0\"\n");
}

#[test]
fn a_line_with_a_checksum_is_named_and_never_written() {
    let pinned: Maker = |version| {
        file(
            "copy",
            format!("demo-{version}.tar {}\n", version[2..3].repeat(31) + "a"),
        )
    };
    let r = history(krate, pinned);
    r.run("bump --for minor").exits(0).says("with its checksum");
    r.run("check --fix").exits(0);
    assert_eq!(r.read("copy"), pinned("1.2.0").text());
    r.staged(nothing()).finds("warning", "stale-copy");
}

#[test]
fn a_tarball_stays_above_its_checksum() {
    let pinned: Maker = |version| {
        let sum = version[2..3].repeat(63) + "a";
        file("copy", format!("url demo-{version}.tar.gz\nsha256 {sum}\n"))
    };
    let r = history(krate, pinned);
    r.run("bump --for minor").exits(0).says("with its checksum");
    assert_eq!(r.read("copy"), pinned("1.2.0").text());
}

#[test]
fn the_sources_file_needs_no_history() {
    let sources = |version| {
        file(
            "sources",
            format!("SHA512 (demo-{version}.tar.xz) = {}\n", "a".repeat(128)),
        )
    };
    let r = Repo::new();
    r.commit(
        a_spec("1.0").with("Summary:", "Source0: demo-%{version}.tar.xz\nSummary:")
            + sources("1.0"),
    );
    r.run("bump --to 1.1")
        .exits(0)
        .says("sources names demo-1.0.tar.xz");
    r.staged(nothing()).finds("warning", "stale-copy");
    r.commit(nothing());
    r.ask("check --release").finds("warning", "stale-copy");
    r.staged(sources("1.1")).gives("ok");
}

#[test]
fn a_shallow_clone_says_that_it_could_not_look() {
    let r = history(krate, readme);
    r.move_to_clone("--depth 2");
    r.run("bump --for minor")
        .exits(0)
        .says("could not be looked for");
}

#[test]
fn upstreams_files_in_an_import_are_no_copies() {
    for (sign, moved) in [
        ("debian/watch", "1.2.0"),
        ("debian/patches/series", "1.2.0"),
        ("notes", "1.3.0"),
    ] {
        let r = Repo::new();
        for version in RELEASES {
            let both = cmake(version) + cmake(version).under("debian");
            r.commit(log(&format!("{version}-1")) + both + file(sign, ""));
        }
        r.run("bump --to 1.3.0").exits(0);
        assert_eq!(
            [r.read("copy"), r.read("debian/copy")],
            [cmake(moved).text(), cmake("1.3.0").text()]
        );
    }
}

#[test]
fn each_line_keeps_its_own_way_to_write_the_version() {
    let lines = |own: &str, python: &str| {
        file("copy", format!("UPSTREAM = '{own}'\nPYTHON = '{python}'\n"))
    };
    let r = Repo::new();
    for (own, python) in [
        ("25.10", "25.10"),
        ("26.08~beta.3", "26.8b3"),
        ("26.08~beta.4", "26.8b4"),
    ] {
        r.commit(log(&format!("{own}-1")) + lines(own, python));
    }
    for (own, python) in [("26.08~rc1", "26.8rc1"), ("26.08", "26.8")] {
        r.run(&format!("bump --to {own}")).exits(0);
        assert_eq!(r.read("copy"), lines(own, python).text());
        r.git("reset -q --hard");
    }
}

#[test]
fn a_copy_is_mended_after_its_version_was_committed() {
    let r = history(krate, cmake);
    r.commit(krate("1.3.0"));
    r.run("check --base HEAD~").says("add --release");
    r.run("check --release --fix").exits(0).says("wrote copy");
    assert_eq!(r.read("copy"), cmake("1.3.0").text());
}

#[test]
fn of_crates_that_were_released_together_a_line_follows_the_one_that_it_names() {
    let r = Repo::new();
    let readme = |main: &str, macros: &str| {
        format!("Release {main}\n\ndemo = \"{main}\"\n\ndemo_macros = \"{macros}\"\n")
    };
    for version in RELEASES {
        let member = |name: &str| named_crate(name, version).under(name);
        let root = file("Cargo.toml", "[workspace]\nmembers = [\"demo*\"]\n");
        let members = member("demo") + member("demo-macros") + member("demo-core");
        r.commit(root + members + file("README.md", readme(version, version)));
    }
    for (name, main, macros) in [
        ("demo-core", "1.2.0", "1.2.0"),
        ("demo-macros", "1.2.0", "1.2.1"),
        ("demo", "1.2.1", "1.2.0"),
    ] {
        r.run(&format!("bump --package {name}")).prints("1.2.1");
        assert_eq!(r.read("README.md"), readme(main, macros), "{name}");
        r.staged(nothing()).gives("ok");
        r.git("reset -q --hard");
    }
}

#[test]
fn a_prerelease_with_a_word_of_its_own_is_not_taken_for_the_final_release() {
    let r = history(krate, cmake);
    r.run("bump --to 1.3.0-next.1").prints("1.3.0-next.1");
    assert_eq!(r.read("copy"), cmake("1.2.0").text());
    r.staged(nothing()).gives("ok");
}

#[test]
fn another_ecosystems_lock_file_moves_only_with_its_manifest() {
    fn json(path: &str, version: &str) -> Files {
        file(
            path,
            format!("{{\n  \"name\": \"web\",\n  \"version\": \"{version}\"\n}}\n"),
        )
    }
    for (manifest, locked) in [("1.2.0", "1.3.0"), ("5.0.0", "1.2.0")] {
        let r = history(krate, |it| {
            json("web/package.json", it) + json("web/package-lock.json", it)
        });
        r.commit(json("web/package.json", manifest));
        r.run("bump --for minor").prints("1.3.0");
        assert!(r.read("web/package-lock.json").contains(locked));
    }
    let r = history(krate, |it| json("web/package.json", it));
    r.commit(json("web/package-lock.json", "1.2.0"));
    r.run("bump --for minor").prints("1.3.0");
    assert!(r.read("web/package-lock.json").contains("1.3.0"));
}

#[test]
fn a_crate_gets_no_version_that_cargo_would_refuse() {
    let r = history(changelog, krate);
    r.run("bump --package debian/changelog --to 1.2.0.1 --target unstable -m Fix.")
        .says("Cargo.toml stays as it is")
        .prints("1.2.0.1");
    assert_eq!(r.read("Cargo.toml"), krate("1.2.0").text());
    r.staged(nothing()).gives("ok");
}

#[test]
fn a_commit_that_broke_the_manifest_hides_no_release() {
    let r = history(krate, cmake);
    r.commit(krate("1.2.0").then("[broken\n"));
    r.commit(krate("1.2.0"));
    r.run("bump --for minor").prints("1.3.0");
    assert_eq!(r.read("copy"), cmake("1.3.0").text());
}

#[test]
fn a_line_that_was_added_between_releases_is_a_copy_once_it_has_moved_twice() {
    let r = Repo::new();
    let readme = |version| file("README", format!("maven {version}\ngradle {version}\n"));
    r.commit(krate("1.0.0") + file("README", "maven 1.0.0\n"));
    r.commit(readme("1.0.0"));
    for version in ["1.1.0", "1.2.0"] {
        r.commit(krate(version) + readme(version));
    }
    r.run("bump").prints("1.2.1");
    assert_eq!(r.read("README"), readme("1.2.1").text());
}

#[test]
fn a_short_form_moves_when_its_numbers_do() {
    let usage = |short: &str| {
        file(
            "README.md",
            format!("demo = \"{short}\"\n\nother = \"0.3\"\n"),
        )
    };
    let r = Repo::new();
    for version in ["0.1.0", "0.1.1", "0.2.0", "0.2.1", "0.3.0-rc.1"] {
        r.commit(krate(version) + usage(&version.replace("0.3.0-rc", "0.2")[..3]));
    }
    r.commit(krate("0.3.0") + usage("0.3"));
    r.commit(krate("0.3.1"));
    for keeps in ["0.3.2", "0.4.0-rc.1"] {
        r.staged(krate(keeps)).gives("ok");
    }
    r.staged(krate("0.4.0"))
        .finds("warning", "stale-copy")
        .says("still has 0.3, where it moved with 0.2 and with 0.3");
    r.git("reset -q --hard");
    r.staged(krate("0.4.0") + usage("0.4.0")).gives("ok");
    r.git("reset -q --hard");
    r.run("bump --to 1.0.0").prints("1.0.0");
    assert_eq!(r.read("README.md"), usage("1.0").text());
}

#[test]
fn one_release_of_a_line_is_no_short_form() {
    let r = Repo::new();
    for short in ["0.1", "0.2", "0.3"] {
        r.commit(krate(&format!("{short}.0")) + file("README.md", format!("Use {short}.7.\n")));
    }
    r.staged(krate("0.4.0")).gives("ok");
}

#[test]
fn the_folder_in_a_patchs_header_is_moved_and_only_noted() {
    let patch = |version: &str| {
        file(
            "fix.patch",
            format!("--- demo-{version}/a\n+++ demo-{version}/a\n@@ -1 +1 @@\n-a\n+b\n"),
        )
    };
    let r = history(a_spec, patch);
    let found = r.staged(a_spec("1.3.0")).gives("ok");
    assert_eq!(found.findings("note").len(), 2);
    r.git("reset -q --hard");
    r.run("bump --to 1.3.0 -m New.").exits(0);
    assert_eq!(r.read("fix.patch"), patch("1.3.0").text());
}

#[test]
fn an_address_in_the_crates_own_manifest_is_a_copy() {
    let documented = |own: &str, address: &str| {
        krate(own).then(&format!(
            "documentation = \"https://docs.example.org/demo/{address}\"\n\n[dependencies]\nother = \"{address}\"\n"
        ))
    };
    let r = Repo::new();
    for version in RELEASES {
        r.commit(documented(version, version));
    }
    let found = r
        .staged(documented("1.3.0", "1.2.0"))
        .finds("warning", "stale-copy");
    assert_eq!(found.findings("warning").len(), 1);
    r.git("reset -q --hard");
    r.run("bump --for minor").prints("1.3.0");
    let expected = documented("1.3.0", "1.3.0").with("other = \"1.3.0", "other = \"1.2.0");
    assert_eq!(r.read("Cargo.toml"), expected.text());
}

#[test]
fn a_tarball_that_a_macro_names_is_known_by_its_version() {
    let python =
        |version| a_spec(version).with("Summary:", "Source: %{pypi_source demo}\nSummary:");
    let sources = |version| file("sources", format!("SHA512 (demo-{version}.tar.gz) = 00\n"));
    let r = Repo::new();
    r.commit(python("1.0") + sources("1.0"));
    r.staged(python("1.1"))
        .finds("warning", "stale-copy")
        .says("demo-1.1.tar.gz");
    r.staged(sources("1.1")).gives("ok");
}

#[test]
fn a_heading_that_was_renumbered_twice_is_still_news() {
    let news = |version: &str| {
        file(
            "NEWS.md",
            format!("# {version}\n\nNew.\n\n# 0.9.0\n\nOld.\n"),
        )
    };
    let r = history(krate, news);
    r.run("bump --for minor").prints("1.3.0");
    assert_eq!(r.read("NEWS.md"), news("1.2.0").text());
}

#[test]
fn a_requirement_of_gos_is_no_copy() {
    let module = |version: &str| file("go.mod", format!("require example.org/common v{version}\n"));
    let r = history(changelog, module);
    r.staged(changelog("1.3.0")).gives("ok");
}

#[test]
fn a_watch_file_makes_no_import_of_a_project_that_tags_its_own_packaging() {
    let r = Repo::new();
    let mut entries = Vec::new();
    for version in RELEASES {
        entries.insert(0, format!("{version}-1"));
        let files = log(&entries.join(", ")) + cmake(version) + file("debian/watch", "");
        r.release(files, &format!("v{version}"));
    }
    r.run("bump --to 1.3.0").exits(0);
    assert_eq!(r.read("copy"), cmake("1.3.0").text());
}

#[test]
fn a_file_that_was_added_between_releases_is_a_copy_once_it_has_moved_twice() {
    let r = Repo::new();
    r.commit(changelog("1.0.0"));
    r.commit(cmake("1.0.0"));
    for version in &RELEASES[1..] {
        r.commit(changelog(version) + cmake(version));
    }
    r.staged(changelog("1.3.0")).finds("warning", "stale-copy");
}

#[test]
fn a_release_is_held_against_the_untagged_ones_before_it() {
    let r = Repo::new();
    r.release(krate("0.9.0"), "v0.9.0");
    for version in RELEASES {
        r.commit(krate(version) + cmake(version));
    }
    r.commit(krate("1.3.0"));
    r.ask("check --release").finds("warning", "stale-copy");
}

#[test]
fn a_copy_that_has_moved_to_another_number_is_named_and_not_written() {
    let r = history(krate, cmake);
    r.staged(krate("1.3.0") + cmake("1.2.1"))
        .finds("warning", "stale-copy")
        .says("copy has 1.2.1");
    r.run("check --fix").exits(0);
    assert_eq!(r.read("copy"), cmake("1.2.1").text());
    r.staged(cmake("1.3")).gives("ok");
}

#[test]
fn a_forgotten_revision_makes_no_copies_of_upstreams_files() {
    let r = Repo::new();
    for version in RELEASES {
        r.commit(
            log(&format!("{version}-1"))
                + cmake(version)
                + source("quilt")
                + file("debian/patches/series", ""),
        );
    }
    r.write(log("1.3.0"));
    r.run("check --fix");
    assert_eq!(r.read("copy"), cmake("1.2.0").text());
}

#[test]
fn a_spec_that_is_a_copy_restarts_its_release() {
    let r = history(changelog, a_spec);
    r.commit(spec("1.2.0", "2%{?dist}"));
    r.run("bump --package debian/changelog --to 1.3.0").exits(0);
    assert_eq!(r.read("demo.spec"), a_spec("1.3.0").text());
}

#[test]
fn a_change_of_spaces_or_of_the_month_in_its_line_loses_no_copy() {
    let r = Repo::new();
    for (version, gap) in RELEASES.into_iter().zip(["  May", "  June", " July"]) {
        r.commit(
            krate(version)
                + file(
                    "README.md",
                    format!("dpkg -i demo_{version}.deb{gap} 2024\n"),
                ),
        );
    }
    r.staged(krate("1.3.0")).finds("warning", "stale-copy");
}

#[test]
fn a_copy_of_the_whole_version_restarts_its_revision() {
    let whole = |version: &str| file("packages", format!("{version}-1 ./\n"));
    let r = history(a_spec, whole);
    r.commit(spec("1.2.0", "2%{?dist}") + file("packages", "1.2.0-2 ./\n"));
    r.run("bump --to 1.3.0 -m New.").exits(0);
    assert_eq!(r.read("packages"), whole("1.3.0").text());
}

#[test]
fn fix_says_why_it_does_not_spread_a_version_that_is_in_doubt() {
    let r = history(krate, cmake);
    r.write(krate("41.0.0"));
    r.run("check --fix")
        .says("does not spread the version of Cargo.toml");
    assert_eq!(r.read("copy"), cmake("1.2.0").text());
}

#[test]
fn a_second_bump_takes_back_what_its_version_would_not_have_moved() {
    for (package, second) in [
        (changelog as Maker, "--for nmu"),
        (krate, "--to 1.3.0-rc.1"),
    ] {
        let r = history(package, cmake);
        r.run("bump --to 1.3.0").exits(0);
        assert_eq!(r.read("copy"), cmake("1.3.0").text());
        r.git("tag v1.2.0");
        r.run(&format!("bump {second}")).exits(0);
        assert_eq!(r.read("copy"), cmake("1.2.0").text());
    }
}

#[test]
fn the_copies_of_a_lockstep_member_move_with_it() {
    let r = Repo::new();
    let group =
        config("[[lockstep]]\nmembers = [\"Cargo.toml\", \"demo.spec\"]\nsame = \"upstream\"\n");
    for version in RELEASES {
        r.commit(a_spec(version) + cmake(version));
    }
    r.commit(krate("1.2.0") + group);
    r.run("bump --to 1.3.0").exits(0);
    assert_eq!(r.read("copy"), cmake("1.3.0").text());
}

#[test]
fn a_copy_of_a_whole_native_version_gets_its_suffix_too() {
    let both = |entries: &str| {
        let version = entries.split(' ').next().unwrap();
        log(entries) + file("copy", format!("VERSION \"{version}\"\n"))
    };
    let (r, mut entries) = (Repo::new(), "3.0 devel".to_owned());
    for version in ["3.1", "3.2", "3.3ubuntu1"] {
        r.commit(both(&entries));
        entries = format!("{version} devel, {entries}");
    }
    r.commit(both(&entries));
    r.run("bump --target devel -m Fix.").prints("3.3ubuntu2");
    assert_eq!(r.read("copy"), "VERSION \"3.3ubuntu2\"\n");
}

#[test]
fn an_entry_that_is_opened_again_keeps_its_copies() {
    let (r, mut entries) = (Repo::new(), "1.0".to_owned());
    for version in ["1.1", "1.2", "1.3"] {
        entries = format!("{version}, {entries}");
        r.commit(log(&entries) + file("copy", format!("VERSION {version}\n")));
    }
    r.staged(log(&entries).with("unstable", "UNRELEASED"))
        .gives("ok");
}

#[test]
fn a_line_may_name_its_package_by_the_folder() {
    let list = |pg: &str, aws: &str| file("versions", format!("p/lambda: {aws}\np/pg: {pg}\n"));
    let r = Repo::new();
    for version in RELEASES {
        let pg = named_crate("otel-postgres", version).under("p/pg");
        r.commit(
            pg + named_crate("otel-aws-lambda", version).under("p/lambda") + list(version, version),
        );
    }
    r.run("bump --package otel-postgres --for minor")
        .prints("1.3.0");
    assert_eq!(r.read("versions"), list("1.3.0", "1.2.0").text());
}

#[test]
fn release_pleases_line_is_named_before_it_is_known_as_a_copy() {
    let r = Repo::new();
    r.commit(krate("1.0.0") + file(".release-please-manifest.json", r#"{".": "1.0.0"}"#));
    r.run("bump").exits(0).says(".release-please-manifest.json");
}

#[test]
fn a_lower_bound_that_moved_with_each_line_stays_at_a_point_release() {
    let needs: Maker = |version| file("control", format!("Depends: other (>= {version})\n"));
    let r = history(krate, needs);
    r.run("bump --dry-run --for minor").says("other (>= 1.3.0)");
    r.run("bump --for patch").prints("1.2.1");
    assert_eq!(r.read("control"), needs("1.2.0").text());
    r.staged(nothing()).gives("ok");
}

#[test]
fn a_copy_waits_for_a_taken_version_only_while_that_is_said() {
    let r = history(krate, readme);
    r.git("switch -qc hotfix");
    r.release(krate("1.2.1").then("# Hotfix\n"), "v1.2.1");
    r.git("switch -q main");
    r.staged(krate("1.2.1"))
        .finds("warning", "version-tagged-elsewhere");
    r.git("reset -q --hard");
    r.commit(config("[rules]\nversion-tagged-elsewhere = \"off\""));
    r.staged(krate("1.2.1")).finds("warning", "stale-copy");
}

#[test]
fn a_prerelease_names_the_copies_that_wait_for_the_release() {
    let r = history(krate, readme);
    r.run("bump --to 1.3.0-rc.1")
        .exits(0)
        .says("that moved them: copy");
    assert_eq!(r.git("diff --name-only"), "Cargo.toml");
}

#[test]
fn a_line_that_was_sorted_into_another_place_is_still_a_copy() {
    let r = history(krate, |it| {
        file("copy", format!("version = {it}\na = x\nb = y\n"))
    });
    r.commit(file("copy", "a = x\nb = y\nversion = 1.2.0\n"));
    r.run("bump --for minor").prints("1.3.0");
    assert_eq!(r.read("copy"), "a = x\nb = y\nversion = 1.3.0\n");
}

#[test]
fn a_list_that_has_gained_the_new_version_keeps_the_old() {
    let r = history(krate, |it| file("copy", format!("branches:\n- {it}\n")));
    let list = "branches:\n- 1.2.0\n- 1.3.0\n";
    r.commit(file("copy", list));
    r.run("bump --for minor").prints("1.3.0");
    assert_eq!(r.read("copy"), list);
    r.ask("check").gives("ok");
}

#[test]
fn the_link_to_unreleased_news_is_left_for_whoever_writes_them() {
    let link = |it: &str| {
        file(
            "copy",
            format!("[Unreleased]: https://example.org/compare/v{it}...HEAD\n"),
        )
    };
    let r = history(krate, link);
    r.run("bump")
        .says("unreleased changes from 1.2.0")
        .prints("1.2.1");
    assert_eq!(r.read("copy"), link("1.2.0").text());
}

#[test]
fn a_line_that_has_moved_once_is_named_and_not_written() {
    let r = Repo::new();
    r.commit(krate("1.0.0") + cmake("0.9.0"));
    r.commit(krate("1.1.0") + cmake("1.1.0"));
    r.commit(krate("1.2.0") + cmake("1.2.0"));
    r.run("bump")
        .says("if it is a package: copy")
        .prints("1.2.1");
    assert_eq!(r.read("copy"), cmake("1.2.0").text());
}

#[test]
fn a_list_that_keeps_its_old_versions_loses_none() {
    let list = |it: &str| {
        let older = RELEASES.into_iter().rev().filter(|old| *old < it);
        file(
            "copy",
            format!(
                "- {it} (Default)\n{}",
                String::from_iter(older.map(|old| format!("- {old}\n")))
            ),
        )
    };
    let r = history(krate, list);
    r.run("bump --for minor").prints("1.3.0");
    assert_eq!(r.read("copy"), list("1.2.0").text());
}

#[test]
fn a_file_name_in_the_own_manifest_moves_and_an_examples_pin_is_named() {
    let own = |it: &str| {
        file(
            "package.json",
            format!(
                "{{\n\"name\": \"demo\",\n\"version\": \"{it}\",\n\"files\": [\n\"server-{it}-all.jar\"\n]\n}}\n"
            ),
        )
    };
    let r = history(own, |_| config("[[package]]\npath = \"package.json\""));
    r.commit(file(
        "examples/run/package.json",
        "{\"dependencies\": {\"demo\": \"1.2.0\"}}\n",
    ));
    r.run("bump --for minor")
        .says("examples/run/package.json")
        .prints("1.3.0");
    assert_eq!(r.read("package.json"), own("1.3.0").text());
}

#[test]
fn a_rollback_lowers_no_crate_beside_the_changelog() {
    let r = history(changelog, krate);
    r.run("bump --package debian/changelog --for rollback --to 1.1.0 --target unstable -m Back.")
        .prints("1.2.0+really1.1.0");
    assert_eq!(r.git("status --porcelain").trim(), "M debian/changelog");
    r.staged(nothing()).gives("ok");
    for version in ["1.3.0", "1.4.0", "1.5.0"] {
        r.commit(nothing());
        r.run(&format!(
            "bump --package debian/changelog --to {version} --target unstable -m On."
        ))
        .prints(version);
        assert_eq!(r.read("Cargo.toml"), krate(version).text());
    }
}

#[test]
fn the_heading_of_the_latest_news_stays() {
    let news = |version: &str| {
        let earlier = RELEASES.into_iter().rev().filter(|it| *it < version);
        let earlier = String::from_iter(
            earlier.map(|it| format!("\n# v{it}\n\nNotes of {}.\n", it.replace('.', ""))),
        );
        file(
            "NEWS.md",
            format!(
                "# Latest v{version}\n\nNotes of {}.\n{earlier}",
                version.replace('.', "")
            ),
        )
    };
    let r = history(krate, news);
    r.run("bump").prints("1.2.1");
    assert_eq!(r.read("NEWS.md"), news("1.2.0").text());
}

#[test]
fn a_copy_is_not_written_without_the_versions_letter() {
    let r = history(a_spec, readme);
    r.run("bump --to 1.3.0b").exits(0).says("copy");
    assert_eq!(r.read("copy"), readme("1.2.0").text());
}

#[test]
fn a_spec_that_repeats_the_changelog_takes_no_step_of_its_own_in_a_bump_of_all() {
    let r = history(changelog, a_spec);
    r.run("bump --all -m Fix.").exits(0);
    assert_eq!(r.read("demo.spec"), a_spec("1.2.1").text());
}

#[test]
fn the_name_of_a_development_package_is_no_prerelease() {
    let provides = |version: &str| file("copy", format!("Provides: librust-demo-{version}-dev\n"));
    let r = Repo::new();
    for version in RELEASES {
        r.commit(krate(version) + provides(version));
    }
    r.run("bump --to 1.3.0").exits(0);
    assert_eq!(r.read("copy"), provides("1.3.0").text());
}

#[test]
fn a_copy_that_holds_a_placeholder_is_named_at_the_release() {
    let own = |version: &str| file("version.py", format!("VERSION = '{version}'\n"));
    let r = Repo::new();
    for version in RELEASES {
        r.commit(changelog(version) + own(version));
    }
    let open = log("1:1+devel UNRELEASED").text();
    r.commit(changelog("1.2.0").after(&open) + own("1:1+devel"));
    r.run("bump --to 1.3.0 --target unstable -m New.")
        .exits(0)
        .says("version.py");
}
