//! What is written into a changelog, read back by dpkg.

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
fn the_distribution_fits_the_version_and_is_one_that_dpkg_reads() {
    for (entries, asked, answer) in [
        (
            "1.0-1~bpo12+1 UNRELEASED, 1.0-1",
            "--for release",
            Ok("bookworm-backports"),
        ),
        (
            "1.0-2~exp1 UNRELEASED, 1.0-1",
            "--for release",
            Ok("experimental"),
        ),
        (
            "1.0-1",
            "--for backport --target 12",
            Ok("bookworm-backports"),
        ),
        (
            "1.0-1ubuntu1 UNRELEASED, 1.0-1",
            "--for release",
            Err("--target"),
        ),
        (
            "1.0-1ubuntu2 UNRELEASED, 1.0-1ubuntu1 jammy",
            "--for release",
            Err("1.0-1ubuntu1.1"),
        ),
        (
            "1.0-1",
            "-m Fix. --target bookworm,sid --scheme debian",
            Err("dpkg cannot read"),
        ),
        ("1.0-1", "-m Fix. --target 39.04", Err("code name")),
    ] {
        let r = Repo::new();
        r.commit(log(entries));
        let outcome = r.run(&format!("bump {asked}"));
        match answer {
            Ok(distribution) => dpkg_reads(&r, "Distribution", distribution),
            Err(cause) => {
                outcome.exits(2).says(cause);
                assert_eq!(r.git("status --short"), "");
            }
        }
    }
}

#[test]
fn an_nmu_says_so_once_and_first() {
    for start in ["1.0-1", "1.0-2 UNRELEASED, 1.0-1"] {
        let r = Repo::new();
        r.commit(log(start));
        r.run("bump --for nmu -m Fix.").prints("1.0-1.1");
        r.run("bump --for nmu -m More.").prints("1.0-1.1");
        r.sh("grep -n Non-maintainer debian/changelog")
            .prints("3:  * Non-maintainer upload.");
    }
}

#[test]
fn no_filler_line_is_released() {
    let r = Repo::new();
    r.commit(log("1.0-1"));
    r.run("bump --target unstable").exits(2).says("-m TEXT");
    r.run("bump").exits(0);
    r.commit(nothing());
    r.run("bump --for release").exits(2).says("-m TEXT");
    r.run("bump -m Fix.").exits(0);
    assert!(r.read(CHANGELOG).contains("medium\n\n  * Fix.\n\n --"));

    r.git("checkout -q .");
    r.commit_as(file("debian/rules", ""), "Build with dh");
    r.run("bump --for release").exits(0);
    assert!(
        r.read(CHANGELOG)
            .contains("unstable; urgency=medium\n\n  * Build with dh\n\n --")
    );
}

#[test]
fn deepin_finishes_an_entry_that_was_left_open_and_opens_none() {
    let r = Repo::new();
    r.commit(log("1.0-1deepin2 UNRELEASED, 1.0-1deepin1"));
    r.run("bump --for release").prints("1.0-1deepin2");
    assert!(
        r.read(CHANGELOG)
            .starts_with("demo (1.0-1deepin2) unstable;")
    );
    r.ask("check --release").gives("ok");
    r.git("reset -q --hard");
    r.run("bump -m Fix.").prints("1.0-1deepin3");
    assert!(
        r.read(CHANGELOG)
            .starts_with("demo (1.0-1deepin3) unstable;")
    );
}

#[test]
fn a_final_release_is_repacked_as_its_candidate_was() {
    let r = Repo::new();
    r.commit(log("2.9~rc1+dfsg-1"));
    r.run("next --for release").prints("2.9+dfsg-1");
}

#[test]
fn a_real_change_takes_the_place_of_an_open_rebuilds_line() {
    let r = Repo::new();
    r.commit(log("1.0-1"));
    r.run("bump --for rebuild --scheme ubuntu")
        .prints("1.0-1build1");
    r.run("bump -m Real.").prints("1.0-1ubuntu1");
    assert!(!r.read(CHANGELOG).contains("no change"));
}
