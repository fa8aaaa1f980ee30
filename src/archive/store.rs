//! What is kept under the git directory. A file is replaced whole, and starts with the hash of its key
//! and its content, so one that is damaged or misplaced counts as missing.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use serde::Serialize;
use serde::de::DeserializeOwned;
use sha2::{Digest, Sha256};

use super::verify::hex;
use crate::words::say;

pub(super) struct Store {
    folder: PathBuf,
}

fn seal(key: &str, content: &[u8]) -> String {
    let hash = Sha256::new().chain_update(key).chain_update(content);
    hex(&hash.finalize()) + "\n"
}

impl Store {
    /// All work trees of a repository share it.
    pub fn new(git_dir: &Path, name: &str) -> Self {
        let common = std::fs::read_to_string(git_dir.join("commondir")).unwrap_or_default();
        Self {
            folder: git_dir.join(common.trim_end()).join("verlint").join(name),
        }
    }

    fn path(&self, key: &str) -> PathBuf {
        self.folder.join(hex(&Sha256::digest(key)[..16]))
    }

    /// Whether there is a file for the key, sound or not.
    pub fn has(&self, key: &str) -> bool {
        self.path(key).exists()
    }

    pub fn load<T: DeserializeOwned>(&self, key: &str) -> Option<T> {
        let bytes = std::fs::read(self.path(key)).ok()?;
        let (first, content) = bytes.split_at(memchr::memchr(b'\n', &bytes)? + 1);
        if first != seal(key, content).as_bytes() {
            return None;
        }
        serde_json::from_slice(content).ok()
    }

    pub fn save(&self, key: &str, value: &impl Serialize) -> Result<()> {
        let write = || -> std::io::Result<()> {
            let content = serde_json::to_vec(value)?;
            #[cfg_attr(not(unix), expect(unused_mut))]
            let mut builder = tempfile::Builder::new();
            // As git's own files, so that all who share the repository can read it.
            #[cfg(unix)]
            builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
            let mut file = builder.tempfile_in(&self.folder).or_else(|_| {
                std::fs::create_dir_all(&self.folder)?;
                builder.tempfile_in(&self.folder)
            })?;
            file.write_all(&[seal(key, &content).as_bytes(), &content].concat())?;
            file.persist(self.path(key))?;
            Ok(())
        };
        write().with_context(|| say!("archive-not-remembered", path = self.folder))
    }
}
