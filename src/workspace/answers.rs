//! What each answer to each dialog does.

use std::collections::HashSet;

use super::dialogs::Dialogs;
use super::notices::Topic;
use super::{Answer, DialogId, DialogKind, Effect, KitCommand, MainView, Panel, Workspace};
use crate::editor::{EditError, Editor, MenuForm, Misfit};
use crate::formats::file::stem;
use crate::formats::sheets::{NameOrder, SheetImport};
use crate::kit::{Address, Key};
use crate::project::{Clip, ClipId, Hardware, Project, Reach, Trigger};
use crate::protocol::wording::counted;
use crate::protocol::{ReadScope, Script};

/// What else deleting the clips would change.
fn consequences_of_deleting(project: &Project, doomed: &[ClipId]) -> Vec<String> {
    let doomed: HashSet<ClipId> = doomed.iter().copied().collect();
    let name = |id| if doomed.len() == 1 { "it".to_owned() } else { format!("“{}”", project.clip_name(id)) };
    let mut consequences = Vec::new();
    for (key, start) in project.model().keys().iter().map(|key| (key, project.settings.start[*key])) {
        if doomed.contains(&start) {
            consequences.push(format!(
                "Key {} starts on {}, and will start on a neighbouring clip.",
                key.number(),
                name(start)
            ));
        }
    }
    for from in project.clips.iter().filter(|clip| !doomed.contains(&clip.id)) {
        for (slot, target) in from.all_links().filter(|(_, target)| doomed.contains(target)) {
            let when = if slot.trigger == Trigger::End { "at its end" } else { "when pressed" };
            consequences.push(format!(
                "“{}” shows {} on {} {when}; that key will stay as it is.",
                from.name,
                name(target),
                slot.key
            ));
        }
        if let Some(partner) = from.menu.and_then(|menu| menu.partner).filter(|partner| doomed.contains(partner)) {
            consequences.push(format!(
                "“{}” has {} on the other key, which will show its start clip.",
                from.name,
                name(partner)
            ));
        }
    }
    consequences.dedup();
    consequences
}

impl Workspace {
    pub(super) fn handle_answer(&mut self, dialog: DialogId, answer: Answer) {
        let Some(kind) = self.dialogs.take(dialog) else { return };
        match (&*kind, answer) {
            (DialogKind::DeleteClips { clips, .. }, Answer::Confirm) => {
                self.change(|editor| editor.delete_clips(clips))
            }
            (DialogKind::Unsaved { next, .. }, Answer::Confirm) => self.discard_and_open(next.clone()),
            (DialogKind::Unsaved { next, .. }, Answer::SaveToFile) => self.save_and_open(next.clone()),
            (DialogKind::Erase(question), Answer::Confirm) => _ = self.start_job(question.request.clone()),
            (DialogKind::Erase(question), Answer::ConfirmAlways) if question.replaces_own_push => {
                self.handle_kit_command(KitCommand::SetReplacingUnasked(true));
                self.start_job(question.request.clone());
            }
            (DialogKind::KitCode(script), Answer::Confirm) => self.run_unless_erasing(script.clone()),
            (DialogKind::Misfit(misfit), Answer::Confirm) => self.convert_to_fit(misfit),
            (DialogKind::Erase(_), Answer::BackUpFirst) => self.back_up(),
            (DialogKind::Backup { name, flash }, Answer::BackUpFirst) => {
                self.back_up();
                self.kit.ask_after_backup = Some((name.clone(), flash.clone()));
            }
            (DialogKind::Backup { name, flash }, Answer::Confirm) => self.restore(name, flash),
            (DialogKind::Backup { name, flash }, Answer::OpenAsProject) => {
                let mut flash = flash.clone();
                self.ledgers.take_mark_out(&mut flash);
                self.open_flash(&flash, stem(stem(name)), Reach::Everything, true);
            }
            (DialogKind::Pictures(pictures), Answer::Convert(conversions, destination)) => {
                self.convert_pictures(pictures.clone(), conversions, destination);
            }
            (DialogKind::Arrays { name, arrays }, Answer::Readings(readings)) => match arrays.pictures(name, &readings)
            {
                Ok(pictures) => self.import_pictures(pictures, self.document(), Dialogs::show_first),
                Err(error) => self.notices.fail(Topic::Files, error.to_string()),
            },
            (DialogKind::Sheet { import, .. }, Answer::OpenSheet(first, order)) => {
                self.open_sheet(import, first, order)
            }
            (DialogKind::Sheet { import, .. }, Answer::Confirm) => self.send_sheet(import),
            (DialogKind::KitReport(report), Answer::Confirm) => {
                let hardware = self.editor.project().hardware();
                if let Some(timer_unit) = report.other_timer_unit(hardware.model(), hardware.timer_unit) {
                    self.change(|editor| editor.set_hardware(Hardware { timer_unit, ..hardware }));
                    let text =
                        format!("The project now uses a timer unit of {timer_unit}. Push again for the right speed.");
                    self.notices.say(Topic::Project, text);
                }
            }
            (DialogKind::Panel(panel), answer) => self.handle_panel_answer(*panel, answer),
            _ => {}
        }
    }

