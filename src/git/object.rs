//! What git records: ids, commits, entries of trees, and refs.

use jiff::civil::Date;

use crate::words::{ToValue, Value};

/// A SHA-1 or SHA-256 object name.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Id {
    bytes: [u8; 32],
    length: u8,
}

impl Id {
    pub(super) fn from_bytes(raw: &[u8]) -> Self {
        let (mut bytes, length) = ([0; 32], raw.len().min(32));
        bytes[..length].copy_from_slice(&raw[..length]);
        Self {
            bytes,
            length: length as u8,
        }
    }

    pub fn from_hex(hex: impl AsRef<str>) -> Option<Self> {
        let hex = hex.as_ref();
        if ![40, 64].contains(&hex.len()) || !hex.bytes().all(|digit| digit.is_ascii_hexdigit()) {
            return None;
        }
        let pairs = (0..hex.len())
            .step_by(2)
            .map(|at| u8::from_str_radix(&hex[at..at + 2], 16).ok());
        Some(Self::from_bytes(&pairs.collect::<Option<Vec<_>>>()?))
    }

    pub(super) fn as_bytes(&self) -> &[u8] {
        &self.bytes[..self.length.into()]
    }

    pub fn short(&self) -> String {
        self.to_string()[..7].to_owned()
    }
}

impl std::fmt::Display for Id {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.as_bytes()
            .iter()
            .try_for_each(|byte| write!(f, "{byte:02x}"))
    }
}

impl std::fmt::Debug for Id {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        std::fmt::Display::fmt(self, f)
    }
}

impl ToValue for Id {
    fn to_value(&self) -> Value {
        Value::Text(self.to_string())
    }
}

/// It has no time of day, so that nothing can be ordered by a clock.
#[derive(Debug)]
pub struct Commit {
    pub id: Id,
    pub tree: Id,
    /// Empty at a shallow boundary.
    pub parents: Vec<Id>,
    /// It has parents, but this shallow clone lacks them.
    pub cut: bool,
    /// The day on the committer's clock.
    pub date: Date,
    /// The author's address.
    pub author: String,
    pub message: String,
}

/// The day of a commit's time and its offset from UTC.
pub(super) fn day(seconds: i64, offset_minutes: i64) -> Date {
    let local = seconds
        .saturating_add(offset_minutes * 60)
        .clamp(0, 1 << 37);
    let moment = jiff::Timestamp::from_second(local).unwrap_or_default();
    jiff::tz::Offset::UTC.to_datetime(moment).date()
}

/// What a tree or the index holds at a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry {
    pub mode: u32,
    pub id: Id,
}

impl Entry {
    pub(super) const TREE: u32 = 0o040_000;

    fn kind(&self) -> u32 {
        self.mode & 0o170_000
    }

    pub fn is_tree(&self) -> bool {
        self.kind() == Self::TREE
    }

    pub fn is_link(&self) -> bool {
        self.kind() == 0o120_000
    }

    pub fn is_submodule(&self) -> bool {
        self.kind() == 0o160_000
    }
}

/// A path whose entry differs between two snapshots.
#[derive(Clone, Debug)]
pub struct Change {
    pub path: String,
    pub old: Option<Entry>,
    pub new: Option<Entry>,
}

/// A tag or a branch, named without its `refs/…/`.
#[derive(Clone, Debug)]
pub struct Ref {
    pub name: String,
    /// What it points to; for a tag object, what that is for where git has recorded it.
    pub(super) id: Id,
}

impl Ref {
    pub fn new(name: &str, id: Id) -> Self {
        Self {
            name: name.to_owned(),
            id,
        }
    }
}
