use crate::support::*;

/// To follow a spec: a `%changelog` from entries such as `Mon Dec 01 2025 1.0-1`, newest first.
fn changelog(entries: &[&str]) -> String {
    let entries = entries.iter().map(|entry| {
        let (date, version) = entry.rsplit_once(' ').unwrap();
        format!("* {date} Packager <packager@example.org> - {version}\n- A change.\n\n")
    });
    format!("\n%changelog\n{}", entries.collect::<String>())
}

const OLD: &str = "Mon Dec 01 2025 1.0-1";

#[test]
fn a_subpackage_is_judged_like_the_main_package() {
    let with = |version, release, tags| spec(version, release).then(&subpackage(tags));
    let old = || with("1.0", "5%{?dist}", "Epoch: 1\nVersion: 2.0\n");
    for tags in ["Epoch: 1\nVersion: 1.9\n", "Version: 2.1\n"] {
        Repo::new()
            .change(old(), with("1.1", DIST, tags))
            .finds("error", "subpackage-not-higher");
    }
    Repo::new()
        .change(old(), with("1.1", DIST, "Epoch: 1\nVersion: 2.0\n"))
        .finds("error", "subpackage-not-higher")
        .suggests("1.1-6%{?dist}");
    Repo::new()
        .change(old(), with("1.1", DIST, "Epoch: 1\nVersion: 2.1\n"))
        .gives("ok");
}

#[test]
fn what_a_spec_is_refused_or_warned_for() {
    let forge = |version: &str| {
        spec("%forgeversion", DIST).after(&format!(
            "%global forgeurl https://example.org/a/b\n%global version0 {version}\n%forgemeta\n"
        ))
    };
    let plain = || spec("1.0", DIST);
    for (old, new, level, rule) in [
        (
            plain() + file("sources", ""),
            spec("1.0", "1%{?dist}.local"),
            "warning",
            "fedora-dist-form",
        ),
        (
            spec("1.0", "1%{?dist}}"),
            spec("1.0", "2%{?dist}@"),
            "error",
            "invalid-version",
        ),
        (plain(), spec("1.0", "2.fc44"), "error", "fedora-dist-form"),
        (
            plain(),
            spec("1.1\nVersion: 1.2", DIST),
            "error",
            "broken-manifest",
        ),
        (plain(), spec("\u{a0}1.1", DIST), "flag", "misread-manifest"),
        (
            spec("0", DIST),
            spec("3fa9c21", DIST),
            "flag",
            "ordered-by-hash",
        ),
        (
            spec("41", DIST),
            spec("9999", DIST),
            "warning",
            "version-jump",
        ),
        (
            spec("2.0", "%mkrel 1"),
            spec("1.0", "%mkrel 1"),
            "error",
            "version-not-higher",
        ),
        (forge("2.0"), forge("1.0"), "error", "version-not-higher"),
    ] {
        Repo::new().change(old, new).finds(level, rule);
    }
}

#[test]
fn ordinary_work_on_a_spec_raises_no_alarm() {
    let template = || spec("{{{ git_dir_version }}}", DIST);
    let local =
        |version, entries: &[&str]| spec(version, "1.acme%{?dist}").then(&changelog(entries));
    for (old, new) in [
        (template(), template().then("# More.\n")),
        (
            spec("1.0", "1.acme.%{?dist}"),
            spec("1.0", "1.acme%{?dist}"),
        ),
        (
            local("1.0", &[OLD]),
            local("1.1", &["Tue Dec 02 2025 1.1-1", OLD]),
        ),
        (spec("1.4", DIST), spec("2.0", DIST)),
        (
            spec("1.4", DIST),
            spec("1.4", DIST).then("Heading\n=======\n"),
        ),
    ] {
        Repo::new().change(old, new).gives("ok");
    }
}

