//! Release branches: what their names say, and what a package's version is on each.

use std::collections::BTreeMap;

use anyhow::Result;

use super::{Package, Project};
use crate::git::{Id, Repo};
use crate::model::series::{Distro, POCKETS, Target};
use crate::model::version::rpm::HIGHEST_DIST;
use crate::model::version::{Parts, Syntax};
use crate::model::{
    Constraint, Context, Origin, Platform, Release, Sibling, UpgradePath, calendar, today,
};
use crate::text::{self, regex};

#[derive(Clone, Debug)]
pub struct Branch {
    pub name: String,
    pub commit: Id,
    /// Its position in the upgrade path, which orders builds where the name gives no dist tag.
    position: usize,
}

pub fn is_main_line(name: &str) -> bool {
    ["latest", "master", "main"].contains(&text::split_path(name).1)
}

/// The distribution that a branch such as `origin/ubuntu/jammy-devel` is for, as a changelog names it.
pub fn distribution(name: &str) -> Option<String> {
    let (folder, last) = text::split_path(name);
    let (vendor, last) = (
        text::split_path(folder).1,
        last.strip_suffix("-devel").unwrap_or(last),
    );
    let last = last.strip_prefix("stable-").unwrap_or(last);
    let (first, rest) = last.split_once('-').unwrap_or((last, ""));
    let named = match (vendor, last) {
        ("debian", _) if is_main_line(name) => "unstable",
        ("ubuntu", _) if is_main_line(name) || last == "devel" => "devel",
        ("debian", "sid" | "unstable") | ("", "sid") => "unstable",
        ("debian", "experimental") => "experimental",
        // Plain `stable`, `devel` or `12` could be anyone's branch, and `jammy-fix` is a topic.
        _ if !calendar().has_name(first) => return None,
        _ if rest.is_empty() || POCKETS.contains(&rest) => last,
        ("debian" | "ubuntu", _) => first,
        _ => return None,
    };
    Some(named.to_owned())
}

