//! Runs the blocks in flash: loops, timers, links and the backlight blink.

use std::time::Duration;

use super::Readings;
use super::screen::Screen;
use crate::kit::spi::DisplayCommand;
use crate::kit::{Address, Block, Flash, Key, Level, Link, Moment, PerKey, Phases, Timer, earlier};
use crate::protocol::Report;

#[derive(Debug)]
struct KeyState {
    active: Option<Block>,
    shown: Option<Address>,
    expiry: Option<Moment>,
    backlight: Phases<u8>,
}

#[derive(Debug)]
pub struct Program {
    pub flash: Flash,
    pub screens: PerKey<Screen>,
    /// Waiting to be put on the line.
    pub reports: Vec<Report>,
    readings: Readings,
    keys: PerKey<KeyState>,
    is_running: bool,
    booted: Moment,
}

impl KeyState {
    fn at_power_up() -> Self {
        Self { active: None, shown: None, expiry: None, backlight: Phases::steady(0xFF) }
    }
}

impl Program {
    pub fn new(flash: Flash, readings: Readings) -> Self {
        Self {
            screens: PerKey::from_fn(|_| Screen::new(flash.model())),
            flash,
            reports: Vec::new(),
            readings,
            keys: PerKey::from_fn(|_| KeyState::at_power_up()),
            is_running: false,
            booted: Moment::ZERO,
        }
    }

    pub fn boot(&mut self, now: Moment) {
        (self.is_running, self.booted) = (true, now);
        for key in Key::BOTH {
            self.keys[key] = KeyState::at_power_up();
            self.screens[key].send(DisplayCommand::Reset, now);
        }
        self.set_level(self.flash.level(), now);
        for key in Key::BOTH {
            self.assign(key, self.flash.start()[key].into(), now);
            self.refresh_backlight(key, now);
        }
        let position = if self.readings.reports_before_booted { self.reports.len() } else { 0 };
        self.reports.insert(position, Report::Booted);
    }

    pub fn stop(&mut self) {
        self.is_running = false;
        self.keys.0.iter_mut().for_each(|state| state.expiry = None);
    }

    pub fn set_level(&mut self, level: Level, now: Moment) {
        for screen in &mut self.screens.0 {
            screen.send(DisplayCommand::Brightness(level), now);
        }
    }

    pub fn set_backlights(&mut self, backlights: PerKey<Phases<u8>>, now: Moment) {
        for key in Key::BOTH {
            self.keys[key].backlight = backlights[key];
            self.refresh_backlight(key, now);
        }
    }

    pub fn show(&mut self, addresses: PerKey<Address>, now: Moment) {
        if self.is_running || !self.readings.ignores_show_while_stopped {
            self.follow(addresses.map(Link::from), now);
        }
    }

    pub fn press(&mut self, key: Key, now: Moment) {
        self.reports.push(Report::Pressed(key));
        if let Some(block) = self.keys[key].active.filter(|_| self.is_running) {
            self.follow(block.on_press, now);
        }
    }

    /// The next timer expiry or blink after `now`.
    pub fn next_event(&self, now: Moment) -> Option<Moment> {
        let of_key = |state: &KeyState| earlier(state.expiry, state.backlight.next_change(self.booted, now));
        earlier(of_key(&self.keys[Key::One]), of_key(&self.keys[Key::Two]))
    }

    /// Key 1 goes first, so its links can restart key 2 before key 2's timer is looked at.
    pub fn handle_time(&mut self, now: Moment) {
        for key in Key::BOTH {
            if self.keys[key].expiry.take_if(|expiry| *expiry <= now).is_some() {
                self.expire(key, now);
            }
        }
        for key in Key::BOTH {
            self.refresh_backlight(key, now);
        }
    }

    fn expire(&mut self, key: Key, now: Moment) {
        self.reports.push(Report::TimerExpired(key));
        let (Some(active), Some(shown)) = (self.keys[key].active, self.keys[key].shown) else { return };
        if Link::from(shown) != active.end {
            if let Some(next) = shown.offset(1) {
                self.display(key, next, now);
            }
            return;
        }
        let end_block = self.flash.block(shown).filter(|_| self.readings.takes_links_from_end_block);
        let links = end_block.unwrap_or(active).at_end;
        if links[key] == Link::UNCHANGED {
            self.display(key, active.address, now);
        }
        self.follow(links, now);
    }

    fn follow(&mut self, links: PerKey<Link>, now: Moment) {
        for key in Key::BOTH {
            self.assign(key, links[key], now);
        }
    }

    fn assign(&mut self, key: Key, link: Link, now: Moment) {
        if let Some(block) = link.target().and_then(|address| self.flash.block(address)) {
            self.keys[key].active = Some(block);
            self.display(key, block.address, now);
        }
    }

    fn display(&mut self, key: Key, address: Address, now: Moment) {
        let period = self.keys[key].active.filter(|_| self.is_running).and_then(|block| self.period(block.timer));
        let state = &mut self.keys[key];
        state.shown = Some(address);
        state.expiry = period.map(|period| now + period);
        state.backlight = self.flash.backlight(address);
        self.screens[key].send(DisplayCommand::Image(self.flash.picture(address)), now);
        self.refresh_backlight(key, now);
        self.reports.push(Report::Showing(key, address, self.readings.address_form));
    }

    fn period(&self, timer: Timer) -> Option<Duration> {
        match timer {
            Timer(first, 0) if self.readings.zero_timer_counts_256 => {
                Some(Timer(first, 128).duration(self.readings.timer_unit)? * 2)
            }
            _ => timer.duration(self.readings.timer_unit),
        }
    }

    fn refresh_backlight(&mut self, key: Key, now: Moment) {
        let code = self.keys[key].backlight.at(now - self.booted);
        if self.screens[key].face().backlight != code | 0b11 {
            self.screens[key].send(DisplayCommand::Colour(code), now);
        }
    }
}
