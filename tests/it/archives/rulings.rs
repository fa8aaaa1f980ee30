//! What each thing that an archive can show means for `check`, `next`, `bump` and `ci-version`.

use super::*;

const TAKEN: &str = "version-published";
const LOWER: &str = "version-not-higher";
const LOST: &str = "upload-not-in-changelog";

fn listed(r: &Repo, arguments: &str, list: &str) -> Outcome {
    let arguments = format!("--format json {arguments} --published -");
    r.feed(BINARY, &Vec::from_iter(arguments.split(' ')), list)
}

#[test]
fn a_colleagues_version_is_taken_for_every_command() {
    let r = Repo::new();
    suite(&r, "unstable", &["1.0-1", "1.0-2"]);
    r.commit(log("1.0-1") + apt("unstable"));
    r.work(1, "notes");
    r.run("next --online").says("lacks 1.0-2").prints("1.0-3");
    assert!(r.run("ci-version --online").line().starts_with("1.0-3~"));
    online(&r, log("1.0-2, 1.0-1"))
        .finds("error", TAKEN)
        .suggests("1.0-3");
    online(&r, log("1:1.0-2, 1.0-1")).gives("error");
    r.git("reset -q --hard");
    r.run("bump --online -m Fix.").prints("1.0-3");
    assert!(r.read(CHANGELOG).starts_with("demo (1.0-3)"));
}

#[test]
fn only_a_tag_shows_that_an_upload_is_the_packages_own() {
    let r = Repo::new();
    suite(&r, "unstable", &["1.0-2"]);
    r.commit(log("1.0-1") + apt("unstable"));
    r.commit(log("1.0-2, 1.0-1"));
    r.ask("check --online").gives("ok");
    r.ask("check --release --online").finds("error", TAKEN);
    r.run("ci-version --online")
        .says("published already")
        .prints("1.0-2");
    r.git("tag debian/1.0-1 HEAD~");
    r.ask("check --online").finds("warning", TAKEN);
    r.git("tag debian/1.0-2");
    for command in ["check", "check --release", "check --base HEAD~"] {
        r.ask(&format!("{command} --online")).gives("ok");
    }
    assert_eq!(r.run("ci-version --online").err, "");
    r.ask("audit").gives("ok");
}

#[test]
fn an_upload_that_the_changelog_lacks_is_about_to_be_lost() {
    let r = Repo::new();
    suite(&r, "unstable", &["1.0-1.1", "1.0-2~ci3+gabcdef0"]);
    r.commit(log("1.0-1") + apt("unstable"));
    online(&r, log("1.0-2, 1.0-1"))
        .finds("warning", LOST)
        .says("1.0-1.1");
    online(&r, log("1.0-2, 1.0-1.1, 1.0-1")).gives("ok");
}

#[test]
fn a_withdrawn_version_is_taken_but_no_floor() {
    let r = Repo::new();
    suite(&r, "unstable", &["1.0-1", "1.0-3\nExtra-Source-Only: yes"]);
    r.commit(log("1.0-1") + apt("unstable"));
    online(&r, log("1.0-2, 1.0-1")).gives("ok");
    online(&r, log("1.0-3, 1.0-1"))
        .finds("error", TAKEN)
        .says("withdrawn");
}

#[test]
fn the_archives_epoch_is_needed_and_its_upstream_version_is_not_made_up() {
    let r = Repo::new();
    suite(&r, "unstable", &["1:1.0-2"]);
    r.commit(log("1.0-1") + apt("unstable"));
    online(&r, log("1.1-1, 1.0-1"))
        .finds("error", "epoch-lowered")
        .suggests("1:1.1-1");
    online(&r, log("1:1.1-1, 1.0-1")).finds("warning", LOST);
    r.git("reset -q --hard");
    suite(&r, "unstable", &["2.0-1"]);
    r.run("bump --online -m Fix.")
        .exits(2)
        .says("another upstream version");
    r.run("next --online --to 2.0").prints("2.0-2");
}