#[test]
fn the_dates_of_new_entries_are_real_and_in_order() {
    let old = || spec("1.0", DIST).then(&changelog(&[OLD]));
    for (entries, words) in [
        (&["Sat Nov 01 2025 1.1-1", OLD], "before the one beneath"),
        (&["Mon Dec 02 2025 1.1-1", OLD], "was a Tuesday"),
        (&["Tue Dez 02 2025 1.1-1", OLD], "cannot read the date"),
        (
            &["Tue Dec 02 2025 1.1-1", "Tue Dec 01 2025 1.0-1"],
            "was a Monday",
        ),
    ] {
        Repo::new()
            .change(old(), spec("1.1", DIST).then(&changelog(entries)))
            .finds("warning", "fedora-changelog")
            .says(words);
    }
    let wrong = "Tue Dec 01 2025 1.0-1";
    let next = spec("1.1", DIST).then(&changelog(&["Tue Dec 02 2025 1.1-1", wrong]));
    Repo::new()
        .change(spec("1.0", DIST).then(&changelog(&[wrong])), next)
        .gives("ok");
}

#[test]
fn an_entry_ahead_of_the_spec_is_flagged_without_a_dist_tag_too() {
    let logged = |entries: &[&str]| spec("1.0", "1").then(&changelog(entries));
    Repo::new()
        .change(logged(&[OLD]), logged(&["Tue Dec 02 2025 1.0-2", OLD]))
        .finds("warning", "fedora-changelog");
}

#[test]
fn the_release_restarts_where_it_always_has() {
    let day = "Mon Dec 01 2025";
    let logged = |version, release: &str, earlier: &[&str]| {
        let entries: Vec<_> = earlier
            .iter()
            .map(|version| format!("{day} {version}"))
            .collect();
        let entries: Vec<_> = entries.iter().map(String::as_str).collect();
        spec(version, &format!("{release}%{{?dist}}")).then(&changelog(&entries))
            + file("sources", "")
    };
    let restarted = ["5-2", "4-1", "3-1", "2-1", "1-1", "0.9-1"];
    Repo::new()
        .change(
            logged("4", "1", &restarted[1..]),
            logged("5", "2", &restarted),
        )
        .gives("ok")
        .says("fedora-release")
        .says("5-1%{?dist}");
    let counted_on = ["5-5", "4-4", "3-3", "2-2", "1-1"];
    Repo::new()
        .change(
            logged("4", "4", &counted_on[1..]),
            logged("5", "5", &counted_on),
        )
        .gives("ok");
}

#[test]
fn a_renames_obsoletes_covers_the_last_build() {
    for (bound, verdict) in [
        ("< 1.1", "warning"),
        ("<= 2:1.0-3", "warning"),
        ("< 2:1.0-4", "ok"),
        ("<= 2:1.0", "ok"),
    ] {
        let renamed = spec("1.1", DIST)
            .with("demo", "new")
            .after(&format!("Obsoletes: demo {bound}\n"));
        let old = spec("1.0", "3%{?dist}").after("Epoch: 2\n");
        Repo::new()
            .change(old, gone("demo.spec") + file("new.spec", renamed.text()))
            .gives(verdict);
    }
}

#[test]
fn autorelease_keeps_its_base() {
    let r = Repo::new();
    r.commit(spec("1.0", "%autorelease -b 5"));
    r.work(3, "notes");
    r.staged(spec("1.0", "%autorelease"))
        .finds("warning", "fedora-autorelease-lower");
}

#[test]
fn the_branch_chooses_the_specs_arm() {
    let both = |epel: &str| {
        spec("%{v}", DIST).after(&format!(
            "%if 0%{{?rhel}}\n%global v {epel}\n%else\n%global v 3.0\n%endif\n"
        ))
    };
    let r = Repo::new();
    r.commit(both("2.0"));
    r.staged(both("1.0")).gives("ok");
    r.git("switch -qc epel9");
    r.staged(both("1.0")).finds("error", "version-not-higher");
}

#[test]
fn epel_minor_releases_have_their_own_dist() {
    let r = Repo::new();
    r.commit(spec("1.0", "3%{?dist}"));
    r.git("branch epel10.1");
    r.git("switch -qc epel10.0");
    r.commit(spec("1.0", "3%{?dist}.1"));
    r.ask("upgrade-path epel10.0 epel10.1").gives("ok");
}

