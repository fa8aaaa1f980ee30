//! Reads a spec line by line: the conditionals, and the tags of its packages.

use super::expand::{Expander, closing};
use super::expression;
use super::outline::Outline;
use crate::model::manifest::expansion::{COUNT_START, DIST_MARK, Doubt, Value};
use crate::model::manifest::spec::{Spec, Tag};
use crate::model::problem::{is_placeholder, start_of};
use crate::model::{Platform, Problem, Trouble};
use crate::text::{self, Span, span_in};
use crate::words::say;

#[rustfmt::skip]
const SECTIONS: &[&str] = &[
    "description", "package", "prep", "build", "install", "files", "changelog", "check",
    "pre", "post", "preun", "postun", "pretrans", "posttrans", "sourcelist", "patchlist",
];
const TAGS: [&str; 4] = ["name", "epoch", "version", "release"];

/// One level of `%if`.
#[derive(Clone, Copy, PartialEq)]
enum Branch {
    Taken,
    /// Not taken, but a later `%elif` or `%else` may be.
    Waiting,
    /// Nothing more of this level is taken.
    Done,
    Doubtful(Doubt),
}

/// Whose tags a line would give.
#[derive(Clone, Copy, PartialEq)]
enum Section {
    Preamble,
    /// That of the last subpackage in the outline.
    Package,
    /// `%sourcelist` or `%patchlist`.
    List,
    Other,
    /// `%changelog`, or whatever else ends the reading.
    End,
}

struct Reader<'a> {
    text: &'a str,
    expander: Expander,
    /// Each open `%if`, with the doubt that was in force outside it.
    branches: Vec<(Branch, Option<Doubt>)>,
    section: Section,
    spec: Spec,
    /// Without one, the reading ends with the main package's tags.
    outline: Option<Outline>,
}

/// The main package's tags, without a look at the rest of the file.
pub fn evaluate(text: &str, platform: Platform) -> Spec {
    Reader::read(text, platform, None).finish()
}

pub fn outline(text: &str, platform: Platform) -> Outline {
    let mut reader = Reader::read(text, platform, Some(Outline::default()));
    let outline = reader.outline.take().unwrap_or_default();
    Outline {
        main: reader.finish(),
        ..outline
    }
}

/// How often the preamble may hold one of the tags, on a line of its own or inside a macro.
fn count_tags(text: &str) -> usize {
    let bytes = text.as_bytes();
    let section = memchr::memmem::find(bytes, b"\n%prep");
    let bytes = &bytes[..section.unwrap_or(bytes.len())];
    let is_tag = |colon: &usize| {
        let before = bytes[..*colon].trim_ascii_end();
        let (outside, word) = before.split_at(
            before
                .iter()
                .rposition(|byte| !byte.is_ascii_alphabetic())
                .map_or(0, |at| at + 1),
        );
        outside.last() != Some(&b'?')
            && TAGS
                .iter()
                .any(|tag| word.eq_ignore_ascii_case(tag.as_bytes()))
    };
    memchr::memchr_iter(b':', bytes)
        .chain(memchr::memmem::find_iter(bytes, "："))
        .filter(is_tag)
        .count()
}

pub(super) fn has_tag(text: &str) -> bool {
    text.lines()
        .any(|line| tag(line).is_some_and(|(name, _)| name != "name"))
}

fn defines(line: &str) -> bool {
    line.contains('%')
        && ["global", "define", "bcond"]
            .iter()
            .any(|word| line.contains(word))
}

fn leaves_macro_open(written: &str) -> bool {
    written.find("%{").is_some_and(|first| {
        let last = written.rfind("%{").unwrap_or(first);
        [first, last]
            .iter()
            .any(|at| closing(&written[at + 1..]).is_none())
    })
}

/// `%word rest` as the word and the rest.
fn directive(line: &str) -> Option<(&str, &str)> {
    let line = line.trim_start().strip_prefix('%')?;
    Some(
        line.split_at(
            line.bytes()
                .take_while(|byte| byte.is_ascii_alphanumeric() || *byte == b'_')
                .count(),
        ),
    )
}

