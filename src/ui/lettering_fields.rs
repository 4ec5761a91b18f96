//! Choosing a font, a size and an icon: the same controls on the canvas and in the dialogs.

use embedded_graphics::geometry::Size;
use wasm_bindgen::JsCast;

use super::keys;
use super::prelude::*;
use crate::editor::Look as FrameLook;
use crate::lettering::{Family, Font, Fonts, Icon as KeyIcon, Pack};
use crate::project::Arrangement;

const MOST_ICONS_SHOWN: usize = 96;
const ICON_PREVIEW: Size = Size::new_equal(20);

#[component]
pub fn FontField(
    editor: EditorView,
    #[prop(optional)] is_label_hidden: bool,
    #[prop(into)] value: SlimMemo<Font>,
    #[prop(into)] set: Setter<Font>,
) -> impl IntoView {
    let options = SlimMemo::new(move || {
        let families = Family::ALL.map(|(family, _, name)| (Font::Family(family), name.to_owned()));
        let project = editor.project.shared();
        let own = project.settings.fonts.iter().map(|font| (Font::Own(font.name.clone()), font.name.clone()));
        families.into_iter().chain(own).collect::<Vec<_>>()
    });
    view! { <ListSelect label="Font" is_label_hidden options value set /> }
}

/// `font` is `None` for an icon.
#[component]
pub fn SizeField(
    editor: EditorView,
    #[prop(optional)] is_label_hidden: bool,
    #[prop(into)] font: SlimMemo<Option<Font>>,
    #[prop(into)] value: SlimMemo<Option<u32>>,
    #[prop(into)] set: Setter<Option<u32>>,
) -> impl IntoView {
    let options = SlimMemo::new(move || {
        let (project, no_fonts) = (editor.project.shared(), Fonts::default());
        let mut heights = match font.cloned() {
            Some(font) => project.painter(&no_fonts, editor.display.cloned()).typesetter.heights(&font),
            None => (6..=editor.display.cloned().size().height).step_by(2).collect(),
        };
        // Another font or kit may have left it at a size that is not one of these.
        if let Some(height) = value.cloned().filter(|height| !heights.contains(height)) {
            heights.insert(heights.partition_point(|other| *other < height), height);
        }
        let sizes = heights.into_iter().map(|height| (Some(height), format!("{height} px")));
        std::iter::once((None, "Fit".to_owned())).chain(sizes).collect::<Vec<_>>()
    });
    view! { <ListSelect label="Size" is_label_hidden options value set /> }
}

#[component]
fn IconButton(icon: KeyIcon, chosen: SlimMemo<Option<String>>, pick: Setter<KeyIcon>) -> impl IntoView {
    let (name, pixels) = (icon.name.clone(), icon.draw(None, ICON_PREVIEW, 1.0));
    let side = pixels.width().max(pixels.height()).max(ICON_PREVIEW.width as i32);
    let view_box = format!("{} {} {side} {side}", (pixels.width() - side) / 2, (pixels.height() - side) / 2);
    view! {
        <button
            type="button"
            class="button key-icon"
            tabindex="-1"
            title=name.clone()
            aria-label=format!("Icon: {name}")
            aria-pressed=move || (chosen.shared().as_ref().as_ref() == Some(&name)).to_string()
            on:click=move |_| pick.call(icon.clone())
        >
            <svg aria-hidden="true" viewBox=view_box>
                <path d=pixel_path(&pixels) />
            </svg>
        </button>
    }
}

/// The icons are one stop for the Tab key, and the arrows move among them.
fn step_through_icons(event: ev::KeyboardEvent) {
    let focused = event_target::<web_sys::Element>(&event);
    let next = match event.key().as_str() {
        "ArrowRight" | "ArrowDown" if event.target() == event.current_target() => focused.first_element_child(),
        "ArrowRight" | "ArrowDown" => focused.next_element_sibling(),
        "ArrowLeft" | "ArrowUp" => {
            focused.previous_element_sibling().filter(|_| event.target() != event.current_target())
        }
        _ => return,
    };
    event.prevent_default();
    if let Some(next) = next {
        let _ = next.unchecked_into::<web_sys::HtmlElement>().focus();
    }
}

