//! `published`, and the options by which other commands ask the archives.

use anyhow::{Result, bail};

use super::Run;

#[derive(clap::Args)]
pub struct Args {}

/// A command's own arguments, and those about archives.
#[derive(clap::Args, Default)]
pub struct Asking<T: clap::Args> {
    #[command(flatten)]
    args: T,
}

impl<T: clap::Args> Asking<T> {
    pub fn offline(args: T) -> Self {
        Self { args }
    }

    pub fn run(self, run: &Run, command: fn(T, &Run) -> Result<bool>) -> Result<bool> {
        command(self.args, run)
    }
}

impl Args {
    pub fn run(self, _run: &Run) -> Result<bool> {
        bail!("no archive can be asked yet")
    }
}
