//! Each kind of kit, described once. The layers above ask this, and do not name kits.

use std::fmt;
use std::time::Duration;

use super::{Address, Display, Input, Key, Level, LinkSlot};

/// One of the two families of LCD kits. [`KitModel`] has the OLED kits too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Model {
    /// IS-ENG-KIT-6, with the S02G1 controller.
    Lcd64x32,
    /// IS-ENG-KIT-5, with the S0205 controller.
    Lcd36x24,
}

impl fmt::Display for Model {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        KitModel::from(*self).fmt(formatter)
    }
}

/// What a kit says that it is: a controller, and the displays that it drives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum KitModel {
    /// IS-ENG-KIT-6: two 64x32 LCDs.
    Lcd64x32,
    /// IS-ENG-KIT-5: two 36x24 LCDs.
    Lcd36x24,
    /// IS-ENG-KIT-7-FF: two frameless 96x64 colour OLEDs.
    OledFf,
    /// IS-ENG-KIT-7-FS: a frameless 96x64 colour OLED and a standard 64x48 one.
    OledFs,
    /// IS-ENG-KIT-7-DS: a 52x36 colour OLED display and a standard 64x48 key.
    OledDs,
    /// IS-ENG-KIT-8-R: a rocker with one monochrome 96x64 OLED.
    Rocker,
}

impl From<Model> for KitModel {
    fn from(model: Model) -> Self {
        match model {
            Model::Lcd64x32 => Self::Lcd64x32,
            Model::Lcd36x24 => Self::Lcd36x24,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LevelKind {
    Brightness,
    Contrast,
}

pub struct Description {
    name: &'static str,
    pub controller: &'static str,
    /// What Identify's answer starts with.
    pub code: u8,
    /// One for each key.
    displays: &'static [Display],
    /// Each address has an image for each of these, whether or not the kit has that display. The longest is first.
    pub banks: &'static [Display],
    pub inputs: &'static [Input],
    pub links: [LinkSlot; 4],
    /// These name the kit's blocks, its setup, and the blocks that it keeps for another kit, in commands.
    pub block_code: u8,
    pub setup_code: u8,
    pub spare_block_code: Option<u8>,
    pub last_address: Address,
    pub level_kind: LevelKind,
    pub highest_level: Level,
    pub level_with_no_setup: Level,
    pub level_of_new_projects: Level,
    pub longest_erase: Duration,
}

/// The manuals give no default level, so this is the brightest with no heat limit.
const LCD_64X32: Description = Description {
    name: "64x32",
    controller: "S02G1",
    code: 0x52,
    displays: &[Display::Lcd64x32; 2],
    banks: &[Display::Lcd64x32],
    inputs: &[Input::Key1, Input::Key2],
    links: LinkSlot::OF_KEYS,
    block_code: 0x52,
    setup_code: 0x52,
    spare_block_code: None,
    last_address: Address::LAST,
    level_kind: LevelKind::Brightness,
    highest_level: Level(7),
    level_with_no_setup: Level(6),
    level_of_new_projects: Level(6),
    longest_erase: Duration::from_secs(1),
};

/// With no setup the firmware's level is one below its manual's.
const LCD_36X24: Description = Description {
    name: "36x24",
    controller: "S0205",
    code: 0x51,
    displays: &[Display::Lcd36x24; 2],
    banks: &[Display::Lcd36x24],
    block_code: 0x51,
    setup_code: 0x51,
    level_kind: LevelKind::Contrast,
    level_with_no_setup: Level(3),
    level_of_new_projects: Level(4),
    ..LCD_64X32
};

/// The manual says that an erase takes under a second, but the chip in its schematic can take three minutes.
const OLED_FF: Description = Description {
    name: "IS-ENG-KIT-7-FF",
    controller: "S02L2",
    code: 0x00,
    displays: &[Display::Oled96x64; 2],
    banks: &[Display::Oled96x64, Display::Oled64x48, Display::Oled52x36, Display::Rocker],
    block_code: 0x56,
    setup_code: 0x56,
    spare_block_code: Some(0x55),
    last_address: Address::LAST_OF_OLED,
    highest_level: Level(15),
    level_with_no_setup: Level(15),
    level_of_new_projects: Level(15),
    longest_erase: Duration::from_secs(180),
    ..LCD_64X32
};

const OLED_FS: Description =
    Description { name: "IS-ENG-KIT-7-FS", code: 0x01, displays: &[Display::Oled96x64, Display::Oled64x48], ..OLED_FF };

const OLED_DS: Description =
    Description { name: "IS-ENG-KIT-7-DS", code: 0x02, displays: &[Display::Oled52x36, Display::Oled64x48], ..OLED_FF };

const ROCKER: Description = Description {
    name: "IS-ENG-KIT-8-R",
    code: 0x03,
    displays: &[Display::Rocker],
    inputs: &[Input::Top, Input::Middle, Input::Bottom],
    links: LinkSlot::OF_ROCKER,
    block_code: 0x55,
    spare_block_code: Some(0x56),
    ..OLED_FF
};

impl KitModel {
    pub(crate) const ALL: [Self; 6] =
        [Self::Lcd64x32, Self::Lcd36x24, Self::OledFf, Self::OledFs, Self::OledDs, Self::Rocker];
    #[cfg(test)]
    pub(crate) const LCDS: [Self; 2] = [Self::Lcd64x32, Self::Lcd36x24];
    /// By their kit codes.
    pub(crate) const OLEDS: [Self; 4] = [Self::OledFf, Self::OledFs, Self::OledDs, Self::Rocker];

    /// By the name that it is displayed with, in either case. An OLED kit's may leave out `IS-ENG-KIT-`.
    ///
    /// ```
    /// use keyflip::KitModel;
    ///
    /// assert_eq!(KitModel::named("36x24"), Some(KitModel::Lcd36x24));
    /// assert_eq!(KitModel::named("8-r"), KitModel::named("IS-ENG-KIT-8-R"));
    /// ```
    pub fn named(name: &str) -> Option<Self> {
        let is_named =
            |own: &str| [own, own.trim_start_matches("IS-ENG-KIT-")].iter().any(|own| own.eq_ignore_ascii_case(name));
        Self::ALL.into_iter().find(|model| is_named(model.facts().name))
    }

    pub(crate) fn facts(self) -> &'static Description {
        match self {
            Self::Lcd64x32 => &LCD_64X32,
            Self::Lcd36x24 => &LCD_36X24,
            Self::OledFf => &OLED_FF,
            Self::OledFs => &OLED_FS,
            Self::OledDs => &OLED_DS,
            Self::Rocker => &ROCKER,
        }
    }

    pub(crate) fn is_oled(self) -> bool {
        self.display(Key::One).is_oled()
    }

    /// Those that have a display.
    pub(crate) fn keys(self) -> &'static [Key] {
        &Key::BOTH[..self.facts().displays.len()]
    }

    pub(crate) fn has_one_key(self) -> bool {
        self.keys().len() == 1
    }

    /// A kit with one key gives its display for either.
    pub(crate) fn display(self, key: Key) -> Display {
        let displays = self.facts().displays;
        *displays.get(key as usize).unwrap_or(&displays[0])
    }

    /// Whether its keys have different displays.
    pub(crate) fn is_mixed(self) -> bool {
        self.display(Key::One) != self.display(Key::Two)
    }

    /// Each kind once.
    pub(crate) fn displays(self) -> &'static [Display] {
        &self.facts().displays[..1 + usize::from(self.is_mixed())]
    }

