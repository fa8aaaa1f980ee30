//! `--help` in another language than English.
//!
//! The English is in the doc comments of the commands. Another catalogue has `command-NAME` for
//! each command, with an attribute for each argument, and `values-ARGUMENT` for described values.

use clap::builder::PossibleValue;
use clap::{Arg, Command, CommandFactory};

use super::Cli;
use crate::words::{Phrase, say, wrap};

/// clap breaks lines only at spaces, so they are broken here, to fit 80 columns beside the options.
const COLUMNS: usize = 48;

fn about(command: &str) -> Phrase {
    Phrase::new(format!("command-{command}"))
}

fn name(argument: &Arg) -> &str {
    argument.get_long().unwrap_or(argument.get_id().as_str())
}

/// The command under whose message the argument's help stands.
fn owner<'a>(command: &'a str, argument: &Arg) -> &'a str {
    if argument.is_global_set() || name(argument) == "help" {
        "verlint"
    } else {
        command
    }
}

fn values_of(argument: &Arg) -> Phrase {
    Phrase::new(format!("values-{}", name(argument)))
}

fn listed_values(argument: &Arg) -> Vec<PossibleValue> {
    let mut values = argument.get_possible_values();
    values.retain(|value| !value.is_hide_set() && !argument.is_hide_possible_values_set());
    values
}

/// What clap puts in brackets after the help.
fn notes(argument: &Arg) -> Vec<Phrase> {
    let mut notes = Vec::new();
    if let Some(variable) = argument.get_env() {
        let name = variable.to_string_lossy().into_owned();
        notes.push(say!("help-variable", name));
    }
    if let Some(value) = argument.get_default_values().first()
        && argument.get_action().takes_values()
    {
        let value = value.to_string_lossy().into_owned();
        notes.push(say!("help-default", value));
    }
    notes
}

/// The help for `-h`, and that for `--help` if it describes each value too.
fn helps(command: &str, argument: &Arg) -> (String, Option<String>) {
    let own = about(owner(command, argument)).attribute(name(argument));
    let english = || argument.get_help().map(ToString::to_string);
    let own = own.map(|help| help.to_string()).or_else(english);
    let mut parts = Vec::from_iter(own);
    parts.extend(notes(argument).iter().map(Phrase::to_string));
    let mut long = vec![wrap(&parts.join(" "), COLUMNS)];
    let values = listed_values(argument);
    let names: Vec<_> = values.iter().map(PossibleValue::get_name).collect();
    if !names.is_empty() {
        parts.push(say!("help-values", values = names.join(", ")).to_string());
    }
    let width = names.iter().map(|name| name.len()).max().unwrap_or(0);
    long.extend(names.iter().filter_map(|name| {
        let meaning = values_of(argument).attribute(name)?;
        Some(format!("- {name:width$}  {meaning}"))
    }));
    (
        wrap(&parts.join(" "), COLUMNS),
        (long.len() > 1).then(|| long.join("\n")),
    )
}

fn translate_argument(command: &str, argument: Arg) -> Arg {
    let (short, long) = helps(command, &argument);
    let takes_values = argument.get_action().takes_values();
    argument
        .long_help(long.unwrap_or_else(|| short.clone()))
        .help(short)
        .hide_env(true)
        .hide_default_value(takes_values)
        .hide_possible_values(takes_values)
}

fn translate(mut command: Command) -> Command {
    let name = command.get_name().to_owned();
    if about(&name).is_known() {
        command = command.about(about(&name).to_string()).long_about(None);
    }
    if command.get_after_help().is_some() {
        command = command.after_help(say!("help-exit-status").to_string());
    }
    command
        .term_width(0)
        .mut_args(|argument| translate_argument(&name, argument))
        .mut_subcommands(translate)
}

/// The command line with all that clap adds by itself.
fn built() -> Command {
    let mut command = Cli::command();
    command.build();
    command
}

/// The headings of a page. clap has no setting for most of them.
pub fn translate_headings(page: &str) -> String {
    let headings = [
        ("Usage: ", say!("heading-usage")),
        ("Commands:", say!("heading-commands")),
        ("Arguments:", say!("heading-arguments")),
        ("Options:", say!("heading-options")),
        ("Global options:", say!("heading-global-options")),
    ];
    let replace = |page: String, (english, heading): &(&str, Phrase)| {
        page.replacen(english, &heading.to_string(), 1)
    };
    headings.iter().fold(page.to_owned(), replace)
}

/// The page that this process's arguments ask for, in the spoken language.
pub fn page() -> Option<String> {
    let page = translate(built()).try_get_matches().err()?.render();
    Some(translate_headings(&page.to_string()))
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::words::{Language, audit};

    #[test]
    fn each_command_argument_and_described_value_is_translated_and_nothing_else() {
        let (root, mut wanted) = (built(), BTreeSet::new());
        for command in root.get_subcommands().chain([&root]) {
            wanted.insert(format!("command-{}", command.get_name()));
            for argument in command.get_arguments().filter(|one| !one.is_hide_set()) {
                let (owner, name) = (owner(command.get_name(), argument), name(argument));
                wanted.insert(format!("command-{owner}.{name}"));
                for value in listed_values(argument) {
                    if value.get_help().is_some() {
                        wanted.insert(format!("values-{name}.{}", value.get_name()));
                    }
                }
            }
        }
        for language in &Language::ALL[1..] {
            let parts = audit::parts(*language).into_keys();
            let present = parts.filter(|part| audit::is_help(part)).collect();
            audit::assert_same(language.tag(), &present, &wanted);
        }
    }
}
