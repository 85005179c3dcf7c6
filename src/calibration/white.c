/* White balance. Lowering one gain shows both the colour of that panel and how fast it falls. */
#include "calibration/controls.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The least that a quarter of a gain's range must do, as a share of white. */
#define LEAST_EFFECT 0.01
enum { SLOPE_STEPS = 8 };

struct balance {
    struct matrix to_shares;
    struct triple wanted; /* each colour's share of the white that is aimed at */
    struct triple slopes; /* of the logarithm of its share, for a step of its gain */
    size_t weakest;       /* the colour that stays at full gain */
};

static bool probe(struct meter_job *meter_job, struct controls *gains, struct triple full,
                  struct matrix *primaries, struct balance *balance)
{
    const struct positions top = gains->now;
    const int steps = (gains->high - gains->low) / 4;
    for (size_t color = 0; color < COLORS; color++) {
        struct positions lowered = top;
        struct triple light;
        lowered.of[color] -= steps;
        if (!controls_try(meter_job, gains, lowered, patch_grey(1), full, &light))
            return false;
        const struct triple lost = triple_add(full, light, -1);
        if (triple_length(lost) < LEAST_EFFECT * triple_length(full) || lost.of[color] <= 0)
            return fail(meter_job->job->error, STATUS_UNEXPECTED,
                        "lowering %s does not dim that colour in the readings; if this color-temp "
                        "takes no gains, choose a custom one: \"set color-temp custom-1\"",
                        gains->items[color].setting->name);
        matrix_set_column(primaries, color, lost);
    }
    bool apart = matrix_invert(primaries, &balance->to_shares);
    const struct triple shares = matrix_apply(&balance->to_shares, full);
    balance->wanted = matrix_apply(&balance->to_shares, light_of(meter_job->aim.white, 1));
    for (size_t color = 0; color < COLORS; color++) {
        /* The probe took away one share. */
        double share = shares.of[color];
        if (!apart || share < 0.5 || balance->wanted.of[color] <= 0)
            return fail(meter_job->job->error, STATUS_UNEXPECTED,
                        "the gains do not act as red, green and blue in the readings; is the light "
                        "steady?");
        balance->slopes.of[color] = log(share / fmax(share - 1, share / 100)) / steps;
        if (share / balance->wanted.of[color] <
            shares.of[balance->weakest] / balance->wanted.of[balance->weakest])
            balance->weakest = color;
    }
    return true;
}

/* The logarithm of how much too strong each colour is, beside the weakest. */
static struct triple excess_of(const struct balance *balance, struct triple light)
{
    struct triple excess = matrix_apply(&balance->to_shares, light);
    for (size_t color = 0; color < COLORS; color++)
        excess.of[color] = log(fmax(excess.of[color] / balance->wanted.of[color], 1e-9));
    return triple_add(excess, patch_grey(excess.of[balance->weakest]), -1);
}

bool white_balance(struct meter_job *meter_job, struct controls *gains, const struct survey *survey,
                   struct matrix *primaries)
{
    struct positions at = {{gains->high, gains->high, gains->high}};
    struct balance balance = {0};
    struct triple earlier, full, light;
    survey_light(survey, patch_grey(1), &earlier);
    if (!controls_try(meter_job, gains, at, patch_grey(1), earlier, &full) ||
        !probe(meter_job, gains, full, primaries, &balance))
        return false;
    struct triple excess = excess_of(&balance, full);
    for (int readings = 1 + COLORS;; readings++) {
        const struct positions from = at;
        const struct triple before = excess;
        int most = 0;
        for (size_t color = 0; color < COLORS; color++) {
            at.of[color] =
                clamp(from.of[color] - (int)lround(excess.of[color] / balance.slopes.of[color]),
                      gains->low, gains->high);
            most = GREATER(most, abs(at.of[color] - from.of[color]));
        }
        /* So small a move needs no reading to check it. */
        if (most <= 1 || readings == WHITE_READINGS)
            return controls_move(meter_job->job, gains, at);
        if (!controls_try(meter_job, gains, at, patch_grey(1), full, &light))
            return false;
        excess = excess_of(&balance, light);
        for (size_t color = 0; color < COLORS; color++) {
            int moved = at.of[color] - from.of[color];
            double slope =
                abs(moved) >= SLOPE_STEPS ? (excess.of[color] - before.of[color]) / moved : 0;
            if (slope > balance.slopes.of[color] / 4)
                balance.slopes.of[color] = slope;
        }
    }
}
