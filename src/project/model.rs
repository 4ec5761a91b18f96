//! What a user makes. Links name clips by id, so reordering breaks nothing.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;
use std::time::Duration;

use super::names::{self, UniqueNames};
use super::{Artwork, Menu};
use crate::kit::{
    Address, BLINK_PHASE, BacklightKind, Bitmap, Colour, Display, Key, KitModel, Level, LinkSlot, PerKey, PerSide,
    Phases, Timer, TimerUnit, Trigger, Variant,
};
use crate::lettering::{Icon, OwnFont};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ClipId(pub u32);

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Frame {
    /// Finished, as the key shows it.
    pub picture: Bitmap,
    /// What the picture is made of, unless that is only its own pixels.
    pub artwork: Option<Arc<Artwork>>,
    /// What the user asked for. [`Hardware::real_duration`] is what the kit can do.
    pub milliseconds: u32,
    /// On a colour OLED it is the background, which is steady. The rocker's is always off.
    pub backlight: Phases<Colour>,
    /// What choosing it shows, as a row of a menu.
    pub leads_to: PerKey<Option<ClipId>>,
}

impl Frame {
    pub const DEFAULT_MILLISECONDS: u32 = 250;

    pub fn new(picture: Bitmap) -> Self {
        let backlight = Phases::steady(Display::of(&picture).map_or(Colour::WHITE, Display::usual_backlight));
        let milliseconds = Self::DEFAULT_MILLISECONDS;
        Self { picture, artwork: None, milliseconds, backlight, leads_to: PerKey::default() }
    }