/// Enter in its field takes the first that was found.
#[component]
pub fn IconPicker(
    editor: EditorView,
    edit: Sender<Edit>,
    #[prop(into)] chosen: SlimMemo<Option<String>>,
    #[prop(into)] pick: Setter<KeyIcon>,
) -> impl IntoView {
    let query = SlimSignal::<String>::default();
    watch(move || edit.apply(|editor| editor.ask_for_pack(Pack::Icons)));
    let own = SlimMemo::by_identity(move || editor.project.shared().settings.icons.clone());
    let found = SlimMemo::new(move || {
        let query = query.shared().trim().to_ascii_lowercase();
        let mut icons = Vec::clone(&own.shared());
        icons.retain(|icon| icon.name.to_ascii_lowercase().contains(&query));
        icons.extend(editor.fonts.shared().find_icons(&query, MOST_ICONS_SHOWN).unwrap_or_default());
        icons
    });
    let note = move || match (editor.fonts.shared().has(Pack::Icons), found.shared().is_empty()) {
        (false, _) => "Loading the icons…",
        (true, true) => "No icon has that name. Try another English word.",
        (true, false) => "",
    };
    let (pick, is_enter_waiting) = (SlimMemo::constant(pick), SlimSignal::new(false));
    watch(move || {
        if is_enter_waiting.cloned() && editor.fonts.shared().has(Pack::Icons) {
            is_enter_waiting.put(false);
            if let Some(icon) = found.peek().first() {
                pick.peek().call(icon.clone());
            }
        }
    });
    let on_key = move |event: ev::KeyboardEvent| {
        if event.key() == "Enter" && !keys::is_composing(&event) {
            is_enter_waiting.put(true);
        }
    };
    let button = move |icon| view! { <IconButton icon chosen pick=Setter::clone(&pick.peek()) /> }.into_any();
    view! {
        <span class="icon-search" on:keydown=on_key>
            <LiveTextField label="Find an icon" placeholder="camera, fan, lock…" value=query />
        </span>
        <div class="key-icons" role="toolbar" aria-label="Icons" tabindex="0" on:keydown=step_through_icons>
            {keyed_list(move || found.cloned(), |icon| icon.name.clone(), button)}
            <span class="hint">{note}</span>
        </div>
    }
}

/// The font, the size and the arrangement.
#[component]
pub fn LayoutFields(
    editor: EditorView,
    look: SlimMemo<FrameLook>,
    #[prop(into)] has_icon: SlimMemo<bool>,
    #[prop(into)] set: Setter<FrameLook>,
) -> impl IntoView {
    let set = SlimMemo::constant(set);
    let changed = move || FrameLook::clone(&look.peek());
    let set_font = move |font: Font| set.peek().call(FrameLook { font, ..changed() });
    let set_height = move |height: Option<u32>| set.peek().call(FrameLook { height, ..changed() });
    let arrange = move |arrangement: Arrangement| set.peek().call(FrameLook { arrangement, ..changed() });
    view! {
        <FontField editor value=move || look.shared().font.clone() set=set_font />
        <SizeField
            editor
            font=move || Some(look.shared().font.clone())
            value=move || look.shared().height
            set=set_height
        />
        <When is_so=has_icon>
            <Select label="Layout" options=&Arrangement::ALL value=move || look.shared().arrangement set=arrange />
        </When>
    }
}

#[component]
pub fn IconField(
    editor: EditorView,
    edit: Sender<Edit>,
    look: SlimMemo<FrameLook>,
    #[prop(into)] set: Setter<Option<KeyIcon>>,
) -> impl IntoView {
    let (set, chosen) =
        (SlimMemo::constant(set), SlimMemo::new(move || Some(look.shared().icon.as_ref()?.name.clone())));
    view! {
        <div class="icon-field">
            <IconPicker editor edit chosen pick=move |icon: KeyIcon| set.peek().call(Some(icon)) />
            <Button label="No icon" disabled=move || chosen.shared().is_none() action=move || set.peek().call(None) />
        </div>
    }
}
