//! What the recordings do not reach. These are in their format, worked out from the firmware's rules.

use super::traces::assert_plays;

const BLANK_BOOT: &str = "51 < FF \"0001\" FE \"0002\" 11\n";

#[track_caller]
fn assert_blank_kit_plays(trace: &str) {
    assert_plays("a blank kit", &format!("{BLANK_BOOT}{trace}"));
}

#[test]
fn a_press_between_two_scans_is_missed_and_a_programs_click_is_not() {
    assert_blank_kit_plays("160 press 1\n240 release 1\n400 end");
    assert_blank_kit_plays(
        "160 press 1\n160 release 1\n161 press 1\n162 release 1\n251 < 81\n351 < C1\n451 < 81\n551 < C1\n800 end",
    );
}

#[test]
fn an_unfinished_command_holds_up_the_scan_and_shifts_it() {
    assert_blank_kit_plays("100 > 26 52\n101 < 61\n120 press 2\n501 < 6E 82\n520 release 2\n601 < C2\n700 end");
}

#[test]
fn each_awaited_value_has_its_own_gap() {
    assert_blank_kit_plays("100 > 2D\n101 < 61\n1701 < 6E\n1800 > 26\n1801 < 61\n2601 < 6E\n2700 end");
}

#[test]
fn a_bad_digit_in_an_address_spoils_the_next_command_too() {
    assert_blank_kit_plays(
        "100 > 2B 51 \"G001\"\n101 < 61 6E\n120 > 27 4F \"03\"\n121 < 61 6E\n140 > 27 4F \"03\"\n141 < 61 79\n200 end",
    );
}

#[test]
fn a_digit_lost_from_an_address_puts_the_block_elsewhere() {
    assert_blank_kit_plays(
        "100 > 2A 51 \"012001200000000000000000000C3C3\"\n101 < 61\n503 < 6E\n600 end\n\
         block 0120 012001200000000000000000000CFFFF",
    );
}

#[test]
fn the_characters_after_nine_are_digits() {
    assert_blank_kit_plays("100 > 2D \"000:000?\"\n101 < 61 FF \"000A\" FE \"000F\" 79\n200 end");
}

#[test]
fn bytes_wait_for_the_boot_and_the_65th_loses_the_others() {
    assert_plays("a ping", "10 > 01\n51 < FF \"0001\" FE \"0002\" 11 61\n100 end");
    assert_plays("an overrun", &format!("10 > {}01\n51 < FF \"0001\" FE \"0002\" 11 61\n200 end", "01 ".repeat(64)));
}

#[test]
fn a_reboot_loses_what_was_still_to_be_sent_and_finds_a_held_key() {
    assert_blank_kit_plays(
        "100 press 1\n151 < 81\n200 > 26 52 58\n201 < 61 51\n202 > 24\n253 < FF \"0001\" FE \"0002\" 11\n353 < 81\n400 end",
    );
}

#[test]
fn the_other_keys_at_end_link_is_reported_first() {
    let (one, two) = ("0001000101640000000000020001C3C3", "0002000200000000000000000000C3C3");
    assert_blank_kit_plays(&format!(
        "100 > 2A 51 \"{one}\"\n101 < 61\n104 < 79\n110 > 2A 51 \"{two}\"\n111 < 61\n114 < 79\n300 > 24\n\
         351 < FF \"0001\" FE \"0002\" 11\n451 < FE \"0001\" FF \"0002\" 83\n500 end\nblock 0001 {one}\nblock 0002 {two}"
    ));
}

#[test]
fn frames_too_short_to_report_slow_down_and_lose_no_report() {
    let block = "0001000101010000000000000000C3C3";
    assert_blank_kit_plays(&format!(
        "100 > 2A 51 \"{block}\"\n101 < 61\n104 < 79\n300 > 24\n351 < FF \"0001\" FE \"FFFF\" 11{}\n961 end\n\
         block 0001 {block}",
        " FF \"0001\" 83".repeat(100)
    ));
}
