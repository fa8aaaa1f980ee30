//! What verlint believes about a package, and the evidence that it names.

use serde_json::{Value, json};

use crate::support::*;

fn believed(r: &Repo, belief: &str) -> Value {
    r.ask("show").json()["packages"][0]["beliefs"][belief].clone()
}

fn signed_by_deepin(files: Files) -> Files {
    files.saved(|text| text.replace("packager@example.org", "packager@deepin.org"))
}

fn maintained_by_deepin() -> Files {
    file(
        "debian/control",
        "Source: demo\nMaintainer: Builder <packages@deepin.com>\n",
    )
}

#[test]
fn a_tag_says_nothing_of_whose_package_it_is() {
    let r = Repo::new();
    r.release(log("2.5") + source("native") + deepin(), "2.5");
    r.run("next").prints("2.5+deepin1");
    assert_eq!(believed(&r, "ownership")["value"], "derived");
}

#[test]
fn the_setting_says_whose_package_it_is() {
    let named = "[[package]]\npath = 'debian/changelog'";
    for (settings, next) in [
        ("own = true".to_owned(), "2.6"),
        ("own = false".to_owned(), "2.5+deepin1"),
        (format!("own = false\n{named}\nown = true"), "2.6"),
        (format!("own = true\n{named}\nown = false"), "2.5+deepin1"),
    ] {
        for control in [source("native"), maintained_by_deepin()] {
            let r = Repo::new();
            r.commit(log("2.5") + control + deepin() + config(&settings));
            r.run("next").prints(next);
            r.run("show").says("the setting `own`");
        }
    }
}

#[test]
fn deepins_own_project_may_have_a_revision() {
    let r = Repo::new();
    r.commit(signed_by_deepin(log("1.1-1, 1.0-1")) + maintained_by_deepin());
    r.run("next").prints("1.1-2");
    assert_eq!(
        r.staged(signed_by_deepin(log("1.1-2, 1.1-1, 1.0-1")))
            .json()["findings"],
        json!([])
    );
}

#[test]
fn a_finding_names_the_belief_that_it_rests_on() {
    let new = log("1.0-2")
        .with("example.org", "deepin.org")
        .then(&log("1.0-1").text());
    Repo::new()
        .change(log("1.0-1") + source("quilt") + deepin(), new)
        .finds("error", "deepin-suffix-missing")
        .says("its Maintainer has no deepin address");
}

#[test]
fn show_gives_the_target_the_shipping_and_the_custom() {
    let r = Repo::new();
    r.release(log("1.0-2 bookworm, 1.0-1 bookworm"), "debian/1.0-2");
    assert_eq!(
        believed(&r, "target"),
        json!({ "value": "bookworm", "evidence": "the entry names it" })
    );
    assert_eq!(
        believed(&r, "shipped"),
        json!({ "value": true, "evidence": "it has the tag debian/1.0-2" })
    );
    assert_eq!(
        believed(&r, "customs")[0],
        "its last entries went to bookworm"
    );
    r.commit(log("1.0-3 UNRELEASED, 1.0-2 bookworm, 1.0-1 bookworm"));
    assert_eq!(
        believed(&r, "target")["evidence"],
        "the last upload went there"
    );
    assert_eq!(believed(&r, "shipped")["value"], false);
}

#[test]
fn in_deepin_what_is_on_the_default_branch_has_shipped() {
    both(|r| {
        r.release(log("1.0-1deepin1"), "1.0-1deepin1");
        r.commit(log("1.0-1deepin3, 1.0-1deepin1"));
        r.move_to_clone("");
        assert_eq!(believed(r, "shipped")["value"], true);
        r.git("switch -qc topic");
        r.staged(log("1.0-1deepin2, 1.0-1deepin1")).gives("error");
        r.commit(nothing());
        r.ask("check --base origin/main")
            .gives("error")
            .suggests("1.0-1deepin4");
    });
}

