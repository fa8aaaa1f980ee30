//! What must hold when a version ships.

use anyhow::Result;

use super::example::{cargo_toml, commit, entry, save};
use super::{Case, Comparison};
use crate::finding::{Example, Finding, Level, Place, Rule};
use crate::manifest::cargo::workspace;
use crate::manifest::ruyi::RuyiManifest;
use crate::package::Package;
use crate::package::tag_name::{self, Owner, PACKAGING, Reading, Sought};
use crate::scheme::{is_unreleased, semver};
use crate::text::regex;

pub static UNRELEASED: Rule = Rule {
    name: "release-unfinished",
    level: Level::Error,
    summary: "What ships is neither `UNRELEASED` nor a CI build's version",
    harm: "the archive refuses it, or users get a version that was meant for testing",
    advice: "`verlint bump --for release` finishes a changelog entry.",
    example: Example {
        setup: concat!(
            "mkdir debian\n",
            save!("debian/changelog", entry!("1.0-1", "UNRELEASED", "New.")),
            commit!()
        ),
        bad: "verlint check --release",
        good: "verlint bump --for release --target unstable\nverlint check --release",
    },
};

pub static TAG_MISMATCH: Rule = Rule {
    name: "release-tag-mismatch",
    level: Level::Error,
    summary: "A version tag on the commit matches the package's version",
    harm: "the release is announced under one version and installs as another",
    advice: "A tag that names a package must match that one; a tag that names none must match some package.",
    example: Example {
        setup: concat!(cargo_toml!("1.2.0"), commit!()),
        bad: "git tag v1.3.0\nverlint check --release",
        good: "git tag -d v1.3.0 && git tag v1.2.0\nverlint check --release",
    },
};

pub static DEPENDENCY: Rule = Rule {
    name: "strict-unreleased-dependency",
    level: Level::Error,
    summary: "A release depends only on released versions",
    harm: "it builds on code that may change or vanish",
    advice: "Release the dependency first. A prerelease, a git revision and a path with no version all count; \
             development dependencies do not.",
    example: Example {
        setup: "echo 'scheme = \"semver-strict\"' > verlint.toml\n",
        bad: concat!(
            cargo_toml!("1.0.0", "[dependencies]\nother = \"2.0.0-rc.1\"\n"),
            "verlint check --release"
        ),
        good: concat!(
            cargo_toml!("1.0.0", "[dependencies]\nother = \"2.0.0\"\n"),
            "verlint check --release"
        ),
    },
};

/// For a package that stands as it is, takes the previous release as the old side.
pub(super) fn compare_with_previous(case: &mut Case) -> Result<()> {
    let Some(head) = case.old_commit.filter(|_| !case.new.is(&RuyiManifest)) else {
        return Ok(());
    };
    let release = case.past(&case.new)?.last_release(head, Some(head))?;
    if let Some(release) = release {
        (case.old, case.old_commit) = (Some(release.package), Some(release.commit));
    }
    Ok(())
}

pub(super) fn findings(case: &Case) -> Option<Finding> {
    let (new, version) = (&case.new, case.new.version.as_deref()?);
    if let Some(top) = new.top().filter(|top| is_unreleased(top.target)) {
        let place = Place::new(&new.source, top.target_span, "name the distribution");
        return Some(Finding::new(
            &UNRELEASED,
            format!("{version} is still {}", top.target),
            place,
        ));
    }
    let suffix = regex!(r"\+u\d{3,}(\+rb\d+)?$|~ci\d+\+g[0-9a-f]+$|[-.]0\.dev\.\d+\+g[0-9a-f]+$|\^\d+\.g[0-9a-f]{7}$")
        .find(version)?;
    Some(Finding::new(
        &UNRELEASED,
        format!("{version} is the version of a CI build"),
        new.place(suffix.range(), None, "not for release"),
    ))
}