/// `Tag: value` as the tag's name in lower case and the value, for the tags that matter here.
fn tag(line: &str) -> Option<(&'static str, &str)> {
    let line = line.trim_start();
    let name = TAGS.into_iter().find(|name| {
        line.get(..name.len())
            .is_some_and(|start| start.eq_ignore_ascii_case(name))
    })?;
    Some((
        name,
        line[name.len()..]
            .trim_start()
            .strip_prefix([':', '：'])?
            .trim(),
    ))
}

fn set_name(spec: &mut Spec, value: Value, written: Span) {
    let name = value.doubt().is_none().then_some(value.text);
    let complaint = match &name {
        Some(name) if name.contains(char::is_whitespace) => Some(say!("name-has-space")),
        Some(_) if spec.name.is_some() => Some(say!("tag-twice", tag = "Name")),
        _ => None,
    };
    spec.problems
        .extend(complaint.map(|message| Problem::new(Trouble::Broken, message, written)));
    spec.name = name.and_then(|name| Some(name.split_whitespace().next()?.to_owned()));
}

impl<'a> Reader<'a> {
    fn read(text: &'a str, platform: Platform, outline: Option<Outline>) -> Self {
        let mut reader = Reader {
            text,
            expander: Expander::new(text.len(), platform),
            branches: Vec::new(),
            section: Section::Preamble,
            spec: Spec {
                platform,
                ..Spec::default()
            },
            outline,
        };
        let (mut at, mut tags_left) = (start_of(text), count_tags(text));
        while at < text.len() && reader.section != Section::End {
            let line = reader.logical_line(&text[at..]);
            reader.line(at, line);
            at += line.len() + 1;
            // Most of a preamble is dependencies, after the last tag that matters.
            tags_left = tags_left.saturating_sub(tag(line).is_some().into());
            let is_known = reader.spec.version.is_some() && reader.spec.release.is_some();
            if tags_left == 0 && is_known && reader.outline.is_none() {
                break;
            }
        }
        reader
    }

