//! The `weakly` command.

mod allocator;

use std::io::Write;

fn main() {
    let status = weakly_cli::main(std::env::args_os());
    let _ = std::io::stdout().flush();
    allocator::exit(status.into())
}
