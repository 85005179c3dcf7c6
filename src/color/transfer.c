#include "color/transfer.h"
#include "base/base.h"
#include "color/light.h"

#include <math.h>

const char *const eotf_names[EOTFS] = {"power", "bt1886", "srgb", "pq", "hlg"};

/* The EETF of ITU-R BT.2390. */
static double roll_off(const struct transfer *transfer, double signal)
{
    double floor = pq_signal(transfer->source_black),
           span = pq_signal(transfer->source_peak) - floor;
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

static double pq_shown(const struct transfer *transfer, double signal)
{
    const double peak = transfer->peak, black = transfer->source_black;
    if (transfer->source_peak > 0)
        return fmin(peak, pq_nits(roll_off(transfer, signal)));
    /* With no roll-off, the light between the source's black and the peak is stretched down to 0.
     */
    return peak * within_unit((pq_nits(signal) - black) / fmax(peak - black, 1e-9));
}

/* ITU-R BT.2100 */
static const double hlg_a = 0.17883277, hlg_b = 0.28466892, hlg_c = 0.55991073;
static const struct triple hlg_luminance = {{0.2627, 0.6780, 0.0593}};

/* With the standard's wider formula outside 400 to 2000 nits. */
static double hlg_system_gamma(double peak)
{
    return peak >= 400 && peak <= 2000 ? 1.2 + 0.42 * log10(peak / 1000)
                                       : 1.2 * pow(1.111, log2(peak / 1000));
}

static double hlg_scene(double signal)
{
    return signal <= 0.5 ? signal * signal / 3 : (exp((signal - hlg_c) / hlg_a) + hlg_b) / 12;
}

/* The system gamma acts on the luminance, so that a colour keeps its saturation. */
static struct triple hlg_color(const struct transfer *transfer, struct triple signals)
{
    const double gamma = hlg_system_gamma(transfer->peak),
                 lift = sqrt(3 * pow(transfer->black / transfer->peak, 1 / gamma));
    double luminance = 0;
    for (size_t color = 0; color < COLORS; color++) {
        signals.of[color] = hlg_scene(fmax(0, (1 - lift) * signals.of[color] + lift));
        luminance += hlg_luminance.of[color] * signals.of[color];
    }
    return triple_scale(signals, luminance > 0 ? transfer->peak * pow(luminance, gamma - 1) : 0);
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
        return pq_shown(transfer, signal);
    case EOTF_HLG:
        return hlg_color(transfer, (struct triple){{signal, signal, signal}}).of[0];
    default:
        return black + (peak - black) * pow(signal, transfer->gamma);
    }
}

struct triple transfer_color(const struct transfer *transfer, struct triple signals)
{
    if (transfer->eotf == EOTF_HLG)
        return hlg_color(transfer, signals);
    for (size_t color = 0; color < COLORS; color++)
        signals.of[color] = transfer_nits(transfer, signals.of[color]);
    return signals;
}

static double encode(const struct transfer *transfer, double linear)
{
    const double scene = linear * hlg_scene(0.75);
    switch (transfer->eotf) {
    case EOTF_BT1886:
        return pow(linear, 1 / 2.4);
    case EOTF_SRGB:
        return linear <= 0.0031308 ? 12.92 * linear : 1.055 * pow(linear, 1 / 2.4) - 0.055;
    case EOTF_PQ:
        return pq_signal(linear * CHART_WHITE_IN_PQ);
    case EOTF_HLG:
        return scene <= 1.0 / 12 ? sqrt(3 * scene) : hlg_a * log(12 * scene - hlg_b) + hlg_c;
    default:
        return pow(linear, 1 / transfer->gamma);
    }
}

struct triple transfer_encode(const struct transfer *transfer, struct triple linear)
{
    for (size_t color = 0; color < COLORS; color++)
        linear.of[color] =
            linear.of[color] < 1e-6 ? 0 : within_unit(encode(transfer, fmin(linear.of[color], 1)));
    return linear;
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
