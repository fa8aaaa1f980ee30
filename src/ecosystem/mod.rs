//! All that is particular to one kind of package, each in a folder of its own. The folders have the
//! same files: `read`, `beliefs`, `history`, `rules`, `next` and `edit`, and `scheme` for versions.

pub mod cargo;
pub mod copy;
pub mod debian;
pub mod maven;
mod named;
mod npm;
pub mod plain;
mod prerelease;
pub mod rpm;
pub mod ruyi;
pub mod semver;
mod signature;
pub mod vendor;
pub mod workspace;

use self::cargo::CargoToml;
use self::debian::Changelog;
use self::maven::Pom;
use self::npm::PackageJson;
use self::plain::{PyProject, VersionFile};
use self::rpm::SpecFile;
use self::ruyi::RuyiManifest;
use crate::change::Ecosystems;
use crate::model::{Rule, Scheme};

pub static ECOSYSTEMS: Ecosystems = Ecosystems {
    found: &[&Changelog, &SpecFile, &CargoToml, &RuyiManifest],
    found_alone: &[&Pom, &PackageJson],
    on_request: &[&Pom, &PackageJson, &PyProject, &VersionFile],
    of_package: named::of_package,
    of_file: named::of_file,
};

pub static SCHEMES: &[&dyn Scheme] = &[
    &debian::scheme::debian::Debian,
    &debian::scheme::ubuntu::Ubuntu,
    &debian::scheme::deepin::Deepin,
    &rpm::scheme::FEDORA,
    &rpm::scheme::RPM,
    &ruyi::scheme::Ruyi,
    &semver::PLAIN,
    &semver::STRICT,
    &maven::scheme::MAVEN,
];

/// The rules of all ecosystems and schemes. One that several have comes more than once.
pub fn rules() -> Vec<&'static Rule> {
    let mut rules = Vec::from_iter(SCHEMES.iter().flat_map(|scheme| scheme.rules()));
    rules.extend(ECOSYSTEMS.all().flat_map(|ecosystem| ecosystem.rules()));
    rules.extend(vendor::rules::all());
    rules
}
