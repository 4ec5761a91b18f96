//! The icon set: strokes on a grid of 24.

use leptos::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Icon(&'static str);

impl Icon {
    pub const PENCIL: Self = Self("M4 20l1-4.5L16.5 4a2 2 0 0 1 3.5 3.5L8.5 19zM14.5 6l3.5 3.5");
    pub const ERASER: Self = Self("M9 20l-5-5L15 4l6 6-10 10zM9 10l6 6M9 20h11");
    pub const LINE: Self = Self("M5 19L19 5");
    pub const RECTANGLE: Self = Self("M4 6h16v12H4z");
    pub const ELLIPSE: Self = Self("M3 12a9 7 0 1 0 18 0 9 7 0 1 0-18 0");
    pub const FILL: Self = Self("M8 3l9 9-7 7-7-7 7-7M3 12h14M20 15c-2 3-2 5 0 5s2-2 0-5");
    pub const SELECT: Self = Self("M4 8V4h4M16 4h4v4M20 16v4h-4M8 20H4v-4M11 4h2M11 20h2M4 11v2M20 11v2");
    pub const TEXT: Self = Self("M5 7V5h14v2M12 5v14M9 19h6");
    pub const SHAPES: Self = Self("M12 3l4 7H8zM4 14h7v7H4zM14 17.5a3.5 3.5 0 1 0 7 0 3.5 3.5 0 1 0-7 0");
    pub const TO_LEFT: Self = Self("M4 4v16M8 9h11v6H8z");
    pub const TO_CENTRE: Self = Self("M12 4v5M12 15v5M6 9h12v6H6z");
    pub const TO_RIGHT: Self = Self("M20 4v16M5 9h11v6H5z");
    pub const TO_TOP: Self = Self("M4 4h16M9 8h6v11H9z");
    pub const TO_MIDDLE: Self = Self("M4 12h5M15 12h5M9 6h6v12H9z");
    pub const TO_BOTTOM: Self = Self("M4 20h16M9 5h6v11H9z");
    pub const SEARCH: Self = Self("M4 10.5a6.5 6.5 0 1 0 13 0 6.5 6.5 0 1 0-13 0M15.5 15.5L20 20");
    pub const UNDO: Self = Self("M8 5L4 9l4 4M4 9h10a5 5 0 0 1 0 10H9");
    pub const REDO: Self = Self("M16 5l4 4-4 4M20 9H10a5 5 0 0 0 0 10h5");
    pub const INVERT: Self = Self("M4 12a8 8 0 1 0 16 0 8 8 0 1 0-16 0M12 4v16M12 8h6.5M12 12h8M12 16h6.5");
    pub const FLIP_LEFT_RIGHT: Self = Self("M12 3v18M8.5 7v10H3zM15.5 7v10H21z");
    pub const FLIP_TOP_BOTTOM: Self = Self("M3 12h18M7 8.5h10V3zM7 15.5h10V21z");
    pub const ROTATE: Self = Self("M19.5 13A7.5 7.5 0 1 1 18 7.5M19 3v5h-5");
    pub const CENTRE: Self = Self("M9 9h6v6H9zM12 3v3M12 18v3M3 12h3M18 12h3");
    pub const CLEAR: Self = Self("M4 5h16v14H4zM9 9l6 6M15 9l-6 6");
    pub const LEFT: Self = Self("M19 12H5M11 6l-6 6 6 6");
    pub const RIGHT: Self = Self("M5 12h14M13 6l6 6-6 6");
    pub const UP: Self = Self("M12 19V5M6 11l6-6 6 6");
    pub const DOWN: Self = Self("M12 5v14M6 13l6 6 6-6");
    pub const CUT: Self =
        Self("M7 4l9 12M17 4L8 16M4 18a2.5 2.5 0 1 0 5 0 2.5 2.5 0 1 0-5 0M15 18a2.5 2.5 0 1 0 5 0 2.5 2.5 0 1 0-5 0");
    pub const COPY: Self = Self("M9 9h11v11H9zM5 15H4V4h11v1");
    pub const PASTE: Self = Self("M9 3h6v4H9zM9 5H5v16h14V5h-4");
    pub const PLUS: Self = Self("M12 5v14M5 12h14");
    pub const TRASH: Self = Self("M4 7h16M9 7V4h6v3M6 7l1 13h10l1-13M10 11v5M14 11v5");
    pub const PLAY: Self = Self("M7 5l12 7-12 7z");
    pub const PAUSE: Self = Self("M8 5v14M16 5v14");
    pub const PREVIOUS: Self = Self("M6 5v14M18 6l-8 6 8 6z");
    pub const NEXT: Self = Self("M18 5v14M6 6l8 6-8 6z");
    pub const REVERSE: Self = Self("M20 8H4l4-4M4 16h16l-4 4");
    pub const PING_PONG: Self = Self("M4 7h11a5 5 0 0 1 0 10H5M9 13l-4 4 4 4");
    pub const EARLIER: Self = Self("M14 6h6v12h-6zM10 12H3M6 9l-3 3 3 3");
    pub const LATER: Self = Self("M4 6h6v12H4zM14 12h7M18 9l3 3-3 3");
    pub const MOVE_OUT: Self = Self("M11 5H4v14h15v-6M11 13l9-9M14 4h6v6");
    pub const GRID: Self = Self("M4 4h16v16H4zM9.3 4v16M14.7 4v16M4 9.3h16M4 14.7h16");
    pub const LAYERS: Self = Self("M12 4l9 5-9 5-9-5zM3 14l9 5 9-5");
    pub const ASPECT: Self = Self("M8 4h8v16H8z");
    pub const ZOOM_IN: Self = Self("M4 10.5a6.5 6.5 0 1 0 13 0 6.5 6.5 0 1 0-13 0M15.5 15.5L20 20M8 10.5h5M10.5 8v5");
    pub const ZOOM_OUT: Self = Self("M4 10.5a6.5 6.5 0 1 0 13 0 6.5 6.5 0 1 0-13 0M15.5 15.5L20 20M8 10.5h5");
    pub const FIT: Self = Self("M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5");
    pub const FOLDER: Self = Self("M3 5h6l2 3h10v11H3z");
    pub const FILE: Self = Self("M6 3h8l5 5v13H6zM14 3v5h5M12.5 12v6M9.5 15h6");
    pub const IMPORT: Self = Self("M12 15V4M8 8l4-4 4 4M4 15v5h16v-5");
    pub const DOWNLOAD: Self = Self("M12 4v11M8 11l4 4 4-4M4 15v5h16v-5");
    pub const CODE: Self = Self("M8 7l-5 5 5 5M16 7l5 5-5 5M13.5 5l-3 14");
    pub const LINK: Self = Self("M10 14l4-4M11 7l2-2a4.2 4.2 0 0 1 6 6l-2 2M13 17l-2 2a4.2 4.2 0 0 1-6-6l2-2");
    pub const THEME: Self = Self("M20 14A8 8 0 1 1 10 4a6.5 6.5 0 0 0 10 10");
    pub const HELP: Self =
        Self("M3 12a9 9 0 1 0 18 0 9 9 0 1 0-18 0M9.5 9.5a2.5 2.5 0 1 1 3.5 2.3c-.7.4-1 .9-1 1.7M12 16.5v.5");
    pub const PLUG: Self = Self("M9 3v5M15 3v5M6 8h12v4a6 6 0 0 1-12 0zM12 18v3");
    pub const SEND: Self = Self("M4 12L20 4l-6 16-3-7zM11 13l9-9");
    pub const POWER: Self = Self("M12 3v8M7 6.5a7.5 7.5 0 1 0 10 0");
    pub const SLIDERS: Self = Self("M4 7h9M17 7h3M4 17h3M11 17h9M15 4v6M9 14v6");
    pub const WAND: Self = Self("M4 20L15 9M17 3v3M21 7h-3M20 12l-1.5-1.5M12 4l1.5 1.5");
    pub const LIST: Self = Self("M9 6h11M9 12h11M9 18h11M4 6h1M4 12h1M4 18h1");
    pub const EYEDROPPER: Self = Self("M4 20l1-4 8-8 3 3-8 8zM11 6l7 7M13.5 7.5l3-3a2.1 2.1 0 0 1 3 3l-3 3");
    pub const CLOSE: Self = Self("M6 6l12 12M18 6L6 18");
    pub const TICK: Self = Self("M5 12.5l4.5 4.5L19 7");
    pub const WARNING: Self = Self("M12 4l9.5 16h-19zM12 10v4.5M12 17v.5");
    pub const ERROR: Self = Self("M3 12a9 9 0 1 0 18 0 9 9 0 1 0-18 0M9 9l6 6M15 9l-6 6");
}

#[component]
pub fn Symbol(icon: Icon) -> impl IntoView {
    view! {
        <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
            <path d=icon.0 />
        </svg>
    }
}
