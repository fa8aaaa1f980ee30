//! `debian/changelog`, with the schemes of Debian, Ubuntu and deepin.

mod beliefs;
mod conflict;
mod edit;
mod facts;
mod history;
mod next;
pub mod read;
pub mod rules;
pub mod scheme;

pub struct Changelog;
