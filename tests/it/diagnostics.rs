//! What a packager reads for each rule. `INSTA_UPDATE=always cargo test diagnostics` rewrites the
//! snapshots, which are then to be read.

use crate::support::*;

#[test]
fn each_rule_has_its_diagnostic() {
    let rules = Repo::new().ask("explain").json();
    let today = jiff::ZonedDateTime::now().with_time_zone(jiff::tz::TimeZone::UTC);
    for rule in rules.as_array().unwrap() {
        let [setup, bad] = ["setup", "bad"].map(|part| rule["example"][part].as_str().unwrap());
        let r = Repo::new();
        r.sh(&format!("git init -q\n{setup}")).exits(0);
        let printed = r.sh(bad).out;
        let printed = printed.replace(&today.strftime("%Y%m%d").to_string(), "YYYYMMDD");
        insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!(rule["name"].as_str().unwrap(), printed);
        });
    }
}
