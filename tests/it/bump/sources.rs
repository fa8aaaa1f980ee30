//! A spec builds the version that `bump` prints, from that version's source.

use crate::support::*;

fn with_source(files: Files, address: &str) -> Files {
    files.with("Summary:", &format!("Source0: {address}\nSummary:"))
}

const AUTOLOG: &str = "\n%changelog\n%autochangelog\n";

#[test]
fn the_flags_of_autorelease_follow_the_step() {
    for (flags, options, built, flags_now) in [
        ("-p -e rc1", "--for release", "1.1-2", ""),
        ("-p -e rc1", "--to 1.2", "1.2-1", ""),
        ("-p -e rc1", "--to 1.1rc2", "1.1-0.2.rc2", " -p -e rc2"),
        (
            "-p -s 20240101git1234567",
            "--commit abcdef1 --date 2025-07-01",
            "1.1-0.2.20250701gitabcdef1",
            " -p -s 20250701gitabcdef1",
        ),
        ("-b 5", "--to 1.2", "1.2-1", ""),
        ("-b 5", "--for rebuild", "1.1-6", " -b 5"),
    ] {
        let r = Repo::new();
        r.commit(spec("1.1", &format!("%autorelease {flags}")).then(AUTOLOG));
        r.run(&format!("bump {options}"))
            .prints(&format!("{built}%{{?dist}}"));
        let text = r.read("demo.spec");
        assert!(
            text.contains(&format!("Release: %autorelease{flags_now}\n")),
            "{text}"
        );
        r.commit(nothing());
        r.run("ci-version").prints(built);
    }
}

#[test]
fn an_edit_that_is_not_committed_counts_once() {
    let r = Repo::new();
    r.commit(spec("1.0", "%autorelease").then(AUTOLOG).under("demo"));
    r.write(
        spec("1.0", "%autorelease")
            .then("More.\n")
            .then(AUTOLOG)
            .under("demo"),
    );
    r.run("bump --for rebuild")
        .says("changes a file in demo")
        .prints("1.0-2%{?dist}");
    r.commit(nothing());
    r.run("ci-version").prints("1.0-2");
}

#[test]
fn a_traditional_prerelease_goes_on_in_its_form_with_its_source() {
    let r = Repo::new();
    let head = "%global pre RC1\n%global tag v22_0\n";
    r.commit(with_source(
        spec("22.0", "0.1.rc1%{?dist}").after(head),
        "%{tag}-%{pre}.tar.xz",
    ));
    r.run("bump --to 22.0rc2").prints("22.0-0.2.rc2%{?dist}");
    r.run("bump --to 22.1rc1").prints("22.1-0.1.rc1%{?dist}");
    assert!(
        r.read("demo.spec")
            .starts_with("%global pre RC1\n%global tag v22_1\n")
    );
    let before = r.read("demo.spec");
    r.run("bump --for release")
        .exits(2)
        .says("v22_1-RC1.tar.xz");
    assert_eq!(r.read("demo.spec"), before);
}

#[test]
fn a_release_that_is_fetched_by_its_commit_needs_the_new_one() {
    let (r, old, new) = (Repo::new(), "a1".repeat(20), "b2".repeat(20));
    let head = format!("%global commit {old}\n");
    r.commit(with_source(
        spec("1.0", DIST).after(&head),
        "https://example.org/archive/%{commit}.tar.gz",
    ));
    r.run("bump --to 1.1").exits(2).says(&old);
    r.run(&format!("bump --for upstream --to 1.1 --commit {new}"))
        .prints("1.1-1%{?dist}");
    assert!(r.read("demo.spec").contains(&new));
}

