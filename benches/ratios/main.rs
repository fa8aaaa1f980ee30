//! verlint's speed and memory, each as a ratio to a peer in the same run: `cargo bench [WORD]`.
//!
//! It needs hyperfine, GNU time, git, dpkg-parsechangelog, rpmspec and rpmautospec. It prints the
//! table in `docs/performance.md`, and fails if a figure is over its limit.

mod growth;
mod measure;
mod peers;
mod repos;

use std::path::Path;
use std::process::ExitCode;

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
    ("growth-workspace", growth::shared_version),
    ("growth-fix", growth::fix),
    ("growth-messages", growth::messages),
    ("growth-specs", growth::specs),
];

fn main() -> ExitCode {
    let mut words = std::env::args().skip(1);
    let wanted = words
        .find(|word| !word.starts_with('-'))
        .unwrap_or_default();
    let mut table = Table::default();
    println!("| Work | verlint | Peer | Peer's | Ratio | At most |\n|---|--:|---|--:|--:|--:|");
    for (name, group) in GROUPS {
        if name.contains(&wanted) {
            group(tempfile::tempdir().unwrap().path(), &mut table);
        }
    }
    ExitCode::from(u8::from(table.over))
}
