//! The `%changelog` section.

use jiff::civil::Date;

use crate::model::version::{Syntax, number};
use crate::text::{self, Span, regex, span_in};

pub struct Entry<'a> {
    pub heading: &'a str,
    /// The version that the entry names, if it names one without macros.
    pub version: Option<(&'a str, Span)>,
}

impl<'a> Entry<'a> {
    /// The start of the heading, where its date belongs.
    pub fn day(&self) -> &'a str {
        let last = self
            .heading
            .split_whitespace()
            .take(5)
            .last()
            .unwrap_or(self.heading);
        &self.heading[..span_in(self.heading, last).end]
    }

    /// The weekday as written, and the date, if rpm can read it.
    pub fn date(&self) -> Option<(&str, Date)> {
        let found = regex!(r"^\* +(\w{3}) +(\w{3}) +(\d\d?) +(?:\d\d:\d\d:\d\d +\S+ +)?(\d{4})\b")
            .captures(self.heading)?;
        let date = Date::strptime(
            "%b %d %Y",
            format!("{} {} {}", &found[2], &found[3], &found[4]),
        );
        Some((found.get(1)?.as_str(), date.ok()?))
    }
}

/// The spec up to its first entry.
pub fn before(text: &str) -> &str {
    &text[..start(text).unwrap_or(text.len())]
}

/// Where the line after `%changelog` starts.
pub fn start(text: &str) -> Option<usize> {
    const HEADING: &str = "changelog";
    let mut directives = memchr::memmem::find_iter(text.as_bytes(), b"\n%").map(|at| at + 2);
    let at = directives.find(|&at| {
        let word = text.get(at..at + HEADING.len());
        word.is_some_and(|word| word.eq_ignore_ascii_case(HEADING))
            && !text[at + HEADING.len()..].starts_with(|c: char| !c.is_whitespace())
    })?;
    Some(text[at..].find('\n').map_or(text.len(), |end| at + end + 1))
}

/// Whether `%autochangelog` makes the entries.
pub fn is_automatic(text: &str) -> bool {
    let mut lines = text.lines().map(str::trim_start);
    lines.any(|line| {
        line.starts_with('%')
            && line
                .trim_start_matches(['%', '{', '?'])
                .starts_with("autochangelog")
    })
}

/// The entries, newest first.
pub fn entries(text: &str) -> impl Iterator<Item = Entry<'_>> {
    let section = &text[start(text).unwrap_or(text.len())..];
    // rpm lets the first heading be indented, and takes any other indented one for text.
    let lines = text::lines_from(text, text.len() - section.trim_start().len());
    lines
        .filter(|(_, line)| line.starts_with("* "))
        .map(|(at, heading)| {
            let last_word = heading
                .trim_end()
                .rsplit([' ', '\t', '>'])
                .next()
                .unwrap_or_default();
            let name = regex!(r"^[A-Za-z][A-Za-z_-]*-").find(last_word);
            let named = Some(
                last_word[name.map_or(0, |name| name.end())..]
                    .trim_start_matches(['-', '['])
                    .trim_end_matches(']'),
            );
            let named = named.filter(|word| {
                number::starts_with_digit(word)
                    && Syntax::Rpm.validate(word).is_ok()
                    && !word.contains('%')
            });
            // A heading that ends in its date names no version.
            let named = named.filter(|_| heading.split_whitespace().count() > 5);
            let on_next_line = || {
                let line = text::lines_from(text, at)
                    .nth(1)?
                    .1
                    .strip_prefix("- ")?
                    .trim();
                regex!(r"^(\d+:)?\d[\w.+~^]*-\d[\w.]*$")
                    .is_match(line)
                    .then_some(line)
            };
            Entry {
                heading: heading.trim_end(),
                version: named
                    .or_else(on_next_line)
                    .map(|version| (version, span_in(text, version))),
            }
        })
}
