//! Connecting, pushing and reading.

use crate::browser::serial;
use crate::project::Hardware;
use crate::protocol::{ReadScope, Session, Verification};
use crate::ui::actions::PUSH;
use crate::ui::prelude::*;
use crate::workspace::{Attachment, Build, KitCommand, Panel};

/// What shows under the buttons.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Detail {
    Nothing,
    Job,
    OtherModel,
    PushOptions,
}

#[component]
fn Identity(kit: SlimMemo<KitView>, commands: Sender<KitCommand>) -> impl IntoView {
    let name = SlimMemo::new(move || {
        kit.shared().attachment.map(|attachment| match attachment {
            Attachment::Identifying => "Identifying…".to_owned(),
            Attachment::Ready(identity, model) => format!("{identity}, {model}"),
        })
    });
    let obstacle = SlimMemo::constant(serial::availability().err().map(|obstacle| obstacle.to_string()));
    view! {
        <When is_so=move || name.shared().is_none()>
            <Button
                label="Connect kit"
                icon=Icon::PLUG
                look=Look::Primary
                disabled=move || obstacle.shared().is_some()
                action=move || commands.send(KitCommand::Connect)
            />
            {obstacle.cloned().map(|obstacle| view! { <p class="hint">{obstacle}</p> })}
        </When>
        <When is_so=move || name.shared().is_some()>
            <div class="row">
                <Symbol icon=Icon::PLUG />
                <b class="grow">{move || name.cloned()}</b>
                <Button label="Disconnect" action=move || commands.send(KitCommand::Disconnect) />
            </div>
        </When>
    }
}

#[component]
fn JobProgress(kit: SlimMemo<KitView>, commands: Sender<KitCommand>) -> impl IntoView {
    let progress = move || kit.shared().progress.unwrap_or_default();
    view! {
        <progress aria-label="Progress on the kit" value=move || progress().fraction() />
        <div class="row">
            <span class="grow">{move || progress().description()}</span>
            <Button label="Cancel" action=move || commands.send(KitCommand::Cancel) />
        </div>
    }
}

fn push_plan(session: &Session, built: &Build, verification: Verification) -> Option<String> {
    let promise = session.forecast(&built.compiled.as_ref().ok()?.target()).promise(verification);
    Some(if session.may_be_recognised() {
        format!("If this is a kit last pushed from here, only changes go out. Otherwise: {promise}")
    } else {
        promise
    })
}

#[component]
fn PushOptions(
    kit: SlimMemo<KitView>,
    built: SlimMemo<Build>,
    line: LineView,
    commands: Sender<KitCommand>,
) -> impl IntoView {
    let is_verifying = SlimMemo::new(move || kit.shared().progress.is_some() && !kit.shared().is_previewing);
    let plan = move || {
        let kit = kit.shared();
        if kit.is_previewing {
            let left = line.with_session(Session::preview_addresses_left)?;
            let time = if kit.model.displays()[0].is_in_colour() { " and up to 2 s" } else { "" };
            return Some(format!(
                "Each stroke takes a free address{time}; {left} left. Turn this off to run the program."
            ));
        }
        let built = built.shared();
        line.with_session(|session| push_plan(session, &built, kit.verification))
    };
    view! {
        <When is_so=is_verifying>
            <JobProgress kit commands />
        </When>
        <When is_so=move || !is_verifying.cloned()>
            <p class="hint plan">{plan}</p>
        </When>
        <div class="row">
            <Checkbox
                label="Live preview"
                value=move || kit.shared().is_previewing
                set=move |is_on: bool| commands.send(KitCommand::SetPreviewing(is_on))
            />
            <Checkbox
                label="Verify if under 10 s"
                value=move || kit.shared().verification == Verification::WhenQuick
                set=move |is_on: bool| commands.send(KitCommand::SetVerifying(is_on))
            />
        </div>
    }
}

#[component]
fn OtherModel(kit: SlimMemo<KitView>, hardware: SlimMemo<Hardware>, commands: Sender<KitCommand>) -> impl IntoView {
    view! {
        <Warning text=format!(
            "This is {}, and the project is for {}.",
            kit.peek().model.with_article(),
            hardware.peek().model(),
        ) />
        <Button
            label="Switch project to this kit"
            look=Look::Primary
            action=move || commands.send(KitCommand::SwitchProjectToKit)
        />
    }
}

#[component]
pub fn ConnectionPanel(
    kit: SlimMemo<KitView>,
    hardware: SlimMemo<Hardware>,
    built: SlimMemo<Build>,
    line: LineView,
    panels: Sender<Panel>,
    commands: Sender<KitCommand>,
) -> impl IntoView {
    let is_busy = SlimMemo::new(move || kit.shared().is_busy);
    let is_other_model = move || kit.shared().model != hardware.cloned().model();
    let detail = SlimMemo::new(move || match kit.shared().attachment {
        Some(Attachment::Identifying) => Detail::Nothing,
        _ if is_busy.cloned() => Detail::Job,
        None => Detail::Nothing,
        Some(_) if is_other_model() => Detail::OtherModel,
        Some(_) => Detail::PushOptions,
    });
    let details = move |detail| match detail {
        Detail::Nothing => ().into_any(),
        Detail::Job => view! { <JobProgress kit commands /> }.into_any(),
        Detail::OtherModel => view! { <OtherModel kit hardware commands /> }.into_any(),
        Detail::PushOptions => view! { <PushOptions kit built line commands /> }.into_any(),
    };
    view! {
        <section class="section" aria-label="Connection">
            <Identity kit commands />
            <div class="row fill" class:attached=move || kit.shared().attachment.is_some()>
                <Button
                    label="Push"
                    icon=Icon::SEND
                    tooltip=PUSH.tooltip()
                    disabled=move || is_busy.cloned() || is_other_model()
                    action=move || commands.send(KitCommand::Push)
                />
                <Button
                    label="Read kit"
                    tooltip="Open what the kit holds as a new project"
                    disabled=is_busy
                    action=move || commands.send(KitCommand::Read(ReadScope::Linked))
                />
                <Button
                    label="More…"
                    tooltip="Full scan, backup and kit check"
                    disabled=is_busy
                    action=move || panels.send(Panel::KitTools)
                />
            </div>
            {keyed(move || detail.cloned(), details)}
        </section>
    }
}
