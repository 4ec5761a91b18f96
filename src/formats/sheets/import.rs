//! A folder of pictures and a sheet, as the project that the Communicator would have put on a kit.

use std::collections::{BTreeMap, BTreeSet};

use super::{Columns, Sheet};
use crate::formats::pictures::{Origin, Source};
use crate::kit::{Address, Bitmap, Colour, Display, Flash, KitModel, Link, Pixels, Record, Trigger};
use crate::project::{Clip, Frame, Hardware, Project, Reach, names, rebuild};
use crate::protocol::{Command, Script};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NameOrder {
    /// "10" before "2", as the Communicator is documented to sort.
    Alphanumeric,
    Natural,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SheetImport {
    pub name: String,
    pub sheet: Sheet,
    /// In natural order of their names.
    pub pictures: Vec<(String, Source)>,
}

/// `0012 Main menu #3.bmp` names its clip "Main menu".
fn clip_name(file_name: &str) -> Option<String> {
    let stem = file_name.rsplit('/').next()?.rsplit_once('.')?.0;
    let unnumbered = stem.trim_start_matches(|character: char| character.is_ascii_digit() || " _-".contains(character));
    names::tidy(unnumbered.rsplit_once(" #").map_or(unnumbered, |(name, _)| name))
}

/// The file that each image came from.
type Placed<'a> = BTreeMap<(Display, Address), &'a str>;

/// As it would lie in flash, if it is just what the display takes.
fn exact_picture(source: &Source, display: Display, takes_only_bmps: bool) -> Option<Bitmap> {
    let one_bit =
        || source.first().exact(display.size()).filter(|_| source.origin == Origin::OneBitBmp || !takes_only_bmps);
    match display.pixels() {
        Pixels::DarkOnBacklight => one_bit(),
        Pixels::LitOnBlack => Some(one_bit()?.inverted()),
        Pixels::Colour => (source.first().size() == display.size()).then(|| source.first().in_oled_colours()),
    }
}

/// The addresses that a block shows.
fn shown_addresses(flash: &Flash) -> BTreeSet<Address> {
    flash.blocks().flat_map(|block| block.members(flash.model())).collect()
}

fn note_gaps(flash: &Flash, notes: &mut Vec<String>) {
    let model = flash.model();
    let has_picture =
        |address: &Address| model.displays().iter().any(|display| flash.contains(Record::Image(*display, *address)));
    if let Some(missing) = shown_addresses(flash).into_iter().find(|address| !has_picture(address)) {
        let look = if model.is_oled() { "full white" } else { "all dark" };
        notes.push(format!(
            "The sheet shows {missing}, which has no picture, so it is {look}. Check the start address and the folder."
        ));
    }
    let mut links = flash.blocks().flat_map(|block| {
        let slots =
            model.facts().links.into_iter().filter(move |slot| block.has_timer() || slot.trigger != Trigger::End);
        slots.map(move |slot| (block.address, block.link(slot)))
    });
    let is_dangling = |link: Link| link != Link::UNCHANGED && link.target().and_then(|to| flash.block(to)).is_none();
    if let Some((from, to)) = links.find(|(_, link)| is_dangling(*link)) {
        let result = if model.is_oled() {
            "This kit does nothing there"
        } else {
            "A kit goes dark there, as the clip “No block” does"
        };
        notes.push(format!("{from} links to {to}, which has no block. {result}. Add the block, or change the link."));
    }
}

/// A picture with no block that has every bit set is what erased flash holds anyway.
fn unused_pictures(flash: &Flash, display: Display) -> Vec<Frame> {
    let (shown, erased) = (shown_addresses(flash), Flash::erased(flash.model()).picture(display, Address::FIRST));
    let unshown = flash
        .model()
        .addresses()
        .filter(|address| !shown.contains(address) && flash.contains(Record::Image(display, *address)));
    let pictures = unshown.map(|address| flash.picture(display, address));
    pictures.filter(|picture| *picture != erased).map(Frame::of_finished).collect()
}

impl SheetImport {
    /// Of those that the sheet can be for, the one that most of the pictures fit, or else the likeliest.
    pub fn model(&self, likeliest: KitModel) -> KitModel {
        let fitting = |model: &KitModel| {
            let fits = |source: &Source| model.displays().iter().any(|display| display.size() == source.first().size());
            (self.pictures.iter().filter(|(_, source)| fits(source)).count(), *model == likeliest)
        };
        self.sheet.models().into_iter().rev().max_by_key(fitting).unwrap_or(likeliest)
    }

    pub fn does_order_matter(&self) -> bool {
        !self.pictures.is_sorted_by_key(|(name, _)| name.to_ascii_lowercase())
    }

    /// Each display's pictures count from `first`.
    fn place_pictures(
        &self,
        flash: &mut Flash,
        (first, order): (Address, NameOrder),
        notes: &mut Vec<String>,
    ) -> Result<Placed<'_>, String> {
        let (model, mut placed, mut counts) = (flash.model(), Placed::new(), BTreeMap::<Display, usize>::new());
        let mut pictures: Vec<&(String, Source)> = self.pictures.iter().collect();
        if order == NameOrder::Alphanumeric {
            pictures.sort_unstable_by_key(|(name, _)| name.to_ascii_lowercase());
        }
        let folders: BTreeSet<_> =
            pictures.iter().map(|(name, _)| name.rsplit_once('/').map(|(folder, _)| folder)).collect();
        if folders.len() > model.displays().len() {
            notes.push(
                "The pictures are in several folders, and the Communicator reads one. Check that all of them belong."
                    .to_owned(),
            );
        }
        // A folder with no such BMP was never the Communicator's, so there any exact picture will do.
        let takes_only_bmps = self.pictures.iter().any(|(_, source)| source.origin == Origin::OneBitBmp);
        let sizes = model.displays().iter().map(Display::to_string).collect::<Vec<_>>().join(" or ");
        let wanted = match (model.displays()[0].is_in_colour(), takes_only_bmps) {
            (true, _) => format!("{sizes} picture"),
            (false, true) => format!("black-and-white {sizes} BMP of one bit a pixel"),
            (false, false) => format!("black-and-white {sizes} picture"),
        };
        for (name, source) in pictures {
            let exact = |display: &Display| Some((*display, exact_picture(source, *display, takes_only_bmps)?));
            let Some((display, picture)) = model.displays().iter().find_map(exact) else {
                notes.push(format!(
                    "{name} is not a {wanted}. As in the Communicator it gets no address, so later pictures move up."
                ));
                continue;
            };
            let (count, last) = (counts.entry(display).or_default(), model.facts().last_address);
            let address = first.offset(*count).filter(|address| *address <= last);
            let address =
                address.ok_or_else(|| format!("From {first}, the pictures run past {last} at {name}. Start lower."))?;
            flash.replace(Record::Image(display, address), display.image_bytes(&picture, Colour::OFF));
            placed.insert((display, address), name);
            *count += 1;
        }
        Ok(placed)
    }

    fn run_commands(&self, flash: &mut Flash, notes: &mut Vec<String>) {
        let model = flash.model();
        for command in Script::from_lines(self.sheet.lines(model).iter().map(Vec::as_slice), model).commands() {
            match command {
                Command::Write(record, bytes) if record.is_used_by(model) => flash.program(*record, bytes),
                Command::Write(record, _) => notes
                    .push(format!("The sheet's {record} is for another OLED kit, so it is not part of the project.")),
                Command::SetKitCode(_) => notes.push(format!(
                    "“{command}” can ruin a panel. It is not part of the project, and a push never sends it."
                )),
                Command::Erase | Command::Reboot | Command::Stop | Command::Ping => {}
                other => notes.push(format!("“{other}” stores nothing on a kit, so it is not part of the project.")),
            }
        }
    }

    /// Returns the project, and a note for each thing that its user should look at.
    pub fn build(
        &self,
        first: Address,
        order: NameOrder,
        hardware: Hardware,
    ) -> Result<(Project, Vec<String>), String> {
        let model = self.model(hardware.model());
        let (mut flash, mut notes) = (Flash::erased(model), Vec::new());
        if matches!(self.sheet, Sheet::Blocks(Columns::Colour, _)) && !hardware.model().is_oled() {
            notes.push("The table has no backlight columns, so it is taken to be for a colour OLED kit. For an LCD kit, add “Backlight on” and “Backlight off”.".to_owned());
        }
        let placed = self.place_pictures(&mut flash, (first, order), &mut notes)?;
        self.run_commands(&mut flash, &mut notes);
        note_gaps(&flash, &mut notes);
        let mut project =
            rebuild(&flash, &self.name, hardware, Reach::Everything).map_err(|error| error.to_string())?.draft();
        let mut names = project.unique_names();
        for clip in &mut project.clips {
            if let Some(name) = clip.pin.and_then(|pin| clip_name(placed.get(&(clip.display, pin))?)) {
                clip.name = names.take(&name);
            }
        }
        for spare in
            model.displays().iter().map(|display| unused_pictures(&flash, *display)).filter(|spare| !spare.is_empty())
        {
            let name = names.take("Unused pictures");
            notes.push(format!("No block shows {} of the pictures. They are in the clip “{name}”.", spare.len()));
            project.clips.push(Clip::new(project.unused_id(), &name, spare));
        }
        Ok((Project::new(project).map_err(|error| error.to_string())?, notes))
    }
}
