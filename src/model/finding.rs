//! A finding, and the report that holds them.

use super::version::copied::Upstream;
use super::{Beliefs, Evidence, Level, Rule, Scheme, Violation};
use crate::secrets;
use crate::text::{self, Span, Spot};
use crate::words::Phrase;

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
}

impl Place {
    pub fn new(Spot { source, span }: &Spot) -> Self {
        const AROUND: usize = 80;
        const LOGIN: usize = 2048;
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
        // A login may start before the excerpt, or end after it.
        let near = text
            .floor_char_boundary(from.saturating_sub(LOGIN))
            .max(line.start)
            ..text
                .floor_char_boundary(start + 12 * AROUND + LOGIN)
                .min(line.end);
        let shown = secrets::hidden(&text[near.clone()]);
        let part = |span: Span| {
            let [start, end] = [span.start, span.end].map(|at| at.min(near.end) - near.start);
            &shown[start..end]
        };
        let before = text::printable(part(from..start));
        let marked = text::printable(&text::clip(part(start..end), 2 * AROUND));
        let after = text::printable(&text::clip(part(end..line.end).trim_end(), AROUND));
        let column = text[line.start..start].chars().count() + 1;
        Self {
            path: source.path.clone(),
            line: memchr::memchr_iter(b'\n', &text.as_bytes()[..start]).count() + 1,
            column,
            end_column: column + text[start..end].chars().count(),
            mark: before.len()..before.len() + marked.len(),
            excerpt: before + &marked + &after,
        }
    }
}

/// A violation with the level that the evidence and the settings leave it.
#[derive(Clone, Debug)]
pub struct Verdict {
    pub violation: Violation,
    pub level: Level,
    /// Why it is only a note.
    pub exception: Option<Exception>,
}

impl Verdict {
    /// Whether `--fix` settles it by writing the package's version again, with all that follows it.
    pub fn is_mended_by_writing(&self) -> bool {
        self.violation.is_mended_by_writing && self.exception.is_none()
    }
}

/// A verdict, with its places and its remedies. `report` makes the sentences.
#[derive(Clone, Debug)]
pub struct Finding {
    pub rule: &'static Rule,
    pub level: Level,
    pub what: Phrase,
    /// What has lowered the level.
    pub evidence: Vec<Evidence>,
    /// The evidence for a belief that the finding depends on.
    pub grounds: Option<Phrase>,
    pub exception: Option<Exception>,
    pub place: Place,
    /// The version that this one was held against.
    pub against: Option<String>,
    /// A second place, with its label.
    pub related: Option<(Place, Phrase)>,
    /// Versions to use instead, each of which has passed the check.
    pub suggestions: Vec<String>,
    /// The one suggestion that may be written without asking.
    pub fix: Option<String>,
    /// Set where nothing shows whether the version that this one falls below has shipped.
    pub if_shipped: Option<Remedy>,
    pub subject: Subject,
    pub commit: Option<String>,
}

/// What it takes to get above a version.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Remedy {
    HigherNumber,
    /// An epoch or a `+really`, which cannot be undone.
    Rollback,
}

#[derive(Clone, Debug)]
pub enum Exception {
    ForThisRun,
    Recorded { reason: String },
}

/// The package and version that a finding is about; what an exception is matched against.
#[derive(Clone, Debug, Default)]
pub struct Subject {
    pub name: String,
    pub path: String,
    pub version: Option<String>,
}

impl Finding {
    /// With no suggestions yet. `spot` is where the violation is.
    pub fn new(
        Verdict {
            violation,
            level,
            exception,
        }: Verdict,
        spot: &Spot,
        subject: Subject,
    ) -> Self {
        Self {
            rule: violation.rule,
            level,
            what: violation.what,
            evidence: violation.evidence,
            grounds: violation.grounds,
            exception,
            place: Place::new(spot),
            against: violation.against,
            related: violation
                .related
                .map(|(spot, label)| (Place::new(&spot), label)),
            suggestions: Vec::new(),
            fix: None,
            if_shipped: None,
            subject,
            commit: None,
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
    pub reason: Option<Phrase>,
    pub upstream_version: Option<String>,
    /// Only `show` works these out.
    pub beliefs: Option<Beliefs>,
    /// The lines that repeat its version, as paths and line numbers.
    pub copies: Option<Vec<(String, usize)>>,
}

impl Listed {
    pub fn changed(&self) -> bool {
        self.version != self.previous
    }
}

/// A file that looks as if it held a version, and is not checked.
#[derive(Debug)]
pub struct PassedOver {
    pub path: String,
    pub reason: Phrase,
}

/// One version change in an audit.
#[derive(Debug)]
pub struct Event {
    pub commit: String,
    pub date: String,
    pub package: Listed,
}

/// A package that a commit gives another upstream version.
#[derive(Debug)]
pub struct NewUpstream {
    pub path: String,
    pub scheme: &'static dyn Scheme,
    pub version: Upstream,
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
    pub notices: Vec<Phrase>,
    /// In an audit: how many commits were read, and how many of them touched a manifest.
    pub commits: Option<(usize, usize)>,
    pub timeline: Vec<Event>,
    /// For one commit of an audit.
    pub new_upstreams: Vec<NewUpstream>,
    pub branches: Option<BranchTable>,
    pub passed_over: Option<Vec<PassedOver>>,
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
