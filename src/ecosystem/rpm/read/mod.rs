//! RPM spec files. Macros are evaluated, and nothing is ever run.

mod builtin;
mod expand;
mod expression;
mod forge;
pub mod log;
mod macros;
pub mod outline;
mod pattern;
mod preamble;
mod shell;
mod shell_tools;

use std::sync::Arc;

use anyhow::Result;

use self::outline::Outline;
pub use self::preamble::{evaluate, outline};
use super::SpecFile;
use crate::change::ecosystem::Read;
use crate::change::{Package, View};
use crate::model::manifest::Manifest;
use crate::model::manifest::expansion::{COUNT_END, COUNT_START, DIST_MARK};
use crate::model::manifest::spec::{Spec, Tag};
use crate::model::version::rpm::DIST;
use crate::model::version::{Parts, Syntax, Version};
use crate::model::{Platform, Problem, Trouble};
use crate::text::{self, Source, Span, Spot, regex};
use crate::words::say;

/// In a version, the place of a `Version` that cannot be worked out.
pub const UNKNOWN: &str = "VERSION";

impl Tag {
    /// The value with a literal `%{?dist}`, and `count` for the number that `%autorelease` counts.
    pub(super) fn render(&self, count: Option<u64>) -> String {
        let text = self.value.text.replace(DIST_MARK, DIST);
        let Some((before, rest)) = text.split_once(COUNT_START) else {
            return text;
        };
        let (base, after) = rest.split_once(COUNT_END).unwrap_or((rest, ""));
        let number = count.map(|count| {
            count
                .saturating_add(base.parse().unwrap_or(1))
                .saturating_sub(1)
        });
        format!(
            "{before}{}{after}",
            number.map_or("%autorelease".to_owned(), |number| number.to_string())
        )
    }

    /// Where the first difference from `other` is written: in the tag, or in the macro that it uses.
    fn locate(&self, other: Option<&str>) -> Span {
        let own = self.render(Some(1));
        let same = other.map_or(0, |other| {
            own.bytes()
                .zip(other.bytes())
                .take_while(|(a, b)| a == b)
                .count()
        });
        // Past a marker the rendered offsets no longer match those of the value.
        let literal = self
            .value
            .text
            .find([DIST_MARK, COUNT_START])
            .unwrap_or(self.value.text.len());
        let at = same.min(literal.saturating_sub(1));
        match self.value.piece_at(at) {
            Some(piece) if other.is_some() || piece.len() >= literal => piece,
            _ => self.written.clone(),
        }
    }
}

/// Whether this is rpm's kind of `.spec`, and not PyInstaller's, buildozer's or another tool's.
pub fn is_rpm(text: &str) -> bool {
    let mut tags = 0;
    text[crate::model::problem::start_of(text)..]
        .lines()
        .flat_map(|line| line.split('\r'))
        .any(|line| {
            let starts = |word: &str| {
                line.get(..word.len())
                    .is_some_and(|start| start.eq_ignore_ascii_case(word))
            };
            for (bit, tag) in ["name", "version", "release", "summary"]
                .into_iter()
                .enumerate()
            {
                tags |= u8::from(
                    starts(tag) && line[tag.len()..].trim_start().starts_with([':', '：']),
                ) << bit;
            }
            tags == 0b1111
                || ["%description", "%prep", "%files", "%changelog"]
                    .into_iter()
                    .any(starts)
        })
        || text.contains("N\0a\0m\0e\0:")
}

pub fn read(source: &Source, platform: Platform) -> Spec {
    let text = &source.text;
    let unreadable = crate::model::problem::unreadable(text);
    let mut spec = evaluate(text, platform);
    if let Some(problem) = unreadable {
        spec.problems = vec![problem];
    } else if crate::model::problem::start_of(text) > 0 {
        let message = say!("spec-has-bom");
        spec.problems.push(Problem::new(
            Trouble::Misread,
            message,
            0..crate::model::problem::start_of(text),
        ));
    } else if let Some(line) = unclosed_if(text) {
        spec.problems
            .push(Problem::new(Trouble::Misread, say!("if-unclosed"), line));
    } else {
        spec.problems.extend(
            crate::model::problem::not_utf8(source, "rpm")
                .filter(|problem| is_in_header(text, problem.span.start)),
        );
    }
    spec
}

/// The last `%if` that has no `%endif`.
fn unclosed_if(text: &str) -> Option<Span> {
    let mut open = Vec::new();
    for at in memchr::memchr_iter(b'%', log::before(text).as_bytes()) {
        let rest = &text[at + 1..];
        if rest.starts_with("endif") {
            open.pop();
        } else if rest.starts_with("if")
            && let line = text::line_at(text, at)
            && regex!(r"^\s*%if(n?arch|n?os)?\s").is_match(&text[line.clone()])
        {
            open.push(line);
        }
    }
    let closes_later = text[log::before(text).len()..].contains("%endif");
    open.pop().filter(|_| !closes_later)
}

/// Comments and the build's scripts may be in any encoding, but not what goes into the package's header.
fn is_in_header(text: &str, at: usize) -> bool {
    let line = text::line_at(text, at);
    let sections =
        text::regex!(r"(?m)^%(?:(prep|build|install|check|files)|description|package|changelog)\b");
    let section = sections.captures_iter(&text[..line.start]).last();
    !text[line].trim_start().starts_with('#')
        && section.is_none_or(|section| section.get(1).is_none())
}

impl Spec {
    pub(super) fn known(tag: &Option<Tag>) -> Option<Option<&Tag>> {
        tag.as_ref()
            .is_none_or(|tag| tag.value.doubt().is_none())
            .then_some(tag.as_ref())
    }

