//! The status bar for outcomes, and the alert for failures.

use super::prelude::*;
use super::state::{Notice, SaveState};

fn offer_button(notice: RwSignal<Notice>) -> AnyView {
    (move || notice.get().offer.map(|(label, accept)| Button::new(label, move || accept()).view())).into_any()
}

fn job_progress(app: App) -> AnyView {
    let progress = app.jobs.progress;
    view! {
        <div class="row job" hidden=move || progress.read().is_none()>
            <span>{move || progress.get().map(|(label, _)| label)}</span>
            <progress aria-label="Progress of the file job" value=move || progress.get().and_then(|(_, fraction)| fraction) />
            {Button::new("Cancel", move || app.cancel_jobs()).view()}
        </div>
    }
    .into_any()
}

pub fn notices(app: App) -> AnyView {
    let has_alert = move || !app.alert.read().text.is_empty();
    let saved = move || match app.documents.state.get() {
        SaveState::Untouched => "",
        SaveState::Saving => "Storing…",
        SaveState::Saved => "Stored in this browser",
        SaveState::Failed => "Not stored: save to a file",
    };
    view! {
        <footer class="status-bar panel">
            <p role="status" title=move || app.status.get().text>{move || app.status.get().text}</p>
            {offer_button(app.status)}
            {job_progress(app)}
            <span class="end hint" hidden=move || !app.documents.is_update_waiting.get()>"An update starts once all Keyflip tabs are closed."</span>
            <span class="end hint stored" class:failed=move || app.documents.state.get() == SaveState::Failed>{saved}</span>
            <div class="alert" class:showing=has_alert>
                {move || has_alert().then(|| icon(Icon::ERROR))}
                <p role="alert" tabindex=move || has_alert().then_some("0")>{move || app.alert.get().text}</p>
                {offer_button(app.alert)}
                {move || has_alert().then(|| Button::new("Dismiss", move || app.alert.set(Notice::default())).icon_only(Icon::CLOSE).view())}
            </div>
        </footer>
    }
    .into_any()
}
