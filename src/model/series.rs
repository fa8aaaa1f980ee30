//! Debian's and Ubuntu's releases, and what a changelog's distribution field names.

use std::sync::OnceLock;

use jiff::civil::Date;

use super::is_unreleased;
use crate::text::{self, regex};

/// Number, code name and release date. Debian's coming releases are expected two years apart.
const DEBIAN: &str = "1.1 buzz 1996-06-17, 1.2 rex 1996-12-12, 1.3 bo 1997-06-05, 2.0 hamm 1998-07-24, \
    2.1 slink 1999-03-09, 2.2 potato 2000-08-15, 3.0 woody 2002-07-19, 3.1 sarge 2005-06-06, 4.0 etch 2007-04-08, \
    5.0 lenny 2009-02-14, 6.0 squeeze 2011-02-06, 7 wheezy 2013-05-04, 8 jessie 2015-04-26, 9 stretch 2017-06-17, \
    10 buster 2019-07-06, 11 bullseye 2021-08-14, 12 bookworm 2023-06-10, 13 trixie 2025-08-09, 14 forky, 15 duke";
const UBUNTU: &str = "4.10 warty 2004-10-20, 5.04 hoary 2005-04-08, 5.10 breezy 2005-10-12, 6.06 dapper 2006-06-01, \
    6.10 edgy 2006-10-26, 7.04 feisty 2007-04-19, 7.10 gutsy 2007-10-18, 8.04 hardy 2008-04-24, \
    8.10 intrepid 2008-10-30, 9.04 jaunty 2009-04-23, 9.10 karmic 2009-10-29, 10.04 lucid 2010-04-29, \
    10.10 maverick 2010-10-10, 11.04 natty 2011-04-28, 11.10 oneiric 2011-10-13, 12.04 precise 2012-04-26, \
    12.10 quantal 2012-10-18, 13.04 raring 2013-04-25, 13.10 saucy 2013-10-17, 14.04 trusty 2014-04-17, \
    14.10 utopic 2014-10-23, 15.04 vivid 2015-04-23, 15.10 wily 2015-10-22, 16.04 xenial 2016-04-21, \
    16.10 yakkety 2016-10-13, 17.04 zesty 2017-04-13, 17.10 artful 2017-10-19, 18.04 bionic 2018-04-26, \
    18.10 cosmic 2018-10-18, 19.04 disco 2019-04-18, 19.10 eoan 2019-10-17, 20.04 focal 2020-04-23, \
    20.10 groovy 2020-10-22, 21.04 hirsute 2021-04-22, 21.10 impish 2021-10-14, 22.04 jammy 2022-04-21, \
    22.10 kinetic 2022-10-20, 23.04 lunar 2023-04-20, 23.10 mantic 2023-10-12, 24.04 noble 2024-04-25, \
    24.10 oracular 2024-10-10, 25.04 plucky 2025-04-17, 25.10 questing 2025-10-09, 26.04 resolute 2026-04-23, \
    26.10 stonking 2026-10-15, 27.04 tenacious 2027-04-22";

pub const POCKETS: [&str; 6] = [
    "backports",
    "backports-sloppy",
    "security",
    "updates",
    "proposed",
    "proposed-updates",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Distro {
    Debian,
    Ubuntu,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Series {
    pub distro: Distro,
    pub number: String,
    pub name: String,
    pub released: Option<Date>,
}

impl Series {
    /// Rises from series to series within a distribution.
    pub fn rank(&self) -> u32 {
        let mut parts = self
            .number
            .split('.')
            .map(|part| part.parse::<u16>().map_or(0, u32::from));
        parts.next().unwrap_or(0) * 100 + parts.next().unwrap_or(0)
    }

    /// The number as Debian's suffixes spell it.
    pub fn major(&self) -> &str {
        self.number.split('.').next().unwrap_or_default()
    }
}

impl std::fmt::Display for Series {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:?} {}", self.distro, self.number)?;
        if self.name == self.number {
            Ok(())
        } else {
            write!(f, " ({})", self.name)
        }
    }
}

