//! Joins two changelogs that have each gained entries. No line of either is lost.

mod block;
mod number;

use std::collections::VecDeque;

use anyhow::{Result, bail, ensure};
use foldhash::HashSet;

use self::block::Block;
use super::read::entries;
use crate::change::Package;
use crate::change::ecosystem::Conflict;
use crate::model::version::{Parts, debian};
use crate::text::{self, Source};
use crate::words::say;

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
            Some(top) if top.is_open(cx) && block.is_open(cx) => {
                kept[0] = top.joined(block, base.first().filter(|it| it.is_open(cx)), conflict)?
            }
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
