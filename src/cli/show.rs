use anyhow::Result;

use super::Run;
use crate::check::file;
use crate::finding::{Level, Report};
use crate::package::View;
use crate::report::{Format, human};

pub fn run(run: &Run) -> Result<bool> {
    run.with_current(|view| {
        let (mut packages, mut report) = (view.selected()?, Report::default());
        report.notices.extend(
            view.count_autorelease(&mut packages)
                .err()
                .map(|error| format!("{error:#}")),
        );
        for package in &packages {
            report
                .packages
                .push(package.listed(&view.profile(package, None)?, None));
            // The list is no verdict, but it says why a version is missing.
            let problems = package
                .problems
                .iter()
                .filter(|_| package.version.is_none());
            report.findings.extend(
                problems.map(|problem| file::finding(package, problem).at_most(Level::Warning)),
            );
        }
        if packages.is_empty() {
            report
                .notices
                .push(format!("there is no {} here", View::LOOKED_FOR));
        }
        if run.console.format != Format::Human {
            return run.console.report(&report, false);
        }
        if !packages.is_empty() {
            run.console.print(&human::packages(&report))?;
        }
        for finding in std::mem::take(&mut report.findings) {
            run.console.remark(
                "warning",
                &format!(
                    "{}:{}: {}",
                    finding.place.path, finding.place.line, finding.message
                ),
            );
        }
        run.console.report(&report, false)
    })
}
