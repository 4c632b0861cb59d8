//! The `fracterm` command.

fn main() {}
