//! A project that is known to keep its rules, so that whatever is made of it can be stored and opened again.

use std::collections::HashMap;
use std::ops::Deref;

use super::{Artwork, Clip, ClipId, Draft, Frame, Hardware, Item, Role, names};
use crate::kit::{BacklightKind, Display, Key, KitModel, Timer};

/// Why a draft is not a project.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Invalid {
    #[error(
        "That would take the project past {} frames or {} clips. This kit holds {} frames: delete some, or use less.",
        Project::most_frames(*.0),
        Project::MOST_CLIPS,
        .0.capacity()
    )]
    TooLarge(KitModel),
    #[error("Two clips would have the same id, {}. Give one of them another.", .0.0)]
    SameId(ClipId),
    #[error("A start or a link would lead to a clip that is not there (id {}). Choose another clip.", .0.0)]
    NoSuchClip(ClipId),
    #[error("A picture of “{0}” is not for this project's {1} display. Import it again.")]
    WrongSize(String, Display),
    #[error(
        "“{name}” is drawn for another display than the {display} one of {key}. Convert it, or choose another clip."
    )]
    WrongDisplay { clip: ClipId, name: String, key: Key, display: Display },
    #[error("“{0}” would use a key or a press that this kit does not have. Take that link or role away.")]
    NoSuchInput(String),
    #[error("That level is past the highest that this kit has. Choose a lower one.")]
    BadLevel,
    #[error("A frame of “{0}” would not last 1 to {max} ms. Give it such a duration.", max = Timer::LONGEST_MILLISECONDS)]
    BadDuration(String),
    #[error("A name would be empty, or not one line of up to {} characters. Choose another.", names::LONGEST)]
    BadName,
    #[error("The {0} kit has no such backlight. Choose one of its own.")]
    WrongBacklight(KitModel),
    #[error(
        "A frame of “{0}” would have more than {most} labels and icons, a label of over {longest} characters, or one far off the key. Flatten, shorten or move it.",
        most = Artwork::MOST_ITEMS,
        longest = Item::LONGEST_TEXT
    )]
    BadItem(String),
    #[error(
        "A project holds {} imported fonts, {} icons of its own and a palette of {} colours. Remove one first.",
        Project::MOST_FONTS,
        Project::MOST_ICONS,
        Project::MOST_COLOURS
    )]
    TooManyAssets,
}

/// It reads as its [`Draft`], and the only way to change it is to make another from a changed draft.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Project(Draft);

impl Deref for Project {
    type Target = Draft;

    fn deref(&self) -> &Draft {
        &self.0
    }
}

/// Tests arrange their projects directly.
#[cfg(test)]
impl std::ops::DerefMut for Project {
    fn deref_mut(&mut self) -> &mut Draft {
        &mut self.0
    }
}

fn uses_only_inputs_of(model: KitModel, clip: &Clip) -> bool {
    let has_roles_of_others = clip.menu.is_some_and(|menu| match model.has_one_key() {
        true => menu.presses[Key::Two] != Role::Nothing || menu.partner.is_some(),
        false => menu.rocks.0 != [Role::Nothing; 2],
    });
    !has_roles_of_others && clip.all_links().all(|(slot, _)| model.facts().links.contains(&slot))
}

fn check_clip(clip: &Clip, model: KitModel) -> Result<(), Invalid> {
    if !names::is_tidy(&clip.name) {
        return Err(Invalid::BadName);
    }
    if !model.displays().contains(&clip.display) {
        return Err(Invalid::WrongSize(clip.name.clone(), model.display(Key::One)));
    }
    if !uses_only_inputs_of(model, clip) {
        return Err(Invalid::NoSuchInput(clip.name.clone()));
    }
    let mut artworks = clip.frames.iter().filter_map(|frame| frame.artwork.as_ref()).chain(&clip.shared);
    if !artworks.all(|artwork| artwork.is_sound(clip.display)) {
        return Err(Invalid::BadItem(clip.name.clone()));
    }
    for frame in clip.frames.iter() {
        if !clip.display.takes(&frame.picture) {
            return Err(Invalid::WrongSize(clip.name.clone(), clip.display));
        }
        if !(1..=Timer::LONGEST_MILLISECONDS).contains(&frame.milliseconds) {
            return Err(Invalid::BadDuration(clip.name.clone()));
        }
    }
    Ok(())
}

impl Project {
    /// A project may hold more than a kit does while it is being cut down, but not without bound.
    pub const MOST_FRAMES: usize = 10_000;
    pub const MOST_CLIPS: usize = 2_500;
    pub const MOST_FONTS: usize = 8;
    pub const MOST_ICONS: usize = 200;
    pub const MOST_COLOURS: usize = 48;

    /// More frames in colour would make a file too large to open.
    pub fn most_frames(model: KitModel) -> usize {
        if model.display(Key::One).is_in_colour() { 2 * model.capacity() } else { Self::MOST_FRAMES }
    }

