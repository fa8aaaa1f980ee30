//! A new entry on top of `debian/changelog`, or more of the one in preparation.

use anyhow::{Context, Result, ensure};
use bstr::ByteSlice;

use super::Changelog;
use super::read::Entry;
use super::scheme::ubuntu;
use crate::change::ecosystem::{Conflict, Edit};
use crate::change::{Bump, NMU, NewVersion, View};
use crate::ecosystem::signature;
use crate::model::series::{Distro, Target};
use crate::model::version::{number, strip_v};
use crate::model::{Basis, Draft, Kind, custom, is_unreleased};
use crate::text::{self, ByteEdits, Source, regex};
use crate::words::{Phrase, say};

/// The width to which `dch` wraps a change.
const WIDTH: usize = 76;

/// One change as a bullet, with a newline at its end.
fn wrap(change: &str) -> String {
    let words = Vec::from_iter(change.trim_start_matches("* ").split_whitespace());
    // Only a space ends a line, so that a path or an address stays whole.
    let options = textwrap::Options::new(WIDTH)
        .initial_indent("  * ")
        .subsequent_indent("    ")
        .word_separator(textwrap::WordSeparator::AsciiSpace)
        .word_splitter(textwrap::WordSplitter::NoHyphenation)
        .break_words(false);
    textwrap::fill(&words.join(" "), options) + "\n"
}

/// What holds the place of the changes in an entry that was opened with no message, here or by `dch`.
fn is_filler(line: &str) -> bool {
    regex!(r"^\*( Prepare \d\S*\.)?$").is_match(line.trim())
}

fn name_of(person: &str) -> &str {
    person.split('<').next().unwrap_or_default().trim_ascii()
}

impl Edit for Changelog {
    fn resolve(&self, conflict: &Conflict) -> Result<Source> {
        super::conflict::resolve(conflict)
    }

    fn keeps_log(&self) -> bool {
        true
    }

    fn bump(&self, bump: &Bump, draft: &mut Draft) -> Result<Vec<Phrase>> {
        bump.changelog(draft)?;
        Ok(Vec::new())
    }

    /// A copy of the top entry, with the new version.
    fn follow(&self, change: NewVersion, _: &View, draft: &mut Draft) -> Result<()> {
        let source = &change.package.source;
        let top = change
            .package
            .top()
            .with_context(|| say!("changelog-without-heading"))?;
        let before = source.bytes_in(top.span.start..top.version_span.start);
        let after = source.bytes_in(top.version_span.end..top.span.end);
        let entry = [before, change.version.as_bytes(), after, b"\n\n"].concat();
        draft.edit(source, top.span.start..top.span.start, entry);
        Ok(())
    }
}

