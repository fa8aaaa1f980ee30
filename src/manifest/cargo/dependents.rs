//! Which crates of a tree depend on which.

use anyhow::Result;
use foldhash::HashMap;

use super::CargoToml;
use crate::manifest::toml::Located;
use crate::manifest::{Package, Tree};
use crate::text;

/// One manifest's dependency on a crate of the same tree.
pub struct Use {
    pub user: Package,
    pub requirement: Option<Located>,
}

pub struct Dependents {
    /// By the folder of the crate that is used.
    uses: HashMap<String, Vec<Use>>,
}

impl Dependents {
    pub fn among(manifests: &[Package]) -> Self {
        let mut uses: HashMap<_, Vec<_>> = HashMap::default();
        for user in manifests {
            let Some(manifest) = user.cargo() else {
                continue;
            };
            let shared = manifest
                .workspace
                .iter()
                .flat_map(|workspace| &workspace.dependencies);
            for dependency in manifest.dependencies.iter().chain(shared) {
                if let Some(path) = &dependency.path {
                    let used = Use {
                        user: user.clone(),
                        requirement: dependency.requirement.clone(),
                    };
                    uses.entry(text::join_path(user.folder(), path))
                        .or_default()
                        .push(used);
                }
            }
        }
        Self { uses }
    }

    pub fn of(&self, package: &Package) -> &[Use] {
        self.uses.get(package.folder()).map_or(&[], Vec::as_slice)
    }
}

/// Every `Cargo.toml` of the tree, as it is by itself.
pub fn manifests(tree: &dyn Tree) -> Result<Vec<Package>> {
    let mut manifests = Vec::new();
    for path in tree.paths_of(&CargoToml)? {
        manifests.extend(tree.parsed(&path, &CargoToml)?);
    }
    Ok(manifests)
}
