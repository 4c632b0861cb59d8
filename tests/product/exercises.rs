//! Runs every command of docs/exercises.md as it is written.

use crate::lab::Lab;

#[test]
fn every_exercise_runs_and_leaves_its_result() {
    let (lab, page) = (Lab::new(), include_str!("../../docs/exercises.md").replace("\\\n", " "));
    let commands: Vec<&str> =
        page.lines().filter_map(|line| line.strip_prefix("fracterm ")).collect();
    assert!(commands.len() > 20);
    for command in commands {
        let printed = lab.run(command);
        match command.split_once(" -o ").map(|(_, rest)| rest.split(' ').next().unwrap()) {
            Some(file) => assert!(lab.path(file).metadata().unwrap().len() > 100, "{command}"),
            None => assert!(printed.contains('D') || printed.contains("Feigenbaum"), "{command}"),
        }
    }
}
