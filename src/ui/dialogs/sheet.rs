//! A Communicator sheet: opened as a project with its pictures, or sent as it is.

use std::sync::Arc;

use super::replier::Replier;
use crate::formats::sheets::{NameOrder, SheetImport};
use crate::kit::{Address, KitModel};
use crate::project::Hardware;
use crate::protocol::Script;
use crate::ui::prelude::*;
use crate::workspace::Answer;

const ORDERS: [(NameOrder, &str); 2] =
    [(NameOrder::Alphanumeric, "1, 10, 2 (as the Communicator)"), (NameOrder::Natural, "1, 2, 10")];
/// Laying out thousands of lines would hold the page up.
const MOST_LISTED: usize = 200;
const LONGEST_LISTED: usize = 520;

fn listing(lines: &[Vec<u8>], model: KitModel) -> String {
    let describe = |line: &Vec<u8>| {
        format!(
            "{}    {}\n",
            Script::from_lines([&line[..]], model).description(),
            line[..line.len().min(LONGEST_LISTED)].escape_ascii()
        )
    };
    let rest = lines.len().checked_sub(MOST_LISTED).filter(|rest| *rest > 0).map(|rest| format!("And {rest} more."));
    lines.iter().take(MOST_LISTED).map(describe).chain(rest).collect()
}

#[component]
pub fn SheetDialog(
    import: Arc<SheetImport>,
    failures: Vec<String>,
    hardware: Hardware,
    /// Of the kit or emulator that the commands would go to.
    model: KitModel,
    reply: Replier,
) -> impl IntoView {
    let (first, order) = (SlimSignal::new(Address::FIRST.to_string()), SlimSignal::new(NameOrder::Alphanumeric));
    let sheet_model = if import.sheet.models().contains(&model) { model } else { import.model(model) };
    let lines = import.sheet.lines(sheet_model);
    let about = format!("{} and {}.", counted(lines.len(), "command"), counted(import.pictures.len(), "picture"));
    let (has_pictures, does_order_matter) = (!import.pictures.is_empty(), import.does_order_matter());
    let built = SlimMemo::new(move || {
        let first = first.shared().parse::<Address>().map_err(|error| error.to_string())?;
        let (project, notes) = import.build(first, order.cloned(), hardware)?;
        let looks: Vec<_> = project.clips.iter().filter_map(|clip| clip.frames.first().map(frame_look)).collect();
        Ok::<_, String>((looks, notes))
    });
    let open = move || {
        if let Ok(first) = first.peek().parse() {
            reply.send(Answer::OpenSheet(first, *order.peek()));
        }
    };
    let results = move || {
        let (looks, notes) = built.cloned().unwrap_or_default();
        view! {
            <div class="previews">
                <Previews looks />
            </div>
            <BulletList class="notes" items=[failures.clone(), notes].concat() />
        }
    };
    let buttons = view! {
        <Button label="Cancel" action=reply.dismiss() />
        <Button
            label="Send from the console"
            tooltip="Sends the sheet's commands alone, to a kit of the sheet's size"
            disabled=move || sheet_model != model
            action=reply.with(Answer::Confirm)
        />
        <Button label="Open as a project" look=Look::Primary disabled=move || built.shared().is_err() action=open />
    };
    view! {
        <Modal title="Import from the Communicator" dismiss=reply.dismiss() buttons=buttons.into_any()>
            <p>
                {about}
                {(!has_pictures)
                    .then_some(" To bring its pictures too, import their folder or zip together with the sheet.")}
            </p>
            <div class="form">
                <When is_so=move || has_pictures>
                    <TextField label="First picture at" value=first set=first />
                </When>
                <When is_so=move || does_order_matter>
                    <Select label="Picture order" options=&ORDERS value=order set=order />
                </When>
            </div>
            {results}
            <Problem message=move || built.cloned().err() />
            <ReadOnlyText label="The sheet's commands" rows=5 text=SlimMemo::constant(listing(&lines, sheet_model)) />
        </Modal>
    }
}
