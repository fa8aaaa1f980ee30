//! Puts verlint's lines into the text of a hook, and takes them out.

use sha2::{Digest, Sha256};

use super::Stage;
use crate::text::regex;

const TEMPLATE: &str = include_str!("../../../hooks/template.sh");
/// The hook into which the lines go where there was none.
pub const EMPTY: &str = "#!/bin/sh\n";
const MARK: &str = "\n# The lines of verlint begin here.";
const RUNS_LAST: &str = "verlint_runs=last";
const RUNS_FIRST: &str = "verlint_runs=first";

/// Earlier releases wrote a whole script, a wrapper, that runs the hook from `NAME.before-verlint`.
const WRAPPER_MARK: &str = "\n# Installed by verlint.";
/// How the SHA-256 of each hook's wrapper starts, as released.
const WRAPPERS: [u64; 3] = [
    0x2b7a_62b7_dba3_4ab8,
    0xd352_7ddb_3250_50b6,
    0xd1bf_4e12_9e7e_472c,
];

pub fn is_ours(script: &str) -> bool {
    script.contains(MARK) || is_wrapper(script)
}

pub fn is_wrapper(script: &str) -> bool {
    script.contains(WRAPPER_MARK)
}

pub fn is_unedited_wrapper(script: &str) -> bool {
    let digest = Sha256::digest(with_binary(script, "@VERLINT@"));
    WRAPPERS
        .iter()
        .any(|start| digest.starts_with(&start.to_be_bytes()))
}

/// Whether someone has put the command into the hook by hand.
pub fn calls_verlint(script: &str) -> bool {
    regex!(r"(?m)^[^#\n]*\bverlint\W+check\b").is_match(script)
}

/// Whether lines of shell can go below the first line. A script that hands its own file to another
/// program, as pip's launchers do, only starts as shell.
pub fn is_shell(script: &str) -> bool {
    regex!(r"\A#! *(\S*/env +)?(\S*/)?(ba|da|k|z)?sh( +-\w*)* *\n").is_match(script)
        && !regex!(r#"(?m)^[^#\n]*\S +"?\$\{?0\}?"? *($|[;<>&#]|\| |"?\$[@*{])"#).is_match(script)
}

/// The script with this path of verlint in place of the one that it has.
pub fn with_binary(script: &str, binary: &str) -> String {
    let quoted = binary.replace('\'', r"'\''");
    regex!(r"(?m)^( *verlint=)'.*'$")
        .replace(script, |found: &regex_lite::Captures| {
            format!("{}'{quoted}'", &found[1])
        })
        .into_owned()
}

fn lines_for(stage: Stage) -> String {
    let stage = match stage {
        Stage::Commit => "commit",
        Stage::Push => "push",
    };
    let template = TEMPLATE.replace('\r', "");
    template.replacen(EMPTY, "", 1).replace("@STAGE@", stage)
}

pub fn add(script: &str, stage: Stage, binary: &str) -> String {
    let mut lines = with_binary(&lines_for(stage), binary);
    // With no earlier hook to run first, a commit need not wait for a second shell.
    if script == EMPTY && matches!(stage, Stage::Commit) {
        lines = lines.replace(RUNS_LAST, RUNS_FIRST);
    }
    script.replacen('\n', &format!("\n{lines}"), 1)
}

/// The script without verlint's lines. If one of those was changed, what is left might not run, so
/// there is no answer.
pub fn remove(script: &str, stage: Stage) -> Option<String> {
    let own = lines_for(stage);
    let (mut own, mut rest) = (own.lines().peekable(), String::new());
    for line in script.split_inclusive('\n') {
        let general = with_binary(line.trim_end(), "@VERLINT@").replace(RUNS_FIRST, RUNS_LAST);
        if own.next_if_eq(&general.as_str()).is_none() {
            rest += line;
        }
    }
    own.peek().is_none().then_some(rest)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_script_that_hands_itself_on_without_arguments_is_not_shell() {
        let is_shell = |line: &str| super::is_shell(&format!("#!/bin/sh\n{line}\nexit\n"));
        assert!(!is_shell(r#"exec python3 "$0""#));
        assert!(!is_shell("perl -x $0; exit"));
        assert!(is_shell(r#"exec "$(dirname "$0")/run""#));
        assert!(is_shell(r#"name=$(basename "$0")"#));
    }
}
