//! The bytes on the line, with their times and meanings.

use super::console_input::ConsoleInput;
use crate::browser::page;
use crate::kit::{digest, hex};
use crate::project::Frame;
use crate::protocol::{Checkup, Entry, Meaning, Transcript};
use crate::ui::prelude::*;
use crate::workspace::{FileCommand, KitCommand, NoticeCommand};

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

impl Kind {
    fn includes(self, entry: &Entry) -> bool {
        match self {
            Self::All => true,
            Self::NoReports => !matches!(entry.meaning, Meaning::Report(_)),
            Self::Sent => entry.is_sent(),
            Self::Received => !entry.is_sent(),
        }
    }
}

fn as_text(entry: &Entry) -> String {
    let direction = if entry.is_sent() { ">" } else { "<" };
    format!("{} {direction} {}  {}\n", timestamp(entry.at), hex::spaced(&entry.bytes), entry.description())
}

/// Oldest first.
fn latest(line: LineView, kind: Kind, filter: &str, most: usize) -> Vec<Entry> {
    let filter = filter.to_ascii_lowercase();
    let is_wanted = |entry: &&Entry| {
        kind.includes(entry) && (filter.is_empty() || as_text(entry).to_ascii_lowercase().contains(&filter))
    };
    let newest_first =
        |transcript: &mut Transcript| transcript.entries().rev().filter(is_wanted).take(most).cloned().collect();
    let mut entries: Vec<Entry> = line.with_session(|session| session.with_transcript(newest_first));
    entries.reverse();
    entries
}

#[component]
fn LogRow(entry: Entry) -> impl IntoView {
    let more = entry.bytes.len().saturating_sub(LONGEST_SHOWN);
    let mut bytes = hex::spaced(&entry.bytes[..entry.bytes.len() - more]);
    if more > 0 {
        bytes += &format!(" … {more} more");
    }
    view! {
        <div class="log-row" class:sent=entry.is_sent()>
            <span class="hint">{timestamp(entry.at)}</span>
            <span class="direction">{if entry.is_sent() { "sent" } else { "got" }}</span>
            <span class="log-bytes">{bytes}</span>
            <span class="meaning">{entry.description()}</span>
        </div>
    }
}

#[component]
pub fn ConsoleTab(
    line: LineView,
    kit: SlimMemo<KitView>,
    frame: SlimMemo<Option<Frame>>,
    history: SlimSignal<Vec<String>>,
    commands: Sender<KitCommand>,
    files: Sender<FileCommand>,
    notices: Sender<NoticeCommand>,
) -> impl IntoView {
    let (kind, filter, is_paused) =
        (SlimSignal::new(Kind::All), SlimSignal::<String>::default(), SlimSignal::new(false));
    let shown = SlimSignal::<Vec<Entry>>::default();
    watch(move || {
        if !is_paused.cloned() {
            line.follow();
            shown.put_if_changed(latest(line, kind.cloned(), &filter.shared(), MOST_SHOWN));
        }
    });
    let text = move || latest(line, *kind.peek(), &filter.peek(), usize::MAX).iter().map(as_text).collect::<String>();
    let copy = move || {
        let text = text();
        wasm_bindgen_futures::spawn_local(async move {
            notices.send(if page::copy_text(&text).await {
                NoticeCommand::Say("Copied the log.".to_owned())
            } else {
                NoticeCommand::Fail("The browser refused the clipboard. Use Save log instead.".to_owned())
            });
        });
    };
    let save = move || files.send(FileCommand::Download("keyflip-log.txt".to_owned(), text().into()));
    let clear = move || {
        line.with_session(|session| session.with_transcript(Transcript::clear));
        shown.put(Vec::new());
    };
    let rows = keyed_list(
        move || shown.cloned(),
        |entry| (entry.serial, entry.at, digest(&entry.bytes)),
        |entry| view! { <LogRow entry /> }.into_any(),
    );
    view! {
        <div class="bar">
            <Select label="Show" is_label_hidden=true options=&KINDS value=kind set=kind />
            <input
                class="grow"
                type="text"
                aria-label="Filter"
                placeholder="Filter by bytes or meaning"
                on:input=move |event| filter.put(event_target_value(&event))
            />
            <Button
                label="Pause log"
                icon=Icon::PAUSE
                look=Look::IconOnly
                pressed=is_paused
                action=move || is_paused.put(!*is_paused.peek())
            />
            <Button label="Copy log" icon=Icon::COPY look=Look::IconOnly action=copy />
            <Button label="Save log" icon=Icon::DOWNLOAD look=Look::IconOnly action=save />
            <Button label="Clear log" icon=Icon::TRASH look=Look::IconOnly action=clear />
            <Button
                label="Check this kit"
                disabled=move || kit.shared().is_busy
                action=move || commands.send(KitCommand::Check(Checkup::new()))
            />
        </div>
        <div class="log" role="region" aria-label="Log" tabindex="0">
            <div>
                {rows} <When is_so=move || shown.shared().is_empty()>
                    <p class="empty">"Nothing here yet. Send a command below, or press a key."</p>
                </When>
            </div>
        </div>
        <ConsoleInput kit frame history commands notices />
    }
}
