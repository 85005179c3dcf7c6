/* A matrix that makes one meter read like another, on one light source. */
#ifndef DILA_COLOR_CORRECTION_H
#define DILA_COLOR_CORRECTION_H

#include "base/text.h"
#include "color/light.h"

/* Zeroed, there is none. */
struct correction {
    struct matrix matrix; /* the corrected light is this times the reading */
    struct phrase name;
};

/* One meter's readings. */
struct four_colors {
    struct triple primaries[COLORS], white;
};

/* By the four-colour method of Ohno and Hardis (NIST, 1997). False if either meter's colours do not
 * span white. */
bool correction_between(const struct four_colors *meter, const struct four_colors *reference,
                        struct matrix *matrix);
/* Whether it is near enough to a multiple of the identity. The multiple may be anything, since a
 * meter that faces the lens gets far more light. */
bool correction_is_plausible(const struct matrix *matrix);

#endif
