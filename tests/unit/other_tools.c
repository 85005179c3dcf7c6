/* Other programs' files, and dila's colours against a display that is written from the standards.
 */
#include "judge.h"
#include "rig.h"

#include "format/readings/survey_file.h"
#include "format/user/curve_file.h"
#include "measure/meter.h"

#include <lcms2.h>
#include <math.h>

static struct curve curve_in(const char *path)
{
    struct curve_file file;
    struct error error;
    char *text = get_file(path);
    if (!curve_parse(text, path, &file, &error))
        fail_msg("%s", error.text);
    free(text);
    return file.curve;
}

static void assert_curves_near(struct curve a, struct curve b, int codes)
{
    for (size_t color = 0; color < COLORS; color++)
        for (size_t i = 0; i < GAMMA_POINTS; i++)
            assert_in_range(abs(a.points[color][i] - b.points[color][i]), 0, codes);
}

TEST(each_layout_of_the_same_greys_gives_the_same_curves)
{
    static const char *const names[] = {"greys-xy-first.csv", "greys-xyY.csv",
                                        "greys.GrayScaleSheet.csv", "survey.bcs",
                                        "greys-through-cal.ti3"};
    struct rig *rig = rig_new("RS520", BY_LAN, "");
    put_sample("greys.csv");
    assert_ok(rig, "curve make --measured greys.csv clean");
    assert_true(curve_in("clean").points[0][255] > curve_in("clean").points[2][255]);
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        put_sample(names[i]);
        assert_ok(rig, phrase_of("curve make --measured %s c; report %s --output r.html", names[i],
                                 names[i])
                           .text);
        assert_curves_near(curve_in("clean"), curve_in("c"), 1);
        assert_int_equal(strstr(text_string(&rig->notices), "video card") != NULL,
                         ends_with(names[i], ".ti3"));
    }
    rig_free(rig);
}

TEST(display_with_lifted_shadows_that_is_already_right_gets_straight_curves)
{
    static const struct {
        const char *eotf;
        double added_drive, black_share;
    } displays[] = {
        {"srgb", 0.055, 0}, {"bt1886", 0.02, 1}, {"bt1886", 0.06, 1}, {"bt1886", 0.12, 1}};
    struct rig *rig = rig_new("RS520", BY_LAN, "");
    for (size_t i = 0; i < COUNT_OF(displays); i++) {
        const double added = displays[i].added_drive;
        struct text file = {0};
        text_printf(&file, "R,G,B,X,Y,Z\n");
        for (int step = 0; step <= 16; step++) {
            const double percent = step * 6.25,
                         light = pow((percent / 100 + added) / (1 + added), 2.4) *
                                 (step ? 1 : displays[i].black_share);
            text_printf(&file, "%g,%g,%g,%f,%f,%f\n", percent, percent, percent, 95.046 * light,
                        100 * light, 108.906 * light);
        }
        put_file("greys", file.data);
        text_free(&file);
        assert_ok(rig, phrase_of("curve make --measured greys --eotf %s c", displays[i].eotf).text);
        const struct curve curve = curve_in("c");
        /* Entry 16 is the darkest grey that was measured. */
        for (size_t color = 0; color < COLORS; color++)
            for (int entry = 16; entry < GAMMA_POINTS; entry++)
                assert_float_equal(curve.points[color][entry], entry * 1023.0 / 255, 1.5);
    }
    rig_free(rig);
}

static void assert_report_has(struct rig *rig, const char *content, const char *part)
{
    put_file("f", content);
    assert_ok(rig, "report f --output r.html");
    char *page = get_file("r.html");
    assert_has(page, part);
    free(page);
}

