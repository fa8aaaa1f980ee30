//! A release branch stays below the releases of the other lines.

use crate::support::*;

#[test]
fn a_release_branch_may_not_take_a_version_that_was_tagged_on_another_line() {
    let r = Repo::new();
    r.release(log("1.0-3"), "debian/1.0-3");
    r.git("branch release/1.0");
    r.release(log("1.1-1, 1.0-3") + file("code", "new"), "debian/1.1-1");
    r.git("switch -qc pick release/1.0");
    r.commit(log("1.1-1, 1.0-3"));
    r.ask("check --base release/1.0")
        .finds("error", "version-tagged-elsewhere");
}

#[test]
fn an_old_line_does_not_pass_the_newest_release_in_silence() {
    let r = Repo::new();
    for version in ["1.0.0", "1.1.0", "1.2.0"] {
        r.release(krate(version), &format!("v{version}"));
    }
    r.git("switch -qc 1.0.x v1.0.0");
    assert_eq!(r.run("next").err, "");
    r.run("bump --for minor").exits(2).says("outranks 1.2.0");
    r.run("next --to 1.3.0")
        .says("outranks 1.2.0")
        .prints("1.3.0");
    r.git("switch -qc topic");
    r.run("bump --for minor")
        .says("outranks 1.2.0")
        .prints("1.3.0");
}

#[test]
fn a_native_packages_old_line_does_not_step_past_the_newest_release() {
    let r = Repo::new();
    for entries in ["2.8", "2.9, 2.8", "2.10, 2.9, 2.8"] {
        r.release(log(entries), entries.split(',').next().unwrap());
    }
    r.git("switch -qc release/2.8 2.8");
    r.run("bump -m Fix.").exits(2).says("outranks 2.10");
    r.staged(log("2.11, 2.8"))
        .finds("warning", "upgrade-path")
        .suggests("2.8.1");
    r.staged(log("2.10, 2.8")).suggests("2.8.1");
    r.git("reset -q --hard");
    r.work(1, "work");
    r.run("ci-version").says("2.8.1~ci1+g");
    r.run("bump -m Fix. --to 2.8.1").prints("2.8.1");
    r.run("bump --for release").exits(0);
    r.commit(nothing());
    r.staged(log("2.11, 2.8.1, 2.8")).suggests("2.8.2");
}

#[test]
fn in_deepin_an_old_line_stays_below_what_the_default_branch_has_built() {
    let r = Repo::new();
    r.commit(log("6.5.39") + config("scheme = \"deepin\"\nown = true\n"));
    r.git("branch release/25");
    r.commit(log("6.5.40, 6.5.39"));
    r.move_to_clone("");
    r.git("switch -q release/25");
    r.run("bump -m Fix.")
        .exits(2)
        .says("outranks 6.5.40, which");
}

#[test]
fn a_release_branch_does_not_step_over_the_next_release_of_another_line() {
    let r = Repo::new();
    for entries in ["2.16.2", "2.16.3, 2.16.2", "2.17.0, 2.16.3, 2.16.2"] {
        r.release(log(entries), entries.split(',').next().unwrap());
    }
    r.git("switch -qc release/2507 2.16.2");
    r.run("bump -m Fix.").exits(2).says("outranks 2.16.3");
    r.staged(log("2.16.4, 2.16.2"))
        .finds("warning", "upgrade-path");
    r.staged(log("2.16.2.1, 2.16.2")).gives("ok");
}

#[test]
fn a_release_branch_does_not_step_over_another_lines_revisions() {
    let r = Repo::new();
    r.release(log("1.0-1deepin1"), "1.0-1deepin1");
    r.release(log("1.0-1deepin2, 1.0-1deepin1"), "1.0-1deepin2");
    r.git("switch -qc release/old 1.0-1deepin1");
    r.run("bump -m Fix.").exits(2).says("outranks 1.0-1deepin2");
    r.run("next --target 23").prints("1.0-1deepin1.1+dp23u1");
    r.staged(log("1.0-1deepin3, 1.0-1deepin1"))
        .finds("warning", "upgrade-path");
}

