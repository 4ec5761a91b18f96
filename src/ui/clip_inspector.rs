//! The chosen clip's name, links, start and pin, in plain words.

use super::prelude::*;
use crate::kit::{Address, Key};
use crate::project::{AtEnd, ClipId, LinkSlot, Storage, Trigger};

pub fn clip_options(app: App, none: Option<&str>) -> Vec<(Option<ClipId>, String)> {
    let clips = app.project.read().clips.iter().map(|clip| (Some(clip.id), clip.name.clone())).collect::<Vec<_>>();
    none.map(|name| (None, name.to_owned())).into_iter().chain(clips).collect()
}

fn link_fields(app: App, trigger: Trigger) -> AnyView {
    let field = move |(key, label)| {
        let slot = LinkSlot { trigger, key };
        let set = move |target| app.edit(|editor| editor.set_link(editor.focus().clip, slot, target));
        select(label, move || clip_options(app, Some("(stays)")), move || app.clip.read().link(slot), set)
    };
    [(Key::One, "Key 1 shows"), (Key::Two, "Key 2 shows")].map(field).into_any()
}

fn storage_field(app: App) -> AnyView {
    const CHOICES: [(Storage, &str); 4] = [
        (Storage::ForEitherKey, "For either key"),
        (Storage::ForKey(Key::One), "For key 1"),
        (Storage::ForKey(Key::Two), "For key 2"),
        (Storage::WholeLoops, "In whole loops"),
    ];
    let storage = Memo::new(move || app.clip.read().storage);
    let meaning = move || match storage.get() {
        Storage::ForEitherKey => "A host can show the pin on either key. Links may lead to a copy.".to_owned(),
        Storage::ForKey(key) => format!("The pin plays on {key} only, and that key's links lead to it."),
        Storage::WholeLoops => "No extra copy, but any press restarts the loop.".to_owned(),
    };
    view! {
        {select_fixed("Stored", &CHOICES, move || storage.get(), move |storage| app.edit(|editor| editor.set_storage(storage)))}
        <p class="hint">{meaning}</p>
    }
    .into_any()
}

pub fn clip_inspector(app: App) -> AnyView {
    const ENDS: [(AtEnd, &str); 3] = [(AtEnd::Loop, "Loop"), (AtEnd::Hold, "Hold last frame"), (GO_TO, "Go to…")];
    const GO_TO: AtEnd = AtEnd::GoTo(crate::kit::PerKey([None, None]));
    let end = Memo::new(
        move || if matches!(app.clip.read().at_end, AtEnd::GoTo(_)) { GO_TO } else { app.clip.read().at_end },
    );
    let set_pin = move |text: String| {
        let pin = Some(text.trim()).filter(|text| !text.is_empty()).map(str::parse::<Address>).transpose();
        app.try_edit(|editor| pin.map(|pin| editor.set_pin(pin)));
    };
    let does_storage_matter = Memo::new(move || {
        let clip = app.clip.read();
        clip.frames.len() > 1 && (clip.pin.is_some() || clip.storage != Storage::default())
    });
    let start_button = move |key: Key| {
        let is_start = move || app.project.read().settings.start[key] == app.focus.read().clip;
        Button::new(format!("Key {}", key.number()), move || app.edit(|editor| editor.set_start(key)))
            .tooltip(format!("Show this clip on {key} at power-up"))
            .pressed(is_start)
            .view()
    };
    view! {
        <div class="inspector">
            {text_field("Clip name", "", move || app.clip.read().name.clone(), move |name| app.edit(|editor| editor.rename_clip(&name)))}
            <div class="field" role="group" aria-label="Starts on"><span>"Starts on"</span> <span class="row fill">{Key::BOTH.map(start_button)}</span></div>
            <fieldset><legend>"When pressed"</legend> {link_fields(app, Trigger::Press)}</fieldset>
            <fieldset>
                <legend>"At the end"</legend>
                {select_fixed("Then", &ENDS, move || end.get(), move |end| app.edit(|editor| editor.set_at_end(end)))}
                {move || (end.get() == GO_TO).then(|| link_fields(app, Trigger::End))}
            </fieldset>
            <div title="A fixed address in hex, for host programs that send Show or listen to reports">
                {text_field("Pin address", "automatic", move || app.clip.read().pin.map(|pin| pin.to_string()).unwrap_or_default(), set_pin)}
            </div>
            {move || does_storage_matter.get().then(|| storage_field(app))}
        </div>
    }
    .into_any()
}
