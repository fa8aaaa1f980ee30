//! A scratch repository, small manifests, and assertions on what the binary says.

mod outcome;
mod repo;
pub mod runner;
mod samples;

use std::io::Write;

pub use self::outcome::Outcome;
pub use self::repo::{BINARY, Repo, both};
pub use self::samples::*;

pub const PROJECT: &str = env!("CARGO_MANIFEST_DIR");

/// Whether an oracle is installed. Without it a test is skipped aloud, but never in CI.
pub fn have(program: &str) -> bool {
    let found = std::process::Command::new(program).arg("--help").output().is_ok();
    assert!(found || std::env::var_os("CI").is_none(), "CI must install {program}");
    if !found {
        // Past the test harness, which would hide it.
        let test = std::thread::current().name().unwrap_or_default().to_owned();
        writeln!(std::io::stderr(), "SKIPPED {test}: {program} is not installed").unwrap();
    }
    found
}

/// The same values on every run.
pub fn seeded<S: proptest::strategy::Strategy>(strategy: S, count: usize) -> Vec<S::Value> {
    use proptest::strategy::ValueTree;
    let mut runner = proptest::test_runner::TestRunner::deterministic();
    (0..count).map(|_| strategy.new_tree(&mut runner).unwrap().current()).collect()
}
