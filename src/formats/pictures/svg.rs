//! Draws an SVG's shapes. Nothing in it is run, and nothing that it names is fetched.

use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::{ImageHrefResolver, Options, Resolvers, Tree, roxmltree};

use super::blocks::Blocks;
use super::decode::{PictureError, damaged};
use super::tone::{Survey, shrunk};
use super::{Origin, Source};
use crate::formats::text;

/// Several times a key's width, so that a part of it can be cropped.
const LONGEST_SIDE: f32 = 512.0;
const LONGEST_TEXT: usize = 16 << 20;
/// The parser and the renderer call themselves for each level.
const DEEPEST: usize = 200;
/// The elements that hold something to see and are not drawn, each with what to call it.
const NOT_DRAWN: [(&str, &str); 4] =
    [("text", "text"), ("image", "pictures"), ("foreignObject", "HTML"), ("animate", "animation")];

/// Whatever declarations and comments come first.
pub fn is_svg(bytes: &[u8]) -> bool {
    let opening = text::opening(bytes);
    let has_root = || text::decode_bytewise(&bytes[..bytes.len().min(1 << 16)]).contains("<svg");
    opening.starts_with('<') && !opening.contains("<html") && (opening.contains("<svg") || has_root())
}

fn is_too_deep(text: &str) -> bool {
    let mut depth = 0_usize;
    text.split('<').skip(1).any(|tag| {
        let is_lone = tag.starts_with(['!', '?']) || tag.split('>').next().is_some_and(|inside| inside.ends_with('/'));
        depth = if tag.starts_with('/') { depth.saturating_sub(1) } else { depth + usize::from(!is_lone) };
        depth > DEEPEST
    })
}

fn omission(document: &roxmltree::Document) -> Option<String> {
    let has = |element: &str| document.descendants().any(|node| node.tag_name().name().starts_with(element));
    let kinds: Vec<&str> = NOT_DRAWN.iter().filter(|(element, _)| has(element)).map(|(_, kind)| *kind).collect();
    (!kinds.is_empty()).then(|| {
        format!(
            "Only an SVG's shapes are drawn, and not its {}. Turn text into paths, or export it as PNG.",
            kinds.join(" or ")
        )
    })
}

pub fn decode(bytes: &[u8], budget: u32) -> Result<Source, PictureError> {
    let text = text::decode_bytewise(bytes);
    if text.len() > LONGEST_TEXT || is_too_deep(&text) {
        return Err(damaged(format!("an SVG may be 16 MB, and {DEEPEST} elements deep")));
    }
    // An icon that is cut out of a web page lacks this.
    let text = if text.contains("xmlns=") {
        text
    } else {
        text.replacen("<svg", "<svg xmlns=\"http://www.w3.org/2000/svg\"", 1).into()
    };
    let parsing = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    let document = roxmltree::Document::parse_with_options(text.trim_start(), parsing).map_err(damaged)?;
    let image_href =
        ImageHrefResolver { resolve_data: Box::new(|_, _, _, _| None), resolve_string: Box::new(|_, _, _| None) };
    let tree = Tree::from_xmltree(&document, &Options::default(), &Resolvers { image_href }).map_err(damaged)?;
    let own = [tree.size().width(), tree.size().height()];
    // A whole factor keeps shapes that lie on the SVG's own pixels sharp.
    let fitting = LONGEST_SIDE / own[0].max(own[1]);
    let scale = if fitting > 1.0 { fitting.floor() } else { fitting };
    let [width, height] = own.map(|length| ((length * scale).round() as u32).clamp(1, LONGEST_SIDE as u32));
    let mut pixmap = Pixmap::new(width, height).ok_or_else(|| damaged("it has no size"))?;
    resvg::render(&tree, Transform::from_scale(scale, scale), &mut pixmap.as_mut());
    let (rgba, mut survey) = (pixmap.take_demultiplied(), Survey::default());
    survey.add(&rgba);
    let raster = shrunk(&rgba, 4, (width, height), survey.backdrop(), (Blocks::NONE, budget));
    let source = Source::new(vec![(raster, None)], Origin::Vector(own.map(|length| length.round() as u32)));
    Ok(Source { omission: omission(&document), ..source.ok_or_else(|| damaged("it has no size"))? })
}
