/* Works out gamma tables from measured greys. All that it knows of the display is in the readings.
 */
#ifndef DILA_COLOR_FIT_H
#define DILA_COLOR_FIT_H

#include "color/survey.h"

/* A meter's deviation in each of X, Y and Z. */
struct noise {
    double share; /* of the reading */
    double floor; /* in cd/m2 */
};

/* Of one of X, Y and Z that reads `value`. */
double noise_variance(struct noise noise, double value);

struct fit {
    const struct curve *loaded; /* when the greys were measured */
    struct matrix primaries;    /* a column of light for each colour, at any scale */

    double black, peak; /* to aim at, in nits; negative for what was measured */
    struct noise noise; /* zeroed, it is judged from the readings */
};

/* The survey's red, green and blue, or BT.709's if it lacks one. False in that case. */
bool fit_primaries(const struct survey *survey, struct matrix *primaries);
/* Gives the survey's aim, as bright as its white can be. False if a colour does not rise. */
bool fit_curve(const struct survey *survey, const struct fit *fit, struct curve *curve);

#endif
