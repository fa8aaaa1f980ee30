//! What the tags add to a pom's next version: a snapshot shows neither which releases there are, nor
//! how they are spelt.

use anyhow::Result;

use super::Pom;
use super::steps::{goal, next_count};
use crate::change::Upload;
use crate::change::ecosystem::Propose;
use crate::model::version::maven;
use crate::model::version::semver::SNAPSHOT;
use crate::model::{Context, Kind, Request};
use crate::text::regex;

impl Propose for Pom {
    fn candidate(
        &self,
        upload: &Upload,
        request: &Request,
        cx: &Context,
    ) -> Result<Option<String>> {
        let project = upload.view.project;
        let Some(head) = upload.view.snapshot.commit else {
            return Ok(None);
        };
        let (tags, mut next) = (
            project.tags_of(upload.package)?,
            cx.step(&upload.current, request)?,
        );
        if let Some(label) = request.label() {
            let lowest = format!("{}-alpha", maven::split(&next).0);
            let has_label = |version: &str| {
                let word = maven::split(version)
                    .1
                    .trim_matches(|c: char| !c.is_ascii_alphabetic());
                word.eq_ignore_ascii_case(label)
            };
            let earlier = tags
                .of_same_upstream(head, &lowest)?
                .into_iter()
                .map(|it| it.version);
            let last = earlier
                .filter(|it| has_label(it))
                .max_by(|a, b| maven::compare(a, b));
            if let Some(last) = last {
                return Ok(Some(next_count(&last)));
            }
        }
        // A first prerelease is spelt like the last one, and has its word unless another is asked for.
        if !maven::is_prerelease(goal(&upload.current).unwrap_or(&upload.current))
            && request.kind != Kind::Upstream
            && let Some(first) = regex!(r"^([\d.]+)-[A-Za-z]{2,}\.1$").captures(&next)
            && let Some(last) = tags.last_prerelease()?
            && let Some(form) = regex!(r"^[\d.]*\d([.-])([A-Za-z]+)([.-]?)\d+$").captures(&last)
        {
            let (numbers, word) = (&first[1], request.label().unwrap_or(&form[2]));
            return Ok(Some(format!("{numbers}{}{word}{}1", &form[1], &form[3])));
        }
        // A prerelease that had a snapshot of its own is followed by the next one's.
        let current = &*upload.current;
        if request.kind == Kind::Snapshot
            && request.to.is_none()
            && maven::is_prerelease(current)
            && let Some((_, before)) =
                project.before(upload.package, head, |it| it.version.clone())?
            && before.version.as_deref().and_then(goal) == Some(current)
        {
            next = next_count(current) + SNAPSHOT;
        }
        while request.kind == Kind::Snapshot
            && request.to.is_none()
            && let Some(release) = goal(&next)
            && !tags.of_version(release)?.is_empty()
        {
            next = cx.step(release, &Request::default())? + SNAPSHOT;
        }
        Ok(Some(next))
    }
}
