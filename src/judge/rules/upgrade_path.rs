//! No package may go down from one release branch to the next.

use crate::model::example::{commit, demo_spec, save};
use crate::model::version::Parts;
use crate::model::version::rpm::DIST;
use crate::model::{
    Context, Evidence, Example, Kind, Level, Occasion, Origin, Request, Rule, Topic, Violation,
};
use crate::text::regex;
use crate::words::say;

pub static UPGRADE_PATH: Rule = Rule {
    name: "upgrade-path",
    level: Level::Error,
    topic: Topic::Version,
    example: Example {
        setup: concat!(
            demo_spec!("1.0", "3%{?dist}"),
            commit!(),
            "git branch f44 && git switch -qc f43\n"
        ),
        bad: concat!(
            demo_spec!("1.0", "4%{?dist}"),
            commit!(),
            "verlint upgrade-path"
        ),
        good: concat!(
            demo_spec!("1.0", "3%{?dist}.1"),
            commit!(),
            "verlint upgrade-path"
        ),
    },
};

pub fn passes_newer_branch(new: &str, cx: &Context) -> Option<Violation> {
    let (syntax, path) = (cx.scheme.syntax(), &cx.upgrade_path);
    let newer = path
        .passed_by(syntax, new)
        .min_by_key(|newer| (newer.may_lag, matches!(newer.origin, Origin::Branch(_))))?;
    let (shown, lower) = (new.replace(DIST, ""), newer.version.replace(DIST, ""));
    let violation = match &newer.origin {
        Origin::Archive(publication) => {
            let place = super::archive::place(publication);
            Violation::new(
                &UPGRADE_PATH,
                say!("above-newer-suite", new = shown, lower, place),
            )
        }
        Origin::Branch(name) => {
            let what = say!(
                "above-newer-branch",
                new = shown,
                branch = path.branch,
                lower,
                newer = name
            );
            let label = say!("label-on-branch", branch = name);
            Violation {
                related: newer.written.clone().map(|spot| (spot, label)),
                ..Violation::new(&UPGRADE_PATH, what)
            }
            .lowered_if(cx.occasion == Occasion::Uncommitted, Evidence::NotCommitted)
        }
        Origin::Tag(tag) => {
            let what = say!("outranks-newest", version = shown, newest = lower, tag);
            return Some(
                Violation::new(&UPGRADE_PATH, what)
                    .milder()
                    .suggest(on_own_line(new, cx)),
            );
        }
        _ => return None,
    };
    let stable = cx
        .previous()
        .and_then(|old| cx.with_suffix().step(old, &Request::of(Kind::Stable)).ok());
    let is_native = |old| syntax.is_packaging() && Parts::of(old).is_native();
    // The stable form is no remedy for a new upstream version.
    let stable = stable.filter(|stable| {
        (syntax.upstream(stable) == syntax.upstream(new)
            || cx.previous().is_some_and(is_native) && !new.contains('~'))
            && date_in(stable) == date_in(new)
            && path.passed_by(syntax, stable).next().is_none()
    });
    // Its own next number may leave room, as 5.1.3 does below 6.0.
    let own = cx
        .previous()
        .filter(|old| is_native(old))
        .and_then(|old| cx.after(old));
    let own = own.filter(|own| {
        path.newer
            .iter()
            .all(|it| syntax.is_above(&it.version, own))
    });
    Some(
        violation
            .suggest(own.or(stable))
            .lowered_if(newer.may_lag, Evidence::NewerMayLag),
    )
}

/// That of a snapshot, which may stand in the release.
fn date_in(version: &str) -> Option<&str> {
    Some(regex!(r"20\d{6}").find(version)?.as_str())
}

/// In place of a version that reaches another line's release: the next one on this line.
pub fn on_own_line(new: &str, cx: &Context) -> Option<String> {
    let (syntax, previous, path) = (cx.scheme.syntax(), cx.previous()?, &cx.upgrade_path);
    let reached = path.release_reached_by(syntax, new)?;
    let next = cx
        .after(previous)
        .filter(|next| syntax.is_above(next, previous));
    let is_native = syntax.is_packaging() && Parts::of(previous).is_native();
    let is_taken = |next: &str| {
        path.release_reached_by(syntax, next).is_some()
            || cx.releases.iter().any(|it| it.version == next)
    };
    let numbers = |version: &str| version.split('.').count();
    if is_native
        && numbers(previous) <= numbers(&reached.version)
        && next.as_ref().is_none_or(|next| is_taken(next))
    {
        return Some(format!("{previous}.1"));
    }
    next
}
