//! What the checks can find, and how each is put to the user.

use std::mem::discriminant;
use std::time::Duration;

use super::{ClipId, CompileError, Compromise, Draft};
use crate::kit::{Colour, Key, PerKey};
use crate::lettering::why_boxed;

/// NKK gives no response time. Passive LCDs of this kind smear below about this.
pub(super) const LCD_MILLISECONDS: u32 = 50;
/// A frame's reports are six bytes, the kit sends one each millisecond, and both keys share the line.
pub(super) const REPORT_MILLISECONDS: u32 = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Problem {
    /// The only kind that blocks a push.
    Error(CompileError),
    EmptyUnusedClip,
    Unreachable,
    /// Once the keys show these clips, no press or timer changes either.
    DeadEnd(PerKey<ClipId>),
    TooFastForLcd,
    /// The kit takes this long to send the display a picture.
    TooFastToDraw(Duration),
    /// A picture that stays on an OLED has this percentage of full light.
    BurnIn(u32),
    /// With the clip on the other key whose reports tip the balance, if it takes both.
    TooFastForLine(Option<ClipId>),
    /// An alternating backlight on a frame that ends before its second colour.
    TooShortToBlink,
    Compromise(Compromise),
    /// The pin is for this key, and only the other shows the clip.
    PinnedForUnusedKey(Key),
    TooLong(Duration),
    /// A label or icon is partly off the key.
    Overflow,
    /// All that is on a frame has its background's colour.
    SameAsBackground,
    MissingGlyph(char),
    /// A key chooses in this menu, and this row leads nowhere.
    NothingToChoose,
    ColourNotShown {
        key: Key,
        wanted: Colour,
        shown: Colour,
    },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    pub problem: Problem,
    pub clip: ClipId,
    pub frame: usize,
    pub message: String,
}

impl Finding {
    pub fn is_error(&self) -> bool {
        matches!(self.problem, Problem::Error(_))
    }

    /// Those that say the same of different places together: the first few of each kind, and how many there are.
    pub fn grouped(findings: &[Self], most: usize) -> Vec<(Vec<Self>, usize)> {
        let mut groups: Vec<(Vec<Self>, usize)> = Vec::new();
        for finding in findings {
            match groups.iter_mut().find(|(alike, _)| discriminant(&alike[0].problem) == discriminant(&finding.problem))
            {
                Some((alike, count)) => {
                    alike.extend((*count < most).then(|| finding.clone()));
                    *count += 1;
                }
                None => groups.push((vec![finding.clone()], 1)),
            }
        }
        groups
    }

    pub(super) fn new(project: &Draft, problem: Problem, clip: ClipId, frame: usize) -> Self {
        let name = |id| format!("“{}”", project.clip_name(id));
        let place = format!("Frame {} of {}", frame + 1, name(clip));
        let message = match problem {
            Problem::Error(error) => error.explain(project),
            Problem::EmptyUnusedClip => format!("{} has no frames. Add one, or delete the clip.", name(clip)),
            Problem::Unreachable => {
                format!("Nothing leads to {}. Link to it, make it a start, or pin it for a host program.", name(clip))
            }
            Problem::DeadEnd(_) if project.clips.iter().all(|clip| clip.links().next().is_none()) => {
                "Pressing a key changes nothing yet. Make a menu, or choose a clip under “When pressed”.".to_owned()
            }
            Problem::DeadEnd(PerKey([one, _])) if project.model().has_one_key() => {
                format!("From {}, no press or timer leads anywhere else. Add a link to leave it.", name(one))
            }
            Problem::TooFastToDraw(shortest) => format!(
                "{place} is under {0} ms, and this kit draws only about {1} frames a second there, so it will run slow. Make it {0} ms or longer.",
                shortest.as_millis(),
                1000 / shortest.as_millis().max(1)
            ),
            Problem::BurnIn(percent) => format!(
                "{place} stays on the key at {percent}% of full light, so it may burn in. Lower the brightness, use a black background, or let the picture change."
            ),
            Problem::DeadEnd(PerKey([one, two])) => {
                format!(
                    "With {} on key 1 and {} on key 2, no press or timer leads anywhere else. Add a link to leave it, or make a menu that wraps.",
                    name(one),
                    name(two)
                )
            }
            Problem::Overflow => {
                format!("{place} has a label or icon that is partly off the key. Move it, or make it smaller.")
            }
            Problem::SameAsBackground => format!(
                "{place} looks empty, as its label or icon has the background's colour. Click it, and choose another colour."
            ),
            Problem::MissingGlyph(character) => format!("{place}: {}", why_boxed(character)),
            Problem::NothingToChoose => {
                let row = project.clip(clip).map(|clip| clip.caption(frame)).unwrap_or_default();
                format!("Choosing “{row}” leads nowhere. Give the row a clip under Edit menu.")
            }
            Problem::TooFastForLcd => {
                format!("{place} is under {LCD_MILLISECONDS} ms, so the LCD may smear it. Make it longer.")
            }
            Problem::TooFastForLine(None) => format!(
                "{place} is under {REPORT_MILLISECONDS} ms, faster than the kit can report it, so it will run slow. Make it longer."
            ),
            Problem::TooFastForLine(Some(other)) => format!(
                "{place} and {} on the other key change faster together than the kit can report them, so both will run slow. Make their frames {} ms or longer.",
                name(other),
                REPORT_MILLISECONDS * 2
            ),
            Problem::TooShortToBlink => format!(
                "{place} cannot alternate its backlight: the kit starts each frame on the first colour and changes it after 1 s. Make each such frame 2 s or longer, or untick Alternate and give the frames different colours."
            ),
            Problem::PinnedForUnusedKey(key) => format!(
                "{0} is pinned for {key}, but only {1} shows it, from a copy. If a host program listens for the pinned address, set “Stored” to “For {1}”.",
                name(clip),
                key.other()
            ),
            Problem::Compromise(compromise) => compromise.explain(&name(clip)),
            Problem::TooLong(real) => format!(
                "{place} is longer than the kit's timer, and will last {} ms. Split it in two.",
                real.as_millis()
            ),
            Problem::ColourNotShown { key, wanted, shown } => {
                format!(
                    "{place} asks for {}, which {key} cannot make. It will be {}.",
                    wanted.name().to_ascii_lowercase(),
                    shown.name().to_ascii_lowercase()
                )
            }
        };
        Self { problem, clip, frame, message }
    }
}

