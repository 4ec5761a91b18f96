//! Labelled form fields. A label that starts with `_` is for screen readers alone.

use std::ops::RangeInclusive;
use std::sync::Arc;

use crate::ui::reactive::*;

type Setter<T> = Arc<dyn Fn(T) + Send + Sync>;

fn labelled(label: &'static str, class: &'static str, control: AnyView) -> AnyView {
    view! {
        <label class=class>
            <span class:unseen=label.starts_with('_')>{label.trim_start_matches('_')}</span>
            {control}
        </label>
    }
    .into_any()
}

fn select_by_index(
    label: &'static str,
    names: Memo<Vec<String>>,
    chosen: Memo<Option<usize>>,
    choose: Setter<usize>,
) -> AnyView {
    let element = NodeRef::<leptos::html::Select>::new();
    let show_chosen = move || {
        if let (Some(element), Some(chosen)) = (element.try_get_untracked().flatten(), chosen.try_read_untracked()) {
            element.set_selected_index(chosen.map_or(-1, |index| index as i32));
        }
    };
    // Not a view: the choice must be set after the options, and two effects have no order.
    effect(move || {
        if let Some(element) = element.get() {
            element.set_length(0);
            for name in names.read().iter() {
                let _ =
                    web_sys::HtmlOptionElement::new_with_text(name).and_then(|option| element.append_child(&option));
            }
        }
        show_chosen();
    });
    effect(move || {
        chosen.track();
        show_chosen();
    });
    let on_change = move |_| {
        if let Some(index) = element.get_untracked().and_then(|element| usize::try_from(element.selected_index()).ok())
        {
            choose(index);
            // The choice may have been refused, or have been a command.
            show_chosen();
        }
    };
    let control = view! { <select node_ref=element aria-label=label.trim_start_matches('_') on:change=on_change /> };
    labelled(label, "field", control.into_any())
}

pub fn select<T: Clone + PartialEq + Send + Sync + 'static>(
    label: &'static str,
    options: impl Fn() -> Vec<(T, String)> + Send + Sync + 'static,
    value: impl Fn() -> T + Send + Sync + 'static,
    set: impl Fn(T) + Send + Sync + 'static,
) -> AnyView {
    let options = Memo::new(options);
    let chosen = move || {
        let value = value();
        options.read().iter().position(|(option, _)| *option == value)
    };
    let choose =
        move |index| options.get_untracked().into_iter().nth(index).into_iter().for_each(|(option, _)| set(option));
    select_by_index(
        label,
        Memo::new(move || options.get().into_iter().map(|(_, name)| name).collect()),
        Memo::new(chosen),
        Arc::new(choose),
    )
}

pub fn select_fixed<T: Copy + PartialEq + Send + Sync + 'static>(
    label: &'static str,
    options: &'static [(T, &'static str)],
    value: impl Fn() -> T + Send + Sync + 'static,
    set: impl Fn(T) + Send + Sync + 'static,
) -> AnyView {
    let names: Vec<String> = options.iter().map(|(_, name)| (*name).to_owned()).collect();
    let chosen = move || options.iter().position(|(option, _)| *option == value());
    select_by_index(label, Memo::constant(names), Memo::new(chosen), Arc::new(move |index| set(options[index].0)))
}

pub fn checkbox(
    label: &'static str,
    value: impl Fn() -> bool + Send + Sync + 'static,
    set: impl Fn(bool) + Send + Sync + 'static,
) -> AnyView {
    fn inner(label: &'static str, value: Memo<bool>, set: Setter<bool>) -> AnyView {
        let control = view! { <input type="checkbox" prop:checked=move || value.get() on:change=move |event| set(event_target_checked(&event)) /> };
        labelled(label, "field check", control.into_any())
    }
    inner(label, Memo::new(value), Arc::new(set))
}

