//! deepin's next versions.

use anyhow::{Context as _, Result};

use super::{Deepin, Layout};
use crate::ecosystem::debian::scheme::{debian, family};
use crate::model::version::{Parts, number, strip_v};
use crate::model::{Context, Kind, Request};
use crate::text;
use crate::words::say;

pub(super) fn major(cx: &Context) -> Option<String> {
    major_of(cx.target.as_deref()?)
}

/// The major release that a target names, by number or by code name.
pub fn major_of(target: &str) -> Option<String> {
    let target = text::typed(target).to_lowercase();
    match strip_v(target.split('-').next()?) {
        "beige" => Some("23".to_owned()),
        "crimson" => Some("25".to_owned()),
        digits => number::is_number(digits).then(|| number::trim(digits).to_owned()),
    }
}

pub(super) fn step(from: &str, request: &Request, cx: &Context) -> Result<String> {
    let old = Layout::of(from);
    let own = cx.is_own() && number::is_zero(old.counter());
    let native_joint = old
        .suffix
        .as_ref()
        .filter(|suffix| old.is_native() && suffix.joint.is_empty())
        .map_or("+", |_| "");
    // The main line's entries may name the release by its code name, but never by its number.
    let starts_updates = !own && cx.target.as_deref().is_some_and(number::is_number);
    let is_security_branch = old.security.is_some() && major(cx).is_some() || starts_updates;
    if let Some(upstream) = family::new_upstream(
        &Deepin,
        if old.is_native() { old.base } else { from },
        request,
    )? {
        if is_security_branch {
            let revision = if old.is_native() { "" } else { "-0deepin1" };
            return security_update(&Layout::of(&format!("{upstream}{revision}")), cx);
        }
        return Ok(match (own, old.is_native()) {
            (true, true) => upstream,
            (true, false) => format!("{upstream}-1{}", own_mark(old.base)),
            (false, true) => format!("{upstream}{native_joint}deepin1"),
            (false, false) => format!(
                "{upstream}-{}deepin1",
                debians_revision(request).unwrap_or("0")
            ),
        });
    }
    match request.kind {
        Kind::Change if is_security_branch => security_update(&old, cx),
        Kind::Change if own => Ok(debian::maintainer_upload(old.base)),
        // A rebuild without `deepin0` sorts above `deepin1`. `.0` passes it, and stays below an NMU.
        Kind::Change if old.rebuild.is_some() && old.suffix.is_none() && !old.is_native() => {
            Ok(format!("{}.0deepin1", old.base))
        }
        Kind::Change => Ok(old.with_counter(&number::increment(old.counter()))),
        Kind::Stable => security_update(&old, cx),
        Kind::Merge if is_security_branch && !old.is_native() => {
            security_update(&Layout::of(&family::merged(from, request)?), cx)
        }
        Kind::Merge => {
            let to = family::merged(from, request)?;
            Ok(format!(
                "{to}{}deepin1",
                if Parts::of(&to).is_native() {
                    native_joint
                } else {
                    ""
                }
            ))
        }
        Kind::Rebuild => {
            let source = Layout {
                rebuild: None,
                ..old.clone()
            }
            .tidy();
            Ok(format!(
                "{}+rb{}",
                Layout::of(&source).with_deepin0(),
                number::increment(old.rebuild.unwrap_or("0"))
            ))
        }
        Kind::Backport => Err(request.refuse(
            &Deepin,
            say!("no-backports-suffix"),
            "--for stable --target MAJOR",
        )),
        _ => Err(request.refuse(&Deepin, say!("deepin-has-no-nmu"), "--for change")),
    }
}

pub(super) fn security_update(old: &Layout, cx: &Context) -> Result<String> {
    let major = major(cx).or(old.security.map(|(major, _)| major.to_owned()));
    let major = major.with_context(|| say!("needs-deepin-major"))?;
    let branch = old
        .suffix
        .as_ref()
        .and_then(|suffix| suffix.branch)
        .filter(|branch| !number::is_zero(branch));
    let (branch, count) = match old.security {
        Some((before, count)) if before == major && branch.is_some() => {
            (branch.map(String::from), number::increment(count))
        }
        // Below a later release's update, only a higher branch number can still rise.
        Some((before, _)) if number::compare(before, &major).is_gt() => {
            (branch.map(number::increment), "1".into())
        }
        _ => (branch.map(String::from), "1".into()),
    };
    Ok(format!(
        "{}.{}+dp{major}u{count}",
        old.with_counter(old.counter()),
        branch.as_deref().unwrap_or("1")
    ))
}

/// The `+dde` of `5.15-1+dde`, which a project of deepin's own may have on each version.
fn own_mark(version: &str) -> &str {
    let mark = text::regex!(r"-\d+(\+(?:\d+|[a-z]+))$").captures(version);
    mark.and_then(|found| found.get(1))
        .map_or("", |it| it.as_str())
}

/// That of the version which a rollback names.
fn debians_revision(request: &Request) -> Option<&str> {
    let older = request
        .to
        .as_deref()
        .filter(|_| request.kind == Kind::Rollback)?;
    family::named(Layout::of(older).base).revision
}
