//! `install` and `uninstall`.

use anyhow::Result;

use super::Run;
use crate::text::printable;
use crate::write::hooks;

pub fn run(run: &Run, install: bool) -> Result<bool> {
    let repo = run.repo()?;
    repo.root()?;
    let done = if install {
        hooks::install(&repo)?
    } else {
        hooks::uninstall()?
    };
    run.console.print(
        &done
            .iter()
            .map(|line| printable(&line.to_string()) + "\n")
            .collect::<String>(),
    )
}