    /// Of a picture as a kit or a file has it. In colour, a plain ground becomes the background.
    pub fn of_finished(picture: Bitmap) -> Self {
        match picture.parted_from_backdrop() {
            (drawing, background) if drawing.is_in_colour() => {
                Self { backlight: Phases::steady(background), ..Self::new(drawing) }
            }
            _ => Self::new(picture),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AtEnd {
    Loop,
    Hold,
    /// If the clip's own key is left unchanged, the clip repeats there.
    GoTo(PerKey<Option<ClipId>>),
}

/// How a clip of several frames lies in flash. One copy cannot both play on either key and keep its
/// place through a press, so this says which of the two its first or pinned copy does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Storage {
    /// A pinned copy plays on either key if it can. The keys get copies of their own where they need them.
    #[default]
    ForEitherKey,
    /// The first copy is this key's, so its links lead to the pinned address.
    ForKey(Key),
    /// As other programs store clips: no extra copy, and any press restarts the loop.
    WholeLoops,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Clip {
    pub id: ClipId,
    pub name: String,
    /// It can be shown only on the keys that have this one.
    pub display: Display,
    /// Shared, so that copying a project costs a step for each clip and not for each frame.
    pub frames: Arc<Vec<Frame>>,
    pub on_press: PerKey<Option<ClipId>>,
    pub on_rock: PerSide<Option<ClipId>>,
    pub at_end: AtEnd,
    /// A fixed address, for host programs that send Show or listen to reports.
    pub pin: Option<Address>,
    pub storage: Storage,
    /// Under each frame's own.
    pub shared: Option<Arc<Artwork>>,
    pub menu: Option<Menu>,
}

impl Clip {
    /// It is for the display of its first frame. One with no frames must be given its display afterwards.
    pub fn new(id: ClipId, name: &str, frames: Vec<Frame>) -> Self {
        Self {
            id,
            name: name.to_owned(),
            display: frames.first().and_then(|frame| Display::of(&frame.picture)).unwrap_or(Display::Lcd64x32),
            frames: Arc::new(frames),
            on_press: PerKey::default(),
            on_rock: PerSide::default(),
            at_end: AtEnd::Loop,
            pin: None,
            storage: Storage::default(),
            shared: None,
            menu: None,
        }
    }

    pub fn frames_mut(&mut self) -> &mut Vec<Frame> {
        Arc::make_mut(&mut self.frames)
    }

    pub fn end_links(&self) -> PerKey<Option<ClipId>> {
        match self.at_end {
            AtEnd::GoTo(targets) if self.menu.is_none() => targets,
            _ => PerKey::default(),
        }
    }

    /// Where the trigger sends each key.
    pub fn targets(&self, trigger: Trigger) -> PerKey<Option<ClipId>> {
        match trigger {
            Trigger::Press => self.on_press,
            Trigger::Rock(side) => PerKey([self.on_rock[side], None]),
            Trigger::End => self.end_links(),
        }
    }

    pub fn link(&self, slot: LinkSlot) -> Option<ClipId> {
        self.targets(slot.trigger)[slot.key]
    }

    pub fn set_link(&mut self, slot: LinkSlot, target: Option<ClipId>) {
        match slot.trigger {
            Trigger::Press => self.on_press[slot.key] = target,
            Trigger::Rock(side) => self.on_rock[side] = target,
            Trigger::End if self.link(slot) == target || self.menu.is_some() => {}
            Trigger::End => {
                let mut targets = self.end_links();
                targets[slot.key] = target;
                self.at_end = AtEnd::GoTo(targets);
            }
        }
    }

    pub fn links(&self) -> impl Iterator<Item = (LinkSlot, ClipId)> {
        LinkSlot::all().filter_map(|slot| Some((slot, self.link(slot)?)))
    }

    /// Its own links and those of its rows, which count as presses.
    pub fn all_links(&self) -> impl Iterator<Item = (LinkSlot, ClipId)> {
        self.links().chain(self.row_links().map(|(key, target)| (LinkSlot { trigger: Trigger::Press, key }, target)))
    }

    /// Whether the frame ends by itself: a held last frame, a lone looping one and a menu's row do not.
    pub fn is_timed(&self, frame: usize) -> bool {
        match self.at_end {
            _ if self.menu.is_some() => false,
            AtEnd::Hold => frame + 1 < self.frames.len(),
            _ => self.frames.len() > 1 || self.end_links() != PerKey::default(),
        }
    }
}

/// The kit that a project is made for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Hardware {
    pub variant: Variant,
    pub backlights: PerKey<BacklightKind>,
    pub timer_unit: TimerUnit,
}

impl Hardware {
    pub fn of(variant: Variant) -> Self {
        Self { variant, backlights: variant.backlights(), timer_unit: TimerUnit::default() }
    }

    pub fn default_for(model: KitModel) -> Self {
        Self::of(Variant::default_for(model))
    }

    /// These settings if they fit the model, and otherwise the model's defaults.
    pub fn for_model(self, model: KitModel) -> Self {
        if self.model() == model { self } else { Self::default_for(model) }
    }

    pub fn model(self) -> KitModel {
        self.variant.model()
    }

    /// The shape to draw for: that of a pushbutton whose pixels have been published, where there is one.
    pub fn pixel_aspect(self, display: Display) -> f32 {
        let key = if display == Display::Lcd36x24 { Key::One } else { Key::Two };
        self.variant.parts()[key].pixel_aspect(display)
    }

    /// Whether a frame of this length is over before an alternating backlight reaches its second colour.
    pub fn is_too_short_to_blink(self, milliseconds: u32) -> bool {
        self.real_duration(milliseconds) <= BLINK_PHASE
    }

    pub fn real_duration(self, milliseconds: u32) -> Duration {
        Timer::nearest(milliseconds, self.timer_unit).duration(self.timer_unit).unwrap_or_default()
    }

    /// As [`Self::real_duration`], but no shorter than the display takes to draw.
    pub fn played_duration(self, display: Display, milliseconds: u32) -> Duration {
        self.real_duration(milliseconds).max(display.shortest_frame())
    }

    pub fn codes(self, backlight: Phases<Colour>, key: Key) -> Phases<u8> {
        backlight.map(|colour| self.backlights[key].code(colour))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Settings {
    pub name: String,
    pub hardware: Hardware,
    pub level: Level,
    /// On a kit with one key, both are the same.
    pub start: PerKey<ClipId>,
    /// The setup's last two bytes. Without a value of the user's, Keyflip marks the kit there.
    pub customer_bytes: Option<u16>,
    /// Those that the user has imported or drawn.
    pub fonts: Vec<Arc<OwnFont>>,
    pub icons: Arc<Vec<Icon>>,
    /// The colours that the user has kept for drawing with.
    pub palette: Arc<Vec<Colour>>,
}

/// What a project holds, before its rules have been checked by [`super::Project::new`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Draft {
    pub settings: Settings,
    pub clips: Vec<Clip>,
}

impl Draft {
    /// The keys start on the first two clips.
    pub fn with_clips(name: &str, hardware: Hardware, clips: Vec<Clip>) -> Self {
        let first = clips.first().map_or(ClipId(0), |clip| clip.id);
        let start =
            PerKey([first, clips.get(1).filter(|_| !hardware.model().has_one_key()).map_or(first, |clip| clip.id)]);
        let (name, level) = (
            names::tidy(name).unwrap_or_else(|| "Untitled".to_owned()),
            hardware.model().facts().level_of_new_projects,
        );
        let (fonts, icons, palette) = Default::default();
        Self { settings: Settings { name, hardware, level, start, customer_bytes: None, fonts, icons, palette }, clips }
    }

    pub fn hardware(&self) -> Hardware {
        self.settings.hardware
    }

    pub fn model(&self) -> KitModel {
        self.hardware().model()
    }

    pub fn clip(&self, id: ClipId) -> Option<&Clip> {
        self.clips.iter().find(|clip| clip.id == id)
    }

    pub fn clips_by_id(&self) -> HashMap<ClipId, &Clip> {
        self.clips.iter().map(|clip| (clip.id, clip)).collect()
    }

    pub fn clip_mut(&mut self, id: ClipId) -> Option<&mut Clip> {
        self.clips.iter_mut().find(|clip| clip.id == id)
    }

    pub fn clip_name(&self, id: ClipId) -> &str {
        self.clip(id).map_or("", |clip| &clip.name)
    }

    pub fn frame_count(&self) -> usize {
        self.clips.iter().map(|clip| clip.frames.len()).sum()
    }

    pub fn unused_id(&self) -> ClipId {
        ClipId(self.clips.iter().map(|clip| clip.id.0).max().unwrap_or(0) + 1)
    }

    /// For naming clips that are to be added.
    pub fn unique_names(&self) -> UniqueNames {
        UniqueNames::besides(self.clips.iter().map(|clip| clip.name.as_str()))
    }

    /// What the other key shows when a link puts this on a key, if it is a menu that the other key works.
    pub fn partner_of(&self, clip: &Clip, shown_on: Key) -> Option<ClipId> {
        let menu = clip.menu.filter(|_| clip.needs_other_key(shown_on))?;
        Some(menu.partner.unwrap_or(self.settings.start[shown_on.other()]))
    }

    /// Every start, link and partner, as the key that it changes and the clip that it puts there.
    pub fn assignments(&self) -> impl Iterator<Item = (Key, ClipId)> {
        let linked = || {
            let links = self.clips.iter().flat_map(Clip::all_links).map(|(slot, target)| (slot.key, target));
            self.model().keys().iter().map(|key| (*key, self.settings.start[*key])).chain(links)
        };
        let mut partners = Vec::new();
        for menu in self.clips.iter().filter(|clip| clip.menu.is_some_and(|menu| menu.partner.is_some())) {
            for key in Key::BOTH.into_iter().filter(|key| linked().any(|link| link == (*key, menu.id))) {
                partners.extend(self.partner_of(menu, key).map(|partner| (key.other(), partner)));
            }
        }
        linked().chain(partners)
    }

    /// The assignments, and on a mixed kit also the partners of menus that nothing shows yet.
    pub fn demands(&self) -> impl Iterator<Item = (Key, ClipId)> {
        let menus = self.clips.iter().filter(|_| self.model().is_mixed());
        let partners = menus.filter_map(|clip| Some((self.first_fitting_key(clip).other(), clip.menu?.partner?)));
        self.assignments().chain(partners)
    }

    pub fn first_fitting_key(&self, clip: &Clip) -> Key {
        self.model().keys_with(clip.display).next().unwrap_or(Key::One)
    }

    /// The first that shows the clip, or else the first that could.
    pub fn usual_key(&self, clip: &Clip) -> Key {
        self.keys_of(clip.id).first().copied().unwrap_or(self.first_fitting_key(clip))
    }

    /// The key that the clip is stored for, if the user has chosen one that can show it.
    pub fn storage_key(&self, clip: &Clip) -> Option<Key> {
        self.model().keys_with(clip.display).find(|key| clip.storage == Storage::ForKey(*key))
    }

    /// These clips, and all that they lead to.
    pub fn reached_from(&self, mut unvisited: Vec<ClipId>) -> HashSet<ClipId> {
        let (clips, mut reached) = (self.clips_by_id(), HashSet::new());
        while let Some(id) = unvisited.pop() {
            if let Some(clip) = clips.get(&id).filter(|_| reached.insert(id)) {
                unvisited
                    .extend(clip.all_links().map(|(_, target)| target).chain(clip.menu.and_then(|menu| menu.partner)));
            }
        }
        reached
    }

    /// The keys that a start or a link puts the clip on.
    pub fn keys_of(&self, id: ClipId) -> Vec<Key> {
        Key::BOTH.into_iter().filter(|key| self.assignments().any(|assignment| assignment == (*key, id))).collect()
    }

    /// The colours that every key showing the clip can make.
    pub fn palette_of(&self, id: ClipId) -> Vec<Colour> {
        let mut keys = self.keys_of(id);
        if keys.is_empty() {
            keys = Key::BOTH.into();
        }
        let kinds: Vec<BacklightKind> = keys.iter().map(|key| self.hardware().backlights[*key]).collect();
        let mut palette = kinds[0].palette();
        palette.retain(|colour| kinds.iter().all(|kind| kind.nearest(*colour) == *colour));
        palette
    }

    /// Which key's press the clip's links mean, to follow "when pressed".
    pub fn whose_press(&self, id: ClipId) -> String {
        match self.keys_of(id)[..] {
            _ if self.model().has_one_key() => String::new(),
            [] => "on its key".to_owned(),
            [key] => format!("on {key}"),
            _ => "on either key".to_owned(),
        }
    }
}
