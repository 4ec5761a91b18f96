//! The current version of a stored project. Each version has only added fields that may be left out, so this reads them all.

use std::collections::HashMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::artwork::{StoredArtwork, StoredFont, StoredIcon, is_default, name_of, named, read_colour};
use super::rows::{Pictures, Rows};
use super::{Loaded, StoredError};
use crate::formats::text::excerpt;
use crate::kit::{
    BacklightKind, Colour, Display, Key, KitModel, PerKey, PerSide, Phases, Pixels, Timer, TimerUnit, Variant, hex,
};
use crate::project::{AtEnd, Clip, ClipId, Draft, Frame, Hardware, Menu, Project, Role, Settings, Storage, names};
use crate::protocol::wording::counted;

pub const FORMAT: &str = "keyflip-project";
pub const VERSION: u32 = 4;
/// A project that uses nothing of the OLED kits' is written as this, so that older releases open it.
const VERSION_BEFORE_OLED: u32 = 3;
/// Larger ids are renumbered, so that there is always room above the largest.
const LARGEST_KEPT_ID: u32 = 1_000_000_000;

const BACKLIGHT_NAMES: [(BacklightKind, &str); 6] = [
    (BacklightKind::Rgb64, "rgb-64"),
    (BacklightKind::Rgb8, "rgb-8"),
    (BacklightKind::RedGreenStandard, "red-green-standard"),
    (BacklightKind::RedGreenCompact, "red-green-compact"),
    (BacklightKind::YellowGreen, "yellow-green"),
    (BacklightKind::Absent, "none"),
];