#[test]
fn a_topic_that_tracks_a_release_branch_stays_on_its_line() {
    let r = Repo::new();
    for entries in ["2.9.1", "2.9.2, 2.9.1", "2.9.3, 2.9.2, 2.9.1"] {
        r.release(log(entries), entries.split(',').next().unwrap());
    }
    r.git("branch release/old 2.9.1");
    r.git("switch -qc hotfix --track release/old");
    r.work(1, "fix");
    r.run("bump -m Fix.").exits(2).says("such as 2.9.1.1");
    r.run("ci-version --base release/old").says("2.9.1.1~ci1+g");
}

#[test]
fn a_line_with_a_suffix_does_not_step_onto_another_lines_release() {
    let r = Repo::new();
    r.release(log("2.6.0"), "v2.6.0");
    for entries in ["2.7.0, 2.6.0", "2.8.0, 2.7.0, 2.6.0"] {
        r.release(log(entries), &format!("v{}", &entries[..5]));
    }
    r.git("switch -qc release/old v2.6.0");
    r.commit(log("2.6.0-wb100, 2.6.0"));
    r.run("bump --for minor -m New.")
        .exits(2)
        .says("outranks 2.7.0");
}

#[test]
fn a_changelog_that_its_tags_have_left_behind_is_not_counted_on() {
    let r = Repo::new();
    r.release(log("4.2.41"), "4.2.41");
    r.release(file("notes", "New."), "4.2.42");
    r.run("next").prints("4.2.42");
    r.work(1, "notes");
    r.run("bump -m Fix.").exits(2).says("the tag 4.2.42");
    r.run("next --to 4.2.43").prints("4.2.43");
}

#[test]
fn a_series_branch_does_not_count_on_to_a_newer_series_release() {
    let r = Repo::new();
    r.release(log("0.5.1 kinetic"), "ubuntu/0.5.1");
    r.release(log("0.5.2 lunar, 0.5.1 kinetic"), "ubuntu/0.5.2");
    r.git("switch -qc ubuntu/jammy ubuntu/0.5.1");
    r.commit(log("0.5.1~22.04.1 jammy, 0.5.1 kinetic"));
    r.run("next --for patch").exits(2).says("outranks 0.5.2");
    r.run("next").prints("0.5.1~22.04.2");
}

#[test]
fn a_backport_over_an_open_entry_must_name_its_version() {
    let r = Repo::new();
    r.commit(log("1.0-3 UNRELEASED, 1.0-2"));
    r.run("next --for backport --target bookworm-backports")
        .exits(2)
        .says("--to");
    r.run("next --for backport --target bookworm-backports --to 1.0-3")
        .prints("1.0-3~bpo12+1");
    r.commit(log("0.6.1 UNRELEASED, 0.6.0 noble"));
    r.run("next --for backport --target jammy")
        .exits(2)
        .says("--to");
    r.run("next --for backport --target jammy --to 0.6.1")
        .prints("0.6.1~22.04.1");
}

#[test]
fn a_refusal_offers_no_version_that_another_line_has_released() {
    let r = Repo::new();
    for version in ["0.3.3", "0.3.4", "0.3.5"] {
        r.release(krate(version), &format!("v{version}"));
    }
    r.git("switch -qc v0.3.x v0.3.3");
    assert!(!r.run("bump").exits(2).err.contains("such as"));
}

#[test]
fn a_stable_update_that_takes_the_next_series_number_is_advised_its_own() {
    let r = Repo::new();
    r.release(log("2.262 noble"), "2.262");
    r.release(log("2.263 oracular, 2.262 noble"), "2.263");
    r.move_to_clone("");
    r.git("switch -qc ubuntu/noble 2.262");
    let own = log("2.263 noble, 2.262 noble")
        .with("A change.", "Fix.")
        .with("Jan 2024", "Sep 2025");
    r.staged(own).suggests("2.262ubuntu0.24.04.1");
}

#[test]
fn status_names_no_version_that_bump_would_refuse() {
    let r = Repo::new();
    r.release(krate("1.1.0"), "v1.1.0");
    r.release(krate("1.1.1"), "v1.1.1");
    r.git("switch -qc release/old v1.1.0");
    r.work(1, "fix");
    assert!(!r.run("status").says("changed").out.contains("1.1.2"));
}

