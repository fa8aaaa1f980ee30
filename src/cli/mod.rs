//! The command line: one thin file for each command.

mod allow;
mod audit;
mod bump;
mod check;
mod ci_version;
mod compare;
mod console;
mod explain;
mod generate;
mod github;
mod help;
mod install;
mod map;
mod next;
mod published;
mod show;
mod status;
#[cfg(test)]
mod tests;
mod upgrade_path;
mod usage;
mod values;
mod verify;

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use clap::{ColorChoice, Parser, Subcommand};

use self::console::Console;
use self::published::Asking;
use crate::change::{Options, Project, View};
use crate::commands::next::Proposal;
use crate::ecosystem::ECOSYSTEMS;
use crate::git::{Repo, Snapshot};
use crate::judge::NAMES;
use crate::model::{Level, Scheme};
use crate::report::Format;
use crate::settings::Settings;
use crate::words::{Language, say};

const ALLOW_VARIABLE: &str = "VERLINT_ALLOW";

/// Stops a wrong package version before it is committed, and says which version is right.
#[derive(Parser)]
#[command(name = "verlint", version, max_term_width = 100)]
#[command(
    after_help = "Exit status: 0 no error; 1 an error, or a warning under --deny-warnings; 2 could not check."
)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    global: Global,
}

#[derive(clap::Args, Default)]
#[command(next_help_heading = "Global options")]
struct Global {
    /// Run as if started in DIR
    #[arg(short = 'C', value_name = "DIR", global = true)]
    directory: Option<PathBuf>,
    /// The form of the report
    #[arg(long, value_enum, default_value_t, ignore_case = true, global = true)]
    format: Format,
    /// When to use colour
    #[arg(long, value_name = "WHEN", value_enum, default_value_t, global = true)]
    color: ColorChoice,
    /// The language for people: en or zh-CN [default: the locale's]
    #[arg(long, value_name = "LANG", global = true)]
    lang: Option<Language>,
    /// Read the settings from FILE, not from verlint.toml
    #[arg(long, value_name = "FILE", global = true)]
    config: Option<PathBuf>,
    /// Lay a team's settings in FILE over the repository's
    #[arg(long, value_name = "FILE", global = true)]
    policy: Option<PathBuf>,
    /// debian, ubuntu, deepin, fedora, rpm, ruyi, semver, semver-strict or maven
    #[arg(long, global = true)]
    scheme: Option<String>,
    /// Only the package with this name or path. bump takes several, or a glob
    #[arg(long, value_name = "NAME|PATH", global = true)]
    package: Vec<String>,
    /// Report this rule as a note, for this run
    #[arg(
        long,
        value_name = "RULE",
        env = ALLOW_VARIABLE,
        hide_env_values = true,
        value_delimiter = ',',
        global = true
    )]
    allow: Vec<String>,
    /// Exit 1 for warnings too
    #[arg(long, global = true)]
    deny_warnings: bool,
}

#[derive(Subcommand)]
#[command(defer = true)]
enum Command {
    /// Check the work tree, the index or a branch. This is the default
    Check(Asking<check::Args>),
    /// Check every commit of a history against its parent
    Audit(audit::Args),
    /// Check one version, with no repository
    Verify(verify::Args),
    /// Check that no package goes down from one release branch to the next
    UpgradePath(upgrade_path::Args),
    /// Print the right next version
    Next(Asking<next::Args>),
    /// Write the next version into the files
    Bump(Asking<bump::Args>),
    /// Print the build version of a commit
    CiVersion(Asking<ci_version::Args>),
    /// Print an upstream's version in the scheme's spelling
    Map(map::Args),
    /// Compare two versions
    Compare(compare::Args),
    /// Sort the versions on standard input, lowest first
    Sort,
    /// List the packages, their versions and their schemes
    Show,
    /// Say which packages have unreleased work, here or in a folder of clones
    Status(Asking<status::Args>),
    /// List the versions that the archives hold, and remember them
    Published(published::Args),
    /// Explain a rule, or take a version apart
    Explain(explain::Args),
    /// Install the git hooks
    Install(install::Args),
    /// Remove the git hooks, and restore any earlier ones
    Uninstall,
    /// Record an exception for the current version, and stage it
    Allow(allow::Args),
    /// Do the GitHub Action's job
    Github(Asking<github::Args>),
    /// Print completions for a shell
    Completions { shell: clap_complete::Shell },
    /// Print the manual page
    Man,
    /// Print the JSON schema of verlint.toml
    Schema,
}

/// What every command starts from.
struct Run {
    options: Options,
    /// Where `--package` is repeated or has a glob, its values. The options then name none.
    packages: Vec<String>,
    console: Console,
}

impl Run {
    fn repo(&self) -> Result<Repo> {
        Repo::open()?.with_context(|| say!("not-a-repository"))
    }

    /// Works on the files as they are now: the work tree, a bare repository's HEAD, or a plain folder.
    fn with_current<T>(&self, work: impl FnOnce(&View) -> Result<T>) -> Result<T> {
        self.aimed_at(None, work)
    }

