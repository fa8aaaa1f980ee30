//! An ecosystem's answers to: which scheme, whose package, which target, and what custom?

use anyhow::Result;
use jiff::civil::Date;

use crate::change::{Choice, Package, Question, View};
use crate::model::{Aim, Belief, Context, Ownership, Scheme};
use crate::words::{Phrase, say};

pub trait Believe {
    /// The schemes that its packages can have.
    fn schemes(&self) -> &'static [&'static dyn Scheme];

    /// The scheme where no option or setting names one. `old` is the same package before the
    /// change, whose signs count too.
    fn detect(&self, _view: &View, _package: &Package, _old: Option<&Package>) -> Result<Choice> {
        Ok(Belief::new(self.schemes()[0], say!("scheme-of-named-file")))
    }

    /// Whose package it is, where no option or setting says so.
    fn ownership(
        &self,
        _view: &View,
        _question: &Question,
        _choice: &Choice,
    ) -> Result<Belief<Ownership>> {
        Ok(Belief::new(Ownership::Own, say!("owner-has-no-parent")))
    }

    /// Where the version is going, where no option says so.
    fn aim(&self, _view: &View, _question: &Question, _cx: &Context) -> Option<Aim> {
        None
    }

    /// The day that the manifest gives its version.
    fn date(&self, _package: &Package) -> Option<Date> {
        None
    }

    /// The context for a target that someone has stated, which may show another scheme than the one
    /// that was detected.
    fn aimed(&self, _: &Question, _: &Aim, _choice: &mut Choice, cx: Context) -> Context {
        cx
    }

    /// The context with what the manifest's earlier uploads mean for the scheme.
    fn with_past(&self, _view: &View, _question: &Question, cx: Context) -> Result<Context> {
        Ok(cx)
    }

    /// What the package's last releases all did.
    fn customs(&self, _package: &Package, _cx: &Context) -> Vec<Phrase> {
        Vec::new()
    }
}
