//! The next version, written into the files.

use anyhow::{Context, Result, ensure};
use jiff::ZonedDateTime;

use super::signature;
use crate::manifest::changelog::Changelog;
use crate::manifest::spec::log;
use crate::manifest::{Draft, NewVersion, Purpose};

use crate::facts::{Asked, Upload, calendar, today};
use crate::scheme::series::Target;
use crate::scheme::{Kind, Request};
use crate::text;
use crate::version::number;
use crate::version::rpm::DIST;
use crate::words::say;

/// The width to which `dch` wraps a change.
const WIDTH: usize = 76;

pub struct Bump<'a> {
    pub upload: &'a Upload<'a>,
    pub request: &'a Request,
    pub asked: &'a Asked,
    pub version: &'a str,
    pub messages: &'a [String],
}

impl Bump<'_> {
    pub fn draft(&self) -> Result<Draft> {
        let view = self.upload.view;
        let mut draft = Draft::default();
        match self.upload.package.ruyi() {
            None if self.upload.package.is(&Changelog) => self.changelog(&mut draft)?,
            None if self.upload.package.spec().is_some() => self.spec(&mut draft)?,
            Some(manifest) => {
                let path = format!("{}/{}.toml", self.upload.package.folder(), self.version);
                ensure!(
                    view.snapshot.read(&path)?.is_none(),
                    say!("file-exists", path)
                );
                let upstream = manifest
                    .upstream_version
                    .as_ref()
                    .zip(self.request.to.clone());
                let edits = upstream
                    .map(|(old, new)| (old.span.clone(), new))
                    .into_iter()
                    .collect();
                draft.create(
                    &path,
                    text::replace(&self.upload.package.source.text, edits),
                );
            }
            None => self
                .upload
                .package
                .kind
                .write(&[self.change()], view, &mut draft)?,
        }
        Ok(draft)
    }

    fn change(&self) -> NewVersion<'_> {
        NewVersion {
            package: self.upload.package,
            version: self.version,
            purpose: Purpose::Commit,
        }
    }

    /// What was given with `-m`, or a line that says what kind of upload this is.
    fn changes(&self) -> Vec<String> {
        let to = self.request.to.as_deref().unwrap_or(self.version);
        let standard = match self.request.kind {
            Kind::Upstream => format!("Update to {to}."),
            Kind::Merge => format!("Merge {to} from Debian."),
            Kind::Rollback => format!("Return to {to}."),
            Kind::Nmu => "Non-maintainer upload.".to_owned(),
            Kind::Rebuild => "Rebuild with no change.".to_owned(),
            Kind::Backport => "Rebuild as a backport.".to_owned(),
            Kind::Snapshot => "Update to a new snapshot.".to_owned(),
            _ => format!("Prepare {}.", self.version.replace(DIST, "")),
        };
        let given = self
            .messages
            .iter()
            .flat_map(|message| message.lines())
            .map(str::trim)
            .filter(|line| !line.is_empty());
        let given: Vec<_> = given.map(String::from).collect();
        if given.is_empty() {
            vec![standard]
        } else {
            given
        }
    }

    fn now(&self) -> Result<ZonedDateTime> {
        let now = ZonedDateTime::now();
        Ok(self
            .asked
            .date
            .map_or(Ok(now.clone()), |date| now.with().date(date).build())?)
    }

    /// `--target` as a changelog spells it. deepin's is a major release, which no entry names.
    fn distribution(&self) -> Option<String> {
        let typed = text::typed(self.asked.target.as_deref()?);
        if self.upload.context.scheme.builds_every_commit() {
            return (!number::starts_with_digit(crate::version::strip_v(&typed))).then_some(typed);
        }
        Some(match calendar().resolve(Some(&typed), today()) {
            Target::Series {
                series,
                pocket,
                alias: false,
                ..
            } => format!("{}-{pocket}", series.name)
                .trim_end_matches('-')
                .to_owned(),
            Target::Open => "UNRELEASED".to_owned(),
            _ => typed.to_lowercase(),
        })
    }

    fn changelog(&self, draft: &mut Draft) -> Result<()> {
        let (source, scheme) = (&self.upload.package.source, self.upload.context.scheme);
        let (top, newline) = (
            self.upload
                .package
                .top()
                .with_context(|| say!("changelog-without-heading"))?,
            text::newline(&source.text),
        );
        let signer = signature::debian()?;
        let signature = format!(
            " -- {signer}  {}",
            self.now()?.strftime("%a, %d %b %Y %H:%M:%S %z")
        );
        let changes: String = self.changes().iter().map(|change| wrap(change)).collect();
        if !scheme.is_pending(top.target) {
            let fallback = if scheme.builds_every_commit() {
                top.target
            } else {
                "UNRELEASED"
            };
            let heading = format!(
                "{} ({}) {}; urgency=medium",
                top.name,
                self.version,
                self.distribution().as_deref().unwrap_or(fallback)
            );
            let start = text::line_at(&source.text, top.span.start)
                .start
                .max(source.text.len() - source.text.trim_start_matches('\u{FEFF}').len());
            draft.edit(
                source,
                start..start,
                format!("{heading}\n\n{changes}\n{signature}\n\n").replace('\n', newline),
            );
            return Ok(());
        }
        let releasing = self.request.kind == Kind::Release;
        let distribution = self.distribution().or_else(|| {
            self.upload
                .aim
                .as_ref()
                .filter(|_| releasing)
                .map(|aim| aim.name.clone())
        });
        ensure!(
            distribution.is_some() || !releasing,
            say!("first-release-needs-target")
        );
        draft.edit(source, top.version_span.clone(), self.version);
        draft.edit(
            source,
            top.target_span.clone(),
            distribution.as_deref().unwrap_or(top.target),
        );
        let written = &source.text[top.changes.clone()];
        if !self.messages.is_empty() || !matches!(self.request.kind, Kind::Change | Kind::Release) {
            let (name, mut added) = (
                |person: &str| {
                    person
                        .split('<')
                        .next()
                        .unwrap_or_default()
                        .trim()
                        .to_owned()
                },
                changes,
            );
            let first =
                top.changes.start + written.len() - written.trim_start_matches(['\r', '\n']).len();
            // As `dch` does, name the authors once an entry has more than one.
            let last_author = written.lines().rev().find_map(|line| {
                line.trim()
                    .strip_prefix("[ ")?
                    .strip_suffix(" ]")
                    .map(String::from)
            });
            if let Some(author) = last_author
                .clone()
                .or(top.signer().map(name))
                .filter(|author| *author != name(&signer))
            {
                added = format!("\n  [ {} ]\n{added}", name(&signer));
                if last_author.is_none() {
                    draft.edit(source, first..first, format!("  [ {author} ]{newline}"));
                }
            }
            let (span, added) = if written.trim().is_empty() {
                (top.changes.clone(), format!("\n{added}\n"))
            } else {
                let end =
                    text::line_at(&source.text, top.changes.start + written.trim_end().len()).end;
                (end..end, format!("\n{}", added.trim_end()))
            };
            draft.edit(source, span, added.replace('\n', newline));
        }
        draft.edit(source, top.changes.end..top.span.end, signature);
        Ok(())
    }

    fn spec(&self, draft: &mut Draft) -> Result<()> {
        let source = &self.upload.package.source;
        let (mut text, newline) = (
            crate::manifest::spec::edited(&self.change())?,
            text::newline(&source.text),
        );
        if !text.contains("%autochangelog") && !text.contains("%{?autochangelog") {
            let changes: String = self
                .changes()
                .iter()
                .map(|change| format!("- {}\n", change.replace('%', "%%")))
                .collect();
            let (date, version) = (
                self.now()?.strftime("%a %b %d %Y").to_string(),
                self.version.replace(DIST, ""),
            );
            let entry = format!("* {date} {} - {version}\n{changes}", signature::rpm()?);
            let start = log::start(&text);
            let at = start.unwrap_or(text.len());
            let lead = if text[..at].ends_with('\n') { "" } else { "\n" };
            let section = if start.is_some() {
                ""
            } else {
                "\n%changelog\n"
            };
            let gap = if text[at..].is_empty() || text[at..].starts_with(['\r', '\n']) {
                ""
            } else {
                "\n"
            };
            text.insert_str(
                at,
                &format!("{lead}{section}{entry}{gap}").replace('\n', newline),
            );
        }
        draft.rewrite(source, text);
        Ok(())
    }
}

/// One change as a bullet, with a newline at its end.
fn wrap(change: &str) -> String {
    let mut lines = vec!["  *".to_owned()];
    for word in change.trim_start_matches("* ").split_whitespace() {
        match lines.last_mut().filter(|line| {
            line.len() == 3 || line.chars().count() + 1 + word.chars().count() <= WIDTH
        }) {
            Some(line) => *line += &format!(" {word}"),
            None => lines.push(format!("    {word}")),
        }
    }
    lines.join("\n") + "\n"
}
