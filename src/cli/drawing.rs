//! An emulated kit's keys, drawn in the terminal and kept up to date in place.

use std::fmt::Write as _;
use std::io::{Write as _, stdout};
use std::time::{Duration, Instant};

use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use rustix::termios;

use super::keyboard::Keyboard;
use super::output::harmless;
use crate::emulator::Emulator;
use crate::formats::pictures::encode::INK;
use crate::kit::{Bitmap, Colour, Ink, Key, Pixels};
use crate::project::{Compiled, Project};

const SHORTEST_PAUSE: Duration = Duration::from_millis(30);
const GAP: &str = "  ";
const CLEAR_SCREEN: &str = "\x1B[2J\x1B[H";
const PLAIN: &str = "\x1B[0m";
/// The port's path, a caption for each key and the hint, and the line that the cursor rests on.
const OTHER_LINES: u32 = 5;

type Rgb = [u8; 3];

/// A picture, with the colours of its ink and its ground where it has one bit.
#[derive(Clone, PartialEq, Eq)]
struct Look(Bitmap, Rgb, Rgb);

impl Look {
    fn mean(&self, area: Rectangle) -> Rgb {
        let Self(picture, ink, ground) = self;
        let colour = |point| match picture.ink(point) {
            Ink::Colour(colour) => colour.rgb(),
            Ink::Solid => *ink,
            Ink::Clear => *ground,
        };
        let count = area.size.width * area.size.height;
        [0, 1, 2].map(|part| (area.points().map(|point| u32::from(colour(point)[part])).sum::<u32>() / count) as u8)
    }

    /// The character, and its own and its ground's colours, for `shrink` by twice as many pixels.
    fn cell(&self, corner: Point, shrink: u32) -> (char, Rgb, Rgb) {
        let Self(picture, ink, ground) = self;
        if shrink == 2 && !picture.is_in_colour() {
            const BRAILLE_DOTS: [(i32, i32); 8] = [(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3)];
            let dots = (0..).zip(BRAILLE_DOTS).filter(|(_, dot)| picture.is_inked(corner + Point::from(*dot)));
            return (char::from_u32(dots.fold(0x2800, |code, (bit, _)| code | 1 << bit)).unwrap_or(' '), *ink, *ground);
        }
        let half = |down: u32| self.mean(Rectangle::new(corner + Size::new(0, down), Size::new_equal(shrink)));
        ('▀', half(0), half(shrink))
    }

    fn size_in_cells(&self, shrink: u32) -> Size {
        Size::new(self.0.size().width.div_ceil(shrink), self.0.size().height.div_ceil(2 * shrink))
    }

    fn line(&self, row: u32, shrink: u32) -> String {
        let (size, mut line, mut colours) = (self.size_in_cells(shrink), String::new(), None);
        if row >= size.height {
            return " ".repeat(size.width as usize);
        }
        for column in 0..size.width {
            let (character, [red, green, blue], ground) =
                self.cell(Point::zero() + Size::new(column, 2 * row) * shrink, shrink);
            if colours.replace(([red, green, blue], ground)) != colours {
                let _ = write!(line, "\x1B[38;2;{red};{green};{blue};48;2;{};{};{}m", ground[0], ground[1], ground[2]);
            }
            line.push(character);
        }
        line + PLAIN
    }
}

/// Side by side, as large as fits.
fn lines_of(looks: &[Look], terminal: Size) -> Vec<String> {
    let height = |shrink| looks.iter().map(|look| look.size_in_cells(shrink).height).max().unwrap_or(0);
    let width = |shrink| looks.iter().map(|look| look.size_in_cells(shrink).width + GAP.len() as u32).sum::<u32>();
    let shrink = (1..8)
        .find(|shrink| width(*shrink) <= terminal.width && height(*shrink) + OTHER_LINES <= terminal.height)
        .unwrap_or(8);
    (0..height(shrink))
        .map(|row| looks.iter().map(|look| look.line(row, shrink)).collect::<Vec<_>>().join(GAP))
        .collect()
}

