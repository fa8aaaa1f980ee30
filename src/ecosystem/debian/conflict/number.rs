//! The version for an entry that has to give way.

use crate::change::ecosystem::{BranchKind, Conflict};
use crate::ecosystem::debian::scheme::deepin::{self, Deepin};
use crate::ecosystem::vendor::Mark;
use crate::model::version::{Parts, Syntax, debian, number};
use crate::model::{Kind, Request, upstream};

/// What stands before a version's last number, and shows the kind of upload: `ubuntu`, an NMU's dot, or nothing.
fn mark(version: &str) -> &str {
    let head = Parts::of(version)
        .tail()
        .trim_end_matches(|c: char| c.is_ascii_digit());
    let mark = head
        .rsplit(|c: char| c.is_ascii_digit())
        .next()
        .unwrap_or(head);
    // A native package writes `+deepin1` for `deepin1`.
    mark.strip_prefix('+')
        .filter(|word| !word.is_empty())
        .unwrap_or(mark)
}

/// The version that came before this one on the other side.
fn predecessor(own: &str, conflict: &Conflict) -> Option<String> {
    let mut uploads = conflict.other.uploads().skip_while(|it| it.version != own);
    Some(uploads.nth(1)?.version)
}

fn is_security(version: &str) -> bool {
    deepin::security_major(version).is_some()
}

/// deepin's entries name no series, so only the suffix shows that an upload is for a security branch.
fn leaves_security_branch(own: &str, beneath: &str, conflict: &Conflict) -> bool {
    let keeps_source =
        Parts::of(own).is_native() || Parts::of(own).upstream == Parts::of(beneath).upstream;
    keeps_source
        && !conflict.has_other_shipped
        && !is_security(own)
        && conflict
            .context
            .after(beneath)
            .is_some_and(|next| is_security(&next))
}

/// A vendor's plain count is the main line's, even while that line is not pushed.
fn is_vendors_update(own: &str, beneath: &str, conflict: &Conflict) -> bool {
    let [now, before] = [own, beneath].map(|it| Mark::of(it, conflict.context));
    conflict.picked_onto == Some(BranchKind::Release)
        && now
            .zip(before)
            .is_some_and(|(now, before)| now.base() == before.base())
}

/// Whether a picked fix is numbered after uploads that this line lacks. An import brings its source along.
pub fn is_from_newer_line(own: &str, beneath: &str, conflict: &Conflict) -> bool {
    let path = &conflict.context.upgrade_path;
    let is_another_lines = Parts::of(own).is_native()
        && !conflict.has_other_shipped
        && (conflict.picked_onto == Some(BranchKind::Release)
            || path.release_reached_by(Syntax::Debian, own).is_some());
    let joins_main_line =
        is_security(own) && !is_security(beneath) && conflict.picked_onto == Some(BranchKind::Main);
    if is_another_lines
        || joins_main_line
        || is_vendors_update(own, beneath, conflict)
        || leaves_security_branch(own, beneath, conflict)
    {
        return true;
    }
    predecessor(own, conflict).is_some_and(|before| {
        let own = Parts::of(own);
        let is_import = !own.is_native() && own.upstream != Parts::of(&before).upstream;
        !is_import && debian::compare(&before, beneath).is_gt()
    })
}

/// A native package's feature stays a feature's release.
fn same_step(own: &str, beneath: &str, conflict: &Conflict) -> Option<String> {
    let before = predecessor(own, conflict)?;
    let mut steps = [Kind::Minor, Kind::Major].into_iter();
    let kind = steps.find(|kind| upstream::raise(&before, *kind).as_deref() == Some(own))?;
    let is_plain = beneath.split('.').all(number::is_number) && conflict.picked_onto.is_none();
    upstream::raise(beneath, kind).filter(|_| is_plain)
}

/// The version after `beneath` for the same kind of upload as `own` was.
pub fn renumbered(own: &str, beneath: &str, conflict: &Conflict) -> Option<String> {
    if leaves_security_branch(own, beneath, conflict) {
        return conflict.context.after(beneath);
    }
    if is_vendors_update(own, beneath, conflict) {
        return conflict
            .context
            .step(beneath, &Request::of(Kind::Stable))
            .ok();
    }
    // The numbers between the two lines of a native package are those of other releases.
    if Parts::of(own).is_native() && is_from_newer_line(own, beneath, conflict) {
        // A line may count on in a suffix of its own, or below the other lines' releases.
        let (next, path) = (
            conflict.context.after(beneath)?,
            &conflict.context.upgrade_path,
        );
        let keeps_suffix =
            mark(beneath).contains(char::is_alphabetic) && mark(&next) == mark(beneath);
        let has_room = (conflict.picked_onto == Some(BranchKind::Release)
            || path.releases().next().is_some())
            && path.release_reached_by(Syntax::Debian, &next).is_none();
        return (keeps_suffix || has_room).then_some(next);
    }
    // An entry that deepin has imported has Debian's number, which is not deepin's to change.
    let cx = conflict.context;
    if cx.scheme.is(&Deepin) && !cx.is_own() && !deepin::has_suffix(own) {
        return None;
    }
    // The main line's changes are no security updates. Another branch may be about to get its first.
    if is_security(own) && !is_security(beneath) {
        return cx
            .after(beneath)
            .filter(|_| conflict.picked_onto == Some(BranchKind::Main));
    }
    // A vendor counts every upload in its own suffix, whatever it was for the parent.
    if conflict.picked_onto.is_some()
        && Mark::of(beneath, cx).is_some()
        && Mark::of(own, cx).is_none()
    {
        return cx.after(beneath);
    }
    // A release branch's own suffix stays behind when its fix comes to the main line.
    if conflict.picked_onto == Some(BranchKind::Main)
        && Mark::of(own, cx).is_some()
        && Parts::of(beneath).is_native()
    {
        return cx.after(beneath);
    }
    if let Some(next) = same_step(own, beneath, conflict) {
        return Some(next);
    }
    let suffix = predecessor(own, conflict).and_then(|before| own.strip_prefix(&before));
    // A word is not put straight after another, as in `ubuntu1build1`.
    let has_word = Parts::of(beneath).tail().contains(char::is_alphabetic);
    let suffix = suffix.filter(|suffix| suffix.starts_with(['+', '.']) || !has_word);
    // Nor is a revision added: the line beneath has one already, or does without.
    let suffix = suffix.filter(|suffix| !suffix.contains('-'));
    let candidates = [
        cx.after(beneath),
        Some(number::increment(beneath)),
        suffix.map(|suffix| format!("{beneath}{suffix}")),
    ];
    let fits = |next: &String| mark(next) == mark(own) && debian::compare(next, beneath).is_gt();
    // A release branch has one kind of upload, whatever the fix was where it came from.
    let of_branch = cx
        .after(beneath)
        .filter(|_| conflict.picked_onto == Some(BranchKind::Release) && cx.is_stable_ubuntu());
    candidates.into_iter().flatten().find(fits).or(of_branch)
}
