//! The library of stored projects, and the examples.

use super::replier::Replier;
use crate::browser::page;
use crate::editor::examples::EXAMPLES;
use crate::formats::stored::summary::Summary;
use crate::lettering::Fonts;
use crate::ui::prelude::*;
use crate::workspace::{Answer, FileCommand, LibraryCommand, LibraryRow, LibraryView, ProjectCommand};

#[component]
fn Faces(summary: Option<Summary>) -> impl IntoView {
    let looks = summary.map_or(vec![None, None], |summary| summary.faces().into_iter().map(Some).collect());
    looks.into_iter().map(|look| view! { <Picture look=SlimMemo::constant(look) /> }).collect_view()
}

fn details(row: &LibraryRow) -> String {
    let Some(summary) = &row.summary else { return "It may be damaged. Try opening it, or download it.".to_owned() };
    let time = if row.is_at_risk { "not stored: download it".to_owned() } else { page::local_time(summary.saved_at) };
    let size = if summary.model().is_oled() { "OLED".to_owned() } else { summary.model().to_string() };
    format!("{size} · {} · {} · {time}", summary.kit, counted(summary.frames as usize, "frame"))
}

/// It stays the same element through a rename, so that the focus and a click under way are kept.
#[component]
fn ProjectRow(first: LibraryRow, library: SlimMemo<LibraryView>, commands: Sender<LibraryCommand>) -> impl IntoView {
    let row = SlimMemo::new(move || {
        library.shared().rows.iter().flatten().find(|row| row.id == first.id).unwrap_or(&first).clone()
    });
    let send = move |command: fn(String) -> LibraryCommand| move || commands.send(command(row.peek().id.clone()));
    let rename = move |name: String| commands.send(LibraryCommand::Rename(row.peek().id.clone(), name));
    let open_button = move |is_open| {
        view! { <Button label=if is_open { "Continue" } else { "Open" } action=send(LibraryCommand::Open) /> }
            .into_any()
    };
    view! {
        <li class="project-row" aria-label=move || row.shared().name.clone()>
            {move || view! { <Faces summary=row.shared().summary.clone() /> }}
            <span class="clip-text">
                <TextField label="Name" is_label_hidden=true value=move || row.shared().name.clone() set=rename />
                <span class="hint" class:failed=move || row.shared().is_at_risk>
                    {move || details(&row.shared())}
                </span>
            </span>
            {keyed(move || row.shared().is_open, open_button)}
            <Button label="Download" icon=Icon::DOWNLOAD look=Look::IconOnly action=send(LibraryCommand::Download) />
            <Button label="Duplicate" icon=Icon::COPY look=Look::IconOnly action=send(LibraryCommand::Duplicate) />
            <Button label="Delete" icon=Icon::TRASH look=Look::IconOnly action=send(LibraryCommand::Delete) />
        </li>
    }
}

#[component]
fn ExampleCard(index: usize, fonts: SlimMemo<Fonts>, projects: Sender<ProjectCommand>) -> impl IntoView {
    let example = &EXAMPLES[index];
    let project = example.build(&fonts.peek()).ok()?;
    let faces = move || view! { <Faces summary=example.build(&fonts.shared()).ok().map(|project| Summary::of(&project, "", 0, 0)) /> };
    Some(view! {
        <button type="button" class="example" on:click=move |_| projects.send(ProjectCommand::OpenExample(*example))>
            <span class="row">{faces}</span>
            <b>{project.settings.name.clone()}</b>
            <span class="hint">{example.summary}</span>
            <span class="hint kit-name">
                {project.model().to_string().trim_start_matches("IS-ENG-KIT-").to_owned()}
            </span>
        </button>
    })
}

#[component]
fn Backups(names: SlimMemo<Vec<String>>, files: Sender<FileCommand>) -> impl IntoView {
    let button = move |(index, label): (usize, String)| {
        view! { <Button label icon=Icon::DOWNLOAD action=move || files.send(FileCommand::DownloadBackupAgain(index)) /> }
    };
    view! {
        <When is_so=move || !names.shared().is_empty()>
            <h3>"Kit backups, until this page closes"</h3>
            <div class="row wrap">{move || names.cloned().into_iter().enumerate().map(button).collect_view()}</div>
        </When>
    }
}

#[component]
pub fn ProjectsDialog(
    fonts: SlimMemo<Fonts>,
    library: SlimMemo<LibraryView>,
    backups: SlimMemo<Vec<String>>,
    commands: Sender<LibraryCommand>,
    projects: Sender<ProjectCommand>,
    files: Sender<FileCommand>,
    reply: Replier,
) -> impl IntoView {
    let last_deleted = SlimMemo::new(move || library.shared().last_deleted.clone());
    let undo = move || {
        let (name, can_restore) = last_deleted.cloned()?;
        let (label, icon) = if can_restore { ("Undo delete", Icon::UNDO) } else { ("Download it", Icon::DOWNLOAD) };
        Some(view! {
            <span class="grow">{format!("Deleted “{name}”.")}</span>
            <Button label icon action=move || commands.send(LibraryCommand::UndoDelete) />
        })
    };
    let rows = keyed_list(
        move || library.shared().rows.clone().unwrap_or_default(),
        |row| row.id.clone(),
        move |first| view! { <ProjectRow first library commands /> }.into_any(),
    );
    let open_file = move || {
        reply.send(Answer::Dismiss);
        page::click(".top input[type=file]");
    };
    let buttons = view! {
        {undo}
        <Button label="Open file" icon=Icon::FOLDER action=open_file />
        <Button label="Close" action=reply.dismiss() />
    };
    view! {
        <Modal title="Projects" dismiss=reply.dismiss() buttons=buttons.into_any()>
            <h3>"Examples"</h3>
            <div class="examples">
                {(0..EXAMPLES.len()).map(|index| view! { <ExampleCard index fonts projects /> }).collect_view()}
            </div>
            <h3>"In this browser"</h3>
            <Problem message=move || library.shared().problem.clone() />
            <When is_so=move || library.shared().rows.as_ref().is_some_and(Vec::is_empty)>
                <p class="hint">"Nothing yet. A project is stored here as soon as you change it."</p>
            </When>
            <ul class="project-list" aria-label="Stored projects">
                {rows}
            </ul>
            <Backups names=backups files />
        </Modal>
    }
}
