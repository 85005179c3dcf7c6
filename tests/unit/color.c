/* Colorimetry, and the files and lines that hold readings. */
#include "rig.h"

#include "chart/report_page.h"
#include "color/fit.h"
#include "color/patches.h"
#include "format/readings/survey_file.h"
#include "format/sheet.h"
#include "measure/spotread_output.h"

#include <math.h>
#include <stdlib.h>

static struct error error;

static bool parse(const char *text, struct survey *survey)
{
    char *copy = duplicate(text);
    bool parsed = survey_parse(copy, "f", survey, &error);
    free(copy);
    return parsed;
}

TEST(differences_are_those_that_sharma_publishes)
{
    struct sheet sheet = {0};
    put_sample("ciede2000.txt");
    char *text = get_file("ciede2000.txt");
    assert_true(sheet_parse(text, "f", &(struct sheet_names){0}, &sheet, &error));
    assert_int_equal(sheet.count, 34);
    for (size_t i = 0; i < sheet.count; i++) {
        const double *cells = sheet.rows[i].cells;
        const struct triple a = {{cells[0], cells[1], cells[2]}},
                            b = {{cells[3], cells[4], cells[5]}};
        assert_float_equal(lab_difference(a, b), cells[6], 1e-4);
        assert_float_equal(lab_difference(b, a), cells[6], 1e-4);
    }
    sheet_free(&sheet);
    free(text);
}

TEST(known_whites_and_primaries_come_out)
{
    double kelvin;
    assert_true(color_temperature(D65, &kelvin));
    assert_float_equal(kelvin, 6504, 3);
    assert_true(color_temperature((struct chromaticity){0.44757, 0.40745}, &kelvin));
    assert_float_equal(kelvin, 2856, 3);
    assert_false(color_temperature((struct chromaticity){0.3, 0.6}, &kelvin));
    assert_float_equal(gamut_matrix(&gamuts[0], D65).of[1][0], 0.2126, 1e-4);
    assert_float_equal(gamut_matrix(&gamuts[1], D65).of[1][0], 0.2290, 1e-4);
    assert_float_equal(gamut_matrix(&gamuts[2], D65).of[1][2], 0.0593, 1e-4);
}

#define TI3_HEAD "CTI3\nBEGIN_DATA_FORMAT\nRGB_R RGB_G RGB_B XYZ_X XYZ_Y XYZ_Z\nEND_DATA_FORMAT\n"

TEST(readings_are_found_by_column_name_in_any_form)
{
    static const char *const files[] = {
        "red,green,blue,X,Y,Z\n100,100,100,47.5,50,54.5\n",
        "My readings\n\nZ;Y;X;note;Blue;Green;Red\n54,5;50;47,5;ok;100;100;100\n;;;;;;\n",
        "name,red,green,blue,X,Y,Z\nwhite,100,100,100,47.5,50,54.5\n",
        "\"red\",\"green\",\"blue\",\"X\",\"Y\",\"Z\",\"aim\"\n\"100\",\"100\",\"100\",\"47.5\","
        "\"50\",\"54.5\",\"eotf=srgb\"\n",
        "R\tG\tB\tX\tY\tZ\tx\ty\n100 %\t100 %\t100 %\t47.5\t50\t54.5\t0.31\t0.33\n",
        "LUMINANCE_XYZ_CDM2 \"47.5 50 54.5\"\n" TI3_HEAD
        "BEGIN_DATA\n100 100 100 95 100 109\nEND_DATA\n",
        "NORMALIZED_TO_Y_100 \"NO\"\nLUMINANCE_XYZ_CDM2 \"1 1 1\"\n" TI3_HEAD
        "BEGIN_DATA\n100 100 100 47,5 50 54,5\nEND_DATA\nCAL\nBEGIN_DATA\n1\nEND_DATA\n",
        "cti3\n.INCLUDE \"/nonexistent\"\nbegin_data_format\nsample_name xyz_z xyz_y xyz_x\nrgb_b "
        "rgb_g rgb_r\nend_data_format\nnumber_of_sets 1\nbegin_data\n\"a b\" 5.45e1 50 47.5 100 "
        "100 100 # white\nend_data\n",
    };
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        struct survey survey;
        if (!parse(files[i], &survey))
            fail_msg("file %zu: %s", i, error.text);
        assert_int_equal(survey.count, 1);
        assert_float_equal(survey.items[0].light.of[0], 47.5, 1e-6);
        assert_float_equal(survey.items[0].light.of[2], 54.5, 1e-6);
        survey_free(&survey);
    }
}

