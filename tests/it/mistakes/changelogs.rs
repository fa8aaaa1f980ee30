use crate::support::*;

const SIGNED_ON: &str = "Mon, 15 Jan 2024";

/// A changelog whose entries are signed when bookworm and noble are released.
fn recent(entries: &str) -> Files {
    log(entries).saved(|text| text.replace(SIGNED_ON, "Mon, 01 Dec 2025"))
}

fn upload(old: &str, new: &str) -> Outcome {
    Repo::new().change(recent(old), recent(&format!("{new}, {old}")))
}

#[test]
fn a_version_is_judged_against_its_target() {
    for (old, new, level, rule) in [
        (
            "1.0-3+deb12u1 bookworm",
            "1.0-4 bookworm",
            "flag",
            "debian-stable-suffix",
        ),
        (
            "1.0-3+deb12u1 bookworm",
            "1.0-3+deb12u1+deb12u2 bookworm",
            "flag",
            "debian-stable-suffix",
        ),
        (
            "1.0-3",
            "1.0-3+bpo12+1 bookworm-backports",
            "error",
            "above-newer-series",
        ),
        (
            "2.0-2ubuntu1 noble",
            "2.0-2ubuntu1~bpo20.04.1 jammy-backports",
            "error",
            "wrong-series",
        ),
        (
            "2.0-2ubuntu1 noble",
            "2.0-2ubuntu1.1 jammy-backports",
            "flag",
            "above-newer-series",
        ),
        ("1.0-3", "1.0-3ubuntu1", "flag", "wrong-series"),
        ("1.0-3", "1:1.0-3", "error", "version-reused-under-epoch"),
        (
            "1.0-1",
            "1.0-2 unstabel",
            "warning",
            "distribution-misspelt",
        ),
        (
            "1.0-1",
            "1.0-2 UNRELASED",
            "warning",
            "distribution-misspelt",
        ),
        (
            "2.0-2ubuntu1 noble",
            "2.0-2ubuntu2 nobel",
            "warning",
            "distribution-misspelt",
        ),
        (
            "2.0-2ubuntu3 noble",
            "2.0-2ubuntu2 zestful",
            "error",
            "version-not-higher",
        ),
        ("1.2-3", "1.2-3+rb1deepin1", "error", "deepin-build-tag"),
        ("1.4-1deepin1", "1.4-2", "flag", "deepin-suffix-missing"),
        (
            "1.0 resolute",
            "1.0ubuntu1 devel",
            "warning",
            "ubuntu-suffix-form",
        ),
        (
            "1.0-1",
            "1.0-2 RELEASED",
            "warning",
            "distribution-misspelt",
        ),
    ] {
        upload(old, new).finds(level, rule);
    }
}

#[test]
fn a_trap_is_flagged_when_it_is_set() {
    for (old, new, rule) in [
        ("1.0-1", "1.1+rc1-1", "prerelease-without-tilde"),
        ("1.0+dfsg-1", "1.1+dfsg~rc1-1", "repack-mark-misplaced"),
        ("1.0-1", "1.1.dfsg-1", "repack-mark-misplaced"),
        ("1.0-1", "1.0+gitabc1234-1", "ordered-by-hash"),
        ("1.0-1", "1.0+git20240115-g4d90138", "ordered-by-hash"),
        ("2.7.0-1", "2.8.x-1", "wildcard-version"),
        ("6.5.9", "6.5.10.", "wildcard-version"),
        ("0.4.1.7-1", "41.8-1", "version-jump"),
    ] {
        upload(old, new).finds("flag", rule);
    }
}

#[test]
fn the_source_format_is_held_against_the_version_as_dpkg_holds_it() {
    for (format, old, new) in [("quilt", "1.0-5", "1.1"), ("native", "1.0", "1.1-1")] {
        let r = Repo::new();
        r.change(log(old) + source(format), log(&format!("{new}, {old}")))
            .finds("error", "debian-source-format");
        r.commit(nothing());
        r.staged(log(&format!("{new}1, {new}, {old}"))).gives("ok");
    }
    let r = Repo::new();
    r.change(log("1.1, 1.0") + source("native"), source("quilt"))
        .finds("error", "debian-source-format");
    if have("dpkg-source") {
        r.sh("tar czf ../demo_1.1.orig.tar.gz -T /dev/null; dpkg-source -b .")
            .says("revision");
    }
    r.staged(log("1.1-1, 1.0") + source("quilt")).gives("ok");
}

