//! The macros that say which commit of upstream's a spec builds.

use anyhow::{Result, ensure};

use crate::change::UpstreamCommit;
use crate::ecosystem::rpm::read::{evaluate, log};
use crate::model::Platform;
use crate::text::{self, Edits, Source, Span, regex};
use crate::words::say;

/// The literal values of macros whose names match.
fn definitions(text: &str, is_name: impl Fn(&str) -> bool) -> impl Iterator<Item = Span> {
    let all =
        regex!(r"(?m)^[ \t]*%(?:global|define)[ \t]+(\w+)[ \t]+(\w+)[ \t\r]*$").captures_iter(text);
    all.filter(move |found| is_name(&found[1]))
        .filter_map(|found| Some(found.get(2)?.range()))
}

/// A comment tells of the old commit, and a patch is a file that keeps its name.
fn stays(text: &str, at: usize) -> bool {
    regex!(r"(?i)^\s*(#|patch\d*\s*:)").is_match(&text[text::line_at(text, at)])
}

/// Each place that holds the commit, in full or cut short. The version shows which commit that is,
/// or else the name of a macro.
fn commits(text: &str, evr: &str) -> Vec<Span> {
    let hashes = || regex!(r"\b[0-9a-f]{7,64}\b").find_iter(text);
    let mut defined = definitions(text, |name| {
        regex!(r"^_*(git_?|upstream_?)?(commit|hash|rev|sha)0?$").is_match(name)
    });
    let shown = hashes().map(|hash| hash.range()).find(|hash| {
        // A shorter run of digits is a date.
        let is_hash =
            hash.len() > 20 || text[hash.clone()].contains(|c: char| c.is_ascii_alphabetic());
        is_hash && evr.contains(&text[hash.start..hash.start + 7])
    });
    let Some(commit) = shown.or_else(|| defined.find(|hash| hash.len() >= 7)) else {
        return Vec::new();
    };
    let start = &text[commit.start..commit.start + 7];
    let starts = text.match_indices(start).map(|(at, _)| at);
    let mut places: Vec<Span> = Vec::new();
    for at in starts.filter(|at| !stays(text, *at)) {
        let length = text[at..]
            .bytes()
            .zip(text[commit.clone()].bytes())
            .take_while(|(a, b)| a == b)
            .count();
        let whole = hashes()
            .find(|hash| hash.start() == at)
            .map_or(length, |hash| hash.len());
        if places.last().is_none_or(|last| last.end <= at) {
            places.push(at..at + whole);
        }
    }
    places
}

impl UpstreamCommit<'_> {
    /// Whether the spec has a place for the commit.
    pub(in crate::ecosystem::rpm) fn is_named_in(text: &str, evr: &str) -> bool {
        !commits(log::before(text), evr).is_empty()
    }

    /// The spec with this commit and date in its macros.
    pub(in crate::ecosystem::rpm) fn put_in(
        &self,
        source: &Source,
        platform: Platform,
    ) -> Result<Source> {
        let text = &source.text;
        let (body, evr) = (
            log::before(text),
            evaluate(text, platform).evr(None).unwrap_or_default(),
        );
        let mut edits = Edits::new();
        for place in commits(body, &evr) {
            let length = place.len();
            ensure!(
                length <= self.commit.len(),
                say!("needs-longer-commit", length)
            );
            edits.push((place, self.commit[..length].to_owned()));
        }
        let is_date = |name: &str| name.contains("date") || name.contains("day");
        let mut dates = Vec::from_iter(definitions(body, is_date).filter(|date| date.len() == 8));
        // A date that the version does not show is the commit's only where nothing else could own it.
        let hashes = definitions(body, |_| true).filter(|value| value.len() >= 40);
        let is_commits =
            |name: &str| regex!(r"^_*(git|commit|snap|snapshot)?_?date0?$").is_match(name);
        let is_only_one = !edits.is_empty()
            && dates.len() == 1
            && hashes.count() <= 1
            && definitions(body, is_commits).next().is_some();
        dates.retain(|date| is_only_one || evr.contains(&body[date.clone()]));
        let dates = Vec::from_iter(dates.into_iter().map(|date| (date, self.stamp.to_owned())));
        // Without a date, the forge macros would order snapshots by their hashes.
        if dates.is_empty()
            && !edits.is_empty()
            && let Some(at) = body.find("\n%forgemeta").or(body.find("\n%gometa"))
        {
            edits.push((
                at + 1..at + 1,
                format!("%global date {}{}", self.stamp, text::newline(text)),
            ));
        }
        edits.extend(dates);
        Ok(source.edited(edits))
    }
}
