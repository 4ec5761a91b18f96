//! These run `cc`, `rustc`, `make` and `avr-gcc`, which `scripts/setup` installs.

mod avr;

use std::path::Path;
use std::process::Command;

use embedded_graphics::geometry::Point;
use proptest::prelude::*;
use tempfile::TempDir;

use super::player::player_flash_bytes;
use super::*;
use crate::editor::examples;
use crate::emulator::{ChipSelect, Readings, SpiDisplay};
use crate::formats::arrays::Arrays;
use crate::kit::{BacklightKind, Colour, Key, KitModel, PerKey, hex};
use crate::lettering::Fonts;
use crate::project::testing::*;
use crate::project::{ClipId, Project};
use crate::project::{Hardware, compile};

const ORDERS: [BitOrder; 2] = [BitOrder::MostSignificantFirst, BitOrder::LeastSignificantFirst];
const STRICT: &str = "-std=c99 -pedantic -Wall -Wextra -Wconversion -Werror";

#[track_caller]
fn run(folder: &Path, command: &str) -> String {
    let output = Command::new("sh").args(["-c", command]).current_dir(folder).output().unwrap();
    assert!(output.status.success(), "{command}\n{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn unpacked(project: &Project, order: BitOrder) -> TempDir {
    let folder = TempDir::new().unwrap();
    std::fs::create_dir(folder.path().join("atmega88pa")).unwrap();
    for file in player_files(project, order).unwrap() {
        std::fs::write(folder.path().join(file.name.strip_prefix("keyflip/").unwrap()), file.bytes).unwrap();
    }
    folder
}

fn film_player(project: &Project, order: BitOrder, presses: &Presses) -> Film {
    let folder = unpacked(project, order);
    std::fs::write(folder.path().join("harness.c"), include_str!("tests/harness.c")).unwrap();
    let of_keys = presses.iter().filter(|(_, input)| project.model().facts().inputs.contains(input));
    let script: String = of_keys.map(|(time, input)| format!(" {time} {}", input.number() - 1)).collect();
    let output = run(folder.path(), &format!("cc {STRICT} *.c -o player && ./player {WATCHED_MILLISECONDS}{script}"));
    let mut transfers = output.lines().map(|line| line.split(' ').collect::<Vec<_>>()).peekable();
    let mut displays = PerKey::both(SpiDisplay::new());
    film(project.model(), |time| {
        while let Some(transfer) = transfers.next_if(|transfer| transfer[0].parse() == Ok(time)) {
            let display = &mut displays.0[transfer[1].parse::<usize>().unwrap()];
            display.handle_chip_select(ChipSelect::Low);
            for byte in hex::decode(transfer[2].as_bytes()).unwrap() {
                // The display always takes the first bit on the wire as the highest.
                display.handle_byte(if order == BitOrder::LeastSignificantFirst { byte.reverse_bits() } else { byte });
            }
            display.handle_chip_select(ChipSelect::High);
        }
        PerKey::from_fn(|key| displays[key].face())
            .map(|face| (face.picture.clone(), BacklightKind::Rgb64.colour(face.backlight), face.level))
    })
}

proptest! {
    #![proptest_config(seeded(16))]

    #[test]
    fn the_player_shows_what_the_kit_shows_in_both_bit_orders(
        project in any_project(&[KitModel::Lcd64x32]),
        presses in any_presses(),
    ) {
        let expected = film_kit(compile(&project).unwrap().flash, Readings::default(), project.hardware(), &presses);
        for order in ORDERS {
            prop_assert_eq!(&film_player(&project, order, &presses), &expected);
        }
    }
}

fn with_hostile_names(model: KitModel) -> Project {
    let mut project = Project::blank(Hardware::default_for(model));
    let second = Clip { id: ClipId(2), ..project.clips[0].clone() };
    project.clips.resize(2, second);
    project.settings.name = "*/ #error \\".to_owned();
    project.clips[0].name = "1st /* ??/".to_owned();
    project.clips[1].name = "1st \u{202E}*/ é".to_owned();
    project.clips[1].frames_mut()[0].picture.set(Point::zero(), crate::kit::Ink::Solid);
    project
}

#[test]
fn the_avr_port_builds_and_its_size_is_foretold() {
    let projects =
        KitModel::LCDS.map(with_hostile_names).into_iter().chain([examples::STARTER.build(&Fonts::default()).unwrap()]);
    for (project, order) in projects.zip(ORDERS.into_iter().cycle()) {
        let folder = unpacked(&project, order);
        run(folder.path(), "make -C atmega88pa && avr-objcopy -I ihex -O binary atmega88pa/keyflip.hex flash.bin");
        let built = std::fs::read(folder.path().join("flash.bin")).unwrap().len();
        let foretold =
            player_flash_bytes(&Tables::new(&project, &project.clips, project.model().display(Key::One), order));
        assert!((built..built + 400).contains(&foretold), "built {built}, foretold {foretold}");
    }
}

#[test]
fn every_source_export_compiles_and_imports_back() {
    let commands = [
        (Language::C, "cc -std=gnu99 -Wall -Wextra -Werror -c use.c"),
        (Language::CProgmem, "avr-gcc -mmcu=atmega88pa -Wall -Wextra -Werror -c use.c"),
        (Language::Rust, "rustc --crate-type lib --emit metadata -D warnings export.h"),
    ];
    let folder = TempDir::new().unwrap();
    std::fs::write(
        folder.path().join("use.c"),
        "#include \"export.h\"\nconst void *used[] = {keyflip_images, &keyflip_frames[KEYFLIP_FIRST_1ST]};\n",
    )
    .unwrap();
    for (model, literals) in [KitModel::Lcd64x32, KitModel::Lcd36x24, KitModel::OledFf, KitModel::Rocker]
        .into_iter()
        .flat_map(|model| [(model, Literals::Hex), (model, Literals::Binary)])
    {
        let project = with_hostile_names(model);
        for (language, command) in commands {
            let source = Tables::new(
                &project,
                &project.clips,
                project.model().display(Key::One),
                BitOrder::MostSignificantFirst,
            )
            .source(language, literals);
            std::fs::write(folder.path().join("export.h"), &source).unwrap();
            run(folder.path(), command);
            let pictures: Vec<_> = project.clips.iter().map(|clip| clip.frames[0].picture.clone()).collect();
            let arrays = Arrays::read("export.h", &source).unwrap();
            let clips = arrays.pictures("", &arrays.guesses()).unwrap().converted(project.hardware());
            assert_eq!(clips[0].frames.iter().map(|frame| frame.picture.clone()).collect::<Vec<_>>(), pictures);
        }
    }
}

#[test]
fn an_order_takes_the_project_a_clip_or_some_frames() {
    let project = examples::STARTER.build(&Fonts::default()).unwrap();
    let images = |extent| {
        let order =
            Order { extent, display: Display::Lcd64x32, language: None, literals: Literals::Hex, bit_order: ORDERS[0] };
        order.make(&project).map(|made| made.bytes.len() / 256)
    };
    let extents = [Extent::Project, Extent::Clip(1), Extent::Frames(1, vec![1, 5]), Extent::Frames(0, vec![])];
    assert_eq!(extents.map(images), [Some(18), Some(8), Some(2), None]);
}

#[test]
fn bytes_follow_the_spi_table_and_equal_images_are_stored_once() {
    let mut project = with_hostile_names(KitModel::Lcd64x32);
    project.clips[0].frames = project.clips[1].frames.clone();
    project.clips[0].frames_mut()[0].backlight = Phases::steady(Colour::ORANGE);
    let expected = [
        (0x01, [0x55, 0x40, 0x41, 0b1101_1111, 0x5E, 0x03], 0b11_01_00_11),
        (0x80, [0xAA, 0x02, 0x82, 0b1111_1011, 0x7A, 0xC0], 0b11_00_10_11),
    ];
    for (order, (pixel, constants, colour)) in ORDERS.into_iter().zip(expected) {
        let tables = Tables::new(&project, &project.clips, project.model().display(Key::One), order);
        assert_eq!((tables.binary().len(), tables.binary()[7], tables.flash_bytes()), (256, pixel, 256 + 2 * 6));
        assert_eq!(tables.spi_constants().iter().map(|(_, byte)| *byte).collect::<Vec<u8>>(), constants);
        assert_eq!(tables.frames[0].colours.on, colour);
    }
}