TEST(sheets_of_colours_and_files_with_no_luminance_say_what_is_assumed)
{
    struct rig *rig = rig_new("RS520", BY_LAN, "");
    assert_report_has(
        rig,
        "\"Measure\";\"Red\";\"Green\";\"Blue\";\"Yellow\"\n\"X\";\"20,62\";\"17,88\";\"9,02\";\"-"
        "99999.99\"\n\"Y\";\"10,63\";\"35,76\";\"3,61\";\"-99999.99\"\n\"Z\";\"0,97\";\"5,96\";"
        "\"47,53\";\"-99999.99\"\n\"R\";\"1\";\"2\";\"3\";\"4\"\n",
        "50.0 cd/m² (14.6 fL)");
    assert_has(rig->notices.data, "the sum of red, green and blue");
    assert_report_has(rig,
                      "Color;X;Y;Z;R;G;B;deltaE\nBlack;0;0;0;0;0;0;0\nWhite;95.05;100;108.9;9;9;9;"
                      "0\nDark skin;11.1;10;6.8;9;9;9;0\n",
                      "<td>dark skin</td><td>10.0000");
    assert_has(rig->notices.data, "those of HCFR's default ColorChecker are taken");
    assert_report_has(rig,
                      "CTI3\nBEGIN_DATA_FORMAT\nRGB_R RGB_G RGB_B XYZ_X XYZ_Y "
                      "XYZ_Z\nEND_DATA_FORMAT\nBEGIN_DATA\n0 0 0 -0.001 -0.001 0\n100 100 100 95 "
                      "100 109\nEND_DATA\n",
                      "Brightness</th><td>unknown");
    put_file("ramp", "0,-0.001\n50,10\n100,50\n");
    assert_ok(rig, "curve make --measured ramp c");
    rig_free(rig);
}

TEST(report_of_the_last_job_is_the_page_that_the_job_wrote)
{
    static const char *const jobs[] = {
        "--gamut bt709 --patches colorchecker --luminance 14fL --window 10%",
        "--eotf pq --source-peak 1000 --gamut BT.2020 --white 0.31271,0.32902"};
    for (size_t i = 0; i < COUNT_OF(jobs); i++) {
        struct theatre *theatre = theatre_new("NZ8", BY_LAN, 3);
        assert_ok(
            theatre->rig,
            phrase_of("calibrate %s --tolerance 3 --output own.html; report --output last.html",
                      jobs[i])
                .text);
        char *own = get_file("own.html"), *last = get_file("last.html");
        assert_string_equal(strstr(own, "<body>"), strstr(last, "<body>"));
        assert_has(own, "A right white costs some light");
        assert_has(own, "<td>Gain green</td>");
        assert_has(own, i ? "<th>Error</th><th>ITP</th>" : "<td>neutral 6.5</td>");
        assert_has(own, i ? "% of P3" : "over 21 greys and 30 colours");
        assert_has(own, i ? "full field" : "a window of 10 %");
        assert_null(strstr(own, "cms-"));
        assert_null(strstr(own, "color-temp"));
        free(own);
        free(last);
        assert_ok(theatre->rig, "measure --points 3; report --output last.html");
        assert_has(last = get_file("last.html"), "over 3 greys and no colours");
        free(last);
        theatre_free(theatre);
    }
}