#[test]
fn without_a_format_a_lost_revision_makes_the_package_native() {
    let files = log("0.5-1, 0.4-1") + file("debian/control", "Source: demo\n");
    Repo::new()
        .change(files, log("0.6, 0.5-1, 0.4-1"))
        .finds("warning", "debian-source-format");
}

#[test]
fn a_bare_version_is_a_note_while_its_entry_is_open() {
    let old = "1.1-1ubuntu1 noble, 1.1-1";
    let notes = upload(old, "1.2 UNRELEASED").gives("ok").findings("note");
    assert_eq!(notes[0]["rule"], "ubuntu-suffix-missing");
    upload(old, "1.2-1 UNRELEASED").finds("warning", "ubuntu-suffix-missing");
}

#[test]
fn a_project_that_uploads_to_ubuntu_without_the_suffix_may_do_so_again() {
    let old = "1.1-1ubuntu1 noble, 1.0-1 noble";
    upload(old, "1.2-1 noble").gives("ok");
    upload("1.1-1ubuntu1 noble, 1.1-1", "1.2-1 noble").finds("error", "ubuntu-suffix-missing");
}

#[test]
fn the_changelog_and_control_name_one_source() {
    let (old, new) = (log("1.0-5") + source("quilt"), log("1.0-6, 1.0-5"));
    let renamed = || source("quilt").with("demo", "other");
    for (change, verdict) in [
        (new.clone().with("demo", "deom"), "error"),
        (renamed(), "error"),
        (log("0.1-1").with("demo", "other") + renamed(), "ok"),
    ] {
        Repo::new().change(old.clone(), change).gives(verdict);
    }
    Repo::new()
        .change(log("1.0-5"), new.with("demo", "Demo"))
        .finds("error", "debian-source-name");
}

#[test]
fn a_conflict_marker_of_any_shape_is_refused_where_the_change_adds_it() {
    let bare = log("1.0-2 UNRELEASED, 1.0-1")
        .with("change.\n", "change.\n<<<<<<<\n  * B.\n=======\n>>>>>>>\n");
    let half = |entries| log(entries).with("demo (1.0-1)", ">>>>>>> topic\ndemo (1.0-1)");
    for new in [bare, half("1.0-2, 1.0-1")] {
        Repo::new()
            .change(log("1.0-1"), new)
            .finds("error", "conflict-marker");
    }
    Repo::new()
        .change(half("1.0-2, 1.0-1"), half("1.0-3, 1.0-2, 1.0-1"))
        .gives("ok");
    let underlined = log("1.0-2, 1.0-1").with("change.\n", "change.\n    =======\n");
    Repo::new().change(log("1.0-1"), underlined).gives("ok");
}

#[test]
fn an_nmu_takes_no_number_of_the_maintainers() {
    let nmu = |entries| log(entries).with("A change.", "Non-maintainer upload.");
    Repo::new()
        .change(log("1.0-1"), nmu("1.0-2, 1.0-1"))
        .finds("warning", "debian-nmu-version")
        .suggests("1.0-1.1");
    Repo::new()
        .change(log("1.0-1"), nmu("1.0-1.1, 1.0-1"))
        .gives("ok");
}

#[test]
fn a_release_branch_takes_entries_for_its_own_series() {
    let (r, old) = (Repo::new(), "1.0-1+deb12u1 bookworm, 1.0-1");
    r.commit(recent(old));
    r.git("switch -qc debian/bookworm");
    r.staged(recent(&format!("1.1-2, {old}")))
        .finds("warning", "entry-for-other-series");
    r.staged(recent(&format!("1.0-1+deb12u2 bookworm-security, {old}")))
        .gives("ok");
}

#[test]
fn two_series_do_not_share_an_update() {
    let r = Repo::new();
    r.commit(log("2.0-2ubuntu1 jammy"));
    for series in ["jammy", "noble"] {
        r.git(&format!("switch -qc ubuntu/{series}-devel main"));
        r.commit(recent(&format!(
            "2.0-2ubuntu1.1 {series}, 2.0-2ubuntu1 jammy"
        )));
    }
    r.ask("upgrade-path")
        .finds("error", "version-in-two-series");
}

