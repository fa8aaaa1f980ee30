//! git's objects, read from their raw bytes so that both backends give the same answers.

use jiff::civil::Date;

use crate::text;

/// A SHA-1 or SHA-256 object name.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Id {
    bytes: [u8; 32],
    length: u8,
}

impl Id {
    pub fn from_bytes(raw: &[u8]) -> Option<Self> {
        let mut id = [20, 32].contains(&raw.len()).then_some(Self {
            bytes: [0; 32],
            length: raw.len() as u8,
        })?;
        id.bytes[..raw.len()].copy_from_slice(raw);
        Some(id)
    }

    pub fn from_hex(hex: impl AsRef<[u8]>) -> Option<Self> {
        let hex = hex.as_ref();
        let mut id = [40, 64].contains(&hex.len()).then_some(Self {
            bytes: [0; 32],
            length: (hex.len() / 2) as u8,
        })?;
        // Free of branches, since a walk reads two ids for each commit.
        let digit = |hex: u8| (hex & 15) + 9 * (hex >> 6 & 1);
        for (byte, pair) in id.bytes.iter_mut().zip(hex.chunks_exact(2)) {
            *byte = digit(pair[0]) << 4 | digit(pair[1]);
        }
        hex.iter()
            .fold(true, |valid, digit| valid & digit.is_ascii_hexdigit())
            .then_some(id)
    }

    pub fn as_bytes(&self) -> &[u8] {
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

#[derive(Debug)]
pub struct Commit {
    pub id: Id,
    pub tree: Id,
    /// Empty at a shallow boundary.
    pub parents: Vec<Id>,
    /// It has parents, but this shallow clone lacks them.
    pub cut: bool,
    /// The committer's time, in seconds since 1970.
    pub time: i64,
    offset: i64,
    pub message: String,
}

impl Commit {
    pub(super) fn parse(id: Id, bytes: &[u8], shallow: bool) -> Option<Self> {
        let (head, message) =
            bytes.split_at(memchr::memmem::find(bytes, b"\n\n").unwrap_or(bytes.len()));
        let field = |name: &'static str| {
            head.split(|&byte| byte == b'\n')
                .filter_map(move |line| line.strip_prefix(name.as_bytes()))
        };
        let parents: Vec<_> = field("parent ").map(Id::from_hex).collect::<Option<_>>()?;
        let mut when = field("committer ")
            .next()
            .unwrap_or_default()
            .rsplit(|&byte| byte == b' ');
        let mut number = || {
            when.next()
                .and_then(|digits| str::from_utf8(digits).ok()?.parse::<i64>().ok())
                .unwrap_or(0)
        };
        let zone = number().clamp(-2400, 2400);
        Some(Self {
            id,
            tree: Id::from_hex(field("tree ").next()?)?,
            cut: shallow && !parents.is_empty(),
            parents: if shallow { Vec::new() } else { parents },
            time: number().clamp(0, 1 << 37),
            offset: zone / 100 * 3600 + zone % 100 * 60,
            message: text::decode(message.trim_ascii_start()),
        })
    }

    /// The day on the committer's clock.
    pub fn date(&self) -> Date {
        let moment = jiff::Timestamp::from_second(self.time + self.offset).unwrap_or_default();
        jiff::tz::Offset::UTC.to_datetime(moment).date()
    }
}

/// What a tree or the index holds at a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry {
    pub mode: u32,
    pub id: Id,
}

impl Entry {
    fn kind(&self) -> u32 {
        self.mode & 0o170_000
    }

    pub fn is_tree(&self) -> bool {
        self.kind() == 0o040_000
    }

    pub fn is_link(&self) -> bool {
        self.kind() == 0o120_000
    }

    pub fn is_submodule(&self) -> bool {
        self.kind() == 0o160_000
    }
}
