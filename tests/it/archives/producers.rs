//! Archives that reprepro, apt-ftparchive, apt and createrepo_c made.

use super::server::Server;
use super::*;

const PACKERS: [(&str, &str); 7] = [
    ("cat", ""),
    ("gzip", ".gz"),
    ("bzip2", ".bz2"),
    ("xz", ".xz"),
    ("xz --format=lzma", ".lzma"),
    ("zstd", ".zst"),
    ("lz4", ".lz4"),
];

fn have_all(programs: &str) -> bool {
    programs.split(' ').all(have)
}

/// Builds a native source package into the folder `pool` beside the work tree, and gives its `.dsc`.
/// No two have the same content.
fn source_package(r: &Repo, version: &str) -> String {
    let control = "Source: demo\nSection: misc\nPriority: optional\nMaintainer: P <p@example.org>\n\nPackage: demo\nArchitecture: all\n";
    let files = log(version)
        + file("debian/control", control)
        + file("debian/source/format", "3.0 (native)\n");
    r.write(files.under("../source"));
    r.sh("mkdir -p ../pool; cd ../pool; date +%s%N > ../source/stamp; dpkg-source -b ../source")
        .exits(0);
    r.beside(&format!(
        "pool/demo_{}.dsc",
        version.rsplit(':').next().unwrap()
    ))
}

fn binary_package(r: &Repo, fields: &str) -> String {
    let usual = "Architecture: amd64\nSection: misc\nPriority: optional\nMaintainer: P <p@example.org>\nDescription: Demo\n";
    r.write(file(
        "../binary/DEBIAN/control",
        format!("{fields}\n{usual}"),
    ));
    r.sh("mkdir -p ../pool; chmod 755 ../binary/DEBIAN; dpkg-deb -b ../binary ../pool/binary.deb")
        .exits(0);
    r.beside("pool/binary.deb")
}

fn reprepro(r: &Repo, arguments: &str) -> Outcome {
    r.sh(&format!("reprepro -b ../archive {arguments}"))
}

fn set_up_reprepro(r: &Repo, indexes: &str) {
    let distribution =
        "Codename: sid\nSuite: unstable\nArchitectures: amd64 source\nComponents: main contrib\n";
    put(r, "conf/distributions", format!("{distribution}{indexes}"));
    reprepro(r, "export").exits(0);
}

#[test]
fn verlint_refuses_the_uploads_that_reprepro_does_not_take() {
    if !have_all("reprepro dpkg-source") {
        return;
    }
    let r = Repo::new();
    set_up_reprepro(&r, "");
    r.commit(apt_at(&Server::new(&r).url, "sid"));
    let mut taken = Vec::new();
    for version in
        "1.0 1.0 1.1 1.0.5 1.1~rc1 1.10 1.9 1:1.10 1.10+nmu1 1:0.5 2.0 1:0.5 1:0.6".split(' ')
    {
        r.write(log(version));
        let verdict = r.ask("check --release --online");
        let held = || reprepro(&r, "list sid").exits(0).out;
        let before = held();
        // Its exit status is 0 for a lower version too, which it skips.
        reprepro(
            &r,
            &format!("-C main includedsc sid {}", source_package(&r, version)),
        );
        let is_taken = held() != before;
        verdict.gives(if is_taken { "pass" } else { "error" });
        taken.extend(is_taken.then_some(version));
    }
    assert_eq!(taken, ["1.0", "1.1", "1.10", "1.10+nmu1", "1:0.5", "1:0.6"]);
}

#[test]
fn reprepros_indexes_are_read_in_each_compression() {
    if !have_all("reprepro dpkg-source") {
        return;
    }
    for ending in [".", ".gz", ".bz2", ".xz"] {
        let r = Repo::new();
        set_up_reprepro(
            &r,
            &format!(
                "DscIndices: Sources Release {ending}\nDebIndices: Packages Release {ending}\n"
            ),
        );
        r.commit(log("1.0") + apt_at(&Server::new(&r).url, "sid"));
        assert!(published(&r).is_empty());
        reprepro(
            &r,
            &format!("-C contrib includedsc sid {}", source_package(&r, "1.1")),
        )
        .exits(0);
        assert_eq!(published(&r), ["1.1"]);
        let binary = binary_package(
            &r,
            "Package: libdemo1\nSource: demo (1:1.2)\nVersion: 5.0+b1",
        );
        reprepro(&r, &format!("-C contrib includedeb sid {binary}")).exits(0);
        assert_eq!(published(&r), ["1.1", "1:1.2"]);
    }
}

