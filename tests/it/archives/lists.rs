//! The lists of Koji, rmadison and `apt-cache madison`, as those tools mean them.

use super::*;

const LOWER: &str = "version-not-higher";

fn checked(r: &Repo, list: &str) -> Outcome {
    let arguments = "--format json check --staged --published -";
    r.feed(BINARY, &Vec::from_iter(arguments.split(' ')), list)
}

/// rmadison's table, from rows such as `1.0-1 stable` with commas between.
fn table(rows: &str) -> String {
    let row = |row: &str| format!("demo | {} | source\n", row.replace(' ', " | "));
    rows.split(", ").map(row).collect()
}

#[test]
fn a_build_counts_only_for_its_own_release() {
    for (branch, builds, verdict) in [
        ("f43", "2.0-1.fc43", "error"),
        ("f43", "2.0-1.eln150 1.0-4.eln150", "ok"),
        ("rawhide", "2.0-1.eln150", "ok"),
        ("eln", "2.0-1.eln150", "error"),
        ("f43", "2.0-1.module_f38+16000+0a1b2c3d", "ok"),
        ("epel8", "2.0-1.module+el8.4.0+123+0a1b2c3d", "ok"),
        ("f43", "2.0-1.fc43app1", "ok"),
        ("epel9", "2.0-1.el9.next", "ok"),
        ("epel9-next", "2.0-1.el9.next", "error"),
        ("epel10.1", "1.0-3.el10_1 2.0-1.el10_2 1.0-4.el10_0", "ok"),
        ("epel10.1", "1.0-4.el10_1", "error"),
        ("epel10.1", "1.0-3.el10_2", "error"),
        ("epel10", "1.0-4.el10_1 1.0-3.el10_2", "ok"),
        ("epel10", "1.0-3.el10_1 1.0-4.el10_2", "error"),
        ("c9s", "1.0-3.el9_5 2.0-1.el9_4", "error"),
    ] {
        let r = Repo::new();
        r.commit(spec("1.0", "3%{?dist}"));
        r.git(&format!("switch -qc {branch}"));
        r.stage(spec("1.0", "4%{?dist}"));
        let list = String::from_iter(builds.split(' ').map(|build| format!("demo-{build}\n")));
        checked(&r, &list).gives(verdict);
    }
}

#[test]
fn kojis_names_do_not_show_the_epoch() {
    let r = Repo::new();
    r.commit(spec("2.0", "2%{?dist}").after("Epoch: 1\n"));
    r.git("switch -qc f43");
    r.stage(spec("2.0", "3%{?dist}").after("Epoch: 1\n"));
    checked(&r, "demo-2.1-1.fc43")
        .finds("warning", LOWER)
        .says("without their epochs");
    checked(&r, "demo-2.0-5.fc43").finds("error", LOWER);
    checked(&r, "demo-0:2.1-1.fc43").gives("ok");
    checked(&r, "demo-2.1-1.fc44").gives("ok");
    checked(&r, "demo-2.0-2.fc44").finds("error", "upgrade-path");
    // The change that raises the epoch leaves the builds behind.
    r.stage(spec("1.0", "1%{?dist}").after("Epoch: 2\n"));
    checked(&r, "demo-2.0-2.fc43\ndemo-1.0-1.fc44").gives("ok");
}

