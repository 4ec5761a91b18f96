use std::sync::Arc;

use super::*;
use crate::kit::{Colour, Phases};
use crate::lettering::{Alignment, Family, Font, Fonts, Icon, Pack};
use crate::project::{Clip, Item, Kind, Position, Problem, check, compile};

fn label_area(editor: &Editor) -> Rectangle {
    editor.frame().unwrap().first(Kind::Label).unwrap().area(editor.size())
}

#[test]
fn text_is_in_the_project_from_its_first_letter_and_a_run_of_typing_is_one_step() {
    let mut editor = editor();
    editor.set_tool(Tool::Text);
    editor.type_text("T").unwrap();
    assert!(!editor.picture().is_blank());
    ["TA", "", "G", "GO"].iter().for_each(|text| editor.type_text(text).unwrap());
    assert_eq!((editor.labels(), editor.clip().name.as_str()), (vec!["GO".to_owned()], "GO"));
    editor.undo();
    assert!(editor.picture().is_blank() && !editor.can_undo() && editor.clip().name == "Clip 1");
}

#[test]
fn typing_stays_with_the_frame_that_it_was_for() {
    let mut editor = editor();
    editor.write("ONE");
    editor.go_to(editor.project().clips[1].id, 0);
    assert_eq!((editor.chosen_item(), editor.canvas().unwrap().is_blank()), (None, true));
    editor.type_text("TWO").unwrap();
    editor.go_to(editor.project().clips[0].id, 0);
    assert_eq!(editor.chosen_item().and_then(Item::text), Some("ONE"));
}

#[test]
fn a_label_keeps_clear_of_a_drawing_and_leaves_it_whole() {
    let mut editor = editor_with(&format!("{} ", "#".repeat(20)).repeat(10));
    let drawing = editor.picture();
    editor.write("GO");
    assert!(label_area(&editor).top_left.y > 10 && editor.picture().over(&drawing) == editor.picture());
    editor.delete_item();
    assert_eq!((editor.picture(), editor.frame().unwrap().artwork.clone()), (drawing, None));
}

#[test]
fn a_click_on_a_label_opens_it_with_any_drawing_tool_and_a_drag_draws() {
    let mut editor = editor();
    editor.write("HI");
    editor.set_tool(Tool::Pencil);
    let (before, middle) = (editor.picture(), label_area(&editor).center());
    editor.point_at(middle);
    editor.release();
    assert_eq!((editor.tool(), editor.picture(), editor.chosen_item().is_some()), (Tool::Text, before, true));
    editor.set_tool(Tool::Pencil);
    editor.point_at(middle);
    editor.move_to(Point::zero(), Constraint::Free);
    editor.release();
    assert!(editor.tool() == Tool::Pencil && editor.picture().is_inked(Point::zero()));
}

#[test]
fn a_label_is_moved_aligned_flagged_when_off_the_key_and_flattened() {
    let mut editor = editor();
    editor.write("L");
    editor.set_item_height(Some(5));
    editor.align_across(Alignment::Left);
    editor.align_down(Position::Start);
    editor.assert_picture("# # # # ####");
    editor.drag(Tool::Text, &[(0, 0), (2, 0)]);
    editor.nudge(Point::new(0, 1));
    editor.assert_picture(". ..# ..# ..# ..# ..####");
    editor.type_text("LL").unwrap();
    assert_eq!(label_area(&editor).top_left, Point::new(2, 1));
    let has_overflow = |editor: &Editor| {
        check(editor.project(), &compile(editor.project())).iter().any(|found| found.problem == Problem::Overflow)
    };
    assert!(!has_overflow(&editor));
    editor.move_item_to(Point::new(-1, 0));
    assert!(has_overflow(&editor));
    let picture = editor.picture();
    editor.flatten_item().unwrap();
    assert_eq!((editor.picture(), editor.items().len()), (picture, 0));
}

#[test]
fn an_icon_goes_above_a_label_which_fills_the_key_again_without_it() {
    let mut editor = editor();
    editor.write("FAN");
    let alone = editor.picture();
    editor.set_tool(Tool::Icon);
    editor.set_icon(Icon::named("fan")).unwrap();
    let icon = editor.chosen_area().unwrap();
    assert!(icon.size.height >= 10 && icon.bottom_right().unwrap().y < label_area(&editor).top_left.y);
    editor.delete_item();
    assert_eq!(editor.picture(), alone);
}

