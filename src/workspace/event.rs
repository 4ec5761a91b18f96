//! What can happen to the workspace. Each panel is given a sender for just the kinds that it needs.

use super::{
    ChosenFile, DialogId, DocumentId, Entry, JobId, LibraryError, Listed, LoadPurpose, Offer, Panel, Slot, Workspace,
};
use crate::editor::examples::Example;
use crate::editor::{Editor, MenuForm};
use crate::formats::arrays::Reading;
use crate::formats::content::Opened;
use crate::formats::pictures::Conversion;
use crate::formats::sheets::NameOrder;
use crate::formats::task::Export;
use crate::kit::Address;
use crate::lettering::{Pack, PackContents};
use crate::project::{Clip, ClipId, Hardware};
use crate::protocol::{Checkup, JobError, Outcome, Progress, ReadScope, Script, Speed};

pub enum Event {
    Edit(Edit),
    Show(Panel),
    /// With the code that acts on answers, which so loads with the dialogs.
    /// This, `Checkup` and `gather` save the first load 53 KiB.
    Reply(Reply, fn(&mut Workspace, DialogId, Answer)),
    Dismissal(DialogId),
    Project(ProjectCommand),
    Library(LibraryCommand),
    File(FileCommand),
    Kit(KitCommand),
    Notice(NoticeCommand),
    Page(PageEvent),
    StoreNews(StoreNews),
    WorkerNews(WorkerNews),
    KitNews(KitNews),
    PackNews(PackNews),
}

type Change = Box<dyn FnOnce(&mut Editor) -> Result<(), String>>;

/// Something done with the editor, which keeps the project's rules by itself.
pub struct Edit(pub(super) Change);

impl Edit {
    pub fn new(change: impl FnOnce(&mut Editor) + 'static) -> Self {
        Self(Box::new(|editor| {
            change(editor);
            Ok(())
        }))
    }

    /// Its error is shown until the next edit.
    pub fn fallible<E: ToString>(change: impl FnOnce(&mut Editor) -> Result<(), E> + 'static) -> Self {
        Self(Box::new(|editor| change(editor).map_err(|error| error.to_string())))
    }
}

pub struct Reply(pub DialogId, pub Answer);

impl From<Reply> for Event {
    fn from(reply: Reply) -> Self {
        Self::Reply(reply, Workspace::handle_answer)
    }
}

/// Where imported pictures go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Destination {
    NewClip,
    CurrentFrame,
}

/// One that does not fit its dialog only closes it.
#[derive(Clone, Debug)]
pub enum Answer {
    Dismiss,
    /// What the dialog asked: delete, erase, restore, discard, send or adopt.
    Confirm,
    /// And from now on with no question, where only this browser's own last push is lost.
    ConfirmAlways,
    BackUpFirst,
    SaveToFile,
    OpenAsProject,
    OpenSheet(Address, NameOrder),
    /// One for each file.
    Convert(Vec<Conversion>, Destination),
    /// One for each array.
    Readings(Vec<Reading>),
    Generated(Vec<Clip>),
    Menu(Box<MenuForm>),
    /// What to find in labels, and what to put there.
    Replace(String, String),
    KitSettings(Hardware, Option<u16>),
    MoveTo(ClipId),
    Export(Export, String),
    KitJob(KitCommand),
}

#[derive(Clone, Debug)]
pub enum ProjectCommand {
    New,
    OpenExample(Example),
    /// The page's fragment, which may be a share link's.
    OpenLink(String),
    SaveToFile,
    /// Asks first if anything else leads to them.
    DeleteClips(Vec<ClipId>),
}

/// Each names an entry by its id.
#[derive(Clone, Debug)]
pub enum LibraryCommand {
    Open(String),
    Rename(String, String),
    Duplicate(String),
    Download(String),
    Delete(String),
    /// Stores the last one that was deleted again, or downloads it if it cannot be read.
    UndoDelete,
}

#[derive(Clone)]
pub enum FileCommand {
    Import(Vec<ChosenFile>),
    Export(Export, String),
    Download(String, Vec<u8>),
    /// By its place in the list of backups.
    DownloadBackupAgain(usize),
    /// Every import, export and conversion.
    Cancel,
}

/// With no kit attached, jobs go to the emulator.
#[derive(Clone, Debug)]
pub enum KitCommand {
    Connect,
    Disconnect,
    Push,
    Read(ReadScope),
    Verify,
    Check(Checkup),
    /// Asks first if it erases.
    Run(Script),
    Cancel,
    SetPreviewing(bool),
    SetVerifying(bool),
    SetReplacingUnasked(bool),
    SwitchProjectToKit,
    StartEmulatorFromClip,
}

#[derive(Clone, Debug)]
pub enum NoticeCommand {
    Say(String),
    Fail(String),
    Accept(Offer),
    DismissAlert,
}

#[derive(Clone, Copy, Debug)]
pub enum PageEvent {
    Timeout,
    /// So that the emulator has the latest edit.
    AboutToUseEmulator,
    Hidden,
    /// Nothing that is only started now is sure to finish.
    Closing,
}

#[derive(Clone, Debug)]
pub enum StoreNews {
    /// With the slot that it went to.
    Stored(DocumentId, Result<Slot, LibraryError>),
    Listed(Result<Vec<Listed>, LibraryError>),
    Loaded(LoadPurpose, Result<Entry, LibraryError>),
    /// With the id, and the bytes that were there.
    Deleted(String, Result<Option<Vec<u8>>, LibraryError>),
}

#[derive(Clone, Debug)]
pub enum WorkerNews {
    FileRead(JobId, Vec<Opened>),
    Exported(JobId, Result<Vec<u8>, String>),
}

#[derive(Clone, Debug)]
pub enum KitNews {
    PortOpened,
    /// With no reason if the chooser was dismissed.
    NoPort(Option<String>),
    /// Comes before each outcome too.
    Progress(Option<Progress>, Speed),
    Outcome(Result<Outcome, JobError>),
    PortClosed {
        was_unplugged: bool,
    },
}

/// With nothing if the pack could not be had.
pub struct PackNews(pub Pack, pub Option<PackContents>);

macro_rules! events_from {
    ($($kind:ty => $variant:ident),*) => {
        $(impl From<$kind> for Event {
            fn from(event: $kind) -> Self {
                Self::$variant(event)
            }
        })*
    };
}

events_from!(
    Edit => Edit, Panel => Show, DialogId => Dismissal, ProjectCommand => Project, LibraryCommand => Library,
    FileCommand => File, KitCommand => Kit, NoticeCommand => Notice, PageEvent => Page,
    StoreNews => StoreNews, WorkerNews => WorkerNews, KitNews => KitNews, PackNews => PackNews
);
