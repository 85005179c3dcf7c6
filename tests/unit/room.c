/* calibrate on every model, and in rooms that are not kind to it. */
#include "judge.h"
#include "truth.h"

#include <math.h>

#define WRITE_TABLE "21 89 01 50 4D 44"

static void assert_greys(const struct theatre *theatre, double mean, double worst)
{
    const struct judgement greys = judge_greys(&theatre->display, 0);
    if (greys.mean > mean || greys.worst > worst)
        fail_msg("%s: mean %.2f, worst %.2f\n%s", theatre->rig->sim.identity.code, greys.mean,
                 greys.worst, theatre->rig->notices.data);
}

static struct value table_of(struct theatre *theatre)
{
    return sim_get(&theatre->rig->sim, setting_named("gamma-table-green"));
}

TEST(every_model_is_calibrated_or_measured_and_advised)
{
    size_t calibrated = 0;
    for (size_t i = 0; i < catalog_model_count; i++) {
        const struct model *model = &catalog_models[i];
        struct theatre *theatre = theatre_new(model->names[0], BY_WIRE, 1);
        const double before = judge_greys(&theatre->display, 0).mean;
        const enum status status = rig_run(theatre->rig, "calibrate");
        if (has_word("x30 x5000 x570 nx5 nz7 nz800 nz500", model->series))
            assert_int_equal(status, STATUS_OK);
        assert_has(text_string(&theatre->rig->out), "mean error");
        if (status == STATUS_OK)
            assert_greys(theatre, 1, 3);
        else if (rig_operations(theatre->rig))
            assert_true(judge_greys(&theatre->display, 0).mean < before / 2);
        else
            assert_has(theatre->rig->notices.data, "lower the ");
        if (status != STATUS_OK) {
            assert_int_equal(status, STATUS_UNEXPECTED);
            assert_has(theatre->rig->error.text, "Not used: ");
        }
        if (has_word("x35 x500", model->series))
            assert_int_equal(rig_sent(theatre->rig, WRITE_TABLE), 0);
        calibrated += status == STATUS_OK;
        theatre_free(theatre);
    }
    assert_true(calibrated >= 18);
}

TEST(one_late_or_high_reading_anywhere_does_no_harm)
{
    for (size_t at = 1; at <= 88; at++) {
        struct theatre *theatre = theatre_new(at % 4 < 2 ? "NX7" : "RS45", BY_LAN, 3);
        *(at % 2 ? &theatre->room.late_at : &theatre->room.high_at) = at;
        assert_ok(theatre->rig, "calibrate");
        assert_greys(theatre, 0.3, 1);
        assert_in_range(theatre->readings, 63, 130);
        theatre_free(theatre);
    }
}

TEST(noisy_room_with_drift_meets_its_goal)
{
    static const char *const models[] = {"RS45", "RS520", "NX7", "NZ8", "NZ800"};
    for (unsigned seed = 0; seed < 10; seed++) {
        struct theatre *theatre = theatre_new(models[seed % COUNT_OF(models)], BY_LAN, 500 + seed);
        theatre_make_real(theatre);
        assert_ok(theatre->rig, "calibrate");
        assert_greys(theatre, 0.4, 1.2);
        assert_in_range(theatre->readings, 63, 130);
        theatre_free(theatre);
    }
}

TEST(one_unlucky_white_does_not_lower_the_gains_too_far)
{
    /* With these seeds, the white after the first move of the gains reads about 3 % short of red.
     */
    static const unsigned seeds[] = {92, 318, 334};
    for (size_t i = 0; i < COUNT_OF(seeds); i++) {
        struct theatre *theatre = theatre_new("NZ8", BY_LAN, seeds[i]);
        theatre_make_real(theatre);
        assert_ok(theatre->rig, "calibrate");
        assert_true(judge_greys(&theatre->display, 0).light > 0.98);
        theatre_free(theatre);
    }
}

TEST(delay_of_patches_is_measured)
{
    struct theatre *theatre = theatre_new("NZ8", BY_LAN, 4);
    theatre->room.delay = MS(2500);
    assert_ok(theatre->rig, "calibrate");
    assert_has(theatre->rig->notices.data, "to reach the screen");
    assert_greys(theatre, 0.3, 0.8);

    theatre_free(theatre);
}

TEST(wrong_levels_are_found_before_anything_is_written_and_measure_warns_of_them)
{
    for (unsigned seed = 0; seed < 12; seed++) {
        struct theatre *theatre = theatre_new(seed % 3 ? "RS520" : "X55R", BY_LAN, seed);
        theatre_make_real(theatre);
        theatre->display.source = seed % 2 ? SOURCE_FULL : SOURCE_VIDEO_TWICE;
        assert_ok(theatre->rig, "measure");
        assert_has(theatre->rig->notices.data,
                   seed % 2 ? "warning: the patches are clipped" : "warning: black is lifted");
        assert_run(theatre->rig, seed % 4 < 2 ? "calibrate" : "calibrate --points 5",
                   STATUS_UNEXPECTED);
        assert_has(theatre->rig->error.text, seed % 2 ? "clipped" : "lifted");
        assert_has(theatre->rig->error.text, "--video-levels");
        assert_has(theatre->rig->error.text, "input-level");
        /* Five greys have none near enough to either end. */
        if (seed % 4 != 3)
            assert_int_equal(rig_operations(theatre->rig), 0);
        theatre_free(theatre);
    }
}

