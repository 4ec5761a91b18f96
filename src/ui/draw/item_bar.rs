//! The frame's labels and icons, and where the chosen one goes. It is always there, so that the canvas never moves.

use embedded_graphics::geometry::Point;

use crate::editor::{Editor, ItemPlace};
use crate::kit::{Ink, Pixels};
use crate::project::{Item, Kind, Position};
use crate::ui::actions::{ALIGNMENTS, ActionButtons, Performer};
use crate::ui::prelude::*;

#[component]
fn ItemButtons(editor: EditorView, edit: Sender<Edit>) -> impl IntoView {
    let items = SlimMemo::new(move || {
        let _ = (editor.clip.shared(), editor.focus.shared());
        let entry =
            |(place, item): (ItemPlace, &Item)| (place, item.kind(), item.name().chars().take(24).collect::<String>());
        editor.peek(|editor| editor.items().into_iter().map(entry).collect::<Vec<_>>())
    });
    let button = move |(place, kind, name): (ItemPlace, Kind, String)| {
        let (icon, what) = if kind == Kind::Label { (Icon::TEXT, "label") } else { (Icon::SHAPES, "icon") };
        let tooltip = format!("Change the {what} “{name}”");
        view! {
            <Button
                label=name
                icon
                tooltip
                pressed=move || editor.with(Editor::chosen_place) == Some(place)
                action=move || edit.apply(move |editor| editor.open_item(place))
            />
        }
        .into_any()
    };
    keyed_list(move || items.cloned(), Clone::clone, button)
}

#[component]
fn Placing(
    editor: EditorView,
    edit: Sender<Edit>,
    performer: Performer,
    chosen: SlimMemo<Option<Item>>,
) -> impl IntoView {
    let corner = SlimMemo::new(move || editor.with(Editor::chosen_area).unwrap_or_default().top_left);
    let field = move |(axis, label): (usize, &'static str)| {
        let set = move |value: i32| {
            let Point { x, y } = *corner.peek();
            let top_left = if axis == 0 { Point::new(value, y) } else { Point::new(x, value) };
            edit.apply(move |editor| editor.move_item_to(top_left));
        };
        view! { <NumberField label range=-Position::FURTHEST..=Position::FURTHEST value=move || corner.cloned()[axis] set /> }
    };
    let clear_ink = move |pixels: Pixels| {
        let value = move || chosen.cloned().is_some_and(|item| item.ink == Ink::Clear);
        let set = move |is_clear: bool| edit.apply(move |editor| editor.set_item_ink(Ink::solid_if(!is_clear)));
        let label = if pixels == Pixels::LitOnBlack { "Dark" } else { "Lit" };
        (pixels != Pixels::Colour).then(|| view! { <Checkbox label value set /> }).into_any()
    };
    let is_shared = move || editor.with(Editor::chosen_place).is_some_and(|place| place.is_shared);
    view! {
        <span class="row tight">
            <ActionButtons actions=&ALIGNMENTS performer />
        </span>
        {[(0, "X"), (1, "Y")].map(field)}
        {keyed(move || editor.display.cloned().pixels(), clear_ink)}
        <Checkbox
            label="All frames"
            value=is_shared
            set=move |is_on: bool| edit.apply(move |editor| editor.share_item(is_on))
        />
        <Button
            label="Flatten"
            tooltip="Turn it into pixels, which can be drawn on but no longer edited"
            action=move || edit.attempt(Editor::flatten_item)
        />
        <Button
            label="Delete label or icon"
            icon=Icon::TRASH
            look=Look::IconOnly
            action=move || edit.apply(Editor::delete_item)
        />
    }
}

#[component]
pub fn ItemBar(
    editor: EditorView,
    edit: Sender<Edit>,
    performer: Performer,
    chosen: SlimMemo<Option<Item>>,
) -> impl IntoView {
    let flaw = SlimMemo::new(move || {
        let (size, clip, frame) = (editor.display.cloned().size(), editor.clip.shared(), editor.frame.cloned()?);
        clip.shared_items().iter().chain(frame.items()).find_map(|item| item.flaw(size))
    });
    let paints_all = move || editor.with(|editor| editor.options.paints_all_frames);
    view! {
        <div class="item-bar">
            <div class="bar" role="group" aria-label="Labels and icons">
                <span class="row items">
                    <ItemButtons editor edit />
                </span>
                <When is_so=move || chosen.shared().is_some()>
                    <Placing editor edit performer chosen />
                </When>
                <When is_so=move || chosen.shared().is_none()>
                    <Checkbox
                        label="Draw on all frames"
                        value=paints_all
                        set=move |is_on: bool| edit.apply(move |editor| editor.options.paints_all_frames = is_on)
                    />
                </When>
            </div>
            <Problem message=flaw />
        </div>
    }
}
