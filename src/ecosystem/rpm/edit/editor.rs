//! Changes a spec's version where each part of it is written, so that its macros stay.

use super::autorelease;
use crate::ecosystem::rpm::read::{UNKNOWN, evaluate};
use crate::model::Platform;
use crate::model::manifest::expansion::DIST_MARK;
use crate::model::manifest::spec::{Spec, Tag};
use crate::model::version::Parts;
use crate::model::version::rpm::DIST;
use crate::text::{self, Edits, Source, Span, regex};

/// Finds one tag in a spec's text.
pub(super) type Field<'a> = &'a dyn Fn(&str) -> Option<Tag>;

pub struct Editor {
    pub platform: Platform,
    /// The release is written as given, even over `%autorelease`.
    pub pin: bool,
}

impl Editor {
    fn read(&self, text: &str) -> Spec {
        evaluate(text, self.platform)
    }

    /// The spec with this version, or which tag could not be changed.
    pub fn set_version(&self, source: &Source, evr: &str) -> Result<Source, &'static str> {
        let wanted = Parts::of(evr);
        let release_tag: Field = &|text| self.read(text).release;
        if wanted.upstream == UNKNOWN {
            return set_release(source, release_tag, wanted.tail(), false).ok_or("Release");
        }
        let version: Field = &|text| self.read(text).version;
        let mut edited = set_tag(source, version, wanted.upstream, self.pin)
            .or_else(|| {
                set_tag(
                    &without_tail(source, version, wanted.upstream)?,
                    version,
                    wanted.upstream,
                    false,
                )
            })
            .ok_or("Version")?;
        if let Some(release) = wanted.revision {
            let spec = self.read(&edited.text);
            let followed = if spec.is_autorelease() && !self.pin {
                let restarts = spec.version.map(|it| it.render(None))
                    != version(&source.text).map(|it| it.render(None));
                autorelease::set_flags(&edited, self.platform, release, restarts)
            } else {
                set_release(&edited, release_tag, release, self.pin)
            };
            edited = followed.ok_or("Release")?;
        }
        let source = self.set_epoch(&edited, wanted.epoch).ok_or("Epoch")?;
        // One macro may feed several tags, so a later edit can undo an earlier one.
        let kept = self.read(&source.text).epoch_version() == Some(wanted.without_revision());
        if kept { Ok(source) } else { Err("Version") }
    }

    fn set_epoch(&self, source: &Source, wanted: Option<&str>) -> Option<Source> {
        let text = &source.text;
        let spec = self.read(text);
        let edit = match (&spec.epoch, wanted) {
            (None, None) => return Some(source.clone()),
            (Some(_), Some(epoch)) => {
                return set_tag(source, &|text| self.read(text).epoch, epoch, false);
            }
            (Some(tag), None) => {
                let line = text::line_at(text, tag.written.start);
                let end = text[line.end..]
                    .find('\n')
                    .map_or(text.len(), |end| line.end + end + 1);
                (line.start..end, String::new())
            }
            (None, Some(epoch)) => {
                // Lined up with the `Version` tag that it goes above.
                let value = spec.version.as_ref()?.written.start;
                let start = text::line_at(text, value).start;
                let gap = text[start..value]
                    .split_once(':')
                    .map_or(" ", |(_, gap)| gap);
                let more = if gap.len() > 1 && !gap.contains('\t') {
                    "  "
                } else {
                    ""
                };
                (
                    start..start,
                    format!("Epoch:{gap}{more}{epoch}{}", text::newline(text)),
                )
            }
        };
        Some(source.edited(vec![edit]))
    }
}

/// The spec without the snapshot or the prerelease that ends its `Version`, macros and all, where the
/// wanted version has none.
fn without_tail(source: &Source, field: Field, wanted: &str) -> Option<Source> {
    let written = field(&source.text)?.written;
    let text = &source.text[written.clone()];
    let at = text.find(|c| matches!(c, '^' | '~') && !wanted.contains(c))?;
    let is_outside_macros = text[..at].matches('{').count() == text[..at].matches('}').count();
    is_outside_macros.then(|| source.edited(vec![(written.start + at..written.end, "")]))
}

/// What stands before and after the dist tag may be written in two places, so each is set by itself.
pub(super) fn set_release(
    source: &Source,
    field: Field,
    wanted: &str,
    overwrite: bool,
) -> Option<Source> {
    let current = field(&source.text)?.render(None);
    let halfway = current.split_once(DIST).zip(wanted.split_once(DIST));
    let halfway = halfway.and_then(|((_, minor), (count, _))| {
        set_tag(source, field, &format!("{count}{DIST}{minor}"), false)
    });
    set_tag(halfway.as_ref().unwrap_or(source), field, wanted, overwrite)
}

