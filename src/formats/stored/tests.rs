use embedded_graphics::geometry::Point;
use proptest::prelude::*;

use super::*;
use crate::formats::text::saved_every_way;
use crate::kit::*;
use crate::lettering::*;
use crate::project::testing::{any_project, numbered_picture, project_of, seeded};
use crate::project::*;

const PROJECT: &str = include_str!("../../../tests/fixtures/v1.keyflip.json");
const BACKUP: &str = include_str!("../../../tests/fixtures/v1.keyflip-backup.txt");

fn open_link(fragment: &str) -> Option<Result<Project, StoredError>> {
    share::open(fragment).map(|opened| opened.map(|loaded| loaded.project))
}

/// What every version 1 fixture of a project holds.
fn frozen_project() -> Project {
    let dots =
        |points: &[(i32, i32)]| Bitmap::from_fn(Display::Lcd36x24.size(), |Point { x, y }| points.contains(&(x, y)));
    let blinking = Frame {
        milliseconds: 510,
        backlight: Phases { on: Colour::RED, off: Colour::OFF },
        ..Frame::new(dots(&[(0, 0), (35, 23)]))
    };
    let clips = vec![
        Clip {
            on_press: PerKey([None, Some(ClipId(7))]),
            ..Clip::new(ClipId(1), "Größe", vec![blinking, Frame::new(dots(&[(9, 1)]))])
        },
        Clip {
            at_end: AtEnd::Hold,
            pin: Address::new(0xE1),
            ..Clip::new(ClipId(7), "Held", vec![Frame::new(dots(&[]))])
        },
        Clip {
            at_end: AtEnd::GoTo(PerKey([Some(ClipId(1)), None])),
            display: Display::Lcd36x24,
            ..Clip::new(ClipId(3), "Empty", vec![])
        },
    ];
    let hardware = Hardware {
        variant: Variant::named("IS-ENG-KIT-5-BC").unwrap(),
        backlights: PerKey([BacklightKind::RedGreenStandard, BacklightKind::RedGreenCompact]),
        timer_unit: TimerUnit::HalfMillisecond,
    };
    Project::new(Draft::with_clips("Version 1", hardware, clips)).unwrap()
}

/// What every version 2 fixture holds.
fn second_frozen_project() -> Project {
    let mut project = frozen_project();
    (project.settings.name, project.settings.customer_bytes) = ("Version 2".to_owned(), Some(0x01A5));
    (project.clips[0].storage, project.clips[1].storage) = (Storage::ForKey(Key::Two), Storage::WholeLoops);
    project
}

#[test]
fn version_2_of_a_project_opens_as_a_file_a_link_and_a_library_entry() {
    let file = include_str!("../../../tests/fixtures/v2.keyflip.json");
    let (link, entry) =
        (include_str!("../../../tests/fixtures/v2.link.txt"), include_bytes!("../../../tests/fixtures/v2.library.bin"));
    assert_eq!(project_file::from_json(file.as_bytes()), Ok(second_frozen_project()));
    assert_eq!(open_link(link.trim()), Some(Ok(second_frozen_project())));
    assert_eq!(project_file::from_compact(entry), Ok(second_frozen_project()));
}

