//! An upstream version as any file may spell it: `1.2.0`, `1_2_0`, `1.2.0.1`, `1.2.0-rc.1` or `1.2`.

use crate::model::version::{Syntax, Version, number, spelling};
use crate::text::{Span, regex};

/// The part of a package's version that other files repeat.
#[derive(Clone, Debug)]
pub struct Upstream {
    numbers: Vec<String>,
    /// With the separator before it. It is empty for a final release.
    prerelease: String,
    /// Only the first two numbers of a longer version, as in `demo = "1.2"`.
    is_short: bool,
    /// The package has it after `+really`.
    pub is_rollback: bool,
}

/// How a line writes a prerelease.
#[derive(Clone)]
pub enum PrereleaseStyle {
    /// It has held none, and gets the form that most files take.
    SemVer,
    /// Just as the package's version has it.
    Verbatim,
    /// With the separators of this earlier one.
    Like(String),
}

impl PartialEq for Upstream {
    fn eq(&self, other: &Self) -> bool {
        self.is_spelt_as(&other.to_string())
    }
}

impl std::fmt::Display for Upstream {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}{}", self.numbers.join("."), self.prerelease)
    }
}

/// The numbers that a text starts with, and the prerelease after them. A letter, as in `1.0.9a`, counts as one,
/// since most lines cannot hold it either.
fn split(text: &str) -> Option<(&str, &str)> {
    let end = text.find(|c: char| !c.is_ascii_digit() && c != '.' && c != '_');
    let numbers = text[..end.unwrap_or(text.len())].trim_end_matches(['.', '_']);
    let rest = &text[numbers.len()..];
    // Most versions have no letter, and spare the hook compiling the pattern.
    let word = rest.strip_prefix(['-', '~', '.', '_']).unwrap_or(rest);
    let prerelease = match word.starts_with(char::is_alphabetic) {
        true => regex!(
            r"(?i)^([-~._]?((alpha|beta|rc|pre|dev|snapshot)([.-]?\d+)?|[abm]\d{1,2})|[a-z])\b"
        )
        .find(rest),
        false => None,
    };
    number::starts_with_digit(numbers).then(|| (numbers, prerelease.map_or("", |it| it.as_str())))
}

/// Where a line has numbers, each with any prerelease after it. A checksum counts as one.
pub fn numbers_in(line: &str) -> Vec<Span> {
    let (mut places, mut at) = (Vec::new(), 0);
    while let Some(start) = line[at..]
        .find(|c: char| c.is_ascii_digit())
        .map(|found| at + found)
    {
        let is_of_word = |c: char| c.is_ascii_alphanumeric();
        let word = at + line[at..start].trim_end_matches(is_of_word).len()
            ..line.len() - line[start..].trim_start_matches(is_of_word).len();
        let is_hash = word.len() >= 32
            || word.len() >= 7
                && line[word.clone()]
                    .bytes()
                    .all(|byte| byte.is_ascii_hexdigit())
                && !number::is_number(&line[word.clone()]);
        let place = match split(&line[start..]) {
            Some((numbers, "-dev")) if is_in_library_name(line, start) => {
                start..start + numbers.len()
            }
            Some((numbers, prerelease)) if !is_hash => {
                start..start + numbers.len() + prerelease.len()
            }
            _ => word,
        };
        at = place.end;
        places.push(place);
    }
    places
}

/// In a package's name such as `libdemo-1.2-dev`, the end marks no prerelease.
fn is_in_library_name(line: &str, at: usize) -> bool {
    let is_of_name = |c: char| c.is_ascii_alphanumeric() || "+.-".contains(c);
    let name = &line[line[..at].trim_end_matches(is_of_name).len()..];
    let name = name.split(|c| !is_of_name(c)).next().unwrap_or_default();
    name.starts_with("lib") && name.ends_with("-dev")
}

impl Upstream {
    pub fn of(version: &Version) -> Option<Self> {
        let own = if version.syntax.is_packaging() {
            version.upstream()
        } else {
            version
        };
        let (numbers, prerelease) = split(own.rsplit("+really").next()?)?;
        // A prerelease with a word of its own, such as `1.0.0-next.1`, must not pass for the final release.
        if version.syntax == Syntax::SemVer && prerelease.is_empty() && version.is_prerelease() {
            return None;
        }
        Some(Self {
            numbers: numbers.split(['.', '_']).map(String::from).collect(),
            prerelease: prerelease.to_owned(),
            is_short: false,
            is_rollback: own.contains("+really"),
        })
    }

    /// The short form of a final release that has more than two numbers.
    pub fn short(&self) -> Option<Self> {
        (self.numbers.len() > 2 && !self.is_prerelease()).then(|| Self {
            numbers: self.numbers[..2].to_vec(),
            prerelease: String::new(),
            is_short: true,
            ..*self
        })
    }

    /// In the short form if `other` is, where it has one.
    pub fn shortened_like(&self, other: &Self) -> Self {
        match self.short() {
            Some(short) if other.is_short => short,
            _ => self.clone(),
        }
    }

    /// Whether its third number is more than 0.
    pub fn is_point_release(&self) -> bool {
        self.numbers.get(2).is_some_and(|it| !number::is_zero(it))
    }

    pub fn is_prerelease(&self) -> bool {
        !self.prerelease.is_empty()
    }

    pub fn is_below(&self, other: &Self) -> bool {
        let [own, other] = [self, other].map(|it| it.to_string().replace('-', "~"));
        Syntax::Debian.is_above(&other, &own)
    }

    fn is_spelt_as(&self, text: &str) -> bool {
        let own = self.to_string();
        own == text || spelling::canonical(&own) == spelling::canonical(text)
    }

