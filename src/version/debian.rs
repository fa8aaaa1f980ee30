//! Versions as dpkg reads and orders them; see deb-version(7).

use std::cmp::Ordering;

use super::{Malformed, Parts, number, only, strip_v};

pub(super) fn validate(version: &str) -> Result<(), Malformed> {
    let parts = Parts::of(version);
    parts.validate("dpkg")?;
    only(version, parts.upstream_span(), ".+~-:")?;
    if !parts.is_native() {
        only(version, parts.tail_span(), ".+~")?;
    }
    if !number::starts_with_digit(parts.upstream) {
        let start = parts.upstream_span().start;
        return Err(Malformed::new("it must start with a digit", start..start + 1));
    }
    Ok(())
}

pub fn compare(a: &str, b: &str) -> Ordering {
    let (a, b) = (Parts::of(a), Parts::of(b));
    a.cmp_epoch(&b)
        .then_with(|| compare_part(a.upstream, b.upstream))
        .then_with(|| compare_part(a.revision.unwrap_or(""), b.revision.unwrap_or("")))
}

/// Orders two upstream versions or two revisions: runs of text and numbers, in turn.
pub fn compare_part(a: &str, b: &str) -> Ordering {
    // What both start with decides nothing, as far as it ends in a character that is no digit.
    let same = a.bytes().zip(b.bytes()).take_while(|(a, b)| a == b && a.is_ascii()).count();
    let skipped = a.as_bytes()[..same].iter().rposition(|byte| !byte.is_ascii_digit()).map_or(0, |last| last + 1);
    let (mut a, mut b) = (&a[skipped..], &b[skipped..]);
    while !a.is_empty() || !b.is_empty() {
        let ((text_a, number_a), (text_b, number_b)) = (take_run(&mut a), take_run(&mut b));
        let order = (0..text_a.len().max(text_b.len()))
            .map(|at| weight(text_a.get(at)).cmp(&weight(text_b.get(at))))
            .find(|order| order.is_ne())
            .unwrap_or_else(|| number::compare(number_a, number_b));
        if order.is_ne() {
            return order;
        }
    }
    Ordering::Equal
}

fn take_run<'a>(rest: &mut &'a str) -> (&'a [u8], &'a str) {
    let (text, tail) = rest.split_at(rest.bytes().take_while(|byte| !byte.is_ascii_digit()).count());
    let (digits, tail) = number::split_leading(tail);
    *rest = tail;
    (text.as_bytes(), digits)
}

/// The tilde sorts first, then the end of the text, then letters, then everything else.
fn weight(byte: Option<&u8>) -> (u8, u8) {
    match byte {
        Some(b'~') => (0, 0),
        None => (1, 0),
        Some(&letter) if letter.is_ascii_alphabetic() => (2, letter),
        Some(&other) => (3, other),
    }
}

pub(super) fn repair(version: &str) -> String {
    let version = version.trim_end_matches('-').replace(['_', ','], ".").replace('^', "+");
    let parts = Parts::of(&version);
    parts.with_upstream(strip_v(parts.upstream))
}
