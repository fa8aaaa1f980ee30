//! What the modules of a build require of each other, and of others.

use anyhow::Result;
use foldhash::HashSet;

use super::Pom;
use super::read::build::{Modules, Need, Profiles, is_beside_build};
use super::read::resolve::joined;
use crate::change::ecosystem::Check;
use crate::change::{Change, Facts, Package, TreeFacts, View};
use crate::ecosystem::workspace::{self, Requirement, Unreleased, UnreleasedSource, Workspace};
use crate::model::version::Syntax;
use crate::model::version::maven;
use crate::model::version::semver::SNAPSHOT;
use crate::model::{Subject, Violation};

impl Workspace for Pom {
    /// No repository of releases has a snapshot, or a version above the sibling's, so only the sibling can supply one.
    fn requirements(
        &self,
        view: &View,
        on: &[&Package],
        _: &[&String],
    ) -> Result<Vec<Requirement>> {
        if on.is_empty() {
            return Ok(Vec::new());
        }
        let (modules, mut requirements) = (Modules::of(view)?, Vec::new());
        let mut members = std::collections::BTreeSet::new();
        for package in on {
            if !modules
                .by_path
                .get(package.path())
                .is_some_and(|own| members.contains(own))
            {
                members.extend(modules.sharing_version_with(package.path()));
            }
        }
        for member in members {
            for used in modules.uses_of(member) {
                let text = joined(&used.version);
                let user = modules.members[used.user].path.clone();
                let own = joined(&modules.members[member].version);
                let is_unreleased = text.ends_with(SNAPSHOT) || Syntax::Maven.is_above(&text, &own);
                // The build does not stop for a pom that it does not list, or lists only in a profile.
                let is_binding = is_unreleased && !is_beside_build(view, &user, Profiles::None)?;
                requirements.push(Requirement {
                    user,
                    on: modules.members[member].path.clone(),
                    is_binding,
                    is_for_development: false,
                    text,
                    written: used.written.clone(),
                });
            }
        }
        Ok(requirements)
    }

    /// A plain version is looked up by its very spelling. A range is Maven's own to resolve.
    fn accepts(&self, requirement: &str, version: &str) -> bool {
        requirement == version || requirement.starts_with(['[', '('])
    }

    fn unreleased(&self, view: &View, package: &Package) -> Result<Vec<Unreleased>> {
        let modules = Modules::of(view)?;
        let own = HashSet::from_iter(modules.sharing_version_with(package.path()));
        let needed = modules.uses.iter().filter(|used| {
            let ships_along = used.member.is_some_and(|member| own.contains(&member));
            own.contains(&used.user) && used.need != Need::Other && !ships_along
        });
        let unreleased = needed.filter_map(|used| {
            let version = joined(&used.version);
            let is_unreleased = version.ends_with(SNAPSHOT)
                || !version.starts_with(['[', '(']) && maven::is_prerelease(&version);
            is_unreleased.then(|| Unreleased {
                name: used.artifact.clone(),
                source: UnreleasedSource::Prerelease(version),
                written: used.written.clone(),
            })
        });
        Ok(unreleased.collect())
    }
}

impl Check for Pom {
    fn violations(&self, change: &Change, facts: &Facts) -> Result<Vec<Violation>> {
        workspace::rules::of_member(self, change, facts)
    }

    fn violations_in_tree(
        &self,
        change: &Change,
        tree: &TreeFacts,
    ) -> Result<Vec<(Subject, Violation)>> {
        workspace::rules::requirements_unmet(&Self, change, tree)
    }
}
