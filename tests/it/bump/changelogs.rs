//! `bump`. What it writes is read back by dpkg, rpm and cargo.

use crate::support::*;

#[track_caller]
fn dpkg_reads(r: &Repo, field: &str, expected: &str) {
    if have("dpkg-parsechangelog") {
        let read = r.sh(&format!(
            "dpkg-parsechangelog --all >/dev/null && dpkg-parsechangelog -S {field}"
        ));
        assert_eq!((read.err.as_str(), read.out.trim()), ("", expected));
    }
}

#[test]
fn a_changelog_gets_an_entry_which_is_continued_and_released() {
    both(|r| {
        r.commit(log("2.0-2ubuntu2 jammy"));
        let before = r.read(CHANGELOG);
        r.run("bump --dry-run -m Fix.")
            .exits(0)
            .says("+demo (2.0-2ubuntu2.1) UNRELEASED");
        assert_eq!(r.read(CHANGELOG), before);
        r.set("DEBFULLNAME", "Maintainer")
            .set("DEBEMAIL", "m@example.org")
            .run_with(&["bump", "-m", &"A long change. ".repeat(9)])
            .prints("2.0-2ubuntu2.1");
        dpkg_reads(r, "Maintainer", "Maintainer <m@example.org>");
        r.unset("DEBFULLNAME")
            .set("DEBEMAIL", "Second <s@example.org>")
            .run("bump -m More.")
            .prints("2.0-2ubuntu2.1");
        r.run("bump --for release --target 22.04-security")
            .prints("2.0-2ubuntu2.1");
        let after = r.read(CHANGELOG);
        assert!(
            after.ends_with(&before) && after.lines().all(|line| line.len() < 80),
            "{after}"
        );
        assert!(
            after.contains("medium\n\n  [ Maintainer ]\n  * A long")
                && after.contains(".\n\n  [ Second ]\n  * More.\n\n -- Second"),
            "{after}"
        );
        dpkg_reads(r, "Distribution", "jammy-security");
        r.ask("check --release").gives("ok");
    });
}

#[test]
fn every_kind_of_debian_upload_is_written() {
    let r = Repo::new();
    r.commit(log("2.0-2"));
    for (arguments, version) in [
        ("--for nmu", "2.0-2.1"),
        (
            "--for upstream --to v2.1-rc1 --target experimental",
            "2.1~rc1-1",
        ),
        ("--for stable --target Bookworm", "2.0-2+deb12u1"),
        (
            "--for backport --target bookworm-backports",
            "2.0-2~bpo12+1",
        ),
        ("--for rollback --to 1.9", "2.0+really1.9-1"),
        (
            "--for snapshot --commit abc1234 --date 2024-02-01",
            "2.0+git20240201.abc1234-1",
        ),
    ] {
        r.git("checkout -q .");
        r.run(&format!("bump {arguments}")).prints(version);
        dpkg_reads(&r, "Version", version);
        r.ask("check").gives("ok");
    }
}

#[test]
fn an_empty_unsigned_entry_is_filled_in() {
    let r = Repo::new();
    r.commit(log("2.0-1").after("demo (2.0-2) UNRELEASED; urgency=medium\n\n --\n\n"));
    r.run("bump -m Fix.").prints("2.0-2");
    assert!(
        r.read(CHANGELOG)
            .contains("medium\n\n  * Fix.\n\n -- Packager")
    );
    dpkg_reads(&r, "Version", "2.0-2");
}

#[test]
fn deepin_keeps_the_distribution_and_refuses_a_rebuild() {
    let r = Repo::new();
    r.commit(log("1.0-1deepin1 stable"));
    r.run("bump --for rebuild")
        .exits(2)
        .says("ci-version --rebuild");
    r.run("bump --for stable --target 25")
        .prints("1.0-1deepin1.1+dp25u1");
    dpkg_reads(&r, "Distribution", "stable");
}

