use anyhow::{Result, ensure};

use super::Run;
use super::next::WishArgs;
use crate::manifest::ruyi::RuyiManifest;
use crate::package::next::Wish;
use crate::scheme::{Kind, deepin};
use crate::text::printable;
use crate::write::bump::Bump;

#[derive(clap::Args)]
pub struct Args {
    /// A line for the changelog entry; may be repeated
    #[arg(short, long = "message", value_name = "TEXT")]
    messages: Vec<String>,
    /// Show the diff, and write nothing
    #[arg(long)]
    dry_run: bool,
    #[command(flatten)]
    wish: WishArgs,
}

impl Args {
    pub fn run(self, run: &Run) -> Result<bool> {
        let wish = Wish::from(self.wish);
        run.with_current(|view| {
            ensure!(view.snapshot.is_on_disk(), "this git repository is bare, and `bump` needs a work tree");
            let package = view.main_package()?;
            let profile = view.next_profile(&package, &wish)?;
            ensure!(
                !profile.scheme.is(&deepin::Deepin) || wish.request.kind != Kind::Rebuild,
                "deepin's `+rbN` never goes into git; the build gets it from `verlint ci-version --rebuild N`"
            );
            let (version, warning) = view.next_version(&package, &profile, &wish)?;
            warning.inspect(|warning| run.console.remark("warning", warning));
            let draft =
                Bump { package: &package, profile: &profile, wish: &wish, version: &version, messages: &self.messages }
                    .draft(view)?;
            let paths = draft.paths();
            if paths.is_empty() {
                run.console.remark(
                    "notice",
                    "no file needs to change: %autorelease counts the next commit, even an empty one",
                );
            } else if self.dry_run {
                let lines = draft
                    .diff()
                    .lines()
                    .map(|line| line.split('\t').map(printable).collect::<Vec<_>>().join("\t") + "\n")
                    .collect::<String>();
                return run.console.print(&lines);
            } else {
                crate::write::save(&draft, &view.project.root)?;
                let copied = if package.is(&RuyiManifest) {
                    "; it is a copy, so update its files and checksums"
                } else {
                    ""
                };
                run.console.remark("notice", &format!("wrote {}{copied}", paths.join(", ")));
            }
            run.console.line(&version)
        })
    }
}
