//! Which archives a package has, and their answers about it.

use anyhow::{Context as _, Result, bail, ensure};

use super::Answered;
use crate::archive::{self, Answer, ArchiveSettings, ReadFile, Surroundings};
use crate::change::{Change, Package, Project, View};
use crate::git::Repo;
use crate::text;
use crate::words::say;

/// The path of the package that a list's bare versions belong to.
struct ListOwner(String);

impl Package {
    fn for_archives(&self) -> archive::Package {
        archive::Package {
            name: self.name.clone(),
            syntax: self.syntax(),
            format: self.ecosystem.published_as(self),
            manifest: self.source.clone(),
        }
    }
}

impl Project<'_> {
    fn archives(&self) -> &[ArchiveSettings] {
        &self.trusted.archives
    }

    pub fn has_archives(&self) -> bool {
        !matches!(self.answered, Answered::Everything)
            && (!self.archives().is_empty() || self.options.archives.is_made())
    }

    pub fn is_in_an_archive(&self, package: &Package) -> bool {
        self.archives()
            .iter()
            .any(|archive| archive.covers(&package.for_archives()))
    }

    fn ensure_archive_is_named(&self) -> Result<()> {
        let is_named = !self.archives().is_empty() || !self.config.settings.archive.is_empty();
        ensure!(is_named, say!("no-archive-named"));
        Ok(())
    }
}

impl View<'_> {
    fn surroundings<'a>(&'a self, read_file: ReadFile<'a>) -> Surroundings<'a> {
        Surroundings {
            root: &self.project.root,
            git_dir: self.project.repo.map(Repo::git_dir),
            read_file,
            base_cargo_config: self.project.trusted.cargo_config.as_deref(),
        }
    }

    fn ask(&self, packages: &[Package]) -> Result<()> {
        let (project, inquiry) = (self.project, &self.project.options.archives);
        let packages = &Vec::from_iter(packages.iter().map(Package::for_archives));
        let read_file = |path: &str| self.snapshot.source(path);
        if let Some(copy) = &project.trusted.copy {
            let in_base = Surroundings {
                root: copy.top.path(),
                ..self.surroundings(&read_file)
            };
            inquiry.ask(&copy.archives, packages, &in_base)?;
        }
        inquiry.ask(project.archives(), packages, &self.surroundings(&read_file))
    }

    /// A slip in an archive's `package` would leave that archive unasked.
    fn ensure_archives_packages_exist(&self, packages: &[Package]) -> Result<()> {
        let (options, own) = (&self.project.options, &self.project.config.settings.archive);
        if options.package.is_some() || !options.folder.is_empty() {
            return Ok(());
        }
        let names = || packages.iter().map(|package| package.name.as_str());
        for name in own.iter().filter_map(|archive| archive.package.as_deref()) {
            if !names().any(|own| own == name) {
                let error = match text::nearest(name, names()) {
                    Some(nearest) => say!("no-such-package-near", name, nearest),
                    None => say!("no-such-package", name),
                };
                bail!(say!("archive-package-unknown", error));
            }
        }
        Ok(())
    }

    /// Asks about all the packages that the command is about, in one go, and gives them.
    pub fn ask_archives(&self) -> Result<Vec<Package>> {
        let (project, packages) = (self.project, self.selected()?);
        let inquiry = &project.options.archives;
        if inquiry.is_to_vet_settings() {
            project.ensure_archive_is_named()?;
            self.ensure_archives_packages_exist(&packages)?;
        }
        self.ask(&packages)?;
        Ok(packages)
    }

    /// The other packages that get their version from the same place as this one.
    pub(super) fn in_step_with(&self, package: &Package) -> Result<Vec<Package>> {
        let (project, home) = (self.project, &package.written);
        let folder = text::split_path(&home.source.path).0;
        if !project.has_archives() || package.ecosystem.shared_version(self, folder)?.is_none() {
            return Ok(Vec::new());
        }
        let mut others = self.packages(&self.manifests_in(folder)?)?;
        others.retain(|other| {
            (&other.written.source.path, &other.written.span) == (&home.source.path, &home.span)
                && other.path() != package.path()
        });
        if project.options.archives.online {
            self.ask(&others)?;
        }
        Ok(others)
    }

    pub fn archives_answers(&self, package: &Package) -> Result<Vec<Answer>> {
        let (project, inquiry) = (self.project, &self.project.options.archives);
        if !project.has_archives() || project.has_answered(package)? {
            return Ok(Vec::new());
        }
        if inquiry.online && inquiry.is_to_vet_settings() {
            project.ensure_archive_is_named()?;
        }
        if inquiry.online {
            self.ask(std::slice::from_ref(package))?;
        }
        let (asked, read_file) = (package.for_archives(), |path: &str| {
            self.snapshot.source(path)
        });
        let mut answers =
            inquiry.answers(project.archives(), &asked, &self.surroundings(&read_file))?;
        if let Some(list) = &inquiry.list {
            let owner = || {
                let main = self.main_package();
                let main = main.with_context(|| say!("list-needs-one-package"))?;
                Ok(ListOwner(main.path().to_owned()))
            };
            let chosen = project.options.package.as_deref().unwrap_or_default();
            let owns_bare =
                list.has_bare_versions() && self.memo().get(chosen, owner)?.0 == package.path();
            answers.extend(list.about(&asked, owns_bare)?);
        }
        Ok(answers)
    }

    /// Says so where `--online` has nobody to ask about these packages.
    pub(in crate::change) fn warn_if_unasked(&self, packages: &[Package]) {
        let (project, inquiry) = (self.project, &self.project.options.archives);
        let is_covered = |package| project.is_in_an_archive(package);
        if inquiry.online && !project.archives().is_empty() && !packages.iter().any(is_covered) {
            inquiry.warn(say!("archives-cover-nothing"));
        }
    }
}

impl Change<'_> {
    /// With `--online` an archive must answer, whether or not the change has a new version.
    pub(in crate::change) fn consult_archives(&self) -> Result<()> {
        if self.project.options.archives.online {
            self.new.warn_if_unasked(&self.new.ask_archives()?);
        }
        Ok(())
    }
}
