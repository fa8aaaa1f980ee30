//! The repositories that are measured, made with `git fast-import` so that they are packed.

use std::fmt::Write as _;
use std::io::Write as _;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub const CHANGELOG: &str = "debian/changelog";

pub fn command(program: &str, dir: &Path) -> Command {
    let mut command = Command::new(program);
    command
        .current_dir(dir)
        .env("GIT_CONFIG_GLOBAL", "/dev/null")
        .env("GIT_CONFIG_NOSYSTEM", "1");
    command
}

pub fn sh(dir: &Path, script: &str) {
    assert!(
        command("sh", dir)
            .args(["-ec", script])
            .stdout(Stdio::null())
            .status()
            .unwrap()
            .success(),
        "{script}"
    );
}

#[derive(Default)]
pub struct History {
    stream: String,
    commits: usize,
}

impl History {
    pub fn commit(&mut self, files: impl IntoIterator<Item = (String, String)>) -> &mut Self {
        self.commits += 1;
        let (mark, time) = (self.commits, 1_500_000_000 + 600 * self.commits);
        write!(
            self.stream,
            "commit refs/heads/main\nmark :{mark}\ncommitter P <p@example.org> {time} +0000\ndata 6\nChange\n"
        )
        .unwrap();
        self.add(files);
        self
    }

    /// A branch with one commit of its own, on top of the last one.
    pub fn branch_off(&mut self, name: &str, files: impl IntoIterator<Item = (String, String)>) {
        let (mark, time) = (self.commits, 1_500_000_300 + 600 * self.commits);
        write!(
            self.stream,
            "commit refs/heads/{name}\ncommitter P <p@example.org> {time} +0000\ndata 6\nChange\nfrom :{mark}\n"
        )
        .unwrap();
        self.add(files);
    }

    fn add(&mut self, files: impl IntoIterator<Item = (String, String)>) {
        for (path, content) in files {
            write!(
                self.stream,
                "M 644 inline {path}\ndata {}\n{content}\n",
                content.len()
            )
            .unwrap();
        }
    }

    /// Commits that each touch one ordinary file.
    pub fn work(&mut self, commits: usize) -> &mut Self {
        for _ in 0..commits {
            self.commit([(source_path(self.commits % 99), self.commits.to_string())]);
        }
        self
    }

    pub fn tag(&mut self, name: &str) {
        write!(
            self.stream,
            "reset refs/tags/{name}\nfrom :{}\n",
            self.commits
        )
        .unwrap();
    }

    pub fn check_out(&self, parent: &Path, name: &str) -> PathBuf {
        let dir = parent.join(name);
        sh(parent, &format!("git init -q -b main {name}"));
        let mut import = command("git", &dir)
            .args(["fast-import", "--quiet"])
            .stdin(Stdio::piped())
            .spawn()
            .unwrap();
        import
            .stdin
            .take()
            .unwrap()
            .write_all(self.stream.as_bytes())
            .unwrap();
        assert!(import.wait().unwrap().success());
        sh(
            &dir,
            "git -c gc.writeCommitGraph=false gc -q && git reset -q --hard",
        );
        dir
    }
}

fn source_path(number: usize) -> String {
    format!(
        "src/part-{}/unit-{}/file-{number}.c",
        number / 2500,
        number / 25
    )
}

/// A deepin package among this many files.
pub fn package(files: usize, changelog: String) -> History {
    let sources =
        (0..files - 1).map(|number| (source_path(number), format!("int f{number}(void);\n")));
    let mut history = History::default();
    history.commit(sources.chain([(CHANGELOG.to_owned(), changelog)]));
    history
}

/// An entry of about 600 bytes, with text that compresses about as a real changelog's does.
pub fn entry(number: usize) -> String {
    const WORDS: &str = "fix add remove update build depend test patch upstream library option crash when the on for in of \
                         install document support refresh drop use from missing package rules control header warning";
    let (words, mut state): (Vec<_>, _) = (WORDS.split_whitespace().collect(), number as u64);
    let mut random = |below: usize| {
        state = state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) as usize % below
    };
    let mut text = format!("demo (1.0-1deepin{number}) unstable; urgency=medium\n\n");
    for _ in 0..7 {
        let line: Vec<_> = (0..7).map(|_| words[random(words.len())]).collect();
        writeln!(
            text,
            "  * {}. (Closes: #{})",
            line.join(" "),
            100_000 + random(900_000)
        )
        .unwrap();
    }
    text + "\n -- Packager <packager@deepin.org>  Mon, 15 Jan 2024 10:00:00 +0000\n\n"
}

