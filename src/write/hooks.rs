//! Installs and removes the git hooks. A hook that was there before is kept, and keeps running.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::atomic::{Mode, Writer};
use super::signals;
use crate::repo::Program;
use crate::repo::Repo;
use crate::text;
use crate::words::{Phrase, say};

const HOOKS: [(&str, &str); 2] = [
    ("pre-commit", include_str!("../../hooks/pre-commit")),
    (
        "pre-merge-commit",
        include_str!("../../hooks/pre-merge-commit"),
    ),
];
/// Every version of the scripts has this line. It is how they are told from other hooks.
const MARK: &str = "# Installed by verlint.";

fn exists(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

fn is_ours(path: &Path) -> bool {
    std::fs::read(path).is_ok_and(|script| memchr::memmem::find(&script, MARK.as_bytes()).is_some())
}

/// A hook's path, and the path that an earlier hook is kept at.
fn paths(folder: &Path, name: &str) -> (PathBuf, PathBuf) {
    (
        folder.join(name),
        folder.join(format!("{name}.before-verlint")),
    )
}

/// Says what was done.
pub fn install(repo: &Repo) -> Result<Vec<Phrase>> {
    let writer = Writer::new(Some(repo), repo.root()?)?;
    let folder = Program::hooks_folder()?;
    let binary =
        text::from_path(&std::env::current_exe().with_context(|| say!("own-path-unknown"))?);
    std::fs::create_dir_all(&folder).with_context(|| say!("cannot-create", path = folder))?;
    let mut scripts = Vec::new();
    for (name, template) in HOOKS {
        let (hook, kept) = paths(&folder, name);
        let foreign = exists(&hook) && !is_ours(&hook);
        let same = || std::fs::read(&hook).ok() == std::fs::read(&kept).ok();
        ensure!(
            !foreign || !exists(&kept) || same(),
            say!("two-earlier-hooks", hook, kept)
        );
        let script = template
            .replace('\r', "")
            .replace("@VERLINT@", &binary.replace('\'', r"'\''"));
        scripts.push((script, hook, foreign.then_some(kept)));
    }
    let (_deferred, mut done) = (signals::defer()?, Vec::new());
    for (script, hook, kept) in scripts {
        let script = writer.prepare(&hook, &script, Mode::Executable);
        let script = script.with_context(|| say!("cannot-write", path = hook))?;
        // The earlier hook stays in its place until the one that runs it takes over.
        if let Some(kept) = &kept
            && !exists(kept)
        {
            std::fs::hard_link(&hook, kept)
                .or_else(|_| std::fs::copy(&hook, kept).map(drop))
                .with_context(|| say!("cannot-write", path = kept))?;
        }
        script
            .put(&hook)
            .with_context(|| say!("cannot-write", path = hook))?;
        done.push(match kept {
            Some(kept) => say!("hook-installed-before", hook, kept),
            None => say!("hook-installed", hook),
        });
    }
    Ok(done)
}

pub fn uninstall() -> Result<Vec<Phrase>> {
    let (folder, mut done) = (Program::hooks_folder()?, Vec::new());
    for (hook, kept) in HOOKS
        .iter()
        .map(|(name, _)| paths(&folder, name))
        .filter(|(hook, _)| is_ours(hook))
    {
        let restores = exists(&kept);
        let removed = if restores {
            std::fs::rename(&kept, &hook)
        } else {
            std::fs::remove_file(&hook)
        };
        removed.with_context(|| say!("cannot-remove", path = hook))?;
        done.push(if restores {
            say!("hook-restored", hook)
        } else {
            say!("hook-removed", hook)
        });
    }
    if done.is_empty() {
        done.push(say!("no-hook-installed", folder));
    }
    Ok(done)
}
