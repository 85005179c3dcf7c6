/* The installer's job: installation modes, names, and what a control system needs. */
#include "rig.h"

#define SELECT_INSTALLATION "21 89 01 49 4E 4D 4C"
#define SCOPE_ROOM                                                                               \
    "set mask on; set mask-left 5; set installation-mode 2; set lens-memory-name-2 Scope; set "  \
    "mask on; set mask-top 44; set anamorphic a; set keystone-v 3; set user-name-1 '<i>Night'; " \
    "set pixel-pattern on"

TEST(every_installation_mode_goes_onto_a_replacement_and_only_with_the_flag)
{
    EACH_LINK
    {
        struct rig *rig = rig_new("NZ8", wiring, "");
        assert_ok(rig, SCOPE_ROOM);
        assert_ok(rig, "snapshot --all-modes modes");
        assert_has(rig->notices.data, "--installations");
        assert_int_equal(rig_sent(rig, SELECT_INSTALLATION), 0);
        assert_prints(rig, "snapshot --installations room; get installation-mode", "2\n");
        assert_int_equal(rig_sent(rig, SELECT_INSTALLATION), 10);
        char *file = get_file("room");
        assert_has(file, "lens position cannot be read");
        assert_null(strstr(file, "pattern"));
        free(file);
        rig_free(rig);

        rig = rig_new("NZ8", wiring, "");
        assert_run(rig, "diff --installations room", STATUS_UNEXPECTED);
        assert_has(rig->out.data, "mask-top: 44 in room, 0 in the projector");
        assert_has(rig->out.data, "mask-left: 5 in room, 0 in the projector");
        assert_run(rig, "restore room", STATUS_UNEXPECTED);
        assert_has(rig->notices.data, "--installations");
        assert_int_equal(rig_sent(rig, SELECT_INSTALLATION), 0);
        assert_ok(rig, "restore --installations room");
        assert_has(rig->notices.data, "lens position cannot be read");
        assert_prints(
            rig,
            "diff --installations room; get installation-mode mask-top anamorphic keystone-v "
            "pixel-pattern; set installation-mode 1; get mask-top mask-left keystone-v",
            "2\n44\na\n3\noff\n0\n5\n0\n");
        rig_free(rig);
    }
}

TEST(tour_that_is_interrupted_comes_back_and_a_model_with_no_modes_moves_nothing)
{
    struct rig *rig = rig_new("NX7", BY_LAN, "slow-lens=25");
    rig_interrupt(rig, SECONDS(70));
    assert_run(rig, "snapshot --installations room", STATUS_CANCELLED);
    assert_true(rig_sent(rig, SELECT_INSTALLATION) > 2);
    assert_prints(rig, "get installation-mode", "1\n");
    rig_free(rig);
    rig = rig_new("RS520", BY_LAN, "");
    assert_ok(rig, "snapshot --installations room; report room --output r.html");
    assert_has(rig->notices.data, "no installation modes");
    assert_int_equal(rig_operations(rig), 0);
    rig_free(rig);
}

TEST(sheet_has_each_mode_with_its_strings_and_what_changed)
{
    struct rig *rig = rig_new("NZ8", BY_LAN, "");
    assert_ok(rig,
              "snapshot --all-modes --installations before; " SCOPE_ROOM
              "; snapshot --all-modes --installations after; report before after --output r.html");
    char *page = get_file("r.html");
    assert_has(page, "Installation mode 2: Scope");
    assert_has(page, "no other settings</h4><p>3, 4, 5, 6, 7, 8, 9, 10</p>");
    assert_has(page, "Laser hours</th><td>412");
    assert_has(page, "Anamorphic <b>A</b>");
    assert_null(strstr(strstr(page, "Low latency <b>") + 1, "Low latency <b>"));
    assert_has(page, "y=\"4.5\""); /* 44 of 220, of a quarter of 90 */
    assert_has(page, "<code>21 89 01 49 4E 4D 4C 31 0A</code>");
    assert_has(page, "User 1: &#60;i&#62;Night");
    assert_has(page, "<td>Installation mode 2</td><td>Mask top</td><td>0</td><td>44</td>");
    assert_null(strstr(page, "not saved"));
    free(page);
    put_sample("greys.csv");
    assert_run(rig, "report before greys.csv --output r.html", STATUS_USAGE);
    rig_free(rig);
}

