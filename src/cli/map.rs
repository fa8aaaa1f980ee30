use anyhow::Result;
use jiff::civil::Date;

use super::{Run, values};
use crate::ecosystem::ruyi::scheme::Ruyi;
use crate::model::{Request, local_day};

#[derive(clap::Args)]
pub struct Args {
    /// Upstream's version, or the name of its tag
    #[arg(value_parser = values::plain)]
    upstream: String,
    /// RuyiSDK: it is a calendar version, such as 23.10
    #[arg(long)]
    calver: bool,
    /// Fedora: upstream's versions do not sort, so a date goes first
    #[arg(long)]
    unsortable: bool,
    /// The date of the snapshot or repack, as YYYY-MM-DD [default: today]
    #[arg(long, value_parser = values::date)]
    date: Option<Date>,
    /// Upstream's commit, for a snapshot
    #[arg(long, value_name = "HASH", value_parser = values::plain)]
    commit: Option<String>,
}

impl Args {
    pub fn run(self, run: &Run) -> Result<bool> {
        let scheme = run.scheme()?;
        // In RuyiSDK a date asks for a datestamp, which a plain upstream version does not get.
        let needs_date = self.commit.is_some() || !scheme.is(&Ruyi);
        let date = self.date.or_else(|| needs_date.then(local_day));
        let request = Request {
            commit: self.commit,
            date,
            calver: self.calver,
            unsortable: self.unsortable,
            ..Request::default()
        };
        run.console.line(&scheme.map(&self.upstream, &request)?)
    }
}