impl crate::words::ToValue for Series {
    fn to_value(&self) -> crate::words::Value {
        self.to_string().to_value()
    }
}

/// What a distribution field names.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Target {
    /// None was given, or it is `UNRELEASED`.
    Open,
    /// Debian's `unstable`.
    Unstable,
    Experimental,
    /// Ubuntu's development series, whichever it is.
    Devel,
    Series {
        series: Series,
        pocket: String,
        /// Whether it had been released at the date in question.
        stable: bool,
        /// Named as `stable` or `testing`, which many other archives use too.
        alias: bool,
    },
    Unknown(String),
}

impl Target {
    pub fn distro(&self) -> Option<Distro> {
        match self {
            Self::Unstable | Self::Experimental => Some(Distro::Debian),
            Self::Devel => Some(Distro::Ubuntu),
            Self::Series { series, .. } => Some(series.distro),
            Self::Open | Self::Unknown(_) => None,
        }
    }

    /// The series, where it was named beyond doubt.
    pub fn series(&self, distro: Distro) -> Option<&Series> {
        match self {
            Self::Series {
                series,
                alias,
                pocket,
                ..
            } if !alias || !pocket.is_empty() => (series.distro == distro).then_some(series),
            _ => None,
        }
    }

    pub fn pocket(&self) -> &str {
        if let Self::Series { pocket, .. } = self {
            pocket
        } else {
            ""
        }
    }

    pub fn is_stable(&self, distro: Distro) -> bool {
        self.series(distro).is_some() && matches!(self, Self::Series { stable: true, .. })
    }

    /// Rises along a distribution's upgrade path.
    pub fn rank(&self) -> Option<u32> {
        match self {
            Self::Series { series, .. } => Some(series.rank()),
            Self::Unstable | Self::Devel => Some(u32::MAX - 1),
            Self::Experimental => Some(u32::MAX),
            Self::Open | Self::Unknown(_) => None,
        }
    }
}

/// The built-in series and any newer ones. It is read when a series is first asked for, which
/// `unstable` and `UNRELEASED` never need.
#[derive(Debug)]
pub struct Calendar {
    series: OnceLock<Vec<Series>>,
    /// A distribution's CSV file from distro-info-data, or nothing.
    distro_info: fn(Distro) -> String,
}

fn embedded(distro: Distro, table: &str) -> impl Iterator<Item = Series> {
    table.split(", ").filter_map(move |row| {
        let mut fields = row.split(' ');
        let (number, name) = (fields.next()?.to_owned(), fields.next()?.to_owned());
        Some(Series {
            distro,
            number,
            name,
            released: fields.next().and_then(|date| date.parse().ok()),
        })
    })
}

/// Takes the series and release dates that the CSV file has in addition.
fn learn(known: &mut Vec<Series>, distro: Distro, csv: &str) {
    for row in csv.lines().skip(1) {
        let fields: Vec<_> = row.split(',').take(5).collect();
        let number = fields[0].trim_end_matches(" LTS");
        let Some(&name) = fields.get(2).filter(|_| !number.is_empty()) else {
            continue;
        };
        let released = || fields.get(4).and_then(|date| date.parse().ok());
        match known.iter_mut().find(|series| series.name == name) {
            Some(series) => series.released = series.released.or_else(released),
            None => known.push(Series {
                distro,
                number: number.into(),
                name: name.into(),
                released: released(),
            }),
        }
    }
}

/// Gives a date to each of Debian's series that has none yet, so that it does not stay in testing for
/// as long as this binary is used.
fn expect_releases(known: &mut [Series]) {
    let mut last: Option<Date> = None;
    for series in known
        .iter_mut()
        .filter(|series| series.distro == Distro::Debian)
    {
        let expected = || Date::new(last?.year() + 2, last?.month(), 1).ok();
        series.released = series.released.or_else(expected);
        last = series.released;
    }
}

impl Calendar {
    pub const fn new(distro_info: fn(Distro) -> String) -> Self {
        Self {
            series: OnceLock::new(),
            distro_info,
        }
    }

