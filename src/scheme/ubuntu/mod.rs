//! Ubuntu's scheme: a suffix on Debian's version, with one form for development and one for stable.

pub mod rules;
mod steps;
mod suffix;

use anyhow::Result;

pub use self::suffix::has_suffix;
use self::suffix::{SeriesMark, Suffix};
use super::debian::family;
use super::series::Target;
use super::{Build, Context, Descent, Fault, Kind, Meaning, Prior, Request, Scheme, meaning};
use crate::version::Syntax;

pub struct Ubuntu;

impl Scheme for Ubuntu {
    fn name(&self) -> &'static str {
        "ubuntu"
    }

    fn syntax(&self) -> Syntax {
        Syntax::Debian
    }

    fn faults(&self, new: &str, cx: &Context) -> Vec<Fault> {
        rules::ALL
            .iter()
            .filter_map(|rule| rule(new, cx))
            .chain(family::faults(new, cx))
            .collect()
    }

    fn descent(&self, new: &str, prior: &Prior, cx: &Context) -> Descent {
        family::descent(new, prior, cx)
    }

    fn remedies(&self, new: &str, old: &str, cx: &Context) -> Vec<String> {
        let stable_form = cx.target() == Target::Open && Suffix::of(new).is_stable_form();
        let kind = if stable_form {
            Kind::Stable
        } else {
            Kind::Change
        };
        // A package that has never had a suffix goes on without one.
        let next = match has_suffix(old) || has_suffix(new) || rules::follows_debian(cx) {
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

    fn build(&self, version: &str, build: &Build, cx: &Context) -> Result<String> {
        family::build(self, version, build, cx)
    }

    fn meanings(&self, version: &str, cx: &Context) -> Vec<Meaning> {
        let (suffix, mark) = (Suffix::of(version), SeriesMark::of(version, cx));
        let end = mark.as_ref().map_or(version.len(), |mark| mark.start);
        let mut all = family::meanings(&version[..suffix.base.len().min(end)], cx);
        let mut done = suffix.base.len().min(end);
        if done < end && !suffix.word.is_empty() {
            let what = match (suffix.word, suffix.major()) {
                ("ubuntu", "") => "native to Ubuntu, so never synced from Debian".to_owned(),
                ("ubuntu", "0") => "no change in Ubuntu before the release".to_owned(),
                ("ubuntu", number) => {
                    format!("Ubuntu's change number {number}, which stops syncs from Debian")
                }
                ("build", _) => "a rebuild with no change; syncs from Debian go on".to_owned(),
                _ => "a change that a sync from Debian may replace".to_owned(),
            };
            all.push(meaning(format!("{}{}", suffix.word, suffix.major()), what));
            done += suffix.word.len() + suffix.major().len();
        }
        let describe = |part: &str| {
            let what = match part {
                _ if part.contains("ppa") => "a build for a PPA, below the archive's",
                _ if part.contains("esm") => "an update under Expanded Security Maintenance",
                _ => "counts the stable release updates",
            };
            (!part.is_empty()).then(|| meaning(part, what))
        };
        all.extend(describe(version.get(done..end).unwrap_or_default()));
        if let Some(mark) = mark {
            let what = if version[mark.start..].starts_with('~') {
                "a backport to"
            } else {
                "for"
            };
            all.push(meaning(
                &version[mark.start..mark.number.end],
                format!("{what} {}", mark.series),
            ));
            all.extend(describe(&version[mark.number.end..]));
        }
        all
    }
}
