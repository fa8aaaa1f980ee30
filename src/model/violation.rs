//! What a rule finds. The judge gives it a level, and `report` a sentence.

use super::{Belief, Level, Rule, Unshipped};
use crate::text::{Span, Spot};
use crate::words::Phrase;

#[derive(Clone, Debug)]
pub struct Violation {
    pub rule: &'static Rule,
    /// Which way the rule is broken, with the values that show it.
    pub what: Phrase,
    pub at: At,
    /// The earlier version that this one was held against. Such a violation lies in the step between
    /// the two, so it is never inherited.
    pub against: Option<String>,
    /// Another place to show, with its label.
    pub related: Option<(Spot, Phrase)>,
    /// How grave the rule says that this case is.
    pub level: Level,
    /// What lowers that level.
    pub evidence: Vec<Evidence>,
    /// The evidence for a belief that the violation depends on.
    pub grounds: Option<Phrase>,
    /// Versions that may be right. They are suggested only if they pass the rules themselves.
    pub candidates: Vec<String>,
    /// The version is right, and writing it again makes the other files follow it.
    pub is_mended_by_writing: bool,
}

#[derive(Clone, Debug)]
pub enum At {
    Version,
    /// Counted from the start of the version.
    Part(Span),
    Spot(Spot),
}

/// A fact that makes a violation less grave. A finding names it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Evidence {
    /// It was so before the change, so nothing is said.
    Inherited,
    /// The version may be published, and the right form would sort below it.
    CannotBeLeft,
    /// The higher version seems not to have reached anyone.
    NeverShipped(Unshipped),
    /// The upload goes to another series, whose users never had the higher version.
    MovesSeries { from: String, to: String },
    /// RuyiSDK: it can be installed by name, though this version hides it.
    HiddenBy(String),
    /// It is a matter of the distribution's style, and this shows that the package is not its own.
    NotOwn(Phrase),
    /// Nothing rules out that the package is the distribution's own or a vendor's, which number as they like.
    MayBeOwnNumbering,
    /// The entry is `UNRELEASED`, and is judged again at its release.
    InPreparation,
    /// The commit is not made yet, so its message and the commits on other branches are not known.
    NotCommitted,
    /// Later commits may put it right before it ships.
    NotShipping,
    /// The newer branch is Rawhide, which may lag, or a release that has ended.
    NewerMayLag,
    /// An archive or a list does not show a build's epoch, or how a suite stands to the target.
    ArchiveIsUnclear,
}

impl Violation {
    pub fn new(rule: &'static Rule, what: Phrase) -> Self {
        Self {
            rule,
            what,
            at: At::Version,
            against: None,
            related: None,
            level: rule.level,
            evidence: Vec::new(),
            grounds: None,
            candidates: Vec::new(),
            is_mended_by_writing: false,
        }
    }

    pub fn at(self, part: Span) -> Self {
        Self {
            at: At::Part(part),
            ..self
        }
    }

    pub fn at_spot(self, spot: Spot) -> Self {
        Self {
            at: At::Spot(spot),
            ..self
        }
    }

    pub fn against(self, version: &str) -> Self {
        Self {
            against: Some(version.to_owned()),
            ..self
        }
    }

    pub fn beside(self, spot: Spot, label: Phrase) -> Self {
        Self {
            related: Some((spot, label)),
            ..self
        }
    }

    pub fn suggest(mut self, candidates: impl IntoIterator<Item = String>) -> Self {
        self.candidates.extend(candidates);
        self
    }

    pub fn mended_by_writing(self) -> Self {
        Self {
            is_mended_by_writing: true,
            ..self
        }
    }

    /// For a case of the rule that breaks no upgrade and no build.
    pub fn milder(self) -> Self {
        self.at_most(Level::Warning)
    }

    pub fn milder_if(self, holds: bool) -> Self {
        if holds { self.milder() } else { self }
    }

    /// For a case on which maintainers were measured to act seldom.
    pub fn note_if(self, holds: bool) -> Self {
        if holds {
            self.at_most(Level::Note)
        } else {
            self
        }
    }

    pub fn at_most(self, level: Level) -> Self {
        Self {
            level: self.level.min(level),
            ..self
        }
    }

    pub fn lowered_by(mut self, evidence: Evidence) -> Self {
        self.evidence.push(evidence);
        self
    }

    pub fn lowered_if(self, holds: bool, evidence: Evidence) -> Self {
        if holds {
            self.lowered_by(evidence)
        } else {
            self
        }
    }

    /// For a violation that would not be one if the package were believed to be someone else's.
    pub fn resting_on<T>(self, belief: &Belief<T>) -> Self {
        Self {
            grounds: Some(belief.evidence.clone()),
            ..self
        }
    }

    /// Where it is, for a version that stands in one piece at `written`.
    pub fn spot_in(&self, written: &Spot) -> Spot {
        match &self.at {
            At::Version => written.clone(),
            At::Part(part) => written.part(part.clone()),
            At::Spot(spot) => spot.clone(),
        }
    }

    /// The `+` or `-` with which the marked part starts. Another one makes another flaw.
    pub fn joint_in(&self, version: &str) -> Option<char> {
        let At::Part(part) = &self.at else {
            return None;
        };
        version
            .get(part.clone())?
            .chars()
            .next()
            .filter(|it| matches!(it, '+' | '-'))
    }

    /// Whether this one is as grave as `other`, and of the same rule.
    pub fn covers(&self, other: &Self) -> bool {
        let is_mild = |it: &Self| it.level < it.rule.level || !it.evidence.is_empty();
        self.rule == other.rule && (!is_mild(self) || is_mild(other))
    }
}
