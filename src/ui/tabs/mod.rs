//! The middle panel's tabs.

mod console;
mod console_input;
mod graph;
mod memory;
mod spi;

pub use spi::BIT_ORDERS;

use super::draw;
use super::prelude::*;
use super::state::Tab;

const TABS: [(Tab, &str); 5] =
    [(Tab::Draw, "Draw"), (Tab::Graph, "Chain"), (Tab::Memory, "Memory"), (Tab::Console, "Console"), (Tab::Spi, "SPI")];

pub fn tabs(app: App) -> AnyView {
    let current = Memo::new(move || app.tab.get());
    let history = RwSignal::new(Vec::new());
    let elements = TABS.map(|_| NodeRef::<html::Button>::new());
    let tab = move |(index, (tab, name)): (usize, (Tab, &'static str))| {
        let on_key = move |event: ev::KeyboardEvent| {
            let next = match event.key().as_str() {
                "ArrowLeft" => (index + TABS.len() - 1) % TABS.len(),
                "ArrowRight" => (index + 1) % TABS.len(),
                _ => return,
            };
            app.tab.set(TABS[next].0);
            elements[next].get_untracked().map(|element| element.focus());
        };
        view! {
            <button
                type="button"
                role="tab"
                id=format!("tab-{tab:?}")
                node_ref=elements[index]
                aria-selected=move || (current.get() == tab).to_string()
                tabindex=move || if current.get() == tab { "0" } else { "-1" }
                on:click=move |_| app.tab.set(tab)
                on:keydown=on_key
            >
                {name}
            </button>
        }
    };
    let content = move |tab| match tab {
        Tab::Draw => draw::draw_tab(app),
        Tab::Graph => graph::graph_tab(app),
        Tab::Memory => memory::memory_tab(app),
        Tab::Console => console::console_tab(app, history),
        Tab::Spi => spi::spi_tab(app),
    };
    view! {
        <div class="tab-strip">
            <div role="tablist" aria-label="Views">{TABS.into_iter().enumerate().map(tab).collect_view()}</div>
            <div class="row end">{move || (current.get() == Tab::Draw).then(|| draw::view_controls(app))}</div>
        </div>
        <div class="tab-panel" role="tabpanel" aria-labelledby=move || format!("tab-{:?}", current.get())>{keyed(move || current.get(), content)}</div>
    }
    .into_any()
}
