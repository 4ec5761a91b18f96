//! Plays the recordings in `tests/fixtures/s0205-traces`, whose README gives their format.

use std::time::Duration;

use crate::emulator::{Emulator, Readings};
use crate::kit::{Key, KitModel, hex};

const TOLERANCE_MILLISECONDS: u64 = 3;

enum Input {
    Bytes(Vec<u8>),
    Move(Key, bool),
}

/// What a kit did, each thing with its millisecond.
#[derive(Default)]
struct Behaviour {
    sent: Vec<(u64, u8)>,
    lamps: Vec<(u64, [u8; 2])>,
    flash: Vec<String>,
}

#[derive(Default)]
struct Trace {
    inputs: Vec<(u64, Input)>,
    end: u64,
    expected: Behaviour,
}

fn bytes_of(words: &[&str]) -> Vec<u8> {
    let bytes = |word: &&str| match word.strip_prefix('"') {
        Some(text) => text.trim_end_matches('"').as_bytes().to_vec(),
        None => hex::decode(word.as_bytes()).unwrap(),
    };
    words.iter().flat_map(bytes).collect()
}

fn parse(text: &str) -> Trace {
    let mut trace = Trace::default();
    for line in text.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
        let words: Vec<&str> = line.split(' ').collect();
        let Ok(time) = words[0].parse() else {
            trace.expected.flash.push(line.to_owned());
            continue;
        };
        match words[1] {
            ">" => trace.inputs.push((time, Input::Bytes(bytes_of(&words[2..])))),
            "<" => trace.expected.sent.extend((time..).zip(bytes_of(&words[2..]))),
            "press" | "release" => {
                let key = if words[2] == "1" { Key::One } else { Key::Two };
                trace.inputs.push((time, Input::Move(key, words[1] == "press")));
            }
            // The last two bits of a code light nothing, and a face always has them set.
            "lamps" => trace.expected.lamps.push((time, [2, 3].map(|at| bytes_of(&[words[at]])[0] | 0b11))),
            "end" => trace.end = time,
            other => panic!("a trace has no “{other}” lines"),
        }
    }
    trace
}

fn play(trace: &Trace) -> Behaviour {
    let mut kit = Emulator::of_kit(KitModel::Lcd36x24, Readings::default());
    let mut seen = Behaviour::default();
    for time in 0..=trace.end {
        let now = Duration::from_millis(time);
        for (_, input) in trace.inputs.iter().filter(|(at, _)| *at == time) {
            match input {
                Input::Bytes(bytes) => kit.handle_bytes(bytes, now),
                Input::Move(key, true) => kit.handle_press(*key, now),
                Input::Move(key, false) => kit.handle_release(*key, now),
            }
        }
        seen.sent.extend(kit.poll_bytes(now).into_iter().map(|byte| (time, byte)));
        // Recordings of the lamps begin when the kit is up.
        if time >= 50 {
            seen.lamps.push((time, Key::BOTH.map(|key| kit.face(key).backlight)));
        }
    }
    seen.lamps.dedup_by_key(|(_, codes)| *codes);
    seen.flash = kit.flash_listing().lines().map(str::to_owned).collect();
    seen
}

fn assert_alike<T: PartialEq + std::fmt::Debug>(name: &str, seen: &[(u64, T)], expected: &[(u64, T)]) {
    for (seen, expected) in seen.iter().zip(expected) {
        let is_alike = seen.1 == expected.1 && seen.0.abs_diff(expected.0) <= TOLERANCE_MILLISECONDS;
        assert!(is_alike, "{name}: {:02X?} at {} ms, not {:02X?} at {} ms", seen.1, seen.0, expected.1, expected.0);
    }
    assert_eq!(seen.len(), expected.len(), "{name}: after {:02X?}", seen.get(expected.len()));
}

#[track_caller]
pub fn assert_plays(name: &str, text: &str) {
    let trace = parse(text);
    let (mut seen, mut expected) = (play(&trace), trace.expected);
    assert_alike(name, &seen.sent, &expected.sent);
    if !expected.lamps.is_empty() {
        assert_alike(name, &seen.lamps, &expected.lamps);
    }
    seen.flash.sort();
    expected.flash.sort();
    assert_eq!(seen.flash, expected.flash, "{name}");
}

#[test]
fn every_recording_is_reproduced() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/s0205-traces");
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let recordings: Vec<_> =
        paths.filter(|path| path.extension().is_some_and(|extension| extension == "txt")).collect();
    assert!(recordings.len() >= 12);
    for path in recordings {
        assert_plays(&path.to_string_lossy(), &std::fs::read_to_string(&path).unwrap());
    }
}
