//! The grammar of deepin's versions. It takes any Debian version apart, right or wrong.

use crate::model::version::{Parts, number};
use crate::text::Span;

#[derive(Clone)]
pub struct Layout<'a> {
    pub text: &'a str,
    /// The version without `+dp`, `+u` and `+rb`.
    pub stem: &'a str,
    /// The Debian version that deepin built on.
    pub base: &'a str,
    pub suffix: Option<Suffix<'a>>,
    /// M and N of `+dpMuN`.
    pub security: Option<(&'a str, &'a str)>,
    pub commits: Option<&'a str>,
    pub rebuild: Option<&'a str>,
}

/// `+` `deepin` `2` `.1`, and whatever follows that the scheme does not know.
#[derive(Clone)]
pub struct Suffix<'a> {
    pub joint: &'a str,
    pub counter: &'a str,
    pub branch: Option<&'a str>,
    pub extra: &'a str,
}

impl<'a> Layout<'a> {
    pub fn of(text: &'a str) -> Self {
        let (mut stem, mut security, mut commits, mut rebuild) = (text, None, None, None);
        while let Some((rest, tag)) = stem.rsplit_once('+') {
            let numbered = |prefix| {
                tag.strip_prefix(prefix)
                    .filter(|digits| number::is_number(digits))
            };
            let update = tag
                .strip_prefix("dp")
                .and_then(|numbers| numbers.split_once('u'));
            let update = update
                .filter(|(major, count)| number::is_number(major) && number::is_number(count));
            match (numbered("u"), numbered("rb"), update) {
                (Some(digits), ..) => commits = commits.or(Some(digits)),
                (_, Some(digits), _) => rebuild = rebuild.or(Some(digits)),
                (.., Some(update)) => security = security.or(Some(update)),
                _ => break,
            }
            stem = rest;
        }
        let tail = Parts::of(stem).tail_span().start;
        let Some(word) = stem[tail..].find("deepin").map(|at| tail + at) else {
            return Self {
                text,
                stem,
                base: stem,
                suffix: None,
                security,
                commits,
                rebuild,
            };
        };
        let base = stem[..word]
            .strip_suffix(['+', '.', '~', '-'])
            .unwrap_or(&stem[..word]);
        let (counter, rest) = number::split_leading(&stem[word + "deepin".len()..]);
        let (branch, extra) = match rest.strip_prefix('.').map(number::split_leading) {
            Some((digits, extra)) if !digits.is_empty() => (Some(digits), extra),
            _ => (None, rest),
        };
        let suffix = Some(Suffix {
            joint: &stem[base.len()..word],
            counter,
            branch,
            extra,
        });
        Self {
            text,
            stem,
            base,
            suffix,
            security,
            commits,
            rebuild,
        }
    }

    pub fn is_native(&self) -> bool {
        Parts::of(self.stem).is_native()
    }

    /// The Y of `deepinY`, which is 0 where deepin changed nothing.
    pub fn counter(&self) -> &'a str {
        number::trim(self.suffix.as_ref().map_or("", |suffix| suffix.counter))
    }

    /// The version with `deepin{counter}` in place of its suffix and tags, joined as it is now.
    pub fn with_counter(&self, counter: &str) -> String {
        let fresh = if self.is_native() { "+" } else { "" };
        format!(
            "{}{}deepin{counter}",
            self.base,
            self.suffix.as_ref().map_or(fresh, |suffix| suffix.joint)
        )
    }

    pub fn with_deepin0(&self) -> String {
        match &self.suffix {
            Some(suffix) if !suffix.counter.is_empty() => self.text.to_owned(),
            _ => self.with_counter("0") + self.tags(),
        }
    }

    /// `+dp`, `+u` and `+rb` as written.
    pub fn tags(&self) -> &'a str {
        &self.text[self.stem.len()..]
    }

    /// The version with its tags in their right order and form.
    pub fn tidy(&self) -> String {
        let counted = |digits: &'a str| {
            if number::is_zero(digits) {
                "1"
            } else {
                number::trim(digits)
            }
        };
        let tags = [
            self.security
                .map(|(major, count)| format!("+dp{}u{}", number::trim(major), counted(count))),
            self.commits
                .filter(|digits| !number::is_zero(digits))
                .map(|digits| format!("+u{:0>3}", number::trim(digits))),
            self.rebuild.map(|digits| format!("+rb{}", counted(digits))),
        ];
        std::iter::once(self.stem.to_owned())
            .chain(tags.into_iter().flatten())
            .collect()
    }

    /// The version as it stands in git.
    pub fn unbuilt(&self) -> String {
        Self {
            commits: None,
            rebuild: None,
            ..self.clone()
        }
        .tidy()
    }

    pub fn suffix_span(&self) -> Span {
        self.base.len()..self.stem.len()
    }

    pub fn tags_span(&self) -> Span {
        self.stem.len()..self.text.len()
    }
}
