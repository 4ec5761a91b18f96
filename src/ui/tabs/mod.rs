//! The middle panel's tabs.

mod console;
mod console_input;
mod graph;
mod graph_parts;
mod memory;
mod spi;

use super::actions::Performer;
use super::draw::{DrawTab, ViewControls};
use super::on_demand::OnDemand;
use super::prelude::*;
use super::view_state::{CanvasOptions, Tab};
use crate::kit::PerKey;
use crate::project::ClipId;
use crate::workspace::{Build, FileCommand, KitCommand, NoticeCommand, Panel};
use console::ConsoleTab;
use graph::GraphTab;
use memory::MemoryTab;
use spi::SpiTab;

const TABS: [(Tab, &str); 5] =
    [(Tab::Draw, "Draw"), (Tab::Graph, "Chain"), (Tab::Memory, "Memory"), (Tab::Console, "Console"), (Tab::Spi, "SPI")];

#[component]
fn TabList(current: SlimSignal<Tab>) -> impl IntoView {
    let elements = TABS.map(|_| NodeRef::<html::Button>::new());
    let button = move |(index, (tab, name)): (usize, (Tab, &'static str))| {
        let on_key = move |event: ev::KeyboardEvent| {
            let next = match event.key().as_str() {
                "ArrowLeft" => (index + TABS.len() - 1) % TABS.len(),
                "ArrowRight" => (index + 1) % TABS.len(),
                _ => return,
            };
            current.put(TABS[next].0);
            elements[next].get_untracked().map(|element| element.focus());
        };
        view! {
            <button
                type="button"
                role="tab"
                id=format!("tab-{tab:?}")
                node_ref=elements[index]
                aria-selected=move || (current.cloned() == tab).to_string()
                tabindex=move || if current.cloned() == tab { "0" } else { "-1" }
                on:click=move |_| current.put(tab)
                on:keydown=on_key
            >
                {name}
            </button>
        }
    };
    view! {
        <div role="tablist" aria-label="Views">
            {TABS.into_iter().enumerate().map(button).collect_view()}
        </div>
    }
}

/// What the tabs are drawn from.
#[derive(Clone, Copy)]
pub struct TabParts {
    tab: SlimSignal<Tab>,
    editor: EditorView,
    edit: Sender<Edit>,
    built: SlimMemo<Build>,
    showing: SlimMemo<PerKey<Option<ClipId>>>,
    kit: SlimMemo<KitView>,
    line: LineView,
    history: SlimSignal<Vec<String>>,
    commands: Sender<KitCommand>,
    files: Sender<FileCommand>,
    notices: Sender<NoticeCommand>,
}

/// Any but the canvas.
pub fn draw_tab(shown: Tab, parts: TabParts) -> AnyView {
    let TabParts { tab, editor, edit, built, showing, kit, line, history, commands, files, notices } = parts;
    match shown {
        Tab::Draw => ().into_any(),
        Tab::Graph => keyed(
            move || editor.model.cloned(),
            move |_| view! { <GraphTab editor edit showing notices tab /> }.into_any(),
        ),
        Tab::Memory => view! { <MemoryTab built edit files /> }.into_any(),
        Tab::Console => view! { <ConsoleTab line kit frame=editor.frame history commands files notices /> }.into_any(),
        Tab::Spi => view! { <SpiTab line kit /> }.into_any(),
    }
}

#[component]
pub fn Tabs(
    on_demand: OnDemand,
    tab: SlimSignal<Tab>,
    editor: EditorView,
    edit: Sender<Edit>,
    canvas: CanvasOptions,
    performer: Performer,
    built: SlimMemo<Build>,
    showing: SlimMemo<PerKey<Option<ClipId>>>,
    kit: SlimMemo<KitView>,
    line: LineView,
    panels: Sender<Panel>,
    commands: Sender<KitCommand>,
    files: Sender<FileCommand>,
    notices: Sender<NoticeCommand>,
) -> impl IntoView {
    let history = SlimSignal::default();
    let parts = TabParts { tab, editor, edit, built, showing, kit, line, history, commands, files, notices };
    let content = move |shown| match shown {
        Tab::Draw => view! { <DrawTab editor edit canvas performer panels /> }.into_any(),
        other => on_demand.when_loaded(move |views| (views.tab)(other, parts), |explanation| explanation),
    };
    view! {
        <div class="tab-strip">
            <TabList current=tab />
            <div class="row end">
                <When is_so=move || tab.cloned() == Tab::Draw>
                    <ViewControls editor canvas performer />
                </When>
            </div>
        </div>
        <div class="tab-panel" role="tabpanel" aria-labelledby=move || format!("tab-{:?}", tab.cloned())>
            {keyed(move || tab.cloned(), content)}
        </div>
    }
}
