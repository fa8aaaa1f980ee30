//! `install` and `uninstall` cost nobody a hook.

use crate::released::wrapper;
use crate::support::*;

const HOOK: &str = ".git/hooks/pre-commit";
const KEPT: &str = ".git/hooks/pre-commit.before-verlint";
const BASH: &str = "#!/usr/bin/env bash\nexec \"${BASH_SOURCE[0]}.d/scan\"\n";
const PERL: &str = "#!/usr/bin/env perl\nexec \"$0.d/scan\";\n";

/// A repository with a check that a hook finds only by its own name and folder.
fn with_scanner() -> Repo {
    let r = Repo::new();
    r.commit(log("2.0-2"));
    let scan = "#!/bin/sh\necho scan >> .git/ran\ntest ! -e .git/stop\n";
    r.script(".git/hooks/pre-commit.d/scan", scan);
    r
}

#[track_caller]
fn assert_runs(r: &Repo, ran: &str) {
    r.write(file(".git/ran", ""));
    r.git("commit --allow-empty -m Good");
    assert_eq!(r.read(".git/ran"), ran);
}

#[track_caller]
fn assert_checks(r: &Repo) {
    r.stage(log("2.0-1, 2.0-2"));
    r.try_git("commit -m Bad").exits(1).says("2.0-3");
    r.git("reset -q --hard");
}

#[test]
fn a_shell_script_keeps_its_name_place_mode_and_say() {
    for script in [
        BASH,
        "#!/bin/sh\n. \"$(dirname \"$0\")/$(basename \"$0\").d/scan\"\nexit",
        "#! /bin/bash -eu\n\"$(readlink -f \"$0\").d/scan\"\ntest -z \"${VERLINT_HOOK-}\"\n",
    ] {
        let r = with_scanner();
        r.script(HOOK, script);
        r.sh(&format!("chmod 700 {HOOK}")).exits(0);
        r.run("install").exits(0).says("runs first");
        r.run("install").exits(0);
        assert_runs(&r, "scan\n");
        assert_checks(&r);
        r.write(file(".git/stop", ""));
        r.try_git("commit --allow-empty -m Stopped").exits(1);
        r.run("uninstall").exits(0);
        assert_eq!(r.read(HOOK), script);
        r.sh(&format!("find {HOOK} -perm 700")).prints(HOOK);
        r.sh("ls -A .git/hooks | grep -v sample")
            .prints("pre-commit\npre-commit.d");
    }
}

#[test]
fn any_other_hook_is_left_and_the_line_is_printed() {
    let compiled = "#include <stdio.h>\n#include <unistd.h>\nint main(int n, char **v) { char p[4096]; \
                    snprintf(p, sizeof p, \"%s.d/scan\", v[0]); return execv(p, v); }\n";
    let python = "#!/usr/bin/env python3\nimport os\nos.execl(__file__ + '.d/scan', 'scan')\n";
    let launcher = "#!/bin/sh\n'''exec' python3 \"$0\" \"$@\"\n' '''\nimport os\nos.execl(__file__ + '.d/scan', 'scan')\n";
    for (source, make, cause) in [
        (PERL, "cp x pre-commit", "not a plain shell"),
        (python, "cp x pre-commit", "not a plain shell"),
        (launcher, "cp x pre-commit", "not a plain shell"),
        (compiled, "cc -xc x -o pre-commit", "not a plain shell"),
        (BASH, "ln -s x pre-commit", "symbolic link"),
        (BASH, "cp x pre-commit; chmod a-w pre-commit", "read-only"),
    ] {
        let r = with_scanner();
        r.script(".git/hooks/x", source);
        r.sh(&format!("cd .git/hooks; {make}")).exits(0);
        let before = r.bytes(HOOK);
        let told = r.run("install").exits(0).says(cause);
        told.says("verlint check --staged");
        assert_runs(&r, "scan\n");
        r.run("uninstall").exits(0);
        assert_eq!(r.bytes(HOOK), before);
    }
}

#[test]
fn a_hook_that_is_switched_off_or_serves_other_stages_is_left() {
    for (change, cause) in [
        ("chmod -x pre-commit", "not executable"),
        ("ln -s pre-commit post-checkout", "a link to it"),
    ] {
        let r = with_scanner();
        r.script(HOOK, BASH);
        r.sh(&format!("cd .git/hooks; {change}")).exits(0);
        r.run("install").exits(0).says(cause);
        assert_eq!(r.read(HOOK), BASH);
    }
}

