/* One stall, deaf spell, lost answer or change of mode, at every moment where it can fall, on both
 * links. */
#include "truth.h"

#include "projector/poller.h"
#include "sim/weather.h"

#include <stdio.h>
#include <unistd.h>

#define HEAD "dila-snapshot 1\nmodel RS520\n"
#define SET_CONTRAST "21 89 01 50 4D 43 4E"

TEST(two_late_answers_shift_nothing)
{
    EACH_LINK for (int frame = 2; frame < 60; frame += 3) for (int gap = 1; gap < 4; gap++)
    {
        struct phrase faults =
            phrase_of("stall=%d:%s,stall=%d:3", frame, frame % 2 ? "0.3" : "1.3", frame + gap);
        struct rig *rig = filled("RS520", wiring, faults.text);
        assert_snapshot_is_right(rig, "snapshot s");
        rig_faults(rig, phrase_of("stall=1:1.3,stall=%d:3", 1 + gap).text);
        assert_prints(
            rig, "get contrast brightness",
            phrase_of("%s\n%s\n", held(rig, "contrast").text, held(rig, "brightness").text).text);
        rig_free(rig);
    }
}

TEST(restore_never_writes_over_the_mode_that_the_projector_went_to)
{
    EACH_LINK for (int frame = 1; frame < 260; frame += 3)
    {
        struct rig *rig = filled("RS520", wiring, "");
        struct truth wanted = truth_of(&rig->sim);
        assert_ok(rig,
                  "snapshot s; set contrast 1; set tint 2; set gain-red -3; set lamp-power high");
        rig_faults(rig, phrase_of("mode-change=%d", frame).text);
        if (rig_run(rig, "restore s") == STATUS_OK) {
            assert_holds(rig, &wanted);
        } else {
            assert_has(rig->notices.data, "may have gone to picture-mode hdr");
            truth_free(&wanted);
        }
        rig_free(rig);
    }
}

TEST(write_that_went_to_another_place_is_reported_with_both_places)
{
    EACH_LINK
    {
        struct rig *rig = filled("RS520", wiring, "mode-change=set-contrast");
        put_file("s", HEAD "picture-mode natural\ncontrast 44\ntint 45\n");
        assert_run(rig, "restore s", STATUS_UNEXPECTED);
        assert_has(
            rig->notices.data,
            "contrast 44 was meant for picture-mode natural and may have gone to picture-mode hdr");
        assert_prints(rig, "get picture-mode contrast tint", "natural\n44\n45\n");
        assert_run(rig, "set picture-mode hdr; expect tint 45", STATUS_UNEXPECTED);
        rig_free(rig);
    }
}

#define LASER_HIGH "dila-snapshot 1\nmodel NZ8\npicture-mode natural\nlamp-power high\n"

TEST(what_a_write_also_sets_is_named_when_the_job_fails)
{
    EACH_LINK
    {
        struct rig *rig = rig_new("NZ8", wiring, "mode-change=set-contrast");
        put_file("s", LASER_HIGH "contrast 44\n");
        assert_run(rig, "restore s", STATUS_UNEXPECTED);
        assert_has(rig->notices.data, "[picture-mode natural] laser-power is 100, and was 0");
        rig_free(rig);

        rig = rig_new("NZ8", wiring, "mode-change=set-lamp-power");
        assert_run(rig, "restore s", STATUS_UNEXPECTED);
        assert_has(rig->notices.data, "is not known; it also sets laser-power");
        rig_free(rig);
    }
}

TEST(what_a_stray_write_also_set_is_put_back_with_it)
{
    static const char *const levels[] = {"low", "high"};
    EACH_LINK for (size_t i = 0; i < COUNT_OF(levels); i++)
    {
        struct rig *rig = rig_new("NZ8", wiring, "");
        put_file("s", LASER_HIGH);
        assert_ok(rig, phrase_of("set picture-mode hdr10; set lamp-power %s; set laser-power 37",
                                 levels[i])
                           .text);
        rig_faults(rig, "mode-change=set-lamp-power");
        assert_ok(rig, "restore s");
        assert_prints(rig, "get picture-mode lamp-power laser-power", "natural\nhigh\n100\n");
        assert_prints(rig, "set picture-mode hdr10; get lamp-power laser-power",
                      phrase_of("%s\n37\n", levels[i]).text);
        rig_free(rig);
    }
}

