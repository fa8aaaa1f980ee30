//! RPM spec files. Macros are evaluated, and nothing is ever run.

mod builtin;
pub mod edit;
mod expand;
mod expression;
mod follow;
mod forge;
pub mod log;
mod macros;
pub mod outline;
mod pattern;
mod platform;
mod preamble;
mod shell;
mod shell_tools;
pub mod snapshot;
mod switches;
mod value;

use std::sync::Arc;

use anyhow::Result;

use self::outline::Outline;
pub use self::platform::Platform;
pub use self::preamble::{evaluate, outline};
use self::value::{COUNT_END, COUNT_START, DIST_MARK, Value};
use super::{Draft, Kind, NewVersion, Package, Problem, Purpose, Tree, Trouble};
use crate::text::{self, Source, Span, Spot};
use crate::version::rpm::DIST;
use crate::version::{Parts, Syntax, Version};
use crate::words::say;

#[derive(Clone, Debug)]
pub struct Tag {
    value: Value,
    /// The value as written, or the macro call that produced the tag.
    pub written: Span,
}

impl Tag {
    /// The value with a literal `%{?dist}`, and `count` for the number that `%autorelease` counts.
    fn render(&self, count: Option<u64>) -> String {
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

#[derive(Clone, Debug, Default)]
pub struct Spec {
    pub platform: Platform,
    pub name: Option<String>,
    pub epoch: Option<Tag>,
    pub version: Option<Tag>,
    pub release: Option<Tag>,
    pub problems: Vec<Problem>,
    /// The `Release` line names the dist tag or `%autorelease`, whether or not it has a value.
    pub uses_dist: bool,
}

/// Whether this is rpm's kind of `.spec`, and not PyInstaller's, buildozer's or another tool's.
pub fn is_rpm(text: &str) -> bool {
    let mut tags = 0;
    text[super::start_of(text)..]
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

pub fn read(text: &str, platform: Platform) -> Spec {
    let unreadable = super::unreadable(text);
    let mut spec = evaluate(text, platform);
    if let Some(problem) = unreadable {
        spec.problems = vec![problem];
    } else if super::start_of(text) > 0 {
        let message = say!("spec-has-bom");
        spec.problems.push(Problem::new(
            Trouble::Misread,
            message,
            0..super::start_of(text),
        ));
    } else {
        spec.problems.extend(
            super::not_utf8(text, "rpm").filter(|problem| is_in_header(text, problem.span.start)),
        );
    }
    spec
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
    fn known(tag: &Option<Tag>) -> Option<Option<&Tag>> {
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
    let mut spec = read(&source.text, platform);
    let mut package = Package::new(&SpecFile, source);
    package.name = spec.name.clone().unwrap_or(package.name);
    package.problems = std::mem::take(&mut spec.problems);
    package.version = spec.evr(None).map(|evr| Version::new(Syntax::Rpm, evr));
    package.written = package.spot(spec.version.as_ref().map_or(0..0, |tag| tag.locate(None)));
    package.with_details(spec)
}

pub struct SpecFile;

impl Kind for SpecFile {
    fn name(&self) -> &'static str {
        "RPM spec"
    }

    fn syntax(&self) -> Syntax {
        Syntax::Rpm
    }

    fn claims(&self, path: &str) -> bool {
        path.ends_with(".spec")
    }

    fn read(&self, source: &Arc<Source>) -> Option<Package> {
        is_rpm(&source.text).then(|| package(source, Platform::default()))
    }

    fn complete(&self, read: Package, tree: &dyn Tree) -> Result<Option<Package>> {
        Ok(Some(match tree.platform() {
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

    fn write(&self, changes: &[NewVersion], _: &dyn Tree, draft: &mut Draft) -> Result<()> {
        for change in changes {
            draft.rewrite(&change.package.source, edited(change)?);
        }
        Ok(())
    }
}

/// The spec's text with the new version, and with all that must follow it.
pub fn edited(change: &NewVersion) -> Result<String> {
    let NewVersion {
        package,
        version,
        purpose,
    } = *change;
    let editor = edit::Editor {
        platform: package.platform(),
        pin: purpose == Purpose::Build,
    };
    let mut refusal = None;
    for text in switches::starts(&package.source.text, version, editor.platform) {
        let text = match purpose {
            Purpose::Snapshot(snapshot) => snapshot.put_in(&text, editor.platform)?,
            _ => text,
        };
        match editor.set_version(&text, version) {
            Ok(edited) => return Ok(follow::all(&editor, &package.source.text, edited)),
            Err(tag) => refusal = refusal.or(Some(tag)),
        }
    }
    let tag = refusal.unwrap_or("Version");
    Err(say!("tag-not-editable", path = package.path(), tag, version).into())
}

impl Package {
    pub fn spec(&self) -> Option<&Spec> {
        self.details()
    }

    pub fn platform(&self) -> Platform {
        self.spec().map(|spec| spec.platform).unwrap_or_default()
    }

    /// Whether a subpackage may have a version of its own. Few do, and the rest need no outline.
    pub fn may_have_other_versions(&self) -> bool {
        let text = &self.source.text;
        let first = self
            .spec()
            .and_then(|_| memchr::memmem::find(text.as_bytes(), b"%package"));
        first.is_some_and(|at| {
            preamble::has_tag(&text[at..log::start(text).unwrap_or(text.len()).max(at)])
        })
    }

    pub fn outline(&self) -> Option<Outline> {
        Some(outline(&self.source.text, self.spec()?.platform))
    }

    /// openSUSE's way: the build service counts the releases, and the log is in a `.changes` file.
    pub fn has_release_zero(&self) -> bool {
        let release = self.spec().and_then(|spec| spec.release.as_ref());
        release.is_some_and(|release| release.value.text == "0")
    }

    pub fn is_autorelease(&self) -> bool {
        self.spec().is_some_and(Spec::is_autorelease)
    }

    /// With this number for `%autorelease`, if it has that.
    pub fn counted(&self, count: u64) -> Self {
        let mut counted = self.clone();
        if let Some(spec) = self.spec() {
            counted.version = spec
                .evr(Some(count))
                .map(|evr| Version::new(Syntax::Rpm, evr));
        }
        counted
    }
}
