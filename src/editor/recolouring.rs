//! What becomes of a frame's ink and backlight on another kind of display.

use crate::kit::{BacklightKind, Bitmap, Colour, Display, Ink, Phases, Pixels};
use crate::project::Frame;

/// Colours that differ by no more than this in red, green and blue do not stand out from each other.
const ALIKE: u8 = 80;

fn are_alike(one: Colour, other: Colour) -> bool {
    one.rgb().into_iter().zip(other.rgb()).all(|(one, other)| one.abs_diff(other) <= ALIKE)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Inking {
    Same,
    Tinted(Colour),
    /// What stands out from the old background is ink. In a photograph, what is light is lit.
    OneBit {
        background: Colour,
        is_ink_lit: bool,
    },
}

#[derive(Clone, Copy, Debug)]
pub struct Recolouring {
    inking: Inking,
    pub backlight: Phases<Colour>,
}

impl Recolouring {
    /// An LCD's backlight becomes the background, and the other way round.
    pub fn of(frame: &Frame, from: Display, to: Display, kind: BacklightKind) -> Self {
        let (light, steady) = (frame.backlight.on, |inking, colour| Self { inking, backlight: Phases::steady(colour) });
        let one_bit = Inking::OneBit { background: light, is_ink_lit: to.is_oled() };
        match (from.pixels(), to.pixels()) {
            (Pixels::DarkOnBacklight, Pixels::DarkOnBacklight) => {
                Self { inking: Inking::Same, backlight: frame.backlight.map(|colour| kind.nearest(colour)) }
            }
            (Pixels::Colour, Pixels::Colour) => steady(Inking::Same, light),
            (_, Pixels::Colour) => {
                let ink = if light == Colour::OFF { Colour::WHITE } else { Colour::OFF };
                let is_inverted = frame.artwork.as_ref().is_some_and(|artwork| artwork.is_inverted);
                if is_inverted { steady(Inking::Tinted(light), ink) } else { steady(Inking::Tinted(ink), light) }
            }
            (Pixels::Colour, Pixels::DarkOnBacklight) if !are_alike(light, Colour::OFF) => {
                steady(one_bit, kind.nearest(light))
            }
            (Pixels::Colour, _) => steady(one_bit, to.usual_backlight()),
            _ => steady(Inking::Same, to.usual_backlight()),
        }
    }

    /// Whether what two frames share can still be shared.
    pub fn inks_like(self, other: Self) -> bool {
        self.inking == other.inking || matches!(self.inking, Inking::OneBit { .. })
    }

    pub fn paint(self, paint: &Bitmap) -> Bitmap {
        match self.inking {
            Inking::Same => paint.clone(),
            Inking::Tinted(colour) => paint.tinted(colour),
            Inking::OneBit { background, is_ink_lit } => {
                let is_photograph = paint.has_inked_edge();
                let is_ink = |colour: Colour| {
                    if is_photograph { (colour.luma() >= 128) == is_ink_lit } else { !are_alike(colour, background) }
                };
                Bitmap::from_fn(paint.size(), |point| paint.ink(point).colour().is_some_and(is_ink))
            }
        }
    }

    pub fn item_ink(self, ink: Ink) -> Ink {
        match self.inking {
            Inking::Same => ink,
            Inking::Tinted(colour) => Ink::Colour(if ink == Ink::Clear { self.backlight.on } else { colour }),
            Inking::OneBit { background, .. } => Ink::solid_if(ink != Ink::Clear && ink != Ink::Colour(background)),
        }
    }
}
