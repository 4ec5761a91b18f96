//! The chosen clip's name, links, start and pin, in plain words.

use super::link_names;
use super::prelude::*;
use crate::editor::Editor;
use crate::kit::{Address, Key, KitModel, PerKey};
use crate::project::{AtEnd, ClipId, LinkSlot, Menu, Storage, Trigger};
use crate::workspace::{Build, Panel};

const GO_TO: AtEnd = AtEnd::GoTo(PerKey([None, None]));
const ENDS: [(AtEnd, &str); 3] = [(AtEnd::Loop, "Loop"), (AtEnd::Hold, "Hold last frame"), (GO_TO, "Go to…")];
const STORAGES: [(Storage, &str); 4] = [
    (Storage::ForEitherKey, "Automatic"),
    (Storage::ForKey(Key::One), "For key 1"),
    (Storage::ForKey(Key::Two), "For key 2"),
    (Storage::WholeLoops, "Whole loops"),
];

#[component]
fn LinkFields(
    trigger: Trigger,
    targets: SlimMemo<Vec<(Option<ClipId>, String)>>,
    editor: EditorView,
    edit: Sender<Edit>,
) -> impl IntoView {
    let fields = move |model: KitModel| {
        let field = |slot: LinkSlot| {
            let set = move |target: Option<ClipId>| {
                edit.apply(move |editor| editor.set_link(editor.focus().clip, slot, target))
            };
            let label = link_names::field_label(model, slot);
            view! { <ListSelect label options=targets value=move || editor.clip.shared().link(slot) set /> }
        };
        let is_wanted = |slot: &LinkSlot| (slot.trigger == Trigger::End) == (trigger == Trigger::End);
        model.facts().links.into_iter().filter(is_wanted).map(field).collect_view().into_any()
    };
    keyed(move || editor.model.cloned(), fields)
}

/// For a kit whose keys have different displays.
#[component]
fn DisplayField(editor: EditorView, edit: Sender<Edit>) -> impl IntoView {
    let key = SlimMemo::new(move || editor.project.shared().first_fitting_key(&editor.clip.shared()));
    let is_shown =
        SlimMemo::new(move || editor.project.shared().demands().any(|(_, id)| id == editor.focus.shared().clip));
    let button = move |(key, is_shown): (Key, bool)| {
        let label = format!("{} for {key}", if is_shown { "Copy" } else { "Redraw" });
        let tooltip = format!("At {}, the size of its display", editor.model.peek().display(key));
        view! { <Button label tooltip action=move || edit.attempt(Editor::redraw_clip_for_other_key) /> }.into_any()
    };
    view! {
        <div class="row" role="group" aria-label="Display">
            <span class="grow">{move || editor.display.cloned().to_string()}</span>
            {keyed(move || (key.cloned().other(), is_shown.cloned()), button)}
        </div>
    }
}

#[component]
fn PinFields(editor: EditorView, edit: Sender<Edit>, built: SlimMemo<Build>) -> impl IntoView {
    let pin = move || editor.clip.shared().pin.map(|pin| pin.to_string()).unwrap_or_default();
    let set_pin = move |text: String| {
        let pin = Some(text.trim()).filter(|text| !text.is_empty()).map(str::parse::<Address>).transpose();
        edit.attempt(move |editor| pin.map(|pin| editor.set_pin(pin)));
    };
    let does_storage_matter = move || {
        let clip = editor.clip.shared();
        clip.frames.len() > 1 && (clip.pin.is_some() || clip.storage != Storage::default())
    };
    let storages = SlimMemo::new(move || {
        let fits = |key| editor.model.cloned().keys_with(editor.display.cloned()).any(|own| own == key);
        let offered =
            STORAGES.into_iter().filter(|(storage, _)| !matches!(storage, Storage::ForKey(key) if !fits(*key)));
        offered.map(|(storage, name)| (storage, name.to_owned())).collect()
    });
    let set_storage = move |storage: Storage| edit.apply(move |editor| editor.set_storage(storage));
    let meaning = move || {
        let built = built.shared();
        built.compiled.as_ref().ok()?.explain_pin(&built.project, built.project.clip(editor.focus.shared().clip)?)
    };
    view! {
        <div title="A fixed address in hex, for host programs that send Show or listen to reports">
            <TextField label="Pin address" placeholder="automatic" value=pin set=set_pin />
        </div>
        <When is_so=does_storage_matter>
            <ListSelect label="Stored" options=storages value=move || editor.clip.shared().storage set=set_storage />
            <p class="hint">{meaning}</p>
        </When>
    }
}

