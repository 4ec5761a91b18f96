//! Serves an erased kit on a pseudo-terminal. `keyflip emulate` does the same with a project on it.

#[cfg(not(target_arch = "wasm32"))]
fn main() -> std::process::ExitCode {
    keyflip::run_virtual_kit()
}

#[cfg(target_arch = "wasm32")]
fn main() {}
