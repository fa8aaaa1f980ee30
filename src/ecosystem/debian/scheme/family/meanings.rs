//! What `explain` says of each part of a version.

use crate::ecosystem::debian::scheme::debian::Update;
use crate::model::series::Distro;
use crate::model::version::{Parts, number};
use crate::model::{Context, Meaning, meaning};
use crate::text::regex;
use crate::words::say;

/// The meanings of a version that has no suffix of a derivative.
pub fn meanings(version: &str, cx: &Context) -> Vec<Meaning> {
    if let Some(update) = Update::of(version) {
        let series = cx.calendar.by_number(Distro::Debian, update.release);
        let series = series.map_or(format!("Debian {}", update.release), |series| {
            series.to_string()
        });
        let what = if update.backport {
            say!("means-backport", series)
        } else {
            say!("means-stable-update", series)
        };
        let last = meaning(&version[update.span.clone()], what);
        return meanings(&version[..update.span.start], cx)
            .into_iter()
            .chain([last])
            .collect();
    }
    if let Some(found) = regex!(r"\+(nmu|b)\d+$").captures(version) {
        let what = if &found[1] == "b" {
            say!("means-binary-nmu")
        } else {
            say!("means-nmu")
        };
        let rest = &version[..version.len() - found[0].len()];
        return meanings(rest, cx)
            .into_iter()
            .chain([meaning(&found[0], what)])
            .collect();
    }
    let parts = Parts::of(version);
    let mut all = Vec::from_iter(
        parts
            .epoch
            .map(|e| meaning(format!("{e}:"), say!("means-epoch"))),
    );
    let (claimed, actual) = parts
        .upstream
        .split_once("+really")
        .map_or((parts.upstream, None), |(c, a)| (c, Some(a)));
    let (release, prerelease) = claimed.split_at(claimed.find('~').unwrap_or(claimed.len()));
    all.push(meaning(
        release,
        if parts.is_native() {
            say!("means-native")
        } else {
            say!("means-upstream")
        },
    ));
    all.extend((!prerelease.is_empty()).then(|| meaning(prerelease, say!("means-below", release))));
    all.extend(
        actual.map(|actual| meaning(format!("+really{actual}"), say!("means-rollback", actual))),
    );
    if let Some(revision) = parts.revision {
        let nmu = revision
            .split_once('.')
            .filter(|(_, nmu)| number::is_number(nmu));
        let revision = nmu.map_or(revision, |(revision, _)| revision);
        let what = if revision == "0" {
            say!("means-revision-zero")
        } else {
            say!("means-revision")
        };
        all.push(meaning(format!("-{revision}"), what));
        all.extend(nmu.map(|(_, nmu)| meaning(format!(".{nmu}"), say!("means-nmu"))));
    }
    all
}
