/* Curve files, and curves from the standards. */
#include "rig.h"

#include "color/transfer.h"
#include "format/readings/ramp.h"
#include "format/user/curve_file.h"

#include <math.h>

static struct error error;

static bool parse(const char *text, struct curve *curve)
{
    char *copy = duplicate(text);
    struct curve_file file = {0};
    bool parsed = curve_parse(copy, "f", &file, &error);
    *curve = file.curve;
    free(copy);
    return parsed;
}

/* A head, `count` rows and a tail. In a row, I is the index, V four times it, and F the fraction.
 */
static bool parse_rows(const char *head, const char *row, int count, const char *tail,
                       struct curve *curve)
{
    struct text text = {0};
    text_printf(&text, "%s", head);
    for (int i = 0; i < count; i++) {
        for (const char *at = row; *at; at++) {
            if (*at == 'I' || *at == 'V')
                text_printf(&text, "%d", *at == 'I' ? i : 4 * i);
            else if (*at == 'F' || *at == 'K')
                text_printf(&text, "%d%c%06d", i / (count - 1), *at == 'F' ? '.' : ',',
                            (int)(i % (count - 1) * 1e6 / (count - 1)));
            else
                text_add(&text, at, 1);
        }
    }
    text_printf(&text, "%s", tail);
    bool parsed = parse(text.data, curve);
    text_free(&text);
    return parsed;
}

TEST(every_form_of_file_gives_its_curve)
{
    static const struct {
        const char *head, *row;
        int count;
        const char *tail;
        int red, blue; /* at index 100 */
    } cases[] = {
        {"index,red,green,blue\n", "I,V,0,I\n", 256, "", 400, 100},
        {"", "I,V,0,I\n", 256, "", 400, 100},
        {"My curve;;;\n\nIndex;Blue;Green;Red\n", "I;V,0;0;I\n;;;\n", 256, "", 100, 400},
        {"sep=,\n\"Index\",\"R\",\"G\",\"B\"\n", "\"I\",\"V\",\"0\",\"I\",\n", 256, "", 400, 100},
        {"index,red,note,green,blue,\n", "I,V,,0,I,\n", 255, "255,1,\"ok, done\",0,1\n", 400, 100},
        {"Index,Red,Gruen,Blau\n", "I,V,0,I\n", 256, "", 400, 100},
        {"```csv\n", "I,V,0,I\n", 256, "```\n", 400, 100},
        {"", "V\t0\tI\n", 256, "", 400, 100},
        {"level\n", "V\n", 256, "", 400, 400},
        {"", "K\n", 256, "", 401, 401},
        {"", "I\n", 1024, "", 401, 401},
        {"TITLE \"x\"\nLUT_1D_SIZE 17\nDOMAIN_MIN 0 0 0\nDOMAIN_MAX 1.0 1.0 1.0\n", "F 0.5 0\n", 17,
         "", 401, 0},
        {"CAL\nBEGIN_DATA_FORMAT\nRGB_I RGB_R RGB_G RGB_B\nEND_DATA_FORMAT\nNUMBER_OF_SETS "
         "64\nBEGIN_DATA\n",
         "F F 0 1.0\n", 64, "END_DATA\n1 2\n", 401, 1023},
        {"{\"eotf\": 1, \"table\": [", "V,", 255, "1023]}", 400, 400},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct curve curve = {0};
        if (!parse_rows(cases[i].head, cases[i].row, cases[i].count, cases[i].tail, &curve))
            fail_msg("case %zu: %s", i, error.text);
        assert_int_equal(curve.points[0][100], cases[i].red);
        assert_int_equal(curve.points[2][100], cases[i].blue);
    }
}