#[test]
fn pockets_are_floors_but_backports_and_other_series_are_not() {
    let r = Repo::new();
    suite(&r, "jammy", &["2.0-2"]);
    suite(&r, "jammy-security", &["2.0-2ubuntu0.2"]);
    suite(&r, "jammy-backports", &["3.0-1~bpo22.04.1"]);
    suite(&r, "noble", &["3.0-1"]);
    r.commit(log("2.0-2") + apt("jammy jammy-security jammy-backports noble"));
    online(&r, log("2.0-2ubuntu0.1 jammy, 2.0-2"))
        .finds("error", LOWER)
        .says("jammy-security");
    online(
        &r,
        log("2.0-2ubuntu0.3 jammy, 2.0-2ubuntu0.2 jammy-security, 2.0-2"),
    )
    .gives("ok");
    r.git("reset -q --hard");
    r.run("next --online --target jammy")
        .prints("2.0-2ubuntu0.3");
}

#[test]
fn a_stable_update_stays_below_the_next_release() {
    let r = Repo::new();
    suite(&r, "bookworm", &["1.0-1"]);
    suite(&r, "trixie", &["1.1-1"]);
    suite(&r, "experimental", &["0.9-1"]);
    r.commit(log("1.0-1") + apt("bookworm trixie experimental"));
    online(&r, log("1.0-1+deb12u1 bookworm, 1.0-1")).gives("ok");
    online(&r, log("1.2-0+deb12u1 bookworm, 1.0-1")).finds("error", "upgrade-path");
    // trixie may have been updated since.
    r.ask("check --staged")
        .finds("warning", "upgrade-path")
        .says("as of");
}

#[test]
fn a_suite_is_the_target_by_another_name_but_not_against_the_calendar() {
    for (name, entry, verdict) in [
        ("sid", "1.0-2 unstable", "error"),
        ("crimson", "1.0-2 unstable", "error"),
        ("crimson", "1.0-2 UNRELEASED", "error"),
        ("unstable", "1.0-1+deb12u1 bookworm", "ok"),
        ("experimental", "1.0-2 unstable", "ok"),
    ] {
        let r = Repo::new();
        suite(&r, name, &["2.0-1"]);
        r.commit(log("1.0-1") + apt(name));
        online(&r, log(&format!("{entry}, 1.0-1"))).gives(verdict);
    }
}

#[test]
fn a_version_in_two_series_is_shared() {
    let r = Repo::new();
    suite(&r, "jammy", &["2.0-2"]);
    suite(&r, "jammy-updates", &["2.0-2"]);
    suite(&r, "noble", &["2.0-2"]);
    r.commit(log("2.0-2") + apt("jammy jammy-updates"));
    r.run("next --online --target jammy")
        .prints("2.0-2ubuntu0.1");
    r.commit(apt("jammy noble"));
    r.run("next --online --target jammy")
        .prints("2.0-2ubuntu0.22.04.1");
}

#[test]
fn the_archive_outranks_git_on_what_shipped() {
    let r = Repo::new();
    suite(&r, "unstable", &["1.0-1"]);
    r.release(log("1.0-1") + apt("unstable"), "debian/1.0-1");
    r.release(log("2.0-1, 1.0-1"), "debian/2.0-1");
    online(&r, log("1.0-2, 1.0-1"))
        .gives("warning")
        .says("nothing as high");
    // An old answer does not show that it never shipped.
    r.ask("check --staged").finds("error", LOWER);

    r.git("tag -d debian/2.0-1");
    r.ask("check --staged").finds("warning", LOWER);
    suite(&r, "unstable", &["2.0-1"]);
    online(&r, nothing()).finds("error", LOWER);
    suite(&r, "unstable", &["2.0-2"]);
    online(&r, log("1.0-1")).finds("error", LOWER).says("2.0-2");
}

