/* The colours that a display is checked with, as signals for an aim. */
#ifndef DILA_COLOR_PATCHES_H
#define DILA_COLOR_PATCHES_H

#include "color/survey.h"

enum { SATURATIONS = 4, SWEEP_PATCHES = HUES * SATURATIONS, CHECKER_PATCHES = 24 };

struct named_patch {
    struct phrase name;
    struct triple patch;
};

/* A hue at `saturation` from 0 to 1, along the straight line in xy from white, and always as bright
 * as the full colour. */
struct triple patch_of_hue(const struct aim *aim, const struct hue *hue, double saturation);
/* Each of the six hues in turn, at 25, 50, 75 and 100 %. */
struct named_patch patch_of_sweep(const struct aim *aim, size_t index);
/* The ColorChecker, row by row. */
struct named_patch patch_of_checker(const struct aim *aim, size_t index);
/* Whether they differ by no more than rounding to 8 bits of video levels can make them. */
bool patch_is_near(struct triple a, struct triple b);
/* As patch_name, but also "red 75 %" and "dark skin". */
struct phrase patch_name_in(const struct aim *aim, struct triple patch);
struct phrase measurement_name(const struct aim *aim, const struct measurement *measurement);
/* Names the ColorChecker's greys. Any grey scale may have the same signals, so they are known by
 * following the chart's last colour. */
void survey_name_chart(struct survey *survey);
/* The mean reading of the patches near `patch`, with that patch as it was shown. False if there is
 * none. */
bool survey_find(const struct survey *survey, struct triple patch, struct measurement *found);
/* The survey's red, green and blue. False if it lacks one. */
bool survey_primaries(const struct survey *survey, struct gamut *primaries);
/* The share of a gamut that the survey's own red, green and blue cover, in u'v'; 0 if it lacks one.
 */
double survey_coverage(const struct survey *survey, const struct gamut *gamut);

#endif
