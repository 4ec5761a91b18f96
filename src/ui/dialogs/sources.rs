//! What the menu and generator dialogs have in common: a range of numbers, colours, and a preview.

use crate::editor::{EditError, Look as FrameLook, NumberRange};
use crate::kit::{Colour, Key, Pixels};
use crate::project::{Clip, Painter};
use crate::ui::colour_field::PixelColourField;
use crate::ui::prelude::*;

#[derive(Clone, Copy)]
pub struct RangeForm {
    numbers: [SlimSignal<i32>; 3],
    words: [SlimSignal<String>; 2],
}

impl RangeForm {
    pub fn of(NumberRange { from, to, step, before, unit }: NumberRange) -> Self {
        Self { numbers: [from, to, step as i32].map(SlimSignal::new), words: [before, unit].map(SlimSignal::new) }
    }

    pub fn range(self) -> NumberRange {
        let ([from, to, step], [before, unit]) =
            (self.numbers.map(SlimSignal::cloned), self.words.map(SlimSignal::cloned));
        NumberRange { from, to, step: step as u32, before, unit }
    }
}

#[component]
pub fn RangeFields(form: RangeForm) -> impl IntoView {
    const LARGEST: i32 = 99_999;
    let ([from, to, step], [before, unit]) = (form.numbers, form.words);
    let number = |(label, least, value): (_, i32, SlimSignal<i32>)| view! { <NumberField label range=least..=LARGEST value set=value /> };
    view! {
        <div class="row range">{[("From", -LARGEST, from), ("To", -LARGEST, to), ("Step", 1, step)].map(number)}</div>
        <LiveTextField label="Word before" placeholder="CAM" value=before />
        <LiveTextField label="Unit" placeholder="°C" value=unit />
    }
}

/// The backlight, or the text and the background. The rocker has nothing to choose.
#[component]
pub fn LookColours(
    editor: EditorView,
    edit: Sender<Edit>,
    look: SlimMemo<FrameLook>,
    /// Whose backlight it is.
    #[prop(into)]
    key: SlimMemo<Key>,
    #[prop(into)] set_colour: Setter<Colour>,
    #[prop(into)] set_ink: Setter<Colour>,
) -> impl IntoView {
    let colour = move || look.shared().colour;
    match editor.display.peek().pixels() {
        Pixels::DarkOnBacklight => {
            let palette = SlimMemo::new(move || editor.hardware.cloned().backlights[key.cloned()].palette());
            view! { <ColourPicker label="Colour" palette recent=editor.recent_colours() value=colour set=set_colour /> }
                .into_any()
        }
        Pixels::Colour => view! {
            <span class="row tight swatches">
                <span aria-hidden="true">"Text"</span>
                <PixelColourField
                    label="Text colour"
                    editor
                    edit
                    value=move || look.shared().ink_colour()
                    set=set_ink
                />
                <span aria-hidden="true">"Background"</span>
                <PixelColourField label="Background" editor edit value=colour set=set_colour />
            </span>
        }
        .into_any(),
        Pixels::LitOnBlack => ().into_any(),
    }
}

#[derive(Clone, Copy)]
pub struct Preview {
    /// None while there is no text, or an error.
    pub clips: SlimMemo<Vec<Clip>>,
    /// The error, or what is wrong with how they look.
    pub problem: SlimMemo<Option<String>>,
}

impl Preview {
    /// It fetches whatever pack `make` says it is waiting for.
    pub fn new(
        editor: EditorView,
        edit: Sender<Edit>,
        make: impl Fn(Painter) -> Result<Vec<Clip>, EditError> + Send + Sync + 'static,
    ) -> Self {
        let made = SlimMemo::new(move || {
            make(editor.project.shared().painter(&editor.fonts.shared(), editor.display.cloned()))
        });
        watch(move || {
            if let Err(EditError::Waiting(pack)) = *made.shared() {
                edit.apply(move |editor| editor.ask_for_pack(pack));
            }
        });
        let problem = SlimMemo::new(move || match &*made.shared() {
            Err(EditError::NoText) => None,
            Err(EditError::Waiting(_)) if !editor.have_packs_failed.cloned() => None,
            Err(error) => Some(error.to_string()),
            Ok(clips) => {
                clips.iter().find_map(|clip| clip.items().find_map(|(_, item)| item.flaw(clip.display.size())))
            }
        });
        Self { clips: SlimMemo::new(move || made.cloned().unwrap_or_default()), problem }
    }
}
