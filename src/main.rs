//! The `motjuste` command. It lives in the library, so that the Python package can run it too.

fn main() -> std::process::ExitCode {
    motjuste::cli::main(std::env::args_os()).into()
}