    pub fn new(mut draft: Draft) -> Result<Self, Invalid> {
        let model = draft.model();
        if draft.clips.len() > Self::MOST_CLIPS || draft.frame_count() > Self::most_frames(model) {
            return Err(Invalid::TooLarge(model));
        }
        if draft.settings.fonts.len() > Self::MOST_FONTS
            || draft.settings.icons.len() > Self::MOST_ICONS
            || draft.settings.palette.len() > Self::MOST_COLOURS
        {
            return Err(Invalid::TooManyAssets);
        }
        if !names::is_tidy(&draft.settings.name) {
            return Err(Invalid::BadName);
        }
        if !draft.hardware().backlights.0.iter().all(|kind| BacklightKind::fitting(model).contains(kind)) {
            return Err(Invalid::WrongBacklight(model));
        }
        if model.level(draft.settings.level.value()).is_none() {
            return Err(Invalid::BadLevel);
        }
        let mut by_id = HashMap::new();
        for clip in &draft.clips {
            check_clip(clip, model)?;
            if by_id.insert(clip.id, clip).is_some() {
                return Err(Invalid::SameId(clip.id));
            }
        }
        // There is always a start, so this also refuses a project with no clip.
        let partners = draft.clips.iter().filter_map(|clip| clip.menu?.partner);
        if let Some(id) = draft.assignments().map(|(_, id)| id).chain(partners).find(|id| !by_id.contains_key(id)) {
            return Err(Invalid::NoSuchClip(id));
        }
        let misfit = draft.demands().find(|(key, id)| model.is_mixed() && by_id[id].display != model.display(*key));
        if let Some((key, clip)) = misfit {
            return Err(Invalid::WrongDisplay {
                clip,
                name: by_id[&clip].name.clone(),
                key,
                display: model.display(key),
            });
        }
        if model.has_one_key() {
            draft.settings.start[Key::Two] = draft.settings.start[Key::One];
        }
        Ok(Self(draft))
    }

    /// With the kit's own backlights if those given are not.
    pub fn blank(hardware: Hardware) -> Self {
        let clip = |key: &Key| {
            let (number, frame) = (key.number(), Frame::new(hardware.model().display(*key).blank()));
            Clip::new(ClipId(number.into()), &format!("Clip {number}"), vec![frame])
        };
        let draft = |hardware: Hardware| {
            Draft::with_clips("Untitled", hardware, hardware.model().keys().iter().map(clip).collect())
        };
        Self::new(draft(hardware)).unwrap_or_else(|_| Self(draft(Hardware::of(hardware.variant))))
    }

    pub fn draft(&self) -> Draft {
        self.0.clone()
    }

    /// A name with nothing in it changes nothing.
    pub fn renamed(&self, name: &str) -> Self {
        let mut renamed = self.clone();
        if let Some(name) = names::tidy(name) {
            renamed.0.settings.name = name;
        }
        renamed
    }
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use super::*;
    use crate::kit::Key;
    use crate::project::testing::project_of;

    #[test]
    fn each_rule_is_checked() {
        let refusal = |change: fn(&mut Draft)| {
            let mut draft = project_of(&[&[100], &[100]]).draft();
            change(&mut draft);
            Project::new(draft).err()
        };
        assert_eq!(refusal(|_| {}), None);
        assert_eq!(refusal(|draft| draft.clips.clear()), Some(Invalid::NoSuchClip(ClipId(0))));
        assert_eq!(refusal(|draft| draft.clips[1].id = ClipId(0)), Some(Invalid::SameId(ClipId(0))));
        assert_eq!(
            refusal(|draft| draft.clips[0].on_press[Key::Two] = Some(ClipId(9))),
            Some(Invalid::NoSuchClip(ClipId(9)))
        );
        assert_eq!(
            refusal(|draft| draft.clips[1].frames_mut()[0].picture = Display::Lcd36x24.blank()),
            Some(Invalid::WrongSize("B".to_owned(), Display::Lcd64x32))
        );
        assert_eq!(
            refusal(|draft| draft.clips[0].frames_mut()[0].milliseconds = 0),
            Some(Invalid::BadDuration("A".to_owned()))
        );
        assert_eq!(refusal(|draft| draft.clips[0].name = "two\nlines".to_owned()), Some(Invalid::BadName));
        assert_eq!(refusal(|draft| draft.settings.name.clear()), Some(Invalid::BadName));
        assert_eq!(
            refusal(|draft| draft.settings.hardware.backlights[Key::One] = BacklightKind::Rgb8),
            Some(Invalid::WrongBacklight(KitModel::Lcd64x32))
        );
        assert_eq!(
            refusal(|draft| *draft.clips[0].frames_mut() = vec![draft.clips[0].frames[0].clone(); 10_000]),
            Some(Invalid::TooLarge(KitModel::Lcd64x32))
        );
    }
}
