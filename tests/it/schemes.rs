//! Scheme rules that need a repository.

use crate::support::*;

fn by_deepin(files: Files) -> Files {
    files.with("example.org", "uniontech.com")
}

#[test]
fn detection() {
    let r = Repo::new();
    let maintainer = file(
        "debian/control",
        "Source: demo\nMaintainer: Builder <packages@deepin.com>\n",
    );
    r.write(
        log("1.0-1 jammy").under("a")
            + log("1.0-1").under("b")
            + spec("1.0", DIST).under("c")
            + spec("1.0", "0").under("d"),
    );
    r.write(
        (log("1.0") + maintainer).under("e")
            + log("1.0-2 UNRELEASED, 1.0-1 noble").under("f")
            + ruyi("1.0.0")
            + krate("1.0.0").under("g"),
    );
    assert_eq!(
        r.ask("show").packages("scheme"),
        [
            "ubuntu", "debian", "fedora", "rpm", "deepin", "ubuntu", "semver", "ruyi"
        ]
    );
    r.write(file(
        ".github/workflows/tag.yml",
        "uses: deepin-community/.github/tag.yml@master",
    ));
    r.run("show --package b")
        .says("a workflow uses deepin-community/.github");
}

#[test]
fn deepin_needs_its_suffix_on_debians_packages_only() {
    both(|r| {
        r.change(log("1.5-7") + deepin(), by_deepin(log("1.5-8, 1.5-7")))
            .gives("error")
            .suggests("1.5-7deepin1");
        let twice = log("1.5-9, 1.5-8, 1.5-7");
        r.change(nothing(), by_deepin(by_deepin(twice)))
            .gives("warning");
        r.change(log("1.5-7deepin2, 1.5-7"), log("1.6-2, 1.6-1, 1.5-7"))
            .gives("ok");
        r.change(
            log("6.0.5")
                + file(
                    "debian/control",
                    "Maintainer: Builder <packages@deepin.com>\n",
                ),
            by_deepin(log("6.0.6, 6.0.5")),
        )
        .gives("ok");
    });
}

#[test]
fn a_new_project_under_a_deepin_maintainer_is_not_blocked() {
    let r = Repo::new();
    r.staged(by_deepin(log("1.0-1")) + deepin())
        .gives("error")
        .suggests("1.0-0deepin1");
    r.staged(file(
        "debian/control",
        "Maintainer: Builder <packages@deepin.com>\n",
    ))
    .gives("ok")
    .says("deepin-suffix-missing");
}

#[test]
fn deepin_has_one_line_whatever_the_entries_target() {
    both(|r| {
        drop(
            r.change(log("2.0-1deepin1 experimental"), log("1.9-1 stable"))
                .gives("error"),
        )
    });
}

#[test]
fn ubuntu_is_judged_again_when_the_target_is_known() {
    both(|r| {
        r.change(
            log("2.0-2ubuntu2 noble"),
            log("2.0-2ubuntu3 UNRELEASED, 2.0-2ubuntu2 noble"),
        )
        .gives("ok");
        let released = log("2.0-2ubuntu3 noble, 2.0-2ubuntu2 noble");
        r.change(
            nothing(),
            released.clone().with("Mon, 15 Jan", "Sat, 15 Jun"),
        )
        .gives("error")
        .suggests("2.0-2ubuntu2.1");
        r.staged(released).gives("ok");
        r.staged(log("3.1-2ubuntu1 noble, 3.1-2, 3.1-1, 2.0-2ubuntu2 noble"))
            .gives("ok");
    });
}

#[test]
fn ubuntus_own_package_needs_no_suffix_after_an_update() {
    both(|r| {
        r.change(
            log("2.0ubuntu0.1 jammy, 2.0 jammy"),
            log("2.1 noble, 2.0ubuntu0.1 jammy, 2.0 jammy"),
        )
        .gives("ok");
        r.change(
            log("2.0ubuntu1 jammy, 2.0"),
            log("2.1 noble, 2.0ubuntu1 jammy, 2.0"),
        )
        .gives("error");
    });
}

#[test]
fn a_backport_is_lower_on_purpose() {
    both(|r| {
        r.commit(log("1.5-1"));
        r.git("tag debian/1.5-1");
        r.staged(log("1.5-1~bpo12+1 bookworm-backports, 1.5-1"))
            .gives("ok");
        r.change(
            nothing(),
            log("1.5-1~bpo12+2 bookworm-backports, 1.5-1~bpo12+1 bookworm-backports, 1.5-1"),
        )
        .gives("ok");
    });
}

#[test]
fn a_spec_is_blamed_where_the_macro_is_defined() {
    both(|r| {
        let with = |minor: u32| {
            spec("%{major}.%{minor}", DIST)
                .after(&format!("%global major 3\n%global minor {minor}\n"))
        };
        r.change(with(4), with(2)).at("demo.spec", 2);
    });
}

