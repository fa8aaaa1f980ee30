//! `next` uses all that the repository shows, and every option.

use crate::support::*;

#[test]
fn a_version_that_a_tag_or_the_changelog_has_taken_is_passed_over() {
    let r = Repo::new();
    r.release(krate("1.2.3"), "v1.2.3");
    r.release(krate("1.2.4"), "v1.2.4");
    r.git("switch -qc hotfix v1.2.3");
    r.run("next").prints("1.2.5");

    let r = Repo::new();
    r.commit(log("1.0-1~jammy1 jammy, 1.0-1~noble1 noble"));
    r.run("next --target noble").prints("1.0-1~noble2");
}

#[test]
fn the_branches_show_a_shared_version() {
    let r = Repo::new();
    r.commit(log("2.0-2ubuntu1 jammy"));
    r.git("branch ubuntu/jammy-devel");
    r.git("switch -qc ubuntu/noble-devel");
    r.run("next").prints("2.0-2ubuntu1.24.04.1");
}

#[test]
fn an_imported_upstream_version_is_followed_as_it_is_spelt() {
    let r = Repo::new();
    r.release(log("1:5.2-1"), "upstream/5.2");
    r.git("switch -qc upstream");
    r.release(file("main.c", "new"), "upstream/5.3_rc1+dfsg");
    r.git("switch -q main");
    r.run("next").prints("1:5.2-2");
    r.git("merge -q upstream");
    r.run("next").prints("1:5.3~rc1+dfsg-1");
    r.run("next --for nmu").prints("1:5.3~rc1+dfsg-0.1");
    r.run("next --for stable --target trixie")
        .prints("1:5.3~rc1+dfsg-0+deb13u1");
    r.run("next --for backport --target trixie-backports")
        .exits(2)
        .says("has no entry yet");
    r.run("bump").prints("1:5.3~rc1+dfsg-1");
    assert!(r.read(CHANGELOG).contains("* Update to 5.3~rc1+dfsg."));

    // After a rollback the import is behind the package, not ahead of it.
    r.commit(log("2:5.2-1, 1:5.3~rc1+dfsg-1"));
    r.run("next").prints("2:5.2-2");
}

#[test]
fn the_working_directory_picks_the_package() {
    let r = Repo::new();
    r.commit(krate("2.0.0") + spec("2.0", DIST).under("dist/rpm") + log("3.0-1").under("deb"));
    for (folder, next) in [
        (".", "2.0.1"),
        ("src", "2.0.1"),
        ("dist", "2.0-2%{?dist}"),
        ("deb/debian", "3.0-2"),
    ] {
        r.run(&format!("-C {folder} next")).prints(next);
    }
}

#[test]
fn an_option_is_honoured_or_refused() {
    for (asked, answer) in [
        ("debian --from 1.0-1 --for nmu --to 1.1", Ok("1.1-0.1")),
        (
            "semver --from 2.7.0-alpha.3 --for prerelease --to beta",
            Ok("2.7.0-beta.1"),
        ),
        ("semver --from 2.7.0-beta.1 --to beta", Ok("2.7.0-beta.2")),
        ("semver --from 2.6.4 --for minor --to rc", Ok("2.7.0-rc.1")),
        (
            "ruyi --from 6.1.0-ruyi.20240101 --to 7.0.0 --date 2025-07-01",
            Ok("7.0.0-ruyi.20250701"),
        ),
        ("semver --from 2.7.0-rc.1 --to beta", Err("sorts below")),
        ("semver --from 2.6.4 --for minor --to 3.0.0", Err("--to")),
        ("semver --from 2.6.4 --target jammy", Err("--target")),
        (
            "debian --from 1.0-1 --for change --commit abc1234",
            Err("--commit"),
        ),
        (
            "debian --from 1.0-1 --for stable --target trixie --to 1.1",
            Err("--to"),
        ),
        ("debian --from 1.0-1 --traditional", Err("--traditional")),
        ("fedora --from 1.0-1 --to 2.0 --breaking", Err("--breaking")),
    ] {
        let outcome = Repo::new().run(&format!("next --scheme {asked}"));
        match answer {
            Ok(version) => outcome.prints(version),
            Err(cause) => drop(outcome.exits(2).says(cause)),
        }
    }
}

#[test]
fn a_form_that_holds_the_version_back_goes_on() {
    let r = Repo::new();
    r.run("next --scheme ubuntu --from 1.0-1~ubuntu1")
        .prints("1.0-1~ubuntu2");
    r.commit(spec("1.0", "3%{?dist}.1"));
    r.run("next").prints("1.0-4%{?dist}");
    r.git("switch -qc f43");
    r.run("next").prints("1.0-3%{?dist}.2");
}

