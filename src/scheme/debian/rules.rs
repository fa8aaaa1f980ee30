//! Debian's rules for suffixes.

use super::{Debian, Update};
use crate::finding::{Example, Level, Rule};
use crate::scheme::series::{Distro, Target};
use crate::scheme::{Context, Fault, Kind, Request, Scheme};
use crate::text::regex;
use crate::version::{Parts, number};

pub static WRONG_SERIES: Rule = Rule {
    name: "wrong-series",
    level: Level::Error,
    summary: "The release that a suffix names is the one that the upload targets",
    harm: "the version may collide with, or outrank, the other release's",
    advice: "This covers Debian's `+debNuM` and `~bpoN+M`, Ubuntu's `YY.MM` and deepin's `+dpMuN`.",
    example: Example::new(
        "verlint verify --scheme debian --target bullseye-security 3.6-1+deb12u1",
        "verlint verify --scheme debian --target bullseye-security 3.6-1+deb11u1",
    ),
};

pub static STABLE_SUFFIX: Rule = Rule {
    name: "debian-stable-suffix",
    level: Level::Warning,
    summary: "A stable update has `+debNuM`, and a backport `~bpoN+M`",
    harm: "it may take or outrank a version of the next release, which then cannot replace it",
    advice: "Archives outside Debian that use a code name as their distribution are left alone.",
    example: Example::new(
        "verlint verify --scheme debian --previous 2.0-2 --target bookworm-security 2.0-3",
        "verlint verify --scheme debian --previous 2.0-2 --target bookworm-security 2.0-2+deb12u1",
    ),
};

pub static BINARY_NMU: Rule = Rule {
    name: "debian-binnmu",
    level: Level::Error,
    summary: "`+bN` is no source version",
    harm: "it collides with the build daemons' rebuilds of the same source",
    advice: "Ask the release team for a binNMU, or upload a new revision.",
    example: Example::new(
        "verlint verify --scheme debian 1.0-1+b1",
        "verlint verify --scheme debian 1.0-2",
    ),
};

pub(super) fn wrong_release(new: &str, cx: &Context) -> Option<Fault> {
    let update = Update::of(new)?;
    let (target, suffix, base) = (
        cx.target(),
        &new[update.span.clone()],
        &new[..update.span.start],
    );
    let name = cx.target.as_deref().unwrap_or_default();
    let fault = Fault::new(
        &WRONG_SERIES,
        format!(
            "{new} is numbered for Debian {}, but targets {name}",
            update.release
        ),
    )
    .at(update.span.clone(), format!("not for {name}"));
    if matches!(target, Target::Unstable | Target::Experimental) {
        return Some(fault.suggest([base.to_owned()]).warn_if(!update.backport));
    }
    let series = target
        .series(Distro::Debian)
        .filter(|series| series.major() != update.release)?;
    let right = match update.backport {
        true => format!("{base}~bpo{}+1", series.major()),
        false => format!("{base}{}deb{}u1", &suffix[..1], series.major()),
    };
    // After the other release's own update, the same source is rebuilt just below it.
    let follows = cx
        .previous()
        .is_some_and(|old| old.starts_with(base) && old != base && !update.backport);
    let below = cx
        .previous()
        .filter(|_| follows)
        .map(|old| format!("{old}~deb{}u1", series.major()));
    let own = cx
        .previous()
        .filter(|old| Update::of(old).is_some_and(|old| old.release == series.major()));
    let own = own
        .filter(|old| old.starts_with(base))
        .map(number::increment);
    Some(fault.suggest(own.or(below).or(Some(right))))
}

pub(super) fn missing_update_suffix(new: &str, cx: &Context) -> Option<Fault> {
    let (target, old, parts) = (cx.target(), cx.previous.as_ref()?, Parts::of(new));
    let series = target
        .series(Distro::Debian)
        .filter(|_| target.is_stable(Distro::Debian))?;
    let backport = target.pocket().starts_with("backports");
    let in_debian =
        !target.pocket().is_empty() || cx.resolve(old.target.as_deref()) == Target::Unstable;
    let plain = parts
        .revision
        .is_some_and(|revision| revision.split('.').all(number::is_number));
    // Some packages, such as the kernel, follow a stable line of upstream's that unstable has left.
    let own_line = Update::of(&old.version).is_none()
        && Parts::of(&old.version).upstream != parts.upstream
        && cx.resolve(old.target.as_deref()).series(Distro::Debian) == Some(series)
        && !backport;
    if !in_debian || own_line || !(plain || backport && !new.contains("bpo")) {
        return None;
    }
    let right = if backport {
        Some(format!("{new}~bpo{}+1", series.major()))
    } else if Parts::of(&old.version).upstream == parts.upstream {
        Debian
            .step(&old.version, &Request::of(Kind::Stable), cx)
            .ok()
    } else {
        Some(parts.with_revision(&format!("0+deb{}u1", series.major())))
    };
    let fault = Fault::new(
        &STABLE_SUFFIX,
        format!("{new} targets {series} without a suffix for it"),
    );
    Some(
        fault
            .at(parts.tail_span(), "a number that unstable may use")
            .suggest(right)
            .against(&old.version),
    )
}

pub(super) fn binary_nmu(new: &str) -> Option<Fault> {
    let suffix = new.contains("+b").then(|| regex!(r"\+b\d+$").find(new))??;
    let fault = Fault::new(
        &BINARY_NMU,
        format!("{new} is the version of a binary-only rebuild"),
    );
    let next = super::maintainer_upload(&new[..suffix.start()]);
    Some(
        fault
            .at(suffix.range(), "the build daemons add this")
            .suggest([next])
            .warn_if(Parts::of(new).is_native()),
    )
}
