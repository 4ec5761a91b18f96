//! Files that go out. A browser never says whether a download was kept or its picker cancelled, so the
//! bytes are held on to and offered again, and nothing counts as safe for having been downloaded.

use std::sync::Arc;

use super::notices::Topic;
use super::{Effect, Offer, Workspace};
use crate::formats::stored::{listing, project_file};
use crate::kit::Flash;
use crate::project::Project;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Download {
    pub name: String,
    pub bytes: Vec<u8>,
}

impl Workspace {
    /// The backups that were made since the page loaded, oldest first.
    pub fn backups(&self) -> &[Arc<Download>] {
        &self.backups
    }

    pub(super) fn download(&mut self, name: String, bytes: Vec<u8>) {
        self.send_download(Topic::Project, format!("Downloading {name}."), Arc::new(Download { name, bytes }));
    }

    fn send_download(&mut self, topic: Topic, text: String, download: Arc<Download>) {
        self.notices.say(topic, text);
        self.notices.offer_with_status(Offer::DownloadAgain(download.clone()));
        self.emit(Effect::Download(download));
    }

    pub(super) fn download_project(&mut self, project: &Project) {
        self.download(project_file::file_name(project), project_file::to_json(project).into());
    }

    /// Depends on neither storage nor the worker.
    pub(super) fn save_to_file(&mut self) {
        self.download_project(&self.editor.project().clone());
    }

    pub(super) fn download_backup(&mut self, flash: &Flash) {
        let name = format!("kit-{}.{}", flash.model(), listing::BACKUP_EXTENSION);
        let text = format!("Downloading the backup, {name}. It is also under Projects until this page closes.");
        let download = Arc::new(Download { name, bytes: listing::backup_text(flash).into() });
        self.backups.push(download.clone());
        self.send_download(Topic::Kept, text, download);
    }
}
