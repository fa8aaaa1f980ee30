//! `check --fix`, and what every write promises.

use crate::support::*;

#[test]
fn index_and_work_tree_are_fixed_and_unstaged_edits_kept() {
    both(|r| {
        r.change(log("1.0-1deepin2"), log("1.0-1deepin1, 1.0-1deepin2"));
        r.write(log("1.0-1deepin1, 1.0-1deepin2").with("A change.", "Not staged."));
        r.run("check --staged --fix").exits(0).says("1.0-1deepin3");
        let right = log("1.0-1deepin3, 1.0-1deepin2");
        assert_eq!(r.git("show :debian/changelog"), right.text().trim());
        assert_eq!(
            r.read(CHANGELOG),
            right.with("A change.", "Not staged.").text()
        );
    });
}

#[test]
fn a_rollback_is_never_decided() {
    both(|r| {
        r.change(
            spec("2.0", DIST) + log("2.0-1"),
            spec("1.9", DIST) + log("1.9-1, 2.0-1"),
        );
        r.run("check --fix").exits(1);
        assert_eq!(r.git("diff"), "");
    });
}

#[test]
fn a_specs_new_changelog_entry_follows_the_fix() {
    let r = Repo::new();
    let with = |release: &str| {
        spec("1.0", &format!("{release}%{{?dist}}")).then(&format!(
            "%changelog\n* Mon Jan 15 2024 P <p@example.org> - 1.0-{release}\n"
        ))
    };
    let older = "\n* Sun Jan 14 2024 P <p@example.org> - 1.0-5\n";
    r.change(
        with("5").with("Mon Jan 15", "Sun Jan 14"),
        with("4").then(older),
    );
    r.ask("check --fix").gives("ok");
    assert_eq!(r.read("demo.spec"), with("6").then(older).text());
}

#[test]
fn every_other_byte_and_the_mode_stay() {
    let r = Repo::new();
    let saved = |files: Files| {
        files.saved(|text| [text.replace('\n', "\r\n").as_bytes(), b"\xD0\xDE\xB8\xB4"].concat())
    };
    r.change(saved(log("2.0-2")), saved(log("2.0-1, 2.0-2")));
    r.sh("chmod 750 debian/changelog").exits(0);
    r.ask("check --fix").gives("ok");
    assert_eq!(Some(r.bytes(CHANGELOG)), saved(log("2.0-3, 2.0-2")).0[0].1);
    r.sh("stat -c %a debian/changelog; ls -A debian")
        .prints("750\nchangelog");
}

#[test]
fn a_held_index_lock_changes_nothing() {
    both(|r| {
        r.change(log("2.0-2"), log("2.0-1, 2.0-2"));
        r.write(file(".git/index.lock", ""));
        r.run("check --staged --fix").exits(2).says("index.lock");
        r.run("allow version-not-higher --reason test")
            .exits(2)
            .says("index.lock");
        r.sh("git status --short").prints("M  debian/changelog");
    });
}

#[test]
fn a_read_only_file_or_a_full_disk_leaves_all_files_as_they_were() {
    let r = Repo::new();
    let lock = "[[package]]\nname = \"demo\"\nversion = \"1.0.0\"\n";
    r.commit(krate("1.0.0").then(&"# padding\n".repeat(500)) + file("Cargo.lock", lock));
    r.sh("trap '' XFSZ; ulimit -f 2; verlint bump")
        .exits(2)
        .says("nothing was changed");
    r.sh("chmod a-w Cargo.toml; verlint bump")
        .exits(2)
        .says("read-only");
    assert_eq!(r.git("status --short"), "");
}

#[test]
fn no_link_is_written_through() {
    for link in [
        "mkdir debian && ln -s ../../outside/debian/changelog debian",
        "ln -s ../outside/debian debian",
    ] {
        let r = Repo::new();
        r.write(log("7.7-7").under("../outside"));
        r.sh(link).exits(0);
        r.commit(nothing());
        r.run("bump -m Change").exits(2).says("link");
        assert_eq!(r.read("../outside/debian/changelog"), log("7.7-7").text());
    }
}