pub struct Drawing<'a> {
    project: &'a Project,
    compiled: &'a Compiled,
    port: &'a str,
    keyboard: Keyboard,
    drawn: (Vec<Look>, Vec<String>, Size),
    drawn_at: Option<Instant>,
    lines_drawn: usize,
}

impl<'a> Drawing<'a> {
    pub fn new(project: &'a Project, compiled: &'a Compiled, port: &'a str) -> Self {
        let (keyboard, drawn) = Default::default();
        Self { project, compiled, port, keyboard, drawn, drawn_at: None, lines_drawn: 0 }
    }

    fn look(&self, kit: &Emulator, key: Key) -> Look {
        let face = kit.face(key);
        match kit.model().display(key).pixels() {
            Pixels::DarkOnBacklight => Look(
                face.picture.clone(),
                INK,
                self.project.hardware().backlights[key].colour(face.backlight).as_backlight(),
            ),
            _ => Look(face.picture.clone(), Colour::WHITE.rgb(), Colour::OFF.rgb()),
        }
    }

    fn caption(&self, kit: &Emulator, key: Key) -> String {
        let spot = kit.shown(key).and_then(|address| self.compiled.spot_showing(key, address, kit.face(key)));
        let name = spot.and_then(|(clip, frame)| Some(self.project.clip(clip)?.caption(frame)));
        format!("{}  {}", key.number(), harmless(name.as_deref().unwrap_or("(not in the project)")))
    }

    pub fn follow(&mut self, kit: &Emulator) {
        if self.drawn_at.is_some_and(|at| at.elapsed() < SHORTEST_PAUSE) {
            return;
        }
        self.drawn_at = Some(Instant::now());
        if self.keyboard.take() {
            // The shell has written below the last picture, so the next goes below that.
            (self.drawn, self.lines_drawn) = Default::default();
        }
        let window = termios::tcgetwinsize(stdout()).ok().filter(|window| window.ws_col > 0);
        let terminal = window.map_or(Size::new(80, 24), |window| Size::new(window.ws_col.into(), window.ws_row.into()));
        let (looks, captions) =
            kit.model().keys().iter().map(|key| (self.look(kit, *key), self.caption(kit, *key))).unzip();
        let wanted = (looks, captions, terminal);
        if wanted == self.drawn {
            return;
        }
        let hint = if kit.model().has_one_key() {
            "1, 2 and 3 press the top, middle and bottom."
        } else {
            "1 and 2 press the keys."
        };
        let lines =
            [lines_of(&wanted.0, terminal), wanted.1.clone(), vec![format!("{}: {hint} q quits.", self.port)]].concat();
        let back_up = match self.lines_drawn {
            0 => String::new(),
            // A terminal wraps its lines anew when it is resized.
            _ if terminal != self.drawn.2 => CLEAR_SCREEN.to_owned(),
            count => format!("\x1B[{count}A"),
        };
        // Wrapping is off meanwhile, so that a long name cannot spoil the count of lines.
        let _ = write!(stdout(), "{back_up}\x1B[?7l{}\x1B[K\n\x1B[J\x1B[?7h", lines.join("\x1B[K\n"))
            .and_then(|()| stdout().flush());
        (self.drawn, self.lines_drawn) = (wanted, lines.len());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn drawn(art: &str, terminal: (u32, u32)) -> Vec<String> {
        lines_of(&[Look(Bitmap::from_art(art), [1; 3], [9; 3])], terminal.into())
    }

    #[test]
    fn a_character_is_two_pixels_where_there_is_room_and_eight_dots_where_there_is_not() {
        assert_eq!(drawn("#. ..", (80, 24)), ["\x1B[38;2;1;1;1;48;2;9;9;9m▀\x1B[38;2;9;9;9;48;2;9;9;9m▀\x1B[0m"]);
        assert_eq!(drawn("#. .. .. .#", (3, 24)), ["\x1B[38;2;1;1;1;48;2;9;9;9m⢁\x1B[0m"]);
    }
}
