//! Runs the blocks in flash as the manuals have it: loops, timers, links and a free-running blink.

use crate::emulator::board::Board;
use crate::kit::{Address, Block, Input, Key, Link, Moment, PerKey, Phases, earlier};
use crate::protocol::Report;

#[derive(Debug)]
struct KeyState {
    active: Option<Block>,
    shown: Option<Address>,
    expiry: Option<Moment>,
    backlight: Phases<u8>,
}

impl Default for KeyState {
    fn default() -> Self {
        Self { active: None, shown: None, expiry: None, backlight: Phases::steady(0xFF) }
    }
}

#[derive(Debug, Default)]
pub struct Program {
    /// Waiting to be put on the line.
    pub reports: Vec<Report>,
    keys: PerKey<KeyState>,
    is_running: bool,
    booted: Moment,
}

impl Program {
    pub fn boot(&mut self, board: &mut Board, now: Moment) {
        (self.is_running, self.booted, self.keys) = (true, now, PerKey::default());
        let level = board.flash.setup().map_or(board.model().facts().level_of_new_projects, |setup| setup.level);
        board.start_screens(level, now);
        for &key in board.model().keys() {
            self.assign(board, key, board.flash.start()[key], now);
            self.refresh_backlight(board, key, now);
        }
        let position = if board.readings.reports_before_booted { self.reports.len() } else { 0 };
        self.reports.insert(position, Report::Booted);
    }

    pub fn stop(&mut self) {
        self.is_running = false;
        for state in &mut self.keys.0 {
            state.expiry = None;
        }
    }

    pub fn shown(&self, key: Key) -> Option<Address> {
        self.keys[key].shown
    }

    pub fn set_backlights(&mut self, board: &mut Board, backlights: PerKey<Phases<u8>>, now: Moment) {
        for key in Key::BOTH {
            self.keys[key].backlight = backlights[key];
            self.refresh_backlight(board, key, now);
        }
    }

    pub fn show(&mut self, board: &mut Board, addresses: PerKey<Link>, now: Moment) {
        if self.is_running || !board.readings.ignores_show_while_stopped {
            self.follow(board, addresses, now);
        }
    }

    pub fn press(&mut self, board: &mut Board, input: Input, now: Moment) {
        self.reports.push(Report::Pressed(input));
        if let Some(block) = self.keys[input.key()].active.filter(|_| self.is_running) {
            self.follow(board, block.links(input.trigger()), now);
        }
    }

    /// The next timer expiry or blink after `now`.
    pub fn next_event(&self, now: Moment) -> Option<Moment> {
        let of_key = |state: &KeyState| earlier(state.expiry, state.backlight.next_change(self.booted, now));
        earlier(of_key(&self.keys[Key::One]), of_key(&self.keys[Key::Two]))
    }

    /// Key 1 goes first, so its links can restart key 2 before key 2's timer is looked at.
    pub fn handle_time(&mut self, board: &mut Board, now: Moment) {
        for key in Key::BOTH {
            if self.keys[key].expiry.take_if(|expiry| *expiry <= now).is_some() {
                self.expire(board, key, now);
            }
        }
        for key in Key::BOTH {
            self.refresh_backlight(board, key, now);
        }
    }

    fn expire(&mut self, board: &mut Board, key: Key, now: Moment) {
        self.reports.push(Report::TimerExpired(key));
        let (Some(active), Some(shown)) = (self.keys[key].active, self.keys[key].shown) else { return };
        if Link::from(shown) != active.end {
            if let Some(next) = board.model().address(shown.number() + 1) {
                self.display(board, key, next, now);
            }
            return;
        }
        let end_block = board.flash.block(shown).filter(|_| board.readings.takes_links_from_end_block);
        let links = end_block.unwrap_or(active).at_end;
        if links[key] == Link::UNCHANGED {
            self.display(board, key, active.address, now);
        }
        self.follow(board, links, now);
    }

    fn follow(&mut self, board: &mut Board, links: PerKey<Link>, now: Moment) {
        for &key in board.model().keys() {
            self.assign(board, key, links[key], now);
        }
    }

    fn assign(&mut self, board: &mut Board, key: Key, link: Link, now: Moment) {
        if let Some(block) = link.target().and_then(|address| board.flash.block(address)) {
            self.keys[key].active = Some(block);
            self.display(board, key, block.address, now);
        }
    }

    fn display(&mut self, board: &mut Board, key: Key, address: Address, now: Moment) {
        let state = &mut self.keys[key];
        let timer =
            state.active.map(|block| block.timer).filter(|timer| timer.1 > 0 || board.readings.zero_timer_counts_256);
        let period = timer.filter(|_| self.is_running).and_then(|timer| board.frame_time(key, timer));
        state.shown = Some(address);
        state.expiry = period.map(|period| now + period);
        if !board.model().is_oled() {
            state.backlight = board.flash.backlight(address);
        }
        self.reports.push(board.show_image(key, address.into(), now));
        self.refresh_backlight(board, key, now);
    }

    fn refresh_backlight(&mut self, board: &mut Board, key: Key, now: Moment) {
        board.light(key, self.keys[key].backlight.at(now - self.booted), now);
    }
}
