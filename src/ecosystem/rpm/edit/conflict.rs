//! Joins two specs that have each raised the release and gained `%changelog` entries.

use anyhow::{Context as _, Result, ensure};
use bstr::ByteSlice;

use super::editor::{Editor, set_release};
use crate::change::Package;
use crate::change::ecosystem::Conflict;
use crate::ecosystem::rpm::read::{evaluate, log};
use crate::ecosystem::rpm::scheme::release::Release;
use crate::git::merge_texts;
use crate::model::version::rpm::DIST;
use crate::model::version::{Parts, Syntax};
use crate::model::{Context, Kind, Request};
use crate::text::{self, Source, span_in};
use crate::words::say;

/// The spec up to its first `%changelog` entry, and the entries.
fn split(source: &Source) -> (Source, Source) {
    let at = log::before(&source.text).len();
    let part = |span| Source::new(&source.path, source.bytes_in(span));
    (part(0..at), part(at..source.text.len()))
}

/// The entries of `log` above those of `base`, oldest first, each as a `%changelog` of its own.
fn added_entries(log: &Source, base: &Source) -> Result<Vec<Source>> {
    let added = log
        .bytes()
        .trim_ascii_end()
        .strip_suffix(base.bytes().trim_ascii());
    let added = Source::new(
        &log.path,
        [
            b"\n%changelog\n",
            added.with_context(|| say!("conflict-elsewhere"))?,
        ]
        .concat(),
    );
    let mut starts = Vec::from_iter(
        log::entries(&added.text).map(|entry| span_in(&added.text, entry.heading).start),
    );
    starts.push(added.text.len());
    let entries = starts.windows(2).rev().map(|pair| {
        [
            b"\n%changelog\n",
            added.bytes_in(pair[0]..pair[1]).trim_ascii_end(),
        ]
        .concat()
    });
    Ok(entries.map(|entry| Source::new(&log.path, entry)).collect())
}

/// Whether the entry is the spec's top one, which an earlier pick has renumbered.
fn repeats_top(entry: &Source, spec: &Source) -> bool {
    let wording = |text: &str| {
        let top = log::entries(text).next()?;
        let author = top.heading[top.day().len()..].split('>').next()?.to_owned();
        let lines = text[span_in(text, top.heading).end..].lines().skip(1);
        let lines = lines.take_while(|line| !line.trim().is_empty() && !line.starts_with("* "));
        Some((
            top.date().map(|(_, date)| date),
            author,
            Vec::from_iter(lines.map(String::from)),
        ))
    };
    match (wording(&entry.text), wording(&spec.text)) {
        (Some((day, author, lines)), Some((top_day, top_author, top_lines))) => {
            day <= top_day && author == top_author && lines == top_lines
        }
        _ => false,
    }
}

/// The entry with this version, and dated no earlier than the one beneath.
fn renumbered(entry: &Source, version: Option<&str>, beneath: &Source) -> Vec<u8> {
    let mut edits = Vec::new();
    if let Some(own) = log::entries(&entry.text).next() {
        let named = own.version.clone().zip(version);
        edits.extend(named.map(|((_, span), version)| (span, version.replace(DIST, ""))));
        if let Some(beneath) = log::entries(&beneath.text).next()
            && own.date().map(|(_, date)| date) < beneath.date().map(|(_, date)| date)
        {
            edits.push((span_in(&entry.text, own.day()), beneath.day().to_owned()));
        }
    }
    split(&entry.edited(edits)).1.bytes().to_vec()
}

/// The release after `version` for the other side's kind of change, which may be an old branch's fix.
fn after(version: &str, others: &str, cx: &Context) -> Result<String> {
    let is_minor = !Release::of(Parts::of(others).tail()).minor.is_empty();
    let passes_newer = cx.after(version).is_some_and(|next| {
        let passes = |version| cx.upgrade_path.passed_by(Syntax::Rpm, version).count() > 0;
        passes(&next) && !passes(version)
    });
    let kind = if (is_minor || passes_newer) && cx.vendor.is_none() {
        Kind::Stable
    } else {
        Kind::Change
    };
    cx.step(version, &Request::of(kind))
        .with_context(|| say!("conflict-has-no-next", version))
}

