//! Entry points for the fuzz targets. Each takes any bytes, and panics only if a law is broken.

use std::sync::Arc;

use crate::config::Config;
use crate::facts::calendar;
use crate::finding::Place;
use crate::manifest::{self, Problem};
use crate::rule::Level;

use crate::propose::{self, Proposer};
use crate::scheme::{self, Context, Kind, Origin, Release, Request};
use crate::text::{self, Source, Span, Spot};
use crate::{policy, rules};

fn source(bytes: &[u8]) -> Arc<Source> {
    let text = text::decode(bytes);
    assert_eq!(text::encode(&text), bytes, "decoding loses nothing");
    Arc::new(Source {
        path: "file".to_owned(),
        text,
    })
}

/// Every span that a parser gives can be cut out of the text, and shown.
fn show(source: &Arc<Source>, spans: impl IntoIterator<Item = Span>) {
    for span in spans {
        assert!(
            source.text.get(span.clone()).is_some(),
            "{span:?} lies in the text"
        );
        assert!(
            !Place::new(&Spot::new(source, span))
                .excerpt
                .contains(char::is_control)
        );
    }
}

fn show_problems<'a>(source: &Arc<Source>, problems: impl IntoIterator<Item = &'a Problem>) {
    for problem in problems {
        assert!(
            !Place::new(&Spot::new(source, problem.span.clone()))
                .excerpt
                .contains(char::is_control)
        );
    }
}

pub fn changelog(bytes: &[u8]) {
    let source = source(bytes);
    show_problems(&source, &manifest::changelog::problems(&source.text));
    for entry in manifest::changelog::entries(&source.text).take(20) {
        assert_eq!(&source.text[entry.version_span.clone()], entry.version);
        std::hint::black_box((
            entry.date(),
            entry.signer(),
            manifest::changelog::with_version(&source.text, entry.version),
        ));
        show(&source, [entry.target_span, entry.changes, entry.span]);
    }
}

pub fn spec(bytes: &[u8]) {
    let source = source(bytes);
    let spec = manifest::spec::read(&source.text, Default::default());
    show_problems(&source, &spec.problems);
    show(
        &source,
        manifest::spec::log::entries(&source.text).filter_map(|entry| Some(entry.version?.1)),
    );
    if let Some(evr) = spec
        .evr(Some(1))
        .filter(|_| manifest::spec::is_rpm(&source.text))
    {
        show(
            &source,
            [0, evr.len()].map(|offset| spec.locate(&evr, offset, Some("1.0-1"))),
        );
        let editor = manifest::spec::edit::Editor {
            platform: Default::default(),
            pin: true,
        };
        if let Ok(edited) = editor.set_version(&source.text, "1:2.5-7") {
            assert_eq!(
                manifest::spec::read(&edited, Default::default())
                    .epoch_version()
                    .as_deref(),
                Some("1:2.5")
            );
        }
    }
}

/// The input is the text of macros that a version is made of.
pub fn macros(bytes: &[u8]) {
    spec(
        &[
            b"%global commit 0123456789abcdef\n%define f(ab:) %1%{-b*}\n%global v ",
            bytes,
            b"\nVersion: %{v}\n%description\n",
        ]
        .concat(),
    );
}

/// Cargo's and RuyiSDK's manifests, lock files, lockstep members and `verlint.toml`.
pub fn toml(bytes: &[u8]) {
    let source = source(bytes);
    let (cargo, ruyi) = (
        manifest::cargo::read(&source.text),
        manifest::ruyi::read(&source.text),
    );
    show_problems(&source, cargo.problem.iter().chain(&ruyi.problem));
    show(
        &source,
        cargo
            .dependencies
            .into_iter()
            .filter_map(|dependency| Some(dependency.requirement?.span)),
    );
    show(
        &source,
        ruyi.checksums.into_iter().map(|sum| sum.digest.span),
    );
    show(
        &source,
        manifest::cargo::Lock::read(source.clone())
            .versions_of("a")
            .iter()
            .map(|version| version.span.clone()),
    );
    show(
        &source,
        ["VERSION", "package.json"]
            .into_iter()
            .filter_map(|path| Some(manifest::plain::read(path, &source.text).ok()?.span)),
    );
    std::hint::black_box(Config::parse(source).is_ok());
}

/// The first byte picks the scheme and the second the kind; then come new, old and target.
pub fn version(bytes: &[u8]) {
    let [which, kind, rest @ ..] = bytes else {
        return;
    };
    let (scheme, kinds) = (
        scheme::ALL[usize::from(*which) % scheme::ALL.len()],
        <Kind as clap::ValueEnum>::value_variants(),
    );
    let text = text::decode(rest);
    let mut words = text.split(' ');
    let (new, old) = (words.next().unwrap_or_default(), words.next());
    let date = jiff::civil::date(2025, 6, 1);
    let cx = Context {
        previous: old.map(|old| Release::new(old, Origin::Before)),
        target: words.next().map(String::from),
        own: which & 64 != 0,
        ..Context::new(scheme, date, calendar())
    };
    let config = Config::default();
    let proposer = Proposer {
        context: &cx,
        config: &config,
        past: None,
    };
    let passes = |version: &str| {
        rules::of_version(version, &cx)
            .iter()
            .all(|violation| policy::level(violation, &config) < Some(Level::Error))
    };
    for violation in rules::of_version(new, &cx) {
        let written = Spot::new(&source(&text::encode(new)), 0..new.len());
        std::hint::black_box((
            Place::new(&violation.spot_in(&written)),
            violation.what.to_string(),
        ));
        let suggestions = proposer
            .suggestions(new, &violation, Level::Error)
            .expect("no repository is read");
        assert!(
            suggestions.iter().all(|suggestion| passes(suggestion)),
            "every suggestion passes"
        );
    }
    let order = |a, b| scheme.syntax().compare(a, b);
    assert_eq!(
        order(new, old.unwrap_or(new)),
        order(old.unwrap_or(new), new).map(std::cmp::Ordering::reverse)
    );
    let commit = (kind & 128 != 0).then(|| "abc1234".to_owned());
    let request = Request {
        to: old.map(String::from),
        commit,
        date: Some(date),
        traditional: kind & 64 != 0,
        ..Request::of(kinds[usize::from(*kind) % kinds.len()])
    };
    std::hint::black_box((
        scheme.map(new, &request).ok(),
        crate::facts::tag_name::readings(new),
    ));
    if scheme.syntax().validate(new).is_ok() {
        std::hint::black_box((
            scheme.meanings(new, &cx),
            propose::next_after(new, &request, &cx, &config).ok(),
        ));
    }
}
