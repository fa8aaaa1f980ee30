//! The syntax and order of Debian, RPM, SemVer and Maven version strings.

pub mod copied;
pub mod debian;
pub mod maven;
pub mod number;
pub mod rpm;
pub mod semver;
pub mod spelling;
mod value;

use std::cmp::Ordering;

pub use self::value::Version;
use crate::text::{self, Span};
use crate::words::{Phrase, say};

/// The most bytes that a version may have.
pub const MAX_LENGTH: usize = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Syntax {
    Debian,
    Rpm,
    SemVer,
    Maven,
}

/// Why a string is no version, and which part of it is at fault.
#[derive(Debug)]
pub struct Malformed {
    pub reason: Phrase,
    pub part: Span,
}

impl Malformed {
    fn new(reason: Phrase, part: Span) -> Self {
        Self { reason, part }
    }
}

/// The part of two versions that decides their order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Epoch,
    Upstream,
    Revision,
    Version,
    Release,
    Major,
    Minor,
    Patch,
    Prerelease,
}

impl Part {
    pub fn name(self) -> Phrase {
        match self {
            Self::Epoch => say!("part-epoch"),
            Self::Upstream => say!("part-upstream"),
            Self::Revision => say!("part-revision"),
            Self::Version => say!("part-version"),
            Self::Release => say!("part-release"),
            Self::Major => say!("part-major"),
            Self::Minor => say!("part-minor"),
            Self::Patch => say!("part-patch"),
            Self::Prerelease => say!("part-prerelease"),
        }
    }
}

/// `[EPOCH:]UPSTREAM[-REVISION]`, the shape that Debian and RPM share. Any string splits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Parts<'a> {
    pub epoch: Option<&'a str>,
    pub upstream: &'a str,
    pub revision: Option<&'a str>,
}

impl<'a> Parts<'a> {
    pub fn of(version: &'a str) -> Self {
        // Searched by byte, which for text this short is several times quicker than by character.
        let colon = version.bytes().position(|byte| byte == b':');
        let (epoch, rest) = colon.map_or((None, version), |at| {
            (Some(&version[..at]), &version[at + 1..])
        });
        let hyphen = rest.bytes().rposition(|byte| byte == b'-');
        let (upstream, revision) =
            hyphen.map_or((rest, None), |at| (&rest[..at], Some(&rest[at + 1..])));
        Self {
            epoch,
            upstream,
            revision,
        }
    }

    /// The last part, which is where distributions put their suffixes.
    pub fn tail(&self) -> &'a str {
        self.revision.unwrap_or(self.upstream)
    }

    /// The start of the upstream version, before any word or suffix.
    pub fn leading_numbers(&self) -> &'a str {
        let mut pieces = self
            .upstream
            .split(|c: char| !c.is_ascii_digit() && c != '.');
        pieces.next().unwrap_or(self.upstream)
    }

    /// The number and the joint of a version that holds its number twice, as `12.5.1+0~mr12.5.1` does.
    pub fn number_twice(&self) -> Option<(&'a str, &'a str)> {
        let numbers = self.leading_numbers();
        let joint = self.upstream[numbers.len()..].strip_suffix(numbers)?;
        numbers.contains('.').then_some((numbers, joint))
    }

    pub fn is_native(&self) -> bool {
        self.revision.is_none()
    }

    pub fn cmp_epoch(&self, other: &Parts) -> Ordering {
        match (self.epoch, other.epoch) {
            (None, None) => Ordering::Equal,
            (own, other) => number::compare(own.unwrap_or("0"), other.unwrap_or("0")),
        }
    }

    pub fn epoch_span(&self) -> Span {
        0..self.epoch.map_or(0, str::len)
    }

    pub fn upstream_span(&self) -> Span {
        let start = self.epoch.map_or(0, |epoch| epoch.len() + 1);
        start..start + self.upstream.len()
    }

    pub fn tail_span(&self) -> Span {
        let upstream = self.upstream_span();
        self.revision.map_or(upstream.clone(), |r| {
            upstream.end + 1..upstream.end + 1 + r.len()
        })
    }

    pub fn with_epoch(&self, epoch: Option<&str>) -> String {
        Parts { epoch, ..*self }.to_string()
    }

    pub fn with_upstream(&self, upstream: &str) -> String {
        Parts { upstream, ..*self }.to_string()
    }

    pub fn with_revision(&self, revision: &str) -> String {
        Parts {
            revision: Some(revision),
            ..*self
        }
        .to_string()
    }

    pub fn without_revision(&self) -> String {
        Parts {
            revision: None,
            ..*self
        }
        .to_string()
    }

    /// The checks that dpkg and rpm have in common. `tool` takes epochs up to `highest_epoch`.
    fn validate(&self, tool: &str, highest_epoch: &str) -> Result<(), Malformed> {
        match self.epoch {
            Some(epoch) if !number::is_number(epoch) => {
                return Err(Malformed::new(say!("epoch-no-number"), self.epoch_span()));
            }
            Some(epoch) if number::compare(epoch, highest_epoch).is_gt() => {
                return Err(Malformed::new(
                    say!("epoch-too-big", tool),
                    self.epoch_span(),
                ));
            }
            _ => {}
        }
        if self.upstream.is_empty() {
            return Err(Malformed::new(say!("upstream-empty"), self.upstream_span()));
        }
        if self.revision == Some("") {
            let hyphen = self.upstream_span().end;
            return Err(Malformed::new(say!("revision-empty"), hyphen..hyphen + 1));
        }
        Ok(())
    }
}

