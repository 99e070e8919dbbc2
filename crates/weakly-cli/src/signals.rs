//! Ending early without leaving anything behind: on a signal, or when memory runs out.
//!
//! A handler may do next to nothing, so it wakes a thread that cleans up and then ends the process as the signal would have.

#![expect(unsafe_code, reason = "signal handlers have no safe interface that does this")]

use std::ffi::{c_int, c_void};
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;
use std::{mem, ptr, thread};

use signal_hook::consts::{SIGABRT, SIGHUP, SIGINT, SIGTERM, SIGXCPU};
use signal_hook::iterator::Signals;
use signal_hook::low_level;
use weakly::report::Status;

use crate::HAS_RUN_OUT_OF_MEMORY;

/// How long an abort waits for the cleaning up, which may need a lock that the aborting thread holds.
const PATIENCE: Duration = Duration::from_secs(5);

const OUT_OF_MEMORY: &str = "error: the run has reached the limit of the memory that it may use, and no file was replaced; \
    allow it more, lower --threads, or refuse large features with --max-feature-bytes\n";

static IS_ENDING: AtomicBool = AtomicBool::new(false);

/// Signals that are ignored, as under `nohup`, or that the host program handles, are left alone.
pub fn watch() -> io::Result<()> {
    let signals = Signals::new([0; 0])?;
    let handle = signals.handle();
    wait_in_a_bare_thread(signals)?;
    for signal in [SIGHUP, SIGINT, SIGTERM, SIGXCPU, SIGABRT].into_iter().filter(is_unclaimed) {
        handle.add_signal(signal)?;
        let stop = move || {
            IS_ENDING.store(true, Ordering::SeqCst);
            weakly::io::interrupt();
            // An abort ends the process as soon as its handlers return.
            if signal == SIGABRT {
                thread::sleep(PATIENCE);
            }
        };
        // SAFETY: it only stores to atomics and sleeps, which are both allowed in a handler.
        unsafe { low_level::register(signal, stop) }?;
    }
    Ok(())
}

/// A thread of the standard library allocates as it starts, and so gets a heap of its own. Clearing that takes a tenth of a
/// short run.
fn wait_in_a_bare_thread(signals: Signals) -> io::Result<()> {
    extern "C" fn wait(signals: *mut c_void) -> *mut c_void {
        // SAFETY: the pointer is the one made below, which is never freed and which only this thread has.
        unsafe { &mut *signals.cast::<Signals>() }.forever().for_each(end);
        ptr::null_mut()
    }
    let (signals, mut thread) = (Box::into_raw(Box::new(signals)), mem::MaybeUninit::uninit());
    // SAFETY: null asks for the default attributes, and `Signals` may be sent to another thread.
    match unsafe { libc::pthread_create(thread.as_mut_ptr(), ptr::null(), wait, signals.cast()) } {
        0 => Ok(()),
        error => Err(io::Error::from_raw_os_error(error)),
    }
}

/// Never returns if a signal has come, so that what it broke off is not reported as an error.
pub fn yield_to_any() {
    while IS_ENDING.load(Ordering::SeqCst) {
        thread::park();
    }
}

fn is_unclaimed(&signal: &c_int) -> bool {
    // SAFETY: zeros are a valid `sigaction`, and with no new action the call only fills that in.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        libc::sigaction(signal, ptr::null(), &mut action) == 0
            && action.sa_sigaction == libc::SIG_DFL
    }
}

fn end(signal: c_int) {
    weakly::io::clean_up();
    // Rust aborts when it gets no memory.
    if signal == SIGABRT && HAS_RUN_OUT_OF_MEMORY.load(Ordering::SeqCst) {
        let _ = io::stderr().write_all(OUT_OF_MEMORY.as_bytes());
    } else {
        let _ = low_level::emulate_default_handler(signal);
    }
    low_level::exit(Status::Error as c_int);
}