#[test]
fn an_open_entry_is_not_finished_under_a_number_that_the_default_branch_has_used() {
    let r = Repo::new();
    let open = r.commit(reworded(log("1.0-2 UNRELEASED, 1.0-1")));
    r.commit(log("1.0-2, 1.0-1").with("A change.", "Theirs."));
    r.move_to_clone("");
    r.git(&format!("switch -qc side {open}"));
    r.run("bump --for release --target unstable")
        .prints("1.0-3");
}

#[test]
fn a_series_branch_stays_below_the_main_lines_upload() {
    let r = Repo::new();
    r.commit(log("0.1.19 bullseye, 0.1.18 bullseye"));
    r.git("branch bullseye");
    r.commit(log("0.1.20 bookworm, 0.1.19 bullseye, 0.1.18 bullseye"));
    r.move_to_clone("");
    r.git("switch -q bullseye");
    r.run("next").prints("0.1.19+deb11u1");
    let own = |version| {
        log(&format!(
            "{version} bullseye, 0.1.19 bullseye, 0.1.18 bullseye"
        ))
    };
    r.staged(own("0.1.21")).finds("warning", "upgrade-path");
    r.staged(reworded(own("0.1.20"))).suggests("0.1.19+deb11u1");
}

#[test]
fn a_series_branch_with_room_is_advised_its_own_next_number() {
    let r = Repo::new();
    let old = "5.1.2 bookworm, 5.1.1 bookworm";
    r.commit(log(old));
    r.git("branch stable-bookworm");
    r.commit(log(&format!("6.0.4 trixie, {old}")));
    r.git("switch -q stable-bookworm");
    let found = r.staged(log(&format!("6.0.5 bookworm, {old}")));
    assert_eq!(
        found.finds("warning", "upgrade-path").suggestions(),
        ["5.1.3"]
    );
}

#[test]
fn a_release_branch_stays_below_the_default_branchs_untagged_upload() {
    let r = Repo::new();
    r.commit(log("5.1.3"));
    r.commit(reworded(log("5.2.0, 5.1.3")));
    r.move_to_clone("");
    r.git("switch -qc release/5.1 HEAD~");
    r.run("bump --for minor -m Fix.")
        .exits(2)
        .says("origin/main");
    let found = r.staged(log("5.2.0, 5.1.3")).suggests("5.1.4");
    assert!(!found.out.contains("rebase"));
}

#[test]
fn an_old_line_is_known_by_its_own_release_or_by_the_branch_that_it_holds() {
    for (name, tag) in [("develop/eagle", "8.1.3"), ("stable-8", "unrelated")] {
        let r = Repo::new();
        r.commit(log("8.1.2"));
        r.git(&format!("switch -qc {name}"));
        r.release(log("8.1.3, 8.1.2"), tag);
        r.git("switch -q main");
        r.commit(reworded(log("9.1.6, 9.0.0, 8.1.2")));
        r.move_to_clone("");
        r.git(&format!("switch -q --no-track -c fix origin/{name}"));
        let found = r.staged(log("9.1.6, 8.1.3, 8.1.2"));
        assert_eq!(found.suggestions(), ["8.1.4"]);
        r.git("reset -q --hard");
        r.run("next --for major").exits(2);
    }
}

#[test]
fn a_topic_that_steps_over_other_lines_numbers_is_warned() {
    let r = Repo::new();
    for version in ["5.0.17", "5.0.18", "6.0.0"] {
        r.release(krate(version), version);
    }
    r.git("switch -qc eagle 5.0.17");
    r.run("next").exits(0).says("5.0.19 outranks 5.0.18");
    r.git("switch -qc 5.0.y");
    r.run("next").exits(2);
}

#[test]
fn a_member_that_went_out_under_the_projects_tag_on_another_line_is_stepped_over() {
    let both = |own, sys| krate(own) + named_crate("sys", sys).under("sys");
    let r = Repo::new();
    r.release(both("0.40.1", "0.38.1"), "v0.40.1");
    r.git("switch -qc hotfix");
    r.release(both("0.40.2", "0.38.2"), "v0.40.2");
    r.git("switch -q main");
    r.work(1, "sys/code");
    r.run("next --package sys").prints("0.38.3");
    let build = r.run("ci-version --package demo").line();
    assert!(build.starts_with("0.40.3-"), "{build}");
}

