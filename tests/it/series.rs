//! A series that the binary does not know is never Debian's by default.

use crate::support::*;

#[test]
fn the_newest_ubuntu_is_built_in() {
    let r = Repo::new();
    r.commit(log("2.0-2"));
    r.run("next --target tenacious --date 2026-12-01")
        .prints("2.0-2ubuntu1");
    r.run("next --target tenacious --date 2027-05-01")
        .prints("2.0-2ubuntu0.1");
}

#[test]
fn an_unknown_target_gets_no_number_by_default() {
    let r = Repo::new();
    r.commit(log("2.0-2"));
    for command in ["next", "bump -m Fix."] {
        for target in ["unheard", "unheard-security", "unheard-proposed"] {
            r.run(&format!("{command} --target {target}"))
                .exits(2)
                .says("--scheme ubuntu");
        }
    }
    assert_eq!(r.git("status --porcelain"), "");
    r.run("next --target bookwrom")
        .exits(2)
        .says("did you mean bookworm");
    r.run("next --target unheard --scheme debian")
        .prints("2.0-3");
    r.run("next --target unheard --scheme ubuntu")
        .prints("2.0-2ubuntu1");
}

#[test]
fn the_repository_may_show_whose_an_unknown_target_is() {
    let vendor = config("[vendor]\nsuffix = '+acme{n}'");
    for (files, target, next) in [
        (log("2.0-2 acme, 2.0-1"), "acme", "2.0-3"),
        (log("2.0-2, 2.0-1 acme"), "acme-staging", "2.0-3"),
        (log("2.0-2+acme1"), "acme", "2.0-2+acme2"),
        (log("2.0-2") + vendor, "acme", "2.0-2+acme1"),
        (log("2.0-2") + config("scheme = 'debian'"), "acme", "2.0-3"),
        (log("2.0-2deepin1"), "crimson", "2.0-2deepin2"),
        (log("2.0-2ubuntu1 noble"), "unheard", "2.0-2ubuntu2"),
        (
            log("2.0-2, 2.0-1ubuntu1 unheard"),
            "unheard",
            "2.0-2ubuntu1",
        ),
        (log("3.2ubuntu0.2 jammy-security"), "unheard", "3.2ubuntu1"),
        (log("2-1ubuntu0.22.04.1 jammy"), "unheard", "2-1ubuntu1"),
        (
            log("2-1ubuntu0.1 unheard-security"),
            "unheard",
            "2-1ubuntu0.2",
        ),
        (log("1.5 unheard, 1.4 noble"), "unheard", "1.6"),
        (
            log("1.6 unheard, 1.5 unheard, 1.4 noble"),
            "unheard-security",
            "1.6ubuntu0.1",
        ),
        (
            log("2.0-4 acme, 2.0-3 acme, 2.0-2ubuntu1 noble"),
            "acme",
            "2.0-5",
        ),
    ] {
        let r = Repo::new();
        r.commit(files);
        r.run(&format!("next --target {target}")).prints(next);
    }
}

#[test]
fn a_branch_below_ubuntu_is_ubuntus() {
    let r = Repo::new();
    r.commit(log("2.0-2"));
    r.git("switch -qc ubuntu/unheard-devel");
    r.run("next").prints("2.0-2ubuntu1");
    r.work(1, "notes");
    assert!(r.run("ci-version").line().starts_with("2.0-2ubuntu1~ci1"));
}

#[test]
fn an_ubuntu_package_stays_ubuntus() {
    let earlier = "2.0-2ubuntu1 noble, 2.0-2";
    for target in ["unheard", "unheard-proposed", "unheard-security"] {
        Repo::new()
            .change(log(earlier), log(&format!("2.0-3 {target}, {earlier}")))
            .finds("warning", "ubuntu-suffix-missing");
    }
    for (old, new) in [
        (earlier, "2.0-3 acme-prod"),
        ("2.0-2", "2.0-3 acme"),
        ("1.4 noble", "1.5 unheard"),
    ] {
        Repo::new()
            .change(log(old), log(&format!("{new}, {old}")))
            .gives("ok");
    }
}

