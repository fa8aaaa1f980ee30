//! deepin's scheme: `BASEdeepinY[.1+dpMuN][+uNNN][+rbN]`.

mod layout;
pub mod rules;
mod steps;

use anyhow::Result;

use self::layout::Layout;
pub use self::steps::major_of;
use super::family;
use crate::model::version::{Parts, Syntax};
use crate::model::{
    Build, Context, Descent, Kind, Meaning, Release, Request, Rule, Scheme, Signer, Standing,
    Violation, check, meaning,
};
use crate::words::say;

pub struct Deepin;

pub fn has_suffix(version: &str) -> bool {
    Parts::of(version).tail().contains("deepin")
}

/// `deepin0` only makes room for a security update, which deepin's own projects get too.
pub fn marks_a_change(version: &str) -> bool {
    let layout = Layout::of(version);
    has_suffix(version) && !(layout.is_native() && layout.counter() == "0")
}

/// The M of `+dpMuN`.
pub fn security_major(version: &str) -> Option<&str> {
    Some(Layout::of(version).security?.0)
}

/// Whether a `Name <address>` belongs to deepin or UnionTech.
pub fn is_deepin_address(person: &str) -> bool {
    let domain = person
        .rsplit_once('@')
        .map_or("", |(_, rest)| rest.split('>').next().unwrap_or_default());
    let domain = domain.trim().to_lowercase();
    [
        "deepin.com",
        "deepin.org",
        "uniontech.com",
        "linuxdeepin.com",
    ]
    .iter()
    .any(|own| {
        domain
            .strip_suffix(own)
            .is_some_and(|host| host.is_empty() || host.ends_with('.'))
    })
}

/// From an address, or a `Name <address>`.
pub fn signer(person: &str) -> Signer {
    if is_deepin_address(person) {
        Signer::Deepin
    } else if person.trim_end_matches('>').ends_with("@debian.org") {
        Signer::Debian
    } else {
        Signer::Other
    }
}

impl Scheme for Deepin {
    fn name(&self) -> &'static str {
        "deepin"
    }

    fn syntax(&self) -> Syntax {
        Syntax::Debian
    }

    fn rules(&self) -> Vec<&'static Rule> {
        check::rules(rules::CHECKS)
            .chain(check::rules(family::CHECKS))
            .collect()
    }

    fn violations(&self, new: &str, cx: &Context) -> Vec<Violation> {
        let layout = Layout::of(new);
        let mut violations = check::run(rules::CHECKS, |check| check(&layout, cx));
        // The form of an imported version was Debian's choice.
        let is_imported = cx.signer.is_outside_deepin() && layout.suffix.is_none() && !cx.is_own();
        if !is_imported {
            violations.extend(check::run(family::CHECKS, |check| check(new, cx)));
        }
        violations
    }

    fn descent(&self, new: &str, release: &Release, cx: &Context) -> Descent {
        // deepin has one line of development whatever the entries target; only the entries of an
        // imported changelog follow Debian's moves.
        if cx.signer.is_outside_deepin() && !has_suffix(new) && release.target.is_some() {
            return family::descent(new, release, cx);
        }
        let on_purpose = release.target.is_some()
            && family::is_lower_on_purpose(new, &release.version, &cx.target());
        if on_purpose {
            Descent::Intended
        } else {
            Descent::Wrong
        }
    }

    fn remedies(&self, new: &str, old: &str, cx: &Context) -> Vec<String> {
        let next = match Layout::of(new).security {
            Some((major, _)) => {
                self.step(old, &Request::of(Kind::Stable), &cx.aimed_at(Some(major)))
            }
            None => self.step(old, &Request::default(), cx),
        };
        // A rollback is deepin's own upload, whoever signed the entry that it returns to.
        let with_suffix = |remedy: String| match remedy.contains("+really")
            && !has_suffix(&remedy)
            && !cx.is_own()
        {
            true => remedy + "deepin1",
            false => remedy,
        };
        family::remedies(new, old, next)
            .into_iter()
            .map(with_suffix)
            .collect()
    }

    fn step(&self, from: &str, request: &Request, cx: &Context) -> Result<String> {
        steps::step(from, request, cx)
    }

    fn next_update(&self, version: &str, cx: &Context) -> Option<String> {
        let layout = Layout::of(version);
        layout.security?;
        steps::security_update(&layout, cx).ok()
    }

    fn map(&self, upstream: &str, request: &Request) -> Result<String> {
        family::map(upstream, request)
    }

    fn build(&self, version: &str, build: &Build, _: &Context) -> Result<String> {
        let commits = match build.distance {
            0 => String::new(),
            distance if build.standing == Standing::New => {
                return Ok(format!("{version}~ci{distance}+g{}", build.hash));
            }
            distance => format!("+u{distance:03}"),
        };
        // The build service appends to whatever is there, and inserts no `deepin0`. With one, a rebuild
        // would be below that build.
        let is_ordered = if commits.is_empty() {
            build.rebuild.is_some()
        } else {
            build.ordered
        };
        let stem = if is_ordered {
            Layout::of(version).with_deepin0()
        } else {
            version.to_owned()
        };
        let rebuild = build.rebuild.map(|number| format!("+rb{number}"));
        Ok(stem + &commits + &rebuild.unwrap_or_default())
    }

    fn meanings(&self, version: &str, cx: &Context) -> Vec<Meaning> {
        let layout = Layout::of(version);
        let mut all = family::meanings(layout.base, cx);
        if let Some(suffix) = &layout.suffix {
            let what = match suffix.counter {
                "0" => say!("means-deepin-zero"),
                counter => say!("means-deepin-change", number = counter),
            };
            all.push(meaning(
                format!("{}deepin{}", suffix.joint, suffix.counter),
                what,
            ));
            all.extend(
                suffix
                    .branch
                    .map(|n| meaning(format!(".{n}"), say!("means-deepin-branch"))),
            );
            all.extend(
                (!suffix.extra.is_empty())
                    .then(|| meaning(suffix.extra, say!("means-nothing-in-deepin"))),
            );
        }
        let security = layout.security;
        all.extend(security.map(|(m, n)| {
            meaning(
                format!("+dp{m}u{n}"),
                say!("means-deepin-security", number = n, major = m),
            )
        }));
        all.extend(
            layout
                .commits
                .map(|n| meaning(format!("+u{n}"), say!("means-deepin-ci"))),
        );
        all.extend(
            layout
                .rebuild
                .map(|n| meaning(format!("+rb{n}"), say!("means-rebuild", number = n))),
        );
        all
    }

    fn builds_every_commit(&self) -> bool {
        true
    }
}