#[test]
fn a_released_entry_stays_though_the_oldest_may_go() {
    let r = Repo::new();
    r.release(log("1.0-1"), "debian/1.0-1");
    r.release(log("1.0-1.1, 1.0-1"), "debian/1.0-1.1");
    r.staged(log("1.0-2, 1.0-1"))
        .finds("warning", "released-entry-lost");
    r.staged(log("1.0-2, 1.0-1.1")).gives("ok");
    r.release(log("1.0-2, 1.0-1.1"), "debian/1.0-2");
    r.staged(log("1.0-3, 1.0-1.1"))
        .gives("ok")
        .says("released-entry-lost");
    Repo::new()
        .change(log("1.2 UNRELEASED, 1.1, 1.0"), reworded(log("1.3, 1.0")))
        .finds("warning", "released-entry-lost");
}

#[test]
fn a_second_open_entry_is_flagged_unless_entries_are_never_finished() {
    upload("1.0-2 UNRELEASED, 1.0-1", "1.0-3 UNRELEASED")
        .finds("warning", "unreleased-entry-buried");
    upload("1.0-2 UNRELEASED, 1.0-1 UNRELEASED", "1.0-3 UNRELEASED").gives("ok");
}

#[test]
fn a_signature_that_dpkg_warns_of_is_said_once_in_whichever_entry_it_arrives() {
    let top = log("1.0-2, 1.0-1").with("Mon,", "Mond,");
    Repo::new()
        .change(log("1.0-1"), top.clone())
        .finds("warning", "misread-manifest");
    let beneath = || top.clone().after(&log("1.0-3").text());
    Repo::new()
        .change(log("1.0-1"), beneath())
        .finds("warning", "misread-manifest");
    Repo::new().change(top.clone(), beneath()).gives("ok");
}

#[test]
fn debians_packaging_of_a_deepin_project_is_debians() {
    let r = Repo::new();
    let workflow = file(
        ".github/workflows/b.yml",
        "uses: linuxdeepin/.github/.github/workflows/b.yml@master\n",
    );
    r.commit(
        log("2.0-1") + source("quilt").with("example.org", "lists.alioth.debian.org") + workflow,
    );
    r.run("next").prints("2.0-2");
}

#[test]
fn a_link_that_is_checked_out_as_a_file_is_no_broken_changelog() {
    let r = Repo::new();
    r.write(log("1.0-1"));
    r.sh("mkdir -p other/debian && ln -s ../../debian/changelog other/debian/")
        .exits(0);
    r.commit(nothing());
    r.move_to_clone("-c core.symlinks=false");
    r.ask("check").gives("pass");
}

#[test]
fn an_unpacked_source_package_is_judged_without_git() {
    let r = Repo::new();
    r.write(log("1.0-1, 1.0-2"));
    r.sh("rm -rf .git").exits(0);
    r.ask("check").finds("error", "version-not-higher");
    r.write(log("1.0-3 UNRELEASED, 1.0-2"));
    r.ask("check").gives("ok");
    r.ask("check --release")
        .finds("error", "release-unfinished");
}

#[test]
fn a_derivatives_package_does_not_take_the_series_that_dch_ran_on() {
    let old = "1.5 wilma, 1.4 wilma, 1.3 virginia, 1.2 virginia, 1.1 victoria";
    upload(old, "1.6 noble").finds("warning", "entry-for-other-series");
    upload(old, "1.6 xia").gives("ok");
}

#[test]
fn a_distribution_is_read_in_the_entry_that_a_commit_finishes_beneath_the_next() {
    let r = Repo::new();
    r.change(
        log("1.1 UNRELEASED, 1.0"),
        log("1.2 UNRELEASED, 1.1 unstabel, 1.0"),
    )
    .finds("warning", "distribution-misspelt");
    r.commit(nothing());
    r.staged(log("1.2, 1.1 unstabel, 1.0")).gives("ok");
}

