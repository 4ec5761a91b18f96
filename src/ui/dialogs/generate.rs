//! The generators, with a preview.

use std::ops::RangeInclusive;

use super::replier::Replier;
use crate::editor::text::FONTS;
use crate::editor::{Direction, EditError, Generator, Transition};
use crate::kit::{Key, Timer};
use crate::project::{ClipId, Frame};
use crate::ui::prelude::*;
use crate::workspace::Answer;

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
const LABELS_EXAMPLE: &str = "Start\nStop\nPump 1|pressure   (| breaks the line)";
const KEYS: [(Key, &str); 2] = [(Key::One, "Key 1"), (Key::Two, "Key 2")];

impl Kind {
    fn usual_milliseconds(self) -> i32 {
        match self {
            Self::Labels | Self::Counter => 1000,
            Self::Blink | Self::Progress | Self::Toggle => 500,
            Self::Scroll | Self::Between(_) => 100,
        }
    }
}

/// A clip, and a frame number from 1.
type Place = (SlimSignal<ClipId>, SlimSignal<i32>);

#[derive(Clone, Copy)]
struct Form {
    editor: EditorView,
    list: SlimSignal<String>,
    text: SlimSignal<String>,
    font: SlimSignal<usize>,
    step: SlimSignal<i32>,
    steps: SlimSignal<i32>,
    direction: SlimSignal<Direction>,
    places: [Place; 2],
    range: [SlimSignal<i32>; 2],
    words: [SlimSignal<String>; 2],
    key: SlimSignal<Key>,
}

impl Form {
    /// A transition starts out between the picked frames, or else between this clip and the next.
    fn new(editor: EditorView) -> Self {
        let (focus, project) = (editor.focus.peek(), editor.project.peek());
        let next = project.clips.iter().skip_while(|clip| clip.id != focus.clip).nth(1).unwrap_or(&project.clips[0]).id;
        let places = match (focus.picked.first(), focus.picked.last()) {
            (Some(first), Some(last)) if first != last => [(focus.clip, *first), (focus.clip, *last)],
            _ => [(focus.clip, focus.frame), (next, 0)],
        };
        Self {
            editor,
            list: SlimSignal::default(),
            text: SlimSignal::new("Hello from Keyflip".to_owned()),
            font: SlimSignal::new(7),
            step: SlimSignal::new(3),
            steps: SlimSignal::new(8),
            direction: SlimSignal::new(Direction::Left),
            places: places.map(|(clip, frame)| (SlimSignal::new(clip), SlimSignal::new(frame as i32 + 1))),
            range: [10, 0].map(SlimSignal::new),
            words: ["OFF", "ON"].map(|word| SlimSignal::new(word.to_owned())),
            key: SlimSignal::new(Key::Two),
        }
    }

    fn frame_at(self, (clip, number): Place) -> Result<Frame, String> {
        let (project, id, number) = (self.editor.project.shared(), clip.cloned(), number.cloned());
        let frame = project.clip(id).and_then(|clip| clip.frames.get(number as usize - 1)).cloned();
        frame.ok_or_else(|| format!("“{}” has no frame {number}. Choose another.", project.clip_name(id)))
    }

    fn generator(self, kind: Kind) -> Result<Generator, String> {
        let steps = self.steps.cloned() as u32;
        Ok(match kind {
            Kind::Labels => Generator::Labels(self.list.cloned()),
            Kind::Scroll => Generator::Scroll {
                text: self.text.cloned(),
                font: self.font.cloned(),
                step: self.step.cloned() as u32,
            },
            Kind::Blink => {
                Generator::Blink(self.editor.frame.cloned().ok_or("This clip has no frame to blink. Add one first.")?)
            }
            Kind::Between(transition) => Generator::Between {
                from: self.frame_at(self.places[0])?,
                to: self.frame_at(self.places[1])?,
                transition,
                direction: self.direction.cloned(),
                steps,
            },
            Kind::Counter => Generator::Counter { from: self.range[0].cloned(), to: self.range[1].cloned() },
            Kind::Progress => Generator::Progress { steps },
            Kind::Toggle => {
                Generator::Toggle { off: self.words[0].cloned(), on: self.words[1].cloned(), key: self.key.cloned() }
            }
        })
    }
}

