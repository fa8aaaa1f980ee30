//! Release branches, and what their names say.

use std::collections::BTreeMap;

use anyhow::Result;

use super::{Package, Project};
use crate::git::{Id, Repo};
use crate::model::series::{Distro, POCKETS, Target};
use crate::model::version::Syntax;
use crate::model::version::rpm::HIGHEST_DIST;
use crate::model::{Constraint, Context, Origin, Platform, Release, Sibling, calendar, today};
use crate::text::{self, regex};

#[derive(Clone, Debug)]
pub struct Branch {
    pub name: String,
    pub commit: Id,
    /// Its position in the upgrade path, which orders builds where the name gives no dist tag.
    pub(super) position: usize,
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
    let mut prefixes = ["stable-", "debian-", "ubuntu-"].into_iter();
    let last = prefixes
        .find_map(|prefix| last.strip_prefix(prefix))
        .unwrap_or(last);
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

pub(super) fn target_of(name: &str) -> Target {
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
    // Compiling the pattern would be a tenth of the hook's work.
    if ["main", "master"].contains(&branch) {
        return false;
    }
    regex!(
        r"^((release|releases|stable|maint|maintain|maintenance|lts|support)([-/_].*)?|develop/(eagle|snipe)(-.*)?|[\w.]+-(stable|maint|maintenance|lts)|[\w.]+(-[\w.]+)?-v?\d+(\.\d+)*\.x|v?\d+(\.\d+)*([-.]([xyz]|release|branch))?|([a-z]{1,2}|(branch|rel|series)[-/_]v?)\d+(\.\d+)+|c\d+s?)$"
    )
    .is_match(branch)
}

/// As `hmac-0.12` and `0.12.x` are for 0.12.1.
pub fn is_named_for(branch: &str, upstream: &str) -> bool {
    let line = regex!(r"(\d+(?:\.\d+)+)(\.x)?$|(\d+)\.x$").captures(branch);
    let line = line.and_then(|found| found.get(1).or(found.get(3)));
    line.is_some_and(|line| upstream.starts_with(&format!("{}.", line.as_str())))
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

/// The local branches, named as [`ships`] takes them.
pub fn local(repo: &Repo) -> Result<impl Iterator<Item = (String, Id)>> {
    let branches = repo.local_branches()?.into_iter();
    Ok(branches.map(|(name, tip)| (format!("/{name}"), tip)))
}

/// The branch of `origin` that the work goes to, and its tip: its own if that reaches users, or else the default one.
pub(super) fn pushed_line(project: &Project) -> Result<Option<(String, Id)>> {
    let Some(repo) = project.repo else {
        return Ok(None);
    };
    if let Some(own) = project.branch.as_deref()
        && let Some((name, tip)) = repo.fetched(own)?
        && ships(project, &name)?
    {
        return Ok(Some((name, tip)));
    }
    repo.fetched_default_branch()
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
pub(super) fn all(repo: &Repo) -> Result<BTreeMap<String, Id>> {
    let mut remote = repo.remote_branches()?;
    remote.sort_by_key(|(name, _)| name.starts_with("origin/"));
    let remote = remote
        .into_iter()
        .filter_map(|(name, id)| Some((name.split_once('/')?.1.to_owned(), id)));
    Ok(remote.chain(repo.local_branches()?).collect())
}

/// The branches on which development goes on, with their tips.
pub fn main_lines(repo: &Repo) -> Result<BTreeMap<String, Id>> {
    let mut all = all(repo)?;
    all.retain(|name, _| {
        is_main_line(name) || matches!(target_of(name), Target::Devel | Target::Unstable)
    });
    Ok(all)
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
            let path = paths.entry(path).or_default();
            // `ubuntu/master` is often the former name of `ubuntu/devel` or `ubuntu/latest`.
            if !(is_main_line(name) && path.contains_key(&rank)) {
                path.insert(rank, branch((name, commit)));
            }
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

/// The branches that keep up an older release, and whose names give no series.
pub(super) fn release_lines(repo: &Repo) -> Result<impl Iterator<Item = Branch>> {
    let all = all(repo)?.into_iter();
    let lines = all.filter(|(name, _)| is_release_line(name) && distribution(name).is_none());
    Ok(lines.map(|(name, commit)| Branch {
        name,
        commit,
        position: 0,
    }))
}

/// The branches of the other series. Those in a folder such as `backports/` are for an archive of their own.
pub(super) fn of_same_archive(repo: &Repo, own: &str) -> Result<Vec<Branch>> {
    let folder = text::split_path(own).0;
    let mut branches = recognised(repo)?.concat();
    if distribution(own).is_some() && recognise(own).is_none() {
        let beside = all(repo)?
            .into_iter()
            .filter(|(name, _)| text::split_path(name).0 == folder && recognise(name).is_none());
        branches.extend(beside.map(|(name, commit)| Branch {
            name,
            commit,
            position: 0,
        }));
    }
    Ok(branches)
}

/// A branch such as `f43` or `epel9`, and those of the releases after it.
pub(super) fn with_newer_releases(
    repo: &Repo,
    name: &str,
) -> Result<Option<(Branch, Vec<Branch>)>> {
    if recognise(name)
        .is_none_or(|(path, rank)| !["fedora", "epel"].contains(&path) || rank == u32::MAX)
    {
        return Ok(None);
    }
    let mut paths = recognised(repo)?.into_iter();
    let path = paths
        .find(|path| path.iter().any(|it| it.name == name))
        .unwrap_or_default();
    let from_own = path
        .into_iter()
        .skip_while(|it| it.name != name)
        .enumerate();
    let mut from_own = from_own.map(|(position, branch)| Branch { position, ..branch });
    Ok(from_own.next().map(|own| (own, from_own.collect())))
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

    /// The entries on top of its changelog that went to its own series, if that is not the target. Where the
    /// name gives no series, the last upload does.
    pub fn uploads(&self, package: &Package, cx: &Context) -> Vec<Release> {
        let mut own = target_of(&self.name);
        if own.rank().is_none()
            && let Some(last) = package.finished_uploads(cx.scheme).next()
        {
            own = cx.resolve(last.target.as_deref());
        }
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
