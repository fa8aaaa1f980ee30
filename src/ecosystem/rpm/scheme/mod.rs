//! Fedora's scheme, and plain RPM, which has syntax and order only.

pub mod release;
pub mod rules;
mod steps;

use anyhow::Result;

use self::release::Release;
use crate::ecosystem::prerelease;
use crate::model::check::{self, Checks, OfVersion};
use crate::model::version::rpm::{self, DIST};
use crate::model::version::{Parts, Syntax, number};
use crate::model::{
    Build, Context, Kind, Meaning, Request, Rule, Scheme, Standing, Violation, meaning, upstream,
};
use crate::text::regex;
use crate::words::say;

/// A scheme for spec files. All of them make versions alike; they differ in what they check.
pub struct SpecScheme {
    name: &'static str,
    checks: Checks<OfVersion>,
}

pub static FEDORA: SpecScheme = SpecScheme {
    name: "fedora",
    checks: rules::CHECKS,
};
pub static RPM: SpecScheme = SpecScheme {
    name: "rpm",
    checks: &[(&prerelease::PRERELEASE_TILDE, rules::prerelease_in_version)],
};

pub fn has_dist(version: &str) -> bool {
    !Release::of(Parts::of(version).tail()).dist.is_empty()
}

/// What follows the dist tag, or all of a release that has none.
pub fn after_dist(release: &str) -> &str {
    match Release::of(release) {
        // A snapshot's hash may end in a letter and a digit, as a vendor's suffix does.
        Release {
            dist: "", extra, ..
        } if regex!(r"\d{8}|(git|svn|hg)[0-9a-f]{4}").is_match(extra) => "",
        Release { dist: "", .. } => release,
        Release { minor, .. } => minor,
    }
}

/// A prerelease in `Version`, written as the next one after `old`, if that has its prerelease in `Release`.
fn in_traditional_form(new: &str, old: &str) -> Option<String> {
    let (now, before) = (Parts::of(new), Parts::of(old));
    let (spelt, release) = (
        now.upstream.replacen('~', "-", 1),
        Release::of(before.revision?),
    );
    let (numbers, word) = upstream::split_prerelease(&spelt)?;
    (numbers == before.upstream && release.count.starts_with("0.")).then(|| {
        before.with_revision(&format!(
            "{}.{word}{}",
            number::increment(release.count),
            release.dist
        ))
    })
}

/// `0.005` written with as many digits as `0.004007`, so that rpm orders it as a decimal fraction.
fn padded(new: &str, old: &str) -> Option<String> {
    let ((whole, fraction), (old_whole, old_fraction)) =
        (new.split_once('.')?, old.split_once('.')?);
    let decimal =
        whole == old_whole && number::is_number(fraction) && number::is_number(old_fraction);
    // `1.9` after `1.10` is a plain step down, unless the width shows that the numbers are fractions.
    let is_fraction = old_fraction.len() > 2 || old_fraction.starts_with('0');
    let padded = format!("{whole}.{fraction:0<width$}", width = old_fraction.len());
    (decimal && is_fraction && rpm::compare_part(&padded, old).is_gt()).then_some(padded)
}

