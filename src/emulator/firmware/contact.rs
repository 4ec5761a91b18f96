//! A key's switch, which the firmware knows only from its scans.

use std::time::Duration;

use crate::kit::Moment;

/// No finger is this quick. It is a program that presses and releases in one go.
const LONGEST_CLICK: Duration = Duration::from_millis(5);

#[derive(Debug, Default)]
pub struct Contact {
    is_down: bool,
    /// When it went down, until a scan has seen that.
    unseen_since: Option<Moment>,
    /// Each is down for one scan and up for the next.
    waiting_clicks: u32,
    was_down_at_scan: bool,
}

impl Contact {
    pub fn set(&mut self, is_down: bool, now: Moment) {
        if is_down == std::mem::replace(&mut self.is_down, is_down) {
            return;
        }
        if is_down {
            self.unseen_since = Some(now);
        } else if self.unseen_since.take().is_some_and(|since| now - since < LONGEST_CLICK) {
            self.waiting_clicks = self.waiting_clicks.saturating_add(1);
        }
    }

    /// Whether the next scan would find anything.
    pub fn has_news(&self) -> bool {
        self.waiting_clicks > 0 || self.is_down != self.was_down_at_scan
    }

    /// Whether it is down, if that differs from the last scan.
    pub fn scan(&mut self) -> Option<bool> {
        if self.waiting_clicks == 0 {
            self.unseen_since = None;
        }
        if !self.has_news() {
            return None;
        }
        self.was_down_at_scan = !self.was_down_at_scan;
        if self.was_down_at_scan {
            self.waiting_clicks = self.waiting_clicks.saturating_sub(1);
        }
        Some(self.was_down_at_scan)
    }

    /// A key that is held through a reset is pressed anew.
    pub fn after_reset(self) -> Self {
        Self { is_down: self.is_down, ..Self::default() }
    }
}
