//! The lockstep members that a bump moves together.

use anyhow::{Result, ensure};
use foldhash::HashSet;

use super::lockstep::{self, Comparison, Member};
use super::{Package, Role, View};
use crate::settings::{Lockstep, Same, tidy_path};
use crate::text::Span;
use crate::words::{Phrase, say};

/// A member that shares its version with another, and how much of it.
pub struct Follower {
    pub member: Member,
    pub comparison: Comparison,
}

#[derive(Default)]
pub struct Followers {
    pub members: Vec<Follower>,
    /// Why each of the others cannot be moved.
    pub unread: Vec<Phrase>,
}

impl Followers {
    pub fn packages(&self) -> impl Iterator<Item = &Package> {
        let members = self.members.iter().map(|follower| &follower.member);
        members.filter_map(|member| member.package.as_ref())
    }
}

/// Crates of one workspace version, and modules of one parent, are named by any of them.
#[derive(Default)]
struct Versions {
    paths: HashSet<String>,
    /// The files and the spans in which they are written.
    places: HashSet<(String, Span)>,
}

fn place_of(package: &Package) -> (String, Span) {
    let written = &package.written;
    (written.source.path.clone(), written.span.clone())
}

impl Versions {
    fn add(&mut self, package: &Package) {
        self.paths.insert(package.path().to_owned());
        self.places.insert(place_of(package));
    }

    fn has(&self, package: &Package) -> bool {
        self.paths.contains(package.path()) || self.places.contains(&place_of(package))
    }

    fn has_member(&self, member: &Member) -> bool {
        member.package.as_ref().is_some_and(|own| self.has(own))
    }
}

impl View<'_> {
    fn groups(&self) -> impl Iterator<Item = &Lockstep> {
        let layers = self.project.config.layers();
        layers.flat_map(|layer| &layer.settings.lockstep)
    }

    /// A workspace's own manifest is written by way of a crate that inherits its version.
    fn member(&self, path: &str) -> Result<Result<Member, Phrase>> {
        let mut reading = lockstep::read(self, path)?;
        if let Ok(member) = &mut reading
            && member.package.is_none()
            && let Some(ecosystem) = self.ecosystems().found_at(path)
        {
            let packages = self.packages(&self.paths_of(ecosystem)?)?;
            member.package = packages
                .into_iter()
                .find(|heir| heir.written.source.path == path);
        }
        Ok(reading)
    }

    /// The others in the package's `version` and `upstream` groups, and in those of these others.
    pub fn followers_of(&self, package: &Package) -> Result<Followers> {
        let mut groups = Vec::new();
        for group in self.groups().filter(|group| group.same != Same::MajorMinor) {
            let (mut members, mut unread) = (Vec::new(), Vec::new());
            for path in group.members.iter().map(|path| tidy_path(path)) {
                match self.member(&path)? {
                    Ok(member) => members.push(member),
                    Err(cause) => unread.push(say!("member-unreadable", path, cause)),
                }
            }
            groups.push((Comparison::new(group.same, &members), members, unread));
        }
        let (mut followers, mut known) = (Followers::default(), Versions::default());
        known.add(package);
        while let Some(at) = groups
            .iter()
            .position(|(_, members, _)| members.iter().any(|member| known.has_member(member)))
        {
            let (comparison, members, unread) = groups.remove(at);
            followers.unread.extend(unread);
            for member in members {
                if !known.has_member(&member) {
                    if let Some(package) = &member.package {
                        known.add(package);
                    }
                    followers.members.push(Follower { member, comparison });
                }
            }
        }
        Ok(followers)
    }

    /// The package whose next version is meant. Several that move together are one choice, led by one
    /// with a semantic version, and a lockstep member may lead without being a package.
    pub fn leading_package(&self) -> Result<Package> {
        let refusal = match self.main_package() {
            Ok(package) => return Ok(package),
            Err(refusal) => refusal,
        };
        let mut choices = self.nearest_packages().unwrap_or_default();
        let has_packages = !choices.is_empty();
        if !has_packages {
            choices = self.chosen_members()?;
        }
        let Some(first) = choices.first() else {
            return Err(refusal);
        };
        let members = self.followers_of(first)?.members;
        let mut moving = Versions::default();
        let followers = members.iter().filter_map(|it| it.member.package.as_ref());
        for package in followers.chain([first]) {
            moving.add(package);
        }
        if !choices.iter().all(|choice| moving.has(choice)) {
            ensure!(
                has_packages,
                say!(
                    "several-packages",
                    paths = Vec::from_iter(choices.iter().map(Package::path)).join(", ")
                )
            );
            return Err(refusal);
        }
        choices.extend(
            members
                .into_iter()
                .filter_map(|follower| follower.member.package),
        );
        choices.retain(|package| package.ecosystem.role() != Role::Follower);
        let leader = choices
            .into_iter()
            .min_by_key(|package| package.syntax().is_packaging());
        leader.ok_or(refusal)
    }

    /// The member that `--package` names, or all of them.
    fn chosen_members(&self) -> Result<Vec<Package>> {
        let mut paths = Vec::from_iter(
            self.groups()
                .flat_map(Lockstep::paths)
                .map(|path| tidy_path(path)),
        );
        paths.sort();
        paths.dedup();
        let mut members = Vec::new();
        for path in paths {
            members.extend(self.member(&path)?.ok().and_then(|member| member.package));
        }
        members.retain(self.picker());
        Ok(members)
    }
}
