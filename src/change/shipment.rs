//! What the tags on a commit release, and what they miss.

use anyhow::Result;
use foldhash::HashMap;

use super::pair::Pair;
use super::{Change, Package, Scope};
use crate::git::Id;
use crate::git::tag_name::{self, Owner, PACKAGING, Sought, names_release};
use crate::model::is_unreleased;
use crate::model::version::Version;
use crate::text::{self, regex};

#[derive(Default)]
pub struct Shipment {
    /// The packages whose versions the tags name.
    pub released: Vec<Package>,
    pub stray_tags: Vec<StrayTag>,
    /// Where a tag releases the whole repository: all the packages of its commit.
    pub whole: Vec<Package>,
}

impl Shipment {
    /// Whether the tags release other packages, and this one is in preparation and has nothing to do with them.
    pub fn leaves_out(&self, package: &Package) -> bool {
        if package.target.is_none() {
            let shares_version =
                |it: &Package| it.written.source.path == package.written.source.path;
            return package
                .version
                .as_ref()
                .is_some_and(Version::is_in_development)
                && self.whole.is_empty()
                && !self.released.is_empty()
                && !self.released.iter().any(shares_version);
        }
        let is_related = |released: &Package| {
            let versions = released.version.as_ref().zip(package.version.as_ref());
            released.folder() == package.folder()
                || released.target.is_none()
                || versions.is_some_and(|(theirs, own)| theirs.upstream() == own.upstream())
        };
        package.target().is_some_and(is_unreleased)
            && !self.released.is_empty()
            && !self.released.iter().any(is_related)
    }
}

/// A version tag that fits none of the packages which it may be for.
pub struct StrayTag {
    pub tag: String,
    pub version: String,
    /// Of those packages, the one nearest the root.
    pub package: Package,
}

/// A package that a tag may be for, by one reading of its name.
#[derive(Clone, Copy)]
struct Candidate<'a> {
    package: &'a Package,
    owner: Owner<'a>,
    version: &'a str,
}

impl Candidate<'_> {
    /// Whether the tag releases the package. Upstream's tag does not release packaging that is in preparation.
    fn is_named(&self) -> bool {
        let Some(version) = &self.package.version else {
            return false;
        };
        let sought = Sought::new(version.syntax, version);
        match self.package.target() {
            Some(target) if is_unreleased(target) => sought.is_whole_in(self.version),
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
            .filter(|_| self.package.target.is_some());
        sought.is_in(tagged)
            || suffix.is_some_and(|rest| {
                regex!(r"^(\+|ubuntu|~(\d\d\.|bpo|deb\d|ppa|ubuntu))").is_match(rest)
            })
            || sought.is_in(&tagged.replace("--", "~"))
            || line.is_some_and(|rest| rest.starts_with('.'))
            || remark.is_some_and(|rest| !makes_another(rest))
    }
}

/// The packages of one commit, by the names that a tag may call them.
struct Packages<'a> {
    all: Vec<&'a Package>,
    by_name: HashMap<&'a str, Vec<&'a Package>>,
}

impl<'a> Packages<'a> {
    fn new(packages: impl Iterator<Item = &'a Package>) -> Self {
        let all: Vec<_> = packages
            .filter(|package| !package.is_one_version())
            .collect();
        let mut by_name: HashMap<_, Vec<_>> = HashMap::default();
        for &package in &all {
            for name in [&package.name, text::split_path(package.folder()).1] {
                by_name.entry(name).or_default().push(package);
            }
        }
        Self { all, by_name }
    }

