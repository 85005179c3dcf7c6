/* What dila remembers as unanswered may save time, and may never cost a value. */
#include "truth.h"

#include <glob.h>

#define ASK_TINT "3F 89 01 50 4D 54 49 0A"

static size_t frames_of_a_snapshot(struct rig *rig)
{
    rig_restart(rig, 0);
    assert_snapshot_is_right(rig, "snapshot s");
    return rig_sent(rig, "");
}

static size_t frames_of_the_third(struct rig *rig)
{
    frames_of_a_snapshot(rig);
    frames_of_a_snapshot(rig);
    return frames_of_a_snapshot(rig);
}

static void overwrite_cache(const char *text)
{
    glob_t found;
    assert_int_equal(glob("dila/*.cache", 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++)
        put_file(found.gl_pathv[i], text);
    globfree(&found);
}

TEST(silence_is_remembered_once_two_runs_agree_and_for_that_projector_alone)
{
    struct rig *rig = filled("RS45", BY_LAN, "");
    size_t first = frames_of_a_snapshot(rig);
    assert_int_equal(frames_of_a_snapshot(rig), first);
    assert_in_range(frames_of_a_snapshot(rig), 1, first / 4);
    sim_put_first(&rig->sim, "firmware", "0200PJ");
    assert_int_equal(frames_of_a_snapshot(rig), first);
    assert_in_range(frames_of_the_third(rig), 1, first / 4);
    sim_put_first(&rig->sim, "mac-address", "020000000002");
    assert_int_equal(frames_of_a_snapshot(rig), first);
    assert_in_range(frames_of_the_third(rig), 1, first / 4);
    overwrite_cache("contrast 0 2\n\xff\xfe");
    assert_int_equal(frames_of_a_snapshot(rig), first);
    assert_in_range(frames_of_the_third(rig), 1, first / 4);
    assert_ok(rig, "doctor");
    assert_int_equal(frames_of_a_snapshot(rig), first);

    struct phrase home = phrase_of("%s", getenv("XDG_CACHE_HOME"));
    setenv("XDG_CACHE_HOME", phrase_of("%s/s", home.text).text, 1);
    size_t unwritable = frames_of_the_third(rig);
    setenv("XDG_CACHE_HOME", home.text, 1);
    assert_int_equal(unwritable, first);
    rig_free(rig);
}

TEST(silence_in_one_picture_mode_or_kind_of_signal_says_nothing_of_another)
{
    for (int by_signal = 0; by_signal < 2; by_signal++) {
        struct rig *rig = filled("NZ800", BY_LAN, "mute=tint");
        for (int run = 0; run < 3; run++) {
            rig_restart(rig, 0);
            assert_ok(rig, "snapshot s");
        }
        rig_faults(rig, "");
        sim_put_first(&rig->sim, by_signal ? "hdr" : "picture-mode", by_signal ? "hdr" : "cinema");
        frames_of_a_snapshot(rig);
        rig_free(rig);
    }
}

TEST(two_jobs_of_one_run_are_one_run)
{
    struct rig *rig = filled("RS45", BY_LAN, "");
    assert_ok(rig, "snapshot s; snapshot s");
    frames_of_a_snapshot(rig);
    assert_in_range(rig_sent(rig, ASK_TINT), 2, 9);
    rig_free(rig);
}

TEST(one_answer_voids_all_that_is_remembered_and_costs_no_value)
{
    for (int runs = 2; runs < 12; runs += 3) {
        struct rig *rig = filled("NZ800", BY_LAN, "");
        rig->sim.answers = ANSWERS_DOCUMENTED;
        for (int i = 0; i < runs; i++)
            frames_of_a_snapshot(rig);
        rig->sim.answers = ANSWERS_UNVERIFIED;
        frames_of_a_snapshot(rig);
        rig_free(rig);
    }
}

TEST(each_remembered_setting_gets_its_turn_to_be_asked_and_one_that_is_named_always_is)
{
    struct rig *rig = filled("RS45", BY_LAN, "");
    size_t asked = 0;
    frames_of_the_third(rig);
    for (int run = 0; run < 80; run++) {
        frames_of_a_snapshot(rig);
        asked += rig_sent(rig, ASK_TINT);
    }
    assert_in_range(asked, 1, 3);
    assert_run(rig, "get tint", STATUS_UNSUPPORTED);
    assert_in_range(rig_sent(rig, ASK_TINT), 2, 9);
    rig_free(rig);
}

TEST(selector_is_never_remembered_and_its_family_is_not_probed_while_it_is_silent)
{
    struct rig *rig = filled("NZ800", BY_LAN, "mute=gamma");
    for (int run = 0; run < 3; run++) {
        rig_restart(rig, 0);
        assert_ok(rig, "snapshot s");
        assert_int_equal(rig_sent(rig, "3F 89 01 50 4D 46 52 0A"), 0);
    }
    rig_faults(rig, "");
    frames_of_a_snapshot(rig);
    rig_free(rig);
}

TEST(two_lost_enquiries_cost_nothing)
{
    static const char *const names[] = {"gamma", "contrast", "tone-red", "cms-blue-hue"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        struct rig *rig = filled("NZ800", BY_LAN,
                                 phrase_of("lost-frame=%s,lost-frame=%s", names[i], names[i]).text);
        frames_of_a_snapshot(rig);
        rig_free(rig);
    }
}

TEST(nothing_is_remembered_with_no_signal_or_from_the_demo)
{
    for (int demo = 0; demo < 2; demo++) {
        struct rig *rig = filled("RS45", BY_LAN, demo ? "" : "no-signal");
        for (int run = 0; run < 3; run++) {
            rig_restart(rig, 0);
            rig->projector.simulated = demo;
            remove("s");
            assert_ok(rig, "snapshot s");
        }
        glob_t found;
        assert_int_equal(glob("dila/*.cache", 0, NULL, &found), GLOB_NOMATCH);
        rig_free(rig);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(silence_is_remembered_once_two_runs_agree_and_for_that_projector_alone),
        cmocka_unit_test(silence_in_one_picture_mode_or_kind_of_signal_says_nothing_of_another),
        cmocka_unit_test(two_jobs_of_one_run_are_one_run),
        cmocka_unit_test(one_answer_voids_all_that_is_remembered_and_costs_no_value),
        cmocka_unit_test(
            each_remembered_setting_gets_its_turn_to_be_asked_and_one_that_is_named_always_is),
        cmocka_unit_test(
            selector_is_never_remembered_and_its_family_is_not_probed_while_it_is_silent),
        cmocka_unit_test(two_lost_enquiries_cost_nothing),
        cmocka_unit_test(nothing_is_remembered_with_no_signal_or_from_the_demo),
    };
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}
