//! The less common jobs on a kit, and the report of a check.

use std::time::Duration;

use super::replier::Replier;
use crate::kit::TimerUnit;
use crate::project::Hardware;
use crate::protocol::{Checkup, KitReport, ReadScope};
use crate::ui::prelude::*;
use crate::workspace::{Answer, KitCommand};

#[component]
pub fn KitToolsDialog(
    kit: KitView,
    commands: Sender<KitCommand>,
    scan_time: Duration,
    backup_time: Duration,
    reply: Replier,
) -> impl IntoView {
    let jobs = [
        (
            format!("Full scan ({} or more)", roughly(scan_time)),
            KitCommand::Read(ReadScope::AllBlocks),
            "Reads every block, to find loops that no link leads to, and opens them as a new project.",
        ),
        (
            format!("Back up ({})", roughly(backup_time)),
            KitCommand::Read(ReadScope::Everything),
            "Saves every record (the setup, and each image and block) to a file. To restore, import that file.",
        ),
        ("Verify".to_owned(), KitCommand::Verify, "Reads back all that was last written over this connection."),
        (
            "Check this kit".to_owned(),
            KitCommand::Check(Checkup::new()),
            "Finds out how this kit behaves where NKK's manuals and firmware differ or say nothing. It writes nothing to the flash.",
        ),
    ];
    let row = move |(label, command, about): (String, KitCommand, &'static str)| {
        view! {
            <Button label action=reply.with(Answer::KitJob(command)) />
            <span class="hint">{about}</span>
        }
    };
    let asks = SlimSignal::new(!kit.replaces_own_push_unasked);
    let set_asking = move |is_on: bool| {
        asks.put(is_on);
        commands.send(KitCommand::SetReplacingUnasked(!is_on));
    };
    let title = if kit.attachment.is_some() { "More for this kit" } else { "More for the emulator" };
    let buttons = view! { <Button label="Close" action=reply.dismiss() /> };
    view! {
        <Modal title dismiss=reply.dismiss() buttons=buttons.into_any()>
            <div class="choices">{jobs.map(row)}</div>
            <Checkbox label="Ask before erasing my own last push" value=asks set=set_asking />
        </Modal>
    }
}

#[component]
pub fn KitReportDialog(report: KitReport, hardware: Hardware, reply: Replier) -> impl IntoView {
    let (text, assumed) = (SlimMemo::constant(report.to_string()), hardware.timer_unit);
    let other_unit = report.other_timer_unit(hardware.model(), assumed);
    let question = other_unit.map(|unit| {
        let speed = if unit == TimerUnit::HalfMillisecond { "twice as fast" } else { "half as fast" };
        let text = format!("This kit's timer unit is {unit} and the project is set for {assumed}, so it plays {speed} as designed. Change the project to match?");
        view! { <Warning text /> }
    });
    let adopt = other_unit.map(|unit| view! { <Button label=format!("Use {unit} in this project") look=Look::Primary action=reply.with(Answer::Confirm) /> });
    let buttons = view! {
        <CopyButton label="Copy report" text />
        <Button label="Close" action=reply.dismiss() />
        {adopt}
    };
    view! {
        <Modal title="Kit check" dismiss=reply.dismiss() buttons=buttons.into_any()>
            {question}
            <p>"Nothing on the kit or in the project was changed. This report can be pasted into a bug report."</p>
            <ReadOnlyText label="Kit check report" rows=16 text />
        </Modal>
    }
}
