//! Pictures, firmware source and the Communicator's files.

use std::rc::Rc;
use std::sync::Arc;

use super::replier::Replier;
use crate::browser::worker::WorkerThread;
use crate::editor::Focus;
use crate::formats::file_stem;
use crate::formats::firmware::{ATMEGA88_FLASH, BitOrder, Extent, FirmwareSource, Language, Literals, Order};
use crate::formats::stored::project_file;
use crate::formats::task::Export;
use crate::kit::{Display, KitModel, hex};
use crate::project::Project;
use crate::ui::prelude::*;
use crate::workspace::{Answer, FileCommand};

const PREVIEWED_BYTES: usize = 20_000;
const LANGUAGES: [(Option<Language>, &str); 4] = [
    (Some(Language::C), "C header"),
    (Some(Language::CProgmem), "C header, PROGMEM"),
    (Some(Language::Rust), "Rust module"),
    (None, "Raw binary"),
];
const LITERALS: [(Literals, &str); 2] = [(Literals::Hex, "Hex"), (Literals::Binary, "Binary")];

/// What the order gives, or why there is nothing to show yet.
type SourceOrReason = SlimSignal<Result<FirmwareSource, String>>;

fn follow_order(project: &Project, order: SlimSignal<Order>) -> SourceOrReason {
    let (source, project) = (SlimSignal::new(Err(String::new())), Rc::new(project_file::to_compact(project)));
    let mut worker = Rc::<WorkerThread>::default();
    watch(move || {
        // A second owner is an order still in hand, whose answer is no longer wanted.
        if Rc::strong_count(&worker) > 1 {
            std::mem::take(&mut worker).cancel();
        }
        source.put(Err("Working…".to_owned()));
        let (order, worker, project) = (order.cloned(), worker.clone(), project.clone());
        wasm_bindgen_futures::spawn_local(async move {
            let result = worker.firmware(order, &project).await;
            if !worker.is_cancelled() {
                source.put(result.and_then(|source| source.ok_or_else(|| "There are no frames to export.".to_owned())));
            }
        });
    });
    source
}

#[component]
fn PictureButtons(clip_name: String, is_in_colour: bool, focus: Arc<Focus>, reply: Replier) -> impl IntoView {
    let (id, frame, stem) = (focus.clip.0, focus.frame, file_stem(&clip_name));
    let exports = [
        ("Frame as PNG", format!("{stem} {}.png", frame + 1), Export::FramePng(id, frame)),
        (
            if is_in_colour { "Frame as 24-bit BMP" } else { "Frame as 1-bit BMP" },
            format!("{stem} {}.bmp", frame + 1),
            Export::FrameBmp(id, frame),
        ),
        ("Clip as sprite sheet", format!("{stem}.png"), Export::SpriteSheet(id)),
        ("Clip as GIF", format!("{stem}.gif"), Export::Gif(id)),
    ];
    exports.map(|(label, name, what)| view! { <Button label icon=Icon::DOWNLOAD action=reply.with(Answer::Export(what, name)) /> })
}

#[component]
fn OrderFields(order: SlimSignal<Order>, focus: Arc<Focus>, model: KitModel) -> impl IntoView {
    let extents = [
        (Extent::Project, "Whole project"),
        (Extent::Clip(focus.clip.0), "This clip"),
        (Extent::Frames(focus.clip.0, focus.picked.iter().copied().collect()), "Picked frames"),
    ];
    let set_language = move |chosen: Option<Language>| order.change(|order| order.language = chosen);
    let displays =
        SlimMemo::constant(model.displays().iter().map(|display| (*display, format!("Its {display} clips"))).collect());
    let own_display = order.peek().display;
    let extents = SlimMemo::constant(extents.map(|(extent, name)| (extent, name.to_owned())).into());
    view! {
        <div class="row wrap">
            <ListSelect
                label="What to export"
                is_label_hidden=true
                options=extents
                value=move || order.cloned().extent
                set=move |chosen: Extent| order.change(|order| (order.extent, order.display) = (chosen, own_display))
            />
            <Select
                label="Format"
                is_label_hidden=true
                options=&LANGUAGES
                value=move || order.shared().language
                set=set_language
            />
            <Select
                label="Literals"
                is_label_hidden=true
                options=&LITERALS
                value=move || order.shared().literals
                set=move |chosen: Literals| order.change(|order| order.literals = chosen)
            />
            <When is_so=move || model.is_mixed() && order.shared().extent == Extent::Project>
                <ListSelect
                    label="Display"
                    is_label_hidden=true
                    options=displays
                    value=move || order.shared().display
                    set=move |chosen: Display| order.change(|order| order.display = chosen)
                />
            </When>
            <When is_so=move || model == KitModel::Lcd64x32>
                <Select
                    label="Bit order"
                    is_label_hidden=true
                    options=&BitOrder::NAMED
                    value=move || order.shared().bit_order
                    set=move |chosen: BitOrder| order.change(|order| order.bit_order = chosen)
                />
            </When>
        </div>
    }
}

