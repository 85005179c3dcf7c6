/* Installation modes, another projector at the address, and values kept where nobody said. */
#include "truth.h"

#include "sim/weather.h"

#define SELECT_INSTALLATION "21 89 01 49 4E 4D 4C"

TEST(undo_leaves_another_installation_mode_alone_and_names_it)
{
    EACH_LINK for (int by_handset = 0; by_handset < 2; by_handset++)
    {
        struct rig *rig = filled("NZ8", wiring, "");
        rig->context.history.on = true;
        assert_ok(rig, "set installation-mode 2; set mask on");
        const struct phrase before = held(rig, "mask-top");
        assert_ok(rig, "set mask-top 177");
        if (by_handset)
            weather_change_installation(&rig->sim);
        else
            assert_ok(rig, "set installation-mode 1");
        assert_run(rig, "undo", STATUS_UNEXPECTED);
        assert_has(rig->notices.data,
                   "mask-top: left alone, because it is of installation mode 2, and 1 is in use");
        assert_int_equal(rig_operations(rig), 0);
        assert_ok(rig, "set installation-mode 2; undo");
        assert_string_equal(held(rig, "mask-top").text, before.text);
        rig_free(rig);
    }
}

TEST(restore_and_diff_leave_another_installation_mode_alone)
{
    struct rig *rig = filled("NZ8", BY_LAN, "");
    assert_ok(rig, "set mask on; snapshot s; set installation-mode 2; set mask on");
    struct truth wanted = truth_of(&rig->sim);
    assert_run(rig, "set contrast 1; restore s", STATUS_UNEXPECTED);
    assert_has(rig->notices.data, "mask-top");
    assert_has(rig->notices.data, "it is of installation mode 1, and 2 is in use");
    assert_holds(rig, &wanted);
    assert_run(rig, "diff s", STATUS_UNEXPECTED);
    assert_string_equal(rig->out.data, "lens-memory: 1 in s, 2 in the projector\n");
    assert_has(rig->notices.data, "mask-top is not compared");
    rig_free(rig);
}

TEST(change_of_installation_mode_at_any_frame_is_never_followed_by_the_lens)
{
    size_t runs = 0, right = 0;
    for (int frame = 1; frame < 400; frame += 2, runs++) {
        struct rig *rig = filled("NZ8", BY_LAN, "");
        assert_ok(rig,
                  "set mask on; snapshot s; set mask-top 1; set mask-left 2; set anamorphic a");
        struct truth before = truth_of(&rig->sim);
        rig_faults(rig, phrase_of("installation-change=%d", frame).text);
        enum status status = rig_run(rig, "restore s");
        assert_int_equal(rig_sent(rig, SELECT_INSTALLATION), 0);
        bool strayed = false;
        for (const struct cell *cell = NULL; (cell = truth_differs(&before, &rig->sim, cell));)
            strayed = strayed || strcmp(cell->store.key, "0/") != 0;
        if (strayed) {
            assert_int_equal(status, STATUS_UNEXPECTED);
            assert_has(rig->notices.data, "may have gone to installation-mode 2");
        }
        if (status == STATUS_OK) {
            rig_faults(rig, "");
            assert_ok(rig, "set installation-mode 1; diff s");
        }
        right += !strayed;
        truth_free(&before);
        rig_free(rig);
    }
    assert_in_range(right, runs * 95 / 100, runs);
}

TEST(installation_mode_that_is_not_told_is_never_taken_for_the_one_in_use)
{
    struct rig *rig = filled("NZ8", BY_LAN, "mute=lens-memory");
    rig->context.history.on = true;
    assert_ok(
        rig,
        "set installation-mode 2; set mask on; set installation-mode 1; set mask on; snapshot s");
    assert_has(rig->notices.data, "does not tell its installation mode");
    assert_ok(rig, "restore s; set mask-top 2; undo; diff s; set mask-top 1");
    weather_change_installation(&rig->sim);
    struct truth before = truth_of(&rig->sim);
    assert_run(rig, "undo", STATUS_UNEXPECTED);
    assert_has(rig->notices.data, "or another installation mode is in use");
    assert_run(rig, "restore s", STATUS_UNEXPECTED);
    assert_has(rig->notices.data, "mask-top");
    assert_run(rig, "snapshot --installations t", STATUS_UNEXPECTED);
    assert_has(rig->error.text, "cannot come back");
    assert_holds(rig, &before);
    assert_ok(rig, "restore s --force; diff s");
    rig_free(rig);
}

TEST(forced_walk_through_untold_installation_modes_keeps_each_apart)
{
    struct rig *rig = filled("NZ8", BY_LAN, "mute=lens-memory");
    struct truth before = truth_of(&rig->sim);
    assert_ok(rig, "snapshot --installations --force s");
    assert_has(rig->notices.data, "left in installation mode 10");
    assert_ok(rig, "set keystone-v 7; set installation-mode 2; set keystone-v 8");
    assert_ok(rig, "restore --installations --force s; diff --installations --force s; set "
                   "installation-mode 1");
    assert_holds(rig, &before);
    rig_free(rig);
}

