//! Sending from the console: typed bytes, and a form for every command.

use crate::formats::byte_text;
use crate::formats::command_form::{CommandForm, Field};
use crate::kit::{KitModel, hex};
use crate::project::Frame;
use crate::protocol::{Dialect, Script};
use crate::ui::prelude::*;
use crate::workspace::{KitCommand, NoticeCommand};

const LONGEST_HISTORY: usize = 100;

/// Keeps `typed` filled with the command's bytes.
#[component]
fn CommandFields(
    form: CommandForm,
    model: KitModel,
    frame: SlimMemo<Option<Frame>>,
    typed: SlimSignal<String>,
) -> impl IntoView {
    let values = SlimSignal::new(form.fields.iter().map(|field| field.default.to_owned()).collect::<Vec<String>>());
    let (fields, has_numbers) = (form.fields.clone(), form.fields.iter().any(|field| !field.default.starts_with('#')));
    let bytes = SlimMemo::new(move || {
        let command = form.command(&values.shared(), model, frame.cloned().as_ref());
        command.map(|command| command.encode(Dialect::of(model)))
    });
    watch(move || typed.put(bytes.cloned().map(|bytes| hex::spaced(&bytes)).unwrap_or_default()));
    let field = move |(index, Field { label, default, .. }): (usize, Field)| {
        let is_wide = default.len() > 4;
        view! {
            <span class:wide=is_wide>
                <TextField
                    label
                    value=move || values.shared()[index].clone()
                    set=move |value: String| values.change(|values| values[index] = value)
                />
            </span>
        }
    };
    view! {
        {fields.into_iter().enumerate().map(field).collect_view()}
        {has_numbers.then(|| view! { <span class="hint">"Numbers are hex."</span> })}
        <Problem message=move || bytes.cloned().err() />
    }
}

#[component]
pub fn ConsoleInput(
    kit: SlimMemo<KitView>,
    frame: SlimMemo<Option<Frame>>,
    /// Newest first.
    history: SlimSignal<Vec<String>>,
    commands: Sender<KitCommand>,
    notices: Sender<NoticeCommand>,
) -> impl IntoView {
    let (typed, steps_back, form) =
        (SlimSignal::<String>::default(), SlimSignal::new(0_usize), SlimSignal::new(None::<usize>));
    let (model, is_busy) = (SlimMemo::new(move || kit.shared().model), SlimMemo::new(move || kit.shared().is_busy));
    let script =
        move || byte_text::parse(&typed.shared()).map(|bytes| Script::from_lines([&bytes[..]], model.cloned()));
    let send = move || {
        let script = match untrack(script) {
            _ if *is_busy.peek() => return,
            Ok(script) => script,
            Err(error) => return notices.send(NoticeCommand::Fail(error.to_string())),
        };
        history.change(|history| {
            history.retain(|earlier| *earlier != *typed.peek());
            history.insert(0, typed.peek().to_string());
            history.truncate(LONGEST_HISTORY);
        });
        steps_back.put(0);
        if form.peek().is_none() {
            typed.put(String::new());
        }
        notices.send(NoticeCommand::Say(String::new()));
        commands.send(KitCommand::Run(script));
    };
    let on_key = move |event: ev::KeyboardEvent| {
        let steps = match event.key().as_str() {
            "Enter" => {
                // Or else it would also press a button of the question that it brings up.
                event.prevent_default();
                return send();
            }
            "ArrowUp" => (*steps_back.peek() + 1).min(history.peek().len()),
            "ArrowDown" => steps_back.peek().saturating_sub(1),
            _ => return,
        };
        event.prevent_default();
        steps_back.put(steps);
        typed.put(steps.checked_sub(1).and_then(|index| history.peek().get(index).cloned()).unwrap_or_default());
    };
    watch(move || {
        model.shared();
        form.put_if_changed(None);
    });
    let forms = SlimMemo::new(move || {
        let named = (0..).zip(CommandForm::all(model.cloned())).map(|(index, form)| (Some(index), form.name));
        std::iter::once((None, "Typed bytes".to_owned())).chain(named).collect()
    });
    let fields = move |(index, model): (Option<usize>, KitModel)| {
        let form = index.and_then(|index| CommandForm::all(model).into_iter().nth(index));
        form.map(|form| view! { <CommandFields form model frame typed /> }).into_any()
    };
    view! {
        <div class="bar foot command-form">
            <ListSelect label="Command" options=forms value=form set=form />
            {keyed(move || (form.cloned(), model.cloned()), fields)}
            <span class="hint">{move || script().ok().map(|script| format!("means: {}", script.description()))}</span>
        </div>
        <div class="bar foot">
            <input
                class="grow mono"
                type="text"
                aria-label="Bytes to send"
                placeholder=r#"27 4E "04"   (hex, or text in quotes; ↑ for history)"#
                spellcheck="false"
                autocomplete="off"
                prop:value=move || typed.cloned()
                on:input=move |event| typed.put(event_target_value(&event))
                on:keydown=on_key
            />
            <Button label="Send" look=Look::Primary disabled=is_busy action=send />
        </div>
    }
}
