/* The set-up check, the meter's correction and HDR, judged by the simulator's true light. */
#include "judge.h"
#include "truth.h"

#include "format/user/curve_file.h"
#include "sim/weather.h"

#include <math.h>

static void assert_greys(const struct theatre *theatre, double gamma, double mean, double worst)
{
    const struct judgement greys = judge_greys(&theatre->display, gamma);
    if (greys.mean > mean || greys.worst > worst || greys.contrast < 0.95 ||
        (gamma >= 0 && !greys.ends_rise))
        fail_msg("mean %.2f, worst %.2f, contrast %.3f, ends %d", greys.mean, greys.worst,
                 greys.contrast, greys.ends_rise);
}

static void assert_stops(struct theatre *theatre, const char *line, const char *cause)
{
    struct truth before = truth_of(&theatre->rig->sim);
    assert_run(theatre->rig, line, STATUS_UNEXPECTED);
    assert_has(theatre->rig->error.text, cause);
    assert_holds(theatre->rig, &before);
}

#define FACTORY_STATE                                                                        \
    "set gamma-value 2.4; set gamma 2.4; set dynamic-control mode-1; set brightness 6; set " \
    "contrast -4"

TEST(one_command_goes_from_the_factory_state_to_a_right_picture_and_its_backup_goes_back)
{
    struct theatre *theatre = theatre_new("NZ8", BY_LAN, 1);
    struct rig *rig = theatre->rig;
    theatre_make_real(theatre);
    assert_ok(rig, FACTORY_STATE);
    struct truth before = truth_of(&rig->sim);
    assert_stops(theatre, "calibrate --dry-run", "calibrate --bank custom-1");
    assert_ok(rig, "calibrate --dry-run --bank Custom1");
    assert_has(rig->out.data, "hold  laser dimming is on");
    assert_has(rig->out.data, "set   brightness goes from 6 to 0");
    assert_int_equal(theatre->readings + rig_operations(rig), 0);
    assert_ok(rig, "calibrate --bank custom-1 --output r.html");
    assert_greys(theatre, 0, 0.5, 1.5);
    const char *path = strstr(rig->notices.data, "is saved in ") + strlen("is saved in ");
    const struct phrase restore = phrase_of("restore %.*s", (int)strcspn(path, "\n"), path);
    assert_prints(rig, "get gamma color-temp dynamic-control brightness",
                  "custom-1\ncustom-1\nmode-1\n0\n");
    char *page = get_file("r.html");
    assert_has(page, "laser dimming is on, and is held off");
    free(page);
    assert_ok(rig, restore.text);
    assert_holds(rig, &before);
    theatre_free(theatre);
}

TEST(rooms_as_they_are_found_end_right_or_name_their_cause)
{
    size_t fit = 0, right = 0;
    for (unsigned seed = 1; seed <= 60; seed++) {
        const struct found_room room = room_draw(seed);
        const struct verdict verdict = room_calibrate(&room);
        if (verdict.fault)
            fail_msg("room %u: %s: %s", seed, verdict.fault, room.theatre->rig->error.text);
        fit += !verdict.must_stop;
        right += !verdict.must_stop && verdict.succeeded;
        theatre_free(room.theatre);
    }
    assert_in_range(fit, 20, 40);
    assert_in_range(right, fit - 1, fit);
}

TEST(knock_at_any_reading_stops_it_or_comes_too_late_to_matter)
{
    size_t stopped = 0;
    for (size_t at = 4; at <= 108; at++) {
        struct theatre *theatre = theatre_new(at % 3 ? "NZ8" : "RS45", BY_LAN, 2);
        assert_ok(theatre->rig, at % 3 ? FACTORY_STATE : "set gamma normal");
        theatre->room.knocked_at = at;
        const struct verdict verdict = room_calibrate(
            &(struct found_room){theatre, at % 3 == 1 ? "calibrate --bank custom-1 --luminance 40"
                                                      : "calibrate --bank custom-1"});
        if (verdict.fault)
            fail_msg("at %zu: %s: %s", at, verdict.fault, theatre->rig->error.text);
        stopped += !verdict.succeeded;
        theatre_free(theatre);
    }
    assert_in_range(stopped, 85, 105);
}

