//! The built AVR firmware, run in simavr with a model of the displays on its pins, beside the kit's emulator.

use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use super::*;
use crate::kit::{Input, Level};

const ARDUINO: &str = "/usr/share/arduino/hardware/arduino/avr";
const DEBOUNCE_MILLISECONDS: u64 = 20;
/// No press comes within 3 ms of a frame's end, where either could be taken first.
const PRESSES: [(u64, Input); 5] =
    [(403, Input::Key1), (907, Input::Key2), (1502, Input::Key1), (2206, Input::Key1), (2701, Input::Key2)];

/// A time in microseconds, what happened, and the simulator's two numbers.
type Event = (u64, String, u8, u8);
/// A time in microseconds, and how the keys looked from then on.
type Seen = (u64, PerKey<(Bitmap, Colour, Level)>);

#[derive(Clone, Copy, Debug)]
enum Board {
    Atmega88,
    Uno,
}

impl Board {
    /// Returns the simulator's first arguments.
    fn build(self, folder: &Path) -> &'static str {
        let Self::Uno = self else {
            run(folder, "make -C atmega88pa");
            return "atmega88pa/keyflip.elf atmega88 8000000";
        };
        let includes = ["cores/arduino", "variants/standard", "libraries/SPI/src"]
            .map(|path| format!("-I{ARDUINO}/{path}"))
            .join(" ");
        let flags = format!("-mmcu=atmega328p -DF_CPU=16000000L -Os -ffunction-sections {includes}");
        let core =
            ["wiring.c", "wiring_digital.c", "hooks.c"].map(|name| format!("{ARDUINO}/cores/arduino/{name}")).join(" ");
        // As the Arduino IDE does, it puts Arduino.h ahead of the sketch.
        run(
            folder,
            &format!(
                "avr-g++ {flags} -std=gnu++11 -Wall -Wextra -Werror -include Arduino.h -x c++ -c keyflip.ino -o sketch.o"
            ),
        );
        run(
            folder,
            &format!(
                "avr-g++ {flags} -std=gnu++11 -c {ARDUINO}/cores/arduino/main.cpp {ARDUINO}/libraries/SPI/src/SPI.cpp"
            ),
        );
        run(folder, &format!("avr-gcc {flags} -std=gnu11 -Wl,--gc-sections *.o keyflip_*.c {core} -o keyflip.elf"));
        "keyflip.elf atmega328p 16000000"
    }
}

fn simulate(project: &Project, order: BitOrder, board: Board, start: u64) -> Vec<Event> {
    let folder = unpacked(project, order);
    std::fs::write(folder.path().join("simulator.c"), include_str!("simulator.c")).unwrap();
    run(folder.path(), "cc -O2 -I/usr/include/simavr simulator.c -lsimavr -lelf -o simulator");
    let presses: String = PRESSES
        .iter()
        .map(|(time, input)| format!(" {} {}", start + time - DEBOUNCE_MILLISECONDS, input.number() - 1))
        .collect();
    let command = format!("./simulator {} {}{presses}", board.build(folder.path()), start + WATCHED_MILLISECONDS + 60);
    let event = |line: &str| {
        let [time, kind, one, other] = line.split(' ').collect::<Vec<_>>()[..] else { return None };
        Some((time.parse().ok()?, kind.to_owned(), one.parse().ok()?, other.parse().ok()?))
    };
    run(folder.path(), &command).lines().filter_map(event).collect()
}

fn on_spi_displays(events: &[Event]) -> Vec<Seen> {
    const ENABLED_MASTER_IN_MODE_2: u8 = 0b0101_1000;
    const LOWEST_BIT_FIRST: u8 = 0b0010_0000;
    let (mut displays, mut seen) = (PerKey::both(SpiDisplay::new()), Vec::new());
    for (time, kind, value, other) in events {
        for (display, select_pin) in displays.0.iter_mut().zip([2, 1]) {
            if kind == "B" {
                display.handle_chip_select(if (value | !other) >> select_pin & 1 == 0 {
                    ChipSelect::Low
                } else {
                    ChipSelect::High
                });
            } else if kind == "spi" {
                assert_eq!(other & 0b0101_1100, ENABLED_MASTER_IN_MODE_2);
                display.handle_byte(if other & LOWEST_BIT_FIRST == 0 { *value } else { value.reverse_bits() });
            }
        }
        let faces = PerKey::from_fn(|key| displays[key].face());
        seen.push((
            *time,
            faces.map(|face| (face.picture.clone(), BacklightKind::Rgb64.colour(face.backlight), face.level)),
        ));
    }
    seen
}