TEST(what_cannot_be_read_or_written_is_named)
{
    static const char *const cases[][2] = {
        {"report a.chc --output r.html", "HCFR's own file"},
        {"curve put a.jgd", "JVC's own file"},
        {"curve put eight-bit.csv", "scale of 255"},
        {"report greys.csv --output r.pdf", "prints the page to PDF"},
        {"curve make --gamma 2.4 c.icc", "csv cube cal json"},
        {"report capitals --output r.html", "ambiguous"},
        {"report swapped --output r.html", "ambiguous"},
        {"measure --patches slip", "\"n/a\" is not a number"},
        {"measure --patches formula", "DIV/0!\" is not a number"},
        {"report entities --output r.html", "no entities"},
        {"curve make --gamma 2.4 --source-black 0.005 c", "goes with --eotf pq"}};
    struct rig *rig = rig_new("RS520", BY_LAN, "");
    put_sample("eight-bit.csv");
    put_sample("greys.csv");
    put_file("a.chc", "\1\2");
    put_file("a.jgd", "\1\2");
    put_file("capitals", "R,G,B,X,Y,Y,X,Z\n100,100,100,0.3,0.3,50,47,54\n");
    put_file("swapped", "r,g,b,X,Y,y,x,z\n100,100,100,0.3,0.3,50,47,54\n");
    put_file("slip", "red,green,blue\nn/a,1,2\n3,4,5\n");
    put_file("formula", "red,green,blue\n3,4,5\n#DIV/0!,1,2\n");
    rig->context.measuring.usual[OPT_METER] = "manual";
    put_file("entities", "<!DOCTYPE a [<!ENTITY b \"c\">]><builder_color_space/>");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_run(rig, cases[i][0], STATUS_USAGE);
        assert_has(rig->error.text, cases[i][1]);
        assert_int_equal(rig_operations(rig), 0);
    }
    assert_ok(rig, "curve put eight-bit.csv --force");
    rig_free(rig);
}

TEST(curves_go_out_as_their_ending_says_and_come_in_from_profiles_and_vcgt_text)
{
    static const char *const starts[][2] = {
        {"c.cube", "LUT_1D_SIZE 256\n"}, {"c.CAL", "CAL"}, {"c.json", "{\"table\""}};
    struct rig *rig = rig_new("RS520", BY_LAN, "");
    struct text vcgt = {0};
    assert_ok(rig, "curve make --gamma 2.64 c.csv");
    for (size_t i = 0; i < COUNT_OF(starts); i++) {
        assert_ok(rig, phrase_of("curve make --gamma 2.64 %s", starts[i][0]).text);
        char *text = get_file(starts[i][0]);
        assert_true(starts_with(text, starts[i][1]));
        free(text);
        assert_curves_near(curve_in(starts[i][0]), curve_in("c.csv"), 0);
    }
    text_printf(&vcgt, "Nr.\tRed\tGreen\tBlue\n");
    for (int i = 0; i < 256; i++) {
        const long entry = lround(65535 * pow(i / 255.0, 1.2));
        text_printf(&vcgt, "%d\t%ld\t%ld\t%ld\n", i, entry, entry, entry);
    }
    put_file("v.txt", vcgt.data);
    text_free(&vcgt);
    assert_curves_near(curve_in("v.txt"), curve_in("c.csv"), 1);

    cmsHPROFILE profile = cmsCreate_sRGBProfile();
    cmsToneCurve *power = cmsBuildGamma(NULL, 1.2), *curves[] = {power, power, power};
    assert_true(cmsSaveProfileToFile(profile, "bare.icc") &&
                cmsWriteTag(profile, cmsSigVcgtTag, curves) &&
                cmsSaveProfileToFile(profile, "p.icc"));
    cmsFreeToneCurve(power);
    cmsCloseProfile(profile);
    assert_ok(rig, "curve put p.icc; curve get back.csv");
    assert_curves_near(curve_in("back.csv"), curve_in("c.csv"), 1);
    assert_run(rig, "curve put bare.icc", STATUS_USAGE);
    assert_has(rig->error.text, "no vcgt");
    rig_free(rig);
}

TEST(source_black_is_shown_as_black)
{
    struct rig *rig = rig_new("RS520", BY_LAN, "");
    /* 0.05 cd/m2 is 4.6 % in PQ, between entries 11 and 12. */
    assert_ok(rig, "curve make --eotf pq plain; curve make --eotf pq --source-black 0.05 a; curve "
                   "make --eotf pq --source-black 0.05 --source-peak 1000 b");
    assert_true(curve_in("plain").points[1][11] > 20);
    assert_int_equal(curve_in("a").points[1][11] + curve_in("b").points[1][11], 0);
    assert_true(curve_in("a").points[1][13] > 0 && curve_in("b").points[1][13] > 0);
    rig_free(rig);
}