#[test]
fn fix_writes_debians_number_only_for_a_known_target() {
    for (earlier, code, top) in [("2.0-2", 1, "2.0-2"), ("2.0-2 unheard", 0, "2.0-3")] {
        let r = Repo::new();
        r.commit(log(earlier));
        r.write(log(&format!("2.0-2 unheard, {earlier}")));
        r.run("check --fix").exits(code);
        assert!(r.read(CHANGELOG).starts_with(&format!("demo ({top})")));
    }
}

#[test]
fn a_target_that_is_a_slip_is_refused() {
    let vendor = "[vendor]\nsuffix = '+acme{n}'\ndistributions = ['acme']";
    let archive = "[[archive]]\nkind = 'apt'\nurl = '../apt'\nsuites = ['acme-testing']";
    for (settings, target, meant) in [
        ("", "nobel", "noble"),
        ("", "nobel-security", "noble-security"),
        ("", "24.4", "24.04"),
        ("", "noble-propsed", "noble-proposed"),
        (archive, "acme-testng", "acme-testing"),
        (vendor, "amce", "acme"),
    ] {
        let r = Repo::new();
        r.commit(log("2.0-1ubuntu1 noble") + config(settings));
        r.run(&format!("bump -m Fix. --target {target}"))
            .exits(2)
            .says(&format!("mean {meant}?"));
        assert_eq!(r.git("status --short"), "");
    }
    let r = Repo::new();
    r.commit(log("2.0-1ubuntu1 noble"));
    r.run("bump -m Fix. --target unicorn")
        .exits(0)
        .says("not known");
}

#[test]
fn a_slip_is_refused_without_a_repository_too() {
    let r = Repo::new();
    for (slip, meant) in [
        ("nobel", "noble"),
        ("24.4", "24.04"),
        ("24.05", "24.04"),
        ("ubuntu/noble", "noble"),
    ] {
        r.run(&format!(
            "next --scheme ubuntu --from 2.0-2ubuntu2 --target {slip}"
        ))
        .exits(2)
        .says(&format!("mean {meant}"));
    }
}

#[test]
fn an_unknown_series_is_named_without_a_repository_and_an_empty_one_is_refused() {
    let r = Repo::new();
    let next = "next --scheme ubuntu --from 2.0-2ubuntu1 --target";
    assert!(
        r.run(&format!("{next} unheard"))
            .exits(0)
            .err
            .contains("unheard")
    );
    assert!(
        r.run(&format!("{next} 60.04"))
            .exits(0)
            .err
            .contains("60.04")
    );
    r.run(&format!("{next}=")).exits(2).says("empty");
}

#[test]
fn a_derivatives_new_code_name_follows_its_earlier_ones() {
    let r = Repo::new();
    r.commit(log("6.2.2 zara, 6.2.1 xia"));
    r.run("next --target zena").prints("6.2.3");
}

#[test]
fn a_backport_without_its_suffix_meets_the_development_branchs_upload() {
    let old = "21.2-0ubuntu1~22.04.1 jammy";
    let r = Repo::new();
    r.commit(file("README", "Demo"));
    r.git("switch -qc ubuntu/devel");
    r.commit(log("21.4-0ubuntu1 noble, 21.3-0ubuntu1 noble"));
    r.git("switch -qc ubuntu/jammy main");
    r.change(log(old), log(&format!("21.3-0ubuntu1 jammy, {old}")))
        .finds("error", "version-in-two-series")
        .suggests("21.3-0ubuntu1~22.04.1");
}

#[test]
fn a_version_that_went_to_a_newer_series_is_not_shared_with_an_older_one() {
    let r = Repo::new();
    r.commit(log("0.9-1ubuntu1 noble"));
    r.git("switch -qc ubuntu/noble");
    r.run("next --target jammy").prints("0.9-1ubuntu1~22.04.1");
}

#[test]
fn an_update_stays_below_a_newer_series_own() {
    let r = Repo::new();
    r.commit(log("13.15-1"));
    r.git("switch -qc ubuntu/noble");
    r.commit(log("13.15-1ubuntu0.1 noble, 13.15-1"));
    r.git("switch -qc ubuntu/jammy main");
    r.run("bump --target jammy -m Fix.")
        .prints("13.15-1ubuntu0.1~22.04.1");
}

