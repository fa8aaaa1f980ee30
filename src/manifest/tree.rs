//! The other files that a manifest may need.

use std::any::{Any, TypeId};
use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use anyhow::Result;
use foldhash::HashMap;

use super::spec::Platform;
use super::{Kind, Package};
use crate::text::Source;

pub trait Tree {
    /// The content of a file that is no link.
    fn source(&self, path: &str) -> Result<Option<Arc<Source>>>;

    /// What [`Kind::read`] makes of a file.
    fn parsed(&self, path: &str, kind: &'static dyn Kind) -> Result<Option<Package>>;

    /// Every path that the kind claims, also where it is not a package to check.
    fn paths_of(&self, kind: &'static dyn Kind) -> Result<Vec<String>>;

    fn memo(&self) -> &Memo;

    /// What its specs are built for, where that is not Rawhide.
    fn platform(&self) -> Option<Platform>;
}

/// What has been worked out about one tree, so that a thousand packages do not each do it again.
#[derive(Default)]
pub struct Memo(RefCell<HashMap<(TypeId, String), Rc<dyn Any>>>);

impl Memo {
    /// One value for each type and key. `load` may use the memo itself.
    pub fn get<T: Any>(&self, key: &str, load: impl FnOnce() -> Result<T>) -> Result<Rc<T>> {
        let key = (TypeId::of::<T>(), key.to_owned());
        let known = self.0.borrow().get(&key).cloned();
        if let Some(value) = known.and_then(|value| value.downcast().ok()) {
            return Ok(value);
        }
        let value = Rc::new(load()?);
        self.0.borrow_mut().insert(key, value.clone());
        Ok(value)
    }
}
