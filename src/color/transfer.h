/* Computes gamma curves from the standards, and corrections from a ramp of luminances. */
#ifndef DILA_COLOR_TRANSFER_H
#define DILA_COLOR_TRANSFER_H

#include "color/curve.h"
#include "color/response.h"

/* What a projector in good order gives with the straight line loaded. */
#define STRAIGHT_GAMMA 2.2

enum eotf { EOTF_POWER, EOTF_BT1886, EOTF_SRGB, EOTF_PQ, EOTF_HLG, EOTFS };

extern const char *const eotf_names[EOTFS];

/* Luminances are in nits. */
struct transfer {
    enum eotf eotf;
    double gamma;
    double black, peak;
    double source_peak; /* of PQ content; 0 to clip at `peak` with no roll-off */
    enum input_level level;
};

/* A grey ramp, measured with the straight line of the input level loaded. It rises from 0 to 1 in
 * stimulus. */
struct ramp {
    size_t count;
    struct sample {
        double stimulus, nits;
    } samples[RAMP_MAX];
};

/* What a signal from 0 to 1 should measure. */
double transfer_nits(const struct transfer *transfer, double signal);
/* `ramp` may be NULL, for a projector that follows STRAIGHT_GAMMA between `black` and `peak`. */
void transfer_curve(const struct transfer *transfer, const struct ramp *ramp, struct curve *curve);

#endif