TEST(modes_go_by_their_names_and_a_wrong_or_shared_one_changes_nothing)
{
    struct rig *rig = rig_new("NZ8", BY_LAN, "");
    assert_prints(
        rig,
        "set lens-memory-name-3 Scope; set lens-memory-name-4 2; set user-name-2 'Late show'; set "
        "user-name-3 Cinema; set installation-mode SCOPE; get installation-mode",
        "3\n");
    assert_prints(
        rig,
        "set picture-mode late SHOW; set installation-mode 2; get picture-mode installation-mode",
        "user-2\n2\n");
    assert_prints(rig, "set picture-mode cinema; get picture-mode", "cinema\n");
    assert_ok(rig, "set lens-memory-name-5 scope");
    assert_run(rig, "press menu; set installation-mode scope", STATUS_USAGE);
    assert_has(rig->error.text, "3 and 5 are both named");
    assert_run(rig, "press menu; set installation-mode flat", STATUS_USAGE);
    assert_int_equal(rig_operations(rig), 0);
    rig_free(rig);
}

TEST(list_for_a_control_system_says_how_to_connect)
{
    static const char *const cases[][2] = {{"NZ800 --format amx", "JVCKWPJ"},
                                           {"NZ8 --format crestron", "padded with 00"},
                                           {"RS45", "PJREQ"},
                                           {"HD950", "no LAN"}};
    struct rig *rig = rig_new("NZ8", BY_LAN, "");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_ok(rig, phrase_of("export --model %s", cases[i][0]).text);
        assert_has(phrase_of("%.20s", rig->out.data).text, "19200");
        assert_has(rig->out.data, cases[i][1]);
    }
    assert_ok(rig, "set eco-mode on");
    assert_has(rig->notices.data, "cannot be switched on");
    rig_free(rig);
}

TEST(newest_models_have_the_keys_of_their_nearest_series_and_their_regional_names)
{
    struct rig *rig = rig_new("V800R", BY_WIRE, "");
    assert_string_equal(rig->sim.identity.code, "B8A2");
    assert_run(rig, "press shutter-close", STATUS_UNSUPPORTED);
    assert_ok(rig, "press anamorphic-c");
    assert_int_equal(rig_sent(rig, "21 89 01 52 43 37 33 33 33 0A"), 1);
    assert_ok(rig, "set eco-mode on");
    assert_null(strstr(text_string(&rig->notices), "warning"));
    rig_free(rig);
    rig = rig_new("Z5", BY_LAN, "");
    assert_run(rig, "press lens-memory-6", STATUS_UNSUPPORTED);
    assert_ok(rig, "press lens-memory-5");
    rig_free(rig);
}

TEST(steps_after_a_failure_are_skipped_in_tap)
{
    struct rig *rig = rig_new("RS45", BY_LAN, "");
    put_file("s", "expect power standby\npress menu\n");
    assert_run(rig, "run --tap s", STATUS_UNEXPECTED);
    assert_has(rig->out.data, "ok 2 - s:2: press menu # SKIP not run\n1..2\n");
    rig_free(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_installation_mode_goes_onto_a_replacement_and_only_with_the_flag),
        cmocka_unit_test(
            tour_that_is_interrupted_comes_back_and_a_model_with_no_modes_moves_nothing),
        cmocka_unit_test(sheet_has_each_mode_with_its_strings_and_what_changed),
        cmocka_unit_test(modes_go_by_their_names_and_a_wrong_or_shared_one_changes_nothing),
        cmocka_unit_test(list_for_a_control_system_says_how_to_connect),
        cmocka_unit_test(
            newest_models_have_the_keys_of_their_nearest_series_and_their_regional_names),
        cmocka_unit_test(steps_after_a_failure_are_skipped_in_tap),
    };
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}
