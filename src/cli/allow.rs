use anyhow::Result;

use super::Run;
use crate::text::printable;
use crate::{rules, write};

#[derive(clap::Args)]
pub struct Args {
    /// The rule to make an exception from
    rule: String,
    /// Why it does not apply
    #[arg(long, value_name = "TEXT")]
    reason: String,
}

impl Args {
    pub fn run(self, run: &Run) -> Result<bool> {
        let rule = rules::by_name(&self.rule)?;
        run.console.line(&printable(
            &write::allow::record(&run.repo()?, &run.options, rule, &self.reason)?.to_string(),
        ))
    }
}
