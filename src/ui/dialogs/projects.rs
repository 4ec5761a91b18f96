//! The library of stored projects, and the examples.

use wasm_bindgen_futures::spawn_local;

use crate::browser::library::{LibraryError, Slot};
use crate::browser::page;
use crate::editor::examples::{EXAMPLES, Example};
use crate::formats::stored::summary::Summary;
use crate::project::Project;
use crate::ui::prelude::*;

#[derive(Clone, Copy)]
struct Shelf {
    app: App,
    /// Newest last.
    deleted: RwSignal<Vec<Project>>,
    problem: RwSignal<Option<String>>,
}

fn faces(summary: &Summary) -> AnyView {
    summary.faces().map(|face| picture(move || Some(face.clone()))).into_any()
}

impl Shelf {
    fn attempt(self, work: impl Future<Output = Result<(), LibraryError>> + 'static) {
        spawn_local(async move {
            self.problem.set(work.await.err().map(|error| error.to_string()));
            self.app.documents.list.notify();
        });
    }

    fn rename(self, id: String, name: String) {
        let (app, Some(name)) = (self.app, Project::tidy_name(&name)) else { return };
        if id == app.documents.open_id() {
            return app.edit(|editor| editor.rename_project(&name));
        }
        self.attempt(async move {
            let library = app.documents.library()?;
            let (slot, mut project) = library.load(&id).await?;
            project.settings.name = name;
            library.save(&slot, &project).await.map(drop)
        });
    }

    fn duplicate(self, id: String) {
        self.attempt(async move {
            let library = self.app.documents.library()?;
            let (_, mut project) = library.load(&id).await?;
            project.settings.name = project.copy_name();
            library.save(&Slot::fresh(), &project).await.map(drop)
        });
    }

    fn delete(self, id: String) {
        self.attempt(async move {
            let library = self.app.documents.library()?;
            // The open project may have edits that a full store did not take.
            let is_open = id == self.app.documents.open_id();
            let project = if is_open { self.app.project.get_untracked() } else { library.load(&id).await?.1 };
            library.delete(&id).await?;
            self.deleted.update(|deleted| deleted.push(project));
            if is_open {
                self.app.close_project();
            }
            Ok(())
        });
    }

    fn undo_delete(self) {
        let Some(project) = self.deleted.read_untracked().last().cloned() else { return };
        self.attempt(async move {
            self.app.documents.library()?.save(&Slot::fresh(), &project).await?;
            self.deleted.update(|deleted| drop(deleted.pop()));
            Ok(())
        });
    }

    fn row(self, summary: Summary) -> AnyView {
        let (app, id, name) = (self.app, StoredValue::new(summary.id.clone()), summary.name.clone());
        let is_open = summary.id == app.documents.open_id();
        let open = move || {
            if !is_open {
                app.open_stored(id.get_value());
            }
            app.close_dialog();
        };
        let details = format!(
            "{} · {} · {}",
            summary.kit,
            counted(summary.frames as usize, "frame"),
            page::local_time(summary.saved_at)
        );
        view! {
            <li class="project-row" aria-label=summary.name.clone()>
                {faces(&summary)}
                <span class="clip-text">
                    {text_field("_Name", "", move || name.clone(), move |name| id.try_get_value().into_iter().for_each(|id| self.rename(id, name.clone())))}
                    <span class="hint">{details}</span>
                </span>
                {Button::new(if is_open { "Continue" } else { "Open" }, open).view()}
                {Button::new("Duplicate", move || self.duplicate(id.get_value())).icon_only(Icon::COPY).view()}
                {Button::new("Delete", move || self.delete(id.get_value())).icon_only(Icon::TRASH).view()}
            </li>
        }
        .into_any()
    }
}

fn example_card(app: App, example: &Example) -> Option<AnyView> {
    let project = (example.build)().ok()?;
    let (summary, about) = (Summary::of(&project, "", 0, 0), format!("{}. {}", example.summary, project.model()));
    let open = move |_| {
        app.close_dialog();
        app.open_new(
            project.clone(),
            format!("Opened the example “{}” as a new project. Press its keys to try it.", project.settings.name),
        );
    };
    let card = view! {
        <button type="button" class="example" on:click=open>
            <span class="row">{faces(&summary)}</span>
            <b>{summary.name.clone()}</b>
            <span class="hint">{about}</span>
        </button>
    };
    Some(card.into_any())
}

pub fn projects(app: App) -> AnyView {
    let shelf = Shelf { app, deleted: RwSignal::new(Vec::new()), problem: RwSignal::new(None) };
    let summaries = RwSignal::new(None::<Vec<Summary>>);
    effect(move || {
        app.documents.list.track();
        spawn_local(async move {
            match async { app.documents.library()?.list().await }.await {
                Ok(list) => summaries.set(Some(list)),
                Err(error) => shelf.problem.set(Some(error.to_string())),
            }
        });
    });
    let undo = move || {
        let name = shelf.deleted.read().last()?.settings.name.clone();
        Some(
            view! { <span class="grow">{format!("Deleted “{name}”.")}</span> {Button::new("Undo delete", move || shelf.undo_delete()).icon(Icon::UNDO).view()} },
        )
    };
    let body = view! {
        <h3>"Examples"</h3>
        <div class="examples">{EXAMPLES.iter().filter_map(|example| example_card(app, example)).collect_view()}</div>
        <h3>"In this browser"</h3>
        {problem(move || shelf.problem.get())}
        {move || summaries.read().as_ref().is_some_and(Vec::is_empty).then(|| view! { <p class="hint">"Nothing yet. A project is stored here as soon as you change it."</p> })}
        <ul class="project-list" aria-label="Stored projects">
            {keyed_list(move || summaries.get().unwrap_or_default(), |summary| (summary.id.clone(), summary.revision), move |summary| shelf.row(summary))}
        </ul>
    };
    modal(app, "Projects", body, [undo.into_any(), cancel_button(app, "Close")])
}
