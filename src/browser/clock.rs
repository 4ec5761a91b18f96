//! Time and timers.

use std::time::Duration;

use gloo_timers::callback::Timeout;

use crate::kit::Moment;

pub fn now() -> Moment {
    thread_local! {
        // Looked up once, as this is on the path from a kit's reply to the next command.
        static PERFORMANCE: Option<web_sys::Performance> = super::window().performance();
    }
    let milliseconds = PERFORMANCE.with(|performance| performance.as_ref().map_or(0.0, web_sys::Performance::now));
    Duration::from_micros((milliseconds * 1000.0) as u64)
}

/// Milliseconds since 1970.
pub fn wall_time() -> f64 {
    js_sys::Date::now()
}

pub fn random_seed() -> u64 {
    (js_sys::Math::random() * 2_f64.powi(53)) as u64
}

/// One pending call at most. Setting it again, or dropping it, cancels the last.
#[derive(Default)]
pub struct Alarm(Option<Timeout>);

impl Alarm {
    pub fn set(&mut self, delay: Option<Duration>, ring: impl FnOnce() + 'static) {
        self.0 = delay.map(|delay| Timeout::new(delay.as_micros().div_ceil(1000).min(1 << 30) as u32, ring));
    }
}

pub async fn sleep(duration: Duration) {
    gloo_timers::future::sleep(duration).await;
}
