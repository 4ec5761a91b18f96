//! How the page is being looked at. None of it is part of a project.

use super::slim::SlimSignal;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Tab {
    Draw,
    Graph,
    Memory,
    Console,
    Spi,
}

#[derive(Clone, Copy)]
pub struct CanvasOptions {
    pub has_grid: SlimSignal<bool>,
    pub has_onion_skin: SlimSignal<bool>,
    pub has_true_pixels: SlimSignal<bool>,
    /// 1 fits the canvas to its panel.
    pub zoom: SlimSignal<f32>,
    pub is_playing: SlimSignal<bool>,
}

impl Default for CanvasOptions {
    fn default() -> Self {
        Self {
            has_grid: SlimSignal::new(true),
            has_onion_skin: SlimSignal::new(false),
            has_true_pixels: SlimSignal::new(true),
            zoom: SlimSignal::new(1.0),
            is_playing: SlimSignal::new(false),
        }
    }
}