#[component]
fn MenuFields(editor: EditorView, edit: Sender<Edit>, panels: Sender<Panel>) -> impl IntoView {
    let targets = editor.link_targets();
    let link = move |(key, label): (Key, &'static str)| {
        let set = move |target: Option<ClipId>| edit.apply(move |editor| editor.set_row_link(key, target));
        view! { <ListSelect label options=targets value=move || editor.frame.cloned()?.leads_to[key] set /> }
    };
    let row_name = move || {
        editor.frame.cloned().map(|row| format!("When “{}” is chosen", row.row_name(editor.focus.shared().frame)))
    };
    let partners = SlimMemo::new(move || {
        let (project, mut partners) = (editor.project.shared(), targets.cloned());
        let shown_on = project.usual_key(&editor.clip.shared());
        partners[0].1 = format!("({})", project.clip_name(project.settings.start[shown_on.other()]));
        partners
    });
    let has_partner = move || {
        let (clip, keys) = (editor.clip.shared(), editor.project.shared().keys_of(editor.focus.shared().clip));
        keys.into_iter().any(|key| clip.needs_other_key(key))
    };
    let set_partner = move |partner: Option<ClipId>| edit.apply(move |editor| editor.set_partner(partner));
    view! {
        <div class="row fill">
            <Button label="Edit menu" look=Look::Primary action=move || panels.send(Panel::EditMenu) />
            <Button
                label="Turn into clips"
                tooltip="Replace the menu with a clip for each row. If the other key works it, that key gets a clip beside each"
                action=move || edit.attempt(Editor::turn_menu_into_clips)
            />
        </div>
        <p class="hint">"Rows share one font and layout."</p>
        <When is_so=has_partner>
            <div title="What the other key shows while it works this menu. The one in brackets is its start clip">
                <ListSelect
                    label="Other key"
                    options=partners
                    value=move || editor.clip.shared().menu?.partner
                    set=set_partner
                />
            </div>
        </When>
        <When is_so=move || editor.clip.shared().menu.is_some_and(Menu::chooses)>
            <fieldset>
                <legend class="name">{row_name}</legend>
                {keyed(
                    move || editor.model.cloned(),
                    move |model| link_names::row_links(model).map(link).collect_view().into_any(),
                )}
            </fieldset>
        </When>
    }
}

#[component]
pub fn ClipInspector(
    editor: EditorView,
    edit: Sender<Edit>,
    built: SlimMemo<Build>,
    panels: Sender<Panel>,
) -> impl IntoView {
    let (targets, is_menu) = (editor.link_targets(), SlimMemo::new(move || editor.clip.shared().menu.is_some()));
    let press_targets = SlimMemo::new(move || {
        let mut targets = targets.cloned();
        if editor.project.shared().works_a_menu(editor.focus.shared().clip) {
            targets[0].1 = "(by the menu)".to_owned();
        }
        targets
    });
    let whose_press = move || {
        format!("When pressed {}", editor.project.shared().whose_press(editor.focus.shared().clip))
            .trim_end()
            .to_owned()
    };
    let end = SlimMemo::new(move || match editor.clip.shared().at_end {
        AtEnd::GoTo(_) => GO_TO,
        other => other,
    });
    let start_button = move |key: Key| {
        let is_start = move || editor.project.shared().settings.start[key] == editor.focus.shared().clip;
        let label =
            if editor.model.peek().has_one_key() { "Rocker".to_owned() } else { format!("Key {}", key.number()) };
        view! {
            <Button
                label
                tooltip=format!("Show this clip on {key} at power-up")
                pressed=is_start
                action=move || edit.apply(move |editor| editor.set_start(key))
            />
        }
    };
    let rename = move |name: String| edit.apply(move |editor| editor.rename_clip(&name));
    let set_end = move |end: AtEnd| edit.apply(move |editor| editor.set_at_end(end));
    view! {
        <div class="inspector">
            <TextField label="Clip name" value=move || editor.clip.shared().name.clone() set=rename />
            <div class="field" role="group" aria-label="Starts on">
                <span>"Starts on"</span>
                <span class="row fill">
                    {keyed(
                        move || editor.model.cloned(),
                        move |model| model.keys().iter().copied().map(start_button).collect_view().into_any(),
                    )}
                </span>
            </div>
            <When is_so=move || editor.model.cloned().is_mixed()>
                <DisplayField editor edit />
            </When>
            <When is_so=is_menu>
                <MenuFields editor edit panels />
            </When>
            <fieldset>
                <legend>{whose_press}</legend>
                <LinkFields trigger=Trigger::Press targets=press_targets editor edit />
            </fieldset>
            <fieldset hidden=move || is_menu.cloned()>
                <legend>"At the end"</legend>
                <Select label="Then" options=&ENDS value=end set=set_end />
                <When is_so=move || end.cloned() == GO_TO>
                    <LinkFields trigger=Trigger::End targets editor edit />
                </When>
            </fieldset>
            <PinFields editor edit built />
        </div>
    }
}