/// Commits on Enter or on leaving, and then shows what was accepted.
pub fn text_field(
    label: &'static str,
    placeholder: &'static str,
    value: impl Fn() -> String + Send + Sync + 'static,
    set: impl Fn(String) + Send + Sync + 'static,
) -> AnyView {
    fn inner(label: &'static str, placeholder: &'static str, value: Memo<String>, set: Setter<String>) -> AnyView {
        let accepted = move || value.try_read_untracked().unwrap_or_default();
        let commit = move |event: leptos::ev::Event| {
            set(event_target_value(&event));
            event_target::<web_sys::HtmlInputElement>(&event).set_value(&accepted());
        };
        let revert = move |event: leptos::ev::KeyboardEvent| {
            if event.key() == "Escape" && event_target_value(&event) != *accepted() {
                event.prevent_default();
                event_target::<web_sys::HtmlInputElement>(&event).set_value(&accepted());
            }
        };
        let control = view! {
            <input
                type="text"
                spellcheck="false"
                autocomplete="off"
                placeholder=placeholder
                prop:value=move || value.get()
                on:change=commit
                on:keydown=revert
            />
        };
        labelled(label, "field", control.into_any())
    }
    inner(label, placeholder, Memo::new(value), Arc::new(set))
}

/// Follows every keystroke, so that a message about it never moves a button between a press and its click.
pub fn live_text_field(label: &'static str, placeholder: &'static str, value: RwSignal<String>) -> AnyView {
    let control = view! {
        <input type="text" spellcheck="false" autocomplete="off" placeholder=placeholder prop:value=move || value.get() on:input=move |event| value.set(event_target_value(&event)) />
    };
    labelled(label, "field", control.into_any())
}

/// Follows every keystroke.
pub fn text_area(label: &'static str, placeholder: &'static str, rows: u32, value: RwSignal<String>) -> AnyView {
    let control = view! {
        <textarea rows=rows spellcheck="false" placeholder=placeholder prop:value=move || value.get() on:input=move |event| value.set(event_target_value(&event)) />
    };
    labelled(label, "field stacked", control.into_any())
}

fn numeric(
    label: &'static str,
    kind: &'static str,
    range: Memo<RangeInclusive<i32>>,
    value: Memo<i32>,
    set: Setter<i32>,
) -> AnyView {
    let follow = move |event| {
        event_target_value(&event)
            .parse()
            .into_iter()
            .filter(|number| range.read_untracked().contains(number))
            .for_each(&*set)
    };
    let settle = move |event| {
        event_target::<web_sys::HtmlInputElement>(&event)
            .set_value(&value.try_read_untracked().unwrap_or_default().to_string())
    };
    let control = view! {
        <input
            type=kind
            min=move || *range.read().start()
            max=move || *range.read().end()
            prop:value=move || {
                range.track();
                value.get()
            }
            on:input=follow
            on:change=settle
        />
    };
    labelled(label, "field", control.into_any())
}

/// A number outside the range is put back to the last good one.
pub fn number_field(
    label: &'static str,
    range: RangeInclusive<i32>,
    value: impl Fn() -> i32 + Send + Sync + 'static,
    set: impl Fn(i32) + Send + Sync + 'static,
) -> AnyView {
    numeric(label, "number", Memo::constant(range), Memo::new(value), Arc::new(set))
}

pub fn slider(
    label: &'static str,
    range: impl Fn() -> RangeInclusive<i32> + Send + Sync + 'static,
    value: impl Fn() -> i32 + Send + Sync + 'static,
    set: impl Fn(i32) + Send + Sync + 'static,
) -> AnyView {
    numeric(label, "range", Memo::new(range), Memo::new(value), Arc::new(set))
}

/// An error beside the field that caused it. It is in the page only while there is one.
pub fn problem(message: impl Fn() -> Option<String> + Send + Sync + 'static) -> AnyView {
    fn inner(message: Memo<Option<String>>) -> AnyView {
        (move || {
            message.get().map(
                |message| view! { <p class="problem" role="alert">{super::icon(super::Icon::ERROR)} {message}</p> },
            )
        })
        .into_any()
    }
    inner(Memo::new(message))
}
