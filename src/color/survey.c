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

bool aim_is_hdr(const struct aim *aim)
{
    return aim->transfer.eotf == EOTF_PQ || aim->transfer.eotf == EOTF_HLG;
}

const struct gamut *aim_container(const struct aim *aim)
{
    return aim_is_hdr(aim) ? &gamuts[GAMUT_BT2020] : aim->gamut ? aim->gamut : &gamuts[GAMUT_BT709];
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
    struct survey copy = {from->aim, from->subject, from->date, .black_doubt = from->black_doubt,
                          .is_relative = from->is_relative};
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

struct triple survey_white(const struct survey *survey)
{
    struct triple white;
    if (survey_light(survey, patch_grey(1), &white))
        return white;
    for (size_t i = 0; i < survey->count; i++)
        if (patch_is_grey(survey->items[i].patch) &&
            light_nits(survey->items[i].light) > light_nits(white))
            white = survey->items[i].light;
    return white;
}

static int by_signal(const void *a, const void *b)
{
    double left = ((const struct measurement *)a)->patch.of[0],
           right = ((const struct measurement *)b)->patch.of[0];
    return (left > right) - (left < right);
}

static bool is_of_grey_scale(const struct measurement *measurement)
{
    return patch_is_grey(measurement->patch) && !measurement->chart_name;
}

void survey_greys(const struct survey *survey, struct survey *greys)
{
    for (size_t i = 0; i < survey->count; i++)
        if (is_of_grey_scale(&survey->items[i]))
            survey_add(greys, survey->items[i].patch, survey->items[i].light);
    if (!greys->count)
        return;
    qsort(greys->items, greys->count, sizeof *greys->items, by_signal);
    struct measurement *last = greys->items;
    for (const struct measurement *next = last + 1; next < greys->items + greys->count; next++) {
        if (patch_equal(next->patch, last->patch))
            last->light = triple_add(last->light, triple_add(next->light, last->light, -1),
                                     1 / (double)(++last->repeats + 1));
        else
            *++last = *next;
    }
    greys->count = (size_t)(last - greys->items) + 1;
}

struct yardstick yardstick_of(const struct aim *aim, double black_nits, double white_nits)
{
    struct yardstick yardstick = {aim->transfer, light_of(aim->white, white_nits),
                                  gamut_matrix(aim_container(aim), aim->white)};
    yardstick.transfer.black = aim->transfer.black > 0 ? aim->transfer.black : fmax(black_nits, 0);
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
    struct triple black;
    survey_light(survey, patch_grey(0), &black);
    return yardstick_of(&survey->aim, light_nits(black), light_nits(survey_white(survey)));
}

struct triple yardstick_light(const struct yardstick *yardstick, struct triple patch)
{
    return matrix_apply(&yardstick->to_light, transfer_color(&yardstick->transfer, patch));
}

struct grade yardstick_grade(const struct yardstick *yardstick,
                             const struct measurement *measurement)
{
    const struct triple wanted = yardstick_light(yardstick, measurement->patch),
                        light = measurement->light;
    double signal = measurement->patch.of[0], white = light_nits(yardstick->white);
    struct grade grade = {
        lab_difference(light_lab(wanted, yardstick->white), light_lab(light, yardstick->white)),
        wanted,
        !yardstick->aim.reach.name || patch_is_grey(measurement->patch) ||
            reach_includes(&yardstick->to_reach, wanted)};
    grade.has_color = light_chromaticity(light, &grade.chromaticity);
    if (grade.has_color)
        grade.balance =
            triple_scale(matrix_apply(&yardstick->to_rgb, light), 1 / light_nits(light));
    grade.has_gamma = grade.has_color && !aim_is_hdr(&yardstick->aim) &&
                      is_of_grey_scale(measurement) && signal > 1e-3 && signal < 1 - 1e-3 &&
                      light_nits(wanted) > 0;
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
    return (struct grade_words){
        {measurement_name(&yardstick->aim, measurement),
         phrase_of("%.4f", light_nits(measurement->light)),
         grade.has_color ? phrase_of("%.4f", grade.chromaticity.x) : none,
         grade.has_color ? phrase_of("%.4f", grade.chromaticity.y) : none,
         grade.has_gamma ? phrase_of("%.2f", grade.gamma) : none,
         phrase_of(grade.is_judged ? "%.2f" : "(%.2f)", grade.error),
         phrase_of(grade.is_judged ? "%.2f" : "(%.2f)",
                   light_difference_itp(grade.wanted, measurement->light))}};
}

static void add_error(struct errors *errors, double error)
{
    errors->mean += (error - errors->mean) / (double)++errors->count;
    errors->worst = fmax(errors->worst, error);
}

/* Black as far as it is known, or the most that it can be. */
static void find_contrast(const struct survey *survey, struct summary *summary)
{
    struct triple black;
    if (!survey_light(survey, patch_grey(0), &black))
        return;
    double most = fmax(light_nits(black), 0) + 2 * survey->black_doubt;
    summary->contrast_is_bound =
        light_is_unseen(black) || light_nits(black) < 3 * survey->black_doubt;
    if (light_is_unseen(black)) {
        most = summary->white_nits;
        for (size_t i = 0; i < survey->count; i++)
            if (light_nits(survey->items[i].light) > 0)
                most = fmin(most, light_nits(survey->items[i].light));
    }
    const double nits = summary->contrast_is_bound ? most : light_nits(black);
    summary->contrast = nits > 1e-9 ? summary->white_nits / nits : 0;
    /* A bound is given to two figures, and one that any projector meets says nothing. */
    if (summary->contrast_is_bound) {
        const double unit = pow(10, floor(log10(fmax(summary->contrast, 1))) - 1);
        summary->contrast = summary->contrast < 500 ? 0 : floor(summary->contrast / unit) * unit;
    }
}

struct summary survey_summary(const struct survey *survey)
{
    const struct yardstick yardstick = survey_yardstick(survey);
    struct summary summary = {.white_nits = yardstick.transfer.peak};
    struct errors all = {0};
    for (const struct measurement *item = survey->items; item < survey->items + survey->count;
         item++) {
        const struct grade grade = yardstick_grade(&yardstick, item);
        summary.beyond_reach += !grade.is_judged;
        if (!grade.is_judged)
            continue;
        add_error(&all, grade.error);
        add_error(is_of_grey_scale(item) ? &summary.greys : &summary.colors, grade.error);
        if (aim_is_hdr(&survey->aim))
            add_error(&summary.itp, light_difference_itp(grade.wanted, item->light));
    }
    summary.mean_error = all.mean;
    summary.worst_error = all.worst;
    struct chromaticity chromaticity;
    if (!light_chromaticity(survey_white(survey), &chromaticity) ||
        !color_temperature(chromaticity, &summary.kelvin))
        summary.kelvin = 0;
    find_contrast(survey, &summary);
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
    return summary->contrast > 0
               ? phrase_of("%s%.0f:1", summary->contrast_is_bound ? "over " : "", summary->contrast)
               : phrase_of("unknown");
}
