//! Choosing any of an OLED's colours, and keeping some in the project's palette.

use super::prelude::*;
use crate::kit::{BacklightKind, Colour};

const PARTS: [&str; 3] = ["Red", "Green", "Blue"];

#[component]
fn Mixer(
    editor: EditorView,
    edit: Sender<Edit>,
    value: SlimMemo<Colour>,
    set: SlimMemo<Setter<Colour>>,
) -> impl IntoView {
    let slider = move |part: usize| {
        let level = SlimMemo::new(move || i32::from(value.cloned().levels()[part]));
        let set_level = move |level: i32| {
            let mut levels = value.peek().levels();
            levels[part] = level as u8;
            set.peek().call(Colour::of_levels(levels));
        };
        view! {
            <Slider
                label=PARTS[part]
                range=move || 0..=i32::from(Colour::FULL_LEVELS[part])
                value=level
                set=set_level
            />
            <code>{move || level.cloned()}</code>
        }
    };
    let problem = SlimSignal::new(None);
    let set_hex = move |text: String| {
        let colour = Colour::from_hex(&text);
        problem.put(colour.is_none().then(|| "Type six hex digits, such as #FF8800.".to_owned()));
        if let Some(colour) = colour {
            set.peek().call(colour);
        }
    };
    let is_kept = move || editor.project.shared().settings.palette.contains(&value.cloned());
    let toggle = move || {
        let colour = *value.peek();
        edit.attempt(move |editor| editor.toggle_in_palette(colour));
    };
    view! {
        <section class="mixer">{[0, 1, 2].map(slider)}</section>
        <section class="row">
            <TextField label="Hex" value=move || value.cloned().hex() set=set_hex />
            <code class="grow hint" title="The word that the display takes, with blue on top">
                {move || format!("565: {:04X}", value.cloned().0)}
            </code>
            <Button label="Keep in palette" tooltip="Keep this colour with the project" pressed=is_kept action=toggle />
        </section>
        <Problem message=problem />
    }
}

#[component]
pub fn PixelColourField(
    label: &'static str,
    editor: EditorView,
    edit: Sender<Edit>,
    #[prop(into)] value: SlimMemo<Colour>,
    #[prop(into)] set: Setter<Colour>,
) -> impl IntoView {
    let set = SlimMemo::constant(set);
    let mixer = move || view! { <Mixer editor edit value set /> }.into_any();
    view! {
        <ColourPicker
            label
            palette=SlimMemo::constant(BacklightKind::Rgb64.palette())
            recent=SlimMemo::new(move || editor.project.shared().settings.palette.to_vec())
            value
            set=Setter::clone(&set.peek())
            mixer=std::sync::Arc::new(mixer)
        />
    }
}
