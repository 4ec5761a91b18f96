//! The contents of a kit's NOR flash.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use super::{Address, Bitmap, Block, Display, KitModel, Level, Link, PerKey, Phases, Setup, gather, hex};

pub type Bytes = Arc<[u8]>;

/// As long as the longest image.
static ERASED: [u8; 12_288] = [0xFF; 12_288];

/// Stands for bytes that are too many to keep. Stored ledgers hold these, so it must never change.
pub fn digest(bytes: &[u8]) -> u64 {
    twox_hash::XxHash64::oneshot(0, bytes)
}

/// What one command reads or writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Record {
    Setup,
    Image(Display, Address),
    Block(Address),
    /// One that an OLED kit keeps for the other kind of key, and never runs.
    SpareBlock(Address),
}

impl Record {
    /// Those that the kit can show or run.
    pub fn all(model: KitModel) -> impl Iterator<Item = Self> {
        let at = move |address| {
            model.displays().iter().map(move |display| Self::Image(*display, address)).chain([Self::Block(address)])
        };
        std::iter::once(Self::Setup).chain(model.addresses().flat_map(at))
    }

    /// The block with this number. The setup is block 0000.
    pub fn block_numbered(number: u16) -> Option<Self> {
        if number == 0 { Some(Self::Setup) } else { Address::new(number).map(Self::Block) }
    }

    pub fn address(self) -> Option<Address> {
        match self {
            Self::Setup => None,
            Self::Image(_, address) | Self::Block(address) | Self::SpareBlock(address) => Some(address),
        }
    }

    pub fn is_image(self) -> bool {
        matches!(self, Self::Image(..))
    }

    /// Whether the kit can show or run it.
    pub fn is_used_by(self, model: KitModel) -> bool {
        match self {
            Self::Image(display, _) => model.displays().contains(&display),
            other => !matches!(other, Self::SpareBlock(_)),
        }
    }

    /// Whether it takes seconds to read, and a kit's worth is too much for a browser's local storage.
    pub fn is_bulky(self) -> bool {
        matches!(self, Self::Image(display, _) if display.is_oled())
    }

    /// The byte that names its kind in commands.
    pub fn code(self, model: KitModel) -> u8 {
        match self {
            Self::Setup => model.facts().setup_code,
            Self::Image(display, _) => display.code(),
            Self::Block(_) => model.facts().block_code,
            Self::SpareBlock(_) => model.facts().spare_block_code.unwrap_or_default(),
        }
    }

    /// A kit stores a block where its first field says, so no other bytes can be written here.
    pub fn can_hold(self, bytes: &[u8]) -> bool {
        self.is_image() || bytes.starts_with(&self.address().map_or(0, Address::number).to_be_bytes())
    }

    fn rank(self) -> u32 {
        let (address, kind) = match self {
            Self::Setup => return 0,
            Self::Image(display, address) => (address, display as u8),
            Self::SpareBlock(address) => (address, u8::MAX - 1),
            Self::Block(address) => (address, u8::MAX),
        };
        u32::from(address.number()) << 8 | u32::from(kind)
    }

    pub fn length(self) -> usize {
        if let Self::Image(display, _) = self { display.image_length() } else { Block::LENGTH }
    }
}

/// The setup, then each address's image before the block that makes it valid.
impl Ord for Record {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        self.rank().cmp(&other.rank())
    }
}

impl PartialOrd for Record {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Record {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Setup => write!(formatter, "setup 0000"),
            Self::Image(display, address) if display.is_oled() => {
                write!(formatter, "image-{:02X} {address}", display.code())
            }
            Self::Image(_, address) => write!(formatter, "image {address}"),
            Self::SpareBlock(address) => write!(formatter, "spare-block {address}"),
            Self::Block(address) => write!(formatter, "block {address}"),
        }
    }
}

/// Records that were never written read as erased.
#[derive(Clone, Debug)]
pub struct Flash {
    model: KitModel,
    records: BTreeMap<Record, Bytes>,
}

impl Flash {
    pub fn erased(model: KitModel) -> Self {
        Self { model, records: BTreeMap::new() }
    }

    pub fn is_erased(bytes: &[u8]) -> bool {
        bytes.iter().all(|byte| *byte == 0xFF)
    }

    pub fn model(&self) -> KitModel {
        self.model
    }

    pub fn read(&self, record: Record) -> &[u8] {
        self.records.get(&record).map_or(&ERASED[..record.length()], |bytes| bytes)
    }

    /// Writes as the chip does: bits are only ever cleared. `bytes` may stop short of the record's end.
    pub fn program(&mut self, record: Record, bytes: &[u8]) {
        let mut result = self.read(record).to_vec();
        for (old, new) in result.iter_mut().zip(bytes) {
            *old &= new;
        }
        self.replace(record, result);
    }

