//! verlint's speed and memory, each as a ratio to a peer in the same run: `cargo bench [WORD]`.
//!
//! It needs hyperfine, GNU time, git, dpkg-parsechangelog, rpmspec and rpmautospec. It prints the
//! table in `docs/performance.md`, and fails if a figure is over its limit.

mod repos;

use std::path::Path;
use std::process::{ExitCode, Stdio};

use self::repos::*;

const VERLINT: &str = env!("CARGO_BIN_EXE_verlint");
const DIFF: &str = "git diff --cached --name-only";
const COUNT: &str =
    "sh -c 'git rev-list --count $(git log -n1 --format=%H -- debian/changelog)..HEAD'";

/// The median seconds of each command. They take turns, so that a busy spell hits all alike.
fn seconds<const N: usize>(
    dir: &Path,
    commands: [&str; N],
    rounds: usize,
    runs: usize,
) -> [f64; N] {
    let (results, mut times) = (dir.join(".git/times.json"), [const { Vec::new() }; N]);
    for _ in 0..rounds {
        let mut hyperfine = command("hyperfine", dir);
        hyperfine.args([
            "-N",
            "--warmup",
            &runs.div_euclid(3).min(3).to_string(),
            "--runs",
            &runs.to_string(),
            "--export-json",
        ]);
        let output = hyperfine
            .arg(&results)
            .args(commands)
            .output()
            .expect("hyperfine is installed");
        assert!(
            output.status.success(),
            "{}",
            String::from_utf8_lossy(&output.stderr)
        );
        let json: serde_json::Value =
            serde_json::from_slice(&std::fs::read(&results).unwrap()).unwrap();
        for (at, times) in times.iter_mut().enumerate() {
            times.extend(
                json["results"][at]["times"]
                    .as_array()
                    .unwrap()
                    .iter()
                    .filter_map(|time| time.as_f64()),
            );
        }
    }
    times.map(|mut times: Vec<f64>| {
        times.sort_by(f64::total_cmp);
        times[times.len() / 2]
    })
}

fn megabytes(dir: &Path, command_line: &str) -> f64 {
    let output = command("time", dir)
        .args(["-f", "%M"])
        .args(command_line.split(' '))
        .stdout(Stdio::null())
        .output()
        .expect("GNU time is installed");
    String::from_utf8_lossy(&output.stderr)
        .lines()
        .last()
        .unwrap()
        .parse::<f64>()
        .unwrap()
        * 1024.0
        / 1e6
}

#[derive(Default)]
struct Table {
    over: bool,
}

impl Table {
    fn row(
        &mut self,
        work: &str,
        peer: &str,
        [own, theirs]: [f64; 2],
        unit: &str,
        limit: Option<f64>,
    ) {
        let (ratio, scale) = (own / theirs, if unit == "ms" { 1000.0 } else { 1.0 });
        let over = limit.is_some_and(|limit| ratio > limit);
        let (digits, limit) = (
            if ratio < 0.1 { 4 } else { 2 },
            limit.map_or("–".to_owned(), |limit| limit.to_string()),
        );
        let mark = if over { " (over)" } else { "" };
        println!(
            "| {work} | {:.1} {unit} | {peer} | {:.1} {unit} | {ratio:.digits$}{mark} | {limit} |",
            own * scale,
            theirs * scale
        );
        self.over |= over;
    }
}

fn hook(scratch: &Path, table: &mut Table) {
    let check = format!("{VERLINT} check --staged");
    for (files, shown, runs) in [(100, "100", 10), (100_000, "100,000", 3)] {
        let dir = package(files, changelog(1..=20)).check_out(scratch, &format!("hook-{files}"));
        stage_entry(&dir, 21);
        sh(&dir, &format!("{VERLINT} install"));
        let [own, script, peer] = seconds(&dir, [&check, ".git/hooks/pre-commit", DIFF], 50, runs);
        table.row(
            &format!("hook, {shown} files"),
            &format!("`{DIFF}`"),
            [own, peer],
            "ms",
            Some(2.0),
        );
        table.row(
            "the same through the installed script",
            "the same",
            [script, peer],
            "ms",
            Some(2.0),
        );
        if files == 100 {
            table.row(
                "memory of the hook, 100 files",
                "the budget",
                [megabytes(&dir, &check), 20.0],
                "MB",
                Some(1.0),
            );
        }
    }
}

fn tags(scratch: &Path, table: &mut Table) {
    let mut history = package(100, changelog(1..=5000));
    for number in 1..=5000 {
        history.work(1).tag(&format!("1.0-1deepin{number}"));
    }
    let dir = history.check_out(scratch, "tags");
    stage_entry(&dir, 5001);
    let commands = [&format!("{VERLINT} check --staged"), "dpkg-parsechangelog"];
    table.row(
        "hook, 5,000 tags and a 3 MB changelog",
        "`dpkg-parsechangelog`",
        seconds(&dir, commands, 30, 6),
        "ms",
        Some(0.1),
    );
    sh(
        &dir,
        "git show-ref --tags | while read id name; do echo $id >.git/$name; done",
    );
    sh(&dir, "sed -i '/ refs.tags./d' .git/packed-refs");
    table.row(
        "the same with each tag in a file of its own",
        "the same",
        seconds(&dir, commands, 30, 6),
        "ms",
        None,
    );
}

