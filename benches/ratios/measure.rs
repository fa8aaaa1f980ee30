//! Time and memory of whole processes, and the table that holds them against their limits.

use std::path::Path;
use std::process::Stdio;

use crate::repos::command;

/// The median seconds of each command. They take turns, so that a busy spell hits all alike.
pub fn seconds<const N: usize>(
    dir: &Path,
    commands: [&str; N],
    rounds: usize,
    runs: usize,
) -> [f64; N] {
    let mut times = [const { Vec::new() }; N];
    for _ in 0..rounds {
        let warmup = format!("--warmup={}", (runs / 3).min(3));
        let results = hyperfine(dir, runs, &warmup, &commands);
        for (times, more) in times.iter_mut().zip(results) {
            times.extend(more);
        }
    }
    times.map(median)
}

/// As [`seconds`], with `prepare` run before each time.
pub fn seconds_each_after<const N: usize>(
    dir: &Path,
    prepare: &str,
    commands: [&str; N],
    rounds: usize,
) -> [f64; N] {
    let mut times = [const { Vec::new() }; N];
    for _ in 0..rounds {
        let results = hyperfine(dir, 1, &format!("--prepare={prepare}"), &commands);
        for (times, more) in times.iter_mut().zip(results) {
            times.extend(more);
        }
    }
    times.map(median)
}

/// The median seconds of a command that may fail or write, with `prepare` run before each time.
pub fn seconds_after(dir: &Path, prepare: &str, work: &str) -> f64 {
    let prepare = format!("--prepare=sh -ec '{prepare}'");
    median(hyperfine(dir, 5, &prepare, &["--ignore-failure", work]).remove(0))
}

fn hyperfine(dir: &Path, runs: usize, option: &str, commands: &[&str]) -> Vec<Vec<f64>> {
    let results = dir.join(".git/times.json");
    let output = command("hyperfine", dir)
        .args(["-N", "--runs", &runs.to_string(), option, "--export-json"])
        .arg(&results)
        .args(commands)
        .output()
        .expect("hyperfine is installed");
    let complaint = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{complaint}");
    let json: serde_json::Value = serde_json::from_slice(&std::fs::read(results).unwrap()).unwrap();
    let mut times = Vec::new();
    for result in json["results"].as_array().unwrap() {
        let codes = result["exit_codes"].as_array().unwrap();
        assert!(
            !codes.contains(&2.into()),
            "{} could not check",
            result["command"]
        );
        times.push(serde_json::from_value(result["times"].clone()).unwrap());
    }
    times
}

fn median(mut times: Vec<f64>) -> f64 {
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}

pub fn megabytes(dir: &Path, command_line: &str) -> f64 {
    let output = command("time", dir)
        .args(["-f", "%M"])
        .args(command_line.split(' '))
        .stdout(Stdio::null())
        .output()
        .expect("GNU time is installed");
    let report = String::from_utf8_lossy(&output.stderr);
    report.lines().last().unwrap().parse::<f64>().unwrap() * 1024.0 / 1e6
}

#[derive(Default)]
pub struct Table {
    pub over: bool,
}

impl Table {
    pub fn time(&mut self, work: &str, peer: &str, seconds: [f64; 2], limit: f64) {
        self.row(work, peer, seconds.map(|time| time * 1000.0), "ms", limit);
    }

    pub fn memory(&mut self, peer: &str, megabytes: [f64; 2], limit: f64) {
        self.row("its memory", peer, megabytes, "MB", limit);
    }

    /// A number of things of which there should be none.
    pub fn none(&mut self, work: &str, count: usize) {
        println!("| {work} | {count} | – | – | – | 0 |");
        self.over |= count > 0;
    }

    fn row(&mut self, work: &str, peer: &str, [own, theirs]: [f64; 2], unit: &str, limit: f64) {
        let ratio = own / theirs;
        let digits = if ratio < 0.1 { 4 } else { 2 };
        let mark = if ratio > limit { " (over)" } else { "" };
        let times = format!("{own:.1} {unit} | {peer} | {theirs:.1} {unit}");
        println!("| {work} | {times} | {ratio:.digits$}{mark} | {limit} |");
        self.over |= ratio > limit;
    }
}