/* With a white of 1000 cd/m2, and no black. */
struct ideal {
    struct meter meter;
    const char *eotf;
    const double (*to_xyz)[3];
};

static double linear_of(const char *eotf, double signal)
{
    const double root = pow(signal, 1 / 78.84375);
    if (strcmp(eotf, "pq") == 0)
        return fmin(10 * pow(fmax(root - 0.8359375, 0) / (18.8515625 - 18.6875 * root),
                             1 / 0.1593017578125),
                    1);
    if (strcmp(eotf, "hlg") == 0)
        return signal <= 0.5 ? signal * signal / 3
                             : (exp((signal - 0.55991073) / 0.17883277) + 0.28466892) / 12;
    if (strcmp(eotf, "srgb") == 0)
        return signal <= 0.04045 ? signal / 12.92 : pow((signal + 0.055) / 1.055, 2.4);
    return pow(signal, 2.4);
}

static enum meter_result read_ideal(struct meter *meter, struct triple patch, struct triple *light,
                                    struct error *error)
{
    const struct ideal *ideal = (const struct ideal *)meter;
    const double red = linear_of(ideal->eotf, patch.of[0]),
                 green = linear_of(ideal->eotf, patch.of[1]),
                 blue = linear_of(ideal->eotf, patch.of[2]),
                 scale = 1000 * (strcmp(ideal->eotf, "hlg") == 0
                                     ? pow(0.2627 * red + 0.6780 * green + 0.0593 * blue, 0.2)
                                     : 1);
    (void)error;
    for (size_t i = 0; i < 3; i++)
        light->of[i] = scale * (ideal->to_xyz[i][0] * red + ideal->to_xyz[i][1] * green +
                                ideal->to_xyz[i][2] * blue);
    return METER_READ;
}

TEST(ideal_display_scores_under_a_tenth_in_every_eotf_and_gamut)
{
    static const char *const eotfs[] = {"bt1886", "srgb", "pq", "hlg"}, *const names[] = {"bt709",
                                                                                          "p3",
                                                                                          "bt2020"};
    static const double matrices[][3][3] = {
        {{0.412391, 0.357584, 0.180481},
         {0.212639, 0.715169, 0.072192},
         {0.019331, 0.119195, 0.950532}},
        {{0.486571, 0.265668, 0.198217}, {0.228975, 0.691739, 0.079287}, {0, 0.045113, 1.043944}},
        {{0.636958, 0.144617, 0.168881}, {0.262700, 0.677998, 0.059302}, {0, 0.028073, 1.060985}}};
    for (size_t i = 0; i < COUNT_OF(eotfs) * COUNT_OF(names); i++) {
        struct rig *rig = rig_new("NZ8", BY_LAN, "");
        struct ideal ideal = {{read_ideal},
                              eotfs[i / 3],
                              matrices[i / 3 < 2 ? i % 3 : 2]}; /* HDR is always in BT.2020 */
        rig->context.measuring.built_in.meter = &ideal.meter;
        assert_ok(rig, phrase_of("measure --eotf %s --gamut %s --patches saturation,colorchecker",
                                 ideal.eotf, names[i % 3])
                           .text);
        assert_has(rig->out.data, "worst error         0.0");
        /* P3's red lies just outside the BT.2020 that carries it in HDR. */
        assert_true(strtod(strstr(rig->out.data, "coverage") + strlen("coverage"), NULL) >=
                    (i / 3 >= 2 && i % 3 == 1 ? 99.8 : 100));
        assert_has(rig->out.data, "magenta 25 %");
        /* X-Rite's orange is x 0.50, y 0.41 under D65, whatever carries it. */
        assert_has(phrase_of("%.45s", strstr(rig->out.data, "\norange  ")).text, " 0.50");
        rig_free(rig);
    }
}

