//! What a spec and its branch show: the scheme, whose work it is, its target and its custom.

use anyhow::Result;

use super::SpecFile;
use super::read::log;
use super::scheme::release::Release;
use super::scheme::{FEDORA, RPM};
use crate::change::ecosystem::Believe;
use crate::change::{Choice, Package, Question, View};
use crate::model::version::Parts;
use crate::model::{Aim, Basis, Belief, Context, Ownership, Platform, Scheme, custom};
use crate::text;
use crate::words::{Phrase, say};

/// What the last entries of a `%changelog` all did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Custom {
    NamesVersion,
    /// They name the release too.
    NamesWholeVersion,
    /// The last upstream versions each started at release 1.
    RestartsRelease,
    /// They kept the count of the release, and raised only what follows it.
    KeepsCount,
}

impl Custom {
    pub fn all_of(spec: &str) -> Vec<Self> {
        let named = || log::entries(spec).map(|entry| Some(Parts::of(entry.version?.0)));
        let steps = || named().flatten().zip(named().flatten().skip(1));
        let keeps_count = |(it, before): &(Parts, Parts)| {
            it.upstream == before.upstream
                && it.tail() != before.tail()
                && Release::of(it.tail()).count == Release::of(before.tail()).count
        };
        let firsts = steps().filter(|(first, before)| first.upstream != before.upstream);
        let customs = [
            (
                Self::NamesVersion,
                custom::all_did(named(), Option::is_some),
            ),
            (
                Self::NamesWholeVersion,
                custom::all_did(named(), |it| it.is_some_and(|it| it.revision.is_some())),
            ),
            (
                Self::RestartsRelease,
                custom::all_did(firsts, |(it, _)| it.tail() == "1"),
            ),
            (Self::KeepsCount, custom::all_did(steps(), keeps_count)),
        ];
        customs
            .into_iter()
            .filter_map(|(custom, holds)| holds.then_some(custom))
            .collect()
    }

    fn phrase(self) -> Phrase {
        match self {
            Self::NamesVersion => say!("custom-log-names-version"),
            Self::NamesWholeVersion => say!("custom-log-names-release"),
            Self::RestartsRelease => say!("custom-restarts-release"),
            Self::KeepsCount => say!("custom-keeps-count"),
        }
    }
}

impl Believe for SpecFile {
    fn schemes(&self) -> &'static [&'static dyn Scheme] {
        static SCHEMES: &[&dyn Scheme] = &[&FEDORA, &RPM];
        SCHEMES
    }

    fn detect(&self, _: &View, package: &Package, old: Option<&Package>) -> Result<Choice> {
        let mut specs = [Some(package), old]
            .into_iter()
            .flatten()
            .filter_map(Package::spec);
        Ok(if specs.any(|spec| spec.uses_dist) {
            Belief::new(&FEDORA, say!("scheme-from-dist"))
        } else {
            Belief::new(&RPM, say!("scheme-without-dist"))
        })
    }

    fn ownership(
        &self,
        view: &View,
        question: &Question,
        choice: &Choice,
    ) -> Result<Belief<Ownership>> {
        let branch = view.project.branch.as_deref().unwrap_or_default();
        let sources = text::join_path(question.package.folder(), "sources");
        let evidence = if !choice.value.is(&FEDORA) {
            say!("owner-has-no-parent")
        } else if choice.is_stated {
            say!("owner-scheme-was-named")
        } else if branch == "rawhide" || view.platform().is_some() {
            say!("owner-built-for-release")
        } else if view.snapshot.read(&sources)?.is_some() {
            say!("owner-has-sources-file")
        } else {
            return Ok(Belief::new(Ownership::Derived, say!("owner-not-fedoras")));
        };
        Ok(Belief::new(Ownership::Own, evidence))
    }

    fn aim(&self, view: &View, _: &Question, cx: &Context) -> Option<Aim> {
        let name = text::split_path(view.project.branch.as_deref()?).1;
        // A vendor's branches have names of their own.
        let is_target = Platform::named(name).is_some() || name == "rawhide" || cx.vendor.is_some();
        Aim::by(Basis::Branch, is_target.then_some(name))
    }

    fn customs(&self, package: &Package, _: &Context) -> Vec<Phrase> {
        Custom::all_of(&package.source.text)
            .into_iter()
            .map(Custom::phrase)
            .collect()
    }
}
