//! One entry of a changelog in conflict, put above another or joined with it.

use anyhow::{Context as _, Result, ensure};
use foldhash::HashSet;
use jiff::fmt::rfc2822::DateTimeParser;

use super::number::{is_from_newer_line, renumbered};
use crate::change::ecosystem::{BranchKind, Conflict};
use crate::ecosystem::debian::read::{Entry, entries};
use crate::model::series::Target;
use crate::model::version::debian;
use crate::model::{Context, is_unreleased};
use crate::text::{self, Source, regex, span_in};
use crate::words::say;

/// An entry with the text up to the next one, as a file of its own.
#[derive(Clone)]
pub struct Block(pub Source);

impl Block {
    fn entry(&self) -> Result<Entry<'_>> {
        entries(&self.0.text)
            .next()
            .with_context(|| say!("changelog-without-heading"))
    }

    pub fn version(&self) -> &str {
        entries(&self.0.text)
            .next()
            .map_or("", |entry| entry.version)
    }

    pub fn is(&self, other: &Self) -> bool {
        self.0.bytes().trim_ascii_end() == other.0.bytes().trim_ascii_end()
    }

    pub fn is_open(&self, cx: &Context) -> bool {
        self.entry()
            .is_ok_and(|entry| cx.scheme.is_pending(entry.target))
    }

    fn date(&self) -> Option<&str> {
        Some(self.entry().ok()?.signature?.rsplit_once('>')?.1.trim())
    }

    /// Its rank, and its word in the heading.
    fn urgency(&self) -> Option<(usize, &str)> {
        let word = regex!(r"^.*urgency=(\w+)")
            .captures(&self.0.text)?
            .get(1)?
            .as_str();
        let ranks = ["low", "medium", "high", "critical", "emergency"];
        Some((
            ranks.iter().position(|it| it.eq_ignore_ascii_case(word))?,
            word,
        ))
    }

    /// With the next number after the entry beneath, unless it is above that, and dated no earlier.
    pub fn above(&self, beneath: &Self, conflict: &Conflict) -> Result<Self> {
        let (entry, mut edits) = (self.entry()?, Vec::new());
        let (target, line) = (entry.target, beneath.entry()?.target);
        ensure!(
            !is_for_other_series(target, line, conflict),
            say!("conflict-of-series", target, line)
        );
        if debian::compare(entry.version, beneath.version()).is_le()
            || is_from_newer_line(entry.version, beneath.version(), conflict)
        {
            let next = renumbered(entry.version, beneath.version(), conflict);
            let next =
                next.with_context(|| say!("conflict-has-no-next", version = beneath.version()))?;
            edits.push((entry.version_span.clone(), next));
        }
        let moment = |date: &str| {
            DateTimeParser::new()
                .relaxed_weekday(true)
                .parse_timestamp(date)
                .ok()
        };
        if let (Some(own), Some(least)) = (self.date(), beneath.date())
            && moment(own)
                .zip(moment(least))
                .is_some_and(|(own, least)| own < least)
        {
            edits.push((span_in(&self.0.text, own), least.to_owned()));
        }
        Ok(Self(self.0.edited(edits)))
    }

    fn items(&self) -> Vec<&str> {
        self.entry()
            .map_or(Vec::new(), |entry| items(&self.0.text[entry.changes]))
    }

    /// This open entry with the lines that the other has gained since `start`, under the higher of their
    /// versions, unless the other's is of another line.
    pub fn joined(&self, other: &Self, start: Option<&Self>, conflict: &Conflict) -> Result<Self> {
        let (own, theirs) = (self.entry()?, other.entry()?);
        let (text, newline) = (&self.0.text, text::newline(&self.0.text));
        let known = start.into_iter().chain([self]).flat_map(Self::items);
        let known = HashSet::from_iter(known.map(str::trim));
        let mut added = Vec::new();
        for item in other.items() {
            if !known.contains(item.trim()) {
                let gap = if item.trim().starts_with('[') {
                    newline
                } else {
                    ""
                };
                added.extend(
                    [
                        newline.as_bytes(),
                        gap.as_bytes(),
                        other.0.bytes_in(span_in(&other.0.text, item)),
                    ]
                    .concat(),
                );
            }
        }
        // As `dch` does, name the authors once an entry has more than one.
        let mut edits = Vec::new();
        let name = |block: &Self, entry: &Entry| {
            let name = entry.signer()?.split('<').next()?.trim();
            Some(
                [
                    b"  [ ",
                    block.0.bytes_in(span_in(&block.0.text, name)),
                    b" ]",
                ]
                .concat(),
            )
        };
        let lines = text[own.changes.clone()]
            .trim_start_matches(['\r', '\n'])
            .trim_end();
        let lines = span_in(text, lines);
        if let Some((first, second)) = name(self, &own)
            .zip(name(other, &theirs))
            .filter(|(a, b)| a != b && !added.is_empty())
        {
            if !text[lines.clone()].trim_start().starts_with('[') {
                edits.push((
                    lines.start..lines.start,
                    [&first, newline.as_bytes()].concat(),
                ));
            }
            if !added.trim_ascii_start().starts_with(b"[") {
                added = [newline.as_bytes(), newline.as_bytes(), &second, &added].concat();
            }
        }
        edits.push((lines.end..lines.end, added));
        if let Some(((own_rank, word), (their_rank, higher))) = self.urgency().zip(other.urgency())
            && their_rank > own_rank
        {
            edits.push((span_in(text, word), higher.into()));
        }
        let is_another_lines = conflict.picked_onto == Some(BranchKind::Release)
            || is_from_newer_line(theirs.version, own.version, conflict);
        if debian::compare(theirs.version, own.version).is_gt() && !is_another_lines {
            edits.push((own.version_span.clone(), theirs.version.into()));
        }
        Ok(Self(self.0.edited(edits)))
    }
}

/// Whether an entry for `target` is out of place above one for `line`.
fn is_for_other_series(target: &str, line: &str, conflict: &Conflict) -> bool {
    let cx = conflict.context;
    let is_unknown = |name| matches!(cx.resolve(Some(name)), Target::Unknown(_));
    leaves_stable_series(target, line, cx)
        || match conflict.picked_onto {
            Some(BranchKind::Main) => {
                !cx.scheme.builds_every_commit() && leaves_stable_series(line, target, cx)
            }
            // A derivative's series have names that the calendar lacks.
            Some(BranchKind::Release) => {
                is_unknown(line) && !is_unreleased(target) && target != line
            }
            None => false,
        }
}

/// Whether `line` is a released series, and `target` is another.
fn leaves_stable_series(target: &str, line: &str, cx: &Context) -> bool {
    let (target, line) = (cx.resolve(Some(target)), cx.resolve(Some(line)));
    line.distro().is_some_and(|distro| line.is_stable(distro))
        && target != Target::Open
        && (target.distro(), target.rank()) != (line.distro(), line.rank())
}

/// The changes of an entry, each with the lines that continue it.
fn items(changes: &str) -> Vec<&str> {
    let mut starts = Vec::from_iter(
        text::lines_from(changes, 0)
            .filter(|(_, line)| line.starts_with("  *") || line.starts_with("  ["))
            .map(|(at, _)| at),
    );
    starts.insert(0, 0);
    starts.push(changes.len());
    let items = starts.windows(2).map(|pair| {
        changes[pair[0]..pair[1]]
            .trim_start_matches(['\r', '\n'])
            .trim_end()
    });
    items.filter(|item| !item.is_empty()).collect()
}
