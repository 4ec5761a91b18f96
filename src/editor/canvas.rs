//! Pointer and keyboard gestures on the canvas.

use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;

use super::selection::Selection;
use super::tools::{Freehand, Gesture, Shape, ShapeKind, flood};
use super::{Constraint, Editor, ItemPlace, Tool};
use crate::kit::{Bitmap, Ink};
use crate::project::{Artwork, Clip, Kind};

impl Editor {
    pub fn tool(&self) -> Tool {
        self.tool
    }

    /// Goes up whenever the keyboard should go to the field of the Text or Icon tool.
    pub fn field_requests(&self) -> u32 {
        self.field_requests
    }

    /// The Text and Icon tools take up the frame's label or icon.
    pub fn set_tool(&mut self, tool: Tool) {
        if tool == Tool::Eyedropper && !self.clip().display.is_in_colour() {
            return;
        }
        if !matches!(self.tool, Tool::Eyedropper | Tool::Eraser | Tool::Select) && self.tool.item_kind().is_none() {
            self.tool_before_eyedropper = self.tool;
        }
        (self.tool, self.gesture) = (tool, None);
        if tool != Tool::Select {
            self.selection = None;
        }
        if tool.item_kind().is_none() || self.chosen_item().map(|item| item.kind()) != tool.item_kind() {
            self.choose_first(tool.item_kind());
        }
        (self.run, self.field_requests) = (None, self.field_requests.wrapping_add(1));
    }

    pub fn cursor(&self) -> Option<Point> {
        self.cursor
    }

    pub fn is_pen_down(&self) -> bool {
        self.gesture.is_some()
    }

    pub(super) fn size(&self) -> Size {
        self.clip().display.size()
    }

    fn area(&self) -> Rectangle {
        Rectangle::new(Point::zero(), self.size())
    }

    /// The item that a click here would open. With a drawing tool that is only a label, and a drag still draws.
    pub fn item_to_open(&self, point: Point) -> Option<(ItemPlace, Rectangle)> {
        let (place, kind, area) = self.item_at(point)?;
        let opens = match self.tool {
            Tool::Text | Tool::Icon => true,
            Tool::Select => self.selection.as_ref().is_none_or(|selection| !selection.area.contains(point)),
            Tool::Fill | Tool::Eyedropper => false,
            _ => kind == Kind::Label,
        };
        opens.then_some((place, area))
    }

    /// A plain press of a pointer's main button, which may turn out to be a click on a label.
    pub fn point_at(&mut self, point: Point) {
        let clicked = self.item_to_open(point).map(|(place, _)| place);
        self.press(point, Ink::Solid, Constraint::Free);
        self.clicked = clicked;
    }

    /// `ink` is solid for the main button and clear for the right one.
    pub fn press(&mut self, point: Point, ink: Ink, constraint: Constraint) {
        (self.cursor, self.clicked) = (Some(point), None);
        let Some(paint) = self.paint() else { return };
        let joins = self.stroke_end.filter(|_| constraint == Constraint::Straight);
        let shape = |kind| Gesture::Shape(Shape::start(kind, point), ink);
        let (under, carry) =
            (self.item_to_open(point).map(|(place, _)| place), Gesture::Carry { from: point, to: point });
        self.gesture = Some(match self.tool {
            Tool::Pencil => Gesture::Freehand(Freehand::start(paint.size(), point, joins), ink),
            Tool::Eraser => Gesture::Freehand(Freehand::start(paint.size(), point, joins), Ink::Clear),
            Tool::Line => shape(ShapeKind::Line),
            Tool::Rectangle => shape(ShapeKind::Rectangle),
            Tool::Ellipse => shape(ShapeKind::Ellipse),
            Tool::Fill => Gesture::Fill(point, ink),
            Tool::Eyedropper => {
                self.pick_colour(point);
                return self.set_tool(self.tool_before_eyedropper);
            }
            Tool::Text | Tool::Icon => {
                if let Some(place) = under.filter(|place| Some(*place) != self.chosen) {
                    self.open_item(place);
                }
                carry
            }
            Tool::Select if under.is_some() => {
                (self.chosen, self.selection) = (under, None);
                carry
            }
            Tool::Select => {
                self.chosen = None;
                match self.selection.clone().filter(|selection| selection.area.contains(point)) {
                    Some(selection) => Gesture::Move { grabbed_at: point, moved: selection.lifted_from(&paint) },
                    None => Gesture::Select { from: point, to: point },
                }
            }
        });
    }

