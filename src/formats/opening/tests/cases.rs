//! Files as other tools write them, each beside the frames that it should give.

use super::*;

const FOLDER: &str = "tests/fixtures/cases/pictures";

/// Each with its milliseconds, if they are stated.
fn expected_frames(name: &str) -> Vec<(Bitmap, Option<u32>)> {
    let text = std::fs::read_to_string(format!("{FOLDER}/{}.expected.txt", stem(name))).unwrap();
    let frame = |frame: &str| {
        let (heading, art) = frame.split_once('\n').unwrap();
        let milliseconds = heading.strip_suffix(" ms)").map(|start| start.rsplit(' ').next().unwrap().parse().unwrap());
        (Bitmap::from_art(art), milliseconds)
    };
    text.split("\nframe ").skip(1).map(frame).collect()
}

pub fn cases() -> Vec<File> {
    let names = std::fs::read_dir(FOLDER).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let mut names: Vec<String> = names.filter(|name| !name.ends_with(".expected.txt")).collect();
    names.sort();
    names.iter().map(|name| file(name, std::fs::read(format!("{FOLDER}/{name}")).unwrap())).collect()
}

/// Frames of another size than the key's are compared as they reach the preview.
fn is_read_right(case: File, expected: &[(Bitmap, Option<u32>)]) -> bool {
    let Ok(pictures) = imported(vec![case]) else { return false };
    if expected[0].0.size() != LARGE.displays()[0].size() {
        return greys_of(&pictures) == expected.iter().map(|(picture, _)| Raster::of(picture)).collect::<Vec<_>>();
    }
    let frames = frames_of(&pictures, LARGE);
    let is_right = |(frame, (picture, milliseconds)): (&Frame, &(Bitmap, Option<u32>))| {
        frame.picture == *picture && milliseconds.is_none_or(|milliseconds| milliseconds == frame.milliseconds)
    };
    frames.len() == expected.len() && frames.iter().zip(expected).all(is_right)
}

#[test]
fn import_alone_reads_each_case_right() {
    let (total, mut wrong) = (cases().len(), cases());
    wrong.retain(|case| !is_read_right(case.clone(), &expected_frames(&case.name)));
    assert_eq!((total, wrong.iter().map(|case| case.name.as_str()).collect::<Vec<_>>()), (35, vec![]));
}

#[test]
fn source_reads_the_same_however_it_was_saved() {
    for case in cases() {
        let Ok(text) = str::from_utf8(&case.bytes) else { continue };
        for (way, bytes) in text::saved_every_way(text).into_iter().enumerate() {
            assert!(
                is_read_right(file(&case.name, bytes), &expected_frames(&case.name)),
                "{} saved way {way}",
                case.name
            );
        }
    }
}

#[test]
fn a_picture_is_read_whatever_its_extension() {
    for case in cases().into_iter().filter(|case| pictures::is_picture(&case.bytes)) {
        for extension in EXTENSIONS {
            let renamed = file(&format!("any.{extension}"), case.bytes.clone());
            assert!(is_read_right(renamed, &expected_frames(&case.name)), "{} as {extension}", case.name);
        }
    }
}

#[test]
fn a_refusal_names_the_real_cause_whatever_the_extension() {
    let causes: [(&[u8], &str); 6] = [
        (b"%PDF-1.7\n", "It is a PDF"),
        (b"<!DOCTYPE html><html><body>404", "It is a web page"),
        (b"II*\0\x08\0\0\0", "It is a TIFF picture"),
        (&bmp(1)[..99], "The picture is damaged"),
        (b"P4\n30000 30000\n", "past the limit of 120 megapixels"),
        (b"", "It is empty"),
    ];
    for (bytes, cause) in causes {
        for extension in EXTENSIONS {
            let failure = imported(vec![file(&format!("any.{extension}"), bytes)]).unwrap_err();
            assert!(failure.contains(cause), "{failure}");
        }
    }
}
