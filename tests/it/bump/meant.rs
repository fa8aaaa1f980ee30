//! `bump` writes the Debian version that is meant, or refuses.

use crate::support::*;

/// Entries from a day on which bookworm, trixie, jammy and noble were all stable.
fn recent(entries: &str) -> Files {
    log(entries).with("Mon, 15 Jan 2024", "Mon, 15 Sep 2025")
}

#[test]
fn to_takes_a_whole_version_as_it_is() {
    for (old, to) in [
        (log("1.0-1"), "1.1-1"),
        (log("1.0-1"), "1.0-7"),
        (log("1.0-1deepin1"), "1.1-0deepin1"),
        (log("2.5+deepin1"), "2.6+deepin1"),
        (log("1.0-1ubuntu1 devel"), "1.1-0ubuntu1"),
        (log("1.0-pve1"), "1.1-pve1"),
        (spec("1.0", "3"), "1.1-1"),
    ] {
        let r = Repo::new();
        r.commit(old);
        r.run(&format!("bump --to {to} -m New.")).prints(to);
        assert_eq!(r.ask("show").packages("version"), [to]);
    }
}

#[test]
fn a_version_that_could_be_upstreams_too_needs_its_kind() {
    let r = Repo::new();
    r.commit(log("7.1.1.47-1"));
    r.run("next --to 7.1.2-1").exits(2).says("--for change");
    r.run("next --for upstream --to 7.1.2-1")
        .prints("7.1.2.1-1");
    r.run("next --for change --to 7.1.2-1").prints("7.1.2-1");
    r.run("next --to 7.2-rc1").prints("7.2~rc1-1");
    r.run("next --for upstream --to 7.2-1")
        .exits(2)
        .says("no upstream version");
    r.run("next --for change --to 7.0-1")
        .exits(2)
        .says("sorts below");
}

#[test]
fn bump_says_why() {
    let r = Repo::new();
    r.release(log("2.5") + source("native") + deepin(), "2.5");
    r.run("bump -m Fix.")
        .says("deepin's first change to 2.5; its Maintainer has no deepin address")
        .prints("2.5+deepin1");
}

#[test]
fn a_security_branch_goes_on_with_security_updates() {
    let r = Repo::new();
    r.commit(log("1.0-1deepin1.1+dp25u1, 1.0-1deepin1"));
    r.run("next").prints("1.0-1deepin2");
    r.git("switch -qc release/25");
    r.run("bump -m Fix.").prints("1.0-1deepin1.1+dp25u2");
}

#[test]
fn a_real_change_turns_an_open_rebuild_into_ubuntu1() {
    let r = Repo::new();
    r.commit(log("2.0-2"));
    r.git("switch -qc ubuntu/devel");
    r.run("bump --for rebuild").prints("2.0-2build1");
    r.run("next --for release").prints("2.0-2build1");
    r.run("bump -m Fix.").prints("2.0-2ubuntu1");
}

#[test]
fn bpo_belongs_to_the_backports_pocket_alone() {
    let r = Repo::new();
    r.commit(log("2.0-2"));
    r.run("next --for backport --target jammy")
        .prints("2.0-2~22.04.1");
    r.run("bump --target jammy-backports -m New.")
        .prints("2.0-2~bpo22.04.1");
    r.commit(nothing());
    r.run("next").prints("2.0-2~bpo22.04.2");
    for (new, rule) in [
        ("2.1-1~bpo13+1 trixie", "wrong-series"),
        ("2.1-1~bpo22.04.1 jammy", "wrong-series"),
        ("2.1-1~22.04.1 jammy-backports", "ubuntu-suffix-form"),
    ] {
        let found = Repo::new().change(recent("2.1-1"), recent(&format!("{new}, 2.1-1")));
        found.finds("warning", rule);
    }
}

#[test]
fn a_package_that_goes_to_ubuntus_series_without_the_suffix_gains_none() {
    let (r, old) = (Repo::new(), "1.4.0 jammy, 1.3.0 jammy");
    r.commit(recent(old) + source("native"));
    for kind in ["change", "patch", "stable"] {
        r.run(&format!("next --for {kind} --target jammy"))
            .prints("1.4.1");
    }
    r.staged(recent(&format!("1.4.0ubuntu1 jammy, {old}")))
        .finds("warning", "ubuntu-suffix-form")
        .suggests("1.4.1");
    // Ubuntu's own went there while the series was in development.
    let r = Repo::new();
    r.commit(log("1.4.0 noble, 1.3.0 noble") + source("native"));
    r.run("next --target noble").prints("1.4.0ubuntu0.1");
}