    pub fn move_to(&mut self, point: Point, constraint: Constraint) {
        // A pointer captured far outside must not make shapes of unbounded size.
        let point = point.component_max(Point::new_equal(-128)).component_min(Point::new_equal(192));
        if self.cursor.replace(point) != Some(point) {
            self.clicked = None;
        }
        match &mut self.gesture {
            Some(Gesture::Freehand(freehand, _)) => freehand.drag(point, constraint, self.options),
            Some(Gesture::Shape(shape, _)) => shape.drag(point, constraint),
            Some(Gesture::Carry { to, .. } | Gesture::Select { to, .. }) => *to = point,
            Some(Gesture::Move { grabbed_at, moved }) => {
                moved.area.top_left += point - std::mem::replace(grabbed_at, point)
            }
            Some(Gesture::Fill(..)) | None => {}
        }
    }

    /// Moves the keyboard's pen, which starts in the middle and stays on the frame.
    pub fn move_cursor(&mut self, step: Point, constraint: Constraint) {
        let area = self.area();
        let point = self.cursor.map_or(area.center(), |cursor| cursor + step);
        self.move_to(
            point.component_max(Point::zero()).component_min(area.bottom_right().unwrap_or_default()),
            constraint,
        );
    }

    pub fn leave_canvas(&mut self) {
        self.cursor = self.cursor.filter(|_| self.gesture.is_some());
    }

    pub fn release(&mut self) {
        if let Some(place) = self.clicked.take().filter(|_| self.gesture.is_some()) {
            return self.open_item(place);
        }
        let (paint, outline, carried) = (self.drawn(), self.selection_area(), self.chosen_area());
        match (self.gesture.take(), paint) {
            (Some(Gesture::Select { from, to }), _) => {
                self.selection = outline.filter(|_| from != to).map(Selection::of)
            }
            (Some(Gesture::Carry { .. }), _) => {
                if let Some(area) = carried {
                    self.run = None;
                    self.move_item_to(area.top_left);
                    self.run = None;
                }
            }
            (Some(Gesture::Move { moved, .. }), _) => self.set_down(moved),
            (Some(_), Some(paint)) => {
                self.stroke_end = self.cursor;
                self.set_paint(paint);
            }
            _ => {}
        }
    }

    /// For a pointer that the browser has taken over, as it does to scroll.
    pub fn cancel_gesture(&mut self) {
        (self.gesture, self.cursor) = (None, None);
    }

    /// Rolls back the gesture; failing that, lets go of the selection, or of the label or icon and its tool.
    pub fn escape(&mut self) {
        if self.gesture.take().is_none() && self.selection.take().is_none() {
            self.set_tool(if self.tool.item_kind().is_some() { Tool::Pencil } else { self.tool });
        }
    }

    pub fn selection_area(&self) -> Option<Rectangle> {
        match &self.gesture {
            Some(Gesture::Select { from, to }) => Some(Rectangle::with_corners(*from, *to).intersection(&self.area()))
                .filter(|area| !area.is_zero_sized()),
            Some(Gesture::Move { moved, .. }) => Some(moved.area),
            _ => self.selection.as_ref().map(|selection| selection.area),
        }
    }

    /// Where the chosen item is, or has been dragged to.
    pub fn chosen_area(&self) -> Option<Rectangle> {
        let way = if let Some(Gesture::Carry { from, to }) = self.gesture { to - from } else { Point::zero() };
        Some(self.chosen_item()?.area(self.size()).translate(way))
    }

    /// The paint as it would be if the gesture ended now.
    fn drawn(&self) -> Option<Bitmap> {
        let mut paint = self.paint()?;
        let (stencil, ink) = match &self.gesture {
            Some(Gesture::Freehand(freehand, ink)) => (freehand.stencil(self.options), *ink),
            Some(Gesture::Shape(shape, ink)) => (shape.stencil(paint.size(), self.options), *ink),
            Some(Gesture::Fill(seed, ink)) => (flood(&self.frame()?.picture, *seed), *ink),
            Some(Gesture::Move { moved, .. }) => return Some(moved.composed(&paint)),
            Some(Gesture::Select { .. } | Gesture::Carry { .. }) | None => return Some(paint),
        };
        self.options.paint(&mut paint, &stencil, ink);
        Some(paint)
    }

    /// What to show: the frame, with the gesture under way.
    pub fn canvas(&self) -> Option<Bitmap> {
        let frame = self.frame()?;
        if self.gesture.is_none() || self.clicked.is_some() {
            return Some(frame.picture.clone());
        }
        let mut alone =
            Clip { shared: self.clip().shared.clone(), ..Clip::new(self.clip().id, "", vec![frame.clone()]) };
        self.surface_of(0).write(&mut alone, self.drawn()?);
        if let Some((place, area)) = self.chosen_place().zip(self.chosen_area()) {
            let carry = |artwork: &mut Artwork| artwork.items[place.index].move_to(area.top_left, self.size());
            if place.is_shared { alone.change_shared(carry) } else { alone.change_artwork(0, carry) }
        }
        Some(alone.frames[0].picture.clone())
    }
}
