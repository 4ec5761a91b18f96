//! Each address of the compiled flash.

use std::sync::Arc;

use crate::formats::file_stem;
use crate::formats::task::Export;
use crate::kit::{Address, Block, Display, Key, KitModel, Link, LinkSlot, Record, hex};
use crate::project::Compiled;
use crate::ui::prelude::*;
use crate::workspace::{Build, FileCommand};

const ROW_HEIGHT: usize = 44;

fn headings(model: KitModel) -> [&'static str; 8] {
    let [press, end] =
        if model.has_one_key() { ["Top, middle", "Bottom, at end"] } else { ["Press 1, 2", "At end 1, 2"] };
    [
        "Address",
        "Image",
        "Clip and frame",
        "End",
        "Timer",
        press,
        end,
        if model.is_oled() { "Image code" } else { "Backlight" },
    ]
}

fn link_pair(block: Block, slots: &[LinkSlot]) -> String {
    let text = |link: Link| if link == Link::UNCHANGED { "–".to_owned() } else { link.to_string() };
    slots.iter().map(|slot| text(block.link(*slot))).collect::<Vec<_>>().join(" ")
}

#[component]
fn MemoryRow(
    address: Address,
    display: Display,
    built: Arc<Build>,
    chosen: SlimSignal<Address>,
    edit: Sender<Edit>,
) -> impl IntoView {
    let compiled = built.compiled.as_ref().ok()?;
    let (block, (copy, frame)) =
        (compiled.flash.block(address)?, compiled.copies_at(address).find(|(copy, _)| copy.display == display)?);
    let model = compiled.flash.model();
    let clip = compiled.expanded.draft.clip(copy.clip)?;
    let look = SlimMemo::constant(clip.frames.get(frame).map(frame_look));
    let only_for = Key::BOTH
        .into_iter()
        .find(|key| !copy.keys[key.other()] && !model.has_one_key())
        .map(|key| format!("for {key}"));
    let fields = [
        block.end.to_string(),
        block.timer.duration(built.project.hardware().timer_unit).map_or("–".to_owned(), in_milliseconds),
        link_pair(block, &model.facts().links[..2]),
        link_pair(block, &model.facts().links[2..]),
        if model.is_oled() {
            hex::spaced(&[display.code()])
        } else {
            hex::spaced(&[block.backlight.on, block.backlight.off])
        },
    ];
    let (origin, origin_frame) = compiled.origin(copy.clip, frame);
    let name = if origin == copy.clip { format!("{} #{}", clip.name, frame + 1) } else { clip.name.clone() };
    let choose = move |_| {
        chosen.put(address);
        edit.apply(move |editor| editor.go_to(origin, origin_frame));
    };
    Some(view! {
        <div class="memory-row" role="row" class:current=move || chosen.cloned() == address>
            <span role="cell">
                <button type="button" class="button quiet" title="Show its bytes" on:click=choose>
                    <code>{address.to_string()}</code>
                </button>
            </span>
            <span role="cell">
                <Picture look />
            </span>
            <span role="cell" class="clip-text">
                <span class="name" title=name.clone()>
                    {name.clone()}
                </span>
                <span class="hint">{only_for}</span>
            </span>
            {fields.map(|field| view! { <code role="cell">{field}</code> })}
        </div>
    })
}

fn bytes(compiled: &Compiled, address: Address) -> String {
    let line = |record: Record| format!("{record}  {}\n", hex::spaced(compiled.flash.read(record)));
    let images = compiled.copies_at(address).map(|(copy, _)| Record::Image(copy.display, address));
    [Record::Block(address)].into_iter().chain(images).chain([Record::Setup]).map(line).collect()
}

#[component]
pub fn MemoryTab(built: SlimMemo<Build>, edit: Sender<Edit>, files: Sender<FileCommand>) -> impl IntoView {
    let compiled = move || built.shared().compiled.clone().ok();
    let images = SlimMemo::new(move || {
        let place =
            |(record, _)| if let Record::Image(display, address) = record { Some((address, display)) } else { None };
        let Some(compiled) = compiled() else { return Vec::new() };
        let images: Vec<_> = compiled.flash.records().filter_map(place).collect();
        images
    });
    let (count, chosen) = (SlimMemo::new(move || images.shared().len()), SlimSignal::new(Address::FIRST));
    let used = SlimMemo::new(move || images.shared().chunk_by(|one, other| one.0 == other.0).count());
    let model = SlimMemo::new(move || built.shared().project.model());
    let table = Windowed::vertical(ROW_HEIGHT);
    let export_button = move |label: &'static str, extension: &'static str, what: Export| {
        let name = move || format!("{}-addresses.{extension}", file_stem(&built.peek().project.settings.name));
        view! {
            <Button
                label
                icon=Icon::DOWNLOAD
                tooltip="An address map for host programs"
                action=move || files.send(FileCommand::Export(what, name()))
            />
        }
    };
    let row = move |index: usize| {
        let address = move || images.shared().get(index).copied();
        (move || {
            address()
                .zip(Some(built.shared()))
                .map(|((address, display), built)| view! { <MemoryRow address display built chosen edit /> })
        })
        .into_any()
    };
    let error = move || {
        built.shared().findings.first().filter(|finding| finding.is_error()).map(|finding| finding.message.clone())
    };
    view! {
        <div class="bar">
            <meter aria-label="Capacity used" max=move || model.cloned().capacity() value=move || used.cloned() />
            <span class="grow">{move || format!("{} of {} addresses", used.cloned(), model.cloned().capacity())}</span>
            {export_button("CSV map", "csv", Export::AddressCsv)}
            {export_button("C header", "h", Export::AddressHeader)}
        </div>
        <Problem message=error />
        <div class="memory" role="table" aria-label="Memory" aria-rowcount=move || count.cloned() + 1>
            <div class="memory-row headings" role="row">
                {move || headings(model.cloned()).map(|heading| view! { <span role="columnheader">{heading}</span> })}
            </div>
            <div class="memory-rows" role="rowgroup" node_ref=table.scroller on:scroll=move |_| table.follow_scroll()>
                {table.items(count, row)}
            </div>
        </div>
        <pre class="bytes" tabindex="0" role="region" aria-label="Bytes of the chosen address">
            {move || compiled().map(|compiled| bytes(&compiled, chosen.cloned()))}
        </pre>
    }
}
