//! verlint's speed and memory, each as a ratio to a peer in the same run: `cargo bench [WORD]...`.
//! With words, only the groups whose names hold one of them are run.
//!
//! It needs hyperfine, GNU time, git, dpkg-parsechangelog, rpmspec, rpmautospec and xz. It prints the
//! table in `docs/performance.md`, and fails if a figure is over its limit.

mod archive;
mod growth;
mod measure;
mod peers;
mod repos;

use std::path::Path;
use std::process::ExitCode;

use tempfile::TempDir;

use self::measure::Table;

const VERLINT: &str = env!("CARGO_BIN_EXE_verlint");

type Group = fn(&Path, &mut Table);

const GROUPS: &[(&str, Group)] = &[
    ("hook", peers::hook),
    ("tags", peers::tags),
    ("count", peers::count),
    ("specs", peers::specs),
    ("autorelease", peers::autorelease),
    ("audit", peers::audit),
    ("copies", peers::copies),
    ("status", peers::status),
    ("archive", archive::index),
    ("growth-workspace", growth::shared_version),
    ("growth-fix", growth::fix),
    ("growth-messages", growth::messages),
    ("growth-specs", growth::specs),
    ("growth-several", growth::several),
    ("growth-push-tags", growth::pushed_tags),
    ("growth-push-branches", growth::pushed_branches),
    ("growth-push-crates", growth::pushed_crates),
    ("growth-tagged", growth::tagged_commits),
    ("growth-allow", growth::exceptions),
    ("growth-maven", growth::maven),
    ("growth-counted", growth::autorelease),
    ("growth-npm", growth::npm),
];

/// Growth is measured in memory where that can be had. On ext4 without a journal, making a file
/// costs more with each one that was just deleted, so the last run would make the next look quadratic.
fn scratch_for(group: &str) -> TempDir {
    let in_memory = group
        .starts_with("growth")
        .then(|| tempfile::tempdir_in("/dev/shm").ok());
    in_memory
        .flatten()
        .unwrap_or_else(|| tempfile::tempdir().unwrap())
}

fn main() -> ExitCode {
    let mut wanted = Vec::from_iter(std::env::args().skip(1));
    wanted.retain(|word| !word.starts_with('-'));
    let is_in_a_name = |word: &&String| GROUPS.iter().any(|(name, _)| name.contains(*word));
    if let Some(word) = wanted.iter().find(|word| !is_in_a_name(word)) {
        let names = Vec::from_iter(GROUPS.iter().map(|(name, _)| *name));
        eprintln!("no group is named {word}; there are: {}", names.join(", "));
        return ExitCode::from(2);
    }
    let mut table = Table::default();
    println!("| Work | verlint | Peer | Peer's | Ratio | At most |\n|---|--:|---|--:|--:|--:|");
    for (name, group) in GROUPS {
        if wanted.is_empty() || wanted.iter().any(|word| name.contains(word)) {
            group(scratch_for(name).path(), &mut table);
        }
    }
    ExitCode::from(u8::from(table.over))
}