#[test]
fn after_a_revert_nothing_names_the_tarball_that_is_gone() {
    let r = Repo::new();
    r.release(log("1.0-3") + source("quilt"), "debian/1.0-3");
    r.release(log("1.1-1, 1.0-3"), "debian/1.1-1");
    r.git("revert --no-edit HEAD");
    r.run("next").exits(2).says("--for rollback --to 1.0");
    let suggested = r.staged(log("1.0-4, 1.0-3")).gives("error").suggestions();
    assert_eq!(suggested, ["1.1+really1.0-4"]);
    r.git("reset -q --hard");
    r.run("bump --for rollback --to 1.0")
        .prints("1.1+really1.0-1");
}

#[test]
fn a_change_passes_a_legacy_rebuild_and_stays_below_an_nmu() {
    let r = Repo::new();
    r.commit(log("1.0-1") + deepin() + file("published", "1.0-1+rb2\n"));
    r.run("bump --published published -m Fix.")
        .prints("1.0-1.0deepin1");
    r.ask("check --published published").gives("ok");
    r.run("compare --scheme deepin 1.0-1.0deepin1 lt 1.0-1.1")
        .exits(0);
}

#[test]
fn slips_of_a_days_work_are_flagged_with_what_was_meant() {
    for (old, new, level, rule, meant) in [
        (
            "1.3.0",
            "1.4.0-rc1",
            "warning",
            "prerelease-without-tilde",
            "1.4.0~rc1",
        ),
        (
            "1.3-2",
            "1.4-rc1",
            "warning",
            "prerelease-without-tilde",
            "1.4~rc1-1",
        ),
        (
            "2020.3.9",
            "0.2.0-1 stable",
            "error",
            "version-not-higher",
            "1:0.2.0-1",
        ),
        (
            "3.1~24.04.1 noble",
            "3.2~24.04. noble",
            "warning",
            "wildcard-version",
            "3.2~24.04.1",
        ),
        (
            "3.4",
            "3.4+0deepin1",
            "error",
            "deepin-suffix-form",
            "3.4+deepin1",
        ),
        (
            "3.4-2",
            "3.4-2+dde1deepin1",
            "error",
            "deepin-suffix-form",
            "3.4-2deepin1",
        ),
    ] {
        let found = Repo::new().change(recent(old), recent(&format!("{new}, {old}")));
        found.finds(level, rule).suggests(meant);
    }
    let found = Repo::new().change(log("1.0-1") + source("quilt"), log("1.0-1.1, 1.0-1"));
    found
        .finds("warning", "debian-nmu-version")
        .suggests("1.0-2");
}

#[test]
fn a_fall_that_goes_on_from_its_own_series_is_only_a_warning() {
    let old = "2.0-1, 1.0-1 bookworm";
    Repo::new()
        .change(recent(old), recent(&format!("1.0-2 bookworm, {old}")))
        .gives("warning");
}

#[test]
fn lines_that_a_union_merge_leaves_outside_any_entry_are_flagged() {
    let old = log("1.0-2, 1.0-1");
    let stray = "+0000\n\n  * Mine.\n\n -- Packager <packager@example.org>  Mon, 15 Jan 2024 11:00:00 +0000\n\ndemo (1.0-1";
    let new = log("1.0-2, 1.0-1").with("+0000\n\ndemo (1.0-1", stray);
    Repo::new()
        .change(old, new)
        .finds("warning", "misread-manifest")
        .says("outside any entry");
}

#[test]
fn an_entry_that_was_taken_over_is_not_released_again_with_other_source() {
    let r = Repo::new();
    r.release(log("1.0-1"), "debian/1.0-1");
    r.git("switch -qc hotfix");
    r.release(log("1.0-2, 1.0-1") + file("code", "fix"), "debian/1.0-2");
    r.ask("check --release").gives("ok");
    r.git("switch -q main");
    r.commit(log("1.0-2, 1.0-1") + file("code", "other"));
    r.ask("check --base main~").gives("ok");
    r.ask("check --release")
        .finds("error", "version-tagged-elsewhere");
}