#[test]
fn a_branch_that_is_named_for_its_last_releases_line_keeps_that_up() {
    let r = Repo::new();
    r.release(krate("0.12.1"), "v0.12.1");
    r.release(krate("0.13.0"), "v0.13.0");
    r.git("switch -qc demo-0.12 v0.12.1");
    assert_eq!(r.staged(krate("0.13.0")).suggestions(), ["0.12.2"]);
    r.staged(krate("0.13.1")).finds("warning", "upgrade-path");
}

#[test]
fn no_prerelease_leads_to_a_version_that_another_line_has_released() {
    let r = Repo::new();
    r.release(krate("0.72.0"), "v0.72.0");
    r.git("switch -qc hotfix");
    r.release(krate("0.72.1"), "v0.72.1");
    r.git("switch -q main");
    r.work(1, "code");
    r.run("next --for prerelease").prints("0.72.2-alpha.1");
    r.run("next --for prerelease --to rc").prints("0.72.2-rc.1");
}

#[test]
fn a_release_branch_stays_below_another_lines_prerelease() {
    let r = Repo::new();
    r.release(krate("2.18.3"), "v2.18.3");
    r.release(krate("2.19.0-rc.2"), "v2.19.0-rc.2");
    r.git("switch -qc 2.18 v2.18.3");
    r.run("next").prints("2.18.4");
    r.run("next --for minor").exits(2).says("2.19.0-rc.2");
}

#[test]
fn an_old_lines_entry_for_the_newer_series_is_warned_of() {
    let old = "8.2.10 bookworm, 8.2.9 bookworm";
    let r = Repo::new();
    r.commit(log(old));
    r.release(log(&format!("9.1.0 trixie, {old}")), "9.1.0");
    r.git("switch -qc stable-8 HEAD~");
    r.staged(log(&format!("8.2.11 trixie, {old}")))
        .finds("warning", "entry-for-other-series");
}

#[test]
fn a_stable_branch_whose_plain_number_is_taken_gets_one_answer_from_each_command() {
    let old = "5.5-2 bookworm, 5.5-1 bookworm";
    let r = Repo::new();
    r.commit(log(old));
    r.commit(reworded(log(&format!("5.5-3 trixie, {old}"))));
    r.move_to_clone("");
    r.git("switch -qc stable-bookworm HEAD~");
    r.work(1, "code");
    r.run("next").prints("5.5-2+deb12u1");
    r.run("next --for stable").prints("5.5-2+deb12u1");
    let build = r.run("ci-version --write").line();
    assert!(build.starts_with("5.5-2+deb12u1~ci"), "{build}");
    assert!(!r.run("check").out.contains("outranks"));
}

#[test]
fn a_fresh_release_branch_of_deepins_leaves_the_main_line_its_numbers() {
    let r = Repo::new();
    r.commit(log("1.0-1deepin1") + source("quilt"));
    r.git("switch -qc release/25");
    r.run("next").prints("1.0-1deepin1.1+dp25u1");
    r.run("next --to 1.1").prints("1.1-0deepin1.1+dp25u1");
    r.staged(log("1.0-1deepin2, 1.0-1deepin1"))
        .finds("warning", "deepin-security-update")
        .suggests("1.0-1deepin1.1+dp25u1");
    r.git("reset -q --hard");
    r.run("bump -m Fix.").prints("1.0-1deepin1.1+dp25u1");
    r.ask("check").gives("ok");
}

#[test]
fn an_untagged_line_is_known_by_its_name_and_stays_below_the_default_branch() {
    let r = Repo::new();
    r.commit(krate("1.2.3"));
    r.commit(krate("1.3.0-dev"));
    r.move_to_clone("");
    r.git("switch -qc mr1.2 HEAD~");
    r.run("next").prints("1.2.4");
    r.run("next --for minor")
        .exits(2)
        .says("outranks 1.3.0-dev");
}

