//! What a pushed tag releases. A tag with the wrong version is a release too, or it would pass.

use anyhow::Result;

use crate::change::{Package, View};
use crate::git::tag_name::{self, Owner, PACKAGING, Sought};
use crate::text;

pub enum Released {
    /// A tag such as `nightly`, `build-17` or `v1`.
    Nothing,
    /// The package of this name.
    One(String),
    All,
}

fn has_version(package: &Package, tagged: &str) -> bool {
    let version = package.version.as_ref();
    version.is_some_and(|version| Sought::new(version.syntax, version).is_in(tagged))
}

/// `view` is the tagged commit.
pub fn released_by(tag: &str, view: &View) -> Result<Released> {
    let readings = tag_name::readings(tag);
    if readings.is_empty() {
        return Ok(Released::Nothing);
    }
    let packages = view.all_packages()?;
    let mut released = Released::Nothing;
    for reading in readings {
        let is_dotted = reading.version.contains('.');
        let fits = |package: &Package| has_version(package, reading.version);
        let mut names = Vec::new();
        if let Owner::Package(name) | Owner::Folder(name) = reading.owner
            && !PACKAGING.contains(&name)
        {
            let name = name.replace('_', "-");
            for package in packages.iter() {
                let own = [&package.name, text::split_path(package.folder()).1];
                let is_named = own.iter().any(|own| own.replace('_', "-") == name);
                if is_named && (is_dotted || fits(package)) {
                    names.push(&package.name);
                }
            }
            names.dedup();
        }
        let is_release = match (reading.owner, &names[..]) {
            (_, [name]) => return Ok(Released::One((*name).clone())),
            (_, [_, ..]) => true,
            (Owner::Nobody, _) => is_dotted || packages.iter().any(fits),
            (Owner::Folder(vendor), _) => PACKAGING.contains(&vendor) || packages.iter().any(fits),
            (Owner::Package(_), _) => false,
        };
        if is_release {
            released = Released::All;
        }
    }
    Ok(released)
}