#[test]
fn upstreams_tag_does_not_release_packaging_that_has_tags_of_its_own() {
    let r = Repo::new();
    r.release(log("1.0-1"), "debian/1.0-1");
    r.release(log("1.1-1, 1.0-1"), "1.1");
    let grown = || log("1.1-1, 1.0-1").with("change.\n", "change.\n  * More.\n");
    r.staged(grown()).gives("ok");
    r.git("tag debian/1.1-1");
    r.staged(grown())
        .finds("warning", "released-entry-extended");
}

#[test]
fn an_old_entrys_revision_excuses_none_that_is_added_to_a_native_version() {
    Repo::new()
        .change(log("3.0, 0.1-1") + source("native"), log("3.0-1, 0.1-1"))
        .finds("error", "debian-source-format");
}

#[test]
fn a_finished_entrys_weekday_fits_its_date() {
    let misdated =
        |entries| log(entries).saved(|text| text.replacen("15 Jan 2024", "15 Jan 2025", 1));
    let r = Repo::new();
    r.change(log("1.0-1"), misdated("1.0-2 UNRELEASED, 1.0-1"))
        .gives("ok");
    r.commit(nothing());
    r.staged(misdated("1.0-2, 1.0-1"))
        .finds("warning", "debian-entry-date")
        .says("was a Wednesday");
    r.run("check --staged --lang zh-CN").says("星期三");
    r.commit(nothing());
    r.staged(reworded(misdated("1.0-2, 1.0-1"))).gives("ok");
}

#[test]
fn a_placeholder_suffix_in_an_open_entry_is_only_noted() {
    upload("1.0 resolute", "1.0ubuntu1 UNRELEASED")
        .gives("ok")
        .says("ubuntu-suffix-form");
}

#[test]
fn a_custom_never_silences_an_error() {
    let r = Repo::new();
    let mut released = "1.0-0ubuntu1 noble".to_owned();
    r.commit(log(&released) + source("quilt"));
    for minor in 1..4 {
        r.staged(log(&format!("1.{minor} UNRELEASED, {released}")))
            .gives("error");
        r.commit(nothing());
        released = format!("1.{minor}-0ubuntu1 noble, {released}");
        r.commit(log(&released));
    }
}

#[test]
fn the_start_of_1970_is_a_date_that_dpkg_reads() {
    let open = log("1.0-2 UNRELEASED").with("Mon, 15 Jan 2024", "Thu, 01 Jan 1970");
    Repo::new()
        .change(log("1.0-1"), log("1.0-1").after(&open.text()))
        .gives("ok");
}

#[test]
fn leaving_experimental_excuses_no_fall_in_unstable() {
    let old = "1:1.28-2 experimental, 1:1.26-3";
    upload(old, "1.29-1").finds("error", "epoch-lowered");
    upload(old, "1:1.26-4").gives("warning");
}

#[test]
fn a_tagged_entry_is_not_taken_over_for_another_series() {
    let r = Repo::new();
    r.commit(log("1.0 focal"));
    r.git("branch focal");
    r.release(log("1.1 jammy, 1.0 focal"), "v1.1");
    r.git("switch -q focal");
    r.staged(log("1.1 focal, 1.0 focal"))
        .finds("warning", "version-tagged-elsewhere")
        .suggests("1.1~20.04.1");
}

#[test]
fn a_prerelease_in_a_native_package_stays_one_under_an_epoch() {
    let old = log("1:6.1") + source("native");
    Repo::new()
        .change(old, log("1:6.2-beta1, 1:6.1"))
        .suggests("1:6.2~beta1");
}

#[test]
fn a_taken_number_is_seen_beneath_the_top_entry_and_in_an_older_entrys_words() {
    let own = |entries| {
        log(entries)
            .with("A change.", "Old")
            .then(&log("1.0").with("A change.", "Old work.").text())
    };
    let r = Repo::new();
    r.commit(log("1.0").with("A change.", "Old work."));
    r.commit(log("1.1").then(&r.read(CHANGELOG)));
    r.move_to_clone("");
    r.git("switch -qc topic HEAD~");
    r.staged(own("1.1")).finds("error", "version-not-higher");
    r.commit(log("1.2").then(&r.read(CHANGELOG)));
    r.ask("check --base origin/main")
        .finds("error", "version-not-higher")
        .at(CHANGELOG, 7);
}

