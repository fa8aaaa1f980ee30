//! Changes a spec's version where each part of it is written, so that its macros stay.

use super::value::DIST_MARK;
use super::{Spec, Tag, read};
use crate::text::{self, Edits, Span, regex};
use crate::version::Parts;
use crate::version::rpm::DIST;

type Field = fn(&Spec) -> Option<&Tag>;

/// The spec with this version, or which tag could not be changed. `%autorelease` is left to count,
/// unless `pin` asks for the release as given.
pub fn set_version(text: &str, evr: &str, pin: bool) -> Result<String, &'static str> {
    let wanted = Parts::of(evr);
    let mut text =
        set_tag(text, |spec| spec.version.as_ref(), wanted.upstream, pin).ok_or("Version")?;
    if let Some(release) = wanted
        .revision
        .filter(|_| pin || !read(&text).is_autorelease())
    {
        text = set_release(&text, release, pin).ok_or("Release")?;
    }
    let text = set_epoch(&text, wanted.epoch).ok_or("Epoch")?;
    // One macro may feed several tags, so a later edit can undo an earlier one.
    let kept = read(&text).epoch_version()
        == Some(
            Parts {
                revision: None,
                ..wanted
            }
            .to_string(),
        );
    if kept { Ok(text) } else { Err("Version") }
}

/// What stands before and after the dist tag may be written in two places, so each is set by itself.
fn set_release(text: &str, wanted: &str, pin: bool) -> Option<String> {
    let field: Field = |spec| spec.release.as_ref();
    let current = field(&read(text))?.render(None);
    let halfway = current.split_once(DIST).zip(wanted.split_once(DIST));
    let halfway = halfway.and_then(|((_, minor), (count, _))| {
        set_tag(text, field, &format!("{count}{DIST}{minor}"), false)
    });
    set_tag(halfway.as_deref().unwrap_or(text), field, wanted, pin)
}

fn set_epoch(text: &str, wanted: Option<&str>) -> Option<String> {
    let spec = read(text);
    let edit = match (&spec.epoch, wanted) {
        (None, None) => return Some(text.to_owned()),
        (Some(_), Some(epoch)) => return set_tag(text, |spec| spec.epoch.as_ref(), epoch, false),
        (Some(tag), None) => {
            let line = text::line_at(text, tag.written.start);
            (
                line.start
                    ..text[line.end..]
                        .find('\n')
                        .map_or(text.len(), |end| line.end + end + 1),
                String::new(),
            )
        }
        (None, Some(epoch)) => {
            // Lined up with the `Version` tag that it goes above.
            let value = spec.version.as_ref()?.written.start;
            let start = text::line_at(text, value).start;
            let gap = text[start..value]
                .split_once(':')
                .map_or(" ", |(_, gap)| gap);
            let gap = if gap.len() > 1 && !gap.contains('\t') {
                format!("{gap}  ")
            } else {
                gap.to_owned()
            };
            (
                start..start,
                format!("Epoch:{gap}{epoch}{}", text::newline(text)),
            )
        }
    };
    Some(text::replace(text, vec![edit]))
}

/// Tries the least edits first, and takes the first that evaluates to `wanted`.
fn set_tag(text: &str, field: Field, wanted: &str, overwrite: bool) -> Option<String> {
    let spec = read(text);
    let tag = field(&spec)?;
    let marked = wanted.replace(DIST, &DIST_MARK.to_string());
    let mut attempts: Vec<Edits> = vec![Vec::new()];
    attempts.extend(token_by_token(tag, &marked));
    attempts.extend(differing_middle(tag, &marked));
    if overwrite || !text[tag.written.clone()].replace(DIST, "").contains('%') {
        attempts.push(vec![(tag.written.clone(), wanted.to_owned())]);
    }
    let edited = attempts.into_iter().map(|edits| text::replace(text, edits));
    edited
        .into_iter()
        .find(|edited| field(&read(edited)).is_some_and(|tag| tag.render(None) == wanted))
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