#[test]
fn a_patch_needs_a_new_release_by_the_time_it_is_merged() {
    let (r, patched) = (Repo::new(), |release| {
        spec("1.0", release).after("Patch0: fix.patch\n")
    });
    r.release(spec("1.0", DIST), "demo-1.0-1");
    r.staged(patched(DIST) + file("fix.patch", "a\n"))
        .gives("ok");
    r.commit(nothing());
    r.ask("check --base HEAD~1")
        .finds("warning", "bump-forgotten")
        .suggests("1.0-2%{?dist}");
    r.release(patched("2%{?dist}"), "demo-1.0-2");
    r.ask("check --base HEAD~2").gives("ok");
    r.commit(file("fix.patch", "b\n"));
    r.ask("check --base HEAD~1")
        .finds("warning", "bump-forgotten");
    r.commit(file("unused.patch", "b\n") + patched("2%{?dist}").then("# More.\n"));
    r.ask("check --base HEAD~1").gives("ok");
}

#[test]
fn every_change_in_a_packages_folder_needs_a_version_where_the_settings_say_so() {
    let r = Repo::new();
    let packages = spec("1.0", DIST).under("a") + log("1.0-1").under("b");
    r.commit(packages + config("bump-on-change = true"));
    r.commit(file("README", "a\n"));
    r.ask("check --base HEAD~1").gives("ok");
    for (path, right) in [
        ("a/files/unit.service", "1.0-2%{?dist}"),
        ("b/debian/rules", "1.0-2"),
    ] {
        r.staged(file(path, "a\n")).gives("ok");
        r.commit(nothing());
        r.ask("check --base HEAD~1")
            .finds("error", "bump-forgotten")
            .suggests(right);
    }
}

#[test]
fn a_new_version_gets_its_entry_where_the_last_ones_did() {
    let entries = ["Mon Dec 01 2025 1.0-3", "Mon Dec 01 2025 1.0-2", OLD];
    let logged = |version, release| spec(version, release).then(&changelog(&entries));
    let r = Repo::new();
    r.change(logged("1.0", "3%{?dist}"), logged("1.1", DIST))
        .gives("ok");
    r.git("switch -qc rawhide");
    r.staged(nothing()).finds("warning", "fedora-changelog");
    r.commit(nothing());
    r.staged(logged("1.2", DIST)).gives("ok");
}

#[test]
fn an_entry_may_put_the_name_before_its_version() {
    let logged = |version: &str, named: &str| {
        spec(version, DIST).then(&changelog(&[&format!("Mon Dec 01 2025 Demo-{named}")]))
    };
    Repo::new()
        .change(spec("1.0", DIST), logged("1.1", "1.1"))
        .gives("ok");
    Repo::new()
        .change(spec("1.0", DIST), logged("1.1", "11"))
        .finds("warning", "fedora-changelog");
}

#[test]
fn the_first_entry_may_be_indented() {
    let logged =
        |entries: &[&str]| spec("1.0", DIST).then(&changelog(entries).replace("\n* ", "\n * "));
    Repo::new()
        .change(logged(&[OLD]), logged(&["Tue Dec 02 2025 1.1-1", OLD]))
        .finds("warning", "fedora-changelog");
}

#[test]
fn a_patch_for_a_version_that_may_not_be_out_is_only_noted() {
    let r = Repo::new();
    r.commit(spec("1.0", DIST));
    r.commit(spec("1.0", DIST).after("Patch0: fix.patch\n"));
    r.ask("check --base HEAD~1")
        .gives("ok")
        .says("bump-forgotten");
}

#[test]
fn a_log_entry_names_the_release_where_the_last_ones_did() {
    let logged = |versions: &[&str]| {
        let entries = Vec::from_iter(
            versions
                .iter()
                .map(|version| format!("Mon Dec 01 2025 {version}")),
        );
        let entries = Vec::from_iter(entries.iter().map(String::as_str));
        spec(&versions[0][..3], DIST).then(&changelog(&entries))
    };
    for (entries, verdict) in [
        (["1.3", "1.2-1", "1.1-1"], "warning"),
        (["1.3", "1.2", "1.1-1"], "ok"),
    ] {
        Repo::new()
            .change(logged(&entries[1..]), logged(&entries))
            .gives(verdict);
    }
}