TEST(patches_come_from_files_and_notes_reach_the_report_as_text)
{
    struct rig *rig = rig_new("NZ8", BY_LAN, "");
    static const double identity[3][3] = {{0.5, 0.25, 0.2}, {0.25, 0.7, 0.05}, {0, 0.1, 1}};
    rig->context.measuring.built_in.meter = &(struct ideal){{read_ideal}, "srgb", identity}.meter;
    put_sample("patches.ti1");
    put_sample("patches.csv");
    assert_ok(rig, "measure --points 3 --patches patches.ti1");
    assert_has(rig->out.data, "80/40/20 %");
    assert_ok(rig, "measure m.ti3 --points 3 --patches patches.csv --client '<b>Zoë & \"co\"' "
                   "--notes 'END_DATA eotf=pq \\x41'");
    assert_has(rig->out.data, "80/40/20 %");
    assert_ok(rig, "report m.ti3 --output r.html");
    char *page = get_file("r.html");
    assert_has(page, "<td>&#60;b&#62;Zoë &#38; &#34;co&#34;</td>");
    assert_has(page, "<td>END_DATA eotf=pq \\x41</td>");
    assert_has(page, "<td>BT.1886, D65");
    free(page);
    rig_free(rig);
}

TEST(patch_lists_of_other_tools_are_read_on_their_own_scales)
{
    static const char *const samples[][2] = {{"patches-hcfr.csv", "codes from 16 to 235"},
                                             {"patches-colourspace.csv", "codes from 64 to 940"},
                                             {"patches-codes.csv", "codes from 0 to 255"}};
    static const char *const typed[][3] = {
        {"0.5%,0.5%,0.5%\n1%,0%,0%\n", "\"rgb\":[0.01,0,0]", ""},
        {"0.5,0.5,0.25\n", "\"rgb\":[0.5,0.5,0.25]", "fractions"},
        {"20,40,80\n", "\"rgb\":[0.2,0.4,0.8]", "could be code values too"},
        {"51,102,204\n", "\"rgb\":[0.2,0.4,0.8]", "could be video levels too"},
        {"# bitdepth 8 range FULL\n1,51,0,0\n2,0,0,51\n", "\"rgb\":[0,0,0.2]", "0 to 255"}};
    static const char *const refused[][2] = {{"# Range Extended\n0,64,64,64\n", "tools disagree"},
                                             {"2000,0,0\n", "outside 0 to 1023"},
                                             {"5,16,16,Black\n", "outside 16 to 235"}};
    static const double identity[3][3] = {{0.5, 0.25, 0.2}, {0.25, 0.7, 0.05}, {0, 0.1, 1}};
    struct rig *rig = rig_new("NZ8", BY_LAN, "");
    rig->context.measuring.built_in.meter = &(struct ideal){{read_ideal}, "srgb", identity}.meter;
    for (size_t i = 0; i < COUNT_OF(samples); i++) {
        put_sample(samples[i][0]);
        assert_ok(rig, phrase_of("measure --points 3 --patches %s", samples[i][0]).text);
        assert_has(rig->out.data, "\n76/59/51 %");
        assert_has(rig->out.data, "\n33/20/13 %");
        assert_has(rig->notices.data, samples[i][1]);
    }
    for (size_t i = 0; i < COUNT_OF(typed); i++) {
        put_file("p", typed[i][0]);
        assert_ok(rig, "measure --points 3 --patches p --json");
        assert_has(rig->out.data, typed[i][1]);
        assert_has(text_string(&rig->notices), typed[i][2]);
    }
    for (size_t i = 0; i < COUNT_OF(refused); i++) {
        put_file("p", refused[i][0]);
        assert_run(rig, "measure --patches p", STATUS_USAGE);
        assert_has(rig->error.text, refused[i][1]);
    }
    struct text cube = {0};
    for (int i = 0; i < 21 * 21 * 21; i++)
        text_printf(&cube, "%d%%,%d%%,%d%%\n", i % 21 * 5, i / 21 % 21 * 5, i / 441 * 5);
    put_file("p", cube.data);
    rig->context.has_target = false;
    assert_ok(rig, "measure cube.ti3 --patches p; report cube.ti3 --output cube.html");
    text_printf(&cube, "1%%,2%%,3%%\n");
    put_file("p", cube.data);
    assert_run(rig, "measure --patches p", STATUS_USAGE);
    assert_has(rig->error.text, "more than 9261 patches");
    text_free(&cube);
    rig_free(rig);
}