fn count(scratch: &Path, table: &mut Table) {
    let (own, peer) = (
        format!("{VERLINT} ci-version"),
        "`git log -n1` plus `git rev-list --count`",
    );
    let dir = package(100, entry(1)).work(5).check_out(scratch, "near");
    table.row(
        "`+uNNN`, 5 commits back",
        peer,
        seconds(&dir, [&own, COUNT], 5, 100),
        "ms",
        Some(1.0),
    );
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
        table.row(
            work,
            "the same",
            seconds(&dir, [&own, COUNT], 3, 3),
            "ms",
            Some(1.5),
        );
    }
}

fn specs(scratch: &Path, table: &mut Table) {
    let tree = |count: usize| {
        let files = (0..count).map(|number| {
            (
                format!("demo{number}/demo{number}.spec"),
                spec(number, "3%{?dist}"),
            )
        });
        History::default()
            .commit(files)
            .check_out(scratch, &format!("specs-{count}"))
    };
    let (small, large, show) = (tree(1000), tree(10_000), format!("{VERLINT} show"));
    let [own] = seconds(&small, [&show], 1, 15);
    let [peer] = seconds(
        &small,
        ["sh -ec 'for spec in */*.spec; do rpmspec -q $spec; done'"],
        1,
        2,
    );
    table.row(
        "`show` on 1,000 specs",
        "`rpmspec -q` on each",
        [own, peer],
        "ms",
        Some(0.02),
    );
    let check = format!("{VERLINT} check");
    let [[many], [few]] = [&large, &small].map(|dir| seconds(dir, [&check], 1, 5));
    table.row(
        "`check` on 10,000 specs",
        "`check` on 1,000",
        [many, few],
        "ms",
        Some(13.0),
    );
    table.row(
        "its memory",
        "the same",
        [&large, &small].map(|dir| megabytes(dir, &check)),
        "MB",
        Some(13.0),
    );
}

fn autorelease(scratch: &Path, table: &mut Table) {
    let mut history = History::default();
    for commit in 0..500 {
        history.commit([(
            "demo1.spec".to_owned(),
            format!("# Patch {commit}\n{}", spec(1, "%autorelease")),
        )]);
    }
    let dir = history.check_out(scratch, "demo1");
    let times = seconds(
        &dir,
        [
            &format!("{VERLINT} ci-version"),
            "rpmautospec calculate-release demo1.spec",
        ],
        3,
        3,
    );
    table.row(
        "`%autorelease` over 500 commits",
        "`rpmautospec calculate-release`",
        times,
        "ms",
        Some(0.01),
    );
}

fn audit(scratch: &Path, table: &mut Table) {
    let (dir, own) = (
        releases(40_000).check_out(scratch, "audit"),
        format!("{VERLINT} audit"),
    );
    let times = seconds(
        &dir,
        [&own, "git log --first-parent -p -- debian/changelog"],
        3,
        1,
    );
    table.row(
        "`audit` of 40,000 commits",
        "`git log --first-parent -p` on the manifest",
        times,
        "ms",
        Some(2.0),
    );
    let memory = [own.clone(), format!("{own} HEAD~10000..")].map(|own| megabytes(&dir, &own));
    table.row(
        "its memory",
        "`audit` of the last 10,000",
        memory,
        "MB",
        Some(1.25),
    );
    let dir = workspace(10_000).check_out(scratch, "workspace");
    let times = seconds(
        &dir,
        [&own, "git log --first-parent -p -- *Cargo.toml"],
        5,
        1,
    );
    table.row(
        "`audit` of 10,000 commits, 20 crates and 500 tags",
        "the same `git log`",
        times,
        "ms",
        Some(2.0),
    );
}

fn main() -> ExitCode {
    let wanted = std::env::args()
        .skip(1)
        .find(|word| !word.starts_with('-'))
        .unwrap_or_default();
    let (scratch, mut table) = (tempfile::tempdir().unwrap(), Table::default());
    println!("| Work | verlint | Peer | Peer's | Ratio | At most |\n|---|--:|---|--:|--:|--:|");
    let groups = [hook, tags, count, specs, autorelease, audit];
    for (name, group) in ["hook", "tags", "count", "specs", "autorelease", "audit"]
        .into_iter()
        .zip(groups)
    {
        if name.contains(&wanted) {
            group(scratch.path(), &mut table);
        }
    }
    ExitCode::from(u8::from(table.over))
}
