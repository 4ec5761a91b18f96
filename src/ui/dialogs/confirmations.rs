//! Questions before something that is hard to take back. Cancel comes first, so that it has the focus.

use std::time::Duration;

use super::replier::Replier;
use crate::editor::Misfit;
use crate::kit::KitModel;
use crate::protocol::{Command, Script};
use crate::ui::prelude::*;
use crate::workspace::{Answer, EraseQuestion, FileCommand};

#[component]
fn BackUpButton(time: Duration, reply: Replier) -> impl IntoView {
    view! { <Button label=format!("Back up first ({})", roughly(time)) action=reply.with(Answer::BackUpFirst) /> }
}

/// The last chance to notice that the backup's download was cancelled.
#[component]
fn LastBackup(backups: Vec<String>, files: Sender<FileCommand>) -> impl IntoView {
    let (index, name) = backups.into_iter().enumerate().next_back()?;
    Some(view! {
        <div class="row">
            <span class="grow hint">{format!("Make sure that your backup, {name}, was saved.")}</span>
            <Button
                label="Download it again"
                icon=Icon::DOWNLOAD
                action=move || files.send(FileCommand::DownloadBackupAgain(index))
            />
        </div>
    })
}

#[component]
pub fn EraseDialog(
    question: EraseQuestion,
    backup_time: Duration,
    backups: Vec<String>,
    files: Sender<FileCommand>,
    reply: Replier,
) -> impl IntoView {
    let (is_routine, is_always) = (question.replaces_own_push, SlimSignal::new(false));
    let (title, look) =
        if is_routine { ("Replace your last push?", Look::Primary) } else { ("Erase the kit?", Look::Danger) };
    let confirm = move || reply.send(if *is_always.peek() { Answer::ConfirmAlways } else { Answer::Confirm });
    let buttons = view! {
        <Button label="Cancel" action=reply.dismiss() />
        {(!is_routine).then(|| view! { <BackUpButton time=backup_time reply /> })}
        <Button label=question.confirm_label look action=confirm />
    };
    view! {
        <Modal title dismiss=reply.dismiss() buttons=buttons.into_any()>
            {question.paragraphs.into_iter().map(|text| view! { <p>{text}</p> }).collect_view()}
            {is_routine
                .then(|| {
                    view! {
                        <Checkbox label="Don't ask again when it is my own last push" value=is_always set=is_always />
                    }
                })}
            {(!is_routine).then(|| view! { <LastBackup backups files /> })}
        </Modal>
    }
}

#[component]
pub fn BackupDialog(
    name: String,
    model: KitModel,
    kit: KitView,
    backup_time: Duration,
    backups: Vec<String>,
    files: Sender<FileCommand>,
    reply: Replier,
) -> impl IntoView {
    let can_restore = kit.attachment.is_some() && kit.model == model;
    let advice = match kit.attachment {
        None => "To restore it, connect a kit and import the file again.".to_owned(),
        Some(_) if can_restore => {
            "Restoring erases all that the attached kit holds now, then writes each of these as it is.".to_owned()
        }
        Some(_) => format!("The attached kit is not {}, so it cannot take this backup.", model.with_article()),
    };
    let buttons = view! {
        <Button label="Cancel" action=reply.dismiss() />
        <Button label="Open as a project" action=reply.with(Answer::OpenAsProject) />
        <When is_so=move || can_restore>
            <BackUpButton time=backup_time reply />
            <Button label="Erase and restore" look=Look::Danger action=reply.with(Answer::Confirm) />
        </When>
    };
    view! {
        <Modal title="A kit backup" dismiss=reply.dismiss() buttons=buttons.into_any()>
            <p>{format!("{name} holds every setup, image and block of {}.", model.with_article())}</p>
            <p>{advice}</p>
            {can_restore.then(|| view! { <LastBackup backups files /> })}
        </Modal>
    }
}

#[component]
pub fn DeleteClipDialog(what: String, consequences: Vec<String>, reply: Replier) -> impl IntoView {
    let buttons = view! {
        <Button label="Cancel" action=reply.dismiss() />
        <Button label="Delete" look=Look::Danger action=reply.with(Answer::Confirm) />
    };
    view! {
        <Modal title=format!("Delete {what}?") dismiss=reply.dismiss() buttons=buttons.into_any()>
            <BulletList items=consequences />
        </Modal>
    }
}

#[component]
pub fn UnsavedDialog(name: String, reply: Replier) -> impl IntoView {
    let buttons = view! {
        <Button label="Cancel" action=reply.dismiss() />
        <Button label="Discard it" look=Look::Danger action=reply.with(Answer::Confirm) />
        <Button label="Save it to a file first" look=Look::Primary action=reply.with(Answer::SaveToFile) />
    };
    view! {
        <Modal title="The open project is not stored" dismiss=reply.dismiss() buttons=buttons.into_any()>
            <p>
                {format!(
                    "The browser's storage is full or blocked, so opening another project would lose what is not yet stored of “{name}”.",
                )}
            </p>
        </Modal>
    }
}

fn kit_code_meaning(command: &Command) -> Option<String> {
    let Command::SetKitCode(code) = *command else { return None };
    Some(match KitModel::OLEDS.get(usize::from(code)) {
        Some(model) => format!("Code {code:02X} is for {}.", model.with_article()),
        None => {
            format!("Code {code:02X} is not valid, so the kit would take it for {}.", KitModel::OLEDS[0].with_article())
        }
    })
}

#[component]
pub fn KitCodeDialog(script: Script, model: KitModel, reply: Replier) -> impl IntoView {
    let meanings: Vec<String> = script.commands().filter_map(kit_code_meaning).collect();
    let buttons = view! {
        <Button label="Cancel" action=reply.dismiss() />
        <Button label="Change the kit code" look=Look::Danger action=reply.with(Answer::Confirm) />
    };
    view! {
        <Modal title="Change the kit code?" dismiss=reply.dismiss() buttons=buttons.into_any()>
            <Warning text="A wrong kit code can ruin a panel for good." />
            <p>
                "These bytes include 26 44, which tells an OLED kit what panels it has, and so how to drive them. The kit keeps the code when it is switched off."
            </p>
            <p>{format!("The kit now says that it is {}. {}", model.with_article(), meanings.join(" "))}</p>
            <p>"Go on only if the new code matches the parts that are on the board. Keyflip then restarts the kit."</p>
        </Modal>
    }
}

#[component]
pub fn MisfitDialog(misfit: Misfit, reply: Replier) -> impl IntoView {
    let Misfit { name, from, key, to, needs_copy, .. } = misfit;
    let (offer, label) = match needs_copy {
        true => (format!("As {} shows it too, {key} can have a copy, redrawn at {to}.", key.other()), "Convert a copy"),
        false => (format!("It can be redrawn at {to}."), "Convert it"),
    };
    let buttons = view! {
        <Button label="Cancel" action=reply.dismiss() />
        <Button label look=Look::Primary action=reply.with(Answer::Confirm) />
    };
    view! {
        <Modal title="That clip is for the other display" dismiss=reply.dismiss() buttons=buttons.into_any()>
            <p>{format!("“{name}” is drawn at {from}, and {key} has a {to} display. {offer}")}</p>
            <p class="hint">
                "Labels and icons are drawn afresh. A drawing is centred, or scaled if it would not fit."
            </p>
        </Modal>
    }
}
