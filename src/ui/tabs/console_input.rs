//! Sending from the console: typed bytes, and a form for every command.

use crate::formats::byte_text;
use crate::formats::command_form::{COMMAND_FORMS, CommandForm};
use crate::kit::{Model, hex};
use crate::project::Frame;
use crate::protocol::{Dialect, Script};
use crate::ui::prelude::*;
use crate::workspace::{KitCommand, NoticeCommand};

const LONGEST_HISTORY: usize = 100;

/// Keeps `typed` filled with the command's bytes.
#[component]
fn CommandFields(
    form: &'static CommandForm,
    model: SlimMemo<Model>,
    frame: SlimMemo<Option<Frame>>,
    typed: SlimSignal<String>,
) -> impl IntoView {
    let values = SlimSignal::new(form.fields.iter().map(|(_, default)| (*default).to_owned()).collect::<Vec<String>>());
    let bytes = SlimMemo::new(move || {
        let picture = frame.cloned().map(|frame| frame.picture);
        let command = form.command(&values.shared(), model.cloned(), picture.as_ref());
        command.map(|command| command.encode(Dialect::of(model.cloned())))
    });
    watch(move || typed.put(bytes.cloned().map(|bytes| hex::spaced(&bytes)).unwrap_or_default()));
    let field = move |(index, &(label, _)): (usize, &(&'static str, &str))| {
        view! {
            <TextField
                label
                value=move || values.shared()[index].clone()
                set=move |value: String| values.change(|values| values[index] = value)
            />
        }
    };
    view! {
        {form.fields.iter().enumerate().map(field).collect_view()}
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
            "Enter" => return send(),
            "ArrowUp" => (*steps_back.peek() + 1).min(history.peek().len()),
            "ArrowDown" => steps_back.peek().saturating_sub(1),
            _ => return,
        };
        event.prevent_default();
        steps_back.put(steps);
        typed.put(steps.checked_sub(1).and_then(|index| history.peek().get(index).cloned()).unwrap_or_default());
    };
    let named_forms = (0..).zip(&COMMAND_FORMS).map(|(index, form)| (Some(index), form.name.to_owned()));
    let forms = SlimMemo::constant(std::iter::once((None, "Typed bytes".to_owned())).chain(named_forms).collect());
    let fields = move |index: Option<usize>| {
        index.map(|index| view! { <CommandFields form=&COMMAND_FORMS[index] model frame typed /> }).into_any()
    };
    view! {
        <div class="bar foot command-form">
            <ListSelect label="Command" options=forms value=form set=form />
            {keyed(move || form.cloned(), fields)}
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
