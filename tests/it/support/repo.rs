use std::cell::{Cell, RefCell};
use std::ffi::OsStr;
use std::io::Write;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use super::{Files, Outcome, file};

pub const BINARY: &str = env!("CARGO_BIN_EXE_verlint");

/// Runs a test twice: with git2, and with the git program in its place.
pub fn both(test: impl Fn(&Repo)) {
    for backend in ["git2", "program"] {
        println!("with {backend}");
        test(Repo::new().set("VERLINT_GIT", backend));
    }
}

/// A folder that becomes a repository when git is first used in it. Arguments are split at spaces.
pub struct Repo {
    pub scratch: tempfile::TempDir,
    dir: RefCell<PathBuf>,
    env: RefCell<Vec<(String, String)>>,
    clock: Cell<u64>,
    /// How far the clock moves for each command.
    pub tick: Cell<i64>,
}

impl Repo {
    pub fn new() -> Self {
        let scratch = tempfile::tempdir().unwrap();
        let dir = scratch.path().join("work");
        std::fs::create_dir(&dir).unwrap();
        let settings = "[user]\nname = Packager\nemail = packager@example.org\n[init]\ndefaultBranch = main\n\
                        [protocol \"file\"]\nallow = always\n[gc]\nauto = 0\n[maintenance]\nauto = false\n";
        std::fs::write(scratch.path().join(".gitconfig"), settings).unwrap();
        let repo = Self {
            dir: dir.into(),
            env: RefCell::default(),
            clock: 1_705_312_800.into(),
            tick: 60.into(),
            scratch,
        };
        let path = format!(
            "{}:{}",
            Path::new(BINARY).parent().unwrap().display(),
            std::env::var("PATH").unwrap()
        );
        repo.set("PATH", &path)
            .set("HOME", repo.scratch.path().to_str().unwrap());
        repo.set("TZ", "UTC")
            .set("LANG", "C.UTF-8")
            .set("GIT_CONFIG_NOSYSTEM", "1")
            .set("GIT_EDITOR", "true");
        repo
    }

    pub fn set(&self, name: &str, value: &str) -> &Self {
        self.unset(name)
            .env
            .borrow_mut()
            .push((name.to_owned(), value.to_owned()));
        self
    }

    pub fn unset(&self, name: &str) -> &Self {
        self.env.borrow_mut().retain(|(own, _)| own != name);
        self
    }

    pub fn dir(&self) -> PathBuf {
        self.dir.borrow().clone()
    }

    /// A path beside the work tree.
    pub fn beside(&self, name: &str) -> String {
        self.scratch.path().join(name).to_str().unwrap().to_owned()
    }

    pub fn enter(&self, dir: impl AsRef<Path>) {
        self.dir.replace(self.dir().join(dir));
    }

    pub fn feed(&self, program: &str, arguments: &[&str], input: &str) -> Outcome {
        self.clock
            .set(self.clock.get().saturating_add_signed(self.tick.get()));
        let date = format!("{} +0000", self.clock.get());
        let mut command = Command::new(program);
        command
            .args(arguments)
            .current_dir(self.dir())
            .env_clear()
            .env("GIT_COMMITTER_DATE", date)
            .envs(self.env.borrow().clone());
        let mut child = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        child
            .stdin
            .take()
            .unwrap()
            .write_all(input.as_bytes())
            .unwrap();
        let output = child.wait_with_output().unwrap();
        let [out, err] = [output.stdout, output.stderr]
            .map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        assert!(!err.contains("panicked"), "{err}");
        Outcome {
            command: format!("{program} {}", arguments.join(" ")),
            code: output.status.code().unwrap_or(-1),
            out,
            err,
        }
    }

    pub fn sh(&self, script: &str) -> Outcome {
        self.feed("bash", &["-ec", script], "")
    }

    #[track_caller]
    pub fn cargo(&self, arguments: &str) {
        for name in ["CARGO_HOME", "RUSTUP_HOME", "RUSTUP_TOOLCHAIN"] {
            std::env::var(name).map(|value| self.set(name, &value)).ok();
        }
        self.sh(&format!("{} {arguments} --offline", env!("CARGO")))
            .exits(0);
    }

