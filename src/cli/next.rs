use anyhow::Result;
use jiff::civil::Date;

use super::{Run, values};
use crate::package::next::Wish;
use crate::package::{calendar, today};
use crate::scheme::{self, Context, Kind, Request};

#[derive(clap::Args)]
pub struct Args {
    /// Start from this version, and read no repository. Needs --scheme
    #[arg(long, value_name = "VERSION")]
    from: Option<String>,
    #[command(flatten)]
    wish: WishArgs,
}

// The options that `next` and `bump` share. A doc comment here would become their help text.
#[derive(clap::Args)]
pub struct WishArgs {
    /// The reason for the new version [default: change]
    #[arg(long = "for", value_name = "KIND", value_enum, ignore_case = true)]
    kind: Option<Kind>,
    /// The version to go to: upstream's, Debian's, or the one to return to
    #[arg(long, value_name = "VERSION", value_parser = values::plain)]
    to: Option<String>,
    /// The distribution: a series with or without a pocket, a release number, or devel
    #[arg(long, value_name = "DIST", value_parser = values::plain)]
    target: Option<String>,
    /// Several series hold the current version
    #[arg(long)]
    shared: bool,
    /// The distribution is the package's upstream
    #[arg(long)]
    own: bool,
    /// Fedora: put prerelease and snapshot information in the release
    #[arg(long)]
    traditional: bool,
    /// RuyiSDK: the new upstream version is incompatible
    #[arg(long)]
    breaking: bool,
    /// The date, as YYYY-MM-DD [default: today]
    #[arg(long, value_parser = values::date)]
    date: Option<Date>,
    /// Upstream's commit, for a snapshot
    #[arg(long, value_name = "HASH", value_parser = values::plain)]
    commit: Option<String>,
}

impl From<WishArgs> for Wish {
    fn from(args: WishArgs) -> Self {
        // A version to go to, or a commit, says by itself what is meant.
        let implied = args
            .commit
            .as_ref()
            .map(|_| Kind::Snapshot)
            .or(args.to.as_ref().map(|_| Kind::Upstream));
        let kind = args.kind.or(implied);
        let request = Request {
            kind: kind.unwrap_or_default(),
            to: args.to,
            commit: args.commit,
            date: Some(args.date.unwrap_or_else(today)),
            traditional: args.traditional,
            breaking: args.breaking,
            ..Request::default()
        };
        Self {
            request,
            explicit: kind.is_some(),
            target: args.target,
            shared: args.shared,
            own: args.own,
            date: args.date,
        }
    }
}

impl Args {
    pub fn run(self, run: &Run) -> Result<bool> {
        let wish = Wish::from(self.wish);
        if let Some(from) = &self.from {
            let (scheme, cx) = (run.scheme()?, wish.shape(Context::new(today(), calendar())));
            return run.console.line(&scheme::next(
                scheme,
                &values::version(scheme, from)?,
                &wish.request,
                &cx,
            )?);
        }
        run.with_current(|view| {
            let package = view.main_package()?;
            let (version, warning) =
                view.next_version(&package, &view.next_profile(&package, &wish)?, &wish)?;
            warning.inspect(|warning| run.console.remark("warning", warning));
            run.console.line(&version)
        })
    }
}
