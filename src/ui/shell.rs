//! The window: which panel goes where, and what each is handed.

use super::actions::Performer;
use super::clip_inspector::ClipInspector;
use super::clip_list::ClipList;
use super::dialogs::Dialogs;
use super::footer::Footer;
use super::handles::Root;
use super::header::Header;
use super::input::WindowInput;
use super::kit::{Checks, ConnectionPanel, EmulatorPace, KitPanel};
use super::on_demand::{FetchViews, OnDemand};
use super::prelude::*;
use super::tabs::Tabs;
use super::view_state::{CanvasOptions, Tab};
use super::viewer::{Viewer, ViewerBar};
use crate::browser::runtime::{Keys, Runtime, Update};
use crate::browser::{offline, page};
use crate::kit::PerKey;
use crate::workspace::{MainView, Workspace};

/// Closing a dialog before it is removed is what returns the focus to where it was.
fn close_dialog_when_it_changes(runtime: &'static Runtime) -> impl Fn() {
    let showing = std::cell::Cell::new(None);
    move || {
        let current = runtime.read(|workspace| workspace.dialog().map(|dialog| dialog.id));
        if showing.replace(current) != current {
            page::close_dialog();
        }
    }
}

#[component]
pub fn Shell(runtime: &'static Runtime, fetch_views: FetchViews) -> impl IntoView {
    let (root, tab, canvas) = (Root::new(runtime), SlimSignal::new(Tab::Draw), CanvasOptions::default());
    let (keys, pace) = (SlimSignal::<Keys>::default(), SlimSignal::<EmulatorPace>::default());
    let (viewer, on_demand) = (Viewer::new(), OnDemand::new(fetch_views));
    let follow_dialog = close_dialog_when_it_changes(runtime);
    runtime.start(move |update| match update {
        Update::Workspace => {
            follow_dialog();
            root.workspace_changed.notify();
        }
        Update::Keys(shown) => {
            keys.put_if_changed(shown);
            root.line_changed.notify();
        }
        Update::EmulatorPace { is_paused, percent } => pace.put_if_changed(EmulatorPace { is_paused, percent }),
        Update::Reveal(MainView::Canvas) => tab.put(Tab::Draw),
        Update::Reveal(MainView::Console) => tab.put(Tab::Console),
        Update::Reveal(MainView::Keys) => viewer.show_on_a_phone(),
    });
    let is_update_waiting = SlimSignal::new(false);
    wasm_bindgen_futures::spawn_local(offline::install(move || is_update_waiting.put(true)));

    let (editor, edit, kit) = (root.editor(), root.sender(), root.memo(KitView::of));
    let built = SlimMemo::by_identity(move || root.read(|workspace| workspace.build().clone()));
    let showing = SlimMemo::new(move || {
        let keys = keys.shared();
        PerKey::from_fn(|key| built.shared().clip_showing(key, keys.shown[key]?, keys.faces[key].as_ref()?))
    });
    let performer = Performer::new(edit, canvas, root.sender(), root.sender(), root.sender());
    let clips_showing = SlimMemo::new(move || showing.cloned().map(|shown| shown.map(|(clip, _)| clip)));
    let document = root.memo(Workspace::document);
    watch(move || {
        document.shared();
        canvas.is_playing.put(false);
    });
    watch(move || page::set_title(&format!("{} – Keyflip", editor.project.shared().settings.name)));
    let skip = move || {
        tab.put(Tab::Draw);
        request_animation_frame(|| page::focus(".canvas"));
    };
    view! {
        <div class="app" class:viewer=move || viewer.is_showing()>
            <ViewerBar viewer editor />
            <div class="skip">
                <Button label="Skip to the canvas" look=Look::Primary action=skip />
            </div>
            <Header editor edit performer panels=root.sender() projects=root.sender() files=root.sender() />
            <aside class="clips panel" aria-label="Clips and links">
                <ClipList editor edit performer panels=root.sender() projects=root.sender() />
                <ClipInspector editor edit built panels=root.sender() />
            </aside>
            <main class="workspace panel">
                <Tabs
                    on_demand
                    tab
                    editor
                    edit
                    canvas
                    performer
                    built
                    showing=clips_showing
                    kit
                    line=root.line()
                    panels=root.sender()
                    commands=root.sender()
                    files=root.sender()
                    notices=root.sender()
                />
            </main>
            <aside class="kit panel" aria-label="Kit">
                <KitPanel
                    editor
                    edit
                    kit
                    keys=keys
                    pace=pace
                    showing
                    panels=root.sender()
                    commands=root.sender()
                    emulator=root.sender()
                />
                <ConnectionPanel
                    kit
                    hardware=editor.hardware
                    built
                    line=root.line()
                    panels=root.sender()
                    commands=root.sender()
                />
                <Checks built edit tab panels=root.sender() />
            </aside>
            <Footer
                status=root.memo(|workspace| workspace.status().cloned())
                alert=root.memo(|workspace| workspace.alert().cloned())
                progress=root.memo(Workspace::work_progress)
                save_state=root.memo(Workspace::save_state)
                is_update_waiting
                notices=root.sender()
                files=root.sender()
            />
        </div>
        <Dialogs on_demand root editor kit />
        <WindowInput
            on_demand
            editor
            edit
            performer
            tab
            has_dialog=root.memo(|workspace| workspace.dialog().is_some())
            files=root.sender()
            emulator=root.sender()
        />
    }
}
