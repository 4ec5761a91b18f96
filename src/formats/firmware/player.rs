//! The project with a C player that runs it, ready to build.

use super::{BitOrder, Literals, Tables};
use crate::formats::file::File;
use crate::formats::names;
use crate::kit::{Display, Key, KitModel};
use crate::project::{ClipId, CompileError, Project, expand};

pub const ATMEGA88_FLASH: usize = 8192;
/// The player and the ATmega88PA port, as avr-gcc builds them at -Os, rounded up. A test holds it to that.
const CODE_BYTES: usize = 2050;
const CLIP_BYTES: usize = 12;

/// What the ATmega88PA build of the whole project takes.
pub(super) fn player_flash_bytes(tables: &Tables) -> usize {
    CODE_BYTES + tables.flash_bytes() + tables.clips.len() * CLIP_BYTES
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
    if project.model() != KitModel::Lcd64x32 {
        return Err("The player drives the 64x32 display's SPI interface, which this kit's displays lack. Export the images instead.".to_owned());
    }
    if let Some((_, empty)) =
        project.assignments().find(|(_, id)| project.clip(*id).is_some_and(|clip| clip.frames.is_empty()))
    {
        return Err(CompileError::EmptyClip(empty).explain(project));
    }
    let tables = Tables::new(project, &project.clips, Display::Lcd64x32, order);
    let files = [
        ("README.md", include_str!("player/README.md")),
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
