//! `keyflip emulate`, and the `virtual_kit` example.

use std::path::Path;
use std::process::ExitCode;

use clap::Parser;

use super::arguments::{Behaviour, EMULATOR_LINES};
use super::failure::Failure;
use super::files;
use super::output::{Output, note};
#[cfg(unix)]
use super::pseudo_terminal::serve;
use crate::emulator::{Emulator, Readings};
use crate::kit::KitModel;
use crate::project::{Compiled, Project};

/// A kit to serve.
#[cfg_attr(not(unix), allow(dead_code))]
pub struct Served<'a> {
    pub kit: Emulator,
    /// How many times faster than real time it runs.
    pub speed: u32,
    /// With this its keys are drawn, where there is a terminal.
    pub project: Option<(&'a Project, &'a Compiled)>,
    pub output: Output,
}

#[cfg(not(unix))]
fn serve(_: Served) -> Result<(), Failure> {
    Err(super::failure::Kind::Usage.with("A virtual kit needs a system with pseudo-terminals, such as Linux or macOS."))
}

pub fn run(path: &Path, behaviour: &Behaviour, output: Output) -> Result<(), Failure> {
    let (project, compiled) = files::compiled(path)?;
    let kit = Emulator::with_flash(
        compiled.flash.clone(),
        behaviour.readings(Readings::with_timer_unit(project.hardware().timer_unit)),
    );
    serve(Served { kit, speed: behaviour.speed.get().into(), project: Some((&project, &compiled)), output })
}

/// Prints a pseudo-terminal's path, then serves an erased kit there until it is stopped.
#[derive(Parser)]
#[command(name = "virtual_kit", args_override_self = true, after_help = EMULATOR_LINES.replace("Where standard input is not a terminal, it", "Standard input"))]
struct VirtualKit {
    /// 64x32, 36x24, 7-FF, 7-FS, 7-DS or 8-R
    #[arg(long, default_value = "64x32", value_parser = |name: &str| KitModel::named(name).ok_or("--help lists the models"))]
    model: KitModel,
    /// Answer Identify with another name
    #[arg(long, value_name = "NAME", value_parser = |name: &str| <[u8; 5]>::try_from(name.as_bytes()).map_err(|_| "it must have five characters"))]
    controller: Option<[u8; 5]>,
    #[command(flatten)]
    behaviour: Behaviour,
}

/// Does what the process's arguments say.
pub fn run_virtual_kit() -> ExitCode {
    let VirtualKit { model, controller, behaviour } = match VirtualKit::try_parse() {
        Ok(arguments) => arguments,
        Err(error) if error.print().is_ok() && !error.use_stderr() => return ExitCode::SUCCESS,
        Err(_) => return ExitCode::FAILURE,
    };
    let kit =
        controller.into_iter().fold(Emulator::of_kit(model, behaviour.readings(Readings::default())), Emulator::named);
    match serve(Served { kit, speed: behaviour.speed.get().into(), project: None, output: Output { is_json: false } }) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            note(&format!("virtual_kit: {}", failure.message));
            ExitCode::FAILURE
        }
    }
}