TEST(bad_readings_name_their_cause)
{
    static const char *const cases[][2] = {
        {"stimulus,luminance\n100,50\n", "neither a .ti3 file nor CSV"},
        {"red,green,blue,X,Y,Z\n50,50,50,9,10,11\n", "no reading of white"},
        {"red,green,blue,X,Y,Z\n255,255,255,9,10,11\n", "f:2: red is 255, outside 0 to 100"},
        {"red,green,blue,X,Y,Z\n100,100,100,9,-10,11\n", "f:2: Y cannot be -10"},
        {"red,green,blue,X,Y,Z\n100,100,100,9,nan,11\n", "f:2: \"nan\" is not a number"},
        {"red,green,blue,X,Y,Z\n0,0,0,9,10,11\n100,100,100,9,10,11\n", "no brighter than black"},
        {"red,green,blue,X,Y,Z,aim\n100,100,100,9,10,11,eotf=power gamma=9\n",
         "in its aim, gamma must be"},
        {TI3_HEAD "BEGIN_DATA\n100 100 100 95 x 109\nEND_DATA\n",
         "f:6: \"x\" under XYZ_Y is not a number"},
        {TI3_HEAD "BEGIN_DATA\n100 100 100 95 100\nEND_DATA\n",
         "f:6: this row has 5 cells, and needs 6"},
        {TI3_HEAD "NUMBER_OF_SETS 2\nBEGIN_DATA\n100 100 100 95 100 109\n",
         "f:7: the table ends after 1 rows"},
        {TI3_HEAD "NUMBER_OF_SETS 99999999\nBEGIN_DATA\n", "f:5: NUMBER_OF_SETS must be"},
        {"DEVICE_CLASS \"OUTPUT\"\n" TI3_HEAD "BEGIN_DATA\n100 100 100 95 100 109\nEND_DATA\n",
         "a printer's"},
        {"BEGIN_DATA_FORMAT\nRGB_R RGB_G RGB_B LAB_L\nEND_DATA_FORMAT\nBEGIN_DATA\n1 1 1 "
         "1\nEND_DATA\n",
         "no column XYZ_X"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct survey survey;
        assert_false(parse(cases[i][0], &survey));
        assert_has(error.text, cases[i][1]);
        survey_free(&survey);
    }
}

TEST(both_formats_keep_the_readings_and_the_aim)
{
    struct survey survey = {{{EOTF_POWER, 2.35}, {0.314, 0.351}, &gamuts[1]},
                            {"a \"b\"\nEND_DATA"}},
                  again;
    survey_add(&survey, patch_grey(1), (struct triple){{45, 48, 50}});
    survey_add(&survey, (struct triple){{1, 0.5, 0}}, (struct triple){{0.001234, 0.002, 0}});
    for (enum survey_format format = SURVEY_CSV; format <= SURVEY_TI3; format++) {
        struct text text = {0};
        survey_write(&survey, format, &text);
        assert_true(ends_with(text.data, "\n"));
        if (!parse(text.data, &again))
            fail_msg("%s", error.text);
        assert_string_equal(aim_text(&again.aim).text, "gamma 2.35, white 0.3140 0.3510, P3");
        assert_string_equal(patch_name(again.items[1].patch).text, "100/50/0 %");
        assert_float_equal(again.items[1].light.of[0], 0.001234, 1e-7);
        survey_free(&again);
        text_free(&text);
    }
    survey_free(&survey);
}

TEST(perfect_display_has_no_error_and_a_dim_grey_has_the_right_one)
{
    struct survey survey;
    assert_true(parse("red,green,blue,X,Y,Z,aim\n0,0,0,0,0,0,eotf=power "
                      "gamma=2\n100,100,100,95.045593,100,108.905775,\n50,50,50,23.761398,25,27."
                      "226444,\n100,0,0,41.23908,21.263901,1.933082,\n",
                      &survey));
    assert_float_equal(survey_summary(&survey).worst_error, 0, 1e-3);
    /* L* 50 where 57.075 is wanted; the weight at their middle is 1.0329. */
    survey.items[2].light = light_of(D65, 18.418652);
    const struct yardstick yardstick = survey_yardstick(&survey);
    assert_float_equal(yardstick_grade(&yardstick, &survey.items[2]).error, 6.850, 2e-3);
    assert_float_equal(yardstick_grade(&yardstick, &survey.items[2]).gamma, 2.4408, 1e-4);
    assert_string_equal(summary_contrast((struct summary[]){survey_summary(&survey)}).text,
                        "unknown");
    survey_free(&survey);
}

TEST(text_stays_text_in_a_report)
{
    struct survey survey;
    struct text page = {0};
    assert_true(parse("DESCRIPTOR \"<script>x</script>&\"\nCREATED \"</td><img src=x>\"\n" TI3_HEAD
                      "BEGIN_DATA\n100 100 100 95 100 109\nEND_DATA\n",
                      &survey));
    report_page_write(&survey, (const char *const[]){"<b>\x1b.ti3"}, 1, &page);
    assert_has(page.data, "&#60;script&#62;x&#60;/script&#62;&#38;");
    assert_has(page.data, "&#60;b&#62;\\x1B.ti3");
    assert_null(strstr(page.data, "<img"));
    assert_null(strstr(page.data, "nan,"));
    text_free(&page);
    survey_free(&survey);
}

TEST(spotread_is_understood_only_once_a_line_is_whole)
{
    static const char whole[] =
        "\n Result is XYZ: 45.1 48.25 52.125, Yxy: 48.25 0.31 0.33\n\nPlace instrument on spot to "
        "be measured,\nHit ESC or Q to exit, any other key to take a reading: ";
    for (size_t length = 0; length < sizeof whole; length++) {
        const struct spotread_output output =
            spotread_output_of(phrase_of("%.*s", (int)length, whole).text);
        assert_int_equal(output.prompt, length + 2 >= sizeof whole ? PROMPT_READY : PROMPT_NONE);
        assert_true(output.has_light ? output.light.of[2] == 52.125 : length < 40);
    }
    const struct spotread_output failed = spotread_output_of(
        "Spot read failed due to misread (x)\r\nHit Esc or Q to give up, any other key to retry:");
    assert_int_equal(failed.prompt, PROMPT_RETRY);
    assert_string_equal(failed.trouble.text, "Spot read failed due to misread (x)");
    assert_int_equal(
        spotread_output_of(
            "Place the cap on,\n and then hit any key to continue,\n or hit Esc or Q to abort: ")
            .prompt,
        PROMPT_FOR_PERSON);
}

/* Panels that follow `gammas`, with a white of 100 cd/m2 and no light at black. */
static struct triple light_of_panels(struct triple gammas, struct triple drives)
{
    const struct matrix primaries = gamut_matrix(&gamuts[0], D65);
    for (size_t color = 0; color < COLORS; color++)
        drives.of[color] = 100 * pow(drives.of[color], gammas.of[color]);
    return matrix_apply(&primaries, drives);
}

struct table_errors {
    double fitted,
        rounded_apart; /* the second is of the exact table, with each entry rounded alone */
};

/* The mean over all entries, against a gamma of 2.4. */
static struct table_errors errors_with_panels(struct triple gammas)
{
    struct survey survey = {aim_usual()};
    struct curve straight, curve;
    struct table_errors errors = {0};
    curve_straight(&straight, survey.aim.transfer.level);
    for (int step = 0; step <= 17; step++)
        survey_add(&survey, patch_grey(step / 17.0),
                   light_of_panels(gammas, patch_grey(round(step * 1023 / 17.0) / 1023)));
    assert_true(fit_curve(&survey, &(struct fit){&straight, gamut_matrix(&gamuts[0], D65), -1, -1},
                          &curve));
    const struct triple white = light_of(D65, 100);
    for (int i = 0; i < GAMMA_POINTS; i++) {
        const double share = pow(i / 255.0, 2.4);
        const struct triple wanted = light_lab(triple_scale(white, share), white);
        struct triple fitted, apart;
        for (size_t color = 0; color < COLORS; color++) {
            fitted.of[color] = curve.points[color][i] / 1023.0;
            apart.of[color] = round(1023 * pow(share, 1 / gammas.of[color])) / 1023;
        }
        errors.fitted += lab_difference(wanted, light_lab(light_of_panels(gammas, fitted), white)) /
                         GAMMA_POINTS;
        errors.rounded_apart +=
            lab_difference(wanted, light_lab(light_of_panels(gammas, apart), white)) / GAMMA_POINTS;
    }
    survey_free(&survey);
    return errors;
}

TEST(fitted_table_beats_rounding_each_colour_alone_even_where_panels_are_unlike)
{
    static const struct triple gammas[] = {{{2.1, 2.2, 2.3}}, {{1.7, 2.2, 2.9}}, {{2.8, 1.8, 2.4}}};
    for (size_t i = 0; i < COUNT_OF(gammas); i++) {
        const struct table_errors errors = errors_with_panels(gammas[i]);
        if (!(errors.fitted < 0.9 * errors.rounded_apart))
            fail_msg("panels %zu: %.4f, beside %.4f", i, errors.fitted, errors.rounded_apart);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(differences_are_those_that_sharma_publishes),
        cmocka_unit_test(known_whites_and_primaries_come_out),
        cmocka_unit_test(readings_are_found_by_column_name_in_any_form),
        cmocka_unit_test(bad_readings_name_their_cause),
        cmocka_unit_test(both_formats_keep_the_readings_and_the_aim),
        cmocka_unit_test(perfect_display_has_no_error_and_a_dim_grey_has_the_right_one),
        cmocka_unit_test(text_stays_text_in_a_report),
        cmocka_unit_test(spotread_is_understood_only_once_a_line_is_whole),
        cmocka_unit_test(
            fitted_table_beats_rounding_each_colour_alone_even_where_panels_are_unlike),
    };
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}
