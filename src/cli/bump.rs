use anyhow::{Result, bail, ensure};

use super::Run;
use super::next::UploadArgs;
use crate::check;
use crate::facts::Upload;
use crate::manifest::Draft;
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
            let package = view.leading_package()?;
            let company = view.company_of(&package)?;
            let own = company.asked_of(&package, &package, &asked);
            let upload = Upload::new(view, &package, &own)?;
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
                asked: &own,
                version: &version,
                messages: &self.messages,
            };
            let mut draft = Draft::default();
            let mut left = bump.add_to(&mut draft)?;
            if company.has_packaging() {
                // The message goes into their logs.
                left.retain(|remark| {
                    *remark != say!("message-has-no-place", path = package.path())
                });
            }
            left.extend(bump.move_along(&company, &asked, &mut draft)?);
            let is_alone = company.companions.is_empty() && view.kind_of(package.path()).is_some();
            let only = is_alone.then(|| bump.path());
            let findings = check::draft::new_findings(view.project, &draft, only.as_deref())?;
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