#[test]
fn the_teams_hooks_are_left() {
    for share in [
        "git config core.hooksPath team",
        "git config core.hooksPath \"$PWD/team\"",
        "rm -r .git/hooks; ln -s ../team .git/hooks",
        "ln -s ../../team/pre-commit ../../team/pre-push .git/hooks",
        // husky's folder is ignored, and is made anew from the tracked one.
        "mkdir team/_; cp team/pre-* team/_; echo '*' > team/_/.gitignore; git config core.hooksPath team/_",
    ] {
        let r = Repo::new();
        r.script("team/pre-commit", "#!/bin/sh\necho team >> .git/ran\n");
        r.script("team/pre-push", "#!/bin/sh\ntrue\n");
        r.commit(log("2.0-2"));
        r.sh(share).exits(0);
        let told = r.run("install --pre-push").exits(0).says("warning");
        told.says("verlint check --staged")
            .says("verlint check --push=\"$1\"");
        assert_eq!(r.git("status --short"), "");
        assert_runs(&r, "team\n");
        r.sh("echo 'verlint check --staged' >> $(git rev-parse --git-path hooks)/pre-commit")
            .exits(0);
        r.run("install").exits(0).says("already runs verlint");
        assert_checks(&r);
    }
}

#[test]
fn hooks_that_another_work_tree_tracks_are_left() {
    let r = Repo::new();
    r.script("team/pre-commit", "#!/bin/sh\ntrue\n");
    r.commit(log("2.0-2"));
    r.git("worktree add -q ../linked");
    r.enter("../linked");
    r.run("install").exits(0);
    assert_checks(&r);
    r.git(&format!("config core.hooksPath {}", r.beside("work/team")));
    r.run("install").exits(0).says("tracked");
    assert_eq!(r.git("-C ../work status --short"), "");
}

#[test]
fn lines_that_a_user_added_are_kept() {
    let r = with_scanner();
    r.run("install").exits(0);
    let edited = (r.read(HOOK) + "echo end >> .git/ran\n")
        .replacen('\n', "\necho top >> .git/ran\n", 1)
        .replace("comes first.\n", "comes first.\necho middle >> .git/ran\n");
    r.script(HOOK, &edited);
    r.run("install").exits(0);
    assert_eq!(r.read(HOOK), edited);
    assert_checks(&r);
    r.run("uninstall").exits(0).says("kept the others");
    r.stage(log("2.0-1, 2.0-2"));
    assert_runs(&r, "top\nmiddle\nend\n");
}

#[test]
fn a_released_script_that_was_edited_runs_on_and_is_left_to_its_editor() {
    let r = with_scanner();
    let edited = wrapper("pre-commit").replacen('\n', "\necho top >> .git/ran\n", 1);
    r.script(HOOK, &edited.replace(BINARY, "/gone"));
    r.script(KEPT, "#!/bin/sh\necho earlier >> .git/ran\n");
    r.run("install").exits(0);
    assert_runs(&r, "top\nearlier\n");
    assert_checks(&r);
    r.run("uninstall").exits(2).says("by hand");
    assert_eq!(r.read(HOOK), edited);
}

#[test]
fn a_changed_line_of_verlints_is_kept_and_named() {
    let r = with_scanner();
    r.run("install").exits(0);
    let edited = r.read(HOOK).replace("--staged", "--staged --lang en");
    r.script(HOOK, &edited);
    r.run("install").exits(0);
    r.run("uninstall").exits(2).says("by hand");
    assert_eq!(r.read(HOOK), edited);
    r.sh("test -e .git/hooks/pre-merge-commit").exits(1);
}

#[test]
fn a_shell_script_that_a_release_moved_goes_back_and_works_again() {
    let r = with_scanner();
    r.script(HOOK, &wrapper("pre-commit"));
    r.script(KEPT, BASH);
    r.try_git("commit --allow-empty -m Broken").exits(1);
    r.run("install").exits(0);
    assert_runs(&r, "scan\n");
    assert_checks(&r);
}

#[test]
fn another_hook_that_a_release_moved_runs_on_with_a_warning() {
    let (r, earlier) = (with_scanner(), PERL.replace("$0", HOOK));
    r.script(HOOK, &wrapper("pre-commit"));
    r.script(KEPT, &earlier);
    r.run("install").exits(0).says("an earlier verlint moved");
    assert_runs(&r, "scan\n");
    assert_checks(&r);
    r.run("uninstall").exits(0);
    assert_eq!(r.read(HOOK), earlier);
}

#[test]
fn a_hook_that_sources_another_keeps_working() {
    let r = with_scanner();
    let source = "#!/bin/sh\n. \"$(dirname \"$0\")/pre-commit\"\n";
    r.script(HOOK, "#!/bin/sh\necho lint >> .git/ran\n");
    let merge = format!("{source}echo merge >> .git/ran\n");
    r.script(".git/hooks/pre-merge-commit", &merge);
    let guard = format!("{source}while read -r line; do echo guarded; exit 1; done\n");
    r.script(".git/hooks/pre-push", &guard);
    r.run("install").exits(0);
    r.git("switch -qc topic");
    r.work(1, "notes");
    r.git("switch -q main");
    r.git("merge -q --no-ff topic");
    assert_eq!(r.read(".git/ran"), "lint\nmerge\n");
    r.git("init -q --bare ../remote");
    r.try_git("push ../remote main").exits(1).says("guarded");
}
