//! A rule, a finding, and the report that holds them.

use crate::text::{self, Source, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Note,
    Warning,
    Error,
}

impl Level {
    pub fn name(self) -> &'static str {
        match self {
            Self::Note => "note",
            Self::Warning => "warning",
            Self::Error => "error",
        }
    }
}

/// Everything that is said about a rule: by a diagnostic, `explain`, SARIF and the manual.
#[derive(Debug)]
pub struct Rule {
    pub name: &'static str,
    /// The highest level that the rule reports, unless it is configured otherwise.
    pub level: Level,
    pub summary: &'static str,
    /// What goes wrong for users, as the end of a sentence.
    pub harm: &'static str,
    pub advice: &'static str,
    pub example: Example,
}

/// Shell commands for an empty repository. After `setup`, `bad` trips the rule and `good` is clean.
#[derive(Debug)]
pub struct Example {
    pub setup: &'static str,
    pub bad: &'static str,
    pub good: &'static str,
}

impl Example {
    pub const fn new(bad: &'static str, good: &'static str) -> Self {
        Self {
            setup: "",
            bad,
            good,
        }
    }
}

/// A marked part of one line. It carries what it needs to be shown, so the file can be let go.
#[derive(Clone, Debug)]
pub struct Place {
    pub path: String,
    pub line: usize,
    pub column: usize,
    pub end_column: usize,
    /// The line, safe to print, and cut to the surroundings of the mark.
    pub excerpt: String,
    pub mark: Span,
    pub label: String,
}

impl Place {
    pub fn new(source: &Source, span: Span, label: impl Into<String>) -> Self {
        const AROUND: usize = 80;
        let text = source.text.as_str();
        let start = text.floor_char_boundary(span.start);
        let mut line = text::line_at(text, start);
        if line.start == 0 && start > 0 && text.starts_with('\u{FEFF}') {
            line.start = '\u{FEFF}'.len_utf8();
        }
        let start = start.min(line.end);
        let end = text.floor_char_boundary(span.end).clamp(start, line.end);
        let from = text
            .floor_char_boundary(start.saturating_sub(AROUND))
            .max(line.start);
        let before = text::printable(&text[from..start]);
        let marked = text::printable(&text::clip(&text[start..end], 2 * AROUND));
        let after = text::printable(&text::clip(text[end..line.end].trim_end(), AROUND));
        let column = text[line.start..start].chars().count() + 1;
        Self {
            path: source.path.clone(),
            line: memchr::memchr_iter(b'\n', &text.as_bytes()[..start]).count() + 1,
            column,
            end_column: column + text[start..end].chars().count(),
            mark: before.len()..before.len() + marked.len(),
            excerpt: before + &marked + &after,
            label: label.into(),
        }
    }

    /// A place in a value that stands in no line of a file, such as an argument or a file's name.
    pub fn in_value(path: &str, value: &str, span: Span, label: impl Into<String>) -> Self {
        Self::new(
            &Source {
                path: path.to_owned(),
                text: value.to_owned(),
            },
            span,
            label,
        )
    }
}

#[derive(Clone, Debug)]
pub struct Finding {
    pub rule: &'static Rule,
    pub level: Level,
    pub message: String,
    pub place: Place,
    /// Where the version stands that this one was held against.
    pub related: Option<Place>,
    /// What would go wrong for a user.
    pub harm: String,
    pub help: Option<String>,
    /// Versions to use instead, each of which has passed the check.
    pub suggestions: Vec<String>,
    /// The one suggestion that may be written without asking.
    pub fix: Option<String>,
    pub subject: Subject,
    pub commit: Option<String>,
}

/// The package and version that a finding is about; what an exception is matched against.
#[derive(Clone, Debug, Default)]
pub struct Subject {
    pub name: String,
    pub path: String,
    pub version: Option<String>,
}

impl Finding {
    pub fn new(rule: &'static Rule, message: impl Into<String>, place: Place) -> Self {
        Self {
            rule,
            level: rule.level,
            message: message.into(),
            place,
            related: None,
            harm: rule.harm.to_owned(),
            help: None,
            suggestions: Vec::new(),
            fix: None,
            subject: Subject::default(),
            commit: None,
        }
    }

    pub fn at_most(mut self, level: Level) -> Self {
        self.level = self.level.min(level);
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    /// The versions to use and any other help, as one phrase.
    pub fn remedy(&self) -> Option<String> {
        let versions = (!self.suggestions.is_empty())
            .then(|| format!("use {}", self.suggestions.join(" or ")));
        match (versions, &self.help) {
            (Some(versions), Some(help)) => Some(format!("{versions}; {help}")),
            (versions, help) => versions.or(help.clone()),
        }
    }
}

/// A package as reports list it.
#[derive(Clone, Debug, Default)]
pub struct Listed {
    pub name: String,
    pub path: String,
    pub scheme: &'static str,
    pub version: Option<String>,
    pub previous: Option<String>,
    /// The sign by which the scheme was chosen.
    pub reason: String,
    pub upstream_version: Option<String>,
}

impl Listed {
    pub fn changed(&self) -> bool {
        self.version != self.previous
    }
}

/// One version change in an audit.
#[derive(Debug)]
pub struct Event {
    pub commit: String,
    pub date: String,
    pub package: Listed,
}

/// Each package's version on each branch, for `upgrade-path`.
#[derive(Debug, Default)]
pub struct BranchTable {
    pub branches: Vec<String>,
    pub rows: Vec<(String, Vec<Option<String>>)>,
}

#[derive(Debug, Default)]
pub struct Report {
    pub packages: Vec<Listed>,
    pub findings: Vec<Finding>,
    /// Remarks about the run itself, such as a comparison that had to be left out.
    pub notices: Vec<String>,
    /// In an audit: how many commits were read, and how many of them touched a manifest.
    pub commits: Option<(usize, usize)>,
    pub timeline: Vec<Event>,
    pub branches: Option<BranchTable>,
}

impl Report {
    pub fn count(&self, level: Level) -> usize {
        self.findings
            .iter()
            .filter(|finding| finding.level == level)
            .count()
    }

    pub fn fails(&self, deny_warnings: bool) -> bool {
        self.count(Level::Error) > 0 || deny_warnings && self.count(Level::Warning) > 0
    }
}
