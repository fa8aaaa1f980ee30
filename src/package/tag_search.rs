//! Finds the tags that may be a package's releases, by what their names say.

use std::cmp::Ordering;
use std::rc::Rc;

use anyhow::Result;

use super::tag::TagName;
use super::{Package, Project};
use crate::repo::{Cache, Ref, RefKey, Repo};

pub(super) type Tag<'p> = (Ref<'p>, TagName<'p>);
/// Tags that are not below some version, each with whether it is equal.
pub(super) type NotBelow<'p> = Vec<(Tag<'p>, bool)>;

/// A package's tags with their commits' times, in runs that each rise. Without it, an audit would go
/// through all tags at each release.
pub(super) type Sorted = Rc<Vec<Vec<(RefKey, i64)>>>;

pub(super) struct TagSearch<'p> {
    pub project: &'p Project<'p>,
    pub repo: &'p Repo,
    pub package: &'p Package,
}

impl<'p> TagSearch<'p> {
    pub fn all(&self) -> Result<impl Iterator<Item = Tag<'p>> + use<'p>> {
        let package = self.package;
        let named = self
            .repo
            .tags()?
            .filter_map(|tag| Some((tag, TagName::parse(tag.name, &package.name)?)));
        Ok(named.filter(|(_, name)| name.may_be_for(package)))
    }

    /// The tags that are equal to `version`, and those above it whose commits are no later than
    /// `latest`. Later ones may be among them.
    pub fn not_below(&self, version: &str, latest: i64) -> Result<NotBelow<'p>> {
        let compare = TagName::against(version, self.package.kind.syntax());
        let order = |tag: Tag<'p>| Some((tag, compare(&tag.1)?));
        let kept =
            |(tag, order): (Tag<'p>, Ordering)| order.is_ge().then_some((tag, order.is_eq()));
        let Some(sorted) = self.sorted()? else {
            return Ok(self.all()?.filter_map(order).filter_map(kept).collect());
        };
        let by_key = |key| {
            let tag = self.repo.tag(key)?;
            order((tag, TagName::parse(tag.name, &self.package.name)?))
        };
        let mut found = Vec::new();
        for run in sorted.iter() {
            let end_of = |test: fn(Ordering) -> bool| {
                run.partition_point(|(key, _)| by_key(*key).is_none_or(|(_, order)| test(order)))
            };
            let (lower, not_higher) = (end_of(Ordering::is_lt), end_of(Ordering::is_le));
            let wanted = run
                .iter()
                .enumerate()
                .skip(lower)
                .filter(|(at, (_, time))| *at < not_higher || *time <= latest);
            found.extend(wanted.filter_map(|(_, (key, _))| kept(by_key(*key)?)));
        }
        Ok(found)
    }

    fn sorted(&self) -> Result<Option<Sorted>> {
        let (Some(memory), format) = (&self.project.memory, self.package.kind.syntax()) else {
            return Ok(None);
        };
        let sort = || {
            let mut tags = Vec::new();
            for (tag, name) in self.all()? {
                let version = name.restored(format);
                if let Some((_, time)) = self
                    .repo
                    .peel(tag)?
                    .filter(|_| format.compare(&version, &version).is_some())
                {
                    // What a tag leaves out decides how much of a version it is compared with.
                    let shape = (
                        version.contains(':'),
                        format == crate::version::Syntax::Rpm && version.contains('-'),
                    );
                    tags.push((shape, version, (tag.key, time)));
                }
            }
            tags.sort_by(|a, b| {
                a.0.cmp(&b.0)
                    .then_with(|| format.compare(&a.1, &b.1).unwrap_or(Ordering::Equal))
            });
            let runs = tags
                .chunk_by(|a, b| a.0 == b.0)
                .map(|run| run.iter().map(|(.., tag)| *tag).collect());
            Ok((
                Rc::new(runs.collect()),
                tags.len() * size_of::<(RefKey, i64)>(),
            ))
        };
        Cache::get_or_load(
            &memory.tags,
            (self.package.path().to_owned(), self.package.name.clone()),
            sort,
        )
        .map(Some)
    }
}