    /// Whether [`Self::program`] would leave exactly these bytes.
    pub fn can_become(&self, record: Record, bytes: &[u8]) -> bool {
        self.read(record).iter().zip(bytes).all(|(old, new)| old & new == *new)
    }

    pub fn replace(&mut self, record: Record, bytes: impl Into<Bytes>) {
        let bytes = bytes.into();
        debug_assert_eq!(bytes.len(), record.length());
        self.records.insert(record, bytes);
    }

    pub fn set_block(&mut self, block: Block) {
        self.replace(Record::Block(block.address), block.to_bytes(self.model));
    }

    /// The same chip under another OLED kit's code, which may run the other kind of block.
    pub fn under_code_of(&self, model: KitModel) -> Self {
        let is_swapped = model.facts().block_code != self.model.facts().block_code;
        let moved = |record| match record {
            Record::Block(address) if is_swapped => Record::SpareBlock(address),
            Record::SpareBlock(address) if is_swapped => Record::Block(address),
            other => other,
        };
        Self { model, records: gather(self.records().map(|(record, bytes)| (moved(record), bytes.clone()))) }
    }

    pub fn remove(&mut self, record: Record) {
        self.records.remove(&record);
    }

    /// Every record that was set, even to the erased value: a picture with every bit set is one.
    pub fn records(&self) -> impl Iterator<Item = (Record, &Bytes)> {
        self.records.iter().map(|(record, bytes)| (*record, bytes))
    }

    pub fn contains(&self, record: Record) -> bool {
        self.records.contains_key(&record)
    }

    fn programmed(&self) -> impl Iterator<Item = (Record, &Bytes)> {
        self.records().filter(|(_, bytes)| !Self::is_erased(bytes))
    }

    pub fn setup(&self) -> Option<Setup> {
        Setup::from_bytes(self.model, self.read(Record::Setup))
    }

    pub fn block(&self, address: Address) -> Option<Block> {
        Block::stored_at(self.model, address, self.read(Record::Block(address)))
    }

    pub fn blocks(&self) -> impl Iterator<Item = Block> {
        self.model.addresses().filter_map(|address| self.block(address))
    }

    /// Past the last address there is only erased flash.
    pub fn picture(&self, display: Display, address: impl Into<Link>) -> Bitmap {
        let stored = address.into().target().and_then(|address| self.records.get(&Record::Image(display, address)));
        display.picture(stored.cloned().unwrap_or_else(|| ERASED[..display.image_length()].into()))
    }

    /// A loop takes each address's backlight whether or not a block was written there.
    pub fn backlight(&self, address: impl Into<Link>) -> Phases<u8> {
        let bytes = address.into().target().map_or(&ERASED[..], |address| self.read(Record::Block(address)));
        Phases { on: bytes[14], off: bytes[15] }
    }

    /// The firmware takes any setup that is not erased, whatever its fields hold.
    fn setup_bytes(&self) -> Option<&[u8]> {
        Some(self.read(Record::Setup)).filter(|bytes| bytes[0] != 0xFF)
    }

    pub fn start(&self) -> PerKey<Link> {
        let key_two = self.setup_bytes().map(|bytes| Link(u16::from_be_bytes([bytes[2], bytes[3]])));
        PerKey([Address::FIRST.into(), key_two.unwrap_or(Address::SECOND.into())])
    }

    pub fn level(&self) -> Level {
        self.setup_bytes()
            .map_or(self.model.facts().level_with_no_setup, |bytes| self.model.level_from_low_bits(bytes[4]))
    }

    /// The setup's last two bytes, which NKK leaves to the customer.
    pub fn customer_bytes(&self) -> Option<u16> {
        self.setup_bytes().map(|bytes| u16::from_be_bytes([bytes[14], bytes[15]]))
    }

    /// Does nothing if there is no setup.
    pub fn set_customer_bytes(&mut self, value: u16) {
        if let Some(bytes) = self.setup_bytes() {
            self.replace(Record::Setup, [&bytes[..14], &value.to_be_bytes()].concat());
        }
    }
}

impl PartialEq for Flash {
    fn eq(&self, other: &Self) -> bool {
        let is_same = |(record, bytes): (Record, &Bytes), other: &Self| {
            std::ptr::eq(&**bytes, other.read(record)) || **bytes == *other.read(record)
        };
        self.model == other.model
            && self.records().all(|own| is_same(own, other))
            && other.records().all(|(record, bytes)| self.contains(record) || Self::is_erased(bytes))
    }
}

impl Eq for Flash {}

/// A line such as `block 0003 0003000602FF…` for each record that is not erased.
impl fmt::Display for Flash {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.programmed().try_for_each(|(record, bytes)| writeln!(formatter, "{record} {}", hex::encode(bytes)))
    }
}
