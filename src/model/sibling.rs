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
    /// The newer branches that would be below this version.
    pub fn passed_by(&self, syntax: Syntax, version: &str) -> impl Iterator<Item = &Sibling> {
        let built = version.replace(DIST, &self.dist);
        self.newer
            .iter()
            .filter(move |newer| syntax.is_above(&built, &newer.version.replace(DIST, &newer.dist)))
    }
}
