//! The `linca` command.

fn main() -> std::process::ExitCode {
    linca_cli::run(std::env::args_os()).into()
}
