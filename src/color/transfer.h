/* Computes gamma curves from the standards, and corrections from a ramp of luminances. */
#ifndef DILA_COLOR_TRANSFER_H
#define DILA_COLOR_TRANSFER_H

#include "color/curve.h"
#include "color/matrix.h"
#include "color/response.h"

/* In nits: dim enough that no projector clips it. */
#define CHART_WHITE_IN_PQ 25.0

enum eotf { EOTF_POWER, EOTF_BT1886, EOTF_SRGB, EOTF_PQ, EOTF_HLG, EOTFS };

extern const char *const eotf_names[EOTFS];

/* Luminances are in nits. */
struct transfer {
    enum eotf eotf;
    double gamma;
    double black, peak;
    double source_peak; /* of PQ content; 0 to clip at `peak` with no roll-off */
    enum input_level level;
    double source_black; /* of PQ content, which is shown as black; may be 0 */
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
/* The same for a colour, as linear red, green and blue. */
struct triple transfer_color(const struct transfer *transfer, struct triple signals);
/* The signals of a colour that is given as linear red, green and blue, where 1 is the white of a
 * test chart. That is full signal in SDR, 75 % in HLG, and CHART_WHITE_IN_PQ. */
struct triple transfer_encode(const struct transfer *transfer, struct triple linear);
/* `ramp` may be NULL, for a projector that follows STRAIGHT_GAMMA between `black` and `peak`. */
void transfer_curve(const struct transfer *transfer, const struct ramp *ramp, struct curve *curve);

#endif
