//! Commands with a name, an icon and keys: one table for buttons, shortcuts and the help sheet.

use embedded_graphics::geometry::Point;

use super::prelude::*;
use super::view_state::{CanvasOptions, Tab};
use crate::browser::page;
use crate::editor::{EditError, Editor, Tool, Transform};
use crate::lettering::Alignment;
use crate::project::Position;
use crate::workspace::{KitCommand, Panel, ProjectCommand};

#[derive(Clone, Copy)]
enum Run {
    Tool(Tool),
    Transform(Transform),
    Edit(fn(&mut Editor)),
    Attempt(fn(&mut Editor) -> Result<(), EditError>),
    View(fn(CanvasOptions)),
    SaveToFile,
    Push,
    RenameClip,
    Show(Panel),
}

#[derive(Clone, Copy)]
pub struct Action {
    pub label: &'static str,
    pub icon: Icon,
    /// Such as `Ctrl+Z`; empty for none.
    pub keys: &'static str,
    run: Run,
}

const fn action(label: &'static str, icon: Icon, keys: &'static str, run: Run) -> Action {
    Action { label, icon, keys, run }
}

pub const TOOLS: [Action; 10] = [
    action("Pencil", Icon::PENCIL, "B", Run::Tool(Tool::Pencil)),
    action("Eraser", Icon::ERASER, "E", Run::Tool(Tool::Eraser)),
    action("Line", Icon::LINE, "L", Run::Tool(Tool::Line)),
    action("Rectangle", Icon::RECTANGLE, "R", Run::Tool(Tool::Rectangle)),
    action("Ellipse", Icon::ELLIPSE, "O", Run::Tool(Tool::Ellipse)),
    action("Flood fill", Icon::FILL, "F", Run::Tool(Tool::Fill)),
    action("Select", Icon::SELECT, "M", Run::Tool(Tool::Select)),
    action("Text", Icon::TEXT, "T", Run::Tool(Tool::Text)),
    action("Icon", Icon::SHAPES, "S", Run::Tool(Tool::Icon)),
    action("Eyedropper", Icon::EYEDROPPER, "Y", Run::Tool(Tool::Eyedropper)),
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

pub const ALIGNMENTS: [Action; 6] = [
    action("Align left", Icon::TO_LEFT, "", Run::Edit(|editor| editor.align_across(Alignment::Left))),
    action("Align centre", Icon::TO_CENTRE, "", Run::Edit(|editor| editor.align_across(Alignment::Centre))),
    action("Align right", Icon::TO_RIGHT, "", Run::Edit(|editor| editor.align_across(Alignment::Right))),
    action("Align top", Icon::TO_TOP, "", Run::Edit(|editor| editor.align_down(Position::Start))),
    action("Align middle", Icon::TO_MIDDLE, "", Run::Edit(|editor| editor.align_down(Position::Middle))),
    action("Align bottom", Icon::TO_BOTTOM, "", Run::Edit(|editor| editor.align_down(Position::End))),
];

/// Their keys arrive as the browser's clipboard events, and not as shortcuts.
pub const CLIPBOARD: [Action; 3] = [
    action("Cut", Icon::CUT, "Ctrl+X", Run::Edit(Editor::cut)),
    action("Copy", Icon::COPY, "Ctrl+C", Run::Edit(Editor::copy)),
    action("Paste", Icon::PASTE, "Ctrl+V", Run::Edit(Editor::paste)),
];

pub const SELECT_ALL: Action = action("Select all", Icon::FIT, "Ctrl+A", Run::Edit(Editor::select_all));

pub const FRAMES: [Action; 7] = [
    action("Add frame", Icon::PLUS, "N", Run::Attempt(Editor::add_frame)),
    action("Duplicate frames", Icon::COPY, "D", Run::Attempt(Editor::duplicate_frames)),
    action("Delete frames", Icon::TRASH, "Shift+Delete", Run::Edit(Editor::delete_frames)),
    action("Move frames earlier", Icon::EARLIER, "<", Run::Edit(Editor::move_frames_earlier)),
    action("Move frames later", Icon::LATER, ">", Run::Edit(Editor::move_frames_later)),
    action("Reverse frames", Icon::REVERSE, "", Run::Edit(Editor::reverse_frames)),
    action("Ping-pong frames", Icon::PING_PONG, "", Run::Attempt(Editor::ping_pong_frames)),
];

fn toggle(signal: SlimSignal<bool>) {
    signal.put(!*signal.peek());
}

fn zoom(canvas: CanvasOptions, step: f32) {
    canvas.zoom.change(|zoom| *zoom = (*zoom + step).clamp(0.5, 4.0));
}

pub const PREVIOUS_FRAME: Action =
    action("Previous frame", Icon::PREVIOUS, ",", Run::Edit(|editor| editor.step_frame(-1)));
pub const NEXT_FRAME: Action = action("Next frame", Icon::NEXT, ".", Run::Edit(|editor| editor.step_frame(1)));
pub const PLAY: Action = action("Play or pause clip", Icon::PLAY, "P", Run::View(|canvas| toggle(canvas.is_playing)));
pub const GRID: Action = action("Grid", Icon::GRID, "G", Run::View(|canvas| toggle(canvas.has_grid)));
pub const ONION_SKIN: Action =
    action("Onion skin", Icon::LAYERS, "K", Run::View(|canvas| toggle(canvas.has_onion_skin)));
pub const TRUE_PIXELS: Action =
    action("True pixel shape", Icon::ASPECT, "", Run::View(|canvas| toggle(canvas.has_true_pixels)));
pub const ZOOMS: [Action; 3] = [
    action("Zoom out", Icon::ZOOM_OUT, "-", Run::View(|canvas| zoom(canvas, -0.25))),
    action("Zoom to fit", Icon::FIT, "0", Run::View(|canvas| canvas.zoom.put(1.0))),
    action("Zoom in", Icon::ZOOM_IN, "+", Run::View(|canvas| zoom(canvas, 0.25))),
];

pub const UNDO: Action = action("Undo", Icon::UNDO, "Ctrl+Z", Run::Edit(Editor::undo));
pub const REDO: Action = action("Redo", Icon::REDO, "Ctrl+Y", Run::Edit(Editor::redo));
pub const SAVE: Action = action("Save project", Icon::DOWNLOAD, "Ctrl+S", Run::SaveToFile);
pub const HELP: Action = action("Help and shortcuts", Icon::HELP, "?", Run::Show(Panel::Help));

pub const PUSH: Action = action("Push", Icon::SEND, "Ctrl+Enter", Run::Push);
pub const REPLACE: Action = action("Find and replace", Icon::SEARCH, "Ctrl+H", Run::Show(Panel::Replace));
const RENAME: Action = action("Rename clip", Icon::TEXT, "F2", Run::RenameClip);

/// These work on every tab.
pub const GENERAL: [Action; 7] = [UNDO, REDO, SAVE, PUSH, REPLACE, RENAME, HELP];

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

    pub fn shown_keys(self) -> String {
        self.keys.replace("Arrow", "")
    }

    pub fn tooltip(self) -> String {
        if self.keys.is_empty() { self.label.to_owned() } else { format!("{} ({})", self.label, self.shown_keys()) }
    }

    pub fn tool(self) -> Option<Tool> {
        if let Run::Tool(tool) = self.run { Some(tool) } else { None }
    }
}

