//! The page's entry point.

#[cfg(target_arch = "wasm32")]
fn main() {
    keyflip::start();
}

#[cfg(not(target_arch = "wasm32"))]
fn main() -> std::process::ExitCode {
    eprintln!("Keyflip runs in a browser: start it with scripts/run.");
    std::process::ExitCode::FAILURE
}