pub fn changelog(entries: std::ops::RangeInclusive<usize>) -> String {
    entries.rev().map(entry).collect()
}

/// Stages a right new entry, so that the hook has all its work to do.
pub fn stage_entry(dir: &Path, number: usize) {
    let old = std::fs::read_to_string(dir.join(CHANGELOG)).unwrap();
    std::fs::write(dir.join(CHANGELOG), entry(number) + &old).unwrap();
    sh(dir, "git add debian/changelog");
}

/// A spec of Fedora's usual size, about 5 kB, whose version goes through macros.
pub fn spec(number: usize, release: &str) -> String {
    let needs: String = (0..25)
        .map(|at| format!("BuildRequires: pkgconfig(library{at}) >= 1.{at}\n"))
        .collect();
    let log: String = (1..45)
        .rev()
        .map(|at| {
            format!("* Mon Jan 15 2024 Packager <packager@example.org> - 1.0-{at}\n- Rebuilt\n\n")
        })
        .collect();
    format!(
        "%global major 1\n%global minor {number}\n%bcond_without tests\nName: demo{number}\nVersion: %{{major}}.%{{minor}}\n\
         Release: {release}\nSummary: Demo\nLicense: MIT\n%if %{{with tests}}\n{needs}%endif\n\n%description\nDemo.\n\n\
         %prep\n%build\n%files\n\n%changelog\n{log}"
    )
}

pub fn spec_tree(count: usize) -> History {
    let path = |number| format!("demo{number}/demo{number}.spec");
    let mut history = History::default();
    history.commit((0..count).map(|number| (path(number), spec(number, "3%{?dist}"))));
    history
}

/// A history in which every fourth commit adds an entry, and the changelog keeps its last 100.
pub fn releases(commits: usize) -> History {
    let mut history = package(100, entry(1));
    for number in 2..=commits / 4 {
        history.work(3).commit([(
            CHANGELOG.to_owned(),
            changelog(number.saturating_sub(99).max(1)..=number),
        )]);
    }
    history
}

/// A workspace of 20 crates. Every fourth commit edits a manifest, and a fifth of those are tagged releases.
pub fn workspace(commits: usize) -> History {
    let manifest = |name: usize, minor: usize, edit: usize| {
        let needs: String = (0..30)
            .map(|at| format!("library{at} = \"1.{at}\"\n"))
            .collect();
        let text = format!(
            "[package]\nname = \"part{name}\"\nversion = \"1.{minor}.0\"\n\n[dependencies]\n{needs}other = \"0.{edit}\"\n"
        );
        (format!("part{name}/Cargo.toml"), text)
    };
    let mut history = History::default();
    let root = (
        "Cargo.toml".to_owned(),
        "[workspace]\nmembers = [\"part*\"]\n".to_owned(),
    );
    history.commit((0..20).map(|name| manifest(name, 0, 0)).chain([root]));
    for edit in 1..commits / 4 {
        let (name, round) = (edit % 20, edit / 20);
        history.work(3).commit([manifest(name, round / 5, edit)]);
        if round % 5 == 0 {
            history.tag(&format!("part{name}-1.{}.0", round / 5));
        }
    }
    history
}

/// A crate among this many files, with a release every 200 commits. Its README repeats the version.
pub fn copied_releases(files: usize, releases: usize) -> History {
    let mut history = History::default();
    history.commit(
        (0..files - 2).map(|number| (source_path(number), format!("int f{number}(void);\n"))),
    );
    for minor in 0..=releases {
        let manifest = format!("[package]\nname = \"demo\"\nversion = \"1.{minor}.0\"\n");
        let readme = format!("Download demo-1.{minor}.0.tar.gz.\n");
        history.work(199).commit([
            ("Cargo.toml".to_owned(), manifest),
            ("README.md".to_owned(), readme),
        ]);
        history.tag(&format!("v1.{minor}.0"));
    }
    history
}
