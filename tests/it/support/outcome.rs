use serde_json::Value;

#[derive(Debug)]
pub struct Outcome {
    pub command: String,
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Outcome {
    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(
            self.code, code,
            "{}\n{}{}",
            self.command, self.out, self.err
        );
        self
    }

    #[track_caller]
    pub fn says(self, words: &str) -> Self {
        assert!(
            self.out.contains(words) || self.err.contains(words),
            "expected {words:?} in {self:#?}"
        );
        self
    }

    #[track_caller]
    pub fn line(self) -> String {
        assert!(
            self.code == 0 && self.out.lines().count() == 1,
            "expected one line: {self:#?}"
        );
        self.out.trim_end().to_owned()
    }

    #[track_caller]
    pub fn prints(self, line: &str) {
        assert_eq!((self.code, self.out.trim_end()), (0, line), "{self:#?}");
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("expected JSON: {self:#?}"))
    }

    #[track_caller]
    pub fn findings(&self, level: &str) -> Vec<Value> {
        self.json()["findings"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|finding| finding["level"] == level)
            .cloned()
            .collect()
    }

    #[track_caller]
    pub fn suggestions(&self) -> Vec<String> {
        let findings = [self.findings("error"), self.findings("warning")].concat();
        let all = findings
            .iter()
            .flat_map(|finding| finding["suggestions"].as_array().unwrap());
        all.map(|version| version.as_str().unwrap().to_owned())
            .collect()
    }

    /// `ok`, `warning` or `error`; `pass` is anything but an error, and `flag` anything but ok.
    #[track_caller]
    pub fn gives(self, expected: &str) -> Self {
        let verdict = ["error", "warning"]
            .into_iter()
            .find(|level| !self.findings(level).is_empty())
            .unwrap_or("ok");
        let fits = verdict == expected
            || expected == "pass" && verdict != "error"
            || expected == "flag" && verdict != "ok";
        assert!(
            fits,
            "expected {expected}: {}\n{}{}",
            self.command, self.out, self.err
        );
        self.exits((verdict == "error").into())
    }

    /// There is one error or warning, and it is of this level and this rule.
    #[track_caller]
    pub fn finds(self, level: &str, rule: &str) -> Self {
        let found = [self.findings("error"), self.findings("warning")].concat();
        let rules: Vec<_> = found.iter().map(|finding| &finding["rule"]).collect();
        assert_eq!(rules, [rule], "{}\n{}", self.command, self.out);
        self.gives(level)
    }

    #[track_caller]
    pub fn suggests(self, version: &str) -> Self {
        assert!(
            self.suggestions()
                .iter()
                .any(|suggestion| suggestion == version),
            "expected {version}: {}",
            self.out
        );
        self
    }

    /// There is exactly one error, and it is at this place.
    #[track_caller]
    pub fn at(self, path: &str, line: u64) -> Self {
        let places: Vec<_> = self
            .findings("error")
            .iter()
            .map(|error| (error["path"].clone(), error["line"].clone()))
            .collect();
        assert_eq!(places, [(path.into(), line.into())], "{}", self.out);
        self
    }

    /// One field of each package; `null` as text where it has no value.
    #[track_caller]
    pub fn packages(&self, field: &str) -> Vec<String> {
        let json = self.json();
        json["packages"]
            .as_array()
            .unwrap()
            .iter()
            .map(|package| package[field].as_str().unwrap_or("null").to_owned())
            .collect()
    }
}
