//! The plain values that all other parts share. Nothing here reads a repository.

mod belief;
pub mod check;
mod context;
pub mod custom;
mod draft;
pub mod example;
mod finding;
pub mod manifest;
mod platform;
pub mod problem;
mod publication;
mod release;
mod request;
mod rule;
mod scheme;
pub mod series;
mod sibling;
pub mod status;
pub mod toml;
pub mod upstream;
mod vendor;
pub mod version;
mod violation;

pub use self::belief::{Aim, Basis, Belief, Beliefs, Ownership};
pub use self::context::{
    Context, Occasion, Signer, Stage, calendar, is_unreleased, local_day, today,
};
pub use self::draft::{Draft, Rewrite};
pub use self::finding::{
    BranchTable, Event, Exception, Finding, Listed, NewUpstream, PassedOver, Place, Remedy, Report,
    Subject, Verdict,
};
pub use self::platform::Platform;
pub use self::problem::{Problem, Trouble};
pub use self::publication::Publication;
pub use self::release::{Constraint, Origin, Proof, Release, Shipped, Unshipped};
pub use self::request::{Build, Kind, Request, Standing, is_label};
pub use self::rule::{Example, Level, Rule, Topic};
pub use self::scheme::{Descent, Meaning, Scheme, meaning};
pub use self::sibling::{Sibling, UpgradePath};
pub use self::vendor::Vendor;
pub use self::violation::{At, Evidence, Violation};
