//! A package on the other release branches, and which of their versions bear on its next.

use anyhow::Result;

use super::branches::{
    Branch, is_main_line, is_release_line, local, main_lines, named, of_same_archive, recognised,
    release_lines, target_of, with_newer_releases,
};
use super::{Package, Project};
use crate::model::series::{Distro, Target};
use crate::model::version::{Parts, Syntax};
use crate::model::{Constraint, Context, Occasion, Origin, Release, Sibling, UpgradePath};

/// A package on the other release branches.
#[derive(Default)]
pub(super) struct Neighbours {
    /// The one being worked on, if the `branches` setting or names such as `f43` give its place.
    own: Option<Branch>,
    /// The setting has them, so a newer branch may not lag.
    are_listed: bool,
    others: Vec<(Branch, Package)>,
    previous: String,
}

impl Neighbours {
    /// The target tells the branch when `branch` is not in the list. With no list, the branches
    /// that are named for Ubuntu's other stable series still show whether a version is shared.
    pub fn of(project: &Project, package: &Package, cx: &Context) -> Result<Self> {
        let branch = project.branch.as_deref();
        let Some(repo) = project.repo else {
            return Ok(Self::default());
        };
        let (names, target) = (&project.config.settings.branches, cx.target());
        let is_target =
            |name: &str| target.rank().is_some() && target_of(name).rank() == target.rank();
        let by_name = names
            .iter()
            .position(|name| Some(name.strip_prefix("origin/").unwrap_or(name)) == branch);
        let position = by_name.or_else(|| names.iter().position(|name| is_target(name)));
        let (own, mut branches) = match position.zip(repo.head()?) {
            Some((position, commit)) => (
                Some(Branch {
                    name: names[position].clone(),
                    commit,
                    position,
                }),
                named(repo, names)?.0,
            ),
            None if target.is_stable(Distro::Ubuntu) => {
                (None, of_same_archive(repo, branch.unwrap_or_default())?)
            }
            None if package.syntax() == Syntax::Rpm => {
                let Some((own, newer)) = with_newer_releases(repo, branch.unwrap_or_default())?
                else {
                    return Ok(Self::default());
                };
                (Some(own), newer)
            }
            None => return Ok(Self::default()),
        };
        branches.retain(|other| match &own {
            Some(own) => other.position != own.position,
            None => target_of(&other.name).is_stable(Distro::Ubuntu) && !is_target(&other.name),
        });
        let mut others = Vec::new();
        for branch in branches {
            let view = project.at(Some(branch.commit))?.built_for(&branch.name);
            if let Some(there) = view.find(package)? {
                others.push((branch, there.with_version(view.counted_version(&there)?)));
            }
        }
        Ok(Self {
            own,
            are_listed: position.is_some(),
            others,
            previous: cx.previous().unwrap_or_default().to_owned(),
        })
    }

    /// A series that has ended gets no update, unless the settings list it. Its versions stay taken.
    fn kept_up(&self) -> impl Iterator<Item = &(Branch, Package)> {
        self.others
            .iter()
            .filter(|(branch, _)| self.are_listed || !branch.has_ended())
    }

    pub fn share(&self, version: &str) -> bool {
        let holds = |package: &Package| package.version.as_deref() == Some(version);
        // Another series may have had its own update since, made from the same version.
        let updated_from = |package: &Package| {
            let mut entries = package.uploads().map(|upload| upload.version);
            entries.next().is_some_and(|top| {
                top.strip_prefix(version)
                    .is_some_and(|rest| rest.contains('.'))
            }) && entries.any(|old| old == version)
        };
        self.kept_up().any(|(_, package)| holds(package))
            || self.others.iter().any(|(_, package)| updated_from(package))
    }

    /// The other branches' own uploads.
    pub fn uploads(&self, cx: &Context) -> Vec<Release> {
        let uploads = self
            .others
            .iter()
            .flat_map(|(branch, package)| branch.uploads(package, cx));
        uploads.collect()
    }

    /// With no list of branches, only the newer series that have had an update since are in the way.
    fn own_updates_of_newer_series(&self, cx: &Context) -> UpgradePath {
        let is_ahead = |(branch, package): &&(Branch, Package)| {
            target_of(&branch.name).rank() > cx.target().rank()
                && package
                    .version
                    .as_ref()
                    .is_some_and(|it| it.is_above(&self.previous))
        };
        let newer = self.kept_up().filter(is_ahead);
        let newer = newer.filter_map(|(branch, package)| branch.sibling(package, &self.previous));
        let newer = Vec::from_iter(newer.map(|it| Sibling {
            may_lag: true,
            ..it
        }));
        UpgradePath {
            branch: cx
                .target
                .clone()
                .filter(|_| !newer.is_empty())
                .unwrap_or_default(),
            newer,
            ..UpgradePath::default()
        }
    }

    pub fn upgrade_path(&self, cx: &Context) -> UpgradePath {
        let Some(own) = &self.own else {
            return self.own_updates_of_newer_series(cx);
        };
        let newer = self
            .others
            .iter()
            .filter(|(branch, _)| branch.position > own.position);
        UpgradePath {
            branch: own.name.clone(),
            dist: own.dist(),
            newer: newer
                .filter_map(|(branch, package)| branch.sibling(package, &self.previous))
                .map(|it| Sibling {
                    may_lag: it.may_lag || !self.are_listed,
                    ..it
                })
                .collect(),
        }
    }
}

