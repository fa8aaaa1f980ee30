//! A changelog's top entry against the files beside it.

use crate::change::Step;
use crate::ecosystem::debian::beliefs::Custom;
use crate::ecosystem::debian::facts::{ChangelogFacts, Packaging};
use crate::ecosystem::debian::scheme::ubuntu;
use crate::model::example::{commit, entry, save};
use crate::model::problem::is_placeholder;
use crate::model::version::Parts;
use crate::model::{Evidence, Example, Level, Rule, Topic, Violation, upstream};
use crate::text::regex;
use crate::words::say;

pub static FORMAT: Rule = Rule {
    name: "debian-source-format",
    level: Level::Error,
    topic: Topic::Companion,
    example: Example {
        setup: concat!(
            "mkdir -p debian/source && echo '3.0 (quilt)' > debian/source/format\n",
            save!("debian/changelog", entry!("1.0-1", "UNRELEASED", "New.")),
            commit!()
        ),
        bad: "sed -i s/1.0-1/1.1/ debian/changelog\nverlint check",
        good: "sed -i s/1.1/1.1-1/ debian/changelog\nverlint check",
    },
};

pub static NAME: Rule = Rule {
    name: "debian-source-name",
    level: Level::Error,
    topic: Topic::Companion,
    example: Example {
        setup: concat!(
            "mkdir debian && echo 'Source: demo' > debian/control\n",
            save!("debian/changelog", entry!("1.0-1", "unstable", "New.")),
            commit!()
        ),
        bad: "sed -i s/demo/libdemo/ debian/changelog\nverlint check",
        good: "sed -i s/demo/libdemo/ debian/control\nverlint check",
    },
};

/// Whether the format forbids this version. Only the formats 3.0 have a say.
fn forbids(packaging: &Packaging, version: &str) -> bool {
    match packaging.format.as_ref().map(|format| format.text()) {
        Some("3.0 (native)") => !Parts::of(version).is_native(),
        Some("3.0 (quilt)") => Parts::of(version).is_native(),
        _ => false,
    }
}

/// The suffix of a derivative or of a series belongs to the revision.
fn with_revision(version: &str) -> String {
    if let Some(found) = regex!(r"^(.*\d)\+?((?:deepin|ubuntu)\d.*)$").captures(version) {
        return format!("{}-0{}", &found[1], &found[2]);
    }
    let series = regex!(r"[+~]deb\d+u\d|~(bpo|ppa)\d|~\d\d\.(04|10)\b").find(version);
    let (upstream, suffix) = version.split_at(series.map_or(version.len(), |it| it.start()));
    let revision = if suffix.starts_with('+') { 0 } else { 1 };
    format!("{upstream}-{revision}{suffix}")
}

/// A package that drops a revision which its format forbids gets past that with a further number.
pub(super) fn with_native_remedies(mut fall: Violation) -> Violation {
    for remedy in &mut fall.candidates {
        if !Parts::of(remedy).is_native() {
            *remedy = format!("{}.1", Parts::of(remedy).without_revision());
        }
    }
    fall
}

fn format_disagrees(facts: &ChangelogFacts) -> Option<Violation> {
    let (now, version) = (&facts.now, facts.new.version.as_ref()?);
    let written = now
        .format
        .clone()
        .filter(|_| version.is_valid() && forbids(now, version))?;
    let (new, format) = (&**version, written.text());
    let is_native = !version.parts().is_native();
    let violation = if is_native {
        let bare = version.parts().with_epoch(None);
        Violation::new(&FORMAT, say!("native-with-revision", new, format))
            .at(version.parts().tail_span())
            .suggest([match upstream::is_prerelease(&bare) {
                true => Parts::of(&upstream::with_tilde(&bare)).with_epoch(version.parts().epoch),
                false => version.parts().without_revision(),
            }])
    } else {
        Violation::new(&FORMAT, say!("quilt-without-revision", new, format))
            .suggest([with_revision(new)])
    };
    let before = facts.before.as_ref();
    let had_format = before.is_some_and(|before| {
        before
            .format
            .as_ref()
            .is_some_and(|old| old.text() == format)
    });
    let replaced = before.and_then(|before| before.changelog.top());
    let replaced = replaced.filter(|_| !facts.judged_whole && facts.step != Step::Finalised);
    // An older entry excuses nothing where the change gives a sound version the fault.
    let is_renumbered = replaced
        .as_ref()
        .is_some_and(|old| Parts::of(old.version).upstream == version.parts().upstream);
    let beneath = facts.new.entries().nth(1).filter(|_| !is_renumbered);
    let mut earlier = replaced
        .into_iter()
        .chain(beneath)
        .map(|entry| entry.version);
    let was_so = earlier.any(|earlier| forbids(now, earlier));
    let (is_old, is_releasing) = (was_so && had_format, facts.shipping && facts.judged_whole);
    // A package that arrives or ships with such a history is built by something that does not mind.
    let is_tolerated = is_native && facts.context.scheme.is(&ubuntu::Ubuntu)
        || is_old
        || was_so && before.is_none();
    Some(
        violation
            .beside(written.clone(), say!("label-source-format"))
            .lowered_if(is_old && !is_releasing, Evidence::Inherited)
            .milder_if(is_tolerated),
    )
}

/// In the format 1.0, the version alone decides whether a package is native.
fn turns_native(facts: &ChangelogFacts) -> Option<Violation> {
    let (now, cx) = (&facts.now, &facts.context);
    let (new, old) = (facts.new.version.as_deref()?, cx.previous()?);
    let is_old_format = now.name.is_some()
        && now
            .format
            .as_ref()
            .is_none_or(|format| format.text() == "1.0");
    let has_revision = facts.customs.contains(&Custom::HasRevision);
    let is_new = matches!(facts.step, Step::Changed)
        && facts
            .old
            .as_ref()
            .and_then(|old| old.version.as_ref())
            .is_some_and(|old| !old.parts().is_native());
    (is_old_format && is_new && Parts::of(new).is_native() && has_revision).then(|| {
        Violation::new(&FORMAT, say!("turns-native", new, old))
            .milder()
            .note_if(cx.unreleased)
    })
}

pub(super) fn format_is_wrong(facts: &ChangelogFacts) -> Option<Violation> {
    format_disagrees(facts).or_else(|| turns_native(facts))
}

fn wrong_name(packaging: &Packaging) -> Option<Violation> {
    let changelog = &packaging.changelog;
    let top = changelog.top().filter(|top| !is_placeholder(top.name))?;
    let (name, start) = (
        top.name,
        crate::text::span_in(&changelog.source.text, top.name),
    );
    let violation = |what| Violation::new(&NAME, what).at_spot(changelog.spot(start.clone()));
    let is_legal = |name: &str| regex!(r"^[a-z0-9][a-z0-9+.-]*$").is_match(name);
    match &packaging.name {
        // A template's name is filled in before the build.
        Some(other)
            if other.text() != name && !other.text().contains(['@', '#', '$', '{', '%']) =>
        {
            let what = say!("names-differ", name, control = other.text());
            Some(violation(what).beside(other.clone(), say!("label-other-name")))
        }
        _ => (!is_legal(name)).then(|| violation(say!("name-illegal", name))),
    }
}

pub(super) fn name_disagrees(facts: &ChangelogFacts) -> Option<Violation> {
    let violation = wrong_name(&facts.now)?;
    let before = facts.before.as_ref().and_then(wrong_name);
    let was_so = before.is_some_and(|before| before.what == violation.what);
    Some(violation.lowered_if(was_so && !facts.judged_whole, Evidence::Inherited))
}
