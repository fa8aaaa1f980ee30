use anyhow::{Result, ensure};

use super::Run;
use super::next::UploadArgs;
use crate::change::{Flags, View};
use crate::commands::bump::{self, Plan, Refusal, Selection};
use crate::commands::conflict::Stopped;
use crate::commands::next::Order;
use crate::model::{Kind, Level};
use crate::text::printable;
use crate::words::{Phrase, say};
use crate::write::Writer;

#[derive(clap::Args)]
pub struct Args {
    /// A line for the changelog entry; may be repeated
    #[arg(short, long = "message", value_name = "TEXT")]
    messages: Vec<String>,
    /// Show the diff, and write nothing
    #[arg(long)]
    dry_run: bool,
    /// Bump every package
    #[arg(long)]
    all: bool,
    /// Bump the packages that `status` calls changed, and those that must follow them
    #[arg(long, conflicts_with = "all")]
    changed: bool,
    #[command(flatten)]
    upload: UploadArgs,
}

/// What was written, or why nothing had to be.
fn outcome(plan: &Plan, paths: &[String]) -> Phrase {
    let paths = paths.join(", ");
    match plan.bumped.first().map(|bumped| &bumped.package) {
        None => say!("nothing-to-bump"),
        Some(package) if paths.is_empty() && !package.is_counted() => say!("version-is-there"),
        Some(package) if paths.is_empty() => match package.folder() {
            "" => say!("autorelease-needs-no-edit"),
            folder => say!("autorelease-needs-commit-in", folder),
        },
        Some(package) if package.is_one_version() => say!("wrote-copy", paths),
        Some(_) => say!("wrote-files", paths),
    }
}

/// What the command line asks for.
struct Job {
    order: Order,
    flags: Flags,
    messages: Vec<String>,
    several: Option<Selection>,
}

impl Job {
    fn plan(&self, view: &View, stopped: Option<&Stopped>) -> Result<Plan> {
        let Self {
            order,
            flags,
            messages,
            ..
        } = self;
        match (&self.several, stopped) {
            (Some(selection), _) => bump::plan_several(view, selection, order, flags, messages),
            (None, Some(stopped)) => bump::plan_merge(view, stopped, order, flags, messages),
            (None, None) => bump::plan(view, order, flags, messages),
        }
    }
}

impl Args {
    pub fn run(self, run: &Run) -> Result<bool> {
        let (order, flags) = self.upload.split();
        let is_several = self.all || self.changed || !run.packages.is_empty();
        let names = Vec::from_iter(run.packages.iter().chain(&run.options.package).cloned());
        let several = is_several.then_some(Selection {
            names,
            changed: self.changed,
        });
        let job = Job {
            order,
            flags,
            messages: self.messages,
            several,
        };
        run.aimed_at(job.flags.target.as_deref(), |view| {
            ensure!(view.snapshot.is_on_disk(), say!("needs-work-tree"));
            let writer = (!self.dry_run)
                .then(|| Writer::new(view.project.repo, &view.project.root))
                .transpose()?;
            let is_merge =
                matches!(job.order.request.kind, Kind::Merge | Kind::Backport) && !is_several;
            let stopped = if is_merge {
                // A spec beside the changelog is upstream's, and not what is merged for.
                let all = Stopped::all(view)?.into_iter();
                all.max_by_key(|it| it.ours().1.target.is_some())
            } else {
                None
            };
            let plan = job.plan(view, stopped.as_ref()).inspect_err(|error| {
                for fault in error.downcast_ref::<Refusal>().iter().flat_map(|it| &it.0) {
                    run.console.remark(Level::Error, fault);
                }
            })?;
            for bumped in &plan.bumped {
                let reason = match is_several {
                    true => say!(
                        "about-package",
                        name = bumped.package.name,
                        cause = bumped.reason
                    ),
                    false => bumped.reason.clone(),
                };
                run.console.remark(Level::Note, &reason);
            }
            for warning in &plan.warnings {
                run.console.remark(Level::Warning, warning);
            }
            let paths = plan.draft.paths();
            match (writer, &stopped) {
                _ if paths.is_empty() => {}
                (Some(writer), Some(stopped)) => writer
                    .save_resolved(&plan.draft, &[(stopped.on_disk.path.clone(), stopped.mode)])?,
                (Some(writer), None) => writer.save(&plan.draft)?,
                (None, _) => {
                    let shown = |line: &str| {
                        Vec::from_iter(line.split('\t').map(printable)).join("\t") + "\n"
                    };
                    return run
                        .console
                        .show(&plan.draft.diff().lines().map(shown).collect::<String>());
                }
            }
            run.console.remark(Level::Note, &outcome(&plan, &paths));
            let lines = plan.bumped.iter().map(|it| match is_several {
                true => format!("{} {}\n", printable(&it.package.name), it.version),
                false => format!("{}\n", it.version),
            });
            run.console.show(&lines.collect::<String>())
        })
    }
}
