//! Writes several files so that either all of them change or none does.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use tempfile::{Builder, TempPath};

use crate::manifest::Rewrite;
use crate::text;
use crate::words::say;

/// The new content in a file beside `target`, with the mode and owner that `target` has.
pub fn prepare(target: &Path, content: &str, new_mode: u32) -> Result<TempPath> {
    let mut builder = Builder::new();
    builder.prefix(".verlint-");
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(new_mode));
    #[cfg(not(unix))]
    let _ = new_mode;
    let mut file = builder.tempfile_in(target.parent().unwrap_or(Path::new(".")))?;
    file.as_file_mut().write_all(&text::encode(content))?;
    if let Some(old) = std::fs::symlink_metadata(target)
        .ok()
        .filter(|old| old.is_file())
    {
        #[cfg(unix)]
        {
            use std::os::unix::fs::MetadataExt;
            // Only root may give a file away, and only root would otherwise take it over.
            std::os::unix::fs::fchown(file.as_file(), Some(old.uid()), Some(old.gid())).ok();
        }
        file.as_file().set_permissions(old.permissions())?;
    }
    file.as_file().sync_all()?;
    Ok(file.into_temp_path())
}

/// The file's place on disk, if it may be replaced.
fn target(root: &Path, rewrite: &Rewrite) -> Result<PathBuf> {
    let target = root.join(text::to_path(&rewrite.path));
    let folder = std::fs::canonicalize(target.parent().unwrap_or(Path::new(".")))?;
    ensure!(
        folder.starts_with(std::fs::canonicalize(root)?),
        say!("write-leaves-repository")
    );
    if let Ok(old) = std::fs::symlink_metadata(&target) {
        ensure!(!old.is_symlink(), say!("write-through-link"));
        ensure!(!old.permissions().readonly(), say!("write-read-only"));
    }
    let current = crate::repo::read_file(root, &rewrite.path)?;
    ensure!(
        current.as_ref().map(|file| &file.source.text)
            == rewrite.before.as_ref().map(|before| &before.text),
        say!("write-overtaken")
    );
    Ok(target)
}

/// Replaces the files, then runs `finish`. If anything fails, the files are put back.
pub fn write_all(
    root: &Path,
    rewrites: &[Rewrite],
    finish: impl FnOnce() -> Result<()>,
) -> Result<()> {
    // Both the new content and the way back are on disk before the first file is touched.
    let mut prepared = Vec::new();
    for rewrite in rewrites {
        let both = || {
            let target = target(root, rewrite)?;
            let backup = rewrite
                .before
                .as_ref()
                .map(|before| prepare(&target, &before.text, 0o666))
                .transpose()?;
            anyhow::Ok((prepare(&target, &rewrite.after, 0o666)?, backup, target))
        };
        prepared.push(
            both().with_context(|| say!("cannot-write-nothing-changed", path = rewrite.path))?,
        );
    }
    let mut done = Vec::new();
    let result = prepared.into_iter().try_for_each(|(new, backup, target)| {
        new.persist(&target)
            .with_context(|| say!("cannot-write", path = target))?;
        done.push((backup, target));
        Ok(())
    });
    let Err(error) = result.and_then(|()| finish()) else {
        return Ok(());
    };
    for (backup, target) in done {
        let undone = backup.map_or_else(
            || std::fs::remove_file(&target),
            |backup| Ok(backup.persist(&target)?),
        );
        undone.with_context(|| {
            say!(
                "cannot-put-back",
                cause = format!("{error:#}"),
                path = target
            )
        })?;
    }
    Err(error.context(say!("nothing-changed")))
}
