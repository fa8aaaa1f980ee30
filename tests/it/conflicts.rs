//! Two lines of work take one number, and `check --fix` resolves that.

use proptest::prelude::*;

use crate::support::*;

fn entry(heading: &str, text: &str) -> String {
    log(heading).with("A change.", text).text()
}

fn changelog(entries: &[&str]) -> Files {
    file(CHANGELOG, entries.concat())
}

/// `main` and `topic` each have one commit of their own. It ends on `topic`.
fn parted(r: &Repo, base: Files, on_main: Files, on_topic: Files) {
    r.commit(base);
    r.git("branch topic");
    r.commit(on_main);
    r.git("switch -q topic");
    r.commit(on_topic);
}

/// Each side has put this entry on top of `base`.
fn both_added(r: &Repo, base: &str, on_main: &str, on_topic: &str) {
    let base = log(base);
    parted(
        r,
        base.clone(),
        base.clone().after(on_main),
        base.after(on_topic),
    );
}

fn versions(r: &Repo) -> Vec<String> {
    let text = r.read(CHANGELOG);
    let headings = text.lines().filter_map(|line| line.strip_prefix("demo ("));
    headings
        .map(|rest| rest.split(')').next().unwrap().to_owned())
        .collect()
}

#[track_caller]
fn assert_dpkg_is_content(r: &Repo) {
    if have("dpkg-parsechangelog") {
        assert_eq!(r.sh("dpkg-parsechangelog --all").exits(0).err, "");
    }
}

#[track_caller]
fn assert_left(r: &Repo, path: &str, cause: &str) {
    let before = (r.bytes(path), r.git("ls-files --unmerged"));
    let outcome = r.run("check --fix").says("is left as it is").says(cause);
    assert_ne!(before.1, "", "{outcome:?}");
    assert_eq!((r.bytes(path), r.git("ls-files --unmerged")), before);
}

#[test]
fn the_unmerged_entry_gets_the_next_number_whichever_way_they_meet() {
    let (theirs, mine) = (
        entry("1.0-1deepin2", "Theirs."),
        entry("1.0-1deepin2", "Mine."),
    );
    for (branch, command, other) in [
        ("topic", "rebase", "main"),
        ("topic", "rebase --apply", "main"),
        ("topic", "merge", "main"),
        ("main", "merge", "topic"),
        ("main", "cherry-pick", "topic"),
    ] {
        both(|r| {
            both_added(r, "1.0-1deepin1", &theirs, &mine);
            r.git(&format!("switch -q {branch}"));
            r.try_git(&format!("{command} {other}")).exits(1);
            r.run("check").exits(1).says("check --fix");
            r.run("check --fix").exits(0).says("1.0-1deepin3");
            let wanted = log("1.0-1deepin1")
                .after(&theirs)
                .after(&mine.replace("deepin2", "deepin3"));
            assert_eq!(r.read(CHANGELOG), wanted.text(), "{command}");
            r.git(&format!(
                "{} --continue",
                command.split(' ').next().unwrap()
            ));
        });
    }
}

#[test]
fn a_number_that_the_base_took_names_the_way_out() {
    let r = Repo::new();
    both_added(
        &r,
        "1.0-1",
        &entry("1.0-2", "Theirs."),
        &entry("1.0-2", "Mine."),
    );
    r.run("check --base main").exits(1).says("rebase onto main");
}

#[test]
fn the_renumbered_entry_keeps_its_author_and_is_not_older_than_the_one_beneath() {
    let r = Repo::new();
    let theirs = entry("1.1", "Theirs.").replace("Mon, 15", "Sat, 20");
    let mine = entry("1.1", "Mine.").replace("Packager <", "Ann <");
    both_added(&r, "1.0", &theirs, &mine);
    r.try_git("rebase main").exits(1);
    r.run("check --fix").exits(0);
    let mine = mine.replace("(1.1)", "(1.2)").replace("Mon, 15", "Sat, 20");
    assert_eq!(
        r.read(CHANGELOG),
        log("1.0").after(&theirs).after(&mine).text()
    );
    assert_dpkg_is_content(&r);
}

#[test]
fn two_open_entries_become_one_that_names_its_authors() {
    let r = Repo::new();
    let mine = entry("1.0-2 UNRELEASED", "Mine.").replace("Packager <", "Ann <");
    both_added(&r, "1.0-1", &entry("1.0-2 UNRELEASED", "Theirs."), &mine);
    r.try_git("rebase main").exits(1);
    r.run("check --fix").exits(0);
    assert_eq!(versions(&r), ["1.0-2", "1.0-1"]);
    let changes = "  [ Packager ]\n  * Theirs.\n\n  [ Ann ]\n  * Mine.\n\n --";
    assert!(r.read(CHANGELOG).contains(changes), "{}", r.read(CHANGELOG));
    assert_dpkg_is_content(&r);
}

#[test]
fn releases_with_different_numbers_are_put_in_order() {
    let r = Repo::new();
    both_added(
        &r,
        "1.0-1",
        &entry("1.1-1", "Theirs."),
        &entry("1.0-2", "Mine."),
    );
    r.sh("git tag debian/1.0-2 && git tag debian/1.1-1 main")
        .exits(0);
    r.try_git("merge main").exits(1);
    r.run("check --fix").exits(0);
    assert_eq!(versions(&r), ["1.1-1", "1.0-2", "1.0-1"]);
}

#[test]
fn two_releases_of_one_number_are_left_to_a_person() {
    let r = Repo::new();
    both_added(
        &r,
        "1.0-1",
        &entry("1.0-2", "Theirs."),
        &entry("1.0-2", "Mine."),
    );
    r.sh("git tag v1.0-2 && git tag debian/1.0-2 main").exits(0);
    r.try_git("merge main").exits(1);
    assert_left(&r, CHANGELOG, "both sides have shipped");
}

