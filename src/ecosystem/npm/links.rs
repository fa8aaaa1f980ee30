//! What npm packages require of each other, and of others.

use anyhow::Result;

use super::PackageJson;
use super::lock::Lock;
use super::workspace::Root;
use crate::change::ecosystem::Check;
use crate::change::{Change, Facts, Package, Step, TreeFacts, View};
use crate::ecosystem::workspace::{
    self, Locked, Requirement, Unreleased, UnreleasedSource, Workspace,
};
use crate::model::manifest::npm::Dependency;
use crate::model::{Subject, Violation};
use crate::text::regex;

impl Package {
    pub(super) fn dependencies_on(&self, name: &str) -> impl Iterator<Item = &Dependency> {
        let all = self.npm().into_iter().flat_map(|it| &it.dependencies);
        all.filter(move |dependency| dependency.name == name)
    }
}

impl Workspace for PackageJson {
    fn requirements(
        &self,
        view: &View,
        on: &[&Package],
        _: &[&String],
    ) -> Result<Vec<Requirement>> {
        let mut requirements = Vec::new();
        for member in on {
            let Some(root) = Root::of(view, member.path())? else {
                continue;
            };
            for user in root.users(view)?.0.get(&member.name).into_iter().flatten() {
                // npm links a member into the root, whatever the root's range says.
                let is_asked = |it: &&Dependency| {
                    user.folder() != root.folder || it.range.value.starts_with("workspace:")
                };
                for Dependency { range, section, .. } in
                    user.dependencies_on(&member.name).filter(is_asked)
                {
                    // A lock file is large, and only a range that is not met needs a look into it.
                    let is_met = member
                        .version
                        .as_ref()
                        .is_none_or(|own| self.accepts(&range.value, own));
                    let is_linked = !is_met
                        && Lock::above(view, user)?
                            .iter()
                            .any(|lock| lock.links(user, &member.name));
                    requirements.push(Requirement {
                        user: user.path().to_owned(),
                        on: member.path().to_owned(),
                        text: range.value.clone(),
                        written: user.spot(range.span.clone()),
                        is_binding: is_linked || range.value.starts_with("workspace:"),
                        is_for_development: *section == "devDependencies",
                    });
                }
            }
        }
        Ok(requirements)
    }

    /// In a workspace, `*` takes a prerelease too.
    fn accepts(&self, requirement: &str, version: &str) -> bool {
        let range = requirement
            .strip_prefix("workspace:")
            .unwrap_or(requirement)
            .trim();
        if !range.contains(|c: char| c.is_ascii_digit()) || range.contains([':', '/']) {
            return true;
        }
        match (
            nodejs_semver::Range::parse(range),
            nodejs_semver::Version::parse(version),
        ) {
            (Ok(range), Ok(version)) => range.satisfies(&version),
            _ => true,
        }
    }

    /// pnpm and yarn fill in the version when they pack.
    fn as_published(&self, requirement: &str, version: &str) -> String {
        match requirement.strip_prefix("workspace:") {
            Some(operator @ ("^" | "~")) => format!("{operator}{version}"),
            Some("*") => version.to_owned(),
            _ => requirement.to_owned(),
        }
    }

    fn widened(&self, range: &str, new: &str) -> String {
        format!("{range} || ^{new}")
    }

    /// `npm ci` lets a lock file lag behind a version, and the next `npm install` rewrites it.
    fn stale_locks(&self, change: &Change, facts: &Facts) -> Result<Vec<Locked>> {
        let (package, mut stale) = (&facts.new, Vec::new());
        if facts.step == Step::Kept && !facts.shipping {
            return Ok(stale);
        }
        for lock in Lock::above(&change.new, package)? {
            let is_tracked = !change.new.snapshot.is_on_disk()
                || change.old.snapshot.entry(&lock.source.path)?.is_some();
            let mut versions = lock.versions_of(package).into_iter();
            if let Some(written) = versions.find(|it| Some(it.text()) != package.version.as_deref())
                && is_tracked
            {
                stale.push(Locked {
                    written,
                    stops_build: false,
                });
            }
        }
        Ok(stale)
    }

    fn unreleased(&self, _: &View, package: &Package) -> Result<Vec<Unreleased>> {
        let all = package.npm().into_iter().flat_map(|it| &it.dependencies);
        let needed = all.filter(|dependency| dependency.section != "devDependencies");
        let unreleased = needed.filter_map(|Dependency { name, range, .. }| {
            let text = &range.value;
            let source = if regex!(r"^(file:|link:|portal:|\.\.?/|~?/)").is_match(text) {
                UnreleasedSource::Path
            } else if regex!(r"^(git[+:@]|(github|gitlab|bitbucket|gist):|[\w.-]+/)|\.git(#|$)")
                .is_match(text)
            {
                UnreleasedSource::Git
            } else if regex!(r"(^|[\s@:|])[>=^~v]*\d+\.\d+\.\d+-\w").is_match(text) {
                UnreleasedSource::Prerelease(text.clone())
            } else {
                return None;
            };
            Some(Unreleased {
                name: name.clone(),
                source,
                written: package.spot(range.span.clone()),
            })
        });
        Ok(unreleased.collect())
    }
}

impl Check for PackageJson {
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
