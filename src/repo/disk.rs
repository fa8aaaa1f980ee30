//! Files on disk.

use std::io::{ErrorKind, Read};
use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result};

use super::{File, MAX_FILE, too_big};
use crate::text::{self, Source};

/// The wanted files below `root`. It enters no link, no other repository and nothing `ignored`.
pub(super) fn walk(
    root: &Path,
    wanted: &dyn Fn(&str) -> bool,
    ignored: &dyn Fn(&str) -> bool,
) -> Result<Vec<String>> {
    let (mut files, mut folders) = (Vec::new(), vec![String::new()]);
    while let Some(folder) = folders.pop() {
        let here = root.join(text::to_path(&folder));
        let failed = || format!("cannot list the files in {}", here.display());
        for entry in std::fs::read_dir(&here).with_context(failed)? {
            let entry = entry.with_context(failed)?;
            let mut path = text::decode(entry.file_name().into_encoded_bytes());
            path.insert_str(0, &folder);
            if !entry.file_type().with_context(failed)?.is_dir() {
                files.extend(Some(path).filter(|path| wanted(path) && !ignored(path)));
            } else if !(entry.file_name() == ".git"
                || entry.path().join(".git").exists()
                || ignored(&path))
            {
                folders.push(path + "/");
            }
        }
    }
    Ok(files)
}

/// The file at `path` below `root`. Of a link, it reads the link itself.
pub fn read_file(root: &Path, path: &str) -> Result<Option<File>> {
    let full = root.join(text::to_path(path));
    let failed = || format!("cannot read {path}");
    let metadata = match std::fs::symlink_metadata(&full) {
        Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => {
            return Ok(None);
        }
        metadata => metadata.with_context(failed)?,
    };
    let text = if metadata.is_symlink() {
        text::from_path(&std::fs::read_link(&full).with_context(failed)?)
    } else if !metadata.is_file() {
        return Ok(None);
    } else if metadata.len() > MAX_FILE as u64 {
        return Err(too_big(path));
    } else {
        let mut bytes = Vec::with_capacity(metadata.len() as usize + 1);
        std::fs::File::open(&full)
            .and_then(|file| file.take(MAX_FILE as u64).read_to_end(&mut bytes))
            .with_context(failed)?;
        text::decode(bytes)
    };
    Ok(Some(File {
        source: Arc::new(Source {
            path: path.to_owned(),
            text,
        }),
        link: metadata.is_symlink(),
    }))
}