impl Compromise {
    fn explain(self, name: &str) -> String {
        match self {
            Self::NoRoomForCopy(key) => format!(
                "A press can restart {name}: the kit has no room for the copy that {key} needs to keep its place. Remove frames, or show the clip on one key only."
            ),
            Self::PinnedAtBoot => format!(
                "A press can restart {name} on key 1, which boots into the copy that is pinned for either key. Set “Stored” to “For key 1”, or move or clear the pin."
            ),
            Self::WholeLoops => format!(
                "A press can restart {name}, as it is stored in whole loops. To keep its place, set “Stored” to the key that shows it."
            ),
            Self::LinksLeadToCopy(key, address) => format!(
                "{name} is pinned for either key, so {key} plays a copy at {address} that presses do not restart. If a host program listens for the pinned address, set “Stored” to “For {key}”."
            ),
        }
    }
}

impl CompileError {
    pub fn explain(self, project: &Draft) -> String {
        let name = |id| format!("“{}”", project.clip_name(id));
        match self {
            Self::EmptyClip(clip) => format!("{} is shown on a key but has no frames. Add one.", name(clip)),
            Self::OverCapacity(needed) => format!(
                "The project needs {needed} addresses and the kit has {}. Remove frames; a clip with uneven timing counts once for each key that shows it.",
                project.model().capacity()
            ),
            Self::PinClash(clip, other) if clip == other => {
                format!(
                    "{} is pinned inside its own copy at 0001, where key 1 boots. Pin it to 0001 or further up.",
                    name(clip)
                )
            }
            Self::PinClash(clip, other) => format!(
                "The pinned addresses of {} overlap those of {}. Move or clear the pin.",
                name(clip),
                name(other)
            ),
            Self::MenuTooLarge(clip) => format!(
                "The menu {} needs more than the kit's {} addresses: the other key takes a copy of each of its frames for each row. Remove rows, or give that key fewer frames.",
                name(clip),
                project.model().capacity()
            ),
            Self::NotDrawn(clip) => format!(
                "A label or icon of {} is waiting for its font. If that does not load, go online, or choose Sans bold and plain letters.",
                name(clip)
            ),
            Self::PinPastEnd(clip) => {
                format!("{} runs past {}. Pin it lower.", name(clip), project.model().facts().last_address)
            }
            Self::NoGap(clip) => {
                format!("The pins leave no gap long enough for {}. Move them closer together.", name(clip))
            }
        }
    }

    pub(super) fn place(self, project: &Draft) -> ClipId {
        match self {
            Self::EmptyClip(clip) | Self::PinClash(clip, _) | Self::PinPastEnd(clip) | Self::NoGap(clip) => clip,
            Self::MenuTooLarge(clip) | Self::NotDrawn(clip) => clip,
            Self::OverCapacity(_) => project
                .clips
                .iter()
                .max_by_key(|clip| clip.frames.len())
                .map_or(project.settings.start[Key::One], |clip| clip.id),
        }
    }
}
