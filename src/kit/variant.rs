//! The kits that NKK sells, and the parts on them.

use std::fmt;

use super::{BacklightKind, Model, PerKey};

/// The mechanical kind of a key.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    /// No switch of its own: the board has a small button beside it.
    Display,
    LongTravel,
    Compact,
    Standard,
}

impl Part {
    /// A pixel's height divided by its width. Of the 36x24 parts, only the standard key's is known.
    pub fn pixel_aspect(self, model: Model) -> f32 {
        match (model, self) {
            (Model::Lcd36x24, Self::Standard) => 0.495 / 0.440,
            (Model::Lcd36x24, _) => 1.0,
            (Model::Lcd64x32, Self::Display) => 0.285 / 0.200,
            (Model::Lcd64x32, _) => 0.345 / 0.239,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Variant {
    model: Model,
    suffix: &'static str,
    parts: PerKey<Part>,
    backlights: PerKey<BacklightKind>,
}

impl Variant {
    /// The first of each model is its default.
    pub const ALL: [Self; 13] = {
        use BacklightKind::{RedGreenStandard, Rgb8, YellowGreen};
        use Part::{Compact, Display, LongTravel, Standard};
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
        ]
    };

    const fn large(suffix: &'static str, parts: [Part; 2]) -> Self {
        Self { model: Model::Lcd64x32, suffix, parts: PerKey(parts), backlights: PerKey([BacklightKind::Rgb64; 2]) }
    }

    const fn small(suffix: &'static str, parts: [Part; 2], kinds: [BacklightKind; 2]) -> Self {
        Self { model: Model::Lcd36x24, suffix, parts: PerKey(parts), backlights: PerKey(kinds) }
    }

    /// A kit reports its model but not its variant.
    pub fn default_for(model: Model) -> Self {
        match model {
            Model::Lcd64x32 => Self::ALL[0],
            Model::Lcd36x24 => Self::ALL[9],
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|variant| variant.to_string().eq_ignore_ascii_case(name))
    }

    pub fn model(self) -> Model {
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
            Model::Lcd64x32 => 6,
            Model::Lcd36x24 => 5,
        };
        write!(formatter, "IS-ENG-KIT-{family}-{}", self.suffix)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn letters_of_a_64x32_variant_name_its_keys() {
        for variant in Variant::ALL.iter().filter(|variant| variant.model == Model::Lcd64x32) {
            let letters = variant.parts.0.map(|part| match part {
                Part::Display => b'D',
                Part::LongTravel => b'S',
                Part::Compact => b'C',
                Part::Standard => b'H',
            });
            assert_eq!(variant.suffix.as_bytes(), letters);
        }
    }

    #[test]
    fn the_bc_kit_follows_the_current_manual_and_a_standard_36x24_pixel_is_tall() {
        let variant = Variant::named("IS-ENG-KIT-5-BC").unwrap();
        assert_eq!(variant.backlights().0, [BacklightKind::RedGreenStandard, BacklightKind::Rgb8]);
        assert_eq!(
            variant.parts().0.map(|part| (part.pixel_aspect(variant.model()) * 1000.0).round()),
            [1125.0, 1000.0]
        );
    }

    #[test]
    fn defaults_belong_to_their_model() {
        assert_eq!(Variant::default_for(Model::Lcd64x32).to_string(), "IS-ENG-KIT-6-HH");
        assert_eq!(Variant::default_for(Model::Lcd36x24).to_string(), "IS-ENG-KIT-5-SC");
    }
}
