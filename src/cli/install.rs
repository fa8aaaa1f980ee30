//! `install` and `uninstall`.

use anyhow::Result;

use super::Run;
use crate::text::printable;
use crate::words::Phrase;
use crate::write::hooks;

#[derive(clap::Args)]
pub struct Args {}

impl Args {
    pub fn run(self, run: &Run) -> Result<bool> {
        let repo = run.repo()?;
        repo.root()?;
        print(run, &hooks::install(&repo)?)
    }
}

pub fn undo(run: &Run) -> Result<bool> {
    run.repo()?.root()?;
    print(run, &hooks::uninstall()?)
}

fn print(run: &Run, done: &[Phrase]) -> Result<bool> {
    let lines = done.iter().map(|line| printable(&line.to_string()) + "\n");
    run.console.print(&lines.collect::<String>())
}