pub(super) fn dependency_findings(case: &Case) -> Result<Vec<Finding>> {
    let applies = case.comparison.release && case.profile.scheme.is(&semver::STRICT);
    let Some(krate) = case.new.cargo().filter(|_| applies) else {
        return Ok(Vec::new());
    };
    let root = workspace::root_of(&case.comparison.new, &case.new)?;
    let findings = krate
        .dependencies
        .iter()
        .filter(|used| !used.dev)
        .filter_map(|used| {
            let declared = root
                .as_ref()
                .and_then(|root| root.dependency(&used.key))
                .filter(|_| used.inherited)
                .unwrap_or(used);
            let what = match &declared.requirement {
                _ if declared.git => "a git revision".to_owned(),
                Some(wanted) => {
                    let requirement = ::semver::VersionReq::parse(&wanted.value).ok()?;
                    let on_prerelease = requirement
                        .comparators
                        .iter()
                        .any(|bound| !bound.pre.is_empty() && bound.op != ::semver::Op::Less);
                    on_prerelease.then(|| format!("the prerelease {}", wanted.value))?
                }
                None => declared
                    .path
                    .as_ref()
                    .map(|_| "a path with no version".to_owned())?,
            };
            let place = Place::new(&case.new.source, used.key_span.clone(), "not released");
            Some(Finding::new(
                &DEPENDENCY,
                format!("{} depends on {what} of {}", case.new.name, used.key),
                place,
            ))
        });
    Ok(findings.collect())
}

/// Whether the tag is for this version, or for a line that holds it, as `v1.2` is for 1.2.3.
fn agrees(name: &Reading, package: &Package) -> bool {
    let upstream = package
        .version
        .as_deref()
        .map(|version| package.kind.syntax().upstream(version));
    let of_line = |upstream: &str| {
        upstream.strip_prefix(name.version).is_some_and(|rest| {
            rest.starts_with('.') || rest.is_empty() && package.cargo().is_none()
        })
    };
    package
        .version
        .as_ref()
        .is_some_and(|version| Sought::new(version.syntax, version).is_in(name.version))
        || upstream.is_none_or(of_line)
}

pub(super) fn tag_findings(comparison: &Comparison) -> Result<Vec<Finding>> {
    let (repo, view, mut findings) = (comparison.project.repo()?, &comparison.new, Vec::new());
    let packages = view.packages(&view.manifests_in("")?)?;
    for tag in repo.tags()? {
        if repo
            .tagged(tag)?
            .is_none_or(|commit| Some(commit) != view.snapshot.commit)
        {
            continue;
        }
        let readings = packages.iter().filter(|package| !package.is(&RuyiManifest));
        let readings = readings.flat_map(|package| {
            tag_name::readings(&tag.name)
                .into_iter()
                .map(move |name| (package, name))
        });
        let readings: Vec<_> = readings
            .filter(|(package, name)| {
                (match name.owner {
                    Owner::Nobody => true,
                    Owner::Folder(name) if PACKAGING.contains(&name) => package.top().is_some(),
                    Owner::Package(name) | Owner::Folder(name) => {
                        [&package.name, crate::text::split_path(package.folder()).1].contains(&name)
                    }
                }) && name.version.contains('.')
            })
            .collect();
        let nearest = readings
            .iter()
            .min_by_key(|(package, _)| package.path().matches('/').count());
        if let Some((package, name)) =
            nearest.filter(|_| !readings.iter().any(|(package, name)| agrees(name, package)))
        {
            let message = format!(
                "the tag {} does not match {} {}",
                tag.name,
                package.name,
                package.shown_version().unwrap_or_default()
            );
            let finding = Finding::new(
                &TAG_MISMATCH,
                message,
                package.version_place(format!("the tag says {}", name.version)),
            );
            findings.push(Finding {
                subject: package.subject(),
                ..finding.help("move the tag to a commit that has its version")
            });
        }
    }
    Ok(findings)
}
