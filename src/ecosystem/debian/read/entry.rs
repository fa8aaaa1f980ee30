//! A changelog's entries. They are read on demand, so a long history costs nothing.

use jiff::civil::Date;

use crate::model::problem::start_of;
use crate::text::{self, Span, span_in};

/// How a signature starts for dpkg.
pub(super) const SIGNED: &str = " -- ";

#[derive(Clone, Debug)]
pub struct Entry<'a> {
    pub name: &'a str,
    pub version: &'a str,
    pub version_span: Span,
    /// The distributions, as written.
    pub target: &'a str,
    pub target_span: Span,
    /// From the heading to the end of the signature, or to the next entry if there is none.
    pub span: Span,
    /// The lines between the heading and the signature.
    pub changes: Span,
    pub signature: Option<&'a str>,
}

impl Entry<'_> {
    /// `Name <address>`.
    pub fn signer(&self) -> Option<&str> {
        let signature = self
            .signature?
            .trim_start_matches([' ', '\t', '-', '—', '－']);
        Some(&signature[..signature.find(['>', '＞'])?]).filter(|signer| !signer.is_empty())
    }

    pub fn date(&self) -> Option<Date> {
        read_date(self.signature?.rsplit(['>', '＞']).next()?).filter(|date| date.year() >= 1990)
    }

    /// The change lines, without blank lines and line endings.
    pub fn lines<'t>(&self, text: &'t str) -> impl Iterator<Item = &'t str> + use<'t> {
        text[self.changes.clone()]
            .lines()
            .map(str::trim)
            .filter(|line| !line.is_empty())
    }
}

/// Reads RFC 5322 dates, and what `date` prints in English, ISO and Chinese.
pub(super) fn read_date(written: &str) -> Option<Date> {
    const MONTHS: [&str; 12] = [
        "jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec",
    ];
    let written = text::typed(&text::clip(written, 100)).to_lowercase();
    let words = || {
        written
            .split(|c: char| !c.is_ascii_alphanumeric() && c != ':')
            .filter(|word| !word.is_empty())
    };
    let digits = |word: &str| {
        word.trim_end_matches(|c: char| c.is_ascii_alphabetic())
            .parse::<i16>()
            .ok()
    };
    let numbers: Vec<_> = words()
        .filter_map(|word| digits(word.split('t').next()?))
        .collect();
    let named = words().find_map(|word| MONTHS.iter().position(|month| word.starts_with(month)));
    let (year, month, day) = match (named, &numbers[..]) {
        (Some(month), &[day @ ..=31, year, ..] | &[year, day, ..]) => (year, month as i16 + 1, day),
        (None, &[year @ 1990..=9999, month, day, ..] | &[day, month, year, ..]) => {
            (year, month, day)
        }
        _ => return None,
    };
    Date::new(year, month.try_into().ok()?, day.try_into().ok()?)
        .ok()
        .filter(|_| year >= 1970)
}

/// `name (version) distributions; …` as name, version and distributions.
fn heading(line: &str) -> Option<(&str, &str, &str)> {
    if !line.starts_with(|c: char| c.is_ascii_alphanumeric()) {
        return None;
    }
    let (name, rest) = line.split_once(['(', '（'])?;
    let (version, rest) = rest.split_once([')', '）'])?;
    let (target, _) = rest.split_once([';', '；'])?;
    let name = name.trim_end();
    let is_name = name
        .chars()
        .all(|c| c.is_ascii_alphanumeric() || "+-._".contains(c));
    is_name.then(|| (name, version.trim(), target.trim()))
}

fn is_signature(line: &str) -> bool {
    let rest = ["--", "——", "－－"]
        .iter()
        .find_map(|dashes| line.trim_start().strip_prefix(dashes));
    // An indented line of a change may start with dashes too, as in `--option`.
    rest.is_some_and(|rest| {
        line.starts_with(SIGNED)
            || rest.trim().is_empty() && line.len() < 6
            || rest.contains('@') && rest.contains(['<', '＜'])
    })
}

fn is_comment(line: &str) -> bool {
    line.trim().is_empty()
        || ["#", "/*", "$", "vim:"]
            .iter()
            .any(|start| line.starts_with(start))
}

