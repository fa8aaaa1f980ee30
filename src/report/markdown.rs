//! Markdown, for job summaries, comments and audits. Text from the repository goes in code spans,
//! where it can neither add markup nor mention anyone.

use super::human::{branch_rows, count_rows, totals};
use super::wording;
use crate::model::{Finding, Report};
use crate::text::{clip, printable};
use crate::words::{Phrase, say};

pub(super) fn code(text: &str) -> String {
    let text = printable(&clip(text, 400))
        .replace('\\', "\u{29F5}")
        .replace('|', "\\|");
    let fence = "`".repeat(text.split(|c| c != '`').map(str::len).max().unwrap_or(0) + 1);
    let space = if fence.len() > 1 { " " } else { "" };
    if text.is_empty() {
        text
    } else {
        format!("{fence}{space}{text}{space}{fence}")
    }
}

fn version(version: &Option<String>) -> String {
    version.as_deref().map_or("–".to_owned(), code)
}

/// A finding in one line.
pub fn headline(finding: &Finding) -> String {
    let level = wording::level(finding.level);
    format!(
        "{level} {}: {}",
        code(finding.rule.name),
        code(&wording::message(finding))
    )
}

fn finding_row(finding: &Finding) -> Vec<String> {
    let mut place = code(&format!("{}:{}", finding.place.path, finding.place.line));
    if let Some(commit) = &finding.commit {
        place = say!("lead-in-commit", lead = place, commit = commit[..12]).to_string();
    }
    let versions: Vec<_> = finding
        .suggestions
        .iter()
        .map(|version| code(version))
        .collect();
    let remedy = [
        wording::use_one_of(&versions),
        wording::help(finding).as_deref().map(code),
    ];
    vec![
        format!(
            "{} {}",
            wording::level(finding.level),
            code(finding.rule.name)
        ),
        place,
        code(&wording::message(finding)),
        remedy.into_iter().flatten().collect::<Vec<_>>().join("; "),
    ]
}

/// The report in at most `limit` bytes. Rows that do not fit are counted instead.
pub fn render(report: &Report, limit: usize) -> String {
    let mut findings: Vec<_> = report.findings.iter().collect();
    findings.sort_by_key(|finding| std::cmp::Reverse(finding.level));
    let with_heading = |heading: &[Phrase], rows: Vec<Vec<String>>| -> Vec<Vec<String>> {
        (!rows.is_empty())
            .then(|| heading.iter().map(|cell| cell.to_string()).collect())
            .into_iter()
            .chain(rows)
            .collect()
    };
    let quoted = |rows: Vec<Vec<String>>| {
        rows.iter()
            .map(|row| row.iter().map(|cell| code(cell)).collect())
            .collect()
    };
    let listed = report
        .packages
        .iter()
        .filter(|_| report.commits.is_none() && report.branches.is_none());
    let packages = listed.map(|package| {
        vec![
            code(&package.name),
            package.scheme.to_owned(),
            version(&package.previous),
            version(&package.version),
        ]
    });
    let timeline = report.timeline.iter().rev().map(|event| {
        vec![
            event.date.clone(),
            event.commit.clone(),
            code(&event.package.name),
            version(&event.package.previous),
            version(&event.package.version),
        ]
    });
    let tables = [
        (
            say!("title-findings"),
            with_heading(
                &[
                    say!("column-finding"),
                    say!("column-where"),
                    say!("column-wrong"),
                    say!("column-remedy"),
                ],
                findings.into_iter().map(finding_row).collect(),
            ),
        ),
        (say!("title-by-rule"), quoted(count_rows(report))),
        (
            say!("title-packages"),
            with_heading(
                &[
                    say!("column-package"),
                    say!("column-scheme"),
                    say!("column-old"),
                    say!("column-new"),
                ],
                packages.collect(),
            ),
        ),
        (say!("title-branches"), quoted(branch_rows(report))),
        (
            say!("title-timeline"),
            with_heading(
                &[
                    say!("column-date"),
                    say!("column-commit"),
                    say!("column-package"),
                    say!("column-old"),
                    say!("column-new"),
                ],
                timeline.collect(),
            ),
        ),
        (
            say!("title-notices"),
            with_heading(
                &[say!("column-notice")],
                report
                    .notices
                    .iter()
                    .map(|notice| vec![code(&notice.to_string())])
                    .collect(),
            ),
        ),
    ];
    let (mut text, mut left_out) = (format!("## verlint\n\n{}\n", totals(report)), 0);
    for (title, rows) in &tables {
        let line = |row: &[String]| format!("| {} |\n", row.join(" | "));
        for (at, row) in rows.iter().enumerate().skip(1) {
            let heading = (at == 1).then(|| {
                format!(
                    "\n### {title}\n\n{}{}|\n",
                    line(&rows[0]),
                    "|---".repeat(row.len())
                )
            });
            let next = heading.unwrap_or_default() + &line(row);
            if left_out == 0 && text.len() + next.len() + 100 <= limit {
                text += &next
            } else {
                left_out += 1
            }
        }
    }
    if left_out > 0 {
        text += &format!("\n{}\n", say!("rows-left-out", rows = left_out));
    }
    text
}
