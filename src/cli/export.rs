//! The subcommands that need no kit: `check` and `export`.

use std::io::{IsTerminal, Write, stdout};
use std::path::Path;

use serde_json::json;

use super::arguments::{ExportOrder, Format};
use super::failure::{Failure, Kind};
use super::files;
use super::output::{Done, Output, note};
use crate::formats::file::extension;
use crate::formats::firmware::{ATMEGA88_FLASH, BitOrder, Extent, Language, Literals, Order};
use crate::formats::task::Export;
use crate::kit::Display;
use crate::project::{self, Clip, Finding, Project, compile};
use crate::protocol::wording::counted;

pub fn check(path: &Path) -> Result<Done, Failure> {
    let project = files::project(path)?;
    let compiled = compile(&project);
    let findings = project::check(&project, &compiled);
    let severity = |finding: &Finding| if finding.is_error() { "error" } else { "warning" };
    let describe = |finding: &Finding| json!({ "severity": severity(finding), "clip": project.clip_name(finding.clip), "frame": finding.frame + 1, "message": finding.message });
    let warnings = findings.iter().filter(|finding| !finding.is_error());
    let mut lines: Vec<String> = warnings.map(|finding| format!("warning: {}", finding.message)).collect();
    let (model, addresses) = (project.model(), compiled.as_ref().ok().map(|compiled| compiled.flash.blocks().count()));
    if let Some(addresses) = addresses {
        let (name, warnings) = (&project.settings.name, counted(lines.len(), "warning"));
        lines.push(format!(
            "“{name}” takes {addresses} of the {} addresses of {}, with {warnings}.",
            model.capacity(),
            model.with_article()
        ));
    }
    let fields = json!({ "kit": model.to_string(), "addresses": addresses, "findings": findings.iter().map(describe).collect::<Vec<_>>() });
    Ok(Done {
        failure: compiled.err().map(|error| files::explain(error, &project, path)),
        ..Done::new(lines.join("\n"), fields)
    })
}

fn display_for(order: &ExportOrder, project: &Project, clip: Option<&Clip>) -> Result<Display, Failure> {
    let mut displays = clip.map_or(project.model().displays().to_vec(), |clip| vec![clip.display]);
    let sizes = displays.iter().map(Display::to_string).collect::<Vec<_>>().join(" or ");
    displays
        .retain(|display| order.display.as_ref().is_none_or(|size| size.eq_ignore_ascii_case(&display.to_string())));
    if let [only] = displays[..] {
        Ok(only)
    } else {
        Err(Kind::Usage.with(format!("Say which display the images are for: --display {sizes}.")))
    }
}

fn format_for(order: &ExportOrder) -> Result<Format, Failure> {
    if let Some(format) = order.format {
        return Ok(format);
    }
    match order.output.as_ref().map(|path| extension(&path.to_string_lossy())).as_deref() {
        Some("rs") => Ok(Format::Rust),
        Some("bin") => Ok(Format::Binary),
        Some("csv") => Ok(Format::AddressesCsv),
        Some("gif") => Ok(Format::Gif),
        Some("png") => Ok(Format::Png),
        Some("zip") => Err(Kind::Usage.with("Say which zip to make: --format player or --format communicator.")),
        _ => Ok(Format::C),
    }
}

fn warn_if_player_is_large(project: &Project) {
    let whole = Order {
        extent: Extent::Project,
        display: project.model().displays()[0],
        language: None,
        literals: Literals::Hex,
        bit_order: BitOrder::MostSignificantFirst,
    };
    if let Some(size) = whole.make(project).map(|made| made.player_flash_bytes).filter(|size| *size > ATMEGA88_FLASH) {
        note(&format!("warning: The player takes about {size} bytes, which will not fit the ATmega88PA's 8 KB."));
    }
}

fn make(order: &ExportOrder, format: Format, project: &Project) -> Result<Vec<u8>, Failure> {
    let clip = order
        .clip
        .as_deref()
        .map(|name| project.clip_named(name))
        .transpose()
        .map_err(|cause| Kind::Usage.with(cause))?;
    if order.lsb_first && project.model().displays() != [Display::Lcd64x32] {
        return Err(Kind::Usage.with("Only the 64x32 display has a choice of bit order. Leave --lsb-first out."));
    }
    let bit_order = if order.lsb_first { BitOrder::LeastSignificantFirst } else { BitOrder::MostSignificantFirst };
    let source = |language| {
        let extent = clip.map_or(Extent::Project, |clip| Extent::Clip(clip.id.0));
        let literals = if order.binary_literals { Literals::Binary } else { Literals::Hex };
        let made =
            Order { extent, display: display_for(order, project, clip)?, language, literals, bit_order }.make(project);
        made.map(|made| made.bytes)
            .ok_or_else(|| Failure::of_file(&order.project, "There are no frames to export. Add some."))
    };
    let export = match (format, clip) {
        (Format::C, _) => return source(Some(Language::C)),
        (Format::Progmem, _) => return source(Some(Language::CProgmem)),
        (Format::Rust, _) => return source(Some(Language::Rust)),
        (Format::Binary, _) => return source(None),
        (Format::Gif, Some(clip)) => Export::Gif(clip.id.0),
        (Format::Png, Some(clip)) => Export::SpriteSheet(clip.id.0),
        (Format::Gif | Format::Png, None) => {
            return Err(Kind::Usage.with("A picture is of one clip. Name it with --clip."));
        }
        (_, Some(_)) => return Err(Kind::Usage.with("That format is of the whole project. Leave --clip out.")),
        (Format::Addresses, None) => Export::AddressHeader,
        (Format::AddressesCsv, None) => Export::AddressCsv,
        (Format::Player, None) => Export::Player(bit_order),
        (Format::Communicator, None) => Export::Communicator,
    };
    export.make(project).map_err(|cause| Failure::of_file(&order.project, cause))
}

pub fn export(order: &ExportOrder, output: Output) -> Result<Option<Done>, Failure> {
    let project = files::project(&order.project)?;
    project.ensure_drawn().map_err(|error| files::explain(error, &project, &order.project))?;
    let format = format_for(order)?;
    let bytes = make(order, format, &project)?;
    if format == Format::Player {
        warn_if_player_is_large(&project);
    }
    let Some(path) = &order.output else {
        let is_text =
            matches!(format, Format::C | Format::Progmem | Format::Rust | Format::Addresses | Format::AddressesCsv);
        if output.is_json || (!is_text && stdout().is_terminal()) {
            return Err(Kind::Usage.with("Name a file for the export with --output."));
        }
        let written = stdout().write_all(&bytes).and_then(|()| stdout().flush());
        return written.map(|()| None).map_err(|error| files::unwritable(Path::new("Standard output"), error));
    };
    if path.canonicalize().is_ok_and(|path| order.project.canonicalize().is_ok_and(|project| project == path)) {
        return Err(Kind::Usage.with("That would replace the project itself. Give --output another name."));
    }
    std::fs::write(path, &bytes).map_err(|error| files::unwritable(path, error))?;
    let text = format!("Saved {} as {}.", counted(bytes.len(), "byte"), path.display());
    Ok(Some(Done::new(text, json!({ "file": path.to_string_lossy(), "bytes": bytes.len() }))))
}