#[test]
fn a_snapshot_goes_to_its_final_release_and_its_date_is_not_the_entrys() {
    let r = Repo::new();
    let entry = "\n%changelog\n* Mon Jan 15 2024 Packager <packager@example.org> - 1.0^20230608g1111111-1\n- New\n";
    let head = "%global commit 1111111\n%global date 20230608\n";
    r.commit(spec("1.0^%{date}g%{commit}", DIST).after(head).then(entry));
    r.run("bump --commit 2222222 --date 2023-09-10")
        .prints("1.0^20230910g2222222-1%{?dist}");
    r.ask("check").gives("ok");
    r.run("bump --to 1.1").prints("1.1-1%{?dist}");
    assert!(r.read("demo.spec").contains("Version: 1.1\n"));
}

#[test]
fn every_arms_release_rises() {
    let arms = |el: u32, other: u32| {
        format!(
            "%if 0%{{?rhel}}\nRelease: {el}%{{?dist}}\n%else\nRelease: {other}%{{?dist}}\n%endif\n"
        )
    };
    for (el, other) in [(3, 3), (7, 3)] {
        let r = Repo::new();
        r.commit(spec("1.0", "1").with("Release: 1\n", &arms(el, other)));
        r.run("bump --for rebuild").prints("1.0-4%{?dist}");
        assert!(r.read("demo.spec").contains(&arms(el + 1, 4)));
    }
}

#[test]
fn a_conditional_is_never_emptied() {
    let r = Repo::new();
    r.commit(spec("1.0%{?with_beta:~beta}", DIST).after("%bcond_without beta\n"));
    r.run("bump --for release").exits(2);
}

#[test]
fn a_rebuild_needs_only_the_release() {
    let r = Repo::new();
    let entry = "\n%changelog\n* Mon Jan 15 2024 Packager <packager@example.org> - 24.2-3\n- New\n";
    r.commit(spec("%{lua:print(24.2)}", "3%{?dist}").then(entry));
    r.run("bump --to 25").exits(2).says("Lua");
    r.run("bump --for rebuild").prints("VERSION-4%{?dist}");
    let text = r.read("demo.spec");
    assert!(
        text.contains("Release: 4%{?dist}\n") && text.contains("> - 24.2-4\n"),
        "{text}"
    );
}

#[test]
fn a_literal_epoch_is_judged_where_the_version_is_unknown() {
    let with_epoch = |epoch| spec("%{lua:print(24.2)}", DIST).after(&format!("Epoch: {epoch}\n"));
    Repo::new()
        .change(with_epoch(2), with_epoch(1))
        .finds("error", "epoch-lowered");
}

#[test]
fn the_advice_keeps_the_new_snapshot() {
    let (old, new) = (
        spec("1.0", "2.20230725git402c6d7%{?dist}"),
        spec("1.0", "1.20240101git6b44254%{?dist}"),
    );
    Repo::new()
        .change(old, new)
        .suggests("1.0-3.20240101git6b44254%{?dist}");
}

#[test]
fn plain_rpm_has_the_traps_and_no_version_is_used_again_under_an_epoch() {
    let r = Repo::new();
    r.ask("verify --scheme rpm 2.0rc1-1")
        .finds("warning", "prerelease-without-tilde");
    r.ask("verify --scheme rpm --previous 1.0-3 1:1.0-3")
        .finds("error", "version-reused-under-epoch");
}

#[test]
fn a_snapshot_before_a_release_stays_before_it() {
    let r = Repo::new();
    for (from, to, next) in [
        (
            "4.5-0.3.20211108git1111111",
            "5.0",
            "5.0-0.1.20220104gitabcdef0",
        ),
        (
            "1.1.18~20211108git1111111-1",
            "1.1.19",
            "1.1.19~20220104gitabcdef0-1",
        ),
        ("1.1.18-1", "1.1.19~", "1.1.19~20220104gabcdef0-1"),
    ] {
        let asked =
            format!("--from {from} --for snapshot --to {to} --commit abcdef0 --date 2022-01-04");
        r.run(&format!("next --scheme fedora {asked}")).prints(next);
    }
    r.run("next --scheme fedora --from 5.0-1.20220104gitabcdef0 --to 5.0")
        .prints("5.0-2");
}

