/* Computes gamma curves from the standards, and corrections from measurements. */
#ifndef DILA_FORMAT_TRANSFER_H
#define DILA_FORMAT_TRANSFER_H

#include "format/curve.h"

enum eotf { EOTF_POWER, EOTF_BT1886, EOTF_SRGB, EOTF_PQ, EOTF_HLG };
enum input_level { LEVEL_STANDARD, LEVEL_ENHANCED, LEVEL_SUPER_WHITE };

/* Luminances are in nits. */
struct transfer {
    enum eotf eotf;
    double gamma;
    double black, peak;
    double source_peak; /* of PQ content; 0 to clip at `peak` with no roll-off */
    enum input_level level;
};

enum { RAMP_MAX = 1024 };

/* A grey ramp measured with the straight line loaded. It rises from 0 to 1 in stimulus. */
struct ramp {
    size_t count;
    struct sample {
        double stimulus, nits;
    } samples[RAMP_MAX];
};

/* Cuts up `text`. */
bool ramp_parse(char *text, const char *name, struct ramp *ramp, struct error *error);

/* What a signal from 0 to 1 should measure. */
double transfer_nits(const struct transfer *transfer, double signal);
/* `ramp` may be NULL, for a projector that follows gamma 2.2 between `black` and `peak`. */
void transfer_curve(const struct transfer *transfer, const struct ramp *ramp, struct curve *curve);

#endif
