#include "color/curve.h"

#include "base/base.h"

#include <math.h>

const char *const color_names[COLORS] = {"red", "green", "blue"};
const char *const input_level_names[INPUT_LEVELS] = {"standard", "enhanced", "super-white"};

static const struct {
    double black, white;
} ends[INPUT_LEVELS] = {{0, 255}, {16, 235}, {0, 233.7}};

double level_index(enum input_level level, double signal)
{
    return ends[level].black + signal * (ends[level].white - ends[level].black);
}

double level_signal(enum input_level level, int index)
{
    return within_unit((index - ends[level].black) / (ends[level].white - ends[level].black));
}

double curve_drive(const struct curve *curve, size_t color, enum input_level level, double signal)
{
    double index = level_index(level, within_unit(signal));
    int below = LESSER((int)index, GAMMA_POINTS - 2);
    const int *entry = &curve->points[color][below];
    return (entry[0] + (entry[1] - entry[0]) * (index - below)) / GAMMA_TOP;
}

void curve_straight(struct curve *curve, enum input_level level)
{
    for (size_t color = 0; color < COLORS; color++)
        for (int i = 0; i < GAMMA_POINTS; i++)
            curve->points[color][i] = (int)lround(GAMMA_TOP * level_signal(level, i));
}

bool curve_is_in_range(const struct curve *curve)
{
    for (size_t color = 0; color < COLORS; color++)
        for (size_t i = 0; i < GAMMA_POINTS; i++)
            if (curve->points[color][i] > GAMMA_TOP)
                return false;
    return true;
}

static int total(const struct curve *curve, int index)
{
    return curve->points[0][index] + curve->points[1][index] + curve->points[2][index];
}

level_set curve_levels(const struct curve *curve)
{
    enum { LAST = GAMMA_POINTS - 1, PLAIN_RISE = 8 * COLORS };
    const int raised_black = (int)ends[LEVEL_ENHANCED].black;
    int rises_after = 0, flat_from = LAST;
    while (rises_after < LAST && total(curve, rises_after + 1) == total(curve, 0))
        rises_after++;
    while (flat_from > 0 && total(curve, flat_from - 1) == total(curve, LAST))
        flat_from--;

    if (rises_after == raised_black ||
        (rises_after > raised_black && flat_from == (int)ends[LEVEL_ENHANCED].white))
        return 1U << LEVEL_ENHANCED;
    if (total(curve, raised_black) - total(curve, 0) < PLAIN_RISE)
        return ANY_LEVEL;
    if (flat_from == (int)ceil(ends[LEVEL_SUPER_WHITE].white))
        return 1U << LEVEL_SUPER_WHITE;
    /* One that flattens early, as for HDR, does not show where its white is. */
    return flat_from == LAST ? 1U << LEVEL_STANDARD
                             : 1U << LEVEL_STANDARD | 1U << LEVEL_SUPER_WHITE;
}

bool curve_looks_eight_bit(const struct curve *curve)
{
    int most = 0;
    for (size_t color = 0; color < COLORS; color++)
        for (size_t i = 0; i < GAMMA_POINTS; i++)
            most = GREATER(most, curve->points[color][i]);
    return most > 127 && most <= 255;
}
