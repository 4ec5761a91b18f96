//! What can be typed. The comments in here are the help text.

use std::num::NonZeroU16;
use std::path::PathBuf;

use clap::builder::PossibleValuesParser;
use clap::{Args, Parser, ValueEnum};

use crate::emulator::Readings;
use crate::kit::Variant;

const EXIT_CODES: &str = "\
Exit codes:
  0    done
  1    the kit holds something else
  2    the command line is wrong
  3    a file is missing, damaged or cannot be written, or the project has an error
  4    no kit was found, or none answered
  5    the kit is another model
  6    the line failed during the job
  7    the erase was not agreed to
  130  interrupted";

const MONITOR_LINES: &str = "\
Lines that go in:
  show KEY CLIP            put a clip on key 1 or 2; for a menu's row, `show 1 Menu: Row`
  backlight KEY COLOUR     until the key's next frame: a name or #RRGGBB, or two with a / to alternate
  quit";

pub const EMULATOR_LINES: &str = "\
Where standard input is not a terminal, it takes:
  press 1|2, release 1|2   move a key; keys are scanned every 100 ms, but both lines at once always count
  press top|middle|bottom  the same for the rocker, and release
  flash                    list the flash, ending with a line `end`
  quit";

/// Programs NKK SmartDisplay Engineering Kits with projects from the Keyflip page.
#[derive(Parser)]
#[command(name = "keyflip", version, after_help = EXIT_CODES)]
pub struct Arguments {
    #[command(subcommand)]
    pub subcommand: Subcommand,
    /// Print the result, or the error, as one line of JSON
    #[arg(long, global = true)]
    pub json: bool,
}

#[derive(clap::Subcommand)]
pub enum Subcommand {
    /// Erase a kit and write a project to it
    Push {
        /// A file from Save project
        project: PathBuf,
        #[command(flatten)]
        port: Port,
        #[command(flatten)]
        writing: Writing,
    },
    /// Read a kit back and compare it with a project
    Verify {
        /// A file from Save project
        project: PathBuf,
        #[command(flatten)]
        port: Port,
    },
    /// List the serial ports, without opening any
    Ports,
    /// Save what a kit holds as a project
    Read {
        #[command(flatten)]
        file: NewFile,
        #[command(flatten)]
        port: Port,
        /// Also read clips that the start addresses do not lead to
        #[arg(long)]
        all: bool,
        /// The variant, such as IS-ENG-KIT-5-BC, which says what a 36x24 kit's colour codes mean
        #[arg(long, value_parser = variant_named)]
        kit: Option<Variant>,
    },
    /// Save every record of a kit
    Backup {
        #[command(flatten)]
        file: NewFile,
        #[command(flatten)]
        port: Port,
    },
    /// Erase a kit and write a backup to it
    Restore {
        /// A file from Back up, or from `keyflip backup`
        backup: PathBuf,
        #[command(flatten)]
        port: Port,
        #[command(flatten)]
        writing: Writing,
    },
    /// List a project's errors and warnings; only errors fail
    Check {
        /// A file from Save project
        project: PathBuf,
    },
    /// Turn a project into source code, an address map or pictures
    Export(ExportOrder),
    /// Restart a kit that holds the project, and print its presses and clip changes as JSON lines
    #[command(after_help = MONITOR_LINES)]
    Monitor {
        /// A file from Save project
        project: PathBuf,
        #[command(flatten)]
        port: Port,
    },
    /// Serve a virtual kit that holds the project on a pseudo-terminal, and draw its keys
    #[command(after_help = EMULATOR_LINES)]
    Emulate {
        /// A file from Save project
        project: PathBuf,
        #[command(flatten)]
        behaviour: Behaviour,
    },
}

#[derive(Args)]
pub struct Port {
    /// The kit's serial port. It may be left out if just one port has a kit's USB id
    #[arg(long = "port", short = 'p', value_name = "PATH")]
    pub path: Option<String>,
}

#[derive(Args, Clone, Copy)]
pub struct Writing {
    /// Erase whatever the kit holds without asking
    #[arg(long)]
    pub erase: bool,
    /// Read everything back, even if that takes over 10 s
    #[arg(long)]
    pub verify: bool,
    /// Read back only writes that failed
    #[arg(long, conflicts_with = "verify")]
    pub no_verify: bool,
}

#[derive(Args)]
pub struct NewFile {
    /// Where to save it
    #[arg(id = "file", value_name = "FILE")]
    pub path: PathBuf,
    /// Replace the file if it exists
    #[arg(long)]
    pub force: bool,
}

#[derive(Args)]
pub struct Behaviour {
    /// Follow another reading of an open point; may be repeated
    #[arg(long = "reading", value_name = "SWITCH", value_parser = PossibleValuesParser::new(Readings::SWITCHES))]
    pub switches: Vec<String>,
    /// Run the kit's clock this many times faster
    #[arg(long, value_name = "FACTOR", default_value = "1")]
    pub speed: NonZeroU16,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// A C header with the images and a frame table
    C,
    /// The same for AVR, in PROGMEM
    Progmem,
    /// A Rust module
    Rust,
    /// The distinct images' bytes
    Binary,
    /// A C header with each clip's address in the kit, for host programs
    Addresses,
    /// The same as CSV
    AddressesCsv,
    /// A zip of the project with the C player
    Player,
    /// A zip for NKK's Communicator
    Communicator,
    /// One clip as an animation
    Gif,
    /// One clip as a sprite sheet
    Png,
}

#[derive(Args)]
pub struct ExportOrder {
    /// A file from Save project
    pub project: PathBuf,
    /// Without this, the output's extension says, or else it is C
    #[arg(long, short, value_enum)]
    pub format: Option<Format>,
    /// The file to write, in place of standard output
    #[arg(long, short, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Only this clip. GIF and PNG need it
    #[arg(long, value_name = "NAME")]
    pub clip: Option<String>,
    /// Which of a mixed kit's displays the source is for, such as 64x48
    #[arg(long, value_name = "SIZE")]
    pub display: Option<String>,
    /// For a 64x32 display whose SPI sends the lowest bit first
    #[arg(long)]
    pub lsb_first: bool,
    /// Write bytes as 0b… and not as hex
    #[arg(long)]
    pub binary_literals: bool,
}

fn variant_named(name: &str) -> Result<Variant, String> {
    let all = || Variant::ALL.map(|variant| variant.to_string()).join(", ");
    Variant::named(name)
        .or(Variant::named(&format!("IS-ENG-KIT-{name}")))
        .ok_or_else(|| format!("use one of {}", all()))
}

impl Behaviour {
    pub fn readings(&self, usual: Readings) -> Readings {
        self.switches.iter().fold(usual, |readings, switch| readings.with(switch).unwrap_or(readings))
    }
}
