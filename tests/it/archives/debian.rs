//! A whole distribution's index, against apt's own reading of it.

use std::collections::BTreeSet;

use super::*;

#[test]
#[ignore = "needs APT_CONFIG to name lists that hold Debian's Sources; see docs/archives.md"]
fn a_sample_of_debian_has_the_versions_that_apt_cache_shows() {
    let r = Repo::new();
    r.set("APT_CONFIG", &std::env::var("APT_CONFIG").unwrap());
    let list = "/usr/lib/apt/apt-helper cat-file $(apt-get indextargets --format '$(FILENAME)' 'Created-By: Sources')";
    let all = r
        .sh(&format!("{list} | sed -n 's/^Package: //p'"))
        .exits(0)
        .out;
    let all = Vec::from_iter(BTreeSet::from_iter(all.lines()));
    assert!(all.len() > 30_000, "only {} packages", all.len());
    let names = seeded(
        proptest::sample::subsequence(
            all.iter().map(|name| name.to_string()).collect::<Vec<_>>(),
            500,
        ),
        1,
    )
    .remove(0);
    for name in &names {
        r.write(
            log("0.1-1")
                .with("demo", name)
                .under(format!("source-{name}")),
        );
    }
    r.commit(config("[[archive]]\nkind = 'apt-lists'"));
    let mut own = BTreeSet::new();
    for package in r.ask("published").exits(0).json()["packages"]
        .as_array()
        .unwrap()
    {
        let text = |value: &serde_json::Value| value.as_str().unwrap().to_owned();
        let rows = package["published"].as_array().unwrap().iter();
        own.extend(rows.map(|row| (text(&package["name"]), text(&row["version"]))));
    }
    // It also shows the sources that build a binary of that name, under their own names.
    let table = r
        .sh(&format!("apt-cache madison {}", names.join(" ")))
        .exits(0)
        .out;
    let rows = table
        .lines()
        .map(|row| Vec::from_iter(row.split('|').map(|cell| cell.trim().to_owned())));
    let rows = rows.filter(|row| names.contains(&row[0]) && row[2].ends_with("Sources"));
    let theirs = BTreeSet::from_iter(rows.map(|row| (row[0].clone(), row[1].clone())));
    println!(
        "{} versions of 500 among {} packages",
        theirs.len(),
        all.len()
    );
    assert_eq!(
        Vec::from_iter(own.symmetric_difference(&theirs)),
        [] as [&(String, String); 0]
    );
    assert!(theirs.len() >= 500);
}
