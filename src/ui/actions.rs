//! Commands with a name, an icon and keys: one table for buttons, shortcuts and the help sheet.

use embedded_graphics::geometry::Point;

use super::prelude::*;
use super::state::Tab;
use crate::editor::{Editor, Tool, Transform};

#[derive(Clone, Copy)]
pub enum Run {
    Tool(Tool),
    Transform(Transform),
    Edit(fn(&mut Editor)),
    App(fn(App)),
}

#[derive(Clone, Copy)]
pub struct Action {
    pub label: &'static str,
    icon: Icon,
    /// Such as `Ctrl+Z`; empty for none.
    pub keys: &'static str,
    run: Run,
}

const fn action(label: &'static str, icon: Icon, keys: &'static str, run: Run) -> Action {
    Action { label, icon, keys, run }
}

pub const TOOLS: [Action; 9] = [
    action("Pencil", Icon::PENCIL, "B", Run::Tool(Tool::Pencil)),
    action("Eraser", Icon::ERASER, "E", Run::Tool(Tool::Eraser)),
    action("Line", Icon::LINE, "L", Run::Tool(Tool::Line)),
    action("Rectangle", Icon::RECTANGLE, "R", Run::Tool(Tool::Rectangle)),
    action("Ellipse", Icon::ELLIPSE, "O", Run::Tool(Tool::Ellipse)),
    action("Flood fill", Icon::FILL, "F", Run::Tool(Tool::Fill)),
    action("Select", Icon::SELECT, "M", Run::Tool(Tool::Select)),
    action("Text", Icon::TEXT, "T", Run::Tool(Tool::Text)),
    action("Stamp", Icon::STAMP, "S", Run::Tool(Tool::Stamp)),
];

pub const TRANSFORMS: [Action; 10] = [
    action("Invert", Icon::INVERT, "I", Run::Transform(Transform::Invert)),
    action("Flip left to right", Icon::FLIP_LEFT_RIGHT, "H", Run::Transform(Transform::FlipLeftRight)),
    action("Flip top to bottom", Icon::FLIP_TOP_BOTTOM, "V", Run::Transform(Transform::FlipTopBottom)),
    action("Rotate", Icon::ROTATE, "Shift+R", Run::Transform(Transform::Rotate)),
    action("Centre", Icon::CENTRE, "C", Run::Transform(Transform::Centre)),
    action("Shift left", Icon::LEFT, "Ctrl+ArrowLeft", Run::Transform(Transform::Shift(Point::new(-1, 0)))),
    action("Shift right", Icon::RIGHT, "Ctrl+ArrowRight", Run::Transform(Transform::Shift(Point::new(1, 0)))),
    action("Shift up", Icon::UP, "Ctrl+ArrowUp", Run::Transform(Transform::Shift(Point::new(0, -1)))),
    action("Shift down", Icon::DOWN, "Ctrl+ArrowDown", Run::Transform(Transform::Shift(Point::new(0, 1)))),
    action("Clear", Icon::CLEAR, "Delete", Run::Transform(Transform::Clear)),
];

/// Their keys arrive as the browser's clipboard events, and not as shortcuts.
pub const CLIPBOARD: [Action; 3] = [
    action("Cut", Icon::CUT, "Ctrl+X", Run::Edit(|editor| drop(editor.cut()))),
    action("Copy", Icon::COPY, "Ctrl+C", Run::Edit(|editor| drop(editor.copy()))),
    action("Paste", Icon::PASTE, "Ctrl+V", Run::Edit(Editor::paste)),
];

pub const SELECT_ALL: Action = action("Select all", Icon::FIT, "Ctrl+A", Run::Edit(Editor::select_all));

pub const FRAMES: [Action; 7] = [
    action("Add frame", Icon::PLUS, "N", Run::App(|app| _ = app.try_edit(Editor::add_frame))),
    action("Duplicate frames", Icon::COPY, "D", Run::App(|app| _ = app.try_edit(Editor::duplicate_frames))),
    action("Delete frames", Icon::TRASH, "Shift+Delete", Run::Edit(Editor::delete_frames)),
    action("Move frames earlier", Icon::EARLIER, "<", Run::Edit(Editor::move_frames_earlier)),
    action("Move frames later", Icon::LATER, ">", Run::Edit(Editor::move_frames_later)),
    action("Reverse frames", Icon::REVERSE, "", Run::Edit(Editor::reverse_frames)),
    action("Ping-pong frames", Icon::PING_PONG, "", Run::App(|app| _ = app.try_edit(Editor::ping_pong_frames))),
];

