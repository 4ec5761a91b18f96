//! The `keyflip` command's entry point.

#[cfg(not(target_arch = "wasm32"))]
fn main() -> std::process::ExitCode {
    keyflip::run_command()
}

#[cfg(target_arch = "wasm32")]
fn main() {}
