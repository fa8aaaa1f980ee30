//! The Fluent catalogues that are compiled into the binary. Each is parsed when it is first needed.

use std::sync::OnceLock;

use fluent_bundle::concurrent::FluentBundle;
use fluent_bundle::{FluentArgs, FluentResource};

use super::{Language, Phrase, Value};

type Catalogue = FluentBundle<FluentResource>;

macro_rules! files {
    ($tag:literal) => {
        concat!(
            include_str!(concat!("../../locales/", $tag, "/core.ftl")),
            include_str!(concat!("../../locales/", $tag, "/action.ftl")),
            include_str!(concat!("../../locales/", $tag, "/archives.ftl")),
            include_str!(concat!("../../locales/", $tag, "/help.ftl")),
            include_str!(concat!("../../locales/", $tag, "/hooks.ftl")),
            include_str!(concat!("../../locales/", $tag, "/team.ftl")),
        )
    };
}

pub(super) fn text(language: Language) -> &'static str {
    match language {
        Language::English => files!("en"),
        Language::Chinese => files!("zh-CN"),
    }
}

static LOADED: [OnceLock<Catalogue>; Language::ALL.len()] =
    [const { OnceLock::new() }; Language::ALL.len()];

fn catalogue(language: Language) -> &'static Catalogue {
    LOADED[language as usize].get_or_init(|| {
        let resource = FluentResource::try_new(text(language).to_owned())
            .unwrap_or_else(|(readable, _)| readable);
        let mut bundle = FluentBundle::new_concurrent(language.tag().parse().into_iter().collect());
        // Marks of writing direction would end up in the versions that people copy.
        bundle.set_use_isolating(false);
        bundle.add_resource_overriding(resource);
        bundle
    })
}

#[cfg(test)]
pub fn loaded() -> Vec<Language> {
    let is_loaded = |language: &Language| LOADED[*language as usize].get().is_some();
    Language::ALL.into_iter().filter(is_loaded).collect()
}

/// The catalogue of the spoken language, or the English one for a message that it lacks.
fn catalogue_with(key: &str) -> &'static Catalogue {
    let spoken = catalogue(Language::spoken());
    if spoken.has_message(key) {
        spoken
    } else {
        catalogue(Language::English)
    }
}

pub(super) fn has(key: &str, attribute: Option<&str>) -> bool {
    let message = catalogue_with(key).get_message(key);
    message.is_some_and(|message| match attribute {
        Some(name) => message.get_attribute(name).is_some(),
        None => message.value().is_some(),
    })
}

pub(super) fn sentence(phrase: &Phrase) -> String {
    let catalogue = catalogue_with(&phrase.key);
    let message = catalogue.get_message(&phrase.key);
    let pattern = message.and_then(|message| match &phrase.attribute {
        Some(name) => Some(message.get_attribute(name)?.value()),
        None => message.value(),
    });
    let Some(pattern) = pattern else {
        return phrase.key.clone();
    };
    let mut values = FluentArgs::new();
    for (name, value) in &phrase.values {
        match value {
            Value::Text(text) => values.set(*name, text.as_str()),
            Value::Count(count) => values.set(*name, *count),
            Value::Phrase(inner) => values.set(*name, sentence(inner)),
        }
    }
    catalogue
        .format_pattern(pattern, Some(&values), &mut Vec::new())
        .into_owned()
}
