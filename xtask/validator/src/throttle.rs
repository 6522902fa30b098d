//! Two of Agave's threads poll without rest, and use more than a core between them on an idle node.
//! No setting changes that, so they are made to nap after each moment of work.

use std::ffi::c_int;
use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{fs, process, thread};

use crate::signals;

/// The transaction scheduler, and the service that asks peers for missing blocks.
const RESTLESS_THREADS: [&str; 2] = ["solBnkTxSched", "solRepairSvc"];

const WORK: Duration = Duration::from_millis(1);
const NAP: Duration = Duration::from_millis(25);

/// Ignored by default, so a stray one does no harm.
const SIGURG: c_int = 23;

unsafe extern "C" {
    safe fn tgkill(process: u32, thread: u32, signal: c_int) -> c_int;
}

extern "C" fn nap(_: c_int) {
    thread::sleep(NAP);
}

pub fn start() {
    // SAFETY: sleeping is safe in a signal handler.
    unsafe { signals::signal(SIGURG, nap) };
    for name in RESTLESS_THREADS {
        // Agave may start the thread late, or replace it.
        thread::spawn(move || {
            loop {
                find_thread(name).and_then(throttle);
                thread::sleep(Duration::from_secs(1));
            }
        });
    }
}

fn find_thread(name: &str) -> Option<PathBuf> {
    let mut tasks = fs::read_dir("/proc/self/task").ok()?.flatten().map(|entry| entry.path());
    tasks.find(|task| fs::read_to_string(task.join("comm")).is_ok_and(|found| found.trim() == name))
}

/// Runs until the thread ends. It counts the thread's own processor time, so that the thread
/// still advances on a busy machine.
fn throttle(task: PathBuf) -> Option<()> {
    let id = task.file_name()?.to_str()?.parse().ok()?;
    loop {
        let woke_at = processor_time(&task)?;
        while processor_time(&task)? < woke_at + WORK {
            thread::sleep(WORK);
        }
        tgkill(process::id(), id, SIGURG);
        thread::sleep(NAP);
    }
}

fn processor_time(task: &Path) -> Option<Duration> {
    let statistics = fs::read_to_string(task.join("schedstat")).ok()?;
    Some(Duration::from_nanos(statistics.split(' ').next()?.parse().ok()?))
}
