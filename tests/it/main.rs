//! Tests that run the built binary on real repositories, with dpkg, rpm and cargo as oracles.
#![cfg(unix)]

mod action;
mod audit;
mod builds;
mod bump;
mod changes;
mod commands;
mod diagnostics;
mod docs;
mod evidence;
mod files;
mod fix;
mod github;
mod hooks;
mod laws;
mod limits;
mod next;
mod oracles;
mod released;
mod releases;
mod reports;
mod repositories;
mod schemes;
mod settings;
mod support;
mod tables;
mod vendors;