impl std::fmt::Display for Parts<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        if let Some(epoch) = self.epoch {
            write!(f, "{epoch}:")?;
        }
        f.write_str(self.upstream)?;
        self.revision
            .map_or(Ok(()), |revision| write!(f, "-{revision}"))
    }
}

/// Fails at the first character in `span` that is neither alphanumeric nor in `also`.
fn only(version: &str, span: Span, also: &str) -> Result<(), Malformed> {
    let legal = |c: char| c.is_ascii_alphanumeric() || also.contains(c);
    let Some((at, c)) = version[span.clone()]
        .char_indices()
        .find(|&(_, c)| !legal(c))
    else {
        return Ok(());
    };
    let reason = match text::narrow_char(c) {
        ' ' if c == ' ' => say!("holds-space"),
        ' ' => say!("holds-wide-space"),
        ascii if ascii != c => say!(
            "not-ascii",
            written = c.to_string(),
            ascii = ascii.to_string()
        ),
        _ => say!("character-not-allowed", written = c.to_string()),
    };
    Err(Malformed::new(
        reason,
        span.start + at..span.start + at + c.len_utf8(),
    ))
}

/// The version without the `v` of a tag name.
pub fn strip_v(version: &str) -> &str {
    version
        .strip_prefix(['v', 'V'])
        .filter(|rest| number::starts_with_digit(rest))
        .unwrap_or(version)
}

impl Syntax {
    /// Whether its versions are a distribution's, with an epoch and a revision around upstream's.
    pub fn is_packaging(self) -> bool {
        matches!(self, Self::Debian | Self::Rpm)
    }

    pub fn validate(self, version: &str) -> Result<(), Malformed> {
        if version.len() > MAX_LENGTH {
            return Err(Malformed::new(
                say!("version-too-long", most = MAX_LENGTH),
                0..version.len(),
            ));
        }
        match self {
            Self::Debian => debian::validate(version),
            Self::Rpm => rpm::validate(version),
            Self::SemVer => semver::parse(version).map(drop),
            Self::Maven => maven::validate(version),
        }
    }

    /// The package manager's order. dpkg, rpm and Maven order any two strings; SemVer only valid ones.
    pub fn compare(self, a: &str, b: &str) -> Option<Ordering> {
        match self {
            Self::Debian => Some(debian::compare(a, b)),
            Self::Rpm => Some(rpm::compare(a, b)),
            Self::Maven => Some(maven::compare(a, b)),
            Self::SemVer => Some(semver::read(a)?.cmp_precedence(&semver::read(b)?)),
        }
    }

    /// As [`Self::compare`], for the versions of dpkg and rpm.
    pub fn compare_parts(self, a: Parts, b: Parts) -> Ordering {
        if self == Self::Rpm {
            rpm::compare_parts(a, b)
        } else {
            debian::compare_parts(a, b)
        }
    }

    pub fn is_above(self, a: &str, b: &str) -> bool {
        self.compare(a, b) == Some(Ordering::Greater)
    }

    /// The first part in which the versions differ, and its span in `a`.
    pub fn deciding_part(self, a: &str, b: &str) -> Option<(Part, Span)> {
        let (compare, names): (fn(&str, &str) -> Ordering, _) = match self {
            Self::Debian => (debian::compare_part, [Part::Upstream, Part::Revision]),
            Self::Rpm => (rpm::compare_part, [Part::Version, Part::Release]),
            Self::SemVer => return semver::deciding_part(a, b),
            Self::Maven => {
                return maven::compare(a, b)
                    .is_ne()
                    .then_some((Part::Version, 0..a.len()));
            }
        };
        let (a, b) = (Parts::of(a), Parts::of(b));
        if a.cmp_epoch(&b).is_ne() {
            Some((
                Part::Epoch,
                if a.epoch.is_some() {
                    a.epoch_span()
                } else {
                    a.upstream_span()
                },
            ))
        } else if compare(a.upstream, b.upstream).is_ne() {
            Some((names[0], a.upstream_span()))
        } else {
            let differs = self.compare_parts(a, b).is_ne();
            differs.then(|| (names[1], a.tail_span()))
        }
    }

    /// The part that upstream chose.
    pub fn upstream(self, version: &str) -> &str {
        match self {
            Self::SemVer => version.split(['-', '+']).next().unwrap_or(version),
            Self::Maven => maven::split(version).0,
            _ => Parts::of(version).upstream,
        }
    }

    /// The valid version that a malformed one most likely means.
    pub fn repair(self, version: &str) -> Option<String> {
        if version.len() > MAX_LENGTH {
            return None;
        }
        let version = strip_v(&text::typed(version)).to_owned();
        let repaired = match self {
            Self::Debian => debian::repair(&version),
            Self::Rpm => rpm::repair(&version),
            Self::SemVer => semver::repair(&version),
            Self::Maven => version.replace(',', "."),
        };
        self.validate(&repaired).is_ok().then_some(repaired)
    }
}
