//! What a scheme knows about the surroundings of a version.

use std::sync::Arc;

use jiff::civil::Date;

use super::series::{Calendar, Distro, Series, Target};
use super::{Belief, Constraint, Ownership, Release, Scheme, UpgradePath, Vendor};

/// Where a version lives. deepin allows its build suffixes in some places only.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Stage {
    #[default]
    Git,
    Ci,
    Archive,
}

/// Whose address signs a changelog entry.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Signer {
    #[default]
    Unknown,
    Deepin,
    Debian,
    Other,
}

impl Signer {
    pub fn is_outside_deepin(self) -> bool {
        matches!(self, Self::Debian | Self::Other)
    }
}

/// How far the change that brings a version has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Occasion {
    /// It is in the work tree or the index.
    Uncommitted,
    /// It is committed, and asks to be merged or pushed.
    Proposed,
    /// It is about to ship, and has no tag yet.
    Releasing,
    /// It is history.
    Recorded,
}

#[derive(Clone, Debug)]
pub struct Context {
    pub scheme: &'static dyn Scheme,
    /// The version that the new one follows, and derives its suffixes from.
    pub previous: Option<Release>,
    /// The other releases that bear on the new version.
    pub releases: Vec<Release>,
    /// An earlier version that says nothing about order, but whose faults are history.
    pub precedent: Option<String>,
    pub upgrade_path: UpgradePath,
    pub vendor: Option<Arc<Vendor>>,
    /// Where the version is going, if that is known.
    pub target: Option<String>,
    /// Nothing shows whose the target is, so Debian's numbers are only a default.
    pub target_is_strange: bool,
    /// Its entry says `UNRELEASED`, so any target is only the branch's.
    pub unreleased: bool,
    pub date: Date,
    pub ownership: Belief<Ownership>,
    /// The package's custom is to go to a distribution's series without that one's suffix.
    pub goes_without_suffix: bool,
    /// The changelog's last upload to the target's series, where the new version is a step down.
    pub last_in_series: Option<String>,
    /// The series that the last upload went to, where its entry says `devel`.
    pub last_devel: Option<Series>,
    /// The previous version is a newer series' alone, so an upload of it to the target must stay below it.
    pub series_lacks_previous: bool,
    /// Several series hold the previous version.
    pub shared: bool,
    pub stage: Stage,
    pub occasion: Occasion,
    pub signer: Signer,
    pub calendar: &'static Calendar,
}

/// No archive takes it in lower case either.
pub fn is_unreleased(target: &str) -> bool {
    target.starts_with("UNRELEASED") || target == "unreleased"
}

impl Context {
    pub fn new(scheme: &'static dyn Scheme, date: Date) -> Self {
        Self {
            scheme,
            previous: None,
            releases: Vec::new(),
            precedent: None,
            upgrade_path: UpgradePath::default(),
            vendor: None,
            target: None,
            target_is_strange: false,
            unreleased: false,
            date,
            ownership: Ownership::by_flag(false),
            goes_without_suffix: false,
            last_in_series: None,
            last_devel: None,
            series_lacks_previous: false,
            shared: false,
            stage: Stage::default(),
            occasion: Occasion::Uncommitted,
            signer: Signer::default(),
            calendar: calendar(),
        }
    }

    pub fn is_own(&self) -> bool {
        self.ownership.value == Ownership::Own
    }

    /// For a stable update that needs its suffix, whatever the package's custom is.
    pub fn with_suffix(&self) -> Self {
        Self {
            goes_without_suffix: false,
            ..self.clone()
        }
    }

    pub fn previous(&self) -> Option<&str> {
        self.previous
            .as_ref()
            .map(|release| release.version.as_str())
    }

    /// The releases that the new version must be above, the previous one first.
    pub fn floors(&self) -> impl Iterator<Item = &Release> {
        self.previous
            .iter()
            .chain(&self.releases)
            .filter(|release| release.constraint != Constraint::Taken)
    }

    /// Whether there is evidence that this version reached users.
    pub fn has_shipped(&self, version: &str) -> bool {
        self.floors()
            .any(|floor| floor.version == version && floor.shipped.is_yes())
    }

    /// The version that a new suffix builds on: the previous one, or else the one being replaced.
    pub fn predecessor(&self) -> Option<&str> {
        self.floors().next().map(|release| release.version.as_str())
    }

    /// `stable` is Debian's own where one of its developers signs the entry.
    pub fn target(&self) -> Target {
        let mut target = self.resolve(self.target.as_deref());
        if let Target::Series { alias, .. } = &mut target {
            *alias &= self.signer != Signer::Debian;
        }
        target
    }

    /// Whether the target is a released Ubuntu series. Of one that is newer than the calendar, only its
    /// pocket can say so.
    pub fn is_stable_ubuntu(&self) -> bool {
        match (self.target(), &self.target) {
            (Target::Unknown(_), Some(name)) => {
                name.ends_with("-security") || name.ends_with("-updates")
            }
            (target, _) => target.is_stable(Distro::Ubuntu),
        }
    }

    pub fn resolve(&self, target: Option<&str>) -> Target {
        self.calendar.resolve(target, self.date)
    }

    /// The same surroundings with another target.
    pub fn aimed_at(&self, target: Option<&str>) -> Self {
        Self {
            target: target.map(String::from),
            ..self.clone()
        }
    }
}

/// The built-in series, and any newer ones that this system knows.
pub fn calendar() -> &'static Calendar {
    static CALENDAR: Calendar = Calendar::new(|distro| {
        let name = if distro == Distro::Debian {
            "debian"
        } else {
            "ubuntu"
        };
        std::fs::read_to_string(format!("/usr/share/distro-info/{name}.csv")).unwrap_or_default()
    });
    &CALENDAR
}

/// The day by which versions are judged. It is UTC's, so that a verdict is the same in every time zone, and
/// the hook need not read the system's zones, which would take a fifth of its time.
pub fn today() -> Date {
    jiff::tz::Offset::UTC
        .to_datetime(jiff::Timestamp::now())
        .date()
}

/// The day that goes into a new version.
pub fn local_day() -> Date {
    jiff::ZonedDateTime::now().date()
}