#[test]
fn a_tag_may_leave_out_a_series_suffix_and_may_show_a_forgotten_entry() {
    let r = Repo::new();
    r.release(recent("3.1 noble"), "3.1");
    r.release(recent("3.2~24.04.1 noble, 3.1 noble"), "3.2");
    r.ask("check --release").gives("ok");
    r.release(file("notes", "More."), "3.3");
    r.ask("check --release")
        .finds("error", "release-tag-mismatch")
        .suggests("3.3");
}

#[test]
fn a_suffix_is_not_put_on_a_native_version_that_only_the_archive_has() {
    let r = Repo::new();
    r.commit(log("2.8 zena") + file("../published", "demo | 2.9 | noble | source\n"));
    r.run("next --scheme ubuntu --target noble --published ../published")
        .exits(2)
        .says("import it first");
}

#[test]
fn a_reverted_import_that_was_pushed_has_shipped() {
    let r = Repo::new();
    r.commit(log("1.0-2") + source("quilt") + deepin());
    r.commit(log("1.1-1, 1.0-2"));
    r.move_to_clone("");
    r.git("revert --no-edit HEAD");
    r.run("next").exits(2).says("--for rollback --to 1.0");
    r.run("bump --for rollback --to 1.0")
        .prints("1.1+really1.0-0deepin1");
    r.commit(nothing());
    r.run("next --for merge --to 1.0-8")
        .exits(2)
        .says("is 1.1+really1.0-8deepin1");
    r.run("next --for patch").prints("1.1+really1.0.1-0deepin1");
}

#[test]
fn a_company_that_uploads_to_debians_code_names_keeps_its_numbers() {
    let r = Repo::new();
    r.commit(recent("6.0.4 trixie, 6.0.3 trixie"));
    r.run("next --target trixie").prints("6.0.5");
    r.run("next --target bookworm").prints("6.0.4~deb12u1");
}

#[test]
fn a_main_line_moves_on_with_ubuntus_development() {
    let r = Repo::new();
    r.commit(log("0.6.4ubuntu noble, 0.6.2ubuntu noble"));
    r.run("next").prints("0.6.5ubuntu");
    r.run("next --for rollback --to 0.6.2ubuntu")
        .prints("0.6.4+really0.6.2ubuntu");
    r.git("switch -qc ubuntu/noble");
    r.run("next").prints("0.6.4ubuntu0.1");
}

#[test]
fn upstreams_hyphens_stay_where_the_package_has_them() {
    let r = Repo::new();
    r.commit(log(
        "0.32-22-g45fe84a5-0ubuntu1 devel, 0.31-0ubuntu1 devel, 0.2 lucid",
    ));
    r.run("next --to 0.33-5-gabcdef12")
        .prints("0.33-5-gabcdef12-0ubuntu1");
    r.staged(log(
        "0.32-22-g45fe84a5-1 devel, 0.32-22-g45fe84a5-0ubuntu1 devel, 0.31-0ubuntu1 devel, 0.2 lucid",
    ))
    .finds("warning", "ubuntu-suffix-missing");
}

#[test]
fn a_strangers_or_a_mistyped_suffix_is_flagged() {
    let signed = |entries| log(entries).with("example.org", "deepin.org") + deepin();
    Repo::new()
        .change(signed("1.0-2"), signed("1.0-2ubuntu1, 1.0-2"))
        .finds("error", "deepin-suffix-form");
    Repo::new()
        .change(log("1.2-9+rpt3"), log("1.2-9+rtp4, 1.2-9+rpt3"))
        .finds("warning", "vendor-suffix")
        .suggests("1.2-9+rpt4");
}

#[test]
fn an_open_entry_keeps_its_new_upstream_version() {
    let r = Repo::new();
    r.commit(log("1.1-1 UNRELEASED, 1.0-1"));
    r.run("next --for nmu").prints("1.1-0.1");
    r.run("next --for stable --target bookworm")
        .prints("1.1-0+deb12u1");
    r.run("next --for backport --target bookworm")
        .prints("1.1-1~bpo12+1");
    r.commit(log("4.28 UNRELEASED, 4.27-0ubuntu1 devel") + config("own = false"));
    r.run("next --target devel").prints("4.28-0ubuntu1");
}