TEST(unknown_place_is_not_taken_for_the_one_in_use)
{
    EACH_LINK
    {
        struct rig *rig = filled("RS520", wiring, "");
        put_file("s", HEAD "unread picture-mode no answer\ncontrast 44\nlogo on\n");
        assert_run(rig, "restore s", STATUS_UNEXPECTED);
        assert_int_equal(rig_sent(rig, SET_CONTRAST), 0);
        assert_has(rig->notices.data, "does not say under which picture-mode");
        assert_prints(rig, "restore s --force", "set contrast 44\n");

        struct truth before = truth_of(&rig->sim);
        rig->context.history.on = true;
        rig_faults(rig, "lost-frame=picture-mode");
        assert_ok(rig, "set contrast 3");
        sim_put_first(&rig->sim, "picture-mode", "film");
        rig_faults(rig, "lost-frame=picture-mode");
        assert_prints(rig, "undo; get picture-mode; set picture-mode natural", "film\n");
        assert_holds(rig, &before);
        rig_free(rig);
    }
}

TEST(snapshot_waits_out_any_spell_and_says_so)
{
    static const char *const spells[] = {"deaf-picture=%d:4", "deaf=%d:19", "signal-drop=%d:12",
                                         "stall=%d:4", "lost-ack=%d"};
    EACH_LINK for (size_t i = 0; i < COUNT_OF(spells); i++) for (int frame = 1; frame < 90;
                                                                 frame += 4)
    {
        struct rig *rig =
            filled(frame % 8 == 1 ? "RS520" : "NZ8", wiring, phrase_of(spells[i], frame).text);
        assert_snapshot_is_right(rig, "snapshot s");
        if (rig->took > SECONDS(15))
            assert_has(rig->notices.data, "waiting for up to 25 s");
        rig_free(rig);
    }
}

TEST(snapshot_with_new_holes_keeps_the_older_file)
{
    struct rig *rig = filled("RS520", BY_LAN, "");
    remove("s");
    assert_ok(rig, "snapshot s; snapshot s");
    assert_int_not_equal(access("s.older", F_OK), 0);
    char *whole = get_file("s");
    assert_ok(rig, "set low-latency on; snapshot s");
    assert_has(rig->notices.data, "kept as s.older");
    char *kept = get_file("s.older");
    assert_string_equal(kept, whole);
    free(kept);
    free(whole);
    rig_free(rig);
}

TEST(jobs_ride_out_deafness_after_each_mode_change)
{
    EACH_LINK
    {
        struct rig *rig = filled("RS520", wiring, "deaf-after-mode");
        struct truth wanted = truth_of(&rig->sim);
        assert_snapshot_is_right(rig, "snapshot --all-modes s");
        assert_ok(
            rig,
            "set contrast 1; set picture-mode hdr; set tint 2; set picture-mode film; restore s");
        assert_holds(rig, &wanted);
        assert_prints(rig, "set contrast 49; undo; redo; get contrast", "49\n");
        sim_put_first(&rig->sim, "picture-mode", "film");
        assert_prints(rig, "undo; get picture-mode", "film\n");
        wanted = truth_of(&rig->sim);
        assert_ok(rig, "selftest --yes");
        assert_holds(rig, &wanted);
        rig_free(rig);
    }
}

TEST(curve_put_writes_all_three_colours_or_none)
{
    EACH_LINK for (int moment = 1; moment < 60; moment++)
    {
        struct rig *rig = filled("RS520", wiring,
                                 moment % 2 ? phrase_of("deaf=%d:3.5", moment / 2 + 1).text : "");
        struct truth before = truth_of(&rig->sim);
        assert_ok(rig, "curve make g --gamma 2.4");
        rig_interrupt(rig, moment % 2 ? 0 : MS(12) * moment);
        enum status status = rig_run(rig, "curve put g");
        if (status == STATUS_OK) {
            assert_ok(rig, "curve get -");
            assert_has(rig->out.data, "\n128,482,482,482\n");
            truth_free(&before);
        } else {
            assert_int_equal(status, STATUS_CANCELLED);
            assert_holds(rig, &before);
        }
        rig_free(rig);
    }
}

