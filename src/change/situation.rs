//! The surroundings of a version that are the same for every command: its scheme, whose package it
//! is, and its target.

use anyhow::{Result, ensure};
use jiff::civil::Date;

use super::neighbours::{self, Neighbours};
use super::{History, Package, View};
use crate::model::version::Version;
use crate::model::{
    Aim, Basis, Belief, Beliefs, Context, Kind, Listed, Origin, Ownership, Release, Scheme,
    Sibling, Signer, is_unreleased, today,
};
use crate::settings::Config;
use crate::words::say;

/// What the command line says about them.
#[derive(Clone, Debug, Default)]
pub struct Flags {
    pub target: Option<String>,
    pub shared: bool,
    pub own: bool,
    pub date: Option<Date>,
}

impl Flags {
    /// A semantic version goes to no distribution.
    pub fn ensure_honoured(&self, scheme: &dyn Scheme) -> Result<()> {
        for (option, given) in [
            ("--target", self.target.is_some()),
            ("--shared", self.shared),
            ("--own", self.own),
        ] {
            ensure!(
                !given || scheme.syntax().is_packaging(),
                say!("option-not-in-scheme", option, scheme = scheme.name())
            );
        }
        Ok(())
    }
}

/// Which version the question is about.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Moment {
    /// The one that the manifest holds.
    Written,
    /// The next one, which is only thought of.
    Next,
}

pub struct Question<'a> {
    pub package: &'a Package,
    /// The same package before the change.
    pub old: Option<&'a Package>,
    pub moment: Moment,
    pub flags: &'a Flags,
}

/// A package's scheme, with the sign or the setting that chose it.
pub type Choice = Belief<&'static dyn Scheme>;

pub struct Situation {
    pub choice: Choice,
    pub aim: Option<Aim>,
    /// With no releases yet.
    pub context: Context,
}

impl Package {
    /// The scheme as it applies to this package, if it can.
    pub fn variant_of(&self, scheme: &dyn Scheme) -> Option<&'static dyn Scheme> {
        let mut own = self.ecosystem.schemes().iter().copied();
        own.find(|own| own.is(scheme))
    }
}

