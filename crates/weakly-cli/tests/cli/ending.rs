//! Runs that are ended early.

use std::io::Write;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};

use crate::{BOW_TIE, Desk};

/// Returns once the command has made a temporary file, and waits for more input.
fn stalled(desk: &Desk, script: &str, input: &[u8]) -> Child {
    let mut child = desk.shell(script).stdin(Stdio::piped()).spawn().unwrap();
    child.stdin.as_mut().unwrap().write_all(input).unwrap();
    while !desk.contents().keys().any(|name| name.starts_with(".weakly-")) {
        assert_eq!(child.try_wait().unwrap(), None);
        std::thread::yield_now();
    }
    child
}

fn send(signal: i32, child: &Child) {
    let script = format!("kill -{signal} {}", child.id());
    assert!(Command::new("sh").args(["-c", &script]).status().unwrap().success());
}

fn lines() -> Vec<u8> {
    format!("{BOW_TIE}\n").repeat(4000).into()
}

#[test]
fn a_signal_leaves_no_temporary_file_and_commits_nothing() {
    let desk = Desk::with_samples();
    let before = desk.contents();
    let spooled = [&before["shapes.gpkg"][..], &[0; 1 << 17]].concat();
    for input in [lines(), spooled] {
        let mut child = stalled(&desk, r#"exec "$0" make-valid -q -o shapes.hex --to wkt"#, &input);
        send(libc::SIGTERM, &child);
        // Waiting closes the pipe, as the end of the program that feeds it would.
        assert_eq!(child.wait().unwrap().signal(), Some(libc::SIGTERM));
        assert!(desk.contents() == before);
    }
}

#[test]
fn a_signal_that_is_ignored_stays_so() {
    let desk = Desk::new();
    let mut child = stalled(&desk, r#"trap '' HUP; exec "$0" make-valid -q -o a.wkt"#, &lines());
    send(libc::SIGHUP, &child);
    assert!(child.wait().unwrap().success());
    assert_eq!(desk.read("a.wkt").lines().count(), 4000);
}

#[cfg(target_os = "linux")]
#[test]
fn running_out_of_memory_is_a_refusal() {
    let desk = Desk::new();
    desk.write("a.wkt", &format!("MULTIPOINT({}1 1)", "1 1,".repeat(8 << 20)));
    let script = r#"ulimit -v 600000; exec "$0" make-valid a.wkt -o b.wkt --threads 1"#;
    let done = desk.shell(script).output().unwrap();
    let said = String::from_utf8_lossy(&done.stderr);
    assert!(done.status.code() == Some(2) && said.contains("--max-feature-bytes"), "{done:?}");
    assert_eq!(desk.contents().len(), 2);
}

#[cfg(target_os = "linux")]
#[test]
fn a_ring_too_long_for_the_memory_spoils_only_itself() {
    let desk = Desk::new();
    desk.write("a.wkt", &format!("POLYGON(({}1 1))\n{BOW_TIE}", "1 1,".repeat(28 << 20)));
    let done =
        desk.shell(r#"ulimit -v 600000; exec "$0" check a.wkt --threads 1"#).output().unwrap();
    let said = String::from_utf8([done.stdout, done.stderr].concat()).unwrap();
    assert!(said.contains("limit of the memory") && said.contains("2 features"), "{said}");
}