#[test]
fn debians_next_entry_may_replace_deepins_or_stand_above_them() {
    for entries in ["0.8-18, 0.8-17", "0.8-18, 0.8-17deepin1, 0.8-17"] {
        let r = Repo::new();
        r.release(log("0.8-17deepin1, 0.8-17"), "0.8-17deepin1");
        r.staged(log(entries).with("example.org", "debian.org"))
            .gives("ok");
    }
}

#[test]
fn a_security_branchs_name_says_which_deepin_it_is_for() {
    let r = Repo::new();
    r.commit(log("1.0-1deepin1"));
    r.git("switch -qc release/25");
    r.staged(log("1.0-1deepin1.1+dp23u1, 1.0-1deepin1"))
        .finds("error", "wrong-series")
        .suggests("1.0-1deepin1.1+dp25u1");
    let half = r.staged(log("1.0-1deepin1.1, 1.0-1deepin1"));
    assert_eq!(half.suggestions(), ["1.0-1deepin1.1+dp25u1"]);
}

#[test]
fn a_revert_that_uncovers_an_older_series_is_no_upload_to_it() {
    let old = "2.3.1 bookworm, 2.3.0 bookworm";
    let found = Repo::new().change(log(&format!("2.4.0 trixie, {old}")), log(old));
    assert_eq!(
        found.finds("error", "version-not-higher").suggestions(),
        ["2.4.1"]
    );
}

#[test]
fn an_entry_that_was_pushed_and_reverted_keeps_its_number() {
    let r = Repo::new();
    r.commit(log("1.0-1"));
    r.commit(log("1.0-2, 1.0-1"));
    r.move_to_clone("");
    r.git("revert --no-edit HEAD");
    r.run("next").prints("1.0-3");
    r.staged(reworded(log("1.0-2, 1.0-1")))
        .gives("error")
        .suggests("1.0-3");
}

#[test]
fn an_entry_that_deepin_has_built_gets_no_more_changes() {
    let r = Repo::new();
    r.commit(log("1.0-1deepin1"));
    r.move_to_clone("");
    r.staged(log("1.0-1deepin1").with("A change.", "A change.\n  * Another."))
        .finds("warning", "released-entry-extended")
        .suggests("1.0-1deepin2");
}

#[test]
fn a_merge_does_not_replace_an_entry_under_its_number() {
    let (r, first) = (Repo::new(), || log("1.0-2, 1.0-1"));
    let start = r.commit(log("1.0-1"));
    let pushed = r.commit(first());
    r.staged(reworded(first())).gives("ok");
    r.commit(nothing());
    r.ask(&format!("check --base {pushed}")).gives("ok");

    r.git(&format!("switch -qc topic {start}"));
    let topic = r.commit(reworded(first()));
    r.git(&format!("merge -q --no-edit -X ours {pushed}"));
    r.ask(&format!("check --base {pushed}"))
        .finds("error", "version-not-higher")
        .suggests("1.0-3");

    r.git(&format!("switch -qc other {pushed}"));
    r.git(&format!("merge -q --no-commit -X theirs {topic}"));
    r.staged(nothing()).finds("error", "version-not-higher");
}

#[test]
fn a_merge_that_keeps_both_sides_repeats_no_number() {
    let (r, both) = (Repo::new(), || log("1.0-3, 1.0-2, 1.0-2, 1.0-1"));
    r.change(log("1.0-2, 1.0-1"), both())
        .finds("error", "version-not-higher")
        .at(CHANGELOG, 7);
    r.change(log("1.0-3, 1.0-2, 1.0-1"), both())
        .finds("error", "version-not-higher");
    r.change(both(), log("1.0-4, 1.0-3, 1.0-2, 1.0-2, 1.0-1"))
        .gives("ok");
}

