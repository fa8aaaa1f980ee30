//! Ways round the server's hook.

use super::*;
use crate::hooks::push::{at_both_ends, passes_in_silence, publish, refused};

const LOWER: &str = "version-not-higher";

#[test]
fn what_upstream_brought_is_judged_on_the_next_branch() {
    at_both_ends(|r| {
        publish(r, log("1.0-2"));
        r.commit(log("1.0-1, 1.0-2"));
        passes_in_silence(r, "HEAD:refs/heads/upstream/x HEAD:refs/tags/upstream/1");
        for name in ["heads/debian/trixie", "heads/topic", "tags/nightly"] {
            refused(r, &format!("HEAD:refs/{name}"), LOWER);
        }
        r.work(1, "notes");
        refused(r, "HEAD:upstream/x HEAD:refs/heads/topic", LOWER);
        refused(r, ":upstream/x HEAD:refs/heads/topic", LOWER);
    });
}

#[test]
fn a_new_release_branch_is_judged_whatever_brought_its_commit() {
    at_both_ends(|r| {
        publish(r, krate("1.1.0"));
        publish(r, krate("1.2.0"));
        r.git("switch -qc topic");
        r.commit(krate("1.0.0"));
        r.work(1, "notes");
        r.commit(krate("1.3.0"));
        passes_in_silence(r, "topic");
        refused(r, "topic~:refs/heads/release/1", LOWER);
        passes_in_silence(r, "topic:main");
        for name in [
            "release/1",
            "20.2-maintenance",
            "jammy-stable",
            "production",
        ] {
            refused(r, &format!("topic~:refs/heads/{name}"), LOWER);
        }
        passes_in_silence(r, "topic~3:refs/heads/release/1 topic:refs/heads/release/2");
    });
}

#[test]
fn a_package_that_comes_back_is_held_against_its_earlier_life() {
    type Manifest = fn(&str) -> Files;
    let ways: [(Manifest, Files); 4] = [
        (|version| log(&format!("{version}-1")), gone(CHANGELOG)),
        (|version| spec(version, "1"), gone("demo.spec")),
        (krate, gone("Cargo.toml")),
        (krate, named_crate("other", "0.1.0")),
    ];
    for (package, away) in ways {
        at_both_ends(|r| {
            publish(r, package("1.1.0"));
            publish(r, package("1.2.0"));
            publish(r, away.clone());
            r.work(2, "notes");
            r.commit(package("1.1.5"));
            refused(r, "main", LOWER).says("1.2.0");
            r.commit(package("1.2.0"));
            passes_in_silence(r, "main");
        });
    }
}

#[test]
fn a_version_that_was_lowered_before_the_deletion_does_not_come_back() {
    for folder in ["old", "new"] {
        at_both_ends(|r| {
            publish(r, spec("1.10", "1").under("old"));
            r.commit(spec("1.2", "1").under("old"));
            publish(r, gone("old/demo.spec"));
            r.commit(spec("1.2", "1").under(folder));
            refused(r, "main", LOWER).says("1.10");
        });
    }
}

#[test]
fn only_the_policy_refuses_a_version_that_cannot_be_read() {
    for (policy, code) in [("", 0), ("[rules]\nversion-unknown = 'error'", 1)] {
        let r = Repo::new();
        r.commit(
            log("1.0-2")
                + file("debian/older", log("1.0-1").text())
                + file("../policy.toml", policy),
        );
        r.sh("ln -sf older debian/changelog && git commit -qam Link")
            .exits(0);
        r.run("--policy ../policy.toml check --base HEAD~")
            .exits(code)
            .says("version-unknown");
    }
}

#[test]
fn the_hook_holds_a_package_that_comes_back_against_its_tags_in_any_folder() {
    both(|r| {
        r.release(krate("1.2.0").under("old"), "v1.2.0");
        r.commit(gone("old/Cargo.toml"));
        for folder in ["old", "new"] {
            r.staged(krate("1.1.0").under(folder)).finds("error", LOWER);
            r.staged(krate("1.2.1").under(folder)).gives("ok");
            r.git("reset -q --hard");
        }
        r.staged(named_crate("other", "0.1.0").under("old"))
            .gives("ok");
    });
}

