//! What the hook loads. A catalogue stays loaded, so each trial has a process of its own.

use std::path::Path;
use std::process::{Command, ExitCode};

use super::Cli;
use crate::words::{Language, loaded};

const TEST: &str = "cli::tests::a_silent_hook_loads_no_catalogue_and_a_refusal_only_one";
const TRIAL: &str = "VERLINT_TEST_TRIAL";

fn run(folder: &Path, command: &mut Command) -> String {
    let path = std::env::var_os("PATH").unwrap();
    let output = command
        .current_dir(folder)
        .env("PATH", path)
        .env("HOME", folder)
        .output()
        .unwrap();
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stdout).unwrap()
}

fn stage(folder: &Path, version: &str) {
    let changelog = format!(
        "demo ({version}) unstable; urgency=medium\n\n  * Change.\n\n \
         -- Packager <packager@example.org>  Mon, 15 Jan 2024 10:00:00 +0000\n\n"
    );
    let path = folder.join("debian/changelog");
    let earlier = std::fs::read_to_string(&path).unwrap_or_default();
    std::fs::write(path, changelog + &earlier).unwrap();
    let spec = format!(
        "Name: demo\nVersion: {}\nRelease: 1%{{?dist}}\n%description\nDemo.\n",
        &version[..3]
    );
    std::fs::write(folder.join("demo.spec"), spec).unwrap();
    let manifest = format!(
        "[package]\nname = \"demo\"\nversion = \"{}.0\"\n",
        &version[..3]
    );
    std::fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    git(folder, "add -A");
}

fn git(folder: &Path, arguments: &str) {
    run(
        folder,
        Command::new("git").env_clear().args(arguments.split(' ')),
    );
}

fn hook(folder: &Path) -> String {
    let mut trial = Command::new(std::env::current_exe().unwrap());
    trial.env_clear().env(TRIAL, "1").env("LANG", "zh_CN.UTF-8");
    run(folder, trial.args(["--exact", TEST, "--nocapture"]))
}

#[test]
fn a_silent_hook_loads_no_catalogue_and_a_refusal_only_one() {
    if std::env::var_os(TRIAL).is_some() {
        let passed = Cli::hook().run() == ExitCode::SUCCESS;
        return println!("passed: {passed}, loaded: {:?}", loaded());
    }
    let scratch = tempfile::tempdir().unwrap();
    let folder = scratch.path();
    std::fs::create_dir(folder.join("debian")).unwrap();
    git(folder, "init -q");
    stage(folder, "1.1-1");
    git(
        folder,
        "-c user.name=P -c user.email=p@example.org commit -qm Start",
    );

    stage(folder, "1.2-1");
    let silent = hook(folder);
    assert!(silent.contains("passed: true, loaded: []"), "{silent}");

    stage(folder, "1.0-1");
    let (refusal, wanted) = (hook(folder), [Language::Chinese]);
    assert!(
        refusal.contains(&format!("passed: false, loaded: {wanted:?}")),
        "{refusal}"
    );
}
