//! The names under which a package may be tagged: its own, its folders' and the vendors'.

use std::rc::Rc;

use anyhow::Result;

use super::{TagIndex, Tags};
use crate::change::{Package, Project};
use crate::git::tag_name::PACKAGING;
use crate::model::version::Syntax;
use crate::text;

impl Project<'_> {
    pub fn tags_of<'a>(&'a self, package: &'a Package) -> Result<Tags<'a>> {
        let (repo, index) = (self.repo()?, self.tag_index()?);
        let mut names = vec![package.name.as_str(), text::split_path(package.folder()).1];
        // npm's `@scope/web` is tagged as `@scope/web@1.2.3`.
        if package.name.starts_with('@') {
            names.insert(1, text::split_path(&package.name).1);
        }
        // A Maven build's top pom has the project's name and this ending.
        names.extend(package.name.strip_suffix("-parent"));
        names.dedup();
        let mut named: Vec<_> = names
            .iter()
            .filter_map(|name| index.by_package.get(*name))
            .collect();
        let vendors = match package.syntax() {
            Syntax::SemVer | Syntax::Maven => Rc::default(),
            _ => self.vendors_beside(package, index)?,
        };
        for vendor in vendors.iter().map(String::as_str) {
            if !names.contains(&vendor)
                && (package.target.is_some() || !PACKAGING.contains(&vendor))
            {
                names.push(vendor);
            }
        }
        // A group of packages may be tagged by its folder, as in `experimental/v0.2.0`.
        let groups = text::split_path(package.folder()).0.split('/');
        let groups =
            Vec::from_iter(groups.filter(|it| !names.contains(it) && !PACKAGING.contains(it)));
        names.extend(groups);
        named.extend(names.iter().filter_map(|name| index.by_folder.get(*name)));
        Ok(Tags {
            project: self,
            repo,
            index,
            package,
            refs: repo.tags()?,
            named,
        })
    }

    /// A folder of tags is a vendor's, unless a package beside this one goes by its name.
    fn vendors_beside(&self, package: &Package, index: &TagIndex) -> Result<Rc<Vec<String>>> {
        let (above, own_folder) = text::split_path(package.folder());
        let home = if own_folder == package.name {
            above
        } else {
            package.folder()
        };
        if let Some(known) = index.vendors.borrow().get(home) {
            return Ok(known.clone());
        }
        let head = self.repo()?.at(self.repo()?.head()?)?;
        let mut vendors = Vec::new();
        for name in index.by_folder.keys() {
            let mut is_package = false;
            for path in self
                .options
                .ecosystems
                .all()
                .flat_map(|it| it.paths_for_name(name))
            {
                is_package |= head.entry(&text::join_path(home, &path))?.is_some();
            }
            if !is_package || PACKAGING.contains(&name.as_str()) {
                vendors.push(name.clone());
            }
        }
        vendors.sort_unstable();
        let vendors = Rc::new(vendors);
        index
            .vendors
            .borrow_mut()
            .insert(home.to_owned(), vendors.clone());
        Ok(vendors)
    }
}