#[test]
fn a_selection_becomes_an_icon_of_the_project() {
    let mut editor = editor_with(". .## .#.");
    assert_eq!(editor.make_icon_of_selection(), Err(EditError::NothingSelected));
    editor.drag(Tool::Select, &[(0, 0), (5, 5)]);
    editor.make_icon_of_selection().unwrap();
    editor.go_to(editor.project().clips[1].id, 0);
    editor.set_icon(editor.project().settings.icons[0].clone()).unwrap();
    assert_eq!(editor.picture().trimmed(), Bitmap::from_art("## #."));
}

#[test]
fn text_and_paste_reach_every_picked_frame_and_a_shared_label_is_changed_once() {
    let mut editor = editor_with("#");
    editor.copy();
    (0..3).for_each(|_| editor.add_frame().unwrap());
    editor.pick_all_frames();
    editor.paste();
    editor.write("A");
    assert!(
        editor
            .clip()
            .frames
            .iter()
            .all(|frame| frame.picture == editor.picture() && frame.picture.is_inked(Point::zero()))
    );
    assert_eq!(editor.labels(), ["A"; 4]);
    editor.pick_frame(1, Picking::Only);
    editor.share_item(true);
    editor.type_text("B").unwrap();
    assert_eq!(editor.labels(), ["B"]);
    assert!(editor.clip().frames.iter().all(|frame| frame.picture == editor.picture()));
}

#[test]
fn what_a_clip_shares_is_under_new_frames_is_inverted_with_one_and_goes_with_one_that_is_moved() {
    let mut editor = editor();
    editor.options.paints_all_frames = true;
    editor.drag(Tool::Pencil, &[(0, 0), (1, 0)]);
    editor.options.paints_all_frames = false;
    editor.add_frame().unwrap();
    editor.assert_picture("##");
    editor.transform(Transform::Invert).unwrap();
    editor.drag(Tool::Eraser, &[(3, 0)]);
    assert_eq!((editor.picture(), &editor.clip().frames[0].picture), (corner("##.#").inverted(), &corner("##")));
    editor.move_frames_to_clip(editor.project().clips[1].id);
    assert_eq!(editor.picture(), corner("##.#").inverted());
}

#[test]
fn switching_kit_lays_items_out_as_if_they_had_been_made_there() {
    let made_for = |model| {
        let mut editor = editor_for(model);
        editor.write("LIGHT");
        editor.set_icon(Icon::named("lightbulb")).unwrap();
        editor
    };
    let mut editor = made_for(KitModel::Lcd64x32);
    editor.set_hardware(Hardware::default_for(KitModel::Lcd36x24));
    assert_eq!(editor.picture(), made_for(KitModel::Lcd36x24).picture());
}

#[test]
fn a_label_that_waits_for_its_font_blocks_compiling_and_is_drawn_with_no_undo_step() {
    let mut editor = Editor::new(Project::blank(Hardware::default_for(KitModel::Lcd36x24)));
    editor.write("開");
    assert!(compile(editor.project()).is_err() && editor.wanted_packs().eq([Pack::Japanese]));
    editor.add_pack(Pack::Japanese, Fonts::built_pack(Pack::Japanese));
    let drawn = editor.project().clone();
    assert!(compile(&drawn).is_ok() && !editor.picture().is_blank());
    editor.undo();
    assert!(!editor.can_undo());
    editor.redo();
    assert_eq!(*editor.project(), drawn);

    let mut without_fonts = Editor::new(drawn.clone());
    without_fonts.drag(Tool::Text, &[(18, 12), (19, 12)]);
    assert_eq!(without_fonts.picture(), Transform::Shift(Point::new(1, 0)).apply(&editor.picture()));
    assert_eq!(without_fonts.wanted_packs().count(), 0);
}