#[test]
fn a_version_that_deepin_has_built_stays_taken_after_its_revert_is_pushed() {
    let r = Repo::new();
    r.commit(log("1.0-1deepin1"));
    r.commit(log("1.0-1deepin2, 1.0-1deepin1"));
    r.git("revert --no-edit HEAD");
    r.work(1, "notes");
    r.move_to_clone("");
    r.run("next").prints("1.0-1deepin3");
    r.staged(reworded(log("1.0-1deepin2, 1.0-1deepin1")))
        .gives("error")
        .suggests("1.0-1deepin3");
    r.commit(nothing());
    r.ask("check --base origin/main").gives("error");
}

#[test]
fn a_commits_hash_is_never_counted_up() {
    for hash in ["abc1234", "1234567", "gabc1234"] {
        let from = format!("0.3.7+git20261230.{hash}");
        Repo::new()
            .run(&format!("next --scheme debian --from {from}"))
            .prints(&format!("{from}.1"));
    }
}

#[test]
fn a_security_update_leaves_deepins_own_project_its_own() {
    let r = Repo::new();
    r.commit(log("0.3.7") + source("native").with("example.org", "deepin.org"));
    r.run("bump --for stable --target 25 -m Fix.").exits(0);
    r.commit(nothing());
    r.run("next --to 0.3.8").prints("0.3.8");
}

#[test]
fn a_new_upstream_part_after_a_bare_suffix_is_no_invented_text() {
    for (options, next) in [
        ("upstream --to 6.0.1+dfsg", "6.0.1+dfsg-0deepin1"),
        ("rollback --to 6.0", "6.0.1+really6.0-0deepin1"),
    ] {
        Repo::new()
            .run(&format!(
                "next --scheme deepin --from 6.0.1-deepin2 --for {options}"
            ))
            .prints(next);
    }
}

#[test]
fn a_security_branch_takes_a_new_upstream_version_as_a_security_update() {
    let r = Repo::new();
    r.commit(log("1.0-1deepin1.1+dp23u1, 1.0-1deepin1"));
    r.run("next --to 1.1").prints("1.1-0deepin1");
    r.git("switch -qc release/23");
    r.run("next --for merge --to 1.1-2")
        .prints("1.1-2deepin0.1+dp23u1");
    r.run("bump --to 1.1").prints("1.1-0deepin1.1+dp23u1");
    r.staged(nothing()).finds("warning", "upgrade-path");
}

#[test]
fn a_placeholder_is_not_released() {
    let r = Repo::new();
    r.commit(log("1:1+devel UNRELEASED, 37"));
    r.run("bump --for release --target unstable")
        .exits(2)
        .says("1:1+devel");
    r.run("bump --to 38 --target unstable").prints("38");
}

#[test]
fn a_security_update_goes_on_from_the_version_that_a_revert_took_back() {
    let r = Repo::new();
    r.commit(log("1.0-1deepin1"));
    r.commit(log("1.0-1deepin2, 1.0-1deepin1"));
    r.commit(log("1.0-1deepin1"));
    r.move_to_clone("");
    r.git("switch -qc release/25");
    r.run("bump --for stable --target 25 -m Fix.")
        .prints("1.0-1deepin2.1+dp25u1");
}

#[test]
fn a_word_after_the_same_upstream_version_could_be_a_revision() {
    let r = Repo::new();
    r.commit(log("2.8.4"));
    r.run("bump --to 2.8.4-wb100 -m Fix.")
        .exits(2)
        .says("--for upstream");
}

#[test]
fn a_tag_on_another_line_gives_a_company_no_suffix_of_debians() {
    let r = Repo::new();
    r.release(recent("4.7 stable"), "v4.7");
    r.release(recent("4.8 stable, 4.7 stable"), "v4.8");
    r.git("switch -qc release/old v4.7");
    r.run("bump -m Fix. --target stable").exits(2).says("--to");
}

