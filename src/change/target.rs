//! A `--target` that is not the one that was meant would get another series' number, and stay in the
//! entry.

use anyhow::{Result, bail, ensure};

use super::{Package, View};
use crate::model::series::{Distro, Target};
use crate::model::version::Syntax;
use crate::model::{Context, Platform};
use crate::text;
use crate::words::say;

pub(super) fn ensure_meant(
    target: &str,
    view: &View,
    package: &Package,
    cx: &Context,
) -> Result<()> {
    let is_vendors = cx
        .vendor
        .as_ref()
        .is_some_and(|vendor| vendor.requires(target));
    let archives = view.project.config.settings.archive.iter();
    let suites = Vec::from_iter(archives.flat_map(|archive| &archive.suites));
    if is_vendors || suites.iter().any(|suite| *suite == target) {
        return Ok(());
    }
    if package.syntax() == Syntax::Rpm {
        // An archive's builds are placed by their dist tags, so the target must name one.
        let is_placed = Platform::named(target).is_some()
            || ["rawhide", "eln", "main", "master"].contains(&target);
        ensure!(
            is_placed || cx.vendor.is_some() || view.archives_answers(package)?.is_empty(),
            say!("target-is-no-release", target)
        );
        return Ok(());
    }
    let vendors = cx.vendor.iter().flat_map(|vendor| &vendor.distributions);
    let own_names = vendors.chain(suites).map(String::as_str);
    let meant = meant_by(target, own_names, cx);
    // A series that is newer than this binary must not get Debian's next number for want of a sign.
    if cx.target_is_strange {
        bail!(match meant {
            Some(meant) => say!("target-unknown-near", target, meant),
            None => say!("target-unknown", target),
        });
    }
    let is_used = || {
        package
            .uploads()
            .any(|upload| upload.target.as_deref() == Some(target))
    };
    match meant {
        Some(meant) if !meant.eq_ignore_ascii_case(target) && !is_used() => {
            bail!(say!("target-misspelt", target, meant))
        }
        _ => Ok(()),
    }
}

/// The same where there is no repository, whose changelog or archives could know the name.
pub fn ensure_no_slip(cx: &Context) -> Result<()> {
    let Some(target) = cx
        .target
        .as_deref()
        .filter(|_| cx.scheme.syntax() == Syntax::Debian)
    else {
        return Ok(());
    };
    let vendors = cx.vendor.iter().flat_map(|vendor| &vendor.distributions);
    match meant_by(target, vendors.map(String::as_str), cx) {
        Some(meant) if !meant.eq_ignore_ascii_case(target) => {
            bail!(say!("target-misspelt", target, meant))
        }
        _ => Ok(()),
    }
}

/// The name that `target` is a slip for.
fn meant_by<'n>(
    target: &str,
    own_names: impl Iterator<Item = &'n str>,
    cx: &Context,
) -> Option<String> {
    let meant = match cx.target() {
        Target::Unknown(_) => text::nearest(target, own_names)
            .map(String::from)
            .or_else(|| ubuntus_series(target, cx)),
        _ => None,
    };
    meant.or_else(|| cx.calendar.meant_by(target))
}

/// A branch's name is no distribution, and Ubuntu's numbers end in `.04` or `.10`.
fn ubuntus_series(target: &str, cx: &Context) -> Option<String> {
    if let Some((_, name)) = target.rsplit_once('/') {
        return cx.resolve(Some(name)).distro().map(|_| name.to_owned());
    }
    let (year, month) = target.split_once('.')?;
    let month = if month.parse::<u8>().ok()? < 8 {
        "04"
    } else {
        "10"
    };
    Some(
        cx.calendar
            .by_number(Distro::Ubuntu, &format!("{year}.{month}"))?
            .number,
    )
}
