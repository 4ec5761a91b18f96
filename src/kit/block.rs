//! The 16-byte records: an address's attribute block, and the kit's setup.

use super::{Address, Level, Link, PerKey, Phases, Timer};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Block {
    pub address: Address,
    /// The last address of the loop.
    pub end: Link,
    pub timer: Timer,
    pub on_press: PerKey<Link>,
    pub at_end: PerKey<Link>,
    pub backlight: Phases<u8>,
}

fn word(bytes: &[u8; Block::LENGTH], index: usize) -> u16 {
    u16::from_be_bytes([bytes[index], bytes[index + 1]])
}

impl Block {
    pub const LENGTH: usize = 16;

    /// A block that shows its image and does nothing else.
    pub fn still(address: Address, backlight: Phases<u8>) -> Self {
        Self {
            address,
            end: address.into(),
            timer: Timer::OFF,
            on_press: PerKey::default(),
            at_end: PerKey::default(),
            backlight,
        }
    }

    pub fn has_timer(self) -> bool {
        self.timer.0 > 0
    }

    /// The addresses that this block's loop shows. An end that is never met lets it run to the top of flash.
    pub fn members(self) -> impl Iterator<Item = Address> {
        let end = self.end.target().filter(|end| *end >= self.address).unwrap_or(Address::LAST);
        let last = if self.has_timer() { end } else { self.address };
        (self.address.number()..=last.number()).filter_map(Address::new)
    }

    pub fn to_bytes(self) -> Vec<u8> {
        let words = [
            self.address.number(),
            self.end.0,
            u16::from_be_bytes([self.timer.0, self.timer.1]),
            self.on_press.0[0].0,
            self.on_press.0[1].0,
            self.at_end.0[0].0,
            self.at_end.0[1].0,
            u16::from_be_bytes([self.backlight.on, self.backlight.off]),
        ];
        words.into_iter().flat_map(u16::to_be_bytes).collect()
    }

    /// Passes over the first field.
    pub fn read(address: Address, bytes: &[u8; Self::LENGTH]) -> Self {
        let link = |index| Link(word(bytes, index));
        Self {
            address,
            end: link(2),
            timer: Timer(bytes[4], bytes[5]),
            on_press: PerKey([link(6), link(8)]),
            at_end: PerKey([link(10), link(12)]),
            backlight: Phases { on: bytes[14], off: bytes[15] },
        }
    }

    /// A block that was written has its address in its first field.
    pub fn stored_at(address: Address, bytes: &[u8]) -> Option<Self> {
        let bytes: &[u8; Self::LENGTH] = bytes.try_into().ok()?;
        (word(bytes, 0) == address.number()).then(|| Self::read(address, bytes))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Setup {
    pub key_two_start: Address,
    pub level: Level,
    /// The two bytes that NKK leaves to the customer.
    pub customer: u16,
}

impl Setup {
    pub fn to_bytes(self) -> Vec<u8> {
        let mut bytes = vec![0; Block::LENGTH];
        bytes[2..4].copy_from_slice(&self.key_two_start.number().to_be_bytes());
        bytes[4] = self.level.value();
        bytes[14..].copy_from_slice(&self.customer.to_be_bytes());
        bytes
    }

    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        let bytes: &[u8; Block::LENGTH] = bytes.try_into().ok()?;
        (word(bytes, 0) == 0).then_some(Self {
            key_two_start: Address::new(word(bytes, 2))?,
            level: Level::new(bytes[4])?,
            customer: word(bytes, 14),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kit::hex;

    #[test]
    fn block_fields_are_in_the_documented_order() {
        let bytes = hex::decode(b"0003000602FF0000001000000000C3C3").unwrap();
        let address = Address::new(3).unwrap();
        let block = Block {
            end: Link(6),
            timer: Timer(2, 255),
            on_press: PerKey([Link::UNCHANGED, Link(0x10)]),
            ..Block::still(address, Phases::steady(0xC3))
        };
        assert_eq!(block.to_bytes(), bytes);
        assert_eq!(Block::stored_at(address, &bytes), Some(block));
        assert_eq!(Block::stored_at(Address::FIRST, &bytes), None);
    }

    #[test]
    fn setup_fields_are_in_the_documented_order() {
        let setup =
            Setup { key_two_start: Address::new(0x123).unwrap(), level: Level::new(5).unwrap(), customer: 0xBEEF };
        assert_eq!(hex::encode(&setup.to_bytes()), "0000012305000000000000000000BEEF");
        assert_eq!(Setup::from_bytes(&setup.to_bytes()), Some(setup));
        assert_eq!(Setup::from_bytes(&[0xFF; 16]), None);
    }
}
