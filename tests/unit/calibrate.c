/* measure and calibrate on simulated displays, judged by their true light. */
#include "judge.h"
#include "truth.h"

#include "sim/weather.h"

#include <math.h>
#include <stdlib.h>

#define WRITE_RED_TABLE "21 89 01 50 4D 44 52"

static void assert_calibrated(const struct theatre *theatre, double gamma)
{
    const struct judgement greys = judge_greys(&theatre->display, gamma);
    if (greys.mean > 0.3 || greys.worst > 0.8 || greys.light < 0.97)
        fail_msg("mean %.2f, worst %.2f, light %.3f", greys.mean, greys.worst, greys.light);
}

/* Frees `before`. */
static void assert_put_back(const struct theatre *theatre, struct truth *before)
{
    const struct cell *cell = truth_differs(before, &theatre->rig->sim, NULL);
    if (cell)
        fail_msg("%s is left changed, after %zu readings: %s", cell->row->name, theatre->readings,
                 theatre->rig->error.text);
    assert_in_range(rig_sent(theatre->rig, WRITE_RED_TABLE), 0, 5);
    truth_free(before);
}

TEST(measure_changes_nothing_and_saves_what_it_read)
{
    struct theatre *theatre = theatre_new("NZ8", BY_WIRE, 1);
    assert_ok(theatre->rig, "measure m.ti3 --points 11 --gamut p3; report m.ti3 --output m.html");
    assert_int_equal(rig_operations(theatre->rig), 0);
    assert_in_range(theatre->readings, 17, 36);
    assert_has(theatre->rig->out.data, "grey 90 %");
    char *page = get_file("m.html");
    assert_has(page, "BT.1886, D65, P3");
    free(page);
    assert_run(theatre->rig, "report m.ti3 --output m.ti3", STATUS_USAGE);
    theatre_free(theatre);
}

TEST(calibration_meets_its_goals_on_each_input_level_and_from_any_start)
{
    static const char *const starts[] = {
        "set input-level standard", "set input-level enhanced", "set input-level super-white",
        "set gain-red -90; set gain-blue -20; curve make c --gamma 3; curve put c",
        "curve make c --eotf pq --peak 100; curve put c"};
    for (unsigned seed = 0; seed < 2 * COUNT_OF(starts); seed++) {
        struct theatre *theatre = theatre_new("RS520", seed % 2 ? BY_LAN : BY_WIRE, 1000 + seed);
        assert_ok(theatre->rig, starts[seed / 2]);
        assert_ok(theatre->rig, seed % 2 ? "calibrate" : "calibrate --gamma 2.4");
        assert_calibrated(theatre, seed % 2 ? 0 : 2.4);
        assert_in_range(theatre->readings, 60, 105);
        assert_in_range(rig_sent(theatre->rig, WRITE_RED_TABLE), 3, 4);
        theatre_free(theatre);
    }
}

TEST(gamut_brings_the_six_colours_in_and_undo_takes_it_all_back)
{
    struct theatre *theatre = theatre_new("NZ8", BY_LAN, 2);
    struct truth before = truth_of(&theatre->rig->sim);
    size_t reached = 0;
    theatre->rig->context.history.on = true;
    assert_true(judge_colors(&theatre->display, &(size_t){0}) > 5);
    assert_ok(theatre->rig, "calibrate --gamut bt709");
    assert_calibrated(theatre, 0);
    assert_true(judge_colors(&theatre->display, &reached) <= 1);
    assert_int_equal(reached, 6);
    assert_true(judge_pictures(&theatre->display) < 0.5);
    assert_ok(theatre->rig, "undo");
    assert_put_back(theatre, &before);
    theatre_free(theatre);
}

TEST(wide_gamuts_and_hdr_are_judged_by_what_is_in_reach)
{
    static const char *const aims[] = {
        "--gamut bt2020 --points 11", "--eotf pq --gamut bt2020",
        "--eotf pq --source-peak 1000 --source-black 0.005 --gamut p3 --patches saturation",
        /* No table can apply HLG's system gamma to the luminance alone. */
        "--eotf hlg --gamut bt2020 --patches colorchecker --tolerance 2,7"};
    for (unsigned i = 0; i < 2 * COUNT_OF(aims); i++) {
        struct theatre *theatre = theatre_new(i % 2 ? "NZ8" : "RS520", BY_LAN, 2 + i);
        if (i < 2)
            assert_ok(theatre->rig,
                      i ? "set color-profile bt-2020-normal" : "set color-profile bt-2020");
        assert_ok(theatre->rig, phrase_of("calibrate %s", aims[i / 2]).text);
        const char *end = strstr(theatre->rig->out.data,
                                 i / 2 == 2 ? " % of P3, in u'v'" : " % of BT.2020, in u'v'");
        assert_non_null(end);
        assert_in_range(strtod(end - strlen("70.0"), NULL), i / 2 == 2 ? 85 : 68,
                        i / 2 == 2 ? 99 : 78);
        theatre_free(theatre);
    }
}