#[test]
fn a_file_that_was_edited_since_is_left() {
    for edit in ["s/Mine/Ours/", "/Theirs/d", "/^[<=>]\\{7\\}/d"] {
        let r = Repo::new();
        both_added(
            &r,
            "1.0-1",
            &entry("1.0-2", "Theirs."),
            &entry("1.0-2", "Mine."),
        );
        r.try_git("rebase main").exits(1);
        r.sh(&format!("sed -i '{edit}' {CHANGELOG}")).exits(0);
        assert_left(&r, CHANGELOG, "edited since");
    }
}

#[test]
fn two_edits_of_an_older_entry_are_left() {
    let (r, old) = (Repo::new(), |text| changelog(&[&entry("1.0-1", text)]));
    parted(&r, old("First."), old("Theirs."), old("Mine."));
    r.try_git("rebase main").exits(1);
    assert_left(&r, CHANGELOG, "both sides have edited the entry for 1.0-1");
}

#[test]
fn a_merge_from_debian_keeps_both_histories_and_needs_no_version() {
    let r = Repo::new();
    parted(
        &r,
        log("1.0-1"),
        log("1.0-1deepin1, 1.0-1") + deepin(),
        log("1.1-1, 1.0-2, 1.0-1"),
    );
    r.git("switch -q main");
    r.try_git("merge topic").exits(1);
    r.run("bump --for merge").prints("1.1-1deepin1");
    assert_eq!(
        versions(&r),
        ["1.1-1deepin1", "1.1-1", "1.0-2", "1.0-1deepin1", "1.0-1"]
    );
    r.ask("check --staged").gives("ok");
    r.git("merge --continue");
}

#[test]
fn line_ends_and_bytes_that_are_not_utf8_are_kept() {
    let r = Repo::new();
    let saved = |entries: &[&str]| {
        let text = entries.concat().replace('\n', "\r\n");
        file(
            CHANGELOG,
            Vec::from_iter(
                text.bytes()
                    .map(|byte| if byte == b'!' { 0xE9 } else { byte }),
            ),
        )
    };
    let [base, theirs, mine] = [("1.0-1", "Caf!"), ("1.0-2", "Theirs!"), ("1.0-2", "Mine!")]
        .map(|(version, text)| entry(version, text));
    parted(
        &r,
        saved(&[&base]),
        saved(&[&theirs, &base]),
        saved(&[&mine, &base]),
    );
    r.try_git("rebase main").exits(1);
    r.run("check --fix").says("resolved and staged");
    let wanted = saved(&[&mine.replace("1.0-2", "1.0-3"), &theirs, &base]);
    assert_eq!(Some(r.bytes(CHANGELOG)), wanted.0[0].1);
}

/// A spec at `version`, with these entries as `VERSION-RELEASE TEXT`, newest first.
fn logged(entries: &[&str]) -> Files {
    let (version, release) = entries[0]
        .split(' ')
        .next()
        .unwrap()
        .split_once('-')
        .unwrap();
    let entries = entries.iter().map(|entry| {
        let (version, text) = entry.split_once(' ').unwrap();
        format!("* Mon Jan 15 2024 Packager <packager@example.org> - {version}\n- {text}\n\n")
    });
    spec(version, &format!("{release}%{{?dist}}"))
        .then(&format!("\n%changelog\n{}", String::from_iter(entries)))
}

#[test]
fn a_specs_release_and_log_are_resolved_and_its_other_edits_merged() {
    let r = Repo::new();
    let mine = logged(&["1.0-2 Mine", "1.0-1 First"]).with("Demo.\n", "Reworded.\n");
    parted(
        &r,
        logged(&["1.0-1 First"]),
        logged(&["1.0-3 More", "1.0-2 Theirs", "1.0-1 First"]),
        mine,
    );
    r.try_git("rebase main").exits(1);
    r.run("check --fix").exits(0);
    let wanted = logged(&["1.0-4 Mine", "1.0-3 More", "1.0-2 Theirs", "1.0-1 First"]);
    assert_eq!(
        r.read("demo.spec"),
        wanted.with("Demo.\n", "Reworded.\n").text()
    );
    r.git("rebase --continue");
}

#[test]
fn a_new_upstream_version_meets_a_rebuild_from_either_side() {
    for (on_main, on_topic, top) in [
        ("1.1-1 New", "1.0-2 Fix", "1.1-2 Fix"),
        ("1.0-2 Fix", "1.1-1 New", "1.1-1 New"),
    ] {
        let (r, first) = (Repo::new(), "1.0-1 First");
        parted(
            &r,
            logged(&[first]),
            logged(&[on_main, first]),
            logged(&[on_topic, first]),
        );
        r.try_git("rebase main").exits(1);
        r.run("check --fix").exits(0);
        assert_eq!(r.read("demo.spec"), logged(&[top, on_main, first]).text());
    }
}

#[test]
fn a_spec_with_another_conflict_is_left() {
    let r = Repo::new();
    let side = |text: &str| {
        logged(&[&format!("1.0-2 {text}"), "1.0-1 First"]).with("Demo.\n", &format!("{text}.\n"))
    };
    parted(&r, logged(&["1.0-1 First"]), side("Theirs"), side("Mine"));
    r.try_git("rebase main").exits(1);
    assert_left(&r, "demo.spec", "more than its version");
}

