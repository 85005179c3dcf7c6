#include "color/survey.h"

#include "base/base.h"
#include "color/patches.h"
#include "color/reach.h"

#include <math.h>
#include <stdlib.h>

const struct hue hues[HUES] = {{"red", {{1, 0, 0}}},     {"green", {{0, 1, 0}}},
                               {"blue", {{0, 0, 1}}},    {"cyan", {{0, 1, 1}}},
                               {"magenta", {{1, 0, 1}}}, {"yellow", {{1, 1, 0}}}};

struct triple patch_grey(double signal)
{
    return (struct triple){{signal, signal, signal}};
}

bool patch_equal(struct triple a, struct triple b)
{
    return triple_length(triple_add(a, b, -1)) < 1e-5;
}

bool patch_is_grey(struct triple patch)
{
    return patch_equal(patch, patch_grey(patch.of[0]));
}

struct phrase patch_name(struct triple patch)
{
    for (size_t i = 0; i < HUES; i++)
        if (patch_equal(patch, hues[i].patch))
            return phrase_of("%s", hues[i].name);
    patch = triple_scale(patch, 100);
    return patch_is_grey(patch)
               ? phrase_of("grey %.3g %%", patch.of[0])
               : phrase_of("%.0f/%.0f/%.0f %%", patch.of[0], patch.of[1], patch.of[2]);
}

struct aim aim_usual(void)
{
    return (struct aim){{.eotf = EOTF_BT1886, .gamma = STRAIGHT_GAMMA}, D65, NULL};
}

struct phrase aim_text(const struct aim *aim)
{
    static const char *const labels[EOTFS] = {"", "BT.1886", "sRGB", "PQ", "HLG"};
    const struct transfer *transfer = &aim->transfer;
    struct phrase curve = transfer->eotf == EOTF_POWER ? phrase_of("gamma %g", transfer->gamma)
                          : transfer->source_peak > 0
                              ? phrase_of("PQ from %g nits", transfer->source_peak)
                              : phrase_of("%s", labels[transfer->eotf]);
    if (transfer->source_black > 0)
        curve = phrase_of("%s, black at %g", curve.text, transfer->source_black);
    struct phrase white = chromaticity_distance(aim->white, D65) < 1e-6
                              ? phrase_of("D65")
                              : phrase_of("white %.4f %.4f", aim->white.x, aim->white.y);
    return phrase_of("%s, %s%s%s", curve.text, white.text, aim->gamut ? ", " : "",
                     aim->gamut ? aim->gamut->label : "");
}

void survey_note(struct survey *survey, enum note_kind kind, const char *text)
{
    if (!text || !*text)
        return;
    survey->notes = grow(survey->notes, survey->note_count, sizeof *survey->notes);
    survey->notes[survey->note_count++] = (struct note){kind, duplicate(text)};
}

const char *survey_noted(const struct survey *survey, enum note_kind kind)
{
    for (size_t i = survey->note_count; i--;)
        if (survey->notes[i].kind == kind)
            return survey->notes[i].text;
    return "";
}

void survey_append(struct survey *survey, struct measurement measurement)
{
    survey->items = grow(survey->items, survey->count, sizeof *survey->items);
    survey->items[survey->count++] = measurement;
}

void survey_add(struct survey *survey, struct triple patch, struct triple light)
{
    survey_append(survey, (struct measurement){patch, light});
}

void survey_copy(struct survey *to, const struct survey *from)
{
    struct survey copy = {from->aim, from->subject, from->date, .is_relative = from->is_relative};
    for (size_t i = 0; i < from->note_count; i++)
        survey_note(&copy, from->notes[i].kind, from->notes[i].text);
    for (size_t i = 0; i < from->count; i++)
        survey_append(&copy, from->items[i]);
    survey_free(to);
    *to = copy;
}

void survey_free(struct survey *survey)
{
    free(survey->items);
    while (survey->note_count)
        free(survey->notes[--survey->note_count].text);
    free(survey->notes);
    survey->notes = NULL;
    survey->items = NULL;
    survey->count = 0;
}

bool survey_light(const struct survey *survey, struct triple patch, struct triple *light)
{
    double found = 0;
    *light = (struct triple){{0}};
    for (size_t i = 0; i < survey->count; i++)
        if (patch_equal(survey->items[i].patch, patch))
            *light =
                triple_add(*light, triple_add(survey->items[i].light, *light, -1), 1 / ++found);
    return found > 0;
}

static int by_signal(const void *a, const void *b)
{
    double left = ((const struct measurement *)a)->patch.of[0],
           right = ((const struct measurement *)b)->patch.of[0];
    return (left > right) - (left < right);
}

void survey_greys(const struct survey *survey, struct survey *greys)
{
    struct triple light;
    for (size_t i = 0; i < survey->count; i++) {
        const struct triple patch = survey->items[i].patch;
        if (patch_is_grey(patch) && !survey_light(greys, patch, &light) &&
            survey_light(survey, patch, &light))
            survey_add(greys, patch, light);
    }
    if (greys->count)
        qsort(greys->items, greys->count, sizeof *greys->items, by_signal);
}

