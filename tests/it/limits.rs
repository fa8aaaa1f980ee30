//! Input past the limits, under a cap on memory and processor time.

use crate::support::*;

fn capped(r: &Repo, files: Files) -> Outcome {
    r.stage(files);
    r.sh("ulimit -d 1000000 -t 60; verlint check --staged --format json")
}

#[test]
fn macros_that_loop_double_or_nest_make_the_version_unknown() {
    let r = Repo::new();
    r.commit(spec("1.0", DIST));
    let doubling = |how: &str| {
        (0..60)
            .map(|n| format!("%{how} m{} %{{m{n}}}%{{m{n}}}\n", n + 1))
            .collect::<String>()
            + "%global m0 1\n"
    };
    for (version, head, cause) in [
        (
            "%{a}".to_owned(),
            "%define a %{b}\n%define b %{a}\n".to_owned(),
            "nest more than 64 deep",
        ),
        (
            "%{m60}".to_owned(),
            format!("%global m0 1\n{}", doubling("global")),
            "more than 1 MiB",
        ),
        ("%{m60}".to_owned(), doubling("define"), "limit"),
        (
            "%{expand:".repeat(100_000) + "1" + &"}".repeat(100_000),
            String::new(),
            "cannot be worked out",
        ),
        (
            format!("%[{}1]", "!".repeat(100_000)),
            String::new(),
            "no valid expression",
        ),
        (
            "%{rep 1 99999999999}".to_owned(),
            String::new(),
            "cannot evaluate",
        ),
        (
            "%{v}".to_owned(),
            "%{?x:\n".repeat(100_000),
            "cannot be worked out",
        ),
    ] {
        capped(&r, spec(&version, DIST).after(&head))
            .gives("warning")
            .says(cause);
    }
}

#[test]
fn a_file_or_a_version_past_the_limit_is_refused() {
    both(|r| {
        r.commit(log("2.0-2"));
        capped(r, log(&format!("2.{}-1", "1".repeat(5000))))
            .gives("error")
            .says("longer than 4096 bytes");
        capped(r, log("2.0-3").then(&"  * A line.\n".repeat(5_600_000)))
            .exits(2)
            .says("64 MiB");
        r.run("check").exits(2).says("64 MiB");
    });
}

#[test]
fn a_long_changelog_is_judged_as_a_short_one_is() {
    let long = |top: &str| {
        log(top)
            .then(&log("1.0-1").text().repeat(6000))
            .then(&log("5.0-1").text())
    };
    for pack in ["true", "git gc -q"] {
        let r = Repo::new();
        r.commit(long("2.0-2, 1.0-1"));
        r.sh(pack).exits(0);
        assert_eq!(
            r.staged(long("2.0-3, 2.0-2, 1.0-1"))
                .gives("ok")
                .packages("previous"),
            ["2.0-2"]
        );
        r.staged(long("5.0-1, 2.0-2, 1.0-1")).gives("error");
        r.staged(long("2.0-3, 2.0-2, 1.0-1").then("<<<<<<< HEAD\n=======\n>>>>>>> topic\n"))
            .gives("error");
        r.staged(long("2.0-1, 1.0-1")).gives("error");
        // Of the same size as what is staged, and right.
        r.write(long("2.0-3, 1.0-1"));
        r.ask("check --staged").gives("error");
        r.change(
            long("5.0-1, 1.0-1"),
            long("5.0-1, 1.0-1").with("A change.", "Reworded."),
        )
        .gives("ok");
    }
}

#[test]
fn a_tree_that_repeats_itself_is_refused() {
    let r = Repo::new();
    r.commit(file("notes", ""));
    let nest = "tree=$(git rev-parse HEAD^{tree}); for level in 1 2 3 4 5 6; do \
                tree=$(printf \"040000 tree $tree\\t%s\\n\" {1..200} | git mktree); done; git commit-tree -p HEAD -m Deep $tree";
    let head = r.sh(nest).line();
    r.sh(&format!(
        "ulimit -d 1000000 -t 120; verlint check --base HEAD --head {head}"
    ))
    .exits(2)
    .says("2000000 folders");
}

#[test]
fn a_closed_pipe_keeps_the_verdict_and_a_full_device_is_a_failure() {
    let r = Repo::new();
    r.change(log("2.0-2"), log("2.0-1, 2.0-2"));
    r.sh("exec 3> >(true); wait $!; verlint check --staged >&3 2>&3")
        .exits(1);
    if std::path::Path::new("/dev/full").exists() {
        r.sh("verlint show >/dev/full")
            .exits(2)
            .says("cannot write");
        r.sh("verlint check --base nowhere 2>/dev/full").exits(2);
    }
}