    fn candidates_for(&self, tag: &'a str) -> Vec<Candidate<'a>> {
        let mut candidates = Vec::new();
        for tag_name::Reading { owner, version } in tag_name::readings(tag) {
            let fitting: Vec<_> = match owner {
                _ if !names_release(version) => continue,
                Owner::Nobody => self.all.clone(),
                Owner::Folder(name) if PACKAGING.contains(&name) => {
                    let all = self.all.iter().copied();
                    all.filter(|package| package.target.is_some()).collect()
                }
                Owner::Package(name) | Owner::Folder(name) => {
                    let spellings = [name, &name.replace('_', "-"), &name.replace('-', "_")];
                    let named = spellings.into_iter().find_map(|it| self.by_name.get(it));
                    named.cloned().unwrap_or_default()
                }
            };
            candidates.extend(fitting.into_iter().map(|package| Candidate {
                package,
                owner,
                version,
            }));
        }
        candidates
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
        let changed = Packages::new(judged.iter().map(|pair| &pair.new));
        let names_changed = |tag: &&str| {
            let candidates = changed.candidates_for(tag);
            candidates
                .iter()
                .any(|it| it.owner != Owner::Nobody && it.is_named())
        };
        let all;
        let packages = if is_audit && tags.iter().all(names_changed) {
            changed
        } else {
            all = tagged.all_packages()?;
            Packages::new(all.iter())
        };
        let mut releases_all = false;
        for tag in tags {
            let candidates = packages.candidates_for(tag);
            let named = candidates.iter().filter(|it| it.is_named());
            shipment.released.extend(named.map(|it| it.package.clone()));
            if !candidates.iter().any(Candidate::agrees)
                && let Some(stray) = self.stray(tag, &candidates, commit)?
            {
                shipment.stray_tags.push(stray);
            } else {
                // A word after the version may name the one crate that the tag is for.
                let has_remark = candidates.iter().any(Candidate::agrees)
                    && !candidates.iter().any(Candidate::is_named);
                releases_all |=
                    !has_remark && candidates.iter().any(|it| it.owner == Owner::Nobody);
            }
        }
        if releases_all {
            shipment.whole = packages.all.into_iter().cloned().collect();
        }
        Ok(shipment)
    }

    /// Tags of a form that has never matched a package are the repository's own.
    fn stray(&self, tag: &str, candidates: &[Candidate], commit: Id) -> Result<Option<StrayTag>> {
        let Some(Candidate {
            package,
            owner,
            version,
        }) = self.meant_by(candidates, commit)?
        else {
            return Ok(None);
        };
        if owner == Owner::Nobody && self.is_upstreams_tag(package, version, commit)? {
            return Ok(None);
        }
        let is_first = self.project.tag_before(owner, commit)?.is_none();
        if package
            .ecosystem
            .is_numbered_by_tag(&self.new, package, version)?
            || !is_first && !self.has_matched_before(owner, commit)?
        {
            return Ok(None);
        }
        // An audit names a mistake where it is made, and not again in each commit that inherits it.
        if !self.shipping
            && let Some((last, then)) = self.at_last_tag(package, owner, commit)?
            && then.version == package.version
            && !Packages::new([&then].into_iter())
                .candidates_for(last)
                .iter()
                .any(Candidate::agrees)
        {
            return Ok(None);
        }
        Ok(Some(StrayTag {
            tag: tag.to_owned(),
            version: version.to_owned(),
            package: package.clone(),
        }))
    }

    /// The crate or module that had the last tag of this form, or else the first of those nearest the root that
    /// has no tags in its own name.
    fn meant_by<'c>(
        &self,
        candidates: &[Candidate<'c>],
        commit: Id,
    ) -> Result<Option<Candidate<'c>>> {
        let rank = |it: &Candidate| (it.package.private, it.package.path().matches('/').count());
        let (best, mut first) = (candidates.iter().map(rank).min(), None);
        for candidate in candidates.iter().filter(|it| Some(rank(it)) == best) {
            let Candidate { package, owner, .. } = *candidate;
            if candidates.len() > 1
                && !package.syntax().is_packaging()
                && let Some((tag, then)) = self.at_last_tag(package, owner, commit)?
                && names_release_of(tag, &then)
            {
                return Ok(Some(*candidate));
            }
            if first.is_none()
                && (owner != Owner::Nobody || !self.is_part_with_own_tags(package)?)
            {
                first = Some(*candidate);
            }
        }
        Ok(first)
    }

    /// The last tag of this form before `commit`, and the package as it was there.
    fn at_last_tag(
        &self,
        package: &Package,
        owner: Owner,
        commit: Id,
    ) -> Result<Option<(&str, Package)>> {
        let Some((tag, earlier)) = self.project.tag_before(owner, commit)? else {
            return Ok(None);
        };
        let then = self.project.at(Some(earlier))?.find(package)?;
        Ok(then.map(|then| (tag, then)))
    }

    /// A part of a product that is tagged in its own name is not what the product's tags are for.
    fn is_part_with_own_tags(&self, package: &Package) -> Result<bool> {
        let index = self.project.tag_index()?;
        let owners = [Owner::Package(&package.name), Owner::Folder(&package.name)];
        Ok(!package.folder().is_empty() && owners.into_iter().any(|it| index.has_any(it)))
    }

    /// Where the packaging has tags of its own, such as `debian/1.0-1`, one with no revision releases only
    /// the source, and the packaging follows it.
    fn is_upstreams_tag(&self, package: &Package, tagged: &str, commit: Id) -> Result<bool> {
        let has_revision = (package.version.as_ref()).is_some_and(|own| !own.parts().is_native());
        if package.target.is_none() || !has_revision || tagged.contains('-') {
            return Ok(false);
        }
        for vendor in PACKAGING {
            if self
                .project
                .tag_before(Owner::Folder(vendor), commit)?
                .is_some()
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether a tag of this form in the history of `commit` matched a package.
    fn has_matched_before(&self, owner: Owner, commit: Id) -> Result<bool> {
        let known = &self.project.tag_index()?.has_matched;
        let (mut later, mut walked, mut has_matched) = (commit, Vec::new(), false);
        while !has_matched && let Some((tag, earlier)) = self.project.tag_before(owner, later)? {
            let key = (format!("{owner:?}"), earlier);
            if let Some(&answer) = known.borrow().get(&key) {
                has_matched = answer;
                break;
            }
            let then = self.project.at(Some(earlier))?;
            let packages = then.packages(&then.manifests_in("")?)?;
            let candidates = Packages::new(packages.iter()).candidates_for(tag);
            has_matched = candidates.iter().any(Candidate::agrees);
            walked.push(key);
            later = earlier;
        }
        known
            .borrow_mut()
            .extend(walked.into_iter().map(|key| (key, has_matched)));
        Ok(has_matched)
    }
}

/// Whether the tag's name says that it releases the package's version.
pub fn names_release_of(tag: &str, package: &Package) -> bool {
    let candidates = Packages::new([package].into_iter()).candidates_for(tag);
    candidates.iter().any(Candidate::is_named)
}
