//! The generators, with a preview.

use crate::editor::text::FONTS;
use crate::editor::{Direction, Generator, Transition};
use crate::kit::{Bitmap, Key, Timer};
use crate::project::{ClipId, Frame};
use crate::ui::clip_inspector::clip_options;
use crate::ui::prelude::*;
use crate::ui::state::Tab;

const MOST_PREVIEWED: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Kind {
    Labels,
    Scroll,
    Blink,
    Between(Transition),
    Counter,
    Progress,
    Toggle,
}

const KINDS: [(Kind, &str); 8] = [
    (Kind::Labels, "Labels from a list"),
    (Kind::Scroll, "Scrolling text"),
    (Kind::Blink, "Blink this frame"),
    (Kind::Between(Transition::Wipe), "Wipe between two frames"),
    (Kind::Between(Transition::Slide), "Slide between two frames"),
    (Kind::Counter, "Counter"),
    (Kind::Progress, "Progress bar"),
    (Kind::Toggle, "On/off toggle"),
];
const DIRECTIONS: [(Direction, &str); 4] =
    [(Direction::Left, "Left"), (Direction::Right, "Right"), (Direction::Up, "Up"), (Direction::Down, "Down")];
const KEYS: [(Key, &str); 2] = [(Key::One, "Key 1"), (Key::Two, "Key 2")];

/// A clip, and a frame number from 1.
type Place = (RwSignal<Option<ClipId>>, RwSignal<i32>);

#[derive(Clone, Copy)]
struct Form {
    app: App,
    list: RwSignal<String>,
    text: RwSignal<String>,
    font: RwSignal<usize>,
    step: RwSignal<i32>,
    steps: RwSignal<i32>,
    direction: RwSignal<Direction>,
    places: [Place; 2],
    range: [RwSignal<i32>; 2],
    words: [RwSignal<String>; 2],
    key: RwSignal<Key>,
}

fn number(label: &'static str, range: std::ops::RangeInclusive<i32>, value: RwSignal<i32>) -> AnyView {
    number_field(label, range, move || value.get(), move |number| value.set(number))
}

impl Form {
    /// A transition starts out between the picked frames, or else between this clip and the next.
    fn new(app: App) -> Self {
        let (focus, project) = (app.focus.get(), app.project.read());
        let next = project
            .clips
            .iter()
            .cycle()
            .skip_while(|clip| clip.id != focus.clip)
            .nth(1)
            .map_or(focus.clip, |clip| clip.id);
        let places = match (focus.picked.first(), focus.picked.last()) {
            (Some(first), Some(last)) if first != last => [(focus.clip, *first), (focus.clip, *last)],
            _ => [(focus.clip, focus.frame), (next, 0)],
        };
        Self {
            app,
            list: RwSignal::default(),
            text: RwSignal::new("Hello from Keyflip".to_owned()),
            font: RwSignal::new(7),
            step: RwSignal::new(3),
            steps: RwSignal::new(8),
            direction: RwSignal::new(Direction::Left),
            places: places.map(|(clip, frame)| (RwSignal::new(Some(clip)), RwSignal::new(frame as i32 + 1))),
            range: [10, 0].map(RwSignal::new),
            words: ["OFF", "ON"].map(|word| RwSignal::new(word.to_owned())),
            key: RwSignal::new(Key::Two),
        }
    }

    fn frame_at(self, (clip, number): Place) -> Result<Frame, String> {
        let (project, id) = (self.app.project.read(), clip.get().unwrap_or(ClipId(0)));
        let frame = project.clip(id).and_then(|clip| clip.frames.get(number.get() as usize - 1)).cloned();
        frame.ok_or_else(|| format!("“{}” has no frame {}. Choose another.", project.clip_name(id), number.get()))
    }

    fn generator(self, kind: Kind) -> Result<Generator, String> {
        let steps = self.steps.get() as u32;
        Ok(match kind {
            Kind::Labels => Generator::Labels(self.list.get()),
            Kind::Scroll => {
                Generator::Scroll { text: self.text.get(), font: self.font.get(), step: self.step.get() as u32 }
            }
            Kind::Blink => {
                Generator::Blink(self.app.frame.get().ok_or("This clip has no frame to blink. Add one first.")?)
            }
            Kind::Between(transition) => Generator::Between {
                from: self.frame_at(self.places[0])?,
                to: self.frame_at(self.places[1])?,
                transition,
                direction: self.direction.get(),
                steps,
            },
            Kind::Counter => Generator::Counter { from: self.range[0].get(), to: self.range[1].get() },
            Kind::Progress => Generator::Progress { steps },
            Kind::Toggle => {
                Generator::Toggle { off: self.words[0].get(), on: self.words[1].get(), key: self.key.get() }
            }
        })
    }

