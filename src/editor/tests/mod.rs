//! The editor, driven as a user drives it.

mod clips;
mod drawing;
mod generators;
mod history;
mod items;
mod menus;
mod oled;
mod selection;

use embedded_graphics::prelude::{Point, Size};
use embedded_graphics::primitives::Rectangle;

use super::*;
use crate::kit::{Bitmap, Display, Ink, KitModel};
use crate::lettering::{Fonts, Pack};
use crate::project::{Hardware, Project};

fn editor_for(model: KitModel) -> Editor {
    let mut editor = Editor::new(Project::blank(Hardware::default_for(model)));
    Pack::ALL.into_iter().for_each(|(pack, _)| editor.add_pack(pack, Fonts::built_pack(pack)));
    editor
}

fn editor() -> Editor {
    editor_for(KitModel::Lcd36x24)
}

/// A whole frame with the art in its top left corner.
fn corner(art: &str) -> Bitmap {
    Bitmap::from_art(art).cropped(Rectangle::new(Point::zero(), Display::Lcd36x24.size()))
}

fn editor_with(art: &str) -> Editor {
    let mut editor = editor();
    editor.set_paint(corner(art));
    editor
}

impl Editor {
    fn gesture(&mut self, tool: Tool, ink: Ink, constraint: Constraint, points: &[(i32, i32)]) {
        self.set_tool(tool);
        self.press(points[0].into(), ink, constraint);
        points[1..].iter().for_each(|point| self.move_to((*point).into(), constraint));
        self.release();
    }

    fn drag(&mut self, tool: Tool, points: &[(i32, i32)]) {
        self.gesture(tool, Ink::Solid, Constraint::Free, points);
    }

    fn generate(&mut self, generator: &Generator, milliseconds: u32) -> Result<(), EditError> {
        let painter = self.project().painter(self.fonts(), self.clip().display);
        self.add_clips(generator.clips(&Look::default(), milliseconds, painter)?)
    }

    fn write(&mut self, text: &str) {
        self.set_tool(Tool::Text);
        self.type_text(text).unwrap();
    }

    /// Of the current clip.
    fn labels(&self) -> Vec<String> {
        self.clip().items().filter_map(|(_, item)| item.text()).map(str::to_owned).collect()
    }

    fn clip_names(&self) -> Vec<&str> {
        self.project().clips.iter().map(|clip| clip.name.as_str()).collect()
    }

    fn picture(&self) -> Bitmap {
        self.frame().unwrap().picture.clone()
    }

    #[track_caller]
    fn assert_picture(&self, art: &str) {
        assert_eq!(self.picture(), corner(art));
    }
}