/// Tries the least edits first, and takes the first that evaluates to `wanted`.
fn set_tag(source: &Source, field: Field, wanted: &str, overwrite: bool) -> Option<Source> {
    let text = &source.text;
    let tag = field(text)?;
    let marked = wanted.replace(DIST, &DIST_MARK.to_string());
    let mut attempts: Vec<Edits> = vec![Vec::new()];
    attempts.extend(token_by_token(&tag, &marked));
    attempts.extend(before_conditional(text, &tag, &marked));
    attempts.extend(differing_middle(&tag, &marked));
    // rpm refuses a macro with an empty body.
    let empties_macro = |(span, with): &(Span, String)| {
        let line = text::line_at(text, span.start);
        with.is_empty()
            && span.end >= line.end
            && text[line.start..span.start].split_whitespace().count() == 2
            && text[..span.start].ends_with([' ', '\t'])
            && text[line].trim_start().starts_with('%')
    };
    attempts.retain(|edits| !edits.iter().any(empties_macro));
    if overwrite || !text[tag.written.clone()].replace(DIST, "").contains('%') {
        attempts.push(vec![(tag.written.clone(), wanted.to_owned())]);
    }
    let mut edited = attempts.into_iter().map(|edits| source.edited(edits));
    // An emptied `%{?pre:…}` gives the right version once, and a wrong one at the next prerelease.
    let keeps_conditionals =
        |edited: &Source| edited.text.matches(":}").count() <= text.matches(":}").count();
    edited.find(|edited| {
        keeps_conditionals(edited)
            && field(&edited.text).is_some_and(|tag| tag.render(None) == wanted)
    })
}

fn tokens(text: &str) -> Vec<Span> {
    regex!(r"(?s)\d+|[A-Za-z]+|.")
        .find_iter(text)
        .map(|token| token.range())
        .collect()
}

/// For a value of the same shape, such as `%{major}.%{minor}`: each differing token in its place.
fn token_by_token(tag: &Tag, wanted: &str) -> Option<Edits> {
    let (old, new) = (tokens(&tag.value.text), tokens(wanted));
    let pairs = (old.len() == new.len()).then(|| old.into_iter().zip(new))?;
    let differing = pairs.filter(|(old, new)| tag.value.text[old.clone()] != wanted[new.clone()]);
    differing
        .map(|(old, new)| Some((tag.value.sources(old).next()?, unmark(&wanted[new]))))
        .collect()
}

/// A further number goes before a conditional that is off, such as the snapshot in `1.2%{!?tag:^%{date}}`.
fn before_conditional(text: &str, tag: &Tag, wanted: &str) -> Option<Edits> {
    let added = wanted.strip_prefix(tag.value.text.as_str())?;
    regex!(r"^(\.\d+)+$").find(added)?;
    let conditional = regex!(r"%\{[?!]+\w+:").find(&text[tag.written.clone()])?;
    let at = tag.written.start + conditional.start();
    Some(vec![(at..at, added.to_owned())])
}

/// The one stretch between what the values share at their start and end, replaced as a whole.
fn differing_middle(tag: &Tag, wanted: &str) -> Vec<Edits> {
    let current = tag.value.text.as_str();
    let (old, new) = (tokens(current), tokens(wanted));
    let same = |(old, new): &(&Span, &Span)| current[(*old).clone()] == wanted[(*new).clone()];
    let head = old.iter().zip(&new).take_while(same).count();
    let tail = old[head..]
        .iter()
        .rev()
        .zip(new[head..].iter().rev())
        .take_while(same)
        .count();
    let middle = |tokens: &[Span]| {
        let start = tokens[..head].last().map_or(0, |token| token.end);
        start
            ..tokens[head..tokens.len() - tail]
                .last()
                .map_or(start, |token| token.end)
    };
    let (old, replacement) = (middle(&old), unmark(&wanted[middle(&new)]));
    let appended = (old.start == current.len()).then_some(tag.written.end..tag.written.end);
    let places = appended.into_iter().chain(tag.value.sources(old));
    places
        .map(|place| vec![(place, replacement.clone())])
        .collect()
}

fn unmark(text: &str) -> String {
    text.replace(DIST_MARK, DIST)
}
