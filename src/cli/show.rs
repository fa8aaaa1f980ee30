use anyhow::Result;

use super::Run;
use crate::change::copies::Search;
use crate::change::{Package, View};
use crate::judge::rules::file;
use crate::model::{Finding, Level, PassedOver, Report, Verdict};
use crate::report::{Format, human};
use crate::words::{Phrase, say};

/// One remark for each reason. A folder of fixtures may hold thousands, so it names the first few.
fn by_reason(files: &[PassedOver]) -> Vec<Phrase> {
    const NAMED: usize = 5;
    let mut groups: Vec<(&Phrase, Vec<&str>)> = Vec::new();
    for file in files {
        match groups
            .iter_mut()
            .find(|(reason, _)| **reason == file.reason)
        {
            Some((_, paths)) => paths.push(&file.path),
            None => groups.push((&file.reason, vec![&file.path])),
        }
    }
    let remarks = groups.into_iter().map(|(reason, all)| {
        let more = all.len().saturating_sub(NAMED);
        let paths = all[..all.len() - more].join(", ");
        match more {
            0 => say!("passed-over", paths, reason),
            _ => say!("passed-over-many", paths, more, reason),
        }
    });
    remarks.collect()
}

/// Each package's copies take a search of the history, which in a large tree would take minutes.
const MOST_WITH_COPIES: usize = 100;

fn copies_of(view: &View, package: &Package) -> Result<Vec<(String, usize)>> {
    let Some(tip) = view.snapshot.commit else {
        return Ok(Vec::new());
    };
    let scheme = view.scheme_of(package, None)?.value;
    let copies = view.copies(
        Search {
            package,
            scheme,
            tip,
            known: &[],
        },
        None,
    )?;
    let places = copies.all.iter().map(|copy| &copy.places[0]);
    Ok(places
        .map(|place| (place.source.path.clone(), place.line()))
        .collect())
}

pub fn run(run: &Run) -> Result<bool> {
    run.with_current(|view| {
        let (mut packages, mut report) = (view.selected()?, Report::default());
        if let Err(error) = view.count_all(&mut packages) {
            report
                .notices
                .push(say!("release-uncounted", cause = error));
        }
        for package in &packages {
            // For a person, the beliefs about many packages would bury the list.
            report.packages.push(
                if packages.len() == 1 || run.console.format == Format::Json {
                    view.list_with_beliefs(package)?
                } else {
                    view.list(package, None)?
                },
            );
            // The list is no verdict, but it says why a version is missing.
            for problem in package
                .problems
                .iter()
                .filter(|_| package.version.is_none())
            {
                let remark = Verdict {
                    violation: file::of_problem(package, problem),
                    level: Level::Warning,
                    exception: None,
                };
                report.findings.push(Finding::new(
                    remark,
                    &package.spot(problem.span.clone()),
                    package.subject(),
                ));
            }
        }
        if packages.len() == 1
            || run.console.format == Format::Json && packages.len() <= MOST_WITH_COPIES
        {
            for (package, listed) in packages.iter().zip(&mut report.packages) {
                listed.copies = Some(copies_of(view, package)?);
            }
        }
        if packages.is_empty() {
            report.notices.push(say!("no-package-here"));
        }
        if run.options.package.is_none() {
            report.passed_over = Some(view.passed_over(&packages)?);
        }
        if run.console.format != Format::Human {
            return run.console.report(&report, false);
        }
        if !packages.is_empty() {
            run.console.show(&human::packages(&report))?;
        }
        for Finding { place, what, .. } in std::mem::take(&mut report.findings) {
            let place = format!("{}:{}", place.path, place.line);
            run.console
                .remark(Level::Warning, &say!("at-place", place, problem = what));
        }
        report
            .notices
            .extend(by_reason(report.passed_over.as_deref().unwrap_or_default()));
        run.console.report(&report, false)
    })
}
