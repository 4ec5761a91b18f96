//! Time and timers.

use std::time::Duration;

use gloo_timers::callback::Timeout;

use crate::kit::Moment;

pub fn now() -> Moment {
    let milliseconds = super::window().performance().map_or(0.0, |performance| performance.now());
    Duration::from_secs_f64(milliseconds.max(0.0) / 1000.0)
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
