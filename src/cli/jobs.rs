//! The subcommands that write to a kit or read from it.

use std::io::{IsTerminal, stderr, stdin};
use std::path::Path;

use serde_json::json;

use super::arguments::{NewFile, Port, Writing};
use super::connection::Connection;
use super::failure::{Failure, Kind};
use super::files::{self, PartFile};
use super::output::{Done, note};
use crate::formats::file::stem;
use crate::formats::stored::{listing, project_file};
use crate::kit::{Flash, Variant};
use crate::project::{Hardware, Reach, rebuild};
use crate::protocol::wording::counted;
use crate::protocol::{Assurance, Erasure, JobError, Outcome, Pushed, ReadScope, Request, Target, Verification};

fn done(connection: &Connection, text: String, mut fields: serde_json::Value) -> Done {
    (fields["port"], fields["kit"]) = (json!(connection.path), json!(connection.model.to_string()));
    Done::new(text, fields)
}

fn ask_to_erase(connection: &Connection, plan: &str) -> Result<(), Failure> {
    let loss = format!(
        "This erases all that the kit on {} holds, for good. `keyflip backup` can save that first.",
        connection.path
    );
    if !stdin().is_terminal() || !stderr().is_terminal() {
        return Err(Kind::NotErased.with(format!("Nothing was changed. {loss} Add --erase to go ahead.")));
    }
    note(&format!("{loss}\n{plan}"));
    eprint!("Erase it? [y/N] ");
    let answer = stdin().lines().next().and_then(Result::ok).unwrap_or_default();
    let is_agreed = ["y", "yes"].contains(&answer.trim().to_lowercase().as_str());
    if is_agreed { Ok(()) } else { Err(Kind::NotErased.with("Nothing was changed.")) }
}

/// With no ledger to keep there is no use for a mark, so every board of a batch gets the same bytes.
fn write(flash: Flash, port: &Port, writing: Writing) -> Result<Done, Failure> {
    let mut connection = Connection::open_for(port, flash.model())?;
    let target = Target { flash, has_own_customer_bytes: true };
    let verification =
        if writing.no_verify || writing.verify { Verification::Overwrites } else { Verification::WhenQuick };
    if !writing.erase {
        ask_to_erase(&connection, &connection.session.forecast(&target).promise(verification))?;
    }
    let outcome = connection.perform(Request::Push(target, Erasure::Confirmed, verification))?;
    let Outcome::Pushed(Pushed::Done(forecast, mut assurance)) = outcome else {
        return Err(JobError::ContentsUnknown.into());
    };
    if writing.verify {
        connection.perform(Request::Verify)?;
        assurance = Assurance::Verified;
    }
    let fields = json!({ "frames": forecast.frames, "verified": assurance == Assurance::Verified });
    Ok(done(&connection, format!("{}: {}", counted(forecast.frames, "frame"), assurance.explanation()), fields))
}

pub fn push(project: &Path, port: &Port, writing: Writing) -> Result<Done, Failure> {
    write(files::compiled(project)?.1.flash, port, writing)
}

pub fn restore(backup: &Path, port: &Port, writing: Writing) -> Result<Done, Failure> {
    write(files::backup(backup)?, port, writing)
}

pub fn compare(connection: &mut Connection, target: Target, project: &Path) -> Result<(), Failure> {
    match connection.perform(Request::Compare(target))? {
        Outcome::Differs(record) => Err(Kind::Mismatch.with(format!(
            "The kit's {record} differs from {}. `keyflip push` writes the project to it.",
            project.display()
        ))),
        _ => Ok(()),
    }
}

pub fn verify(project: &Path, port: &Port) -> Result<Done, Failure> {
    let target = files::compiled(project)?.1.target();
    let (mut connection, records) = (Connection::open_for(port, target.flash.model())?, target.flash.records().count());
    compare(&mut connection, target, project)?;
    let text = format!("The kit holds the project: all {records} records were read back and verified.");
    Ok(done(&connection, text, json!({ "records": records, "verified": true })))
}

fn read_flash(connection: &mut Connection, scope: ReadScope) -> Result<Flash, Failure> {
    match connection.perform(Request::Read(scope))? {
        Outcome::Read(_, flash) => Ok(flash),
        _ => Err(JobError::Cancelled.into()),
    }
}

pub fn read(file: &NewFile, port: &Port, reads_all: bool, variant: Option<Variant>) -> Result<Done, Failure> {
    let part = PartFile::new(file)?;
    let mut connection =
        variant.map_or_else(|| Connection::open(port), |variant| Connection::open_for(port, variant.model()))?;
    let (scope, reach) =
        if reads_all { (ReadScope::AllBlocks, Reach::Everything) } else { (ReadScope::Linked, Reach::Linked) };
    let (flash, hardware) =
        (read_flash(&mut connection, scope)?, variant.map_or(Hardware::default_for(connection.model), Hardware::of));
    if flash.records().all(|(_, bytes)| Flash::is_erased(bytes)) {
        note("All that was read is erased, so the project is blank.");
    }
    let path = file.path.to_string_lossy();
    let project =
        rebuild(&flash, stem(stem(&path)), hardware, reach).map_err(|error| Failure::of_file(&file.path, error))?;
    part.finish(&project_file::to_json(&project))?;
    let (frames, clips) = (project.frame_count(), project.clips.len());
    let text = format!("Saved {} in {} as {path}.", counted(frames, "frame"), counted(clips, "clip"));
    Ok(done(&connection, text, json!({ "file": path, "frames": frames, "clips": clips })))
}

pub fn back_up(file: &NewFile, port: &Port) -> Result<Done, Failure> {
    let part = PartFile::new(file)?;
    let mut connection = Connection::open(port)?;
    let flash = read_flash(&mut connection, ReadScope::Everything)?;
    part.finish(&listing::backup_text(&flash))?;
    let (path, records) =
        (file.path.to_string_lossy(), flash.records().filter(|(_, bytes)| !Flash::is_erased(bytes)).count());
    let text = format!("Saved {} as {path}. The rest of the kit is erased.", counted(records, "record"));
    Ok(done(&connection, text, json!({ "file": path, "records": records })))
}
