//! A RuyiSDK package is a set of versions, one file each.

use anyhow::Result;

use super::Case;
use super::example::{commit, save};
use super::version::Trial;
use crate::finding::{Example, Finding, Level, Place, Rule};
use crate::manifest::ruyi::Location;
use crate::manifest::{Kind as _, ruyi::RuyiManifest};
use crate::scheme::{self, Kind, Prior, Request, ruyi};
use crate::version::Syntax;

pub static CONTENT_REPLACED: Rule = Rule {
    name: "ruyi-content-replaced",
    level: Level::Warning,
    summary: "The files of an existing version keep their checksums",
    harm: "those who installed the version never get the new content, and cached downloads fail their check",
    advice: "Add a manifest with a datestamp instead: `verlint bump --for rebuild`.",
    example: Example {
        setup: concat!(
            "echo 'ruyi-repo = \"v1\"' > config.toml && mkdir -p packages/tool/demo\n",
            save!(
                "packages/tool/demo/1.1.2.toml",
                "[[distfiles]]\nname = \"demo.tar\"\nchecksums.sha256 = \"aaaa\"\n"
            ),
            commit!()
        ),
        bad: "sed -i s/aaaa/bbbb/ packages/tool/demo/1.1.2.toml\nverlint check",
        good: "mv packages/tool/demo/1.1.2.toml packages/tool/demo/1.1.3-ruyi.20240914.toml\ngit checkout -q .\nverlint check",
    },
};

pub(super) fn findings(case: &Case) -> Result<Vec<Finding>> {
    let Some((mut trial, version)) = Trial::new(case, &case.new).zip(case.new.version.as_deref())
    else {
        return Ok(Vec::new());
    };
    let comparison = case.comparison;
    if !case.version_changed() {
        let standing = if comparison.judges_all() {
            trial.run_as_it_stands()
        } else {
            Vec::new()
        };
        return Ok(standing
            .into_iter()
            .chain(content_replaced(case, version)?)
            .collect());
    }
    for view in [&comparison.old]
        .into_iter()
        .chain(comparison.base.as_ref().map(|(_, base)| base))
    {
        for path in view
            .snapshot
            .files_in(case.new.folder(), &|path| RuyiManifest.claims(path))?
        {
            let rival = Location::of(&path)
                .filter(|rival| ruyi::upstream_of(rival.version) == ruyi::upstream_of(version));
            // A plain version hides a repack only while it is there; a datestamp stays on users' systems.
            let plain = rival
                .as_ref()
                .is_some_and(|rival| !rival.version.contains("ruyi"));
            if let Some(rival) = rival
                .map(|_| view.read(&path, &RuyiManifest))
                .transpose()?
                .flatten()
                && !(plain
                    && std::ptr::eq(view, &comparison.old)
                    && comparison.new.snapshot.read(&path)?.is_none())
            {
                trial.add_floor(
                    Prior::new(rival.version.as_deref().unwrap_or_default()),
                    &rival,
                    None,
                );
            }
        }
    }
    // Renaming a manifest is the packager's to do.
    Ok(trial
        .run()
        .into_iter()
        .map(|finding| Finding {
            fix: None,
            ..finding
        })
        .collect())
}

fn content_replaced(case: &Case, version: &str) -> Result<Option<Finding>> {
    let (Some(old), Some(new)) = (
        case.old.as_ref().and_then(|old| old.ruyi()),
        case.new.ruyi(),
    ) else {
        return Ok(None);
    };
    // A file under a new name replaces one that is gone.
    let replaced = new.checksums.iter().find(|sum| {
        let rivals = || {
            old.checksums
                .iter()
                .filter(|old| old.algorithm == sum.algorithm)
        };
        let gone = |digest: &str| {
            new.checksums
                .iter()
                .all(|sum| !sum.digest.value.eq_ignore_ascii_case(digest))
        };
        rivals().all(|old| !old.digest.value.eq_ignore_ascii_case(&sum.digest.value))
            && rivals().any(|old| gone(&old.digest.value))
    });
    let Some(sum) = replaced else { return Ok(None) };
    let message = format!(
        "the checksum of {} changes under the existing version {version}",
        sum.file
    );
    let mut finding = Finding::new(
        &CONTENT_REPLACED,
        message,
        Place::new(&case.new.source, sum.digest.span.clone(), "new content"),
    );
    let siblings = case
        .comparison
        .new
        .snapshot
        .files_in(case.new.folder(), &|_| true)?;
    let versions = siblings
        .iter()
        .filter_map(|path| Location::of(path))
        .map(|location| location.version);
    let rivals = versions.filter(|other| ruyi::upstream_of(other) == ruyi::upstream_of(version));
    let highest = rivals.fold(version, |highest, other| {
        if Syntax::SemVer.is_above(other, highest) {
            other
        } else {
            highest
        }
    });
    let cx = case.profile.context(None, || case.date());
    finding.suggestions.extend(
        scheme::next(
            case.profile.scheme,
            highest,
            &Request::of(Kind::Rebuild),
            &cx,
        )
        .ok(),
    );
    Ok(Some(finding.help("add it as a new manifest")))
}