TEST(bad_file_names_its_line)
{
    static const struct {
        const char *head, *row;
        int count;
        const char *tail, *message;
    } cases[] = {
        {"index,red,green,blue\n", "I,V,V,V\n", 200, "", "f:201: the table ends after 200 rows"},
        {"", "V\n", 255, "1024\n", "f:256: 1024 is outside 0 to 1023"},
        {"", "V\n", 255, "-1\n", "f:256: -1 is outside"},
        {"", "V\n", 255, "1.023\n", "f:256: a fraction or a thousands separator"},
        {"", "I,V,V,V\n", 255, "255,1,x,1\n", "f:256: \"x\" is not a number"},
        {"", "I,V,V,V\n", 255, "255,1,1\n", "f:256: this row has 3 cells"},
        {"", "I,V,V,V\n", 255, "255,1,,1\n", "f:256: a cell is empty"},
        {"", "I,V,V,V\n", 255, "9,1,1,1\n", "f:256: the index is 9 where 255 is due"},
        {"index,red,green,blue\n", "I,V,V,\n", 256, "", "f:2: the cell under \"blue\" is empty"},
        {"index;red;green;blue\n", "I;V;V\n", 256, "", "f:2: the cell under \"blue\" is empty"},
        {"Nr;Rot;Gruen;Blau\n", "I;V;V;\n", 256, "", "f:2: a cell is empty"},
        {"red,green,blue\n", "V,V,V,V\n", 256, "",
         "f:2: this row has 4 cells, and the header has 3"},
        {"0,0,x,0\n", "I,V,V,V\n", 256, "", "f:1: \"x\" is not a number"},
        {"LUT_1D_SIZE 32\n", "F F F\n", 17, "", "f:18: the table ends after 17 rows"},
        {"LUT_3D_SIZE 2\n", "F F F\n", 8, "", "f:1: this is a 3D LUT"},
        {"{\"table\":\n[", "V,", 255, "\n", "f:3: this is not valid JSON"},
        {"{\n\"table\": [", "V,", 10, "0]}", "f:2: \"table\" must be 256"},
        {"", "", 0, "", "f:1: the file ends before any row"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct curve curve;
        assert_false(
            parse_rows(cases[i].head, cases[i].row, cases[i].count, cases[i].tail, &curve));
        assert_has(error.text, cases[i].message);
    }
}

TEST(luminances_are_those_that_the_standards_publish)
{
    /* BT.2408 gives 58 % PQ and 75 % HLG for the 203 nits of reference white, and 38 % for 26 nits.
     */
    const struct transfer pq = {EOTF_PQ, .peak = 10000}, hlg = {EOTF_HLG, .peak = 1000};
    assert_float_equal(transfer_nits(&pq, 0.5806889), 203, 0.01);
    assert_float_equal(transfer_nits(&pq, 0.5080784), 100, 0.01);
    assert_float_equal(transfer_nits(&hlg, 0.75), 203.15, 0.01);
    assert_float_equal(transfer_nits(&hlg, 0.38), 26.2, 0.1);
    assert_float_equal(transfer_nits(&(struct transfer){EOTF_SRGB, .peak = 1}, 0.5), 0.214041,
                       1e-6);
    assert_float_equal(transfer_nits(&(struct transfer){EOTF_BT1886, .black = 0.1, .peak = 100}, 0),
                       0.1, 1e-6);
}

/* Worked out from the formulas by a separate program. */
TEST(curves_match_values_worked_out_from_the_standards)
{
    static const struct {
        struct transfer transfer;
        int entries[5];
    } cases[] = {
        {{EOTF_POWER, 2.4, .peak = 100}, {50, 226, 482, 615, 936}},
        {{EOTF_POWER, 2.2, .peak = 100, .level = LEVEL_ENHANCED}, {0, 224, 523, 673, 1023}},
        {{EOTF_POWER, 2.2, .peak = 100, .level = LEVEL_SUPER_WHITE}, {70, 280, 560, 700, 1023}},
        {{EOTF_BT1886, .black = 0.05, .peak = 50}, {89, 266, 511, 637, 941}},
        {{EOTF_SRGB, .peak = 100}, {94, 265, 510, 636, 940}},
        {{EOTF_PQ, .peak = 200}, {33, 195, 726, 1023, 1023}},
        {{EOTF_PQ, .black = 0.01, .peak = 100, .source_peak = 1000}, {55, 275, 857, 1002, 1023}},
        {{EOTF_HLG, .peak = 1000}, {27, 124, 265, 357, 811}},
    };
    static const size_t indexes[] = {16, 64, 128, 160, 235};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct curve curve;
        transfer_curve(&cases[i].transfer, NULL, &curve);
        for (size_t j = 0; j < COUNT_OF(indexes); j++)
            assert_int_equal(curve.points[1][indexes[j]], cases[i].entries[j]);
    }
}

TEST(gamma_2_2_is_the_straight_line)
{
    struct curve curve;
    transfer_curve(&(struct transfer){EOTF_POWER, 2.2, .peak = 100}, NULL, &curve);
    for (int i = 0; i < GAMMA_POINTS; i++)
        assert_int_equal(curve.points[0][i], (i * 1023 + 127) / 255);
}

/* A made-up projector whose gamma sags from 2.35 in the shadows to 2.05 at white. */
static double display_nits(double drive)
{
    return 0.004 + 50 * pow(drive, 2.35 - 0.3 * drive);
}

TEST(correction_leaves_no_more_error_than_the_rounding_of_the_table)
{
    struct text text = {0};
    struct ramp ramp;
    struct curve curve;
    text_printf(&text, "stimulus;luminance\n");
    for (int percent = 100; percent >= 0; percent -= 2)
        text_printf(&text, "%d %%;%.8f\n", percent, display_nits(percent / 100.0));
    assert_true(ramp_parse(text.data, "r", &ramp, &error));
    text_free(&text);
    transfer_curve(&(struct transfer){EOTF_POWER, 2.4, 0.004, 50.004, 0, LEVEL_STANDARD}, &ramp,
                   &curve);
    for (int i = 0; i < GAMMA_POINTS; i++) {
        double wanted = 0.004 + 50 * pow(i / 255.0, 2.4), entry = curve.points[0][i];
        assert_true(display_nits(fmax(entry - 0.55, 0) / 1023) <= wanted &&
                    wanted <= display_nits((entry + 0.55) / 1023));
    }
}

