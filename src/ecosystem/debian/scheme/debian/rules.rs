//! Debian's rules for suffixes.

use super::{Debian, Update};
use crate::model::check::{Checks, OfVersion};
use crate::model::series::{Distro, Target};
use crate::model::version::{Parts, number};
use crate::model::{
    Context, Example, Kind, Level, Request, Rule, Scheme, Signer, Topic, Violation,
};
use crate::text::regex;
use crate::words::say;

pub(super) static CHECKS: Checks<OfVersion> = &[
    (&WRONG_SERIES, wrong_release),
    (&STABLE_SUFFIX, missing_update_suffix),
    (&STABLE_SUFFIX, suffix_twice),
    (&super::targets::ABOVE_SOURCE, update_passes_source),
    (&STABLE_SUFFIX, suffix_misshapen),
    (&STABLE_SUFFIX, suffix_before_revision),
];

pub static WRONG_SERIES: Rule = Rule {
    name: "wrong-series",
    level: Level::Error,
    topic: Topic::Version,
    example: Example::new(
        "verlint verify --scheme debian --target bullseye-security 3.6-1+deb12u1",
        "verlint verify --scheme debian --target bullseye-security 3.6-1+deb11u1",
    ),
};

pub static STABLE_SUFFIX: Rule = Rule {
    name: "debian-stable-suffix",
    level: Level::Warning,
    topic: Topic::Version,
    example: Example::new(
        "verlint verify --scheme debian --previous 2.0-2 --target bookworm-security 2.0-3",
        "verlint verify --scheme debian --previous 2.0-2 --target bookworm-security 2.0-2+deb12u1",
    ),
};

pub static BINARY_NMU: Rule = Rule {
    name: "debian-binnmu",
    level: Level::Error,
    topic: Topic::Version,
    example: Example::new(
        "verlint verify --scheme debian 1.0-1+b1",
        "verlint verify --scheme debian 1.0-2",
    ),
};

fn wrong_release(new: &str, cx: &Context) -> Option<Violation> {
    let update = Update::of(new)?;
    let (target, suffix, base) = (
        cx.target(),
        &new[update.span.clone()],
        &new[..update.span.start],
    );
    let name = cx.target.as_deref().unwrap_or_default();
    let what = say!(
        "numbered-for-other-debian",
        new,
        release = update.release,
        target = name,
        meant = cx
            .series_in(new)
            .unwrap_or(format!("Debian {}", update.release))
    );
    let violation = Violation::new(&WRONG_SERIES, what).at(update.span.clone());
    if matches!(target, Target::Unstable | Target::Experimental) {
        return Some(
            violation
                .suggest([base.to_owned()])
                .milder_if(!update.backport),
        );
    }
    // Other archives have a `stable` too, but Debian's suffix shows that Debian's is meant.
    let Target::Series { series, .. } = &target else {
        return None;
    };
    if series.distro != Distro::Debian || series.major() == update.release {
        return None;
    }
    let violation = violation.milder_if(target.series(Distro::Debian).is_none());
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
    Some(violation.suggest(own.or(below).or(Some(right))))
}

/// Other archives use Debian's code names too, with forms of their own.
pub(super) fn is_in_debian(cx: &Context) -> bool {
    !cx.target().pocket().is_empty()
        || cx.previous.as_ref().is_some_and(|old| {
            Update::of(&old.version).is_some_and(|update| !update.backport)
                || cx.resolve(old.target.as_deref()) == Target::Unstable
        })
}

fn missing_update_suffix(new: &str, cx: &Context) -> Option<Violation> {
    let (target, old, parts) = (cx.target(), cx.previous.as_ref()?, Parts::of(new));
    let series = target
        .series(Distro::Debian)
        .filter(|_| target.is_stable(Distro::Debian))?;
    let backport = target.pocket().starts_with("backports");
    let plain = parts
        .revision
        .is_some_and(|revision| revision.split('.').all(number::is_number));
    // Some packages, such as the kernel, follow a stable line of upstream's that unstable has left.
    let own_line = Update::of(&old.version).is_none()
        && Parts::of(&old.version).upstream != parts.upstream
        && cx.resolve(old.target.as_deref()).series(Distro::Debian) == Some(series)
        && !backport;
    // A company's native package may go from `unstable` to a series too.
    let is_update = Update::of(&old.version).is_some()
        || cx.resolve(old.target.as_deref()) == Target::Unstable
            && (!target.pocket().is_empty() || cx.signer == Signer::Debian);
    let own = parts.upstream.split("+nmu").next().unwrap_or_default();
    let takes_unstables_number = parts.is_native()
        && is_update
        && own.split('.').all(number::is_number)
        && !new.starts_with(&format!("{}.", old.version));
    if !is_in_debian(cx)
        || own_line
        || !(plain || takes_unstables_number || backport && !new.contains("bpo"))
    {
        return None;
    }
    let right = if backport {
        let own = Update::of(new).filter(|it| it.release == series.major());
        let source = own.map_or(new, |update| &new[..update.span.start]);
        Some(format!("{source}~bpo{}+1", series.major()))
    } else if takes_unstables_number || Parts::of(&old.version).upstream == parts.upstream {
        Debian
            .step(&old.version, &Request::of(Kind::Stable), cx)
            .ok()
    } else {
        Some(parts.with_revision(&format!("0+deb{}u1", series.major())))
    };
    let violation = Violation::new(&STABLE_SUFFIX, say!("stable-without-suffix", new, series));
    Some(
        violation
            .at(parts.tail_span())
            .suggest(right)
            .against(&old.version),
    )
}

