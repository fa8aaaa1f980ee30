//! Chooses a package's scheme, and says why.

use anyhow::{Result, ensure};

use super::{Package, View, calendar};
use crate::manifest::Kind;
use crate::manifest::cargo::CargoToml;
use crate::manifest::changelog::Entry;
use crate::manifest::ruyi::RuyiManifest;
use crate::manifest::spec::SpecFile;
use crate::scheme::series::Distro;
use crate::scheme::{
    Context, Scheme, Signer, debian, deepin, fedora, is_unreleased, ruyi, semver, ubuntu,
};
use crate::text;
use crate::version::Parts;

#[derive(Clone, Debug)]
pub struct Profile {
    pub scheme: &'static dyn Scheme,
    pub reason: String,
    /// The distribution is the package's upstream.
    pub own: bool,
    pub maintainer: Signer,
    /// No option or setting chose the scheme.
    pub detected: bool,
}

/// Whether a scheme can be used for a format at all.
pub(super) fn applies(scheme: &dyn Scheme, kind: &dyn Kind) -> bool {
    scheme.syntax() == kind.syntax()
        && scheme.is(&ruyi::Ruyi) == (kind.name() == RuyiManifest.name())
}

fn targets_ubuntu(entry: &Entry) -> bool {
    // A bare number is how people type a series; in a changelog it is more likely another vendor's.
    let named = !crate::version::number::starts_with_digit(entry.target);
    named
        && calendar()
            .resolve(Some(entry.target), jiff::civil::Date::MAX)
            .distro()
            == Some(Distro::Ubuntu)
}

impl View<'_> {
    /// `old` is the same package before the change, whose signs count too.
    pub fn profile(&self, package: &Package, old: Option<&Package>) -> Result<Profile> {
        let (config, fits) = (&self.project.config, |scheme: &&dyn Scheme| {
            applies(*scheme, package.kind)
        });
        let named = config
            .packages
            .iter()
            .find(|(path, _)| path == package.path())
            .and_then(|(_, scheme)| *scheme);
        if let Some(scheme) = named {
            ensure!(
                fits(&scheme),
                "the settings give {} the scheme {}, which is for another kind of file",
                package.path(),
                scheme.name()
            );
        }
        let chosen = [
            (self.project.options.scheme, "--scheme"),
            (named, "its [[package]] setting"),
            (config.scheme, "the scheme setting"),
        ];
        let chosen = chosen
            .into_iter()
            .find_map(|(scheme, reason)| Some((scheme.filter(fits)?, reason.to_owned())));
        let detected = chosen.is_none();
        let (scheme, reason) = chosen.map_or_else(|| self.detect(package, old), Ok)?;
        let by_deepin = scheme.is(&deepin::Deepin) && self.deepin_maintains(package)?;
        let maintainer = if by_deepin {
            Signer::Deepin
        } else {
            Signer::Unknown
        };
        let own = if by_deepin {
            let native = package
                .version
                .as_deref()
                .is_some_and(|version| Parts::of(version).is_native());
            native || self.source_format(package.folder())?.contains("native")
        } else {
            // The last upload with no suffix at all shows whose native package this is.
            let mut earlier = old.unwrap_or(package).released_entries(scheme);
            scheme.is(&ubuntu::Ubuntu)
                && earlier
                    .find(|entry| !ubuntu::has_suffix(entry.version))
                    .is_some_and(|entry| targets_ubuntu(&entry))
        };
        Ok(Profile {
            scheme,
            reason,
            own,
            maintainer,
            detected,
        })
    }

    fn detect(
        &self,
        package: &Package,
        old: Option<&Package>,
    ) -> Result<(&'static dyn Scheme, String)> {
        let uses_dist = [Some(package), old]
            .into_iter()
            .flatten()
            .filter_map(Package::spec)
            .any(|spec| spec.uses_dist);
        let (scheme, reason): (&'static dyn Scheme, _) = match package.kind {
            _ if package.is(&CargoToml) => (&semver::PLAIN, "it is a Cargo.toml"),
            _ if package.is(&RuyiManifest) => (&ruyi::Ruyi, "it is in a RuyiSDK index"),
            _ if uses_dist => (&fedora::FEDORA, "Release has %{?dist} or %autorelease"),
            _ if package.is(&SpecFile) => (&fedora::RPM, "Release has no dist tag"),
            _ => {
                if let Some(sign) = self.deepin_sign(package, old)? {
                    return Ok((&deepin::Deepin, sign));
                }
                let unreleased = package
                    .entries()
                    .take_while(|entry| is_unreleased(entry.target))
                    .count();
                for entry in package.entries().take(unreleased + 1) {
                    if targets_ubuntu(&entry) {
                        return Ok((
                            &ubuntu::Ubuntu,
                            format!("an entry targets {}", entry.target),
                        ));
                    } else if ubuntu::has_suffix(entry.version) {
                        return Ok((
                            &ubuntu::Ubuntu,
                            format!("{} has an Ubuntu suffix", entry.version),
                        ));
                    }
                }
                (
                    &debian::Debian,
                    "the changelog has no sign of Ubuntu or deepin",
                )
            }
        };
        Ok((scheme, reason.to_owned()))
    }

    fn deepin_sign(&self, package: &Package, old: Option<&Package>) -> Result<Option<String>> {
        let mut versions = [Some(package), old]
            .into_iter()
            .flatten()
            .filter_map(|package| package.version.as_deref());
        if let Some(version) = versions.find(|version| deepin::has_suffix(version)) {
            return Ok(Some(format!("{version} has a deepin suffix")));
        }
        if !self
            .snapshot
            .files_in(&package.beside("deepin"), &|_| true)?
            .is_empty()
        {
            return Ok(Some("there is a debian/deepin/ folder".to_owned()));
        }
        for path in self.snapshot.files_in(".github/workflows", &|path| {
            path.ends_with(".yml") || path.ends_with(".yaml")
        })? {
            let workflow = self.snapshot.source(&path)?;
            let uses = |shared: &&str| {
                workflow
                    .as_ref()
                    .is_some_and(|workflow| workflow.text.contains(shared))
            };
            if let Some(shared) = ["deepin-community/.github", "linuxdeepin/.github"]
                .into_iter()
                .find(uses)
            {
                return Ok(Some(format!("a workflow uses {shared}")));
            }
        }
        Ok(self
            .deepin_maintains(package)?
            .then(|| "the Maintainer has a deepin address".to_owned()))
    }

    fn deepin_maintains(&self, package: &Package) -> Result<bool> {
        let Some(control) = self
            .snapshot
            .source(&text::join_path(package.folder(), "debian/control"))?
        else {
            return Ok(false);
        };
        let mut fields = control.text.lines().filter_map(|line| line.split_once(':'));
        Ok(fields
            .find(|(name, _)| name.eq_ignore_ascii_case("maintainer"))
            .is_some_and(|(_, value)| deepin::is_deepin_address(value)))
    }
}

impl Profile {
    /// The surroundings of a changelog entry, without any earlier version.
    pub fn context(
        &self,
        entry: Option<&Entry>,
        fallback_date: impl FnOnce() -> jiff::civil::Date,
    ) -> Context {
        Context {
            target: entry.map(|entry| entry.target.to_owned()),
            signer: entry
                .and_then(Entry::signer)
                .map_or(Signer::Unknown, Signer::of),
            own: self.own,
            maintainer: self.maintainer,
            ..Context::new(
                entry.and_then(Entry::date).unwrap_or_else(fallback_date),
                calendar(),
            )
        }
    }
}
