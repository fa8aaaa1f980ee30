//! Fedora's `sources` file, which lists the tarballs in the lookaside cache with their checksums.

use anyhow::Result;

use crate::change::{Change, Facts, Package};
use crate::ecosystem::copy::STALE_COPY;
use crate::model::Violation;
use crate::text::{self, Spot, regex, span_in};
use crate::words::say;

pub(super) fn names_old_tarball(change: &Change, facts: &Facts) -> Result<Option<Violation>> {
    let is_due = |old: &&Package| old.version != facts.new.version || facts.shipping;
    let Some(old) = facts.old.as_ref().filter(is_due) else {
        return Ok(None);
    };
    let Some(file) = change
        .new
        .snapshot
        .source(&text::join_path(facts.new.folder(), "sources"))?
    else {
        return Ok(None);
    };
    if change.project.config.lists_as_excluded(&file.path) {
        return Ok(None);
    }
    let sources = |package: &Package| {
        package
            .outline()
            .map(|it| it.sources_in_force)
            .unwrap_or_default()
    };
    let (before, now) = (sources(old), sources(&facts.new));
    let listed = Vec::from_iter(file.text.split(['(', ')', ' ', '\t', '\r', '\n']));
    let is_gone =
        |name: &&&str| before.iter().any(|it| it == **name) && now.iter().all(|it| it != **name);
    // A file that keeps old tarballs beside the new one is in order.
    let missing = now.iter().find(|name| {
        !before.contains(name) && !listed.contains(&name.as_str()) && !name.ends_with(".patch")
    });
    let gone = listed.iter().filter(is_gone);
    let named =
        missing.and_then(|new| Some((gone.min_by_key(|old| strsim::levenshtein(old, new))?, new)));
    let stale = named.map(|(old, new)| (*old, new.clone()));
    Ok(stale
        .or_else(|| by_version(&listed, old, &facts.new, &now))
        .or_else(|| by_name(&listed, now.first()?))
        .filter(|(_, new)| !new.contains('%'))
        .map(|(old, new)| {
            let what = say!("sources-names-old-tarball", path = file.path, old, new);
            Violation::new(&STALE_COPY, what).at_spot(Spot::new(&file, span_in(&file.text, old)))
        }))
}

/// A macro such as `%{pypi_source}` names the tarball after the version, though verlint cannot expand it.
fn by_version<'t>(
    listed: &[&'t str],
    old: &Package,
    new: &Package,
    sources: &[String],
) -> Option<(&'t str, String)> {
    let is_by_macro = regex!(r"^%\{?(pypi|crates)_source\b").is_match(sources.first()?);
    // PyPI writes `1.0~rc1` as `1.0rc1`, and crates.io as `1.0-rc1`.
    let joint = if sources[0].contains("pypi") { "" } else { "-" };
    let ending = |package: &Package| {
        Some(format!(
            "-{}.",
            package.version.as_ref()?.upstream().replace('~', joint)
        ))
    };
    let (old, new) = (ending(old)?, ending(new)?);
    if !is_by_macro || new.contains('^') || listed.iter().any(|name| name.contains(&new)) {
        return None;
    }
    let name = listed.iter().find(|name| name.contains(&old))?;
    Some((name, name.replace(&old, &new)))
}

/// The first source is not listed, and one is that differs from it only in its numbers.
fn by_name<'t>(listed: &[&'t str], first: &str) -> Option<(&'t str, String)> {
    let wording = |name: &str| regex!(r"\d+(\.\d+)+").replace_all(name, "0").into_owned();
    let own = wording(first);
    let other = listed.iter().find(|name| wording(name) == own)?;
    (!listed.contains(&first)).then(|| (*other, first.to_owned()))
}
