//! Making a menu, and editing one as a list.

use super::replier::Replier;
use super::sources::{LookColours, Preview, RangeFields, RangeForm};
use crate::editor::{EditError, Look as FrameLook, MenuForm, NumberRange, labels_of_lines};
use crate::kit::{Colour, Input, Key};
use crate::lettering::Icon as KeyIcon;
use crate::project::{Clip, ClipId, Hardware, Role};
use crate::ui::lettering_fields::{IconField, LayoutFields};
use crate::ui::link_names;
use crate::ui::prelude::*;
use crate::workspace::Answer;

const ROLES: [(Role, &str); 4] =
    [(Role::Next, "Next"), (Role::Previous, "Previous"), (Role::Choose, "Choose"), (Role::Nothing, "Nothing")];
const SOURCES: [(bool, &str); 2] = [(false, "List"), (true, "Numbers")];
const STARTS: [(Option<Key>, &str); 3] = [(Some(Key::One), "Key 1"), (Some(Key::Two), "Key 2"), (None, "Neither")];
const ROCKER_STARTS: [(Option<Key>, &str); 2] = [(Some(Key::One), "Rocker"), (None, "Nothing")];
const EXAMPLE: &str = "Start\nStop\nPump 1|pressure   (| breaks the line)";
const ROW_PITCH: usize = 84;

/// It outlives the dialog, so that closing that loses no typing.
#[derive(Clone, Copy)]
pub struct MenuDraft {
    form: SlimSignal<Option<MenuForm>>,
    is_range: SlimSignal<bool>,
    lines: SlimSignal<String>,
    range: RangeForm,
}

impl MenuDraft {
    pub fn new() -> Self {
        Self {
            form: SlimSignal::default(),
            is_range: SlimSignal::new(false),
            lines: SlimSignal::default(),
            range: RangeForm::of(NumberRange::of(1, 8)),
        }
    }

    pub fn of(form: MenuForm) -> Self {
        let (lines, blank) = (form.lines(), Self::new());
        let range = NumberRange::of_lines(&lines).map(RangeForm::of);
        blank.is_range.put(range.is_some());
        Self {
            lines: SlimSignal::new(lines),
            form: SlimSignal::new(Some(form)),
            range: range.unwrap_or(blank.range),
            ..blank
        }
    }

    /// For when its menu has been made, or the project is another.
    pub fn forget_form(self) {
        self.form.put(None);
    }

    fn change(self, change: impl FnOnce(&mut MenuForm)) {
        self.form.change(|form| {
            if let Some(form) = form {
                change(form);
            }
        });
    }

    fn labels(self) -> Result<Vec<String>, EditError> {
        if self.is_range.cloned() { self.range.range().labels() } else { labels_of_lines(&self.lines.shared()) }
    }
}

#[component]
fn Presses(draft: MenuDraft, form: SlimMemo<MenuForm>, hardware: Hardware) -> impl IntoView {
    let roles = move |&input: &Input| {
        let label = ["Key 1 press", "Key 2 press", "Top press", "Middle press", "Bottom press"][input as usize];
        let set = move |role: Role| draft.change(|form| *form.menu.role_mut(input) = role);
        view! { <Choice label options=&ROLES value=move || form.shared().menu.role(input) set /> }
    };
    let set_start = move |key: Option<Key>| draft.change(|form| form.set_start(key, hardware));
    let starts = if hardware.model().has_one_key() { &ROCKER_STARTS[..] } else { &STARTS };
    view! {
        <When is_so=move || form.shared().is_new()>
            <Choice label="Starts on" options=starts value=move || form.shared().start_on set=set_start />
        </When>
        {hardware.model().facts().inputs.iter().map(roles).collect_view()}
        <Checkbox
            label="Wrap round at the ends"
            value=move || form.shared().menu.wraps
            set=move |is_on: bool| draft.change(|form| form.menu.wraps = is_on)
        />
        <When is_so=move || form.shared().menu.chooses()>
            <Checkbox
                label="Make a clip for each row that leads nowhere"
                value=move || form.shared().gives_rows_clips
                set=move |is_on: bool| draft.change(|form| form.gives_rows_clips = is_on)
            />
        </When>
    }
}

#[component]
fn Rows(menu: SlimMemo<Clip>, picked: SlimSignal<Option<usize>>) -> impl IntoView {
    let strip = Windowed::horizontal(ROW_PITCH);
    let row = move |index: usize| {
        let frame = SlimMemo::new(move || menu.shared().frames.get(index).cloned());
        view! {
            <button
                type="button"
                class="menu-row"
                aria-label=move || frame.cloned().map(|frame| format!("Row {}: {}", index + 1, frame.row_name(index)))
                aria-pressed=move || (picked.cloned() == Some(index)).to_string()
                on:click=move |_| picked.put(Some(index))
            >
                <Picture look=move || frame.cloned().as_ref().map(frame_look) />
            </button>
        }
        .into_any()
    };
    view! {
        <div
            class="menu-rows"
            role="group"
            aria-label="Preview"
            node_ref=strip.scroller
            on:scroll=move |_| strip.follow_scroll()
        >
            {strip.items(SlimMemo::new(move || menu.shared().frames.len()), row)}
        </div>
    }
}

