//! `published`, and the options by which other commands ask the archives.

use std::cmp::Ordering;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use serde_json::json;

use super::Run;
use crate::archive::{Answer, Held, Inquiry, List};
use crate::change::{Options, Package};
use crate::model::Level;
use crate::report::{Format, human};
use crate::secrets::without_login;
use crate::text::{self, printable};
use crate::words::say;

#[derive(clap::Args)]
pub struct Args {}

// A command's own arguments, and those about archives. A doc comment here would become its help text.
#[derive(clap::Args, Default)]
pub struct Asking<T: clap::Args> {
    #[command(flatten)]
    args: T,
    /// Ask the archives in the settings first, and remember their answers
    #[arg(long)]
    online: bool,
    /// Take published versions from FILE, or from standard input for -: one on a line, or rmadison's table
    #[arg(long, value_name = "FILE")]
    published: Option<PathBuf>,
}

fn read_list(path: &Path) -> Result<List> {
    if path == "-" {
        return List::read("--published".to_owned(), &mut std::io::stdin());
    }
    // An address may have been given where a file belongs.
    let unreadable = || say!("cannot-read", path = without_login(&text::from_path(path)));
    let mut file = std::fs::File::open(path).with_context(unreadable)?;
    List::read(text::from_path(path), &mut file)
}

impl Run {
    fn asking(&self, archives: Inquiry, work: impl FnOnce(&Run) -> Result<bool>) -> Result<bool> {
        let options = Options {
            archives: archives.clone(),
            ..self.options.clone()
        };
        let outcome = work(&Run {
            options,
            packages: self.packages.clone(),
            ..*self
        });
        self.warn_of_archives(&archives);
        outcome
    }

    fn warn_of_archives(&self, archives: &Inquiry) {
        for warning in archives.take_warnings() {
            self.console.remark(Level::Warning, &warning);
        }
    }
}

impl<T: clap::Args> Asking<T> {
    pub fn offline(args: T) -> Self {
        Self {
            args,
            online: false,
            published: None,
        }
    }

    pub fn run(self, run: &Run, command: fn(T, &Run) -> Result<bool>) -> Result<bool> {
        if !self.online && self.published.is_none() {
            let outcome = command(self.args, run);
            run.warn_of_archives(&run.options.archives);
            return outcome;
        }
        let list = self.published.as_deref().map(read_list).transpose()?;
        if list.as_ref().is_some_and(List::is_empty) {
            run.console.remark(Level::Warning, &say!("list-empty"));
        }
        run.asking(Inquiry::new(self.online, list), |run| {
            command(self.args, run)
        })
    }
}

/// A package's versions, the highest first, each with where it is.
fn rows(package: &Package, answers: &[Answer]) -> Vec<Vec<String>> {
    let mut places: Vec<(String, String)> = Vec::new();
    for answer in answers {
        for suite in &answer.suites {
            let (name, archive) = (&suite.name, &answer.archive);
            let place = match name.as_str() {
                "" | "./" => archive.clone(),
                _ if answers.len() == 1 => name.clone(),
                _ => say!("place-suite", suite = name, archive).to_string(),
            };
            for held in &suite.versions {
                let place = match held {
                    Held::Offered(_) | Held::OfAnyEpoch(_) => place.clone(),
                    Held::Withdrawn(_) => say!("cell-withdrawn", place).to_string(),
                    Held::Vanished(_) => say!("cell-vanished", place).to_string(),
                };
                places.push((held.version().to_owned(), place));
            }
        }
    }
    let own = match places.is_empty() {
        true => say!("cell-only-here"),
        false => say!("cell-here"),
    };
    places.extend(
        package
            .shown_version()
            .map(|version| (version, own.to_string())),
    );
    let syntax = package.syntax();
    // Versions that have no order come last, so that the order of all is total.
    places.sort_by(|(a, _), (b, _)| {
        let is_ordered = |version: &str| syntax.compare(version, version).is_some();
        let order = syntax.compare(b, a).unwrap_or(Ordering::Equal);
        is_ordered(b).cmp(&is_ordered(a)).then(order).then(b.cmp(a))
    });
    let rows = places.chunk_by(|(a, _), (b, _)| a == b).map(|same| {
        let places = Vec::from_iter(same.iter().map(|(_, place)| place.as_str()));
        [
            &package.name,
            &text::clip(&same[0].0, 100),
            &places.join(", "),
        ]
        .map(|cell| printable(cell))
    });
    rows.map(Vec::from).collect()
}

fn as_json(package: &Package, answers: &[Answer]) -> serde_json::Value {
    let mut published = Vec::new();
    for answer in answers {
        for suite in &answer.suites {
            published.extend(suite.versions.iter().map(|held| {
                json!({
                    "version": held.version(),
                    "archive": answer.archive,
                    "suite": (!suite.name.is_empty()).then_some(&suite.name),
                    "withdrawn": held.is_withdrawn(),
                })
            }));
        }
    }
    json!({
        "name": package.name,
        "path": package.path(),
        "version": package.shown_version(),
        "published": published,
    })
}

fn list(run: &Run) -> Result<bool> {
    run.with_current(|view| {
        let mut packages = view.ask_archives()?;
        packages.retain(|package| view.project.is_in_an_archive(package));
        ensure!(!packages.is_empty(), say!("archives-cover-nothing"));
        if let Err(error) = view.count_all(&mut packages) {
            let uncounted = say!("release-uncounted", cause = error);
            run.console.remark(Level::Note, &uncounted);
        }
        let heading = [
            say!("column-package"),
            say!("column-version"),
            say!("column-where"),
        ];
        let mut table = vec![Vec::from(
            heading.map(|cell| cell.to_string().to_uppercase()),
        )];
        let mut listed = Vec::new();
        for package in &packages {
            let answers = view.archives_answers(package)?;
            match run.console.format {
                Format::Json => listed.push(as_json(package, &answers)),
                _ => table.extend(rows(package, &answers)),
            }
        }
        match run.console.format {
            Format::Json => run
                .console
                .line(&format!("{:#}", json!({ "packages": listed }))),
            _ => run.console.show(&human::table(&table)),
        }
    })
}

impl Args {
    pub fn run(self, run: &Run) -> Result<bool> {
        run.asking(Inquiry::new(true, None), list)
    }
}
