//! The store against git, with no git2 behind it to hide a failure.

use std::path::{Path, PathBuf};
use std::process::Command;

use super::*;

fn sh(dir: &Path, script: &str) -> Vec<u8> {
    let mut command = Command::new("sh");
    command
        .args(["-ec", script])
        .current_dir(dir)
        .env_clear()
        .env("PATH", std::env::var_os("PATH").unwrap());
    let output = command.env("GIT_CONFIG_NOSYSTEM", "1").output().unwrap();
    assert!(
        output.status.success(),
        "{script}: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    output.stdout
}

/// A file that changes by a line in each commit, so that git stores it in chains of deltas.
fn repository(format: &str, commits: usize, lines: usize, then: &str) -> tempfile::TempDir {
    let dir = tempfile::tempdir().unwrap();
    let script = format!(
        "git init -q --object-format={format}; git config user.name P; git config user.email p@example.org
         git config gc.auto 0; git config maintenance.auto false; : > empty
         for n in $(seq {commits}); do seq $n $((n + {lines})) > file; git add -A; git commit -qm $n; done
         git tag -am Release v1; {then}"
    );
    sh(dir.path(), &script);
    dir
}

/// Every object, as git reads it.
fn objects(dir: &Path) -> Vec<(Id, Vec<u8>)> {
    let listed = sh(dir, "git cat-file --batch --batch-all-objects");
    let (mut rest, mut objects) = (&listed[..], Vec::new());
    while let Some(end) = memchr::memchr(b'\n', rest) {
        let heading: Vec<_> = str::from_utf8(&rest[..end]).unwrap().split(' ').collect();
        let size: usize = heading[2].parse().unwrap();
        objects.push((
            Id::from_hex(heading[0]).unwrap(),
            rest[end + 1..][..size].to_vec(),
        ));
        rest = &rest[end + size + 2..];
    }
    objects
}

fn store(dir: &Path) -> Store {
    Store::new(dir.join(".git/objects"))
}

#[test]
fn every_object_is_read_as_git_reads_it() {
    let packs_with_long_offsets = "git repack -adq; cd .git/objects/pack; rm -f *.idx *.rev
                                   git index-pack --index-version=2,64 *.pack";
    for (format, stored) in [
        ("sha1", ""),
        ("sha1", "git repack -adfq --depth=4095"),
        (
            "sha1",
            "git -c repack.useDeltaBaseOffset=false repack -adfq",
        ),
        ("sha1", "git -c pack.compression=0 repack -adFq"),
        ("sha1", packs_with_long_offsets),
        (
            "sha1",
            "for n in 1 2 3; do git repack -dq; echo $n >> file; git commit -qam More; done",
        ),
        ("sha256", ""),
        (
            "sha256",
            "git -c repack.useDeltaBaseOffset=false repack -adfq",
        ),
        ("sha256", packs_with_long_offsets),
    ] {
        let dir = repository(format, 25, 20_000, stored);
        let (store, objects) = (store(dir.path()), objects(dir.path()));
        assert!(objects.len() > 75);
        let mut streamed = 0;
        for (id, content) in objects {
            assert!(
                store.read(id).as_ref() == Some(&content),
                "{id} after `{stored}`"
            );
            if let Some(stream) = store.stream(id) {
                assert!(
                    stream.into_bytes() == Some(content),
                    "{id} after `{stored}`"
                );
                streamed += 1;
            }
        }
        assert!(streamed > 0);
    }
}

#[test]
fn an_index_of_many_windows_finds_each_id_and_no_other() {
    let blobs = "seq 40000 | sed 's/.*/blob\\ndata <<E\\n&\\nE/' | git fast-import --quiet";
    let dir = repository("sha1", 1, 1, blobs);
    let store = store(dir.path());
    for (id, content) in objects(dir.path()) {
        assert_eq!(store.read(id), Some(content));
        let mut other = id.as_bytes().to_vec();
        other[19] ^= 1;
        assert_eq!(store.find(Id::from_bytes(&other).unwrap()), None);
    }
}

/// Calls `test` with each byte of the file changed in turn, and with the file cut off there.
fn damage(path: &Path, test: impl Fn()) {
    let whole = std::fs::read(path).unwrap();
    std::fs::remove_file(path).unwrap();
    for at in 0..whole.len() {
        let mut changed = whole.clone();
        changed[at] ^= 0xA5;
        for bytes in [&changed, &whole[..at]] {
            std::fs::write(path, bytes).unwrap();
            test();
        }
    }
    std::fs::write(path, whole).unwrap();
}

#[test]
fn a_damaged_file_gives_the_right_content_or_none() {
    let dir = repository(
        "sha1",
        3,
        60,
        "git repack -adq; echo loose | git hash-object -w --stdin",
    );
    let (objects, refused) = (objects(dir.path()), std::cell::Cell::new(0));
    let files = sh(
        dir.path(),
        "ls .git/objects/pack/*.pack .git/objects/pack/*.idx .git/objects/??/*",
    );
    for file in str::from_utf8(&files).unwrap().lines().map(PathBuf::from) {
        damage(&dir.path().join(&file), || {
            let store = store(dir.path());
            for (id, content) in &objects {
                let read = store.read(*id);
                // As for git, a wrong offset in an index may lead to another object.
                assert!(
                    read.as_ref().is_none_or(|read| read == content)
                        || file.extension() == Some("idx".as_ref())
                );
                refused.set(refused.get() + usize::from(read.is_none()));
            }
        });
    }
    assert!(refused.get() > 0);
}
