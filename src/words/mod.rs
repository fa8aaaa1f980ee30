//! Everything that is said to a person. Code makes a [`Phrase`], which is a key with named values;
//! the sentences are in `locales/`, and are not read until one is shown.

#[cfg(test)]
pub mod audit;
mod catalogue;
mod causes;
mod language;
mod width;

use std::fmt;

#[cfg(test)]
pub use self::catalogue::loaded;
pub use self::causes::with_causes;
pub use self::language::Language;
pub use self::width::{pad, wrap};

/// A phrase: `say!("sorts-below", new, old = release.version)`.
macro_rules! say {
    ($key:literal $(, $name:ident $(= $value:expr)?)* $(,)?) => {
        $crate::words::Phrase::new($key)
            $(.with(stringify!($name), &$crate::words::say!(@value $name $(= $value)?)))*
    };
    (@value $name:ident) => { $name };
    (@value $name:ident = $value:expr) => { $value };
}
pub(crate) use say;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Phrase {
    key: String,
    attribute: Option<Box<str>>,
    values: Vec<(&'static str, Value)>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    Text(String),
    /// A number that a sentence may agree with.
    Count(usize),
    Phrase(Phrase),
}

pub trait ToValue {
    fn to_value(&self) -> Value;
}

impl ToValue for str {
    fn to_value(&self) -> Value {
        Value::Text(self.to_owned())
    }
}

impl ToValue for String {
    fn to_value(&self) -> Value {
        Value::Text(self.clone())
    }
}

impl ToValue for usize {
    fn to_value(&self) -> Value {
        Value::Count(*self)
    }
}

impl ToValue for Phrase {
    fn to_value(&self) -> Value {
        Value::Phrase(self.clone())
    }
}

impl ToValue for std::path::Path {
    fn to_value(&self) -> Value {
        Value::Text(crate::text::from_path(self))
    }
}

impl ToValue for std::path::PathBuf {
    fn to_value(&self) -> Value {
        self.as_path().to_value()
    }
}

impl ToValue for anyhow::Error {
    fn to_value(&self) -> Value {
        Value::Text(with_causes(self))
    }
}

impl<T: ToValue + ?Sized> ToValue for &T {
    fn to_value(&self) -> Value {
        (**self).to_value()
    }
}

impl Phrase {
    pub fn new(key: impl Into<String>) -> Self {
        Self {
            key: key.into(),
            attribute: None,
            values: Vec::new(),
        }
    }

    pub fn with(mut self, name: &'static str, value: &(impl ToValue + ?Sized)) -> Self {
        self.values.push((name, value.to_value()));
        self
    }

    /// A sentence that goes with this one and shares its values, such as its `help`.
    pub fn attribute(&self, name: &str) -> Option<Self> {
        catalogue::has(&self.key, Some(name)).then(|| Self {
            attribute: Some(name.into()),
            ..self.clone()
        })
    }

    /// Whether there is a sentence for it.
    /// Whether both are one sentence, whatever their values.
    pub fn is_like(&self, other: &Self) -> bool {
        self.key == other.key
    }

    pub fn is_known(&self) -> bool {
        catalogue::has(&self.key, self.attribute.as_deref())
    }
}

impl fmt::Display for Phrase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&catalogue::sentence(self))
    }
}

impl std::error::Error for Phrase {}
