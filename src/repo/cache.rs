//! A cache of bounded size, so that a long history costs no more memory than a short one.

use std::cell::RefCell;
use std::collections::HashMap;

use anyhow::Result;

use super::Id;

/// Two generations: when the young one is full, the old one is dropped.
pub struct Cache<V> {
    young: HashMap<Id, (V, usize)>,
    old: HashMap<Id, (V, usize)>,
    bytes: usize,
    budget: usize,
}

impl<V: Clone> Cache<V> {
    /// So that a few values bigger than the budget do not push each other out.
    const LEAST: usize = 3;

    pub fn new(budget: usize) -> Self {
        Self { young: HashMap::new(), old: HashMap::new(), bytes: 0, budget }
    }

    /// `load` gives the value and its size.
    pub fn get_or_load(cell: &RefCell<Self>, id: Id, load: impl FnOnce() -> Result<(V, usize)>) -> Result<V> {
        if let Some((value, _)) = cell.borrow().young.get(&id) {
            return Ok(value.clone());
        }
        let kept = cell.borrow_mut().old.remove(&id);
        let (value, size) = kept.map_or_else(load, Ok)?;
        let mut cache = cell.borrow_mut();
        if cache.bytes > cache.budget && cache.young.len() >= Self::LEAST {
            (cache.old, cache.bytes) = (std::mem::take(&mut cache.young), 0);
        }
        cache.bytes += size + 100;
        cache.young.insert(id, (value.clone(), size));
        Ok(value)
    }
}
