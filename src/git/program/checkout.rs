//! The index and the work tree through the git program.

use std::path::Path;
use std::process::Command;

use anyhow::Result;

use super::{Program, entry, output_of, raw_change};
use crate::git::backend::{Checkout, Indexed};
use crate::git::{Change, Entry, Id};
use crate::text;

impl Program {
    /// For a command that looks at the work tree. git would pass files through filters, and of those
    /// only the user's and the system's may run.
    fn unfiltered(arguments: &[&str]) -> Result<Command> {
        const EMPTY: &str = "VERLINT_EMPTY";
        let listed = Self::ask(&[
            "config",
            "-z",
            "--show-scope",
            "--name-only",
            "--get-regexp",
            r"^filter\.",
        ])?;
        let fields: Vec<_> = listed
            .iter()
            .flat_map(|listed| listed.split_terminator('\0'))
            .collect();
        let own = fields
            .as_chunks()
            .0
            .iter()
            .filter(|[scope, _]| ["local", "worktree"].contains(scope));
        // Unlike `-c`, this takes a name with `=` in it.
        let off = own.map(|[_, key]| text::to_path(&format!("--config-env={key}={EMPTY}")));
        let mut command = Self::command(off);
        command.env(EMPTY, "").args(arguments);
        Ok(command)
    }

    /// Puts files into the index in one step. Each is a path, a mode and the content.
    pub fn stage<'a>(files: impl IntoIterator<Item = (&'a str, u32, &'a [u8])>) -> Result<()> {
        let mut records = String::new();
        for (path, mode, content) in files {
            let store = Self::command(["hash-object", "-w", "--no-filters", "--stdin"]);
            let id = Self::feed(store, content)?;
            records += &format!("{mode:o} {}\t{path}\0", id.trim());
        }
        let update = Self::unfiltered(&["update-index", "--add", "-z", "--index-info"])?;
        Self::feed(update, &text::unescape(&records)).map(drop)
    }

    /// It may fail, since the next `git status` does the same.
    pub fn refresh_index() {
        if let Ok(mut refresh) = Self::unfiltered(&[
            "update-index",
            "-q",
            "--unmerged",
            "--ignore-submodules",
            "--refresh",
        ]) {
            drop(refresh.output());
        }
    }
}

impl Program {
    /// The entries of the index that are in conflict, each with its stage.
    pub(in crate::git) fn unmerged() -> Result<Vec<(String, usize, Entry)>> {
        let listed = Self::run(["ls-files", "-z", "--unmerged", "--full-name", ":/"])?;
        let entries = listed.split('\0').filter_map(|record| {
            let (fields, path) = record.split_once('\t')?;
            let mut fields = fields.split(' ');
            let entry = entry(fields.next()?, fields.next()?)?;
            Some((path.to_owned(), fields.next()?.parse().ok()?, entry))
        });
        Ok(entries.collect())
    }
}

impl Checkout for Program {
    fn index(&self) -> Result<Vec<Indexed>> {
        let listed = Self::run(["ls-files", "-z", "--stage", "-t", "--full-name", ":/"])?;
        let entries = listed.split('\0').filter_map(|record| {
            let (fields, path) = record.split_once('\t')?;
            let mut fields = fields.split(' ');
            let sparse = fields.next()? == "S";
            Some(Indexed {
                path: path.to_owned(),
                entry: entry(fields.next()?, fields.next()?)?,
                sparse,
            })
        });
        Ok(entries.collect())
    }

    fn indexed_as(&self, name: &str) -> Result<Vec<String>> {
        let pattern = format!(":(top,glob)**/{name}");
        let listed = Self::run(["ls-files", "-z", "--full-name", &pattern])?;
        Ok(listed.split_terminator('\0').map(String::from).collect())
    }

    fn staged(&self, _: Option<Id>) -> Result<Vec<Change>> {
        let options = [
            "--raw",
            "-z",
            "--no-abbrev",
            "--no-renames",
            "--no-relative",
            "--ignore-submodules=none",
        ];
        let listed = Self::run(["diff", "--cached"].iter().chain(&options))?;
        let records: Vec<_> = listed.split('\0').collect();
        records
            .as_chunks()
            .0
            .iter()
            .map(|[fields, path]| raw_change(fields, path))
            .collect()
    }

    fn modified(&self, _: &Path, tree: Id) -> Result<Vec<String>> {
        let mut command =
            Self::unfiltered(&["diff", "--name-only", "-z", "--no-renames", "--no-relative"])?;
        command.args([
            "--no-ext-diff",
            "--ignore-submodules=all",
            &tree.to_string(),
            "--",
        ]);
        Ok(output_of(command)?
            .split_terminator('\0')
            .map(String::from)
            .collect())
    }

    fn untracked(&self, _: &Path, wanted: &dyn Fn(&str) -> bool) -> Result<Vec<String>> {
        let listed = Self::run([
            "ls-files",
            "-z",
            "--others",
            "--exclude-standard",
            "--full-name",
            ":/",
        ])?;
        Ok(listed
            .split_terminator('\0')
            .filter(|path| wanted(path))
            .map(String::from)
            .collect())
    }
}
