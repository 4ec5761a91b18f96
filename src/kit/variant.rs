//! The kits that NKK sells, and the parts on them.

use std::fmt;

use super::{BacklightKind, Display, KitModel, PerKey};

/// The mechanical kind of a key.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    /// No switch of its own: the board has a small button beside it.
    Display,
    LongTravel,
    Compact,
    Standard,
    Frameless,
    Rocker,
}

impl Part {
    /// A pixel's height divided by its width. It is taken for square where it is not published.
    pub fn pixel_aspect(self, display: Display) -> f32 {
        match (display, self) {
            (Display::Lcd36x24, Self::Standard) => 0.495 / 0.440,
            (Display::Lcd36x24 | Display::Rocker, _) => 1.0,
            (Display::Lcd64x32, Self::Display) => 0.285 / 0.200,
            (Display::Lcd64x32, _) => 0.345 / 0.239,
            (Display::Oled96x64, _) => 1.33,
            (Display::Oled64x48, _) => 0.95,
            (Display::Oled52x36, _) => 1.05,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Variant {
    model: KitModel,
    suffix: &'static str,
    parts: PerKey<Part>,
    backlights: PerKey<BacklightKind>,
}

impl Variant {
    /// The first of each model is its default.
    pub const ALL: [Self; 17] = {
        use BacklightKind::{RedGreenStandard, Rgb8, YellowGreen};
        use Part::{Compact, Display, Frameless, LongTravel, Rocker, Standard};
        [
            Self::large("HH", [Standard, Standard]),
            Self::large("DH", [Display, Standard]),
            Self::large("SH", [LongTravel, Standard]),
            Self::large("CH", [Compact, Standard]),
            Self::large("DC", [Display, Compact]),
            Self::large("DS", [Display, LongTravel]),
            Self::large("CS", [Compact, LongTravel]),
            Self::large("CC", [Compact, Compact]),
            Self::large("SS", [LongTravel, LongTravel]),
            Self::small("SC", [Standard, Compact], [Rgb8, Rgb8]),
            Self::small("DC", [Display, Compact], [Rgb8, Rgb8]),
            Self::small("BC", [Standard, Compact], [RedGreenStandard, Rgb8]),
            Self::small("EF", [Display, Compact], [YellowGreen, YellowGreen]),
            Self::oled(KitModel::OledFf, [Frameless, Frameless]),
            Self::oled(KitModel::OledFs, [Frameless, Standard]),
            Self::oled(KitModel::OledDs, [Display, Standard]),
            Self::oled(KitModel::Rocker, [Rocker, Rocker]),
        ]
    };

    const fn large(suffix: &'static str, parts: [Part; 2]) -> Self {
        Self { model: KitModel::Lcd64x32, suffix, parts: PerKey(parts), backlights: PerKey([BacklightKind::Rgb64; 2]) }
    }

    const fn small(suffix: &'static str, parts: [Part; 2], kinds: [BacklightKind; 2]) -> Self {
        Self { model: KitModel::Lcd36x24, suffix, parts: PerKey(parts), backlights: PerKey(kinds) }
    }

    const fn oled(model: KitModel, parts: [Part; 2]) -> Self {
        Self { model, suffix: "", parts: PerKey(parts), backlights: PerKey([BacklightKind::Absent; 2]) }
    }

    /// An LCD kit reports its model but not its variant.
    pub fn default_for(model: KitModel) -> Self {
        Self::ALL.into_iter().find(|variant| variant.model == model).unwrap_or(Self::ALL[0])
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|variant| variant.to_string().eq_ignore_ascii_case(name))
    }

    pub fn model(self) -> KitModel {
        self.model
    }

    pub fn parts(self) -> PerKey<Part> {
        self.parts
    }

    /// A preset only: see [`Self::backlight_hint`].
    pub fn backlights(self) -> PerKey<BacklightKind> {
        self.backlights
    }

    pub fn backlight_hint(self) -> Option<&'static str> {
        (self.suffix == "BC").then_some(
            "NKK's current manual gives this kit an RGB key 2, and an older one a red/green key. If red comes out \
             green on yours, choose “Red/green, compact” for key 2.",
        )
    }
}

impl fmt::Display for Variant {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let family = match self.model {
            KitModel::Lcd64x32 => 6,
            KitModel::Lcd36x24 => 5,
            oled => return oled.fmt(formatter),
        };
        write!(formatter, "IS-ENG-KIT-{family}-{}", self.suffix)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn letters_of_a_64x32_variant_name_its_keys() {
        for variant in Variant::ALL.iter().filter(|variant| variant.model == KitModel::Lcd64x32) {
            let letters = variant.parts.0.map(|part| match part {
                Part::Display => b'D',
                Part::LongTravel => b'S',
                Part::Compact => b'C',
                _ => b'H',
            });
            assert_eq!(variant.suffix.as_bytes(), letters);
        }
    }

    #[test]
    fn the_bc_kit_follows_the_current_manual_and_a_standard_36x24_pixel_is_tall() {
        let variant = Variant::named("IS-ENG-KIT-5-BC").unwrap();
        assert_eq!(variant.backlights().0, [BacklightKind::RedGreenStandard, BacklightKind::Rgb8]);
        assert_eq!(
            variant.parts().0.map(|part| (part.pixel_aspect(Display::Lcd36x24) * 1000.0).round()),
            [1125.0, 1000.0]
        );
    }

    #[test]
    fn defaults_belong_to_their_model() {
        assert_eq!(Variant::default_for(KitModel::Lcd64x32).to_string(), "IS-ENG-KIT-6-HH");
        assert_eq!(Variant::default_for(KitModel::Lcd36x24).to_string(), "IS-ENG-KIT-5-SC");
    }
}