/// The main line's last upload, where the branch must stay below it. A series' branch must if that went to a newer
/// series and is still ahead. deepin's security updates lie above it, so there only a new upstream version must.
pub(super) fn main_line(
    project: &Project,
    package: &Package,
    cx: &Context,
) -> Result<Option<Sibling>> {
    let own = project.branch.as_deref().filter(|name| !is_main_line(name));
    let (Some(own), Some(previous), Some(repo)) = (own, cx.previous(), project.repo) else {
        return Ok(None);
    };
    let (syntax, rank) = (cx.scheme.syntax(), target_of(own).rank());
    // A native version has its suffixes in the upstream part.
    let source = package
        .version
        .as_ref()
        .map(|it| it.parts().leading_numbers());
    let differs = |other: &str| source != Some(Parts::of(other).leading_numbers());
    let is_bound = match cx.scheme.builds_every_commit() {
        true => is_release_line(own) && !cx.is_own() && differs(previous),
        false => rank.is_some(),
    };
    if !is_bound {
        return Ok(None);
    }
    let is_ceiling = |last: &Release| match cx.scheme.builds_every_commit() {
        true => differs(&last.version),
        false => {
            cx.resolve(last.target.as_deref()).rank() > rank
                && syntax.is_above(&last.version, previous)
        }
    };
    for (name, tip) in main_lines(repo)? {
        if let Some(there) = project.at(Some(tip))?.find(package)?
            && let Some(last) = there.finished_uploads(cx.scheme).next()
            && is_ceiling(&last)
        {
            return Ok(Some(Sibling {
                version: last.version,
                dist: String::new(),
                may_lag: true,
                origin: Origin::Branch(name),
                written: last.written,
            }));
        }
    }
    Ok(None)
}

/// The numbers that other branches have taken: the uploads of the other series, Ubuntu's development branch among them.
/// Where every commit is built, they are the release branches' entries.
pub(super) fn uploads_to_other_series(
    project: &Project,
    package: &Package,
    cx: &Context,
) -> Result<Vec<Release>> {
    let (Some(repo), Some(version)) = (project.repo, &package.version) else {
        return Ok(Vec::new());
    };
    let (mut taken, target) = (Vec::new(), cx.target());
    if cx.scheme.builds_every_commit() {
        return built_on_release_branches(project, package, cx);
    } else if target.rank().is_none() {
        return Ok(taken);
    }
    let mut branches = recognised(repo)?.concat();
    if matches!(target, Target::Series { alias: false, .. }) {
        branches.extend(release_lines(repo)?);
    }
    for branch in branches {
        let theirs = target_of(&branch.name);
        let is_other = theirs == Target::Open
            || theirs.distro() == target.distro() && theirs.rank() != target.rank();
        if is_other
            && project.branch.as_ref() != Some(&branch.name)
            && let Some(there) = project.at(Some(branch.commit))?.find(package)?
        {
            taken.extend(branch.uploads(&there, cx));
            if theirs == Target::Devel {
                let uploads = there.ecosystem.uploads_of(&there, version).into_iter();
                let newer =
                    uploads.filter(|it| cx.resolve(it.target.as_deref()).rank() > target.rank());
                taken.extend(newer.map(|upload| Release {
                    constraint: Constraint::Taken,
                    origin: Origin::Branch(branch.name.clone()),
                    ..upload
                }));
            }
        }
    }
    Ok(taken)
}

/// Where every commit is built: the entries of each pushed release branch, down to one that the package has too.
fn built_on_release_branches(
    project: &Project,
    package: &Package,
    cx: &Context,
) -> Result<Vec<Release>> {
    let mut taken = Vec::new();
    let mut branches = project.repo()?.remote_branches()?;
    // A push may bring several branches, and on a server all are local.
    if cx.occasion == Occasion::Proposed {
        branches.extend(local(project.repo()?)?);
    }
    for (name, tip) in branches {
        let branch = name.split_once('/').map_or("", |(_, branch)| branch);
        if is_release_line(branch)
            && project.branch.as_deref() != Some(branch)
            && let Some(there) = project
                .at(Some(tip))?
                .read(package.path(), package.ecosystem)?
            && there.is_same_package(package)
        {
            let is_its_own = |it: &Release| {
                package.lacks_upload(&it.version)
                    || package.differs_in_upload(&there, &it.version)
                    || package.differs_in_signature(&there, &it.version)
            };
            taken.extend(
                there
                    .uploads()
                    .take_while(is_its_own)
                    .map(|upload| Release {
                        constraint: Constraint::Taken,
                        origin: Origin::Branch(name.trim_start_matches('/').to_owned()),
                        target: None,
                        ..upload
                    }),
            );
        }
    }
    Ok(taken)
}

/// Where a spec's epoch rises: the release branches' lower versions that have that epoch already.
pub(super) fn with_same_epoch(
    project: &Project,
    package: &Package,
    cx: &Context,
) -> Result<Vec<Release>> {
    let (Some(repo), Some(own), Some(old)) = (project.repo, &package.version, cx.previous()) else {
        return Ok(Vec::new());
    };
    let mut found = Vec::new();
    if own.syntax != Syntax::Rpm || own.parts().cmp_epoch(&Parts::of(old)).is_le() {
        return Ok(found);
    }
    for branch in recognised(repo)?.concat() {
        if let Some(there) = project.at(Some(branch.commit))?.find(package)?
            && let Some(release) = there.as_release(Origin::Branch(branch.name), own)
            && Parts::of(&release.version).cmp_epoch(&own.parts()).is_eq()
            && Parts::of(&release.version).upstream != own.upstream()
            && own.is_above(&release.version)
        {
            found.push(release);
        }
    }
    Ok(found)
}
