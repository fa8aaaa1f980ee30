//! Where a package stands between two releases.

use serde::{Deserialize, Serialize};

/// In the order in which a person wants to see them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum State {
    /// The repository or the package's history could not be read.
    #[default]
    Unreadable,
    Error,
    /// It has work with no new version.
    Changed,
    /// It has a new version that is not released.
    Ready,
    Released,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Row {
    pub repository: String,
    pub name: String,
    pub path: String,
    pub version: Option<String>,
    /// The last release.
    pub released: Option<String>,
    /// How many commits have changed its files since then.
    pub commits: Option<usize>,
    pub state: State,
    pub next: Option<String>,
    /// The rule of its first error.
    pub rule: Option<String>,
    /// What is wrong, or why it could not be read.
    pub message: Option<String>,
    /// The highest version that an archive holds.
    pub published: Option<String>,
}