#[test]
fn two_finished_entries_never_share_a_number() {
    for suffix in ["", "deepin"] {
        let [first, second, third] = [1, 2, 3].map(|number| format!("1.0-1{suffix}{number}"));
        let r = Repo::new();
        r.release(log(&first), &format!("debian/{first}"));
        r.git("branch topic");
        r.commit(log(&format!("{second}, {first}")));
        r.git("switch -q topic");
        r.commit(reworded(log(&format!("{second}, {first}"))));
        r.ask("check --base main").gives("error").suggests(&third);
        r.git("switch -q main");
        r.staged(reworded(log(&format!("{second}, {second}, {first}"))))
            .gives("error");
    }
}

#[test]
fn a_number_that_the_default_branch_has_taken_meanwhile_is_not_used_again() {
    both(|r| {
        r.commit(log("1.0-1deepin1"));
        r.commit(log("1.0-1deepin2, 1.0-1deepin1"));
        r.move_to_clone("");
        r.git("switch -qc topic HEAD~");
        r.run("next").prints("1.0-1deepin3");
        r.staged(log("1.0-1deepin2, 1.0-1deepin1")).gives("ok");
        r.staged(reworded(log("1.0-1deepin2, 1.0-1deepin1")))
            .gives("error")
            .suggests("1.0-1deepin3");
    });
}

#[test]
fn a_fork_that_lags_does_not_hide_the_numbers_of_its_upstream() {
    both(|r| {
        r.commit(log("1.0-1deepin1"));
        r.move_to_clone("");
        r.commit(log("1.0-1deepin2, 1.0-1deepin1"));
        r.git("update-ref refs/remotes/upstream/main HEAD");
        r.git("switch -qc topic HEAD~");
        r.run("next").prints("1.0-1deepin3");
    });
}

#[test]
fn a_missing_tag_says_nothing_once_tagging_has_stopped() {
    let r = Repo::new();
    r.release(log("1"), "1");
    r.commit(log("2, 1"));
    assert_eq!(believed(&r, "shipped")["value"], false);
    r.commit(log("3, 2, 1"));
    assert_eq!(believed(&r, "shipped")["value"], Value::Null);
}

#[test]
fn a_package_that_is_said_to_be_derived_needs_the_suffix() {
    for (files, target, rule) in [
        (maintained_by_deepin(), "unstable", "deepin-suffix-missing"),
        (nothing(), "devel", "ubuntu-suffix-missing"),
    ] {
        let entries = |versions: &[&str]| {
            let entries =
                Vec::from_iter(versions.iter().map(|version| format!("{version} {target}")));
            signed_by_deepin(log(&entries.join(", ")))
        };
        let r = Repo::new();
        r.change(
            entries(&["1.1", "1.0"]) + files,
            entries(&["1.2", "1.1", "1.0"]),
        )
        .gives("ok");
        r.staged(config("own = false")).finds("error", rule);
    }
}

#[test]
fn a_counted_release_that_was_pushed_is_not_said_to_be_unshipped() {
    let r = Repo::new();
    r.commit(spec("1.0", "%autorelease"));
    r.move_to_clone("");
    let shown = r.run("show").exits(0);
    assert!(!shown.out.contains("never pushed"), "{}", shown.out);
}

#[test]
fn a_topic_branch_is_no_target_of_a_spec() {
    let r = Repo::new();
    r.commit(spec("1.0", DIST));
    r.git("switch -qc fix-typo");
    assert!(!r.run("show").exits(0).out.contains("fix-typo"));
    r.git("switch -qc f43");
    r.run("show").says("f43");
}

#[test]
fn a_refused_fall_says_how_to_go_on_if_the_higher_version_was_never_built() {
    Repo::new()
        .change(krate("0.19.0"), krate("0.18.0"))
        .gives("error")
        .says("if 0.19.0 was never built");
}

#[test]
fn tags_of_whole_lines_do_not_show_that_a_point_release_never_shipped() {
    let r = Repo::new();
    r.release(krate("0.11.0"), "0.11");
    r.change(krate("0.11.2"), krate("0.11.1"))
        .finds("error", "version-not-higher");
}