TEST(set_takes_five_frames_and_an_ignored_one_is_exit_1_whatever_the_mac_does)
{
    EACH_LINK
    {
        struct rig *rig = rig_new("NZ8", wiring, "mute=mac-address");
        assert_ok(rig, "set contrast 20");
        assert_string_equal(rig->wire.data, "3F 89 01 4D 44 0A\n3F 89 01 50 4D 50 4D 0A\n"
                                            "21 89 01 50 4D 43 4E 30 30 31 34 0A\n"
                                            "3F 89 01 50 4D 43 4E 0A\n3F 89 01 50 4D 50 4D 0A\n");
        for (int history = 0; history < 2; history++) {
            rig_restart(rig, 0);
            rig->context.history.on = history;
            rig_faults(rig, "mute=mac-address,ignore=contrast");
            assert_run(rig, "set contrast 3", STATUS_UNEXPECTED);
            assert_has(rig->error.text, "was not applied");
        }
        rig_faults(rig, "");
        rig->context.full_screen = true;
        assert_ok(rig, "set contrast 4");
        assert_ok(rig, "set contrast 5");
        assert_int_equal(rig_sent(rig, ""), 3);
        assert_prints(rig, "undo; get contrast", "20\n");
        rig_free(rig);
    }
}

TEST(values_that_no_document_lists_are_saved_and_put_back)
{
    struct rig *rig = rig_new("NZ8", BY_LAN, "");
    assert_ok(rig,
              "raw 21 89 01 49 4E 4E 53 31 41 0A; snapshot s; raw 21 89 01 49 4E 4E 53 30 32 0A");
    assert_prints(rig, "get screen-size", "unknown (02)\n");
    assert_ok(rig, "restore s");
    assert_int_equal(rig_sent(rig, "21 89 01 49 4E 4E 53 31 41 0A"), 1);
    rig_free(rig);
}

/* As when a cable is moved: the old connection is gone. */
static void swap_projector(struct rig *rig, const char *model, const char *mac)
{
    struct loop *loop = rig->loop;
    struct identity identity;
    assert_true(identity_find(model, &identity, &rig->error));
    task_stop(rig->sim.server);
    rig->sim.server = NULL;
    rig->sim.identity = identity;
    truth_load(&rig->sim, &(struct truth){0});
    sim_put_first(&rig->sim, "mac-address", mac);
    task_sleep(loop, SECONDS(1));
}

TEST(history_does_not_survive_another_projector)
{
    static const char *const others[][2] = {{"NZ8", "020000000002"}, {"NZ7", "020000000001"}};
    static const char *const lines[] = {"undo", "flip"};
    for (size_t i = 0; i < 4; i++) {
        struct rig *rig = filled("NZ8", BY_LAN, "");
        rig->context.history.on = true;
        assert_ok(rig, "mark; set contrast 44");
        swap_projector(rig, others[i % 2][0], others[i % 2][1]);
        assert_run(rig, lines[i / 2], STATUS_UNEXPECTED);
        assert_has(rig->error.text, "another projector");
        assert_int_equal(rig_operations(rig), 0);
        assert_prints(rig, "set tint 3; undo; get tint", "0\n");
        assert_run(rig, "undo", STATUS_UNEXPECTED);
        assert_string_equal(held(rig, "contrast").text, "0");
        rig_free(rig);
    }
}

static void swap_soon(void *argument)
{
    struct rig *rig = argument;
    if (task_sleep(rig->loop, SECONDS(6)))
        swap_projector(rig, "RS520", "020000000002");
}

TEST(job_leaves_a_projector_alone_that_takes_over_in_its_middle)
{
    struct rig *rig = filled("RS520", BY_LAN, "");
    struct task *swapper = task_start(rig->loop, swap_soon, rig);
    assert_run(rig, "snapshot --all-modes s", STATUS_UNEXPECTED);
    task_stop(swapper);
    assert_has(rig->error.text, "another projector now answers");
    assert_int_equal(rig->sim.cell_count, 1);
    assert_ok(rig, "status");
    assert_null(strstr(text_string(&rig->notices), "did not finish"));
    sim_put_first(&rig->sim, "mac-address", "020000000001");
    rig_restart(rig, 0);
    assert_ok(rig, "status");
    assert_has(rig->notices.data, "the snapshot of ");
    rig_free(rig);
}

TEST(single_set_caught_by_a_change_of_mode_names_and_keeps_what_it_also_sets)
{
    struct rig *rig = rig_new("NZ8", BY_LAN, "mode-change=set-lamp-power");
    rig->context.history.on = true;
    assert_run(rig, "set lamp-power high", STATUS_UNEXPECTED);
    assert_has(rig->error.text, "it also sets laser-power");
    assert_run(rig, "undo", STATUS_UNEXPECTED);
    assert_has(rig->error.text, "lamp-power with laser-power was passed over");
    rig_free(rig);
}

