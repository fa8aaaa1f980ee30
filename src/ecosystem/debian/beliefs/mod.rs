//! What a changelog and the files beside it show: the scheme, whose package it is, its target and its
//! custom.

mod custom;
mod ownership;
mod scheme;
mod target;

use anyhow::Result;
use jiff::civil::Date;

use super::Changelog;
use super::scheme::debian::Debian;
use super::scheme::deepin::Deepin;
use super::scheme::ubuntu::Ubuntu;
use crate::change::ecosystem::{Believe, Recall};
use crate::change::{Choice, Moment, Package, Question, View};
use crate::model::{Aim, Belief, Context, Ownership, Scheme};
use crate::words::{Phrase, say};

pub use self::custom::Custom;

impl Believe for Changelog {
    fn schemes(&self) -> &'static [&'static dyn Scheme] {
        &[&Debian, &Ubuntu, &Deepin]
    }

    fn detect(&self, view: &View, package: &Package, old: Option<&Package>) -> Result<Choice> {
        if let Some(sign) = scheme::deepin_sign(view, package, old)? {
            return Ok(Belief::new(&Deepin, sign));
        }
        Ok(match scheme::ubuntu_sign(package, old) {
            Some(sign) => Belief::new(&Ubuntu, sign),
            None => Belief::new(&Debian, say!("scheme-without-sign")),
        })
    }

    fn ownership(
        &self,
        view: &View,
        question: &Question,
        choice: &Choice,
    ) -> Result<Belief<Ownership>> {
        let scheme = choice.value;
        if scheme.is(&Deepin) {
            ownership::in_deepin(view, question)
        } else if scheme.is(&Ubuntu) {
            Ok(ownership::in_ubuntu(question))
        } else {
            ownership::in_debian(view, question)
        }
    }

    fn aim(&self, view: &View, question: &Question, cx: &Context) -> Option<Aim> {
        target::aim(view, question, cx)
    }

    fn aimed(&self, question: &Question, aim: &Aim, choice: &mut Choice, cx: Context) -> Context {
        if !choice.is_stated && cx.scheme.is(&Debian) {
            scheme::follow(aim, question.package, choice, cx)
        } else {
            cx
        }
    }

    fn with_past(&self, view: &View, question: &Question, cx: Context) -> Result<Context> {
        let earlier = || {
            let own = question.moment == Moment::Written || question.package.is_pending(cx.scheme);
            question.package.entries().skip(usize::from(own))
        };
        let reverted = question
            .old
            .filter(|old| self.drops_entries(old, question.package));
        let is_stated_derived = cx.ownership.is_stated && !cx.is_own();
        Ok(Context {
            goes_without_suffix: !is_stated_derived
                && match reverted {
                    Some(old) => custom::goes_without_suffix(old.entries(), &cx),
                    None => custom::goes_without_suffix(earlier(), &cx),
                },
            last_devel: earlier()
                .next()
                .filter(|last| last.target == "devel")
                .and_then(|last| cx.calendar.devel_of(last.date()?, cx.date).cloned()),
            last_in_series: target::last_in_series(question, earlier(), &cx),
            series_lacks_previous: match earlier().next() {
                Some(last) => target::series_lacks(view, question.package, &last, &cx)?,
                None => false,
            },
            ..cx
        })
    }

    fn date(&self, package: &Package) -> Option<Date> {
        package.top()?.date()
    }

    fn customs(&self, package: &Package, cx: &Context) -> Vec<Phrase> {
        let earlier = package
            .entries()
            .skip(usize::from(package.is_pending(cx.scheme)));
        Custom::all_of(earlier, cx)
            .iter()
            .map(Custom::phrase)
            .collect()
    }
}
