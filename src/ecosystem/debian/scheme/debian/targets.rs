//! A version against the series that it goes to, in Debian and in Ubuntu.

use super::rules::WRONG_SERIES;
use crate::ecosystem::vendor::Mark;
use crate::model::series::{Distro, Target};
use crate::model::version::{Parts, Syntax};
use crate::model::{Context, Evidence, Example, Kind, Level, Request, Rule, Topic, Violation};
use crate::text::regex;
use crate::words::say;

pub static ABOVE_SOURCE: Rule = Rule {
    name: "above-newer-series",
    level: Level::Error,
    topic: Topic::Version,
    example: Example::new(
        "verlint verify --scheme debian --previous 1.0-3 --target bookworm-backports 1.0-3+bpo12+1",
        "verlint verify --scheme debian --previous 1.0-3 --target bookworm-backports 1.0-3~bpo12+1",
    ),
};

pub fn backport_without_tilde(new: &str, _: &Context) -> Option<Violation> {
    let suffix = new
        .contains("bpo")
        .then(|| regex!(r"(?:[+.]|(\d))(bpo\d+[+.][\d.]+)$").captures(new))??;
    let base = &new[..suffix
        .get(1)
        .map_or(suffix.get(0)?.start(), |digit| digit.end())];
    let violation = Violation::new(&ABOVE_SOURCE, say!("backport-above-source", new, base));
    let is_below_anyway = Parts::of(base).tail().contains('~') || base.ends_with("-0");
    (!is_below_anyway).then(|| {
        violation
            .at(base.len()..new.len())
            .suggest([format!("{base}~{}", &suffix[2])])
    })
}

/// An upload to an older series that is made from a newer one's version, and rises above it.
pub fn above_its_source(new: &str, cx: &Context) -> Option<Violation> {
    let (source, to) = (cx.previous.as_ref()?, cx.target());
    let (old, from) = (
        source.version.as_str(),
        cx.resolve(source.target.as_deref()),
    );
    let is_older = to.series(from.distro()?).is_some() && to.rank() < from.rank();
    let same_upstream = |version: &str| Parts::of(version).upstream == Parts::of(new).upstream;
    if !is_older
        || cx.shared
        || !(new.starts_with(old) || same_upstream(old))
        || !Syntax::Debian.is_above(new, old)
    {
        return None;
    }
    // What went to unstable may since have become this series' own version, unless that had another.
    let had_another = cx.floors().any(|floor| {
        cx.resolve(floor.target.as_deref()).rank() == to.rank() && !same_upstream(&floor.version)
    });
    let is_backport = to.pocket().starts_with("backports");
    let is_newer_alone = (from.series(Distro::Ubuntu).is_some()
        || from == Target::Unstable && cx.series_lacks_previous)
        && cx.series_in(old).is_none();
    let stays_below_next = Parts::of(new).tail().contains('~') && !new.starts_with(old);
    // A PPA's suffix on the newer series' own version needs its tilde.
    let ppa = new.strip_prefix(old).map(|it| it.trim_start_matches('+'));
    let ppa = ppa.filter(|it| it.starts_with("ppa") && is_newer_alone && cx.vendor.is_none());
    if !(had_another || is_backport || is_newer_alone)
        || stays_below_next
        || Mark::of(new, cx).is_some() && ppa.is_none()
    {
        return None;
    }
    let right = match to.series(Distro::Debian) {
        Some(series) if !is_backport => Some(format!("{old}~deb{}u1", series.major())),
        _ if ppa.is_some() => ppa.map(|suffix| format!("{old}~{suffix}")),
        _ => cx.step(old, &Request::of(Kind::Backport)).ok(),
    };
    let what = say!(
        "above-source-series",
        new,
        old,
        target = cx.target.as_ref()?,
        newer = source.target.as_ref()?
    );
    let violation = Violation::new(&ABOVE_SOURCE, what).at(Parts::of(new).tail_span());
    Some(
        violation
            .against(old)
            .suggest(right)
            .lowered_by(Evidence::NewerMayLag),
    )
}

/// A native package counts on for an older series than the one that its last upload went to.
pub fn passes_newer_series(new: &str, cx: &Context) -> Option<Violation> {
    let (last, target) = (cx.previous.as_ref()?, cx.target());
    let went_to = cx.resolve(last.target.as_deref());
    let (newer, series) = (
        went_to.series(went_to.distro()?)?,
        target.series(went_to.distro()?)?,
    );
    let is_plain =
        |version: &str| Parts::of(version).is_native() && cx.series_in(version).is_none();
    let passes = newer.rank() > series.rank() && Syntax::Debian.is_above(new, &last.version);
    // A PPA may build for one series after another, in any order.
    let takes_turns = cx.goes_without_suffix && series.distro == Distro::Ubuntu;
    (passes && is_plain(new) && is_plain(&last.version) && !takes_turns).then(|| {
        let what = say!(
            "passes-newer-series",
            new,
            series,
            last = last.version,
            newer
        );
        Violation::new(&ABOVE_SOURCE, what)
            .against(&last.version)
            .milder()
    })
}

pub fn ubuntus_in_debian(new: &str, cx: &Context) -> Option<Violation> {
    let target = cx.target();
    let is_debians = matches!(target, Target::Unstable | Target::Experimental)
        || target.series(Distro::Debian).is_some();
    let suffix = (is_debians && new.contains("ubuntu"))
        .then(|| regex!(r"\d(ubuntu[\d.]+)$").captures(new))??
        .get(1)?;
    let what = say!("ubuntus-in-debian", new, target = cx.target.as_ref()?);
    let violation = Violation::new(&WRONG_SERIES, what).at(suffix.range());
    Some(
        violation
            .suggest([super::maintainer_upload(&new[..suffix.start()])])
            .milder(),
    )
}

/// Other archives put `~bpo` into the series itself, so this is no error.
pub fn backport_outside_pocket(new: &str, cx: &Context) -> Option<Violation> {
    let (at, target) = (new.rfind("~bpo")?, cx.target());
    let series = target.series(target.distro()?)?;
    // An update of a backport that the series has taken over ends in its own suffix.
    if target.pocket().starts_with("backports")
        || new[at..].contains("deb")
        || Mark::of(&new[..at], cx).is_some()
    {
        return None;
    }
    let what = say!(
        "backport-outside-pocket",
        new,
        target = cx.target.as_ref()?,
        series = series.name
    );
    Some(
        Violation::new(&WRONG_SERIES, what)
            .at(at..new.len())
            .milder(),
    )
}