    /// The first line of `rest`, with those that continue it.
    fn logical_line(&mut self, rest: &'a str) -> &'a str {
        let physical = &rest[..rest.find('\n').unwrap_or(rest.len())];
        let is_passed_over = physical.trim_start_matches([' ', '\t']).starts_with('#')
            || self.section == Section::Other;
        let may_go_on = memchr::memchr2(b'%', b'\\', physical.as_bytes()).is_some();
        if may_go_on && self.in_force() && (!is_passed_over || defines(physical)) {
            &rest[..self.expander.line_length(rest)]
        } else {
            physical
        }
    }

    fn has_tags(&self) -> bool {
        matches!(self.section, Section::Preamble | Section::Package)
    }

    /// Adds what the line says of sources and of other packages.
    fn add_to_outline(&mut self, start: usize, line: &str) {
        let (in_force, has_tags) = (self.in_force(), self.has_tags());
        let Some(outline) = &mut self.outline else {
            return;
        };
        if self.section == Section::List {
            outline.add_source(line, in_force, &mut self.expander);
        } else if has_tags {
            outline.add_tag(start, line, in_force, &mut self.expander);
        }
    }

    fn in_force(&self) -> bool {
        self.branches
            .last()
            .is_none_or(|(branch, _)| matches!(branch, Branch::Taken | Branch::Doubtful(_)))
    }

    fn line(&mut self, start: usize, line: &str) {
        if self.structure(line, false) {
            return;
        }
        self.add_to_outline(start, line);
        if !self.in_force() || !self.has_tags() && !defines(line) {
            return;
        }
        let own_tag = tag(line).filter(|_| self.has_tags());
        if own_tag.is_none() && !line.trim_start().starts_with('%') && !defines(line) {
            let word = line.split_ascii_whitespace().next().unwrap_or_default();
            if TAGS.iter().any(|tag| word.eq_ignore_ascii_case(tag)) {
                let message = say!("tag-lacks-colon", tag = word);
                self.spec.problems.push(Problem::new(
                    Trouble::Broken,
                    message,
                    span_in(self.text, word),
                ));
            }
            return;
        }
        let expanded = self.expander.expand_all(&Value::written(line, start));
        let written = span_in(self.text, own_tag.map_or(line.trim(), |(_, value)| value));
        if let Some((name, value)) = own_tag {
            self.spec.uses_dist |=
                name == "release" && (value.contains("dist") || value.contains("autorelease"));
            let complaint = if !line.contains(':') {
                Some((Trouble::Misread, say!("tag-wide-colon")))
            } else if line.contains(['\u{A0}', '\u{3000}']) {
                Some((Trouble::Misread, say!("tag-has-wide-space")))
            } else if line.starts_with([' ', '\t']) && self.branches.is_empty() {
                Some((Trouble::Irregular, say!("tag-indented")))
            } else {
                None
            };
            let problem = complaint
                .map(|(trouble, message)| Problem::new(trouble, message, start..written.start));
            self.spec.problems.extend(problem);
            // Past a limit, nothing is left of the line but the doubt.
            if let Some(doubt) = expanded.doubt().filter(|_| tag(&expanded.text).is_none()) {
                return self.set(name, Value::computed(doubt.mark()), written);
            }
        }
        for line in expanded.text.lines() {
            if !self.structure(line, true)
                && self.in_force()
                && self.has_tags()
                && let Some((name, value)) = tag(line)
            {
                self.set(name, expanded.part(value), written.clone());
            }
        }
    }

    /// Follows conditionals and sections, and says whether the line was one.
    fn structure(&mut self, line: &str, expanded: bool) -> bool {
        let Some((word, rest)) = directive(line) else {
            return false;
        };
        match word {
            "if" | "ifarch" | "ifnarch" | "ifos" | "ifnos" => {
                let outer = self.expander.doubt;
                let branch = if self.in_force() {
                    self.decide(&word[2..], rest, expanded)
                } else {
                    Branch::Done
                };
                self.enter(branch, outer);
            }
            "elif" | "elifarch" | "elifos" | "else" | "endif" => {
                let Some((branch, outer)) = self.branches.pop() else {
                    return true;
                };
                self.expander.doubt = outer;
                let next = match branch {
                    _ if word == "endif" => return true,
                    Branch::Waiting if word == "else" => Branch::Taken,
                    Branch::Waiting => self.decide(&word[4..], rest, expanded),
                    Branch::Doubtful(_) => branch,
                    Branch::Taken | Branch::Done => Branch::Done,
                };
                self.enter(next, outer);
            }
            _ if SECTIONS
                .iter()
                .any(|section| word.eq_ignore_ascii_case(section))
                && !rest.starts_with(['{', '(']) =>
            {
                // A macro may have the name of a script.
                if self.expander.macros.own(word).is_some() {
                    return false;
                } else if self.in_force() {
                    self.section = self.open_section(&word.to_lowercase(), rest);
                }
            }
            _ => return false,
        }
        true
    }

    fn open_section(&mut self, word: &str, arguments: &str) -> Section {
        match (&mut self.outline, word) {
            (None, _) | (_, "changelog") => Section::End,
            (Some(outline), "package") => {
                let arguments = self.expander.expand_all(&Value::computed(arguments));
                let main = self.spec.name.as_deref().unwrap_or_default();
                outline.add_subpackage(main, &arguments.text, self.expander.doubt);
                Section::Package
            }
            (_, "sourcelist" | "patchlist") => Section::List,
            _ => Section::Other,
        }
    }

    fn enter(&mut self, branch: Branch, outer: Option<Doubt>) {
        self.branches.push((branch, outer));
        if let Branch::Doubtful(doubt) = branch {
            self.expander.doubt = Some(doubt);
        }
    }

    /// `kind` is what follows `%if`: nothing, `arch`, `narch`, `os` or `nos`.
    fn decide(&mut self, kind: &str, condition: &str, expanded: bool) -> Branch {
        let condition = Value::computed(condition.replace("\\\n", " ").replace("\\\r\n", " "));
        let condition = if expanded {
            condition
        } else {
            self.expander.expand_all(&condition)
        };
        let holds = if kind.is_empty() {
            expression::evaluate(&condition.text).map(|term| term.is_true())
        } else {
            let own = if kind.ends_with("os") {
                "linux"
            } else {
                "x86_64"
            };
            match condition
                .text
                .split([' ', '\t', '\r', ','])
                .any(|word| word.eq_ignore_ascii_case(own))
            {
                false if condition.doubt().is_some() => Err(condition.doubt()),
                listed => Ok(listed != kind.starts_with('n')),
            }
        };
        match holds {
            Ok(true) => Branch::Taken,
            Ok(false) => Branch::Waiting,
            Err(doubt) => Branch::Doubtful(doubt.unwrap_or_else(|| {
                self.expander.doubt_because(say!(
                    "condition-invalid",
                    condition = text::clip(condition.text.trim(), 50)
                ))
            })),
        }
    }

    fn set(&mut self, name: &str, value: Value, written: Span) {
        self.spec.uses_dist |= name == "release" && value.text.contains([DIST_MARK, COUNT_START]);
        self.expander.define(name, value.clone(), None, false);
        if self.section == Section::Preamble {
            self.expander
                .define(&name.to_uppercase(), value.clone(), None, false);
        }
        let value = self
            .expander
            .doubt
            .map_or(value, |doubt| Value::computed(doubt.mark()));
        let subpackages = self
            .outline
            .as_mut()
            .map(|outline| &mut outline.subpackages);
        let spec = subpackages
            .and_then(|all| all.last_mut())
            .unwrap_or(&mut self.spec);
        let place = match name {
            "name" => return set_name(spec, value, written),
            "epoch" => &mut spec.epoch,
            "version" => &mut spec.version,
            _ => &mut spec.release,
        };
        let is_certain = |tag: &Tag| tag.value.doubt().is_none();
        let tag = Tag { value, written };
        if place.as_ref().is_some_and(is_certain) && is_certain(&tag) {
            let message = say!("tag-twice", tag = name[..1].to_uppercase() + &name[1..]);
            spec.problems
                .push(Problem::new(Trouble::Broken, message, tag.written.clone()));
        }
        *place = Some(tag);
    }

    fn finish(self) -> Spec {
        let Self {
            mut spec,
            expander,
            text,
            ..
        } = self;
        let tags = [
            ("Epoch", &spec.epoch),
            ("Version", &spec.version),
            ("Release", &spec.release),
        ];
        let is_broken = spec.problems.iter().any(|it| it.trouble == Trouble::Broken);
        let problem = tags.into_iter().find_map(|(name, tag)| {
            let Some(tag) = tag else {
                let trouble = if name == "Release" {
                    Trouble::Misread
                } else {
                    Trouble::Unknown
                };
                let message = say!("tag-missing", tag = name);
                return (name != "Epoch" && !is_broken)
                    .then(|| Problem::new(trouble, message, text::line_at(text, 0)));
            };
            let (trouble, message) = match tag.value.doubt() {
                Some(_) if leaves_macro_open(&text[tag.written.clone()]) => {
                    (Trouble::Broken, say!("tag-leaves-macro-open", tag = name))
                }
                Some(doubt) => (
                    Trouble::Unknown,
                    say!("tag-unknown", tag = name, cause = expander.reason(doubt)),
                ),
                None if is_placeholder(&tag.value.text) => {
                    (Trouble::Unknown, say!("tag-is-placeholder", tag = name))
                }
                None if tag.value.text.contains(':') => {
                    (Trouble::Broken, say!("tag-has-colon", tag = name))
                }
                None if name == "Release" && tag.value.text.contains('-') => {
                    (Trouble::Broken, say!("release-has-hyphen"))
                }
                None => return None,
            };
            Some(Problem::new(trouble, message, tag.written.clone()))
        });
        if problem
            .as_ref()
            .is_some_and(|problem| !problem.trouble.leaves_version())
        {
            // With a placeholder or a stray colon the text is known, but it is no version.
            let placeholder =
                |tag: &&mut Tag| is_placeholder(&tag.value.text) || tag.value.text.contains(':');
            for tag in [&mut spec.epoch, &mut spec.version, &mut spec.release]
                .into_iter()
                .flatten()
                .filter(placeholder)
            {
                tag.value = Value::computed(Doubt(0).mark());
            }
            if let Some(release) = spec
                .release
                .as_mut()
                .filter(|it| it.value.text.contains('-'))
            {
                release.value = Value::computed(Doubt(0).mark());
            }
        }
        spec.problems.extend(problem);
        spec
    }
}
