//! Turning pictures into frames, with the original beside the result.

use std::sync::Arc;

use super::conversion_fields::{Conversions, LookFields, SizeFields};
use super::original::Original;
use super::replier::Replier;
use crate::editor::Focus;
use crate::formats::picture_set::PictureSet;
use crate::formats::pictures::{Conversion, Origin, Scaling, Source};
use crate::kit::{Display, Key};
use crate::project::{Clip, Hardware, Project};
use crate::ui::prelude::*;
use crate::workspace::{Answer, Destination};

const DESTINATIONS: [(Destination, &str); 2] =
    [(Destination::NewClip, "New clip"), (Destination::CurrentFrame, "This frame")];

fn describe(source: &Source, conversion: Conversion) -> String {
    let size = match source.origin {
        Origin::Vector(_) => "SVG drawn at ",
        _ if source.is_reduced => "reduced to ",
        _ => "",
    };
    let enlargement = match conversion.pixel {
        _ if conversion.scaling != Scaling::Crop => String::new(),
        [1, 1] => String::new(),
        [across, down] => format!(", in blocks of {across} × {down}"),
    };
    format!("Original: {size}{} × {}{enlargement}", source.first().width, source.first().height)
}

#[component]
fn Comparison(
    pictures: SlimMemo<PictureSet>,
    file: SlimSignal<usize>,
    conversions: Conversions,
    hardware: Hardware,
    /// The frame that they go into, if any, as a clip of its own.
    host: SlimMemo<Option<Clip>>,
) -> impl IntoView {
    let is_in_colour = hardware.model().displays()[0].is_in_colour();
    let (wanted, conversion) = (SlimSignal::new(1), conversions.shown);
    let count = SlimMemo::new(move || {
        (pictures.peek().files()[file.cloned()].1.frames.len() * conversion.shared().cells()).min(Project::MOST_FRAMES)
            as i32
    });
    let number = SlimMemo::new(move || wanted.cloned().min(count.cloned()));
    let cell_index = move || (number.cloned() as usize - 1) % conversion.shared().cells();
    let frame = SlimMemo::new(move || (file.cloned(), (number.cloned() as usize - 1) / conversion.shared().cells()));
    let picture = SlimMemo::new(move || pictures.peek().files()[frame.cloned().0].1.frames[frame.cloned().1].0.clone());
    let cell = SlimMemo::new(move || conversion.shared().cell(&picture.shared(), cell_index()));
    let used = SlimMemo::new(move || conversion.shared().region(&picture.shared(), cell_index()));
    let look = move || {
        let converted = conversion.shared().apply(&picture.shared(), cell_index(), hardware);
        let Some(mut host) = host.cloned().filter(|host| host.display == conversion.shared().display) else {
            return Some(frame_look(&converted));
        };
        host.replace_paint(0, &converted.picture);
        if is_in_colour {
            host.frames_mut()[0].backlight = converted.backlight;
        }
        host.frames.first().map(frame_look)
    };
    let crop = move |sides: [u32; 4]| conversions.change(&|it| it.crop = Some(sides));
    view! {
        <div class="conversion">
            <figure>
                <div class="well">
                    <Original picture is_in_colour cell used crop />
                </div>
                <figcaption class="hint">
                    {move || describe(&pictures.peek().files()[file.cloned()].1, conversion.cloned())}
                </figcaption>
            </figure>
            <figure class="result">
                <div class="well">
                    <Picture look />
                </div>
                <figcaption class="row hint">
                    {move || {
                        let place = if host.shared().is_some() {
                            "In place of this frame's drawing"
                        } else {
                            "On the key"
                        };
                        format!("{place}: {} of {}", number.cloned(), count.cloned())
                    }} <span class="grow" hidden=move || count.cloned() == 1>
                        <Slider
                            label="Frame to preview"
                            is_label_hidden=true
                            range=move || 1..=count.cloned()
                            value=number
                            set=wanted
                        />
                    </span>
                </figcaption>
            </figure>
            <div class="form">
                <SizeFields conversions cell />
            </div>
            <div class="form">
                <LookFields is_in_colour conversions />
            </div>
        </div>
    }
}