/// The first line that is neither blank nor a comment, without its indentation.
pub(super) fn first_line(text: &str) -> Option<&str> {
    text::lines_from(text, start_of(text))
        .map(|(_, line)| line)
        .find(|line| !is_comment(line))
        .map(str::trim_start)
}

/// The entry whose heading is the line that starts at `start`.
fn entry_at(text: &str, start: usize) -> Option<Entry<'_>> {
    let mut lines = text::lines_from(text, start);
    let (_, first) = lines.next()?;
    let (name, version, target) = heading(first)?;
    let changes = (start + first.len() + 1).min(text.len());
    // A change may look like a signature that is out of place, and is one only if no proper one follows.
    let mut misplaced = None;
    let end = lines.find(|&(offset, line)| {
        misplaced = is_signature(line).then_some((offset, line)).or(misplaced);
        line.starts_with(SIGNED) && line.contains('<') || heading(line).is_some()
    });
    let last = end
        .filter(|(_, line)| line.starts_with(SIGNED))
        .or(misplaced)
        .or(end);
    let signature = last
        .map(|(_, line)| line.trim_end())
        .filter(|line| is_signature(line));
    let changes_end = last.map_or(text.len(), |(offset, _)| offset);
    Some(Entry {
        name,
        version,
        version_span: span_in(text, version),
        target,
        target_span: span_in(text, target),
        span: start..changes_end + signature.map_or(0, str::len),
        changes: changes..changes_end,
        signature,
    })
}

/// The first entry, if the file starts with one.
pub fn top(text: &str) -> Option<Entry<'_>> {
    entry_at(text, span_in(text, first_line(text)?).start)
}

/// All entries, newest first. Text in no known form between them is passed over.
pub fn entries(text: &str) -> impl Iterator<Item = Entry<'_>> {
    std::iter::successors(top(text), |entry| {
        text::lines_from(text, entry.span.end)
            .find_map(|(start, line)| heading(line).and_then(|_| entry_at(text, start)))
    })
}

/// The entries that have this version, newest first.
pub fn with_version<'a>(text: &'a str, version: &str) -> Vec<Entry<'a>> {
    let mut found: Vec<Entry> = top(text)
        .filter(|top| top.version == version)
        .into_iter()
        .collect();
    let mut done = top(text).map_or(0, |top| top.changes.start);
    for at in memchr::memmem::find_iter(text.as_bytes(), &format!("({version})")) {
        if at >= done {
            let line = text::line_at(text, at);
            found.extend(entry_at(text, line.start).filter(|entry| entry.version == version));
            done = line.end;
        }
    }
    found
}

/// The entries whose versions are this one, with an epoch or without.
pub fn under_any_epoch<'a>(text: &'a str, bare: &str) -> Vec<Entry<'a>> {
    let ending = format!("{bare})");
    let mentions = memchr::memmem::find_iter(text.as_bytes(), &ending);
    let mut lines: Vec<_> = mentions
        .filter_map(|at| {
            // A heading is short, and a search for the start of each line would be slow on a long one.
            let near = at.saturating_sub(256);
            memchr::memrchr(b'\n', &text.as_bytes()[near..at]).map(|end| near + end + 1)
        })
        .collect();
    lines.dedup();
    let entries = lines.into_iter().filter_map(|start| entry_at(text, start));
    entries
        .filter(|entry| entry.version.rsplit(':').next() == Some(bare))
        .collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn dates_in_many_spellings() {
        for written in [
            "Mon, 15 Jan 2024 10:00:00 +0000",
            "15 January 2024",
            "Mon Jan 15 10:00:00 UTC 2024",
            "January 15th, 2024",
            "2024-01-15T10:00:00+08:00",
            "2024年 01月 15日 星期一 10:00:00 CST",
            "一, 15 1月 2024 10:00:00 +0800",
            "15.01.2024",
        ] {
            assert_eq!(
                super::read_date(written),
                Some(jiff::civil::date(2024, 1, 15)),
                "{written}"
            );
        }
        assert_eq!(super::read_date("soon"), None);
    }
}
