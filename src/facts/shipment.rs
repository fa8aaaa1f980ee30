//! What the tags on a commit release, and what they miss.

use anyhow::Result;
use foldhash::{HashMap, HashSet};

use super::pair::Pair;
use super::tag_name::{self, Owner, PACKAGING, Sought, names_release};
use super::{Change, Scope, View};
use crate::manifest::Package;
use crate::repo::{Filter, Id};
use crate::scheme::{deepin, is_unreleased};
use crate::text::{self, regex};

/// So many tags in a row that match no package show that tags are numbered by themselves.
const MAKES_A_CUSTOM: usize = 5;

#[derive(Default)]
pub struct Shipment {
    /// The packages whose versions the tags name.
    pub(super) released: Vec<Package>,
    pub stray_tags: Vec<StrayTag>,
    pub left_behind: Vec<LeftBehind>,
}

/// A version tag that fits none of the packages which it may be for.
pub struct StrayTag {
    pub tag: String,
    pub version: String,
    /// Of those packages, the one nearest the root.
    pub package: Package,
}

/// A crate whose code has changed since the repository's last release, and whose version has not.
pub struct LeftBehind {
    pub package: Package,
    pub changed_file: String,
    pub last_tag: String,
}

/// A package that a tag may be for, by one reading of its name.
#[derive(Clone, Copy)]
struct Meant<'a> {
    package: &'a Package,
    owner: Owner<'a>,
    version: &'a str,
}

impl Meant<'_> {
    /// Whether the tag releases the package. Upstream's tag does not release packaging that is in preparation.
    fn is_named(&self) -> bool {
        let Some(version) = &self.package.version else {
            return false;
        };
        let sought = Sought::new(version.syntax, version);
        match self.package.top() {
            Some(top) if is_unreleased(top.target) => sought.is_whole_in(self.version),
            _ => sought.is_in(self.version),
        }
    }

    fn agrees(&self) -> bool {
        let Some(version) = &self.package.version else {
            return true;
        };
        let (sought, tagged) = (Sought::new(version.syntax, version), self.version);
        // `v1.2` and `v1.x` are for a line that holds 1.2.3.
        let line = version
            .upstream()
            .strip_prefix(tagged.trim_end_matches(".x"));
        // A word may follow the version, but a prerelease or a revision makes another.
        let remark = tagged.strip_prefix(version.upstream()).and_then(|rest| {
            // Without the hyphen, most words are a vendor's suffix.
            let is_trial = regex!(r"^[+_]?(test|snap)\d*$").is_match(rest);
            rest.strip_prefix('-').or(is_trial.then_some(rest))
        });
        let makes_another = |rest: &str| {
            regex!(r"(?i)^(\d{1,5}([^\d-][^-]*)?$|(alpha|beta|rc|pre|dev|a|b)([^a-z]|$))")
                .is_match(rest)
        };
        // The packaging's own suffix may be left out, as in `2.2` for `2.2+22.04ubuntu1`.
        let suffix = version
            .upstream()
            .strip_prefix(tagged)
            .filter(|_| self.package.top().is_some());
        sought.is_in(tagged)
            || suffix.is_some_and(|rest| rest.starts_with('+') || rest.starts_with("ubuntu"))
            || sought.is_in(&tagged.replace("--", "~"))
            || line.is_some_and(|rest| rest.starts_with('.'))
            || remark.is_some_and(|rest| !makes_another(rest))
    }
}

struct Shelf<'a> {
    all: Vec<&'a Package>,
    by_name: HashMap<&'a str, Vec<&'a Package>>,
}

impl<'a> Shelf<'a> {
    fn new(packages: impl Iterator<Item = &'a Package>) -> Self {
        let all: Vec<_> = packages
            .filter(|package| package.ruyi().is_none())
            .collect();
        let mut by_name: HashMap<_, Vec<_>> = HashMap::default();
        for &package in &all {
            for name in [&package.name, text::split_path(package.folder()).1] {
                by_name.entry(name).or_default().push(package);
            }
        }
        Self { all, by_name }
    }

