//! The terminal's keyboard, which belongs to the shell for as long as we are stopped or in the background.

use std::io::stdin;

use rustix::termios::{self, LocalModes, OptionalActions, SpecialCodeIndex, Termios};

const LINE_BY_LINE: LocalModes = LocalModes::ICANON.union(LocalModes::ECHO);

/// Reading the terminal, or setting it up, would then get us stopped.
pub fn is_in_background() -> bool {
    termios::tcgetpgrp(stdin()).is_ok_and(|foreground| foreground != rustix::process::getpgrp())
}

/// Arrows and function keys come as an escape and digits, which are not presses.
pub fn plain_keys(typed: &[u8]) -> impl Iterator<Item = u8> {
    const ESCAPE: u8 = 0x1B;
    typed.iter().copied().take_while(|key| *key != ESCAPE)
}

/// Puts the terminal's settings back when it is dropped.
#[derive(Default)]
pub struct Keyboard {
    found: Option<Termios>,
}

impl Keyboard {
    /// Makes keys come as they are typed. Returns whether they did not, as at first and after Ctrl+Z.
    pub fn take(&mut self) -> bool {
        let Ok(found) = termios::tcgetattr(stdin()) else { return false };
        if !found.local_modes.intersects(LINE_BY_LINE) {
            return false;
        }
        let mut key_by_key = self.found.insert(found).clone();
        key_by_key.local_modes -= LINE_BY_LINE;
        key_by_key.special_codes[SpecialCodeIndex::VMIN] = 1;
        termios::tcsetattr(stdin(), OptionalActions::Now, &key_by_key).is_ok()
    }
}

impl Drop for Keyboard {
    fn drop(&mut self) {
        if let Some(found) = self.found.as_ref().filter(|_| !is_in_background()) {
            let _ = termios::tcsetattr(stdin(), OptionalActions::Now, found);
        }
    }
}
