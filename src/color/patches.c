#include "color/patches.h"

#include "color/reach.h"

#include <math.h>

/* The sRGB values that X-Rite publishes for the ColorChecker Classic, which was first described by
 * McCamy, Marcus and Davidson in 1976. */
static const struct {
    const char *name;
    int srgb[COLORS];
} checker[CHECKER_PATCHES] = {
    {"dark skin", {115, 82, 68}},      {"light skin", {194, 150, 130}},
    {"blue sky", {98, 122, 157}},      {"foliage", {87, 108, 67}},
    {"blue flower", {133, 128, 177}},  {"bluish green", {103, 189, 170}},
    {"orange", {214, 126, 44}},        {"purplish blue", {80, 91, 166}},
    {"moderate red", {193, 90, 99}},   {"purple", {94, 60, 108}},
    {"yellow green", {157, 188, 64}},  {"orange yellow", {224, 163, 46}},
    {"chart blue", {56, 61, 150}},     {"chart green", {70, 148, 73}},
    {"chart red", {175, 54, 60}},      {"chart yellow", {231, 199, 31}},
    {"chart magenta", {187, 86, 149}}, {"chart cyan", {8, 133, 161}},
    {"white 9.5", {243, 243, 242}},    {"neutral 8", {200, 200, 200}},
    {"neutral 6.5", {160, 160, 160}},  {"neutral 5", {122, 122, 121}},
    {"neutral 3.5", {85, 85, 85}},     {"black 2", {52, 52, 52}},
};

static const struct gamut *gamut_of(const struct aim *aim)
{
    return aim->gamut ? aim->gamut : aim_container(aim);
}

static struct triple encoded(const struct aim *aim, struct chromaticity white, struct triple light)
{
    const struct matrix to_light = gamut_matrix(aim_container(aim), white);
    struct matrix to_rgb;
    matrix_invert(&to_light, &to_rgb);
    return transfer_encode(&aim->transfer, matrix_apply(&to_rgb, light));
}

struct triple patch_of_hue(const struct aim *aim, const struct hue *hue, double saturation)
{
    const struct matrix to_light = gamut_matrix(gamut_of(aim), aim->white);
    const struct triple full = matrix_apply(&to_light, hue->patch);
    struct chromaticity at;
    if (saturation >= 1 && gamut_of(aim) == aim_container(aim))
        return transfer_encode(&aim->transfer, hue->patch);
    light_chromaticity(full, &at);
    at = (struct chromaticity){aim->white.x + (at.x - aim->white.x) * saturation,
                               aim->white.y + (at.y - aim->white.y) * saturation};
    return encoded(aim, aim->white, light_of(at, light_nits(full)));
}

struct named_patch patch_of_sweep(const struct aim *aim, size_t index)
{
    const struct hue *hue = &hues[index / SATURATIONS];
    const double saturation = (double)(index % SATURATIONS + 1) / SATURATIONS;
    return (struct named_patch){saturation < 1
                                    ? phrase_of("%s %.0f %%", hue->name, 100 * saturation)
                                    : phrase_of("%s", hue->name),
                                patch_of_hue(aim, hue, saturation)};
}

struct named_patch patch_of_checker(const struct aim *aim, size_t index)
{
    const struct matrix to_light = gamut_matrix(&gamuts[0], D65);
    const int *srgb = checker[index].srgb;
    const struct triple linear =
        transfer_color(&(struct transfer){EOTF_SRGB, .peak = 1},
                       (struct triple){{srgb[0] / 255.0, srgb[1] / 255.0, srgb[2] / 255.0}});
    return (struct named_patch){phrase_of("%s", checker[index].name),
                                encoded(aim, D65, matrix_apply(&to_light, linear))};
}

bool patch_is_near(struct triple a, struct triple b)
{
    for (size_t color = 0; color < COLORS; color++)
        if (fabs(a.of[color] - b.of[color]) > 0.501 / 219)
            return false;
    return true;
}

struct phrase patch_name_in(const struct aim *aim, struct triple patch)
{
    for (size_t i = 0; !patch_is_grey(patch) && i < SWEEP_PATCHES + CHECKER_PATCHES; i++) {
        const struct named_patch named =
            i < SWEEP_PATCHES ? patch_of_sweep(aim, i) : patch_of_checker(aim, i - SWEEP_PATCHES);
        if (patch_is_near(patch, named.patch))
            return named.name;
    }
    return patch_name(patch);
}

struct phrase measurement_name(const struct aim *aim, const struct measurement *measurement)
{
    return measurement->chart_name ? phrase_of("%s", measurement->chart_name)
                                   : patch_name_in(aim, measurement->patch);
}

void survey_name_chart(struct survey *survey)
{
    enum { LAST_COLOR = 17 };
    const struct triple last_color = patch_of_checker(&survey->aim, LAST_COLOR).patch;
    size_t next = CHECKER_PATCHES;
    for (size_t i = 0; i < survey->count; i++) {
        struct measurement *item = &survey->items[i];
        while (next < CHECKER_PATCHES &&
               !patch_is_near(item->patch, patch_of_checker(&survey->aim, next).patch))
            next++;
        if (next < CHECKER_PATCHES)
            item->chart_name = checker[next++].name;
        else if (patch_is_near(item->patch, last_color))
            next = LAST_COLOR + 1;
    }
}

bool survey_find(const struct survey *survey, struct triple patch, struct measurement *found)
{
    for (size_t i = 0; i < survey->count; i++) {
        *found = survey->items[i];
        if (patch_is_near(found->patch, patch))
            return survey_light(survey, found->patch, &found->light);
    }
    return false;
}

bool survey_primaries(const struct survey *survey, struct gamut *primaries)
{
    struct measurement found;
    *primaries = (struct gamut){"own", "own"};
    for (size_t color = 0; color < COLORS; color++)
        if (!(survey_find(survey, patch_of_hue(&survey->aim, &hues[color], 1), &found) ||
              survey_find(survey, hues[color].patch, &found)) ||
            !light_chromaticity(found.light, &primaries->primaries[color]))
            return false;
    return true;
}

double survey_coverage(const struct survey *survey, const struct gamut *gamut)
{
    struct gamut own;
    return survey_primaries(survey, &own) ? within_unit(reach_coverage(&own, gamut)) : 0;
}
