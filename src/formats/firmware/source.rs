//! The tables as C or Rust.

use serde::{Deserialize, Serialize};

use super::{BitOrder, FrameRow, Tables};
use crate::formats::names;
use crate::kit::Model;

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
    fn stride(&self) -> usize {
        self.project.model().size().width.div_ceil(8) as usize
    }

    pub(super) fn title(&self) -> String {
        let layout = match (self.project.model(), self.order) {
            (Model::Lcd36x24, _) => "in the kit's 120-byte layout",
            (_, BitOrder::MostSignificantFirst) => "for SPI mode 2, most significant bit first",
            (_, BitOrder::LeastSignificantFirst) => "for SPI mode 2, least significant bit first",
        };
        format!(
            "\"{}\", made by Keyflip: {} images {layout}.",
            names::comment(&self.project.settings.name),
            self.project.model()
        )
    }

    /// A line for each row of pixels, between `row_brackets`; each image between `image_brackets`.
    pub(super) fn image_lines(&self, literals: Literals, image_brackets: [&str; 2], row_brackets: [&str; 2]) -> String {
        let mut text = String::new();
        for (number, image) in self.images.iter().enumerate() {
            text += &format!("    /* {number} */\n    {}\n", image_brackets[0]);
            for row in image.chunks(self.stride()) {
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

    pub(super) fn c_frame_lines(&self) -> String {
        self.frame_lines(|frame| {
            format!(
                "{{{}, {}u, 0x{:02X}, 0x{:02X}}}",
                frame.image, frame.milliseconds, frame.colours.on, frame.colours.off
            )
        })
    }

    pub(super) fn c_constants(&self) -> String {
        self.spi_constants().into_iter().map(|(name, byte)| format!("#define KEYFLIP_{name} 0x{byte:02X}\n")).collect()
    }

    fn c(&self, is_progmem: bool, literals: Literals) -> String {
        let (height, length) = (self.project.model().size().height, self.project.model().image_length());
        let (include, attribute, dimensions, row_brackets) = match is_progmem {
            true => ("#include <avr/pgmspace.h>\n", " PROGMEM", format!("[{height}][{}]", self.stride()), ["{", "}"]),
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
             /* 0 ms is a frame that stays. The colours alternate every second. */\n\
             static const struct {{\n    uint16_t image, milliseconds;\n    uint8_t colour_on, colour_off;\n}} keyflip_frames[{frame_count}]{attribute} = {{\n{frames}}};\n\n#endif\n",
            title = self.title(),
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
            format!(
                "Frame {{ image: {image}, milliseconds: {milliseconds}, colours: [0x{:02X}, 0x{:02X}] }}",
                colours.on, colours.off
            )
        };
        format!(
            "// {title}\n\n{constants}\n// Each clip's rows in FRAMES.\n{clips}\n\
             pub static IMAGES: [[u8; {length}]; {image_count}] = [\n{images}];\n\n\
             pub struct Frame {{\n    pub image: u16,\n    /// 0 for a frame that stays.\n    pub milliseconds: u16,\n    /// They alternate every second.\n    pub colours: [u8; 2],\n}}\n\n\
             pub static FRAMES: [Frame; {frame_count}] = [\n{frames}];\n",
            title = self.title(),
            constants = self
                .spi_constants()
                .into_iter()
                .map(|(name, byte)| format!("pub const {name}: u8 = 0x{byte:02X};\n"))
                .collect::<String>(),
            clips = self.clips.iter().map(clip).collect::<String>(),
            length = self.project.model().image_length(),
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
