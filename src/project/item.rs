//! A label or an icon that stays editable, and where it goes on the key.

use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;

use crate::kit::{Bitmap, Ink};
use crate::lettering::{Alignment, Icon, Style, why_boxed};

/// A part of the key, in percent, so that it is the same part on another kit: left, top, right and bottom.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Zone(pub [u8; 4]);

impl Zone {
    pub const WHOLE: Self = Self([1, 1, 99, 99]);

    pub fn of(area: Rectangle, key: Size) -> Self {
        let (end, percent) = (area.top_left + area.size, |pixels: i32, of: u32| (pixels as u32 * 100 + of / 2) / of);
        let sides =
            [(area.top_left.x, key.width), (area.top_left.y, key.height), (end.x, key.width), (end.y, key.height)];
        Self(sides.map(|(pixels, of)| percent(pixels, of) as u8))
    }

    pub fn area(self, key: Size) -> Rectangle {
        let [left, top, right, bottom] = self.0.map(u32::from);
        let corner = |x, y| (key.component_mul(Size::new(x, y)) + Size::new_equal(50)) / 100;
        Rectangle::new(Point::zero() + corner(left, top), corner(right, bottom).saturating_sub(corner(left, top)))
    }

    pub fn is_sound(self) -> bool {
        let [left, top, right, bottom] = self.0;
        left < right && top < bottom && right.max(bottom) <= 100
    }
}

/// Where an icon is from its label.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Arrangement {
    #[default]
    Above,
    Below,
    Left,
}

impl Arrangement {
    pub const ALL: [(Self, &str); 3] =
        [(Self::Above, "Icon above"), (Self::Below, "Icon below"), (Self::Left, "Icon on the left")];

    pub fn zone(self, kind: Kind) -> Zone {
        Zone(match (self, kind) {
            (Self::Above, Kind::Icon) => [1, 3, 99, 53],
            (Self::Above, Kind::Label) => [1, 58, 99, 100],
            (Self::Below, Kind::Icon) => [1, 47, 99, 97],
            (Self::Below, Kind::Label) => [1, 0, 99, 42],
            (Self::Left, Kind::Icon) => [1, 10, 36, 90],
            (Self::Left, Kind::Label) => [39, 1, 100, 99],
        })
    }

    pub fn of(item: &Item) -> Option<Self> {
        Self::ALL.map(|(arrangement, _)| arrangement).into_iter().find(|own| own.zone(item.kind()) == item.zone)
    }
}

/// Across or down.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Position {
    #[default]
    InZone,
    /// Against the key's left or top edge.
    Start,
    Middle,
    End,
    /// Of its middle, or across of the side that its text is aligned to, so that typing grows it from there.
    At(i32),
}

