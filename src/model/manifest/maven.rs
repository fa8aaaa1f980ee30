//! What a `pom.xml` says.

use std::sync::Arc;

use foldhash::HashMap;

use crate::text::Spot;

/// A pom, with what its parents add to it.
#[derive(Debug)]
pub struct Module {
    pub model: Arc<Model>,
    /// The parent that gives it its version, if that is not in this repository.
    pub foreign_parent: Option<String>,
}

/// An element's text.
#[derive(Clone, Debug)]
pub struct Value {
    /// Without the space and the comments around it.
    pub spot: Spot,
    pub form: Form,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Plain,
    /// `<name/>`, which has no place for a text.
    Closed,
    /// It holds an entity, or a comment cuts it in two.
    Marked,
}

/// The project itself, its parent, or something that it depends on.
#[derive(Debug, Default)]
pub struct Coordinates {
    pub group: Option<Value>,
    pub artifact: Option<Value>,
    pub version: Option<Value>,
    pub relative_path: Option<Value>,
    pub scope: Option<Value>,
}

#[derive(Debug, Default)]
pub struct Model {
    pub own: Coordinates,
    pub parent: Option<Coordinates>,
    pub properties: HashMap<String, Value>,
    /// The folders or files of its modules, those of profiles too.
    pub modules: Vec<String>,
    /// Those that it lists outside its profiles.
    pub plain_modules: Vec<String>,
    pub dependencies: Vec<Coordinates>,
    /// Plugins, extensions, a relocation, and dependencies that are only managed or belong to a profile.
    pub other_uses: Vec<Coordinates>,
}