    /// The same, with the specs as `target` builds them.
    fn aimed_at<T>(
        &self,
        target: Option<&str>,
        work: impl FnOnce(&View) -> Result<T>,
    ) -> Result<T> {
        let repo = Repo::open()?;
        let snapshot = match &repo {
            Some(repo) if repo.is_bare() => repo.at(repo.head()?)?,
            Some(repo) => repo.work_tree()?,
            None => Snapshot::folder(&std::env::current_dir()?),
        };
        work(
            &Project::new(repo.as_ref(), &self.options, &snapshot)?
                .built_for(target)
                .view(snapshot),
        )
    }

    /// The proposed version, once its warnings are said.
    fn warn_of(&self, proposal: Proposal) -> String {
        for warning in proposal.warnings.iter().chain(&proposal.remarks) {
            self.console.remark(Level::Warning, warning);
        }
        proposal.version
    }

    fn scheme(&self) -> Result<&'static dyn Scheme> {
        self.options
            .scheme
            .with_context(|| say!("needs-scheme", all = NAMES.scheme_names().join(", ")))
    }
}

impl Global {
    fn start(self, console: Console) -> Result<Run> {
        if let Some(directory) = &self.directory {
            std::env::set_current_dir(directory)
                .with_context(|| say!("cannot-enter", path = directory))?;
        }
        let allowed = self.allow.iter().flat_map(|names| names.split_whitespace());
        let (package, packages) = match &self.package[..] {
            [only] if !only.contains(['*', '?']) => (Some(only.clone()), Vec::new()),
            _ => (None, self.package),
        };
        let options = Options {
            config: self.config,
            scheme: self
                .scheme
                .as_deref()
                .map(|name| NAMES.scheme(name))
                .transpose()?,
            package,
            policy: self.policy,
            allow: allowed
                .map(|name| NAMES.rule(name))
                .collect::<Result<_>>()?,
            ..Options::new(&ECOSYSTEMS, &NAMES)
        };
        Ok(Run {
            options,
            packages,
            console,
        })
    }
}

impl Command {
    /// Such a file gets packaged, and must not depend on the builder's locale.
    fn prints_a_file(&self) -> bool {
        matches!(self, Self::Completions { .. } | Self::Man | Self::Schema)
    }

    /// Whether all is well.
    fn run(self, run: &Run) -> Result<bool> {
        ensure!(
            run.packages.is_empty() || matches!(self, Self::Bump(_)),
            say!("only-bump-takes-several")
        );
        match self {
            Self::Check(args) => args.run(run, check::Args::run),
            Self::Audit(args) => args.run(run),
            Self::Verify(args) => args.run(run),
            Self::UpgradePath(args) => args.run(run),
            Self::Next(args) => args.run(run, next::Args::run),
            Self::Bump(args) => args.run(run, bump::Args::run),
            Self::CiVersion(args) => args.run(run, ci_version::Args::run),
            Self::Map(args) => args.run(run),
            Self::Compare(args) => args.run(run),
            Self::Sort => compare::sort(run),
            Self::Show => show::run(run),
            Self::Status(args) => args.run(run, status::Args::run),
            Self::Explain(args) => args.run(run),
            Self::Published(args) => args.run(run),
            Self::Install(args) => args.run(run),
            Self::Uninstall => install::undo(run),
            Self::Allow(args) => args.run(run),
            Self::Github(args) => args.run(run, github::Args::run),
            Self::Completions { shell } => generate::completions(run, shell),
            Self::Man => generate::manual(run),
            Self::Schema => run.console.line(&Settings::schema(&NAMES)),
        }
    }
}

impl Cli {
    fn hook() -> Self {
        Self {
            command: Some(Command::Check(Asking::offline(check::Args::staged()))),
            global: Global::default(),
        }
    }

    /// The hook's own call, which is known without the parser. Setting that up would be a tenth of its time.
    fn of_hook() -> Option<Self> {
        let plain = std::env::args_os().skip(1).eq(["check", "--staged"])
            && std::env::var_os(ALLOW_VARIABLE).is_none();
        plain.then(Self::hook)
    }

    fn run(self) -> ExitCode {
        let Self { command, global } = self;
        let command = command.unwrap_or(Command::Check(Asking::default()));
        let format = if matches!(command, Command::Github(_)) {
            Format::Github
        } else {
            global.format
        };
        match (format, global.lang) {
            _ if command.prints_a_file() => {}
            (Format::Human, lang) => lang.unwrap_or_else(Language::of_locale).speak(),
            // A runner's locale says nothing of who reads its reports.
            (Format::Markdown | Format::Github, Some(lang)) => lang.speak(),
            _ => {}
        }
        let console = Console::new(format, global.color, global.deny_warnings);
        match global.start(console).and_then(|run| command.run(&run)) {
            Ok(well) => ExitCode::from(u8::from(!well)),
            Err(error) => {
                console.failure(&error);
                ExitCode::from(2)
            }
        }
    }
}

pub fn main() -> ExitCode {
    match Cli::of_hook().map_or_else(Cli::try_parse, Ok) {
        Ok(cli) => cli.run(),
        Err(stop) => usage::answer(&stop),
    }
}
