//! Pictures, firmware source and the Communicator's files.

use super::{closing, copy_button, read_only_text};
use crate::formats::file_stem;
use crate::formats::firmware::{ATMEGA88_FLASH, BitOrder, Language, Literals, Tables, player_flash_bytes};
use crate::formats::task::Export;
use crate::kit::Model;
use crate::project::Clip;
use crate::ui::prelude::*;
use crate::ui::tabs::BIT_ORDERS;

const PREVIEWED_CHARACTERS: usize = 20_000;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Extent {
    Frames,
    Clip,
    Project,
}

const EXTENTS: [(Extent, &str); 3] =
    [(Extent::Project, "Whole project"), (Extent::Clip, "This clip"), (Extent::Frames, "Picked frames")];
/// `None` is raw binary.
const LANGUAGES: [(Option<Language>, &str); 4] = [
    (Some(Language::C), "C header"),
    (Some(Language::CProgmem), "C header, PROGMEM"),
    (Some(Language::Rust), "Rust module"),
    (None, "Raw binary"),
];
const LITERALS: [(Literals, &str); 2] = [(Literals::Hex, "Hex"), (Literals::Binary, "Binary")];

fn clips_of(app: App, extent: Extent) -> Vec<Clip> {
    let mut clip = app.clip.get();
    match extent {
        Extent::Project => return app.project.read().clips.clone(),
        Extent::Frames => {
            clip.frames =
                std::sync::Arc::new(app.focus.read().picked.iter().map(|index| clip.frames[*index].clone()).collect())
        }
        Extent::Clip => {}
    }
    vec![clip]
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

fn source_section(app: App, order: RwSignal<BitOrder>) -> AnyView {
    let (extent, language, literals) =
        (RwSignal::new(Extent::Project), RwSignal::new(Some(Language::C)), RwSignal::new(Literals::Hex));
    let made = Memo::new(move || {
        let (project, clips) = (app.project.read(), clips_of(app, extent.get()));
        let tables = Tables::new(&project, &clips, order.get());
        let bytes = language
            .get()
            .map_or_else(|| tables.binary(), |language| tables.source(language, literals.get()).into_bytes());
        let size = if language.get().is_some() { tables.flash_bytes() } else { bytes.len() };
        let cost = format!(
            "{}, {}: {size} bytes of flash",
            counted(tables.frame_count(), "frame"),
            counted(tables.image_count(), "distinct image")
        );
        (tables.frame_count() > 0).then_some((bytes, cost))
    });
    let text = move |most: usize| {
        let made = made.read();
        let bytes = made.as_ref().map_or(&[][..], |(bytes, _)| &bytes[..bytes.len().min(most)]);
        if language.get().is_some() {
            String::from_utf8_lossy(bytes).into_owned()
        } else {
            bytes.chunks(16).map(|row| crate::kit::hex::spaced(row) + "\n").collect()
        }
    };
    let save = move || {
        let extension =
            language.get_untracked().map_or("bin", |language| if language == Language::Rust { "rs" } else { "h" });
        made.get_untracked().inspect(|(bytes, _)| app.save_file(&format!("keyflip_images.{extension}"), bytes));
    };
    view! {
        <div class="row wrap">
            {select_fixed("_What to export", &EXTENTS, move || extent.get(), move |chosen| extent.set(chosen))}
            {select_fixed("_Format", &LANGUAGES, move || language.get(), move |chosen| language.set(chosen))}
            {select_fixed("_Literals", &LITERALS, move || literals.get(), move |chosen| literals.set(chosen))}
            {(app.hardware.get().model() == Model::Lcd64x32).then(|| select_fixed("_Bit order", &BIT_ORDERS, move || order.get(), move |chosen| order.set(chosen)))}
        </div>
        {read_only_text("Preview", 8, Memo::new(move || text(PREVIEWED_CHARACTERS)))}
        <div class="row">
            <span class="grow">{move || made.read().as_ref().map_or("There are no frames to export.".to_owned(), |(_, cost)| cost.clone())}</span>
            {copy_button("Copy", Memo::new(move || text(usize::MAX)))}
            {Button::new("Download", save).icon(Icon::DOWNLOAD).disabled(move || made.read().is_none()).view()}
        </div>
    }
    .into_any()
}

fn player_row(app: App, stem: &str, order: RwSignal<BitOrder>) -> AnyView {
    let project = app.project.read();
    let size = player_flash_bytes(&Tables::new(&project, &project.clips, order.get()));
    let fit = if size <= ATMEGA88_FLASH { "which fits" } else { "which will not fit" };
    view! {
        {download(app, "C player", format!("{stem}-player.zip"), move || Export::Player(order.get_untracked()))}
        <span class=if size <= ATMEGA88_FLASH { "hint" } else { "note" }>
            {format!("The whole project, ready to build for an ATmega88PA or an Arduino. About {size} bytes, {fit} the ATmega88PA's 8 KB.")}
        </span>
    }
    .into_any()
}

pub fn export(app: App) -> AnyView {
    let (order, stem) = (RwSignal::new(BitOrder::MostSignificantFirst), file_stem(&app.project.read().settings.name));
    let body = view! {
        <h3>"Pictures"</h3>
        <div class="row wrap">{picture_buttons(app)}</div>
        <h3>"Source for your own board"</h3>
        {source_section(app, order)}
        <h3>"Packages"</h3>
        <div class="choices">
            {(app.hardware.get().model() == Model::Lcd64x32).then(|| player_row(app, &stem, order))}
            {download(app, "Communicator zip", format!("{stem}-communicator.zip"), || Export::Communicator)}
            <span class="hint">"Numbered BMPs and a workbook for NKK's Windows program."</span>
        </div>
    };
    modal(app, "Export", body, [cancel_button(app, "Close")])
}