#[component]
pub fn PicturesDialog(
    pictures: Arc<PictureSet>,
    project: Arc<Project>,
    focus: Arc<Focus>,
    reply: Replier,
) -> impl IntoView {
    let (hardware, files) = (project.hardware(), pictures.files());
    let names = SlimMemo::constant(files.iter().map(|(name, _)| name.clone()).enumerate().collect::<Vec<_>>());
    let omissions: Vec<String> =
        files.iter().filter_map(|(name, source)| Some(format!("{name}: {}", source.omission.as_ref()?))).collect();
    let (title, is_batch) = (files[0].0.clone(), files.len() > 1);
    let (model, own_display) =
        (hardware.model(), project.clip(focus.clip).map_or(hardware.model().displays()[0], |clip| clip.display));
    let (all, file) = (SlimSignal::new(pictures.suited_conversions(model, own_display)), SlimSignal::new(0));
    let (is_for_alike, destination) = (SlimSignal::new(true), SlimSignal::new(Destination::NewClip));
    let pictures = SlimMemo::by_identity(move || pictures.clone());
    let alike = SlimMemo::new(move || {
        let pictures = pictures.peek();
        let size = |file: usize| pictures.files()[file].1.first().size();
        let wanted = size(file.cloned());
        (0..pictures.files().len()).filter(|file| size(*file) == wanted).collect::<Vec<_>>()
    });
    let affected = SlimMemo::new(move || if is_for_alike.cloned() { alike.cloned() } else { vec![file.cloned()] });
    let conversions = Conversions { all, affected, shown: SlimMemo::new(move || all.shared()[file.cloned()]) };
    let count = SlimMemo::new(move || pictures.peek().frame_count(&all.shared()));
    let room = Project::most_frames(model).saturating_sub(project.frame_count());
    let problem = SlimMemo::new(move || {
        (count.cloned() > room)
            .then(|| format!("The project has room for {} more. Slice it into fewer.", counted(room, "frame")))
    });
    let current = project.clip(focus.clip).and_then(|clip| {
        let alone = Clip::new(clip.id, "", vec![clip.frames.get(focus.frame)?.clone()]);
        Some(Clip { shared: clip.shared.clone(), ..alone })
    });
    let has_frame = current.is_some();
    let host = SlimMemo::new(move || current.clone().filter(|_| destination.cloned() == Destination::CurrentFrame));
    let suit = move |files: &[usize], display: Display| {
        all.change(|all| {
            for &file in files {
                if all[file].display != display {
                    all[file] = Conversion::suited_to(&pictures.peek().files()[file].1, display);
                }
            }
        });
    };
    let set_destination = move |chosen: Destination| {
        destination.put(chosen);
        if chosen == Destination::CurrentFrame {
            suit(&Vec::from_iter(0..all.peek().len()), own_display);
        }
    };
    let keys = SlimMemo::constant(Vec::from(
        Key::BOTH.map(|key| (model.display(key), format!("Key {} ({})", key.number(), model.display(key)))),
    ));
    let import = move || reply.send(Answer::Convert(Vec::clone(&all.peek()), *destination.peek()));
    let buttons = view! {
        <span class="hint grow">
            {move || {
                format!(
                    "{} for “{}” ({})",
                    counted(count.cloned(), "frame"),
                    project.settings.name,
                    conversions.shown.shared().display,
                )
            }}
        </span>
        <When is_so=move || model.is_mixed() && destination.cloned() == Destination::NewClip>
            <ListSelect
                label="For"
                options=keys
                value=move || conversions.shown.shared().display
                set=move |display: Display| suit(&affected.peek(), display)
            />
        </When>
        <When is_so=move || has_frame>
            <Choice label="Into" options=&DESTINATIONS value=destination set=set_destination />
        </When>
        <Button label="Cancel" action=reply.dismiss() />
        <Button label="Import" look=Look::Primary disabled=move || problem.shared().is_some() action=import />
    };
    view! {
        <Modal title="Import pictures" dismiss=reply.dismiss() buttons=buttons.into_any()>
            <p class="hint" hidden=is_batch>
                {title}
            </p>
            <When is_so=move || is_batch>
                <div class="row wrap file-choice">
                    <ListSelect label="Settings for" options=names value=file set=file />
                    <When is_so=move || { alike.shared().len() > 1 }>
                        <Checkbox label="And all files of its size" value=is_for_alike set=is_for_alike />
                    </When>
                </div>
            </When>
            {(!omissions.is_empty()).then(|| view! { <BulletList class="notes" items=omissions /> })}
            <Comparison pictures file conversions hardware host />
            <Problem message=problem />
        </Modal>
    }
}
