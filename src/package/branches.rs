//! Release branches: what their names say, and what a package's version is on each.

use std::collections::BTreeMap;

use anyhow::Result;

use super::{Package, Project, calendar, today};
use crate::repo::{Id, Repo};
use crate::scheme::series::{Distro, Target};
use crate::text::{self, regex};
use crate::version::rpm::{DIST, HIGHEST_DIST};

#[derive(Clone, Debug)]
pub struct Branch {
    pub name: String,
    pub commit: Id,
    /// Its position in the upgrade path, which orders builds where the name gives no dist tag.
    position: usize,
}

/// The release that a branch name such as `origin/ubuntu/jammy` stands for.
pub fn target_of(name: &str) -> Target {
    let (folder, last) = text::split_path(name);
    let last = last.strip_suffix("-devel").unwrap_or(last);
    let vendor = text::split_path(folder).1;
    match calendar().resolve(Some(last), today()) {
        _ if vendor == "debian" && ["latest", "master", "main"].contains(&last) => Target::Unstable,
        _ if vendor == "ubuntu" && ["latest", "master", "main"].contains(&last) => Target::Devel,
        // Plain `stable`, `devel` or `12` could be anyone's branch.
        Target::Series { series, .. } if !last.starts_with(&series.name) => Target::Open,
        Target::Devel if vendor != "ubuntu" => Target::Open,
        target => target,
    }
}

/// Which upgrade path a branch lies on by its name, and how far along.
fn recognise(name: &str) -> Option<(&'static str, u32)> {
    if let Some(found) = regex!(r"^(f|epel|el)(\d{1,3})(?:\.(\d\d?))?$").captures(name) {
        let minor = found
            .get(3)
            .map_or(Some(99), |minor| minor.as_str().parse().ok())?;
        return Some((
            if &found[1] == "f" { "fedora" } else { "epel" },
            found[2].parse::<u32>().ok()? * 100 + minor,
        ));
    }
    if name == "rawhide" {
        return Some(("fedora", u32::MAX));
    }
    let target = target_of(name);
    // A longer name, such as `ubuntu/devel-25.1.x`, is a side branch of its series.
    let in_path = !name.trim_end_matches("-devel").contains('-') && target != Target::Experimental;
    let vendor = if target.distro()? == Distro::Debian {
        "debian"
    } else {
        "ubuntu"
    };
    (in_path && ["", vendor].contains(&text::split_path(name).0))
        .then_some((vendor, target.rank()?))
}

/// Every branch by its name without a remote. A local one wins, then `origin`'s.
fn all(repo: &Repo) -> Result<BTreeMap<String, Id>> {
    let mut remote = repo.remote_branches()?;
    remote.sort_by_key(|(name, _)| name.starts_with("origin/"));
    let remote = remote
        .into_iter()
        .filter_map(|(name, id)| Some((name.split_once('/')?.1.to_owned(), id)));
    Ok(remote.chain(repo.local_branches()?).collect())
}

/// The named branches, in order, and the names that git does not know.
pub fn named(repo: &Repo, names: &[String]) -> Result<(Vec<Branch>, Vec<String>)> {
    let (known, mut found, mut missing) = (all(repo)?, Vec::new(), Vec::new());
    for (position, name) in names.iter().map(|name| name.trim().to_owned()).enumerate() {
        match known
            .get(&name)
            .map_or_else(|| repo.try_resolve(&name), |id| Ok(Some(*id)))?
        {
            Some(commit) => found.push(Branch {
                name,
                commit,
                position,
            }),
            None => missing.push(name),
        }
    }
    Ok((found, missing))
}

/// The upgrade paths that the usual branch names make, each oldest first.
pub fn recognised(repo: &Repo) -> Result<Vec<Vec<Branch>>> {
    let mut paths: BTreeMap<_, BTreeMap<_, _>> = BTreeMap::new();
    let known = all(repo)?;
    let branch = |(name, commit): (&String, &Id)| Branch {
        name: name.clone(),
        commit: *commit,
        position: 0,
    };
    for (name, commit) in &known {
        if let Some((path, rank)) = recognise(name) {
            paths
                .entry(path)
                .or_default()
                .insert(rank, branch((name, commit)));
        }
    }
    // Where Fedora's branches have no `rawhide`, as at RPM Fusion, the main line is built for it.
    if let Some(fedora) = paths.get_mut("fedora").filter(|fedora| fedora.len() > 1)
        && let Some(main) = ["main", "master"]
            .into_iter()
            .find_map(|name| known.get_key_value(name))
    {
        fedora.entry(u32::MAX).or_insert_with(|| branch(main));
    }
    Ok(paths
        .into_values()
        .filter(|path| path.len() > 1)
        .map(|path| path.into_values().collect())
        .collect())
}

