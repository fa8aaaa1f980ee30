//! The facts of a change that belong to no one package.

use anyhow::Result;
use foldhash::HashMap;

use super::lockstep::Group;
use super::pair::Pairing;
use super::tag_name::{self, Owner, PACKAGING, Sought};
use super::{Change, Scope};
use crate::config::Config;
use crate::finding::Subject;
use crate::manifest::Package;
use crate::text::{self, Spot};

pub struct TreeFacts<'p> {
    pub config: &'p Config,
    pub shipping: bool,
    /// Packages whose files stay and no longer make one, each with the start of its file.
    pub vanished: Vec<(Package, Spot)>,
    pub groups: Vec<Group>,
    pub stray_tags: Vec<StrayTag>,
    /// All that a setting could be for, where the whole work tree was read.
    pub every_subject: Option<Vec<Subject>>,
}

/// A version tag on the commit that fits none of the packages which it may be for.
pub struct StrayTag {
    pub tag: String,
    pub version: String,
    /// Of those packages, the one nearest the root.
    pub package: Package,
}

/// Whether a tag is for the package's version, or for a line that holds it, as `v1.2` is for 1.2.3.
fn agrees(tagged: &str, package: &Package) -> bool {
    let Some(version) = &package.version else {
        return true;
    };
    let of_line = version
        .upstream()
        .strip_prefix(tagged)
        .is_some_and(|rest| rest.starts_with('.'));
    of_line || Sought::new(version.syntax, version).is_in(tagged)
}

impl<'p> Change<'p> {
    pub(super) fn tree_facts(&self, pairing: &Pairing) -> Result<TreeFacts<'p>> {
        let (config, options) = (&self.project.config, &self.project.options);
        let groups = self.lockstep_groups()?;
        let whole = matches!(self.scope, Scope::WorkTree)
            && options.package.is_none()
            && options.folder.is_empty();
        let every_subject = whole.then(|| {
            let packages = pairing.pairs.iter().map(|pair| pair.new.subject());
            packages
                .chain(groups.iter().flat_map(Group::subjects))
                .collect()
        });
        Ok(TreeFacts {
            config,
            shipping: self.shipping,
            vanished: pairing.vanished.clone(),
            stray_tags: if self.shipping {
                self.stray_tags()?
            } else {
                Vec::new()
            },
            groups,
            every_subject,
        })
    }

    fn stray_tags(&self) -> Result<Vec<StrayTag>> {
        let (repo, mut stray) = (self.project.repo()?, Vec::new());
        // A tag is for the commit, whatever has been edited since.
        let tagged = if self.new.snapshot.is_committed() {
            &self.new
        } else {
            &self.old
        };
        let mut packages = tagged.packages(&tagged.manifests_in("")?)?;
        packages.retain(|package| package.ruyi().is_none());
        let mut by_name: HashMap<_, Vec<_>> = HashMap::default();
        for package in &packages {
            for name in [&package.name, text::split_path(package.folder()).1] {
                by_name.entry(name).or_default().push(package);
            }
        }
        for tag in repo.tags()? {
            if repo
                .tagged(tag)?
                .is_none_or(|commit| Some(commit) != self.new.snapshot.commit)
            {
                continue;
            }
            let mut meant: Vec<(&Package, &str)> = Vec::new();
            for reading in tag_name::readings(&tag.name)
                .into_iter()
                .filter(|reading| reading.version.contains('.'))
            {
                let fitting: Vec<_> = match reading.owner {
                    Owner::Nobody => packages.iter().collect(),
                    Owner::Folder(name) if PACKAGING.contains(&name) => packages
                        .iter()
                        .filter(|package| package.top().is_some())
                        .collect(),
                    Owner::Package(name) | Owner::Folder(name) => {
                        by_name.get(name).cloned().unwrap_or_default()
                    }
                };
                meant.extend(
                    fitting
                        .into_iter()
                        .map(|package| (package, reading.version)),
                );
            }
            if !meant
                .iter()
                .any(|(package, version)| agrees(version, package))
                && let Some((package, version)) = meant
                    .into_iter()
                    .min_by_key(|(package, _)| package.path().matches('/').count())
            {
                stray.push(StrayTag {
                    tag: tag.name.clone(),
                    version: version.to_owned(),
                    package: package.clone(),
                });
            }
        }
        Ok(stray)
    }
}