#[test]
fn a_source_that_would_not_be_the_new_versions_is_refused_or_named() {
    let r = Repo::new();
    let head = format!("%global commit {}\n", "a1".repeat(20));
    r.commit(with_source(
        spec("1.0", DIST).after(&head),
        "https://example.org/v%{version}.tar.gz",
    ));
    r.run(&format!("bump --commit {}", "b2".repeat(20)))
        .exits(2)
        .says("not that commit");
    r.run("bump --to 1.1-beta")
        .says("v1.1~beta.tar.gz")
        .prints("1.1~beta-1%{?dist}");
}

#[test]
fn a_source_or_a_folder_that_would_stay_behind_is_refused() {
    let short = with_source(
        spec("3.3", "0.4.beta4%{?dist}"),
        "demo-%{version}%{pre}.tar.bz2",
    )
    .after("%global pre b4\n");
    let folder = with_source(spec("3.3", "0.1.rc4%{?dist}"), "demo-%{version}-rc4.tar.gz")
        .then("%prep\n%autosetup -p1 -n demo-%{version}-rc4\n");
    let literal =
        with_source(spec("3.3", DIST), "demo-3.3.tar.gz").then("%prep\n%setup -qn demo-3.3\n");
    let revision = with_source(
        spec("3.3", "0.5.svn%{checkout}%{?dist}"),
        "demo-svn%{checkout}.tar.gz",
    )
    .after("%global checkout 3005\n");
    for (files, to) in [
        (short.clone(), "3.3"),
        (short.clone(), "3.4"),
        (folder, "3.3-rc5"),
        (literal, "3.4"),
        (revision, "3.3-alpha4"),
    ] {
        let r = Repo::new();
        r.commit(files);
        r.run(&format!("bump --to {to}"))
            .exits(2)
            .says("nothing was written");
    }
    let r = Repo::new();
    r.commit(short);
    r.run("bump --to 3.3-beta5").exits(0);
    assert!(r.read("demo.spec").starts_with("%global pre b5\n"));
}

#[test]
fn a_new_snapshot_leaves_the_old_commit_in_comments_and_the_names_of_patches() {
    let r = Repo::new();
    let kept = "# Broken since a1b2c3d.\nPatch0: demo-a1b2c3d-build.patch\n";
    r.commit(
        spec("1.0^20240101git%{commit}", "1%{?dist}")
            .after("%global commit a1b2c3d\n")
            .with("Summary:", &format!("{kept}Summary:")),
    );
    r.run("bump --commit abcdef1 --date 2025-07-01")
        .prints("1.0^20250701gitabcdef1-1%{?dist}");
    assert!(r.read("demo.spec").contains(kept));
}

#[test]
fn a_release_is_not_built_from_the_tarball_of_a_dated_snapshot() {
    let r = Repo::new();
    let snapshot = spec("1.5", "0.2.20251106svn%{?dist}").after("%global day 2025-11-06\n");
    r.commit(with_source(snapshot, "demo-export-%{day}.tar.xz"));
    r.run("bump --to 1.6")
        .exits(2)
        .says("demo-export-2025-11-06");
    r.run("bump --for rebuild")
        .prints("1.5-0.3.20251106svn%{?dist}");
}

#[test]
fn a_rebuild_after_release_zero_doubts_no_source() {
    let r = Repo::new();
    r.commit(with_source(
        spec("1.0", "0%{?dist}"),
        "demo-%{version}.tar.xz",
    ));
    assert!(!r.run("bump --for rebuild").exits(0).err.contains("source"));
}

#[test]
fn a_package_that_counts_after_its_dist_tag_goes_on_so() {
    let logged = |releases: &[&str]| {
        let entry = |release| {
            format!("* Mon Jan 15 2024 Packager <packager@example.org> - 1.0-{release}\n- New\n\n")
        };
        format!(
            "\n%changelog\n{}",
            String::from_iter(releases.iter().map(entry))
        )
    };
    for (release, entries, next) in [
        ("1%{?dist}.2", &["1.2", "1.1", "1"][..], "1.0-1%{?dist}.3"),
        ("2%{?dist}.1", &["2.1", "2", "1"], "1.0-3%{?dist}"),
    ] {
        let r = Repo::new();
        r.commit(spec("1.0", release).then(&logged(entries)));
        r.run("next").prints(next);
    }
}