#[test]
fn a_spec_is_changed_where_its_values_are_defined() {
    let r = Repo::new();
    let head = "%global baserelease 9\n%global major 3\n%global minor 11\n";
    r.commit(
        spec("%{major}.%{minor}", "%{baserelease}%{?dist}")
            .after(head)
            .then("\n%changelog\n"),
    );
    for (arguments, version, line) in [
        ("-m 100%", "3.11-10", "%global baserelease 10\n"),
        (
            "--for stable",
            "3.11-10.1",
            "Release: %{baserelease}%{?dist}.1\n",
        ),
        (
            "--to 4.0",
            "4.0-1",
            "%global baserelease 1\n%global major 4\n%global minor 0\n",
        ),
        ("--to 4.1-rc1", "4.1~rc1-1", "Version: %{major}.%{minor}\n"),
        ("--for rollback --to 4.0", "1:4.0-1", "Epoch: 1\nVersion"),
    ] {
        r.run(&format!("bump {arguments}")).exits(0);
        let text = r.read("demo.spec");
        assert!(
            text.contains(line)
                && text.contains(&format!("<packager@example.org> - {version}\n- ")),
            "{text}"
        );
        if have("rpmspec") {
            let read = r.sh("rpmspec -q --srpm --undefine dist --qf '%{evr}' demo.spec");
            assert_eq!((read.err.as_str(), read.out.as_str()), ("", version));
        }
        r.staged(nothing()).gives("ok");
        r.commit(nothing());
    }
}

#[test]
fn autorelease_stays_and_a_computed_version_is_refused() {
    let r = Repo::new();
    let auto = |version| spec(version, "%autorelease").then("\n%changelog\n%autochangelog\n");
    r.commit(auto("1.0"));
    r.run("bump")
        .says("%autorelease counts")
        .prints("1.0-2%{?dist}");
    r.run("bump --to 1.1").exits(0);
    assert_eq!(r.read("demo.spec"), auto("1.1").text());
    r.commit(auto("%(echo 1-1 | tr - .)"));
    r.run("bump --to 1.2").exits(2).says("by hand");
}

#[test]
fn a_crates_lock_file_and_dependants_follow() {
    let r = Repo::new();
    for name in ["CARGO_HOME", "RUSTUP_HOME", "RUSTUP_TOOLCHAIN"] {
        std::env::var(name).map(|value| r.set(name, &value)).ok();
    }
    let cargo = |arguments: &str| {
        r.sh(&format!("{} {arguments} --offline", env!("CARGO")))
            .exits(0)
    };
    let needs = "\n[dependencies]\na = { path = \"../a\", version = \"=1.2.0\" } # pinned\nb.workspace = true\n";
    let shared = "\n[workspace.dependencies]\nb = { path = \"crates/b\", version = \"1\" }\n";
    r.write(
        workspace("1.2.0").then(shared) + named_crate("c", "0.1.0").then(needs).under("crates/c"),
    );
    cargo("generate-lockfile");
    r.commit(nothing());
    let lock = r.read("Cargo.lock");
    r.run("bump --package a --for major").prints("2.0.0");
    assert_eq!(r.read("Cargo.lock"), lock.replace("1.2.0", "2.0.0"));
    assert!(
        r.read("crates/c/Cargo.toml")
            .ends_with(&needs.replace("1.2.0", "2.0.0"))
    );
    cargo("metadata --locked --format-version 1");
    r.ask("check").gives("ok");
    r.git("checkout -q Cargo.lock");
    r.ask("check").gives("warning").says("stale-lock-file");
    r.ask("check --fix").gives("ok");
    cargo("metadata --locked --format-version 1");
}

#[test]
fn a_ruyi_package_gets_a_new_manifest() {
    let r = Repo::new();
    r.commit(ruyi("6.1.0") + ruyi("6.0.0"));
    r.run("bump --to v6.2").prints("6.2.0");
    assert_eq!(
        r.read("packages/emulator/demo/6.2.0.toml"),
        ruyi("6.2.0").with("6.1", "v6.2").text()
    );
    r.run("bump --for rebuild --date 2024-09-14")
        .prints("6.2.1-ruyi.20240914");
    r.ask("check").gives("ok");
}