/// What one side does to a changelog whose last upload is `1.0-1`.
#[derive(Clone, Debug)]
struct Work {
    uploads: usize,
    is_new_upstream: bool,
    /// The lines of an open entry on top.
    open: usize,
}

impl Work {
    fn entries(&self, name: &str) -> String {
        let version = |step| {
            if self.is_new_upstream {
                format!("1.1-{}", step + 1)
            } else {
                format!("1.0-{}", step + 2)
            }
        };
        let mut text = String::new();
        for step in 0..self.uploads {
            text = entry(
                &version(step),
                &format!("Upload {step} of {name}.\n    Detail {step} of {name}."),
            ) + &text;
        }
        if self.open > 0 {
            let lines =
                Vec::from_iter((0..self.open).map(|line| format!("Line {line} of {name}.")));
            text = entry(
                &format!("{} UNRELEASED", version(self.uploads)),
                &lines.join("\n  * "),
            ) + &text;
        }
        text.replace("Packager <", &format!("{name} <"))
    }
}

#[test]
fn no_line_of_either_side_is_lost() {
    let work = || {
        (0..3_usize, any::<bool>(), 0..3_usize).prop_map(|(uploads, is_new_upstream, open)| Work {
            uploads,
            is_new_upstream,
            open: open.max(usize::from(uploads == 0)),
        })
    };
    let mut resolved = 0;
    for (theirs, mine, command) in seeded(
        (
            work(),
            work(),
            prop::sample::select(vec!["rebase", "merge"]),
        ),
        40,
    ) {
        println!("{theirs:?} {mine:?} {command}");
        let (r, sides) = (Repo::new(), [theirs.entries("Tom"), mine.entries("Ann")]);
        both_added(&r, "1.0-1", &sides[0], &sides[1]);
        r.try_git(&format!("{command} main")).exits(1);
        let (before, outcome) = (r.read(CHANGELOG), r.run("check --fix"));
        let after = r.read(CHANGELOG);
        if outcome.err.contains("is left as it is") {
            outcome.says("one side has finished an entry");
            assert!(after == before && theirs.open > 0 && mine.uploads > 0);
            continue;
        }
        resolved += 1;
        outcome.exits(0);
        for line in sides.concat().lines().filter(|line| line.starts_with("  ")) {
            assert_eq!(after.matches(line).count(), 1, "{line} in\n{after}");
        }
        let finished = &sides[0][sides[0]
            .find("unstable")
            .and_then(|at| sides[0][..at].rfind("demo ("))
            .unwrap_or(sides[0].len())..];
        assert!(
            after.ends_with(&log("1.0-1").after(finished).text()),
            "{after}"
        );
        assert_eq!(r.git("ls-files --unmerged"), "");
        r.sh("sed -n 's/^demo (\\(.*\\)).*/\\1/p' debian/changelog | tac > ../all; uniq ../all | verlint sort --scheme debian | cmp - ../all").exits(0);
        assert_dpkg_is_content(&r);
    }
    assert!(resolved >= 15, "{resolved}");
}

#[test]
fn an_import_is_never_numbered_as_another_upstream_version() {
    for (on_main, on_topic) in [
        ("1.2-1", "1.1-1"),
        ("1:1.0-1", "1.1-1"),
        ("1:1.0-1 UNRELEASED", "1.1-1 UNRELEASED"),
    ] {
        let r = Repo::new();
        both_added(
            &r,
            "1.0-1",
            &entry(on_main, "Theirs."),
            &entry(on_topic, "Mine."),
        );
        r.try_git("rebase main").exits(1);
        assert_left(&r, CHANGELOG, "brings upstream's 1.1");
    }
}

#[test]
fn a_merge_from_debian_is_left_to_bump() {
    let r = Repo::new();
    both_added(
        &r,
        "1.0-1",
        &entry("1.0-2", "Debian's."),
        &entry("1.0-1ubuntu1 noble", "Ours."),
    );
    r.try_git("merge main").exits(1);
    assert_left(&r, CHANGELOG, "bump --for merge");
    r.run("bump --for merge").prints("1.0-2ubuntu1");
}

#[test]
fn older_entries_keep_the_space_between_them() {
    let r = Repo::new();
    let (old, older) = (entry("1.0-2", "Old."), entry("1.0-1", "Older."));
    let base = format!("{}\n{older}", old.trim_end());
    let (theirs, mine) = (entry("1.0-3", "Theirs."), entry("1.0-3", "Mine."));
    parted(
        &r,
        changelog(&[&base]),
        changelog(&[&theirs, &base]),
        changelog(&[&mine, &base]),
    );
    r.try_git("rebase main").exits(1);
    r.run("check --fix");
    assert_eq!(
        r.read(CHANGELOG),
        [mine.replace("1.0-3", "1.0-4"), theirs, base].concat()
    );
}

#[test]
fn a_renumbered_entry_stays_the_same_kind_of_upload() {
    for (base, on_main, on_topic, next) in [
        ("1.0-1", "1.0-1.1", "1.0-1.1", "1.0-1.2"),
        ("1.0-1", "1.0-2", "1.0-1.1", "1.0-2.1"),
        ("1.0-1", "1.0-2", "1.0-1+deb13u1 trixie", "1.0-2+deb13u1"),
        ("1.0-1", "1.0-2", "1.0-1+acme1", "1.0-2+acme1"),
        ("1.0-1", "1.0-2", "1.0-1ubuntu1 devel", "1.0-2ubuntu1"),
        (
            "1.0-1deepin1",
            "1.0-1deepin1+acme1",
            "1.0-1deepin1+acme1",
            "1.0-1deepin1+acme2",
        ),
    ] {
        let r = Repo::new();
        both_added(
            &r,
            base,
            &entry(on_main, "Theirs."),
            &entry(on_topic, "Mine."),
        );
        r.try_git("rebase main").exits(1);
        r.run("check --fix").says(&format!("now at {next}"));
    }
    let r = Repo::new();
    both_added(
        &r,
        "1.0-1",
        &entry("1.0-1ubuntu1 devel", "Theirs."),
        &entry("1.0-1build1 devel", "Mine."),
    );
    r.try_git("rebase main").exits(1);
    assert_left(&r, CHANGELOG, "which version such an upload takes");
}

