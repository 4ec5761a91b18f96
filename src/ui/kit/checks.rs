//! The live checks, each leading to its place.

use crate::project::Finding;
use crate::ui::prelude::*;
use crate::ui::state::Tab;

const MOST_SHOWN: usize = 50;

fn row(app: App, finding: Finding) -> AnyView {
    let (is_error, clip, frame) = (finding.is_error(), finding.clip, finding.frame);
    let go = move |_| {
        app.edit(|editor| editor.go_to(clip, frame));
        if app.tab.get_untracked() != Tab::Graph {
            app.tab.set(Tab::Draw);
        }
    };
    view! {
        <li>
            <button type="button" class="finding" class:error=is_error on:click=go>
                {icon(if is_error { Icon::ERROR } else { Icon::WARNING })}
                <span><span class="unseen">{if is_error { "Error: " } else { "Warning: " }}</span> {finding.message}</span>
            </button>
        </li>
    }
    .into_any()
}

pub fn checks(app: App) -> AnyView {
    let findings = Memo::new(move || app.build.read().findings.clone());
    let summary = move || match &findings.read()[..] {
        [] => "all clear".to_owned(),
        [first, ..] if first.is_error() => "an error blocks the push".to_owned(),
        warnings => counted(warnings.len(), "warning"),
    };
    view! {
        <section class="checks" aria-label="Checks">
            <div class="panel-title">
                <h2>"Checks"</h2>
                <span class="hint">{summary}</span>
                {move || findings.read().is_empty().then(|| icon(Icon::TICK))}
            </div>
            <ul>{move || findings.get().into_iter().take(MOST_SHOWN).map(|finding| row(app, finding)).collect_view()}</ul>
        </section>
    }
    .into_any()
}