fn toggle(signal: RwSignal<bool>) {
    signal.update(|is_on| *is_on = !*is_on);
}

fn zoom(app: App, step: f32) {
    app.view.zoom.update(|zoom| *zoom = (*zoom + step).clamp(0.5, 4.0));
}

pub const PREVIOUS_FRAME: Action =
    action("Previous frame", Icon::PREVIOUS, ",", Run::Edit(|editor| editor.step_frame(-1)));
pub const NEXT_FRAME: Action = action("Next frame", Icon::NEXT, ".", Run::Edit(|editor| editor.step_frame(1)));
pub const PLAY: Action = action("Play or pause clip", Icon::PLAY, "P", Run::App(|app| toggle(app.view.is_playing)));
pub const GRID: Action = action("Grid", Icon::GRID, "G", Run::App(|app| toggle(app.view.has_grid)));
pub const ONION_SKIN: Action = action("Onion skin", Icon::LAYERS, "K", Run::App(|app| toggle(app.view.has_onion_skin)));
pub const TRUE_PIXELS: Action =
    action("True pixel shape", Icon::ASPECT, "", Run::App(|app| toggle(app.view.has_true_pixels)));
pub const ZOOMS: [Action; 3] = [
    action("Zoom out", Icon::ZOOM_OUT, "-", Run::App(|app| zoom(app, -0.25))),
    action("Zoom to fit", Icon::FIT, "0", Run::App(|app| app.view.zoom.set(1.0))),
    action("Zoom in", Icon::ZOOM_IN, "+", Run::App(|app| zoom(app, 0.25))),
];

pub const UNDO: Action = action("Undo", Icon::UNDO, "Ctrl+Z", Run::Edit(Editor::undo));
pub const REDO: Action = action("Redo", Icon::REDO, "Ctrl+Y", Run::Edit(Editor::redo));
pub const SAVE: Action = action("Save project", Icon::DOWNLOAD, "Ctrl+S", Run::App(App::save_project));
pub const HELP: Action =
    action("Help and shortcuts", Icon::HELP, "?", Run::App(|app| app.show(move || super::dialogs::help(app))));

/// These work on every tab.
pub const GENERAL: [Action; 4] = [UNDO, REDO, SAVE, HELP];

/// These work while the canvas is showing.
pub const DRAWING: [(&str, &[Action]); 4] = [
    ("Tools", &TOOLS),
    ("Selection or frames", &TRANSFORMS),
    ("Timeline", &FRAMES),
    ("View", &[PREVIOUS_FRAME, NEXT_FRAME, PLAY, GRID, ONION_SKIN, ZOOMS[0], ZOOMS[1], ZOOMS[2], SELECT_ALL]),
];

impl Action {
    pub fn for_keys(keys: &str, tab: Tab) -> Option<Self> {
        let keys = match keys {
            "Ctrl+Shift+Z" => REDO.keys,
            "=" => "+",
            "Backspace" => "Delete",
            other => other,
        };
        let drawing = DRAWING.iter().filter(|_| tab == Tab::Draw).flat_map(|(_, actions)| *actions);
        GENERAL.iter().chain(drawing).find(|action| action.keys == keys && !keys.is_empty()).copied()
    }

    pub fn run(self, app: App) {
        match self.run {
            Run::Tool(tool) => app.edit(|editor| editor.set_tool(tool)),
            Run::Transform(transform) => app.edit(|editor| editor.transform(transform)),
            Run::Edit(edit) => app.edit(edit),
            Run::App(run) => run(app),
        }
    }

    pub fn shown_keys(self) -> String {
        self.keys.replace("Arrow", "")
    }

    pub fn labelled(self, app: App) -> Button {
        let tooltip = if self.keys.is_empty() {
            self.label.to_owned()
        } else {
            format!("{} ({})", self.label, self.shown_keys())
        };
        let button = Button::new(self.label, move || self.run(app)).icon(self.icon).tooltip(tooltip);
        match self.run {
            Run::Tool(tool) => button.pressed(move || app.editor.read().tool() == tool),
            _ => button,
        }
    }

    pub fn button(self, app: App) -> Button {
        self.labelled(app).icon_only(self.icon)
    }
}

pub fn buttons(app: App, actions: &[Action]) -> Vec<AnyView> {
    actions.iter().map(|action| action.button(app).view()).collect()
}
