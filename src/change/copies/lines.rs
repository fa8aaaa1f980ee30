//! Follows a line through the states of a file, whatever numbers in it change.

use std::cell::OnceCell;

use foldhash::{HashMap, HashSet};
use similar::{Algorithm, DiffOp, capture_diff_slices};

use crate::model::version::copied::numbers_in;
use crate::text::{self, Span, regex};

pub struct Line<'t> {
    pub start: usize,
    pub text: &'t str,
    wording: OnceCell<String>,
}

impl Line<'_> {
    /// Where its numbers are, counted from the start of the file.
    pub fn numbers(&self) -> Vec<Span> {
        let places = numbers_in(self.text).into_iter();
        places
            .map(|place| self.start + place.start..self.start + place.end)
            .collect()
    }

    /// Whether it is one heading among those of a file of news, though it may have been renumbered.
    pub fn heads_news(&self, all: &[Line]) -> bool {
        let is_alike = |other: &Line| other.text != self.text && other.wording() == self.wording();
        let is_heading = |line: &&Line| regex!(r"^#{1,3} \[?v?\d|^## ").is_match(line.text);
        is_heading(&self) && all.iter().filter(is_heading).any(is_alike)
    }

    /// Its words, without the numbers and the spaces.
    fn wording(&self) -> &str {
        self.wording.get_or_init(|| self.without_numbers())
    }

    /// A generated file may have a line of megabytes, for which a pattern would be too slow.
    fn without_numbers(&self) -> String {
        let (mut words, mut end, mut last) = (String::new(), 0, "");
        for place in numbers_in(self.text) {
            let before = &self.text[end..place.start];
            // A native version may gain a suffix.
            let word = before.trim_start_matches('+');
            let is_suffix = ["ubuntu", "build", "deepin", "nmu", "deb"].contains(&word)
                || (last, word) == ("deb", "u");
            if end == 0 || !is_suffix {
                words.extend([without_month(before), "0"]);
            }
            (end, last) = (place.end, word);
        }
        words.push_str(&self.text[end..]);
        words.retain(|c| !c.is_whitespace());
        words
    }
}

/// A manual page's header has the month of each release before its year.
fn without_month(before: &str) -> &str {
    const MONTHS: [&str; 12] = [
        "Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec",
    ];
    let Some(words) = before.strip_suffix(' ') else {
        return before;
    };
    let start = words.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let is_month = MONTHS.iter().any(|it| words[start.len()..].starts_with(it));
    if is_month { start } else { before }
}

pub fn lines(text: &str) -> Vec<Line<'_>> {
    let lines = text::lines_from(text, 0);
    lines
        .map(|(start, text)| Line {
            start,
            text: text.trim_end(),
            wording: OnceCell::new(),
        })
        .collect()
}

/// For each old line, its position among the new ones: the same text, or the same words with other numbers.
pub fn successors(old: &[Line], new: &[Line]) -> Vec<Option<usize>> {
    let [before, after] =
        [old, new].map(|lines| Vec::from_iter(lines.iter().map(|line| line.text)));
    let mut successors = vec![None; old.len()];
    for step in capture_diff_slices(Algorithm::Myers, &before, &after) {
        let (from, to) = (step.old_range(), step.new_range());
        let pairs = match step {
            DiffOp::Equal { .. } => Vec::from_iter(from.zip(to)),
            DiffOp::Replace { .. } => {
                let [before, after] = [&old[from.clone()], &new[to.clone()]]
                    .map(|lines| Vec::from_iter(lines.iter().map(Line::wording)));
                let steps = capture_diff_slices(Algorithm::Myers, &before, &after).into_iter();
                let same = steps.filter(|step| matches!(step, DiffOp::Equal { .. }));
                let pairs = same.flat_map(|step| step.old_range().zip(step.new_range()));
                pairs
                    .map(|(old, new)| (from.start + old, to.start + new))
                    .collect()
            }
            _ => Vec::new(),
        };
        for (old, new) in pairs {
            successors[old] = Some(new);
        }
    }
    add_moved(old, new, &mut successors);
    successors
}

/// A line that was sorted into another place is known by its words, if no other line has them.
fn add_moved(old: &[Line], new: &[Line], successors: &mut [Option<usize>]) {
    let taken = HashSet::from_iter(successors.iter().flatten().copied());
    let by_wording = |lines: &[Line], is_left: &dyn Fn(usize) -> bool| {
        let mut places = HashMap::default();
        for at in (0..lines.len()).filter(|at| is_left(*at) && !lines[*at].numbers().is_empty()) {
            places
                .entry(lines[at].wording().to_owned())
                .and_modify(|only| *only = None)
                .or_insert(Some(at));
        }
        places
    };
    let gone = by_wording(old, &|at| successors[at].is_none());
    if gone.is_empty() {
        return;
    }
    let added = by_wording(new, &|at| !taken.contains(&at));
    for (wording, from) in gone {
        if let Some(from) = from {
            successors[from] = added.get(&wording).copied().flatten();
        }
    }
}
