//! Writing over what is already there: files, links, pipes, and what a killed run left.

use std::{
    fs::{self, Permissions},
    os::unix::fs::{FileTypeExt, MetadataExt, PermissionsExt, chown, symlink},
    process::{Child, Command},
    thread,
    time::Duration,
};

use crate::lab::Lab;

const SAVE: &str = "render dragon --force -o";

#[test]
fn a_replaced_file_keeps_its_permissions_and_its_owner() {
    let lab = Lab::new();
    for mode in [0o600, 0o664, 0o444, 0o750] {
        let name = format!("{mode:o}.toml");
        lab.write(&name, "old");
        fs::set_permissions(lab.path(&name), Permissions::from_mode(mode)).unwrap();
        // Only root can do this; for anyone else the owner is kept by being the same.
        let _ = chown(lab.path(&name), Some(1234), Some(5678));
        let before = lab.path(&name).metadata().unwrap();
        lab.run(&format!("{SAVE} {name}"));
        let after = lab.path(&name).metadata().unwrap();
        assert_eq!(
            (after.mode() & 0o7777, after.uid(), after.gid()),
            (mode, before.uid(), before.gid())
        );
        assert!(lab.text(&name).contains("family"));
    }
    lab.write("usual", "");
    lab.run(&format!("{SAVE} new.toml"));
    let [usual, new] = ["usual", "new.toml"].map(|name| lab.path(name).metadata().unwrap().mode());
    assert_eq!(new, usual);
}

#[test]
fn links_are_written_through_even_if_they_lead_to_nothing_yet() {
    let lab = Lab::new();
    fs::create_dir(lab.path("links")).unwrap();
    symlink("links/second", lab.path("first.toml")).unwrap();
    symlink("../real.toml", lab.path("links/second")).unwrap();
    for depth in [3, 4] {
        lab.run(&format!("{SAVE} first.toml --set depth={depth}"));
        assert!(lab.text("real.toml").contains(&format!("depth = {depth}")));
        assert!(lab.path("first.toml").is_symlink() && lab.path("links/second").is_symlink());
    }

    for (link, target, message) in
        [("loop.toml", "loop.toml", "a loop"), ("lost.toml", "missing/a.toml", "no such file")]
    {
        symlink(target, lab.path(link)).unwrap();
        assert!(lab.refusal(&format!("{SAVE} {link}")).contains(message));
        assert!(lab.path(link).is_symlink());
    }
}

#[test]
fn a_named_pipe_is_written_and_stays_a_pipe() {
    let lab = Lab::new();
    let pipe = lab.path("pipe.toml");
    assert!(Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    let reader = thread::spawn(move || fs::read_to_string(pipe).unwrap());
    lab.run(&format!("{SAVE} pipe.toml"));
    assert!(lab.path("pipe.toml").metadata().unwrap().file_type().is_fifo());
    assert!(reader.join().unwrap().contains("family"));
}

#[test]
fn standard_output_by_its_path_is_added_to_and_not_replaced() {
    let lab = Lab::new();
    symlink("/dev/stdout", lab.path("out.toml")).unwrap();
    let scene = lab.run(&format!("{SAVE} out.toml"));
    assert!(scene.contains("family"));
    lab.write("log", "before\n");
    let log = fs::File::options().append(true).open(lab.path("log")).unwrap();
    assert!(lab.command(&format!("{SAVE} out.toml")).stdout(log).status().unwrap().success());
    assert_eq!(lab.text("log"), format!("before\n{scene}"));
}

/// A process that is killed when this is dropped, so that a failed test leaves none running.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

#[test]
fn a_rerun_removes_the_part_file_of_a_killed_shard_but_not_of_a_live_one() {
    let lab = Lab::new();
    fs::create_dir(lab.path("frames")).unwrap();
    let sweep = "sweep plasma --vary seed=1..2 --threads 1 -o frames";
    let slow = format!("{sweep} --shard 1/2 --size 60000x60000");
    let quick = format!("{sweep} --shard 2/2 --size 8x8");
    let mut shard = Running(lab.command(&slow).spawn().unwrap());
    let is_started = |name: &String| lab.path("frames").join(name).metadata().unwrap().len() > 0;
    while !lab.files("frames").iter().any(is_started) {
        assert!(shard.0.try_wait().unwrap().is_none());
        thread::sleep(Duration::from_millis(5));
    }
    let part = lab.files("frames").remove(0);

    lab.run(&quick);
    drop(shard);
    assert_eq!(lab.files("frames"), [&part, "frame-0002.png"]);
    lab.run(&quick);
    assert_eq!(lab.files("frames"), ["frame-0002.png"]);
}
