//! What one `pom.xml` says by itself. No entity is expanded, and no other file is opened.

use std::sync::Arc;

use quick_xml::Reader;
use quick_xml::events::Event;

use crate::model::manifest::maven::{Coordinates, Form, Model, Value};
use crate::model::problem::{start_of, unreadable};
use crate::model::{Problem, Trouble};
use crate::text::{Source, Span, Spot, span_in};
use crate::words::{Phrase, say};

/// How deeply elements may be nested.
const MAX_DEPTH: usize = 256;

pub fn text_of(value: &Option<Value>) -> Option<&str> {
    value.as_ref().map(|value| value.spot.text())
}

/// An element whose end has not come yet.
struct Open<'t> {
    name: &'t str,
    /// Where its text is so far. Without any, that is just after its tag.
    text: Span,
    form: Form,
    children: Coordinates,
    profile: Profile,
}

#[derive(Default)]
struct Profile {
    is_default: bool,
    properties: Vec<(String, Value)>,
}

impl<'t> Open<'t> {
    fn new(text: &'t str, tag: Span, form: Form) -> Self {
        let is_end = |c: char| c.is_whitespace() || matches!(c, '/' | '>');
        let written = text[tag.clone()].trim_start_matches('<');
        Self {
            name: written.split(is_end).next().unwrap_or_default(),
            text: tag.end..tag.end,
            form,
            children: Coordinates::default(),
            profile: Profile::default(),
        }
    }

    fn add_text(&mut self, span: Span) {
        if self.text.is_empty() && !span.is_empty() {
            self.text = span;
        } else if !span.is_empty() {
            (self.text.end, self.form) = (span.end, Form::Marked);
        }
    }
}

impl Model {
    /// Takes what is wanted of an element that has ended.
    fn take(&mut self, source: &Arc<Source>, element: Open, above: &mut [Open]) {
        let value = Value {
            spot: Spot::new(source, element.text),
            form: element.form,
        };
        match (&mut *above, element.name) {
            ([], _) => self.own = element.children,
            ([_], "parent") => self.parent = Some(element.children),
            (
                [
                    _,
                    Open {
                        name: "properties", ..
                    },
                ],
                name,
            ) => {
                // A profile that is active outranks the pom's own property, wherever it stands.
                self.properties.entry(name.to_owned()).or_insert(value);
            }
            (
                [
                    _,
                    _,
                    profile @ Open {
                        name: "profile", ..
                    },
                    Open {
                        name: "properties", ..
                    },
                ],
                name,
            ) => {
                profile.profile.properties.push((name.to_owned(), value));
            }
            ([_, _, profile, _], "activeByDefault") => {
                profile.profile.is_default = value.spot.text() == "true"
            }
            ([_, _], "profile") if element.profile.is_default => {
                self.properties.extend(element.profile.properties)
            }
            (
                [
                    ..,
                    Open {
                        name: "modules" | "subprojects",
                        ..
                    },
                ],
                "module" | "subproject",
            ) => {
                let module = value.spot.text().to_owned();
                if above.len() == 2 {
                    self.plain_modules.push(module.clone());
                }
                self.modules.push(module);
            }
            (
                [
                    _,
                    Open {
                        name: "dependencies",
                        ..
                    },
                ],
                "dependency",
            ) => {
                self.dependencies.push(element.children);
            }
            (
                _,
                "dependency"
                | "plugin"
                | "extension"
                | "path"
                | "annotationProcessorPath"
                | "artifactItem"
                | "relocation",
            ) => self.other_uses.push(element.children),
            ([.., holder], "groupId") => holder.children.group = Some(value),
            ([.., holder], "artifactId") => holder.children.artifact = Some(value),
            ([.., holder], "version") => holder.children.version = Some(value),
            ([.., holder], "relativePath") => holder.children.relative_path = Some(value),
            ([.., holder], "scope") => holder.children.scope = Some(value),
            _ => {}
        }
    }
}

pub fn read(source: &Arc<Source>) -> Result<Model, Problem> {
    let text = source.text.as_str();
    if let Some(problem) = unreadable(text) {
        return Err(problem);
    }
    // The reader would drop a byte order mark without counting it.
    let start = text.len() - text[start_of(text)..].trim_start_matches('\u{FEFF}').len();
    let offset = |position: u64| text.floor_char_boundary(start + position as usize);
    let broken = |message: Phrase, span: Span| Err(Problem::new(Trouble::Broken, message, span));
    let mut reader = Reader::from_str(&text[start..]);
    let (mut model, mut open) = (Model::default(), Vec::<Open>::new());
    loop {
        let from = offset(reader.buffer_position());
        let event = match reader.read_event() {
            Ok(event) => event,
            Err(error) => {
                let at = offset(reader.error_position());
                let message = say!(
                    "xml-invalid",
                    cause = format!("{:#}", anyhow::Error::from(error))
                );
                return broken(message, at..text.ceil_char_boundary(at + 1));
            }
        };
        let span = from..offset(reader.buffer_position());
        let ended = match event {
            Event::Start(_) if open.len() == MAX_DEPTH => {
                return broken(say!("xml-too-deep", most = MAX_DEPTH), span);
            }
            Event::Start(_) => {
                open.push(Open::new(text, span, Form::Plain));
                None
            }
            Event::Empty(_) => Some(Open::new(text, span, Form::Closed)),
            Event::End(_) => open.pop(),
            Event::Text(_) | Event::CData(_) | Event::GeneralRef(_) => {
                let written = &text[span];
                let data = written
                    .strip_prefix("<![CDATA[")
                    .and_then(|rest| rest.strip_suffix("]]>"));
                if let Some(holder) = open.last_mut() {
                    holder.add_text(span_in(text, data.unwrap_or(written).trim()));
                    if matches!(event, Event::GeneralRef(_)) {
                        holder.form = Form::Marked;
                    }
                }
                None
            }
            Event::Eof => {
                return match open.last() {
                    Some(last) => broken(
                        say!("xml-unclosed", name = last.name),
                        span_in(text, last.name),
                    ),
                    None => broken(say!("xml-is-no-pom"), 0..0),
                };
            }
            _ => None,
        };
        let Some(element) = ended else { continue };
        if open.is_empty() && element.name != "project" {
            return broken(say!("xml-is-no-pom"), span_in(text, element.name));
        }
        model.take(source, element, &mut open);
        if open.is_empty() {
            return Ok(model);
        }
    }
}