#[test]
fn an_upload_to_devel_went_to_the_series_of_its_day() {
    let r = Repo::new();
    r.commit(log("3.6-1ubuntu1 devel"));
    r.run("next --for stable --target noble")
        .prints("3.6-1ubuntu1.1");
    r.run("next --target jammy").prints("3.6-1ubuntu1~22.04.1");
    r.run("bump --target noble -m Fix.")
        .prints("3.6-1ubuntu1.1");
    r.staged(nothing()).gives("ok");
}

#[test]
fn advice_for_a_new_code_name_does_not_fall() {
    let old = "2.4.7 zena, 2.3.9 xia";
    let found = Repo::new().change(log(old), reworded(log(&format!("2.3.9 alfa, {old}"))));
    assert_eq!(found.suggestions(), ["2.4.8"]);
}

#[test]
fn a_wrong_counter_hides_no_newer_series_and_an_ended_one_keeps_its_versions() {
    let r = Repo::new();
    r.commit(log("1.4-0ubuntu1 jammy"));
    r.git("branch ubuntu/jammy");
    r.git("switch -qc ubuntu/mantic");
    r.commit(log("1.4-0ubuntu1.1 mantic, 1.4-0ubuntu1 jammy"));
    r.git("switch -qc ubuntu/noble main");
    r.commit(log("1.5-0ubuntu1 noble, 1.4-0ubuntu1 jammy"));
    r.git("switch -qc ubuntu/resolute main");
    r.run("next").prints("1.4-0ubuntu1.26.04.1");
    r.git("switch -q ubuntu/jammy");
    let found = r.staged(log("1.5-0ubuntu2.1 jammy, 1.4-0ubuntu1 jammy"));
    assert_eq!(found.findings("warning")[1]["rule"], "upgrade-path");
    r.staged(log("1.4-0ubuntu1.1 jammy, 1.4-0ubuntu1 jammy"))
        .finds("error", "version-in-two-series");
}

#[test]
fn the_advice_for_a_ppas_taken_version_stays_below_the_newest_series_that_has_it() {
    let (r, source) = (Repo::new(), "1.4-0ubuntu1 noble");
    r.commit(log(source));
    for series in ["jammy", "mantic"] {
        r.git(&format!("switch -qc backports/{series} main"));
        let backport = reworded(log(&format!("1.4-0ubuntu1~ppa1 {series}, {source}")));
        r.release(backport, &format!("{series}/1.4-0ubuntu1_ppa1"));
    }
    r.git("switch -qc topic main");
    r.staged(log(&format!("1.4-0ubuntu1~ppa1 jammy, {source}")))
        .suggests("1.4-0ubuntu1~ppa1~22.04.1");
    r.git("reset -q --hard");
    r.commit(log(&format!("{source}, 1.3-0ubuntu1~ppa1 jammy")));
    r.run("next --target jammy")
        .prints("1.4-0ubuntu1~ppa1~22.04.1");
}

#[test]
fn a_rebuild_of_a_newer_series_version_stays_below_it() {
    let r = Repo::new();
    r.commit(log("1.3-0ubuntu1 noble"));
    r.run("next --for rebuild --target jammy")
        .prints("1.3-0ubuntu1~22.04.1");
}

#[test]
fn a_ppas_branches_do_not_share_a_version() {
    let (r, source) = (Repo::new(), "1.4-0ubuntu1 resolute");
    r.commit(log(source));
    r.git("switch -qc backports/noble");
    r.commit(log(&format!("1.4-0ubuntu1~ppa1 noble, {source}")));
    r.git("switch -qc backports/jammy main");
    r.staged(log(&format!("1.4-0ubuntu1~ppa1 jammy, {source}")))
        .finds("error", "version-in-two-series");
}

#[test]
fn a_request_for_a_series_branch_takes_no_number_of_the_default_branch() {
    let (r, old) = (Repo::new(), "1.3.4 bookworm, 1.3.3 bookworm");
    r.commit(log(old));
    r.git("branch bookworm");
    r.commit(log(&format!("1.4.0 trixie, {old}")));
    r.move_to_clone("");
    r.git("switch -q bookworm");
    r.commit(reworded(log(&format!("1.4.0 bookworm, {old}"))));
    r.ask("check --base origin/bookworm")
        .finds("error", "version-in-two-series");
}

