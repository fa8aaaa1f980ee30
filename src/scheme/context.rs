//! What a scheme knows about the surroundings of a version.

use jiff::civil::Date;

use super::series::{Calendar, Target};

/// Where a version lives. deepin allows its build suffixes in some places only.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Stage {
    #[default]
    Git,
    Ci,
    Archive,
}

/// Whose address signs a changelog entry, or is the `Maintainer`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Signer {
    #[default]
    Unknown,
    Deepin,
    Other,
}

/// An earlier version that a new one is held against.
#[derive(Clone, Debug, Default)]
pub struct Prior {
    pub version: String,
    /// The distribution that it was uploaded to.
    pub target: Option<String>,
    pub signer: Signer,
    /// Where it is, as in "on main". Empty for the plain previous version.
    pub origin: String,
    /// Evidence that it never shipped, which makes going below it a warning.
    pub unshipped: Option<String>,
}

impl Prior {
    pub fn new(version: impl Into<String>) -> Self {
        Self {
            version: version.into(),
            ..Self::default()
        }
    }
}

#[derive(Clone, Debug)]
pub struct Context {
    /// The version that the new one follows, and derives its suffixes from.
    pub previous: Option<Prior>,
    /// Further versions that the new one must be above.
    pub floors: Vec<Prior>,
    /// An earlier version that says nothing about order, but whose faults are history.
    pub precedent: Option<String>,
    /// Versions that exist elsewhere and must not be suggested.
    pub taken: Vec<String>,
    pub target: Option<String>,
    pub date: Date,
    /// The distribution is the package's upstream.
    pub own: bool,
    /// Several series hold the previous version.
    pub shared: bool,
    pub stage: Stage,
    pub signer: Signer,
    pub maintainer: Signer,
    pub calendar: &'static Calendar,
}

pub fn is_unreleased(target: &str) -> bool {
    target.starts_with("UNRELEASED")
}

impl Context {
    pub fn new(date: Date, calendar: &'static Calendar) -> Self {
        Self {
            previous: None,
            floors: Vec::new(),
            precedent: None,
            taken: Vec::new(),
            target: None,
            date,
            own: false,
            shared: false,
            stage: Stage::default(),
            signer: Signer::default(),
            maintainer: Signer::default(),
            calendar,
        }
    }

    pub fn previous(&self) -> Option<&str> {
        self.previous.as_ref().map(|prior| prior.version.as_str())
    }

    pub fn priors(&self) -> impl Iterator<Item = &Prior> {
        self.previous.iter().chain(&self.floors)
    }

    /// The version that a new suffix builds on: the previous one, or else the one being replaced.
    pub fn predecessor(&self) -> Option<&str> {
        self.priors().next().map(|prior| prior.version.as_str())
    }

    pub fn target(&self) -> Target {
        self.resolve(self.target.as_deref())
    }

    pub fn resolve(&self, target: Option<&str>) -> Target {
        self.calendar.resolve(target, self.date)
    }

    pub fn is_unreleased(&self) -> bool {
        self.target.as_deref().is_some_and(is_unreleased)
    }

    /// The same surroundings with another target.
    pub fn aimed_at(&self, target: &str) -> Self {
        Self {
            target: Some(target.to_owned()),
            ..self.clone()
        }
    }
}

impl Signer {
    /// From an address, or a `Name <address>`.
    pub fn of(person: &str) -> Self {
        if super::deepin::is_deepin_address(person) {
            Self::Deepin
        } else {
            Self::Other
        }
    }
}