#[test]
fn the_search_for_a_suggestion_ends_where_every_candidate_reads_back_as_a_used_version() {
    let logged = |version, release| {
        spec(version, release)
            .then("\n%changelog\n* Mon Jan 15 2024 Packager <packager@example.org> - 1.0\n- Old.\n")
    };
    let r = Repo::new();
    r.commit(logged("1.0", "%autorelease"));
    r.commit(logged("1.1", "1%{?dist}Summary: Two lines in one"));
    let found = r
        .staged(logged("1.0", "%autorelease"))
        .finds("error", "version-not-higher");
    assert_eq!(found.findings("error")[0]["message"], "1.0 sorts below 1.1");
}

#[test]
fn a_dot_before_the_dist_tag_is_refused_as_rpm_refuses_it() {
    Repo::new()
        .change(spec("1.0", DIST), spec("1.0", "2.%{?dist}"))
        .finds("error", "fedora-dist-form")
        .suggests("1.0-2%{?dist}");
}

#[test]
fn a_slip_in_the_release_tag_is_named_and_not_written_over() {
    for (release, level, rule, words) in [
        ("2%{dist}", "warning", "fedora-dist-form", "question mark"),
        ("2%dist", "warning", "fedora-dist-form", "question mark"),
        (
            "2%{?dsit}",
            "error",
            "fedora-dist-removed",
            "expands to nothing",
        ),
        ("2%{?dist", "error", "broken-manifest", "never closed"),
        (
            "1-2%{?dist}",
            "error",
            "broken-manifest",
            "`Release` holds a hyphen",
        ),
    ] {
        let (r, slip) = (Repo::new(), spec("1.0", release));
        r.commit(spec("1.0", "1%{?dist}"));
        r.staged(slip.clone()).finds(level, rule).says(words);
        r.run("check --fix");
        assert_eq!(r.read("demo.spec"), slip.text());
    }
    Repo::new()
        .change(spec("1.0", "1%{dist}"), spec("1.0", "2%{dist}"))
        .gives("ok");
}

#[test]
fn a_tarball_under_another_name_needs_no_new_release() {
    let with = |name: &str| spec("1.0", DIST).after(&format!("Source0: {name}\n"));
    let r = Repo::new();
    r.release(with("v1.0.tar.gz"), "demo-1.0-1");
    r.commit(with("demo-1.0.tar.xz"));
    r.ask("check --base HEAD~1").gives("ok");
    r.commit(with("demo-0123abc.tar.xz"));
    r.ask("check --base HEAD~2")
        .finds("warning", "bump-forgotten");
}

#[test]
fn a_heading_that_is_copied_whole_repeats_its_version() {
    let entry = "* Mon Jan 15 2024 Ann <ann@example.org> - 1.0-1\n- Hers\n\n";
    let logged = |times| spec("1.0", DIST).then(&format!("\n%changelog\n{}", entry.repeat(times)));
    Repo::new()
        .change(logged(1), logged(2))
        .finds("warning", "fedora-changelog");
}

#[test]
fn a_forgotten_date_is_advised_no_epoch() {
    let [old, new] =
        ["f1b2c3d", "a1b2c3d"].map(|hash| spec(&format!("2.4^20241027git{hash}"), "1%{?dist}"));
    let found = Repo::new()
        .change(old, new)
        .finds("error", "version-not-higher");
    assert!(found.says("a later date").suggestions().is_empty());
}

#[test]
fn a_revert_is_not_advised_its_old_build_under_an_epoch() {
    let entry =
        |version| format!("* Mon Jan 15 2024 P <p@example.org> - {version}\n- A change.\n\n");
    let old = spec("1.2", "2%{?dist}").then(&format!("%changelog\n{}", entry("1.2-2")));
    let new =
        spec("1.3", "1%{?dist}").then(&format!("%changelog\n{}{}", entry("1.3-1"), entry("1.2-2")));
    let r = Repo::new();
    r.change(new, old.clone()).suggests("1:1.2-3%{?dist}");
    r.staged(old.with("Version:", "Epoch: 1\nVersion:"))
        .finds("error", "version-reused-under-epoch");
}