#[test]
fn apt_ftparchives_flat_repositories_are_read_in_each_compression() {
    if !have_all("apt-ftparchive dpkg-source bzip2 xz zstd lz4") {
        return;
    }
    let r = Repo::new();
    source_package(&r, "1.1");
    binary_package(&r, "Package: demo\nVersion: 1.2");
    r.commit(log("1.0") + apt_at(&Server::new(&r).url, "./"));
    for (packer, ending) in PACKERS {
        // Each index is two streams, where the format has room for several.
        let pack = match ending {
            ".lzma" => packer.to_owned(),
            _ => format!(
                "{{ cat > ../plain; head -n1 ../plain | {packer}; tail -n+2 ../plain | {packer}; }}"
            ),
        };
        r.sh(&format!(
            "rm -rf ../archive .git/verlint; mkdir ../archive; cd ../archive
             apt-ftparchive sources ../pool | {pack} > Sources{ending}
             apt-ftparchive packages ../pool | {pack} > Packages{ending}"
        ))
        .exits(0);
        assert_eq!(published(&r), ["1.1", "1.2"], "{packer} with no Release");
        r.sh("apt-ftparchive release ../archive > ../Release; mv ../Release ../archive")
            .exits(0);
        assert_eq!(published(&r), ["1.1", "1.2"], "{packer}");
    }
}

#[test]
fn a_packed_index_that_is_cut_short_is_refused_without_a_hash_too() {
    if !have_all("bzip2 xz zstd lz4") {
        return;
    }
    let r = Repo::new();
    r.commit(log("1.0") + apt_at(&Server::new(&r).url, "./"));
    for (packer, ending) in &PACKERS[1..] {
        r.sh(&format!(
            "rm -rf ../archive .git/verlint; mkdir ../archive; cd ../archive
             printf 'Package: demo\\nVersion: 1.1\\n' | {packer} > Sources{ending}"
        ))
        .exits(0);
        assert_eq!(published(&r), ["1.1"], "{packer}");
        r.sh(&format!("truncate -s -5 ../archive/Sources{ending}"))
            .exits(0);
        r.run("published")
            .exits(2)
            .says(&format!("Sources{ending}"));
    }
}

#[test]
fn a_plain_index_that_ends_in_a_line_is_refused() {
    let r = Repo::new();
    r.commit(log("1.0") + apt_at("../archive", "./"));
    r.sh("mkdir ../archive; printf 'Package: demo\\nVersion: 1.1' > ../archive/Packages")
        .exits(0);
    r.run("published").exits(2).says("cut short");
}

#[test]
fn a_signed_release_file_and_names_by_hash_are_read() {
    let r = Repo::new();
    let index = b"Package: demo\nVersion: 1.0-2\n";
    let line = checksum_line("main/source/Sources", index);
    let hash = line.split(' ').nth(1).unwrap();
    put(
        &r,
        &format!("dists/old/updates/main/source/by-hash/SHA256/{hash}"),
        index,
    );
    let signed = format!(
        "-----BEGIN PGP SIGNED MESSAGE-----\nHash: SHA256\n\nAcquire-By-Hash: yes\nSHA256:\n{line}"
    );
    r.commit(log("1.0-1") + apt("old/updates").then("\ncomponents = ['updates/main']"));
    put(&r, "dists/old/updates/InRelease", signed.clone());
    r.run("published").exits(2).says("no whole Release");
    put(
        &r,
        "dists/old/updates/InRelease",
        signed + "-----BEGIN PGP SIGNATURE-----\n\nAAAA\n-----END PGP SIGNATURE-----\n",
    );
    assert_eq!(published(&r), ["1.0-2"]);
}

#[test]
fn apts_own_lists_are_read_as_it_keeps_them() {
    if !have_all("reprepro dpkg-source apt-get") {
        return;
    }
    let r = Repo::new();
    set_up_reprepro(&r, "");
    reprepro(
        &r,
        &format!("-C main includedsc sid {}", source_package(&r, "1.1")),
    )
    .exits(0);
    let (server, top) = (Server::new(&r), r.beside("apt"));
    let settings =
        format!("Dir \"{top}\";\nAcquire::GzipIndexes \"true\";\nAPT::Sandbox::User \"root\";\n");
    let sources = format!("deb-src [trusted=yes] {} sid main\n", server.url);
    r.write(file("../apt.conf", settings) + file("../apt/etc/apt/sources.list", sources));
    r.set("APT_CONFIG", &r.beside("apt.conf"));
    r.sh("mkdir -p ../apt/var/lib/apt/lists/partial ../apt/var/cache/apt ../apt/var/lib/dpkg; touch ../apt/var/lib/dpkg/status").exits(0);
    r.commit(log("1.0") + config("[[archive]]\nkind = 'apt-lists'"));
    r.run("published").exits(2).says("apt-get update");
    r.sh("apt-get update; ls ../apt/var/lib/apt/lists/*Sources.lz4")
        .exits(0);
    server.requests();
    online(&r, log("1.1, 1.0"))
        .finds("error", "version-published")
        .says("as of");
    assert!(server.requests().is_empty());
    r.sh("truncate -s 60 ../apt/var/lib/apt/lists/*Sources.lz4; rm -r .git/verlint")
        .exits(0);
    online(&r, nothing()).exits(2);
    online(
        &r,
        config("[[archive]]\nkind = 'apt-lists'\nsuites = ['trixie']"),
    )
    .exits(2)
    .says("trixie");
}

