//! The git program: a backend of its own, and the only way that verlint writes to a repository.

use std::cell::RefCell;
use std::ffi::OsStr;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Output, Stdio};
use std::rc::Rc;

use anyhow::{Context, Result, bail, ensure};

use super::{Backend, Change, Entry, Id, Indexed, Layout, Refs};
use crate::text;

const NO_GIT: &str = "this needs the git program, which could not be started";

#[derive(Default)]
pub struct Program {
    /// A running `git cat-file --batch`.
    batch: RefCell<Option<(Child, BufReader<ChildStdout>)>>,
}

impl Program {
    fn plain() -> Command {
        let mut command = Command::new("git");
        command
            .env("GIT_TERMINAL_PROMPT", "0")
            .env("GIT_OPTIONAL_LOCKS", "0")
            .env("LC_ALL", "C");
        command
            .env_remove("GIT_LITERAL_PATHSPECS")
            .stdin(Stdio::null());
        command
    }

    /// git, with everything turned off by which a repository could make it run a program.
    pub fn command<S: AsRef<OsStr>>(arguments: impl IntoIterator<Item = S>) -> Command {
        let mut command = Self::plain();
        command
            .args([
                "-c",
                "core.fsmonitor=false",
                "-c",
                "core.hooksPath=/dev/null",
            ])
            .args(arguments);
        command
    }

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

    fn checked(output: Output) -> Result<Vec<u8>> {
        let complaint = text::decode(output.stderr);
        let complaint = complaint.split_whitespace().collect::<Vec<_>>().join(" ");
        ensure!(
            output.status.success(),
            "git failed: {}",
            complaint.trim_start_matches("fatal: ")
        );
        Ok(output.stdout)
    }

    pub fn run<S: AsRef<OsStr>>(arguments: impl IntoIterator<Item = S>) -> Result<String> {
        Ok(text::decode(Self::checked(
            Self::command(arguments).output().context(NO_GIT)?,
        )?))
    }

    /// For a question to which git answers "no" with status 1.
    pub fn ask(arguments: &[&str]) -> Result<Option<String>> {
        let output = Self::command(arguments).output().context(NO_GIT)?;
        let answered = output.status.code() != Some(1);
        answered
            .then(|| {
                Ok(text::decode(Self::checked(output)?)
                    .trim_end_matches('\n')
                    .to_owned())
            })
            .transpose()
    }

    fn feed(mut command: Command, input: &[u8]) -> Result<String> {
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .context(NO_GIT)?;
        // If git stops reading, its own message says more than the broken pipe would.
        let written = child.stdin.take().map(|mut stdin| stdin.write_all(input));
        let output = Self::checked(child.wait_with_output()?)?;
        written.transpose()?;
        Ok(text::decode(output))
    }

    /// Puts files into the index in one step. Each is a path, a mode and the content.
    pub fn stage<'a>(files: impl IntoIterator<Item = (&'a str, u32, &'a str)>) -> Result<()> {
        let mut records = String::new();
        for (path, mode, content) in files {
            let id = Self::feed(
                Self::command(["hash-object", "-w", "--no-filters", "--stdin"]),
                &text::encode(content),
            )?;
            records += &format!("{mode:o} {}\t{path}\0", id.trim());
        }
        Self::feed(
            Self::unfiltered(&["update-index", "--add", "-z", "--index-info"])?,
            &text::encode(&records),
        )
        .map(drop)
    }

    /// The folder that git runs hooks from.
    pub fn hooks_folder() -> Result<PathBuf> {
        let output = Self::plain()
            .args(["rev-parse", "--git-path", "hooks"])
            .output()
            .context(NO_GIT)?;
        Ok(std::path::absolute(text::to_path(
            text::decode(Self::checked(output)?).trim_end_matches('\n'),
        ))?)
    }

    /// A file at a commit of the other repository in `folder`, such as a submodule.
    pub fn read_elsewhere(folder: &Path, commit: Id, path: &str) -> Result<String> {
        let mut command = Self::command([
            OsStr::new("cat-file"),
            "blob".as_ref(),
            text::to_path(&format!("{commit}:{path}")).as_ref(),
        ]);
        for name in [
            "GIT_DIR",
            "GIT_WORK_TREE",
            "GIT_INDEX_FILE",
            "GIT_COMMON_DIR",
            "GIT_OBJECT_DIRECTORY",
        ] {
            command.env_remove(name);
        }
        Ok(text::decode(Self::checked(
            command.current_dir(folder).output().context(NO_GIT)?,
        )?))
    }

    /// The tracked files whose content in the work tree is not that in `commit`.
    pub fn modified(commit: Id) -> Result<Vec<String>> {
        let mut command =
            Self::unfiltered(&["diff", "--name-only", "-z", "--no-renames", "--no-relative"])?;
        command.args([
            "--no-ext-diff",
            "--ignore-submodules=dirty",
            &commit.to_string(),
            "--",
        ]);
        let listed = text::decode(Self::checked(command.output().context(NO_GIT)?)?);
        Ok(listed.split_terminator('\0').map(String::from).collect())
    }

    pub(super) fn layout() -> Result<Option<Layout>> {
        let arguments = [
            "rev-parse",
            "--absolute-git-dir",
            "--git-common-dir",
            "--show-toplevel",
        ];
        let output = Self::command(arguments).output().context(NO_GIT)?;
        if output.stderr.starts_with(b"fatal: not a git repository (") {
            return Ok(None);
        }
        let listed = text::decode(output.stdout.clone());
        let mut paths = listed.lines().map(text::to_path);
        // In a bare repository git prints the first two, and then fails.
        let Some((git_dir, common_dir)) = paths.next().zip(paths.next()) else {
            return Self::checked(output).map(|_| None);
        };
        Ok(Some(Layout {
            git_dir,
            common_dir: std::path::absolute(common_dir)?,
            root: paths.next(),
        }))
    }

    fn read_object(&self, id: Id, limit: Option<usize>) -> Result<Option<Vec<u8>>> {
        let mut batch = self.batch.borrow_mut();
        if batch.is_none() {
            let mut command = Self::command(["cat-file", "--batch"]);
            let mut child = command
                .stdin(Stdio::piped())
                .stdout(Stdio::piped())
                .stderr(Stdio::null())
                .spawn()
                .context(NO_GIT)?;
            *batch = child
                .stdout
                .take()
                .map(|stdout| (child, BufReader::new(stdout)));
        }
        let (child, answers) = batch.as_mut().context(NO_GIT)?;
        child
            .stdin
            .as_mut()
            .context(NO_GIT)?
            .write_all(format!("{id}\n").as_bytes())?;
        let mut heading = String::new();
        answers.read_line(&mut heading)?;
        let Some(size) = heading
            .trim_end()
            .rsplit(' ')
            .next()
            .and_then(|size| size.parse::<usize>().ok())
        else {
            bail!(
                "git lacks the object {id}; a partial clone needs its remote, and `git fsck` finds damage"
            );
        };
        if limit.is_some_and(|limit| size > limit) {
            return Ok(None);
        }
        let mut content = vec![0; size + 1];
        answers.read_exact(&mut content)?;
        content.pop();
        Ok(Some(content))
    }

    fn stop_batch(&self) {
        if let Some((mut child, answers)) = self.batch.take() {
            // With both pipes closed git ends by itself.
            drop((child.stdin.take(), answers));
            child.wait().ok();
        }
    }
}