#[test]
fn a_step_that_leaves_the_line_of_its_branch_must_be_named() {
    for branch in ["mr9.5", "9.5.x", "branch-9.5"] {
        let r = Repo::new();
        r.commit(krate("9.5.8"));
        r.git(&format!("switch -qc {branch}"));
        r.run("next").prints("9.5.9");
        r.run("next --for minor").exits(2).says("--to");
        r.run("next --to 9.6.0").prints("9.6.0");
    }
}

#[test]
fn a_fresh_release_branch_gets_no_number_outside_its_name() {
    let r = Repo::new();
    r.commit(krate("1.2.5"));
    for branch in ["release/1.3", "release/1.3.0"] {
        r.git(&format!("switch -qc {branch}"));
        r.run("next").exits(2).says("--to");
        r.run("next --for minor").prints("1.3.0");
    }
    r.git("switch -qc release/24.04");
    r.run("next").prints("1.2.6");
}

#[test]
fn a_line_passes_the_fixes_of_its_own_side_branch() {
    let r = Repo::new();
    r.release(log("2.0.1.0"), "2.0.1.0");
    r.git("branch mr2.0");
    r.git("switch -qc mr2.0.1");
    r.release(log("2.0.1.1, 2.0.1.0"), "2.0.1.1");
    r.git("switch -q mr2.0");
    r.staged(log("2.0.2.0, 2.0.1.0")).gives("ok");
}

#[test]
fn deepins_main_line_takes_no_number_that_a_release_branch_has_built() {
    let (r, built) = (Repo::new(), log("1.0-2deepin2, 1.0-2deepin1"));
    r.commit(log("1.0-2deepin1"));
    r.git("switch -qc release/25");
    r.commit(built.clone());
    r.git("switch -q main");
    r.move_to_clone("");
    r.run("next").prints("1.0-2deepin3");
    r.staged(reworded(built.clone()))
        .finds("error", "version-in-two-series");
    r.staged(built).gives("ok");
}

#[test]
fn a_companys_release_branch_gets_no_suffix_of_ubuntus() {
    let (r, old) = (Repo::new(), "1.9.1 jammy, 1.9.0 jammy");
    r.release(log(old), "1.9.1");
    r.release(log(&format!("1.9.2 jammy, {old}")), "1.9.2");
    r.git("switch -qc noble");
    r.commit(log(&format!("2.0.0 noble, 1.9.2 jammy, {old}")));
    r.git("switch -qc release/1.9 1.9.1");
    r.run("next").exits(2).says("such as 1.9.1.1");
}

#[test]
fn a_manifest_that_its_tags_have_left_behind_is_not_counted_on() {
    let r = Repo::new();
    r.release(krate("2.7.2"), "2.7.2");
    r.release(file("code", "new"), "2.8.0");
    r.work(1, "notes");
    r.run("next").exits(2).says("2.8.0");
    r.run("next --for minor").exits(2).says("2.8.0");
    r.run("next --to 2.8.1").prints("2.8.1");
}

/// A clone on `release/25`, which was cut at the last of the main line's entries.
fn deepins_release_branch(entries: &str, settings: &str) -> Repo {
    let r = Repo::new();
    r.commit(log(entries.rsplit(", ").next().unwrap()) + deepin() + config(settings));
    r.git("branch release/25");
    r.commit(log(entries));
    r.move_to_clone("");
    r.git("switch -q release/25");
    r
}

#[test]
fn deepins_release_branch_stays_below_the_main_lines_change() {
    let r = deepins_release_branch("2.8-1deepin1, 2.8-1", "");
    r.run("next").prints("2.8-1deepin0.1+dp25u1");
    r.run("next --for snapshot --commit abc1234")
        .exits(2)
        .says("outranks 2.8-1deepin1");
    r.run("next --for merge --to 2.8-1+deb13u1")
        .exits(0)
        .says("outranks 2.8-1deepin1");
}

#[test]
fn deepins_own_project_does_not_count_on_from_the_main_lines_version() {
    let r = deepins_release_branch("1.2.8-1, 1.2.7-1, 1.2.6-1", "own = true");
    let outcome = r.staged(reworded(log("1.2.7-1, 1.2.6-1")));
    assert_eq!(outcome.suggestions(), ["1.2.6-2"]);
}

