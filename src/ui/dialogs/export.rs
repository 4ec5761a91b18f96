//! Pictures, firmware source and the Communicator's files.

use std::rc::Rc;

use super::{closing, copy_button, read_only_text};
use crate::browser::worker::Helper;
use crate::formats::file_stem;
use crate::formats::firmware::{ATMEGA88_FLASH, BitOrder, Extent, FirmwareSource, Language, Literals, Order};
use crate::formats::stored::project_file;
use crate::formats::task::Export;
use crate::kit::{Model, hex};
use crate::ui::prelude::*;
use crate::ui::tabs::BIT_ORDERS;

const PREVIEWED_BYTES: usize = 20_000;
const LANGUAGES: [(Option<Language>, &str); 4] = [
    (Some(Language::C), "C header"),
    (Some(Language::CProgmem), "C header, PROGMEM"),
    (Some(Language::Rust), "Rust module"),
    (None, "Raw binary"),
];
const LITERALS: [(Literals, &str); 2] = [(Literals::Hex, "Hex"), (Literals::Binary, "Binary")];

/// What the order gives, or why there is nothing to show yet.
type Making = RwSignal<Result<FirmwareSource, String>>;

fn follow_order(app: App, order: RwSignal<Order>) -> Making {
    let (made, project) = (RwSignal::new(Err(String::new())), Rc::new(project_file::to_compact(&app.project.read())));
    let mut helper = Rc::<Helper>::default();
    effect(move || {
        // A second owner is an order still in hand, whose answer is no longer wanted.
        if Rc::strong_count(&helper) > 1 {
            std::mem::take(&mut helper).cancel();
        }
        made.set(Err("Working…".to_owned()));
        let (order, helper, project) = (order.get(), helper.clone(), project.clone());
        wasm_bindgen_futures::spawn_local(async move {
            let result = helper.firmware(order, &project).await;
            if Rc::strong_count(&helper) > 1 {
                made.set(result.and_then(|made| made.ok_or_else(|| "There are no frames to export.".to_owned())));
            }
        });
    });
    made
}

fn download(app: App, label: &str, name: String, what: impl Fn() -> Export + Send + Sync + 'static) -> AnyView {
    closing(app, label, move || app.export(what(), name.clone())).icon(Icon::DOWNLOAD).view()
}

fn picture_buttons(app: App) -> Vec<AnyView> {
    let (clip, frame) = (app.clip.get(), app.focus.get().frame);
    let (id, stem) = (clip.id.0, file_stem(&clip.name));
    let exports = [
        ("Frame as PNG", format!("{stem} {}.png", frame + 1), Export::FramePng(id, frame)),
        ("Frame as 1-bit BMP", format!("{stem} {}.bmp", frame + 1), Export::FrameBmp(id, frame)),
        ("Clip as sprite sheet", format!("{stem}.png"), Export::SpriteSheet(id)),
        ("Clip as GIF", format!("{stem}.gif"), Export::Gif(id)),
    ];
    exports.map(|(label, name, what)| download(app, label, name, move || what)).into()
}

fn order_fields(app: App, order: RwSignal<Order>) -> AnyView {
    let extents = move || {
        let focus = app.focus.get();
        let extents = [
            (Extent::Project, "Whole project"),
            (Extent::Clip(focus.clip.0), "This clip"),
            (Extent::Frames(focus.clip.0, focus.picked.into_iter().collect()), "Picked frames"),
        ];
        extents.map(|(extent, name)| (extent, name.to_owned())).into()
    };
    let bit_order = || {
        select_fixed(
            "_Bit order",
            &BIT_ORDERS,
            move || order.read().bit_order,
            move |chosen| order.write().bit_order = chosen,
        )
    };
    view! {
        <div class="row wrap">
            {select("_What to export", extents, move || order.get().extent, move |chosen| order.write().extent = chosen)}
            {select_fixed("_Format", &LANGUAGES, move || order.read().language, move |chosen| order.write().language = chosen)}
            {select_fixed("_Literals", &LITERALS, move || order.read().literals, move |chosen| order.write().literals = chosen)}
            {(app.hardware.get().model() == Model::Lcd64x32).then(bit_order)}
        </div>
    }
    .into_any()
}

fn source_preview(app: App, order: RwSignal<Order>, made: Making) -> AnyView {
    let text = move |most: usize| {
        let made = made.read();
        let bytes = made.as_ref().map_or(&[][..], |made| &made.bytes[..made.bytes.len().min(most)]);
        match order.read_untracked().language {
            Some(_) => String::from_utf8_lossy(bytes).into_owned(),
            None => bytes.chunks(16).map(|row| hex::spaced(row) + "\n").collect(),
        }
    };
    let cost = move || match &*made.read() {
        Ok(made) => format!(
            "{}, {}: {} bytes of flash",
            counted(made.frames, "frame"),
            counted(made.distinct_images, "distinct image"),
            made.flash_bytes
        ),
        Err(reason) => reason.clone(),
    };
    let save = move || {
        let extension = order
            .read_untracked()
            .language
            .map_or("bin", |language| if language == Language::Rust { "rs" } else { "h" });
        if let Ok(made) = &*made.read_untracked() {
            app.save_file(&format!("keyflip_images.{extension}"), &made.bytes);
        }
    };
    view! {
        {read_only_text("Preview", 8, Memo::new(move || text(PREVIEWED_BYTES)))}
        <div class="row">
            <span class="grow">{cost}</span>
            {copy_button("Copy", Memo::new(move || text(usize::MAX)))}
            {Button::new("Download", save).icon(Icon::DOWNLOAD).disabled(move || made.read().is_err()).view()}
        </div>
    }
    .into_any()
}

fn player_row(app: App, stem: &str, order: RwSignal<Order>, made: Making) -> AnyView {
    let size = Memo::new(move || made.read().as_ref().ok().map(|made| made.player_flash_bytes));
    let class = move || if size.get() > Some(ATMEGA88_FLASH) { "note" } else { "hint" };
    let fit = move || {
        let verdict = if size.get()? <= ATMEGA88_FLASH { "fits" } else { "will not fit" };
        Some(format!(" About {} bytes, which {verdict} the ATmega88PA's 8 KB.", size.get()?))
    };
    view! {
        {download(app, "C player", format!("{stem}-player.zip"), move || Export::Player(order.read_untracked().bit_order))}
        <span class=class>
            "The whole project, ready to build for an ATmega88PA or an Arduino." {fit}
        </span>
    }
    .into_any()
}

pub fn export(app: App) -> AnyView {
    let first = Order {
        extent: Extent::Project,
        language: Some(Language::C),
        literals: Literals::Hex,
        bit_order: BitOrder::MostSignificantFirst,
    };
    let (order, stem) = (RwSignal::new(first), file_stem(&app.project.read().settings.name));
    let made = follow_order(app, order);
    let body = view! {
        <h3>"Pictures"</h3>
        <div class="row wrap">{picture_buttons(app)}</div>
        <h3>"Source for your own board"</h3>
        {order_fields(app, order)}
        {source_preview(app, order, made)}
        <h3>"Packages"</h3>
        <div class="choices">
            {(app.hardware.get().model() == Model::Lcd64x32).then(|| player_row(app, &stem, order, made))}
            {download(app, "Communicator zip", format!("{stem}-communicator.zip"), || Export::Communicator)}
            <span class="hint">"Numbered BMPs and a workbook for NKK's Windows program."</span>
        </div>
    };
    modal(app, "Export", body, [cancel_button(app, "Close")])
}
