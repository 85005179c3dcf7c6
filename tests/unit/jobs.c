/* Snapshots, restoring, tables, undo and the self-test. */
#include "rig.h"

#include "format/textfile.h"

#include <sys/stat.h>

#define HEAD "dila-snapshot 1\nmodel RS520\n"

static const char calibrate[] =
    "set contrast 5; set gain-red -12; set cms-cyan-hue 3; set user-name-1 'Day #1'; "
    "curve make g.csv --gamma 2.4; curve put g.csv; align red 1 2 -3 4; "
    "set gamma custom-2; set gamma-value 2.6; set gamma custom-1; "
    "set mask custom-2; set mask-top 30; set mask off; "
    "set picture-mode cinema; set contrast 9; set picture-mode natural";

static struct phrase backup_named(const struct rig *rig)
{
    const char *path = strstr(rig->notices.data, " in /");
    assert_non_null(path);
    return phrase_of("%.*s", (int)strcspn(path + 4, "\n"), path + 4);
}

TEST(snapshot_changes_nothing_and_lists_what_it_could_not_read)
{
    struct rig *rig = rig_new("X30", BY_LAN, "");
    assert_ok(rig, "set contrast 14");
    assert_ok(rig, "snapshot s");
    assert_int_equal(rig_operations(rig), 0);
    char *text = get_file("s");
    assert_true(
        starts_with(text, "dila-snapshot 1\nmodel XHE  # DLA-X30/RS45\nfirmware 0100PJ\ndate 2"));
    assert_has(text, "\ncontrast 14\n");
    assert_has(text, "\nunread tint ");
    assert_null(strstr(text, "\npower "));
    free(text);
    assert_prints(rig, "diff s", "");
    assert_run(rig, "set contrast 2; diff s", STATUS_UNEXPECTED);
    assert_string_equal(rig->out.data, "contrast: 14 in s, 2 in the projector\n");
    rig_free(rig);
}

TEST(all_modes_carries_a_whole_calibration_to_another_projector_and_the_backup_undoes_it)
{
    struct rig *rig = rig_new("RS520", BY_LAN, "");
    assert_ok(rig, calibrate);
    assert_prints(rig, "snapshot --all-modes all; get picture-mode gamma mask",
                  "natural\ncustom-1\noff\n");
    rig_free(rig);
    rig = rig_new("RS520", BY_WIRE, "");
    assert_ok(rig, "set picture-mode film; set input hdmi2; snapshot --all-modes before");
    assert_ok(rig, "restore all");
    struct phrase backup = backup_named(rig);
    assert_prints(rig,
                  "diff --all-modes all; get input picture-mode contrast user-name-1; set gamma "
                  "custom-2; get gamma-value; set gamma custom-1",
                  "hdmi2\nnatural\n5\nDay #1\n2.6\n");
    assert_prints(rig, "restore all", "");
    assert_ok(
        rig,
        phrase_of("restore %s; snapshot --all-modes after; diff before after", backup.text).text);
    rig_free(rig);
}

TEST(interrupted_walk_returns_and_leaves_the_old_file)
{
    put_file("kept", "old");
    for (int seconds = 3; seconds < 23; seconds += 2) {
        struct rig *rig = rig_new("RS520", BY_LAN, "");
        rig_interrupt(rig, SECONDS(seconds));
        assert_run(rig, "snapshot --all-modes kept", STATUS_CANCELLED);
        assert_prints(rig, "get picture-mode gamma color-temp color-profile mask",
                      "natural\ncustom-1\n6500k\nstandard\noff\n");
        rig_free(rig);
    }
    char *text = get_file("kept");
    assert_string_equal(text, "old");
    free(text);
}

TEST(restore_writes_only_what_differs_selectors_first_and_never_the_forbidden)
{
    struct rig *rig = rig_new("RS520", BY_LAN, "");
    put_file("s", HEAD "contrast 7\nbrightness 0\npower standby\ninput hdmi2\nremote-code "
                       "b\nlens-memory 2\npicture-mode cinema\n");
    assert_prints(rig, "restore s --dry-run",
                  "set picture-mode cinema  # now natural\nset contrast 7  # if it differs "
                  "there\nset brightness 0  # if it differs there\n");
    assert_int_equal(rig_operations(rig), 0);
    assert_prints(rig, "restore s", "set picture-mode cinema\nset contrast 7\n");
    assert_int_equal(rig_operations(rig), 2);
    assert_prints(rig, "get contrast; set picture-mode natural; get contrast", "7\n0\n");
    rig_free(rig);
}

