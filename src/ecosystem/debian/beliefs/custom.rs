//! What a changelog's last entries all did.

use crate::ecosystem::debian::read::Entry;
use crate::ecosystem::debian::scheme::debian::Debian;
use crate::ecosystem::debian::scheme::deepin::{self, Deepin};
use crate::ecosystem::debian::scheme::ubuntu;
use crate::model::series::{Distro, Target};
use crate::model::version::Parts;
use crate::model::{Context, custom, is_unreleased};
use crate::words::{Phrase, say};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Custom {
    /// They went to this distribution.
    GoesTo(String),
    /// They were left `UNRELEASED`.
    LeavesEntriesOpen,
    HasRevision,
    /// deepin signed them, and they have no suffix of deepin's.
    SignedByDeepinWithoutSuffix,
    GoesToSeriesWithoutSuffix,
}

impl Custom {
    /// `earlier` starts with the last release.
    pub fn all_of<'e>(earlier: impl Iterator<Item = Entry<'e>>, cx: &Context) -> Vec<Self> {
        let last: Vec<_> = earlier.take(custom::RELEASES).collect();
        let all = |did: &dyn Fn(&Entry) -> bool| custom::all_did(&last, |entry| did(entry));
        let mut customs = Vec::new();
        if all(&|entry| is_unreleased(entry.target)) {
            customs.push(Self::LeavesEntriesOpen);
        } else if all(&|entry| entry.target == last[0].target) {
            customs.push(Self::GoesTo(last[0].target.to_owned()));
        }
        if all(&|entry| !Parts::of(entry.version).is_native()) {
            customs.push(Self::HasRevision);
        }
        if cx.scheme.is(&Deepin) && all(&is_deepins_without_suffix) {
            customs.push(Self::SignedByDeepinWithoutSuffix);
        }
        if goes_without_suffix(last.iter().cloned(), cx) {
            customs.push(Self::GoesToSeriesWithoutSuffix);
        }
        customs
    }

    pub fn phrase(&self) -> Phrase {
        match self {
            Self::GoesTo(target) => say!("custom-goes-to", target),
            Self::LeavesEntriesOpen => say!("custom-leaves-entries-open"),
            Self::GoesToSeriesWithoutSuffix => say!("custom-goes-without-suffix"),
            Self::HasRevision => say!("custom-has-revision"),
            Self::SignedByDeepinWithoutSuffix => say!("custom-deepin-signs-plainly"),
        }
    }
}

pub(super) fn is_deepins_without_suffix(entry: &Entry) -> bool {
    entry.signer().is_some_and(deepin::is_deepin_address) && !deepin::has_suffix(entry.version)
}

/// Whether it goes to Debian's or Ubuntu's series with plain numbers, as a company's package does.
/// Ubuntu's own native packages have no suffix either, but only while a series is in development, so the
/// last upload must have come later.
pub(super) fn goes_without_suffix<'e>(
    earlier: impl Iterator<Item = Entry<'e>>,
    cx: &Context,
) -> bool {
    let is_plain = |entry: &Entry, was_last: bool| {
        let target = cx
            .calendar
            .resolve(Some(entry.target), entry.date().unwrap_or(cx.date));
        let is_outsiders = match &target {
            Target::Series {
                series,
                stable,
                alias: false,
                pocket,
            } if pocket.is_empty()
                || pocket == "security"
                    && (series.distro == Distro::Ubuntu
                        || Parts::of(entry.version).is_native()) =>
            {
                *stable
                    || !was_last
                    || series.distro == Distro::Debian
                    || !Parts::of(entry.version).is_native()
            }
            // Debian has no distribution of such a name.
            Target::Unknown(_) => cx.scheme.is(&Debian) && cx.vendor.is_none(),
            _ => false,
        };
        is_outsiders && !ubuntu::has_suffix(entry.version) && cx.series_in(entry.version).is_none()
    };
    // A backport needs its suffix in any package.
    let is_backport =
        |entry: &Entry| entry.version.contains('~') && cx.series_in(entry.version).is_some();
    let uploads = earlier.filter(|it| !is_backport(it)).enumerate();
    !cx.scheme.builds_every_commit() && custom::all_did(uploads, |(at, it)| is_plain(it, *at == 0))
}
