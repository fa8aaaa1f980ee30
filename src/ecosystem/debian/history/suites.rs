//! How an apt archive's suites stand to an upload's target.

use std::collections::BTreeSet;

use crate::archive::{Answer, Suite};
use crate::change::releases::Relation;
use crate::model::series::{POCKETS, Target};
use crate::model::{Context, today};

/// A suite, or a changelog's distribution, as its series and its pocket.
struct Place {
    series: String,
    pocket: &'static str,
}

impl Place {
    fn named(name: &str, cx: &Context) -> Self {
        let name = match name.to_lowercase() {
            name if name == "proposed-updates" => format!("stable-{name}"),
            name => name.replace("/updates", "-security"),
        };
        let split = |pocket| Some((name.strip_suffix(pocket)?.strip_suffix('-')?, pocket));
        let splits = POCKETS.into_iter().filter_map(split);
        let shortest = splits.min_by_key(|(series, _)| series.len());
        let (series, pocket) = shortest.unwrap_or((&name, ""));
        let series = match cx.resolve(Some(series)) {
            Target::Experimental if series == "rc-buggy" => "experimental".to_owned(),
            Target::Unstable if series == "sid" => "unstable".to_owned(),
            Target::Series {
                series,
                alias: false,
                pocket,
                ..
            } if pocket.is_empty() => series.name,
            _ => series.to_owned(),
        };
        Self { series, pocket }
    }

    /// A name such as `stable` gives way to the code name that the suite has now.
    fn of(suite: &Suite, cx: &Context) -> Self {
        let own = Self::named(&suite.name, cx);
        let is_passing = |place: &Self| is_passing_name(&cx.resolve(Some(&place.series)));
        let mut others = suite.aliases.iter().map(|name| Self::named(name, cx));
        match others.find(|other| !is_passing(other)) {
            Some(Self { series, .. }) if is_passing(&own) => Self { series, ..own },
            _ => own,
        }
    }

    /// Nobody gets a backport without asking for it.
    fn is_seen_from(&self, pocket: &str) -> bool {
        !self.pocket.starts_with("backports") || pocket.starts_with(self.pocket)
    }
}

fn is_passing_name(target: &Target) -> bool {
    matches!(target, Target::Devel | Target::Series { alias: true, .. })
}

/// A flat repository, or a list that names no suites, is whatever the target is.
fn is_flat(suite: &Suite) -> bool {
    suite.name.is_empty() || suite.name.ends_with('/')
}

/// An answer's suites, seen from a target.
pub(super) struct Layout {
    /// For each suite: its series, and how it stands to the target.
    pub suites: Vec<(String, Relation)>,
    /// The target does not name the series that is taken for it.
    pub is_guess: bool,
    /// The series that neither their names nor their order place, so that their relation is a guess.
    pub unknown: BTreeSet<String>,
}

/// The series that the target names, by any of its names.
fn named_series<'p>(
    answer: &Answer,
    places: &[&'p Place],
    wanted: &Place,
    cx: &Context,
) -> Option<&'p str> {
    let target = cx.resolve(Some(&wanted.series));
    let by_name = places.iter().find(|place| place.series == wanted.series);
    let by_alias = || {
        let suites = answer.suites.iter().filter(|suite| !is_flat(suite));
        let is_wanted = |name: &String| Place::named(name, cx).series == wanted.series;
        let found = (places.iter().zip(suites))
            .filter(|(_, suite)| suite.aliases.iter().chain([&suite.name]).any(is_wanted));
        found.last().map(|(place, _)| place)
    };
    let by_calendar = || {
        places.iter().find(|place| {
            let own = cx.resolve(Some(&place.series));
            let is_in_development = matches!(own, Target::Series { stable: false, .. });
            target.distro().is_some()
                && own.distro() == target.distro()
                && (own.rank() == target.rank() || target == Target::Devel && is_in_development)
        })
    };
    // Ubuntu's development series is the first that the calendar lacks.
    let by_elimination = || {
        let is_new = |place: &&&Place| cx.calendar.may_be_new_ubuntu(&place.series, cx.date);
        let mut new = places.iter().filter(is_new);
        let last = new.next_back()?;
        let is_beyond_doubt = answer.ordered || new.all(|place| place.series == last.series);
        (target == Target::Devel && is_beyond_doubt).then_some(last)
    };
    let place = (by_name.or_else(by_alias).or_else(by_calendar)).or_else(by_elimination)?;
    Some(&place.series)
}

