//! `bump` leaves a tree that builds.

mod changelogs;
mod crates;
mod index;
mod lines;
mod meant;
mod several;
mod sources;
mod specs;

use crate::support::*;

#[test]
fn a_ruyi_package_gets_a_new_manifest() {
    let r = Repo::new();
    r.commit(ruyi("6.1.0") + ruyi("6.0.0"));
    r.run("bump --to v6.2").prints("6.2.0");
    assert_eq!(
        r.read("packages/emulator/demo/6.2.0.toml"),
        ruyi("6.2.0").with("6.1", "v6.2").text()
    );
    r.run("bump --for rebuild --date 2024-09-14")
        .prints("6.2.1-ruyi.20240914");
    r.ask("check")
        .gives("warning")
        .says("the files and checksums of 6.1.0");
}
