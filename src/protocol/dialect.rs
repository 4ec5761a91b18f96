//! The commands that a kit takes: their raw bytes, how much hex follows, and what that means.

use super::command::ERASE;
use super::{Command, Drawing, Move};
use crate::kit::{Block, Colour, Key, KitModel, LevelKind, PerKey, Phases, Record};

/// What the 64x32 manual prints in place of the model code when reading a block.
const PRINTED_BLOCK_READ_CODE: u8 = 0x56;
pub const SET_KIT_CODE: [u8; 2] = [0x26, 0x44];

/// The bytes that differ from one kit to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dialect {
    pub model: KitModel,
    pub block_read_code: u8,
    /// The image code in Show, which the LCD kits do without.
    pub show_code: Option<u8>,
    /// These two are for the emulator: no host relies on either.
    pub shows_one_address: bool,
    pub takes_undocumented: bool,
}

/// A command's raw bytes, and how many bytes at least follow them as hex text.
pub type Shape = (Vec<u8>, usize);

impl Dialect {
    pub fn of(model: KitModel) -> Self {
        Self {
            model,
            block_read_code: model.facts().block_code,
            show_code: model.is_oled().then(|| model.display(Key::One).code()),
            shows_one_address: false,
            takes_undocumented: false,
        }
    }

    /// The other way that this model may want block reads spelled.
    pub fn with_other_block_read(self) -> Option<Self> {
        let is_printed = self.block_read_code == PRINTED_BLOCK_READ_CODE;
        let block_read_code = if is_printed { self.model.facts().block_code } else { PRINTED_BLOCK_READ_CODE };
        (self.model == KitModel::Lcd64x32).then_some(Self { block_read_code, ..self })
    }

    /// Key 1's image code, then key 2's, then none, and round again.
    pub fn with_next_show_code(self) -> Option<Self> {
        let mut codes = self.model.displays().iter().map(|display| display.code());
        if self.show_code.is_some() {
            codes.position(|code| Some(code) == self.show_code);
        }
        self.model.is_oled().then_some(Self { show_code: codes.next(), ..self })
    }

    pub fn level_code(self) -> u8 {
        if self.model.facts().level_kind == LevelKind::Contrast { 0x4F } else { 0x4E }
    }

    /// The byte that follows the first in a read of this record.
    pub fn read_code(self, record: Record) -> u8 {
        let code = record.code(self.model);
        if !record.is_image() && code == self.model.facts().block_code { self.block_read_code } else { code }
    }

    pub fn shapes(self) -> Vec<Shape> {
        let facts = self.model.facts();
        let mut shapes = vec![
            (vec![0x01], 0),
            (vec![0x24], 0),
            (vec![0x26, 0x52, 0x58], 0),
            (vec![0x26, 0x51, 0x5A], 0),
            (ERASE.to_vec(), 0),
            (vec![0x27, self.level_code()], 1),
            ([0x2D].into_iter().chain(self.show_code).collect(), if self.shows_one_address { 2 } else { 4 }),
            (vec![0x2A, facts.block_code], Block::LENGTH),
            (vec![0x2B, self.block_read_code], 2),
        ];
        for display in facts.banks {
            shapes.extend([(vec![0x28, display.code()], 2 + display.image_length()), (vec![0x29, display.code()], 2)]);
        }
        if let Some(code) = facts.spare_block_code {
            shapes.extend([(vec![0x2A, code], Block::LENGTH), (vec![0x2B, code], 2)]);
        }
        shapes.extend((!self.model.is_oled()).then(|| (vec![0x2C], 4)));
        shapes.extend(self.oled_shapes());
        shapes
    }