#[test]
fn the_main_line_takes_no_number_that_a_series_branch_has_uploaded() {
    let (r, old) = (Repo::new(), "1.4.3 bookworm, 1.4.2 bookworm");
    r.commit(log(old));
    r.git("switch -qc bookworm");
    r.commit(log(&format!("1.4.4 bookworm, {old}")));
    r.git("switch -q main");
    r.run("next --target trixie").prints("1.4.5");
    r.staged(log(&format!("1.4.4 trixie, {old}")))
        .finds("error", "version-in-two-series");
}

#[test]
fn the_advice_for_a_number_that_a_newer_series_has_taken_stays_below_it() {
    let (r, shared) = (Repo::new(), "2.1-2ubuntu1 jammy");
    r.commit(log(shared));
    r.git("switch -qc ubuntu/noble");
    r.commit(log(&format!("2.1-2ubuntu1.1 noble, {shared}")));
    r.git("switch -qc ubuntu/jammy main");
    r.run("next").prints("2.1-2ubuntu1.1~22.04.1");
    r.staged(log(&format!("2.1-2ubuntu1.1 jammy, {shared}")))
        .suggests("2.1-2ubuntu1.1~22.04.1");
}

#[test]
fn a_branch_may_have_a_hyphen_before_its_series() {
    let r = Repo::new();
    r.commit(log("1.5-2"));
    r.git("switch -qc debian-bookworm");
    r.run("next").prints("1.5-2+deb12u1");
}

#[test]
fn an_upload_that_is_merged_from_unstable_stays_below_it() {
    for (merge, pushed) in [("--no-ff", false), ("--ff", true)] {
        let r = Repo::new();
        r.commit(log("1.0-1"));
        r.git("branch debian/bookworm");
        r.commit(log("1.0-2, 1.0-1"));
        let unstable = r.git("rev-parse HEAD");
        if pushed {
            r.move_to_clone("");
        }
        r.git("switch -q debian/bookworm");
        r.run("next --for stable").prints("1.0-1+deb12u1");
        r.git(&format!("merge -q {merge} {unstable}"));
        r.run("next --for stable").prints("1.0-2~deb12u1");
        r.run("next --target bookworm-security")
            .prints("1.0-2~deb12u1");
        if pushed {
            r.git("update-ref refs/remotes/origin/debian/bookworm HEAD");
            r.run("next --target bookworm-security")
                .prints("1.0-2~deb12u1");
            r.write(source("quilt").with("example.org", "debian.org"));
            r.run("next --for stable").prints("1.0-2~deb12u1");
        }
        r.staged(log("1.0-2+deb12u1 bookworm-security, 1.0-2, 1.0-1"))
            .finds("warning", "above-newer-series")
            .suggests("1.0-2~deb12u1");
    }
}

#[test]
fn after_a_backport_the_first_series_goes_on_from_its_own_version() {
    for (own, backport, next) in [
        ("1.0-1ubuntu0.1 jammy", "~20.04.1 focal", "1.0-1ubuntu0.2"),
        (
            "1.0-1ubuntu1~ppa1 jammy",
            "~20.04.1 focal",
            "1.0-1ubuntu1~ppa2",
        ),
        (
            "1.0-1+deb12u1 bookworm",
            "~bpo11+1 bullseye-backports",
            "1.0-1+deb12u2",
        ),
    ] {
        let (version, target) = own.split_once(' ').unwrap();
        let (r, entries) = (Repo::new(), format!("{version}{backport}, {own}, 1.0-1"));
        r.commit(log(&entries));
        r.run(&format!("next --target {target}")).prints(next);
        r.staged(log(&format!("{next} {target}, {entries}")))
            .gives("ok");
    }
    let entries = "1.0-1ubuntu0.1~20.04.1 focal, 1.0-1ubuntu0.1 jammy, 1.0-1";
    Repo::new()
        .change(
            log(entries),
            log(&format!("1.0-1ubuntu0.1~22.04.1 jammy, {entries}")),
        )
        .finds("error", "version-not-higher");
}