    pub fn run_with(&self, arguments: &[&str]) -> Outcome {
        self.feed(BINARY, arguments, "")
    }

    pub fn run(&self, arguments: &str) -> Outcome {
        self.run_with(&arguments.split_whitespace().collect::<Vec<_>>())
    }

    pub fn ask(&self, arguments: &str) -> Outcome {
        self.run(&format!("--format json {arguments}"))
    }

    pub fn try_git(&self, arguments: &str) -> Outcome {
        if self.dir().ends_with("work")
            && !self.dir().join(".git").exists()
            && !arguments.starts_with("init")
        {
            self.git("init -q");
        }
        self.feed("git", &arguments.split_whitespace().collect::<Vec<_>>(), "")
    }

    #[track_caller]
    pub fn git(&self, arguments: &str) -> String {
        self.try_git(arguments).exits(0).out.trim().to_owned()
    }

    pub fn bytes(&self, path: &str) -> Vec<u8> {
        std::fs::read(self.dir().join(path)).unwrap()
    }

    pub fn read(&self, path: &str) -> String {
        String::from_utf8(self.bytes(path)).unwrap()
    }

    pub fn write(&self, files: Files) {
        for (path, content) in files.0 {
            let target = self.dir().join(OsStr::from_bytes(&path));
            std::fs::create_dir_all(target.parent().unwrap()).unwrap();
            content
                .map_or_else(
                    || std::fs::remove_file(&target),
                    |content| std::fs::write(&target, content),
                )
                .unwrap();
        }
    }

    pub fn script(&self, path: &str, text: &str) {
        self.write(file(path, text));
        std::fs::set_permissions(
            self.dir().join(path),
            std::fs::Permissions::from_mode(0o755),
        )
        .unwrap();
    }

    pub fn stage(&self, files: Files) {
        self.write(files);
        self.git("add -A");
    }

    pub fn commit_as(&self, files: Files, message: &str) -> String {
        self.stage(files);
        self.feed(
            "git",
            &[
                "commit",
                "-q",
                "--no-verify",
                "--allow-empty",
                "-m",
                message,
            ],
            "",
        )
        .exits(0);
        self.git("rev-parse HEAD")
    }

    pub fn commit(&self, files: Files) -> String {
        self.commit_as(files, "Change")
    }

    pub fn release(&self, files: Files, tag: &str) {
        self.commit(files);
        self.git(&format!("tag {tag}"));
    }

    /// Commits that touch no version.
    pub fn work(&self, commits: usize, path: &str) {
        for _ in 0..commits {
            self.commit(file(path, self.clock.get().to_string()));
        }
    }

    /// Many such commits at once, on the current branch.
    pub fn long_work(&self, commits: usize) {
        let (branch, head) = (self.git("symbolic-ref HEAD"), self.git("rev-parse HEAD"));
        let commits = (0..commits).map(|at| {
            let time = self.clock.replace(self.clock.get() + 1);
            let from = if at == 0 { format!("from {head}\n") } else { String::new() };
            format!("commit {branch}\ncommitter P <p@example.org> {time} +0000\ndata 0\n{from}M 644 inline notes\ndata <<E\n{time}\nE\n")
        });
        self.feed(
            "git",
            &["fast-import", "--quiet"],
            &commits.collect::<String>(),
        )
        .exits(0);
        self.git("reset -q --hard");
    }

    pub fn staged(&self, files: Files) -> Outcome {
        self.stage(files);
        self.ask("check --staged")
    }

    pub fn change(&self, old: Files, new: Files) -> Outcome {
        self.commit(old);
        self.staged(new)
    }

    pub fn move_to_clone(&self, options: &str) {
        let clone = self.beside(&format!("clone-{}", self.clock.get()));
        self.git(&format!(
            "clone -q {options} file://{} {clone}",
            self.dir().display()
        ));
        self.enter(clone);
    }
}
