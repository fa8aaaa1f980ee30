//! Maven's scheme, where `-SNAPSHOT` marks the work towards a version. A pom that is held to a
//! SemVer scheme must have that form too, and Maven orders it all the same.

use anyhow::{Result, ensure};

use super::steps::{self, goal};
use crate::ecosystem::semver::{PLAIN, STRICT, SemVer, strict};
use crate::model::version::semver::SNAPSHOT;
use crate::model::version::{Syntax, maven, strip_v};
use crate::model::{
    Build, Context, Descent, Meaning, Release, Request, Rule, Scheme, Standing, Violation, meaning,
};
use crate::words::say;

pub struct Maven {
    profile: Option<&'static SemVer>,
}

pub static MAVEN: Maven = Maven { profile: None };

pub(super) static SCHEMES: &[&dyn Scheme] = &[
    &MAVEN,
    &Maven {
        profile: Some(&PLAIN),
    },
    &Maven {
        profile: Some(&STRICT),
    },
];

impl Scheme for Maven {
    fn name(&self) -> &'static str {
        self.profile.map_or("maven", SemVer::name)
    }

    fn syntax(&self) -> Syntax {
        Syntax::Maven
    }

    fn form(&self) -> Syntax {
        self.profile.map_or(Syntax::Maven, SemVer::syntax)
    }

    fn rules(&self) -> Vec<&'static Rule> {
        self.profile.map(SemVer::rules).unwrap_or_default()
    }

    fn violations(&self, new: &str, cx: &Context) -> Vec<Violation> {
        let Some(profile) = self.profile else {
            return Vec::new();
        };
        let mut violations = profile.violations(new, cx);
        // A snapshot was never a prerelease that people could take.
        if cx.previous().and_then(goal).is_some() {
            violations.retain(|violation| violation.rule != &strict::PRERELEASE_ABANDONED);
        }
        if let Some(goal) = goal(new) {
            let lower = goal.to_lowercase();
            violations.retain_mut(|violation| {
                if violation.rule != &strict::LOWER_CASE {
                    return true;
                }
                violation.candidates = vec![new.replacen(goal, &lower, 1)];
                lower != goal
            });
        }
        violations
    }

    /// A snapshot sorts above the prereleases that are made from it.
    fn descent(&self, new: &str, prior: &Release, _: &Context) -> Descent {
        let has_same_numbers =
            |goal| maven::compare(maven::split(goal).0, maven::split(new).0).is_eq();
        let is_untagged_snapshot =
            goal(&prior.version).is_some_and(has_same_numbers) && !prior.shipped.is_yes();
        // `HEAD-SNAPSHOT` stands for whatever comes next.
        let is_placeholder = goal(new).is_some_and(|it| !it.contains(|c: char| c.is_ascii_digit()));
        if (is_untagged_snapshot || is_placeholder) && new != prior.version {
            Descent::Intended
        } else {
            Descent::Wrong
        }
    }

    fn remedies(&self, new: &str, old: &str, cx: &Context) -> Vec<String> {
        let mark = if goal(new).is_some() && goal(old).is_none() {
            SNAPSHOT
        } else {
            ""
        };
        let next = self.step(old, &Request::default(), cx);
        Vec::from_iter(next.map(|next| next + mark))
    }

    fn step(&self, from: &str, request: &Request, _: &Context) -> Result<String> {
        steps::step(self, from, request)
    }

    fn map(&self, upstream: &str, request: &Request) -> Result<String> {
        if let Some(profile) = self.profile {
            let mark = if goal(upstream).is_some() {
                SNAPSHOT
            } else {
                ""
            };
            return Ok(profile.map(goal(upstream).unwrap_or(upstream), request)? + mark);
        }
        ensure!(
            request.commit.is_none(),
            say!("maven-snapshot-takes-no-commit")
        );
        Ok(strip_v(upstream).to_owned())
    }

    /// To Maven any other version is a release. The repository numbers a snapshot's builds itself.
    fn build(&self, version: &str, build: &Build, cx: &Context) -> Result<String> {
        match (self.profile, &build.standing) {
            _ if goal(version).is_some() => Ok(version.to_owned()),
            (Some(profile), _) if profile.covers_every_file() => profile.build(version, build, cx),
            (_, Standing::Released) if build.distance == 0 => Ok(version.to_owned()),
            (_, Standing::Released) => Ok(self.step(version, &Request::default(), cx)? + SNAPSHOT),
            _ => Ok(format!("{version}{SNAPSHOT}")),
        }
    }

    fn meanings(&self, version: &str, cx: &Context) -> Vec<Meaning> {
        if let Some(profile) = self.profile {
            return profile.meanings(version, cx);
        }
        let release = goal(version).unwrap_or(version);
        let (numbers, qualifier) = maven::split(release);
        let what = if maven::is_prerelease(release) {
            say!("means-below", release = numbers)
        } else {
            say!("means-qualifier")
        };
        let mut all = vec![
            meaning(numbers, say!("means-maven-numbers")),
            meaning(qualifier, what),
            meaning(
                &version[release.len()..],
                say!("means-maven-snapshot", release),
            ),
        ];
        all.retain(|(part, _)| !part.is_empty());
        all
    }

    fn covers_every_file(&self) -> bool {
        self.profile.is_some_and(SemVer::covers_every_file)
    }
}
