//! The same package on other release branches, and in an archive's other suites.

use super::Origin;
use super::version::Syntax;
use super::version::rpm::DIST;
use crate::text::Spot;

#[derive(Clone, Debug)]
pub struct Sibling {
    pub version: String,
    /// The dist tag that the branch builds with.
    pub dist: String,
    /// It is Rawhide, a release that has ended, or known only from an old answer.
    pub may_lag: bool,
    /// A branch, an archive, or `Tag` for the newest release of another line.
    pub origin: Origin,
    pub written: Option<Spot>,
}

/// A place in an upgrade path, and the branches after it.
#[derive(Clone, Debug, Default)]
pub struct UpgradePath {
    pub branch: String,
    pub dist: String,
    /// The nearest first.
    pub newer: Vec<Sibling>,
}

impl UpgradePath {
    /// A tagged release of another line that is not above this version.
    pub fn release_reached_by(&self, syntax: Syntax, version: &str) -> Option<&Sibling> {
        self.releases()
            .find(|it| !syntax.is_above(&it.version, version))
    }

    /// The tagged releases of other lines, which a release branch stays below.
    pub fn releases(&self) -> impl Iterator<Item = &Sibling> {
        self.newer
            .iter()
            .filter(|it| matches!(it.origin, Origin::Tag(_)))
    }

    /// The newer branches that would be below this version.
    pub fn passed_by(&self, syntax: Syntax, version: &str) -> impl Iterator<Item = &Sibling> {
        let built = version.replace(DIST, &self.dist);
        self.newer
            .iter()
            .filter(move |newer| syntax.is_above(&built, &newer.version.replace(DIST, &newer.dist)))
    }
}