#[test]
fn a_native_update_that_is_named_may_pass_another_line() {
    let r = Repo::new();
    r.release(log("2.2.4"), "2.2.4");
    r.git("branch 2.2.y");
    r.release(log("2.2.4ubuntu0.1 hirsute, 2.2.4"), "2.2.4ubuntu0.1");
    r.git("switch -q 2.2.y");
    r.run("next --for stable --target bullseye-security")
        .exits(2)
        .says("with --to");
    r.run("next --to 2.2.4+deb11u1 --target bullseye-security")
        .prints("2.2.4+deb11u1");
}

#[test]
fn a_placeholder_that_the_tags_replace_is_not_counted_on() {
    let r = Repo::new();
    r.release(krate("0.0.0-development"), "v3.0.0");
    r.run("bump").exits(2).says("v3.0.0");
}

#[test]
fn a_number_that_the_default_branch_gave_an_untagged_crate_is_not_taken_unasked() {
    let r = Repo::new();
    let start = r.commit(krate("0.6.0"));
    r.git("tag v0.6.0");
    r.commit(krate("0.6.1"));
    r.commit(krate("0.7.0"));
    r.move_to_clone("");
    r.git(&format!("switch -qc demo-0.6.x {start}"));
    r.run("next").exits(2).says("has had 0.6.1");
    r.run("next --to 0.6.1").exits(0).says("has had 0.6.1");
    r.run("next --to 0.6.2").prints("0.6.2");
}

#[test]
fn a_later_tag_does_not_hide_the_main_lines_untagged_uploads() {
    let r = Repo::new();
    let start = r.commit(log("0.3.4-1"));
    r.release(log("0.4.0-1, 0.3.4-3, 0.3.4-2, 0.3.4-1"), "v0.4.0");
    r.move_to_clone("");
    r.git(&format!("switch -qc release/0.3 {start}"));
    r.run("next").exits(2).says("outranks 0.3.4-2");
}

#[test]
fn a_security_update_that_a_release_branch_has_taken_is_followed_by_the_next() {
    let (r, first) = (Repo::new(), "1.0-1deepin1.1+dp25u1, 1.0-1deepin1");
    r.commit(log("1.0-1deepin1") + deepin());
    r.git("switch -qc release/25");
    let start = r.commit(log(first));
    let second = log(&format!("1.0-1deepin1.1+dp25u2, {first}"));
    r.commit(second.clone());
    r.git("switch -q main");
    r.move_to_clone("");
    r.git(&format!("switch -qc fix {start}"));
    let mine = log("1.0-1deepin1.1+dp25u2").with("A change.", "Mine.");
    r.staged(log(first).after(&mine.text()))
        .finds("error", "version-in-two-series")
        .suggests("1.0-1deepin1.1+dp25u3");
}

#[test]
fn an_old_line_with_revisions_does_not_count_on_past_the_main_line() {
    let r = Repo::new();
    let start = r.commit(log("4.1-3"));
    r.commit(log("5.0-1, 4.3-1, 4.2-1, 4.1-3"));
    r.move_to_clone("");
    r.git(&format!("switch -qc stable-6 {start}"));
    r.run("next --for minor").exits(2).says("outranks 4.2-1");
    r.run("next --for patch").prints("4.1.1-1");
    r.run("next --to 4.4").exits(0);
}

#[test]
fn a_version_of_two_numbers_stays_on_the_line_that_they_name() {
    let r = Repo::new();
    r.commit(log("4.1-3"));
    r.git("switch -qc release/4.1");
    r.run("next --for minor").exits(2).says("release/4.1");
}

#[test]
fn deepins_own_project_leaves_the_next_number_to_the_main_line() {
    let r = Repo::new();
    r.commit(log("5.0.15") + config("scheme = 'deepin'\nown = true"));
    r.git("switch -qc release/25");
    r.run("bump -m Fix.").prints("5.0.15.1");
    r.commit(nothing());
    r.run("next").prints("5.0.15.2");
}