#[test]
fn a_native_package_goes_on_after_the_release_that_it_took_back() {
    let r = Repo::new();
    r.run("next --scheme debian --from 0.3.7+really0.3.6")
        .prints("0.3.8");
    r.run("next --scheme debian --from 4.25.3-cb8ea449")
        .prints("4.25.3-cb8ea449.1");
}

#[test]
fn whoever_signs_an_entry_of_deepins_own_project_it_is_no_import() {
    let r = Repo::new();
    r.commit(log("0.3.0") + deepin() + config("own = true"));
    r.staged(log("0.4.0rc1, 0.3.0"))
        .finds("warning", "prerelease-without-tilde");
}

#[test]
fn the_name_of_a_tag_is_no_version() {
    let r = Repo::new();
    r.commit(spec("4.7.1", DIST));
    r.run("next --to release-4.7.2").exits(2).says("--to 4.7.2");
}

#[test]
fn an_entry_that_names_nobody_gets_no_heading_for_its_author() {
    let r = Repo::new();
    r.commit(log("1.0-2 UNRELEASED, 1.0-1").with("Packager <", "<"));
    r.run("bump -m More.").exits(0);
    assert!(!r.read(CHANGELOG).contains('['));
}

#[test]
fn what_goes_back_to_debian_loses_ubuntus_suffix() {
    let r = Repo::new();
    r.commit(log("28-1ubuntu1 noble, 28-1"));
    r.run("next --target unstable").prints("28-2");
    r.run("next --target experimental --to 29").prints("29-1");
}

#[test]
fn the_name_of_a_ref_is_no_commit() {
    let r = Repo::new();
    r.commit(log("28-1"));
    r.run("next --for snapshot --commit HEAD")
        .exits(2)
        .says("no commit hash");
}

#[test]
fn deepins_change_does_not_go_to_the_pocket_of_its_import() {
    let r = Repo::new();
    r.commit(log("1.0-1+deb13u2 trixie-security") + deepin());
    r.run("bump -m Fix.").exits(0);
    assert!(
        r.read(CHANGELOG)
            .starts_with("demo (1.0-1+deb13u2deepin1) unstable;")
    );
}

#[test]
fn a_prerelease_after_ubuntus_bare_suffix_leads_to_its_release() {
    let r = Repo::new();
    let next = "next --scheme ubuntu --own --target devel --from 0.9.2ubuntu~dev2";
    r.run(next).prints("0.9.2ubuntu~dev3");
    r.run(&format!("{next} --for release"))
        .prints("0.9.2ubuntu");
}

#[test]
fn a_merge_that_is_given_its_whole_version_gets_no_second_suffix() {
    let r = Repo::new();
    r.run("next --scheme ubuntu --target devel --from 2.1-1ubuntu2 --for merge --to 3.1-2ubuntu1")
        .prints("3.1-2ubuntu1");
    r.run("next --scheme deepin --from 2.1-1deepin2 --for merge --to 3.1-2ubuntu1")
        .prints("3.1-2ubuntu1deepin1");
    r.run("next --scheme ubuntu --target jammy --from 2.1-2ubuntu1.3pop1 --for merge --to 2.1-2ubuntu1.4")
        .prints("2.1-2ubuntu1.4pop1");
}

#[test]
fn a_backport_to_one_series_after_another_stacks_no_suffixes() {
    Repo::new()
        .run("next --scheme ubuntu --for backport --target noble --from 0.5.7~25.10.1")
        .prints("0.5.7~24.04.1");
}

#[test]
fn a_suffix_that_slipped_into_upstreams_part_is_put_in_its_place() {
    let r = Repo::new();
    r.commit(log("2.75-10") + deepin() + source("quilt"));
    r.staged(log("2.75deepin1-10, 2.75-10").with("example.org", "deepin.org"))
        .suggests("2.75-10deepin1");
}

#[test]
fn plain_numbers_are_the_whole_version_of_an_own_native_package() {
    Repo::new()
        .run("next --scheme ubuntu --own --target noble --from 2.8.1 --to 2.8.2")
        .prints("2.8.2");
}

#[test]
fn a_snapshot_of_a_new_version_keeps_the_dot_before_git() {
    Repo::new()
        .run("next --scheme fedora --from 2.4-26.20210219.gitf1b83c1 --for snapshot --to 2.6 --commit 6f6bb13 --date 2024-03-01")
        .prints("2.6-1.20240301.git6f6bb13");
}