#[test]
fn a_switch_to_or_from_autorelease_must_not_go_down() {
    both(|r| {
        r.change(spec("1.0", "7%{?dist}"), spec("1.0", "%autorelease"))
            .gives("warning")
            .says("[bump release: 8]");
        r.commit(nothing());
        r.ask("check --base HEAD~1").gives("error");
        r.sh("git commit -q --amend -m Convert -m '[bump release: 8]'")
            .exits(0);
        r.ask("check --base HEAD~1").gives("ok");
        r.staged(spec("1.0", "8%{?dist}"))
            .gives("error")
            .suggests("1.0-9%{?dist}");
        r.staged(spec("1.0", "%autorelease -p")).gives("error");
    });
}

#[test]
fn fedoras_dist_tag_and_changelog() {
    both(|r| {
        let entry = |version: &str, day: u32| {
            format!(
                "* Mon Jan {day} 2024 Packager <packager@example.org> - {version}\n- Update\n\n"
            )
        };
        let with_log = |version, entries: &[String]| {
            spec(version, DIST).then(&format!("\n%changelog\n{}", entries.concat()))
        };
        r.change(with_log("1.0", &[entry("1.0-1", 8)]), spec("1.0", "2"))
            .gives("error");
        r.staged(with_log("1.1", &[entry("1.0-2", 15)]))
            .gives("warning");
        r.staged(with_log("1.1", &[entry("1.1-1", 15)])).gives("ok");
        r.staged(with_log("1.0", &[entry("1.0-1", 15), entry("1.0-1", 8)]))
            .gives("warning")
            .suggests("1.0-2%{?dist}");
        r.change(
            with_log("%(cat V)", &[entry("1.0-2", 8)]),
            with_log("%(cat V)", &[entry("1.0-1", 15)]),
        )
        .gives("error");
    });
}

#[test]
fn nothing_in_the_repository_is_run() {
    both(|r| {
        r.script("monitor", "#!/bin/sh\ntouch ran\n");
        r.change(
            spec("1.0", DIST),
            spec("%(touch ran; cat VERSION)%{lua: io.open('ran', 'w')}", DIST),
        )
        .gives("warning");
        r.git("config core.fsmonitor ./monitor");
        for command in ["check", "check --staged --fix", "show", "audit"] {
            r.run(command).exits(0);
        }
        assert!(!r.dir().join("ran").exists());
    });
}

#[test]
fn no_filter_of_the_repository_is_run() {
    both(|r| {
        r.script("wash", "#!/bin/sh\ntouch ran\ncat\n");
        r.commit(
            krate("1.0.0")
                + strict()
                + file(".gitattributes", "*.rs filter=a=b\n")
                + file("lib.rs", "// one\n"),
        );
        r.git("tag v1.0.0");
        r.git("config filter.a=b.clean ./wash");
        r.git("config filter.a=b.required true");
        r.write(file("lib.rs", "// two\n"));
        r.ask("check").gives("error");
        assert!(!r.dir().join("ran").exists());
        r.git("diff");
        assert!(r.dir().join("ran").exists(), "git itself runs it");
    });
}

#[test]
fn a_ruyi_package_is_a_set_of_versions() {
    both(|r| {
        let older = |version| ruyi(version).with("6.1", "5.0").with("aaaa", "cccc");
        r.change(ruyi("6.1.0-ruyi.20240101"), older("5.0.0"))
            .gives("ok");
        r.change(nothing(), older("5.0.0").with("cccc", "bbbb"))
            .gives("warning")
            .says("5.0.1-ruyi.");
        r.change(nothing(), older("5.0.0-ruyi.20240101"))
            .gives("warning");
        r.staged(gone("packages/emulator/demo/5.0.0.toml"))
            .gives("ok");
        r.staged(ruyi("6.1.0-ruyi.20231207")).gives("error");
        assert_eq!(
            r.ask("show").packages("upstream_version"),
            ["5.0", "6.1", "6.1"]
        );
    });
}

#[test]
fn a_strict_release_is_immutable_and_a_prerelease_is_not_left_behind() {
    both(|r| {
        r.commit(krate("1.0.0") + strict() + named_crate("inner", "1.0.0-rc.1").under("inner"));
        r.git("tag v1.0.0");
        r.staged(file("inner/src/lib.rs", "// new") + file(".github/ci.yml", ""))
            .gives("ok");
        r.staged(file("src/lib.rs", "// new"))
            .gives("error")
            .suggests("1.0.1");
        r.ask("check").gives("error");
        r.staged(krate("1.0.1")).gives("ok");
        r.staged(named_crate("inner", "1.1.0-alpha.1").under("inner"))
            .gives("warning");
    });
}
