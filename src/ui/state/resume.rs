//! Coming back to the project, clip and frame that were open.

use std::pin::pin;
use std::rc::Rc;
use std::task::Poll;
use std::time::Duration;

use super::App;
use super::documents::SharedLibrary;
use crate::browser::clock;
use crate::browser::library::{Library, LibraryError, Slot};
use crate::browser::storage::WebStorage;
use crate::editor::examples;
use crate::kit::Model;
use crate::project::{ClipId, Hardware, Project};
use crate::ui::reactive::effect;

const DATABASE: &str = "keyflip";
const LAST_OPEN: &str = "keyflip.open";
/// The clip and frame that were on the canvas.
const LAST_PLACE: &str = "keyflip.place";
/// Some browsers never answer when storage is blocked.
const PATIENCE: Duration = Duration::from_secs(4);

/// What the page opens with.
pub struct Restored {
    pub project: Project,
    pub slot: Option<Slot>,
    pub library: SharedLibrary,
    pub problem: Option<LibraryError>,
}

pub async fn restore() -> Restored {
    let (mut opening, mut timeout) = (pin!(Library::open(DATABASE)), pin!(clock::sleep(PATIENCE)));
    let library = std::future::poll_fn(|context| match opening.as_mut().poll(context) {
        Poll::Pending => {
            timeout.as_mut().poll(context).map(|()| Err(LibraryError::Storage("it did not answer".to_owned())))
        }
        ready => ready,
    });
    let library = library.await.map(Rc::new);
    let mut last_id = WebStorage::Tab.get(LAST_OPEN).or(WebStorage::Browser.get(LAST_OPEN));
    if let Ok(library) = &library
        && let Some((old, new)) = library.take_in_unsaved().await
        && last_id == Some(old)
    {
        last_id = Some(new);
    }
    let last = match (&library, last_id) {
        (Ok(library), Some(id)) => library.load(&id).await,
        (Ok(_), None) => Err(LibraryError::Missing),
        (Err(error), _) => Err(error.clone()),
    };
    match last {
        Ok((slot, project)) => Restored { project, slot: Some(slot), library, problem: None },
        Err(error) => {
            let project =
                examples::starter().unwrap_or_else(|_| Project::blank(Hardware::default_for(Model::Lcd64x32)));
            Restored {
                project,
                slot: None,
                library,
                problem: Some(error).filter(|error| *error != LibraryError::Missing),
            }
        }
    }
}

pub fn remember(slot: &Slot) {
    for scope in [WebStorage::Tab, WebStorage::Browser] {
        scope.set(LAST_OPEN, &slot.id);
    }
}

impl App {
    pub(super) fn keep_place(self, is_restored: bool) {
        let place = WebStorage::Tab
            .get(LAST_PLACE)
            .or(WebStorage::Browser.get(LAST_PLACE))
            .filter(|_| is_restored)
            .unwrap_or_default();
        if let Some((Ok(clip), Ok(frame @ ..Project::MOST_FRAMES))) =
            place.split_once(' ').map(|(clip, frame)| (clip.parse(), frame.parse()))
        {
            self.edit(|editor| editor.go_to(ClipId(clip), frame));
        }
        effect(move || {
            let focus = self.focus.read();
            for scope in [WebStorage::Tab, WebStorage::Browser] {
                scope.set(LAST_PLACE, &format!("{} {}", focus.clip.0, focus.frame));
            }
        });
    }
}
