//! What cargo's, Maven's and npm's workspaces have in common: members that require each other, and
//! lock files that repeat their versions. Each of the three answers in its `links.rs`.

mod folders;
pub mod rules;

use anyhow::Result;

use crate::change::{Change, Ecosystem, Facts, Package, View};
use crate::model::{Kind, upstream};
use crate::text::{Spot, regex};

pub use self::folders::Folders;

/// What one manifest requires of a member.
pub struct Requirement {
    /// The path of the manifest that requires it.
    pub user: String,
    /// The path of the member's manifest.
    pub on: String,
    pub text: String,
    pub written: Spot,
    /// Only the member can meet it. Any other may be meant for a release from a registry.
    pub is_binding: bool,
    /// Whoever installs the user never gets it.
    pub is_for_development: bool,
}

/// A member's version in a lock file.
pub struct Locked {
    pub written: Spot,
    /// The package's own build refuses to run with it.
    pub stops_build: bool,
}

/// A dependency on something that is not released.
pub struct Unreleased {
    pub name: String,
    pub source: UnreleasedSource,
    pub written: Spot,
}

pub enum UnreleasedSource {
    Git,
    Path,
    Prerelease(String),
}

pub trait Workspace: Ecosystem {
    /// The requirements on these members, and those in the manifests that were `edited`. It may give more.
    fn requirements(
        &self,
        view: &View,
        on: &[&Package],
        edited: &[&String],
    ) -> Result<Vec<Requirement>>;

    /// A requirement that verlint cannot read accepts any version, unless its own tool cannot read it either.
    fn accepts(&self, requirement: &str, version: &str) -> bool;

    /// The requirement as the last release went out with it, when the member was at `version`.
    fn as_published(&self, requirement: &str, _version: &str) -> String {
        requirement.to_owned()
    }

    /// In place of a range that no higher upper bound makes fit: one that takes the new version.
    fn widened(&self, _range: &str, new: &str) -> String {
        new.to_owned()
    }

    /// The lock files' entries for the package that do not hold its version.
    fn stale_locks(&self, _change: &Change, _facts: &Facts) -> Result<Vec<Locked>> {
        Ok(Vec::new())
    }

    /// What the package's users need, and cannot get from a release.
    fn unreleased(&self, view: &View, package: &Package) -> Result<Vec<Unreleased>>;
}

/// A range for the new version, in place of one that named the old version or no longer fits.
pub fn followed(workspace: &dyn Workspace, range: &str, old: &str, new: &str) -> Option<String> {
    let [old, new] = [old, new].map(|version| version.split('+').next().unwrap_or(version));
    let fits = workspace.accepts(range, new);
    let (protocol, bounds) = range.split_at(range.find(':').map_or(0, |at| at + 1));
    match regex!(r"^(\s*[=^~]?\s*)([vV]?\d[^,*|\s]*)\s*$").captures(bounds) {
        Some(simple) if !fits || simple[2] == *old => {
            Some(format!("{protocol}{}{new}", &simple[1]))
        }
        None if !fits => {
            let raised =
                with_upper_bound_above(bounds, new).filter(|it| workspace.accepts(it, new));
            let range = raised.unwrap_or_else(|| workspace.widened(bounds, new));
            Some(format!("{protocol}{range}"))
        }
        _ => None,
    }
}

/// Whoever wrote the bounds supports the older versions too, so only the upper one moves.
fn with_upper_bound_above(range: &str, new: &str) -> Option<String> {
    let bound = regex!(r"<\s*(\d+(?:\.\d+)*)\s*$").captures(range)?.get(1)?;
    let step = match bound.as_str().trim_end_matches(".0").matches('.').count() {
        0 => Kind::Major,
        1 => Kind::Minor,
        _ => Kind::Patch,
    };
    Some(format!(
        "{}{}",
        &range[..bound.start()],
        upstream::raise(new, step)?
    ))
}

/// The manifests whose requirement on the member its version meets, and `new` does not.
pub fn outgrown(
    workspace: &dyn Workspace,
    view: &View,
    member: &Package,
    new: &str,
) -> Result<Vec<String>> {
    let old = member.version.as_deref().unwrap_or_default();
    let mut requirements = workspace.requirements(view, &[member], &[])?;
    requirements.retain(|it| {
        let range = workspace.as_published(&it.text, old);
        it.on == member.path()
            && !it.is_for_development
            && workspace.accepts(&range, old)
            && !workspace.accepts(&range, new)
    });
    Ok(requirements.into_iter().map(|it| it.user).collect())
}