struct yardstick yardstick_of(const struct aim *aim, double black_nits, double white_nits)
{
    struct yardstick yardstick = {aim->transfer, light_of(aim->white, white_nits),
                                  gamut_matrix(aim->gamut ? aim->gamut : &gamuts[0], aim->white)};
    yardstick.transfer.black = fmax(black_nits, 0);
    yardstick.transfer.peak = white_nits;
    matrix_invert(&yardstick.to_light, &yardstick.to_rgb);
    yardstick.aim = *aim;
    if (aim->reach.name) {
        const struct matrix own = gamut_matrix(&aim->reach, aim->white);
        if (!matrix_invert(&own, &yardstick.to_reach) || white_nits <= 0)
            yardstick.aim.reach.name = NULL;
        for (size_t i = 0; i < 9; i++)
            yardstick.to_reach.of[i / 3][i % 3] /= white_nits;
    }
    return yardstick;
}

struct yardstick survey_yardstick(const struct survey *survey)
{
    struct triple black, white;
    survey_light(survey, patch_grey(0), &black);
    survey_light(survey, patch_grey(1), &white);
    return yardstick_of(&survey->aim, light_nits(black), light_nits(white));
}

struct triple yardstick_light(const struct yardstick *yardstick, struct triple patch)
{
    const struct triple light =
        matrix_apply(&yardstick->to_light, transfer_color(&yardstick->transfer, patch));
    return yardstick->aim.reach.name && !patch_is_grey(patch)
               ? reach_nearest(&yardstick->to_reach, yardstick->white, light)
               : light;
}

struct grade yardstick_grade(const struct yardstick *yardstick,
                             const struct measurement *measurement)
{
    const struct triple wanted = yardstick_light(yardstick, measurement->patch),
                        light = measurement->light;
    double signal = measurement->patch.of[0], white = light_nits(yardstick->white);
    struct grade grade = {
        lab_difference(light_lab(wanted, yardstick->white), light_lab(light, yardstick->white))};
    grade.has_color = light_chromaticity(light, &grade.chromaticity);
    if (grade.has_color)
        grade.balance =
            triple_scale(matrix_apply(&yardstick->to_rgb, light), 1 / light_nits(light));
    grade.has_gamma = grade.has_color && patch_is_grey(measurement->patch) && signal > 1e-3 &&
                      signal < 1 - 1e-3 && light_nits(wanted) > 0;
    if (grade.has_gamma) {
        grade.gamma = log(light_nits(light) / white) / log(signal);
        grade.wanted_gamma = log(light_nits(wanted) / white) / log(signal);
    }
    return grade;
}

struct grade_words yardstick_words(const struct yardstick *yardstick,
                                   const struct measurement *measurement)
{
    const struct grade grade = yardstick_grade(yardstick, measurement);
    const struct phrase none = {"-"};
    return (struct grade_words){{patch_name_in(&yardstick->aim, measurement->patch),
                                 phrase_of("%.4f", light_nits(measurement->light)),
                                 grade.has_color ? phrase_of("%.4f", grade.chromaticity.x) : none,
                                 grade.has_color ? phrase_of("%.4f", grade.chromaticity.y) : none,
                                 grade.has_gamma ? phrase_of("%.2f", grade.gamma) : none,
                                 phrase_of("%.2f", grade.error)}};
}

struct summary survey_summary(const struct survey *survey)
{
    const struct yardstick yardstick = survey_yardstick(survey);
    struct summary summary = {.white_nits = yardstick.transfer.peak};
    for (size_t i = 0; i < survey->count; i++) {
        double error = yardstick_grade(&yardstick, &survey->items[i]).error;
        summary.mean_error += error / (double)survey->count;
        summary.worst_error = fmax(summary.worst_error, error);
    }
    struct triple white;
    struct chromaticity chromaticity;
    if (!survey_light(survey, patch_grey(1), &white) || !light_chromaticity(white, &chromaticity) ||
        !color_temperature(chromaticity, &summary.kelvin))
        summary.kelvin = 0;
    if (yardstick.transfer.black > 1e-9)
        summary.contrast = summary.white_nits / yardstick.transfer.black;
    if (survey->is_relative)
        summary.white_nits = 0;
    return summary;
}

bool summary_is_within(const struct summary *summary, struct tolerance tolerance)
{
    return summary->mean_error <= tolerance.mean && summary->worst_error <= tolerance.worst;
}

struct phrase summary_white(const struct summary *summary)
{
    return summary->white_nits > 0 ? phrase_of("%.1f cd/m2", summary->white_nits)
                                   : phrase_of("unknown");
}

struct phrase summary_temperature(const struct summary *summary)
{
    return summary->kelvin > 0 ? phrase_of("%.0f K", summary->kelvin) : phrase_of("unknown");
}

struct phrase summary_contrast(const struct summary *summary)
{
    return summary->contrast > 0 ? phrase_of("%.0f:1", summary->contrast) : phrase_of("unknown");
}
