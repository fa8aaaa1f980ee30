//! The facts of a package's next upload, for `next`, `bump` and `ci-version`.

use anyhow::Result;

use super::situation::{Question, Situation};
use super::target::Aim;
use super::{Asked, Past, View, today};
use crate::manifest::Package;
use crate::scheme::{Context, Origin};
use crate::version::Version;

pub struct Upload<'a> {
    pub view: &'a View<'a>,
    pub package: &'a Package,
    /// The package's version, with `%autorelease` counted.
    pub current: Version,
    /// The top entry is in preparation, so the upload is that entry's and not one after it.
    pub pending: bool,
    pub aim: Option<Aim>,
    /// Its previous version is the last release. Its target is the aim, even if that is a guess.
    pub context: Context,
}

impl<'a> Upload<'a> {
    /// `branch` is the one that the upload is made from.
    pub fn new(
        view: &'a View,
        package: &'a Package,
        branch: Option<&str>,
        asked: &Asked,
    ) -> Result<Self> {
        let counted = package.with_version(view.counted_version(package)?);
        let current = counted.valid_version()?.clone();
        let asked = Asked {
            date: Some(asked.date.unwrap_or_else(today)),
            ..asked.clone()
        };
        let Situation {
            aim, mut context, ..
        } = view.situation(&Question {
            package,
            old: None,
            entry: None,
            branch,
            asked: &asked,
        })?;
        context.target = aim.as_ref().map(|aim| aim.name.clone());
        context.previous = match package.top() {
            Some(_) => package
                .released_entries(context.scheme)
                .next()
                .map(|entry| package.entry_as_release(&entry, Origin::Entry)),
            None => Some(crate::scheme::Release::new(&*current, Origin::Before)),
        };
        view.add_siblings(package, branch, &mut context)?;
        let pending = package
            .top()
            .is_some_and(|top| context.scheme.is_pending(top.target));
        Ok(Self {
            view,
            package,
            current,
            pending,
            aim,
            context,
        })
    }

    pub fn past(&self) -> Past<'a> {
        Past {
            new: self.view,
            earlier: vec![self.view],
            before: Some(self.package),
            after: self.package,
            tip: self.view.snapshot.commit,
            scheme: self.context.scheme,
        }
    }
}