#[test]
fn a_native_package_is_never_advised_a_revision_or_the_final_release_for_its_candidate() {
    let r = Repo::new();
    r.commit(log("1.0-1") + source("native"));
    r.staged(log("1.0")).suggests("1.0.1");
    r.commit(log("1.0.1"));
    r.staged(log("1.1-rc1, 1.0.1")).suggests("1.1~rc1");
}

#[test]
fn a_word_is_no_deepin_suffix_and_a_security_update_keeps_its_meaning() {
    let r = Repo::new();
    let by_deepin = |entries| log(entries).with("example.org", "deepin.org");
    r.commit(log("643-1") + deepin() + source("quilt"));
    r.staged(by_deepin("643-2+dde, 643-1"))
        .finds("warning", "deepin-suffix-missing")
        .suggests("643-1deepin1");
    r.commit(by_deepin("643-1deepin1, 643-1"));
    r.staged(by_deepin("643-1deepin1.1+dp25, 643-1deepin1, 643-1"))
        .suggests("643-1deepin1.1+dp25u1");
}

#[test]
fn slips_on_top_of_debians_stable_update_keep_that_base() {
    let r = Repo::new();
    let base = "2.1-8+deb12u1";
    r.commit(log(base) + deepin() + source("quilt"));
    let slip = |version: &str| {
        r.staged(log(&format!("{version}, {base}")).with("example.org", "deepin.org"))
    };
    for version in ["2.1-8+deb12u1.1", "2.1-8+deb12u1-deepin1"] {
        assert_eq!(slip(version).suggestions(), ["2.1-8+deb12u1deepin1"]);
    }
    assert_eq!(
        slip("2.1-8+deb12u2").suggestions(),
        ["2.1-8+deb12u2deepin1", "2.1-8+deb12u1deepin1"]
    );
}

#[test]
fn a_native_security_update_may_not_take_unstables_next_number() {
    let r = Repo::new();
    r.commit(log("5"));
    r.staged(log("6 bookworm-security, 5"))
        .finds("warning", "debian-stable-suffix")
        .suggests("5+deb12u1");
    r.staged(log("5.1 bookworm-security, 5")).gives("ok");
}

#[test]
fn a_name_that_two_packages_have_chooses_neither() {
    let r = Repo::new();
    r.commit(krate("1.0.0") + spec("1.0.0", "1").under("packaging"));
    r.run("bump --package demo")
        .exits(2)
        .says("packaging/demo.spec");
    r.run("next").prints("1.0.1");
}

#[test]
fn an_open_entry_that_goes_to_an_older_series_is_said_to_pass_the_newer() {
    let r = Repo::new();
    r.commit(recent("2.1 UNRELEASED, 2.0 noble"));
    r.run("next --for release --target jammy")
        .says("above 2.0 in Ubuntu 24.04");
}

#[test]
fn a_merge_takes_no_described_commit_for_a_revision() {
    Repo::new()
        .run("next --scheme ubuntu --from 0.32-0ubuntu1 --for merge --to 0.33-3-gabcdef12")
        .exits(2)
        .says("--for upstream");
}

#[test]
fn a_backport_leaves_the_custom_of_plain_numbers() {
    let r = Repo::new();
    r.commit(log("1.2~20.04.1 focal, 1.2 jammy, 1.1 jammy, 1.0 jammy"));
    assert_eq!(r.run("next --target jammy").line(), "1.3");
    assert_eq!(r.run("next --target focal").line(), "1.2~20.04.2");
}

#[test]
fn a_missing_revision_goes_before_the_suffix_of_a_series() {
    let r = Repo::new();
    r.commit(recent("1.0-1~bpo12+1 bookworm-backports") + source("quilt"));
    r.staged(recent(
        "1.1~bpo12+1 bookworm-backports, 1.0-1~bpo12+1 bookworm-backports",
    ))
    .suggests("1.1-1~bpo12+1");
}