/// Whether the result has all that the other side did to its version, beside counting.
fn keeps_changes(base: &str, other: &str, result: &str) -> bool {
    let [base, other, result] = [base, other, result].map(|version| {
        let parts = Parts::of(version);
        [
            parts.epoch.unwrap_or("0"),
            parts.upstream,
            Release::of(parts.tail()).extra,
        ]
    });
    (0..other.len()).all(|at| other[at] == base[at] || other[at] == result[at])
}

pub(super) fn resolve(conflict: &Conflict) -> Result<Source> {
    let (kept, cx, platform) = (conflict.kept, conflict.context, conflict.kept.platform());
    let base = conflict
        .base
        .filter(|_| !kept.is_autorelease())
        .with_context(|| say!("conflict-elsewhere"))?;
    let (shipped, others) = (kept.valid_version()?, conflict.other.valid_version()?);
    ensure!(
        !conflict.has_other_shipped,
        say!("conflict-both-shipped", version = others.shown())
    );
    let (start, ours, theirs) = (
        base.valid_version()?.upstream(),
        shipped.upstream(),
        others.upstream(),
    );
    ensure!(
        ours == theirs || ours == start || theirs == start,
        say!("conflict-of-upstreams", ours, theirs)
    );
    // With one release on all three sides, the rest is git's to merge.
    let levelled = |package: &Package| {
        let release = |text: &str| evaluate(text, platform).release;
        let spec = set_release(&package.source, &release, shipped.parts().tail(), false);
        spec.map(|spec| split(&spec))
            .with_context(|| say!("conflict-elsewhere"))
    };
    let ((base_body, base_log), (other_body, other_log)) =
        (levelled(base)?, levelled(conflict.other)?);
    let (kept_body, kept_log) = split(&kept.source);
    let body = merge_texts(base_body.bytes(), kept_body.bytes(), other_body.bytes())?;
    let mut spec = Source::new(
        kept.path(),
        [
            &body.with_context(|| say!("conflict-elsewhere"))?,
            kept_log.bytes(),
        ]
        .concat(),
    );
    let is_new_upstream =
        Parts::of(others).without_revision() != base.valid_version()?.parts().without_revision();
    let keeps_numbers = is_new_upstream
        && Syntax::Rpm.is_above(others, shipped)
        && others.upstream() != shipped.upstream();
    let (mut version, newline) = (shipped.to_string(), text::newline(&spec.text));
    let mut entries = added_entries(&other_log, &base_log)?;
    let has_entries = !entries.is_empty();
    entries.retain(|entry| {
        let is_known = kept_log.bytes().contains_str(split(entry).1.bytes())
            || conflict.is_replayed && repeats_top(entry, &kept.source);
        !is_known
    });
    ensure!(
        !has_entries || !entries.is_empty() || !conflict.is_replayed,
        say!("conflict-is-repeat")
    );
    for entry in &entries {
        let number = if keeps_numbers {
            None
        } else {
            Some(after(&version, others, cx)?)
        };
        let at = log::before(&spec.text).len();
        let added = [
            renumbered(entry, number.as_deref(), &spec),
            newline.repeat(2).into(),
        ]
        .concat();
        spec = spec.edited(vec![(at..at, added)]);
        version = number.unwrap_or(version);
    }
    if keeps_numbers {
        version = others.to_string();
    } else if !has_entries && Some(others) != base.version.as_ref() {
        version = after(&version, others, cx)?;
    }
    ensure!(
        keeps_changes(base.valid_version()?, others, &version),
        say!(
            "conflict-in-source",
            theirs = others.shown(),
            ours = shipped.shown()
        )
    );
    let editor = Editor {
        platform,
        pin: false,
    };
    editor
        .set_version(&spec, &version)
        .map_err(|tag| say!("tag-not-editable", path = kept.path(), tag, version).into())
}