#[test]
fn what_the_packager_meant_is_kept_or_nothing_is_done() {
    let on_top = |old: &str, new: &str| (log(old), log(&format!("{new}, {old}")));
    for (old, new) in [
        on_top("3.0b1", "3.0"),
        on_top("1.2", "1.1"),
        on_top("2.0-2", "2.0-2~bpo12+1"),
        on_top("3.0-0ubuntu1~22.04.2 jammy", "3.0-0ubuntu1~22.04.3 focal"),
        on_top("1.0-1+rpt2", "1.0-1+acme1"),
        on_top("2.0-2", "2.0-1~exp1"),
        on_top("2.0-1", "2.0~rc1-1"),
        (krate("1.0.0-beta.1"), krate("1.0.0-alpha.2")),
        (spec("1.0", "2%{?dist}"), spec("1.0~rc1", "3%{?dist}")),
    ] {
        let r = Repo::new();
        r.change(old, new).gives("error");
        r.run("check --staged --fix").exits(1);
        assert_eq!(r.git("diff"), "");
    }
    for ((old, new), fixed) in [
        (on_top("2.0-2+ppa2 jammy", "2.0-2+ppa1 jammy"), "2.0-2+ppa3"),
        (on_top("1.0ubuntu2 devel", "1.0ubuntu1 devel"), "1.0ubuntu3"),
        (on_top("2.0-2", "v2.1-1"), "2.1-1"),
        ((krate("1.1.3"), krate("1.1.2")), "1.1.4"),
    ] {
        let r = Repo::new();
        r.change(old, new).gives("error");
        assert_eq!(
            r.ask("check --staged --fix")
                .gives("ok")
                .packages("version"),
            [fixed]
        );
    }
}

#[test]
fn advice_keeps_a_final_release_final_and_offers_the_other_slip() {
    let outcome = Repo::new().change(log("3.0b1"), log("3.0, 3.0b1"));
    assert_eq!(outcome.suggestions(), ["3.0.0", "1:3.0"]);
    let old = "3.0-0ubuntu1~22.04.2 jammy";
    Repo::new()
        .change(log(old), log(&format!("3.0-0ubuntu1~22.04.3 focal, {old}")))
        .suggests("3.0-0ubuntu1~20.04.3")
        .says("target jammy");
}

#[test]
fn before_an_epoch_the_help_asks_whether_the_higher_version_was_built() {
    let r = Repo::new();
    r.change(spec("2.0", DIST), spec("1.9", DIST));
    r.run("check --staged")
        .says("help: if 2.0-1%{?dist} was never built, record that");
    r.git("tag v2.0");
    r.run("check --staged").says("help: use 1:1.9-1%{?dist}");
}

#[test]
fn a_refusal_names_a_repair_that_works() {
    for commit in [
        "commit -am Update",
        "commit -m Update debian",
        "commit -m Update",
    ] {
        let r = Repo::new();
        r.commit(log("2.0-2"));
        r.run("install").exits(0);
        r.write(log("2.0-1, 2.0-2"));
        if commit.ends_with("-m Update") {
            r.git("add -A");
        }
        let refusal = r.try_git(commit).exits(1).err;
        r.sh(refusal
            .split('`')
            .find(|part| part.ends_with("--fix"))
            .unwrap())
            .exits(0);
        r.git(commit);
        assert!(
            r.git("show HEAD:debian/changelog")
                .starts_with("demo (2.0-3)")
        );
    }
}

#[test]
fn two_writers_at_once_both_succeed() {
    for in_git in [true, false] {
        let r = Repo::new();
        if in_git {
            r.git("status");
        }
        r.set("DEBEMAIL", "P <p@example.org>");
        for _ in 0..5 {
            r.write(log("1.0-1"));
            r.sh("verlint bump -m First & verlint bump -m Second; wait $!")
                .exits(0);
            r.sh("grep -cE 'First|Second|UNRELEASED' debian/changelog")
                .prints("3");
        }
    }
}

#[test]
fn a_writer_that_is_killed_leaves_nothing_in_the_work_tree() {
    let r = Repo::new();
    r.commit(krate("1.0.0").then(&"# padding\n".repeat(500)));
    r.script(".git/hooks/pre-commit", "#!/bin/sh\necho earlier\n");
    for command in ["bump", "install"] {
        let killed = r.sh(&format!("ulimit -f 1 -c 0; exec verlint {command}"));
        assert_eq!((killed.code, r.git("status --short").as_str()), (-1, ""));
    }
    r.sh(".git/hooks/pre-commit").prints("earlier");
}

#[test]
fn an_interrupt_waits_until_the_write_is_whole() {
    let r = Repo::new();
    r.change(log("2.0-2"), log("2.0-1, 2.0-2"));
    // A git that interrupts its caller when that comes to stage what it has written.
    let real = r.sh("command -v git").line();
    let git = format!(
        "#!/bin/sh\ncase \"$*\" in *hash-object*) kill -TERM $PPID; esac\nexec {real} \"$@\"\n"
    );
    r.script("../bin/git", &git);
    r.sh("PATH=$PWD/../bin:$PATH exec verlint check --staged --fix")
        .exits(-1);
    assert_eq!(r.git("diff"), "");
    assert!(r.read(CHANGELOG).starts_with("demo (2.0-3)"));
}