#[test]
fn a_backport_is_followed_by_a_backport() {
    let r = Repo::new();
    r.commit(log("1.0-1~bpo12+1 bookworm-backports, 1.0-1"));
    r.run("bump --target bookworm -m Fix.")
        .prints("1.0-1~bpo12+2");
    r.git("checkout -q .");
    r.run("bump --for backport --target bullseye-backports-sloppy")
        .prints("1.0-1~bpo11+1");
    r.git("checkout -q .");
    r.run("bump --for backport --target trixie-backports")
        .prints("1.0-1~bpo13+1");
}

#[test]
fn an_update_after_a_backport_is_made_from_its_source() {
    let r = Repo::new();
    r.commit(log("1.0-1~bpo12+1 bookworm-backports, 1.0-1"));
    for (target, next) in [
        ("trixie", "1.0-1+deb13u1"),
        ("bookworm-security", "1.0-1~deb12u1"),
    ] {
        r.run(&format!("bump --target {target} -m Fix."))
            .prints(next);
        assert!(
            r.read(CHANGELOG)
                .starts_with(&format!("demo ({next}) {target};"))
        );
        r.git("checkout -q .");
    }
}

#[test]
fn a_native_stable_update_takes_no_number_of_unstables() {
    let r = Repo::new();
    r.change(log("13.4"), log("13.6 bookworm-security, 13.4"))
        .finds("warning", "debian-stable-suffix")
        .suggests("13.4+deb12u1");
    r.git("branch debian/bookworm");
    r.release(log("13.5, 13.4"), "debian/13.5");
    r.git("switch -q debian/bookworm");
    let outcome = r.staged(reworded(log("13.5 bookworm, 13.4")));
    assert_eq!(outcome.suggestions(), ["13.4+deb12u1"]);
}

#[test]
fn a_newer_releases_update_replaces_the_older_ones_suffix() {
    let r = Repo::new();
    r.commit(log("59-1+deb12u1 bookworm, 59-1"));
    r.run("next --for stable --target trixie-security")
        .prints("59-1+deb13u1");
}

#[test]
fn a_backport_is_not_named_for_an_upload_that_it_lacks() {
    let r = Repo::new();
    r.commit(log("59-1"));
    r.release(log("59-2, 59-1"), "debian/59-2");
    r.git("switch -qc debian/trixie-backports");
    r.commit(log("59-1"));
    r.run("next --for backport")
        .exits(2)
        .says("59-1~bpo13+1 sorts below 59-2");
}

#[test]
fn a_snapshots_date_does_not_make_a_series_unreleased() {
    let r = Repo::new();
    r.commit(log("1.0-0ubuntu1 jammy"));
    r.run("bump --for snapshot --commit abc1234 --date 2022-03-01 --target jammy")
        .prints("1.0+git20220301.abc1234-0ubuntu0.22.04.1");
}

#[test]
fn a_native_backport_keeps_its_form_with_a_new_version() {
    for (mark, target) in [("~22.04.1", "jammy"), ("~bpo22.04.1", "jammy-backports")] {
        let r = Repo::new();
        r.commit(log(&format!("4.2{mark} {target}, 4.2")));
        r.run(&format!("bump --to 4.3 --target {target}"))
            .prints(&format!("4.3{mark}"));
    }
}

#[test]
fn an_open_entry_is_not_lowered_in_silence() {
    let r = Repo::new();
    r.commit(log("1.0.0 UNRELEASED, 0.9.3 unstable"));
    r.run("bump --for stable --target trixie")
        .exits(0)
        .says("the open entry for 1.0.0 becomes 0.9.3+deb13u1");
}

#[test]
fn an_own_native_packages_feature_stays_below_the_development_series() {
    let r = Repo::new();
    r.commit(log("0.1.0 hirsute") + config("own = true"));
    r.run("next --for minor --target devel").prints("0.2.0");
    r.run("next --for minor --target jammy")
        .prints("0.2.0~22.04.1");
}

#[test]
fn a_plain_security_upload_does_not_end_the_custom_of_plain_numbers() {
    let r = Repo::new();
    r.commit(log("2.14-1 bionic, 2.13-1 bionic"));
    for next in ["2.14-2", "2.14-3"] {
        r.run("bump --target bionic-security -m Fix.").prints(next);
    }
}

