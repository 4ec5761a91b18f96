//! The bytes on the line, with their times and meanings.

use super::console_input::console_input;
use crate::browser::page;
use crate::protocol::{Entry, Meaning, Request, Transcript};
use crate::ui::prelude::*;

/// Copy and Save take all that the transcript holds.
const MOST_SHOWN: usize = 200;
const LONGEST_SHOWN: usize = 36;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    All,
    NoReports,
    Sent,
    Received,
}

const KINDS: [(Kind, &str); 4] =
    [(Kind::All, "Everything"), (Kind::NoReports, "No reports"), (Kind::Sent, "Sent"), (Kind::Received, "Received")];

fn line(entry: &Entry) -> String {
    format!(
        "{} {} {}  {}\n",
        timestamp(entry.at),
        if entry.is_sent() { ">" } else { "<" },
        crate::kit::hex::spaced(&entry.bytes),
        entry.description()
    )
}

fn row(entry: Entry) -> AnyView {
    let more = entry.bytes.len().saturating_sub(LONGEST_SHOWN);
    let bytes = crate::kit::hex::spaced(&entry.bytes[..entry.bytes.len() - more])
        + &if more > 0 { format!(" … {more} more") } else { String::new() };
    view! {
        <div class="log-row" class:sent=entry.is_sent()>
            <span class="hint">{timestamp(entry.at)}</span>
            <span class="direction">{if entry.is_sent() { "sent" } else { "got" }}</span>
            <span class="log-bytes">{bytes}</span>
            <span class="meaning">{entry.description()}</span>
        </div>
    }
    .into_any()
}

pub fn console_tab(app: App, history: RwSignal<Vec<String>>) -> AnyView {
    let (kind, filter, is_paused) = (RwSignal::new(Kind::All), RwSignal::new(String::new()), RwSignal::new(false));
    let latest = move |most: usize| -> Vec<Entry> {
        let (kind, filter) = (kind.get(), filter.get().to_ascii_lowercase());
        let is_wanted = |entry: &&Entry| {
            let is_of_kind = match kind {
                Kind::All => true,
                Kind::NoReports => !matches!(entry.meaning, Meaning::Report(_)),
                Kind::Sent => entry.is_sent(),
                Kind::Received => !entry.is_sent(),
            };
            is_of_kind && (filter.is_empty() || line(entry).to_ascii_lowercase().contains(&filter))
        };
        let mut entries: Vec<Entry> = app.with_session(|session| {
            session.with_transcript(|transcript| {
                transcript.entries().rev().filter(is_wanted).take(most).cloned().collect()
            })
        });
        entries.reverse();
        entries
    };
    let shown = RwSignal::new(Vec::new());
    effect(move || {
        if !is_paused.get() {
            app.traffic.track();
            shown.refresh(latest(MOST_SHOWN));
        }
    });
    let text = move || untrack(|| latest(usize::MAX)).iter().map(line).collect::<String>();
    let copy = move || {
        let text = text();
        wasm_bindgen_futures::spawn_local(async move {
            if page::copy_text(&text).await {
                app.say("Copied the log.")
            } else {
                app.fail("The browser refused the clipboard. Use Save log instead.")
            }
        });
    };
    let clear = move || {
        app.with_session(|session| session.with_transcript(Transcript::clear));
        shown.set(Vec::new());
    };
    view! {
        <div class="bar">
            {select_fixed("_Show", &KINDS, move || kind.get(), move |chosen| kind.set(chosen))}
            <input class="grow" type="text" aria-label="Filter" placeholder="Filter by bytes or meaning" on:input=move |event| filter.set(event_target_value(&event)) />
            {Button::new("Pause log", move || is_paused.set(!is_paused.get_untracked())).icon_only(Icon::PAUSE).pressed(move || is_paused.get()).view()}
            {Button::new("Copy log", copy).icon_only(Icon::COPY).view()}
            {Button::new("Save log", move || app.save_file("keyflip-log.txt", text().as_bytes())).icon_only(Icon::DOWNLOAD).view()}
            {Button::new("Clear log", clear).icon_only(Icon::TRASH).view()}
            {Button::new("Check this kit", move || app.request(Request::Check)).disabled(move || app.connection.progress.read().is_some()).view()}
        </div>
        <div class="log" role="region" aria-label="Log" tabindex="0">
            <div>
                {keyed_list(move || shown.get(), |entry| (entry.serial, entry.at, entry.bytes.len()), row)}
                {move || shown.read().is_empty().then(|| view! { <p class="empty">"Nothing here yet. Send a command below, or press a key."</p> })}
            </div>
        </div>
        {console_input(app, history)}
    }
    .into_any()
}