    fn fields(self, kind: Kind) -> Vec<AnyView> {
        let steps = || number("Steps", 1..=Generator::MOST_STEPS as i32, self.steps);
        let clip = |label, (clip, _): Place| {
            select(label, move || clip_options(self.app, None), move || clip.get(), move |chosen| clip.set(chosen))
        };
        let word =
            |label, word: RwSignal<String>| text_field(label, "", move || word.get(), move |typed| word.set(typed));
        let fonts = || (0..).zip(FONTS.map(|(name, _)| name.to_owned())).collect();
        match kind {
            Kind::Labels => vec![text_area(
                "Labels, one on each line",
                "Start\nStop\nPump 1|pressure   (| breaks the line)",
                6,
                self.list,
            )],
            Kind::Scroll => {
                vec![
                    text_area("Text", "", 1, self.text),
                    select("Font", fonts, move || self.font.get(), move |font| self.font.set(font)),
                    number("Pixels a step", 1..=32, self.step),
                ]
            }
            Kind::Blink => Vec::new(),
            Kind::Between(_) => vec![
                clip("From clip", self.places[0]),
                number("From frame", 1..=9999, self.places[0].1),
                clip("To clip", self.places[1]),
                number("To frame", 1..=9999, self.places[1].1),
                select_fixed(
                    "Direction",
                    &DIRECTIONS,
                    move || self.direction.get(),
                    move |direction| self.direction.set(direction),
                ),
                steps(),
            ],
            Kind::Counter => {
                vec![number("From", -99_999..=99_999, self.range[0]), number("To", -99_999..=99_999, self.range[1])]
            }
            Kind::Progress => vec![steps()],
            Kind::Toggle => vec![
                word("Off label", self.words[0]),
                word("On label", self.words[1]),
                select_fixed("For", &KEYS, move || self.key.get(), move |key| self.key.set(key)),
            ],
        }
    }
}

/// Spread over the whole, so that the end is seen too.
pub(super) fn previews(count: usize, look: impl Fn(usize) -> Option<(Bitmap, crate::kit::Colour)>) -> AnyView {
    let shown = count.min(MOST_PREVIEWED);
    let looks = (0..shown).map(|index| look(index * (count - 1) / (shown - 1).max(1)));
    looks.map(|look| picture(move || look.clone())).collect_view().into_any()
}

pub fn generate(app: App) -> AnyView {
    let (form, kind, milliseconds) = (Form::new(app), RwSignal::new(Kind::Labels), RwSignal::new(1000));
    let choose = move |chosen| {
        kind.set(chosen);
        milliseconds.set(match chosen {
            Kind::Labels | Kind::Counter => 1000,
            Kind::Blink | Kind::Progress | Kind::Toggle => 500,
            Kind::Scroll | Kind::Between(_) => 100,
        });
    };
    let clips = Memo::new(move || {
        match form.generator(kind.get())?.clips(app.hardware.get().model().size(), milliseconds.get() as u32) {
            Err(crate::editor::EditError::NoText) => Ok(Vec::new()),
            clips => clips.map_err(|error| error.to_string()),
        }
    });
    let frames =
        move || clips.get().unwrap_or_default().iter().flat_map(|clip| clip.frames.to_vec()).collect::<Vec<Frame>>();
    let add = move || {
        let (clips, count) = (clips.get_untracked().unwrap_or_default(), untrack(frames).len());
        app.close_dialog();
        if app.try_edit(|editor| editor.add_clips(clips)) {
            app.tab.set(Tab::Draw);
            app.say(format!(
                "Added “{}” ({}). Link to it, or make it a key's start.",
                app.clip.read_untracked().name,
                counted(count, "frame")
            ));
        }
    };
    let preview = move || {
        let frames = frames();
        previews(frames.len(), |index| frames.get(index).map(frame_look))
    };
    let body = view! {
        <div class="form">
            {select_fixed("Make", &KINDS, move || kind.get(), choose)}
            {keyed(move || kind.get(), move |kind| form.fields(kind).into_any())}
            <div hidden=move || kind.get() == Kind::Toggle>{number("Each frame, ms", 1..=Timer::LONGEST_MILLISECONDS as i32, milliseconds)}</div>
        </div>
        <div class="previews">{preview}</div>
        {problem(move || clips.get().err())}
    };
    let count = view! { <span class="hint grow">{move || counted(frames().len(), "frame")}</span> }.into_any();
    modal(
        app,
        "Generate a clip",
        body,
        [
            count,
            cancel_button(app, "Cancel"),
            Button::new("Add", add).primary().disabled(move || frames().is_empty()).view(),
        ],
    )
}
