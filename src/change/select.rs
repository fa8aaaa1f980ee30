//! Which packages a command is about.

use anyhow::{Result, bail};

use super::{Package, View};
use crate::model::version::Syntax;
use crate::text;
use crate::words::say;

impl View<'_> {
    /// The packages that `--package` picks, or all.
    pub fn selected(&self) -> Result<Vec<Package>> {
        let Some(wanted) = &self.project.options.package else {
            return self.packages(&self.manifests_in(&self.project.options.folder)?);
        };
        for path in self.paths_meant_by(wanted) {
            if let Some(ecosystem) = self
                .ecosystem_at(&path)
                .or(self.ecosystems().found_at(&path))
                .filter(|_| !path.starts_with(".."))
                && let Some(package) = self.read(&path, ecosystem)?
            {
                return Ok(vec![package]);
            }
        }
        let (all, picks) = (self.all_packages()?, self.picker());
        let picked = Vec::from_iter(all.iter().filter(|package| picks(package)).cloned());
        if picked.is_empty() {
            let nearest = text::nearest(wanted, all.iter().map(|package| package.name.as_str()));
            bail!(match nearest {
                Some(nearest) => say!("no-such-package-near", name = wanted, nearest),
                None => say!("no-such-package", name = wanted),
            });
        }
        Ok(picked)
    }

    /// Whether the options of this run take a package in.
    pub fn picker(&self) -> impl Fn(&Package) -> bool {
        let options = &self.project.options;
        let wanted = options
            .package
            .as_deref()
            .map(|wanted| (wanted.trim(), self.paths_meant_by(wanted)));
        move |package| match &wanted {
            None => text::inside(package.path(), &options.folder).is_some(),
            // A package in an index may be named without its category.
            Some((name, paths)) => {
                [&package.name, text::split_path(&package.name).1].contains(name)
                    || paths
                        .iter()
                        .any(|path| path == package.path() || path == package.folder())
            }
        }
    }

    /// A typed path may start at the current folder or at the root.
    pub fn paths_meant_by(&self, typed: &str) -> [String; 2] {
        [
            self.project
                .relative(typed.trim().replace('\\', "/").as_ref()),
            crate::settings::tidy_path(typed),
        ]
    }

    /// The packages in `folder` or below it that the command can be about.
    fn candidates_in(&self, folder: &str) -> Result<Vec<Package>> {
        let (scheme, is_chosen) = (
            self.project.options.scheme,
            self.project.options.package.is_some(),
        );
        let fitting = |mut packages: Vec<Package>| {
            packages.retain(|package| {
                scheme.is_none_or(|scheme| package.variant_of(scheme).is_some())
                    && (is_chosen || !self.project.config.is_left_to_policy(package.path()))
            });
            packages
        };
        if is_chosen {
            return Ok(fitting(self.selected()?));
        }
        // Looking at the folder itself is enough, unless a workspace there has a version for its members.
        let mut is_shared = false;
        for ecosystem in self.ecosystems().found {
            is_shared |= ecosystem.shared_version(self, folder)?.is_some();
        }
        if !is_shared {
            let packages = fitting(self.packages(&self.manifests_of(folder)?)?);
            if !packages.is_empty() {
                return Ok(packages);
            }
        }
        Ok(fitting(self.packages(&self.manifests_in(folder)?)?))
    }

    /// The chosen packages, or those nearest the working directory.
    pub(super) fn nearest_packages(&self) -> Result<Vec<Package>> {
        let (here, top) = (self.project.working_folder(), &self.project.options.folder);
        let mut packages = self.candidates_in(&here)?;
        for folder in text::folders_above(&here) {
            if !packages.is_empty() || here == *top {
                break;
            }
            packages = self.candidates_in(folder)?;
        }
        // Of those further down, a private one such as a documentation site is not what is meant.
        let is_meant = |package: &Package| {
            !package.private
                || text::inside(&here, package.folder()).is_some()
                || here == package.folder()
        };
        if packages.iter().any(is_meant) {
            packages.retain(is_meant);
        }
        // Of two namesakes, the one further down may be meant just as well.
        let wanted = self.project.options.package.as_deref().map(str::trim);
        let is_named = |it: &Package| Some(it.name.as_str()) == wanted;
        if here == *top && packages.iter().any(is_named) {
            packages.retain(is_named);
            return Ok(packages);
        }
        let depth = |package: &Package| {
            let folder = package.ecosystem.folder(&package.written.source.path);
            folder.split_terminator('/').count()
        };
        let nearest = packages.iter().map(depth).min();
        packages.retain(|package| Some(depth(package)) == nearest);
        Ok(packages)
    }

    /// The one package that a command is about.
    pub fn main_package(&self) -> Result<Package> {
        let packages = self.nearest_packages()?;
        // The crates of a workspace version are one choice, and so are a package's files in an index.
        let highest_first = |a: &Package, b: &Package| {
            Syntax::SemVer.compare(b.version.as_deref()?, a.version.as_deref()?)
        };
        let choice = |package: &Package| {
            if package.is_one_version() {
                package.folder().to_owned()
            } else {
                package.written.source.path.clone()
            }
        };
        let mut choices: Vec<_> = packages.iter().map(choice).collect();
        choices.sort();
        choices.dedup();
        if choices.len() > 1 {
            let more = choices.len().saturating_sub(10);
            let paths = choices[..choices.len() - more].join(", ");
            bail!(if more > 0 {
                say!("very-many-packages", paths, more)
            } else {
                say!("several-packages", paths)
            });
        }
        let highest = packages.into_iter().reduce(|a, b| {
            if highest_first(&a, &b).is_some_and(|order| order.is_gt()) {
                b
            } else {
                a
            }
        });
        match highest {
            Some(package) => Ok(package),
            None if self.snapshot.is_committed() => {
                bail!(say!("no-package-in-commit"))
            }
            None => bail!(say!("no-package-here")),
        }
    }
}
