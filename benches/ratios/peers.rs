//! verlint against the program that would otherwise do the job.

use std::path::Path;

use crate::VERLINT;
use crate::measure::{Table, megabytes, seconds};
use crate::repos::*;

pub const DIFF: &str = "git diff --cached --name-only";
pub const HOOK_LIMIT: f64 = 1.5;
const COUNT: &str =
    "sh -c 'git rev-list --count $(git log -n1 --format=%H -- debian/changelog)..HEAD'";

pub fn hook(scratch: &Path, table: &mut Table) {
    let check = format!("{VERLINT} check --staged");
    for (files, shown, runs) in [(100, "100", 10), (100_000, "100,000", 3)] {
        let dir = package(files, changelog(1..=20)).check_out(scratch, &format!("hook-{files}"));
        stage_entry(&dir, 21);
        sh(&dir, &format!("{VERLINT} install"));
        let [own, script, peer] = seconds(&dir, [&check, ".git/hooks/pre-commit", DIFF], 50, runs);
        let work = format!("hook, {shown} files");
        table.time(&work, &format!("`{DIFF}`"), [own, peer], HOOK_LIMIT);
        if files == 100 {
            table.memory("a budget", [megabytes(&dir, &check), 20.0], 1.0);
        }
        let work = "the same through the installed script";
        table.time(work, "the same git", [script, peer], HOOK_LIMIT);
    }
}

pub fn tags(scratch: &Path, table: &mut Table) {
    let mut history = package(100, changelog(1..=5000));
    for number in 1..=5000 {
        history.work(1).tag(&format!("1.0-1deepin{number}"));
    }
    let dir = history.check_out(scratch, "tags");
    stage_entry(&dir, 5001);
    let commands = [&format!("{VERLINT} check --staged"), "dpkg-parsechangelog"];
    let work = "hook, 5,000 tags and a 3 MB changelog";
    let times = seconds(&dir, commands, 10, 6);
    table.time(work, "`dpkg-parsechangelog`", times, 0.7);
}

pub fn count(scratch: &Path, table: &mut Table) {
    let own = format!("{VERLINT} ci-version");
    let dir = package(100, entry(1)).work(5).check_out(scratch, "near");
    let peer = "`git log -n1` plus `git rev-list --count`";
    let times = seconds(&dir, [&own, COUNT], 5, 100);
    table.time("`+uNNN`, 5 commits back", peer, times, 1.0);
    let dir = package(100, entry(1))
        .work(40_000)
        .check_out(scratch, "far");
    for (work, prepare) in [
        ("`+uNNN`, 40,000 commits back", "true"),
        (
            "the same with a commit-graph",
            "git commit-graph write --reachable",
        ),
        (
            "the same with changed paths in it",
            "git commit-graph write --reachable --changed-paths",
        ),
    ] {
        sh(&dir, prepare);
        table.time(work, "the same", seconds(&dir, [&own, COUNT], 3, 3), 1.5);
    }
}

pub fn specs(scratch: &Path, table: &mut Table) {
    let dir = spec_tree(1000).check_out(scratch, "specs");
    let [own] = seconds(&dir, [&format!("{VERLINT} show")], 1, 15);
    let each = "sh -ec 'for spec in */*.spec; do rpmspec -q $spec; done'";
    let [peer] = seconds(&dir, [each], 1, 2);
    let work = "`show` on 1,000 specs";
    table.time(work, "`rpmspec -q` on each", [own, peer], 0.02);
}

pub fn autorelease(scratch: &Path, table: &mut Table) {
    let mut history = History::default();
    for commit in 0..500 {
        let text = format!("# Patch {commit}\n{}", spec(1, "%autorelease"));
        history.commit([("demo1.spec".to_owned(), text)]);
    }
    let dir = history.check_out(scratch, "demo1");
    let own = format!("{VERLINT} ci-version");
    let peer = "rpmautospec calculate-release demo1.spec";
    let times = seconds(&dir, [&own, peer], 3, 3);
    let work = "`%autorelease` over 500 commits";
    table.time(work, "`rpmautospec calculate-release`", times, 0.02);
}

pub fn audit(scratch: &Path, table: &mut Table) {
    let own = format!("{VERLINT} audit");
    let dir = releases(40_000).check_out(scratch, "audit");
    let log = "git log --first-parent -p -- debian/changelog";
    let peer = "`git log --first-parent -p` on the manifest";
    let times = seconds(&dir, [&own, log], 3, 1);
    table.time("`audit` of 40,000 commits", peer, times, 2.0);
    table.memory("a budget", [megabytes(&dir, &own), 128.0], 1.0);
    let dir = workspace(10_000).check_out(scratch, "workspace");
    let log = "git log --first-parent -p -- *Cargo.toml";
    let work = "`audit` of 10,000 commits, 20 crates and 500 tags";
    table.time(
        work,
        "the same `git log`",
        seconds(&dir, [&own, log], 5, 1),
        2.0,
    );
}

pub fn copies(scratch: &Path, table: &mut Table) {
    let dir = copied_releases(100_000, 10).check_out(scratch, "hook");
    let raise = "sed -i 's/1\\.10\\.0/1.11.0/' Cargo.toml README.md; git add -u";
    sh(&dir, raise);
    let times = seconds(&dir, [&format!("{VERLINT} check --staged"), DIFF], 20, 3);
    let work = "hook, a new version with a copy, 100,000 files";
    table.time(work, &format!("`{DIFF}`"), times, 3.0);
    let dir = copied_releases(1000, 100).check_out(scratch, "audit");
    let log = "git log --first-parent -p -- Cargo.toml";
    let times = seconds(&dir, [&format!("{VERLINT} audit"), log], 3, 1);
    let work = "`audit` of 100 such releases in 20,000 commits";
    table.time(
        work,
        "`git log --first-parent -p` on the manifest",
        times,
        2.0,
    );
}

pub fn status(scratch: &Path, table: &mut Table) {
    let mut history = package(100, entry(1));
    for number in 2..=20 {
        history
            .work(4)
            .commit([(CHANGELOG.to_owned(), changelog(1..=number))]);
        history.tag(&format!("1.0-1deepin{number}"));
    }
    let dir = history.work(3).check_out(scratch, "seed");
    sh(
        scratch,
        "mkdir all; for n in $(seq 500); do git clone -q seed all/$n; done",
    );
    let own = format!("{VERLINT} status ../all");
    let each = "sh -ec 'for clone in ../all/*; do git -C $clone describe --tags; git -C $clone status; done'";
    let peer = "`git describe --tags` and `git status` in each";
    table.time(
        "`status` of 500 clones",
        peer,
        seconds(&dir, [&own, each], 2, 3),
        1.0,
    );
    // Only the largest process is measured. One runs on each core, beside the one that started them.
    let processes = std::thread::available_parallelism().unwrap().get() + 1;
    table.memory(
        "a budget",
        [megabytes(&dir, &own) * processes as f64, 200.0],
        1.0,
    );
}