impl View<'_> {
    /// The day of this commit, or today for one that is not made yet.
    fn date(&self) -> Result<Date> {
        match self.project.repo.zip(self.snapshot.commit) {
            Some((repo, commit)) if self.snapshot.is_committed() => Ok(repo.commit(commit)?.date),
            _ => Ok(today()),
        }
    }

    /// `old` is the same package before the change, whose signs count too.
    pub fn scheme_of(&self, package: &Package, old: Option<&Package>) -> Result<Choice> {
        let stated = self.stated_scheme(package)?;
        stated.map_or_else(|| package.ecosystem.detect(self, package, old), Ok)
    }

    /// What the policy, the command line or the settings say.
    fn stated_scheme(&self, package: &Package) -> Result<Option<Choice>> {
        let (config, path) = (&self.project.config, package.path());
        let fitting = |scheme: Option<&dyn Scheme>| package.variant_of(scheme?);
        let named_in = |config: &Config| config.packages.get(path)?.scheme;
        let (named, by_option) = (named_in(config), fitting(self.project.options.scheme));
        if let Some(scheme) = named {
            ensure!(
                fitting(named).is_some(),
                say!("scheme-for-other-kind", path, scheme = scheme.name())
            );
        }
        if let Some(policy) = &config.policy
            && let Some(scheme) = fitting(named_in(policy)).or(fitting(policy.scheme))
        {
            ensure!(
                by_option.is_none_or(|other| other.is(scheme)),
                say!("policy-sets-scheme", path, scheme = scheme.name())
            );
            return Ok(Some(Belief::stated(scheme, say!("scheme-from-policy"))));
        }
        Ok(match (by_option, fitting(named), fitting(config.scheme)) {
            (Some(scheme), ..) => Some(Belief::stated(scheme, say!("scheme-from-option"))),
            (_, Some(scheme), _) => Some(Belief::stated(scheme, say!("scheme-from-package"))),
            (.., Some(scheme)) => Some(Belief::stated(scheme, say!("scheme-from-setting"))),
            _ => None,
        })
    }

    fn stated_ownership(&self, question: &Question) -> Option<Belief<Ownership>> {
        if question.flags.own {
            return Some(Ownership::by_flag(true));
        }
        let ownership = match self.project.config.own(question.package.path())? {
            true => Ownership::Own,
            false => Ownership::Derived,
        };
        Some(Belief::stated(ownership, say!("owner-from-setting")))
    }

    pub fn situation(&self, question: &Question) -> Result<Situation> {
        let Question { package, flags, .. } = *question;
        let (ecosystem, is_written) = (package.ecosystem, question.moment == Moment::Written);
        let mut choice = self.scheme_of(package, question.old)?;
        flags.ensure_honoured(choice.value)?;
        let date = match (flags.date, ecosystem.date(package)) {
            (Some(date), _) => date,
            (None, Some(date)) if is_written => date,
            _ => self.date()?,
        };
        let cx = Context {
            vendor: self.project.config.vendor_for(choice.value)?,
            unreleased: is_written && package.target().is_some_and(is_unreleased),
            shared: flags.shared,
            ..Context::new(choice.value, date)
        };
        let aim = Aim::by(Basis::Flag, flags.target.as_ref())
            .or_else(|| ecosystem.aim(self, question, &cx));
        let stated = aim.as_ref().filter(|aim| aim.is_stated());
        let cx = match stated {
            Some(aim) => ecosystem.aimed(question, aim, &mut choice, cx),
            None => cx,
        };
        let ownership = match self.stated_ownership(question) {
            Some(stated) => stated,
            None => ecosystem.ownership(self, question, &choice)?,
        };
        let context = Context {
            target: stated.map(|aim| aim.name.clone()),
            signer: match package.uploads().next() {
                Some(own) if is_written => own.signer,
                _ => Signer::Unknown,
            },
            ownership,
            ..cx
        };
        Ok(Situation {
            choice,
            aim,
            context: ecosystem.with_past(self, question, context)?,
        })
    }

    /// The context with what the other release branches hold. It has its previous version by now.
    pub(super) fn with_siblings(&self, package: &Package, cx: Context) -> Result<Context> {
        let neighbours = Neighbours::of(self.project, package, &cx)?;
        let mut upgrade_path = neighbours.upgrade_path(&cx);
        if upgrade_path.branch.is_empty()
            && let Some(main) = neighbours::main_line(self.project, package, &cx)?
        {
            upgrade_path.branch = self.project.branch.clone().unwrap_or_default();
            upgrade_path.newer.push(main);
        }
        // A release branch never gets what was released on another line.
        if let Some(previous) = cx.previous()
            && self.is_on_release_line(package)?
        {
            let own = Version::new(package.syntax(), previous);
            for newest in self.releases_elsewhere(package, &cx, &own, Kind::Change)? {
                upgrade_path.newer.push(Sibling {
                    version: newest.version.to_string(),
                    dist: upgrade_path.dist.clone(),
                    may_lag: false,
                    origin: Origin::Tag(newest.name),
                    written: None,
                });
            }
        }
        // What went to a newer series never reached this one.
        let is_shared = |old: &Release| {
            let went_to = cx.resolve(old.target.as_deref());
            let is_newer =
                went_to.distro() == cx.target().distro() && went_to.rank() > cx.target().rank();
            !is_newer && neighbours.share(&old.version)
        };
        Ok(Context {
            shared: cx.shared || cx.previous.as_ref().is_some_and(is_shared),
            upgrade_path,
            releases: [
                cx.releases.clone(),
                neighbours.uploads(&cx),
                neighbours::uploads_to_other_series(self.project, package, &cx)?,
                neighbours::with_same_epoch(self.project, package, &cx)?,
            ]
            .concat(),
            ..cx
        })
    }

    /// The package as a report lists it.
    pub fn list(&self, package: &Package, previous: Option<&Package>) -> Result<Listed> {
        Ok(package.listed(&self.scheme_of(package, None)?, previous))
    }

    /// The package as `show` lists it, with what is believed of its version.
    pub fn list_with_beliefs(&self, package: &Package) -> Result<Listed> {
        let Situation {
            choice,
            aim,
            context,
        } = self.situation(&Question {
            package,
            old: None,
            moment: Moment::Written,
            flags: &Flags::default(),
        })?;
        let history = History::up_to(self, package, context.scheme);
        let beliefs = Beliefs {
            shipped: history.shipped(package)?,
            customs: package.ecosystem.customs(package, &context),
            ownership: context.ownership,
            target: aim,
        };
        Ok(Listed {
            beliefs: Some(beliefs),
            ..package.listed(&choice, None)
        })
    }
}