#[test]
fn what_is_mended_after_the_conflict_is_staged_too_and_the_merge_can_be_given_up() {
    let r = Repo::new();
    let mine = entry("1.1-1", "Mine.").replace("example.org", "deepin.org");
    both_added(&r, "1.0-1deepin1", &entry("1.0-1deepin2", "Theirs."), &mine);
    r.git("switch -q main");
    r.try_git("cherry-pick topic").exits(1);
    r.run("check --fix").exits(0);
    assert!(
        r.git("show :debian/changelog")
            .starts_with("demo (1.1-0deepin1)")
    );
    r.git("cherry-pick --abort");
    assert_eq!(versions(&r), ["1.0-1deepin2", "1.0-1deepin1"]);
}

#[test]
fn an_import_that_replaced_the_changelog_is_merged_with_our_entries_kept() {
    let r = Repo::new();
    parted(
        &r,
        log("1.0-1deepin1, 1.0-1, 0.9-1deepin1"),
        log("1.0-1deepin2, 1.0-1deepin1, 1.0-1, 0.9-1deepin1"),
        log("1.1-1, 1.0-1, 0.9-1deepin1"),
    );
    r.git("switch -q main");
    r.try_git("merge topic").exits(1);
    assert_left(&r, CHANGELOG, "bump --for merge");
    r.run("bump --for merge").prints("1.1-1deepin1");
    assert_eq!(
        versions(&r)[..4],
        ["1.1-1deepin1", "1.1-1", "1.0-1deepin2", "1.0-1deepin1"]
    );
}

#[test]
fn a_fix_that_is_picked_from_a_newer_line_gets_the_older_lines_number() {
    for (old, newer, picked, next) in [
        (
            "1.0-1deepin1",
            "1.1-1deepin1",
            "1.1-1deepin2",
            Some("1.0-1deepin2"),
        ),
        ("1.0-1", "1.1-1", "1.2-1", Some("1.2-1")),
        ("1.0-1+deb12u1 bookworm", "1.1-1", "1.1-2", None),
        ("1.0", "1.4", "1.5", None),
    ] {
        let r = Repo::new();
        r.commit(log(old));
        r.git("branch old");
        r.commit(log(&format!("{newer}, {old}")));
        r.commit(log(&format!("{newer}, {old}")).after(&entry(picked, "Fix.")));
        r.git("switch -q old");
        r.try_git("cherry-pick main").exits(1);
        match next {
            Some(next) => drop(r.run("check --fix").says(&format!("now at {next}"))),
            None => assert_left(&r, CHANGELOG, "because"),
        }
    }
}

#[test]
fn two_open_entries_keep_the_higher_urgency() {
    let r = Repo::new();
    let mine = entry("1.0-2 UNRELEASED", "Mine.").replace("medium", "high");
    both_added(&r, "1.0-1", &entry("1.0-2 UNRELEASED", "Theirs."), &mine);
    r.try_git("rebase main").exits(1);
    r.run("check --fix").exits(0);
    assert!(
        r.read(CHANGELOG)
            .starts_with("demo (1.0-2) UNRELEASED; urgency=high\n")
    );
}

#[test]
fn an_import_from_debian_keeps_its_numbers_whichever_way_it_comes() {
    let r = Repo::new();
    both_added(
        &r,
        "1.0-1",
        &entry("1.0-1deepin1", "Ours."),
        &entry("1.0-2", "Debian's."),
    );
    r.try_git("merge main").exits(1);
    assert_left(&r, CHANGELOG, "merge it into the other");
    r.git("merge --abort");
    r.try_git("rebase main").exits(1);
    assert_left(&r, CHANGELOG, "bump --for merge");
    r.run("bump --for merge").prints("1.0-2deepin1");
    r.git("rebase --continue");

    let r = Repo::new();
    r.commit(deepin());
    both_added(
        &r,
        "1.0-1",
        &entry("1.1-1", "Newer."),
        &entry("1.0-2", "Older."),
    );
    r.try_git("rebase main").exits(1);
    assert_left(&r, CHANGELOG, "which version such an upload takes");
}

#[test]
fn an_entry_does_not_change_its_series() {
    for (on_main, on_topic, cause) in [
        (
            "1.0-2",
            "1.0-1~bpo12+1 bookworm-backports",
            "which version such an upload takes",
        ),
        ("1.0-1+deb12u1 bookworm", "1.0-3", "this line for bookworm"),
    ] {
        let r = Repo::new();
        both_added(
            &r,
            "1.0-1",
            &entry(on_main, "Theirs."),
            &entry(on_topic, "Mine."),
        );
        r.try_git("rebase main").exits(1);
        assert_left(&r, CHANGELOG, cause);
    }
}

#[test]
fn a_pick_brings_only_its_own_lines_into_an_open_entry() {
    let r = Repo::new();
    let open = |text| entry("1.0-2 UNRELEASED", text);
    both_added(&r, "1.0-1", &open("Theirs."), &open("Not picked."));
    r.commit(log("1.0-1").after(&open("Not picked.\n  * Picked.")));
    r.git("switch -q main");
    r.try_git("cherry-pick topic").exits(1);
    r.run("check --fix").exits(0);
    assert_eq!(
        r.read(CHANGELOG),
        log("1.0-1").after(&open("Theirs.\n  * Picked.")).text()
    );
}

