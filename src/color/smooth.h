/* Takes the meter's noise out of the samples of one colour's light. */
#ifndef DILA_COLOR_SMOOTH_H
#define DILA_COLOR_SMOOTH_H

#include "color/response.h"

#include <stdbool.h>

struct noisy_sample {
    double drive, light; /* the light is above black, so noise can take it below 0 */
    double variance;     /* of the light */
};

/* Adds the most likely true light at each drive to `response`, which is empty. With `guess_scale`,
 * the variances are right only in proportion to each other. The shape is expected to be near
 * that of `like`, which may be empty. It reorders and changes `samples`. */
void smooth_into(struct response *response, struct noisy_sample *samples, size_t count,
                 bool guess_scale, const struct response *like);

#endif
