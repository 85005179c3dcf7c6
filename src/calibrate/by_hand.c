/* White balance on a projector that takes no numbers: the person works its menu, and is told what
 * to turn. */
#include "calibrate/run.h"

#include <math.h>

/* As a share of each colour. */
#define BALANCED 0.015

/* A gain can only go down, and an offset both ways. */
static struct phrase advice(const struct run *run, struct triple light, bool gains)
{
    const struct triple nits = colors_suffice_for(run, light),
                        shares = triple_scale(nits, 1 / (gains ? triple_least(nits) : nits.of[1]));
    size_t worst = 0;
    for (size_t color = 1; color < COLORS; color++)
        worst = fabs(shares.of[color] - 1) > fabs(shares.of[worst] - 1) ? color : worst;
    return phrase_of("red %.0f %%, green %.0f %%, blue %.0f %%: %s", 100 * shares.of[0],
                     100 * shares.of[1], 100 * shares.of[2],
                     fabs(shares.of[worst] - 1) < BALANCED
                         ? "that is balanced"
                         : phrase_of("%s the %s %s", shares.of[worst] > 1 ? "lower" : "raise",
                                     color_names[worst], gains ? "gain" : "offset")
                               .text);
}

bool white_balance_by_hand(struct run *run)
{
    static const struct {
        double signal;
        bool gains;
    } steps[] = {{0.8, true}, {0.3, false}, {0.8, true}};
    const struct attendant *person = run->calibration->person;
    struct measurement grey;
    struct phrase answer;
    job_tell(run->job, "nothing can be set by number on this projector. In its menu, choose a "
                       "custom colour temperature, and open its gains and offsets");
    run->meter_job->watched = (struct place){0}; /* which the person is about to change */
    for (size_t step = 0; step < COUNT_OF(steps); step += *trim(answer.text) != '\0') {
        if (!meter_job_read(run->meter_job, patch_grey(steps[step].signal), &grey))
            return false;
        job_tell(run->job, "%s has %s", patch_name(grey.patch).text,
                 advice(run, grey.light, steps[step].gains).text);
        if (!person ||
            !person->enter(person->owner, "Enter reads again; \"next\" goes on:", &answer))
            break;
    }
    run->meter_job->black.count = 0;
    return true;
}
