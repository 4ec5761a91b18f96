//! The bar of options for the tool in hand.

use crate::editor::text::{Alignment, FONTS};
use crate::editor::{Editor, Pattern, Tool, ToolOptions, stamps};
use crate::kit::Ink;
use crate::ui::actions::{self, CLIPBOARD, SELECT_ALL};
use crate::ui::prelude::*;

fn brush_options(app: App, tool: Tool) -> AnyView {
    let options = Memo::new(move || app.editor.read().options);
    let flag = move |label, field: fn(&mut ToolOptions) -> &mut bool| {
        checkbox(
            label,
            move || *field(&mut options.get()),
            move |is_on| app.edit(|editor| *field(&mut editor.options) = is_on),
        )
    };
    let set_size = move |size| app.edit(|editor| editor.options.size = size as u32);
    let set_pattern = move |pattern| app.edit(|editor| editor.options.pattern = pattern);
    let fields = [
        (tool != Tool::Fill).then(|| {
            number_field("Size", 1..=ToolOptions::LARGEST_SIZE as i32, move || options.get().size as i32, set_size)
        }),
        (tool != Tool::Eraser)
            .then(|| select_fixed("Pattern", &Pattern::ALL, move || options.get().pattern, set_pattern)),
        matches!(tool, Tool::Rectangle | Tool::Ellipse).then(|| flag("Filled", |options| &mut options.is_filled)),
        Some(flag("Mirror left–right", |options| &mut options.mirrors_left_right)),
        Some(flag("Mirror top–bottom", |options| &mut options.mirrors_top_bottom)),
    ];
    fields.into_iter().flatten().collect::<Vec<_>>().into_any()
}

fn text_options(app: App) -> AnyView {
    const ALIGNMENTS: [(Alignment, &str); 3] =
        [(Alignment::Left, "Left"), (Alignment::Center, "Centre"), (Alignment::Right, "Right")];
    const INKS: [(Ink, &str); 2] = [(Ink::Dark, "Dark"), (Ink::Lit, "Lit")];
    let draft = Memo::new(move || app.editor.read().text.clone());
    let field = NodeRef::<html::Textarea>::new();
    effect(move || field.get().map(|field| field.focus()));
    let fonts = || {
        std::iter::once((None, "Fit to key"))
            .chain((0..).map(Some).zip(FONTS.map(|(name, _)| name)))
            .map(|(font, name)| (font, name.to_owned()))
            .collect()
    };
    let apply = move || _ = app.try_edit(Editor::apply_text);
    let on_key = move |event: ev::KeyboardEvent| match event.key().as_str() {
        "Enter" if !event.shift_key() && !event.is_composing() => {
            event.prevent_default();
            apply();
        }
        "Escape" => app.edit(|editor| {
            editor.escape();
            editor.set_tool(Tool::Pencil);
        }),
        _ => {}
    };
    let text_problem = Memo::new(move || {
        draft.track();
        app.hardware.track();
        app.editor.read_untracked().text_problem().map(|error| error.to_string())
    });
    view! {
        <textarea
            class="grow"
            rows="1"
            aria-label="Text to draw"
            placeholder="Type, then Enter"
            title="Shift+Enter starts a new line. Drag on the canvas to place the text."
            node_ref=field
            prop:value=move || draft.get().text
            on:input=move |event| app.edit(|editor| editor.text.text = event_target_value(&event))
            on:keydown=on_key
        />
        {select("_Font", fonts, move || draft.read().font, move |font| app.edit(|editor| editor.text.font = font))}
        {select_fixed("_Alignment", &ALIGNMENTS, move || draft.read().alignment, move |alignment| app.edit(|editor| editor.text.alignment = alignment))}
        {select_fixed("_Ink", &INKS, move || draft.read().ink, move |ink| app.edit(|editor| editor.text.ink = ink))}
        {checkbox("Replace picture", move || draft.read().replaces, move |replaces| app.edit(|editor| editor.text.replaces = replaces))}
        {Button::new("Apply text", apply).primary().disabled(move || draft.read().text.trim().is_empty()).view()}
        {problem(move || text_problem.get())}
        <p class="draft-note" hidden=move || draft.read().text.trim().is_empty() || text_problem.read().is_some()>
            "A preview: Enter keeps it, and Escape drops it."
        </p>
    }
    .into_any()
}

fn stamp_options(app: App) -> AnyView {
    const SCALES: [(u32, &str); 3] = [(1, "× 1"), (2, "× 2"), (3, "× 3")];
    let options = Memo::new(move || app.editor.read().options);
    let button = move |(index, (name, stamp)): (usize, &'static (&'static str, crate::kit::Bitmap))| {
        view! {
            <button
                type="button"
                class="button stamp"
                title=*name
                aria-label=*name
                aria-pressed=move || (options.get().stamp == index).to_string()
                on:click=move |_| app.edit(|editor| editor.options.stamp = index)
            >
                <svg aria-hidden="true" width=stamp.width() height=stamp.height()><path d=pixel_path(stamp) /></svg>
            </button>
        }
    };
    view! {
        <div class="stamps" role="group" aria-label="Stamps">{stamps().iter().enumerate().map(button).collect_view()}</div>
        {select_fixed("_Stamp size", &SCALES, move || options.get().stamp_scale, move |scale| app.edit(|editor| editor.options.stamp_scale = scale))}
    }
    .into_any()
}

pub fn tool_options(app: App) -> AnyView {
    let tool = Memo::new(move || app.editor.read().tool());
    let options = move |tool| match tool {
        Tool::Text => text_options(app),
        Tool::Stamp => stamp_options(app),
        Tool::Select => view! {
            {actions::buttons(app, &CLIPBOARD)}
            {SELECT_ALL.button(app).view()}
            <span class="hint">"Drag to select, then drag inside or use the arrow keys to move. Escape lets go."</span>
        }
        .into_any(),
        tool => brush_options(app, tool),
    };
    view! { <div class="bar tool-options" role="group" aria-label="Tool options">{keyed(move || tool.get(), options)}</div> }
        .into_any()
}
