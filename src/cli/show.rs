use anyhow::Result;

use super::Run;
use crate::finding::{Finding, Report};
use crate::policy::Verdict;
use crate::report::{Format, human};
use crate::rule::Level;
use crate::rules::file;
use crate::words::say;

pub fn run(run: &Run) -> Result<bool> {
    run.with_current(|view| {
        let (mut packages, mut report) = (view.selected()?, Report::default());
        if let Err(error) = view.count_autorelease(&mut packages) {
            report
                .notices
                .push(say!("release-uncounted", cause = format!("{error:#}")));
        }
        for package in &packages {
            report.packages.push(view.list(package, None)?);
            // The list is no verdict, but it says why a version is missing.
            for problem in package
                .problems
                .iter()
                .filter(|_| package.version.is_none())
            {
                let remark = Verdict::remark(file::of_problem(package, problem));
                report.findings.push(Finding::new(
                    remark,
                    &package.spot(problem.span.clone()),
                    package.subject(),
                ));
            }
        }
        if packages.is_empty() {
            report.notices.push(say!("no-package-here"));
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
        run.console.report(&report, false)
    })
}
