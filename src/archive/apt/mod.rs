//! An apt repository, on a server or in a folder.

pub(super) mod release;
pub(super) mod stanzas;

use anyhow::{Context, Result, bail, ensure};

use self::release::ReleaseFile;
use super::ArchiveSettings;
use super::address::Address;
use super::answer::{Contents, Currency, Index, Suite};
use super::client::Reply;
use super::fetcher::{Check, Fetcher, Offer, no_answer};
use super::unpack::{self, ENDINGS, MOST_UNPACKED};
use crate::text::{self, regex};
use crate::words::say;

/// A small repository may hold binaries whose source was never uploaded. Up to this many packed bytes,
/// a suite's `Packages` are read although it has `Sources`.
const FEW_BINARIES: u64 = 1 << 20;

/// An index that a `Release` file lists.
struct Listed {
    /// Without the ending of its packing.
    path: String,
    component: String,
    is_source: bool,
    offers: Vec<Offer>,
}

impl Listed {
    fn size(&self) -> u64 {
        let sizes = self.offers.iter().filter_map(|offer| match &offer.check {
            Check::Packed(sum) => sum.size,
            _ => None,
        });
        sizes.min().unwrap_or(0)
    }
}

/// Debian's security suites call their components `updates/main` in one place and `main` in another.
pub(super) fn is_same_component(a: &str, b: &str) -> bool {
    a.trim_start_matches("updates/") == b.trim_start_matches("updates/")
}

pub(super) fn contents(
    top: &Address,
    settings: &ArchiveSettings,
    fetcher: &Fetcher,
) -> Result<Contents> {
    let base = top.seen_from(&fetcher.root);
    let read = |name: &String| suite(&base, name, &settings.components, fetcher);
    Ok(Contents {
        archive: top.to_string(),
        suites: fetcher.side_by_side(&settings.suites, read)?,
        ordered: true,
        currency: Currency::Current,
    })
}

fn suite(
    top: &Address,
    name: &str,
    components: &[String],
    fetcher: &Fetcher,
) -> Result<(Suite, Vec<Index>)> {
    let is_flat = name.ends_with('/');
    let folder = if is_flat {
        top.join(name)
    } else {
        top.join("dists").join(name)
    };
    let mut suite = Suite::named(name);
    let mut address = folder.join("InRelease");
    let mut reply = fetcher.text(&address)?;
    if !matches!(reply, Reply::File { .. }) {
        address = folder.join("Release");
        reply = fetcher.text(&address)?;
    }
    if is_flat && matches!(reply, Reply::Missing(_)) {
        return Ok((suite, without_release(&folder, fetcher)?));
    }
    let read = || {
        let release =
            ReleaseFile::parse(&reply.content()?).context(say!("release-file-invalid"))?;
        anyhow::Ok((listed(&folder, &release, components)?, release.names))
    };
    let (listed, aliases) = read().with_context(|| no_answer(&address))?;
    suite.aliases = aliases;
    Ok((suite, indexes(&folder, listed, fetcher)?))
}

/// The source and binary indexes of the wanted components.
fn listed(folder: &Address, release: &ReleaseFile, wanted: &[String]) -> Result<Vec<Listed>> {
    let mut all: Vec<Listed> = Vec::new();
    for name in release.files.keys() {
        let path = unpack::split_ending(name).0;
        let found =
            regex!(r"^(?:(.+)/(?:source|binary-[^/]+)/)?(Sources|Packages)$").captures(path);
        let Some(found) = found else { continue };
        let component = found.get(1).map_or("", |component| component.as_str());
        if !component.ends_with("/debian-installer") && all.iter().all(|known| known.path != path) {
            all.push(Listed {
                path: path.to_owned(),
                component: component.to_owned(),
                is_source: &found[2] == "Sources",
                offers: offers(folder, release, path),
            });
        }
    }
    ensure!(!all.is_empty(), say!("release-file-lists-no-index"));
    let is_in = |index: &Listed, name: &String| is_same_component(&index.component, name);
    if let Some(name) = (wanted.iter()).find(|name| !all.iter().any(|index| is_in(index, name))) {
        let mut known: Vec<_> = all.iter().map(|index| index.component.as_str()).collect();
        known.dedup();
        bail!(say!("component-unknown", name, known = known.join(", ")));
    }
    all.retain(|index| wanted.is_empty() || wanted.iter().any(|name| is_in(index, name)));
    let size = |index: &Listed| release.files.get(&index.path)?.size;
    ensure!(
        all.iter().all(|index| size(index) <= Some(MOST_UNPACKED)),
        unpack::too_big()
    );
    Ok(all)
}

/// An index's name by hash comes first, since a mirror that is being updated keeps that one true.
fn offers(folder: &Address, release: &ReleaseFile, path: &str) -> Vec<Offer> {
    let mut offers = Vec::new();
    for ending in ENDINGS {
        let name = format!("{path}{ending}");
        let Some(sum) = release.files.get(&name) else {
            continue;
        };
        let above = text::split_path(path).0;
        let by_hash = (release.by_hash).map(|by_hash| format!("{above}/{by_hash}/{}", sum.hash));
        offers.extend(by_hash.into_iter().chain([name]).map(|name| Offer {
            address: folder.join(&name),
            ending,
            check: Check::Packed(sum.clone()),
        }));
    }
    offers
}

fn indexes(folder: &Address, listed: Vec<Listed>, fetcher: &Fetcher) -> Result<Vec<Index>> {
    let get =
        |index: &Listed| fetcher.index(&folder.join(&index.path), &index.offers, stanzas::scan);
    let needed = |index: &Listed| {
        let content = get(index)?.content();
        content.with_context(|| no_answer(&folder.join(&index.path)))
    };
    let (sources, mut binaries): (Vec<_>, Vec<_>) =
        listed.into_iter().partition(|index| index.is_source);
    let mut indexes = fetcher.side_by_side(&sources, needed)?;
    let has_sources = |binary: &Listed| {
        let mut read = sources.iter().zip(&indexes);
        read.any(|(source, index)| source.component == binary.component && !index.is_empty())
    };
    if binaries.iter().map(Listed::size).sum::<u64>() > FEW_BINARIES {
        binaries.retain(|binary| !has_sources(binary));
    }
    // A mirror may leave architectures out, and still list them.
    let of_binaries = fetcher.side_by_side(&binaries, |binary| match get(binary)? {
        Reply::Missing(_) if has_sources(binary) => Ok(Index::default()),
        reply => (reply.content()).with_context(|| no_answer(&folder.join(&binary.path))),
    })?;
    indexes.extend(of_binaries);
    Ok(indexes)
}

/// A flat repository as `dpkg-scanpackages` alone makes it.
fn without_release(folder: &Address, fetcher: &Fetcher) -> Result<Vec<Index>> {
    let mut indexes = Vec::new();
    for name in ["Sources", "Packages"] {
        let offers = ENDINGS.map(|ending| Offer {
            address: folder.join(&format!("{name}{ending}")),
            ending,
            check: Check::Nothing,
        });
        let place = folder.join(name);
        match fetcher.index(&place, &offers, stanzas::scan)? {
            Reply::Missing(_) => {}
            reply => indexes.push(reply.content().with_context(|| no_answer(&place))?),
        }
    }
    ensure!(!indexes.is_empty(), say!("flat-repository-missing", folder));
    Ok(indexes)
}
