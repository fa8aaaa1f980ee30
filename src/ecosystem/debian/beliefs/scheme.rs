//! The signs by which a changelog is Debian's, Ubuntu's or deepin's.

use anyhow::Result;

use crate::change::{Choice, Package, View};
use crate::ecosystem::debian::read::{Entry, control_field};
use crate::ecosystem::debian::scheme::deepin;
use crate::ecosystem::debian::scheme::ubuntu::{self, Ubuntu};
use crate::ecosystem::vendor::Mark;
use crate::model::series::{Distro, Target};
use crate::model::{Aim, Basis, Belief, Context, calendar, custom, is_unreleased, today};
use crate::text;
use crate::words::{Phrase, say};

pub(super) fn targets_ubuntu(entry: &Entry) -> bool {
    // A bare number is how people type a series; in a changelog it is more likely another vendor's.
    let named = !crate::model::version::number::starts_with_digit(entry.target);
    named
        && calendar()
            .resolve(Some(entry.target), jiff::civil::Date::MAX)
            .distro()
            == Some(Distro::Ubuntu)
}

pub(super) fn may_target_new_ubuntu(entry: &Entry) -> bool {
    calendar().may_be_new_ubuntu(entry.target, today())
}

/// The `Maintainer` in `debian/control`, or nothing.
pub(super) fn maintainer(view: &View, package: &Package) -> Result<String> {
    let field = control_field(view, package.path(), "maintainer")?;
    Ok(field.map(|spot| spot.text().to_owned()).unwrap_or_default())
}

/// Debian's teams have their lists at `debian.net`.
pub(super) fn is_debians(maintainer: &str) -> bool {
    maintainer.contains("debian.org>") || maintainer.contains("debian.net>")
}

/// Some of deepin's projects have taken over the packaging of Debian's team for deepin, which itself is never native.
pub(super) fn is_deepins(maintainer: &str, package: &Package) -> bool {
    let is_native = (package.version.as_ref()).is_some_and(|it| it.parts().is_native());
    deepin::is_deepin_address(maintainer) || is_native && maintainer.contains("<pkg-deepin-devel@")
}

pub(super) fn deepin_sign(
    view: &View,
    package: &Package,
    old: Option<&Package>,
) -> Result<Option<Phrase>> {
    let mut versions = [Some(package), old]
        .into_iter()
        .flatten()
        .filter_map(|package| package.version.as_deref());
    if let Some(version) = versions.find(|version| deepin::has_suffix(version)) {
        return Ok(Some(say!("scheme-from-deepin-suffix", version)));
    }
    if !view
        .snapshot
        .files_in(&text::join_path(package.path(), "../deepin"), &|_| true)?
        .is_empty()
    {
        return Ok(Some(say!("scheme-from-deepin-folder")));
    }
    // Debian's packaging of a deepin project holds upstream's workflows too.
    let maintainer = maintainer(view, package)?;
    if is_deepins(&maintainer, package) {
        return Ok(Some(say!("scheme-from-maintainer")));
    }
    let is_debians_branch = view
        .project
        .branch
        .as_deref()
        .is_some_and(|branch| branch.starts_with("debian/"));
    if is_debians_branch || is_debians(&maintainer) {
        return Ok(None);
    }
    for path in view.snapshot.files_in(".github/workflows", &|path| {
        path.ends_with(".yml") || path.ends_with(".yaml")
    })? {
        let workflow = view.snapshot.source(&path)?;
        let uses = |shared: &&str| {
            workflow
                .as_ref()
                .is_some_and(|workflow| workflow.text.contains(shared))
        };
        if let Some(shared) = ["deepin-community/.github", "linuxdeepin/.github"]
            .into_iter()
            .find(uses)
        {
            return Ok(Some(say!("scheme-from-workflow", shared)));
        }
    }
    Ok(None)
}

fn ubuntu_sign_in(entry: Entry) -> Option<Phrase> {
    if targets_ubuntu(&entry) {
        Some(say!("scheme-from-target", target = entry.target))
    } else {
        ubuntu::has_suffix(entry.version)
            .then(|| say!("scheme-from-ubuntu-suffix", version = entry.version))
    }
}

/// Under `UNRELEASED`, the entry beneath counts too. So it does under the last upload, if that went to
/// an unknown series. Two plain uploads in a row to such a name are someone's own numbering.
pub(super) fn ubuntu_sign(package: &Package, old: Option<&Package>) -> Option<Phrase> {
    let mut entries = package.entries();
    while let Some(entry) = entries.next() {
        let is_upload = !is_unreleased(entry.target);
        let says_nothing = is_upload && may_target_new_ubuntu(&entry);
        if let Some(sign) = ubuntu_sign_in(entry) {
            return Some(sign);
        }
        if says_nothing {
            let mut earlier = entries.next().into_iter().chain(old.and_then(Package::top));
            return earlier.find_map(ubuntu_sign_in);
        }
        if is_upload {
            break;
        }
    }
    None
}

/// Whether the changelog shows that a name which the calendar lacks is Ubuntu's. `None` if no upload
/// among `entries` went there.
fn is_ubuntus_by<'e>(entries: impl Iterator<Item = Entry<'e>>, target: &str) -> Option<bool> {
    let resolve = |name| calendar().resolve(Some(name), today());
    let wanted = resolve(target);
    let went_there =
        |entry: &Entry<'e>| entry.target.split(' ').any(|name| resolve(name) == wanted);
    let mut entries = entries.skip_while(|entry| !went_there(entry)).peekable();
    let has_suffix = ubuntu::has_suffix(entries.peek()?.version);
    // Ubuntu's own packages have no suffix until an update to a stable series needs one.
    let is_update = target.ends_with("-security") || target.ends_with("-updates");
    let before = entries.find(|entry| !may_target_new_ubuntu(entry));
    Some(has_suffix || is_update && before.is_some_and(|entry| targets_ubuntu(&entry)))
}

/// One of Debian's packages becomes Ubuntu's by being aimed there. Of an unknown target, the branch
/// or the earlier uploads may say whose it is.
pub(super) fn follow(
    aim: &Aim,
    package: &Package,
    choice: &mut Choice,
    mut cx: Context,
) -> Context {
    let is_ubuntus = match cx.resolve(Some(&aim.name)) {
        // Only a branch below `ubuntu/` gives an unknown name.
        Target::Unknown(_) if aim.basis == Basis::Branch => true,
        Target::Unknown(_) => {
            let earlier = package
                .entries()
                .skip(usize::from(aim.basis == Basis::Entry));
            let shown = is_ubuntus_by(earlier, &aim.name);
            let mark = package.version.as_ref().and_then(|own| Mark::of(own, &cx));
            // A derivative names each of its releases, and none of them is Ubuntu's.
            let uploads = package.entries().filter(|it| !is_unreleased(it.target));
            let uploads = uploads.skip(usize::from(aim.basis == Basis::Entry));
            let is_derivatives = custom::all_did(uploads, may_target_new_ubuntu);
            cx.target_is_strange =
                shown.is_none() && mark.is_none() && cx.vendor.is_none() && !is_derivatives;
            shown == Some(true)
        }
        target => aim.basis != Basis::Entry && target.distro() == Some(Distro::Ubuntu),
    };
    if is_ubuntus {
        *choice = Belief::new(&Ubuntu, say!("scheme-from-aim", target = aim.name));
        cx.scheme = &Ubuntu;
    }
    cx
}