TEST(values_do_not_land_in_the_wrong_mode_when_the_selector_does_not_take)
{
    struct rig *rig = rig_new("RS520", BY_LAN, "ignore=picture-mode");
    put_file("s", HEAD "picture-mode cinema\ncontrast 7\nlogo on\n");
    assert_run(rig, "restore s", STATUS_UNEXPECTED);
    assert_has(rig->notices.data,
               "contrast 7 did not take: left alone, because picture-mode did not take");
    assert_prints(rig, "get contrast logo", "0\non\n");
    rig_free(rig);
}

TEST(restore_stops_if_it_cannot_back_up)
{
    struct rig *rig = rig_new("RS520", BY_LAN, "");
    struct phrase home = phrase_of("%s", getenv("XDG_STATE_HOME"));
    put_file("s", HEAD "contrast 7\n");
    setenv("XDG_STATE_HOME", phrase_of("%s/s", home.text).text, 1);
    enum status status = rig_run(rig, "restore s");
    setenv("XDG_STATE_HOME", home.text, 1);
    assert_int_equal(status, STATUS_USAGE);
    assert_has(rig->error.text, "nothing was changed, because no ");
    assert_int_equal(rig_operations(rig), 0);
    rig_free(rig);
}

TEST(running_a_broken_restore_again_finishes_it)
{
    struct rig *rig = rig_new("RS520", BY_LAN, "");
    assert_ok(rig, calibrate);
    assert_ok(rig, "snapshot --all-modes all");
    rig_free(rig);
    for (size_t frame = 150; frame < 1200; frame += 199) {
        rig = rig_new("RS520", BY_LAN, phrase_of("restart=%zu", frame).text);
        assert_int_not_equal(rig_run(rig, "restore all"), STATUS_OK);
        assert_ok(rig,
                  "set power on; wait power on; recover --keep; restore all; diff --all-modes all");
        rig_free(rig);
    }
}

TEST(bad_snapshot_names_its_line_and_sends_nothing)
{
    static const char *const cases[][2] = {
        {HEAD "contrast 1\npicture-mode natral\n",
         "s:4: no picture-mode \"natral\"; did you mean \"natural\"?"},
        {HEAD "contrast\n", "s:3: contrast has no value"},
        {HEAD "contrast 99999\n", "s:3: contrast must be"},
        {HEAD "contrast 1\ncontrast 2\n", "s:4: contrast is already given on line 3"},
        {HEAD "gamma-table-red 0 1 2\n", "s:3: gamma-table-red needs 256 numbers, and has 3"},
        {HEAD "[power standby]\ncontrast 1\n", "s:3: power cannot select"},
        {HEAD "zoom-tele 1\n", "s:3: zoom-tele is not a setting that can be saved"},
        {HEAD, "s:2: the file ends before any setting"},
        {"dila-snapshot 2\n", "s:1: format version 2 needs a newer dila"},
        {"dila-snapshot 1\nmodel RS54O\ncontrast 1\n", "s:2: no model"},
        {"contrast 1\n", "s:1: not a snapshot"},
    };
    struct rig *rig = rig_new("RS520", BY_LAN, "");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        put_file("s", cases[i][0]);
        assert_run(rig, "restore s", STATUS_USAGE);
        assert_has(rig->error.text, cases[i][1]);
    }
    assert_int_equal(rig->sim.connections, 0);
    put_file("s", "dila-snapshot 1\nmodel RS45\ncontrast 3\n");
    assert_run(rig, "restore s", STATUS_USAGE);
    assert_prints(rig, "restore s --force", "set contrast 3\n");
    rig_free(rig);
}

TEST(every_model_reads_its_own_snapshot_back)
{
    for (size_t i = 0; i < 2 * catalog_model_count; i++) {
        struct rig *rig = rig_new(catalog_models[i / 2].code, BY_LAN, "");
        rig->sim.answers = i % 2 ? ANSWERS_UNVERIFIED : ANSWERS_DOCUMENTED;
        assert_prints(rig, "snapshot s; diff s; restore s", "");
        assert_int_equal(rig_operations(rig), 0);
        rig_free(rig);
    }
}

