//! Real pushes, through the installed `pre-push` hook and through the manual's `pre-receive` hook.

use crate::support::*;

/// An empty bare repository as `origin`.
pub fn add_remote(r: &Repo) {
    r.git("status");
    r.git("init -q --bare ../remote");
    r.git("remote add origin ../remote");
}

/// The manual's block of shell that starts so.
fn recipe(start: &str) -> String {
    let page = std::fs::read_to_string(format!("{PROJECT}/docs/hook.md")).unwrap();
    let mut blocks = page.split("```sh\n").skip(1);
    let block = blocks.find(|block| block.starts_with(start)).unwrap();
    block.split("```").next().unwrap().to_owned()
}

pub fn guard_server(r: &Repo, policy: &str) {
    r.write(file("../policy.toml", policy));
    let hook = recipe("#!/bin/sh").replace("/etc/verlint/policy.toml", &r.beside("policy.toml"));
    r.script("../remote/hooks/pre-receive", &hook);
}

/// Runs a test with the hook at either end, each with both ways to read a repository.
pub fn at_both_ends(test: impl Fn(&Repo)) {
    both(|r| {
        add_remote(r);
        r.run("install --pre-push").exits(0);
        test(r);
    });
    both(|r| {
        println!("on the server");
        add_remote(r);
        guard_server(r, "");
        test(r);
    });
}

#[track_caller]
pub fn passes_in_silence(r: &Repo, refs: &str) {
    let pushed = r.try_git(&format!("push -q origin {refs}")).exits(0);
    assert_eq!(pushed.out + &pushed.err, "");
}

#[track_caller]
pub fn refused(r: &Repo, refs: &str, rule: &str) -> Outcome {
    let before = r.git("ls-remote origin");
    let pushed = r.try_git(&format!("push origin {refs}")).exits(1);
    assert_eq!(r.git("ls-remote origin"), before);
    pushed.says(&format!("is refused: {rule}"))
}

pub fn publish(r: &Repo, files: Files) {
    r.commit(files);
    r.git("push origin HEAD");
}

#[test]
fn one_report_names_each_refused_ref_whatever_is_checked_out() {
    at_both_ends(|r| {
        publish(r, krate("1.2.0"));
        r.git("branch good");
        r.git("tag v2.0.0");
        r.git("switch -qc lower");
        r.commit(krate("1.1.0"));
        r.work(1, "notes");
        r.git("switch -q main");
        r.stage(krate("0.1") + config("not toml"));
        let pushed = refused(r, "good lower v2.0.0", "version-not-higher")
            .says("verlint: branch lower (")
            .says("verlint: tag v2.0.0 (")
            .says("is refused: release-tag-mismatch");
        assert!(!pushed.err.contains("branch good"));
        refused(r, "lower:main", "version-not-higher").says("branch main");
        passes_in_silence(r, "good");
        passes_in_silence(r, ":good");
    });
}

#[test]
fn a_first_push_is_judged_too() {
    at_both_ends(|r| {
        r.commit(krate("1.2.0"));
        r.commit(krate("1.1.0"));
        r.work(2, "notes");
        refused(r, "main", "version-not-higher").says("as they stand");
        r.commit(krate("1.2.1"));
        r.git("push origin main");
    });
}

#[test]
fn a_tag_is_a_release_if_it_names_a_version() {
    at_both_ends(|r| {
        publish(r, log("1.0-2 UNRELEASED, 1.0-1"));
        for tag in ["debian/1.0-2", "nightly", "build-17", "v7", "upstream/3.0"] {
            r.git(&format!("tag -am Tag {tag}"));
        }
        r.git("tag v9.9 HEAD:debian/changelog");
        refused(r, "debian/1.0-2", "release-unfinished");
        passes_in_silence(r, "nightly build-17 v7 upstream/3.0 v9.9");
        r.git("tag -d debian/1.0-2");
        r.release(log("1.0-2, 1.0-1"), "debian/1.0-2");
        r.git("tag debian/1.0-9");
        refused(r, "HEAD:refs/tags/debian/1.0-3", "release-tag-mismatch");
        passes_in_silence(r, "main debian/1.0-2");
        passes_in_silence(r, ":debian/1.0-2");
    });
}

#[test]
fn a_tag_that_names_a_package_releases_no_other() {
    at_both_ends(|r| {
        publish(
            r,
            log("1.0-1 UNRELEASED") + named_crate("tool", "2.0.0").under("tool"),
        );
        refused(r, "HEAD:refs/tags/tool-v2.0.1", "release-tag-mismatch");
        passes_in_silence(r, "HEAD:refs/tags/tool-v2.0.0");
    });
}