#[test]
fn an_older_series_gets_a_backport_of_the_newer_ones_version() {
    let r = Repo::new();
    r.commit(log("2.0-0ubuntu1 noble"));
    r.run("next --target jammy").prints("2.0-0ubuntu1~22.04.1");
}

#[test]
fn a_snapshot_stays_below_the_release_that_it_leads_to() {
    let (r, snapshot) = (
        Repo::new(),
        "next --scheme fedora --commit 1234567 --date 2025-07-01",
    );
    r.run(&format!(
        "{snapshot} --from 0.1.0-16 --to 0.2.0~ --traditional"
    ))
    .prints("0.2.0-0.1.20250701git1234567");
    r.run(&format!("{snapshot} --from 3.3-0.8.rc1"))
        .prints("3.3-0.9.20250701git1234567");
}

#[test]
fn a_real_change_follows_a_series_rebuild_with_ubuntus_word() {
    let (r, next) = (
        Repo::new(),
        "next --scheme ubuntu --target jammy --from 2.0-2build0.22.04.1",
    );
    r.run(next).prints("2.0-2ubuntu0.22.04.1");
    r.run(&format!("{next} --for rebuild"))
        .prints("2.0-2build0.22.04.2");
}

#[test]
fn an_open_entry_is_released_with_the_upstream_version_that_was_imported_since() {
    let r = Repo::new();
    r.commit(log("1.0-2 UNRELEASED, 1.0-1"));
    r.release(file("main.c", "new"), "upstream/1.1");
    r.run("bump --for release").prints("1.1-1");
    assert!(r.read(CHANGELOG).starts_with("demo (1.1-1) unstable;"));
}

#[test]
fn an_open_nmu_stays_one_with_a_new_upstream_version() {
    let r = Repo::new();
    r.commit(log("1.0-1"));
    r.run("bump --for nmu -m Fix.").prints("1.0-1.1");
    r.run("bump --to 1.1").prints("1.1-0.1");
    r.run("bump --to 1.2").prints("1.2-0.1");
}

#[test]
fn a_rebuilt_binarys_version_is_not_merged() {
    let r = Repo::new();
    r.commit(log("1.5.0-2deepin1"));
    r.run("next --for merge --to 1.5.0-3+b1")
        .exits(2)
        .says("its source's, 1.5.0-3");
}

#[test]
fn a_packages_name_picks_it_before_a_folder_of_that_name_does() {
    let r = Repo::new();
    r.commit((named_crate("part", "1.0.0") + log("2.0-1")).under("part"));
    r.run("next --package part").prints("1.0.1");
}

#[test]
fn one_plain_upload_to_a_series_is_followed_by_another() {
    let r = Repo::new();
    r.commit(log("1.0.0-1 trixie, 0.12.1-1"));
    r.run("next --target trixie").prints("1.0.0-2");
    r.run("next --for minor --target trixie").prints("1.1.0-1");
    r.run("next --for stable --target trixie")
        .prints("1.0.0-1+deb13u1");
}

#[test]
fn a_merge_on_a_security_branch_stays_below_the_main_lines_first_change() {
    let (r, last) = (Repo::new(), "2.5-2deepin1.1+dp25u1, 2.5-2deepin1, 2.5-2");
    r.commit(log(last));
    r.git("switch -qc release/25");
    r.run("next --for merge --to 2.6-1")
        .prints("2.6-1deepin0.1+dp25u1");
    r.staged(log(&format!("2.6-1deepin0.1+dp25u1, 2.6-1, {last}")))
        .gives("ok");
}

#[test]
fn a_repack_suffix_goes_before_a_groups_components() {
    let r = Repo::new();
    let watch = "version=4\nopts=repacksuffix=+dfsg https://example.org/ demo-(.*).tar.gz group\n";
    r.commit(log("4.1.0+dfsg+~4.0.5-7") + file("debian/watch", watch));
    r.run("next --to 4.1.0+~4.0.9")
        .prints("4.1.0+dfsg+~4.0.9-1");
    r.run("next --to 4.1.1").exits(0).says("further tarballs");
}

#[test]
fn a_poms_next_label_is_capitalised_as_the_last_was() {
    Repo::new()
        .run("next --scheme maven --from 1.0.0.Alpha4 --for prerelease --to beta")
        .prints("1.0.0.Beta1");
}