#[test]
fn apts_own_madison_is_read_for_every_form_of_archive() {
    if !have("apt-cache") {
        return;
    }
    let binary = "Package: demo\nVersion: 1.0-5\nArchitecture: all\nFilename: demo.deb\nSize: 1\n";
    for (source, folder) in [
        ("/", "."),
        ("./", "."),
        ("sub/", "sub"),
        ("./a/b/", "a/b"),
        ("acme main", "dists/acme/main/binary-amd64"),
        ("stable main", "dists/stable/main/binary-amd64"),
    ] {
        let r = Repo::new();
        r.change(log("1.0-1"), log("1.0-2, 1.0-1"));
        put(&r, &format!("own/{folder}/Packages"), binary);
        let sources = "Package: demo\nVersion: 1.0-1\n";
        put(&r, "debian/dists/sid/main/source/Sources", sources);
        let top = r.beside("archive");
        let lines = format!(
            "deb [trusted=yes] file:{top}/own {source}\n\
             deb-src [trusted=yes] file:{top}/debian sid main\n"
        );
        put(&r, "apt/etc/apt/sources.list", lines);
        put(&r, "apt/status", "");
        let settings = format!(
            "Dir \"{top}/apt\"; Dir::State::status \"{top}/apt/status\"; APT::Architecture amd64;\n"
        );
        put(&r, "apt.conf", settings);
        let madison = r.sh(&format!(
            "cd {top}/apt && mkdir -p var/lib/apt/lists/partial var/cache/apt && \
             export APT_CONFIG={top}/apt.conf && apt-get -qq update >&2 && apt-cache madison demo"
        ));
        let list = madison.exits(0).out;
        assert_eq!(list.lines().count(), 2, "{list}");
        checked(&r, &list).finds("error", LOWER).suggests("1.0-6");
    }
}

#[test]
fn rmadisons_stable_is_todays() {
    let r = Repo::new();
    // On the day of this entry, `stable` was bookworm.
    r.change(log("1.0-1"), log("1.0-1+deb12u1 bookworm, 1.0-1"));
    checked(&r, &table("2.0-1 stable, 2.0-1 unstable")).gives("ok");
    checked(&r, &table("1.0-1 stable")).finds("error", "upgrade-path");
    let headed = format!("https://example.org/madison:\n{}", table("2.0-1 bookworm"));
    checked(&r, &headed).finds("error", LOWER);
}

#[test]
fn an_unknown_suite_is_not_passed_over() {
    let r = Repo::new();
    r.change(log("2.0-2"), log("2.0-2ubuntu1 devel, 2.0-2"));
    checked(&r, &table("2.0-2 noble, 2.0-2ubuntu3 unheard-proposed")).finds("error", LOWER);
    r.stage(log("2.0-2ubuntu0.1 jammy, 2.0-2"));
    checked(&r, &table("2.0-2 jammy, 2.0-1 unheard")).finds("warning", "upgrade-path");
    checked(&r, &table("2.0-2 jammy, 3.0-1 unheard"))
        .gives("ok")
        .says("suite unheard");
    r.stage(log("2.0-3, 2.0-2"));
    checked(&r, &table("2.0-2 unstable, 2.0-4 unheard")).finds("warning", LOWER);
    r.stage(log("2.0-3 acme-prod, 2.0-2"));
    checked(&r, &table("2.0-2 acme-prod, 3.0-1 acme-staging")).gives("ok");
}

#[test]
fn a_list_in_utf_16_is_told_as_such() {
    let r = Repo::new();
    r.commit(log("1.0-1"));
    let units = "\u{FEFF}1.0-2\r\n".encode_utf16();
    r.write(file(
        "list",
        Vec::from_iter(units.flat_map(u16::to_le_bytes)),
    ));
    r.run("next --published list").exits(2).says("UTF-16");
}

#[test]
fn a_builds_architecture_and_an_epoch_of_zero_are_no_part_of_its_version() {
    for build in [
        "1.0-7.fc44.src.rpm",
        "1.0-7.fc44.x86_64",
        "0:1.0-7.fc44.noarch",
    ] {
        let r = Repo::new();
        r.commit(spec("1.0", "5%{?dist}"));
        r.git("switch -qc f44");
        r.feed(
            BINARY,
            &["next", "--published", "-"],
            &format!("demo-{build}\n"),
        )
        .prints("1.0-8%{?dist}");
    }
}