#[test]
fn a_force_push_may_rewrite_a_topic_and_may_not_lower_main() {
    at_both_ends(|r| {
        publish(r, krate("1.2.0"));
        r.git("switch -qc topic");
        publish(r, krate("1.4.0"));
        r.git("reset -q --hard main");
        r.commit(krate("1.3.0"));
        passes_in_silence(r, "+topic");
        passes_in_silence(r, "topic:main");
        r.git("commit --amend --no-verify -m Reworded");
        passes_in_silence(r, "+topic:main");
        refused(r, "+main", "version-not-higher");
        r.git("reset -q --hard main");
        r.commit(krate("1.1.0"));
        refused(r, "+topic", "version-not-higher");
    });
}

#[test]
fn a_new_branch_answers_only_for_its_own_commits() {
    at_both_ends(|r| {
        publish(r, krate("1.2.0"));
        r.git("branch topic");
        r.commit(krate("1.1.0"));
        r.sh("git -C ../remote fetch -q --update-head-ok \"$PWD\" main:main && git fetch -q")
            .exits(0);
        r.git("switch -q topic");
        r.work(1, "notes");
        r.git("merge --no-verify main");
        passes_in_silence(r, "topic");
    });
}

#[test]
fn release_branches_that_go_up_together_pass() {
    at_both_ends(|r| {
        publish(
            r,
            spec("1.0", DIST) + config("branches = [\"f44\", \"f45\"]"),
        );
        r.git("push origin main:f44 main:f45");
        r.commit(spec("1.1", DIST));
        refused(r, "main:f44", "upgrade-path");
        passes_in_silence(r, "main:f44 main:f45");
    });
}

#[test]
fn only_a_branch_that_is_built_owes_a_bump() {
    at_both_ends(|r| {
        publish(r, log("1.0-1") + config("bump-on-change = true"));
        r.work(1, "debian/rules");
        passes_in_silence(r, "main:topic");
        refused(r, "main", "bump-forgotten");
    });
}

#[test]
fn a_ref_that_cannot_be_checked_hides_no_other() {
    at_both_ends(|r| {
        publish(r, krate("1.2.0"));
        r.commit(krate("1.1.0"));
        r.git("switch -qc broken");
        r.commit(config("not toml"));
        refused(r, "broken main", "version-not-higher").says("branch broken could not be checked");
    });
}

#[test]
fn a_tip_that_is_not_fetched_is_said_and_the_rest_is_judged() {
    both(|r| {
        add_remote(r);
        publish(r, krate("1.2.0"));
        r.sh("git clone -q ../remote ../other && cd ../other && git commit -q --allow-empty -m More && git push")
            .exits(0);
        r.run("install --pre-push").exits(0);
        r.commit(krate("1.1.0"));
        refused(r, "+main", "version-not-higher").says("not fetched");
        r.commit(krate("1.3.0"));
        r.try_git("push origin +main").exits(0).says("not fetched");
    });
}

#[test]
fn the_servers_policy_holds_against_the_pushed_settings() {
    let r = Repo::new();
    add_remote(&r);
    guard_server(&r, "[rules]\nversion-not-higher = \"error\"\n");
    publish(&r, krate("1.2.0"));
    let head = r.commit(krate("1.1.0") + config("[rules]\nversion-not-higher = \"off\""));
    refused(&r, "main", "version-not-higher");
    r.try_git(&format!("-C ../remote cat-file -e {head}"))
        .exits(1);
}

#[test]
fn an_earlier_hook_gets_the_same_arguments_and_input_and_comes_back() {
    for script in [
        "#!/bin/sh\n{ echo \"$@\"; cat; } > .git/got\ntest ! -e stop\n",
        "#!/bin/bash -eu\necho \"$@\" > .git/got\n[[ ! -e stop ]] || exit 1\nexec cat >> .git/got\n",
    ] {
        let r = Repo::new();
        add_remote(&r);
        publish(&r, krate("1.2.0"));
        r.commit(krate("1.1.0"));
        r.git("config core.hooksPath .git/own");
        r.script(".git/own/pre-push", script);
        r.git("push --dry-run origin main main:other");
        let alone = r.read(".git/got");
        r.write(gone(".git/got"));
        r.run("install --pre-push").exits(0);
        r.run("install").exits(0).says("pre-push");
        refused(&r, "main main:other", "version-not-higher");
        assert_eq!((r.read(".git/got"), alone.lines().count()), (alone, 3));
        publish(&r, krate("1.3.0"));
        passes_in_silence(&r, "main");
        assert_eq!(r.read(".git/got"), "origin ../remote\n");
        r.write(file("stop", ""));
        r.try_git("push origin main:other").exits(1);
        r.run("uninstall").exits(0);
        assert_eq!(r.read(".git/own/pre-push"), script);
        r.sh("ls -A .git/own").prints("pre-push");
    }
}

#[test]
fn input_that_is_not_gits_is_refused() {
    let r = Repo::new();
    let (head, none) = (r.commit(krate("1.2.0")), "0".repeat(40));
    let feed = |input: &str| r.feed(BINARY, &["check", "--push"], input);
    feed("").exits(0);
    feed(&format!(
        "main@{{1 day ago}} {head} refs/heads/main {none}\n"
    ))
    .exits(0);
    feed("main\n").exits(2).says("`main` is not a line");
    feed(&format!("{none} {} refs/heads/main\n", "1".repeat(40)))
        .exits(2)
        .says("branch main could not be checked");
    r.run("check --push --fix").exits(2);
}