#[test]
fn builds_for_another_fedora_take_nothing_but_keep_the_upgrade_path() {
    let r = Repo::new();
    r.commit(spec("1.0", DIST));
    r.git("switch -qc f43");
    let list = "demo-1.0-1.fc43\ndemo-1.0-2.fc44\ndemo-1.0-5.el9\n";
    r.stage(spec("1.0", "2%{?dist}"));
    listed(&r, "check --staged", list).gives("ok");
    listed(&r, "check --staged", "1:1.0-2.fc43").gives("error");
    r.stage(spec("1.0", "3%{?dist}"));
    listed(&r, "check --staged", list).finds("error", "upgrade-path");
}

#[test]
fn autorelease_is_counted_before_it_is_compared() {
    let r = Repo::new();
    r.commit(spec("1.0", "%autorelease"));
    r.work(2, "notes");
    listed(&r, "check --release", "1.0-2.fc44").gives("ok");
    listed(&r, "check --release", "1.0-3.fc44").finds("error", TAKEN);
}

#[test]
fn another_tools_list_serves_as_an_archive() {
    let r = Repo::new();
    r.change(log("1.0-1"), log("1.0-2, 1.0-1"));
    for list in [
        "\u{FEFF}1.0-2\r\n",
        "debian:\n demo | 1.0-2 | unstable/non-free | source, amd64\n demo | 1.0-9+b1 | unstable | i386\n x | 9-1 | unstable | source\n",
        " demo | 1.0-2 | http://example.org/debian sid/main Sources\n",
    ] {
        listed(&r, "check --staged", list)
            .finds("error", TAKEN)
            .suggests("1.0-3");
    }
    listed(
        &r,
        "check --staged",
        " demo | 2.0-1 | experimental | source\n",
    )
    .gives("ok");
    listed(&r, "check --staged", "<html>Bad gateway</html>\n")
        .exits(2)
        .says("line 1");
    listed(&r, "check --staged", "")
        .gives("ok")
        .says("is empty");
    r.run("check --published absent").exits(2).says("absent");
}

#[test]
fn the_table_has_the_repositorys_version_among_the_published() {
    let r = Repo::new();
    suite(&r, "bookworm", &["1.0-1", "1.0-9\nExtra-Source-Only: yes"]);
    suite(&r, "trixie", &["1.0-1", "1.0-10", "1\u{1b}[2J"]);
    r.commit(log("1.0-2") + apt("bookworm trixie"));
    let out = r.run("published").exits(0).out;
    assert!(!out.contains('\u{1b}'));
    let rows = out
        .lines()
        .map(|row| Vec::from_iter(row.split_whitespace()).join(" "));
    assert_eq!(
        Vec::from_iter(rows.filter(|row| row.contains("1.0"))),
        [
            "demo 1.0-10 trixie",
            "demo 1.0-9 bookworm (withdrawn)",
            "demo 1.0-2 this repository",
            "demo 1.0-1 bookworm, trixie"
        ]
    );
}

#[test]
fn wrong_settings_are_named() {
    let r = Repo::new();
    r.commit(log("1.0-1"));
    for command in ["published", "check --online", "next --online"] {
        r.run(command).exits(2).says("[[archive]]");
    }
    suite(&r, "sid", &[]);
    let right = "kind = 'apt'\nurl = '../archive'\nsuites = ['sid']";
    for (settings, words) in [
        ("kind = 'atp'", "apt"),
        ("kind = 'rpm'", "needs a `url`"),
        ("kind = 'apt'\nurl = 'x'", "needs `suites`"),
        ("kind = 'cargo'\nsuites = ['a']", "only for"),
        ("kind = 'rpm'\nurl = 'ftp://example.org'", "https://"),
        (
            "kind = 'apt'\nurl = 'x'\nsuites = ['../a']",
            "no name of a suite",
        ),
        (&format!("{right}\ncomponents = ['mian']"), "only: main"),
        (&format!("{right}\npackage = 'dmeo'"), "dmeo"),
    ] {
        r.write(config(&format!("[[archive]]\n{settings}")));
        r.run("published").exits(2).says(words);
    }
}
