//! verlint against itself on a tenth of the work, so that no cost grows with its square.

use std::path::{Path, PathBuf};

use crate::VERLINT;
use crate::measure::{Table, megabytes, seconds_after};
use crate::repos::*;

const LIMIT: f64 = 15.0;
const NO_COMMIT: &str = "0000000000000000000000000000000000000000";

/// A repository of this size, and one of a tenth of it.
fn pair(scratch: &Path, size: usize, make: impl Fn(usize) -> History) -> [PathBuf; 2] {
    [size, size / 10].map(|size| make(size).check_out(scratch, &size.to_string()))
}

/// Each run starts from a clean tree, to which `edit` is done.
fn rows(table: &mut Table, dirs: &[PathBuf; 2], work: &str, edit: &str, arguments: &str) {
    let prepare = format!("git reset -q --hard; {edit}");
    rows_of(
        table,
        dirs,
        work,
        &prepare,
        &format!("{VERLINT} {arguments}"),
    );
}

fn rows_of(table: &mut Table, dirs: &[PathBuf; 2], work: &str, prepare: &str, command: &str) {
    let times = dirs
        .each_ref()
        .map(|dir| seconds_after(dir, prepare, command));
    table.time(work, "a tenth of them", times, LIMIT);
    let memory = dirs.each_ref().map(|dir| {
        sh(dir, prepare);
        megabytes(dir, command)
    });
    table.memory("the same", memory, LIMIT);
}

/// Crates that each need the one before, with a lock file. `version` is the line in each manifest.
fn crate_files(count: usize, version: &str) -> Vec<(String, String)> {
    let root = "[workspace]\nmembers = [\"part*\"]\n[workspace.package]\nversion = \"1.2.0\"\n";
    let mut files = vec![("Cargo.toml".to_owned(), root.to_owned())];
    let mut lock = "version = 4\n".to_owned();
    for number in 0..count {
        let mut text = format!("[package]\nname = \"part{number}\"\n{version}\n[dependencies]\n");
        if let Some(used) = number.checked_sub(1) {
            text += &format!("part{used} = {{ path = \"../part{used}\", version = \"1.2.0\" }}\n");
        }
        files.push((format!("part{number}/Cargo.toml"), text));
        lock += &format!("\n[[package]]\nname = \"part{number}\"\nversion = \"1.2.0\"\n");
    }
    files.push(("Cargo.lock".to_owned(), lock));
    files
}

fn crates(count: usize, version: &str) -> History {
    let mut history = History::default();
    history.commit(crate_files(count, version));
    history
}

pub fn shared_version(scratch: &Path, table: &mut Table) {
    let dirs = pair(scratch, 2000, |count| {
        crates(count, "version.workspace = true")
    });
    let lower = "sed -i s/1.2.0/1.1.0/ Cargo.toml; git add -u";
    let work = "hook, a refused version that 2,000 crates share";
    rows(table, &dirs, work, lower, "check --staged");
    rows(table, &dirs, "`bump` of it", "true", "bump");
}

pub fn fix(scratch: &Path, table: &mut Table) {
    let dirs = pair(scratch, 1000, |count| crates(count, "version = \"1.2.0\""));
    let shorten = "sed -i /^version/s/1.2.0/1.3/ part*/Cargo.toml";
    rows(
        table,
        &dirs,
        "`--fix` of 1,000 crates",
        shorten,
        "check --fix",
    );
}

pub fn messages(scratch: &Path, table: &mut Table) {
    let dirs = pair(scratch, 6000, |commits| {
        let mut history = History::default();
        let settings = "conventional-commits = true\n".to_owned();
        history.commit([("verlint.toml".to_owned(), settings)]);
        for patch in 0..commits / 4 {
            history.work(3).commit([lone_crate(patch)]);
            history.tag(&format!("v1.0.{patch}"));
        }
        history
    });
    let work = "`audit` of 6,000 commits with `conventional-commits`";
    rows(table, &dirs, work, "true", "audit");
}

