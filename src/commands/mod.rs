//! Each command leads changes or drafts to the judge. `cli` reads its arguments and prints its result.

pub mod allow;
pub mod audit;
pub mod build;
pub mod bump;
pub mod check;
pub mod conflict;
pub mod fix;
pub mod next;
pub mod push;
pub mod status;
pub mod upgrade_path;