TEST(what_stands_in_the_way_is_said_before_any_reading)
{
    static const struct {
        const char *model, *before, *message;
        enum status status;
    } cases[] = {{"RS520", "set gamma normal", "calibrate --bank custom-1", STATUS_UNEXPECTED},
                 {"NZ8", "set picture-mode frame-adapt-hdr",
                  "no gamma of its own; these have: cinema, natural", STATUS_UNEXPECTED},
                 {"NZ8", "set gamma 2.4", "calibrate --bank custom-1", STATUS_UNEXPECTED}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct theatre *theatre = theatre_new(cases[i].model, BY_WIRE, 1);
        assert_ok(theatre->rig, cases[i].before);
        assert_run(theatre->rig, "calibrate", cases[i].status);
        assert_has(theatre->rig->error.text, cases[i].message);
        assert_int_equal(theatre->readings + rig_operations(theatre->rig), 0);
        theatre_free(theatre);
    }
}

static size_t mishap_at;

static bool lose_meter(struct theatre *theatre, struct triple *light)
{
    (void)light;
    return theatre->readings < mishap_at;
}

static bool cap_meter(struct theatre *theatre, struct triple *light)
{
    if (theatre->readings >= mishap_at)
        *light = (struct triple){{0.001, 0.001, 0.001}};
    return true;
}

static bool freeze_patch(struct theatre *theatre, struct triple *light)
{
    if (theatre->readings >= mishap_at)
        *light = display_light(&theatre->display, patch_grey(0.6));
    return true;
}

static bool change_mode(struct theatre *theatre, struct triple *light)
{
    (void)light;
    if (theatre->readings == mishap_at)
        weather_change_signal(&theatre->rig->sim);
    return true;
}

static bool press_ctrl_c(struct theatre *theatre, struct triple *light)
{
    (void)light;
    if (theatre->readings == mishap_at)
        task_cancel(loop_task(theatre->rig->loop));
    return true;
}

TEST(mishap_at_any_reading_puts_everything_back_and_says_why)
{
    static const struct {
        bool (*meddle)(struct theatre *theatre, struct triple *light);
        const char *why;
    } mishaps[] = {{lose_meter, "the meter is gone"},
                   {cap_meter, "do not follow"},
                   {freeze_patch, ""},
                   {change_mode, "picture-mode changed"},
                   {press_ctrl_c, "cancelled"}};
    for (size_t i = 0; i < COUNT_OF(mishaps); i++) {
        for (mishap_at = 1 + i % 3; mishap_at < 200; mishap_at += 7) {
            struct theatre *theatre = theatre_new("RS520", mishap_at % 2 ? BY_LAN : BY_WIRE, 4);
            struct truth before = truth_of(&theatre->rig->sim);
            theatre->meddle = mishaps[i].meddle;
            const enum status status = rig_run(theatre->rig, "calibrate --gamut bt709");
            if (status == STATUS_OK && mishap_at > theatre->readings) {
                assert_true(mishap_at > 150);
                truth_free(&before);
                theatre_free(theatre);
                continue;
            }
            if (status == STATUS_OK)
                fail_msg("mishap %zu at reading %zu of %zu went unseen", i, mishap_at,
                         theatre->readings);
            assert_has(theatre->rig->error.text, mishaps[i].why);
            if (rig_operations(theatre->rig))
                assert_has(theatre->rig->notices.data, "everything is back as it was");
            assert_put_back(theatre, &before);
            theatre_free(theatre);
        }
    }
}

static bool turn_green(struct theatre *theatre, struct triple *light)
{
    /* So slowly that no two readings disagree. */
    light->of[1] *= 1 + 0.002 * (double)theatre->readings;
    return true;
}

TEST(result_worse_than_the_start_is_not_kept)
{
    struct theatre *theatre = theatre_new("RS520", BY_LAN, 5);
    assert_ok(theatre->rig, "calibrate");
    struct truth before = truth_of(&theatre->rig->sim);
    theatre->readings = 0;
    theatre->meddle = turn_green;
    assert_run(theatre->rig, "calibrate", STATUS_UNEXPECTED);
    assert_has(theatre->rig->error.text, "worse than the start");
    assert_put_back(theatre, &before);
    theatre_free(theatre);
}