#[test]
fn a_lost_revision_comes_back_before_the_suffix() {
    for (wrong, right) in [
        ("3.3deepin1", "3.3-0deepin1"),
        ("3.3", "3.3-0deepin1"),
        ("v1:3.3-0deepin1", "3.3-0deepin1"),
    ] {
        let new = log(&format!("{wrong}, 3.2-2")).with("example.org", "deepin.org");
        let outcome = Repo::new().change(log("3.2-2") + source("quilt") + deepin(), new);
        assert!(
            outcome.suggestions().iter().all(|it| it.ends_with(right)),
            "{outcome:?}"
        );
        assert!(!outcome.suggestions().is_empty(), "{outcome:?}");
    }
}

#[test]
fn a_fix_suits_the_source_format() {
    for (format, old, wrong, right) in [
        ("quilt", "1.0-2", "v1.1", "1.1-1"),
        ("native", "1.0", "v1.1-1", "1.1"),
    ] {
        let r = Repo::new();
        r.change(log(old) + source(format), log(&format!("{wrong}, {old}")))
            .suggests(right);
        r.run("check --staged --fix").exits(0);
        assert_eq!(r.read(CHANGELOG), log(&format!("{right}, {old}")).text());
    }
}

#[test]
fn a_release_that_is_repeated_in_the_version_is_dropped() {
    let outcome = Repo::new().change(spec("1.0", DIST), spec("1.1-1", DIST));
    assert_eq!(outcome.suggestions(), ["1.1-1%{?dist}"]);
}

#[test]
fn a_version_in_doubt_is_not_spread_to_other_files() {
    let r = Repo::new();
    r.write(krate("1.2.0").with("edition", "publish = false\nedition"));
    r.cargo("generate-lockfile");
    r.commit(nothing());
    r.write(krate("0.0.1").with("edition", "publish = false\nedition"));
    r.run("check --fix").says("warning[version-not-higher]");
    assert_eq!(r.git("diff --name-only"), "Cargo.toml");
}

#[test]
fn a_fix_drops_no_mark_and_invents_no_base() {
    for (old, slip) in [
        ("1.0-1deepin2.1+dp25u1", "1.0-1deepin2.1dp25u2x"),
        ("1.0-1+deb13u1deepin1", "1.0-1+deb13u1.2+dp25u1"),
        ("1.0-1 focal", "1.0-1ubuntu1+esm1 focal-security"),
    ] {
        let (r, wrong) = (Repo::new(), log(&format!("{slip}, {old}")));
        r.commit(log(old));
        r.write(wrong.clone());
        r.run("check --fix").exits(1);
        assert_eq!(r.read(CHANGELOG), wrong.text());
    }
}

#[test]
fn a_security_branch_is_not_fixed_onto_other_numbers() {
    let (old, next) = ("1.0-1deepin1.1+dp25u1", "1.0-1deepin1.1+dp25u2");
    for (slip, level) in [
        ("1.0-1deepin1.2", "error"),
        ("1.0-1deepin1.1+dp23u2", "error"),
        ("1.0-1deepin2", "warning"),
    ] {
        let r = Repo::new();
        r.commit(log(old));
        r.git("switch -qc release/25");
        let found = r.staged(log(&format!("{slip}, {old}"))).gives(level);
        assert_eq!(found.suggestions(), [next]);
    }
}

#[test]
fn a_fix_claims_no_update_of_debians_that_the_changelog_lacks() {
    for slip in ["1.0-1+deb13u1", "1.0-1deepin1+deb13u1"] {
        let r = Repo::new();
        r.commit(log("1.0-1deepin1, 1.0-1"));
        let wrong = log(&format!("{slip}, 1.0-1deepin1, 1.0-1"))
            .with("packager@example.org", "packager@deepin.org");
        r.write(wrong.clone());
        r.run("check --fix").exits(1);
        assert_eq!(r.read(CHANGELOG), wrong.text());
    }
}

#[test]
fn a_revert_is_not_fixed_without_its_entries() {
    let entry =
        |release| format!("* Mon Jan 15 2024 P <p@example.org> - 1.2-{release}\n- A change.\n\n");
    let at =
        |release, entries: String| spec("1.2", release).then(&format!("%changelog\n{entries}"));
    let (old, new) = (
        at("3%{?dist}", entry(3)),
        at("4%{?dist}", entry(4) + &entry(3)),
    );
    let patched = reworded(log("1.2-1deepin1, 1.2-1")).with("example.org", "deepin.org");
    for (old, new) in [
        (old, new),
        (log("1.2-3"), log("1.2-4, 1.2-3")),
        (patched, log("1.2-2, 1.2-1")),
    ] {
        let r = Repo::new();
        r.commit(new);
        r.write(old);
        let before = r.git("diff");
        r.run("check --fix").exits(1).says("put those entries back");
        assert_eq!(r.git("diff"), before);
    }
}

