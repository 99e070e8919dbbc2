//! What is round the output: links, descriptors, other programs' files, and other programs.

use std::fs::{self, File, Permissions};
use std::io::Write;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::Command;

use crate::write_back::FILES;
use crate::{BOW_TIE, Desk};

impl Desk {
    /// The script calls the command `"$0"`, and has this folder for its temporary files too.
    pub fn shell(&self, script: &str) -> Command {
        let mut shell = Command::new("sh");
        shell.args(["-c", script, env!("CARGO_BIN_EXE_weakly")]);
        shell.current_dir(self.0.path()).env("TMPDIR", self.0.path());
        shell
    }

    #[track_caller]
    fn refuse(&self, words: &str, part: &str) {
        let (before, outcome) = (self.contents(), self.run(words));
        assert!(outcome.code == 2 && outcome.stderr.contains(part), "{words}: {outcome}");
        assert!(self.contents() == before, "{words}");
    }
}

#[test]
fn a_descriptor_is_written_as_it_is() {
    let desk = Desk::new();
    desk.write("a.wkt", &format!("{BOW_TIE}\n"));
    symlink("/dev/stdout", desk.path("link")).unwrap();
    let script = r#"mend() { "$0" make-valid -q a.wkt -o "$1"; }
        { echo first; mend link; echo last; } > all
        mend /dev/fd/3 3>> all; mend /dev/stderr 2>> all; mend /dev/stdout | cat >> all
        mkfifo pipe; mend pipe & cat pipe >> all
        mend /dev/null && test -p pipe -a -L link && ! mend /dev/fd/3 3< all"#;
    let done = desk.shell(script).output().unwrap();
    assert!(done.status.success(), "{done:?}");
    let mended = desk.succeed("make-valid a.wkt");
    assert_eq!(desk.read("all"), format!("first\n{mended}last\n{}", mended.repeat(4)));
}

#[test]
fn output_that_is_redirected_into_the_input_is_refused() {
    let desk = Desk::new();
    desk.write("a.wkt", BOW_TIE);
    for flags in ["", "-o /dev/stdout"] {
        let done = desk.shell(&format!(r#""$0" make-valid a.wkt {flags} >> a.wkt"#)).output();
        assert_eq!((done.unwrap().status.code(), &*desk.read("a.wkt")), (Some(2), BOW_TIE));
    }
}

#[test]
fn links_stay_and_hard_links_are_warned_of() {
    let desk = Desk::with_samples();
    for ending in FILES {
        let link = desk.path(&format!("link.{ending}"));
        symlink(format!("new.{ending}"), &link).unwrap();
        desk.succeed(&format!("make-valid shapes.{ending} -o link.{ending}"));
        assert!(link.is_symlink() && desk.path(&format!("new.{ending}")).is_file(), "{ending}");
    }
    fs::hard_link(desk.path("shapes.hex"), desk.path("twin")).unwrap();
    assert!(desk.run("make-valid shapes.hex -o shapes.hex").stderr.contains("hard links"));
    symlink("loop", desk.path("loop")).unwrap();
    assert!(desk.run("make-valid shapes.hex -o loop").stderr.contains("limit of 40 links"));
}

#[test]
fn a_read_only_file_is_never_replaced() {
    let desk = Desk::with_samples();
    let lock = |ending, mode| {
        let path = desk.path(&format!("shapes.{ending}"));
        fs::set_permissions(path, Permissions::from_mode(mode)).unwrap();
    };
    for (ending, locked) in FILES.map(|it| (it, it)).into_iter().chain([("shp", "shx")]) {
        lock(locked, 0o444);
        desk.refuse(&format!("make-valid shapes.{ending} -o shapes.{ending}"), "is read-only");
        desk.succeed(&format!("make-valid shapes.{ending} -o new.{ending}"));
        desk.refuse(&format!("make-valid new.{ending} -o shapes.{ending}"), "is read-only");
        lock(locked, 0o644);
    }
}

#[test]
fn an_orphaned_log_never_reaches_a_new_geopackage() {
    let desk = Desk::with_samples();
    for log in ["new.gpkg-wal", "new.gpkg-journal"] {
        desk.write(log, "the last changes");
        desk.refuse("make-valid shapes.gpkg -o new.gpkg", log);
        desk.write(log, "");
    }
    desk.write("new.gpkg-shm", "an index");
    desk.succeed("make-valid shapes.gpkg -o new.gpkg");
    assert_eq!(desk.contents().keys().filter(|name| name.starts_with("new")).count(), 1);
}

#[test]
fn files_that_only_share_a_new_shapefile_s_name_stay() {
    const WORDS: &str = "make-valid shapes.shp -o new.shp";
    let desk = Desk::with_samples();
    for name in ["new.dbf", "new.cpg", "new.qix", "new.shx"] {
        desk.write(name, "theirs");
        desk.refuse(WORDS, &format!("{name} belongs to no shapefile"));
        fs::remove_file(desk.path(name)).unwrap();
    }
    ["new.prj", "new.qml", "shapes.qml"].into_iter().for_each(|name| desk.write(name, name));
    // The second run finds the first one's other files.
    for _ in 0..2 {
        let outcome = desk.run(WORDS);
        assert!(outcome.code == 0 && outcome.stderr.contains("CRS from it"), "{outcome}");
        assert_eq!([desk.read("new.prj"), desk.read("new.qml")], ["new.prj", "new.qml"]);
        fs::remove_file(desk.path("new.shp")).unwrap();
    }
}

#[test]
fn a_file_that_changes_while_it_is_piped_in_is_not_replaced() {
    let desk = Desk::new();
    desk.write("a.wkt", &format!("{BOW_TIE}\n").repeat(20_000));
    // The report fills its pipe, which holds the command up until it is read.
    let mut child = desk.shell(r#""$0" make-valid --json -o a.wkt < a.wkt"#);
    let piped = std::process::Stdio::piped;
    let mut child = child.stdout(piped()).stderr(piped()).spawn().unwrap();
    std::io::Read::read_exact(child.stdout.as_mut().unwrap(), &mut [0]).unwrap();
    File::options().append(true).open(desk.path("a.wkt")).unwrap().write_all(b"# mine").unwrap();
    assert_eq!(child.wait_with_output().unwrap().status.code(), Some(2));
    assert!(desk.read("a.wkt").starts_with(BOW_TIE));
}
