//! What the emulated 64x32 displays receive, and a player for bytes from one's own firmware.

use crate::emulator::{ReplayStep, replay};
use crate::formats::byte_text::{self, ByteTextError};
use crate::kit::spi::{BitOrder, DisplayCommand};
use crate::kit::{BacklightKind, Colour, Key, KitModel, Moment, hex};
use crate::ui::prelude::*;

const MOST_STEPS_SHOWN: usize = 300;

fn abridged(bytes: &[u8]) -> String {
    if bytes.len() > 4 { format!("{} … ({})", hex::spaced(&bytes[..3]), bytes.len()) } else { hex::spaced(bytes) }
}

#[component]
fn ReceivedRow(at: Moment, command: DisplayCommand) -> impl IntoView {
    let (bytes, meaning) = (command.to_bytes(), command.to_string());
    let image = match command {
        DisplayCommand::Image(image) => {
            Some(view! { <Picture look=SlimMemo::constant(Some((image, Colour::WHITE))) /> })
        }
        _ => None,
    };
    view! {
        <div class="spi-row" title=hex::spaced(&bytes)>
            <span class="hint">{timestamp(at)}</span>
            <span>{abridged(&bytes)}</span>
            <span class="row meaning">{meaning} {image}</span>
        </div>
    }
}

#[component]
fn Received(key: Key, line: LineView, is_paused: SlimSignal<bool>, clearings: Trigger) -> impl IntoView {
    let (history, mut is_first_run) = (SlimSignal::<Vec<(Moment, DisplayCommand)>>::default(), true);
    let cleared = SlimSignal::new(None);
    watch(move || {
        clearings.track();
        if !std::mem::take(&mut is_first_run) {
            cleared.put(line.spi_history(key).pop());
            history.put(Vec::new());
        }
    });
    watch(move || {
        line.follow();
        if !is_paused.cloned() {
            let mut all = line.spi_history(key);
            let last_cleared = all.iter().rposition(|entry| Some(entry) == cleared.peek().as_ref().as_ref());
            history.put_if_changed(all.split_off(last_cleared.map_or(0, |index| index + 1)));
        }
    });
    let rows =
        move || history.cloned().into_iter().map(|(at, command)| view! { <ReceivedRow at command /> }).collect_view();
    view! {
        <section>
            <h3>{format!("Display {} receives", key.number())}</h3>
            <div class="log" role="region" aria-label=format!("SPI bytes of {key}") tabindex="0">
                <div>{rows}</div>
            </div>
        </section>
    }
}

#[component]
fn Player() -> impl IntoView {
    let (text, order) = (SlimSignal::<String>::default(), SlimSignal::new(BitOrder::MostSignificantFirst));
    let chosen = SlimSignal::new(usize::MAX);
    let steps = SlimMemo::new(move || match byte_text::parse(&text.shared()) {
        Err(ByteTextError::Empty) => Ok(Vec::new()),
        parsed => parsed.map(|bytes| replay(&bytes, order.cloned())),
    });
    let face = SlimMemo::new(move || {
        let steps = steps.shared();
        let steps = steps.as_deref().ok()?;
        steps.get(chosen.cloned()).or(steps.last()).map(|step| step.face.clone())
    });
    let row = move |(index, step): (usize, &ReplayStep)| {
        view! {
            <button
                type="button"
                class="spi-row"
                aria-pressed=move || (chosen.cloned() == index).to_string()
                on:click=move |_| chosen.put(index)
            >
                <span class="hint">{format!("+{}", step.offset)}</span>
                <span>{abridged(&step.bytes)}</span>
                <span class="meaning">{step.meaning.clone()}</span>
            </button>
        }
    };
    let rows = move || steps.shared().iter().flatten().enumerate().take(MOST_STEPS_SHOWN).map(row).collect_view();
    let caption = move || match face.cloned() {
        Some(face) => {
            format!("{}, brightness {}", BacklightKind::Rgb64.colour(face.backlight).name(), face.level.value())
        }
        None => "Paste bytes to see the display.".to_owned(),
    };
    view! {
        <section class="spi-player">
            <div class="stack">
                <TextArea
                    label="Play your own firmware's bytes"
                    placeholder="41 DF 40 C3 55 00 …"
                    rows=4
                    value=text
                />
                <Select label="Sent" options=&BitOrder::NAMED value=order set=order />
                <Problem message=move || steps.cloned().err().map(|error| error.to_string()) />
            </div>
            <div class="spi-steps" role="group" aria-label="Decoded bytes">
                {rows}
            </div>
            <figure>
                <Picture look=move || {
                    face.cloned().map(|face| (face.picture, BacklightKind::Rgb64.colour(face.backlight)))
                } />
                <figcaption class="hint">{caption}</figcaption>
            </figure>
        </section>
    }
}

#[component]
pub fn SpiTab(line: LineView, kit: SlimMemo<KitView>) -> impl IntoView {
    let obstacle = SlimMemo::new(move || match (kit.shared().model, kit.shared().attachment) {
        (model, _) if model != KitModel::Lcd64x32 => {
            Some("Only the 64x32 display takes SPI commands. Choose such a kit in Kit settings to watch them.")
        }
        (_, Some(_)) => Some("A real kit does not report its SPI bytes. Disconnect it to watch the emulator's."),
        _ => None,
    });
    let (is_paused, clearings) = (SlimSignal::new(false), Trigger::new());
    let live = move || match obstacle.cloned() {
        Some(obstacle) => view! { <p class="empty">{obstacle}</p> }.into_any(),
        None => Key::BOTH.map(|key| view! { <Received key line is_paused clearings /> }).into_any(),
    };
    view! {
        <div class="bar" hidden=move || obstacle.shared().is_some()>
            <Button label="Pause" icon=Icon::PAUSE pressed=is_paused action=move || is_paused.put(!*is_paused.peek()) />
            <Button label="Clear" icon=Icon::CLEAR action=move || clearings.notify() />
        </div>
        <div class="spi-live">{live}</div>
        <Player />
    }
}