/// What every version 3 fixture holds. Its items are drawn here, so that no font can change them.
fn third_frozen_project() -> Project {
    let mut project = second_frozen_project();
    let drawn = |item, art| Item { pixels: Bitmap::from_art(art), is_stale: false, ..item };
    let glyph = Glyph { pixels: Bitmap::from_art("#. .#"), offset: Point::new(1, -2), advance: 4 };
    let own = Icon { name: "Mine".to_owned(), shape: Shape::Pixels(Bitmap::from_art("## #.")) };
    let wedge = Icon {
        name: "wedge".to_owned(),
        shape: Shape::Outline(Outline::from_bytes(&[0, 0, 9, 0, 0, 9, 255]).unwrap()),
    };
    let style = Style { font: Font::Own("Tiny".to_owned()), alignment: Alignment::Right };
    let label = Item {
        height: Some(2),
        across: Position::At(9),
        down: Position::End,
        missing: "😀".to_owned(),
        ..Item::new(Content::Label("Ж😀".to_owned(), style), Zone::WHOLE)
    };
    let items = [
        drawn(label, "#.# .##"),
        Item { ink: Ink::Clear, ..drawn(Item::new(Content::Icon(wedge), Zone([0, 0, 50, 50])), "## #.") },
    ];
    project.clips[0]
        .change_shared(|shared| shared.items.push(drawn(Item::new(Content::Icon(own.clone()), Zone::WHOLE), "## #.")));
    project.clips[0].change_artwork(0, |artwork| (artwork.items, artwork.is_inverted) = (items.into(), true));
    project.clips[0].change_artwork(1, |artwork| artwork.items.push(Item::label("Waiting", Zone::WHOLE)));
    project.clips[0].menu = Some(Menu {
        presses: PerKey([Role::Previous, Role::Choose]),
        wraps: false,
        partner: Some(ClipId(7)),
        ..Menu::default()
    });
    project.clips[0].frames_mut()[1].leads_to = PerKey([Some(ClipId(7)), None]);
    project.settings.fonts.push(OwnFont::new("Tiny", vec![('Ж', glyph)]).unwrap().into());
    (project.settings.name, project.settings.icons) = ("Version 3".to_owned(), vec![own].into());
    project
}

const THIRD: &str = include_str!("../../../tests/fixtures/v3.keyflip.json");

#[test]
fn version_3_of_a_project_opens_as_a_file_a_link_and_a_library_entry() {
    let (link, entry) =
        (include_str!("../../../tests/fixtures/v3.link.txt"), include_bytes!("../../../tests/fixtures/v3.library.bin"));
    assert_eq!(project_file::load_json(THIRD.as_bytes()), Ok(Loaded { project: third_frozen_project(), repair: None }));
    assert_eq!(open_link(link.trim()), Some(Ok(third_frozen_project())));
    assert_eq!(project_file::from_compact(entry), Ok(third_frozen_project()));
    assert_eq!(project_file::to_json(&third_frozen_project()), THIRD);
}

/// What every version 4 fixture of a mixed kit holds.
fn fourth_frozen_project() -> Project {
    let mut project = Project::blank(Hardware::default_for(KitModel::OledDs));
    let label = Item {
        pixels: Bitmap::from_art("#. ##"),
        is_stale: false,
        ink: Ink::Colour(Colour::GREEN),
        ..Item::label("L", Zone::WHOLE)
    };
    project.clips[0].change_artwork(0, |artwork| artwork.paint.set(Point::new(1, 0), Ink::Colour(Colour::RED)));
    project.clips[0].frames_mut()[0].backlight = Phases::steady(Colour::BLUE);
    project.clips[1].change_artwork(0, |artwork| artwork.items.push(label));
    (project.settings.name, project.settings.palette) = ("Version 4".to_owned(), vec![Colour(0x1234)].into());
    project
}

fn frozen_rocker_project() -> Project {
    let mut project = Project::blank(Hardware::default_for(KitModel::Rocker));
    project.clips[0].change_artwork(0, |artwork| artwork.paint.set(Point::new(95, 63), Ink::Solid));
    (project.clips[0].on_rock.0, project.clips[0].menu) =
        ([None, Some(ClipId(1))], Some(Menu::usual_for(KitModel::Rocker)));
    project
}

const FOURTH: &str = include_str!("../../../tests/fixtures/v4.keyflip.json");