    fn meant_by(&self, tag: &'a str) -> Vec<Meant<'a>> {
        let mut meant = Vec::new();
        for tag_name::Reading { owner, version } in tag_name::readings(tag) {
            let fitting: Vec<_> = match owner {
                _ if !names_release(version) => continue,
                Owner::Nobody => self.all.clone(),
                Owner::Folder(name) if PACKAGING.contains(&name) => {
                    let all = self.all.iter().copied();
                    all.filter(|package| package.top().is_some()).collect()
                }
                Owner::Package(name) | Owner::Folder(name) => {
                    self.by_name.get(name).cloned().unwrap_or_default()
                }
            };
            meant.extend(fitting.into_iter().map(|package| Meant {
                package,
                owner,
                version,
            }));
        }
        meant
    }
}

impl Change<'_> {
    /// `judged` are the packages that the change has, or all.
    pub(super) fn shipment(&self, judged: &[Pair]) -> Result<Shipment> {
        let mut shipment = Shipment::default();
        let is_audit = matches!(self.scope, Scope::Audited(_));
        let Some(commit) = self
            .new
            .snapshot
            .commit
            .filter(|_| self.shipping || is_audit)
        else {
            return Ok(shipment);
        };
        let tags = self.project.version_tags_at(commit)?;
        if tags.is_empty() {
            return Ok(shipment);
        }
        // A tag is for the commit, whatever has been edited since.
        let tagged = if self.new.snapshot.is_committed() {
            &self.new
        } else {
            &self.old
        };
        // Where each package has tags of its own, the others need not be read.
        let changed = Shelf::new(judged.iter().map(|pair| &pair.new));
        let names_changed = |tag: &&str| {
            let meant = changed.meant_by(tag);
            meant
                .iter()
                .any(|meant| meant.owner != Owner::Nobody && meant.is_named())
        };
        let packages;
        let shelf = if is_audit && tags.iter().all(names_changed) {
            changed
        } else {
            packages = tagged.packages(&tagged.manifests_in("")?)?;
            Shelf::new(packages.iter())
        };
        let mut releases_all = false;
        for tag in tags {
            let meant = shelf.meant_by(tag);
            let named = meant.iter().filter(|meant| meant.is_named());
            shipment
                .released
                .extend(named.map(|meant| meant.package.clone()));
            if !meant.iter().any(Meant::agrees)
                && let Some(stray) = self.stray(tag, &meant, commit)?
            {
                shipment.stray_tags.push(stray);
            } else {
                // A word after the version may name the one crate that the tag is for.
                let has_remark =
                    meant.iter().any(Meant::agrees) && !meant.iter().any(Meant::is_named);
                releases_all |=
                    !has_remark && meant.iter().any(|meant| meant.owner == Owner::Nobody);
            }
        }
        if releases_all {
            shipment.left_behind = self.left_behind(tagged, &shelf, &shipment.released, commit)?;
        }
        Ok(shipment)
    }

    /// A tag that matches no package is in order where the last ones of its form matched none. An audit
    /// has said so at the first of them.
    fn stray(&self, tag: &str, meant: &[Meant], commit: Id) -> Result<Option<StrayTag>> {
        let rank = |meant: &&Meant| {
            (
                meant.package.private,
                meant.package.path().matches('/').count(),
            )
        };
        let Some(nearest) = meant.iter().min_by_key(rank) else {
            return Ok(None);
        };
        // deepin's older projects keep one entry, and their build service numbers it by the tag. A tag
        // with a revision spells the changelog's own version.
        let is_stub =
            nearest.package.entries().take(2).count() == 1 && !nearest.version.contains('-');
        if is_stub
            && self
                .new
                .profile(nearest.package, None)?
                .scheme
                .is(&deepin::Deepin)
        {
            return Ok(None);
        }
        let stray = StrayTag {
            tag: tag.to_owned(),
            version: nearest.version.to_owned(),
            package: nearest.package.clone(),
        };
        let mut later = commit;
        for _ in 0..if self.shipping { MAKES_A_CUSTOM } else { 1 } {
            let Some((tag, earlier)) = self.project.tag_before(nearest.owner, later)? else {
                return Ok((later == commit).then_some(stray));
            };
            let then = self.project.at(Some(earlier))?;
            let packages = then.packages(&then.manifests_in("")?)?;
            if Shelf::new(packages.iter())
                .meant_by(tag)
                .iter()
                .any(Meant::agrees)
            {
                return Ok(Some(stray));
            }
            later = earlier;
        }
        Ok(None)
    }

    fn left_behind(
        &self,
        tagged: &View,
        shelf: &Shelf,
        released: &[Package],
        commit: Id,
    ) -> Result<Vec<LeftBehind>> {
        let released: HashSet<_> = released.iter().map(Package::path).collect();
        let is_published = |package: &Package| {
            package.cargo().is_some() && !package.private && package.version.is_some()
        };
        let mut others = shelf.all.clone();
        others.retain(|package| is_published(package) && !released.contains(package.path()));
        if others.is_empty() {
            return Ok(Vec::new());
        }
        let Some((last_tag, last)) = self.project.tag_before(Owner::Nobody, commit)? else {
            return Ok(Vec::new());
        };
        let then = self.project.at(Some(last))?;
        let changed = tagged
            .snapshot
            .changes_since(&then.snapshot, Filter::files(&|_| true))?;
        let keeps_version = |package: &Package| {
            anyhow::Ok(
                then.find(package)?
                    .is_some_and(|then| then.version == package.version),
            )
        };
        // A crate that is not marked as private may still never be published. This one went out with
        // the last release, or one that goes out now needs it.
        let is_due = |package: &Package| {
            let was_named = Shelf::new([package].into_iter())
                .meant_by(last_tag)
                .iter()
                .any(Meant::is_named);
            let mut is_needed = false;
            for user in shelf
                .all
                .iter()
                .filter(|user| is_published(user) && user.needs(&package.name))
            {
                is_needed = is_needed || !keeps_version(user)?;
            }
            anyhow::Ok(was_named || is_needed)
        };
        let mut left = Vec::new();
        for package in others {
            let first_from = |start: &str| {
                let start = text::join_path(package.folder(), start);
                let rest = &changed[changed.partition_point(|path| *path < start)..];
                let mut near = rest.iter().take_while(|path| path.starts_with(&start));
                near.find(|path| **path == start || text::inside(path, &start).is_some())
            };
            if let Some(file) = first_from("src").or_else(|| first_from("build.rs"))
                && !self.project.tags_of(package)?.name_the_package()
                && keeps_version(package)?
                && is_due(package)?
            {
                left.push(LeftBehind {
                    package: package.clone(),
                    changed_file: file.clone(),
                    last_tag: last_tag.to_owned(),
                });
            }
        }
        Ok(left)
    }
}
