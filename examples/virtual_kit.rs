//! Serves an emulated kit on a pseudo-terminal, at the speed of the real line.

#[cfg(unix)]
fn main() -> std::process::ExitCode {
    match terminal::run() {
        Ok(()) => std::process::ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("virtual_kit: {error}");
            std::process::ExitCode::FAILURE
        }
    }
}

#[cfg(not(unix))]
fn main() -> std::process::ExitCode {
    eprintln!("virtual_kit needs a system with pseudo-terminals, such as Linux or macOS.");
    std::process::ExitCode::FAILURE
}

#[cfg(unix)]
mod terminal {
    use std::error::Error;
    use std::io::stdin;
    use std::os::fd::{AsFd, OwnedFd};
    use std::time::{Duration, Instant};

    use keyflip::{Emulator, Input, KitModel, Readings};
    use lexopt::prelude::*;
    use rustix::event::{PollFd, PollFlags, Timespec, poll};
    use rustix::fs::{Mode, OFlags};
    use rustix::{io, pty, termios};

    const USAGE: &str = "\
Usage: virtual_kit [--model 64x32|36x24|7-FF|7-FS|7-DS|8-R] [--reading SWITCH]... [--controller NAME] [--speed FACTOR]

Prints the terminal's path, then serves the kit there until it is stopped. Standard input takes:
  press 1|2, release 1|2   move a key; keys are scanned every 100 ms, but both lines at once always count
  press top|middle|bottom  the same for the rocker, and release
  flash                    list the flash, ending with a line `end`
  quit

--controller answers Identify with another five-character name. --speed runs the kit's clock faster.
Switches for --reading:";

    const INPUTS: [(&str, Input); 5] = [
        ("1", Input::Key1),
        ("2", Input::Key2),
        ("top", Input::Top),
        ("middle", Input::Middle),
        ("bottom", Input::Bottom),
    ];

    /// The kit, and how many times faster than real time it runs.
    fn configure() -> Result<Option<(Emulator, u32)>, Box<dyn Error>> {
        let (mut model, mut readings, mut controller, mut speed) = (KitModel::Lcd64x32, Readings::default(), None, 1);
        let mut parser = lexopt::Parser::from_env();
        while let Some(argument) = parser.next()? {
            match argument {
                Long("model") => {
                    let name = parser.value()?.string()?;
                    model = KitModel::named(&name).ok_or(format!("unknown model {name}: --help lists them"))?;
                }
                Long("reading") => {
                    let switch = parser.value()?.string()?;
                    readings = readings.with(&switch).ok_or(format!("unknown reading {switch}: --help lists them"))?;
                }
                Long("controller") => {
                    let name = parser.value()?.string()?;
                    controller = Some(name.as_bytes().try_into().map_err(|_| "a controller name has five characters")?);
                }
                Long("speed") => speed = parser.value()?.parse::<std::num::NonZeroU16>()?.get().into(),
                Long("help") | Short('h') => {
                    println!("{USAGE}\n  {}", Readings::SWITCHES.join("\n  "));
                    return Ok(None);
                }
                _ => return Err(format!("{}: try --help", argument.unexpected()).into()),
            }
        }
        let kit = Emulator::of_kit(model, readings);
        Ok(Some((controller.into_iter().fold(kit, Emulator::named), speed)))
    }

    /// Returns our end, and the host's end, which is held open so that hosts can come and go.
    fn open_terminal() -> io::Result<(OwnedFd, OwnedFd)> {
        let ours = pty::openpt(pty::OpenptFlags::RDWR | pty::OpenptFlags::NOCTTY)?;
        pty::grantpt(&ours)?;
        pty::unlockpt(&ours)?;
        rustix::fs::fcntl_setfl(&ours, OFlags::NONBLOCK)?;
        let path = pty::ptsname(&ours, Vec::new())?;
        let theirs = rustix::fs::open(&path, OFlags::RDWR | OFlags::NOCTTY, Mode::empty())?;
        let mut settings = termios::tcgetattr(&theirs)?;
        settings.make_raw();
        termios::tcsetattr(&theirs, termios::OptionalActions::Now, &settings)?;
        println!("{}", path.to_string_lossy());
        Ok((ours, theirs))
    }

    /// Returns whether to go on.
    fn obey(line: &str, kit: &mut Emulator, now: Duration) -> bool {
        let line = line.trim();
        let input = |name| INPUTS.into_iter().find(|(own, _)| *own == name).map(|(_, input)| input);
        if let Some((verb @ ("press" | "release"), Some(input))) =
            line.split_once(' ').map(|(verb, name)| (verb, input(name)))
        {
            kit.handle_input(input, verb == "press", now);
            return true;
        }
        match line {
            "flash" => println!("{}end", kit.flash_listing()),
            "quit" => return false,
            other => eprintln!("unknown command {other:?}: try --help"),
        }
        true
    }

    pub fn run() -> Result<(), Box<dyn Error>> {
        let Some((mut kit, speed)) = configure()? else { return Ok(()) };
        let (terminal, _held_open) = open_terminal()?;
        let (powered_up, console) = (Instant::now(), stdin());
        let now = || powered_up.elapsed() * speed;
        let (mut buffer, mut typed, mut is_console_open) = ([0; 4096], String::new(), true);
        loop {
            let wait = kit
                .poll_deadline()
                .map(|deadline| Timespec::try_from(deadline.saturating_sub(now()) / speed))
                .transpose()?;
            let mut sources = [PollFd::new(&terminal, PollFlags::IN), PollFd::new(&console, PollFlags::IN)];
            match poll(&mut sources[..1 + usize::from(is_console_open)], wait.as_ref()) {
                Ok(_) | Err(io::Errno::INTR) => {}
                Err(error) => return Err(error.into()),
            }
            if let Ok(count) = io::read(&terminal, &mut buffer) {
                kit.handle_bytes(&buffer[..count], now());
            }
            if !sources[1].revents().is_empty() {
                let count = io::read(console.as_fd(), &mut buffer)?;
                is_console_open = count > 0;
                typed.push_str(&String::from_utf8_lossy(&buffer[..count]));
                while let Some(end) = typed.find('\n') {
                    if !obey(typed.drain(..=end).as_str(), &mut kit, now()) {
                        return Ok(());
                    }
                }
            }
            // With nobody listening the terminal fills up and bytes are lost, as on a real line.
            let _ = io::write(&terminal, &kit.poll_bytes(now()));
        }
    }
}