    fn series(&self) -> &[Series] {
        self.series.get_or_init(|| {
            let mut known = Vec::new();
            for (distro, table) in [(Distro::Debian, DEBIAN), (Distro::Ubuntu, UBUNTU)] {
                known.extend(embedded(distro, table));
                learn(&mut known, distro, &(self.distro_info)(distro));
            }
            expect_releases(&mut known);
            known
        })
    }

    /// Whether this is the code name of a series.
    pub fn has_name(&self, name: &str) -> bool {
        // The usual branches spare the hook reading the calendar.
        !["main", "master"].contains(&name)
            && self.series().iter().any(|series| series.name == name)
    }

    /// The distribution that an unknown one is a slip of the keys away from.
    pub fn meant_by(&self, written: &str) -> Option<String> {
        const SUITES: [&str; 7] = [
            "UNRELEASED",
            "unstable",
            "experimental",
            "stable",
            "testing",
            "oldstable",
            "devel",
        ];
        if SUITES.contains(&written) || is_unreleased(written) {
            return None;
        }
        let nearest = |word: &str, known: &mut dyn Iterator<Item = &str>| {
            let word = word.to_lowercase();
            let near = known.filter(|known| {
                known.len() > 4
                    && known[..1].eq_ignore_ascii_case(word.get(..1).unwrap_or_default())
            });
            let slips = near.map(|known| {
                (
                    strsim::damerau_levenshtein(&word, &known.to_lowercase()),
                    known,
                )
            });
            slips
                .min()
                .filter(|(slips, known)| *slips <= 1 + known.len() / 8)
                .map(|(_, known)| known.to_owned())
        };
        let (name, pocket) = written.split_once('-').unwrap_or((written, ""));
        // A digit makes it a suite of someone's own, as in `stable8`.
        if name.contains(|c: char| c.is_ascii_digit()) {
            return None;
        }
        let names = self.series().iter().map(|series| series.name.as_str());
        let name = nearest(name, &mut SUITES.into_iter().chain(names))?;
        let pocket = nearest(pocket, &mut POCKETS.into_iter()).unwrap_or(pocket.to_owned());
        let meant = if pocket.is_empty() {
            name
        } else {
            format!("{name}-{pocket}")
        };
        (meant != written).then_some(meant)
    }

    /// Whether a distribution could be a series of Ubuntu's that is newer than the calendar: one unknown
    /// word, with or without a pocket, that is no slip for a name of Debian's.
    pub fn may_be_new_ubuntu(&self, target: &str, today: Date) -> bool {
        let resolve = |name: &str| self.resolve(Some(name), today);
        let is_debians = |meant: String| resolve(&meant).distro() == Some(Distro::Debian);
        matches!(resolve(target), Target::Unknown(_))
            && regex!("^[a-z]+(-(security|updates|proposed|backports))?$").is_match(target)
            && !self.meant_by(target).is_some_and(is_debians)
    }

    pub fn named(&self, name: &str) -> Option<Series> {
        self.series()
            .iter()
            .find(|series| series.name == name)
            .cloned()
    }

    /// The series with this number. Ubuntu's future ones are known by their form.
    pub fn by_number(&self, distro: Distro, number: &str) -> Option<Series> {
        let own = || {
            self.series()
                .iter()
                .filter(|series| series.distro == distro)
        };
        let known = own().find(|series| {
            series.number == number || series.number.strip_suffix(".0") == Some(number)
        });
        known.cloned().or_else(|| {
            let (year, month) = number
                .split_once('.')
                .filter(|_| distro == Distro::Ubuntu)?;
            let year = year
                .parse::<i16>()
                .ok()
                .filter(|year| (27..40).contains(year))?;
            let month = month
                .parse()
                .ok()
                .filter(|_| ["04", "10"].contains(&month))?;
            let released = Date::new(2000 + year, month, 30).ok();
            Some(Series {
                distro,
                number: number.into(),
                name: number.into(),
                released,
            })
        })
    }

