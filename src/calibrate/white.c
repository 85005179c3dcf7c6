/* White balance by the gains. Lowering one shows both the colour of that panel and how fast it
 * falls. */
#include "calibrate/run.h"

#include <math.h>
#include <stdlib.h>

#define GAINS "the gains"
enum { SLOPE_STEPS = 8, MOVES = 4, MOVES_BEFORE_TABLES = 2 };

bool gains_prepare(struct run *run)
{
    const enum place_result result = controls_add_colors(run->job, "gain", &run->gains);
    if (result == PLACE_REFUSED)
        run_note_unused(run, GAINS, "they cannot be read on this projector");
    if (result != PLACE_DONE)
        return result != PLACE_LOST;
    run->gain_state = CONTROL_READ;
    return controls_move(run->job, &run->gains, run->gains.high) != PLACE_LOST;
}

static int proof_steps(const struct controls *gains)
{
    return (gains->high.of[0] - gains->low.of[0]) / 4;
}

static enum place_result lower_gain(struct run *run, size_t color)
{
    struct positions lowered = run->gains.now;
    lowered.of[color] -= proof_steps(&run->gains);
    return controls_move(run->job, &run->gains, lowered);
}

bool gains_prove(struct run *run)
{
    static const struct dimming dimming = {lower_gain, 0.04, 0.9};
    struct meter_job *meter_job = run->meter_job;
    struct controls *gains = &run->gains;
    const struct triple full = meter_job->white;
    struct triple lost = {{0}};
    if (run->gain_state != CONTROL_READ)
        return true;
    const enum place_result result = prove_colors(run, &dimming, &lost);
    meter_job->white = full;
    if (result == PLACE_LOST || controls_move(run->job, gains, gains->high) == PLACE_LOST ||
        !meter_job_check_white(meter_job))
        return false;
    run->gain_state = result == PLACE_DONE ? CONTROL_PROVED : CONTROL_UNUSED;
    if (result == PLACE_REFUSED) {
        run_note_unused(run, GAINS,
                        "the light did not follow them; a custom color-temp may take them");
        return controls_move(run->job, gains, gains->found) == PLACE_DONE &&
               meter_job_read_white(meter_job);
    }
    for (size_t color = 0; color < COLORS; color++)
        run->gain_slopes.of[color] = -log(1 - lost.of[color]) / proof_steps(gains);
    return true;
}

/* The logarithm of how much too strong each colour is, beside one that stays at full gain. */
static struct triple excess_over(const struct run *run, size_t weakest)
{
    const struct triple nits = colors_suffice_for(run, run->meter_job->white);
    const double spare = run->table_state == CONTROL_PROVED ? LIGHT_TO_SPARE : 1;
    struct triple excess;
    for (size_t color = 0; color < COLORS; color++)
        excess.of[color] = color == weakest ? 0 : log(nits.of[color] / nits.of[weakest] / spare);
    return excess;
}

bool white_balance(struct run *run)
{
    struct controls *gains = &run->gains;
    struct triple *slopes = &run->gain_slopes;
    const size_t weakest = steps_weakest(run);
    for (int moves = run->table_state == CONTROL_PROVED ? MOVES_BEFORE_TABLES : MOVES; moves--;) {
        const struct triple excess = excess_over(run, weakest);
        const struct positions from = gains->now;
        struct positions to = from;
        int most = 0;
        for (size_t color = 0; color < COLORS; color++) {
            to.of[color] = clamp(from.of[color] - (int)lround(excess.of[color] / slopes->of[color]),
                                 gains->low.of[color], gains->high.of[color]);
            most = GREATER(most, abs(to.of[color] - from.of[color]));
        }
        if (controls_move(run->job, gains, to) != PLACE_DONE)
            return false;
        /* So small a move needs no reading to check it. */
        if (most <= 1)
            break;
        if (!steps_read_white(run, weakest))
            return false;
        /* An error in that reading would count twice, in the slope and in what is left to go, and
         * no later move would mend it. */
        if (run->table_state == CONTROL_PROVED && run_is_noisy(run))
            continue;
        const struct triple change = triple_add(excess_over(run, weakest), excess, -1);
        for (size_t color = 0; color < COLORS; color++) {
            const int moved = to.of[color] - from.of[color];
            if (abs(moved) >= SLOPE_STEPS && change.of[color] / moved > slopes->of[color] / 4)
                slopes->of[color] = change.of[color] / moved;
        }
    }
    return true;
}
