/* A set of patches with the light that each gave, and how far that is from what was aimed at. */
#ifndef DILA_COLOR_SURVEY_H
#define DILA_COLOR_SURVEY_H

#include "base/text.h"
#include "color/light.h"
#include "color/transfer.h"

enum { SURVEY_MAX = 4096, HUES = 6 };

/* A patch is a triple of red, green and blue signals. These are the primaries, then the
 * secondaries. */
struct hue {
    const char *name;
    struct triple patch;
};
extern const struct hue hues[HUES];

struct triple patch_grey(double signal);
bool patch_is_grey(struct triple patch);
bool patch_equal(struct triple a, struct triple b);
/* "grey 50 %", "cyan", or "10/20/30 %". */
struct phrase patch_name(struct triple patch);

struct aim {
    struct transfer transfer; /* its black and peak are taken from the readings */
    struct chromaticity white;
    const struct gamut *gamut; /* NULL if only greys are aimed at */
};

/* BT.1886 and D65. */
struct aim aim_usual(void);
/* "BT.1886, D65, BT.709" */
struct phrase aim_text(const struct aim *aim);

struct measurement {
    struct triple patch, light;
};

/* Starts zeroed, but for its aim. The owner calls survey_free. */
struct survey {
    struct aim aim;
    struct phrase subject; /* the projector and its picture mode; may be empty */
    struct phrase date;
    struct measurement *items;
    size_t count;
};

void survey_add(struct survey *survey, struct triple patch, struct triple light);
/* Frees what `to` held. */
void survey_copy(struct survey *to, const struct survey *from);
void survey_free(struct survey *survey);
/* The mean of the patch's readings. False if there is none. */
bool survey_light(const struct survey *survey, struct triple patch, struct triple *light);
/* Adds the greys to `greys`, in rising order and each once. */
void survey_greys(const struct survey *survey, struct survey *greys);

/* What patches are judged against: the aim, between the black and the white that were measured. */
struct yardstick {
    struct transfer transfer;
    struct triple white;
    struct matrix to_light, to_rgb;
};

struct yardstick yardstick_of(const struct aim *aim, double black_nits, double white_nits);
/* The survey must have a white. With no black in it, that is taken to be 0. */
struct yardstick survey_yardstick(const struct survey *survey);
struct triple yardstick_light(const struct yardstick *yardstick, struct triple patch);

struct grade {
    double error; /* CIEDE2000 */
    bool has_color, has_gamma;
    struct chromaticity chromaticity;
    struct triple balance; /* red, green and blue; 1 each for a grey of the right colour */
    double gamma, wanted_gamma;
};

struct grade yardstick_grade(const struct yardstick *yardstick,
                             const struct measurement *measurement);

enum { GRADE_WORDS = 6 };

/* The patch, its luminance, x, y, gamma and error, with "-" for what it does not have. */
struct grade_words {
    struct phrase of[GRADE_WORDS];
};

struct grade_words yardstick_words(const struct yardstick *yardstick,
                                   const struct measurement *measurement);

struct summary {
    double mean_error, worst_error;
    double white_nits;
    double kelvin, contrast; /* 0 where they cannot be told */
};

struct summary survey_summary(const struct survey *survey);

/* "6504 K" and "12000:1", or "unknown". */
struct phrase summary_temperature(const struct summary *summary);
struct phrase summary_contrast(const struct summary *summary);

#endif
