//! Files that are packages, or lockstep members, only because the settings name them.

use super::View;
use crate::config::tidy_path;
use crate::manifest::cargo::CargoToml;
use crate::manifest::changelog::Changelog;
use crate::manifest::maven::Pom;
use crate::manifest::npm::PackageJson;
use crate::manifest::plain::VersionFile;
use crate::manifest::spec::SpecFile;
use crate::manifest::{self, Kind, Package, Tree};
use crate::scheme::Scheme;
use crate::text::{self, regex};
use crate::version::Syntax;

struct IsChangelog(bool);

impl View<'_> {
    /// The kind of a `[[package]]`: by its pattern, its name, its scheme, and last its content.
    pub(super) fn kind_of_package(
        &self,
        path: &str,
        scheme: Option<&dyn Scheme>,
    ) -> &'static dyn Kind {
        if let Some(kind) = self
            .project
            .config
            .pattern_for(path)
            .or(manifest::kind_of(path))
        {
            return kind;
        }
        let by_name = manifest::kind_of_named(path);
        match scheme.map(|scheme| scheme.syntax()) {
            _ if Pom.claims(path) || PackageJson.claims(path) => by_name,
            Some(Syntax::Debian) => &Changelog,
            Some(Syntax::Rpm) => &SpecFile,
            _ if path.contains(".spec") => &SpecFile,
            _ if path.contains(".toml") => &CargoToml,
            None if by_name.name() == VersionFile.name() && self.is_changelog(path) => &Changelog,
            _ => by_name,
        }
    }

    fn is_changelog(&self, path: &str) -> bool {
        let look = || {
            let has_heading =
                |text: &str| regex!(r"(?m)^\S+ \(\S+\).*urgency=|^ -- .*<").is_match(text);
            let source = self.snapshot.source(path)?;
            Ok(IsChangelog(
                source.is_some_and(|source| has_heading(&source.text)),
            ))
        };
        // A file that cannot be read is reported when it is read as a package.
        path.to_lowercase().contains("changelog")
            || self.memo().get(path, look).is_ok_and(|is| is.0)
    }

    /// The kind of a lockstep member, which need be no package.
    pub(super) fn kind_of_member(&self, path: &str) -> &'static dyn Kind {
        let config = &self.project.config;
        let is_python = crate::manifest::python::PyProject.claims(path);
        match self.kind_of(path) {
            Some(kind) if !is_python || config.pattern_for(path).is_some() => kind,
            _ => manifest::kind_of(path).unwrap_or(manifest::kind_of_named(path)),
        }
    }

    /// The paths of `[[package]]` that are of no kind which is found by itself.
    fn requested(&self) -> impl Iterator<Item = &str> {
        let paths = self
            .project
            .config
            .packages
            .iter()
            .map(|(path, _)| path.as_str());
        paths.filter(|path| manifest::kind_of(path).is_none())
    }

    /// Those of them whose version a change to this file may alter: a pom's may be written in any
    /// parent, or in Maven's options.
    pub(super) fn versioned_by(&self, path: &str) -> Vec<String> {
        if !Pom.claims(path) && !path.ends_with(".mvn/maven.config") {
            return Vec::new();
        }
        let poms = self
            .requested()
            .filter(|named| self.kind_of(named) == Some(&Pom));
        poms.map(String::from).collect()
    }

    /// Those of them in whose folder the file lies.
    pub(super) fn named_above(&self, path: &str) -> Vec<String> {
        let holds = |named: &&str| text::inside(path, text::split_path(named).0).is_some();
        self.requested().filter(holds).map(String::from).collect()
    }

    /// Whether a file in the package's folder is some other part of the product all the same. It is
    /// where a named package lies nearer, and the product's own version has no files but itself.
    pub(super) fn is_of_other_part(&self, package: &Package, path: &str) -> bool {
        let config = &self.project.config;
        let is_product = |file: &str| {
            let groups = config.layers().flat_map(|layer| &layer.settings.lockstep);
            groups
                .filter_map(|group| group.product.as_deref())
                .any(|product| tidy_path(product) == file)
                && self.kind_of_member(file) == &VersionFile as &dyn Kind
        };
        if path == package.path() {
            return false;
        }
        let is_nearer = |named: &String| {
            text::split_path(named).0.len() > package.folder().len() && !is_product(named)
        };
        is_product(package.path())
            || is_product(path)
            || self.named_above(path).iter().any(is_nearer)
    }
}
