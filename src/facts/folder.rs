//! A folder with no history.

use super::{Change, Project, Scope};
use crate::repo::Snapshot;

impl<'p> Change<'p> {
    /// It is its own old side, so each package is judged as it stands.
    pub fn of_folder(project: &'p Project, shipping: bool) -> Self {
        let view = || project.view(Snapshot::folder(&project.root));
        Self {
            project,
            scope: Scope::WorkTree,
            old: view(),
            new: view(),
            base: None,
            merged: Vec::new(),
            shipping,
        }
    }
}