#[test]
fn several_clips_are_restyled_coloured_moved_replaced_in_and_deleted_together() {
    let mut editor = editor();
    editor.write("T 16");
    (0..2).for_each(|_| editor.duplicate_clips().unwrap());
    assert_eq!(
        (editor.clip_names(), editor.labels()),
        (vec!["T 16", "T 17", "T 18", "Clip 2"], vec!["T 18".to_owned()])
    );
    editor.pick_clip(editor.project().clips[1].id, Picking::Range);
    editor.set_font(&Font::Family(Family::Serif));
    editor.set_backlight(Phases::steady(Colour::AMBER));
    let is_restyled = |clip: &Clip| {
        let is_serif = |item: &Item| item.style().is_some_and(|style| style.font == Font::Family(Family::Serif));
        clip.frames[0].backlight.on == Colour::AMBER && clip.items().all(|(_, item)| is_serif(item))
    };
    assert_eq!(editor.project().clips.iter().map(is_restyled).collect::<Vec<_>>(), [false, true, true, false]);
    editor.move_clips_down();
    editor.replace_in_labels("T", "Temp").unwrap();
    assert_eq!(
        (editor.clip_names(), editor.labels()),
        (vec!["Temp 16", "Clip 2", "Temp 17", "Temp 18"], vec!["Temp 17".to_owned()])
    );
    editor.delete_clips(&editor.focus().clips.clone());
    assert_eq!(editor.clip_names(), ["Temp 16", "Clip 2"]);
}

#[test]
fn an_imported_font_draws_its_own_glyphs_and_its_labels_outlive_it() {
    let mut editor = editor();
    let font = crate::formats::bdf::read("blocks", include_bytes!("../../../tests/fixtures/blocks.bdf")).unwrap().font;
    editor.set_own_font("blocks", Some(Arc::new(font))).unwrap();
    editor.write("AЖ");
    editor.set_item_height(Some(4));
    assert_eq!(editor.picture().trimmed(), Bitmap::from_art(".#........ #.#....... ###..#.#.# #.#...###. .....#.#.#"));
    editor.set_own_font("blocks", None).unwrap();
    assert_eq!((editor.font(), editor.labels()), (&Font::default(), vec!["AЖ".to_owned()]));
}

#[test]
fn an_icon_and_up_to_three_labels_keep_clear_of_each_other_in_any_order() {
    for (model, icon_place) in
        [KitModel::Lcd64x32, KitModel::Lcd36x24].into_iter().flat_map(|model| [0, 1, 2, 3].map(|place| (model, place)))
    {
        let mut editor = editor_for(model);
        for place in 0..4 {
            editor.set_tool(if place == icon_place { Tool::Icon } else { Tool::Text });
            editor.begin_another_item();
            if place == icon_place { editor.set_icon(Icon::named("fan")) } else { editor.type_text("ON") }.unwrap();
            let areas: Vec<Rectangle> = editor.items().iter().map(|(_, item)| item.area(editor.size())).collect();
            let overlaps =
                |area: &Rectangle| areas.iter().filter(|other| !area.intersection(other).is_zero_sized()).count();
            assert_eq!(areas.iter().map(overlaps).collect::<Vec<_>>(), vec![1; place + 1], "{model:?} {icon_place}");
        }
    }
}

#[test]
fn a_flip_that_finds_only_labels_says_to_flatten_them() {
    let mut editor = editor();
    editor.write("PUMP");
    editor.finish_item();
    assert_eq!(editor.transform(Transform::FlipLeftRight), Err(EditError::ItemsStay));
    editor.escape();
    assert_eq!(
        [Transform::FlipLeftRight, Transform::Rotate].map(|turn| editor.transform(turn)),
        [const { Err(EditError::ItemsStay) }; 2]
    );
}

#[test]
fn what_a_selection_cuts_is_what_is_pasted_with_its_labels() {
    for is_all in [true, false] {
        let mut editor = editor();
        editor.write("HI");
        editor.set_item_height(Some(5));
        let picture = editor.picture();
        if is_all {
            editor.select_all()
        } else {
            editor.drag(Tool::Select, &[(1, 1), (34, 22)])
        }
        editor.cut();
        assert!(editor.picture().is_blank());
        editor.go_to(editor.project().clips[1].id, 0);
        editor.paste();
        assert_eq!((editor.picture(), editor.labels()), (picture, vec!["HI".to_owned()]));
    }
}
