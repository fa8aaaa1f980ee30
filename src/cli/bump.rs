use anyhow::{Result, ensure};

use super::Run;
use super::next::UploadArgs;
use crate::facts::Upload;
use crate::propose;
use crate::rule::Level;
use crate::scheme::Request;
use crate::scheme::{Kind, deepin};
use crate::text::printable;
use crate::words::say;
use crate::write::Writer;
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
    upload: UploadArgs,
}

impl Args {
    pub fn run(self, run: &Run) -> Result<bool> {
        let (order, asked) = self.upload.split();
        run.with_current(|view| {
            ensure!(view.snapshot.is_on_disk(), say!("needs-work-tree"));
            let writer = (!self.dry_run)
                .then(|| Writer::new(view.project.repo, &view.project.root))
                .transpose()?;
            let package = view.main_package()?;
            let upload = Upload::new(view, &package, view.project.branch()?.as_deref(), &asked)?;
            ensure!(
                !upload.context.scheme.is(&deepin::Deepin) || order.request.kind != Kind::Rebuild,
                say!("rebuild-not-in-git")
            );
            let proposal = propose::next_upload(&upload, &order)?;
            let request = Request {
                kind: if order.request.kind == Kind::Release {
                    Kind::Release
                } else {
                    proposal.request.kind
                },
                ..proposal.request.clone()
            };
            let version = run.warn_of(proposal);
            let bump = Bump {
                upload: &upload,
                request: &request,
                asked: &asked,
                version: &version,
                messages: &self.messages,
            };
            let draft = bump.draft()?;
            let paths = draft.paths().join(", ");
            if paths.is_empty() {
                run.console
                    .remark(Level::Note, &say!("autorelease-needs-no-edit"));
            } else if let Some(writer) = writer {
                writer.save(&draft)?;
                let wrote = if package.ruyi().is_some() {
                    say!("wrote-copy", paths)
                } else {
                    say!("wrote-files", paths)
                };
                run.console.remark(Level::Note, &wrote);
            } else {
                let shown =
                    |line: &str| Vec::from_iter(line.split('\t').map(printable)).join("\t") + "\n";
                return run
                    .console
                    .show(&draft.diff().lines().map(shown).collect::<String>());
            }
            run.console.line(&version)
        })
    }
}