#[test]
fn a_snapshots_spec_goes_to_a_release_that_is_fetched_by_its_commit() {
    let (r, old, new) = (Repo::new(), "a1".repeat(20), "b2".repeat(20));
    let snapshot = spec("1.0^20240101gita1a1a1a", DIST).after(&format!("%global commit {old}\n"));
    r.commit(with_source(
        snapshot,
        "https://example.org/archive/%{commit}.tar.gz",
    ));
    r.run(&format!("bump --for upstream --to 1.1 --commit {new}"))
        .prints("1.1-1%{?dist}");
    assert!(r.read("demo.spec").contains(&new));
}

#[test]
fn a_snapshot_is_refused_where_the_old_revision_or_the_release_would_be_built() {
    let head = "%global date 20220307\n%global revision 15076\n";
    for (release, address, options) in [
        (
            "7.%{date}hg%{revision}%{?dist}",
            "demo-%{date}.tar.xz",
            "--commit 15304",
        ),
        (
            "7%{?dist}",
            "demo-%{version}.tar.xz",
            "--commit abcdef1 --traditional",
        ),
    ] {
        let r = Repo::new();
        r.commit(with_source(spec("1.2", release).after(head), address));
        r.run(&format!("bump {options}"))
            .exits(2)
            .says("is not the new version's source");
    }
}

#[test]
fn a_snapshot_is_not_fetched_from_the_address_of_a_release() {
    let r = Repo::new();
    r.commit(with_source(
        spec("1.2", DIST),
        "https://example.org/demo-%{version}.tar.xz",
    ));
    r.run("bump --commit abcdef1")
        .exits(2)
        .says("and not that commit");
}

#[test]
fn a_file_whose_name_holds_the_version_is_named() {
    let r = Repo::new();
    let patched = spec("1.0", DIST).with("Summary:", "Patch0: demo-%{version}-fix.patch\nSummary:");
    r.commit(patched + file("demo-1.0-fix.patch", ""));
    r.run("bump --to 1.1")
        .says("demo-1.1-fix.patch in place of demo-1.0-fix.patch")
        .exits(0);
}

#[test]
fn a_first_prerelease_does_not_build_the_final_release() {
    for start in ["https://example.org", "%{url}", "%URL"] {
        let r = Repo::new();
        let source = format!(
            "URL: https://example.org\nSource0: {start}/demo-%{{version}}.tar.gz\nSummary:"
        );
        r.commit(spec("1.0", DIST).with("Summary:", &source));
        r.run("bump --to 1.1-rc1 --traditional")
            .exits(2)
            .says("the final release");
    }
}

#[test]
fn a_snapshot_moves_the_commits_date_and_asks_for_the_source_that_is_in_force() {
    let sources = "%if 0%{?tag:1}\nSource0: demo-%{version}.tar.bz2\n%else\n\
                   Source0: https://example.org/archive/%{commit}.tar.gz\n%endif\nSummary:";
    let r = Repo::new();
    let own = spec("1.0", DIST).with("Summary:", sources);
    let macros = "%global commit abc1234\n%global date 20240621\n";
    r.commit(
        own.clone().after(&format!("{macros}%global tag 1\n"))
            + file("sources", "00  demo-1.0.tar.bz2\n"),
    );
    r.write(own.after(macros));
    r.run("bump --commit def5678 --date 2026-12-01")
        .exits(0)
        .says("the spec needs def5678.tar.gz");
    assert!(r.read("demo.spec").contains("%global date 20261201"));
}

