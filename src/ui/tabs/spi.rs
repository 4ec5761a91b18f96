//! What the emulated 64x32 displays receive, and a player for bytes from one's own firmware.

use crate::emulator::{ReplayStep, replay};
use crate::formats::byte_text;
use crate::kit::spi::{BitOrder, DisplayCommand};
use crate::kit::{BacklightKind, Colour, Key, Model, Moment, hex};
use crate::ui::prelude::*;

pub const BIT_ORDERS: [(BitOrder, &str); 2] =
    [(BitOrder::MostSignificantFirst, "MSB first"), (BitOrder::LeastSignificantFirst, "LSB first")];
const MOST_STEPS_SHOWN: usize = 300;

fn abridged(bytes: &[u8]) -> String {
    if bytes.len() > 4 { format!("{} … ({})", hex::spaced(&bytes[..3]), bytes.len()) } else { hex::spaced(bytes) }
}

fn received_row((at, command): (Moment, DisplayCommand)) -> AnyView {
    let (bytes, meaning) = (command.to_bytes(), command.to_string());
    let image = if let DisplayCommand::Image(image) = command {
        Some(picture(move || Some((image.clone(), Colour::WHITE))))
    } else {
        None
    };
    view! {
        <div class="spi-row" title=hex::spaced(&bytes)>
            <span class="hint">{timestamp(at)}</span>
            <span>{abridged(&bytes)}</span>
            <span class="row meaning">{meaning} {image}</span>
        </div>
    }
    .into_any()
}

fn received(app: App, key: Key) -> AnyView {
    let history = Memo::new(move || {
        app.traffic.track();
        app.simulator.simulation.read_value().rig.kit().spi_history(key)
    });
    view! {
        <section>
            <h3>{format!("Display {} receives", key.number())}</h3>
            <div class="log" role="region" aria-label=format!("SPI bytes of {key}") tabindex="0">
                <div>{move || history.get().into_iter().map(received_row).collect_view()}</div>
            </div>
        </section>
    }
    .into_any()
}

fn player() -> AnyView {
    let (text, order, chosen) =
        (RwSignal::new(String::new()), RwSignal::new(BitOrder::MostSignificantFirst), RwSignal::new(usize::MAX));
    let steps = Memo::new(move || match byte_text::parse(&text.read()) {
        Err(byte_text::ByteTextError::Empty) => Ok(Vec::new()),
        parsed => parsed.map(|bytes| replay(&bytes, order.get())),
    });
    let face = Memo::new(move || {
        steps
            .read()
            .as_ref()
            .ok()
            .and_then(|steps| steps.get(chosen.get()).or(steps.last()).map(|step| step.face.clone()))
    });
    let row = move |(index, step): (usize, &ReplayStep)| {
        view! {
            <button type="button" class="spi-row" aria-pressed=move || (chosen.get() == index).to_string() on:click=move |_| chosen.set(index)>
                <span class="hint">{format!("+{}", step.offset)}</span>
                <span>{abridged(&step.bytes)}</span>
                <span class="meaning">{step.meaning.clone()}</span>
            </button>
        }
    };
    let state = move || {
        let face = face.get()?;
        Some(format!("{}, brightness {}", BacklightKind::Rgb64.colour(face.backlight).name(), face.level.value()))
    };
    view! {
        <section class="spi-player">
            <div class="stack">
                {text_area("Play your own firmware's bytes", "41 DF 40 C3 55 00 …", 4, text)}
                {select_fixed("Sent", &BIT_ORDERS, move || order.get(), move |chosen| order.set(chosen))}
                {problem(move || steps.get().err().map(|error| error.to_string()))}
            </div>
            <div class="spi-steps" role="group" aria-label="Decoded bytes">
                {move || steps.read().as_ref().ok().map(|steps| steps.iter().enumerate().take(MOST_STEPS_SHOWN).map(row).collect_view())}
            </div>
            <figure>
                {picture(move || face.get().map(|face| (face.picture, BacklightKind::Rgb64.colour(face.backlight))))}
                <figcaption class="hint">{move || state().unwrap_or_else(|| "Paste bytes to see the display.".to_owned())}</figcaption>
            </figure>
        </section>
    }
    .into_any()
}

pub fn spi_tab(app: App) -> AnyView {
    let obstacle = Memo::new(move || match (app.hardware.get().model(), app.connection.attachment.get()) {
        (Model::Lcd36x24, _) => {
            Some("Only the 64x32 display takes SPI commands. Choose such a kit in Kit settings to watch them.")
        }
        (_, Some(_)) => Some("A real kit does not report its SPI bytes. Disconnect it to watch the emulator's."),
        _ => None,
    });
    let live = move || match obstacle.get() {
        Some(obstacle) => view! { <p class="empty">{obstacle}</p> }.into_any(),
        None => Key::BOTH.map(|key| received(app, key)).into_any(),
    };
    view! { <div class="spi-live">{live}</div> {player()} }.into_any()
}