#[component]
fn Number(label: &'static str, range: RangeInclusive<i32>, value: SlimSignal<i32>) -> impl IntoView {
    view! { <NumberField label range value set=value /> }
}

#[component]
fn Fields(kind: Kind, form: Form) -> impl IntoView {
    let steps = || view! { <Number label="Steps" range=1..=Generator::MOST_STEPS as i32 value=form.steps /> };
    let (fonts, [from, to]) =
        (SlimMemo::constant((0..).zip(FONTS.map(|(name, _)| name.to_owned())).collect()), form.places);
    let clips = SlimMemo::new(move || {
        form.editor.project.shared().clips.iter().map(|clip| (clip.id, clip.name.clone())).collect()
    });
    match kind {
        Kind::Labels => {
            view! { <TextArea label="Labels, one on each line" placeholder=LABELS_EXAMPLE rows=6 value=form.list /> }
                .into_any()
        }
        Kind::Scroll => view! {
            <TextArea label="Text" rows=1 value=form.text />
            <ListSelect label="Font" options=fonts value=form.font set=form.font />
            <Number label="Pixels a step" range=1..=32 value=form.step />
        }
        .into_any(),
        Kind::Blink => ().into_any(),
        Kind::Between(_) => view! {
            <ListSelect label="From clip" options=clips value=from.0 set=from.0 />
            <Number label="From frame" range=1..=9999 value=from.1 />
            <ListSelect label="To clip" options=clips value=to.0 set=to.0 />
            <Number label="To frame" range=1..=9999 value=to.1 />
            <Select label="Direction" options=&DIRECTIONS value=form.direction set=form.direction />
            {steps()}
        }
        .into_any(),
        Kind::Counter => view! {
            <Number label="From" range=-99_999..=99_999 value=form.range[0] />
            <Number label="To" range=-99_999..=99_999 value=form.range[1] />
        }
        .into_any(),
        Kind::Progress => steps().into_any(),
        Kind::Toggle => view! {
            <TextField label="Off label" value=form.words[0] set=form.words[0] />
            <TextField label="On label" value=form.words[1] set=form.words[1] />
            <Select label="For" options=&KEYS value=form.key set=form.key />
        }
        .into_any(),
    }
}

#[component]
pub fn GenerateDialog(editor: EditorView, reply: Replier) -> impl IntoView {
    let (form, kind) = (Form::new(editor), SlimSignal::new(Kind::Labels));
    let milliseconds = SlimSignal::new(Kind::Labels.usual_milliseconds());
    let choose = move |chosen: Kind| {
        kind.put(chosen);
        milliseconds.put(chosen.usual_milliseconds());
    };
    let clips = SlimMemo::new(move || {
        match form
            .generator(kind.cloned())?
            .clips(editor.hardware.cloned().model().size(), milliseconds.cloned() as u32)
        {
            Err(EditError::NoText) => Ok(Vec::new()),
            clips => clips.map_err(|error| error.to_string()),
        }
    });
    let looks = SlimMemo::new(move || {
        clips.shared().iter().flatten().flat_map(|clip| clip.frames.iter().map(frame_look)).collect::<Vec<_>>()
    });
    let add = move || reply.send(Answer::Generated(Result::clone(&clips.peek()).unwrap_or_default()));
    let buttons = view! {
        <span class="hint grow">{move || counted(looks.shared().len(), "frame")}</span>
        <Button label="Cancel" action=reply.dismiss() />
        <Button label="Add" look=Look::Primary disabled=move || looks.shared().is_empty() action=add />
    };
    view! {
        <Modal title="Generate a clip" dismiss=reply.dismiss() buttons=buttons.into_any()>
            <div class="form">
                <Select label="Make" options=&KINDS value=kind set=choose />
                {keyed(move || kind.cloned(), move |kind| view! { <Fields kind form /> }.into_any())}
                <div hidden=move || kind.cloned() == Kind::Toggle>
                    <Number label="Each frame, ms" range=1..=Timer::LONGEST_MILLISECONDS as i32 value=milliseconds />
                </div>
            </div>
            <div class="previews">{move || view! { <Previews looks=looks.cloned() /> }}</div>
            <Problem message=move || clips.cloned().err() />
        </Modal>
    }
}
