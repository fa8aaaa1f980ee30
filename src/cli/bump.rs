use anyhow::{Result, bail, ensure};

use super::Run;
use super::next::UploadArgs;
use crate::check;
use crate::facts::Upload;
use crate::propose;
use crate::propose::Proposal;
use crate::report::wording;
use crate::rule::Level;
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
        run.aimed_at(asked.target.as_deref(), |view| {
            ensure!(view.snapshot.is_on_disk(), say!("needs-work-tree"));
            let writer = (!self.dry_run)
                .then(|| Writer::new(view.project.repo, &view.project.root))
                .transpose()?;
            let package = view.main_package()?;
            let upload = Upload::new(view, &package, &asked)?;
            ensure!(
                !upload.context.scheme.is(&deepin::Deepin) || order.request.kind != Kind::Rebuild,
                say!("rebuild-not-in-git")
            );
            let Proposal {
                version, request, ..
            } = propose::next_upload(&upload, &order)?;
            let bump = Bump {
                upload: &upload,
                request: &request,
                asked: &asked,
                version: &version,
                messages: &self.messages,
            };
            let (draft, left) = bump.draft()?;
            let findings = check::draft::new_findings(view.project, &draft, &bump.path())?;
            if let Some(error) = findings
                .iter()
                .find(|finding| finding.level == Level::Error)
            {
                bail!(say!("draft-refused", cause = wording::sentences(error)));
            }
            for warning in findings.iter().map(|finding| &finding.what).chain(&left) {
                run.console.remark(Level::Warning, warning);
            }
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
