//! The `keyflip` command: files, a serial port and a terminal around the core. It has no rules of its own.

mod arguments;
mod connection;
#[cfg(unix)]
mod drawing;
mod emulate;
mod export;
mod failure;
mod files;
mod interrupt;
mod jobs;
#[cfg(unix)]
mod keyboard;
mod monitor;
mod output;
mod ports;
#[cfg(unix)]
mod pseudo_terminal;

use std::process::ExitCode;

use clap::Parser;

use arguments::{Arguments, Subcommand};
pub use emulate::run_virtual_kit;
use failure::Failure;
use output::{Done, Output};

fn dispatch(subcommand: Subcommand, output: Output) -> Result<Option<Done>, Failure> {
    let done = match subcommand {
        Subcommand::Push { project, port, writing } => jobs::push(&project, &port, writing),
        Subcommand::Verify { project, port } => jobs::verify(&project, &port),
        Subcommand::Ports => ports::list(),
        Subcommand::Read { file, port, all, kit } => jobs::read(&file, &port, all, kit),
        Subcommand::Backup { file, port } => jobs::back_up(&file, &port),
        Subcommand::Restore { backup, port, writing } => jobs::restore(&backup, &port, writing),
        Subcommand::Check { project } => export::check(&project),
        Subcommand::Export(order) => return export::export(&order, output),
        Subcommand::Monitor { project, port } => return monitor::run(&project, &port).map(|()| None),
        Subcommand::Emulate { project, behaviour } => return emulate::run(&project, &behaviour, output).map(|()| None),
    };
    done.map(Some)
}

/// Does what the process's arguments say.
pub fn run_command() -> ExitCode {
    let Arguments { subcommand, json } = Arguments::parse();
    let output = Output { is_json: json || matches!(subcommand, Subcommand::Monitor { .. }) };
    output.conclude(dispatch(subcommand, output))
}