    pub(crate) fn keys_with(self, display: Display) -> impl Iterator<Item = Key> {
        self.keys().iter().copied().filter(move |key| self.display(*key) == display)
    }

    /// How many addresses it has.
    pub(crate) fn capacity(self) -> usize {
        self.facts().last_address.number().into()
    }

    pub(crate) fn addresses(self) -> impl DoubleEndedIterator<Item = Address> + Clone {
        (1..=self.facts().last_address.number()).filter_map(Address::new)
    }

    pub(crate) fn address(self, number: u16) -> Option<Address> {
        Address::new(number).filter(|address| *address <= self.facts().last_address)
    }

    pub(crate) fn level(self, value: u8) -> Option<Level> {
        (value <= self.facts().highest_level.0).then_some(Level(value))
    }

    /// As the firmware takes a level.
    pub(crate) fn level_from_low_bits(self, value: u8) -> Level {
        Level(value & self.facts().highest_level.0)
    }

    /// "a 64x32 kit", "an OLED kit".
    pub(crate) fn family(self) -> String {
        if self.is_oled() { "an OLED kit".to_owned() } else { self.with_article() }
    }

    /// "a 64x32 kit", "an IS-ENG-KIT-7-FS".
    pub(crate) fn with_article(self) -> String {
        if self.is_oled() { format!("an {self}") } else { format!("a {self} kit") }
    }
}

impl fmt::Display for KitModel {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.facts().name)
    }
}