    /// Those that the LCD kits have nothing like.
    pub fn oled_shapes(self) -> Vec<Shape> {
        if !self.model.is_oled() {
            return Vec::new();
        }
        let drawings = [(0x47, 2), (0x49, 4), (0x51, 3), (0x52, 3), (0x59, 2), (0x5A, 2)];
        let mut shapes = Vec::from(drawings.map(|(code, length)| (vec![0x27, code], length)));
        shapes.push((SET_KIT_CODE.to_vec(), 1));
        if self.takes_undocumented {
            shapes.extend((0x31..=0x36).map(|code| (vec![0x2E, code], if code <= 0x32 { 2 } else { 0 })));
        }
        shapes
    }

    /// How many bytes come after those that its shape asks for. Only text has any.
    pub fn further_length(header: &[u8], data: &[u8]) -> usize {
        match (header, data) {
            ([0x27, 0x51 | 0x52], [count, ..]) if usize::from(*count) <= Drawing::LONGEST_TEXT => usize::from(*count),
            _ => 0,
        }
    }

    /// What a read or a write with this header is about.
    pub fn record(self, header: &[u8], number: u16) -> Option<Record> {
        let (&[first, code], address) = (header, self.model.address(number)) else { return None };
        let is_named =
            |record: &Record| code == if first == 0x2B { self.read_code(*record) } else { record.code(self.model) };
        match (first, address) {
            (0x28 | 0x29, Some(address)) => {
                self.model.facts().banks.iter().map(|display| Record::Image(*display, address)).find(is_named)
            }
            (0x2A | 0x2B, Some(address)) => {
                let spare = self.model.facts().spare_block_code.map(|_| Record::SpareBlock(address));
                [Record::Block(address)].into_iter().chain(spare).find(is_named)
            }
            (0x2A | 0x2B, None) if number == 0 => Some(Record::Setup).filter(is_named),
            _ => None,
        }
    }

    /// `data` must be as long as the header's shape says. `None` if a value is out of range.
    pub fn command(self, header: &[u8], data: &[u8]) -> Option<Command> {
        let number = |index: usize| u16::from_be_bytes([data[index], data[index + 1]]);
        let address = |index: usize| self.model.address(number(index));
        let phases = |index: usize| Phases { on: data[index], off: data[index + 1] };
        let key = |code: u8| if code & 1 == 1 { Key::One } else { Key::Two };
        Some(match *header {
            [0x01] => Command::Ping,
            [0x24] => Command::Reboot,
            [0x26, 0x52, _] => Command::Identify,
            [0x26, 0x44] => Command::SetKitCode(data[0]),
            [0x26, ..] => Command::Stop,
            [0x21, ..] => Command::Erase,
            [0x27, 0x47] => Command::Draw(Drawing::FillColour(Colour(number(0)))),
            [0x27, 0x49] => {
                Command::Draw(Drawing::TextColours { background: Colour(number(0)), ink: Colour(number(2)) })
            }
            [0x27, code @ (0x51 | 0x52)] if usize::from(data[0]) == data.len() - 3 => {
                Command::Draw(Drawing::Text { key: key(code), row: data[1], column: data[2], text: data[3..].to_vec() })
            }
            [0x27, code @ (0x59 | 0x5A)] => {
                Command::Draw(Drawing::Fill { key: key(code), first_row: data[0], rows: data[1] })
            }
            [0x27, code] if code == self.level_code() => Command::SetLevel(self.model.level(data[0])?),
            [0x2C] => Command::Backlight(PerKey([phases(0), phases(2)])),
            [0x2D, ..] => Command::Show(PerKey([address(0)?, address(data.len() - 2)?])),
            [0x2E, code @ ..=0x32] => Command::Undocumented(key(code), Move::To(address(0)?)),
            [0x2E, code] => Command::Undocumented(key(code), if code <= 0x34 { Move::Next } else { Move::Previous }),
            [0x28, _] => Command::Write(self.record(header, number(0))?, data[2..].into()),
            [0x2A, _] => Command::Write(self.record(header, number(0))?, data.into()),
            [0x29 | 0x2B, _] => Command::Read(self.record(header, number(0))?),
            _ => return None,
        })
    }
}