pub fn specs(scratch: &Path, table: &mut Table) {
    let dirs = pair(scratch, 6000, |count| {
        let mut history = spec_tree(count);
        for number in 0..count {
            history.tag(&format!("demo{number}-1.{number}-3"));
        }
        history.commit([]);
        history
    });
    rows(
        table,
        &dirs,
        "`check` of 6,000 tagged specs",
        "true",
        "check",
    );
    let work = "`check --release` of them";
    rows(table, &dirs, work, "true", "check --release");
    let raise = "sed -i /^Release/s/3/4/ */*.spec; git add -u";
    let work = "hook, all of them bumped";
    rows(table, &dirs, work, raise, "check --staged");
}

pub fn several(scratch: &Path, table: &mut Table) {
    let dirs = pair(scratch, 1000, |count| {
        let mut history = spec_tree(count);
        history.commit((0..count).map(|number| (format!("demo{number}/fix.patch"), String::new())));
        history
    });
    for dir in &dirs {
        sh(
            dir,
            "git config user.name P; git config user.email p@example.org",
        );
    }
    rows(
        table,
        &dirs,
        "`bump --all` of 1,000 specs",
        "true",
        "bump --all --for rebuild",
    );
    rows(table, &dirs, "`status` of them", "true", "status");
}

/// A server that has `main` at `known` receives all the other refs. As in a `pre-receive` hook, their
/// objects are there already.
fn push_rows(table: &mut Table, dirs: &[PathBuf; 2], work: &str, known: &str) {
    let set_up = format!(
        r#"git clone -q --mirror . .git/server.git
        known=$(git rev-parse {known})
        cd .git/server.git
        git for-each-ref --format='{NO_COMMIT} %(objectname) %(refname)' | grep -v /main$ > pushed
        git for-each-ref --format='delete %(refname)' | git update-ref --stdin
        git update-ref refs/heads/main $known
        echo 'exec {VERLINT} -C .git/server.git check --push < .git/server.git/pushed' > ../receive"#
    );
    for dir in dirs {
        sh(dir, &set_up);
    }
    rows_of(table, dirs, work, "true", "sh .git/receive");
}

fn lone_crate(patch: usize) -> (String, String) {
    let text = format!("[package]\nname = \"demo\"\nversion = \"1.0.{patch}\"\n");
    ("Cargo.toml".to_owned(), text)
}

/// Each commit is a release, with its tag.
fn tagged_releases(count: usize) -> History {
    let mut history = History::default();
    for patch in 0..count {
        history.commit([lone_crate(patch)]);
        history.tag(&format!("v1.0.{patch}"));
    }
    history
}

pub fn pushed_tags(scratch: &Path, table: &mut Table) {
    let dirs = pair(scratch, 1000, tagged_releases);
    push_rows(table, &dirs, "a push of 1,000 tags", "main");
}

pub fn pushed_branches(scratch: &Path, table: &mut Table) {
    let dirs = pair(scratch, 1000, |count| {
        let mut history = History::default();
        for patch in 0..count {
            history.commit([lone_crate(patch)]);
            history.branch_off(&format!("topic{patch}"), [lone_crate(patch + 1)]);
        }
        history
    });
    push_rows(table, &dirs, "a push of 1,000 branches", "main");
}

pub fn pushed_crates(scratch: &Path, table: &mut Table) {
    let dirs = pair(scratch, 200, |count| {
        let mut history = crates(count, "version = \"1.2.0\"");
        let files = crate_files(count, "version = \"1.2.0\"").into_iter();
        history.commit(files.map(|(path, text)| (path, text.replace("1.2.0", "1.3.0"))));
        for number in 0..count {
            history.tag(&format!("part{number}-v1.3.0"));
        }
        history
    });
    let work = "a push of one tag for each of 200 crates";
    push_rows(table, &dirs, work, "main~");
}

pub fn tagged_commits(scratch: &Path, table: &mut Table) {
    let dirs = pair(scratch, 5000, tagged_releases);
    let work = "`audit` of 5,000 tagged commits";
    rows(table, &dirs, work, "true", "audit");
}