TEST(inert_tables_get_their_bytes_back_and_the_tone_controls_do_the_work)
{
    struct theatre *theatre = theatre_new("NZ8", BY_LAN, 5);
    const struct value before = table_of(theatre);
    theatre->display.inert_tables = true;
    assert_run(theatre->rig, "calibrate --tolerance 0.05", STATUS_UNEXPECTED);
    assert_has(theatre->rig->error.text, "The result is kept");
    assert_has(theatre->rig->error.text, "Not used: the gamma tables");
    assert_memory_equal(table_of(theatre).data.data, before.data.data, 512);
    assert_int_equal(rig_sent(theatre->rig, WRITE_TABLE), 2);
    assert_greys(theatre, 1, 2);
    theatre_free(theatre);
}

TEST(inert_gains_and_colour_management_are_put_back_and_named)
{
    struct theatre *theatre = theatre_new("NX7", BY_LAN, 6);
    theatre->display.inert_gains = theatre->display.inert_color_management = true;
    assert_ok(theatre->rig, "set gain-red -7; set color-profile off");
    assert_run(theatre->rig, "calibrate --gamut bt709", STATUS_UNEXPECTED);
    assert_has(theatre->rig->error.text, "Not used: the gains; colour management");
    assert_greys(theatre, 0.3, 0.8);
    assert_prints(theatre->rig, "get gain-red gain-green color-management", "-7\n0\noff\n");
    theatre_free(theatre);
}

TEST(tables_on_other_scales_work_and_one_that_does_not_rise_is_not_touched)
{
    static const int tops[] = {1000, 4095, 32767};
    for (size_t i = 0; i < COUNT_OF(tops); i++) {
        struct theatre *theatre = theatre_new(i % 2 ? "RS45" : "NZ800", BY_LAN, 7);
        theatre->rig->sim.table_top = tops[i];
        assert_ok(theatre->rig, "calibrate; calibrate");
        assert_greys(theatre, 0.3, 0.8);
        assert_true(judge_greys(&theatre->display, 0).light > 0.97);
        theatre_free(theatre);
    }
    struct theatre *theatre = theatre_new("NZ8", BY_LAN, 7);
    struct value table = table_of(theatre);
    value_set_table_entry(&table, 250, 900);
    sim_put(&theatre->rig->sim, &table);
    rig_run(theatre->rig, "calibrate");
    assert_has(theatre->rig->notices.data, "do not read as rising curves");
    assert_int_equal(rig_sent(theatre->rig, WRITE_TABLE), 0);
    theatre_free(theatre);
}

TEST(luminance_is_reached_by_light_source_and_aperture_or_the_nearest_is_named)
{
    static const char *const models[] = {"NZ8", "RS520", "NX7", "NZ800"};
    static const double shares[] = {0.6, 0.85, 1.1, 1.3};
    for (unsigned i = 0; i < 16; i++) {
        struct theatre *theatre = theatre_new(models[i % 4], BY_LAN, 20 + i);
        const double white = light_nits(display_light(&theatre->display, patch_grey(1))),
                     wanted = shares[i / 4] * white / judge_greys(&theatre->display, 0).light;
        assert_ok(theatre->rig,
                  phrase_of(i % 2 ? "calibrate --luminance %g" : "calibrate --luminance %gfL",
                            i % 2 ? wanted : wanted / 3.426)
                      .text);
        assert_float_equal(light_nits(display_light(&theatre->display, patch_grey(1))) / wanted, 1,
                           0.05);
        assert_null(strstr(theatre->rig->notices.data, "out of reach"));
        assert_greys(theatre, 0.3, 0.8);
        theatre_free(theatre);
    }
    struct theatre *theatre = theatre_new("NZ8", BY_LAN, 1);
    assert_ok(theatre->rig, "calibrate --luminance 900");
    assert_has(theatre->rig->notices.data, "900 cd/m2 is out of reach");
    assert_prints(theatre->rig, "get laser-power aperture", "100\n0\n");
    theatre_free(theatre);
}

static bool lose_meter(struct theatre *theatre, struct triple *light)
{
    (void)light;
    return theatre->readings <= 30;
}

TEST(readings_of_a_run_that_fails_are_on_disk)
{
    struct theatre *theatre = theatre_new("NZ8", BY_LAN, 1);
    theatre->meddle = lose_meter;
    assert_run(theatre->rig, "calibrate", STATUS_CONNECT);
    assert_has(theatre->rig->notices.data, "the readings so far are in ");
    const char *path =
        strstr(theatre->rig->notices.data, "so far are in ") + strlen("so far are in ");
    char *log = get_file(phrase_of("%.*s", (int)strcspn(path, "\n"), path).text);
    size_t lines = 0;
    for (const char *at = log; (at = strchr(at, '\n')); at++)
        lines++;
    assert_int_equal(lines, 31);
    free(log);
    theatre_free(theatre);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_model_is_calibrated_or_measured_and_advised),
        cmocka_unit_test(one_late_or_high_reading_anywhere_does_no_harm),
        cmocka_unit_test(noisy_room_with_drift_meets_its_goal),
        cmocka_unit_test(one_unlucky_white_does_not_lower_the_gains_too_far),
        cmocka_unit_test(delay_of_patches_is_measured),
        cmocka_unit_test(
            wrong_levels_are_found_before_anything_is_written_and_measure_warns_of_them),
        cmocka_unit_test(inert_tables_get_their_bytes_back_and_the_tone_controls_do_the_work),
        cmocka_unit_test(inert_gains_and_colour_management_are_put_back_and_named),
        cmocka_unit_test(tables_on_other_scales_work_and_one_that_does_not_rise_is_not_touched),
        cmocka_unit_test(luminance_is_reached_by_light_source_and_aperture_or_the_nearest_is_named),
        cmocka_unit_test(readings_of_a_run_that_fails_are_on_disk),
    };
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}