#[test]
fn another_sources_date_stays_and_no_switch_parts_setup_from_its_tarball() {
    let (old, other, new) = ("a1".repeat(20), "b2".repeat(20), "c3".repeat(20));
    let macros = format!(
        "%global commit {old}\n%global commitdate 20240101\n%global commit1 {other}\n%global date 20230101\n"
    );
    let own = spec("1.0", "1%{?commitdate:.%{commitdate}git}%{?dist}")
        .with(
            "Summary:",
            "Source0: https://example.org/archive/%{commit}.tar.gz\nSummary:",
        )
        .then("\n%prep\n%autosetup %{?commitdate:-n demo-%{commit}}\n");
    let r = Repo::new();
    r.commit(own.after(&macros));
    r.run(&format!("bump --for upstream --to 1.1 --commit {new}"))
        .exits(2);
    r.run(&format!("bump --commit {new} --date 2025-07-02"))
        .exits(0);
    let written = r.read("demo.spec");
    assert!(written.contains("commitdate 20250702") && written.contains("date 20230101"));
}

#[test]
fn a_commit_in_the_name_of_a_snapshots_archive_is_not_released_as_a_new_version() {
    let source = format!(
        "Source0: https://example.org/snapshots/demo-git-{}.zip\nSummary:",
        "a1".repeat(20)
    );
    let r = Repo::new();
    r.commit(spec("1.0", DIST).with("Summary:", &source));
    r.run("bump --to 1.1")
        .exits(2)
        .says("would still build the commit");
}

#[test]
fn a_source_that_spells_the_version_in_its_own_way_is_named() {
    let r = Repo::new();
    r.commit(spec("0.149", "1%{?dist}").with("Summary:", "Source0: demo0149s.exe\nSummary:"));
    r.run("bump --to 0.149u1")
        .exits(0)
        .says("same name as before");
}

#[test]
fn a_tilde_is_noticed_in_an_address_that_starts_with_a_macro() {
    let r = Repo::new();
    r.commit(spec("2.0.3", "1%{?dist}").with(
        "Summary:",
        "Source0: %site/archive/v%{version}.tar.gz\nSummary:",
    ));
    r.run("bump --to 2.1.0-rc1")
        .exits(0)
        .says("v2.1.0~rc1.tar.gz");
}

#[test]
fn a_macro_that_keeps_the_old_version_is_named() {
    let r = Repo::new();
    r.commit(spec("2.2.0", DIST).after("%global plugin 2.2.0\n"));
    assert!(!r.run("bump --dry-run -m Fix.").err.contains("%{plugin}"));
    r.run("bump --to 2.3.0").exits(0).says("%{plugin}");
}

#[test]
fn a_pasted_tag_does_not_put_its_ending_into_the_address_twice() {
    let r = Repo::new();
    let source = "Source0: https://example.org/v%{version}_Linux.tar.gz\nSummary:";
    r.commit(spec("1.0", DIST).with("Summary:", source));
    r.run("bump --to v1.1_Linux")
        .exits(2)
        .says("without `_Linux`");
}

#[test]
fn a_version_that_was_typed_by_hand_is_judged_when_it_gets_its_entry() {
    let r = Repo::new();
    let at = |version| {
        spec(version, DIST)
            .then("%changelog\n* Mon Jan 15 2024 A <a@example.org> - 1.0-1\n- First\n")
    };
    r.commit(at("1.0"));
    r.write(at("v1.1"));
    r.run("bump -m Update").exits(2).says("works is 1.1-1");
    r.write(at("1.1rc1"));
    r.run("bump -m Update").exits(0).says("sorts above 1.1");
}

#[test]
fn a_traditional_prerelease_does_not_fetch_the_final_release_from_pypi() {
    let r = Repo::new();
    let sources = file("sources", "SHA512 (demo-1.0.tar.gz) = 00\n");
    r.commit(spec("1.0", DIST).with("Summary:", "Source0: %{pypi_source}\nSummary:") + sources);
    r.run("bump --to 1.1rc1 --traditional -m New.")
        .exits(2)
        .says("final");
    r.run("bump --to 1.1rc1 -m New.")
        .exits(0)
        .says("demo-1.1rc1.tar.gz");
}

