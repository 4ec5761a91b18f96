//! What each reading of the controller has to provide.

use super::board::Board;
use crate::kit::{Input, Key, Link, Moment};

/// What a controller does with a board. Time never goes back, and `advance` comes before each input.
pub(super) trait Logic {
    /// Does all that is due by `until`.
    fn advance(&mut self, board: &mut Board, until: Moment);
    fn move_input(&mut self, board: &mut Board, input: Input, is_down: bool, now: Moment);
    /// The soonest that anything could be sent or shown.
    fn deadline(&self, board: &Board) -> Option<Moment>;
    /// When a timer next expires or a backlight next blinks.
    fn next_change(&self) -> Option<Moment>;
    fn shown(&self, key: Key) -> Option<Link>;
    /// Looks at the keys as soon as it can, if it looks at them only now and then. Returns when.
    fn hasten_scan(&mut self, now: Moment) -> Moment;
    fn reset(&mut self, board: &mut Board, now: Moment);
}
