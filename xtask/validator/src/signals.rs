//! Stopping on Ctrl-C or `kill`.

use std::ffi::c_int;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

const SIGINT: c_int = 2;
const SIGTERM: c_int = 15;

static STOPPING: AtomicBool = AtomicBool::new(false);

unsafe extern "C" {
    pub fn signal(number: c_int, handler: extern "C" fn(c_int)) -> usize;
    safe fn _exit(status: c_int) -> !;
}

extern "C" fn note_stop(_: c_int) {
    STOPPING.store(true, Ordering::Relaxed);
}

pub fn catch_stop() {
    for number in [SIGINT, SIGTERM] {
        // SAFETY: the handler only stores to an atomic.
        unsafe { signal(number, note_stop) };
    }
}

pub fn wait_for_stop() {
    while !STOPPING.load(Ordering::Relaxed) {
        thread::sleep(Duration::from_millis(100));
    }
}

/// Skips RocksDB's static destructors, which crash while its threads still run.
pub fn exit_now() -> ! {
    _exit(0)
}