#[test]
fn no_epoch_version_or_snapshot_of_a_spec_is_renumbered_away() {
    let with_epoch = |files: Files| files.with("Version:", "Epoch: 1\nVersion:");
    for (on_main, on_topic) in [
        (
            spec("1.0", "2%{?dist}"),
            with_epoch(spec("1.0", "3%{?dist}")),
        ),
        (
            spec("1.0", "2%{?dist}"),
            spec("1.0", "2.20261201gitabcdef0%{?dist}"),
        ),
        (spec("1.0", "2%{?dist}"), spec("0.9", "3%{?dist}")),
    ] {
        let r = Repo::new();
        parted(&r, spec("1.0", DIST), on_main, on_topic);
        r.try_git("rebase main").exits(1);
        assert_left(&r, "demo.spec", "would lose");
    }
}

#[test]
fn a_copy_that_follows_the_resolved_version_is_staged_with_it() {
    let r = Repo::new();
    let copy = |version: &str| {
        file(
            "CMakeLists.txt",
            format!("project(demo VERSION {version})\n"),
        )
    };
    r.commit(log("1.1") + copy("1.1"));
    r.commit(log("1.2, 1.1") + copy("1.2"));
    let base = log("1.3, 1.2, 1.1");
    let [on_main, on_topic] =
        ["Theirs.", "Mine."].map(|text| base.clone().after(&entry("1.4", text)) + copy("1.4"));
    parted(&r, base + copy("1.3"), on_main, on_topic);
    r.try_git("rebase main").exits(1);
    r.run("check --fix").exits(0);
    assert_eq!(r.git("diff --name-only"), "");
    assert_eq!(r.read("CMakeLists.txt"), copy("1.5").text());
}

#[test]
fn a_picked_fix_counts_on_in_the_suffix_of_its_new_line() {
    let r = Repo::new();
    let on_main = log("2.0").after(&entry("2.1", "Feature."));
    parted(&r, log("2.0"), on_main.clone(), log("2.0+wb100, 2.0"));
    r.git("switch -q main");
    r.commit(on_main.after(&entry("2.2", "Fix.")));
    r.git("switch -q topic");
    r.try_git("cherry-pick main").exits(1);
    r.run("check --fix").exits(0);
    assert_eq!(versions(&r), ["2.0+wb101", "2.0+wb100", "2.0"]);
}

#[test]
fn a_fix_that_is_picked_onto_a_security_branch_becomes_a_security_update() {
    let r = Repo::new();
    let (fix, update) = (
        entry("1.0-1deepin2", "Fix."),
        entry("1.0-1deepin1.1+dp25u1", "Update."),
    );
    both_added(&r, "1.0-1deepin1", &fix, &update);
    r.git("branch -m release/25");
    r.try_git("cherry-pick main").exits(1);
    r.run("check --fix").exits(0);
    assert_eq!(versions(&r)[0], "1.0-1deepin1.1+dp25u2");
}

#[test]
fn a_picked_fix_takes_its_lines_next_number_where_there_is_room() {
    let r = Repo::new();
    let on_main = log("2.0").after(&entry("3.0", "Feature."));
    parted(&r, log("2.0"), on_main.clone(), log("2.1, 2.0"));
    r.git("branch -m release/2");
    r.git("switch -q main");
    r.release(on_main.after(&entry("3.1", "Fix.")), "v3.1");
    r.git("switch -q release/2");
    r.try_git("cherry-pick main").exits(1);
    r.run("check --fix").exits(0);
    assert_eq!(versions(&r), ["2.2", "2.1", "2.0"]);
}

#[test]
fn a_copy_that_is_in_conflict_is_named_and_not_written() {
    let r = Repo::new();
    let copy = |version: &str| file("VERSION", format!("{version}\n"));
    r.commit(log("1.1") + copy("1.1"));
    r.commit(log("1.2, 1.1") + copy("1.2"));
    let base = log("1.3, 1.2, 1.1");
    let [on_main, on_topic] =
        ["2.0", "1.4"].map(|new| base.clone().after(&entry(new, new)) + copy(new));
    parted(&r, base + copy("1.3"), on_main, on_topic);
    r.try_git("rebase main").exits(1);
    let before = r.read("VERSION");
    r.run("check --fix")
        .says("VERSION repeats the version, and is in conflict");
    assert_eq!(r.read("VERSION"), before);
}

#[test]
fn an_old_branchs_fix_stays_below_the_branch_that_it_is_rebased_onto() {
    let at = |release: &str, entry: &str| {
        spec("1.0", release).then(&format!(
            "\n%changelog\n{entry}* Mon Jan 15 2024 Packager <packager@example.org> - 1.0-24\n- Old.\n"
        ))
    };
    let entry = |version| {
        format!(
            "* Tue Jan 16 2024 Packager <packager@example.org> - {version}\n- For {version}.\n\n"
        )
    };
    let r = Repo::new();
    parted(
        &r,
        at("24%{?dist}", ""),
        at("25%{?dist}", &entry("1.0-25")),
        at("24%{?dist}.1", &entry("1.0-24.1")),
    );
    r.try_git("rebase main").exits(1);
    r.run("check --fix").exits(0);
    assert!(r.read("demo.spec").contains("Release: 25%{?dist}.1\n"));
}