TEST(black_and_white_are_found_by_the_meter_and_a_lamp_stops_it)
{
    for (enum source_range source = SOURCE_VIDEO; source <= SOURCE_FULL; source++) {
        struct theatre *theatre = theatre_new("NZ8", BY_LAN, 3);
        theatre->display.source = source;
        assert_ok(theatre->rig, "set input-level enhanced; calibrate");
        assert_has(theatre->rig->notices.data,
                   source == SOURCE_FULL ? "at 0 and 255" : "at 16 and 235");
        assert_greys(theatre, 0, 0.3, 0.8);
        theatre->room.stray = 0.05;
        assert_stops(theatre, "calibrate", "light in the room");
        rig_run(theatre->rig, "calibrate --force");
        assert_has(theatre->rig->notices.data, "warning: black is lifted");
        theatre_free(theatre);
    }
}

TEST(black_stays_0_under_the_floor_of_a_meter_and_contrast_is_then_a_bound)
{
    for (unsigned seed = 1; seed <= 12; seed++) {
        struct theatre *theatre = theatre_new("NZ8", BY_LAN, seed);
        theatre->room.noise_floor = seed % 2 ? 0.008 : 5e-5;
        theatre->room.least_seen = seed % 2 ? 0 : 0.02;
        assert_ok(theatre->rig, "calibrate");
        for (size_t color = 0; color < COLORS; color++) {
            const struct value table = sim_get(&theatre->rig->sim, curve_setting(color));
            assert_int_equal(value_table_entry(&table, 0), 0);
        }
        assert_greys(theatre, 0, seed % 2 ? 0.6 : 0.5, 1.5); /* that floor is above black itself */
        if (seed % 2 == 0)
            assert_has(theatre->rig->out.data, "over ");
        theatre_free(theatre);
    }
}

TEST(meter_that_is_off_on_this_light_is_matched_and_then_gives_a_right_picture)
{
    struct theatre *theatre = theatre_new("NZ8", BY_LAN, 4);
    struct rig *rig = theatre->rig;
    theatre->room.meter_error =
        (struct matrix){{{1.04, -0.01, 0.005}, {0.02, 0.97, 0}, {0, 0.02, 0.95}}};
    assert_ok(rig, "calibrate");
    assert_true(judge_greys(&theatre->display, 0).mean > 3);
    assert_ok(rig, "match-meter laser.ccmx --json");
    assert_true(strtod(strstr(rig->out.data, "before\":") + 8, NULL) > 2);
    assert_true(strtod(strstr(rig->out.data, "after\":") + 7, NULL) < 0.3);
    assert_ok(rig, "calibrate --correction laser.ccmx --output r.html");
    assert_greys(theatre, 0, 0.4, 0.9);
    char *page = get_file("r.html");
    assert_has(page, "laser.ccmx");
    free(page);
    theatre_free(theatre);
}

#define CCMX_HEAD \
    "CCMX\nCOLOR_REP \"XYZ\"\nBEGIN_DATA_FORMAT\nXYZ_X XYZ_Y XYZ_Z\nEND_DATA_FORMAT\nBEGIN_DATA\n"

TEST(file_that_cannot_be_a_correction_is_refused)
{
    static const char *const cases[][2] = {
        {CCMX_HEAD "0 0 0\n0 0 0\n0 0 0\nEND_DATA\n", "cannot be a correction"},
        {CCMX_HEAD "0 1 0\n1 0 0\n0 0 1\nEND_DATA\n", "cannot be a correction"},
        {CCMX_HEAD "1 0 0\n0 1 0\nEND_DATA\n", "has 2 rows"},
        {"CCSS\nSPECTRAL_BANDS \"401\"\nBEGIN_DATA\n", "spotread:-X"},
        {"1,0,0\n", "no .ccmx"}};
    struct theatre *theatre = theatre_new("NZ8", BY_LAN, 4);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        put_file("c.ccmx", cases[i][0]);
        assert_run(theatre->rig, "calibrate --correction c.ccmx", STATUS_USAGE);
        assert_has(theatre->rig->error.text, cases[i][1]);
    }
    put_file("c.ccmx", CCMX_HEAD "0.5 0 0\n0 0.5 0\n0 0 0.5\nEND_DATA\n");
    assert_ok(theatre->rig, "measure --correction c.ccmx --json --points 3");
    assert_float_equal(strtod(strstr(theatre->rig->out.data, "\"white\":") + 8, NULL),
                       display_light(&theatre->display, patch_grey(1)).of[1] / 2, 0.3);
    theatre_free(theatre);
}

