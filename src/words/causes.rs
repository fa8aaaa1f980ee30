//! An error and its causes, as one sentence.

use std::error::Error;
use std::io::{self, ErrorKind};

use super::{Language, Phrase, say};

/// The system's commonest complaints, which the standard library gives in English only.
fn of_system(error: &io::Error) -> Option<Phrase> {
    error.raw_os_error()?;
    Some(match error.kind() {
        ErrorKind::NotFound => say!("system-not-found"),
        ErrorKind::PermissionDenied => say!("system-denied"),
        ErrorKind::IsADirectory => say!("system-is-folder"),
        ErrorKind::NotADirectory => say!("system-no-folder"),
        ErrorKind::ReadOnlyFilesystem => say!("system-read-only"),
        ErrorKind::StorageFull => say!("system-full"),
        ErrorKind::ConnectionRefused => say!("system-refused"),
        _ => return None,
    })
}

fn cause(error: &(dyn Error + 'static)) -> String {
    match error.downcast_ref().and_then(of_system) {
        Some(phrase) if Language::spoken() != Language::English => phrase.to_string(),
        _ => error.to_string(),
    }
}

/// What `{error:#}` gives, in the spoken language's words and punctuation.
pub fn with_causes(error: &anyhow::Error) -> String {
    let join = |lead, text| say!("lead-and-text", lead, text).to_string();
    error.chain().map(cause).reduce(join).unwrap_or_default()
}