#[component]
fn SourcePreview(order: SlimSignal<Order>, source: SourceOrReason, files: Sender<FileCommand>) -> impl IntoView {
    let text = move |most: usize| {
        let source = source.shared();
        let bytes = Result::as_ref(&source).map_or(&[][..], |source| &source.bytes[..source.bytes.len().min(most)]);
        match order.peek().language {
            Some(_) => String::from_utf8_lossy(bytes).into_owned(),
            None => bytes.chunks(16).map(|row| hex::spaced(row) + "\n").collect(),
        }
    };
    let cost = move || match &*source.shared() {
        Ok(source) => format!(
            "{}, {}: {} bytes of flash",
            counted(source.frames, "frame"),
            counted(source.distinct_images, "distinct image"),
            source.flash_bytes
        ),
        Err(reason) => reason.clone(),
    };
    let download = move || {
        if let Ok(source) = &*source.peek() {
            files.send(FileCommand::Download(order.peek().file_name(), source.bytes.clone()));
        }
    };
    view! {
        <ReadOnlyText label="Preview" rows=8 text=SlimMemo::new(move || text(PREVIEWED_BYTES)) />
        <div class="row">
            <span class="grow">{cost}</span>
            <CopyButton label="Copy" text=SlimMemo::new(move || text(usize::MAX)) />
            <Button label="Download" icon=Icon::DOWNLOAD disabled=move || source.shared().is_err() action=download />
        </div>
    }
}

#[component]
fn PlayerRow(name: String, order: SlimSignal<Order>, source: SourceOrReason, reply: Replier) -> impl IntoView {
    let size = move || Result::as_ref(&source.shared()).ok().map(|source| source.player_flash_bytes);
    let class = move || if size() > Some(ATMEGA88_FLASH) { "note" } else { "hint" };
    let fit = move || {
        let verdict = if size()? <= ATMEGA88_FLASH { "fits" } else { "will not fit" };
        Some(format!(" About {} bytes, which {verdict} the ATmega88PA's 8 KB.", size()?))
    };
    let export = move || reply.send(Answer::Export(Export::Player(order.peek().bit_order), name.clone()));
    view! {
        <Button label="C player" icon=Icon::DOWNLOAD action=export />
        <span class=class>"The whole project, ready to build for an ATmega88PA or an Arduino." {fit}</span>
    }
}

#[component]
pub fn ExportDialog(
    project: Arc<Project>,
    focus: Arc<Focus>,
    files: Sender<FileCommand>,
    reply: Replier,
) -> impl IntoView {
    let display = project.clip(focus.clip).map_or(project.model().displays()[0], |clip| clip.display);
    let order = SlimSignal::new(Order {
        display,
        extent: Extent::Project,
        language: Some(Language::C),
        literals: Literals::Hex,
        bit_order: BitOrder::MostSignificantFirst,
    });
    let (source, stem, model) = (follow_order(&project, order), file_stem(&project.settings.name), project.model());
    let has_player = !model.is_oled();
    let communicator = Answer::Export(Export::Communicator, format!("{stem}-communicator.zip"));
    let pictures = view! {
        <PictureButtons
            is_in_colour=display.is_in_colour()
            clip_name=project.clip_name(focus.clip).to_owned()
            focus=focus.clone()
            reply
        />
    };
    let buttons = view! { <Button label="Close" action=reply.dismiss() /> };
    view! {
        <Modal title="Export" dismiss=reply.dismiss() buttons=buttons.into_any()>
            <h3>"Pictures"</h3>
            <div class="row wrap">{pictures}</div>
            <h3>"Source for your own board"</h3>
            <OrderFields order focus model />
            <SourcePreview order source files />
            <h3>"Packages"</h3>
            <div class="choices">
                {has_player.then(|| view! { <PlayerRow name=format!("{stem}-player.zip") order source reply /> })}
                <Button label="Communicator zip" icon=Icon::DOWNLOAD action=reply.with(communicator) />
                <span class="hint">"Numbered BMPs and a workbook for NKK's Windows program."</span>
            </div>
        </Modal>
    }
}