/// Many archives call their suites otherwise than their changelogs do. This gives the series that is
/// meant then, and whether that is a guess.
fn implied_series<'p>(
    answer: &Answer,
    places: &[&'p Place],
    target: &Target,
    cx: &Context,
) -> Option<(&'p str, bool)> {
    let mut usual = places.iter().filter(|place| place.series != "experimental");
    let newest = usual.next_back()?.series.as_str();
    let is_only = usual.all(|place| place.series == newest);
    let resolved = cx.resolve(Some(newest));
    // A list's `stable` may be Debian's, but an upload to unstable must be above that too.
    let may_be_own = answer.ordered || matches!(target, Target::Unstable | Target::Unknown(_));
    let is_own_name = resolved.distro().is_none() || may_be_own && is_passing_name(&resolved);
    let is_private = is_only && is_own_name;
    let is_guess = match target {
        _ if !answer.ordered && !is_private => return None,
        _ if cx.scheme.builds_every_commit() => false,
        Target::Open | Target::Unstable => !is_only,
        Target::Unknown(_) | Target::Series { alias: true, .. } if is_only => true,
        Target::Series { .. } if is_private => true,
        _ => return None,
    };
    Some((newest, is_guess))
}

impl Layout {
    /// `guess` stands in where the context has no target.
    pub fn of(answer: &Answer, guess: Option<&str>, cx: &Context) -> Self {
        // An archive's `stable` is today's, however old the entry is.
        let cx = &Context {
            date: today(),
            ..cx.clone()
        };
        let name = cx.target.as_deref().or(guess).unwrap_or_default();
        let wanted = Place::named(name.split_whitespace().next().unwrap_or_default(), cx);
        let target = cx.resolve(Some(&wanted.series));
        let all: Vec<_> = (answer.suites.iter())
            .map(|suite| (!is_flat(suite)).then(|| Place::of(suite, cx)))
            .collect();
        let places: Vec<_> = all.iter().flatten().collect();
        let has_several = places.iter().any(|place| place.series != places[0].series);
        let (own, is_guess) = match named_series(answer, &places, &wanted, cx) {
            Some(series) => (Some(series), cx.target.is_none() && has_several),
            None => match implied_series(answer, &places, &target, cx) {
                Some((series, is_guess)) => (Some(series), is_guess),
                None => (None, cx.target.is_none() && has_several),
            },
        };
        let from = own.map_or(target, |series| cx.resolve(Some(series)));
        let position = |series: &str| places.iter().position(|place| place.series == series);
        let is_newer = |place: &Place| {
            let other = cx.resolve(Some(&place.series));
            match (from.distro(), other.distro()) {
                // Nothing is upgraded to experimental, and a sloppy backport gives up the upgrade.
                _ if other == Target::Experimental || wanted.pocket == "backports-sloppy" => false,
                (Some(distro), Some(theirs)) => distro == theirs && other.rank() > from.rank(),
                _ => {
                    answer.ordered && own.is_some_and(|own| position(&place.series) > position(own))
                }
            }
        };
        let is_older = |place: &Place| {
            let other = cx.resolve(Some(&place.series));
            other.distro().is_some()
                && other.distro() == from.distro()
                && other.rank() < from.rank()
        };
        // A list may call one series `oldstable` in one row and by its code name in the next.
        let is_own = |place: &Place| {
            let other = cx.resolve(Some(&place.series));
            let is_same = (other.distro(), other.rank()) == (from.distro(), from.rank());
            own == Some(&place.series) || !answer.ordered && other.rank().is_some() && is_same
        };
        let is_unknown = |place: &Place| {
            !answer.ordered && !is_own(place) && cx.resolve(Some(&place.series)).rank().is_none()
        };
        // An unknown series is most likely newer than all that are known: ahead of a series, and where
        // development goes on. Of two unknown ones, nothing says which is ahead.
        let of_unknown = match from {
            Target::Series { .. } => Relation::Newer,
            Target::Unknown(_) if own.is_some() => Relation::Unrelated,
            _ => Relation::Beside,
        };
        let relation = |place: &Place| match is_own(place) {
            true if !place.is_seen_from(wanted.pocket) => Relation::Unrelated,
            // A backport is made from a newer series, and has none of this one's entries.
            true if !wanted.is_seen_from(place.pocket) => Relation::Beside,
            true => Relation::Target,
            false if !place.is_seen_from("") => Relation::Unrelated,
            false if is_newer(place) => Relation::Newer,
            false if is_older(place) => Relation::Older,
            false if is_unknown(place) => of_unknown,
            false => Relation::Unrelated,
        };
        let suites = all.iter().map(|place| match place {
            Some(place) => (place.series.clone(), relation(place)),
            None => (String::new(), Relation::Target),
        });
        let unknown = places.iter().filter(|place| is_unknown(place));
        Self {
            suites: suites.collect(),
            unknown: unknown.map(|place| place.series.clone()).collect(),
            is_guess,
        }
    }
}