TEST(set_with_no_history_is_sent_once_and_says_so_if_its_place_moves)
{
    static const char *const cases[][4] = {
        {"NZ8", "mode-change=set-contrast", "set contrast 7", "natural to picture-mode hdr10"},
        {"RS45", "mode-change=set-contrast", "set contrast 7", "natural to picture-mode 3d"},
        {"NZ8", "mode-change=set-lamp-power", "set lamp-power high", "it also sets laser-power"},
        {"NZ8", "installation-change=set-mask-top", "set mask-top 9", "may be in either"}};
    EACH_LINK
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct rig *rig = rig_new(cases[i][0], wiring, "");
        if (strstr(cases[i][2], "mask"))
            assert_ok(rig,
                      "set installation-mode 2; set mask on; set installation-mode 1; set mask on");
        rig_faults(rig, cases[i][1]);
        assert_run(rig, cases[i][2], STATUS_UNEXPECTED);
        assert_has(rig->error.text, cases[i][3]);
        assert_int_equal(rig_operations(rig), 1);
        assert_ok(rig, cases[i][2]);
        rig_free(rig);
    }
}

TEST(restore_says_so_when_a_later_write_takes_an_earlier_one_back)
{
    for (int right_at_first = 0; right_at_first < 2; right_at_first++) {
        struct rig *rig = rig_new("RS520", BY_LAN, "shared=contrast");
        put_file("s", "dila-snapshot 1\nmodel RS520\npicture-mode natural\ncontrast "
                      "5\n[picture-mode film]\ncontrast 9\n");
        assert_ok(rig, right_at_first ? "set contrast 9" : "set contrast 1");
        assert_run(rig, "restore s", STATUS_UNEXPECTED);
        assert_has(rig->notices.data,
                   "[picture-mode film] contrast is 5 at the end, though it was 9");
        assert_string_equal(held(rig, "picture-mode").text, "natural");
        rig_free(rig);
    }
}

TEST(all_modes_keeps_what_it_read_of_a_bank_that_it_then_cannot_select)
{
    struct rig *rig = rig_new("RS520", BY_LAN, "");
    assert_ok(rig, "set picture-mode user-1; set color-profile custom-1; set color-management on; "
                   "set cms-red-hue 17; set picture-mode natural");
    rig_faults(rig, "ignore=color-profile");
    assert_ok(rig, "snapshot --all-modes s");
    char *text = get_file("s");
    assert_has(text, "\ncms-red-hue 17\n");
    free(text);
    rig_free(rig);
}

TEST(ignored_stop_is_sent_until_it_is_acked_or_the_projector_is_off)
{
    EACH_LINK
    {
        struct rig *rig = rig_new("RS520", wiring, "deaf-stop=15");
        assert_ok(rig, "lens move zoom-tele 0.2");
        assert_null(rig->sim.motor);
        assert_in_range(rig->took, SECONDS(15), SECONDS(16));
        rig_faults(rig, "deaf-stop=3600");
        assert_run(rig, "lens move zoom-tele 0.2", STATUS_SILENT);
        assert_has(rig->error.text, "may still be running");
        assert_in_range(rig->took, SECONDS(25), SECONDS(27));
        rig_free(rig);
        rig = rig_new("RS520", wiring, "");
        assert_ok(rig, "get contrast lens-lock");
        rig_faults(rig, "restart=2");
        rig_run(rig, "lens move zoom-tele 0.2");
        assert_in_range(rig->took, 0, SECONDS(5));
        assert_prints(rig, "get power", "standby\n");
        rig_free(rig);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(undo_leaves_another_installation_mode_alone_and_names_it),
        cmocka_unit_test(restore_and_diff_leave_another_installation_mode_alone),
        cmocka_unit_test(change_of_installation_mode_at_any_frame_is_never_followed_by_the_lens),
        cmocka_unit_test(installation_mode_that_is_not_told_is_never_taken_for_the_one_in_use),
        cmocka_unit_test(forced_walk_through_untold_installation_modes_keeps_each_apart),
        cmocka_unit_test(set_takes_five_frames_and_an_ignored_one_is_exit_1_whatever_the_mac_does),
        cmocka_unit_test(values_that_no_document_lists_are_saved_and_put_back),
        cmocka_unit_test(history_does_not_survive_another_projector),
        cmocka_unit_test(job_leaves_a_projector_alone_that_takes_over_in_its_middle),
        cmocka_unit_test(single_set_caught_by_a_change_of_mode_names_and_keeps_what_it_also_sets),
        cmocka_unit_test(set_with_no_history_is_sent_once_and_says_so_if_its_place_moves),
        cmocka_unit_test(restore_says_so_when_a_later_write_takes_an_earlier_one_back),
        cmocka_unit_test(all_modes_keeps_what_it_read_of_a_bank_that_it_then_cannot_select),
        cmocka_unit_test(ignored_stop_is_sent_until_it_is_acked_or_the_projector_is_off),
    };
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}