TEST(values_that_words_cannot_give_exactly_are_kept_raw)
{
    struct rig *rig = rig_new("NZ900", BY_LAN, "");
    sim_put(&rig->sim, &(struct value){setting_named("laser-power"), bytes_of("0072", 4)});
    assert_prints(rig, "snapshot s; set laser-power 5; restore s",
                  "set laser-power raw:30303732\n");
    rig_free(rig);
}

TEST(snapshot_with_no_signal_does_not_replace_a_whole_one)
{
    struct rig *rig = rig_new("RS520", BY_LAN, "no-signal");
    put_file("kept", "old");
    assert_run(rig, "snapshot kept", STATUS_SILENT);
    assert_ok(rig, "snapshot fresh");
    rig_free(rig);
}

TEST(curve_put_checks_backs_up_writes_once_and_verifies)
{
    struct rig *rig = rig_new("RS520", BY_LAN, "menu");
    assert_run(rig, "curve make g --gamma 2.4; set gamma-value 2.2; curve put g",
               STATUS_UNEXPECTED);
    assert_has(rig->error.text, "set gamma-value import");
    assert_run(rig, "set gamma normal; curve put g", STATUS_UNEXPECTED);
    assert_has(rig->error.text, "set gamma custom-1");
    assert_ok(rig, "set gamma custom-1; set gamma-value import");
    assert_ok(rig, "curve put g");
    assert_int_equal(rig_sent(rig, "21 89 01 50 4D 44 52 0A"),
                     2); /* the first only closed the menu */
    assert_int_equal(rig_operations(rig), 4);
    struct phrase backup = backup_named(rig);
    struct value red = sim_get(&rig->sim, setting_named("gamma-table-red"));
    assert_memory_equal(red.data.data + 256, "\xE2\x01", 2);
    assert_ok(rig, "curve put g");
    assert_int_equal(rig_operations(rig), 0);
    assert_ok(rig, phrase_of("curve put %s; curve get -", backup.text).text);
    assert_has(rig->out.data, "\n128,514,514,514\n");
    rig_free(rig);
}

TEST(table_that_does_not_take_is_not_written_again)
{
    struct rig *rig = rig_new("RS520", BY_LAN, "ignore=gamma-table-red");
    assert_run(rig, "curve make g --gamma 2.4; curve put g", STATUS_UNEXPECTED);
    assert_int_equal(rig_operations(rig), 1);
    rig_free(rig);
}

TEST(unverified_tables_take_back_their_own_bytes_and_a_new_curve_only_by_force)
{
    struct rig *rig = rig_new("X500R", BY_LAN, "");
    rig->sim.answers = ANSWERS_UNVERIFIED;
    assert_run(rig, "curve make g --gamma 2.4; curve put g", STATUS_UNSUPPORTED);
    assert_ok(rig, "curve make g --gamma 2.4; snapshot s; curve put g --force");
    assert_has(rig->notices.data, "warning");
    assert_ok(rig, "restore s; diff s");
    char *text = get_file("s"), *entry = strstr(text, "gamma-table-red 0 4 8");
    assert_non_null(entry);
    entry[18] = '5';
    put_file("s", text);
    free(text);
    assert_run(rig, "restore s", STATUS_USAGE);
    assert_has(rig->error.text, "was edited");
    rig_free(rig);
}

TEST(align_changes_only_the_zones_given)
{
    struct rig *rig = rig_new("X30", BY_LAN, "");
    assert_ok(rig, "align blue 1 2 -3 4 11 11 31 -31");
    struct value table = sim_get(&rig->sim, setting_named("alignment-blue"));
    assert_memory_equal(table.data.data, "\x00\x00\xFD\x04\x00", 5);
    assert_memory_equal(table.data.data + 239, "\x00\x1F\xE1\x00", 4);
    assert_int_equal(rig_sent(rig, "21 89 01 50 42 0A"), 1);
    rig_free(rig);
}

TEST(undo_goes_to_the_mode_that_a_change_was_made_in)
{
    struct rig *rig = rig_new("RS520", BY_LAN, "");
    assert_prints(rig,
                  "set contrast 3; set contrast 5; press picture-mode-cinema; undo; undo; get "
                  "picture-mode contrast; redo; get contrast",
                  "natural\n3\n5\n");
    struct value mode;
    assert_true(value_parse(setting_named("picture-mode"), &rig->sim.identity, "film", false, &mode,
                            &rig->error));
    sim_put(&rig->sim, &mode); /* by the handset in the room */
    assert_prints(rig, "undo; get picture-mode contrast; set picture-mode natural; get contrast",
                  "film\n0\n3\n");
    assert_run(rig, "redo", STATUS_UNEXPECTED);
    rig_free(rig);
}

