mod cases;
mod colour;
mod damage;
mod round_trips;

use super::*;
use crate::formats::batch::Batch;
use crate::formats::picture_set::PictureSet;
use crate::formats::pictures::{Raster, encode};
use crate::formats::stored::project_file;
use crate::kit::{Bitmap, KitModel};
use crate::project::testing::{numbered_picture, project_of};
use crate::project::{Frame, Hardware};

const LARGE: KitModel = KitModel::Lcd64x32;
const EXTENSIONS: [&str; 16] =
    ["png", "gif", "bmp", "svg", "xbm", "h", "py", "txt", "csv", "xlsx", "xls", "zip", "bin", "bdf", "json", "other"];

fn file(name: &str, bytes: impl Into<Vec<u8>>) -> File {
    File { name: name.to_owned(), bytes: bytes.into() }
}

fn bmp(number: u32) -> Vec<u8> {
    encode::bmp(&numbered_picture(KitModel::Lcd64x32, number)).unwrap()
}

fn batch_of(files: Vec<File>) -> Batch {
    let mut batch = Batch::default();
    files.into_iter().for_each(|file| batch.extend(open(file, budget(1))));
    batch
}

/// With every guess accepted.
fn imported(files: Vec<File>) -> Result<PictureSet, String> {
    let mut batch = batch_of(files);
    let from_arrays = batch.take_arrays().map(|(name, arrays)| arrays.pictures(&name, &arrays.guesses()).unwrap());
    from_arrays.or(batch.take_pictures()).filter(|_| batch.failures.is_empty()).ok_or(batch.failures.concat())
}

fn greys_of(pictures: &PictureSet) -> Vec<Raster> {
    pictures.files().iter().flat_map(|(_, source)| &source.frames).map(|(grey, _)| grey.clone()).collect()
}

fn frames_of(pictures: &PictureSet, model: KitModel) -> Vec<Frame> {
    pictures.converted(Hardware::default_for(model)).iter().flat_map(|clip| clip.frames.to_vec()).collect()
}

#[test]
fn many_files_come_in_natural_order_and_each_failure_is_named() {
    let zip = archive::pack(&[
        file("10.bmp", bmp(10)),
        file("Thumbs.db", "x"),
        file("2.png", bmp(2)),
        file("notes.txt", "hello"),
    ])
    .unwrap();
    let mut batch = batch_of(vec![file("b.zip", zip), file("cut.bmp", &bmp(0)[..99]), file("A.bmp", bmp(1))]);
    let (pictures, hardware) = (batch.take_pictures().unwrap(), Hardware::default_for(KitModel::Lcd64x32));
    assert!(pictures.is_exact(LARGE));
    let clips = pictures.converted(hardware);
    assert_eq!(
        clips[0].frames.iter().map(|frame| frame.picture.clone()).collect::<Vec<_>>(),
        [1, 2, 10].map(|number| numbered_picture(KitModel::Lcd64x32, number))
    );
    assert!(batch.failures[0].starts_with("b.zip/notes.txt: It has no array of numbers"));
    assert!(batch.failures[1].starts_with("cut.bmp: The picture is damaged"));
    assert_eq!((batch.failures.len(), &batch.litter[..]), (2, &["b.zip/Thumbs.db".to_owned()][..]));
}

#[test]
fn a_gif_becomes_its_own_clip_with_its_timing() {
    let project = project_of(&[&[100, 300]]);
    let gif = encode::animated_gif(&project.clips[0], project.hardware()).unwrap();
    let pictures = batch_of(vec![file("art/spin.gif", gif), file("art/still.bmp", bmp(1))]).take_pictures().unwrap();
    assert!(!pictures.is_exact(LARGE));
    let clips = pictures.converted(project.hardware());
    let outline: Vec<_> = clips
        .iter()
        .map(|clip| (clip.name.as_str(), clip.frames.iter().map(|frame| frame.milliseconds).collect::<Vec<_>>()))
        .collect();
    assert_eq!(outline, [("still", vec![250]), ("spin", vec![100, 300])]);
}

