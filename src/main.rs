//! The `ugks-verify` command.

fn main() -> std::process::ExitCode {
    ugks_verify::cli::main()
}
