#include "calibrate/search.h"

#include <math.h>

/* In CIEDE2000. */
#define NEAR_ENOUGH 0.3
#define WORTH_A_MOVE 0.08
#define WORTH_LEARNING_AGAIN 1.0
#define NO_EFFECT 0.5
#define AS_FORESEEN 1.5
#define LIKE_A_PROBE 10.0
/* Added to the square of the error for a move over a control's whole range, so that the nearest of
 * equals wins. */
#define COST_OF_MOVING 1.0
/* Blue, the darkest of the six colours, has several times this share of its aim. */
#define DARK 0.02
enum { ROUNDS = 2, MOVES_IN_A_ROUND = 3, SWEEPS = 25 };

struct point {
    struct positions at;
    struct triple labs[SEARCH_PATCHES];
    double error;
};

struct search {
    struct meter_job *meter_job;
    struct controls *controls;
    const struct search_goal *goal;
    struct triple wanted[SEARCH_PATCHES];
    struct point last, best;
    struct triple effects[CONTROLS_MAX][SEARCH_PATCHES]; /* of one step */
    bool proved[CONTROLS_MAX];
};

size_t search_length(size_t controls, size_t patches)
{
    return (controls + 3) * patches;
}

static double range_of(const struct search *search, size_t control)
{
    return search->controls->high.of[control] - search->controls->low.of[control];
}

static double error_of(const struct search *search, const struct triple *labs)
{
    double squares = 0;
    for (size_t i = 0; i < search->goal->count; i++)
        squares += pow(lab_difference(search->wanted[i], labs[i]), 2);
    return sqrt(squares / (double)search->goal->count);
}

/* `expected` is where, and with what light. */
static enum place_result visit(struct search *search, const struct point *expected, double within)
{
    struct meter_job *meter_job = search->meter_job;
    const struct yardstick *yardstick = &search->goal->yardstick;
    struct point point = *expected;
    const enum place_result moved = controls_move(meter_job->job, search->controls, point.at);
    for (size_t i = 0; moved == PLACE_DONE && i < search->goal->count;) {
        struct measurement read;
        const enum meter_result result = meter_job_read_expecting(
            meter_job, search->goal->patches[i],
            (struct expectation){lab_light(expected->labs[i], yardstick->white), within}, &read);
        if (result == METER_BACK) {
            i -= i > 0;
            continue;
        }
        if (result == METER_FAILED)
            return PLACE_LOST;
        const struct triple wanted = search->wanted[i] = yardstick_light(yardstick, read.patch);
        if (light_nits(read.light) < DARK * light_nits(wanted) &&
            light_nits(wanted) > 0.02 * light_nits(yardstick->white)) {
            meter_job_fail_unfollowed(meter_job, &read, "white earlier", yardstick->white);
            return PLACE_LOST;
        }
        search->wanted[i] = light_lab(wanted, yardstick->white);
        point.labs[i++] = light_lab(read.light, yardstick->white);
    }
    if (moved == PLACE_DONE) {
        point.error = error_of(search, point.labs);
        search->last = point;
    }
    return moved;
}

/* One control at a time, by a sixth of its range. Downwards where there is room: there is little to
 * gain above the panel's own colours. */
static bool learn(struct search *search)
{
    const struct controls *controls = search->controls;
    const struct point from = search->best;
    /* A reading's noise in CIELAB is some 300 times its share of X, Y and Z. */
    const double least = NO_EFFECT + 300 * meter_job_noise(search->meter_job).share;
    for (size_t control = 0; control < controls->count; control++) {
        struct point probe = from;
        if (range_of(search, control) <= 0)
            continue;
        int steps = GREATER((int)range_of(search, control) / 6, 4);
        steps = from.at.of[control] - steps < controls->low.of[control] ? steps : -steps;
        probe.at.of[control] += steps;
        const enum place_result result = visit(search, &probe, LIKE_A_PROBE);
        if (result == PLACE_LOST)
            return false;
        for (size_t i = 0; result == PLACE_DONE && i < search->goal->count; i++) {
            const struct triple change = triple_add(search->last.labs[i], from.labs[i], -1);
            search->effects[control][i] = triple_scale(change, 1.0 / steps);
            search->proved[control] = search->proved[control] || triple_length(change) > least;
        }
    }
    search->last = from;
    return true;
}

