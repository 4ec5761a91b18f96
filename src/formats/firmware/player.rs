//! The project with a C player that runs it, ready to build.

use super::{BitOrder, Literals, Tables};
use crate::formats::file::File;
use crate::formats::names;
use crate::kit::{Display, Key};
use crate::project::{ClipId, CompileError, Project, expand};

pub const ATMEGA88_FLASH: usize = 8192;
const CLIP_BYTES: usize = 12;

/// The files that differ from one display to the other.
struct Port {
    wiring: &'static str,
    types: &'static str,
    output: &'static str,
    atmega: &'static str,
    arduino: &'static str,
    /// The player and the ATmega88PA port, as avr-gcc builds them at -Os, rounded up. A test holds it to that.
    code_bytes: usize,
}

macro_rules! port_in {
    ($folder:literal, $code_bytes:literal) => {
        Port {
            wiring: include_str!(concat!("player/", $folder, "/README.md")),
            types: include_str!(concat!("player/", $folder, "/keyflip_port.h")),
            output: include_str!(concat!("player/", $folder, "/keyflip_output.h")),
            atmega: include_str!(concat!("player/", $folder, "/displays.h")),
            arduino: include_str!(concat!("player/", $folder, "/arduino_displays.h")),
            code_bytes: $code_bytes,
        }
    };
}

fn port_for(display: Display) -> Port {
    if display == Display::Lcd36x24 { port_in!("36x24", 2400) } else { port_in!("64x32", 2100) }
}

/// Channels A, B and C of a backlight code, as bits 0, 1 and 2.
fn channels(code: u8) -> u8 {
    (0..3).map(|channel| u8::from(code & 0xC0 >> (2 * channel) != 0) << channel).sum()
}

/// The 36x24 player drives the LEDs itself, so its frames have both keys' channels in place of one key's code.
fn give_frames_channels(tables: &mut Tables) {
    let (hardware, frames) = (tables.project.hardware(), tables.clips.iter().flat_map(|(clip, ..)| clip.frames.iter()));
    for (row, frame) in tables.frames.iter_mut().zip(frames) {
        row.colours = frame.backlight.map(|colour| {
            let [one, two] = hardware.backlights.0.map(|kind| channels(kind.code(colour)));
            two << 4 | one
        });
    }
}

/// What the ATmega88PA build of the whole project takes.
pub(super) fn player_flash_bytes(tables: &Tables) -> usize {
    port_for(tables.display).code_bytes + tables.flash_bytes() + tables.clips.len() * CLIP_BYTES
}

fn project_header(tables: &Tables) -> String {
    let position = |id: ClipId| tables.clips.iter().position(|(clip, ..)| clip.id == id).unwrap_or(0);
    let [one, two] = tables.project.settings.start.0.map(position);
    let clips: String = (0..)
        .zip(&tables.clips)
        .map(|(number, (_, identifier, _))| format!("#define KEYFLIP_CLIP_{identifier} {number}\n"))
        .collect();
    format!(
        "/* {} */\n#ifndef KEYFLIP_PROJECT_H\n#define KEYFLIP_PROJECT_H\n\n#define KEYFLIP_LSB_FIRST {}\n{}\n\
         #define KEYFLIP_START_1 {one}\n#define KEYFLIP_START_2 {two}\n\n/* For keyflip_show. */\n{clips}\n#endif\n",
        tables.title(),
        u8::from(tables.order == BitOrder::LeastSignificantFirst),
        tables.c_constants(),
    )
}

fn project_source(tables: &Tables) -> String {
    let link = |target: Option<ClipId>| {
        let identifier =
            tables.clips.iter().find(|(clip, ..)| Some(clip.id) == target).map(|(_, identifier, _)| identifier);
        identifier.map_or("KEYFLIP_UNCHANGED".to_owned(), |identifier| format!("KEYFLIP_CLIP_{identifier}"))
    };
    let mut clips = String::new();
    for (clip, _, first) in &tables.clips {
        let [press, end] = [clip.on_press, clip.end_links()]
            .map(|targets| format!("{{{}, {}}}", link(targets[Key::One]), link(targets[Key::Two])));
        clips += &format!(
            "    /* {} */\n    {{{first}, {}, {press}, {end}}},\n",
            names::comment(&clip.name),
            clip.frames.len()
        );
    }
    format!(
        "/* {} */\n#include \"keyflip_player.h\"\n\nconst uint8_t keyflip_images[][KEYFLIP_IMAGE_BYTES] KEYFLIP_FLASH = {{\n{}}};\n\n\
         const keyflip_frame keyflip_frames[] KEYFLIP_FLASH = {{\n{}}};\n\nconst keyflip_clip keyflip_clips[] KEYFLIP_FLASH = {{\n{clips}}};\n",
        tables.title(),
        tables.image_lines(Literals::Hex, ["{", "}"], ["", ""]),
        tables.c_frame_lines(),
    )
}

/// One folder, because the Arduino IDE builds all that is beside a sketch and nothing else.
pub fn player_files(project: &Project, order: BitOrder) -> Result<Vec<File>, String> {
    let project = &expand(project, None).map_err(|error| error.explain(project))?.draft;
    if project.model().is_oled() {
        return Err("There is a player for the LCDs only. Export the images instead.".to_owned());
    }
    if let Some((_, empty)) =
        project.assignments().find(|(_, id)| project.clip(*id).is_some_and(|clip| clip.frames.is_empty()))
    {
        return Err(CompileError::EmptyClip(empty).explain(project));
    }
    let mut tables = Tables::new(project, &project.clips, project.model().display(Key::One), order);
    if tables.display == Display::Lcd36x24 {
        give_frames_channels(&mut tables);
    }
    let port = port_for(tables.display);
    let files = [
        ("README.md", &[include_str!("player/README.md"), port.wiring].concat()[..]),
        ("keyflip_port.h", port.types),
        ("keyflip_output.h", port.output),
        ("arduino_displays.h", port.arduino),
        ("atmega88pa/displays.h", port.atmega),
        ("keyflip_player.h", include_str!("player/keyflip_player.h")),
        ("keyflip_player.c", include_str!("player/keyflip_player.c")),
        ("keyflip_project.h", &project_header(&tables)),
        ("keyflip_project.c", &project_source(&tables)),
        ("keyflip.ino", include_str!("player/keyflip.ino")),
        ("atmega88pa/main.c", include_str!("player/main.c")),
        ("atmega88pa/Makefile", include_str!("player/Makefile")),
    ];
    Ok(files.map(|(name, text)| File { name: format!("keyflip/{name}"), bytes: text.into() }).into())
}