#[test]
fn a_prerelease_of_a_short_version_does_not_fetch_the_final_release() {
    let r = Repo::new();
    r.commit(spec("76", DIST).with("Summary:", "Source0: demo_%{version}.tar.xz\nSummary:"));
    r.run("bump --to 77-rc1 --traditional -m New.")
        .exits(2)
        .says("demo_77.tar.xz");
    r.run("bump --to 77.1-beta_20190320 -m New.").exits(0);
}

#[test]
fn a_release_that_is_fetched_by_its_commit_follows_a_snapshot() {
    let r = Repo::new();
    let head = "%global gitversion 7bac32a\n%global gver .git%{gitversion}\n";
    r.commit(with_source(
        spec("0.2", "0.11%{?gver}%{?dist}").after(head),
        "demo-%{version}-%{gitversion}.tar.bz2",
    ));
    r.run("bump --for upstream --to 0.2 --commit abcdef1")
        .prints("0.2-1%{?dist}");
    assert!(r.read("demo.spec").contains("gitversion abcdef1\n"));
}

#[test]
fn a_code_name_that_the_source_adds_is_no_part_of_the_version() {
    let r = Repo::new();
    r.commit(with_source(
        spec("21.0.2", DIST),
        "https://example.org/%{version}-Omega.tar.gz",
    ));
    r.run("bump --to 21.0.3-Omega").exits(2).says("Omega-Omega");
    r.run("bump --to 22.0.0-Piers").exits(0).says("Piers-Omega");
}

#[test]
fn a_source_is_not_left_with_nothing_in_its_versions_place() {
    let r = Repo::new();
    let snapshot = spec("2.2", "0.4%{?date:snap%{date}}%{?dist}").after("%global date 20180206\n");
    r.commit(with_source(snapshot, "demo-%{?date}.tar.xz"));
    r.run("bump --to 3.0").exits(2).says("demo-.tar.xz");
}

/// A spec at a release, which keeps its snapshots' form in a conditional.
fn with_snapshot_template() -> Repo {
    let head = "%global commit f1fd51456710b567717a970dd4e1b2347792ac13\n%global date 20250313\n\
                %global short %(c=%{commit}; echo ${c:0:7})\n%global tag %{version}\n";
    let r = Repo::new();
    r.commit(spec("1.1.20%{!?tag:~%{date}git%{short}}", DIST).after(head));
    r
}

#[test]
fn a_further_number_goes_before_the_snapshots_template() {
    let r = with_snapshot_template();
    r.run("bump --to 1.1.20.1").exits(0);
    assert!(r.read("demo.spec").contains("1.1.20.1%{!?tag:"));
}

#[test]
fn a_snapshot_in_to_does_not_leave_the_old_commit() {
    with_snapshot_template()
        .run("bump --to 1.1.20^20261201gitabcdef0")
        .exits(2)
        .says("--for snapshot --commit");
}

#[test]
fn a_snapshot_takes_the_form_of_the_specs_template() {
    let r = with_snapshot_template();
    let commit = "0123456789abcdef0123456789abcdef01234567";
    r.run(&format!(
        "next --for snapshot --to 1.1.21~ --commit {commit} --date 2026-12-01"
    ))
    .prints("1.1.21~20261201git0123456-1%{?dist}");
}

#[test]
fn a_first_prerelease_takes_the_specs_own_switch() {
    let release = "%{?pre:0.}1%{?pre:.%{pre}}%{?dist}";
    let r = Repo::new();
    r.commit(spec("4.1.4", release).after("#global pre rc8\n"));
    r.run("bump --to 4.2-rc1").prints("4.2-0.1.rc1%{?dist}");
    assert!(r.read("demo.spec").starts_with("%global pre rc1\n"));
}
