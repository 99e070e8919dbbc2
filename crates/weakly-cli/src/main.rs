//! The `weakly` command.

mod allocator;

fn main() -> std::process::ExitCode {
    weakly_cli::main(std::env::args_os()).into()
}
