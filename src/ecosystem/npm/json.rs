//! JSON with the places of its strings.

use std::borrow::Cow;

use foldhash::HashMap;
use jsonc_parser::ast::Value;
use jsonc_parser::common::{Range, Ranged};
use jsonc_parser::{CollectOptions, CommentCollectionStrategy, ParseOptions, parse_to_ast};

use crate::model::problem::{mistyped, start_of};
use crate::model::toml::Located;
use crate::model::{Problem, Trouble};
use crate::text::{Source, Span, span_in};
use crate::words::say;

/// Of all that the parser can be lenient about, only comments are read past.
const SYNTAX: ParseOptions = ParseOptions {
    allow_comments: true,
    allow_loose_object_property_names: false,
    allow_trailing_commas: false,
    allow_missing_commas: false,
    allow_single_quoted_strings: false,
    allow_hexadecimal_numbers: false,
    allow_unary_plus_numbers: false,
    allow_bare_decimal_point_numbers: false,
    allow_non_finite_numbers: false,
    allow_extended_string_escapes: false,
};

pub enum Json {
    Object(HashMap<String, Json>),
    List(Vec<Json>),
    True,
    Text(Located),
    /// A string with escapes in it, so that its value does not stand in the file.
    Escaped(String),
    Other,
}

impl Json {
    fn of(value: Value, text: &str) -> Self {
        match value {
            Value::Object(object) => {
                // npm takes `null` for a key that is left out.
                let entries = object.properties.into_iter();
                let entries = entries.filter(|it| !matches!(it.value, Value::NullKeyword(_)));
                let entries = entries.map(|it| (it.name.into_string(), Self::of(it.value, text)));
                Self::Object(entries.collect())
            }
            Value::StringLit(string) => match string.value {
                Cow::Borrowed(value) => Self::Text(Located {
                    value: value.to_owned(),
                    span: span_in(text, value),
                }),
                Cow::Owned(value) => Self::Escaped(value),
            },
            Value::Array(list) => Self::List(
                list.elements
                    .into_iter()
                    .map(|it| Self::of(it, text))
                    .collect(),
            ),
            Value::BooleanLit(flag) if flag.value => Self::True,
            _ => Self::Other,
        }
    }

    /// Of two equal keys the last counts, as in JavaScript.
    pub fn get(&self, keys: &[&str]) -> Option<&Self> {
        keys.iter().try_fold(self, |value, key| match value {
            Self::Object(entries) => entries.get(*key),
            _ => None,
        })
    }

    pub fn as_str(&self) -> Option<&str> {
        match self {
            Self::Text(Located { value, .. }) | Self::Escaped(value) => Some(value),
            _ => None,
        }
    }
}

/// The document, and the first comment in it; or why it cannot be read.
pub fn parse(source: &Source) -> Result<(Json, Option<Span>), Problem> {
    let (text, start) = (&source.text, start_of(&source.text));
    let span = |range: Range| start + range.start..start + range.end;
    let invalid = |cause: String, span: Span| {
        mistyped(source, span.start, "npm")
            .unwrap_or_else(|| Problem::new(Trouble::Broken, say!("json-invalid", cause), span))
    };
    let collect = CollectOptions {
        comments: CommentCollectionStrategy::Separate,
        tokens: false,
    };
    let parsed = parse_to_ast(&text[start..], &collect, &SYNTAX)
        .map_err(|error| invalid(error.kind().to_string(), span(error.range())))?;
    let comments = parsed.comments.unwrap_or_default();
    let comment = comments
        .all_comments()
        .first()
        .map(|first| span(first.range()));
    let value = parsed
        .value
        .ok_or_else(|| Problem::new(Trouble::Broken, say!("file-states-no-version"), 0..0))?;
    Ok((Json::of(value, text), comment))
}
