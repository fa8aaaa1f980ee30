//! A remembered answer is not lost in silence.

use super::*;

const TAKEN: &str = "version-published";

fn flat(r: &Repo, versions: &[&str]) {
    let stanza = |version| format!("Package: demo\nVersion: {version}\n\n");
    put(
        r,
        "Packages",
        String::from_iter(versions.iter().map(stanza)),
    );
}

#[test]
fn an_edit_of_the_settings_is_remarked_on_and_keeps_what_still_holds() {
    let r = Repo::new();
    suite(&r, "unstable", &["1.0-2"]);
    suite(&r, "trixie", &["1.0-1"]);
    r.commit(log("1.0-1") + apt("unstable"));
    r.run("published").exits(0);
    assert_eq!(r.staged(log("1.0-2, 1.0-1")).finds("error", TAKEN).err, "");
    for edit in [
        apt("trixie unstable"),
        apt("unstable").then("\ncomponents = ['main']"),
    ] {
        r.staged(edit)
            .finds("error", TAKEN)
            .says("verlint published");
    }
    for edit in [apt_at("../moved", "unstable"), apt("trixie")] {
        r.staged(edit).gives("ok").says("verlint published");
    }
    r.run("published")
        .exits(0)
        .says("demo 1.0-2 was published in unstable");
    assert_eq!(r.staged(nothing()).gives("ok").err, "");
}

#[test]
fn an_edit_that_is_undone_keeps_what_was_learnt_meanwhile() {
    let r = Repo::new();
    suite(&r, "unstable", &["1.0-1"]);
    suite(&r, "trixie", &[]);
    r.commit(log("1.0-1") + apt("unstable"));
    r.run("published").exits(0);
    suite(&r, "unstable", &["1.0-2"]);
    r.write(apt("trixie unstable"));
    r.run("published").exits(0);
    r.staged(log("1.0-2, 1.0-1") + apt("unstable"))
        .finds("error", TAKEN);
}

#[test]
fn a_version_that_vanishes_is_named_and_stays_taken() {
    let r = Repo::new();
    flat(&r, &["1.0-1", "1.0-2"]);
    r.commit(log("1.0-1") + apt("./"));
    r.run("published").exits(0);
    flat(&r, &["1.0-1"]);
    r.run("published").exits(0).says("demo 1.0-2 has vanished");
    assert_eq!(r.run("published").says("(vanished)").err, "");
    r.staged(log("1.0-2, 1.0-1")).finds("error", TAKEN);
    online(&r, nothing()).finds("error", TAKEN);
    flat(&r, &["1.0-3"]);
    assert_eq!(r.run("published").exits(0).err, "");
    assert_eq!(published(&r), ["1.0-3"]);
}

#[test]
fn a_version_may_move_to_another_suite_but_is_replaced_only_in_its_own() {
    let r = Repo::new();
    r.commit(log("1.0-1") + apt("trixie unstable"));
    let remarks = |trixie: &[&str], unstable: &[&str]| {
        suite(&r, "trixie", trixie);
        suite(&r, "unstable", unstable);
        r.run("published").exits(0).err
    };
    assert_eq!(remarks(&[], &["1.0-1"]), "");
    assert_eq!(remarks(&["1.0-1"], &[]), "");
    assert!(remarks(&[], &["2.0-1"]).contains("1.0-1 has vanished from trixie"));
}

#[test]
fn an_expired_release_file_is_no_answer() {
    let r = Repo::new();
    r.commit(log("1.0-1") + apt("unstable"));
    let serve = |version, date: &str| {
        suite(&r, "unstable", &[version]);
        let release = r.read("../archive/dists/unstable/Release");
        put(
            &r,
            "dists/unstable/Release",
            format!("Valid-Until: {date}\n{release}"),
        );
        r.run("published")
    };
    serve("1.0-2", "Thu, 01 Jan 2099  0:00:00 UTC").exits(0);
    serve("1.0-1", "Mon, 08 Jan 2024 00:00:00 UTC")
        .exits(2)
        .says("expired");
    serve("1.0-1", "soon").exits(2).says("is no date");
    r.staged(log("1.0-2, 1.0-1")).finds("error", TAKEN);
}

#[test]
fn a_vanished_version_outlasts_an_edit_of_the_settings() {
    let r = Repo::new();
    suite(&r, "unstable", &["1.0-2"]);
    suite(&r, "trixie", &[]);
    r.commit(log("1.0-1") + apt("unstable"));
    r.run("published").exits(0);
    suite(&r, "unstable", &["1.0-1"]);
    r.run("published").says("has vanished");
    r.write(apt("trixie unstable"));
    r.run("published").exits(0);
    r.staged(log("1.0-2, 1.0-1")).finds("error", TAKEN);
    r.staged(apt("trixie unstable").then("\npackage = 'dmeo'"))
        .says("verlint published");
}

#[test]
fn it_is_said_when_every_remembered_file_is_damaged() {
    let r = Repo::new();
    suite(&r, "unstable", &["1.0-2"]);
    r.commit(log("1.0-1") + apt("unstable"));
    r.run("published").exits(0);
    r.sh("truncate -s 0 .git/verlint/published/*").exits(0);
    r.stage(log("1.0-2, 1.0-1"));
    r.run("check --staged").says("verlint published");
}

#[test]
fn a_release_file_that_is_cut_at_a_lines_end_is_no_answer() {
    let r = Repo::new();
    suite(&r, "unstable", &["1.0-1"]);
    let cut = r.read("../archive/dists/unstable/Release");
    let older = "MD5Sum:\n 00 1 main/source/Sources\n 00 1 extra/source/Sources\n";
    put(&r, "dists/unstable/Release", format!("{older}{cut}"));
    r.commit(log("1.0-1") + apt("unstable"));
    r.run("published").exits(2).says("Release");
}
