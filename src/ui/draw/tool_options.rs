//! The bar of options for the tool in hand.

use crate::editor::text::{Alignment, FONTS};
use crate::editor::{Editor, Pattern, Tool, ToolOptions, stamps};
use crate::kit::{Bitmap, Ink};
use crate::ui::actions::{ActionButton, ActionButtons, CLIPBOARD, Performer, SELECT_ALL};
use crate::ui::prelude::*;

const ALIGNMENTS: [(Alignment, &str); 3] =
    [(Alignment::Left, "Left"), (Alignment::Center, "Centre"), (Alignment::Right, "Right")];
const INKS: [(Ink, &str); 2] = [(Ink::Dark, "Dark"), (Ink::Lit, "Lit")];
const STAMP_SCALES: [(u32, &str); 3] = [(1, "× 1"), (2, "× 2"), (3, "× 3")];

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
fn TextOptions(editor: EditorView, edit: Sender<Edit>) -> impl IntoView {
    let draft = SlimMemo::new(move || editor.with(|editor| editor.text.clone()));
    let field = NodeRef::<html::Textarea>::new();
    watch(move || _ = field.get().map(|field| field.focus()));
    let named_fonts = (0..).zip(FONTS).map(|(font, (name, _))| (Some(font), name.to_owned()));
    let fonts = SlimMemo::constant(std::iter::once((None, "Fit to key".to_owned())).chain(named_fonts).collect());
    let apply = move || edit.attempt(Editor::apply_text);
    let on_key = move |event: ev::KeyboardEvent| match event.key().as_str() {
        "Enter" if !event.shift_key() && !event.is_composing() => {
            event.prevent_default();
            apply();
        }
        "Escape" => edit.apply(|editor| {
            editor.escape();
            editor.set_tool(Tool::Pencil);
        }),
        _ => {}
    };
    // Fitting the text is too slow to do again for every move of the pointer.
    let problem = SlimMemo::new(move || {
        let _ = (draft.shared(), editor.hardware.shared());
        editor.peek(Editor::text_problem).map(|error| error.to_string())
    });
    let is_blank = move || draft.shared().text.trim().is_empty();
    view! {
        <textarea
            class="grow"
            rows="1"
            aria-label="Text to draw"
            placeholder="Type, then Enter"
            title="Shift+Enter starts a new line. Drag on the canvas to place the text."
            node_ref=field
            prop:value=move || draft.cloned().text
            on:input=move |event| edit.apply(move |editor| editor.text.text = event_target_value(&event))
            on:keydown=on_key
        />
        <ListSelect
            label="Font"
            is_label_hidden=true
            options=fonts
            value=move || draft.shared().font
            set=setter(edit, |editor, font| editor.text.font = font)
        />
        <Select
            label="Alignment"
            is_label_hidden=true
            options=&ALIGNMENTS
            value=move || draft.shared().alignment
            set=setter(edit, |editor, alignment| editor.text.alignment = alignment)
        />
        <Select
            label="Ink"
            is_label_hidden=true
            options=&INKS
            value=move || draft.shared().ink
            set=setter(edit, |editor, ink| editor.text.ink = ink)
        />
        <Checkbox
            label="Replace picture"
            value=move || draft.shared().replaces
            set=setter(edit, |editor, replaces| editor.text.replaces = replaces)
        />
        <Button label="Apply text" look=Look::Primary disabled=is_blank action=apply />
        <Problem message=problem />
        <p class="draft-note" hidden=move || is_blank() || problem.shared().is_some()>
            "A preview: Enter keeps it, and Escape drops it."
        </p>
    }
}

#[component]
fn StampOptions(options: SlimMemo<ToolOptions>, edit: Sender<Edit>) -> impl IntoView {
    let button = move |(index, (name, stamp)): (usize, &'static (&'static str, Bitmap))| {
        view! {
            <button
                type="button"
                class="button stamp"
                title=*name
                aria-label=*name
                aria-pressed=move || (options.cloned().stamp == index).to_string()
                on:click=move |_| edit.apply(move |editor| editor.options.stamp = index)
            >
                <svg aria-hidden="true" width=stamp.width() height=stamp.height()>
                    <path d=pixel_path(stamp) />
                </svg>
            </button>
        }
    };
    view! {
        <div class="stamps" role="group" aria-label="Stamps">
            {stamps().iter().enumerate().map(button).collect_view()}
        </div>
        <Select
            label="Stamp size"
            is_label_hidden=true
            options=&STAMP_SCALES
            value=move || options.cloned().stamp_scale
            set=setter(edit, |editor, scale| editor.options.stamp_scale = scale)
        />
    }
}

#[component]
fn SelectOptions(performer: Performer) -> impl IntoView {
    view! {
        <ActionButtons actions=&CLIPBOARD performer />
        <ActionButton action=SELECT_ALL performer />
        <span class="hint">"Drag to select, then drag inside or use the arrow keys to move. Escape lets go."</span>
    }
}

#[component]
pub fn ToolOptionsBar(
    tool: SlimMemo<Tool>,
    editor: EditorView,
    edit: Sender<Edit>,
    performer: Performer,
) -> impl IntoView {
    let options = SlimMemo::new(move || editor.with(|editor| editor.options));
    let fields = move |tool| match tool {
        Tool::Text => view! { <TextOptions editor edit /> }.into_any(),
        Tool::Stamp => view! { <StampOptions options edit /> }.into_any(),
        Tool::Select => view! { <SelectOptions performer /> }.into_any(),
        tool => view! { <BrushOptions tool options edit /> }.into_any(),
    };
    view! {
        <div class="bar tool-options" role="group" aria-label="Tool options">
            {keyed(move || tool.cloned(), fields)}
        </div>
    }
}
