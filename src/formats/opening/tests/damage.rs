//! Seeded damage to a sound file of every kind, under every extension.

use std::sync::LazyLock;

use proptest::prelude::*;

use super::*;
use crate::formats::byte_text;
use crate::formats::pictures::{Conversion, Sheet};
use crate::formats::sheets::NameOrder;
use crate::formats::stored::{listing, share};
use crate::kit::Address;
use crate::project::testing::seeded;
use crate::project::{Reach, check, compile, rebuild};

/// Does with a file all that the app could.
fn exercise(name: &str, bytes: &[u8]) {
    let hardware = Hardware::default_for(LARGE);
    let mut batch = batch_of(vec![file(name, bytes)]);
    let mut projects = batch.projects.drain(..).map(|loaded| loaded.project).collect::<Vec<_>>();
    projects.extend(project_file::from_compact(bytes));
    let from_sheet = batch.take_sheet_import().map(|import| import.build(Address::FIRST, NameOrder::Natural, hardware));
    projects.extend(from_sheet.and_then(Result::ok).map(|(project, _)| project));
    projects.extend(batch.backups.iter().filter_map(|(_, flash)| rebuild(flash, "", hardware, Reach::Everything).ok()));
    for project in projects {
        check(&project, &compile(&project));
    }
    let from_arrays = batch.take_arrays().and_then(|(name, arrays)| arrays.pictures(&name, &arrays.guesses()).ok());
    for pictures in batch.take_pictures().into_iter().chain(from_arrays) {
        let sheet = Sheet { cells: [3, 2], margin: 9, spacing: 40, ..Sheet::WHOLE };
        let suited = pictures.suited_conversions(hardware.model(), hardware.model().displays()[0]);
        let changed =
            suited.iter().map(|suited| Conversion { sheet, crop: Some([5, 900, 3, 70]), ..*suited }).collect();
        for conversions in [suited, changed] {
            pictures.convert_more(&mut Vec::new(), &conversions, hardware, 4096);
        }
    }
    let text = String::from_utf8_lossy(bytes);
    let _ = (share::open(&text), listing::read_ledger(&text), byte_text::parse(&text));
    let _ = (crate::editor::parse_duration(&text), text.parse::<Address>());
}

static SOUND_FILES: LazyLock<Vec<File>> = LazyLock::new(|| {
    let names = std::fs::read_dir("tests/fixtures").unwrap().map(|entry| entry.unwrap().path());
    let mut paths: Vec<_> = names.filter(|path| path.is_file()).collect();
    paths.sort();
    let mut files: Vec<File> =
        paths.iter().map(|path| file(path.to_str().unwrap(), std::fs::read(path).unwrap())).collect();
    let communicator = sheets::export::zip(&project_of(&[&[100, 200]])).unwrap();
    files.extend(archive::unpack(&communicator).unwrap());
    files.extend(cases::cases());
    files.extend([
        file("a.zip", communicator),
        file("a.pbm", "P1\n2 1\n1 0\n"),
        file("a.csv", "RAW DATA\nCHARACTER\n*R,1,2,2,FF,0,1.00E+02,0,0,C3,C3,; é\n*,R0002000202FF0000001000000000C3C3\n-,1,2\n'N,4\n"),
        file("a.csv", "RAW DATA\nHEX\n2A,52,1,2,2,FF,0,10,0,0,C3,C3\n27 4E 30 34\n"),
        file("a.csv", "Address;End;Timer1;Timer2;Press 1;Press 2;Jump 1;Jump 2;LED on;LED off\n1;2;3;4;;0x2;1H;0;C3;C3\n"),
        file("a.h", "#define W (3*3)\n#define a_width W\n#define a_height 2\n#if W > 2 && !defined(X)\nchar a_bits[2][(W+7)/8] = {{ 0x01, -2}, {0b1, /* é */ 4 }}; // end\n#else\n#endif"),
        file("a.py", "a = bytes.fromhex('00 FF') + b'\\x01\\17\\n' # 8x2\nfb = FrameBuffer(a, 8, 2, MONO_HLSB)"),
        file("a.rs", format!("const X: [u8; 120] = [{}];", "1,".repeat(120))),
        file("a.txt", "27 4E \"04\" 0x1"),
        file("a.txt", "12,5 fps"),
    ]);
    files
});

fn damage(bytes: &mut Vec<u8>, random: &mut fastrand::Rng) {
    let pieces = [
        "",
        "0",
        "9999999999",
        "E",
        "é",
        "\u{FEFF}",
        "\n",
        ",",
        ";",
        "\"",
        "*",
        "=",
        "/",
        "-",
        "\0",
        "{",
        "[",
        "(",
        "\\",
        "#",
        "'",
    ];
    for _ in 0..random.usize(1..4) {
        // Headers and declarations are near the start.
        let reach = if random.bool() { bytes.len().min(160) } else { bytes.len() };
        let start = random.usize(..=reach);
        let end = bytes.len().min(start + [0, 1, 1, 5, 9999][random.usize(..5)]);
        let piece = if random.u8(..3) == 0 { vec![random.u8(..)] } else { pieces[random.usize(..pieces.len())].into() };
        bytes.splice(start..end, piece);
    }
}

proptest! {
    #![proptest_config(seeded(8000))]

    #[test]
    fn no_damage_to_a_file_causes_a_panic(seed: u64) {
        let mut random = fastrand::Rng::with_seed(seed);
        let File { name, mut bytes } = SOUND_FILES[random.usize(..SOUND_FILES.len())].clone();
        // A zip's checksums would stop most damage from reaching the readers of what is in it.
        match archive::unpack(&bytes).ok().filter(|inside| !inside.is_empty() && random.bool()) {
            Some(mut inside) => {
                let index = random.usize(..inside.len());
                damage(&mut inside[index].bytes, &mut random);
                bytes = archive::pack(&inside).unwrap();
            }
            None => damage(&mut bytes, &mut random),
        }
        let renamed = format!("any.{}", EXTENSIONS[random.usize(..EXTENSIONS.len())]);
        exercise(if random.bool() { &name } else { &renamed }, &bytes);
    }
}