#[test]
fn a_zip_that_unpacks_past_the_limit_is_refused() {
    let mut zip = archive::pack(&[file("a.bmp", bmp(1))]).unwrap();
    let directory = zip.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
    zip[directory + 24..directory + 28].copy_from_slice(&(1_u32 << 30).to_le_bytes());
    assert!(batch_of(vec![file("big.zip", zip)]).failures[0].contains("more than 5000 files or 200 MB"));
}

#[test]
fn an_import_stops_taking_pictures_at_the_limit_of_frames() {
    let mut gif = gif::Encoder::new(Vec::new(), 1, 1, &[0; 6]).unwrap();
    (0..2000).for_each(|_| gif.write_frame(&gif::Frame::from_indexed_pixels(1, 1, [0], None)).unwrap());
    let batch = batch_of(vec![file("a.gif", gif.into_inner().unwrap()); 6]);
    assert_eq!(
        batch.failures,
        ["a.gif: It would take this import past the limit of 10000 frames. Import fewer at a time."]
    );
}

#[test]
fn a_sheet_whose_title_starts_like_a_picture_is_a_sheet() {
    assert!(batch_of(vec![file("a.csv", "BMP attributes\nRAW DATA\nCHARACTER\n$")]).take_sheet_import().is_some());
}

#[test]
fn an_svg_is_only_drawn_and_says_what_it_leaves_out() {
    let folder = tempfile::tempdir().unwrap();
    let black = folder.path().join("black.svg");
    std::fs::write(
        &black,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="64" height="32"><path d="M0 0h64v32H0z"/></svg>"#,
    )
    .unwrap();
    let svg = format!(
        r#"<?xml version="1.0"?><!-- icon --><svg viewBox="0 0 64 32"><script>alert(1)</script><image href="{}" width="64" height="32"/><text>Hi</text><rect width="2" height="1" fill="currentColor"/></svg>"#,
        black.display()
    );
    let pictures = imported(vec![file("a.svg", svg)]).unwrap();
    assert_eq!(frames_of(&pictures, LARGE)[0].picture.trimmed(), Bitmap::from_art("##"));
    assert!(pictures.files()[0].1.omission.as_ref().unwrap().contains("not its text or pictures"));
}

/// `KEYFLIP_FILE=path cargo test --lib print_import -- --ignored --nocapture` shows what a file imports as,
/// on a 64x32 kit unless `KEYFLIP_KIT` names another.
#[test]
#[ignore = "a tool for looking at files from outside the project"]
fn print_import() {
    let path = std::env::var("KEYFLIP_FILE").expect("set KEYFLIP_FILE");
    let model = std::env::var("KEYFLIP_KIT").map_or(LARGE, |name| KitModel::named(&name).expect("no such kit"));
    let hardware = Hardware::default_for(model);
    let mut batch = batch_of(vec![file(&path, std::fs::read(&path).unwrap())]);
    assert_eq!(batch.failures, Vec::<String>::new());
    batch.projects.iter().for_each(|loaded| println!("{}", project_file::to_json(&loaded.project)));
    batch.backups.iter().for_each(|(_, flash)| println!("{flash}"));
    if let Some((name, arrays)) = batch.take_arrays() {
        println!("{:?} {:?}", arrays.guesses(), arrays.left_out);
        println!("{:?}", frames_of(&arrays.pictures(&name, &arrays.guesses()).unwrap(), hardware.model()));
    }
    batch
        .take_sheet_import()
        .iter()
        .flat_map(|import| import.sheet.lines(hardware.model()))
        .for_each(|line| println!("{}", line.escape_ascii()));
    for pictures in batch.take_pictures().iter() {
        pictures.converted(hardware).iter().for_each(|clip| println!("{:?}", clip.frames));
    }
}