/// Carries out actions, and nothing else.
#[derive(Clone, Copy)]
pub struct Performer(SlimMemo<Reach>);

struct Reach {
    edit: Sender<Edit>,
    canvas: CanvasOptions,
    projects: Sender<ProjectCommand>,
    panels: Sender<Panel>,
    kit: Sender<KitCommand>,
}

impl Performer {
    pub fn new(
        edit: Sender<Edit>,
        canvas: CanvasOptions,
        projects: Sender<ProjectCommand>,
        panels: Sender<Panel>,
        kit: Sender<KitCommand>,
    ) -> Self {
        Self(SlimMemo::constant(Reach { edit, canvas, projects, panels, kit }))
    }

    pub fn perform(self, action: Action) {
        let reach = self.0.peek();
        match action.run {
            Run::Tool(tool) => reach.edit.apply(move |editor| editor.set_tool(tool)),
            Run::Transform(transform) => reach.edit.attempt(move |editor| editor.transform(transform)),
            Run::Edit(change) => reach.edit.apply(change),
            Run::Attempt(change) => reach.edit.attempt(change),
            Run::View(change) => change(reach.canvas),
            Run::SaveToFile => reach.projects.send(ProjectCommand::SaveToFile),
            Run::Push => reach.kit.send(KitCommand::Push),
            Run::RenameClip => page::focus_and_select(".inspector input"),
            Run::Show(panel) => reach.panels.send(panel),
        }
    }
}

#[component]
pub fn ActionButton(
    action: Action,
    performer: Performer,
    #[prop(default = Look::IconOnly)] look: Look,
    #[prop(optional)] icon_when_pressed: Option<Icon>,
    #[prop(optional, into)] disabled: Option<SlimMemo<bool>>,
    #[prop(optional, into)] pressed: Option<SlimMemo<bool>>,
) -> impl IntoView {
    view! {
        <Button
            label=action.label
            icon=action.icon
            tooltip=action.tooltip()
            look
            icon_when_pressed
            nostrip:disabled=disabled
            nostrip:pressed=pressed
            action=move || performer.perform(action)
        />
    }
}

#[component]
pub fn ActionButtons(actions: &'static [Action], performer: Performer) -> impl IntoView {
    actions.iter().map(|&action| view! { <ActionButton action performer /> }).collect_view()
}
