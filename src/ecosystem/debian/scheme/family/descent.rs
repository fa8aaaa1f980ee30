//! When a version may be lower than the one before it, because it goes to another series.

use std::cmp::Ordering;

use crate::model::series::{Distro, Target};
use crate::model::version::{Parts, debian};
use crate::model::{Constraint, Context, Descent, Evidence, Release};
use crate::text::regex;

pub fn descent(new: &str, release: &Release, cx: &Context) -> Descent {
    let (to, from) = (cx.target(), cx.resolve(release.target.as_deref()));
    let is_backports = |target: &Target| target.pocket().starts_with("backports");
    // A series that has the version itself gets nothing from an upload below it.
    let has_it = to.series(to.distro().unwrap_or(Distro::Debian)).is_some()
        && to.rank() == from.rank()
        && is_backports(&to) == is_backports(&from);
    // Nor does a newer series, whose users come from the one that has it.
    let comes_after = to.distro() == from.distro()
        && from.rank().is_some_and(|older| to.rank() > Some(older))
        && !new.contains("ppa");
    if !has_it && !comes_after && is_lower_on_purpose(new, &release.version, &to) {
        return Descent::Intended;
    }
    if release.constraint != Constraint::Lost
        && let Some(towards) = same_source_moves(new, release, cx)
    {
        return if towards.is_lt() {
            Descent::Intended
        } else {
            Descent::Wrong
        };
    }
    if debian::compare(new, &release.version).is_eq()
        || to == Target::Open
        || from == Target::Open
        || to == from
        || release.constraint == Constraint::Lost
        || from == Target::Experimental
            && (cx.last_in_series.as_deref()).is_some_and(|last| debian::compare(new, last).is_lt())
    {
        return Descent::Wrong;
    }
    let names = [&release.target, &cx.target].map(|target| target.as_deref().unwrap_or_default());
    // In Ubuntu an unknown series is the development one.
    if from.distro() == Some(Distro::Ubuntu) && to.rank().is_none() {
        return Descent::Wrong;
    }
    let is_older = to.distro() == from.distro() && to.rank() < from.rank();
    if is_older && belongs_to_target(new, cx)
        || from == Target::Experimental
        || to.rank().is_none()
        || from.rank().is_none()
    {
        let [from, to] = names.map(String::from);
        return Descent::Lowered(Evidence::MovesSeries { from, to });
    }
    Descent::Wrong
}

/// Whether a version carries the mark of its target's series, or goes on from the last upload there.
fn belongs_to_target(new: &str, cx: &Context) -> bool {
    let is_target = |name: Option<&str>| cx.resolve(name).rank() == cx.target().rank();
    let is_marked =
        is_target(cx.series_in(new).as_deref()) || Parts::of(new).tail().contains("ubuntu0.");
    let last = cx.last_in_series.as_deref();
    is_marked || last.is_some_and(|last| debian::compare(new, last).is_gt())
}

/// Where two versions are one source with the `~` suffixes of two series: how the new one's series
/// lies to the other's.
fn same_source_moves(new: &str, release: &Release, cx: &Context) -> Option<Ordering> {
    let old = release.version.as_str();
    let shared = new
        .bytes()
        .zip(old.bytes())
        .take_while(|(a, b)| a == b)
        .count();
    let tail = Parts::of(new).tail_span().start;
    new.get(tail..shared)
        .filter(|shared| shared.contains('~'))?;
    let [to, from] = [new, old].map(|version| cx.resolve(cx.series_in(version).as_deref()));
    (to.distro() == from.distro() && to.rank()? != from.rank()?)
        .then(|| to.rank().cmp(&from.rank()))
}

/// Whether `new` is `old` plus a `~` suffix for a backport, a stable release or a PPA that fits the target.
pub fn is_lower_on_purpose(new: &str, old: &str, target: &Target) -> bool {
    let Some(suffix) = new
        .strip_prefix(old)
        .and_then(|rest| rest.strip_prefix('~'))
    else {
        return false;
    };
    let is_series = matches!(
        target,
        Target::Series { .. } | Target::Open | Target::Unknown(_)
    );
    let named = match target {
        Target::Series { series, .. } => suffix.starts_with(&series.name),
        Target::Unknown(name) => suffix.starts_with(name.as_str()),
        _ => false,
    };
    let numbered =
        regex!(r"^(bpo\.?\d|[a-z]+\d+\+\d|deb\d+u\d|(ubuntu|0\.|ubuntu0\.)?\d\d?\.(04|06|10)\b)")
            .is_match(suffix);
    named || suffix.starts_with("ppa") || numbered && is_series
}
