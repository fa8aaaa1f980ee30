//! The Fluent catalogue that is compiled into the binary.

use std::sync::LazyLock;

use fluent_bundle::concurrent::FluentBundle;
use fluent_bundle::{FluentArgs, FluentResource};

use super::{Phrase, Value};

static CATALOGUE: LazyLock<FluentBundle<FluentResource>> = LazyLock::new(|| {
    let text = concat!(
        include_str!("../../locales/en/core.ftl"),
        include_str!("../../locales/en/action.ftl"),
        include_str!("../../locales/en/archives.ftl"),
        include_str!("../../locales/en/hooks.ftl"),
        include_str!("../../locales/en/team.ftl"),
    )
    .to_owned();
    let resource = FluentResource::try_new(text).unwrap_or_else(|(readable, _)| readable);
    let mut bundle = FluentBundle::new_concurrent("en".parse().into_iter().collect());
    // Marks of writing direction would end up in the versions that people copy.
    bundle.set_use_isolating(false);
    bundle.add_resource_overriding(resource);
    bundle
});

pub(super) fn has_attribute(key: &str, name: &str) -> bool {
    let message = CATALOGUE.get_message(key);
    message.is_some_and(|message| message.get_attribute(name).is_some())
}

pub(super) fn sentence(phrase: &Phrase) -> String {
    let message = CATALOGUE.get_message(&phrase.key);
    let pattern = message.and_then(|message| match phrase.attribute {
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
    CATALOGUE
        .format_pattern(pattern, Some(&values), &mut Vec::new())
        .into_owned()
}