fn target_of(name: &str) -> Target {
    calendar().resolve(distribution(name).as_deref(), today())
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

/// Whether the name is that of a branch which keeps up an older release, such as `release/1.0`.
pub fn is_release_line(branch: &str) -> bool {
    regex!(
        r"^((release|releases|stable|maint|maintenance|lts|support)([-/_].*)?|[\w.]+-(stable|maint|maintenance|lts)|v?\d+(\.\d+)*([-.]([xyz]|release))?|c\d+s?)$"
    )
    .is_match(branch)
}

/// Whether what is pushed to this remote branch, named as in `origin/main`, reaches users. A local
/// branch is named as in `/main`.
pub fn ships(project: &Project, name: &str) -> Result<bool> {
    let (remote, branch) = name.split_once('/').unwrap_or(("", name));
    let is_trunk = [
        "main",
        "master",
        "trunk",
        "develop",
        "devel",
        "unstable",
        "production",
    ]
    .contains(&branch);
    Ok(is_trunk
        || is_release_line(branch)
        || recognise(branch).is_some()
        || distribution(branch).is_some()
        || project
            .config
            .settings
            .branches
            .iter()
            .any(|listed| listed == branch || listed == name)
        || !remote.is_empty()
            && project.repo()?.default_branch_of(remote)?.as_deref() == Some(name))
}

/// The branch that the work in this checkout is for: its own, or the release branch that a topic tracks.
pub(super) fn worked_on(repo: &Repo) -> Result<Option<String>> {
    let is_for_release = |name: &str| {
        distribution(name).is_some() || Platform::named(name).is_some() || is_release_line(name)
    };
    match repo.branch()? {
        Some(own) if !is_main_line(&own) && !is_for_release(&own) => {
            let tracked = repo.tracked_by(&own)?.filter(|name| is_for_release(name));
            Ok(tracked.or(Some(own)))
        }
        own => Ok(own),
    }
}

/// The branch that a revision such as `origin/main` names, if it names one.
pub fn without_remote(repo: &Repo, revision: &str) -> Result<Option<String>> {
    let name = revision
        .trim()
        .trim_start_matches("refs/heads/")
        .trim_start_matches("refs/remotes/");
    if repo
        .local_branches()?
        .iter()
        .any(|(local, _)| local == name)
    {
        return Ok(Some(name.to_owned()));
    }
    let is_remote = repo
        .remote_branches()?
        .iter()
        .any(|(remote, _)| remote == name);
    Ok(name
        .split_once('/')
        .filter(|_| is_remote)
        .map(|(_, branch)| branch.to_owned()))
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

/// The tips of the branches on which development goes on.
pub fn main_lines(repo: &Repo) -> Result<Vec<Id>> {
    let is_main = |name: &str| is_main_line(name) || target_of(name) == Target::Devel;
    let all = all(repo)?.into_iter();
    Ok(all
        .filter(|(name, _)| is_main(name))
        .map(|(_, tip)| tip)
        .collect())
}

/// On a series' branch: the main line's last upload, where that went to a newer series and is still ahead.
pub(super) fn main_line_ahead(
    project: &Project,
    package: &Package,
    cx: &Context,
) -> Result<Option<Sibling>> {
    let own = project.branch.as_deref().filter(|name| !is_main_line(name));
    let (Some(rank), Some(previous), Some(repo)) = (
        own.and_then(|name| target_of(name).rank()),
        cx.previous(),
        project.repo,
    ) else {
        return Ok(None);
    };
    for (name, tip) in all(repo)?
        .into_iter()
        .filter(|(name, _)| is_main_line(name))
    {
        if let Some(there) = project.at(Some(tip))?.find(package)?
            && let Some(last) = there.finished_uploads(cx.scheme).next()
            && cx.resolve(last.target.as_deref()).rank() > Some(rank)
            && cx.scheme.syntax().is_above(&last.version, previous)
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

/// In a stable series of Ubuntu's: the main lines' uploads of the package's version to another series.
pub(super) fn uploads_in_development(
    project: &Project,
    package: &Package,
    cx: &Context,
) -> Result<Vec<Release>> {
    let (Some(repo), Some(version)) = (project.repo, &package.version) else {
        return Ok(Vec::new());
    };
    let (mut taken, target) = (Vec::new(), cx.target());
    if !target.is_stable(Distro::Ubuntu) {
        return Ok(taken);
    }
    for (name, tip) in all(repo)? {
        if target_of(&name) == Target::Devel
            && let Some(there) = project.at(Some(tip))?.find(package)?
        {
            let uploads = there.ecosystem.uploads_of(&there, version).into_iter();
            let newer =
                uploads.filter(|it| cx.resolve(it.target.as_deref()).rank() > target.rank());
            taken.extend(newer.map(|upload| Release {
                constraint: Constraint::Taken,
                origin: Origin::Branch(name.clone()),
                ..upload
            }));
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
        .map(|path| path.into_values().collect())
        .collect())
}

impl Branch {
    fn last_part(&self) -> &str {
        text::split_path(&self.name).1
    }

    fn is_rawhide(&self) -> bool {
        ["rawhide", "main", "master"].contains(&self.last_part())
    }

    /// An interim Ubuntu release past its nine months, which gets no more uploads.
    pub fn has_ended(&self) -> bool {
        target_of(&self.name)
            .series(Distro::Ubuntu)
            .is_some_and(|series| {
                series.rank() % 200 != 4
                    && series
                        .released
                        .is_some_and(|released| (today() - released).get_days() > 280)
            })
    }

    /// Whether its release gets no more updates. Fedora keeps up its last two releases, of which two
    /// come each year; Enterprise Linux has ten years, and Debian and Ubuntu's LTS have five.
    pub fn is_retired(&self) -> bool {
        let months = i32::from(today().year()) * 12 + i32::from(today().month());
        match recognise(&self.name) {
            Some((_, u32::MAX)) | None => false,
            // Fedora 42 ends in May 2026. EL 8 ends in May 2029, and each later one three years after it.
            Some(("fedora", rank)) => months > 2026 * 12 + 6 + (rank as i32 / 100 - 42) * 6,
            Some(("epel", ..800)) => true,
            Some(("epel", rank)) => months > 2029 * 12 + 5 + (rank as i32 / 100 - 8) * 36,
            Some(_) => {
                let target = target_of(&self.name);
                let released = target
                    .distro()
                    .and_then(|distro| target.series(distro)?.released);
                self.has_ended()
                    || released
                        .is_some_and(|released| (today() - released).get_days() > 5 * 365 + 60)
            }
        }
    }

    /// The dist tag that this branch builds with.
    pub fn dist(&self) -> String {
        match regex!(r"^(f|epel|el)(\d+)(\.\d+)?").captures(self.last_part()) {
            Some(found) => {
                let minor = found.get(3).map(|minor| minor.as_str().replace('.', "_"));
                // EPEL's branch without a minor number builds for the newest.
                let newest = (&found[1] == "epel" && found[2].len() > 1).then(|| "_99".to_owned());
                let family = if &found[1] == "f" { "fc" } else { "el" };
                format!(
                    ".{family}{}{}",
                    &found[2],
                    minor.or(newest).unwrap_or_default()
                )
            }
            None if self.is_rawhide() => HIGHEST_DIST.to_owned(),
            None => format!(".fc{}", 500 + self.position),
        }
    }

    /// The entries on top of its changelog that went to its own series, if that is not the target.
    pub fn uploads(&self, package: &Package, cx: &Context) -> Vec<Release> {
        let own = target_of(&self.name);
        if own.rank().is_none()
            || cx
                .target()
                .rank()
                .is_none_or(|target| Some(target) == own.rank())
        {
            return Vec::new();
        }
        let uploads = package.finished_uploads(cx.scheme);
        uploads
            .take_while(|upload| cx.resolve(upload.target.as_deref()).rank() == own.rank())
            .map(|upload| Release {
                constraint: Constraint::Taken,
                origin: Origin::Branch(self.name.clone()),
                ..upload
            })
            .collect()
    }

    /// The package, with `%autorelease` counted, as a newer branch than another.
    pub fn sibling(&self, package: &Package, older: &str) -> Option<Sibling> {
        Some(Sibling {
            version: package.version.as_deref()?.to_owned(),
            dist: self.dist(),
            // Fedora lets Rawhide lag for a while.
            may_lag: package.syntax() == Syntax::Rpm && self.is_rawhide() || self.has_ended(),
            origin: Origin::Branch(self.name.clone()),
            written: Some(package.written_against(older)),
        })
    }
}

/// A package on the other release branches.
#[derive(Default)]
pub(super) struct Neighbours {
    /// The one being worked on, if the `branches` setting has it.
    own: Option<Branch>,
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
            None if target.is_stable(Distro::Ubuntu) => (None, recognised(repo)?.concat()),
            None => return Ok(Self::default()),
        };
        branches.retain(|other| match &own {
            Some(own) => other.position != own.position,
            None => {
                target_of(&other.name).is_stable(Distro::Ubuntu)
                    && !other.has_ended()
                    && !is_target(&other.name)
            }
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
            others,
            previous: cx.previous().unwrap_or_default().to_owned(),
        })
    }

    pub fn share(&self, version: &str) -> bool {
        let holds = |package: &Package| package.version.as_deref() == Some(version);
        // A newer series may have had its own update since, made from the same version.
        let updated_from = |package: &Package| {
            let mut entries = package.uploads().map(|upload| upload.version);
            entries.next().is_some_and(|top| {
                top.strip_prefix(version)
                    .is_some_and(|rest| rest.contains('.'))
            }) && entries.any(|old| old == version)
        };
        self.others
            .iter()
            .any(|(_, package)| holds(package) || updated_from(package))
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
        let newer = self.others.iter().filter(is_ahead);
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
                .collect(),
        }
    }
}
