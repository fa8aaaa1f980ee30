use anyhow::{Result, ensure};
use jiff::civil::Date;

use super::{Run, values};
use crate::facts::{Asked, Upload, calendar, today};
use crate::propose::{self, Order};
use crate::scheme::fedora::FEDORA;
use crate::scheme::is_label;
use crate::scheme::{Context, Kind, Origin, Release, Request};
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

impl UploadArgs {
    pub fn split(self) -> (Order, Asked) {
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
            to: self.to,
            commit: self.commit,
            date: Some(self.date.unwrap_or_else(today)),
            traditional: self.traditional,
            breaking: self.breaking,
            ..Request::default()
        };
        let asked = Asked {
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
            asked,
        )
    }
}

impl Args {
    pub fn run(self, run: &Run) -> Result<bool> {
        let (order, asked) = self.upload.split();
        let Some(from) = &self.from else {
            return run.aimed_at(asked.target.as_deref(), |view| {
                let package = view.leading_package()?;
                let upload = Upload::new(view, &package, &asked)?;
                run.console
                    .line(&run.warn_of(propose::next_upload(&upload, &order)?))
            });
        };
        ensure!(
            !run.options.archives.is_made(),
            say!("archives-need-repository")
        );
        let scheme = run.scheme()?;
        let from = values::version(scheme, from)?;
        asked.ensure_honoured(scheme)?;
        let config = run.options.config(None)?;
        let context = Context {
            vendor: config.vendor_for(scheme)?,
            previous: Some(Release::new(&from, Origin::Before)),
            target: asked.target,
            shared: asked.shared,
            own: asked.own || scheme.is(&FEDORA),
            ..Context::new(scheme, asked.date.unwrap_or_else(today), calendar())
        };
        let next = propose::next_after(&from, &order.request, &context, &config)?;
        run.console.line(&run.warn_of(next))
    }
}
