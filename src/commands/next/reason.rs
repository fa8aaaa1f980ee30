//! Why a version is the next one: the step, and the evidence for the beliefs that chose it.

use crate::change::Upload;
use crate::ecosystem::debian::scheme::deepin::{self, Deepin};
use crate::ecosystem::debian::scheme::ubuntu::{self, Ubuntu};
use crate::model::Kind;
use crate::model::version::rpm::DIST;
use crate::words::{Phrase, say};

use super::Proposal;

fn step(upload: &Upload, next: &Proposal) -> Phrase {
    let (scheme, version) = (upload.context.scheme, next.version.as_str());
    let from = upload
        .context
        .previous()
        .unwrap_or(&upload.current)
        .replace(DIST, "");
    let gains = |has_suffix: fn(&str) -> bool| has_suffix(version) && !has_suffix(&from);
    match next.request.kind {
        Kind::Release if upload.pending || version == &*upload.current => say!("why-finishes"),
        _ if upload.pending && version == &*upload.current => say!("why-stands"),
        Kind::Change if gains(deepin::has_suffix) => {
            say!("why-first-change", vendor = "deepin", from)
        }
        Kind::Change if gains(ubuntu::has_suffix) => {
            say!("why-first-change", vendor = "Ubuntu", from)
        }
        kind => say!(
            "why-step",
            kind = kind.to_string(),
            from,
            scheme = scheme.name()
        ),
    }
}

pub fn reason(upload: &Upload, next: &Proposal) -> Phrase {
    let cx = &upload.context;
    let evidence = if cx.goes_without_suffix {
        say!("custom-goes-without-suffix")
    } else if cx.scheme.is(&Deepin) || cx.scheme.is(&Ubuntu) {
        cx.ownership.evidence.clone()
    } else {
        upload.scheme.evidence.clone()
    };
    let step = next.with_detour(step(upload, next));
    match upload
        .aim
        .as_ref()
        .filter(|_| upload.package.target.is_some())
    {
        Some(aim) => say!(
            "why-with-target",
            step,
            evidence,
            target = aim.name,
            basis = aim.evidence()
        ),
        None => say!("why", step, evidence),
    }
}