pub fn exceptions(scratch: &Path, table: &mut Table) {
    let dirs = pair(scratch, 2000, |count| {
        let allow = |number| {
            format!(
                "[[allow]]\nrule = \"version-not-higher\"\npackage = \"part{number}\"\n\
                 version = \"1.1.0\"\nreason = \"never published\"\n"
            )
        };
        let mut history = crates(count, "version = \"1.2.0\"");
        history.commit([("verlint.toml".to_owned(), (0..count).map(allow).collect())]);
        history
    });
    let lower = "sed -i s/1.2.0/1.1.0/ Cargo.lock part*/Cargo.toml; git add -u";
    let work = "hook, 2,000 crates that each need an `[[allow]]`";
    rows(table, &dirs, work, lower, "check --staged");
}

/// Modules that each have a version of their own, and need the one before.
fn maven_modules(count: usize) -> History {
    let named = |name: &str, version: &str| {
        format!(
            "<groupId>org.example</groupId><artifactId>{name}</artifactId><version>{version}</version>"
        )
    };
    let parent = named("parent", "7");
    let (mut files, mut modules, mut settings) = (Vec::new(), String::new(), String::new());
    for number in 0..count {
        let own = named(&format!("part{number}"), "1.2.0");
        let mut text = format!("<project>\n<parent>{parent}</parent>\n{own}\n");
        if let Some(used) = number.checked_sub(1) {
            let used = named(&format!("part{used}"), "1.2.0");
            text += &format!("<dependencies><dependency>{used}</dependency></dependencies>\n");
        }
        files.push((format!("part{number}/pom.xml"), text + "</project>\n"));
        modules += &format!("<module>part{number}</module>\n");
        settings += &format!("[[package]]\npath = \"part{number}/pom.xml\"\n");
    }
    let top = format!("<project>\n{parent}\n<modules>\n{modules}</modules>\n</project>\n");
    files.push(("pom.xml".to_owned(), top));
    files.push(("verlint.toml".to_owned(), settings));
    let mut history = History::default();
    history.commit(files);
    history
}

pub fn maven(scratch: &Path, table: &mut Table) {
    let dirs = pair(scratch, 1000, maven_modules);
    let set = |version| format!("sed -i s/1.2.0/{version}/ part*/pom.xml; git add -u");
    let work = "hook, 1,000 Maven modules bumped";
    rows(table, &dirs, work, &set("1.3.0"), "check --staged");
    let work = "hook, all of them refused";
    rows(table, &dirs, work, &set("1.1.0"), "check --staged");
}

/// The specs lie in groups. With all in one folder, each commit would have a list of them all, so the
/// history itself would grow with the square.
pub fn autorelease(scratch: &Path, table: &mut Table) {
    let dirs = pair(scratch, 1000, |count| {
        let mut history = History::default();
        for patch in 0..3 {
            for number in 0..count {
                let text = format!("# Patch {patch}\n{}", spec(number, "%autorelease"));
                let path = format!("group{}/demo{number}/demo{number}.spec", number / 32);
                history.commit([(path, text)]);
            }
        }
        history
    });
    let work = "`show` on 1,000 specs with `%autorelease`, and three commits for each";
    rows(table, &dirs, work, "true", "show");
}

pub fn npm(scratch: &Path, table: &mut Table) {
    let dirs = pair(scratch, 500, |count| {
        let (mut files, mut members, mut locked) = (Vec::new(), Vec::new(), Vec::new());
        for number in 0..count {
            let json = format!(r#"{{"name": "part{number}", "version": "1.2.0"}}"#);
            members.push(format!("part{number}/package.json"));
            locked.push(format!(r#""part{number}": {json}"#));
            files.push((format!("part{number}/package.json"), json + "\n"));
        }
        let lock = format!("{{\"packages\": {{\n{}\n}}}}\n", locked.join(",\n"));
        files.push(("package-lock.json".to_owned(), lock));
        let settings = format!("[[lockstep]]\nmembers = {members:?}\n");
        files.push(("verlint.toml".to_owned(), settings));
        let mut history = History::default();
        history.commit(files);
        history
    });
    let work = "`bump` of 500 npm members in lockstep";
    rows(table, &dirs, work, "true", "bump");
}