#[test]
fn a_rollback_names_its_series_where_the_last_update_did() {
    for (target, number) in [("focal", "20.04"), ("jammy", "22.04")] {
        let r = Repo::new();
        r.commit(log(&format!("1.0-0ubuntu0.{number}.1 {target}")));
        r.run("next --for rollback --to 0.9-2ubuntu1")
            .prints(&format!("1.0+really0.9-2ubuntu1.{number}.1"));
    }
}

#[test]
fn a_sloppy_backport_stays_in_its_pocket() {
    let r = Repo::new();
    r.commit(log("1.0-1~bpo11+1 bullseye-backports-sloppy, 1.0-1"));
    r.run("bump -m Fix.").prints("1.0-1~bpo11+2");
    r.run("bump --for release").exits(0);
    assert!(
        r.read(CHANGELOG)
            .starts_with("demo (1.0-1~bpo11+2) bullseye-backports-sloppy;")
    );
}

#[test]
fn a_native_package_of_debians_needs_the_stable_suffix() {
    let by_debian = |entries| log(entries).with("example.org", "debian.org");
    for (old, new, right) in [
        (
            log("1.42"),
            by_debian("1.43 bookworm, 1.42"),
            "1.42+deb12u1",
        ),
        (
            log("1.42"),
            by_debian("1.42+nmu1 bookworm, 1.42"),
            "1.42+deb12u1",
        ),
        (
            log("1.42+deb12u1 bookworm"),
            log("1.43 bookworm, 1.42+deb12u1 bookworm"),
            "1.42+deb12u2",
        ),
    ] {
        Repo::new()
            .change(old, new)
            .finds("warning", "debian-stable-suffix")
            .suggests(right);
    }
    Repo::new()
        .change(log("1.42"), log("1.43 bookworm, 1.42"))
        .gives("ok");
}

#[test]
fn a_release_branch_of_deepins_is_told_when_it_passes_the_main_lines_upstream() {
    let r = Repo::new();
    r.commit(log("1.0-1deepin1"));
    r.git("switch -qc release/25");
    r.staged(log("1.0-1deepin1.1+dp25u1, 1.0-1deepin1"))
        .gives("ok");
    let newer = || log("1.1-0deepin1.1+dp25u1, 1.0-1deepin1");
    r.staged(newer()).finds("warning", "upgrade-path");
    r.git("switch -qf main");
    r.commit(log("1.1-0deepin1, 1.0-1deepin1"));
    r.git("switch -q release/25");
    r.staged(newer()).gives("ok");

    let r = Repo::new();
    r.commit(log("2.0") + deepin());
    r.git("switch -qc release/25");
    r.staged(log("2.0+deepin0.1+dp25u1, 2.0")).gives("ok");
}

#[test]
fn deepin_patches_an_imported_backport_as_it_is() {
    for import in [
        "2.1-1~deb13u1 trixie-security",
        "2.1-1~bpo13+1 trixie-backports",
    ] {
        let (r, history) = (Repo::new(), format!("{import}, 2.1-1, 2.0-1"));
        let patched = format!("{}deepin1", import.split(' ').next().unwrap());
        r.commit(log("2.0-1") + deepin());
        r.commit(log(&history));
        r.run("next --target unstable").prints(&patched);
        r.staged(log(&format!("{patched}, {history}"))).gives("ok");
    }
}

#[test]
fn a_stable_update_is_held_below_the_development_branch_by_any_of_its_names() {
    for name in ["ubuntu/devel", "ubuntu/latest"] {
        let (r, first) = (Repo::new(), "2.0-2ubuntu1 noble");
        r.commit(log(first));
        r.git(&format!("branch -m {name}"));
        r.git("branch ubuntu/noble");
        r.commit(log(&format!("2.0-2ubuntu2 resolute, {first}")));
        r.git("switch -q ubuntu/noble");
        r.staged(log(&format!("2.1-0ubuntu0.24.04.1 noble, {first}")))
            .finds("warning", "upgrade-path");
    }
}

