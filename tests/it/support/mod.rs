//! A scratch repository, small manifests, and assertions on what the binary says.

mod outcome;
mod repo;
pub mod runner;
mod samples;
pub mod world;

use std::io::Write;

pub use self::outcome::Outcome;
pub use self::repo::{BINARY, Repo, both};
pub use self::samples::*;

pub const PROJECT: &str = env!("CARGO_MANIFEST_DIR");

/// Says that a test is skipped for lack of something, which in CI is a failure.
pub fn skip(lacking: &str) {
    assert!(
        std::env::var_os("CI").is_none(),
        "CI must install {lacking}"
    );
    let line = format!(
        "SKIPPED {}: it needs {lacking}\n",
        std::thread::current().name().unwrap_or_default()
    );
    // Past the test harness, which would hide it.
    std::io::stderr().write_all(line.as_bytes()).unwrap();
}

/// Whether an oracle is installed.
pub fn have(program: &str) -> bool {
    std::process::Command::new(program)
        .arg("--help")
        .output()
        .inspect_err(|_| skip(program))
        .is_ok()
}

/// The same values on every run.
pub fn seeded<S: proptest::strategy::Strategy>(strategy: S, count: usize) -> Vec<S::Value> {
    use proptest::strategy::ValueTree;
    let mut runner = proptest::test_runner::TestRunner::deterministic();
    (0..count)
        .map(|_| strategy.new_tree(&mut runner).unwrap().current())
        .collect()
}
