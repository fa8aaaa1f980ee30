//! What the rest of verlint asks of an ecosystem. Each trait is one job, and an ecosystem's folder
//! implements it in the file of the same name. The defaults suit a file that holds a semantic version.

mod beliefs;
mod edit;
mod history;
mod next;
mod read;
mod rules;

use super::View;
use crate::settings::NamedPackage;

pub use self::beliefs::Believe;
pub use self::edit::{BranchKind, Conflict, Edit, NewVersion, Purpose, UpstreamCommit, write_all};
pub use self::history::{Recall, Replacement};
pub use self::next::Propose;
pub use self::read::{Read, Role};
pub use self::rules::{Check, StandIn};

pub trait Ecosystem: Read + Believe + Recall + Check + Propose + Edit {}

impl<T: Read + Believe + Recall + Check + Propose + Edit> Ecosystem for T {}

impl std::fmt::Debug for dyn Ecosystem {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.name())
    }
}

impl PartialEq for dyn Ecosystem {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name()
    }
}

/// All the ecosystems that there are.
#[derive(Debug)]
pub struct Ecosystems {
    /// Those whose manifests are found without a setting.
    pub found: &'static [&'static dyn Ecosystem],
    /// Those that need no setting in a repository that has none of the above.
    pub found_alone: &'static [&'static dyn Ecosystem],
    /// Those that are otherwise read only where the settings name a file.
    pub on_request: &'static [&'static dyn Ecosystem],
    /// The ecosystem of a `[[package]]`.
    pub of_package: fn(&View, &str, &NamedPackage) -> &'static dyn Ecosystem,
    /// The ecosystem of any other file that the settings name.
    pub of_file: fn(&str) -> &'static dyn Ecosystem,
}

impl Ecosystems {
    pub fn all(&self) -> impl Iterator<Item = &'static dyn Ecosystem> + use<> {
        self.found.iter().chain(self.on_request).copied()
    }

    pub fn found_at(&self, path: &str) -> Option<&'static dyn Ecosystem> {
        self.found.iter().copied().find(|it| it.claims(path))
    }

    /// The ecosystem that a file would have if the settings named it, where its name shows that.
    pub fn on_request_at(&self, path: &str) -> Option<&'static dyn Ecosystem> {
        self.on_request.iter().copied().find(|it| it.claims(path))
    }
}