#[test]
fn a_colleagues_entry_is_not_replaced_under_its_number() {
    let (r, first) = (Repo::new(), || log("1.0-2, 1.0-1"));
    let by_colleague = |files: Files| files.with("Packager <packager@", "Colleague <colleague@");
    r.release(log("1.0-1"), "debian/1.0-1");
    r.change(first(), by_colleague(reworded(first())))
        .finds("error", "version-not-higher")
        .suggests("1.0-3");
    r.staged(reworded(first())).gives("ok");
    r.staged(by_colleague(first().with("A change.", "A `change`")))
        .gives("ok");
    let fixing = |bug: &str| first().with("A change.", &format!("Fix CVE-2026-{bug}."));
    r.change(fixing("1111"), by_colleague(fixing("1112")))
        .finds("error", "version-not-higher");
}

#[test]
fn an_open_entry_is_replaced_only_where_it_is_not_built() {
    let others = || reworded(log("1.0-2, 1.0-1")).with("Packager", "Colleague");
    let open = || log("1.0-2 UNRELEASED, 1.0-1");
    Repo::new().change(open(), others()).gives("ok");
    Repo::new()
        .change(open() + deepin(), others())
        .finds("error", "version-not-higher");
}

#[test]
fn a_signer_may_write_an_entry_anew_until_it_is_out() {
    let (r, first) = (Repo::new(), || log("1.0-2, 1.0-1"));
    let later = |text| first().with("A change.", text).with("10:00", "11:00");
    r.change(first(), later("Enable loong64.")).gives("ok");
    r.git("tag debian/1.0-2");
    r.staged(nothing()).finds("error", "version-not-higher");
    r.staged(later("A chanje.")).gives("ok");
    let with_first_line = |files: Files| files.with("  * ", "  * Fixes:\n    ");
    r.change(
        with_first_line(first()),
        with_first_line(later("Enable loong64.")),
    )
    .gives("ok");
}

#[test]
fn a_line_in_common_does_not_let_a_colleague_replace_a_shipped_entry() {
    let entry = |text: &str| log("1.0-2, 1.0-1").with("A change.", &format!("Update.\n  * {text}"));
    let r = Repo::new();
    r.change(
        entry("Fix CVE-1."),
        entry("Enable loong64.").with("Packager", "Colleague"),
    )
    .gives("ok");
    r.git("tag debian/1.0-2");
    r.staged(nothing()).finds("error", "version-not-higher");
}

#[test]
fn a_second_entry_on_top_does_not_hide_a_replaced_one() {
    let mine = reworded(log("1.0-2, 1.0-1")).with("Packager", "Colleague");
    Repo::new()
        .change(
            log("1.0-2, 1.0-1"),
            mine.after(&log("1.0-3").with("A change.", "A third.").text()),
        )
        .finds("error", "version-not-higher")
        .at(CHANGELOG, 7);
}

#[test]
fn two_peoples_entries_with_the_same_words_are_two() {
    let r = Repo::new();
    let start = r.commit(log("1.0-1"));
    r.commit(log("1.0-2, 1.0-1"));
    r.git(&format!("switch -qc topic {start}"));
    r.commit(log("1.0-2, 1.0-1").with("Packager", "Colleague"));
    r.ask("check --base main")
        .finds("error", "version-not-higher");
}

#[test]
fn a_change_that_starts_with_dashes_is_no_signature() {
    let r = Repo::new();
    r.commit(log("1.0-1").with("change.\n", "change.\n -- foo is now the default\n"));
    r.ask("check --release").gives("ok");
}

#[test]
fn a_signature_needs_a_time_of_day() {
    Repo::new()
        .change(log("1.0-1"), log("1.0-2, 1.0-1").with("10:00", "25:00"))
        .finds("warning", "misread-manifest");
}

#[test]
fn an_old_fault_excuses_no_other_of_its_rule() {
    let r = Repo::new();
    r.commit(log("1.0-2deepin0"));
    for new in ["1.0-2depin1", "1.0-2deepin1deepin1", "1.0-2deepin1.1"] {
        r.staged(log(&format!("{new}, 1.0-2deepin0")))
            .finds("error", "deepin-suffix-form");
    }
}

#[test]
fn a_new_entry_that_is_not_on_top_is_flagged() {
    for misplaced in ["1.1, 1.2, 1.0", "1.1, 1.0, 1.2"] {
        Repo::new()
            .change(log("1.1, 1.0"), log(misplaced))
            .finds("warning", "unreleased-entry-buried");
    }
    Repo::new()
        .change(log("1.1, 1.0"), log("1.1, 1.0.1, 1.0"))
        .gives("ok");
}

