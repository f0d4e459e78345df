//! The `bdvd` command.

fn main() -> std::process::ExitCode {
    bdvd::run([])
}
