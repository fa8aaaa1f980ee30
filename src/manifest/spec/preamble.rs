//! Reads a spec up to its first section: the conditionals, and the tags of the main package.

use super::expand::Expander;
use super::value::{COUNT_START, DIST_MARK, Doubt, Value};
use super::{Spec, Tag, expression};
use crate::manifest::{Problem, Trouble, is_placeholder, span_in, start_of};
use crate::text::{self, Span};
use crate::words::say;

const SECTIONS: [&str; 8] = [
    "description",
    "package",
    "prep",
    "build",
    "install",
    "files",
    "changelog",
    "check",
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

struct Reader<'a> {
    text: &'a str,
    expander: Expander,
    /// Each open `%if`, with the doubt that was in force outside it.
    branches: Vec<(Branch, Option<Doubt>)>,
    spec: Spec,
    finished: bool,
}

/// The tags, without a look at the rest of the file.
pub fn evaluate(text: &str) -> Spec {
    let mut reader = Reader {
        text,
        expander: Expander::new(text.len()),
        branches: Vec::new(),
        spec: Spec::default(),
        finished: false,
    };
    let (mut at, mut tags_left) = (start_of(text), count_tags(text));
    while at < text.len() && !reader.finished {
        let rest = &text[at..];
        let physical = rest.find('\n').unwrap_or(rest.len());
        let single = !reader.in_force()
            || rest.trim_start_matches([' ', '\t']).starts_with('#') && !defines(&rest[..physical]);
        let single = single || memchr::memchr2(b'%', b'\\', &rest.as_bytes()[..physical]).is_none();
        let length = if single {
            physical
        } else {
            reader.expander.line_length(rest)
        };
        reader.line(at, &rest[..length]);
        at += length + 1;
        // Most of a preamble is dependencies, after the last tag that matters.
        tags_left = tags_left.saturating_sub(tag(&rest[..physical]).is_some().into());
        reader.finished |=
            tags_left == 0 && reader.spec.version.is_some() && reader.spec.release.is_some();
    }
    reader.finish()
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

fn defines(line: &str) -> bool {
    line.contains('%')
        && ["global", "define", "bcond"]
            .iter()
            .any(|word| line.contains(word))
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

impl Reader<'_> {
    fn in_force(&self) -> bool {
        self.branches
            .last()
            .is_none_or(|(branch, _)| matches!(branch, Branch::Taken | Branch::Doubtful(_)))
    }

    fn line(&mut self, start: usize, line: &str) {
        if self.structure(line, false) || !self.in_force() {
            return;
        }
        let own_tag = tag(line);
        if own_tag.is_none() && !line.trim_start().starts_with('%') && !defines(line) {
            return;
        }
        let expanded = self.expander.expand_all(&Value::written(line, start));
        let written = span_in(self.text, own_tag.map_or(line.trim(), |(_, value)| value));
        if let Some((name, value)) = own_tag {
            self.spec.uses_dist |=
                name == "release" && (value.contains("dist") || value.contains("autorelease"));
            if line.starts_with([' ', '\t']) && name != "name" && self.branches.is_empty()
                || !line.contains(':')
            {
                let message = if line.contains(':') {
                    say!("tag-indented")
                } else {
                    say!("tag-wide-colon")
                };
                self.spec.problems.push(Problem::new(
                    Trouble::Misread,
                    message,
                    start..written.start,
                ));
            }
            // Past a limit, nothing is left of the line but the doubt.
            if let Some(doubt) = expanded.doubt().filter(|_| tag(&expanded.text).is_none()) {
                return self.set(name, Value::computed(doubt.mark()), written);
            }
        }
        for line in expanded.text.lines() {
            if !self.structure(line, true)
                && self.in_force()
                && !self.finished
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
            _ if SECTIONS.contains(&word) => self.finished |= self.in_force(),
            _ => return false,
        }
        true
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
        self.expander
            .define(&name.to_uppercase(), value.clone(), None, false);
        let value = self
            .expander
            .doubt
            .map_or(value, |doubt| Value::computed(doubt.mark()));
        match name {
            "name" => self.spec.name = value.doubt().is_none().then_some(value.text),
            "epoch" => self.spec.epoch = Some(Tag { value, written }),
            "version" => self.spec.version = Some(Tag { value, written }),
            _ => self.spec.release = Some(Tag { value, written }),
        }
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
        let problem = tags.into_iter().find_map(|(name, tag)| {
            let Some(tag) = tag else {
                let trouble = if name == "Release" {
                    Trouble::Misread
                } else {
                    Trouble::Unknown
                };
                let message = say!("tag-missing", tag = name);
                return (name != "Epoch")
                    .then(|| Problem::new(trouble, message, text::line_at(text, 0)));
            };
            let (trouble, message) = match tag.value.doubt() {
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
                None => return None,
            };
            Some(Problem::new(trouble, message, tag.written.clone()))
        });
        if problem
            .as_ref()
            .is_some_and(|problem| problem.trouble != Trouble::Misread)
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
        }
        spec.problems.extend(problem);
        spec
    }
}
