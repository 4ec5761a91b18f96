//! The generators, with a preview.

use std::ops::RangeInclusive;

use super::replier::Replier;
use super::sources::{LookColours, Preview, RangeFields, RangeForm};
use crate::editor::{Direction, EditError, Generator, Look as FrameLook, NumberRange, Transition};
use crate::kit::{Colour, Key, Pixels, Timer};
use crate::lettering::Icon as KeyIcon;
use crate::project::{ClipId, Frame};
use crate::ui::lettering_fields::{IconField, LayoutFields};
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

/// It outlives the dialog, so that closing that loses no typing.
#[derive(Clone, Copy)]
pub struct GeneratorForm {
    kind: SlimSignal<Kind>,
    milliseconds: SlimSignal<i32>,
    look: SlimSignal<FrameLook>,
    list: SlimSignal<String>,
    text: SlimSignal<String>,
    step: SlimSignal<i32>,
    steps: SlimSignal<i32>,
    direction: SlimSignal<Direction>,
    places: [Place; 2],
    range: RangeForm,
    words: [SlimSignal<String>; 2],
    key: SlimSignal<Key>,
    /// What the look's colours were chosen for.
    pixels: SlimSignal<Pixels>,
}

fn frame_at(editor: EditorView, id: ClipId, number: i32) -> Result<Frame, EditError> {
    let project = editor.project.shared();
    let frame = project.clip(id).and_then(|clip| Some(clip.lift(clip.frames.get(number as usize - 1)?)));
    frame.ok_or_else(|| {
        EditError::Unbuildable(format!("“{}” has no frame {number}. Choose another.", project.clip_name(id)))
    })
}

impl GeneratorForm {
    pub fn new() -> Self {
        Self {
            kind: SlimSignal::new(Kind::Labels),
            milliseconds: SlimSignal::new(Kind::Labels.usual_milliseconds()),
            look: SlimSignal::default(),
            list: SlimSignal::default(),
            text: SlimSignal::new("Hello from Keyflip".to_owned()),
            step: SlimSignal::new(3),
            steps: SlimSignal::new(8),
            direction: SlimSignal::new(Direction::Left),
            places: [(); 2].map(|()| (SlimSignal::new(ClipId(0)), SlimSignal::new(1))),
            range: RangeForm::of(NumberRange::of(10, 0)),
            words: ["OFF", "ON"].map(|word| SlimSignal::new(word.to_owned())),
            key: SlimSignal::new(Key::Two),
            pixels: SlimSignal::new(Pixels::DarkOnBacklight),
        }
    }

    /// A transition starts out between the picked frames, or else between this clip and the next.
    fn follow_focus(self, editor: EditorView) {
        let (focus, project) = (editor.focus.peek(), editor.project.peek());
        let display = *editor.display.peek();
        if *self.pixels.peek() != display.pixels() {
            self.pixels.put(display.pixels());
            self.look.change(|look| (look.colour, look.ink) = (display.usual_backlight(), None));
        }
        let next = project.clips.iter().skip_while(|clip| clip.id != focus.clip).nth(1).unwrap_or(&project.clips[0]).id;
        let places = match (focus.picked.first(), focus.picked.last()) {
            (Some(first), Some(last)) if first != last => [(focus.clip, *first), (focus.clip, *last)],
            _ => [(focus.clip, focus.frame), (next, 0)],
        };
        for ((clip, number), (id, frame)) in self.places.into_iter().zip(places) {
            clip.put(id);
            number.put(frame as i32 + 1);
        }
    }

