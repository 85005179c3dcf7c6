/* What light a drive gives, learned from samples, and so which drive gives a light. */
#ifndef DILA_COLOR_RESPONSE_H
#define DILA_COLOR_RESPONSE_H

#include <stddef.h>

/* What a projector in good order gives with the straight line loaded. */
#define STRAIGHT_GAMMA 2.2

enum { RAMP_MAX = 1024 };

/* Starts zeroed. Both are logarithms, where a display's power law is a straight line. */
struct response {
    size_t count;
    double light[RAMP_MAX], drive[RAMP_MAX];
};

/* Samples come in rising order, with the black level taken off. One that is no higher than an
 * earlier one is the meter's noise, or clipping, and is passed over. */
void response_add(struct response *response, double drive, double light);
/* Never above the drive of the last sample. There must be a sample. */
double response_drive(const struct response *response, double light);
/* The other way, and more roughly. With fewer than two samples, it is a power law that ends at 1.
 */
double response_light(const struct response *response, double drive);

#endif