TEST(dead_link_ends_a_job_in_bounded_time_and_says_what_is_where)
{
    EACH_LINK
    {
        struct rig *rig = filled("RS520", wiring, "deaf=set-picture-mode:3600");
        assert_run(rig, "snapshot --all-modes s", STATUS_SILENT);
        assert_in_range(rig->took, SECONDS(25), SECONDS(70));
        assert_has(rig->notices.data, "left ");
        assert_has(rig->notices.data, "and was ");
        rig_free(rig);
        rig = filled("RS520", wiring, "deaf=20:3600");
        rig_interrupt(rig, SECONDS(6));
        assert_run(rig, "snapshot s", STATUS_CANCELLED);
        assert_in_range(rig->took, 0, MS(6100));
        rig_free(rig);
    }
}

TEST(one_slow_answer_stretches_no_later_probe_and_settles_no_capacity)
{
    EACH_LINK
    {
        struct rig *calm = filled("RS45", wiring, "");
        assert_ok(calm, "snapshot s");
        for (int frame = 1; frame < 12; frame++) {
            struct rig *rig = filled("RS45", wiring, phrase_of("stall=%d:4", frame).text);
            assert_snapshot_is_right(rig, "snapshot s");
            assert_in_range(rig->took, 0, calm->took + SECONDS(6));
            assert_int_not_equal(session_status(rig->session)->capacity, CAPACITY_ONE);
            rig_free(rig);
        }
        rig_free(calm);
    }
}

TEST(motor_runs_no_longer_for_a_lost_ack)
{
    EACH_LINK for (int lost = 1; lost < 3; lost++)
    {
        struct rig *rig = rig_new("RS520", wiring, "");
        assert_ok(rig, "get contrast lens-lock");
        rig_faults(rig, lost == 1 ? "lost-ack=set-zoom-tele"
                                  : "lost-ack=set-zoom-tele,lost-ack=set-zoom-tele");
        rig_run(rig, "lens move zoom-tele 0.2");
        assert_null(rig->sim.motor);
        assert_in_range(rig->motor_ran, 1, MS(300));
        rig_free(rig);
    }
}

TEST(flip_keeps_work_in_a_bank_that_both_states_share)
{
    EACH_LINK
    {
        struct rig *rig = filled("RS520", wiring, "");
        assert_ok(rig, "set color-temp custom-1; set picture-mode cinema; set color-temp custom-1; "
                       "set picture-mode natural");
        struct truth marked = truth_of(&rig->sim);
        assert_ok(rig, "mark; set gain-red -5; set picture-mode cinema; set gain-red -9");
        struct truth present = truth_of(&rig->sim);
        assert_ok(rig, "flip");
        assert_holds(rig, &marked);
        runner_leave(&rig->context, true);
        assert_holds(rig, &present);
        rig_free(rig);
    }
}

TEST(flip_that_cannot_go_back_leaves_a_file_that_can)
{
    struct rig *rig = filled("RS520", BY_LAN, "");
    assert_ok(rig, "mark; set contrast 44; set gain-red -9");
    struct truth present = truth_of(&rig->sim);
    assert_ok(rig, "flip");
    runner_leave(&rig->context, false);
    struct phrase line = phrase_of("restore %s", rig->context.history.rescue_path);
    assert_has(rig->notices.data, line.text);
    rig_restart(rig, 0);
    assert_ok(rig, line.text);
    assert_holds(rig, &present);
    rig_free(rig);
}

TEST(absolute_writes_are_sent_again_until_they_take)
{
    EACH_LINK
    {
        struct rig *rig = rig_new("RS520", wiring, "deaf=set-contrast:20");
        rig_restart(rig, SECONDS(30));
        assert_prints(rig, "set contrast 41; get contrast", "41\n");
        rig_free(rig);
        rig = rig_new("X30", wiring, "power-tries=3");
        rig->sim.power = POWER_STANDBY;
        assert_ok(rig, "set power on");
        assert_int_equal(rig_sent(rig, "21 89 01 50 57 31 0A"), 3);
        rig_free(rig);
        rig = rig_new("X30", wiring, "power-tries=99");
        rig->sim.power = POWER_STANDBY;
        assert_run(rig, "set power on", STATUS_SILENT);
        assert_null(strstr(rig->error.text, "starts it"));
        rig_free(rig);
    }
}

TEST(leading_wait_covers_a_projector_that_is_not_there_yet)
{
    static const char *const lines[] = {"wait power on 40", "wait power on 40; set contrast 3"};
    EACH_LINK for (size_t i = 0; i < COUNT_OF(lines); i++)
    {
        struct rig *rig = rig_new("RS520", wiring, wiring == BY_LAN ? "held=30" : "deaf=1:30");
        assert_ok(rig, lines[i]);
        rig_free(rig);
        rig = rig_new("RS520", wiring, wiring == BY_LAN ? "held=300" : "deaf=1:300");
        assert_int_not_equal(rig_run(rig, lines[i]), STATUS_OK);
        assert_in_range(rig->took, SECONDS(40), SECONDS(50));
        rig_free(rig);
    }
}