    fn generator(self, editor: EditorView) -> Result<Generator, EditError> {
        let (steps, at) =
            (self.steps.cloned() as u32, |(clip, number): Place| frame_at(editor, clip.cloned(), number.cloned()));
        Ok(match self.kind.cloned() {
            Kind::Labels => Generator::Labels(self.list.cloned()),
            Kind::Scroll => Generator::Scroll { text: self.text.cloned(), step: self.step.cloned() as u32 },
            Kind::Blink => {
                Generator::Blink(editor.clip.shared().lift(&editor.frame.cloned().ok_or(EditError::NoFrame)?))
            }
            Kind::Between(transition) => {
                let (from, to, direction) = (at(self.places[0])?, at(self.places[1])?, self.direction.cloned());
                Generator::Between { from, to, transition, direction, steps }
            }
            Kind::Counter => Generator::Counter(self.range.range()),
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
fn Fields(kind: Kind, editor: EditorView, form: GeneratorForm) -> impl IntoView {
    let steps = || view! { <Number label="Steps" range=1..=Generator::MOST_STEPS as i32 value=form.steps /> };
    let [from, to] = form.places;
    let clips =
        SlimMemo::new(move || editor.project.shared().clips.iter().map(|clip| (clip.id, clip.name.clone())).collect());
    match kind {
        Kind::Labels => {
            view! { <TextArea label="Labels, one on each line" placeholder=LABELS_EXAMPLE rows=6 value=form.list /> }
                .into_any()
        }
        Kind::Scroll => view! {
            <TextArea label="Text" rows=1 value=form.text />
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
        Kind::Counter => view! { <RangeFields form=form.range /> }.into_any(),
        Kind::Progress => steps().into_any(),
        Kind::Toggle => view! {
            <LiveTextField label="Off label" value=form.words[0] />
            <LiveTextField label="On label" value=form.words[1] />
            <div hidden=editor.model.peek().has_one_key()>
                <Select label="For" options=&KEYS value=form.key set=form.key />
            </div>
        }
        .into_any(),
    }
}

#[component]
fn LookFields(editor: EditorView, edit: Sender<Edit>, form: GeneratorForm) -> impl IntoView {
    let (look, kind) = (SlimMemo::from(form.look), form.kind);
    let set_icon = move |icon: Option<KeyIcon>| form.look.change(|look| look.icon = icon);
    let set_colour = move |colour: Colour| form.look.change(|look| look.colour = colour);
    let has_icon = SlimMemo::new(move || !matches!(kind.cloned(), Kind::Scroll | Kind::Progress));
    view! {
        <div class="form" hidden=move || matches!(kind.cloned(), Kind::Blink | Kind::Between(_))>
            <LayoutFields editor look has_icon set=form.look />
            <div class="row end" hidden=move || kind.cloned() == Kind::Toggle>
                <LookColours
                    editor
                    edit
                    look
                    key=|| Key::One
                    set_colour
                    set_ink=move |ink: Colour| form.look.change(|look| look.ink = Some(ink))
                />
            </div>
            <When is_so=has_icon>
                <IconField editor edit look set=set_icon />
            </When>
        </div>
    }
}

#[component]
pub fn GenerateDialog(editor: EditorView, edit: Sender<Edit>, form: GeneratorForm, reply: Replier) -> impl IntoView {
    let (kind, milliseconds) = (form.kind, form.milliseconds);
    form.follow_focus(editor);
    let choose = move |chosen: Kind| {
        kind.put(chosen);
        milliseconds.put(chosen.usual_milliseconds());
    };
    let Preview { clips, problem } = Preview::new(editor, edit, move |painter| {
        form.generator(editor)?.clips(&form.look.shared(), milliseconds.cloned() as u32, painter)
    });
    let looks = SlimMemo::new(move || {
        clips.shared().iter().flat_map(|clip| clip.frames.iter().map(frame_look)).collect::<Vec<_>>()
    });
    let add = move || reply.send(Answer::Generated(Vec::clone(&clips.peek())));
    let buttons = view! {
        <span class="hint grow">{move || counted(looks.shared().len(), "frame")}</span>
        <Button label="Cancel" action=reply.dismiss() />
        <Button label="Add" look=Look::Primary disabled=move || looks.shared().is_empty() action=add />
    };
    view! {
        <Modal title="Generate a clip" dismiss=reply.dismiss() buttons=buttons.into_any()>
            <div class="menu-form">
                <div class="form">
                    <Select label="Make" options=&KINDS value=kind set=choose />
                    {keyed(move || kind.cloned(), move |kind| view! { <Fields kind editor form /> }.into_any())}
                    <div hidden=move || kind.cloned() == Kind::Toggle>
                        <Number
                            label="Each frame, ms"
                            range=1..=Timer::LONGEST_MILLISECONDS as i32
                            value=milliseconds
                        />
                    </div>
                </div>
                <LookFields editor edit form />
            </div>
            <div class="previews">{move || view! { <Previews looks=looks.cloned() /> }}</div>
            <Problem message=problem />
        </Modal>
    }
}