#[test]
fn an_enterprise_linux_branch_is_held_below_the_next() {
    let r = Repo::new();
    r.commit(spec("1.1", DIST));
    r.git("branch epel10");
    r.git("switch -qc epel9");
    r.run("next").prints("1.1-1%{?dist}.1");
    r.staged(spec("1.2", DIST)).finds("warning", "upgrade-path");
}

#[test]
fn branches_that_the_settings_list_do_not_give_one_number_to_two_series() {
    let r = Repo::new();
    r.commit(log("6.0.5 bookworm") + config("branches = ['stable-8', 'main']"));
    r.git("switch -qc stable-8");
    r.commit(log("6.0.6 bookworm, 6.0.5 bookworm"));
    r.git("switch -q main");
    r.staged(log("6.0.6 trixie, 6.0.5 bookworm"))
        .finds("error", "version-in-two-series");
    r.commit(nothing());
    r.ask("upgrade-path")
        .finds("error", "version-in-two-series");
}

#[test]
fn another_archives_backport_is_lower_on_purpose() {
    for backport in [
        "2.22.1~fto11+1 bullseye-fasttrack",
        "2.22.1~nd110+1 bullseye",
    ] {
        Repo::new()
            .change(log("2.22.1"), log(&format!("{backport}, 2.22.1")))
            .gives("ok");
    }
}

#[test]
fn a_tagged_entry_does_not_go_to_another_series_under_its_number() {
    let r = Repo::new();
    r.commit(log("0.13-1 experimental"));
    r.staged(log("0.13-1")).gives("ok");
    r.git("tag debian/0.13-1");
    r.staged(log("0.13-1"))
        .finds("warning", "released-entry-extended")
        .suggests("0.13-2");
}

#[test]
fn the_main_lines_whole_changelog_is_not_for_a_stable_branch() {
    for branch in ["stable-bookworm", "stable-8"] {
        let r = Repo::new();
        r.commit(log("8.2.3 bookworm, 8.2.2 bookworm"));
        r.git(&format!("switch -qc {branch}"));
        r.staged(log(
            "9.1.1 trixie, 9.1.0 trixie, 9.0.0 trixie, 8.2.2 bookworm",
        ))
        .finds("warning", "entry-for-other-series");
    }
}

#[test]
fn stable_is_debians_where_one_of_its_developers_signs() {
    for target in ["stable", "proposed-updates"] {
        let new = log(&format!("1.3-8 {target}, 1.3-7"));
        Repo::new()
            .change(log("1.3-7"), new.with("example.org", "debian.org"))
            .finds("warning", "debian-stable-suffix");
    }
}

#[test]
fn an_abandoned_master_does_not_stand_for_the_development_branch() {
    let r = Repo::new();
    r.commit(log("2.0ubuntu1 focal"));
    r.git("branch ubuntu/master");
    r.commit(log("2.8ubuntu1 noble"));
    r.git("branch ubuntu/noble");
    r.commit(log("3.1ubuntu1 devel"));
    r.git("branch ubuntu/devel");
    r.run("upgrade-path").exits(0).says("ubuntu/devel");
}

#[test]
fn the_main_line_does_not_take_the_number_of_a_numbered_stable_branch() {
    let r = Repo::new();
    r.commit(log("5.2.0 trixie"));
    r.git("switch -qc stable-9");
    r.commit(log("5.2.1 trixie, 5.2.0 trixie"));
    r.git("switch -q main");
    r.staged(log("5.2.1 forky, 5.2.0 trixie"))
        .finds("error", "version-in-two-series");
}

#[test]
fn a_picked_entry_does_not_ship_other_code_under_a_number_that_deepin_built() {
    for (picked, verdict) in [("main~1", "error"), ("main~3..main~1", "ok")] {
        let r = Repo::new();
        r.commit(log("1.0.4") + config("scheme = 'deepin'\nown = true"));
        r.work(1, "feature");
        r.commit(log("1.0.5, 1.0.4"));
        r.commit(log("1.0.6, 1.0.5, 1.0.4"));
        r.move_to_clone("");
        r.git("switch -qc release/1.0 main~3");
        r.git(&format!("cherry-pick -n {picked}"));
        r.staged(nothing()).gives(verdict);
    }
}