#[test]
fn a_stable_update_goes_on_from_an_upload_that_the_changelog_lacks() {
    for (top, rows, options, next) in [
        (
            "2.0-1ubuntu1 noble",
            "2.0-1ubuntu2 noble",
            "--target noble",
            "2.0-1ubuntu2.1",
        ),
        (
            "2.0-1",
            "2.0-1deepin1 crimson",
            "--scheme deepin --for stable --target 25",
            "2.0-1deepin1.1+dp25u1",
        ),
    ] {
        let r = Repo::new();
        r.commit(log(top));
        let command = format!("next --published - {options}");
        r.feed(BINARY, &Vec::from_iter(command.split(' ')), &table(rows))
            .says("lacks")
            .prints(next);
    }
}

#[test]
fn a_topic_branch_is_for_the_release_that_it_tracks() {
    let r = Repo::new();
    r.commit(spec("1.0", "3%{?dist}"));
    r.git("branch epel9");
    r.git("switch -qc fix --track epel9");
    r.stage(spec("1.0", "4%{?dist}"));
    checked(&r, "demo-1.0-3.el9\ndemo-2.0-1.fc45\n").gives("ok");
    checked(&r, "demo-1.0-4.el9\n").gives("error");
}

#[test]
fn a_spec_is_held_against_the_releases_on_both_sides_of_its_target() {
    let r = Repo::new();
    r.commit(spec("1.0", "3%{?dist}"));
    let next = |target: &str, list| {
        r.feed(
            BINARY,
            &["next", "--target", target, "--published", "-"],
            list,
        )
    };
    next("f43", "demo-1.0-6.fc42\n").prints("1.0-7%{?dist}");
    next("f43", "demo-1.1-1.fc42\n")
        .says("sorts below 1.1-1.fc42")
        .exits(0);
    for target in ["f41", "F41", "f41-candidate"] {
        next(target, "demo-1.0-3.fc41\ndemo-1.0-3.fc42\n").prints("1.0-3%{?dist}.1");
    }
    next("f4l", "demo-1.0-3.fc41\n")
        .exits(2)
        .says("names no release");
}

#[test]
fn a_line_that_is_no_version_shows_no_password() {
    let r = Repo::new();
    r.commit(log("1.0-1"));
    for line in [
        "E: Failed http://u:SECRET@host/d",
        "machine host login u password SECRET",
    ] {
        let outcome = checked(&r, line).exits(2);
        assert!(!outcome.err.contains("SECRET"), "{outcome:?}");
    }
}

#[test]
fn an_older_series_that_is_ahead_is_a_warning() {
    let r = Repo::new();
    r.commit(log("1.0-1ubuntu2 noble"));
    r.stage(log("1.0-1ubuntu3 devel, 1.0-1ubuntu2 noble"));
    checked(&r, &table("1.0-1ubuntu2 noble")).gives("ok");
    checked(&r, &table("1.2-1ubuntu1 noble")).finds("warning", LOWER);
    checked(&r, &table("1.2-1ubuntu1~bpo24.04.1 noble-backports")).gives("ok");
}

#[test]
fn rawhide_as_the_target_outranks_the_branch() {
    let r = Repo::new();
    r.commit(spec("1.0", DIST));
    r.write(file("../builds", "demo-1.0-1.fc43\ndemo-1.0-4.fc45\n"));
    r.git("switch -qc f43");
    r.run("next --target rawhide --published ../builds")
        .prints("1.0-5%{?dist}");
}

#[test]
fn a_backport_above_the_series_that_it_comes_from_is_an_error() {
    let r = Repo::new();
    r.commit(log("1.0-6 noble"));
    r.write(file("../list", "demo | 1.0-6 | noble | source\n"));
    r.stage(log("1.0-7 jammy, 1.0-6 noble"));
    r.ask("check --staged --published ../list")
        .finds("error", "upgrade-path");
}

#[test]
fn no_advice_puts_a_suffix_on_a_colleagues_native_upload() {
    let r = Repo::new();
    r.commit(log("1.6 zena"));
    r.write(file("../list", "demo | 1.7 | bookworm | source\n"));
    r.stage(log("1.7 bookworm, 1.6 zena"));
    let outcome = r
        .ask("check --staged --published ../list")
        .finds("error", "version-published");
    assert_eq!(outcome.suggestions(), [""; 0]);
}
