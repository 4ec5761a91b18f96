//! The bar of options for the tool in hand.

use super::item_options::{IconOptions, TextOptions};
use crate::editor::{Editor, Pattern, Tool, ToolOptions};
use crate::kit::Colour;
use crate::project::Item;
use crate::ui::actions::{ActionButton, ActionButtons, CLIPBOARD, Performer, SELECT_ALL};
use crate::ui::colour_field::PixelColourField;
use crate::ui::prelude::*;

/// Sets one of the editor's fields.
fn setter<T: 'static>(edit: Sender<Edit>, set: fn(&mut Editor, T)) -> Setter<T> {
    Setter::from(move |value: T| edit.apply(move |editor| set(editor, value)))
}

#[component]
fn BrushOptions(tool: Tool, options: SlimMemo<ToolOptions>, edit: Sender<Edit>) -> impl IntoView {
    view! {
        <When is_so=move || tool != Tool::Fill>
            <NumberField
                label="Size"
                range=1..=ToolOptions::LARGEST_SIZE as i32
                value=move || options.cloned().size as i32
                set=setter(edit, |editor, size: i32| editor.options.size = size as u32)
            />
        </When>
        <When is_so=move || tool != Tool::Eraser>
            <Select
                label="Pattern"
                options=&Pattern::ALL
                value=move || options.cloned().pattern
                set=setter(edit, |editor, pattern| editor.options.pattern = pattern)
            />
        </When>
        <When is_so=move || matches!(tool, Tool::Rectangle | Tool::Ellipse)>
            <Checkbox
                label="Filled"
                value=move || options.cloned().is_filled
                set=setter(edit, |editor, is_on| editor.options.is_filled = is_on)
            />
        </When>
        <Checkbox
            label="Mirror left–right"
            value=move || options.cloned().mirrors_left_right
            set=setter(edit, |editor, is_on| editor.options.mirrors_left_right = is_on)
        />
        <Checkbox
            label="Mirror top–bottom"
            value=move || options.cloned().mirrors_top_bottom
            set=setter(edit, |editor, is_on| editor.options.mirrors_top_bottom = is_on)
        />
    }
}

#[component]
fn SelectOptions(editor: EditorView, edit: Sender<Edit>, performer: Performer) -> impl IntoView {
    view! {
        <ActionButtons actions=&CLIPBOARD performer />
        <ActionButton action=SELECT_ALL performer />
        <Button
            label="Make an icon"
            tooltip="Put what is selected first in this project's list of icons"
            disabled=move || editor.with(Editor::selection_area).is_none()
            action=move || edit.attempt(Editor::make_icon_of_selection)
        />
        <span class="hint name">"Drag to select. Drag or use the arrow keys to move. Escape lets go."</span>
    }
}

#[component]
pub fn ToolOptionsBar(
    tool: SlimMemo<Tool>,
    editor: EditorView,
    edit: Sender<Edit>,
    performer: Performer,
    chosen: SlimMemo<Option<Item>>,
) -> impl IntoView {
    let options = SlimMemo::new(move || editor.with(|editor| editor.options));
    let fields = move |tool| match tool {
        Tool::Text => view! { <TextOptions editor edit chosen /> }.into_any(),
        Tool::Icon => view! { <IconOptions editor edit chosen /> }.into_any(),
        Tool::Select => view! { <SelectOptions editor edit performer /> }.into_any(),
        Tool::Eyedropper => view! { <span class="hint name">"Click the canvas to take its colour."</span> }.into_any(),
        tool => view! {
            <BrushOptions tool options edit />
            <When is_so=move || tool == Tool::Eraser && editor.with(|editor| !editor.items().is_empty())>
                <span class="hint name">"Flatten a label or icon to erase part of it."</span>
            </When>
        }
        .into_any(),
    };
    view! {
        <div class="bar tool-options" role="group" aria-label="Tool options">
            <When is_so=move || editor.display.cloned().is_in_colour()>
                <PixelColourField
                    label="Colour"
                    editor
                    edit
                    value=move || editor.with(Editor::colour)
                    set=move |colour: Colour| edit.apply(move |editor| editor.set_colour(colour))
                />
            </When>
            {keyed(move || tool.cloned(), fields)}
        </div>
    }
}