const ROLES: [(Role, &str); 4] =
    [(Role::Next, "next"), (Role::Previous, "previous"), (Role::Choose, "choose"), (Role::Nothing, "nothing")];

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Document {
    pub format: String,
    pub version: u32,
    pub name: String,
    pub kit: String,
    pub backlights: [String; 2],
    pub timer_unit_us: u32,
    pub level: u8,
    pub customer_bytes: Option<String>,
    pub start: [u32; 2],
    pub clips: Vec<StoredClip>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub icons: Vec<StoredIcon>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub fonts: Vec<StoredFont>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub palette: Vec<String>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct StoredMenu {
    presses: [String; 2],
    #[serde(skip_serializing_if = "Option::is_none")]
    rocks: Option<[String; 2]>,
    wraps: bool,
    partner: Option<u32>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct StoredClip {
    pub id: u32,
    pub name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub display: Option<String>,
    pub pin: Option<String>,
    #[serde(default)]
    pub stored: StoredAs,
    pub on_press: [Option<u32>; 2],
    #[serde(default, skip_serializing_if = "is_default")]
    pub on_rock: [Option<u32>; 2],
    pub at_end: StoredEnd,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub menu: Option<StoredMenu>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shared: Option<StoredArtwork>,
    pub frames: Vec<StoredFrame>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum StoredAs {
    #[default]
    ForEitherKey,
    #[serde(rename = "for_key_1")]
    ForKey1,
    #[serde(rename = "for_key_2")]
    ForKey2,
    WholeLoops,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum StoredEnd {
    Loop,
    Hold,
    GoTo([Option<u32>; 2]),
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct StoredFrame {
    pub ms: u32,
    #[serde(default, skip_serializing_if = "is_default")]
    pub backlight: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub background: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub leads_to: [Option<u32>; 2],
    /// The finished picture.
    pub rows: Rows,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub artwork: Option<StoredArtwork>,
}

fn backlight_text(backlight: Phases<Colour>) -> String {
    let Phases { on, off } =
        backlight.map(|colour| colour.steps().map(|step| char::from(b'0' + step)).iter().collect::<String>());
    if on == off { on } else { format!("{on}/{off}") }
}

fn parse_backlight(text: &str) -> Option<Phases<Colour>> {
    let colour = |digits: &str| {
        Colour::from_steps(<[u8; 3]>::try_from(digits.as_bytes()).ok()?.map(|digit| digit.wrapping_sub(b'0')))
    };
    let (on, off) = text.split_once('/').unwrap_or((text, text));
    Some(Phases { on: colour(on)?, off: colour(off)? })
}

impl StoredFrame {
    fn backlight(&self, display: Display) -> Result<Phases<Colour>, String> {
        match (display.pixels(), self.backlight.as_str(), self.background.as_str()) {
            (Pixels::DarkOnBacklight, text, "") => parse_backlight(text).ok_or_else(|| {
                format!("\"backlight\" is “{}”, not three digits from 0 to 3 such as 300 or 300/030", excerpt(text))
            }),
            (Pixels::Colour | Pixels::LitOnBlack, "", "") => Ok(Phases::steady(Colour::OFF)),
            (Pixels::Colour, "", text) => read_colour("background", text).map(Phases::steady),
            _ => Err("it has a \"backlight\" or a \"background\", and this kit's display has no such thing".to_owned()),
        }
    }

    fn into_frame(self, display: Display, ids: &Ids, pictures: &Pictures) -> Result<Frame, String> {
        if !(1..=Timer::LONGEST_MILLISECONDS).contains(&self.ms) {
            return Err(format!("\"ms\" is {}, not 1 to {}", self.ms, Timer::LONGEST_MILLISECONDS));
        }
        let (backlight, of_size) = (self.backlight(display)?, |display| pictures.get(&self.rows, Some(display)));
        let of_other_lcd =
            || Display::LCDS.into_iter().filter(|_| !display.is_oled()).find_map(|other| of_size(other).ok());
        let picture = of_size(display).or_else(|cause| of_other_lcd().ok_or(cause))?;
        let artwork = self.artwork.map(|artwork| artwork.into_artwork(display, pictures).map(Arc::new)).transpose()?;
        Ok(Frame { picture, artwork, milliseconds: self.ms, backlight, leads_to: resolve_links(ids, self.leads_to)? })
    }
}

/// The first few, for a message.
fn listed(mut places: Vec<String>) -> Option<String> {
    const MOST_NAMED: usize = 10;
    let unnamed = places.split_off(places.len().min(MOST_NAMED)).len();
    places.extend((unnamed > 0).then(|| format!("{unnamed} more")));
    (!places.is_empty()).then(|| places.join(", "))
}

/// The finished pictures are what counts. Returns what was done about any that were changed by themselves.
fn flatten_retouched(draft: &mut Draft) -> Option<String> {
    let mut places = Vec::new();
    for clip in &mut draft.clips {
        let is_as_made = |frame: &Frame| match (&frame.artwork, &clip.shared) {
            (Some(artwork), shared) => artwork.picture(shared.as_deref()) == frame.picture,
            (None, shared) => shared.is_none(),
        };
        if !clip.frames.iter().all(is_as_made) {
            (clip.frames, clip.shared) = (Arc::new(clip.frames.iter().map(Frame::flattened).collect()), None);
            places.push(format!("“{}”", clip.name));
        }
    }
    let places = listed(places)?;
    Some(format!(
        "The pictures of {places} differ from their labels and icons. The pictures were kept, as plain pixels."
    ))
}

/// A release could store pictures of the other kit's size. Returns what was done about them, if there were any.
fn convert_misfits(draft: &mut Draft) -> Option<String> {
    let (model, mut places) = (draft.model(), Vec::new());
    let is_misfit = |frame: &Frame| frame.picture.size() != model.display(Key::One).size() && !model.is_oled();
    for clip in draft.clips.iter_mut().filter(|clip| clip.frames.iter().any(is_misfit)) {
        let misfits = clip.frames.iter().filter(|frame| is_misfit(frame)).map(Frame::flattened);
        let mut redrawn = Clip::new(clip.id, "", misfits.collect());
        redrawn.redraw_for(clip.display, BacklightKind::Rgb64);
        places.push(format!("“{}” ({})", clip.name, counted(redrawn.frames.len(), "frame")));
        for (frame, redrawn) in clip.frames_mut().iter_mut().filter(|frame| is_misfit(frame)).zip(redrawn.frames.iter())
        {
            frame.picture = redrawn.picture.clone();
        }
    }
    let places = listed(places)?;
    Some(format!("It had pictures of the other kit's size, which were converted to {model}. Have a look at {places}."))
}

type Ids = HashMap<u32, ClipId>;

fn resolve(ids: &Ids, id: u32) -> Result<ClipId, String> {
    ids.get(&id).copied().ok_or_else(|| format!("no clip has the id {id}"))
}

fn resolve_links(ids: &Ids, targets: [Option<u32>; 2]) -> Result<PerKey<Option<ClipId>>, String> {
    let [one, two] = targets.map(|id| id.map(|id| resolve(ids, id)).transpose());
    Ok(PerKey([one?, two?]))
}

impl StoredMenu {
    fn of(Menu { presses, rocks, wraps, partner }: Menu) -> Self {
        let names = |roles: [Role; 2]| roles.map(|role| name_of(&ROLES, &role));
        let rocks = Some(rocks).filter(|rocks| *rocks != Menu::default().rocks).map(|rocks| names(rocks.0));
        Self { presses: names(presses.0), rocks, wraps, partner: partner.map(|id| id.0) }
    }

    fn into_menu(self, ids: &Ids) -> Result<Menu, String> {
        let roles = |field, [one, two]: [String; 2]| {
            Ok::<_, String>([named(&ROLES, field, &one)?, named(&ROLES, field, &two)?])
        };
        let rocks = self.rocks.map(|names| roles("rocks", names)).transpose()?.map_or(Menu::default().rocks, PerSide);
        let partner = self.partner.map(|id| resolve(ids, id)).transpose()?;
        Ok(Menu { presses: PerKey(roles("presses", self.presses)?), rocks, wraps: self.wraps, partner })
    }
}

impl StoredClip {
    fn of(clip: &Clip, model: KitModel, pictures: &mut Pictures) -> Self {
        let shared = clip.shared.as_ref().map(|shared| StoredArtwork::of(shared, pictures));
        let ids = |targets: PerKey<Option<ClipId>>| targets.0.map(|target| target.map(|id| id.0));
        let frame = |frame: &Frame| StoredFrame {
            ms: frame.milliseconds,
            backlight: if clip.display.is_oled() { String::new() } else { backlight_text(frame.backlight) },
            background: if clip.display.is_in_colour() { frame.backlight.on.hex() } else { String::new() },
            leads_to: ids(frame.leads_to),
            rows: pictures.put(&frame.picture),
            artwork: frame.artwork.as_ref().map(|artwork| StoredArtwork::of(artwork, pictures)),
        };
        Self {
            id: clip.id.0,
            name: clip.name.clone(),
            display: model.is_mixed().then(|| clip.display.to_string()),
            pin: clip.pin.map(|pin| pin.to_string()),
            stored: match clip.storage {
                Storage::ForEitherKey => StoredAs::ForEitherKey,
                Storage::ForKey(Key::One) => StoredAs::ForKey1,
                Storage::ForKey(Key::Two) => StoredAs::ForKey2,
                Storage::WholeLoops => StoredAs::WholeLoops,
            },
            on_press: ids(clip.on_press),
            on_rock: ids(PerKey(clip.on_rock.0)),
            at_end: match clip.at_end {
                AtEnd::Loop => StoredEnd::Loop,
                AtEnd::Hold => StoredEnd::Hold,
                AtEnd::GoTo(targets) => StoredEnd::GoTo(ids(targets)),
            },
            menu: clip.menu.map(StoredMenu::of),
            shared,
            frames: clip.frames.iter().map(frame).collect(),
        }
    }

    fn into_clip(self, model: KitModel, ids: &Ids, pictures: &Pictures) -> Result<Clip, String> {
        let name = names::tidy(&self.name).unwrap_or_else(|| format!("Clip {}", self.id));
        let links = |targets| resolve_links(ids, targets).map_err(|cause| format!("a link of clip “{name}”: {cause}"));
        let in_clip = |cause| format!("clip “{name}”: {cause}");
        let names: Vec<(Display, String)> =
            model.displays().iter().map(|display| (*display, display.to_string())).collect();
        let names: Vec<(Display, &str)> = names.iter().map(|(display, name)| (*display, name.as_str())).collect();
        let display = named(&names, "display", self.display.as_deref().unwrap_or(names[0].1)).map_err(in_clip)?;
        if self.menu.is_none() && self.frames.iter().any(|frame| frame.leads_to != [None; 2]) {
            return Err(in_clip("a frame has \"leads_to\", but the clip has no \"menu\"".to_owned()));
        }
        let shared = self.shared.map(|shared| shared.into_artwork(display, pictures).map(Arc::new));
        let frame = |(number, frame): (usize, StoredFrame)| {
            frame.into_frame(display, ids, pictures).map_err(|cause| format!("clip “{name}”, frame {number}: {cause}"))
        };
        let pin = self.pin.map(|pin| {
            pin.parse().map_err(|_| format!("clip “{name}”: \"pin\" is “{}”, not 0001 to 07FF", excerpt(&pin)))
        });
        Ok(Clip {
            display,
            on_press: links(self.on_press)?,
            on_rock: PerSide(links(self.on_rock)?.0),
            at_end: match self.at_end {
                StoredEnd::Loop => AtEnd::Loop,
                StoredEnd::Hold => AtEnd::Hold,
                StoredEnd::GoTo(targets) => AtEnd::GoTo(links(targets)?),
            },
            pin: pin.transpose()?,
            menu: self.menu.map(|menu| menu.into_menu(ids)).transpose().map_err(in_clip)?,
            shared: shared.transpose().map_err(in_clip)?,
            storage: match self.stored {
                StoredAs::ForEitherKey => Storage::ForEitherKey,
                StoredAs::ForKey1 => Storage::ForKey(Key::One),
                StoredAs::ForKey2 => Storage::ForKey(Key::Two),
                StoredAs::WholeLoops => Storage::WholeLoops,
            },
            ..Clip::new(resolve(ids, self.id)?, &name, (1..).zip(self.frames).map(frame).collect::<Result<_, _>>()?)
        })
    }
}

impl Document {
    pub fn of(project: &Project, pictures: &mut Pictures) -> Self {
        let Settings { name, hardware, level, start, customer_bytes, fonts, icons, palette } = &project.settings;
        Self {
            format: FORMAT.to_owned(),
            version: if hardware.model().is_oled() || !palette.is_empty() { VERSION } else { VERSION_BEFORE_OLED },
            palette: palette.iter().map(|colour| colour.hex()).collect(),
            name: name.clone(),
            kit: hardware.variant.to_string(),
            backlights: hardware.backlights.0.map(|kind| name_of(&BACKLIGHT_NAMES, &kind)),
            timer_unit_us: if hardware.timer_unit == TimerUnit::Millisecond { 1000 } else { 500 },
            level: level.value(),
            customer_bytes: customer_bytes.map(|value| format!("{value:04X}")),
            start: start.0.map(|id| id.0),
            clips: project.clips.iter().map(|clip| StoredClip::of(clip, hardware.model(), pictures)).collect(),
            icons: icons.iter().map(|icon| StoredIcon::of(icon, pictures)).collect(),
            fonts: fonts.iter().map(|font| StoredFont::of(font)).collect(),
        }
    }

    pub fn load(self, pictures: &Pictures) -> Result<Loaded, StoredError> {
        let most_frames =
            self.hardware().map_or(Project::MOST_FRAMES, |hardware| Project::most_frames(hardware.model()));
        if self.clips.len() > Project::MOST_CLIPS
            || self.clips.iter().map(|clip| clip.frames.len()).sum::<usize>() > most_frames
        {
            return Err(StoredError::TooLarge(format!("{} clips and {} frames", Project::MOST_CLIPS, most_frames)));
        }
        let mut draft = self.into_draft(pictures).map_err(StoredError::Damaged)?;
        let repairs = [flatten_retouched(&mut draft), convert_misfits(&mut draft)];
        let repair = repairs.into_iter().flatten().reduce(|one, other| format!("{one} {other}"));
        let project = Project::new(draft).map_err(|invalid| StoredError::Damaged(invalid.to_string()))?;
        Ok(Loaded { project, repair })
    }

    fn hardware(&self) -> Result<Hardware, String> {
        let variant = Variant::named(&self.kit)
            .ok_or_else(|| format!("\"kit\" is “{}”, not a kit such as IS-ENG-KIT-6-HH", excerpt(&self.kit)))?;
        let [one, two] = self.backlights.each_ref().map(|wanted| {
            let named = BACKLIGHT_NAMES.iter().find(|(kind, name)| {
                name.eq_ignore_ascii_case(wanted) && BacklightKind::fitting(variant.model()).contains(kind)
            });
            named
                .map(|(kind, _)| *kind)
                .ok_or_else(|| format!("\"backlights\" has “{}”, which no key of {variant} has", excerpt(wanted)))
        });
        let timer_unit = match self.timer_unit_us {
            1000 => TimerUnit::Millisecond,
            500 => TimerUnit::HalfMillisecond,
            other => return Err(format!("\"timer_unit_us\" is {other}, not 1000 or 500")),
        };
        Ok(Hardware { variant, backlights: PerKey([one?, two?]), timer_unit })
    }

    fn into_draft(self, pictures: &Pictures) -> Result<Draft, String> {
        let hardware = self.hardware()?;
        let keeps_ids = self.clips.iter().all(|clip| clip.id <= LARGEST_KEPT_ID);
        let mut ids = Ids::new();
        for (position, clip) in (1..).zip(&self.clips) {
            if ids.insert(clip.id, ClipId(if keeps_ids { clip.id } else { position })).is_some() {
                return Err(format!("two clips have the id {}", clip.id));
            }
        }
        let [one, two] = self.start.map(|id| resolve(&ids, id).map_err(|cause| format!("\"start\": {cause}")));
        let customer_bytes = self.customer_bytes.as_deref().map(|text| {
            hex::parse_word(text).ok_or_else(|| format!("\"customer_bytes\" is “{}”, not 0000 to FFFF", excerpt(text)))
        });
        let settings = Settings {
            customer_bytes: customer_bytes.transpose()?,
            name: names::tidy(&self.name).unwrap_or_else(|| "Untitled".to_owned()),
            hardware,
            level: hardware.model().level(self.level).ok_or_else(|| {
                format!("\"level\" is {}, not 0 to {}", self.level, hardware.model().facts().highest_level.value())
            })?,
            palette: Arc::new(self.palette.iter().map(|text| read_colour("palette", text)).collect::<Result<_, _>>()?),
            start: PerKey([one?, two?]),
            fonts: self.fonts.into_iter().map(StoredFont::into_font).collect::<Result<_, _>>()?,
            icons: Arc::new(self.icons.into_iter().map(|icon| icon.into_icon(pictures)).collect::<Result<_, _>>()?),
        };
        Ok(Draft {
            settings,
            clips: self
                .clips
                .into_iter()
                .map(|clip| clip.into_clip(hardware.model(), &ids, pictures))
                .collect::<Result<_, _>>()?,
        })
    }
}