static bool warm_up(struct theatre *theatre, struct triple *light)
{
    *light = triple_scale(*light, 1 + 0.04 * fmin((double)theatre->readings / 20, 1));
    return true;
}

TEST(dimming_and_drift_are_warned_of)
{
    struct theatre *theatre = theatre_new("NZ8", BY_LAN, 6);
    assert_ok(theatre->rig, "measure");
    assert_null(strstr(text_string(&theatre->rig->notices), "warning"));
    theatre->readings = 0;
    theatre->meddle = warm_up;
    assert_ok(theatre->rig, "set dynamic-control mode-1; measure");
    assert_has(theatre->rig->notices.data, "warning: laser dimming is on");
    assert_has(theatre->rig->notices.data, "warning: white drifted by +");
    theatre_free(theatre);
    theatre = theatre_new("RS520", BY_LAN, 6);
    assert_ok(theatre->rig, "set auto-aperture auto-1; measure");
    assert_has(theatre->rig->notices.data, "warning: the dynamic iris is on");
    theatre_free(theatre);
}

TEST(stalls_and_deaf_spells_only_make_it_slower)
{
    struct theatre *theatre = theatre_new("RS520", BY_WIRE, 7);
    rig_faults(theatre->rig,
               "uneven,deaf=set-gain-red:15,lost-ack=set-gamma-table-green,stall=300:4,deaf=420:8");
    assert_ok(theatre->rig, "calibrate");
    assert_calibrated(theatre, 0);
    theatre_free(theatre);
}

/* docs/calibrator.md, "Without the closed loop". */
TEST(walk_through_by_hand_gives_the_light_aimed_at_on_each_input_level)
{
    for (enum input_level level = 0; level < INPUT_LEVELS; level++) {
        struct theatre *theatre = theatre_new("RS520", BY_LAN, 8);
        struct rig *rig = theatre->rig;
        const char *name = input_level_names[level];
        struct text ramp = {0};
        assert_ok(rig,
                  phrase_of("set color-profile off; set input-level %s; curve make --gamma 2.2 "
                            "--input-level %s "
                            "straight.csv; curve put straight.csv; measure m.csv --gamut bt709",
                            name, name)
                      .text);
        for (int percent = 0; percent <= 100; percent += 5)
            text_printf(&ramp, "%d,%.5f\n", percent,
                        light_nits(display_light(&theatre->display, patch_grey(percent / 100.0))));
        put_file("ramp.csv", ramp.data);
        text_free(&ramp);

        double black = light_nits(display_light(&theatre->display, patch_grey(0))),
               white = light_nits(display_light(&theatre->display, patch_grey(1)));
        assert_ok(rig, phrase_of("curve make --measured ramp.csv --gamma 2.4 --input-level %s "
                                 "c.csv; curve put c.csv",
                                 name)
                           .text);
        for (int percent = 13; percent < 100; percent += 7) {
            double wanted = black + (white - black) * pow(percent / 100.0, 2.4);
            assert_float_equal(
                light_nits(display_light(&theatre->display, patch_grey(percent / 100.0))) / wanted,
                1, 0.015);
        }
        assert_ok(
            rig,
            phrase_of("curve make --measured m.csv --input-level %s c.csv; curve put c.csv", name)
                .text);
        assert_calibrated(theatre, 0);
        theatre_free(theatre);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(measure_changes_nothing_and_saves_what_it_read),
        cmocka_unit_test(calibration_meets_its_goals_on_each_input_level_and_from_any_start),
        cmocka_unit_test(gamut_brings_the_six_colours_in_and_undo_takes_it_all_back),
        cmocka_unit_test(wide_gamuts_and_hdr_are_judged_by_what_is_in_reach),
        cmocka_unit_test(what_stands_in_the_way_is_said_before_any_reading),
        cmocka_unit_test(mishap_at_any_reading_puts_everything_back_and_says_why),
        cmocka_unit_test(result_worse_than_the_start_is_not_kept),
        cmocka_unit_test(dimming_and_drift_are_warned_of),
        cmocka_unit_test(stalls_and_deaf_spells_only_make_it_slower),
        cmocka_unit_test(walk_through_by_hand_gives_the_light_aimed_at_on_each_input_level),
    };
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}