    pub fn resolve(&self, target: Option<&str>, date: Date) -> Target {
        let target = text::typed(target.unwrap_or_default());
        let Some(target) = target
            .split_whitespace()
            .next()
            .filter(|target| !is_unreleased(target))
        else {
            return Target::Open;
        };
        let target = target.to_lowercase();
        let (name, pocket) = match target.as_str() {
            pocket @ "proposed-updates" => ("stable", pocket),
            _ => target.split_once('-').unwrap_or((&target, "")),
        };
        let (series, alias) = match name {
            "unstable" | "sid" => return Target::Unstable,
            "experimental" => return Target::Experimental,
            "rc" if pocket == "buggy" => return Target::Experimental,
            "devel" => return Target::Devel,
            "testing" | "frozen" => (self.debian_at(date, 0), true),
            "stable" => (self.debian_at(date, 1), true),
            "oldstable" => (self.debian_at(date, 2), true),
            "oldoldstable" => (self.debian_at(date, 3), true),
            _ => (self.by_name(name), false),
        };
        let Some(series) = series else {
            return Target::Unknown(name.to_owned());
        };
        let by_pocket =
            series.distro == Distro::Ubuntu && ["security", "updates"].contains(&pocket);
        let stable = by_pocket || series.released.is_some_and(|released| released < date);
        Target::Series {
            series,
            pocket: pocket.to_owned(),
            stable,
            alias,
        }
    }

    fn by_name(&self, name: &str) -> Option<Series> {
        self.named(name).or_else(|| {
            let number = regex!(r"^(\d+\.\d\d)(?:\.\d+)?$|^(\d+(?:\.\d)?)$").captures(name)?;
            match number.get(1) {
                Some(ubuntu) => self.by_number(Distro::Ubuntu, ubuntu.as_str()),
                None => self.by_number(Distro::Debian, name),
            }
        })
    }

    /// The series that `devel` meant on one day, if it has been released by another.
    pub fn devel_of(&self, then: Date, now: Date) -> Option<&Series> {
        let mut ubuntus = self
            .series()
            .iter()
            .filter(|it| it.distro == Distro::Ubuntu);
        let series = ubuntus.find(|it| it.released.is_none_or(|released| released >= then))?;
        series
            .released
            .is_some_and(|released| released < now)
            .then_some(series)
    }

    /// The Debian series that is `back` releases older than the one in testing at `date`.
    fn debian_at(&self, date: Date, back: usize) -> Option<Series> {
        let debian: Vec<_> = self
            .series()
            .iter()
            .filter(|series| series.distro == Distro::Debian)
            .collect();
        let testing = debian
            .iter()
            .position(|series| series.released.is_none_or(|released| released >= date))?;
        Some(debian[testing.checked_sub(back)?].clone())
    }
}

/// The date's weekday in full, unless it is the one that is written.
pub fn weekday_unless(written: &str, date: Date) -> Option<String> {
    let is_right = date
        .strftime("%a")
        .to_string()
        .eq_ignore_ascii_case(written);
    (!is_right).then(|| date.strftime("%A").to_string())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn newer_distro_info_adds_series_and_dates() {
        let calendar = Calendar::new(|_| String::new());
        let date = jiff::civil::date(2031, 1, 1);
        assert_eq!(
            calendar.resolve(Some("zestful"), date),
            Target::Unknown("zestful".into())
        );
        let is_stable = |name| {
            calendar
                .resolve(Some(name), jiff::civil::date(2028, 1, 1))
                .is_stable(Distro::Debian)
        };
        assert!(is_stable("forky") && !is_stable("duke"));
        let calendar = Calendar::new(|distro| match distro {
            Distro::Ubuntu => "head\n30.04 LTS,Zestful,zestful,2029-10-11,2030-04-18\n".to_owned(),
            Distro::Debian => "head\n14,Forky,forky,2025-08-09,2032-08-01\n,Sid,sid\n".to_owned(),
        });
        assert!(
            calendar
                .resolve(Some("Zestful-proposed"), date)
                .is_stable(Distro::Ubuntu)
        );
        assert!(
            !calendar
                .resolve(Some("forky"), date)
                .is_stable(Distro::Debian)
        );
    }
}
