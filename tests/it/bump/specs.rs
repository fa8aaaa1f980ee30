//! What is written into a spec, read back by rpm.

use crate::support::*;

/// Each package's name and version, with no dist tag.
#[track_caller]
fn rpm_reads(r: &Repo, expected: &str) {
    if have("rpmspec") {
        let read = r.sh("rpmspec -q --undefine dist --qf '%{name} %{evr}, ' demo.spec");
        assert_eq!(
            (read.err.as_str(), read.out.trim_end_matches(", ")),
            ("", expected)
        );
    }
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
        ("--for rollback --to 4.0", "1:4.0-2", "Epoch: 1\nVersion"),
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
fn subpackages_keep_rising() {
    for (tags, after) in [
        ("Version: 10.2\n", "demo 20.2-6, tool 10.2-6"),
        ("Version: 1%{version}\n", "demo 20.2-1, tool 120.2-1"),
        (
            "Version: 10.2\nRelease: 3%{?dist}\n",
            "demo 20.2-1, tool 10.2-4",
        ),
    ] {
        let r = Repo::new();
        r.commit(spec("20.1", "5%{?dist}").then(&subpackage(tags)));
        let next = r.run("next --to 20.2").line();
        r.run("bump --to 20.2").prints(&next);
        rpm_reads(&r, after);
    }
}

#[test]
fn a_snapshot_builds_the_commit_that_it_names() {
    let (old, new) = ("1a".repeat(20), "2b".repeat(20));
    let macros = format!(
        "%global commit {old}\n%global short %(echo %{{commit}} | cut -c1-8)\n%global day 20250601\n"
    );
    for (version, release, after) in [
        (
            "1.0^%{day}git%{short}",
            "3%{?dist}",
            "1.0^20250701git2b2b2b2b-1",
        ),
        ("1.0^%{day}", "3%{?dist}", "1.0^20250701-1"),
        ("1.0^4.g%{short}", "3%{?dist}", "1.0^5.g2b2b2b2b-1"),
        (
            "1.0^20250601g1a1a1a1",
            "3%{?dist}",
            "1.0^20250701g2b2b2b2-1",
        ),
        (
            "1.0",
            "0.3.%{day}.git%{short}%{?dist}",
            "1.0-0.4.20250701.git2b2b2b2b",
        ),
    ] {
        let r = Repo::new();
        r.commit(spec(version, release).after(&macros));
        r.run("bump --commit 2b2b2b2")
            .exits(2)
            .says("40 characters");
        r.run(&format!("bump --commit {new} --date 2025-07-01"))
            .exits(0);
        assert!(
            r.read("demo.spec")
                .starts_with(&format!("%global commit {new}\n"))
        );
        rpm_reads(&r, &format!("demo {after}"));
    }
    let r = Repo::new();
    r.commit(spec("1.0", DIST));
    r.run("bump --commit abc1234")
        .exits(0)
        .says("point its `Source`");
}

#[test]
fn the_forge_macros_get_the_commit_and_a_date() {
    let r = Repo::new();
    let head = format!(
        "%global version0 1.0\n%global commit {}\n%forgemeta\n",
        "1a".repeat(20)
    );
    r.commit(spec("%forgeversion", "3%{?dist}").after(&head));
    assert_eq!(r.ask("show").packages("version"), ["1.0^git1a1a1a1-3"]);
    r.run(&format!(
        "bump --commit {} --date 2025-07-01",
        "2b".repeat(20)
    ))
    .prints("1.0^20250701git2b2b2b2-1%{?dist}");
    r.run("bump --to 1.1").prints("1.1-1%{?dist}");
    assert!(
        r.read("demo.spec")
            .starts_with("%global version0 1.1\n#global commit 2b2b")
    );
}

#[test]
fn a_prerelease_macro_is_switched_on_and_off() {
    let r = Repo::new();
    r.commit(spec("1.0%{?pre:~%{pre}}", DIST).after("#global pre beta2\n"));
    for (asked, head, after) in [
        ("--to 1.1-rc1", "%global pre rc1\n", "demo 1.1~rc1-1"),
        ("--for release", "#global pre rc1\n", "demo 1.1-1"),
    ] {
        r.run(&format!("bump {asked}")).exits(0);
        assert!(
            r.read("demo.spec")
                .starts_with(&format!("{head}Name: demo\nVersion: 1.1%{{?pre"))
        );
        rpm_reads(&r, after);
    }
}

#[test]
fn a_new_epoch_reaches_the_specs_requirements_on_itself() {
    let r = Repo::new();
    let needs = "Requires: %{name}%{?_isa} = %{version}-%{release}, other >= %{version}\n";
    r.commit(spec("2.0", DIST).then(&subpackage(needs)));
    r.run("bump --for rollback --to 1.9").exits(0);
    assert!(
        r.read("demo.spec")
            .contains(&needs.replacen("= ", "= %{epoch}:", 1))
    );
    rpm_reads(&r, "demo 1:1.9-1, tool 1:1.9-1");
}

#[test]
fn the_log_is_found_however_it_is_written_and_its_text_stays_text() {
    for section in ["%Changelog", "# Later: %%autochangelog\n%changelog"] {
        let r = Repo::new();
        r.commit(spec("1.5", DIST).then(&format!("\n{section}\n")));
        r.set("RPM_PACKAGER", "100%{name}\nPeople <p@example.org>");
        r.run_with(&["bump", "-m", "%(false) %{name}\n%prep", "-m", "C:\\"])
            .exits(0);
        r.sh("grep -ic '^%changelog' demo.spec").prints("1");
        if have("rpmspec") {
            r.sh("rpmspec -q --srpm --qf '%{changelogname}\n%{changelogtext}' demo.spec")
                .prints("100%{name} People <p@example.org> - 1.5-2\n- %(false) %{name}\n- %prep\n- C:\\");
        }
    }
}

#[test]
fn opensuses_release_and_empty_log_stay() {
    let (r, at) = (Repo::new(), |version| {
        spec(version, "0").then("\n%changelog\n")
    });
    r.commit(at("1.0"));
    r.run("bump").exits(2).says("build service");
    r.run("bump --to 1.1 -m Update")
        .says("put it in the commit")
        .prints("1.1-0");
    assert_eq!(r.read("demo.spec"), at("1.1").text());
}

#[test]
fn a_fix_gives_no_committed_entry_a_new_number() {
    let logged = |release: &str| {
        let entry = format!(
            "\n%changelog\n* Mon Jan 15 2024 Ann <ann@example.org> - 1.0-{release}\n- Hers\n"
        );
        spec("1.0", &format!("{release}%{{?dist}}")).then(&entry)
    };
    let r = Repo::new();
    r.commit(logged("8"));
    r.write(logged("7"));
    r.run("check --fix").says("1.0-9");
    assert!(
        !r.read("demo.spec").contains("> - 1.0-9"),
        "{}",
        r.read("demo.spec")
    );
}

#[test]
fn a_version_that_was_raised_by_hand_gets_its_entry_at_the_first_release() {
    let logged = |version: &str, release: &str| {
        spec(version, &format!("{release}%{{?dist}}")).then(
            "\n%changelog\n* Mon Jan 15 2024 Packager <packager@example.org> - 1.0-3\n- Old.\n",
        )
    };
    for (version, release, options, expected) in [
        ("1.1", "3", "", "1.1-1"),
        ("1.1", "3", " --to 1.1", "1.1-1"),
        ("1.1", "1", "", "1.1-1"),
        ("1.1", "1", " --to 1.1", "1.1-1"),
        ("1.0", "4", "", "1.0-4"),
        ("1.0", "2", "", "1.0-4"),
        (
            "1.1",
            "3.20240101git0123abc",
            "",
            "1.1-1.20240101git0123abc",
        ),
    ] {
        let r = Repo::new();
        r.commit(logged("1.0", "3"));
        r.write(logged(version, release));
        r.run(&format!("bump -m New.{options}")).exits(0);
        rpm_reads(&r, &format!("demo {expected}"));
        assert!(
            r.read("demo.spec")
                .contains(&format!("> - {expected}\n- New."))
        );
        r.ask("check").gives("ok");
        r.write(logged(version, release));
        r.run(&format!("bump{options}")).exits(0);
        assert_eq!(
            r.read("demo.spec").contains("- Update to 1.1."),
            version == "1.1"
        );
    }
}

#[test]
fn a_derivative_goes_on_counting_after_its_parents_release() {
    let entries = ["1.3", "1.2", "1.1"]
        .map(|it| format!("* Mon Jan 15 2024 P <p@example.org> - 26.1-{it}\n- A change.\n\n"));
    let r = Repo::new();
    r.commit(spec("26.1", "1.3%{?dist}").then(&format!("%changelog\n{}", entries.concat())));
    r.run("next").prints("26.1-1.4%{?dist}");
}

#[test]
fn a_rollback_under_autorelease_names_the_count_that_passes_the_old_builds() {
    let r = Repo::new();
    r.commit(spec("4.7.0", "4%{?dist}"));
    r.commit(spec("4.7.1", "%autorelease"));
    r.run("bump --for rollback --to 4.7.0")
        .exits(0)
        .says("[bump release: 5]");
}

#[test]
fn gos_macros_get_a_date_and_no_second_snapshot_field() {
    let r = Repo::new();
    let head = format!("%global commit {}\n%gometa -f\n", "1a".repeat(20));
    r.commit(spec("0", "%autorelease -p").after(&head));
    r.run(&format!(
        "bump --commit {} --date 2026-08-01",
        "2b".repeat(20)
    ))
    .exits(0);
    let written = r.read("demo.spec");
    assert!(
        written.contains("%global date 20260801\n%gometa") && written.contains("%autorelease -p\n"),
        "{written}"
    );
}

#[test]
fn the_forge_macros_keep_their_commit_where_they_run_before_the_version() {
    let r = Repo::new();
    let head = format!(
        "%global commit {}\n%global date 20250101\n%forgemeta\n",
        "1a".repeat(20)
    );
    r.commit(
        spec("1.0", DIST)
            .after(&head)
            .with("Summary:", "Source0: %{forgesource}\nSummary:"),
    );
    r.run("bump --to 1.1").exits(2);
}

#[test]
fn a_version_after_a_release_below_one_gets_a_remark() {
    let r = Repo::new();
    r.commit(spec("43", "0.1"));
    r.run("next --to 44").says("--to 44-0.1").prints("44-1");
    r.run("next --for change --to 44-0.1").prints("44-0.1");
}

#[test]
fn the_changelog_that_a_spec_leaves_behind_is_named() {
    let r = Repo::new();
    r.commit(spec("1.0", DIST).under("rpm") + log("1.0"));
    assert!(
        !r.run("bump --package rpm/demo.spec --dry-run -m Fix.")
            .err
            .contains(CHANGELOG)
    );
    r.run("bump --package rpm/demo.spec --to 1.1")
        .exits(0)
        .says(CHANGELOG);
}

#[test]
fn the_advice_for_a_tag_with_underscores_has_dots() {
    let r = Repo::new();
    r.commit(spec("0.9.13", DIST));
    r.run("bump --to release_0_9_14").exits(2).says("0.9.14");
}

#[test]
fn a_commit_that_was_set_by_hand_raises_the_count_whatever_its_hash() {
    let snapshot = |hash: &str| {
        spec("1.0", "0.23.git%{commit}%{?dist}")
            .after(&format!("%global commit {hash}\n"))
            .then("\n%changelog\n* Mon Jan 15 2024 Packager <packager@example.org> - 1.0-0.23.git7abcdef\n- Old.\n")
    };
    for hash in ["1abcdef", "9abcdef"] {
        let r = Repo::new();
        r.commit(snapshot("7abcdef"));
        r.write(snapshot(hash));
        r.run("bump -m New.")
            .prints(&format!("1.0-0.24.git{hash}%{{?dist}}"));
    }
}

#[test]
fn a_bump_that_went_too_far_is_undone_before_an_epoch_is_taken() {
    let r = Repo::new();
    r.commit(spec("5.0.4", DIST).then("%changelog\n"));
    r.run("bump --to 5.0.6").exits(0);
    r.run("bump --to 5.0.5").exits(2).says("undo it with git");
}
