//! Every command as a form of hex fields, for the console.

use crate::kit::{Bitmap, Model, hex};
use crate::protocol::{Command, Dialect, Script};

pub struct CommandForm {
    pub name: &'static str,
    /// Each field's label, and a default that also gives its width.
    pub fields: &'static [(&'static str, &'static str)],
    /// `M` stands for the model code and `L` for the level code.
    header: &'static [u8],
    /// Hex that follows the fields.
    trailer: &'static str,
}

const fn form(
    name: &'static str,
    header: &'static [u8],
    fields: &'static [(&'static str, &'static str)],
) -> CommandForm {
    CommandForm { name, fields, header, trailer: "" }
}

const ADDRESS: &[(&str, &str)] = &[("Address", "0001")];
const WRITE_IMAGE: &[u8] = b"\x28M";

pub static COMMAND_FORMS: [CommandForm; 13] = [
    form("Ping", b"\x01", &[]),
    form("Identify", b"\x26\x52\x58", &[]),
    form("Reboot", b"\x24", &[]),
    form("Stop", b"\x26\x51\x5A", &[]),
    form("Set level", b"\x27L", &[("Level", "04")]),
    form("Show", b"\x2D", &[("Key 1", "0001"), ("Key 2", "0002")]),
    form("Backlight", b"\x2C", &[("On 1", "FF"), ("Off 1", "FF"), ("On 2", "FF"), ("Off 2", "FF")]),
    form("Read image", b"\x29M", ADDRESS),
    form("Read block or setup", b"\x2BM", ADDRESS),
    form("Write the frame on the canvas", WRITE_IMAGE, ADDRESS),
    form(
        "Write block",
        b"\x2AM",
        &[
            ("Address", "0001"),
            ("End", "0001"),
            ("Timer1", "00"),
            ("Timer2", "00"),
            ("Press 1", "0000"),
            ("Press 2", "0000"),
            ("At end 1", "0000"),
            ("At end 2", "0000"),
            ("On", "FF"),
            ("Off", "FF"),
        ],
    ),
    CommandForm {
        trailer: "0000000000000000000000",
        ..form("Write setup", b"\x2AM0000", &[("Key 2 start", "0002"), ("Level", "04")])
    },
    form("Erase everything", b"\x21\x55\xAA\x52\x52", &[]),
];

impl CommandForm {
    pub fn command(&self, values: &[String], model: Model, picture: Option<&Bitmap>) -> Result<Command, String> {
        let spelled = |byte: &u8| match byte {
            b'M' => model.code(),
            b'L' => Dialect::of(model).level_code(),
            other => *other,
        };
        let mut bytes: Vec<u8> = self.header.iter().map(spelled).collect();
        for ((label, default), value) in self.fields.iter().zip(values) {
            let digits = format!("{:0>width$}", value.trim().to_ascii_uppercase(), width = default.len());
            if digits.len() != default.len() || hex::decode(digits.as_bytes()).is_none() {
                return Err(format!("{label} takes up to {} hex digits.", default.len()));
            }
            bytes.extend(digits.bytes());
        }
        bytes.extend(self.trailer.bytes());
        if self.header == WRITE_IMAGE {
            let picture = picture
                .filter(|picture| picture.size() == model.size())
                .ok_or("Put a frame of this kit's size on the canvas first.")?;
            hex::append(&mut bytes, &model.image_bytes(picture));
        }
        let command = Script::from_lines([&bytes[..]], model).commands().next().cloned();
        command.ok_or_else(|| {
            "A value is out of range: addresses go from 0001 to 07FF, and levels from 0 to 7.".to_owned()
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_form_makes_its_own_command_on_both_models() {
        for model in Model::ALL {
            let with_defaults = |form: &CommandForm| {
                let values: Vec<String> = form.fields.iter().map(|(_, default)| (*default).to_owned()).collect();
                form.command(&values, model, Some(&Bitmap::blank(model.size()))).unwrap().to_string()
            };
            assert_eq!(
                COMMAND_FORMS.iter().map(with_defaults).collect::<Vec<_>>().join("; "),
                "ping; identify; reboot; stop; set level 4; show 0001 and 0002; backlight FF/FF and FF/FF; read image 0001; \
                 read block 0001; write image 0001; write block 0001; write setup 0000; erase everything"
            );
        }
    }

    #[test]
    fn bad_values_are_explained() {
        let level = |value: &str| COMMAND_FORMS[4].command(&[value.to_owned()], Model::Lcd64x32, None).unwrap_err();
        assert!(level("8").starts_with("A value is out of range") && level("x").starts_with("Level takes up to 2"));
    }
}