#[test]
fn an_open_entry_keeps_what_it_has_reached() {
    for (entries, options, expected) in [
        ("4.29.0 UNRELEASED, 4.28.4", "--for patch", "4.29.0"),
        ("4.29.0 UNRELEASED, 4.28.4", "--for major", "5.0.0"),
        (
            "2.2-1 UNRELEASED, 2.1-1",
            "--for snapshot --commit abcd123 --date 2024-02-01",
            "2.2+git20240201.abcd123-1",
        ),
        (
            "2.2-0ubuntu1~22.04.1 UNRELEASED, 2.1-0ubuntu1~22.04.1 jammy",
            "--for stable",
            "2.2-0ubuntu1~22.04.1",
        ),
    ] {
        let r = Repo::new();
        r.commit(log(entries));
        assert_eq!(r.run(&format!("next {options}")).line(), expected);
    }
}

#[test]
fn a_topic_of_the_main_line_goes_to_the_development_series() {
    let r = Repo::new();
    r.commit(log("1.0-1ubuntu1 noble"));
    r.git("switch -qc fix");
    assert_eq!(r.run("next").line(), "1.0-1ubuntu2");
}

#[test]
fn a_repacked_package_keeps_the_mark_that_its_watch_file_names() {
    let r = Repo::new();
    r.commit(log("3.4+ds1-2"));
    r.run("next --to 3.5").says("3.5-1").says("was repacked");
    r.commit(file(
        "debian/watch",
        "version=4\nopts=repacksuffix=+ds1,pgpmode=auto \\\n",
    ));
    r.run("next --to 3.5").prints("3.5+ds1-1");
}

#[test]
fn an_archives_own_stable_is_not_taken_for_debians() {
    let r = Repo::new();
    r.commit(log("2.8 stable, 2.7 stable"));
    r.run("next --for stable").exits(2).says("--target");
}

#[test]
fn a_native_package_may_leave_its_trials_in_a_ppa() {
    let r = Repo::new();
    r.commit(log("0.1.5~ppa2 noble, 0.1.5~ppa1 noble"));
    r.run("next --to 0.1.5").prints("0.1.5");
    r.run("next --for release").prints("0.1.5");
}

#[test]
fn a_whole_version_takes_no_commit() {
    let r = Repo::new();
    r.commit(spec("3.0.20", "1%{?dist}"));
    r.run("next --to 3.0.21-1 --commit 01234ae")
        .exits(2)
        .says("give only upstream's version");
}

#[test]
fn a_spec_that_fetches_by_commit_can_go_back() {
    let pinned = format!(
        "%global commit {}\nSource0: https://example.org/archive/%{{commit}}.tar.gz\nSummary:",
        "ab".repeat(20)
    );
    let r = Repo::new();
    r.commit(spec("2.0", "1%{?dist}").with("Summary:", &pinned));
    r.run("bump --for rollback --to 1.9")
        .exits(2)
        .says("--commit");
    let older = "cd".repeat(20);
    r.run(&format!("bump --for rollback --to 1.9 --commit {older}"))
        .prints("1:1.9-1%{?dist}");
    assert!(r.read("demo.spec").contains(&older));
}

#[test]
fn a_native_backport_is_no_prerelease() {
    let r = Repo::new();
    r.commit(log("0.40.1~22.04.3 jammy, 0.40.1 noble"));
    r.run("bump --for release --target jammy")
        .exits(2)
        .says("no prerelease");
}

#[test]
fn an_open_entry_is_not_finished_under_a_number_that_is_tagged_elsewhere() {
    let r = Repo::new();
    r.release(log("1.0"), "1.0");
    r.commit(log("1.1 UNRELEASED, 1.0"));
    r.git("switch -qc other");
    r.release(reworded(log("1.1")).then(&log("1.0").text()), "1.1");
    r.git("switch -q main");
    r.run("bump --for release").exits(2).says("1.1");
}

#[test]
fn a_line_with_plain_numbers_keeps_them_in_a_security_update() {
    let r = Repo::new();
    r.commit(log("1.8.2.3 bookworm, 1.8.2.2 bookworm-security"));
    r.run("next --target bookworm-security").prints("1.8.2.4");
    r.run("next --for stable").prints("1.8.2.4");
}