#[test]
fn a_first_plain_upload_to_a_released_series_starts_the_custom() {
    let old = log("18.04.2 noble, 18.04.1 noble").saved(|text| {
        let (top, beneath) = text.split_at(text.rfind("demo (").unwrap());
        let dated = |entry: &str, date: &str| {
            format!(
                "{}>  {date} 12:00:00 +0000\n\n",
                entry.split(">  ").next().unwrap()
            )
        };
        dated(top, "Mon, 06 May 2024") + &dated(beneath, "Mon, 01 Apr 2024")
    });
    let r = Repo::new();
    r.commit(old.clone());
    r.run("next").prints("18.04.3");
    r.run("bump --target noble -m Fix.").prints("18.04.3");
    r.commit(nothing());
    r.staged(old).suggests("18.04.4");
}

#[test]
fn a_version_in_a_projects_release_may_have_shipped_from_a_branch_of_any_name() {
    let r = Repo::new();
    r.commit(log("1.0-1"));
    r.move_to_clone("");
    r.git("switch -qc equuleus");
    r.commit(log("1.3-1, 1.0-1"));
    r.release(file("code", "new"), "1.3.2");
    r.staged(log("1.0-2, 1.0-1"))
        .finds("error", "version-not-higher");
}

#[test]
fn a_revert_does_not_unpush_the_entry_beneath() {
    let r = Repo::new();
    r.commit(log("1.0-1"));
    r.commit(log("1.0-2, 1.0-1"));
    r.move_to_clone("");
    r.git("revert --no-edit HEAD");
    assert!(!r.run("show").exits(0).out.contains("never pushed"));
    r.staged(log("0.9-1")).finds("error", "version-not-higher");
}

#[test]
fn a_fresh_release_branch_does_not_claim_the_main_lines_entry() {
    let r = Repo::new();
    r.release(log("1.0-1"), "1.0-1");
    r.release(log("1.0-1deepin1, 1.0-1"), "1.0-1deepin1");
    r.git("switch -qc release/25");
    r.ask("check").gives("ok");
    r.ask("check --release").gives("ok");
    r.staged(log("1.0-1deepin2, 1.0-1deepin1, 1.0-1"))
        .finds("warning", "deepin-security-update");
}

#[test]
fn deepins_named_lines_are_built() {
    for branch in ["develop/eagle", "maintain/5.7"] {
        let r = Repo::new();
        r.commit(log("1.0") + deepin());
        r.git(&format!("switch -qc {branch}"));
        r.commit(log("1.1, 1.0"));
        r.move_to_clone("");
        r.git("remote set-head origin main");
        r.staged(log("1.0")).finds("error", "version-not-higher");
    }
}

#[test]
fn debians_tags_do_not_show_that_an_upload_to_ubuntu_never_shipped() {
    let r = Repo::new();
    r.release(log("1.0-1"), "debian/1.0-1");
    r.change(
        log("1.0-1ubuntu2 noble, 1.0-1"),
        log("1.0-1ubuntu1 noble, 1.0-1"),
    )
    .finds("error", "version-not-higher");
}

#[test]
fn a_point_release_of_deepins_has_its_major_releases_updates() {
    let r = Repo::new();
    r.commit(log("1.0-2deepin1"));
    r.git("switch -qc release/25.1");
    r.run("next").prints("1.0-2deepin1.1+dp25u1");
}

#[test]
fn one_old_tag_does_not_show_that_a_later_upload_never_shipped() {
    let r = Repo::new();
    r.release(log("1.5"), "v1.5");
    r.change(log("1.7, 1.6, 1.5"), log("1.6, 1.5"))
        .finds("error", "version-not-higher");
}

#[test]
fn a_package_that_is_said_to_be_ubuntus_own_may_have_a_revision() {
    let r = Repo::new();
    r.commit(log("2.108-2") + config("own = true"));
    r.run("next --target devel").prints("2.108-3");
    r.staged(log("2.108-3 devel, 2.108-2")).gives("ok");
}

#[test]
fn a_vendors_suffix_shows_a_package_from_elsewhere() {
    let r = Repo::new();
    r.commit(log("0.5-3+acme1, 0.5-3"));
    r.run("show").says("from elsewhere");
}