#[test]
fn a_picked_release_does_not_bring_its_number_to_a_release_branch() {
    let r = Repo::new();
    both_added(
        &r,
        "1.1",
        &entry("1.2", "Fix."),
        &entry("1.1+wb100", "Own."),
    );
    r.git("tag v1.2 main");
    r.git("branch -m release/1");
    r.try_git("cherry-pick main").exits(1);
    r.run("check --fix").exits(0);
    assert_eq!(versions(&r), ["1.1+wb101", "1.1+wb100", "1.1"]);
}

#[test]
fn a_security_update_that_is_picked_onto_another_change_is_left_to_the_packager() {
    let r = Repo::new();
    let (update, change) = (
        entry("1.0-1deepin1.1+dp25u1", "Update."),
        entry("1.0-1deepin2", "Fix."),
    );
    both_added(&r, "1.0-1deepin1", &update, &change);
    r.try_git("cherry-pick main").exits(1);
    r.run("check --fix")
        .exits(1)
        .says("resolve the conflict by hand");
}

#[test]
fn a_picked_suffix_is_not_put_after_another_revision() {
    let r = Repo::new();
    both_added(
        &r,
        "4.2",
        &entry("4.2-ab100", "Fix."),
        &entry("4.2-cd-1", "Own."),
    );
    r.try_git("cherry-pick main").exits(1);
    r.run("check --fix")
        .exits(1)
        .says("resolve the conflict by hand");
}

#[test]
fn a_pick_from_another_ubuntu_series_is_no_merge_from_debian() {
    let r = Repo::new();
    r.commit(log("0.40 noble"));
    r.git("switch -qc noble");
    r.commit(log("0.40.1 noble-security, 0.40 noble"));
    r.git("switch -qc jammy main");
    r.commit(log("0.40~22.04.1 jammy, 0.40 noble"));
    r.try_git("cherry-pick noble").exits(1);
    let left = r.run("check --fix").exits(1);
    assert!(!left.err.contains("--for merge"), "{left:?}");
    assert!(r.read(CHANGELOG).contains("<<<<<<<"));
}

/// Picks the change from `before` to `after`, made on `from`, onto `own` on the branch `onto`.
fn picked(r: &Repo, [from, before, after]: [&str; 3], [onto, own]: [&str; 2]) -> Outcome {
    r.commit(file("README", "Demo"));
    r.git(&format!("checkout -qB {from}"));
    r.commit(log(before));
    let commit = r.commit(log(after).with("A change.", "The fix."));
    r.git(&format!("checkout -qB {onto} HEAD~2"));
    r.commit(log(own));
    r.try_git(&format!("cherry-pick {commit}")).exits(1);
    r.run("check --fix")
}

#[test]
fn a_picked_fix_takes_the_number_of_the_line_that_it_comes_to() {
    for (from, onto, expected) in [
        (
            ["main", "5.2, 4.0", "5.3 UNRELEASED, 5.2, 4.0"],
            ["stable-8", "4.1 UNRELEASED, 4.0"],
            "4.1",
        ),
        (
            ["main", "5.1.3", "5.2.0, 5.1.3"],
            ["release/5.1", "5.1.4, 5.1.3"],
            "5.1.5",
        ),
        (
            ["v25", "1.0-1deepin1", "1.0-1deepin1.1+dp25u1, 1.0-1deepin1"],
            ["main", "1.0-1deepin2, 1.0-1deepin1"],
            "1.0-1deepin3",
        ),
    ] {
        let r = Repo::new();
        picked(&r, from, onto).exits(0);
        assert_eq!(versions(&r)[0], expected);
        assert!(r.read(CHANGELOG).contains("The fix."));
    }
}

#[test]
fn a_stable_update_is_not_put_on_top_of_the_main_line() {
    let update = ["debian/bookworm", "1.3-7", "1.3-7+deb12u1 bookworm, 1.3-7"];
    let left = picked(&Repo::new(), update, ["main", "1.3-8, 1.3-7"]);
    left.exits(1).says("is for bookworm");
}

#[test]
fn a_backport_is_renewed_in_the_middle_of_its_merge() {
    let r = Repo::new();
    r.commit(log("13.15"));
    r.git("switch -qc debian/bookworm-backports");
    r.commit(log("13.15~bpo12+1 bookworm-backports, 13.15"));
    r.git("switch -q main");
    r.commit(log("13.16, 13.15"));
    r.git("switch -q debian/bookworm-backports");
    r.try_git("merge main").exits(1);
    r.run("bump --for backport").prints("13.16~bpo12+1");
    assert_eq!(
        versions(&r),
        ["13.16~bpo12+1", "13.16", "13.15~bpo12+1", "13.15"]
    );
}

#[test]
fn a_ppas_backport_keeps_its_suffix_in_a_merge() {
    let (r, start) = (Repo::new(), "1.4.0-0ubuntu3 noble");
    r.commit(log(start));
    r.git("switch -qc backports/jammy");
    r.commit(log(&format!("1.4.0-0ubuntu3~ppa22.04.1 jammy, {start}")));
    r.git("switch -q main");
    r.commit(log(&format!("1.4.1-0ubuntu1 noble, {start}")));
    r.git("switch -q backports/jammy");
    r.try_git("merge main").exits(1);
    let whole = "1.4.1-0ubuntu1~ppa22.04.1";
    let tried = r.run(&format!(
        "bump --dry-run --for backport --target jammy -m Backport. --to {whole}"
    ));
    tried.exits(0).says(&format!("+demo ({whole}) jammy"));
    r.run("bump --for backport --target jammy -m Backport.")
        .prints("1.4.1-0ubuntu1~ppa22.04.1");
}

