//! What is wrong with the top of a changelog. Older entries are history.

use super::Entry;
use super::entry::{SIGNED, first_line, read_date, top};
use crate::model::problem::{is_placeholder, start_of, unreadable};
use crate::model::{Problem, Trouble};
use crate::text::{self, regex, span_in};
use crate::words::say;

pub fn problems(text: &str) -> Vec<Problem> {
    if let Some(problem) = unreadable(text) {
        return vec![problem];
    }
    let Some(entry) = top(text) else {
        let span = first_line(text).map_or(0..0, |line| span_in(text, line.trim_end()));
        let message = say!("changelog-without-heading");
        return vec![Problem::new(Trouble::Broken, message, span)];
    };
    if is_placeholder(entry.version) {
        return vec![Problem::new(
            Trouble::Unknown,
            say!("version-is-placeholder"),
            entry.version_span,
        )];
    }
    let heading = text::line_at(text, entry.span.start);
    let Some(signature) = entry.signature else {
        let message = say!("entry-without-signature");
        return vec![Problem::new(Trouble::Broken, message, heading)];
    };
    if entry.target.is_empty() {
        return vec![Problem::new(
            Trouble::Broken,
            say!("entry-without-distribution"),
            heading,
        )];
    }
    let misread = |message, span| Some(Problem::new(Trouble::Misread, message, span));
    let problem = if start_of(text) > 0 {
        misread(say!("changelog-has-bom"), 0..start_of(text))
    } else if !is_standard_heading(&text[heading.clone()]) {
        let message = if text[heading.clone()].is_ascii() {
            say!("heading-stray-punctuation")
        } else {
            say!("heading-not-ascii")
        };
        misread(message, heading)
    } else if signature.trim() != "--" && !is_standard_signature(signature) {
        let (trouble, message) = if dpkg_reads(signature) {
            (Trouble::Irregular, say!("signature-irregular"))
        } else {
            (Trouble::Unsigned, say!("signature-unreadable"))
        };
        Some(Problem::new(trouble, message, span_in(text, signature)))
    } else {
        line_outside(text, &entry)
    };
    problem.into_iter().collect()
}

/// A change or a second signature that follows the entry's signature, with no heading between.
pub fn line_outside(text: &str, entry: &Entry) -> Option<Problem> {
    let mut after = text::lines_from(text, entry.span.end).map(|(_, line)| line.trim_end());
    let line = after.find(|line| !line.is_empty())?;
    let is_stray = line.starts_with("  ") || line.starts_with(SIGNED);
    is_stray.then(|| {
        Problem::new(
            Trouble::Irregular,
            say!("line-outside-entry"),
            span_in(text, line),
        )
    })
}

/// `name (version) target…;` with nothing else between the parts.
fn is_standard_heading(line: &str) -> bool {
    let is_word = |word: &str| {
        !word.is_empty()
            && word
                .chars()
                .all(|c| c.is_ascii_alphanumeric() || "-+.".contains(c))
    };
    let is_space = |c: char| c.is_ascii_whitespace();
    let Some((name, rest)) = line.split_once(" (") else {
        return false;
    };
    let Some((version, rest)) = rest.split_once(')') else {
        return false;
    };
    let Some((targets, _)) = rest.split_once(';') else {
        return false;
    };
    is_word(name)
        && !version.is_empty()
        && !version.contains(['(', ' ', '\t'])
        && targets.starts_with(is_space)
        && !targets.ends_with(is_space)
        && targets.split_ascii_whitespace().all(is_word)
}

pub fn is_standard_signature(signature: &str) -> bool {
    let Some((signer, date)) = signature.rsplit_once(">  ") else {
        return false;
    };
    let pattern = regex!(
        r"^((Mon|Tue|Wed|Thu|Fri|Sat|Sun),\s*)?\d\d?\s+[A-Z][a-z][a-z]\s+\d{4}\s+([01]?\d|2[0-3]):[0-5]\d:[0-6]\d\s+[-+]\d{4}$"
    );
    signer
        .strip_prefix(SIGNED)
        .is_some_and(|signer| signer.contains(" <"))
        && pattern.is_match(date)
        && read_date(date).is_some()
}

/// dpkg takes the signer from a line of this shape, even if it can make nothing of the date.
fn dpkg_reads(signature: &str) -> bool {
    regex!(r"^ -- .* <.*>  ?(\w+,\s*)?\d\d?\s+\w+\s+\d{4}\s+\d\d?:\d\d:\d\d\s+[-+]\d{4}$")
        .is_match(signature)
}
