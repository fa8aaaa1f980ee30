//! All that changes a file.

pub mod allow;
mod atomic;
pub mod bump;
mod draft;
pub mod fix;
pub mod hooks;
mod signals;
mod signature;

pub use self::atomic::Writer;
