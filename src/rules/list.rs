//! The list of all rules. Each is declared beside its check.

use super::{
    archive, cargo, changelog, entry, file, forgotten, lockstep, packaging, release, ruyi,
    settings, spec, spec_log, subpackages, taken, upgrade_path, version,
};
use crate::facts::{Facts, TreeFacts};
use crate::finding::Subject;
use crate::rule::Rule;
use crate::scheme::{self, Context, debian, deepin, fedora, semver, traps, ubuntu, upstream};
use crate::violation::Violation;

/// How a rule's violations are found.
#[derive(Clone, Copy)]
pub(super) enum Check {
    /// By the schemes that have it, or by the check of another rule.
    Elsewhere,
    /// For any valid version, so also for each that verlint is about to suggest or write.
    Version(fn(&str, &Context) -> Option<Violation>),
    Package(fn(&Facts) -> Option<Violation>),
    Several(fn(&Facts) -> Vec<Violation>),
    Tree(fn(&TreeFacts) -> Vec<(Subject, Violation)>),
}

use Check::{Elsewhere, Package, Several, Tree, Version};

#[rustfmt::skip]
pub(super) static ALL: &[(&Rule, Check)] = &[
    (&version::SYNTAX, Elsewhere),
    (&version::ORDER, Package(spec::log_goes_down)),
    (&version::EPOCH_LOWERED, Elsewhere),
    (&version::NEEDLESS_EPOCH, Version(version::needless_epoch)),
    (&upstream::PRERELEASE_TILDE, Elsewhere),
    (&traps::WILDCARD, Version(traps::wildcard)),
    (&traps::HASH, Version(traps::ordered_by_hash)),
    (&traps::REPACK, Version(traps::repack_mark)),
    (&traps::JUMP, Version(traps::jump)),
    (&debian::rules::WRONG_SERIES, Elsewhere),
    (&debian::targets::ABOVE_SOURCE, Elsewhere),
    (&taken::TAGGED_ELSEWHERE, Version(taken::tagged_elsewhere)),
    (&taken::UNDER_EPOCH, Version(taken::under_other_epoch)),
    (&taken::TWO_SERIES, Version(taken::in_other_series)),
    (&changelog::RELEASED_ENTRY, Package(changelog::released_entry_grew)),
    (&changelog::ENTRY_LOST, Package(changelog::released_entry_lost)),
    (&entry::BURIED, Package(entry::buries_unreleased)),
    (&entry::MISSPELT, Package(entry::misspelt)),
    (&entry::OTHER_SERIES, Package(entry::for_other_series)),
    (&entry::DATE, Package(entry::misdated)),
    (&forgotten::BUMP, Package(forgotten::bump_forgotten)),
    (&upgrade_path::UPGRADE_PATH, Version(upgrade_path::passes_newer_branch)),
    (&file::BROKEN, Several(file::problems)),
    (&file::CONFLICT, Package(file::adds_conflict_marker)),
    (&file::MISREAD, Package(changelog::older_signature_arrives)),
    (&file::UNKNOWN, Elsewhere),
    (&file::VANISHED, Tree(file::vanished)),
    (&settings::STALE, Tree(settings::stale)),
    (&scheme::vendor::rules::SUFFIX, Elsewhere),
    (&debian::rules::STABLE_SUFFIX, Elsewhere),
    (&debian::rules::BINARY_NMU, Elsewhere),
    (&entry::NMU, Package(entry::nmu_takes_maintainers_number)),
    (&packaging::FORMAT, Package(packaging::format_is_wrong)),
    (&packaging::NAME, Package(packaging::name_disagrees)),
    (&ubuntu::rules::SUFFIX_MISSING, Elsewhere),
    (&ubuntu::rules::SUFFIX_FORM, Elsewhere),
    (&ubuntu::rules::STABLE_UPDATE, Elsewhere),
    (&ubuntu::rules::SHARED_VERSION, Elsewhere),
    (&ubuntu::rules::COUNTER, Elsewhere),
    (&deepin::rules::SUFFIX_MISSING, Elsewhere),
    (&deepin::rules::SUFFIX_FORM, Elsewhere),
    (&deepin::rules::BUILD_TAG, Elsewhere),
    (&deepin::rules::SECURITY_UPDATE, Elsewhere),
    (&deepin::rules::BASE_CUT, Elsewhere),
    (&deepin::rules::NATIVE_FORM, Elsewhere),
    (&fedora::rules::DIST_REMOVED, Elsewhere),
    (&fedora::rules::DIST_FORM, Elsewhere),
    (&fedora::rules::SNAPSHOT, Elsewhere),
    (&fedora::rules::RELEASE, Package(spec_log::release_does_not_restart)),
    (&fedora::rules::CHARACTERS, Elsewhere),
    (&fedora::rules::CARET_UNSUPPORTED, Elsewhere),
    (&spec::AUTORELEASE_LOWER, Elsewhere),
    (&spec_log::CHANGELOG, Package(spec_log::log_is_wrong)),
    (&subpackages::NOT_HIGHER, Package(subpackages::not_higher)),
    (&subpackages::RENAME, Package(subpackages::rename_not_obsoleted)),
    (&scheme::ruyi::DATESTAMP, Elsewhere),
    (&scheme::ruyi::SPELLING, Elsewhere),
    (&ruyi::DATE_PATTERN, Package(ruyi::breaks_date_pattern)),
    (&ruyi::CONTENT_REPLACED, Package(ruyi::content_replaced)),
    (&cargo::STALE_LOCK, Several(cargo::stale_locks)),
    (&cargo::REQUIREMENT, Tree(cargo::requirement_unmet)),
    (&forgotten::LEFT_BEHIND, Tree(forgotten::crate_left_behind)),
    (&cargo::BUMP_TOO_SMALL, Package(cargo::bump_too_small)),
    (&semver::strict::MAJOR_ZERO, Elsewhere),
    (&semver::strict::LOWER_CASE, Elsewhere),
    (&semver::strict::RESET, Elsewhere),
    (&semver::strict::METADATA, Elsewhere),
    (&semver::strict::PRERELEASE_ABANDONED, Elsewhere),
    (&cargo::RELEASE_CHANGED, Package(cargo::release_changed)),
    (&release::DEPENDENCY, Several(release::unreleased_dependencies)),
    (&lockstep::MISMATCH, Tree(lockstep::mismatch)),
    (&lockstep::PRODUCT, Tree(lockstep::product_stands_still)),
    (&release::UNRELEASED, Elsewhere),
    (&release::TAG_MISMATCH, Tree(release::tag_mismatch)),
    (&archive::PUBLISHED, Version(archive::published)),
    (&archive::UPLOAD_LOST, Version(archive::upload_lost)),
    (&settings::HIDDEN, Elsewhere),
];