#[test]
fn a_pick_keeps_to_a_derivatives_series_and_to_a_ppas_count() {
    let fix = ["main", "3.3.0 alfa", "3.3.1 alfa, 3.3.0 alfa"];
    let left = picked(&Repo::new(), fix, ["2.4-maintenance", "2.4.3 vera"]);
    left.exits(1).says("is for alfa");
    let fix = ["main", "3.3.0", "3.3.1, 3.3.0"];
    let left = picked(&Repo::new(), fix, ["2.4-maintenance", "2.4.3 vera"]);
    left.exits(1).says("is for unstable");
    let r = Repo::new();
    let fix = [
        "main",
        "1.4-0ubuntu1 noble",
        "1.4-0ubuntu1.1 UNRELEASED, 1.4-0ubuntu1 noble",
    ];
    picked(
        &r,
        fix,
        [
            "backports/jammy",
            "1.4-0ubuntu1~ppa1 jammy, 1.4-0ubuntu1 noble",
        ],
    );
    assert_eq!(versions(&r)[0], "1.4-0ubuntu1~ppa2");
}

#[test]
fn entries_that_have_shipped_beneath_an_unpushed_one_keep_their_numbers() {
    let r = Repo::new();
    r.commit(log("1.8-1"));
    r.commit(log("1.8-2, 1.8-1"));
    r.move_to_clone("");
    r.commit(log("1.8-3, 1.8-2, 1.8-1"));
    r.git("switch -qc topic HEAD~2");
    r.commit(log("1.8-2, 1.8-1").with("A change.", "The fix."));
    r.try_git("merge main").exits(1);
    r.run("check --fix").exits(0);
    let expected = log("1.8-4, 1.8-3, 1.8-2, 1.8-1").with("A change.", "The fix.");
    assert_eq!(r.read(CHANGELOG), expected.text());
}

#[test]
fn a_fix_that_is_picked_onto_an_old_branch_stays_below_the_newer_one() {
    let r = Repo::new();
    r.commit(logged(&["1.0-1 First"]) + config("branches = [\"f43\", \"f44\"]"));
    r.git("branch f43");
    r.git("branch f44");
    r.commit(logged(&["1.0-2 More", "1.0-1 First"]));
    r.commit(logged(&["1.0-3 Fix", "1.0-2 More", "1.0-1 First"]));
    r.git("switch -q f43");
    r.try_git("cherry-pick main").exits(1);
    r.run("check --fix").exits(0);
    assert!(r.read("demo.spec").contains("1%{?dist}.1\n"));
}

#[test]
fn a_specs_entry_that_is_picked_twice_takes_no_second_release() {
    let r = Repo::new();
    let first = "1.0-1 First";
    parted(
        &r,
        logged(&[first]),
        logged(&["1.0-2 Fix", first]),
        logged(&["1.0-2 Mine", first]),
    );
    r.try_git("cherry-pick main").exits(1);
    r.run("check --fix").exits(0);
    r.git("commit -qm Pick");
    r.try_git("cherry-pick main").exits(1);
    r.run("check --fix").exits(1).says("has that entry already");
}

#[test]
fn a_fix_that_is_picked_onto_a_fresh_release_branch_is_its_first_security_update() {
    for (base, first) in [
        ("1.0-2deepin1", "1.0-2deepin1.1+dp25u1"),
        ("1.0-2", "1.0-2deepin0.1+dp25u1"),
    ] {
        let r = Repo::new();
        r.commit(log(base) + source("quilt") + deepin());
        r.git("branch release/25");
        r.commit(log(&format!("1.0-2deepin2, {base}")));
        r.commit(log(&format!("1.0-2deepin3, 1.0-2deepin2, {base}")));
        r.git("switch -q release/25");
        r.try_git("cherry-pick main").exits(1);
        r.run("check --fix").exits(0);
        assert_eq!(versions(&r), [first, base]);
    }
}

#[test]
fn a_security_fix_that_is_picked_for_a_pull_request_gets_the_main_lines_number() {
    let r = Repo::new();
    r.commit(log("1.0-1deepin1"));
    r.git("switch -qc release/25");
    r.commit(log("1.0-1deepin1.1+dp25u1, 1.0-1deepin1"));
    r.git("switch -q main");
    r.commit(log("1.0-1deepin2, 1.0-1deepin1"));
    r.move_to_clone("");
    r.git("switch -qc fix-cve");
    r.try_git("cherry-pick origin/release/25").exits(1);
    r.run("check --fix").exits(0);
    assert_eq!(versions(&r)[0], "1.0-1deepin3");
}

#[test]
fn a_merge_into_a_branch_of_backports_is_led_to_its_own_entry() {
    let (r, base) = (Repo::new(), "1.0-0ubuntu1 noble");
    let [newer, backport] =
        ["1.1-0ubuntu1 noble", "1.0-0ubuntu1~ppa1 jammy"].map(|it| log(&format!("{it}, {base}")));
    parted(&r, log(base), newer, backport);
    r.try_git("merge main").exits(1);
    r.run("check --fix")
        .exits(1)
        .says("run `verlint bump --for backport`");
    r.run("bump --for backport --target jammy")
        .prints("1.1-0ubuntu1~ppa1");
    assert!(r.read(CHANGELOG).contains("Rebuild as a backport."));
}

#[test]
fn a_native_packages_feature_stays_a_minor_release() {
    let r = Repo::new();
    parted(
        &r,
        log("2.17.1"),
        log("2.18.1, 2.18.0, 2.17.1"),
        reworded(log("2.18.0, 2.17.1")),
    );
    r.try_git("rebase main").exits(1);
    r.run("check --fix").exits(0);
    assert_eq!(versions(&r)[0], "2.19.0");
}