#[test]
fn version_4_of_a_project_opens_as_a_file_a_link_a_library_entry_and_a_summary() {
    let (link, entry) =
        (include_str!("../../../tests/fixtures/v4.link.txt"), include_bytes!("../../../tests/fixtures/v4.library.bin"));
    for bytes in saved_every_way(FOURTH) {
        assert_eq!(project_file::load_json(&bytes), Ok(Loaded { project: fourth_frozen_project(), repair: None }));
    }
    assert_eq!(open_link(link.trim()), Some(Ok(fourth_frozen_project())));
    assert_eq!(project_file::from_compact(entry), Ok(fourth_frozen_project()));
    assert!(FOURTH.contains("\"....001F....") && FOURTH.contains("\"background\": \"#0000FF\""));
    let rocker = include_bytes!("../../../tests/fixtures/v4.rocker.keyflip.json");
    assert_eq!(project_file::from_json(rocker), Ok(frozen_rocker_project()));
    let summary = summary::Summary::from_bytes(include_bytes!("../../../tests/fixtures/v4.summary.bin")).unwrap();
    assert_eq!(summary.faces()[0].0.words().unwrap()[..4], [0xF8, 0x00, 0x00, 0x1F]);
}

#[test]
fn damage_to_colours_and_displays_is_named_and_none_panics() {
    for (old, new, cause) in [
        ("....001F", "....001G", "frame 1: row 1 is not 52 pixels of four hex digits"),
        ("#0000FF", "blue", "\"background\" has “blue”, not a colour"),
        ("\"background\"", "\"backlight\"", "this kit's display has no such thing"),
        ("\"52x36\"", "\"96x64\"", "\"display\" is “96x64”, not one of 52x36, 64x48"),
        ("\"level\": 15", "\"level\": 16", "\"level\" is 16, not 0 to 15"),
        ("\"at_end\"", "\"on_rock\": [1, 1], \"at_end\"", "a key or a press that this kit does not have"),
    ] {
        let error = project_file::from_json(FOURTH.replacen(old, new, 1).as_bytes()).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
    let mut random = fastrand::Rng::with_seed(4);
    for entry in [fourth_frozen_project(), frozen_rocker_project()].iter().map(project_file::to_compact) {
        for _ in 0..1500 {
            // The pictures' words, which any value fits, come after these.
            let (mut damaged, index) = (entry.clone(), random.usize(..entry.len().min(1000)));
            damaged[index] = if random.bool() { random.u8(..) } else { random.u8(b'0'..=b'9') };
            if let Ok(project) = project_file::from_compact(&damaged) {
                check(&project, &compile(&project));
            }
        }
    }
}

#[test]
fn version_2_of_a_backup_and_a_ledger_opens() {
    let backup = include_str!("../../../tests/fixtures/v2.keyflip-backup.txt");
    let image = Record::Image(Display::Rocker, Address::FIRST);
    for bytes in saved_every_way(backup) {
        let flash = listing::read_backup(&bytes).unwrap();
        assert_eq!((flash.model(), flash.read(image)), (KitModel::Rocker, &[&[0; 767][..], &[1]].concat()[..]));
        assert_eq!(listing::backup_text(&flash), backup);
    }
    let text = include_str!("../../../tests/fixtures/v2.ledger.txt");
    let (ledger, flash) = (listing::read_ledger(text).unwrap(), listing::read_backup(backup.as_bytes()).unwrap());
    assert!(flash.records().all(|(record, bytes)| ledger.holds(record, bytes)) && !ledger.holds(image, &[0; 768]));
    assert_eq!(listing::ledger_text(&ledger), text);
}

#[test]
fn a_picture_that_was_retouched_in_the_file_wins_over_its_items_and_that_is_said() {
    let Loaded { project, repair } = project_file::load_json(THIRD.replacen("\".###", "\"####", 1).as_bytes()).unwrap();
    assert!(project.clips[0].frames[0].picture.is_inked(Point::zero()) && project.clips[0].items().next().is_none());
    assert!(repair.unwrap().starts_with("The pictures of “Größe” differ"));
}

#[test]
fn damage_to_items_menus_and_fonts_is_named_and_none_panics() {
    for (old, new, cause) in [
        ("\"previous\"", "\"up\"", "\"presses\" is “up”, not one of next, previous"),
        ("\"partner\": 7", "\"partner\": 8", "no clip has the id 8"),
        ("\"9\"", "\"2147483647\"", "frame 1: it has over 16 items, or one whose"),
        ("own:Tiny", "Comic", "“Comic”, not one of bold"),
        ("000009000009FF", "00FF", "\"outline\" is not polygons"),
        ("1046 4 1 -2 2 2 8040", "1046 4 1 -2 2 2 80", "the font “Tiny” has a glyph that is malformed"),
    ] {
        let error = project_file::from_json(THIRD.replacen(old, new, 1).as_bytes()).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
    let (mut random, entry, fonts) =
        (fastrand::Rng::with_seed(3), project_file::to_compact(&third_frozen_project()), Fonts::all());
    for _ in 0..4000 {
        let (mut damaged, index) = (entry.clone(), random.usize(..entry.len()));
        damaged[index] = if random.bool() { random.u8(..) } else { random.u8(b'0'..=b'9') };
        if let Ok(mut project) = project_file::from_compact(&damaged) {
            project.clips[0].change_items(|item| item.is_stale = true);
            project.draw_items(&fonts);
            check(&project, &compile(&project));
        }
    }
}

#[test]
fn version_1_of_a_project_opens_as_a_file_a_link_and_a_library_entry() {
    for bytes in saved_every_way(PROJECT) {
        assert_eq!(project_file::from_json(&bytes), Ok(frozen_project()));
    }
    assert_eq!(open_link(include_str!("../../../tests/fixtures/v1.link.txt").trim()), Some(Ok(frozen_project())));
    assert_eq!(
        project_file::from_compact(include_bytes!("../../../tests/fixtures/v1.library.bin")),
        Ok(frozen_project())
    );
}

#[test]
fn version_1_of_a_library_summary_opens() {
    let summary = summary::Summary::from_bytes(include_bytes!("../../../tests/fixtures/v1.summary.bin"));
    assert_eq!(summary, Some(summary::Summary::of(&frozen_project(), "frozen", 3, 1_797_724_800_000)));
}

#[test]
fn version_1_of_a_backup_and_a_ledger_opens() {
    for bytes in saved_every_way(BACKUP) {
        let flash = listing::read_backup(&bytes).unwrap();
        assert_eq!(flash.setup().map(|setup| (setup.level.value(), setup.customer)), Some((4, 0xBEEF)));
        assert_eq!(
            flash.picture(Display::Lcd36x24, Address::FIRST).inked_points().collect::<Vec<_>>(),
            [Point::zero()]
        );
        assert_eq!(listing::backup_text(&flash), BACKUP);
    }
    let text = include_str!("../../../tests/fixtures/v1.ledger.txt");
    let ledger = listing::read_ledger(text).unwrap();
    assert_eq!((ledger.mark, ledger.latest), (Some(0xBEEF), Some(Record::Block(Address::FIRST))));
    assert_eq!(ledger.unconfirmed.iter().collect::<Vec<_>>(), [&Record::Image(Display::Lcd36x24, Address::FIRST)]);
    assert_eq!(listing::ledger_text(&ledger), text);
}

#[test]
fn a_project_that_was_stored_with_pictures_of_the_other_size_opens_and_names_them() {
    let entry = include_bytes!("../../../tests/fixtures/v1.misfit.library.bin");
    let file = include_bytes!("../../../tests/fixtures/v1.misfit.keyflip.json");
    for Loaded { project, repair } in
        [project_file::load_compact(entry).unwrap(), project_file::load_json(file).unwrap()]
    {
        // The dot was at (32, 16) of 64x32, the middle.
        assert_eq!(project.clips[2].frames[0].picture.inked_points().collect::<Vec<_>>(), [Point::new(18, 12)]);
        assert!(repair.unwrap().ends_with("converted to 36x24. Have a look at “logo” (1 frame)."));
    }
}

#[test]
fn damage_is_reported_with_its_place_and_cause() {
    let cases = [
        ("\"version\": 1", "\"version\": 9, \"novelty\": 1", "newer Keyflip (format version 9)"),
        ("\"level\": 4", "\"level\": 4, \"customer_bytes\": \"12345\"", "\"customer_bytes\" is “12345”"),
        ("keyflip-project", "other", "not a Keyflip project"),
        ("\"level\": 4", "\"level\": 4,,", "at line 11 column"),
        ("\"level\": 4", "\"level\": 8", "\"level\" is 8"),
        ("\"level\"", "\"levle\"", "unknown field `levle`"),
        ("\"id\": 7", "\"id\": 3", "two clips have the id 3"),
        ("\"id\": 1", "\"id\": 2", "\"start\": no clip has the id 1"),
        ("\"00E1\"", "\"0800\"", "clip “Held”: \"pin\" is “0800”"),
        ("\"ms\": 510", "\"ms\": 0", "clip “Größe”, frame 1: \"ms\" is 0"),
        ("300/000", "400", "frame 1: \"backlight\" is “400”"),
        ("\".........#", "\"#", "clip “Größe”, frame 2: row 2 is not 36 characters"),
        ("red-green-compact", "rgb-64", "which no key of IS-ENG-KIT-5-BC has"),
    ];
    for (sound, damaged, expected) in cases {
        let message = project_file::from_json(PROJECT.replacen(sound, damaged, 1).as_bytes()).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
    let latin_1: Vec<u8> = PROJECT.chars().map(|character| character as u8).collect();
    assert!(project_file::from_json(&latin_1).unwrap_err().to_string().starts_with("Line 19 is not UTF-8"));
    assert!(
        listing::read_backup(BACKUP.replace("end\n", "").as_bytes()).unwrap_err().to_string().contains("stops before")
    );
    assert!(
        listing::read_backup(BACKUP.replace("block 0001", "block 0002").as_bytes())
            .unwrap_err()
            .to_string()
            .contains("line 5")
    );
}

#[test]
fn the_largest_id_leaves_room_for_another_clip() {
    let project = project_file::from_json(PROJECT.replace("\"id\": 3", "\"id\": 4294967295").as_bytes()).unwrap();
    assert_eq!((project.unused_id(), project.clips[0].on_press[Key::Two]), (ClipId(4), Some(ClipId(2))));
}

#[test]
fn links_are_bounded_both_ways() {
    use base64::Engine;
    let mut project = project_of(&[&[100; 200]]);
    let mut random = fastrand::Rng::with_seed(1);
    project.clips[0]
        .frames_mut()
        .iter_mut()
        .for_each(|frame| frame.picture = Bitmap::from_fn(frame.picture.size(), |_| random.bool()));
    assert_eq!(share::fragment(&project), None);
    let bomb = base64::engine::general_purpose::URL_SAFE_NO_PAD
        .encode(miniz_oxide::deflate::compress_to_vec_zlib(&vec![0; 5 << 20], 1));
    assert!(matches!(open_link(&format!("#p={bomb}")), Some(Err(StoredError::TooLarge(_)))));
    project.clips[0].frames_mut().iter_mut().for_each(|frame| frame.picture = numbered_picture(KitModel::Lcd64x32, 1));
    let fragment = share::fragment(&project).unwrap();
    assert_eq!(open_link(&fragment[..fragment.len() - 8]), Some(Err(StoredError::Truncated)));
    assert_eq!(open_link("#section"), None);
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn every_project_survives_every_form(project in any_project(&KitModel::ALL)) {
        prop_assert_eq!(&project_file::from_json(project_file::to_json(&project).as_bytes()).unwrap(), &project);
        prop_assert_eq!(open_link(&share::fragment(&project).unwrap()), Some(Ok(project)));
    }
}
