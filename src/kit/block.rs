//! The 16-byte records: an address's attribute block, and the kit's setup.

use super::{Address, Key, KitModel, Level, Link, LinkSlot, PerKey, PerSide, Phases, Timer, Trigger};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Block {
    pub address: Address,
    /// The last address of the loop.
    pub end: Link,
    pub timer: Timer,
    pub on_press: PerKey<Link>,
    pub on_rock: PerSide<Link>,
    pub at_end: PerKey<Link>,
    /// An OLED kit reserves these bytes, which are then zero.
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
            on_rock: PerSide::default(),
            at_end: PerKey::default(),
            backlight,
        }
    }

    pub fn has_timer(self) -> bool {
        self.timer.0 > 0
    }

    /// Where the trigger sends each key.
    pub fn links(self, trigger: Trigger) -> PerKey<Link> {
        match trigger {
            Trigger::Press => self.on_press,
            Trigger::Rock(side) => PerKey([self.on_rock[side], Link::UNCHANGED]),
            Trigger::End => self.at_end,
        }
    }

    pub fn link(self, slot: LinkSlot) -> Link {
        self.links(slot.trigger)[slot.key]
    }

    /// Each link that is set, with the key that it changes.
    pub fn targets(self) -> impl Iterator<Item = (Key, Link)> {
        LinkSlot::all().map(move |slot| (slot.key, self.link(slot))).filter(|(_, link)| *link != Link::UNCHANGED)
    }

    /// The addresses that this block's loop shows. An end that is never met lets it run to the top of flash.
    pub fn members(self, model: KitModel) -> impl Iterator<Item = Address> {
        let end = model.address(self.end.0).filter(|end| *end >= self.address).unwrap_or(model.facts().last_address);
        let last = if self.has_timer() { end } else { self.address };
        (self.address.number()..=last.number()).filter_map(Address::new)
    }

    pub fn to_bytes(self, model: KitModel) -> Vec<u8> {
        let [first, second, third, fourth] = model.facts().links.map(|slot| self.link(slot).0);
        let timer = u16::from_be_bytes([self.timer.0, self.timer.1]);
        let backlight = if model.is_oled() { 0 } else { u16::from_be_bytes([self.backlight.on, self.backlight.off]) };
        let words = [self.address.number(), self.end.0, timer, first, second, third, fourth, backlight];
        words.into_iter().flat_map(u16::to_be_bytes).collect()
    }

    /// Passes over the first field.
    pub fn read(model: KitModel, address: Address, bytes: &[u8; Self::LENGTH]) -> Self {
        let backlight = if model.is_oled() { Phases::steady(0) } else { Phases { on: bytes[14], off: bytes[15] } };
        let mut block =
            Self { end: Link(word(bytes, 2)), timer: Timer(bytes[4], bytes[5]), ..Self::still(address, backlight) };
        for (field, LinkSlot { trigger, key }) in model.facts().links.into_iter().enumerate() {
            *match trigger {
                Trigger::Press => &mut block.on_press[key],
                Trigger::Rock(side) => &mut block.on_rock[side],
                Trigger::End => &mut block.at_end[key],
            } = Link(word(bytes, 6 + 2 * field));
        }
        block
    }

    /// A block that was written has its address in its first field.
    pub fn stored_at(model: KitModel, address: Address, bytes: &[u8]) -> Option<Self> {
        let bytes: &[u8; Self::LENGTH] = bytes.try_into().ok()?;
        (word(bytes, 0) == address.number()).then(|| Self::read(model, address, bytes))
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

    pub fn from_bytes(model: KitModel, bytes: &[u8]) -> Option<Self> {
        let bytes: &[u8; Block::LENGTH] = bytes.try_into().ok()?;
        (word(bytes, 0) == 0).then_some(Self {
            key_two_start: model.address(word(bytes, 2))?,
            level: model.level(bytes[4])?,
            customer: word(bytes, 14),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kit::hex;

    const LCD: KitModel = KitModel::Lcd64x32;

    #[test]
    fn a_rocker_block_has_top_middle_bottom_and_end_and_then_zeros() {
        let bytes = hex::decode(b"0003000601640011001200130014ABCD").unwrap();
        let block = Block::stored_at(KitModel::Rocker, Address::new(3).unwrap(), &bytes).unwrap();
        let links = (block.on_rock.0, block.on_press.0, block.at_end.0);
        assert_eq!(links, ([Link(0x11), Link(0x13)], [Link(0x12), Link(0)], [Link(0x14), Link(0)]));
        let lit = Block { backlight: Phases::steady(0xFF), ..block };
        assert_eq!(hex::encode(&lit.to_bytes(KitModel::Rocker)), "00030006016400110012001300140000");
    }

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
        assert_eq!(block.to_bytes(LCD), bytes);
        assert_eq!(Block::stored_at(LCD, address, &bytes), Some(block));
        assert_eq!(Block::stored_at(LCD, Address::FIRST, &bytes), None);
    }

    #[test]
    fn setup_fields_are_in_the_documented_order() {
        let setup = Setup { key_two_start: Address::new(0x123).unwrap(), level: Level(5), customer: 0xBEEF };
        assert_eq!(hex::encode(&setup.to_bytes()), "0000012305000000000000000000BEEF");
        assert_eq!(Setup::from_bytes(LCD, &setup.to_bytes()), Some(setup));
        assert_eq!(Setup::from_bytes(LCD, &[0xFF; 16]), None);
    }
}
