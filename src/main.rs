//! The `fracterm` command.

fn main() -> std::process::ExitCode {
    fracterm::run()
}
