//! What an archive's answer rules out.

use super::list::Check;
use crate::rule::Rule;

pub(super) static RULES: &[(&Rule, Check)] = &[];