static struct summary summary_of_sheet(const char *text, const struct aim *aim, size_t *count)
{
    struct survey survey;
    struct error error;
    char *copy = duplicate(text);
    if (!survey_parse(copy, "s", &survey, &error))
        fail_msg("%s", error.text);
    survey.aim = *aim;
    survey_settle_patches(&survey);
    const struct summary summary = survey_summary(&survey);
    *count = survey.count;
    survey_free(&survey);
    free(copy);
    return summary;
}

static char *sample_text(const char *name)
{
    put_sample(name);
    return get_file(name);
}

TEST(hcfr_sheets_go_by_their_rows_and_by_their_last_export)
{
    const struct aim sdr = {{EOTF_POWER, 2.4}, D65, &gamuts[GAMUT_BT709]};
    char *ideal = sample_text("ideal.ColorCheckerSheet.csv"),
         *part = sample_text("part.ColorCheckerSheet.csv"),
         *ire = sample_text("ire.GrayScaleSheet.csv"),
         *greys = sample_text("greys.GrayScaleSheet.csv");
    struct text both = {0};
    size_t count;
    assert_true(summary_of_sheet(part, &sdr, &count).worst_error < 0.1);
    assert_int_equal(count, 21);
    strstr(ideal, "Light skin")[0] = 'N';
    text_printf(&both, "%s%s", part, ideal);
    assert_true(summary_of_sheet(both.data, &sdr, &count).worst_error < 0.1);
    assert_int_equal(count, 24);
    assert_float_equal(summary_of_sheet(ire, &sdr, &count).mean_error,
                       summary_of_sheet(greys, &sdr, &count).mean_error, 1e-6);
    /* In PQ, HCFR sends white as code 126, and so grey 35 as 104. */
    const double white = pq_nits(110 / 219.0), grey = pq_nits(88 / 219.0);
    text_clear(&both);
    text_printf(&both, "Color;X;Y;Z;deltaE\nWhite;%f;%f;%f;0\nGray 35;%f;%f;%f;0\n",
                0.95046 * white, white, 1.08906 * white, 0.95046 * grey, grey, 1.08906 * grey);
    assert_true(summary_of_sheet(both.data, &(struct aim){{EOTF_PQ}, D65}, &count).worst_error <
                0.1);
    text_free(&both);
    free(ideal), free(part), free(ire), free(greys);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_layout_of_the_same_greys_gives_the_same_curves),
        cmocka_unit_test(display_with_lifted_shadows_that_is_already_right_gets_straight_curves),
        cmocka_unit_test(sheets_of_colours_and_files_with_no_luminance_say_what_is_assumed),
        cmocka_unit_test(report_of_the_last_job_is_the_page_that_the_job_wrote),
        cmocka_unit_test(what_cannot_be_read_or_written_is_named),
        cmocka_unit_test(
            curves_go_out_as_their_ending_says_and_come_in_from_profiles_and_vcgt_text),
        cmocka_unit_test(source_black_is_shown_as_black),
        cmocka_unit_test(ideal_display_scores_under_a_tenth_in_every_eotf_and_gamut),
        cmocka_unit_test(patches_come_from_files_and_notes_reach_the_report_as_text),
        cmocka_unit_test(patch_lists_of_other_tools_are_read_on_their_own_scales),
        cmocka_unit_test(hcfr_sheets_go_by_their_rows_and_by_their_last_export),
    };
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}