#[test]
fn a_colon_in_the_servers_path_hides_nothing() {
    let r = &Repo::new();
    served(r, "", krate("1.0.0"));
    publish(r, krate("2.0.0"));
    r.sh("mv ../remote ../home:me.git").exits(0);
    r.git(&format!(
        "remote set-url origin {}",
        r.beside("home:me.git")
    ));
    refused(r, "+main~:main", LOWER);
    r.commit(krate("1.5.0"));
    refused(r, "main", LOWER);
    r.commit(krate("2.1.0"));
    passes_in_silence(r, "main");
}

#[test]
fn an_old_tip_that_cannot_be_read_refuses_the_push() {
    both(|r| {
        let head = r.commit(krate("1.0.0"));
        let line = format!("{} {head} refs/heads/main\n", "1".repeat(head.len()));
        let judged = r.feed(BINARY, &["check", "--push"], &line);
        judged.exits(2).says("cannot be read");
    });
}

#[test]
fn a_push_may_lower_a_level_or_record_an_exception_in_plain_sight() {
    let r = &Repo::new();
    served(r, "", krate("1.2.0"));
    r.commit(krate("1.1.0") + config("[rules]\nversion-not-higher = \"off\""));
    r.try_git("push origin main")
        .exits(0)
        .says("settings-hide-finding");
    guard_server(r, "[rules]\nversion-not-higher = \"error\"\n");
    let allow =
        "[[allow]]\nrule = \"version-not-higher\"\nversion = \"1.0.0\"\nreason = \"never built\"";
    r.commit(krate("1.0.0") + config(allow));
    r.try_git("push origin main").exits(0).says("never built");
}

#[test]
fn only_git_keeps_a_branch_from_being_deleted() {
    let r = &Repo::new();
    served(r, "", krate("1.0.0"));
    r.git("switch -qc release/1");
    publish(r, krate("1.0.1"));
    refused(r, "+main:release/1", LOWER);
    passes_in_silence(r, ":release/1");
    passes_in_silence(r, "main:refs/heads/release/1");
    r.git("-C ../remote config receive.denyDeletes true");
    r.try_git("push origin :release/1").exits(1);
}

#[test]
fn a_tag_that_comes_with_settings_that_hide_its_mistake_is_remarked_on() {
    at_both_ends(|r| {
        publish(r, krate("1.0.0"));
        r.release(config("[rules]\nrelease-tag-mismatch = 'off'"), "v1.1.0");
        r.try_git("push origin main v1.1.0")
            .exits(0)
            .says("settings-hide-finding");
    });
}

#[test]
fn a_deleted_package_is_known_again_in_another_folder() {
    at_both_ends(|r| {
        publish(r, spec("1.2", "1"));
        publish(r, gone("demo.spec"));
        r.commit(spec("1.1", "1").under("rpm"));
        refused(r, "main", LOWER).says("1.2");
        r.commit(spec("1.3", "1").under("rpm"));
        passes_in_silence(r, "main");
    });
}

#[test]
fn only_a_tag_shows_a_renamed_package_again_in_another_folder() {
    at_both_ends(|r| {
        publish(r, krate("1.2.0"));
        publish(r, named_crate("other", "0.1.0"));
        publish(r, krate("1.1.0").under("moved"));
    });
}

#[test]
fn an_older_copy_does_not_take_a_packages_place() {
    at_both_ends(|r| {
        publish(r, log("2.0-1"));
        publish(r, log("1.0-1").under("new"));
        publish(r, gone(CHANGELOG));
        r.commit(log("1.0-1") + gone(CHANGELOG).under("new"));
        refused(r, "main", LOWER).says("2.0-1");
    });
}

#[test]
fn the_pushers_environment_has_no_say_on_the_server() {
    let r = &Repo::new();
    served(r, "", krate("2.0.0"));
    r.commit(krate("1.0.0"));
    refused(r.set("VERLINT_ALLOW", LOWER), "main", LOWER);
}

#[test]
fn only_git_keeps_a_history_from_being_replaced() {
    let r = &Repo::new();
    served(r, "", krate("2.0.0"));
    r.git("switch -q --orphan pages");
    r.commit(file("index.html", ""));
    r.git("-C ../remote config receive.denyNonFastForwards true");
    r.try_git("push -f origin pages:main").exits(1);
    r.git("-C ../remote config receive.denyNonFastForwards false");
    r.git("push -f origin pages:main");
    r.commit(krate("1.0.0"));
    r.git("push origin pages:main");
}