TEST(noisy_ramp_still_gives_a_monotone_curve_and_a_bad_one_is_refused)
{
    char noisy[] = "0,0.01\n5,0.009\n10,0.4\n20,0.39\n50,11\n90,50.2\n100,50\n",
         partial[] = "10,1\n50,11\n100,50\n";
    struct ramp ramp;
    struct curve curve;
    assert_true(ramp_parse(noisy, "r", &ramp, &error));
    transfer_curve(&(struct transfer){EOTF_POWER, 2.2, 0.01, 50, 0, LEVEL_STANDARD}, &ramp, &curve);
    for (int i = 1; i < GAMMA_POINTS; i++)
        assert_in_range(curve.points[0][i], curve.points[0][i - 1], curve.points[0][i - 1] + 12);
    assert_int_equal(curve.points[0][255], 921); /* it is at its white by 90 % */
    assert_false(ramp_parse(partial, "r", &ramp, &error));
    assert_has(error.text, "needs 0 percent");
}

TEST(files_of_other_programs_are_read_by_what_they_say)
{
    struct rig *rig = rig_new("RS520", BY_LAN, "");
    put_sample("curve-infinity.json");
    put_sample("curve-blue-first.cal");
    put_sample("curve-printer.cal");
    assert_ok(rig, "curve put curve-infinity.json; curve get -");
    assert_has(rig->out.data, "\n128,482,482,482\n");
    assert_ok(rig, "curve put curve-blue-first.cal; curve get -");
    assert_has(rig->out.data, "\n255,1023,921,818\n");
    assert_run(rig, "curve put curve-printer.cal", STATUS_USAGE);
    assert_has(rig->error.text, "a printer's calibration");
    assert_int_equal(rig_operations(rig), 0);
    struct curve curve;
    assert_true(parse_rows("{\"a\": -Infinity, \"NaN \\\" Infinity\": NaN, \"table\": [", "V,", 255,
                           "1023]}", &curve));
    assert_false(parse_rows("{\"table\": [", "V,", 255, "NaN]}", &curve));
    assert_has(error.text, "entry 255 of \"table\"");
    rig_free(rig);
}

TEST(curve_for_another_input_level_is_refused_unless_forced)
{
    static const char *const targets[] = {"--gamma 2.2", "--gamma 2.6",
                                          "--eotf bt1886 --black 0.01", "--eotf srgb"};
    struct rig *rig = rig_new("RS520", BY_LAN, "");
    for (size_t i = 0; i < COUNT_OF(targets); i++)
        for (enum input_level made = 0; made < INPUT_LEVELS; made++)
            for (enum input_level set = 0; set < INPUT_LEVELS; set++) {
                assert_ok(rig,
                          phrase_of("curve make c --gamma 3; curve put c --force; set input-level "
                                    "%s; curve make c %s --input-level %s",
                                    input_level_names[set], targets[i], input_level_names[made])
                              .text);
                assert_run(rig, "curve put c", made == set ? STATUS_OK : STATUS_USAGE);
                assert_int_equal(rig_operations(rig), made == set ? 3 : 0);
            }
    /* A curve that flattens early shows its black, but not its white. */
    assert_ok(rig, "set input-level super-white; curve make c --eotf pq --peak 200; curve put c; "
                   "set input-level enhanced; curve make c --eotf pq --peak 300");
    assert_run(rig, "curve put c", STATUS_USAGE);
    assert_has(rig->error.text, "shape shows that it is for input-level standard or super-white, "
                                "and the projector's is enhanced");
    put_sample("curve-infinity.json");
    assert_run(rig, "curve put curve-infinity.json", STATUS_USAGE);
    assert_has(rig->error.text, "the file says");
    assert_ok(rig, "curve put curve-infinity.json --force");
    assert_ok(rig, "set input-level auto; curve put c");
    rig_free(rig);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_form_of_file_gives_its_curve),
        cmocka_unit_test(bad_file_names_its_line),
        cmocka_unit_test(luminances_are_those_that_the_standards_publish),
        cmocka_unit_test(curves_match_values_worked_out_from_the_standards),
        cmocka_unit_test(gamma_2_2_is_the_straight_line),
        cmocka_unit_test(correction_leaves_no_more_error_than_the_rounding_of_the_table),
        cmocka_unit_test(noisy_ramp_still_gives_a_monotone_curve_and_a_bad_one_is_refused),
        cmocka_unit_test(files_of_other_programs_are_read_by_what_they_say),
        cmocka_unit_test(curve_for_another_input_level_is_refused_unless_forced),
    };
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}
