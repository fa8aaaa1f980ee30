//! Standard output and standard error. Nothing here panics when they are closed or full.

use std::io::{ErrorKind, IsTerminal, Write};

use anyhow::{Context, Error, Result};
use clap::ColorChoice;

use crate::finding::{Level, Report};
use crate::report::{self, Format, github, human};
use crate::text::{self, clip, printable};

#[derive(Clone, Copy)]
pub struct Console {
    pub format: Format,
    color: ColorChoice,
    deny_warnings: bool,
}

/// The runner of GitHub Actions obeys `##[` anywhere in a line.
fn inert(text: &str) -> String {
    text.replace("##[", "## [")
}

impl Console {
    pub fn new(format: Format, color: ColorChoice, deny_warnings: bool) -> Self {
        Self {
            format,
            color,
            deny_warnings,
        }
    }

    fn colored(&self) -> bool {
        let wanted = || {
            std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
                && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
        };
        self.color == ColorChoice::Always
            || self.color == ColorChoice::Auto && wanted() && std::io::stdout().is_terminal()
    }

    /// Writes the answer of a command that went well. A reader that has left is no failure.
    pub fn print(&self, text: &str) -> Result<bool> {
        let mut out = std::io::stdout().lock();
        match out
            .write_all(&text::encode(text))
            .and_then(|()| out.flush())
        {
            Err(error) if error.kind() != ErrorKind::BrokenPipe => {
                Err(error).context("cannot write to standard output")
            }
            _ => Ok(true),
        }
    }

    pub fn line(&self, text: &str) -> Result<bool> {
        self.print(&format!("{text}\n"))
    }

    /// A remark beside the answer. `kind` is `notice`, `warning` or `error`.
    pub fn remark(&self, kind: &str, text: &str) {
        if self.format == Format::Github
            && self.print(&github::remark(kind, text)).is_ok()
            && kind != "error"
        {
            return;
        }
        let lead = if kind == "notice" {
            String::new()
        } else {
            format!("{kind}: ")
        };
        writeln!(
            std::io::stderr(),
            "verlint: {lead}{}",
            inert(&printable(&clip(text, 2000)))
        )
        .ok();
    }

    pub fn failure(&self, error: &Error) {
        self.remark("error", &format!("{error:#}"));
    }

    /// Prints the report, and says whether it passes. With `totals`, it ends in a count.
    pub fn report(&self, report: &Report, totals: bool) -> Result<bool> {
        for notice in &report.notices {
            self.remark("notice", notice);
        }
        let mut text = report::render(
            report,
            self.format,
            self.format == Format::Human && self.colored(),
        );
        if totals && matches!(self.format, Format::Human | Format::Github) {
            text += &(human::totals(report) + "\n");
        }
        if let Some(first) = report
            .findings
            .iter()
            .find(|finding| finding.level == Level::Error)
            .filter(|_| self.format == Format::Human)
        {
            text += &format!(
                "`verlint explain {}` says more, and how to make an exception.\n",
                first.rule.name
            );
        }
        self.print(
            &if matches!(self.format, Format::Human | Format::Markdown) {
                inert(&text)
            } else {
                text
            },
        )?;
        Ok(!report.fails(self.deny_warnings))
    }
}