    /// Whether a file may hold it at all, which spares reading its lines.
    pub fn may_be_in(&self, text: &str) -> bool {
        let trimmed = Vec::from_iter(self.numbers.iter().map(|it| number::trim(it)));
        let is_digit = |c: char| c.is_ascii_digit();
        // A drawing's coordinates hold any short version as a part of other numbers.
        let stands_alone = |numbers: String| {
            text.match_indices(&numbers).any(|(at, _)| {
                !text[..at].ends_with(is_digit) && !text[at + numbers.len()..].starts_with(is_digit)
            })
        };
        let has =
            |joint| stands_alone(self.numbers.join(joint)) || stands_alone(trimmed.join(joint));
        has(".") || has("_")
    }

    /// Whether these numbers of a line are this version, perhaps with further numbers after it.
    /// After a short form they would be those of one release.
    pub fn is_held_by(&self, place: &str) -> bool {
        let Some((numbers, prerelease)) =
            split(place).filter(|(a, b)| a.len() + b.len() == place.len())
        else {
            return false;
        };
        let mut held = numbers.split(['.', '_']);
        self.numbers.iter().all(|own| {
            held.next()
                .is_some_and(|held| held == own || held == number::trim(own))
        }) && !(self.is_short && held.next().is_some())
            && self.is_spelt_as(&format!("{}{prerelease}", self.numbers.join(".")))
    }

    /// The style of a place that holds this prerelease.
    pub fn style_in(&self, place: &str) -> PrereleaseStyle {
        match split(place).map_or("", |(_, prerelease)| prerelease) {
            "" => PrereleaseStyle::SemVer,
            own if own == self.prerelease => PrereleaseStyle::Verbatim,
            other => PrereleaseStyle::Like(other.to_owned()),
        }
    }

    /// The numbers of a line that holds `old`, with this version in their spelling.
    pub fn in_place_of(&self, old: &Self, place: &str, style: &PrereleaseStyle) -> String {
        let numbers = split(place).map_or(place, |(numbers, _)| numbers);
        // Python writes 26.08 as 26.8.
        let drops_zeros = numbers
            .split(['.', '_'])
            .zip(&old.numbers)
            .any(|(held, own)| held != own);
        let joint = numbers.matches(['.', '_']).next().unwrap_or(".");
        let mut rest = numbers;
        // A zero that only made up the count gives way to a version with more numbers.
        for position in 0..old.numbers.len().max(self.numbers.len()) {
            let (digits, after) = number::split_leading(rest.trim_start_matches(['.', '_']));
            if position < old.numbers.len() || digits == "0" {
                rest = after;
            }
        }
        let spelt = |own: &String| if drops_zeros { number::trim(own) } else { own }.to_owned();
        let mut numbers = Vec::from_iter(self.numbers.iter().map(spelt));
        if rest.starts_with(".0") || !rest.is_empty() && old.numbers.len() > numbers.len() {
            numbers.resize(numbers.len().max(old.numbers.len()), "0".to_owned());
        }
        format!("{}{rest}{}", numbers.join(joint), self.prerelease_in(style))
    }

    fn prerelease_in(&self, style: &PrereleaseStyle) -> String {
        let earlier = match style {
            PrereleaseStyle::SemVer => "",
            PrereleaseStyle::Verbatim => return self.prerelease.clone(),
            PrereleaseStyle::Like(earlier) => earlier,
        };
        let parts = regex!(r"^([-~._]?)([A-Za-z]+)([.-]?)(\d*)$");
        let (Some(own), Some(earlier)) =
            (parts.captures(&self.prerelease), parts.captures(earlier))
        else {
            return self.prerelease.replace('~', "-");
        };
        let is_letter = earlier[2].len() == 1 && ["alpha", "beta"].contains(&&own[2]);
        let word = if is_letter { &own[2][..1] } else { &own[2] };
        let joint = if own[4].is_empty() { "" } else { &earlier[3] };
        format!("{}{word}{joint}{}", &earlier[1], &own[4])
    }
}

#[cfg(test)]
mod tests {
    use super::{Upstream, numbers_in};
    use crate::model::version::{Syntax, Version};

    #[test]
    fn a_line_gets_the_new_version_in_its_own_spelling() {
        let upstream = |text: &str| Upstream::of(&Version::new(Syntax::Debian, text)).unwrap();
        for (line, old, new, expected) in [
            ("version: 1.2.0.1", "1.2.0", "1.10.0", "1.10.0.1"),
            ("TAG v1_2_0", "1:1.2.0+dfsg-1", "1.3.0-1", "1_3_0"),
            ("demo-1.2.0.tar.gz", "1.2", "1.2.1", "1.2.1"),
            ("demo-1.2.0.tar.gz", "1.2", "1.3", "1.3.0"),
            (
                "version = '1.3.0a1'",
                "1.3.0~alpha.1",
                "1.3.0~beta.2",
                "1.3.0b2",
            ),
            ("1.3.0-rc.1", "1.3.0~rc1", "1.3.0", "1.3.0"),
        ] {
            let place = &line[numbers_in(line)[0].clone()];
            assert!(upstream(old).is_held_by(place), "{line}");
            assert_eq!(
                upstream(new).in_place_of(&upstream(old), place, &upstream(old).style_in(place)),
                expected
            );
        }
        for other in ["11.2.0", "1.2.01", "0.1.2.0", "1.2.0-rc.1"] {
            assert!(
                !upstream("1.2.0").is_held_by(&other[numbers_in(other)[0].clone()]),
                "{other}"
            );
        }
    }
}