TEST(kind_of_signal_picture_mode_and_colour_profile_are_checked)
{
    struct theatre *theatre = theatre_new("NZ8", BY_LAN, 5);
    struct rig *rig = theatre->rig;
    theatre->room.patterns.send_signal = NULL;
    assert_stops(theatre, "calibrate --eotf pq", "the signal is SDR and the aim PQ");
    weather_set_signal(&rig->sim, SIM_SIGNAL_PQ);
    assert_stops(theatre, "calibrate", "the signal is HDR and the aim SDR");
    assert_ok(rig, "set picture-mode frame-adapt-hdr");
    assert_stops(theatre, "calibrate --eotf hlg", "aim HLG");
    assert_has(rig->error.text,
               "; and picture mode frame-adapt-hdr has no gamma of its own; these have: hdr10");
    assert_int_equal(theatre->readings, 0);
    assert_ok(rig, "set picture-mode hdr10; set color-profile bt-709");
    assert_stops(theatre, CALIBRATE_HDR, "the colours cannot come right");
    assert_has(rig->error.text, "choose bt-2020-");
    theatre_free(theatre);
    theatre = theatre_new("RS520", BY_LAN, 5);
    theatre->room.patterns.send_signal = NULL;
    assert_ok(theatre->rig, "calibrate --eotf pq --dry-run");
    assert_has(theatre->rig->out.data, "has not told whether the signal is PQ");
    theatre_free(theatre);
}

TEST(hdr_is_right_by_true_light_and_costs_no_colour)
{
    for (unsigned seed = 1; seed <= 4; seed++) {
        struct theatre *theatre = theatre_new("NZ8", BY_LAN, seed);
        assert_ok(theatre->rig, CALIBRATE_HDR " --patches saturation,colorchecker");
        assert_has(theatre->rig->out.data, "dE ITP");
        assert_has(theatre->rig->out.data, "% of P3");
        assert_string_equal(held(theatre->rig, "picture-mode").text, "natural");
        weather_set_signal(&theatre->rig->sim, SIM_SIGNAL_PQ);
        assert_greys(theatre, JUDGE_PQ, 0.6, 2);
        assert_true(judge_hdr_pictures(&theatre->display) < 1);
        const double area = judge_area(&theatre->display);
        theatre->display.inert_color_management = true;
        assert_true(area > 0.99 * judge_area(&theatre->display));
        theatre_free(theatre);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(
            one_command_goes_from_the_factory_state_to_a_right_picture_and_its_backup_goes_back),
        cmocka_unit_test(rooms_as_they_are_found_end_right_or_name_their_cause),
        cmocka_unit_test(knock_at_any_reading_stops_it_or_comes_too_late_to_matter),
        cmocka_unit_test(black_and_white_are_found_by_the_meter_and_a_lamp_stops_it),
        cmocka_unit_test(black_stays_0_under_the_floor_of_a_meter_and_contrast_is_then_a_bound),
        cmocka_unit_test(meter_that_is_off_on_this_light_is_matched_and_then_gives_a_right_picture),
        cmocka_unit_test(file_that_cannot_be_a_correction_is_refused),
        cmocka_unit_test(kind_of_signal_picture_mode_and_colour_profile_are_checked),
        cmocka_unit_test(hdr_is_right_by_true_light_and_costs_no_colour),
    };
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}