#[test]
fn the_gbp_recipe_releases_and_a_wrong_tag_stays_at_home() {
    if !have("gbp") || !have("dch") {
        return;
    }
    let r = Repo::new();
    add_remote(&r);
    r.set("DEBEMAIL", "packager@example.org")
        .set("DEBFULLNAME", "Packager");
    let settings = file("debian/gbp.conf", "[DEFAULT]\ndebian-branch = main\n");
    r.release(log("1.0") + source("native") + settings, "debian/1.0");
    r.git("push -u --tags origin main");
    r.run("install --pre-push").exits(0);
    r.work(1, "notes");
    r.sh(&recipe("gbp dch")).exits(0);
    r.try_git("ls-remote origin").says("refs/tags/debian/1.1");
    r.work(1, "notes");
    r.sh("gbp dch --new-version=1.2 --commit && gbp tag")
        .exits(0);
    r.sh("gbp push").exits(1).says("tag debian/1.2 (");
    assert!(!r.git("ls-remote origin").contains("debian/1.2"));
}

/// Among many refs, the known history is read once and not walked for each.
#[test]
fn a_ref_among_many_is_judged_from_where_its_new_commits_start() {
    at_both_ends(|r| {
        publish(r, krate("1.2.0"));
        r.sh("for n in $(seq 70); do git branch good$n; done")
            .exits(0);
        r.git("switch -qc lower");
        r.commit(krate("1.1.0"));
        r.git("switch -qc lower-and-on");
        r.work(2, "notes");
        r.git("switch -qc mended");
        r.commit(krate("1.3.0"));
        let pushed = refused(r, "--all", "version-not-higher")
            .says("branch lower (")
            .says("branch lower-and-on (");
        assert_eq!(pushed.err.matches("is refused").count(), 2);
    });
}

#[test]
fn each_tag_of_a_commit_answers_for_the_commits_that_it_brings() {
    at_both_ends(|r| {
        let part = |name, version| named_crate(name, version).under(name);
        let tagged = |version| part("a", version) + part("b", version) + part("c", version);
        publish(r, tagged("1.0.0") + part("d", "1.0.0"));
        r.commit(tagged("1.1.0"));
        r.sh("for name in a b c; do git tag $name-v1.1.0; done")
            .exits(0);
        passes_in_silence(r, "--tags");
        r.commit(tagged("1.2.0") + part("d", "0.9.0"));
        r.sh("for name in a b c; do git tag $name-v1.2.0; done")
            .exits(0);
        let pushed = refused(r, "--tags", "version-not-higher");
        assert_eq!(pushed.err.matches("is refused").count(), 3);
    });
}

#[test]
fn a_force_push_may_not_put_another_entry_under_a_number_that_is_out() {
    at_both_ends(|r| {
        publish(r, log("1.0"));
        publish(r, log("1.1, 1.0"));
        r.git("commit -q --amend -m Reworded");
        passes_in_silence(r, "--force main");
        r.git("reset -q --hard HEAD~");
        r.commit(reworded(log("1.1, 1.0")));
        refused(r, "--force main", "version-not-higher");
    });
}

#[test]
fn two_branches_of_one_push_do_not_share_a_number_in_deepin() {
    at_both_ends(|r| {
        r.commit(log("1.0") + deepin() + config("own = true"));
        r.git("branch release/2500");
        r.git("push -q origin main release/2500");
        r.stage(log("1.1, 1.0"));
        r.git("commit -qnm Release");
        r.git("switch -q release/2500");
        r.stage(reworded(log("1.1, 1.0")));
        r.git("commit -qnm Release");
        refused(r, "main release/2500", "version-in-two-series");
    });
}

#[test]
fn a_topic_branch_may_take_back_what_it_pushed() {
    at_both_ends(|r| {
        let commit = |entries| {
            r.stage(log(entries));
            r.git("commit -qnm Release");
        };
        commit("1.0-1");
        r.git("push -q origin main");
        r.git("switch -qc fix");
        commit("1.0-22, 1.0-1");
        r.git("push -q origin fix");
        commit("1.0-2, 1.0-1");
        passes_in_silence(r, "fix");
        commit("0.9-1, 1.0-1");
        refused(r, "fix", "version-not-higher");
    });
}

#[test]
fn a_branch_of_any_name_may_not_take_back_what_it_tagged() {
    at_both_ends(|r| {
        r.commit(krate("0.4.7"));
        r.git("push -q origin main");
        r.git("switch -qc backports");
        r.release(krate("0.4.10"), "v0.4.10");
        r.git("push -q origin backports v0.4.10");
        r.stage(krate("0.4.9"));
        r.git("commit -qnm Release");
        refused(r, "backports", "version-not-higher");
    });
}
