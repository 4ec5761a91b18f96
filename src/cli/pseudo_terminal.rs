//! Serves an emulated kit on a pseudo-terminal, at the speed of the real line.

use std::io::{IsTerminal, stdin, stdout};
use std::os::fd::{AsFd, OwnedFd};
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fs::{Mode, OFlags};
use rustix::{io, pty, termios};

use super::drawing::Drawing;
use super::emulate::Served;
use super::failure::{Failure, Kind};
use super::output::{note, print};
use super::{interrupt, keyboard};
use crate::emulator::Emulator;
use crate::kit::{Input, Moment};

/// The longest that Ctrl+C, a picture or a return to the foreground waits to be noticed.
const LONGEST_WAIT: Duration = Duration::from_millis(40);
const INPUTS: [(&str, Input); 5] =
    [("1", Input::Key1), ("2", Input::Key2), ("top", Input::Top), ("middle", Input::Middle), ("bottom", Input::Bottom)];

/// Returns our end, the host's end, which is held open so that hosts can come and go, and the path of that.
fn open() -> io::Result<(OwnedFd, OwnedFd, String)> {
    let ours = pty::openpt(pty::OpenptFlags::RDWR | pty::OpenptFlags::NOCTTY)?;
    pty::grantpt(&ours)?;
    pty::unlockpt(&ours)?;
    rustix::fs::fcntl_setfl(&ours, OFlags::NONBLOCK)?;
    let path = pty::ptsname(&ours, Vec::new())?;
    let theirs = rustix::fs::open(&path, OFlags::RDWR | OFlags::NOCTTY, Mode::empty())?;
    let mut settings = termios::tcgetattr(&theirs)?;
    settings.make_raw();
    termios::tcsetattr(&theirs, termios::OptionalActions::Now, &settings)?;
    Ok((ours, theirs, path.to_string_lossy().into_owned()))
}

/// These two return whether to go on.
fn obey_line(line: &str, kit: &mut Emulator, now: Moment) -> bool {
    let input = |name| INPUTS.into_iter().find(|(own, _)| *own == name).map(|(_, input)| input);
    match (line, line.split_once(' ').map(|(verb, name)| (verb, input(name)))) {
        (_, Some((verb @ ("press" | "release"), Some(input)))) => kit.handle_input(input, verb == "press", now),
        ("flash", _) => _ = print(format!("{}end", kit.flash_listing())),
        ("quit", _) => return false,
        _ => note(&format!("unknown command {line:?}: try --help")),
    }
    true
}

fn obey_key(key: u8, kit: &mut Emulator, now: Moment) -> bool {
    const END_OF_INPUT: u8 = 0x04;
    for input in kit.model().facts().inputs.iter().filter(|input| b'0' + input.number() == key) {
        // A terminal does not say when a key is let go.
        kit.handle_input(*input, true, now);
        kit.handle_input(*input, false, now);
    }
    ![b'q', b'Q', END_OF_INPUT].contains(&key)
}

fn run(Served { mut kit, speed, project, output }: Served) -> io::Result<()> {
    let (terminal, _held_open, path) = open()?;
    print(if output.is_json { serde_json::json!({ "ok": true, "port": path }).to_string() } else { path.clone() });
    let (powered_up, console) = (Instant::now(), stdin());
    let is_typed_in = console.is_terminal();
    let is_drawn = is_typed_in && stdout().is_terminal() && !output.is_json;
    let mut drawing = project.filter(|_| is_drawn).map(|(project, compiled)| Drawing::new(project, compiled, &path));
    if drawing.is_some() {
        interrupt::watch();
    }
    let now = || powered_up.elapsed() * speed;
    let (mut buffer, mut typed, mut is_console_open) = ([0; 4096], String::new(), true);
    while !interrupt::has_come() {
        let wait = kit.poll_deadline().map(|deadline| deadline.saturating_sub(now()) / speed);
        let wait = crate::kit::earlier(wait, is_typed_in.then_some(LONGEST_WAIT))
            .and_then(|wait| Timespec::try_from(wait).ok());
        let is_console_ours = || !is_typed_in || !keyboard::is_in_background();
        let mut sources = [PollFd::new(&terminal, PollFlags::IN), PollFd::new(&console, PollFlags::IN)];
        match poll(&mut sources[..1 + usize::from(is_console_open && is_console_ours())], wait.as_ref()) {
            Ok(_) | Err(io::Errno::INTR) => {}
            Err(error) => return Err(error),
        }
        if let Ok(count) = io::read(&terminal, &mut buffer) {
            kit.handle_bytes(&buffer[..count], now());
        }
        if !sources[1].revents().is_empty() && is_console_ours() {
            let count = io::read(console.as_fd(), &mut buffer)?;
            is_console_open = count > 0;
            if drawing.is_none() {
                typed.push_str(&String::from_utf8_lossy(&buffer[..count]));
            } else if !keyboard::plain_keys(&buffer[..count]).all(|key| obey_key(key, &mut kit, now())) {
                return Ok(());
            }
            while let Some(end) = typed.find('\n') {
                if !obey_line(typed.drain(..=end).as_str().trim(), &mut kit, now()) {
                    return Ok(());
                }
            }
        }
        // With nobody listening the terminal fills up and bytes are lost, as on a real line.
        let _ = io::write(&terminal, &kit.poll_bytes(now()));
        if let Some(drawing) = drawing.as_mut().filter(|_| is_console_ours()) {
            drawing.follow(&kit);
        }
    }
    Ok(())
}

pub fn serve(served: Served) -> Result<(), Failure> {
    run(served).map_err(|error| {
        Kind::NoKit.with(format!("The pseudo-terminal failed: {error}. Check that /dev/pts is mounted."))
    })
}