    /// `[E:]V`, which is what `%autorelease` restarts on.
    pub fn epoch_version(&self) -> Option<String> {
        let epoch = Self::known(&self.epoch)?.map(|epoch| epoch.render(None) + ":");
        Some(epoch.unwrap_or_default() + &Self::known(&self.version)??.render(None))
    }

    /// `[E:]V-R`. Without a count, `%autorelease` stands for its number.
    pub fn evr(&self, count: Option<u64>) -> Option<String> {
        let release =
            Self::known(&self.release)?.map(|release| format!("-{}", release.render(count)));
        Some(self.epoch_version()? + &release.unwrap_or_default())
    }

    pub fn is_autorelease(&self) -> bool {
        self.release
            .as_ref()
            .is_some_and(|release| release.value.text.contains(COUNT_START))
    }

    /// The place to change for the part of `evr` that starts at `offset`. Where `evr` differs from
    /// `other`, that leads to the macro that makes the difference.
    pub fn locate(&self, evr: &str, offset: usize, other: Option<&str>) -> Span {
        let (own, other) = (Parts::of(evr), other.map(Parts::of));
        let (tag, theirs) = if offset < own.upstream_span().start {
            (&self.epoch, other.and_then(|other| other.epoch))
        } else if offset <= own.upstream_span().end {
            (&self.version, other.map(|other| other.upstream))
        } else {
            (&self.release, other.and_then(|other| other.revision))
        };
        tag.as_ref()
            .or(self.version.as_ref())
            .map_or(0..0, |tag| tag.locate(theirs))
    }
}

fn package(source: &Arc<Source>, platform: Platform) -> Package {
    let mut spec = read(source, platform);
    let mut package = Package::new(&SpecFile, source);
    let stem = text::split_path(&source.path).1.strip_suffix(".spec");
    if let Some(name) = spec.name.as_deref().or(stem) {
        name.clone_into(&mut package.name);
    }
    package.problems = std::mem::take(&mut spec.problems);
    package.version = spec.evr(None).map(|evr| Version::new(Syntax::Rpm, evr));
    package.written = package.spot(spec.version.as_ref().map_or(0..0, |tag| tag.locate(None)));
    package.manifest = Manifest::Spec(spec.into());
    package
}

impl Read for SpecFile {
    fn name(&self) -> &'static str {
        "RPM spec"
    }

    fn syntax(&self) -> Syntax {
        Syntax::Rpm
    }

    fn claims(&self, path: &str) -> bool {
        path.ends_with(".spec")
    }

    fn covers(&self, path: &str) -> bool {
        self.claims(path) || text::split_path(path).1 == "sources"
    }

    fn read(&self, source: &Arc<Source>) -> Option<Package> {
        is_rpm(&source.text).then(|| package(source, Platform::default()))
    }

    fn complete(&self, read: Package, view: &View) -> Result<Option<Package>> {
        Ok(Some(match view.platform() {
            Some(platform) if read.spec().is_some() => package(&read.source, platform),
            _ => read,
        }))
    }

    fn locate(&self, package: &Package, part: Span, other: Option<&str>) -> Spot {
        match (package.spec(), &package.version) {
            (Some(spec), Some(version)) => package.spot(spec.locate(version, part.start, other)),
            _ => package.written.clone(),
        }
    }

    fn written_against(&self, package: &Package, other: &str) -> Spot {
        let own = package.version.as_ref();
        match own.and_then(|own| own.syntax.deciding_part(own, other)) {
            Some((_, part)) => self.locate(package, part, Some(other)),
            None => package.written.clone(),
        }
    }

    fn paths_for_name(&self, name: &str) -> Vec<String> {
        vec![format!("{name}.spec"), format!("{name}/{name}.spec")]
    }

    /// A patch, or the list of the spec's tarballs.
    fn may_be_source(&self, path: &str) -> bool {
        path.ends_with(".patch") || path.ends_with(".diff") || text::split_path(path).1 == "sources"
    }

    /// rpmbuild's `SOURCES` goes with `SPECS`.
    fn manifests_for_sources(&self, folder: &str) -> Option<String> {
        let (above, name) = text::split_path(folder);
        (name == "SOURCES").then(|| text::join_path(above, "SPECS"))
    }
}

impl Package {
    pub(super) fn spec(&self) -> Option<&Spec> {
        match &self.manifest {
            Manifest::Spec(spec) => Some(spec),
            _ => None,
        }
    }

    pub(super) fn platform(&self) -> Platform {
        self.spec().map(|spec| spec.platform).unwrap_or_default()
    }

    /// Whether a subpackage may have a version of its own. Few do, and the rest need no outline.
    pub(super) fn may_have_other_versions(&self) -> bool {
        let text = &self.source.text;
        let first = self
            .spec()
            .and_then(|_| memchr::memmem::find(text.as_bytes(), b"%package"));
        first.is_some_and(|at| {
            preamble::has_tag(&text[at..log::start(text).unwrap_or(text.len()).max(at)])
        })
    }

    pub(super) fn outline(&self) -> Option<Outline> {
        Some(outline(&self.source.text, self.spec()?.platform))
    }

    /// openSUSE's way: the build service counts the releases, and the log is in a `.changes` file.
    pub(super) fn has_release_zero(&self) -> bool {
        let release = self.spec().and_then(|spec| spec.release.as_ref());
        release.is_some_and(|release| release.value.text == "0")
    }

    pub(super) fn is_autorelease(&self) -> bool {
        self.spec().is_some_and(Spec::is_autorelease)
    }
}
