//! verlint against itself on a tenth of the work, so that no cost grows with its square.

use std::path::{Path, PathBuf};

use crate::VERLINT;
use crate::measure::{Table, megabytes, seconds_after};
use crate::repos::*;

const LIMIT: f64 = 15.0;

/// A repository of this size, and one of a tenth of it.
fn pair(scratch: &Path, size: usize, make: impl Fn(usize) -> History) -> [PathBuf; 2] {
    [size, size / 10].map(|size| make(size).check_out(scratch, &size.to_string()))
}

/// Each run starts from a clean tree, to which `edit` is done.
fn rows(table: &mut Table, dirs: &[PathBuf; 2], work: &str, edit: &str, arguments: &str) {
    let prepare = format!("git reset -q --hard; {edit}");
    let command = format!("{VERLINT} {arguments}");
    let times = dirs
        .each_ref()
        .map(|dir| seconds_after(dir, &prepare, &command));
    table.time(work, "a tenth of them", times, LIMIT);
    let memory = dirs.each_ref().map(|dir| {
        sh(dir, &prepare);
        megabytes(dir, &command)
    });
    table.memory("the same", memory, LIMIT);
}

/// Crates that each need the one before, with a lock file. `version` is the line in each manifest.
fn crates(count: usize, version: &str) -> History {
    let root = "[workspace]\nmembers = [\"part*\"]\n[workspace.package]\nversion = \"1.2.0\"\n";
    let mut files = vec![("Cargo.toml".to_owned(), root.to_owned())];
    let mut lock = "version = 4\n".to_owned();
    for number in 0..count {
        let mut text = format!("[package]\nname = \"part{number}\"\n{version}\n[dependencies]\n");
        if let Some(used) = number.checked_sub(1) {
            text += &format!("part{used} = {{ path = \"../part{used}\", version = \"1.2.0\" }}\n");
        }
        files.push((format!("part{number}/Cargo.toml"), text));
        lock += &format!("\n[[package]]\nname = \"part{number}\"\nversion = \"1.2.0\"\n");
    }
    files.push(("Cargo.lock".to_owned(), lock));
    let mut history = History::default();
    history.commit(files);
    history
}

pub fn shared_version(scratch: &Path, table: &mut Table) {
    let dirs = pair(scratch, 2000, |count| {
        crates(count, "version.workspace = true")
    });
    let lower = "sed -i s/1.2.0/1.1.0/ Cargo.toml; git add -u";
    let work = "hook, a refused version that 2,000 crates share";
    rows(table, &dirs, work, lower, "check --staged");
    rows(table, &dirs, "`bump` of it", "true", "bump");
}

pub fn fix(scratch: &Path, table: &mut Table) {
    let dirs = pair(scratch, 1000, |count| crates(count, "version = \"1.2.0\""));
    let lower = "sed -i /^version/s/1.2.0/1.1.0/ part*/Cargo.toml";
    rows(
        table,
        &dirs,
        "`--fix` of 1,000 crates",
        lower,
        "check --fix",
    );
}

pub fn messages(scratch: &Path, table: &mut Table) {
    let dirs = pair(scratch, 6000, |commits| {
        let mut history = History::default();
        let settings = "conventional-commits = true\n".to_owned();
        history.commit([("verlint.toml".to_owned(), settings)]);
        for patch in 0..commits / 4 {
            let text = format!("[package]\nname = \"demo\"\nversion = \"1.0.{patch}\"\n");
            history.work(3).commit([("Cargo.toml".to_owned(), text)]);
            history.tag(&format!("v1.0.{patch}"));
        }
        history
    });
    let work = "`audit` of 6,000 commits with `conventional-commits`";
    rows(table, &dirs, work, "true", "audit");
}

pub fn specs(scratch: &Path, table: &mut Table) {
    let dirs = pair(scratch, 6000, |count| {
        let mut history = spec_tree(count);
        for number in 0..count {
            history.tag(&format!("demo{number}-1.{number}-3"));
        }
        history.commit([]);
        history
    });
    rows(
        table,
        &dirs,
        "`check` of 6,000 tagged specs",
        "true",
        "check",
    );
    let work = "`check --release` of them";
    rows(table, &dirs, work, "true", "check --release");
    let raise = "sed -i /^Release/s/3/4/ */*.spec; git add -u";
    let work = "hook, all of them bumped";
    rows(table, &dirs, work, raise, "check --staged");
}