#[test]
fn an_entry_that_restarts_the_release_is_not_told_to_follow_the_spec() {
    let logged = |version| {
        spec(version, "2%{?dist}").then(&format!(
            "%changelog\n* Mon Jan 15 2024 P <p@example.org> - {version}-1\n"
        ))
    };
    let found = Repo::new().change(logged("1.2"), logged("1.3"));
    found
        .finds("warning", "fedora-changelog")
        .says("restart the spec");
}

#[test]
fn a_corrected_entry_is_no_fall_where_the_version_is_unknown() {
    let logged = |version| {
        spec("%{lua: print(os.date())}", "1%{?dist}").then(&format!(
            "%changelog\n* Mon Jan 15 2024 P <p@example.org> - {version}-1\n"
        ))
    };
    let found = Repo::new().change(logged("23.3.3"), logged("23.3.2"));
    assert!(found.findings("error").is_empty());
}

#[test]
fn another_spelling_of_the_last_version_repeats_it() {
    let entry =
        |version| format!("* Mon Jan 15 2024 P <p@example.org> - {version}-1\n- A change.\n\n");
    let old = spec("24.04", "1%{?dist}").then(&format!("%changelog\n{}", entry("24.04")));
    let new =
        spec("24.4", "1%{?dist}").then(&format!("%changelog\n{}{}", entry("24.4"), entry("24.04")));
    Repo::new()
        .change(old, new)
        .finds("warning", "fedora-changelog");
}

#[test]
fn an_epoch_that_an_older_branch_has_is_needed() {
    let with_epoch =
        |version, release| spec(version, release).with("Version:", "Epoch: 1\nVersion:");
    let r = Repo::new();
    r.commit(spec("1.19", "1%{?dist}"));
    r.git("switch -qc f43");
    r.commit(with_epoch("1.18", "3%{?dist}"));
    r.git("switch -q main");
    r.staged(with_epoch("1.19", "1%{?dist}"))
        .suggests("1:1.19-2%{?dist}");
    r.staged(with_epoch("1.19", "2%{?dist}")).gives("ok");
}

#[test]
fn a_retired_package_comes_back_above_its_last_release() {
    let r = Repo::new();
    r.commit(spec("1.0", "5%{?dist}"));
    r.commit(gone("demo.spec") + file("dead.package", "Orphaned\n"));
    r.staged(spec("1.0", DIST) + gone("dead.package"))
        .finds("error", "version-not-higher")
        .suggests("1.0-6%{?dist}");
}

#[test]
fn a_name_that_rpm_refuses_is_refused() {
    for (line, rule) in [
        ("Name: demo # the client", "broken-manifest"),
        ("Name: demo\nName: demo", "broken-manifest"),
        (" Name: demo", "misread-manifest"),
    ] {
        let r = Repo::new();
        let outcome = r.change(
            spec("1.0", DIST),
            spec("1.1", DIST).with("Name: demo", line),
        );
        outcome.says(rule);
    }
}

#[test]
fn a_tag_without_its_colon_is_one_mistake() {
    for tag in ["Version", "Release"] {
        Repo::new()
            .change(
                spec("1.0", DIST),
                spec("1.1", DIST).with(&format!("{tag}:"), tag),
            )
            .finds("error", "broken-manifest")
            .says("no colon");
    }
}

#[test]
fn a_conditional_that_is_never_closed_is_refused_as_rpm_does() {
    let r = Repo::new();
    let open = spec("1.0", "2").with("Release:", "%if 1\nRelease:");
    r.change(spec("1.0", "1"), open.clone())
        .finds("warning", "misread-manifest");
    r.ask("check --release").finds("error", "misread-manifest");
    if have("rpmspec") {
        r.sh("rpmspec -q demo.spec").exits(1).says("Unclosed %if");
    }
    r.staged(open.with("Summary:", "%endif\nSummary:"))
        .gives("ok");
}

#[test]
fn a_log_entry_that_a_rebase_puts_beneath_its_twin_repeats_the_version() {
    let entry = |who| format!("* Mon Jan 15 2024 {who} <p@example.org> - 1.0-1\n- Work.\n\n");
    let old = spec("1.0", DIST)
        .then("%changelog\n")
        .then(&entry("Theirs"));
    Repo::new()
        .change(old.clone(), old.then(&entry("Mine")))
        .finds("warning", "fedora-changelog");
}
