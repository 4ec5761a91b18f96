//! The contents of a kit's NOR flash.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use super::{Address, Bitmap, Block, Level, Link, Model, PerKey, Phases, Setup, hex};

pub type Bytes = Arc<[u8]>;

static ERASED: [u8; 256] = [0xFF; 256];

/// Stands for bytes that are too many to keep. Stored ledgers hold these, so it must never change.
pub fn digest(bytes: &[u8]) -> u64 {
    twox_hash::XxHash64::oneshot(0, bytes)
}

/// What one command reads or writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Record {
    Setup,
    Image(Address),
    Block(Address),
}

impl Record {
    pub fn all() -> impl Iterator<Item = Self> {
        let pairs = Address::all().flat_map(|address| [Self::Image(address), Self::Block(address)]);
        std::iter::once(Self::Setup).chain(pairs)
    }

    /// The block with this number. The setup is block 0000.
    pub fn block_numbered(number: u16) -> Option<Self> {
        if number == 0 { Some(Self::Setup) } else { Address::new(number).map(Self::Block) }
    }

    pub fn address(self) -> Option<Address> {
        match self {
            Self::Setup => None,
            Self::Image(address) | Self::Block(address) => Some(address),
        }
    }

    /// A kit stores a block where its first field says, so no other bytes can be written here.
    pub fn can_hold(self, bytes: &[u8]) -> bool {
        matches!(self, Self::Image(_)) || bytes.starts_with(&self.address().map_or(0, Address::number).to_be_bytes())
    }

    pub fn length(self, model: Model) -> usize {
        match self {
            Self::Image(_) => model.image_length(),
            Self::Setup | Self::Block(_) => Block::LENGTH,
        }
    }
}

/// The setup, then each address's image before the block that makes it valid.
impl Ord for Record {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        let rank = |record: &Self| (record.address(), matches!(record, Self::Block(_)));
        rank(self).cmp(&rank(other))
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
            Self::Image(address) => write!(formatter, "image {address}"),
            Self::Block(address) => write!(formatter, "block {address}"),
        }
    }
}

/// Records that were never written read as erased.
#[derive(Clone, Debug)]
pub struct Flash {
    model: Model,
    records: BTreeMap<Record, Bytes>,
}

impl Flash {
    pub fn erased(model: Model) -> Self {
        Self { model, records: BTreeMap::new() }
    }

    pub fn is_erased(bytes: &[u8]) -> bool {
        bytes.iter().all(|byte| *byte == 0xFF)
    }

    pub fn model(&self) -> Model {
        self.model
    }

    pub fn read(&self, record: Record) -> &[u8] {
        self.records.get(&record).map_or(&ERASED[..record.length(self.model)], |bytes| bytes)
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
        debug_assert_eq!(bytes.len(), record.length(self.model));
        self.records.insert(record, bytes);
    }

    #[cfg(test)]
    pub fn remove(&mut self, record: Record) {
        self.records.remove(&record);
    }

    /// Every record that was set, even to the erased value: an all-dark picture is one.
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
        Setup::from_bytes(self.read(Record::Setup))
    }

    pub fn block(&self, address: Address) -> Option<Block> {
        Block::stored_at(address, self.read(Record::Block(address)))
    }

    /// Past the last address there is only erased flash.
    pub fn picture(&self, address: impl Into<Link>) -> Bitmap {
        let stored = address.into().target().map(|address| self.read(Record::Image(address)));
        self.model.picture(stored.unwrap_or(&ERASED[..self.model.image_length()]))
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
        self.setup_bytes().map_or(Level::with_no_setup(self.model), |bytes| Level::from_low_bits(bytes[4]))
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
        self.model == other.model && self.programmed().eq(other.programmed())
    }
}

impl Eq for Flash {}

/// A line such as `block 0003 0003000602FF…` for each record that is not erased.
impl fmt::Display for Flash {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.programmed().try_for_each(|(record, bytes)| writeln!(formatter, "{record} {}", hex::encode(bytes)))
    }
}
