//! The modal dialogs. The workspace says which one shows, and acts on its answer.

mod arrays;
mod confirmations;
mod conversion_fields;
mod export;
mod generate;
mod help;
mod kit_settings;
mod kit_tools;
mod menu;
mod move_frames;
mod original;
mod pictures;
mod projects;
mod replace;
mod replier;
mod share;
mod sheet;
mod sources;

use super::handles::Root;
use super::on_demand::OnDemand;
use super::prelude::*;
use crate::editor::MenuForm;
use crate::protocol::ReadScope;
use crate::workspace::{Dialog, DialogId, DialogKind, Panel, Workspace};
use arrays::ArraysDialog;
use confirmations::{BackupDialog, DeleteClipDialog, EraseDialog, KitCodeDialog, MisfitDialog, UnsavedDialog};
use export::ExportDialog;
use generate::{GenerateDialog, GeneratorForm};
use help::HelpDialog;
use kit_settings::KitSettingsDialog;
use kit_tools::{KitReportDialog, KitToolsDialog};
use menu::{MenuDialog, MenuDraft};
use move_frames::MoveFramesDialog;
use pictures::PicturesDialog;
use projects::ProjectsDialog;
use replace::ReplaceDialog;
use replier::Replier;
use share::ShareDialog;
use sheet::SheetDialog;

/// The names of the backups that are still in memory, oldest first.
fn backup_names(workspace: &Workspace) -> Vec<String> {
    workspace.backups().iter().map(|backup| backup.name.clone()).collect()
}

/// What has been typed into the dialogs that keep it.
#[derive(Clone, Copy)]
struct Forms {
    generator: GeneratorForm,
    new_menu: MenuDraft,
}

#[component]
fn PanelDialog(
    panel: Panel,
    forms: Forms,
    root: Root,
    editor: EditorView,
    kit: KitView,
    reply: Replier,
) -> impl IntoView {
    let (project, focus, files) = (editor.project.peek(), editor.focus.peek(), root.sender());
    let edit = root.sender();
    match panel {
        Panel::Projects => {
            let (library, backups) = (root.memo(Workspace::library), root.memo(backup_names));
            view! {
                <ProjectsDialog
                    fonts=editor.fonts
                    library
                    backups
                    commands=root.sender()
                    projects=root.sender()
                    files
                    reply
                />
            }
            .into_any()
        }
        Panel::Help => view! { <HelpDialog model=project.model() reply /> }.into_any(),
        Panel::Share => view! { <ShareDialog project reply /> }.into_any(),
        Panel::Export => view! { <ExportDialog project focus files reply /> }.into_any(),
        Panel::Generate => view! { <GenerateDialog editor edit form=forms.generator reply /> }.into_any(),
        Panel::NewMenu | Panel::EditMenu => {
            let of_clip = || MenuDraft::of(MenuForm::of(&editor.clip.peek()));
            let draft = if panel == Panel::NewMenu { forms.new_menu } else { of_clip() };
            view! { <MenuDialog editor edit draft reply /> }.into_any()
        }
        Panel::Replace => view! { <ReplaceDialog editor reply /> }.into_any(),
        Panel::KitSettings => view! { <KitSettingsDialog project reply /> }.into_any(),
        Panel::KitTools => {
            let time = |scope| root.read(|workspace| workspace.read_time(scope));
            view! {
                <KitToolsDialog
                    kit
                    commands=root.sender()
                    scan_time=time(ReadScope::AllBlocks)
                    backup_time=time(ReadScope::Everything)
                    reply
                />
            }
            .into_any()
        }
        Panel::MoveFrames => view! { <MoveFramesDialog project focus reply /> }.into_any(),
    }
}

/// It is drawn from how things stand now. The workspace asks again if they change in a way that matters.
#[component]
fn AnyDialog(dialog: Dialog, forms: Forms, root: Root, editor: EditorView, kit: KitView) -> impl IntoView {
    let (reply, hardware) = (Replier::new(dialog.id, root.sender()), *editor.hardware.peek());
    let backup_time = root.read(|workspace| workspace.read_time(ReadScope::Everything));
    match &*dialog.kind {
        &DialogKind::Panel(panel) => view! { <PanelDialog panel forms root editor kit reply /> }.into_any(),
        DialogKind::DeleteClips { what, consequences, .. } => {
            view! { <DeleteClipDialog what=what.clone() consequences=consequences.clone() reply /> }.into_any()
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
        DialogKind::Pictures(pictures) => view! { <PicturesDialog pictures=pictures.clone() project=editor.project.peek() focus=editor.focus.peek() reply /> }
        .into_any(),
        DialogKind::Arrays { name, arrays } => {
            view! { <ArraysDialog name=name.clone() arrays=arrays.clone() model=hardware.model() reply /> }.into_any()
        }
        DialogKind::Sheet { import, failures } => {
            view! { <SheetDialog import=import.clone() failures=failures.clone() hardware model=kit.model reply /> }
                .into_any()
        }
        DialogKind::KitCode(script) => view! { <KitCodeDialog script=script.clone() model=kit.model reply /> }.into_any(),
        DialogKind::Misfit(misfit) => view! { <MisfitDialog misfit=(**misfit).clone() reply /> }.into_any(),
        DialogKind::KitReport(report) => view! { <KitReportDialog report=report.clone() hardware reply /> }.into_any(),
    }
}

#[derive(Clone, Copy)]
pub struct DialogParts {
    root: Root,
    editor: EditorView,
    kit: SlimMemo<KitView>,
    forms: Forms,
}

pub fn draw_dialog(dialog: Dialog, DialogParts { root, editor, kit, forms }: DialogParts) -> AnyView {
    view! { <AnyDialog dialog forms root editor kit=*kit.peek() /> }.into_any()
}

#[component]
pub fn Dialogs(on_demand: OnDemand, root: Root, editor: EditorView, kit: SlimMemo<KitView>) -> impl IntoView {
    let showing = root.memo(|workspace| workspace.dialog().cloned());
    let forms = Forms { generator: GeneratorForm::new(), new_menu: MenuDraft::new() };
    let context = root.memo(|workspace| {
        let project = workspace.editor().project();
        (workspace.document(), project.hardware(), project.clips.len())
    });
    // Its rows are of one size, and may lead to clips. The typed lines are kept.
    watch(move || {
        context.shared();
        forms.new_menu.forget_form();
    });
    let draw = move |dialog: Dialog| {
        let (parts, id) = (DialogParts { root, editor, kit, forms }, dialog.id);
        let dismiss = move || root.sender::<DialogId>().send(id);
        let failure = move |explanation: AnyView| {
            let buttons = view! { <Button label="Close" action=dismiss /> }.into_any();
            view! {
                <Modal title="Not loaded" dismiss buttons>
                    {explanation}
                </Modal>
            }
            .into_any()
        };
        on_demand.when_loaded(move |views| (views.dialog)(dialog.clone(), parts), failure)
    };
    keyed_list(move || showing.cloned().into_iter().collect(), |dialog: &Dialog| dialog.id, draw)
}
