use anyhow::{Result, ensure};
use jiff::civil::Date;

use super::{Run, values};
use crate::change::ecosystem::Propose;
use crate::change::{Flags, ensure_no_slip};
use crate::commands::bump;
use crate::commands::next::{Order, next_after};
use crate::ecosystem::debian::Changelog;
use crate::ecosystem::rpm::scheme::FEDORA;
use crate::model::{Context, Kind, Origin, Ownership, Release, Request, is_label, local_day};
use crate::words::say;

#[derive(clap::Args)]
pub struct Args {
    /// Start from this version, and read no repository. Needs --scheme
    #[arg(long, value_name = "VERSION")]
    from: Option<String>,
    #[command(flatten)]
    upload: UploadArgs,
}

// The options that `next` and `bump` share. A doc comment here would become their help text.
#[derive(clap::Args)]
pub struct UploadArgs {
    /// The reason for the new version [default: change]
    #[arg(long = "for", value_name = "KIND", value_enum, ignore_case = true)]
    kind: Option<Kind>,
    /// The version to go to: upstream's, the parent's, or the one to return to. In SemVer also a label, such as beta
    #[arg(long, value_name = "VERSION", value_parser = values::filled)]
    to: Option<String>,
    /// The distribution: a series with or without a pocket, a release number, or devel
    #[arg(long, value_name = "DIST", value_parser = values::filled)]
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
    #[arg(long, value_name = "HASH", value_parser = values::filled)]
    commit: Option<String>,
}

impl UploadArgs {
    pub fn split(self) -> (Order, Flags) {
        // A version to go to, or a commit, says by itself what is meant.
        let implied = self
            .commit
            .as_ref()
            .map(|_| Kind::Snapshot)
            .or(self.to.as_deref().map(|to| {
                if is_label(to) {
                    Kind::Prerelease
                } else {
                    Kind::Upstream
                }
            }));
        let kind = self.kind.or(implied);
        let request = Request {
            kind: kind.unwrap_or_default(),
            is_kind_implied: self.kind.is_none(),
            to: self.to,
            commit: self.commit,
            date: Some(self.date.unwrap_or_else(local_day)),
            traditional: self.traditional,
            breaking: self.breaking,
            ..Request::default()
        };
        let flags = Flags {
            target: self.target,
            shared: self.shared,
            own: self.own,
            date: self.date,
        };
        (
            Order {
                request,
                kind_given: kind.is_some(),
            },
            flags,
        )
    }
}

impl Args {
    pub fn run(self, run: &Run) -> Result<bool> {
        let (order, flags) = self.upload.split();
        let Some(from) = &self.from else {
            return run.aimed_at(flags.target.as_deref(), |view| {
                run.console
                    .line(&run.warn_of(bump::preview(view, &order, &flags)?))
            });
        };
        ensure!(
            !run.options.archives.is_made(),
            say!("archives-need-repository")
        );
        let scheme = run.scheme()?;
        let from = values::version(scheme, from)?;
        flags.ensure_honoured(scheme)?;
        let config = run.options.config(None)?;
        let context = Context {
            vendor: config.vendor_for(scheme)?,
            previous: Some(Release::new(&from, Origin::Before)),
            target: flags.target,
            shared: flags.shared,
            ownership: Ownership::by_flag(flags.own || scheme.is(&FEDORA)),
            ..Context::new(scheme, flags.date.unwrap_or_else(local_day))
        };
        ensure_no_slip(&context)?;
        let mut next = next_after(&from, &order.request, &context, &config)?;
        next.warnings
            .extend(Changelog.remark(&next.version, &context));
        run.console.line(&run.warn_of(next))
    }
}
