//! The two controllers.

use std::fmt;

use embedded_graphics::geometry::Size;

/// A family of kits: one controller and one display size.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Model {
    /// IS-ENG-KIT-6, with the S02G1 controller.
    Lcd64x32,
    /// IS-ENG-KIT-5, with the S0205 controller.
    Lcd36x24,
}

impl Model {
    pub(crate) const ALL: [Self; 2] = [Self::Lcd64x32, Self::Lcd36x24];

    /// The byte that names the model in flash commands.
    pub(crate) fn code(self) -> u8 {
        match self {
            Self::Lcd64x32 => 0x52,
            Self::Lcd36x24 => 0x51,
        }
    }

    pub(crate) fn controller(self) -> &'static str {
        match self {
            Self::Lcd64x32 => "S02G1",
            Self::Lcd36x24 => "S0205",
        }
    }

    pub(crate) fn size(self) -> Size {
        match self {
            Self::Lcd64x32 => Size::new(64, 32),
            Self::Lcd36x24 => Size::new(36, 24),
        }
    }

    pub(crate) fn image_length(self) -> usize {
        let size = self.size();
        (size.width.div_ceil(8) * size.height) as usize
    }

    /// What the level from 0 to 7 sets on this model.
    pub(crate) fn level_name(self) -> &'static str {
        match self {
            Self::Lcd64x32 => "Brightness",
            Self::Lcd36x24 => "Contrast",
        }
    }
}

impl fmt::Display for Model {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let size = self.size();
        write!(formatter, "{}x{}", size.width, size.height)
    }
}
