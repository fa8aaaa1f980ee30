//! The languages that verlint speaks, and which one a locale asks for.

use std::str::FromStr;
use std::sync::OnceLock;

use super::{Phrase, say};
use crate::text::variable;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Language {
    #[default]
    English,
    Chinese,
}

static SPOKEN: OnceLock<Language> = OnceLock::new();

impl Language {
    pub const ALL: [Self; 2] = [Self::English, Self::Chinese];

    /// Its folder in `locales/`, and its name for `--lang`.
    pub fn tag(self) -> &'static str {
        match self {
            Self::English => "en",
            Self::Chinese => "zh-CN",
        }
    }

    /// Makes this the language of the whole run. With one language to a process, a phrase that
    /// became a string early cannot carry another into a report for a program.
    pub fn speak(self) {
        SPOKEN.get_or_init(|| self);
    }

    pub fn spoken() -> Self {
        SPOKEN.get().copied().unwrap_or_default()
    }

    /// The language of a locale such as `zh_CN.UTF-8`, or of a tag such as `zh-Hans`.
    fn named(name: &str) -> Option<Self> {
        let name = name.split(['.', '@']).next()?.trim().to_ascii_lowercase();
        match name.split(['_', '-']).collect::<Vec<_>>()[..] {
            ["en", ..] | ["c" | "posix"] => Some(Self::English),
            ["zh"] | ["zh", "cn" | "sg" | "hans", ..] => Some(Self::Chinese),
            _ => None,
        }
    }

    /// What the environment asks for, in gettext's order.
    pub fn of_locale() -> Self {
        let first = |names: &[&str]| names.iter().find_map(|name| variable(name));
        let is_plain = |locale: &str| matches!(locale, "C" | "POSIX");
        let locale = match (first(&["LC_ALL", "LC_MESSAGES"]), variable("LANG")) {
            // A script asks for English with `LC_ALL=C.UTF-8`. As `LANG`, that is only a container's default.
            (Some(locale), _) if locale.starts_with("C.") => return Self::English,
            (Some(locale), _) | (None, Some(locale)) if !is_plain(&locale) => locale,
            _ => return Self::English,
        };
        if first(&["LC_ALL", "LC_CTYPE", "LANG"]).is_some_and(|locale| garbles_utf8(&locale)) {
            return Self::English;
        }
        let wishes = variable("LANGUAGE").unwrap_or(locale);
        wishes.split(':').find_map(Self::named).unwrap_or_default()
    }
}

/// Whether the locale names another encoding, as `zh_CN.GBK` does.
fn garbles_utf8(locale: &str) -> bool {
    locale.split_once('.').is_some_and(|(_, encoding)| {
        let encoding = encoding.to_ascii_lowercase().replace('-', "");
        !encoding.starts_with("utf8")
    })
}

impl FromStr for Language {
    type Err = Phrase;

    fn from_str(typed: &str) -> Result<Self, Phrase> {
        Self::named(&crate::text::typed(typed)).ok_or_else(|| {
            let all = Self::ALL.map(Self::tag).join(", ");
            say!("language-unknown", all)
        })
    }
}
