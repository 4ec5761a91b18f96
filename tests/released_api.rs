//! A program that was written against the first release. It must compile, with its matches as they are.

#![cfg(not(target_arch = "wasm32"))]

use std::time::Duration;

use keyflip::{Emulator, Key, Model, Readings};

fn code(model: Model) -> u8 {
    match model {
        Model::Lcd64x32 => 0x52,
        Model::Lcd36x24 => 0x51,
    }
}

fn press_report(key: Key) -> u8 {
    match key {
        Key::One => 0x81,
        Key::Two => 0x82,
    }
}

#[test]
fn the_released_functions_have_their_types_and_their_answers() {
    let new: fn(Model, Readings) -> Emulator = Emulator::new;
    let named: fn(Emulator, [u8; 5]) -> Emulator = Emulator::named;
    let moves: [fn(&mut Emulator, Key, Duration); 2] = [Emulator::handle_press, Emulator::handle_release];
    let at = Duration::from_millis;
    for (model, name, key) in [(Model::Lcd64x32, "64x32", Key::One), (Model::Lcd36x24, "36x24", Key::Two)] {
        let mut kit = named(new(model, Readings::default().with("release-b1").unwrap()), *b"S9999");
        kit.poll_bytes(at(100));
        kit.handle_bytes(&[0x26, 0x52, 0x58], at(100));
        assert_eq!(kit.poll_bytes(at(200))[..7], [&[0x61, code(model)][..], b"S9999"].concat());
        moves.iter().for_each(|act| act(&mut kit, key, at(200)));
        assert_eq!(kit.poll_bytes(at(500)), [press_report(key), press_report(key) + 0x30]);
        assert_eq!((model.to_string().as_str(), kit.flash_listing().as_str(), kit.poll_deadline()), (name, "", None));
    }
}
