//! Sending from the console: typed bytes, and a form for every command.

use crate::formats::byte_text;
use crate::formats::command_form::{COMMAND_FORMS, CommandForm};
use crate::kit::hex;
use crate::protocol::{Dialect, Script};
use crate::ui::dialogs;
use crate::ui::prelude::*;

const LONGEST_HISTORY: usize = 100;

fn form_fields(app: App, form: &'static CommandForm, typed: RwSignal<String>) -> AnyView {
    let values = RwSignal::new(form.fields.iter().map(|(_, default)| (*default).to_owned()).collect::<Vec<String>>());
    let bytes = Memo::new(move || {
        let picture = app.frame.read().as_ref().map(|frame| frame.picture.clone());
        form.command(&values.read(), app.attached_model(), picture.as_ref())
            .map(|command| command.encode(Dialect::of(app.attached_model())))
    });
    effect(move || typed.set(bytes.get().map(|bytes| hex::spaced(&bytes)).unwrap_or_default()));
    let field = move |(index, (label, _)): (usize, &(&'static str, &str))| {
        text_field(
            label,
            "",
            move || values.read()[index].clone(),
            move |value| values.update(|values| values[index] = value),
        )
    };
    view! { {form.fields.iter().enumerate().map(field).collect_view()} {problem(move || bytes.get().err())} }.into_any()
}

pub fn console_input(app: App, history: RwSignal<Vec<String>>) -> AnyView {
    let (typed, steps_back, form) =
        (RwSignal::new(String::new()), StoredValue::new(0_usize), RwSignal::new(None::<usize>));
    let script =
        move || byte_text::parse(&typed.read()).map(|bytes| Script::from_lines([&bytes[..]], app.attached_model()));
    let is_busy = move || app.connection.progress.read().is_some();
    let send = move || {
        let Some(script) = (!untrack(is_busy)).then(|| app.report(untrack(script))).flatten() else { return };
        let line = typed.get_untracked();
        history.update(|history| {
            history.retain(|earlier| *earlier != line);
            history.insert(0, line);
            history.truncate(LONGEST_HISTORY);
        });
        steps_back.set_value(0);
        if form.get_untracked().is_none() {
            typed.set(String::new());
        }
        app.say("");
        dialogs::run_script(app, script);
    };
    let on_key = move |event: ev::KeyboardEvent| {
        let steps = match event.key().as_str() {
            "Enter" => return send(),
            "ArrowUp" => (steps_back.get_value() + 1).min(history.read_untracked().len()),
            "ArrowDown" => steps_back.get_value().saturating_sub(1),
            _ => return,
        };
        event.prevent_default();
        steps_back.set_value(steps);
        typed.set(
            steps.checked_sub(1).and_then(|index| history.read_untracked().get(index).cloned()).unwrap_or_default(),
        );
    };
    let forms = || {
        std::iter::once((None, "Typed bytes"))
            .chain((0..).map(Some).zip(COMMAND_FORMS.iter().map(|form| form.name)))
            .map(|(form, name)| (form, name.to_owned()))
            .collect()
    };
    let fields =
        move |index: Option<usize>| index.map(|index| form_fields(app, &COMMAND_FORMS[index], typed)).into_any();
    view! {
        <div class="bar foot command-form">
            {select("Command", forms, move || form.get(), move |chosen| form.set(chosen))}
            {keyed(move || form.get(), fields)}
            <span class="hint">{move || script().ok().map(|script| format!("means: {}", script.description()))}</span>
        </div>
        <div class="bar foot">
            <input
                class="grow mono"
                type="text"
                aria-label="Bytes to send"
                placeholder="27 4E \"04\"   (hex, or text in quotes; ↑ for history)"
                spellcheck="false"
                autocomplete="off"
                prop:value=move || typed.get()
                on:input=move |event| typed.set(event_target_value(&event))
                on:keydown=on_key
            />
            {Button::new("Send", send).primary().disabled(is_busy).view()}
        </div>
    }
    .into_any()
}