#[test]
fn backports_that_go_to_the_series_itself_go_on_so() {
    for options in ["--target bookworm", "--for stable --target bookworm"] {
        let r = Repo::new();
        r.commit(log("4.1-1~bpo12+1 bookworm, 4.1-1 trixie"));
        r.run(&format!("bump {options} -m Fix."))
            .prints("4.1-1~bpo12+2");
        assert!(
            r.read(CHANGELOG)
                .starts_with("demo (4.1-1~bpo12+2) bookworm;")
        );
    }
}

#[test]
fn a_companys_own_distribution_counts_towards_its_plain_numbers() {
    let r = Repo::new();
    r.commit(log("1.3.0 bookworm, 1.2.2 pve"));
    r.run("next --target bookworm").prints("1.3.1");
}

#[test]
fn a_rollback_names_the_repacked_tarball_that_the_package_had() {
    let r = Repo::new();
    r.commit(log("2.15+dfsg-2, 2.13+dfsg-7"));
    r.run("next --for rollback --to 2.13")
        .prints("2.15+dfsg+really2.13+dfsg-1");
}

#[test]
fn a_ppas_form_outlasts_a_merge_from_the_newer_series() {
    let r = Repo::new();
    r.commit(log(
        "2.0-0ubuntu1 noble, 1.4-0ubuntu1~ppa2 jammy, 1.4-0ubuntu1 noble",
    ));
    for options in ["--for backport --target jammy", "--target jammy"] {
        r.run(&format!("next {options}"))
            .prints("2.0-0ubuntu1~ppa1");
    }
}

#[test]
fn a_step_does_not_drop_a_word_that_no_scheme_knows() {
    let r = Repo::new();
    r.run("next --scheme debian --from 2.4.1+0~mr26.2 --for minor")
        .exits(2)
        .says("which 2.5.0 would lose");
    r.run("next --scheme debian --from 2.4.1+0~mr26.2 --to 2.5")
        .exits(2);
    r.run("next --scheme debian --from 2.4.1+0~mr26.2 --for change --to 2.5")
        .prints("2.5");
    r.run("next --scheme debian --from 2.4.1+git20260101.1f9a0bc --for minor")
        .prints("2.5.0");
}

#[test]
fn a_rebuild_keeps_the_number_of_an_open_entry() {
    for beneath in ["1.0-2", "0.9-0ubuntu1 devel"] {
        let r = Repo::new();
        r.commit(log(&format!("1.0-2ubuntu1 UNRELEASED, {beneath}")));
        r.run("bump --for rebuild").prints("1.0-2ubuntu1");
        r.run("bump --for rebuild").prints("1.0-2ubuntu1");
        assert_eq!(r.read(CHANGELOG).matches("Rebuild").count(), 1);
    }
}

#[test]
fn an_open_entry_that_was_numbered_for_a_stable_series_is_renumbered_for_development() {
    for (open, released) in [
        ("2.0-0ubuntu0.24.04.1", "2.0-0ubuntu1"),
        ("1.4-0ubuntu1.1", "1.4-0ubuntu2"),
    ] {
        let r = Repo::new();
        r.commit(log(&format!("{open} UNRELEASED, 1.4-0ubuntu1 noble")));
        r.run("next --for release --target noble").prints(open);
        r.run("bump --for release --target devel").prints(released);
    }
}

#[test]
fn a_release_is_never_another_prerelease() {
    for from in ["0.4.0~rc1~24.04.1", "0.4.0~rc1~ppa1"] {
        let r = Repo::new();
        r.commit(log(&format!("{from} noble, 0.3.2 jammy")));
        r.run("next --for release --target noble")
            .exits(2)
            .says("--for change --to");
        r.run("next --for change --to 0.4.0 --target noble")
            .prints("0.4.0");
    }
}

#[test]
fn a_prerelease_in_the_revisions_place_goes_on_there() {
    let r = Repo::new();
    r.commit(log("1.1.0-beta2"));
    r.run("next --to 1.1.0-beta3").prints("1.1.0-beta3");
}

#[test]
fn a_ppas_build_of_an_upload_is_not_released_above_it() {
    let r = Repo::new();
    r.commit(log("37.1ubuntu0~ppa1 jammy, 37.1ubuntu0 noble"));
    r.run("next --for release --target jammy")
        .exits(2)
        .says("used already");
}
