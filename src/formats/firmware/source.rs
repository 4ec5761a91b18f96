//! The tables as C or Rust.

use serde::{Deserialize, Serialize};

use super::{BitOrder, FrameRow, Tables};
use crate::formats::names;
use crate::kit::Display;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Language {
    C,
    /// For AVR, with each image as rows of bytes.
    CProgmem,
    Rust,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Literals {
    Hex,
    Binary,
}

fn literal(byte: u8, literals: Literals) -> String {
    match literals {
        Literals::Hex => format!("0x{byte:02X}"),
        Literals::Binary => format!("0b{byte:08b}"),
    }
}

impl Tables<'_> {
    pub(super) fn title(&self) -> String {
        let layout = match (self.display, self.order) {
            (Display::Lcd36x24, _) => "in the kit's 120-byte layout",
            (Display::Rocker, _) => "for the OLED rocker, where a set bit is lit",
            (display, _) if display.is_in_colour() => "in 565 colour, blue on top, high byte first",
            (_, BitOrder::MostSignificantFirst) => "for SPI mode 2, most significant bit first",
            (_, BitOrder::LeastSignificantFirst) => "for SPI mode 2, least significant bit first",
        };
        format!(
            "\"{}\", made by Keyflip: {} images {layout}.",
            names::comment(&self.project.settings.name),
            self.display
        )
    }

    /// A line for each row of pixels, between `row_brackets`; each image between `image_brackets`.
    pub(super) fn image_lines(&self, literals: Literals, image_brackets: [&str; 2], row_brackets: [&str; 2]) -> String {
        let mut text = String::new();
        for (number, image) in self.images.iter().enumerate() {
            text += &format!("    /* {number} */\n    {}\n", image_brackets[0]);
            for row in image.chunks(self.display.row_length()) {
                let bytes: Vec<String> = row.iter().map(|byte| literal(*byte, literals)).collect();
                text += &format!("        {}{}{},\n", row_brackets[0], bytes.join(", "), row_brackets[1]);
            }
            text += &format!("    {},\n", image_brackets[1]);
        }
        text
    }

    fn frame_lines(&self, line: impl Fn(&FrameRow) -> String) -> String {
        let mut text = String::new();
        for (clip, _, first) in &self.clips {
            text += &format!("    /* {} */\n", names::comment(&clip.name));
            text.extend(
                self.frames[*first..*first + clip.frames.len()].iter().map(|frame| format!("    {},\n", line(frame))),
            );
        }
        text
    }

    fn if_backlit<'a>(&self, text: &'a str) -> &'a str {
        if self.display.is_oled() { "" } else { text }
    }

    pub(super) fn c_frame_lines(&self) -> String {
        self.frame_lines(|FrameRow { image, milliseconds, colours }| {
            format!(
                "{{{image}, {milliseconds}u{}}}",
                self.if_backlit(&format!(", 0x{:02X}, 0x{:02X}", colours.on, colours.off))
            )
        })
    }

    pub(super) fn c_constants(&self) -> String {
        self.spi_constants().into_iter().map(|(name, byte)| format!("#define KEYFLIP_{name} 0x{byte:02X}\n")).collect()
    }

    fn c(&self, is_progmem: bool, literals: Literals) -> String {
        let (height, length) = (self.display.size().height, self.display.image_length());
        let (include, attribute, dimensions, row_brackets) = match is_progmem {
            true => (
                "#include <avr/pgmspace.h>\n",
                " PROGMEM",
                format!("[{height}][{}]", self.display.row_length()),
                ["{", "}"],
            ),
            false => ("", "", format!("[{length}]"), ["", ""]),
        };
        let clip = |(clip, identifier, first): &(&crate::project::Clip, String, usize)| {
            format!(
                "#define KEYFLIP_FIRST_{identifier} {first}\n#define KEYFLIP_COUNT_{identifier} {}\n",
                clip.frames.len()
            )
        };
        format!(
            "/* {title} */\n#ifndef KEYFLIP_IMAGES_H\n#define KEYFLIP_IMAGES_H\n\n{include}#include <stdint.h>\n\n{constants}\n\
             /* Each clip's rows in keyflip_frames. */\n{clips}\n\
             static const unsigned char keyflip_images[{image_count}]{dimensions}{attribute} = {{\n{images}}};\n\n\
             /* 0 ms is a frame that stays.{colour_note} */\n\
             static const struct {{\n    uint16_t image, milliseconds;\n{colour_fields}}} keyflip_frames[{frame_count}]{attribute} = {{\n{frames}}};\n\n#endif\n",
            title = self.title(),
            colour_note = self.if_backlit(" The colours alternate every second."),
            colour_fields = self.if_backlit("    uint8_t colour_on, colour_off;\n"),
            constants = self.c_constants(),
            clips = self.clips.iter().map(clip).collect::<String>(),
            image_count = self.images.len(),
            images = self.image_lines(literals, ["{", "}"], row_brackets),
            frame_count = self.frames.len(),
            frames = self.c_frame_lines(),
        )
    }

    fn rust(&self, literals: Literals) -> String {
        let clip = |(clip, identifier, first): &(&crate::project::Clip, String, usize)| {
            format!("pub const CLIP_{identifier}: core::ops::Range<usize> = {first}..{};\n", first + clip.frames.len())
        };
        let frame = |FrameRow { image, milliseconds, colours }: &FrameRow| {
            let colours = format!(", colours: [0x{:02X}, 0x{:02X}]", colours.on, colours.off);
            format!("Frame {{ image: {image}, milliseconds: {milliseconds}{} }}", self.if_backlit(&colours))
        };
        format!(
            "// {title}\n\n{constants}\n// Each clip's rows in FRAMES.\n{clips}\n\
             pub static IMAGES: [[u8; {length}]; {image_count}] = [\n{images}];\n\n\
             pub struct Frame {{\n    pub image: u16,\n    /// 0 for a frame that stays.\n    pub milliseconds: u16,\n{colour_field}}}\n\n\
             pub static FRAMES: [Frame; {frame_count}] = [\n{frames}];\n",
            title = self.title(),
            constants = self
                .spi_constants()
                .into_iter()
                .map(|(name, byte)| format!("pub const {name}: u8 = 0x{byte:02X};\n"))
                .collect::<String>(),
            clips = self.clips.iter().map(clip).collect::<String>(),
            colour_field = self.if_backlit("    /// They alternate every second.\n    pub colours: [u8; 2],\n"),
            length = self.display.image_length(),
            image_count = self.images.len(),
            images = self.image_lines(literals, ["[", "]"], ["", ""]),
            frame_count = self.frames.len(),
            frames = self.frame_lines(frame),
        )
    }

    pub(super) fn source(&self, language: Language, literals: Literals) -> String {
        match language {
            Language::Rust => self.rust(literals),
            _ => self.c(language == Language::CProgmem, literals),
        }
    }
}
