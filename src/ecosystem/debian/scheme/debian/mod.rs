//! Debian's scheme, and the base that Ubuntu and deepin build on.

pub mod rules;
mod steps;
pub mod targets;

use anyhow::Result;

pub use self::steps::maintainer_upload;
use super::family;
use crate::model::series::Distro;
use crate::model::version::{Parts, Syntax};
use crate::model::{
    Build, Context, Descent, Kind, Meaning, Release, Request, Rule, Scheme, Violation,
};
use crate::text::{Span, regex};

pub struct Debian;

/// The last `+debNuM`, `~debNuM` or `~bpoN+M` of a version, if that is how it ends.
pub(in crate::ecosystem::debian) struct Update<'a> {
    pub span: Span,
    pub backport: bool,
    pub release: &'a str,
}

impl<'a> Update<'a> {
    pub fn of(version: &'a str) -> Option<Self> {
        if !version.contains("deb") && !version.contains("bpo") {
            return None;
        }
        let found = regex!(r"(?:[+~]deb(\d+)u\d+|~bpo(\d+)\+\d+)$").captures(version)?;
        let release = found.get(1).or(found.get(2))?.as_str();
        // Up to wheezy the number was written with its minor: 60 for 6.0, 70 for 7.
        let release = if ["40", "50", "60", "70"].contains(&release) {
            &release[..1]
        } else {
            release
        };
        Some(Self {
            span: found.get(0)?.range(),
            backport: found.get(2).is_some(),
            release,
        })
    }
}

pub fn is_nmu(version: &str) -> bool {
    let tail = Parts::of(version).revision.unwrap_or_default();
    // Most versions have neither, and spare the hook compiling the pattern.
    (tail.contains('.') || version.contains("+nmu"))
        && regex!(r"-\d+\.\d+$|\+nmu\d+$").is_match(version)
}

impl Scheme for Debian {
    fn name(&self) -> &'static str {
        "debian"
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
        let kind = if is_nmu(new) && !cx.target().is_stable(Distro::Debian) {
            Kind::Nmu
        } else {
            Kind::Change
        };
        // Another archive's plain uploads to a series go on as they are.
        let went_to = cx.resolve(cx.previous.as_ref().and_then(|it| it.target.as_deref()));
        let is_plain =
            !rules::is_in_debian(cx) && went_to == cx.target() && Update::of(new).is_none();
        let cx = if is_plain { &cx.aimed_at(None) } else { cx };
        family::remedies(new, old, self.step(old, &Request::of(kind), cx))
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
        if version.contains("~exp") && regex!(r"~exp\d+$").is_match(version) {
            return Some("experimental".to_owned());
        }
        let update = Update::of(version)?;
        let series = cx.calendar.by_number(Distro::Debian, update.release)?;
        Some(if update.backport {
            format!("{}-backports", series.name)
        } else {
            series.name
        })
    }

    fn meanings(&self, version: &str, cx: &Context) -> Vec<Meaning> {
        family::meanings(version, cx)
    }
}