TEST(hashed_password_goes_first_and_may_be_given_as_the_hash)
{
    static const char *const passwords[] = {
        "secret12", "190e4c9d3783cbcbc0215ef3dd93c7903a7ff0b0b4e7ac165cd16632fee5488c",
        "190E4C9D3783CBCBC0215EF3DD93C7903A7FF0B0B4E7AC165CD16632FEE5488C"};
    for (size_t i = 0; i < COUNT_OF(passwords); i++) {
        struct rig *rig = rig_new("NZ900", BY_LAN, "");
        rig->sim.password = "secret12";
        session_set_password(rig->session, passwords[i]);
        assert_prints(rig, "get power", "on\n");
        assert_null(strstr(text_string(&rig->news), "PJNAK"));
        rig_free(rig);
    }
}

TEST(what_tells_of_the_signal_is_soon_marked_or_new)
{
    static const char *const names[] = {"source", "resolution-h", "resolution-v",
                                        "hdr",    "contrast",     "tint",
                                        "color",  "gain-red",     "gain-blue"};
    EACH_LINK for (int busy = 0; busy < 2; busy++)
    {
        struct rig *rig = filled("NZ8", wiring, "");
        struct poller poller;
        struct wanted wanted = {0};
        for (size_t i = 0; i < COUNT_OF(names); i++)
            wanted_add(&wanted, setting_named(names[i]));
        poller_start(&poller, &rig->projector);
        poller_want(&poller, &wanted);
        assert_ok(rig, busy ? "sleep 3" : "sleep 30");
        weather_change_signal(&rig->sim);
        assert_ok(rig, busy ? "sleep 2.5" : "sleep 7");
        for (size_t i = 0; i < COUNT_OF(names); i++)
            assert_string_equal(
                value_text(&projector_reading(&rig->projector, wanted.items[i])->value,
                           &rig->sim.identity)
                    .text,
                held(rig, names[i]).text);
        poller_stop(&poller);
        rig_free(rig);
    }
}

TEST(all_modes_reads_a_shared_bank_once)
{
    struct rig *rig = filled("RS520", BY_LAN, "");
    assert_snapshot_is_right(rig, "snapshot --all-modes s");
    assert_int_equal(rig_sent(rig, "3F 89 01 50 4D 44 52 0A"), 3);
    rig_free(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(two_late_answers_shift_nothing),
        cmocka_unit_test(restore_never_writes_over_the_mode_that_the_projector_went_to),
        cmocka_unit_test(write_that_went_to_another_place_is_reported_with_both_places),
        cmocka_unit_test(what_a_write_also_sets_is_named_when_the_job_fails),
        cmocka_unit_test(what_a_stray_write_also_set_is_put_back_with_it),
        cmocka_unit_test(unknown_place_is_not_taken_for_the_one_in_use),
        cmocka_unit_test(snapshot_waits_out_any_spell_and_says_so),
        cmocka_unit_test(snapshot_with_new_holes_keeps_the_older_file),
        cmocka_unit_test(jobs_ride_out_deafness_after_each_mode_change),
        cmocka_unit_test(curve_put_writes_all_three_colours_or_none),
        cmocka_unit_test(dead_link_ends_a_job_in_bounded_time_and_says_what_is_where),
        cmocka_unit_test(one_slow_answer_stretches_no_later_probe_and_settles_no_capacity),
        cmocka_unit_test(motor_runs_no_longer_for_a_lost_ack),
        cmocka_unit_test(flip_keeps_work_in_a_bank_that_both_states_share),
        cmocka_unit_test(flip_that_cannot_go_back_leaves_a_file_that_can),
        cmocka_unit_test(absolute_writes_are_sent_again_until_they_take),
        cmocka_unit_test(leading_wait_covers_a_projector_that_is_not_there_yet),
        cmocka_unit_test(hashed_password_goes_first_and_may_be_given_as_the_hash),
        cmocka_unit_test(what_tells_of_the_signal_is_soon_marked_or_new),
        cmocka_unit_test(all_modes_reads_a_shared_bank_once),
    };
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}
