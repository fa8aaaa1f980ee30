//! The list of all rules. Each is declared beside its check.

use anyhow::{Result, anyhow};

use crate::check;
use crate::finding::Rule;
use crate::scheme::{debian, deepin, fedora, general, ruyi, semver, ubuntu, upstream};
use crate::text;

pub static ALL: &[&Rule] = &[
    &general::SYNTAX,
    &general::ORDER,
    &general::EPOCH_LOWERED,
    &general::NEEDLESS_EPOCH,
    &upstream::PRERELEASE_TILDE,
    &debian::rules::WRONG_SERIES,
    &check::version::TAGGED_ELSEWHERE,
    &check::changelog::RELEASED_ENTRY,
    &check::upgrade_path::UPGRADE_PATH,
    &check::file::BROKEN,
    &check::file::CONFLICT,
    &check::file::MISREAD,
    &check::file::UNKNOWN,
    &check::settings::STALE,
    &debian::rules::STABLE_SUFFIX,
    &debian::rules::BINARY_NMU,
    &ubuntu::rules::SUFFIX_MISSING,
    &ubuntu::rules::SUFFIX_FORM,
    &ubuntu::rules::STABLE_UPDATE,
    &ubuntu::rules::SHARED_VERSION,
    &ubuntu::rules::COUNTER,
    &deepin::rules::SUFFIX_MISSING,
    &deepin::rules::SUFFIX_FORM,
    &deepin::rules::BUILD_TAG,
    &deepin::rules::SECURITY_UPDATE,
    &deepin::rules::BASE_CUT,
    &deepin::rules::NATIVE_FORM,
    &fedora::rules::DIST_REMOVED,
    &fedora::rules::SNAPSHOT,
    &fedora::rules::RELEASE,
    &fedora::rules::CHARACTERS,
    &fedora::rules::CARET_UNSUPPORTED,
    &check::spec::AUTORELEASE_LOWER,
    &check::spec::CHANGELOG,
    &ruyi::DATESTAMP,
    &ruyi::SPELLING,
    &check::ruyi::CONTENT_REPLACED,
    &check::cargo::STALE_LOCK,
    &check::cargo::BUMP_TOO_SMALL,
    &semver::strict::MAJOR_ZERO,
    &semver::strict::LOWER_CASE,
    &semver::strict::RESET,
    &semver::strict::METADATA,
    &semver::strict::PRERELEASE_ABANDONED,
    &check::cargo::RELEASE_CHANGED,
    &check::release::DEPENDENCY,
    &check::lockstep::MISMATCH,
    &check::lockstep::PRODUCT,
    &check::release::UNRELEASED,
    &check::release::TAG_MISMATCH,
];

pub fn names() -> impl Iterator<Item = &'static str> {
    ALL.iter().map(|rule| rule.name)
}

pub fn by_name(name: &str) -> Result<&'static Rule> {
    let wanted = text::typed(name).to_lowercase();
    ALL.iter()
        .copied()
        .find(|rule| rule.name == wanted)
        .ok_or_else(|| {
            anyhow!(
                "unknown rule `{name}`; did you mean `{}`?",
                text::nearest(&wanted, names()).unwrap_or_default()
            )
        })
}