impl Bump<'_> {
    fn changelog(&self, draft: &mut Draft) -> Result<()> {
        let package = self.upload.package;
        let top = package
            .top()
            .with_context(|| say!("changelog-without-heading"))?;
        let (source, signer) = (&package.source, self.signer(signature::debian())?);
        let signature = format!(
            " -- {signer}  {}",
            self.now()?.strftime("%a, %d %b %Y %H:%M:%S %z")
        );
        let distribution = self.distribution(&top)?;
        let ships = !self.upload.context.scheme.is_pending(&distribution);
        if self.upload.pending || self.version == top.version {
            draft.edit(source, top.version_span.clone(), self.version);
            draft.edit(source, top.target_span.clone(), distribution);
            for (span, with) in self.continued(&top, name_of(&signer), ships)? {
                draft.edit(
                    source,
                    span,
                    with.replace("\n", text::newline(&source.text)),
                );
            }
            draft.edit(source, top.changes.end..top.span.end, signature);
        } else {
            let heading = format!(
                "{} ({}) {distribution}; urgency=medium",
                top.name, self.version
            );
            let entry = format!(
                "{heading}\n\n{}\n{signature}\n\n",
                self.first_changes(ships)?
            );
            let mark = source.text.len() - source.text.trim_start_matches('\u{FEFF}').len();
            let start = text::line_at(&source.text, top.span.start).start.max(mark);
            draft.edit(
                source,
                start..start,
                entry.replace('\n', text::newline(&source.text)),
            );
        }
        Ok(())
    }

    /// The lines of an entry that has none yet.
    fn first_changes(&self, ships: bool) -> Result<String> {
        let mut changes = if ships {
            self.changes_or_subjects()?
        } else {
            self.changes()
        };
        if changes.is_empty() {
            ensure!(!ships, say!("entry-needs-message"));
            changes.push(format!("Prepare {}.", self.version));
        }
        Ok(changes.iter().map(|change| wrap(change)).collect())
    }

    /// What changes around the lines of the entry in preparation. Those stay as they were saved.
    fn continued(&self, top: &Entry, author: &str, ships: bool) -> Result<ByteEdits> {
        let source = &self.upload.package.source;
        let lines = text::lines_from(&source.text[..top.changes.end], top.changes.start);
        let (fillers, kept): (Vec<_>, Vec<_>) = lines
            .filter(|(_, line)| !line.trim_ascii().is_empty())
            .partition(|(_, line)| is_filler(line) || self.outdates(line));
        let (Some(&(start, _)), Some(&(last, _))) = (kept.first(), kept.last()) else {
            let changes = format!("\n{}\n", self.first_changes(ships)?);
            return Ok(vec![(top.changes.clone(), changes.into())]);
        };
        let end = text::line_at(&source.text, last).end;
        let (mut above, mut below) = (b"\n".to_vec(), "\n".to_owned());
        let (mut changes, mut nmu) = (self.changes(), String::new());
        if self.messages.is_empty() {
            changes.retain(|change| change == NMU || !source.text[start..end].contains(change));
        }
        if let Some(position) = changes.iter().position(|change| change == NMU) {
            changes.remove(position);
            if !source.text[start..end].contains(NMU.trim_end_matches('.')) {
                nmu = wrap(NMU);
            }
        } else if changes.is_empty() && fillers.is_empty() {
            return Ok(Vec::new());
        }
        // As `dch` does, name the authors once an entry has more than one.
        let named = kept
            .iter()
            .rev()
            .find_map(|(_, line)| line.trim().strip_prefix("[ ")?.strip_suffix(" ]"));
        if let Some(earlier) = named.or(top.signer().map(name_of))
            && !earlier.is_empty()
            && earlier != author
            && !changes.is_empty()
        {
            if named.is_none() {
                let name = source.bytes_in(text::span_in(&source.text, earlier));
                above.extend([b"  [ ", name, b" ]\n"].concat());
            }
            below += &format!("\n  [ {author} ]\n");
        }
        above.extend(nmu.bytes());
        below.extend(changes.iter().map(|change| wrap(change)));
        below.push('\n');
        let mut edits = vec![
            (top.changes.start..start, above),
            (end..top.changes.end, below.into()),
        ];
        for (at, filler) in fillers {
            if (start..end).contains(&at) {
                edits.push((at..at + filler.len() + 1, Vec::new()));
            }
        }
        Ok(edits)
    }

    fn distribution(&self, top: &Entry) -> Result<String> {
        let (cx, typed) = (
            &self.upload.context,
            self.flags.target.as_deref().map(text::typed),
        );
        let name = match (typed, &self.upload.aim) {
            // deepin's target is a major release, which no entry names.
            (typed, _) if cx.scheme.builds_every_commit() => match typed {
                Some(typed) if !number::starts_with_digit(strip_v(&typed)) => typed,
                _ if self.request.kind == Kind::Release && is_unreleased(top.target) => {
                    "unstable".to_owned()
                }
                // An entry stays open only where that is the custom.
                _ => {
                    let mut last = self.upload.package.entries().take(custom::RELEASES);
                    let finished = last.find(|entry| !is_unreleased(entry.target));
                    let name = finished.map_or(top.target, |entry| entry.target);
                    // An import names the series of Debian's that it went to.
                    let is_imports = cx.resolve(Some(name)).series(Distro::Debian).is_some();
                    return Ok(if is_imports { "unstable" } else { name }.to_owned());
                }
            },
            (Some(typed), _) => self.spelt(&typed)?,
            (None, _) if !self.upload.pending => "UNRELEASED".to_owned(),
            (None, _) if self.request.kind != Kind::Release => return Ok(top.target.to_owned()),
            (None, Some(aim)) => {
                let is_parents = aim.basis == Basis::LastUpload
                    && ubuntu::has_suffix(self.version)
                    && cx.target().distro() == Some(Distro::Debian);
                ensure!(!is_parents, say!("first-release-needs-target"));
                self.spelt(&aim.name)?
            }
            (None, None) => return Err(say!("first-release-needs-target").into()),
        };
        let is_readable = regex!(r"^[A-Za-z0-9][-+.A-Za-z0-9]*( [A-Za-z0-9][-+.A-Za-z0-9]*)*$");
        ensure!(
            is_readable.is_match(&name),
            say!("distribution-unreadable", name)
        );
        Ok(name)
    }

    /// A target as a changelog spells it, with the pocket that the version is numbered for.
    fn spelt(&self, target: &str) -> Result<String> {
        let cx = &self.upload.context;
        Ok(match cx.resolve(Some(target)) {
            _ if target.contains(' ') => target.to_owned(),
            Target::Open => "UNRELEASED".to_owned(),
            Target::Series {
                series,
                pocket,
                alias: false,
                ..
            } => {
                ensure!(
                    series.name != series.number,
                    say!("series-name-unknown", series)
                );
                let is_backport = self.version.contains("~bpo") && !pocket.starts_with("backports");
                let pocket = if is_backport && self.takes_backports_pocket() {
                    "backports"
                } else {
                    &pocket
                };
                format!("{}-{pocket}", series.name)
                    .trim_end_matches('-')
                    .to_owned()
            }
            Target::Unknown(_) => target.to_owned(),
            _ => target.to_lowercase(),
        })
    }

    /// A vendor's archive has no such pocket, nor has one whose last backport went to the series itself.
    fn takes_backports_pocket(&self) -> bool {
        let (package, cx) = (self.upload.package, &self.upload.context);
        let last = package
            .released_entries(cx.scheme)
            .find(|it| it.version.contains("~bpo"));
        crate::ecosystem::vendor::Mark::of(self.version, cx).is_none()
            && last.is_none_or(|last| last.target.contains("backports"))
    }
}
