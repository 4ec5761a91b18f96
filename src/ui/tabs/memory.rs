//! Each address of the compiled flash.

use std::sync::Arc;

use crate::formats::file_stem;
use crate::formats::task::Export;
use crate::kit::{Address, Key, Link, Record, hex};
use crate::project::Compiled;
use crate::ui::prelude::*;

const ROW_HEIGHT: usize = 44;
const HEADINGS: [&str; 8] =
    ["Address", "Image", "Clip and frame", "End", "Timer", "Press 1, 2", "At end 1, 2", "Backlight"];

fn link_text(link: Link) -> String {
    if link == Link::UNCHANGED { "–".to_owned() } else { link.to_string() }
}

fn row(app: App, compiled: &Compiled, address: Address, chosen: RwSignal<Option<Address>>) -> Option<AnyView> {
    let (block, (clip, frame)) = (compiled.flash.block(address)?, compiled.locate(address)?);
    let project = app.build.read().project.clone();
    let look = project.clip(clip)?.frames.get(frame).map(frame_look);
    let pair =
        |links: crate::kit::PerKey<Link>| format!("{} {}", link_text(links[Key::One]), link_text(links[Key::Two]));
    let fields = [
        block.end.to_string(),
        format!("{:02X}×{:02X}", block.timer.0, block.timer.1),
        pair(block.on_press),
        pair(block.at_end),
        hex::spaced(&[block.backlight.on, block.backlight.off]),
    ];
    let choose = move |_| {
        chosen.set(Some(address));
        app.edit(|editor| editor.go_to(clip, frame));
    };
    let row = view! {
        <div class="memory-row" role="row" class:current=move || chosen.get() == Some(address)>
            <span role="cell"><button type="button" class="button quiet" title="Show its bytes" on:click=choose><code>{address.to_string()}</code></button></span>
            <span role="cell">{picture(move || look.clone())}</span>
            <span role="cell" class="clip-text">
                <span class="name">{format!("{} #{}", project.clip_name(clip), frame + 1)}</span>
            </span>
            {fields.map(|field| view! { <code role="cell">{field}</code> })}
        </div>
    };
    Some(row.into_any())
}

fn bytes(compiled: &Compiled, address: Option<Address>) -> String {
    let line = |record: Record| format!("{record}  {}\n", hex::spaced(compiled.flash.read(record)));
    address.map(|address| line(Record::Block(address)) + &line(Record::Image(address))).unwrap_or_default()
        + &line(Record::Setup)
}

pub fn memory_tab(app: App) -> AnyView {
    let compiled = move || -> Option<Arc<Compiled>> { app.build.read().compiled.clone().ok() };
    let addresses = Memo::new(move || {
        let is_used = |compiled: &Compiled, address| compiled.flash.contains(Record::Block(address));
        compiled()
            .map_or_else(Vec::new, |compiled| Address::all().filter(|address| is_used(&compiled, *address)).collect())
    });
    let (count, chosen) = (Memo::new(move || addresses.read().len()), RwSignal::new(Some(Address::FIRST)));
    let table = Windowed::vertical(ROW_HEIGHT);
    let export = move |label, extension: &'static str, what: Export| {
        let save = move || {
            app.export(
                what,
                format!("{}-addresses.{extension}", file_stem(&app.project.read_untracked().settings.name)),
            )
        };
        Button::new(label, save).icon(Icon::DOWNLOAD).tooltip("An address map for host programs").view()
    };
    let item = move |index: usize| (move || row(app, &*compiled()?, *addresses.read().get(index)?, chosen)).into_any();
    view! {
        <div class="bar">
            <meter aria-label="Capacity used" max=Address::COUNT value=move || count.get() />
            <span class="grow">{move || format!("{} of {} addresses", count.get(), Address::COUNT)}</span>
            {export("CSV map", "csv", Export::AddressCsv)}
            {export("C header", "h", Export::AddressHeader)}
        </div>
        {problem(move || app.build.read().findings.first().filter(|finding| finding.is_error()).map(|finding| finding.message.clone()))}
        <div class="memory" role="table" aria-label="Memory" aria-rowcount=move || count.get() + 1>
            <div class="memory-row headings" role="row">{HEADINGS.map(|heading| view! { <span role="columnheader">{heading}</span> })}</div>
            <div class="memory-rows" role="rowgroup" node_ref=table.scroller on:scroll=move |_| table.follow_scroll()>{table.items(count, item)}</div>
        </div>
        <pre class="bytes" tabindex="0" role="region" aria-label="Bytes of the chosen address">{move || compiled().map(|compiled| bytes(&compiled, chosen.get()))}</pre>
    }
    .into_any()
}
