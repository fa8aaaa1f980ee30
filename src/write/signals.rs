//! Holds back an interrupt until a write is whole.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use anyhow::Result;
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

#[cfg(unix)]
const SIGNALS: [i32; 3] = [SIGINT, SIGTERM, signal_hook::consts::SIGHUP];
#[cfg(not(unix))]
const SIGNALS: [i32; 2] = [SIGINT, SIGTERM];

/// When it is dropped, a signal that came meanwhile ends the process.
#[derive(Default)]
pub(super) struct Deferred {
    caught: Arc<AtomicUsize>,
    over: Arc<AtomicBool>,
}

pub(super) fn defer() -> Result<Deferred> {
    let deferred = Deferred::default();
    for signal in SIGNALS {
        flag::register_conditional_default(signal, deferred.over.clone())?;
        flag::register_usize(signal, deferred.caught.clone(), signal as usize)?;
    }
    Ok(deferred)
}

impl Drop for Deferred {
    fn drop(&mut self) {
        self.over.store(true, Ordering::SeqCst);
        if let signal @ 1.. = self.caught.load(Ordering::SeqCst) {
            signal_hook::low_level::emulate_default_handler(signal as i32).ok();
        }
    }
}