#[test]
fn createrepos_repositories_are_read_in_each_compression() {
    if !have_all("createrepo_c rpmbuild zstd") {
        return;
    }
    let r = Repo::new();
    let built = spec("1.0", "3%{?dist}").after("Epoch: 2\nBuildArch: noarch\n");
    let rest = "%package tool\nSummary: T\nEpoch: 7\nVersion: 9.0\n%description tool\nT.\n%files\n%files tool\n";
    r.write(built.then(rest).under(".."));
    r.sh("cd ..; rpmbuild -ba -D \"_topdir $PWD/top\" -D 'dist .fc44' demo.spec")
        .exits(0);
    let settings = config(&format!(
        "[[archive]]\nkind = 'rpm'\nurl = '{}'",
        Server::new(&r).url
    ));
    let with_epoch = |version, release| spec(version, release).after("Epoch: 2\n");
    r.commit(with_epoch("1.0", DIST) + settings);
    for (folder, options) in [
        ("SRPMS", "--general-compress-type gz"),
        ("RPMS", "--general-compress-type bz2"),
        ("RPMS", "--general-compress-type xz --checksum sha512"),
    ] {
        r.sh(&format!(
            "rm -rf ../archive; cp -r ../top/{folder} ../archive; createrepo_c {options} ../archive"
        ))
        .exits(0);
        assert_eq!(published(&r), ["2:1.0-3.fc44"], "{options}");
    }
    // createrepo_c writes zstd only from version 1.0 on.
    r.sh(r#"cd ../archive/repodata; old=$(ls *primary.xml.xz); xz -dc $old | zstd > primary.xml.zst
            sed -i "s/$old/primary.xml.zst/; s/$(sha512sum < $old | cut -c-128)/$(sha512sum < primary.xml.zst | cut -c-128)/; /<size>/d" repomd.xml
            rm $old"#)
        .exits(0);
    r.run("next --online").prints("2:1.0-4%{?dist}");
    online(&r, with_epoch("1.0", "2%{?dist}"))
        .finds("error", "version-not-higher")
        .suggests("2:1.0-4%{?dist}");
    online(&r, with_epoch("1.0", "3%{?dist}")).finds("error", "version-published");
    online(&r, with_epoch("1.1", DIST)).gives("ok");
    r.sh("truncate -s -20 ../archive/repodata/repomd.xml")
        .exits(0);
    online(&r, nothing()).exits(2).says("repomd.xml");
}

#[test]
fn a_mirror_may_leave_out_sources_and_architectures_but_nothing_else() {
    let r = Repo::new();
    r.commit(log("2.0-1, 1.0-1") + apt("unstable"));
    let mirror = |unserved: &[&str]| {
        r.sh("rm -rf ../archive .git/verlint").exits(0);
        let mut release = "SHA256:\n".to_owned();
        for index in [
            "source/Sources",
            "binary-amd64/Packages",
            "binary-s390x/Packages",
        ] {
            let empty = format!("restricted/{index}");
            release += &checksum_line(&empty, b"");
            for component in ["main", "universe"] {
                let (path, content) = (
                    format!("{component}/{index}"),
                    "Package: demo\nVersion: 1.0-1\n",
                );
                release += &checksum_line(&path, content.as_bytes());
                if !unserved.iter().any(|part| path.contains(part)) {
                    put(&r, &format!("dists/unstable/{path}"), content);
                }
            }
        }
        put(&r, "dists/unstable/Release", release);
        online(&r, log("1.0-2, 1.0-1"))
    };
    mirror(&["s390x"]).gives("warning").says("nothing as high");
    // A source that has not been built is in no binary index, so 2.0-1 may have shipped.
    mirror(&["source", "s390x"]).gives("error");
    assert_eq!(published(&r), ["1.0-1"]);
    mirror(&["universe"]).exits(2).says("`components`");
    mirror(&["source", "binary"]).exits(2);
}