#[test]
fn a_native_version_that_is_repeated_gets_the_next_number() {
    let r = Repo::new();
    r.commit(log("9.2.11"));
    r.write(reworded(log("9.2.11, 9.2.11")));
    r.run("check --fix").exits(0);
    assert_eq!(r.read(CHANGELOG), reworded(log("9.2.12, 9.2.11")).text());
}

#[test]
fn a_fix_drops_no_epoch_and_moves_to_no_other_line() {
    let with_epoch = spec("1.19", "1%{?dist}").with("Version:", "Epoch: 1\nVersion:");
    for (old, wrong) in [
        (spec("1.19", "1%{?dist}"), with_epoch),
        (krate("0.18.0-rc.1"), krate("0.17.2")),
        (krate("0.17.1"), krate("0.1.18")),
    ] {
        let r = Repo::new();
        r.commit(old);
        r.write(wrong);
        let before = r.git("diff");
        r.run("check --fix").exits(1);
        assert_eq!(r.git("diff"), before);
    }
}

#[test]
fn a_ppas_line_is_not_fixed_onto_the_archives_numbers() {
    let old = "1.3-0ubuntu1~ppa1 jammy";
    let wrong = log(&format!("1.3-0ubuntu2 jammy, {old}"));
    let r = Repo::new();
    r.commit(log(old));
    r.write(wrong.clone());
    r.run("check --fix").exits(1);
    assert_eq!(r.read(CHANGELOG), wrong.text());
}

#[test]
fn a_ppas_upload_to_an_older_series_stays_below_the_newer_ones() {
    let r = Repo::new();
    r.commit(log("1.3-0ubuntu1~ppa1 noble"));
    r.run("next --target jammy")
        .prints("1.3-0ubuntu1~ppa1~22.04.1");
}

#[test]
fn a_prerelease_of_another_time_is_not_counted_on() {
    let r = Repo::new();
    r.release(krate("1.0.0-alpha.0"), "v1.0.0-alpha.0");
    r.commit(krate("1.0.0-alpha.1"));
    r.commit(krate("0.13.0"));
    r.write(krate("1.0.0-alpha.0"));
    r.run("check --fix").exits(1);
    assert_eq!(r.read("Cargo.toml"), krate("1.0.0-alpha.0").text());
}

#[test]
fn a_return_to_a_release_is_named_before_the_fall_from_an_unreleased_version() {
    let r = Repo::new();
    r.release(krate("0.12.0"), "v0.12.0");
    r.commit(krate("0.13.0"));
    r.write(krate("0.12.0"));
    r.run("check").says("returns to 0.12.0");
}

#[test]
fn a_repeat_is_not_counted_on_to_a_number_that_has_a_tag() {
    let r = Repo::new();
    r.release(log("1.0"), "1.1");
    r.work(1, "notes");
    r.write(log("1.0, 1.0"));
    r.run("check --fix").exits(1);
    assert_eq!(r.read(CHANGELOG), log("1.0, 1.0").text());
}

#[test]
fn a_pin_stays_a_pin_when_its_version_is_mended() {
    let user = |pin: &str| {
        krate("1.0.0").then(&format!(
            "[workspace]\n[dependencies]\npart = {{ path = \"part\", version = \"={pin}\" }}\n"
        ))
    };
    let r = Repo::new();
    r.commit(user("1.0.0") + named_crate("part", "1.0.0").under("part"));
    r.write(user("v1.1.0") + named_crate("part", "v1.1.0").under("part"));
    r.run("check --fix").exits(0);
    assert_eq!(r.read("Cargo.toml"), user("1.1.0").text());
}

#[test]
fn a_stray_hyphen_makes_no_new_upstream_version() {
    for (old, slip, right) in [
        ("3.7.2-1deepin1", "3.7.2-1deepin-2", "3.7.2-1deepin2"),
        ("3.7.2-1deepin1", "3.7.2-1-1", "3.7.2-1deepin2"),
        ("2.108-2", "2.108-2-ubuntu1 devel", "2.108-2ubuntu1"),
        ("2.108-2", "2.108-2ubuntu-1 devel", "2.108-2ubuntu1"),
        ("2.108-2", "2.108-2-deb12u1 bookworm", "2.108-2+deb12u1"),
    ] {
        let outcome = Repo::new().change(log(old), log(&format!("{slip}, {old}")));
        assert_eq!(outcome.suggestions(), [right], "{slip}");
    }
}

#[test]
fn a_typed_revision_of_debians_is_not_dropped_with_a_slip_in_the_suffix() {
    let (r, old) = (Repo::new(), "3.09-3deepin2, 3.09-3");
    let new = log(&format!("3.09-4deepin, {old}"));
    r.change(log(old), new.clone()).suggests("3.09-4deepin1");
    r.run("check --fix").exits(1);
    assert_eq!(r.read(CHANGELOG), new.text());
}