#[component]
fn RowFields(
    editor: EditorView,
    edit: Sender<Edit>,
    draft: MenuDraft,
    form: SlimMemo<MenuForm>,
    picked: SlimSignal<Option<usize>>,
) -> impl IntoView {
    let look = SlimMemo::new(move || form.shared().look(picked.cloned()));
    let set_icon = move |icon: Option<KeyIcon>| draft.change(|form| form.set_icon(*picked.peek(), icon));
    let set_colour = move |colour: Colour| {
        draft.change(|form| form.set_colour(*picked.peek(), colour));
        edit.apply(move |editor| editor.note_colour(colour));
    };
    let (targets, row) = (editor.link_targets(), move || picked.cloned().unwrap_or(0));
    let link = move |(key, label): (Key, &'static str)| {
        let set = move |target: Option<ClipId>| draft.change(|form| form.set_leads_to(untrack(row), key, target));
        view! { <ListSelect label options=targets value=move || form.shared().leads_to(row())[key] set /> }
    };
    let scope = move || {
        picked.cloned().map_or("Click a row to set it alone.".to_owned(), |row| format!("Row {} only", row + 1))
    };
    view! {
        <div class="row">
            <Button label="All rows" pressed=move || picked.shared().is_none() action=move || picked.put(None) />
            <span class="hint grow">{scope}</span>
            <LookColours
                editor
                edit
                look
                key=move || form.shared().start_on.unwrap_or(Key::One)
                set_colour
                set_ink=move |ink: Colour| draft.change(|form| form.set_ink(*picked.peek(), ink))
            />
        </div>
        <IconField editor edit look set=set_icon />
        <When is_so=move || picked.shared().is_some() && form.shared().menu.chooses()>
            <fieldset>
                <legend>"When it is chosen"</legend>
                {link_names::row_links(*editor.model.peek()).map(link).collect_view()}
            </fieldset>
        </When>
    }
}

#[component]
pub fn MenuDialog(editor: EditorView, edit: Sender<Edit>, draft: MenuDraft, reply: Replier) -> impl IntoView {
    let first = Option::clone(&draft.form.peek())
        .unwrap_or_else(|| MenuForm::new(&editor.project.peek(), *editor.display.peek()));
    let (is_new, picked) = (first.is_new(), SlimSignal::new(None));
    draft.form.put(Some(first.clone()));
    let form = SlimMemo::new(move || draft.form.cloned().unwrap_or_else(|| first.clone()));
    let labels = SlimMemo::new(move || draft.labels());
    watch(move || {
        let labels = labels.cloned().unwrap_or_default();
        draft.change(|form| form.set_labels(&labels));
        picked.put_if_changed(picked.peek().filter(|row| *row < labels.len()));
    });
    let preview = Preview::new(editor, edit, move |painter| {
        labels.cloned()?;
        let mut clip = form.shared().to_clip();
        painter.draw_clip(&mut clip).first().map_or(Ok(vec![clip]), |pack| Err(EditError::Waiting(*pack)))
    });
    let menu =
        SlimMemo::new(move || preview.clips.shared().first().cloned().unwrap_or_else(|| form.shared().to_clip()));
    let name = SlimSignal::new(form.peek().name.clone());
    watch(move || draft.change(|form| form.name = name.cloned()));
    let finish = move || {
        let finished = Box::new(MenuForm::clone(&form.peek()));
        draft.forget_form();
        draft.lines.put(String::new());
        draft.is_range.put(false);
        reply.send(Answer::Menu(finished));
    };
    let buttons = view! {
        <span class="hint grow">{move || counted(menu.shared().frames.len(), "row")}</span>
        <Button label="Cancel" action=reply.dismiss() />
        <Button
            label=if is_new { "Add" } else { "Apply" }
            look=Look::Primary
            disabled=move || labels.shared().is_err()
            action=finish
        />
    };
    let set_layout = move |look: FrameLook| draft.change(|form| form.set_layout(&look));
    view! {
        <Modal title=if is_new { "New menu" } else { "Edit menu" } dismiss=reply.dismiss() buttons=buttons.into_any()>
            <Rows menu picked />
            <div class="menu-form">
                <div class="form">
                    <Choice label="Rows from" options=&SOURCES value=draft.is_range set=draft.is_range />
                    <When is_so=move || !draft.is_range.cloned()>
                        <TextArea
                            label="Rows, one on each line"
                            placeholder=EXAMPLE
                            rows=6
                            is_first=true
                            value=draft.lines
                        />
                    </When>
                    <When is_so=draft.is_range>
                        <RangeFields form=draft.range />
                    </When>
                    <Presses draft form hardware=*editor.hardware.peek() />
                </div>
                <div class="form">
                    <LiveTextField label="Menu name" value=name />
                    <LayoutFields
                        editor
                        look=SlimMemo::new(move || form.shared().look(None))
                        has_icon=SlimMemo::constant(true)
                        set=set_layout
                    />
                    <RowFields editor edit draft form picked />
                </div>
            </div>
            <Problem message=preview.problem />
        </Modal>
    }
}