impl Drop for Program {
    fn drop(&mut self) {
        self.stop_batch();
    }
}

fn entry(mode: &str, id: &str) -> Option<Entry> {
    Some(Entry {
        mode: u32::from_str_radix(mode, 8)
            .ok()
            .filter(|mode| *mode != 0)?,
        id: Id::from_hex(id)?,
    })
}

impl Backend for Program {
    fn resolve(&self, revision: &str) -> Result<Option<Id>> {
        Ok(Self::ask(&[
            "rev-parse",
            "--quiet",
            "--verify",
            &format!("{revision}^{{commit}}"),
        ])?
        .and_then(Id::from_hex))
    }

    fn object(&self, id: Id, limit: Option<usize>) -> Result<Option<Vec<u8>>> {
        let read = self.read_object(id, limit);
        if !matches!(read, Ok(Some(_))) {
            self.stop_batch();
        }
        read
    }

    fn refs(&self, prefix: &'static str) -> Result<Refs> {
        let format =
            "--format=%(objectname) %(refname)%(if)%(*objectname)%(then)%0a^%(*objectname)%(end)";
        let listed = format!(
            "{}\n{}",
            Refs::PEELED,
            Self::run(["for-each-ref", format, prefix])?
        );
        Ok(Refs::listed(prefix, Rc::new(listed.into())))
    }

    fn branch(&self) -> Result<Option<String>> {
        Ok(Self::ask(&["symbolic-ref", "--quiet", "HEAD"])?
            .and_then(|name| Some(name.strip_prefix("refs/heads/")?.to_owned())))
    }

    fn merge_base(&self, a: Id, b: Id) -> Result<Option<Id>> {
        Ok(Self::ask(&["merge-base", &a.to_string(), &b.to_string()])?.and_then(Id::from_hex))
    }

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

    fn staged(&self, _: &dyn Fn() -> Result<Vec<Change>>) -> Result<Vec<Change>> {
        let options = [
            "--raw",
            "-z",
            "--no-abbrev",
            "--no-renames",
            "--no-relative",
            "--ignore-submodules=none",
        ];
        let listed = Self::run(["diff", "--cached"].iter().chain(&options))?;
        let (mut records, mut changes) = (listed.split('\0'), Vec::new());
        while let Some((fields, path)) = records.next().zip(records.next()) {
            let [old_mode, new_mode, old, new, status] = fields
                .trim_start_matches(':')
                .split(' ')
                .collect::<Vec<_>>()[..]
            else {
                bail!("cannot read git's list of staged changes");
            };
            ensure!(
                status != "U",
                "{path} has an unresolved merge conflict; resolve it and `git add` it"
            );
            changes.push(Change {
                path: path.to_owned(),
                old: entry(old_mode, old),
                new: entry(new_mode, new),
            });
        }
        Ok(changes)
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