TEST(flip_shows_the_mark_and_the_present_and_guards_the_way_back)
{
    struct rig *rig = rig_new("RS520", BY_LAN, "");
    assert_ok(rig, "set tint 1; mark; set tint 2; set tint 3; set gain-red -4");
    assert_prints(rig, "flip; get tint gain-red", "1\n0\n");
    assert_int_equal(rig_operations(rig), 2);
    assert_run(rig, "set tint 9", STATUS_USAGE);
    assert_prints(rig, "flip; get tint gain-red", "3\n-4\n");
    rig_free(rig);
}

TEST(selftest_passes_on_every_model_and_puts_everything_back)
{
    static const char *const forbidden[] = {"50 57",       "49 4E 4D", "49 4E 31", "53 55 52 43",
                                            "50 4D 44 52", "50 52 0A", "52 43"};
    for (size_t i = 0; i < catalog_model_count; i++) {
        struct rig *rig =
            rig_new(catalog_models[i].code, catalog_models[i].lan ? BY_LAN : BY_WIRE, "");
        assert_ok(rig, "snapshot s");
        if (rig_run(rig, "selftest --yes") != STATUS_OK)
            fail_msg("%s: %.300s", catalog_models[i].code, strstr(rig->out.data, "not ok"));
        assert_has(rig->out.data, " - input hdmi2\n");
        for (size_t j = 0; j < COUNT_OF(forbidden); j++)
            assert_int_equal(rig_sent(rig, phrase_of("21 89 01 %s", forbidden[j]).text), 0);
        assert_prints(rig, "diff s; get input", "hdmi1\n");
        rig_free(rig);
    }
}

TEST(selftest_fails_on_an_ignored_setting_and_puts_back_when_interrupted)
{
    struct rig *rig = rig_new("RS520", BY_LAN, "ignore=lamp-power");
    assert_run(rig, "selftest", STATUS_USAGE);
    assert_run(rig, "snapshot s; selftest --yes", STATUS_UNEXPECTED);
    assert_has(rig->out.data, " - lamp-power high\n# lamp-power high was not applied");
    for (int tenths = 30; tenths < 200; tenths += 17) {
        rig_interrupt(rig, MS(100) * tenths);
        assert_run(rig, "selftest --yes", STATUS_CANCELLED);
        assert_prints(rig, "diff s", "");
    }
    rig_free(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(snapshot_changes_nothing_and_lists_what_it_could_not_read),
        cmocka_unit_test(
            all_modes_carries_a_whole_calibration_to_another_projector_and_the_backup_undoes_it),
        cmocka_unit_test(interrupted_walk_returns_and_leaves_the_old_file),
        cmocka_unit_test(restore_writes_only_what_differs_selectors_first_and_never_the_forbidden),
        cmocka_unit_test(values_do_not_land_in_the_wrong_mode_when_the_selector_does_not_take),
        cmocka_unit_test(restore_stops_if_it_cannot_back_up),
        cmocka_unit_test(running_a_broken_restore_again_finishes_it),
        cmocka_unit_test(bad_snapshot_names_its_line_and_sends_nothing),
        cmocka_unit_test(every_model_reads_its_own_snapshot_back),
        cmocka_unit_test(values_that_words_cannot_give_exactly_are_kept_raw),
        cmocka_unit_test(snapshot_with_no_signal_does_not_replace_a_whole_one),
        cmocka_unit_test(curve_put_checks_backs_up_writes_once_and_verifies),
        cmocka_unit_test(table_that_does_not_take_is_not_written_again),
        cmocka_unit_test(unverified_tables_take_back_their_own_bytes_and_a_new_curve_only_by_force),
        cmocka_unit_test(align_changes_only_the_zones_given),
        cmocka_unit_test(undo_goes_to_the_mode_that_a_change_was_made_in),
        cmocka_unit_test(flip_shows_the_mark_and_the_present_and_guards_the_way_back),
        cmocka_unit_test(selftest_passes_on_every_model_and_puts_everything_back),
        cmocka_unit_test(selftest_fails_on_an_ignored_setting_and_puts_back_when_interrupted),
    };
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}
