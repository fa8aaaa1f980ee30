//! Whose package is it? A tag says nothing, since deepin tags its imports too.

use anyhow::Result;

use super::custom::is_deepins_without_suffix;
use super::scheme::{is_deepins, maintainer, may_target_new_ubuntu, targets_ubuntu};
use crate::change::{Moment, Question, View};
use crate::ecosystem::debian::read::{Entry, source_format};
use crate::ecosystem::debian::scheme::debian::Debian;
use crate::ecosystem::debian::scheme::deepin;
use crate::ecosystem::debian::scheme::ubuntu::{self, Ubuntu};
use crate::ecosystem::vendor::Mark;
use crate::model::{Belief, Context, Ownership, custom, today};
use crate::text::regex;
use crate::words::say;

/// The entries before the version that is asked about, so that a wrong one cannot vouch for itself.
fn earlier<'q>(question: &Question<'q>) -> impl Iterator<Item = Entry<'q>> + use<'q> {
    let own = usize::from(question.moment == Moment::Written);
    question.package.entries().skip(own)
}

pub(super) fn in_debian(view: &View, question: &Question) -> Result<Belief<Ownership>> {
    let cx = Context {
        vendor: view.project.config.vendor_for(&Debian)?,
        ..Context::new(&Debian, today())
    };
    // A suffix with a tilde may be a PPA's, for a package of its own.
    let is_vendors = |version: &&str| Mark::of(version, &cx).is_some_and(|it| !it.is_below_base());
    Ok(
        match question.package.version.as_deref().filter(is_vendors) {
            Some(version) => {
                Belief::new(Ownership::Derived, say!("owner-by-vendor-suffix", version))
            }
            None => Belief::new(Ownership::Own, say!("owner-has-no-parent")),
        },
    )
}

pub(super) fn in_deepin(view: &View, question: &Question) -> Result<Belief<Ownership>> {
    let package = question.package;
    let mut last = package.entries().take(1).chain(earlier(question).take(1));
    if let Some(entry) = last.find(|entry| deepin::marks_a_change(entry.version)) {
        let evidence = say!("scheme-from-deepin-suffix", version = entry.version);
        return Ok(Belief::new(Ownership::Derived, evidence));
    }
    let maintainer = maintainer(view, package)?;
    let is_maintained = is_deepins(&maintainer, package);
    let format = source_format(view, package.path())?;
    let is_native = package
        .version
        .as_ref()
        .is_some_and(|version| version.parts().is_native())
        || format.is_some_and(|format| format.text().contains("native"));
    let has_only_own_entries = earlier(question).all(|entry| is_deepins_without_suffix(&entry));
    let is_custom = custom::all_did(earlier(question), is_deepins_without_suffix);
    Ok(if is_maintained && is_native {
        Belief::new(Ownership::Own, say!("owner-deepin-maintains-native"))
    } else if is_maintained && is_custom {
        Belief::new(Ownership::Own, say!("owner-deepin-maintains-and-signs"))
    } else if is_custom && has_only_own_entries {
        Belief::new(Ownership::Own, say!("owner-deepin-signs-all"))
    } else if is_maintained && has_only_own_entries {
        Belief::new(Ownership::Unclear, say!("scheme-from-maintainer"))
    } else if is_maintained
        && earlier(question)
            .last()
            .is_some_and(|first| is_deepins_without_suffix(&first))
    {
        Belief::new(Ownership::Own, say!("owner-deepin-maintains-and-began"))
    } else if is_maintained {
        Belief::new(Ownership::Derived, say!("owner-others-signed"))
    } else {
        Belief::new(Ownership::Derived, say!("owner-maintainer-not-deepins"))
    })
}

/// The last upload with no suffix at all shows it: only Ubuntu's own packages go there without one.
pub(super) fn in_ubuntu(question: &Question) -> Belief<Ownership> {
    let uploads = || {
        question
            .old
            .unwrap_or(question.package)
            .released_entries(&Ubuntu)
    };
    let plain = uploads().find(|it| !ubuntu::has_suffix(it.version) && !may_target_new_ubuntu(it));
    let Some(entry) = plain else {
        return Belief::new(Ownership::Derived, say!("owner-without-sign"));
    };
    // What the package did years ago says little where Ubuntu's suffix has become its custom.
    let has_delta = |entry: &Entry| regex!(r"-.*ubuntu[1-9]").is_match(entry.version);
    let ownership = if !targets_ubuntu(&entry) {
        Ownership::Derived
    } else if custom::all_did(uploads(), has_delta) {
        Ownership::Unclear
    } else {
        Ownership::Own
    };
    let (version, target) = (entry.version, entry.target);
    Belief::new(ownership, say!("owner-by-plain-upload", version, target))
}