#[test]
fn an_entry_that_repeats_debians_number_may_get_its_own() {
    let debians = log("1.0-5, 1.0-4").text();
    let open = log("1.0-5 UNRELEASED")
        .with("A change.", "update")
        .with("Packager <packager", "Team <team");
    let mended = log("1.0-5deepin1").with("A change.", "Fix it.");
    Repo::new()
        .change(open.then(&debians) + deepin(), mended.then(&debians))
        .gives("ok");
}

#[test]
fn deepins_native_project_may_name_debians_team_for_its_maintainer() {
    let control = "Source: demo\nMaintainer: Team <pkg-deepin-devel@lists.alioth.debian.org>\n";
    let (r, signed) = (Repo::new(), |entries| {
        log(entries).with("example.org", "uniontech.com")
    });
    r.commit(signed("6.5.58").then(&log("5.0-1").text()) + file("debian/control", control));
    r.run("next").prints("6.5.59");
    r.staged(signed("6.5.58+u001, 6.5.58").then(&log("5.0-1").text()))
        .finds("error", "deepin-build-tag");
}

#[test]
fn a_release_from_a_private_address_leaves_a_project_deepins_own() {
    let signed = |entries| log(entries).text().replace("example.org", "deepin.org");
    let control = file(
        "debian/control",
        "Source: demo\nMaintainer: D <d@deepin.org>\n",
    );
    let old = log("1.2.9-1").then(&signed("1.2.8-1, 1.2.7-1"));
    Repo::new()
        .change(old.clone() + control, old.after(&signed("1.2.10-1")))
        .gives("ok");
}

#[test]
fn a_suffix_on_a_revision_that_debian_never_made_is_flagged() {
    for (before, wrong, right) in [
        ("1.0-1", "1.0-2.1", "1.0-1.1"),
        ("1.0-1", "1.0-2build1 devel", "1.0-1build1"),
        ("1.0-1", "1.0-2~bpo13+1 trixie-backports", "1.0-1~bpo13+1"),
        ("0.5.10", "0.5.11+deepin1", "0.5.10+deepin1"),
        (
            "1.0-1ubuntu1 devel, 1.0-1",
            "1.0-2build1 devel",
            "1.0-1ubuntu2",
        ),
        ("1.0-1", "1.0-1.1deepin1", "1.0-1deepin1"),
        ("1.0-1deepin1, 1.0-1", "1.0-2deepin1", "1.0-1deepin2"),
        (
            "1.0-1+deb13u1 trixie, 1.0-1",
            "1.0-2+deb13u1 trixie",
            "1.0-1+deb13u2",
        ),
        (
            "1.0-1ubuntu1 devel, 1.0-1",
            "1.1-1ubuntu1 devel",
            "1.1-0ubuntu1",
        ),
    ] {
        Repo::new()
            .change(log(before), log(&format!("{wrong}, {before}")))
            .finds("warning", "debian-base-missing")
            .suggests(right);
    }
    Repo::new()
        .change(
            log("1.0-1deepin1, 1.0-1"),
            log("1.0-2deepin1, 1.0-2, 1.0-1deepin1, 1.0-1"),
        )
        .gives("ok");
}

#[test]
fn a_teams_entry_that_another_author_replaces_is_anothers() {
    let mine = log("1.1")
        .with("A change.", "Add an option.")
        .with("10:00", "11:00");
    for (author, verdict) in [("packager", "ok"), ("colleague", "error")] {
        let r = Repo::new();
        r.commit(log("1.0"));
        r.commit(log("1.1, 1.0"));
        r.git("switch -qc topic");
        r.set("GIT_AUTHOR_EMAIL", &format!("{author}@example.org"));
        r.commit(mine.clone().then(&log("1.0").text()));
        r.ask("check --base main").gives(verdict);
    }
}

#[test]
fn a_sync_from_debian_loses_no_entry() {
    let r = Repo::new();
    r.release(log("0.8-2ubuntu1 devel, 0.8-2"), "ubuntu/0.8-2ubuntu1");
    r.staged(reworded(log("0.8-3, 0.8-2"))).gives("ok");
}
