//! The status bar for outcomes, and the alert for failures.

use super::prelude::*;
use crate::workspace::{FileCommand, Notice, NoticeCommand, SaveState, WorkProgress};

#[component]
fn OfferButton(notice: SlimMemo<Option<Notice>>, notices: Sender<NoticeCommand>) -> impl IntoView {
    let offer = SlimMemo::new(move || notice.shared().as_ref().as_ref()?.offer.clone());
    move || {
        offer.cloned().map(|offer| {
            let label = offer.label();
            view! { <Button label action=move || notices.send(NoticeCommand::Accept(offer.clone())) /> }
        })
    }
}

#[component]
fn JobProgress(progress: SlimMemo<Option<WorkProgress>>, files: Sender<FileCommand>) -> impl IntoView {
    view! {
        <div class="row job" hidden=move || progress.shared().is_none()>
            <span>{move || progress.cloned().map(|progress| progress.label)}</span>
            <progress
                aria-label="Progress of the file job"
                value=move || progress.cloned().and_then(|progress| progress.fraction)
            />
            <Button label="Cancel" action=move || files.send(FileCommand::Cancel) />
        </div>
    }
}

#[component]
pub fn Footer(
    status: SlimMemo<Option<Notice>>,
    alert: SlimMemo<Option<Notice>>,
    progress: SlimMemo<Option<WorkProgress>>,
    save_state: SlimMemo<SaveState>,
    #[prop(into)] is_update_waiting: SlimMemo<bool>,
    notices: Sender<NoticeCommand>,
    files: Sender<FileCommand>,
) -> impl IntoView {
    let text = |notice: SlimMemo<Option<Notice>>| move || notice.cloned().map(|notice| notice.text).unwrap_or_default();
    let has_alert = SlimMemo::new(move || alert.shared().is_some());
    let saved = move || match save_state.cloned() {
        SaveState::Untouched => "",
        SaveState::Saving => "Storing…",
        SaveState::Saved => "Stored in this browser",
        SaveState::Failed => "Not stored: save to a file",
    };
    let dismiss = move || notices.send(NoticeCommand::DismissAlert);
    view! {
        <footer class="status-bar panel">
            <p role="status" title=text(status)>
                {text(status)}
            </p>
            <OfferButton notice=status notices />
            <JobProgress progress files />
            <span class="end hint" hidden=move || !is_update_waiting.cloned()>
                "An update starts once all Keyflip tabs are closed."
            </span>
            <span class="end hint stored" class:failed=move || save_state.cloned() == SaveState::Failed>
                {saved}
            </span>
            <div class="alert" class:showing=move || has_alert.cloned()>
                <When is_so=has_alert>
                    <Symbol icon=Icon::ERROR />
                </When>
                <p role="alert" tabindex=move || has_alert.cloned().then_some("0")>
                    {text(alert)}
                </p>
                <OfferButton notice=alert notices />
                <When is_so=has_alert>
                    <Button label="Dismiss" icon=Icon::CLOSE look=Look::IconOnly action=dismiss />
                </When>
            </div>
        </footer>
    }
}
