//! Every command as a form, for the console. The kit code has none: it can ruin a panel, and must be typed.

use crate::kit::{Colour, Display, Key, KitModel, Record, hex};
use crate::project::Frame;
use crate::protocol::{Command, Dialect, Drawing, Script};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Entry {
    /// As many digits as the default has.
    Hex,
    /// The same, sent twice.
    HexTwice,
    Colour,
    /// Added to the header's last byte.
    Key,
    /// Its length goes before the other fields.
    Text,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Field {
    pub label: &'static str,
    pub default: &'static str,
    entry: Entry,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CommandForm {
    pub name: String,
    pub fields: Vec<Field>,
    header: Vec<u8>,
    /// Hex that follows the fields.
    trailer: &'static str,
}

const WRITE_IMAGE: u8 = 0x28;
const ADDRESS: (&str, &str) = ("Address", "0001");

fn form(name: &str, header: &[u8], fields: &[(&'static str, &'static str)]) -> CommandForm {
    let entry = |label, default: &str| match label {
        "Key" => Entry::Key,
        "Text" => Entry::Text,
        _ if default.starts_with('#') => Entry::Colour,
        _ => Entry::Hex,
    };
    let fields = fields.iter().map(|&(label, default)| Field { label, default, entry: entry(label, default) });
    CommandForm { name: name.to_owned(), fields: fields.collect(), header: header.to_vec(), trailer: "" }
}

fn show_form(model: KitModel) -> CommandForm {
    let header: Vec<u8> = [0x2D].into_iter().chain(Dialect::of(model).show_code).collect();
    match model.has_one_key() {
        true => CommandForm {
            fields: vec![Field { label: ADDRESS.0, default: ADDRESS.1, entry: Entry::HexTwice }],
            ..form("Show", &header, &[])
        },
        false => form("Show", &header, &[("Key 1", "0001"), ("Key 2", "0002")]),
    }
}

fn drawing_forms(model: KitModel) -> [CommandForm; 4] {
    let key = if model.has_one_key() { &[][..] } else { &[("Key", "1")] };
    [
        form("Draw text", b"\x27\x51", &[key, &[("Row", "00"), ("Column", "00"), ("Text", "Hello")]].concat()),
        form("Text colours", b"\x27\x49", &[("Background", "#000000"), ("Letters", "#FFFFFF")]),
        form("Fill rows", b"\x27\x59", &[key, &[("First row", "00"), ("Rows", "08")]].concat()),
        form("Fill colour", b"\x27\x47", &[("Colour", "#FF0000")]),
    ]
}

fn block_form(model: KitModel) -> CommandForm {
    let links = if model.has_one_key() {
        ["Top", "Middle", "Bottom", "At end"]
    } else {
        ["Press 1", "Press 2", "At end 1", "At end 2"]
    };
    let mut fields = vec![ADDRESS, ("End", "0001"), ("Timer1", "00"), ("Timer2", "00")];
    fields.extend(links.map(|label| (label, "0000")));
    fields.extend([("On", "FF"), ("Off", "FF")].into_iter().filter(|_| !model.is_oled()));
    CommandForm {
        trailer: if model.is_oled() { "0000" } else { "" },
        ..form("Write block", &[0x2A, model.facts().block_code], &fields)
    }
}

impl CommandForm {
    pub fn all(model: KitModel) -> Vec<Self> {
        let (block_code, setup_code) = (model.facts().block_code, Record::Setup.code(model));
        let mut forms = vec![
            form("Ping", b"\x01", &[]),
            form("Identify", b"\x26\x52\x58", &[]),
            form("Reboot", b"\x24", &[]),
            form("Stop", b"\x26\x51\x5A", &[]),
            form("Set level", &[0x27, Dialect::of(model).level_code()], &[("Level", "04")]),
            show_form(model),
        ];
        match model.is_oled() {
            true => forms.extend(drawing_forms(model)),
            false => forms.push(form(
                "Backlight",
                b"\x2C",
                &[("On 1", "FF"), ("Off 1", "FF"), ("On 2", "FF"), ("Off 2", "FF")],
            )),
        }
        for display in model.displays() {
            let name = if model.is_mixed() { format!("Read {display} image") } else { "Read image".to_owned() };
            forms.push(form(&name, &[0x29, display.code()], &[ADDRESS]));
        }
        if block_code == setup_code {
            forms.push(form("Read block or setup", &[0x2B, block_code], &[ADDRESS]));
        } else {
            forms.push(form("Read block", &[0x2B, block_code], &[ADDRESS]));
            forms.push(Self { trailer: "0000", ..form("Read setup", &[0x2B, setup_code], &[]) });
        }
        let setup = form(
            "Write setup",
            &[&[0x2A, setup_code], &b"0000"[..]].concat(),
            &[("Key 2 start", "0002"), ("Level", "04")],
        );
        forms.extend([
            form("Write the frame on the canvas", &[WRITE_IMAGE], &[ADDRESS]),
            block_form(model),
            Self { trailer: "0000000000000000000000", ..setup },
            form("Erase everything", b"\x21\x55\xAA\x52\x52", &[]),
        ]);
        forms
    }

    fn append(Field { label, default, entry }: Field, value: &str, bytes: &mut Vec<u8>) -> Result<(), String> {
        match entry {
            Entry::Hex | Entry::HexTwice => {
                let digits = format!("{:0>width$}", value.trim().to_ascii_uppercase(), width = default.len());
                if digits.len() != default.len() || hex::decode(digits.as_bytes()).is_none() {
                    return Err(format!("{label} takes up to {} hex digits.", default.len()));
                }
                bytes.extend(digits.repeat(1 + usize::from(entry == Entry::HexTwice)).bytes());
            }
            Entry::Colour => {
                let colour = Colour::from_hex(value).ok_or(format!("{label} takes a colour such as #FF8800."))?;
                hex::append(bytes, &colour.0.to_be_bytes());
            }
            Entry::Key => {
                let key = Key::BOTH.into_iter().find(|key| key.number().to_string() == value.trim());
                bytes[1] += key.ok_or("Key is 1 or 2.")? as u8;
            }
            Entry::Text if value.is_ascii() && (1..=Drawing::LONGEST_TEXT).contains(&value.len()) => {
                bytes.splice(2..2, hex::encode(&[value.len() as u8]).into_bytes());
                hex::append(bytes, value.as_bytes());
            }
            Entry::Text => return Err(format!("Text takes 1 to {} plain ASCII characters.", Drawing::LONGEST_TEXT)),
        }
        Ok(())
    }

    pub fn command(&self, values: &[String], model: KitModel, frame: Option<&Frame>) -> Result<Command, String> {
        let mut bytes = self.header.clone();
        for (field, value) in self.fields.iter().zip(values) {
            Self::append(*field, value, &mut bytes)?;
        }
        bytes.extend(self.trailer.bytes());
        if self.header == [WRITE_IMAGE] {
            let display = frame
                .and_then(|frame| Display::of(&frame.picture))
                .filter(|display| model.displays().contains(display));
            let (frame, display) = frame.zip(display).ok_or("Put a frame of this kit's size on the canvas first.")?;
            bytes.insert(1, display.code());
            hex::append(&mut bytes, &display.image_bytes(&frame.picture, frame.backlight.on));
        }
        let (command, facts) = (Script::from_lines([&bytes[..]], model).commands().next().cloned(), model.facts());
        command.ok_or_else(|| {
            let (address, level) = (facts.last_address, facts.highest_level.value());
            format!("A value is out of range: addresses go from 0001 to {address}, and levels from 0 to {level:X}.")
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn with_defaults(form: &CommandForm, model: KitModel) -> Command {
        let values: Vec<String> = form.fields.iter().map(|field| field.default.to_owned()).collect();
        form.command(&values, model, Some(&Frame::new(model.display(Key::Two).blank()))).unwrap()
    }

    fn described(model: KitModel) -> String {
        let commands = CommandForm::all(model).into_iter().map(|form| with_defaults(&form, model).to_string());
        commands.collect::<Vec<_>>().join("; ")
    }

    fn fill_in(model: KitModel, name: &str, values: &[&str]) -> Result<Vec<u8>, String> {
        let form = CommandForm::all(model).into_iter().find(|form| form.name == name).unwrap();
        let values: Vec<String> = values.iter().map(|value| (*value).to_owned()).collect();
        Ok(form.command(&values, model, None)?.encode(Dialect::of(model)))
    }

    #[test]
    fn every_form_makes_its_own_command_on_both_lcd_kits() {
        for model in KitModel::LCDS {
            assert_eq!(
                described(model),
                "ping; identify; reboot; stop; set level 4; show 0001 and 0002; backlight FF/FF and FF/FF; read image 0001; \
                 read block 0001; write image 0001; write block 0001; write setup 0000; erase everything"
            );
        }
    }

    #[test]
    fn an_oled_kit_has_forms_for_text_fills_and_each_image_and_none_for_its_code() {
        assert_eq!(
            described(KitModel::OledFs),
            "ping; identify; reboot; stop; set level 4; show 0001 and 0002; draw “Hello” on key 1 at row 0, column 0; \
             text colours #FFFFFF on #000000; fill 8 rows of key 1 from row 0; fill colour #FF0000; read image-56 0001; \
             read image-53 0001; read block 0001; write image-53 0001; write block 0001; write setup 0000; erase everything"
        );
        assert!(KitModel::OLEDS.into_iter().all(|model| !described(model).contains("kit code")));
    }

    #[test]
    fn an_oled_kits_forms_are_spelled_as_documented() {
        let cases: [(KitModel, &str, &[&str], &[u8]); 6] = [
            (KitModel::OledFf, "Draw text", &["2", "a", "10", "Hi"], b"\x27\x52020A104869"),
            (KitModel::OledFf, "Text colours", &["#00F", "#F00"], b"\x27\x49F800001F"),
            (KitModel::OledDs, "Fill rows", &["2", "1", "24"], b"\x27\x5A0124"),
            (KitModel::Rocker, "Show", &["1AB"], b"\x2D\x5501AB01AB"),
            (KitModel::Rocker, "Read block", &["2"], b"\x2B\x550002"),
            (KitModel::Rocker, "Read setup", &[], b"\x2B\x560000"),
        ];
        for (model, name, values, expected) in cases {
            assert_eq!(fill_in(model, name, values).as_deref(), Ok(expected), "{name}");
        }
    }

    #[test]
    fn bad_values_are_explained() {
        let cases: [(KitModel, &str, &[&str], &str); 6] = [
            (KitModel::Lcd64x32, "Set level", &["8"], "A value is out of range"),
            (KitModel::Lcd64x32, "Set level", &["x"], "Level takes up to 2"),
            (KitModel::OledFf, "Show", &["200", "1"], "to 01FF, and levels from 0 to F"),
            (KitModel::OledFf, "Draw text", &["1", "0", "0", "thirteen long"], "1 to 12 plain"),
            (KitModel::OledFf, "Draw text", &["3", "0", "0", "a"], "Key is 1 or 2"),
            (KitModel::OledFf, "Fill colour", &["red"], "such as #FF8800"),
        ];
        for (model, name, values, expected) in cases {
            assert!(fill_in(model, name, values).unwrap_err().contains(expected), "{expected}");
        }
    }
}
