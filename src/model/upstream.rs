//! Upstream's own versions: prerelease words, dates and numbers, for all schemes that package them.

use jiff::civil::Date;

use super::Kind;
use super::version::{Parts, number};
use crate::text::regex;

/// Splits `2.0-rc1` into `2.0` and `rc1`, if what follows the numbers marks a prerelease.
pub fn split_prerelease(upstream: &str) -> Option<(&str, &str)> {
    // Most versions have no letter, and spare the hook compiling the pattern.
    upstream.find(|c: char| c.is_ascii_alphabetic())?;
    let found = regex!(
        r"(?i)^(\d+(?:\.\d+)*)(?:[-._+]?((?:alpha|beta|rc|cr|preview|pre|dev)(?:[^a-z].*)?)|-?((?:[ab]|test)\d{1,2}(?:[-.+~^].*)?))$"
    )
    .captures(upstream)?;
    let (numbers, word) = (
        found.get(1)?.as_str(),
        found.get(2).or(found.get(3))?.as_str(),
    );
    // `2024b1` and `9a2` count patch levels; a bare letter marks a prerelease after dotted numbers only.
    (found.get(2).is_some() || numbers.contains('.')).then_some((numbers, word))
}

/// With a tilde or without.
pub fn is_prerelease(upstream: &str) -> bool {
    upstream.contains(|c: char| c.is_ascii_alphabetic())
        && split_prerelease(&without_repack(upstream).replacen('~', "-", 1)).is_some()
}

/// For a final release that sorts below its own prerelease, which lacked the tilde: the ways above it.
pub fn past_own_prerelease(new: &str, old: &str) -> Option<Vec<String>> {
    let (new, old) = (Parts::of(new), Parts::of(old));
    let (release, _) = split_prerelease(old.upstream)?;
    let epoch = number::increment(old.epoch.unwrap_or("0"));
    let longer = new.with_upstream(&format!("{release}.0"));
    (release == new.upstream).then(|| vec![longer, new.with_epoch(Some(&epoch))])
}

/// The version without the mark of a repacked tarball, such as `+dfsg1`.
pub fn without_repack(upstream: &str) -> std::borrow::Cow<'_, str> {
    if !upstream.contains(['d', 'r']) {
        return upstream.into();
    }
    regex!(r"[+~.]?(?:dfsg|repack)(?:\.?\d+)?|[+~.]ds(?:\.?\d+)?\b").replace_all(upstream, "")
}

pub fn with_tilde(upstream: &str) -> String {
    split_prerelease(upstream).map_or_else(
        || upstream.to_owned(),
        |(numbers, word)| format!("{numbers}~{word}"),
    )
}

/// The date that eight digits spell as `YYYYMMDD`.
pub fn datestamp(digits: &str) -> Option<Date> {
    if digits.len() != 8 || !number::is_number(digits) {
        return None;
    }
    Date::new(
        digits[..4].parse().ok()?,
        digits[4..6].parse().ok()?,
        digits[6..].parse().ok()?,
    )
    .ok()
}

/// Whether the text can only be a commit hash: seven or more hexadecimal digits, of both kinds.
pub fn is_hash(text: &str) -> bool {
    text.len() >= 7
        && text
            .bytes()
            .all(|byte| matches!(byte, b'0'..=b'9' | b'a'..=b'f'))
        && !number::is_number(text)
}

/// Whether two snapshots have the same date, and only their commits differ.
pub fn differ_in_hash(one: &str, other: &str) -> bool {
    let dated = |version| {
        let found = regex!(r"^(.*20\d{6}\.?(?:git|g)?\.?)[0-9a-f]{7,}").captures(version)?;
        Some(found.get(1)?.as_str())
    };
    one != other && dated(one).is_some_and(|own| Some(own) == dated(other))
}

/// Raises one of the dotted numbers that a version starts with, for the kinds that name one.
pub fn raise(upstream: &str, kind: Kind) -> Option<String> {
    let mut numbers: Vec<_> = regex!(r"^\d+(\.\d+)*")
        .find(upstream)?
        .as_str()
        .split('.')
        .map(String::from)
        .collect();
    let at = match kind {
        Kind::Major | Kind::Breaking => 0,
        Kind::Minor | Kind::Feature => 1,
        Kind::Patch => 2,
        _ => return None,
    };
    // A prerelease of just such a version becomes it.
    let is_ahead = upstream.contains('~') && is_prerelease(upstream);
    if is_ahead && numbers.iter().skip(at + 1).all(|it| number::is_zero(it)) {
        return Some(numbers.join("."));
    }
    numbers.resize(numbers.len().max(at + 1), "0".into());
    numbers[at] = number::increment(&numbers[at]);
    numbers[at + 1..].fill("0".into());
    Some(numbers.join("."))
}