impl Branch {
    fn last_part(&self) -> &str {
        text::split_path(&self.name).1
    }

    /// Fedora lets Rawhide lag for a while.
    pub fn may_lag(&self, package: &Package) -> bool {
        package.spec().is_some() && ["rawhide", "main", "master"].contains(&self.last_part())
    }

    /// An interim Ubuntu release past its nine months, which gets no more uploads.
    pub fn has_ended(&self) -> bool {
        let target = target_of(&self.name);
        target.series(Distro::Ubuntu).is_some_and(|series| {
            series.rank() % 200 != 4
                && series
                    .released
                    .is_some_and(|released| (today() - released).get_days() > 280)
        })
    }

    /// The version as this branch builds it.
    pub fn built(&self, version: &str) -> String {
        let dist = match regex!(r"^(f|epel|el)(\d+)").captures(self.last_part()) {
            Some(found) => format!(
                ".{}{}",
                if &found[1] == "f" { "fc" } else { "el" },
                &found[2]
            ),
            None if ["rawhide", "main", "master"].contains(&self.last_part()) => {
                HIGHEST_DIST.to_owned()
            }
            None => format!(".fc{}", 500 + self.position),
        };
        version.replace(DIST, &dist)
    }
}

/// A package on the branches of the `branches` setting, seen from the one being worked on.
pub struct Neighbours {
    pub own: Branch,
    /// The package on each other branch, and whether that branch is newer.
    pub others: Vec<(Branch, Package, bool)>,
}

impl Neighbours {
    /// `target` tells the branch when the checked-out one is not in the list.
    pub fn of(project: &Project, package: &Package, target: Option<&str>) -> Result<Option<Self>> {
        let names = &project.config.settings.branches;
        let Some(repo) = project.repo.filter(|_| !names.is_empty()) else {
            return Ok(None);
        };
        let (current, target) = (
            repo.branch()?.unwrap_or_default(),
            calendar().resolve(target, today()),
        );
        let by_name = names
            .iter()
            .position(|name| *name == current || name.strip_prefix("origin/") == Some(&current));
        let by_target = || {
            names
                .iter()
                .position(|name| target.rank().is_some() && target_of(name).rank() == target.rank())
        };
        let Some((position, commit)) = by_name.or_else(by_target).zip(repo.head()?) else {
            return Ok(None);
        };
        let mut others = Vec::new();
        for branch in named(repo, names)?
            .0
            .into_iter()
            .filter(|branch| branch.position != position)
        {
            let view = project.at(Some(branch.commit))?;
            if let Some(mut there) = view.find(package)? {
                view.count_autorelease([&mut there])?;
                let newer = branch.position > position;
                others.push((branch, there, newer));
            }
        }
        Ok(Some(Self {
            own: Branch {
                name: names[position].clone(),
                commit,
                position,
            },
            others,
        }))
    }

    pub fn share(&self, version: &str) -> bool {
        let holds = |package: &Package| package.version.as_deref() == Some(version);
        // A newer series may have had its own update since, made from the same version.
        let updated_from = |package: &Package| {
            let mut entries = package.entries().map(|entry| entry.version);
            entries.next().is_some_and(|top| {
                top.strip_prefix(version)
                    .is_some_and(|rest| rest.contains('.'))
            }) && entries.any(|old| old == version)
        };
        self.others
            .iter()
            .any(|(_, package, _)| holds(package) || updated_from(package))
    }

    /// The nearest newer branch that `version` would pass, and the package there.
    pub fn passed_by(&self, version: &str) -> Option<(&Branch, &Package)> {
        let mut newer = self
            .others
            .iter()
            .filter(|(.., newer)| *newer)
            .map(|(branch, package, _)| (branch, package));
        newer.find(|(branch, package)| {
            package.version.as_ref().is_some_and(|theirs| {
                package
                    .kind
                    .syntax()
                    .is_above(&self.own.built(version), &branch.built(theirs))
            })
        })
    }
}
