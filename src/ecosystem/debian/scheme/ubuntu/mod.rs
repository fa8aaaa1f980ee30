//! Ubuntu's scheme: a suffix on Debian's version, with one form for development and one for stable.

pub mod rules;
mod steps;
mod suffix;

use anyhow::Result;

pub use self::steps::goes_back;
use self::suffix::{SeriesMark, Suffix};
pub use self::suffix::{has_suffix, is_rebuild};
use super::family;
use crate::model::series::Target;
use crate::model::version::Syntax;
use crate::model::{
    Build, Context, Descent, Kind, Meaning, Release, Request, Rule, Scheme, Violation, meaning,
};
use crate::words::say;

pub struct Ubuntu;

impl Scheme for Ubuntu {
    fn name(&self) -> &'static str {
        "ubuntu"
    }

    fn syntax(&self) -> Syntax {
        Syntax::Debian
    }

    fn rules(&self) -> Vec<&'static Rule> {
        family::rules_with(rules::CHECKS)
    }

    fn violations(&self, new: &str, cx: &Context) -> Vec<Violation> {
        family::violations_with(rules::CHECKS, new, cx)
    }

    fn descent(&self, new: &str, release: &Release, cx: &Context) -> Descent {
        family::descent(new, release, cx)
    }

    fn remedies(&self, new: &str, old: &str, cx: &Context) -> Vec<String> {
        let stable_form = cx.target() == Target::Open && Suffix::of(new).is_stable_form();
        let has_tilde_mark = |version: &str| {
            SeriesMark::of(version, cx).is_some_and(|mark| version[mark.start..].starts_with('~'))
        };
        let kind =
            if has_tilde_mark(new) && SeriesMark::of(old, cx).is_none() && cx.is_stable_ubuntu() {
                Kind::Backport
            } else if stable_form {
                Kind::Stable
            } else {
                Kind::Change
            };
        // A package that has never had a suffix goes on without one.
        let next = match has_suffix(old)
            || has_suffix(new)
            || rules::follows_debian(cx)
            || cx.is_own() && cx.is_stable_ubuntu()
            || steps::is_from_newer_series(old, cx)
        {
            true => self.step(old, &Request::of(kind), cx),
            false => Ok(super::debian::maintainer_upload(old)),
        };
        family::remedies(new, old, next)
    }

    fn step(&self, from: &str, request: &Request, cx: &Context) -> Result<String> {
        steps::step(from, request, cx)
    }

    fn map(&self, upstream: &str, request: &Request) -> Result<String> {
        family::map(upstream, request)
    }

    fn build(&self, version: &str, build: &Build, _: &Context) -> Result<String> {
        Ok(family::build(version, build))
    }

    fn series_in(&self, version: &str, cx: &Context) -> Option<String> {
        let mark = SeriesMark::of(version, cx)?;
        let pocket = if version[mark.start..].starts_with("~bpo") {
            "-backports"
        } else {
            ""
        };
        Some(mark.series.name + pocket)
    }

    fn meanings(&self, version: &str, cx: &Context) -> Vec<Meaning> {
        let (suffix, mark) = (Suffix::of(version), SeriesMark::of(version, cx));
        let end = mark.as_ref().map_or(version.len(), |mark| mark.start);
        let mut all = family::meanings(&version[..suffix.base.len().min(end)], cx);
        let mut done = suffix.base.len().min(end);
        if done < end && !suffix.word.is_empty() {
            let what = match (suffix.word, suffix.major()) {
                ("ubuntu", "") => say!("means-ubuntu-native"),
                ("ubuntu", "0") => say!("means-ubuntu-zero"),
                ("ubuntu", number) => {
                    say!("means-ubuntu-change", number)
                }
                ("build", _) => say!("means-ubuntu-build"),
                _ => say!("means-ubuntu-sync"),
            };
            all.push(meaning(format!("{}{}", suffix.word, suffix.major()), what));
            done += suffix.word.len() + suffix.major().len();
        }
        let describe = |part: &str| {
            let what = match part {
                _ if part.contains("ppa") => say!("means-ppa"),
                _ if part.contains("esm") => say!("means-esm"),
                _ => say!("means-stable-count"),
            };
            (!part.is_empty()).then(|| meaning(part, what))
        };
        all.extend(describe(version.get(done..end).unwrap_or_default()));
        if let Some(mark) = mark {
            let what = if version[mark.start..].starts_with('~') {
                say!("means-backport", series = mark.series)
            } else {
                say!("means-for-series", series = mark.series)
            };
            all.push(meaning(&version[mark.start..mark.number.end], what));
            all.extend(describe(&version[mark.number.end..]));
        }
        all
    }
}
