//! The fuzz target for what is read from git's own files.

use super::records::Tree;
use super::store::delta;
use super::{Commit, Id, Refs};
use crate::text;

/// The first byte says where the rest is cut in two.
pub fn objects(bytes: &[u8]) {
    const LIMIT: usize = 1 << 16;
    let [cut, bytes @ ..] = bytes else { return };
    let (first, second) = bytes.split_at(bytes.len() * usize::from(*cut) / 255);
    assert!(delta::apply(first, second, LIMIT).is_none_or(|result| result.len() <= LIMIT));
    std::hint::black_box(
        Id::from_bytes(&[0; 20])
            .and_then(|id| Commit::parse(id, bytes, false))
            .map(|c| c.date()),
    );
    let refs = Refs::listed("refs/tags/", std::rc::Rc::new(text::decode(bytes).into()));
    assert!(refs.iter().all(|tag| !tag.name.contains('\n')));
    if let [Some(old), Some(new)] = [first, second].map(|bytes| Tree::parse(bytes.to_vec(), 20)) {
        assert_eq!(old.differences(&old).count(), 0);
        assert_eq!(old.differences(&new).count() == 0, first == second);
        for record in old.differences(&new).flatten().flatten() {
            std::hint::black_box((record.entry(), new.find(record.name)));
        }
    }
}