impl Scheme for SpecScheme {
    fn name(&self) -> &'static str {
        self.name
    }

    fn syntax(&self) -> Syntax {
        Syntax::Rpm
    }

    fn rules(&self) -> Vec<&'static Rule> {
        check::rules(self.checks).collect()
    }

    fn violations(&self, new: &str, cx: &Context) -> Vec<Violation> {
        check::run(self.checks, |check| check(new, cx))
    }

    fn remedies(&self, new: &str, old: &str, _: &Context) -> Vec<String> {
        if let Some(traditional) = in_traditional_form(new, old) {
            return vec![traditional];
        }
        let (now, before) = (Parts::of(new), Parts::of(old));
        // A snapshot after a release has a caret.
        if let Some(snapshot) = now
            .upstream
            .strip_prefix(before.upstream)
            .and_then(|it| it.strip_prefix('~'))
            && regex!(r"^(git)?\d{8}").is_match(snapshot)
        {
            let last = Release::of(before.tail());
            // One before a release that is still to come stays in the traditional form.
            return vec![if last.count.starts_with("0.") {
                let count = number::increment(last.count);
                before.with_revision(&format!("{count}.{snapshot}{}", last.dist))
            } else {
                now.with_upstream(&format!("{}^{snapshot}", before.upstream))
            }];
        }
        let minor = now
            .revision
            .is_some_and(|release| !Release::of(release).minor.is_empty());
        // In `60.1.git1234` after `60.git1234`, a branch's own fix is counted in the wrong place.
        let [own, last] = [now, before].map(|it| Release::of(it.tail()));
        let minor =
            minor || own.count == last.count && own.extra.strip_prefix(".1") == Some(last.extra);
        let next = if minor {
            steps::minor_bump(old)
        } else {
            steps::change(old)
        };
        // Only the count is too low. The snapshot or the prerelease behind it is what the packager meant.
        let (written, counted) = (
            Release::of(now.tail()),
            Release::of(Parts::of(&next).tail()),
        );
        let is_same_source = rpm::compare_part(now.upstream, before.upstream).is_eq();
        let next = if is_same_source
            && !minor
            && (written.is_below_one() == counted.is_below_one()
                || regex!(r"^\.\d{8}").is_match(written.extra))
            && !counted.count.is_empty()
            && counted.count != "0"
        {
            now.with_revision(&format!(
                "{}{}{}",
                counted.count, written.extra, counted.dist
            ))
        } else {
            next
        };
        if is_same_source {
            return vec![before.with_revision(Parts::of(&next).tail())];
        }
        match padded(now.upstream, before.upstream) {
            Some(padded) => vec![now.with_upstream(&padded)],
            None => vec![
                now.with_epoch(Some(&number::increment(before.epoch.unwrap_or("0")))),
                next,
            ],
        }
    }

    fn step(&self, from: &str, request: &Request, cx: &Context) -> Result<String> {
        // A minor bump keeps a release branch below the newer ones, so there the next change is one too.
        let is_held_back = cx
            .target
            .as_deref()
            .is_some_and(|target| regex!(r"^(f|el|epel)\d").is_match(target))
            && !Release::of(Parts::of(from).tail()).minor.is_empty();
        if is_held_back && matches!(request.kind, Kind::Change | Kind::Rebuild) {
            return Ok(steps::minor_bump(from));
        }
        steps::step(self, from, request)
    }

    fn map(&self, upstream: &str, request: &Request) -> Result<String> {
        steps::map(upstream, request)
    }

    fn build(&self, version: &str, build: &Build, cx: &Context) -> Result<String> {
        let (version, Build { distance, hash, .. }) = (version.replace(DIST, &build.dist), build);
        let joint = match build.standing {
            Standing::Released if *distance == 0 => return Ok(version),
            // EPEL 7 has no caret. This is below a minor bump too, which starts at 1.
            Standing::Released if rules::is_for_epel7(&version, cx) => ".0.",
            Standing::Released => "^",
            Standing::AheadOf(_) | Standing::New => "~",
        };
        Ok(format!("{version}{joint}{distance}.g{hash}"))
    }

    fn meanings(&self, version: &str, _: &Context) -> Vec<Meaning> {
        let parts = Parts::of(version);
        let (released, snapshot) = parts
            .upstream
            .split_at(parts.upstream.find('^').unwrap_or(parts.upstream.len()));
        let (plain, prerelease) = released.split_at(released.find('~').unwrap_or(released.len()));
        let release = Release::of(parts.revision.unwrap_or_default());
        let epoch = parts
            .epoch
            .map(|epoch| format!("{epoch}:"))
            .unwrap_or_default();
        let count = parts
            .revision
            .map(|_| format!("-{}", release.count))
            .unwrap_or_default();
        let counts = match release.is_below_one() {
            true => say!("means-release-below-one"),
            false => say!("means-release"),
        };
        let extra = match upstream::datestamp(release.extra.get(1..9).unwrap_or_default()) {
            Some(date) => say!("means-traditional-snapshot", date = date.to_string()),
            None => say!("means-traditional-extra"),
        };
        let all = [
            meaning(epoch, say!("means-epoch")),
            meaning(
                plain,
                if plain == "0" {
                    say!("means-no-upstream")
                } else {
                    say!("means-upstream")
                },
            ),
            meaning(prerelease, say!("means-prerelease", release = plain)),
            meaning(snapshot, say!("means-snapshot", release = released)),
            meaning(count, counts),
            meaning(release.extra, extra),
            meaning(release.dist, say!("means-dist")),
            meaning(release.minor, say!("means-minor-bump")),
        ];
        all.into_iter()
            .filter(|(part, _)| !part.is_empty())
            .collect()
    }
}
