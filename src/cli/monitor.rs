//! `keyflip monitor`: a project's events out as JSON lines, and its orders in as plain ones.

use std::io::{BufRead, Read, stdin};
use std::path::Path;
use std::sync::mpsc::{Receiver, sync_channel};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use super::arguments::Port;
use super::connection::Connection;
use super::failure::Failure;
use super::output::{is_unread, print};
use super::{files, interrupt, jobs};
use crate::kit::Input;
use crate::project::{Event, Monitor, Place};
use crate::protocol::{Command, Request, Target};

/// So many blocks tell another project from this one, in about half a second.
const SAMPLED_BLOCKS: usize = 16;
/// For the reports of a Show, which the next order needs if it is to leave the other key alone.
const REPORT_PATIENCE: Duration = Duration::from_millis(300);
const LONGEST_LINE: u64 = 1024;

fn sample_of(mut target: Target) -> Target {
    let (images, blocks): (Vec<_>, Vec<_>) =
        target.flash.records().map(|(record, _)| record).partition(|record| record.is_image());
    let step = blocks.len().div_ceil(SAMPLED_BLOCKS);
    let unsampled = blocks.into_iter().enumerate().filter(|(index, _)| index % step != 0).map(|(_, block)| block);
    images.into_iter().chain(unsampled).for_each(|record| target.flash.remove(record));
    target
}

fn lines_of_input() -> Receiver<String> {
    let (sender, receiver) = sync_channel(0);
    std::thread::spawn(move || {
        loop {
            let (mut input, mut line) = (stdin().lock(), Vec::new());
            let length = input.by_ref().take(LONGEST_LINE).read_until(b'\n', &mut line).unwrap_or(0);
            let is_cut_short = length as u64 == LONGEST_LINE && !line.ends_with(b"\n");
            let has_ended = length == 0 || (is_cut_short && input.skip_until(b'\n').is_err());
            if has_ended
                || sender.send(String::from_utf8_lossy(&line).trim_start_matches('\u{FEFF}').trim().to_owned()).is_err()
            {
                return;
            }
        }
    });
    receiver
}

fn describe(event: &Event) -> Value {
    let at = |name: &str, Place { key, address, clip, row }: &Place| json!({ "event": name, "key": key.number(), "clip": clip, "row": row, "address": address.map(|address| address.to_string()) });
    let moved = |name, input: Input, place| {
        let mut fields = at(name, place);
        if matches!(input, Input::Top | Input::Middle | Input::Bottom) {
            fields["side"] = json!(input.to_string());
        }
        fields
    };
    match event {
        Event::Ready => json!({ "event": "ready" }),
        Event::Booted => json!({ "event": "boot" }),
        Event::Showing(place) => at("clip", place),
        Event::Pressed(input, place) => moved("press", *input, place),
        Event::Released(input, place) => moved("release", *input, place),
    }
}

pub fn run(path: &Path, port: &Port) -> Result<(), Failure> {
    let (project, compiled) = files::compiled(path)?;
    let mut connection = Connection::open_for(port, project.model())?;
    jobs::compare(&mut connection, sample_of(compiled.target()), path)?;
    // A kit cannot be asked what it shows.
    connection.perform(Request::Run(Command::Reboot.into()))?;
    connection.session.with_transcript(|transcript| transcript.clear());
    let (mut monitor, lines, mut last_heard) = (Monitor::new(&project, &compiled), lines_of_input(), Instant::now());
    connection.start(Request::Run(monitor.first_command().into()));
    // A host that has crashed must find the port free when it starts again.
    while !interrupt::has_come() && !is_unread() {
        connection.exchange()?;
        while let Some(outcome) = connection.session.poll_outcome() {
            outcome?;
            last_heard = Instant::now();
        }
        let events: Vec<Event> = connection.session.with_transcript(|transcript| {
            let events = transcript.entries().flat_map(|entry| monitor.handle(&entry.meaning)).collect();
            transcript.clear();
            events
        });
        if !events.iter().all(|event| print(describe(event))) {
            break;
        }
        if connection.session.is_busy() || (monitor.awaits_reports() && last_heard.elapsed() < REPORT_PATIENCE) {
            continue;
        }
        match lines.try_recv().as_deref() {
            Ok("quit") => break,
            Ok("") | Err(_) => {}
            Ok(line) => match monitor.command_for(line) {
                Ok(command) => connection.start(Request::Run(command.into())),
                Err(message) => _ = print(json!({ "event": "error", "line": line, "message": message })),
            },
        }
    }
    Ok(())
}
