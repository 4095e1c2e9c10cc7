//! The `mossgate` program.

fn main() -> std::process::ExitCode {
    mossgate::cli::run()
}