impl Position {
    /// In pixels, either way from the key's corner.
    pub const FURTHEST: i32 = 999;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Label,
    Icon,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Content {
    Label(String, Style),
    Icon(Icon),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Item {
    pub content: Content,
    /// Of the capitals, or of the icon. `None` fills the zone.
    pub height: Option<u32>,
    pub zone: Zone,
    pub across: Position,
    pub down: Position,
    pub ink: Ink,
    /// As it was last drawn. Showing, moving and pushing it need nothing else.
    pub pixels: Bitmap,
    /// The characters that are drawn as boxes.
    pub missing: String,
    /// It has changed since it was drawn, and stays so only while its font is on the way.
    pub is_stale: bool,
}

impl Item {
    /// Several times what the smallest font gets on a key.
    pub const LONGEST_TEXT: usize = 500;
    pub const TALLEST: u32 = 512;

    pub fn new(content: Content, zone: Zone) -> Self {
        let (across, down, pixels) = (Position::InZone, Position::InZone, Bitmap::blank(Size::zero()));
        Self {
            content,
            height: None,
            zone,
            across,
            down,
            ink: Ink::Solid,
            pixels,
            missing: String::new(),
            is_stale: true,
        }
    }

    pub fn label(text: &str, zone: Zone) -> Self {
        Self::new(Content::Label(text.to_owned(), Style::default()), zone)
    }

    pub fn kind(&self) -> Kind {
        match self.content {
            Content::Label(..) => Kind::Label,
            Content::Icon(_) => Kind::Icon,
        }
    }

    pub fn text(&self) -> Option<&str> {
        if let Content::Label(text, _) = &self.content { Some(text) } else { None }
    }

    pub fn style(&self) -> Option<&Style> {
        if let Content::Label(_, style) = &self.content { Some(style) } else { None }
    }

    pub fn icon(&self) -> Option<&Icon> {
        if let Content::Icon(icon) = &self.content { Some(icon) } else { None }
    }

    /// A label's text, or an icon's name.
    pub fn name(&self) -> &str {
        match &self.content {
            Content::Label(name, _) | Content::Icon(Icon { name, .. }) => name,
        }
    }

    pub fn set_text(&mut self, new: &str) {
        if let Content::Label(text, _) = &mut self.content
            && text != new
        {
            (*text, self.is_stale) = (new.to_owned(), true);
        }
    }

    /// Takes the text or the icon, and keeps its own style.
    pub fn take_content(&mut self, content: &Content) {
        match content {
            Content::Label(text, _) => self.set_text(text),
            Content::Icon(_) => self.restyle(|item| item.content = content.clone()),
        }
    }

    /// An icon has none.
    pub fn change_style(&mut self, change: impl FnOnce(&mut Style)) {
        self.restyle(|item| {
            if let Content::Label(_, style) = &mut item.content {
                change(style);
            }
        });
    }

    /// For anything that changes its pixels.
    pub fn restyle(&mut self, change: impl FnOnce(&mut Self)) {
        let before = (self.content.clone(), self.height, self.zone);
        change(self);
        self.is_stale |= (&self.content, self.height, self.zone) != (&before.0, before.1, before.2);
    }

    /// Whether the user has left its size and place to Keyflip.
    pub fn is_automatic(&self) -> bool {
        (self.height, self.across, self.down) == (None, Position::InZone, Position::InZone)
    }

    fn alignments(&self) -> [Alignment; 2] {
        [self.style().map_or(Alignment::Centre, |style| style.alignment), Alignment::Centre]
    }

    pub fn area(&self, key: Size) -> Rectangle {
        let (zone, alignments) = (self.zone.area(key), self.alignments());
        let start = |axis: usize, position| {
            let (length, alignment) = (self.pixels.size()[axis] as i32, alignments[axis]);
            let spare = key[axis] as i32 - length;
            match position {
                Position::InZone => {
                    let in_zone = zone.top_left[axis] + alignment.indent(zone.size[axis] as i32 - length);
                    if spare < 0 { alignment.indent(spare) } else { in_zone.clamp(0, spare) }
                }
                Position::Start => 0,
                Position::Middle => spare / 2,
                Position::End => spare,
                Position::At(anchor) => anchor - alignment.indent(length),
            }
        };
        Rectangle::new(Point::new(start(0, self.across), start(1, self.down)), self.pixels.size())
    }

    /// An axis that it does not move along stays as it was set.
    pub fn move_to(&mut self, top_left: Point, key: Size) {
        let (area, alignments) = (self.area(key), self.alignments());
        for (axis, position) in [&mut self.across, &mut self.down].into_iter().enumerate() {
            if top_left[axis] != area.top_left[axis] {
                let anchor = top_left[axis].saturating_add(alignments[axis].indent(area.size[axis] as i32));
                *position = Position::At(anchor.clamp(-Position::FURTHEST, Position::FURTHEST));
            }
        }
    }

    /// Whether any of its ink is off the key.
    pub fn overflows(&self, key: Size) -> bool {
        let (area, key) = (self.area(key), Rectangle::new(Point::zero(), key));
        area.intersection(&key) != area && self.pixels.inked_points().any(|point| !key.contains(point + area.top_left))
    }

    /// What is wrong with how it looks, in words.
    pub fn flaw(&self, key: Size) -> Option<String> {
        let name: String = self.name().chars().take(40).collect();
        match self.missing.chars().next() {
            _ if self.is_stale => None,
            Some(character) => Some(why_boxed(character)),
            None => self
                .overflows(key)
                .then(|| format!("“{name}” is partly off the key. Move it, or make it smaller or shorter.")),
        }
    }

    /// Keeps its share of the key. It is drawn afresh, not scaled.
    pub fn change_key(&mut self, from: Size, to: Size) {
        for (axis, position) in [&mut self.across, &mut self.down].into_iter().enumerate() {
            if let Position::At(anchor) = position {
                let scaled = (*anchor * to[axis] as i32 + from[axis] as i32 / 2) / from[axis] as i32;
                *anchor = scaled.clamp(-Position::FURTHEST, Position::FURTHEST);
            }
        }
        let scaled = |height: u32| {
            let by_height = height * to.height / from.height;
            if self.kind() == Kind::Label { by_height.min(height * to.width / from.width) } else { by_height }
        };
        (self.height, self.is_stale) = (self.height.map(|height| scaled(height).clamp(1, Self::TALLEST)), true);
    }

    pub fn is_sound(&self) -> bool {
        let is_near =
            |position| !matches!(position, Position::At(anchor) if anchor.unsigned_abs() > Position::FURTHEST as u32);
        self.zone.is_sound()
            && is_near(self.across)
            && is_near(self.down)
            && self.height.is_none_or(|height| (1..=Self::TALLEST).contains(&height))
            && self.name().chars().count() <= Self::LONGEST_TEXT
    }
}
