//! A cable that damages chosen bytes.

use super::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    Drop,
    Flip(u8),
    Stray(u8),
    /// Nothing more gets through for this many bytes.
    Silence(usize),
    BrownOut,
    Press(Key),
}

/// Faults in one direction, each at the number of the byte that it strikes.
#[derive(Debug, Default)]
pub struct Schedule {
    pub faults: Vec<(usize, Fault)>,
    pub passed: usize,
    pub muted: usize,
}

impl Schedule {
    fn apply(&mut self, bytes: Vec<u8>, mut strike_kit: impl FnMut(Fault)) -> Vec<u8> {
        let span = self.passed..self.passed + bytes.len();
        if self.muted == 0 && !self.faults.iter().any(|(position, _)| span.contains(position)) {
            self.passed = span.end;
            return bytes;
        }
        let mut delivered = Vec::new();
        for byte in bytes {
            let mut arriving = vec![byte];
            for (_, fault) in self.faults.iter().filter(|(position, _)| *position == self.passed) {
                match *fault {
                    Fault::Drop => arriving.clear(),
                    Fault::Flip(bit) => arriving = vec![byte ^ 1 << bit],
                    Fault::Stray(stray) => arriving.push(stray),
                    Fault::Silence(length) => self.muted = length,
                    Fault::BrownOut | Fault::Press(_) => strike_kit(*fault),
                }
            }
            self.passed += 1;
            match self.muted.checked_sub(1) {
                Some(left) => self.muted = left,
                None => delivered.extend(arriving),
            }
        }
        delivered
    }
}

type Rewrite = Box<dyn FnMut(Vec<u8>) -> Vec<u8>>;

#[derive(Default)]
pub struct FaultyCable {
    pub to_kit: Schedule,
    pub to_host: Schedule,
    /// Each changes what passes, a whole command or a chunk of the kit's bytes at a time.
    pub rewrite_commands: Option<Rewrite>,
    pub rewrite_replies: Option<Rewrite>,
}

impl FaultyCable {
    /// Does `damage` to the first `times` commands that start so.
    pub fn damage(&mut self, start: &[u8], mut times: usize, damage: impl Fn(&mut Vec<u8>) + 'static) {
        let start = start.to_vec();
        self.rewrite_commands = Some(Box::new(move |mut bytes| {
            if times > 0 && bytes.starts_with(&start) {
                times -= 1;
                damage(&mut bytes);
            }
            bytes
        }));
    }
}

impl Cable for FaultyCable {
    fn towards_kit(&mut self, mut bytes: Vec<u8>, kit: &mut Emulator, now: Moment) -> Vec<u8> {
        if let Some(rewrite) = &mut self.rewrite_commands {
            bytes = rewrite(bytes);
        }
        self.to_kit.apply(bytes, |fault| match fault {
            Fault::Press(key) => {
                kit.handle_press(key, now);
                kit.handle_release(key, now);
            }
            _ => kit.brown_out(now),
        })
    }

    fn towards_host(&mut self, mut bytes: Vec<u8>) -> Vec<u8> {
        if let Some(rewrite) = &mut self.rewrite_replies {
            bytes = rewrite(bytes);
        }
        self.to_host.apply(bytes, drop)
    }
}