/* What is foreseen `steps` away from the last point. Gives the cost of going there. */
static double foresee(const struct search *search, const double *steps, struct point *point)
{
    double cost = 0;
    *point = search->last;
    for (size_t control = 0; control < search->controls->count; control++) {
        point->at.of[control] += (int)lround(steps[control]);
        cost += COST_OF_MOVING * pow(steps[control] / fmax(range_of(search, control), 1), 2);
        for (size_t i = 0; i < search->goal->count; i++)
            point->labs[i] =
                triple_add(point->labs[i], search->effects[control][i], steps[control]);
    }
    point->error = error_of(search, point->labs);
    return cost + point->error * point->error;
}

/* Moves one control to the bottom of the parabola through its neighbours. */
static void improve(const struct search *search, size_t control, double *steps)
{
    const struct controls *controls = search->controls;
    const double start = steps[control], at = search->last.at.of[control];
    double costs[3];
    struct point point;
    for (int i = 0; i < 3; i++) {
        steps[control] = start + i - 1;
        costs[i] = foresee(search, steps, &point);
    }
    const double bend = costs[0] - 2 * costs[1] + costs[2],
                 move = bend > 1e-9 ? (costs[0] - costs[2]) / (2 * bend)
                                    : copysign(1, costs[0] - costs[2]);
    steps[control] = fmax(fmin(start + fmax(fmin(move, 5), -5), controls->high.of[control] - at),
                          controls->low.of[control] - at);
}

/* Coordinate descent. The controls are rounded one by one, so that the rest can make up for each.
 */
static struct point best_foreseen(const struct search *search)
{
    const size_t count = search->controls->count;
    double steps[CONTROLS_MAX] = {0};
    struct point point;
    for (size_t rounded = 0; rounded < count; rounded++) {
        for (int sweep = 0; sweep < (rounded ? SWEEPS / 5 : SWEEPS); sweep++)
            for (size_t control = rounded; control < count; control++)
                if (search->proved[control])
                    improve(search, control, steps);
        steps[rounded] = round(steps[rounded]);
    }
    foresee(search, steps, &point);
    return point;
}

/* Broyden's rule: the least change to the effects that explains the last move. */
static void correct(struct search *search, const struct point *from, const struct point *foreseen)
{
    const size_t count = search->controls->count;
    double squares = 0;
    for (size_t control = 0; control < count; control++)
        squares += pow(foreseen->at.of[control] - from->at.of[control], 2);
    /* Over a short move, the surprise is mostly the meter's noise. */
    for (size_t control = 0; squares > 16 && control < count; control++)
        for (size_t i = 0; i < search->goal->count; i++)
            search->effects[control][i] =
                triple_add(search->effects[control][i],
                           triple_add(search->last.labs[i], foreseen->labs[i], -1),
                           (foreseen->at.of[control] - from->at.of[control]) / squares);
}

static bool descend(struct search *search)
{
    for (int moves = 0; moves < MOVES_IN_A_ROUND && search->best.error > NEAR_ENOUGH; moves++) {
        const struct point from = search->last, foreseen = best_foreseen(search);
        if (foreseen.error > search->best.error - WORTH_A_MOVE)
            break;
        if (visit(search, &foreseen, AS_FORESEEN) != PLACE_DONE)
            return false;
        correct(search, &from, &foreseen);
        if (search->last.error < search->best.error)
            search->best = search->last;
    }
    return true;
}

enum search_result search_run(struct meter_job *meter_job, struct controls *controls,
                              const struct search_goal *goal, double *error)
{
    struct search search = {meter_job, controls, goal};
    if (visit(&search, &(struct point){controls->now}, 0) != PLACE_DONE)
        return SEARCH_FAILED;
    search.best = search.last;
    bool followed = search.best.error <= NEAR_ENOUGH;
    for (int round = 0;
         round < ROUNDS && search.best.error > (round ? WORTH_LEARNING_AGAIN : NEAR_ENOUGH);
         round++) {
        const double before = search.best.error;
        if (!learn(&search) || !descend(&search))
            return SEARCH_FAILED;
        if (search.best.error >= before)
            break;
    }
    for (size_t control = 0; control < controls->count; control++)
        followed = followed || search.proved[control];
    *error = search.best.error;
    return controls_move(meter_job->job, controls, search.best.at) != PLACE_DONE ? SEARCH_FAILED
           : followed                                                            ? SEARCH_DONE
                                                                                 : SEARCH_INERT;
}