/// Two daisy-chained displays as NKK's application notes have them, with the notes' rules asserted.
fn on_scanned_displays(events: &[Event], project: &Project) -> Vec<Seen> {
    let [vlc, flm, lp, din, scp] = [0, 1, 2, 3, 5].map(|pin| 1_u8 << pin);
    let (mut pins, mut chain, mut bits, mut row, mut latches) = (scp, 0_u128, 0, None, Vec::new());
    let (mut scanned, mut seen) = (PerKey::both(Display::Lcd36x24.blank()), Vec::new());
    let mut looks = scanned.clone().map(|picture| (picture, Colour::OFF, project.settings.level));
    for (time, kind, value, directions) in events {
        if kind == "C" {
            let lit = |key: Key, channel: u8| (!value & directions) >> (3 * (key as u8) + channel) & 1;
            for key in Key::BOTH {
                looks[key].1 = project.hardware().backlights[key]
                    .colour(lit(key, 0) * 0xC0 + lit(key, 1) * 0x30 + lit(key, 2) * 0x0C);
            }
            seen.push((*time, looks.clone()));
        }
        if kind != "B" || directions & scp == 0 {
            continue;
        }
        let (before, changed) = (pins, std::mem::replace(&mut pins, *value) ^ value);
        assert!(
            changed & (din | lp | flm) == 0 || before & pins & scp != 0,
            "only while the clock is high may another line change"
        );
        assert!(pins & vlc == 0 || !latches.is_empty(), "VLC is on before the rows run");
        if changed & before & scp != 0 {
            (chain, bits) = (chain << 1 | u128::from(pins & din != 0), bits + 1);
        }
        if changed & before & lp != 0 {
            assert!(std::mem::take(&mut bits) == 80 || latches.is_empty());
            assert!(row.is_none_or(|row| (row == 23) == (pins & flm != 0)), "FLM marks every 24th row");
            latches.push(*time);
            row = if pins & flm != 0 { Some(0) } else { row.map(|row| row + 1) };
            // The last bit in is the first display's leftmost pixel, and each display holds 40.
            for (key, point) in
                Key::BOTH.into_iter().flat_map(|key| (0..36).filter_map(move |x| Some((key, Point::new(x, row?)))))
            {
                scanned[key].set(point, crate::kit::Ink::solid_if(chain >> (40 * key as i32 + point.x) & 1 == 1));
            }
            if row == Some(23) {
                Key::BOTH.into_iter().for_each(|key| looks[key].0 = scanned[key].clone());
                seen.push((*time, looks.clone()));
            }
        }
    }
    let periods = latches.windows(2).map(|pair| pair[1] - pair[0]);
    let (shortest, longest) = (periods.clone().min().unwrap(), periods.max().unwrap());
    assert!(shortest >= 700 && longest <= 1200 && longest - shortest <= 50, "rows last {shortest} to {longest} µs");
    assert!(pins & vlc != 0 && latches.len() as u64 > WATCHED_MILLISECONDS);
    seen
}

/// At every millisecond, each key's picture and its light must be the kit's of then, or of up to `lateness` before.
#[track_caller]
fn assert_follows(firmware: &Film, kit: &Film, lateness: [u64; 2], what: &str) {
    const EARLINESS: u64 = 2;
    let at = |film: &Film, time: u64| film[film.partition_point(|(start, _)| *start <= time) - 1].1.clone();
    for (time, key) in (lateness[0]..WATCHED_MILLISECONDS - EARLINESS).flat_map(|time| Key::BOTH.map(|key| (time, key)))
    {
        let (picture, colour, level) = at(firmware, time)[key].clone();
        let recently =
            |lateness: u64| (time - lateness..=time + EARLINESS).rev().map(|time| at(kit, time)[key].clone());
        assert!(recently(lateness[0]).any(|look| look.0 == picture), "{what}: the picture on {key} at {time} ms");
        assert!(
            recently(lateness[1]).any(|look| (look.1, look.2) == (colour, level)),
            "{what}: the light of {key} at {time} ms"
        );
    }
}

fn assert_plays_as_the_kit(models: &'static [KitModel], board: Board) {
    let (mut runner, mut changes) = (TestRunner::new(seeded(1)), 0);
    let projects = std::iter::repeat_with(|| any_project(models).new_tree(&mut runner).unwrap().current());
    let is_lively_and_fits = |project: &Project| project.clips.len() > 2 && project.frame_count() < 20;
    for (project, order) in projects.filter(is_lively_and_fits).zip(ORDERS.into_iter().cycle()).take(4) {
        let has_spi = project.model() == KitModel::Lcd64x32;
        // A 64x32 display is given 100 ms to power up. A 36x24 picture waits for the next scan, and takes another.
        let (start, lateness) = if has_spi { (101, [6, 6]) } else { (0, [52, 4]) };
        let events = simulate(&project, order, board, start);
        let seen = if has_spi { on_spi_displays(&events) } else { on_scanned_displays(&events, &project) };
        let firmware = film(project.model(), |time| {
            seen[seen.partition_point(|(at, _)| *at <= (start + time) * 1000 + 999).saturating_sub(1)].1.clone()
        });
        let kit = film_kit(compile(&project).unwrap().flash, Readings::default(), project.hardware(), &PRESSES.into());
        assert_follows(&firmware, &kit, lateness, &format!("{board:?}, {}, {order:?}", project.hardware().variant));
        changes += kit.len();
    }
    assert!(changes > 40, "{changes}");
}

#[test]
fn the_atmega88pa_shows_on_64x32_displays_what_the_kit_shows() {
    assert_plays_as_the_kit(&[KitModel::Lcd64x32], Board::Atmega88);
}

#[test]
fn the_arduino_shows_on_64x32_displays_what_the_kit_shows() {
    assert_plays_as_the_kit(&[KitModel::Lcd64x32], Board::Uno);
}

#[test]
fn the_atmega88pa_scans_onto_36x24_displays_what_the_kit_shows() {
    assert_plays_as_the_kit(&[KitModel::Lcd36x24], Board::Atmega88);
}

#[test]
fn the_arduino_scans_onto_36x24_displays_what_the_kit_shows() {
    assert_plays_as_the_kit(&[KitModel::Lcd36x24], Board::Uno);
}