fn suffix_twice(new: &str, cx: &Context) -> Option<Violation> {
    let second = Update::of(new)?;
    let base = &new[..second.span.start];
    Update::of(base)
        .filter(|first| first.release == second.release && first.backport == second.backport)?;
    let violation = Violation::new(&STABLE_SUFFIX, say!("two-suffixes", new)).at(second.span);
    Some(violation.suggest(cx.after(base)))
}

fn suffix_misshapen(new: &str, cx: &Context) -> Option<Violation> {
    let target = cx.target();
    let series = target.series(Distro::Debian)?;
    if !is_in_debian(cx) || Update::of(new).is_some() {
        return None;
    }
    let found = regex!(r"([+~.]?)([A-Za-z]{2,4})(\d+)(?:[+.]?[u+.](\d*))?$").captures(new)?;
    let is_slip_for = |word| strsim::damerau_levenshtein(&found[2].to_lowercase(), word) <= 1;
    let count = found
        .get(4)
        .map(|it| it.as_str())
        .filter(|it| !it.is_empty());
    let (release, count) = (series.major(), count.unwrap_or("1"));
    let suffix = if found[3] != *release {
        return None;
    } else if is_slip_for("bpo") {
        format!("~bpo{release}+{count}")
    } else if is_slip_for("deb") {
        let joint = if &found[1] == "~" { '~' } else { '+' };
        format!("{joint}deb{release}u{count}")
    } else {
        return None;
    };
    let start = found.get(0)?.start();
    let violation = Violation::new(&STABLE_SUFFIX, say!("stable-suffix-misshapen", new));
    Some(
        violation
            .at(start..new.len())
            .suggest([format!("{}{suffix}", &new[..start])]),
    )
}

fn suffix_before_revision(new: &str, cx: &Context) -> Option<Violation> {
    let (parts, old) = (Parts::of(new), cx.previous()?);
    let (revision, update) = (parts.revision?, Update::of(parts.upstream)?);
    let (upstream, suffix) = parts.upstream.split_at(update.span.start);
    (upstream == Parts::of(old).upstream).then(|| {
        let right = Parts { upstream, ..parts }.with_revision(&format!("{revision}{suffix}"));
        Violation::new(
            &STABLE_SUFFIX,
            say!("stable-suffix-in-upstream", new, suffix),
        )
        .at(parts.upstream_span())
        .against(old)
        .suggest([right])
    })
}

pub fn binary_nmu(new: &str, _: &Context) -> Option<Violation> {
    let suffix = new.contains("+b").then(|| regex!(r"\+b\d+$").find(new))??;
    let violation = Violation::new(&BINARY_NMU, say!("binary-rebuild", new));
    let next = super::maintainer_upload(&new[..suffix.start()]);
    Some(
        violation
            .at(suffix.range())
            .suggest([next])
            .milder_if(Parts::of(new).is_native()),
    )
}

/// After `~deb13u1`, a `+` lifts the next update above the newer series' upload that it was made from.
fn update_passes_source(new: &str, cx: &Context) -> Option<Violation> {
    let (old, target) = (cx.previous()?, cx.target());
    let (last, update) = (Update::of(old)?, Update::of(new)?);
    let (source, series) = (&old[..last.span.start], target.series(Distro::Debian)?);
    let was_below =
        !last.backport && old[last.span.clone()].starts_with('~') && last.release == series.major();
    (was_below && new[..=update.span.start] == format!("{source}+")).then(|| {
        let what = say!("backport-passes-source", new, series, source);
        let violation = Violation::new(&super::targets::ABOVE_SOURCE, what).at(update.span);
        violation
            .against(old)
            .suggest([number::increment(old)])
            .milder()
    })
}
