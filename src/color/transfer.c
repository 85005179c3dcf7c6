#include "color/transfer.h"
#include "base/base.h"

#include <math.h>

const char *const eotf_names[EOTFS] = {"power", "bt1886", "srgb", "pq", "hlg"};

/* SMPTE ST 2084 */
static const double pq_m1 = 2610.0 / 16384, pq_m2 = 2523.0 / 32, pq_c1 = 3424.0 / 4096,
                    pq_c2 = 2413.0 / 128, pq_c3 = 2392.0 / 128;

static double pq_nits(double signal)
{
    double root = pow(within_unit(signal), 1 / pq_m2);
    return 10000 * pow(fmax(root - pq_c1, 0) / (pq_c2 - pq_c3 * root), 1 / pq_m1);
}

static double pq_signal(double nits)
{
    double power = pow(nits / 10000, pq_m1);
    return pow((pq_c1 + pq_c2 * power) / (1 + pq_c3 * power), pq_m2);
}

/* The EETF of ITU-R BT.2390, for a source mastered down to 0 nits. */
static double roll_off(const struct transfer *transfer, double signal)
{
    double floor = pq_signal(0), span = pq_signal(transfer->source_peak) - floor;
    double low = (pq_signal(transfer->black) - floor) / span,
           high = (pq_signal(transfer->peak) - floor) / span;
    double e = within_unit((signal - floor) / span), knee = 1.5 * high - 0.5;
    if (high < 1 && e > knee) {
        double t = (e - knee) / (1 - knee), t2 = t * t, t3 = t2 * t;
        e = (2 * t3 - 3 * t2 + 1) * knee + (t3 - 2 * t2 + t) * (1 - knee) +
            (3 * t2 - 2 * t3) * high;
    }
    return (e + low * pow(1 - e, 4)) * span + floor;
}

/* ITU-R BT.2100, with its wider formula for the system gamma outside 400 to 2000 nits. */
static double hlg_nits(const struct transfer *transfer, double signal)
{
    const double a = 0.17883277, b = 1 - 4 * a, c = 0.5 - a * log(4 * a), peak = transfer->peak;
    double gamma = peak >= 400 && peak <= 2000 ? 1.2 + 0.42 * log10(peak / 1000)
                                               : 1.2 * pow(1.111, log2(peak / 1000));
    double lift = sqrt(3 * pow(transfer->black / peak, 1 / gamma));
    double e = fmax(0, (1 - lift) * signal + lift);
    return peak * pow(e <= 0.5 ? e * e / 3 : (exp((e - c) / a) + b) / 12, gamma);
}

double transfer_nits(const struct transfer *transfer, double signal)
{
    double black = transfer->black, peak = transfer->peak;
    switch (transfer->eotf) {
    case EOTF_BT1886:
        return pow(pow(black, 1 / 2.4) + (pow(peak, 1 / 2.4) - pow(black, 1 / 2.4)) * signal, 2.4);
    case EOTF_SRGB:
        return black + (peak - black) * (signal <= 0.04045 ? signal / 12.92
                                                           : pow((signal + 0.055) / 1.055, 2.4));
    case EOTF_PQ:
        return fmin(peak, pq_nits(transfer->source_peak > 0 ? roll_off(transfer, signal) : signal));
    case EOTF_HLG:
        return hlg_nits(transfer, signal);
    default:
        return black + (peak - black) * pow(signal, transfer->gamma);
    }
}

void transfer_curve(const struct transfer *transfer, const struct ramp *ramp, struct curve *curve)
{
    double black = ramp ? ramp->samples[0].nits : transfer->black;
    double white = ramp ? ramp->samples[ramp->count - 1].nits : transfer->peak;
    struct response response = {0};
    for (size_t i = 1; ramp && i < ramp->count; i++)
        response_add(&response, ramp->samples[i].stimulus,
                     within_unit((ramp->samples[i].nits - black) / (white - black)));
    int entry = 0;
    for (int i = 0; i < GAMMA_POINTS; i++) {
        /* The projector's own black is there at drive 0, so the table supplies only the rest. */
        double nits = transfer_nits(transfer, level_signal(transfer->level, i));
        double light = within_unit((nits - black) / (white - black));
        double drive = ramp ? response_drive(&response, light) : pow(light, 1 / STRAIGHT_GAMMA);
        entry = clamp((int)lround(GAMMA_TOP * within_unit(drive)), entry, GAMMA_TOP);
        for (size_t color = 0; color < COLORS; color++)
            curve->points[color][i] = entry;
    }
}