    fn handle_panel_answer(&mut self, panel: Panel, answer: Answer) {
        match (panel, answer) {
            (Panel::Share, Answer::SaveToFile) => self.save_to_file(),
            (Panel::Export, Answer::Export(what, name)) => self.export(what, name),
            (Panel::Generate, Answer::Generated(clips)) => _ = self.add_clips(clips, Editor::add_clips, "Added"),
            (Panel::NewMenu | Panel::EditMenu, Answer::Menu(form)) => self.apply_menu(&form),
            (Panel::Replace, Answer::Replace(found, replacement)) => {
                let count = counted(self.editor.project().labels_with(&found), "label");
                let replace = |editor: &mut Editor| {
                    editor.replace_in_labels(&found, &replacement).map_err(|error| error.to_string())
                };
                if self.edit(replace) {
                    self.notices.say(Topic::Project, format!("Replaced “{found}” with “{replacement}” in {count}."));
                }
            }
            (Panel::KitSettings, Answer::KitSettings(hardware, customer_bytes)) => {
                self.change_kit(hardware, customer_bytes);
            }
            (Panel::KitTools, Answer::KitJob(command)) => self.handle_kit_command(command),
            (Panel::MoveFrames, Answer::MoveTo(clip)) => self.change(|editor| editor.move_frames_to_clip(clip)),
            _ => {}
        }
    }

    fn convert_to_fit(&mut self, misfit: &Misfit) {
        if self.edit(|editor| editor.convert_to_fit(misfit.clone()).map_err(|error| error.to_string())) {
            let Misfit { name, key, to, needs_copy, .. } = misfit;
            let what = if *needs_copy { format!("A copy of “{name}”") } else { format!("“{name}”") };
            self.notices.say(Topic::Project, format!("{what} was redrawn at {to} for {key}. Undo takes that back."));
        }
    }

    fn apply_menu(&mut self, form: &MenuForm) {
        if self.edit(|editor| editor.apply_menu(form).map_err(|error| error.to_string())) {
            let menu = self.editor.clip();
            let is_shown = !self.editor.project().keys_of(menu.id).is_empty();
            let advice = if is_shown { "Press the keys to try it." } else { "Link to it, or make it a key's start." };
            let text = format!("The menu “{}” has {}. {advice}", menu.name, counted(menu.frames.len(), "row"));
            self.notices.say(Topic::Project, text);
        }
    }

    pub(super) fn ask_to_delete_clips(&mut self, clips: Vec<ClipId>) {
        let project = self.editor.project();
        let consequences = consequences_of_deleting(project, &clips);
        let what = if let [clip] = clips[..] {
            format!("“{}”", project.clip_name(clip))
        } else {
            counted(clips.len(), "clip")
        };
        if consequences.is_empty() {
            self.change(|editor| editor.delete_clips(&clips));
        } else {
            self.involvement += 1;
            self.dialogs.show_last(DialogKind::DeleteClips { clips, what, consequences });
        }
    }

    /// `verb` is how they came, for the status line. Returns whether they were added.
    pub(super) fn add_clips(
        &mut self,
        clips: Vec<Clip>,
        add: fn(&mut Editor, Vec<Clip>) -> Result<(), EditError>,
        verb: &str,
    ) -> bool {
        let (frames, count) = (clips.iter().map(|clip| clip.frames.len()).sum(), clips.len());
        let are_added = self.edit(|editor| add(editor, clips).map_err(|error| error.to_string()));
        if are_added {
            let first = self.editor.clip();
            let place = if count == 1 { format!("the clip “{}”", first.name) } else { counted(count, "clip") };
            let advice = match Key::BOTH.into_iter().find(|key| self.editor.project().settings.start[*key] == first.id)
            {
                Some(key) => format!("Key {} starts on “{}”.", key.number(), first.name),
                None => "Link to it, or make it a key's start.".to_owned(),
            };
            self.notices.say(Topic::Project, format!("{verb} {} as {place}. {advice}", counted(frames, "frame")));
            self.emit(Effect::Reveal(MainView::Canvas));
        }
        are_added
    }

    fn back_up(&mut self) {
        self.handle_kit_command(KitCommand::Read(ReadScope::Everything));
    }

    fn open_sheet(&mut self, import: &SheetImport, first: Address, order: NameOrder) {
        match import.build(first, order, self.editor.project().hardware()) {
            Ok((project, _)) => {
                let summary = format!("Imported {}, as a new project.", super::opening::outline(&project));
                self.receive(project, summary, true);
            }
            Err(cause) => self.notices.fail(Topic::Files, cause),
        }
    }

    fn send_sheet(&mut self, import: &SheetImport) {
        let model = self.attached_model();
        if !import.sheet.models().contains(&model) {
            return self
                .notices
                .fail(Topic::Kit, format!("The sheet is not for {}. Attach the other one.", model.with_article()));
        }
        let lines = import.sheet.lines(model);
        self.emit(Effect::Reveal(MainView::Console));
        self.handle_kit_command(KitCommand::Run(Script::from_lines(lines.iter().map(Vec::as_slice), model)));
    }
}
