//! Joins two changelogs that have each gained entries. No line of either is lost.

use std::collections::VecDeque;

use anyhow::{Context as _, Result, bail, ensure};
use foldhash::HashSet;
use jiff::fmt::rfc2822::DateTimeParser;

use super::read::{Entry, entries};
use crate::change::Package;
use crate::change::ecosystem::Conflict;
use crate::model::Context;
use crate::model::version::{Parts, debian, number};
use crate::text::{self, Source, regex, span_in};
use crate::words::say;

/// An entry with the text up to the next one, as a file of its own.
#[derive(Clone)]
struct Block(Source);

impl Block {
    fn entry(&self) -> Result<Entry<'_>> {
        entries(&self.0.text)
            .next()
            .with_context(|| say!("changelog-without-heading"))
    }

    fn version(&self) -> &str {
        entries(&self.0.text)
            .next()
            .map_or("", |entry| entry.version)
    }

    fn is(&self, other: &Self) -> bool {
        self.0.bytes().trim_ascii_end() == other.0.bytes().trim_ascii_end()
    }

    fn is_open(&self, cx: &Context) -> bool {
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
    fn above(&self, beneath: &Self, conflict: &Conflict) -> Result<Self> {
        let (entry, mut edits) = (self.entry()?, Vec::new());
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

    /// This open entry with the lines that only the other has, under the higher of their versions.
    fn joined(&self, other: &Self) -> Result<Self> {
        let (own, theirs) = (self.entry()?, other.entry()?);
        let (text, newline) = (&self.0.text, text::newline(&self.0.text));
        let known =
            HashSet::from_iter(items(&text[own.changes.clone()]).into_iter().map(str::trim));
        let mut added = Vec::new();
        for item in items(&other.0.text[theirs.changes.clone()]) {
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
        if debian::compare(theirs.version, own.version).is_gt() {
            edits.push((own.version_span.clone(), theirs.version.into()));
        }
        Ok(Self(self.0.edited(edits)))
    }
}

/// What stands before a version's last number, and shows the kind of upload: `ubuntu`, an NMU's dot, or nothing.
fn mark(version: &str) -> &str {
    let head = Parts::of(version)
        .tail()
        .trim_end_matches(|c: char| c.is_ascii_digit());
    let mark = head
        .rsplit(|c: char| c.is_ascii_digit())
        .next()
        .unwrap_or(head);
    mark.strip_prefix('+').unwrap_or(mark)
}

/// The version that came before this one on the other side.
fn predecessor(own: &str, conflict: &Conflict) -> Option<String> {
    let mut uploads = conflict.other.uploads().skip_while(|it| it.version != own);
    Some(uploads.nth(1)?.version)
}

/// Whether a picked fix is numbered after uploads that this line lacks. An import brings its source along.
fn is_from_newer_line(own: &str, beneath: &str, conflict: &Conflict) -> bool {
    predecessor(own, conflict).is_some_and(|before| {
        let own = Parts::of(own);
        let is_import = !own.is_native() && own.upstream != Parts::of(&before).upstream;
        !is_import && debian::compare(&before, beneath).is_gt()
    })
}

/// The version after `beneath` for the same kind of upload as `own` was.
fn renumbered(own: &str, beneath: &str, conflict: &Conflict) -> Option<String> {
    // The numbers between the two lines of a native package are those of other releases.
    if Parts::of(own).is_native() && is_from_newer_line(own, beneath, conflict) {
        return None;
    }
    let suffix = predecessor(own, conflict).and_then(|before| own.strip_prefix(&before));
    // A word is not put straight after another, as in `ubuntu1build1`.
    let has_word = Parts::of(beneath).tail().contains(char::is_alphabetic);
    let suffix = suffix.filter(|suffix| suffix.starts_with(['+', '.']) || !has_word);
    let candidates = [
        conflict.context.after(beneath),
        Some(number::increment(beneath)),
        suffix.map(|suffix| format!("{beneath}{suffix}")),
    ];
    let fits = |next: &String| mark(next) == mark(own) && debian::compare(next, beneath).is_gt();
    candidates.into_iter().flatten().find(fits)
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

/// Newest first. What stands above the first entry, such as a comment, is none.
fn blocks(package: &Package) -> (&[u8], Vec<Block>) {
    let source = &package.source;
    let mut starts = Vec::from_iter(entries(&source.text).map(|entry| entry.span.start));
    starts.push(source.text.len());
    let blocks = starts
        .windows(2)
        .map(|pair| Block(Source::new(&source.path, source.bytes_in(pair[0]..pair[1]))));
    (source.bytes_in(0..starts[0]), blocks.collect())
}

/// The other side's entries that the kept side lacks, newest first. Its edits of older entries are
/// made in `kept`.
fn arriving(
    base: &[Block],
    kept: &mut Vec<Block>,
    other: Vec<Block>,
    conflict: &Conflict,
) -> Result<Vec<Block>> {
    let cx = conflict.context;
    let key = |block: &Block| block.0.bytes().trim_ascii_end().to_vec();
    let [in_base, in_kept, in_other] =
        [base, kept, &other].map(|blocks| HashSet::from_iter(blocks.iter().map(key)));
    let mut arriving = Vec::from_iter(
        other
            .into_iter()
            .filter(|it| !in_base.contains(&key(it)) && !in_kept.contains(&key(it))),
    );
    for edited in base.iter().filter(|it| !in_other.contains(&key(it))) {
        let rewritten = arriving
            .iter()
            .position(|it| it.version() == edited.version());
        match (kept.iter().position(|it| it.is(edited)), rewritten) {
            // An open entry may have got another number, and is then among those that arrive.
            (Some(0), _) if edited.is_open(cx) => drop(kept.remove(0)),
            (Some(at), Some(rewritten)) => kept[at] = arriving.remove(rewritten),
            (None, None) => {}
            // An import puts the parent's changelog in the place of the derivative's.
            (Some(_), None) if conflict.has_other_shipped => {}
            (None, Some(_))
                if edited.is_open(cx) && kept.first().is_some_and(|top| top.is_open(cx)) => {}
            _ => bail!(say!("conflict-in-older-entry", version = edited.version())),
        }
    }
    Ok(arriving)
}

/// Entries that have all shipped keep their numbers, and go where those put them.
fn in_order(kept: Vec<Block>, arriving: Vec<Block>) -> Result<Vec<Block>> {
    let (mut arriving, mut all) = (VecDeque::from(arriving), Vec::new());
    for block in kept {
        while let Some(next) = arriving.front() {
            let order = debian::compare(next.version(), block.version());
            ensure!(
                order.is_ne(),
                say!("conflict-both-shipped", version = block.version())
            );
            if order.is_lt() {
                break;
            }
            all.extend(arriving.pop_front());
        }
        all.push(block);
    }
    all.extend(arriving);
    Ok(all)
}

/// A side that brings another upstream version has that source in its tree, whatever number it gets.
fn ensure_keeps_source(conflict: &Conflict, top: &Block) -> Result<()> {
    let brought = conflict.other.valid_version()?.parts();
    let base = conflict.base.and_then(|base| base.version.as_ref());
    let is_import =
        !brought.is_native() && base.is_none_or(|base| base.upstream() != brought.upstream);
    ensure!(
        !is_import || Parts::of(top.version()).upstream == brought.upstream,
        say!(
            "conflict-in-upstream",
            upstream = brought.upstream,
            version = conflict.kept.valid_version()?
        )
    );
    Ok(())
}

fn ends_in_blank_line(bytes: &[u8]) -> bool {
    let space = &bytes[bytes.trim_ascii_end().len()..];
    space.iter().filter(|byte| **byte == b'\n').count() > 1
}

pub(super) fn resolve(conflict: &Conflict) -> Result<Source> {
    let cx = conflict.context;
    let (head, mut kept) = blocks(conflict.kept);
    let (other_head, other) = blocks(conflict.other);
    let (base_head, base) = conflict.base.map_or((other_head, Vec::new()), blocks);
    ensure!(
        other_head == base_head || other_head == head,
        say!("conflict-elsewhere")
    );
    let history = kept.clone();
    let mut arriving = arriving(&base, &mut kept, other, conflict)?;
    if conflict.has_other_shipped {
        let finished = arriving.split_off(arriving.iter().take_while(|it| it.is_open(cx)).count());
        kept = in_order(kept, finished)?;
    }
    for block in arriving.iter().rev() {
        match kept.first() {
            Some(top) if top.is_open(cx) && block.is_open(cx) => kept[0] = top.joined(block)?,
            Some(top) if top.is_open(cx) => {
                bail!(say!("conflict-open-and-finished", version = top.version()))
            }
            Some(top) => kept.insert(0, block.above(top, conflict)?),
            None => kept.push(block.clone()),
        }
    }
    if let Some(top) = kept
        .first()
        .filter(|_| !conflict.has_other_shipped && !arriving.is_empty())
    {
        ensure_keeps_source(conflict, top)?;
    }
    let pairs = kept.iter().rev().zip(history.iter().rev());
    let untouched = pairs.take_while(|(now, then)| now.is(then)).count();
    let (mut bytes, newline) = (head.to_vec(), text::newline(&conflict.kept.source.text));
    for (position, Block(block)) in kept.iter().enumerate() {
        bytes.extend(block.bytes());
        // An entry that ended its file has no blank line after it.
        while position + untouched.max(1) < kept.len() && !ends_in_blank_line(&bytes) {
            bytes.extend(newline.as_bytes());
        }
    }
    Ok(Source::new(conflict.kept.path(), bytes))
}
