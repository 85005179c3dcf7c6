/* The meter's proof of a control that dims one colour. What goes from white is that panel's own
 * light. */
#include "calibrate/run.h"

#include <math.h>

/* Any projector's panels are near enough to P3 for telling which of them was dimmed. */
static struct matrix to_usual_shares(void)
{
    const struct matrix usual = gamut_matrix(&gamuts[GAMUT_P3], D65);
    struct matrix inverse;
    matrix_invert(&usual, &inverse);
    return inverse;
}

/* With no gains, this proof is all that is known of the panels' colours, so a noisy meter reads
 * twice as often. */
static bool read_white_again_if_alone(const struct run *run)
{
    struct meter_job *meter_job = run->meter_job;
    const struct triple first = meter_job->white;
    if (run->gain_state != CONTROL_UNUSED || !run_is_noisy(run))
        return true;
    if (!meter_job_read_white(meter_job))
        return false;
    meter_job->white = triple_scale(triple_add(first, meter_job->white, 1), 0.5);
    return true;
}

enum place_result prove_colors(struct run *run, const struct dimming *dimming, struct triple *lost)
{
    struct meter_job *meter_job = run->meter_job;
    const struct matrix to_shares = to_usual_shares();
    if (run->gain_state == CONTROL_UNUSED && run_is_noisy(run) && !meter_job_check_white(meter_job))
        return PLACE_LOST;
    const struct triple full = matrix_apply(&to_shares, meter_job->white);
    struct matrix gone;
    for (size_t color = 0; color < COLORS; color++) {
        const struct triple before = meter_job->white;
        const enum place_result result = dimming->lower(run, color);
        if (result != PLACE_DONE)
            return result;
        if (!meter_job_read_white(meter_job) || !read_white_again_if_alone(run))
            return PLACE_LOST;
        const struct triple step = triple_add(before, meter_job->white, -1),
                            shares = matrix_apply(&to_shares, step);
        lost->of[color] = shares.of[color] / full.of[color];
        if (!(lost->of[color] > dimming->least && lost->of[color] < dimming->most &&
              shares.of[color] > 0.8 * triple_length(shares)))
            return PLACE_REFUSED;
        matrix_set_column(&gone, color, step);
    }
    for (size_t i = 0; i < 9; i++)
        run->primaries.of[i / 3][i % 3] += gone.of[i / 3][i % 3];
    return PLACE_DONE;
}

struct triple colors_suffice_for(const struct run *run, struct triple light)
{
    struct matrix to_shares;
    if (!matrix_invert(&run->primaries, &to_shares))
        to_shares = to_usual_shares();
    const struct triple per_nit = matrix_apply(&to_shares, light_of(run->meter_job->aim.white, 1));
    struct triple nits = matrix_apply(&to_shares, light);
    for (size_t color = 0; color < COLORS; color++)
        nits.of[color] = fmax(nits.of[color] / fmax(per_nit.of[color], 1e-9), 1e-9);
    return nits;
}
