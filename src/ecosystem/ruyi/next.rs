//! A package keeps its mapping, and an older line of upstream's may join it.

use anyhow::{Result, bail};

use super::RuyiManifest;
use super::mapping::{Mapping, is_repack_of_plain};
use super::read::manifests;
use super::scheme::{Ruyi, for_upstream, is_stamped, upstream_of};
use crate::change::ecosystem::Propose;
use crate::change::{Package, Upload};
use crate::model::version::{Syntax, Version};
use crate::model::{Context, Kind, Request, Scheme, upstream};
use crate::text::regex;
use crate::words::{Phrase, say};

impl Propose for RuyiManifest {
    fn candidate(
        &self,
        upload: &Upload,
        request: &Request,
        cx: &Context,
    ) -> Result<Option<String>> {
        let all = manifests(upload.view, upload.package.folder())?;
        let Some(newest) = all.first() else {
            return Ok(None);
        };
        let names_upstream = newest
            .ruyi()
            .is_some_and(|it| it.upstream_version.is_some());
        let mapping = Mapping::of(newest).unwrap_or(Mapping::Plain);
        let next = match (request.kind, mapping) {
            (Kind::Snapshot, Mapping::Calendar { digits: 8, .. }) => {
                request.short_commit()?;
                mapping.apply(&request.stamp()?, request, newest)?
            }
            (Kind::Upstream, _) if is_stamped(request.to()?) => None,
            (Kind::Upstream, _) => {
                mapping
                    .at_time_of(request.to()?, &all)
                    .apply(request.to()?, request, newest)?
            }
            (Kind::Snapshot, _) => {
                return Ok(Some(in_own_form(
                    cx.step(&upload.current, request)?,
                    newest,
                    request,
                )));
            }
            (Kind::Change | Kind::Rebuild, _) => return Ok(None),
            // A number that is only counted on would still have the last `upstream_version`.
            _ if names_upstream && cx.step(&upload.current, request).is_ok() => {
                return Err(request.refuse(&Ruyi, say!("upstream-chooses"), "--to VERSION"));
            }
            _ => return Ok(None),
        };
        let next = match next {
            Some(next) => next,
            None if is_repack_of_plain(newest, &all) => {
                for_upstream(upstream_of(&upload.current), request)?
            }
            None => for_upstream(&upload.current, request)?,
        };
        // Where only a number differs, the lower one is an older build of the same kind.
        let words = |version: &str| regex!(r"\.\d+\b").replace_all(version, ".").into_owned();
        // A respin such as `1.0.0-2` comes after `1.0.0`, which would hide it.
        let is_respin = !upstream::is_prerelease(&next);
        let is_in_the_way = |own: &&Version| {
            own.upstream() == Syntax::SemVer.upstream(&next)
                && (own.is_prerelease() || is_respin)
                && own.is_above(&next)
                && words(own) != words(&next)
                && !own.contains("ruyi")
                && !next.contains("ruyi")
        };
        if let Some(higher) = all
            .iter()
            .filter_map(|it| it.version.as_ref())
            .find(is_in_the_way)
        {
            bail!(say!("ruyi-prerelease-below", next, higher));
        }
        let mut versions = all.iter().filter_map(|it| it.version.as_ref());
        // `1.0.1-ruyi.DATE` beside `1.0.1` could be a repack of that or of `1.0.0`, and is hidden either way.
        let plain = upstream_of(&next);
        let is_unclear = request.to.as_deref().is_some_and(is_stamped)
            && !plain.contains('-')
            && !plain.ends_with(".0");
        if let Some(there) =
            versions.find(|own| own.counts_as(&next) || is_unclear && own.counts_as(plain))
        {
            let nearest = Ruyi.step(there, &Request::of(Kind::Rebuild), cx)?;
            bail!(say!("ruyi-version-exists", next = there, nearest));
        }
        Ok(Some(in_own_form(next, newest, request)))
    }

    fn remark(&self, version: &str, cx: &Context) -> Option<Phrase> {
        let last = cx.previous().filter(|_| !version.contains('+'))?;
        let (_, metadata) = last.split_once('+')?;
        Some(say!("ruyi-metadata-dropped", last, metadata))
    }
}

/// With the commit as the package spells it, such as `+git.1234abcdef12` or `+fork.git.1234abcd` for `+g1234abc`.
fn in_own_form(version: String, newest: &Package, request: &Request) -> String {
    let last = newest
        .version
        .as_ref()
        .and_then(|it| regex!(r"\+((?:.+\.)?git\.)(\w+)$").captures(it));
    match (last, version.split_once("+g"), &request.commit) {
        (Some(last), Some((core, _)), Some(commit)) => {
            let short = commit.get(..last[2].len().max(8)).unwrap_or(commit);
            format!("{core}+{}{short}", &last[1])
        }
        _ => version,
    }
}
