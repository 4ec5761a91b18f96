//! The modal dialogs. The workspace says which one shows, and acts on its answer.

mod arrays;
mod confirmations;
mod export;
mod generate;
mod help;
mod kit_settings;
mod kit_tools;
mod move_frames;
mod pictures;
mod projects;
mod replier;
mod share;
mod sheet;

use super::handles::Root;
use super::prelude::*;
use crate::protocol::ReadScope;
use crate::workspace::{Dialog, DialogKind, Panel, Workspace};
use arrays::ArraysDialog;
use confirmations::{BackupDialog, DeleteClipDialog, EraseDialog, UnsavedDialog};
use export::ExportDialog;
use generate::GenerateDialog;
use help::HelpDialog;
use kit_settings::KitSettingsDialog;
use kit_tools::{KitReportDialog, KitToolsDialog};
use move_frames::MoveFramesDialog;
use pictures::PicturesDialog;
use projects::ProjectsDialog;
use replier::Replier;
use share::ShareDialog;
use sheet::SheetDialog;

/// The names of the backups that are still in memory, oldest first.
fn backup_names(workspace: &Workspace) -> Vec<String> {
    workspace.backups().iter().map(|backup| backup.name.clone()).collect()
}

#[component]
fn PanelDialog(panel: Panel, root: Root, editor: EditorView, kit: KitView, reply: Replier) -> impl IntoView {
    let (project, focus, files) = (editor.project.peek(), editor.focus.peek(), root.sender());
    match panel {
        Panel::Projects => {
            let (library, backups) = (root.memo(Workspace::library), root.memo(backup_names));
            view! { <ProjectsDialog library backups commands=root.sender() projects=root.sender() files reply /> }
                .into_any()
        }
        Panel::Help => view! { <HelpDialog reply /> }.into_any(),
        Panel::Share => view! { <ShareDialog project reply /> }.into_any(),
        Panel::Export => view! { <ExportDialog project focus files reply /> }.into_any(),
        Panel::Generate => view! { <GenerateDialog editor reply /> }.into_any(),
        Panel::KitSettings => view! { <KitSettingsDialog project reply /> }.into_any(),
        Panel::KitTools => {
            let time = |scope| root.read(|workspace| workspace.read_time(scope));
            view! { <KitToolsDialog kit scan_time=time(ReadScope::AllBlocks) backup_time=time(ReadScope::Everything) reply /> }.into_any()
        }
        Panel::MoveFrames => view! { <MoveFramesDialog project focus reply /> }.into_any(),
    }
}

/// It is drawn from how things stand now. The workspace asks again if they change in a way that matters.
#[component]
fn AnyDialog(dialog: Dialog, root: Root, editor: EditorView, kit: KitView) -> impl IntoView {
    let (reply, hardware) = (Replier::new(dialog.id, root.sender()), *editor.hardware.peek());
    let backup_time = root.read(|workspace| workspace.read_time(ReadScope::Everything));
    match &*dialog.kind {
        &DialogKind::Panel(panel) => view! { <PanelDialog panel root editor kit reply /> }.into_any(),
        DialogKind::DeleteClip { name, consequences, .. } => {
            view! { <DeleteClipDialog name=name.clone() consequences=consequences.clone() reply /> }.into_any()
        }
        DialogKind::Unsaved { name, .. } => view! { <UnsavedDialog name=name.clone() reply /> }.into_any(),
        DialogKind::Erase(question) => view! {
            <EraseDialog
                question=question.clone()
                backup_time
                backups=root.read(backup_names)
                files=root.sender()
                reply
            />
        }
        .into_any(),
        DialogKind::Backup { name, flash } => view! {
            <BackupDialog
                name=name.clone()
                model=flash.model()
                kit
                backup_time
                backups=root.read(backup_names)
                files=root.sender()
                reply
            />
        }
        .into_any(),
        DialogKind::Pictures(pictures) => {
            view! { <PicturesDialog pictures=pictures.clone() project=editor.project.peek() reply /> }.into_any()
        }
        DialogKind::Arrays { arrays, .. } => {
            view! { <ArraysDialog interpretations=arrays.interpretations.clone() reply /> }.into_any()
        }
        DialogKind::Sheet { import, failures } => {
            view! { <SheetDialog import=import.clone() failures=failures.clone() hardware model=kit.model reply /> }
                .into_any()
        }
        DialogKind::KitReport(report) => view! { <KitReportDialog report=report.clone() hardware reply /> }.into_any(),
    }
}

#[component]
pub fn Dialogs(root: Root, editor: EditorView, kit: SlimMemo<KitView>) -> impl IntoView {
    let showing = root.memo(|workspace| workspace.dialog().cloned());
    let draw = move |dialog| view! { <AnyDialog dialog root editor kit=*kit.peek() /> }.into_any();
    keyed_list(move || showing.cloned().into_iter().collect(), |dialog: &Dialog| dialog.id, draw)
}
