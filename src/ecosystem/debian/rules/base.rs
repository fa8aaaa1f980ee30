//! The revision of Debian's on which a suffix stands.

use crate::change::Step;
use crate::ecosystem::debian::facts::ChangelogFacts;
use crate::model::example::{commit, entry, save};
use crate::model::version::{Parts, number};
use crate::model::{Example, Kind, Level, Request, Rule, Topic, Violation};
use crate::text::regex;
use crate::words::say;

pub static BASE_MISSING: Rule = Rule {
    name: "debian-base-missing",
    level: Level::Warning,
    topic: Topic::Version,
    example: Example {
        setup: concat!(
            "mkdir debian\n",
            save!("debian/changelog", entry!("1.0-1", "unstable", "New.")),
            commit!()
        ),
        bad: concat!(
            save!(
                "debian/changelog",
                entry!("1.0-2ubuntu1", "devel", "Fix a crash."),
                "\n",
                entry!("1.0-1", "unstable", "New.")
            ),
            "verlint check"
        ),
        good: "sed -i s/2ubuntu1/1ubuntu1/ debian/changelog\nverlint check",
    },
};

/// The upload of Debian's that a version builds on, and the suffix after it.
fn split(version: &str) -> Option<(&str, &str)> {
    if Parts::of(version).is_native() {
        return Some(version.split_at(version.find("+deepin").unwrap_or(version.len())));
    }
    let (count, mut suffix) = number::split_leading(Parts::of(version).revision?);
    // A further suffix stands on the NMU, but `.0` only lifts one above a rebuild.
    if let Some((nmu, rest)) = suffix.strip_prefix('.').map(number::split_leading)
        && !number::is_zero(nmu)
        && !rest.is_empty()
    {
        suffix = rest;
    }
    (!count.is_empty()).then(|| version.split_at(version.len() - suffix.len()))
}

/// A merge from Debian brings Debian's entry along, so without one the revision is made up.
pub(super) fn base_is_missing(facts: &ChangelogFacts) -> Option<Violation> {
    let (new, cx) = (&facts.new, &facts.context);
    let (version, old) = (new.version.as_deref()?, cx.previous()?);
    let ((base, suffix), (old_base, _)) = (split(version)?, split(old)?);
    if facts.step != Step::Changed
        || suffix.is_empty()
        || base == old_base
        || Parts::of(base)
            .revision
            .is_some_and(|it| it.starts_with('0'))
    {
        return None;
    }
    let is_nmu = regex!(r"^\.\d+$").is_match(suffix);
    let is_known = is_nmu || regex!(r"^(ubuntu|build|\+?deepin|\+deb|~bpo)\d").is_match(suffix);
    let is_on =
        |entry: &str, base| entry == base || split(entry).is_some_and(|(own, _)| own == base);
    let follows_debian = !new.entries_of(old_base).is_empty();
    // A rollback keeps the revision of the upload that it returns to, and an import may have dropped entries.
    let is_explained = base.contains("+really") || cx.floors().any(|it| is_on(&it.version, base));
    if !is_known
        || is_explained
        || !follows_debian
        || new.entries().skip(1).any(|it| is_on(it.version, base))
    {
        return None;
    }
    let source = Parts::of(version).without_revision();
    let is_new_source =
        !Parts::of(version).is_native() && source != Parts::of(old).without_revision();
    // Many backporters renumber the entry of a new upstream version, and write none of their own.
    if is_new_source && suffix.starts_with('~') {
        return None;
    }
    let to = is_new_source.then_some(source);
    let kind = match to {
        _ if is_nmu => Kind::Nmu,
        Some(_) => Kind::Upstream,
        None if suffix.starts_with("build") => Kind::Rebuild,
        None if suffix.starts_with('~') => Kind::Backport,
        None => Kind::Change,
    };
    let request = Request {
        to,
        imported: true,
        ..Request::of(kind)
    };
    let violation = Violation::new(
        &BASE_MISSING,
        say!("base-has-no-entry", new = version, base),
    );
    Some(
        violation
            .at(Parts::of(version).tail_span())
            .against(old)
            .suggest(cx.step(old, &request).ok()),
    )
}
