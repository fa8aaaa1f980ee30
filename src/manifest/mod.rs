//! Reads the files that hold versions, giving values and problems with their places.

pub mod cargo;
pub mod changelog;
pub mod plain;
pub mod ruyi;
pub mod spec;
pub mod toml;

use crate::text::{self, Span};
use crate::version::Syntax;
use crate::words::{Phrase, say};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Format {
    Changelog,
    Spec,
    Cargo,
    Ruyi,
}

impl Format {
    /// The format that a file at this path would have. Its content may still say otherwise.
    pub fn of(path: &str) -> Option<Self> {
        let (folder, name) = text::split_path(path);
        match name {
            "changelog" => (text::split_path(folder).1 == "debian").then_some(Self::Changelog),
            "Cargo.toml" => Some(Self::Cargo),
            _ if name.ends_with(".spec") => Some(Self::Spec),
            _ => ruyi::Location::of(path).map(|_| Self::Ruyi),
        }
    }

    pub fn syntax(self) -> Syntax {
        match self {
            Self::Changelog => Syntax::Debian,
            Self::Spec => Syntax::Rpm,
            Self::Cargo | Self::Ruyi => Syntax::SemVer,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trouble {
    /// The file does not say what its version is.
    Broken,
    Conflict,
    /// The meaning is plain, but dpkg, rpm or cargo would refuse or misread the file.
    Misread,
    /// The version cannot be worked out without running something.
    Unknown,
}

#[derive(Clone, Debug)]
pub struct Problem {
    pub trouble: Trouble,
    pub message: Phrase,
    pub span: Span,
}

impl Problem {
    pub fn new(trouble: Trouble, message: Phrase, span: Span) -> Self {
        Self {
            trouble,
            message,
            span,
        }
    }
}

const BOM: char = '\u{FEFF}';
const CONFLICT: &str = "<<<<<<< ";

/// Where the text starts, after any byte order mark.
fn start_of(text: &str) -> usize {
    if text.starts_with(BOM) {
        BOM.len_utf8()
    } else {
        0
    }
}

/// The problems that stop a file of any format from being read.
fn unreadable(text: &str) -> Option<Problem> {
    let bytes = text.as_bytes();
    if memchr::memchr(0, &bytes[..bytes.len().min(64)]).is_some() {
        return Some(Problem::new(Trouble::Broken, say!("file-not-text"), 0..0));
    }
    if !text.trim_end().contains('\n') && text.trim_end().contains('\r') {
        return Some(Problem::new(
            Trouble::Broken,
            say!("file-ends-lines-in-cr"),
            0..0,
        ));
    }
    let opening = memchr::memmem::find_iter(bytes, CONFLICT)
        .find(|&at| at == start_of(text) || bytes[at - 1] == b'\n')?;
    Some(Problem::new(
        Trouble::Conflict,
        say!("file-has-conflict"),
        text::line_at(text, opening),
    ))
}

/// `@VERSION@`, `${version}`, `{{ version }}` and the like, in a manifest that is a template.
pub fn is_placeholder(version: &str) -> bool {
    version.contains(['@', '#', '$', '{', '<', '_'])
        && text::regex!(r"@\w+@|#\w+#|\$\{?[A-Za-z]|\{\{|^<\w+>|__\w+__").is_match(version)
}

/// The span of `part`, which must be a slice of `text`.
pub fn span_in(text: &str, part: &str) -> Span {
    let start = part.as_ptr() as usize - text.as_ptr() as usize;
    start..start + part.len()
}

/// The first byte that is not UTF-8, as a problem for a tool that insists on UTF-8.
fn not_utf8(text: &str, tool: &str) -> Option<Problem> {
    let mut leads = memchr::memchr_iter(0xF4, text.as_bytes());
    let at = leads.find(|&at| text[at..].chars().next().and_then(text::raw_byte).is_some())?;
    Some(Problem::new(
        Trouble::Misread,
        say!("file-not-utf8", tool),
        at..at + 4,
    ))
}