#[test]
fn a_release_branchs_suffix_stays_behind_in_a_pick_onto_the_main_line() {
    let r = Repo::new();
    parted(
        &r,
        log("2.8.1"),
        log("2.9.0, 2.8.1"),
        log("2.8.1-wb100, 2.8.1"),
    );
    r.git("switch -q main");
    r.try_git("cherry-pick topic").exits(1);
    r.run("check --fix").exits(0);
    assert_eq!(versions(&r)[0], "2.9.1");
}

#[test]
fn an_open_entry_that_is_picked_onto_a_stable_series_takes_that_series_number() {
    let (r, base) = (Repo::new(), "1.0-0ubuntu1 jammy");
    r.commit(log(base));
    r.git("switch -qc ubuntu/jammy");
    r.commit(log(&format!("1.0-0ubuntu1.22.04.1 jammy, {base}")));
    r.git("switch -q main");
    r.commit(log(&format!("2.0-0ubuntu1 noble, {base}")));
    r.commit(reworded(log(&format!(
        "2.0-0ubuntu2 UNRELEASED, 2.0-0ubuntu1 noble, {base}"
    ))));
    r.git("switch -q ubuntu/jammy");
    r.try_git("cherry-pick main").exits(1);
    r.run("check --fix").exits(0);
    assert_eq!(versions(&r)[0], "1.0-0ubuntu1.22.04.2");
}

#[test]
fn a_tagged_entry_keeps_its_number_beneath_one_that_is_not() {
    let r = Repo::new();
    parted(&r, log("5.4"), log("5.6, 5.4"), log("5.4.1, 5.4"));
    r.git("tag 5.4.1");
    r.commit(log("5.4.2, 5.4.1, 5.4"));
    r.git("switch -q main");
    r.try_git("merge topic").exits(1);
    r.run("check --fix").exits(0);
    assert_eq!(versions(&r), ["5.6", "5.4.2", "5.4.1", "5.4"]);
}

#[test]
fn a_vendors_merge_from_its_parent_keeps_the_vendors_suffix() {
    for options in ["", "--to 6.0-1kern1"] {
        let r = Repo::new();
        both_added(
            &r,
            "5.2-1",
            &entry("6.0-1", "Debian's."),
            &entry("5.2-1kern1 focal", "Ours."),
        );
        r.try_git("merge main").exits(1);
        assert_left(&r, CHANGELOG, "bump --for merge");
        r.run(&format!("bump --for merge {options}"))
            .prints("6.0-1kern1");
        assert!(r.read(CHANGELOG).contains("* Merge 6.0-1."));
    }
}

#[test]
fn a_pick_onto_a_release_branch_does_not_keep_another_lines_tagged_number() {
    let r = Repo::new();
    r.commit(log("2.0.1-1"));
    r.git("branch release/2.0");
    r.release(reworded(log("2.1.0-1, 2.0.1-1")), "v2.1.0");
    r.git("switch -q release/2.0");
    r.commit(log("2.0.2-1, 2.0.1-1"));
    r.try_git("cherry-pick main").exits(1);
    let stopped = r.read(CHANGELOG);
    r.run("check --fix").exits(1).says("v2.1.0");
    assert_eq!(r.read(CHANGELOG), stopped);
}

#[test]
fn an_entry_for_unstable_gets_no_stable_updates_number() {
    let r = Repo::new();
    r.commit(log("1.0.8"));
    r.git("switch -qc debian/bullseye");
    r.commit(log("1.0.9, 1.0.8"));
    r.git("switch -q main");
    r.commit(log("1.0.8").after(&entry("1.0.10", "Fix.")));
    r.git("switch -q debian/bullseye");
    r.try_git("cherry-pick main").exits(1);
    assert_left(&r, CHANGELOG, "unstable");
}

#[test]
fn a_pick_onto_a_release_branch_does_not_take_a_number_of_the_main_line() {
    let r = Repo::new();
    let start = r.commit(log("0.3.4-1"));
    r.commit(log("0.3.4-2, 0.3.4-1"));
    r.commit(log("0.3.4-2, 0.3.4-1").after(&entry("0.3.4-3", "Fix.")));
    r.move_to_clone("");
    r.git(&format!("switch -qc release/0.3 {start}"));
    r.try_git("cherry-pick main").exits(1);
    assert_left(&r, CHANGELOG, "0.3.4-2");
}

#[test]
fn a_merge_does_not_pass_the_upload_that_debian_is_still_preparing() {
    let r = Repo::new();
    let open = entry("1.1-2 UNRELEASED", "Open.") + &entry("1.1-1", "New.");
    both_added(&r, "1.0-1", &open, &entry("1.0-1ubuntu1 noble", "Ours."));
    r.try_git("merge main").exits(1);
    r.run("bump --for merge").exits(2).says("still UNRELEASED");
    r.run("bump --for merge --to 1.1-2~")
        .prints("1.1-2~ubuntu1");
}

#[test]
fn a_vendors_fix_that_is_picked_onto_a_release_branch_leaves_the_main_line_its_count() {
    let (r, base) = (Repo::new(), log("1.0-1+acme1"));
    r.commit(base.clone());
    r.git("branch release/1.0");
    r.commit(base.clone().after(&entry("1.0-1+acme2", "Fix.")));
    r.git("switch -q release/1.0");
    r.commit(base.after(&entry("1.0-1+acme1.1", "Update.")));
    r.try_git("cherry-pick main").exits(1);
    r.run("check --fix").exits(0);
    assert_eq!(versions(&r)[0], "1.0-1+acme1.2");
}
