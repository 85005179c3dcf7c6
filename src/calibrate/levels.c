/* Full-range patches into an input that expects 16 to 235 lose both ends of the scale. The other
 * way round, black is lifted. No table mends either. */
#include "calibrate/run.h"

#include "color/patches.h"

#include <math.h>

/* Grey 95 % has about 0.9 of white's light, and clipping begins at 92 %. */
#define FLAT_TOP 0.975
/* Code 16 has 0.0023 of white's light. Stray light can too, but leaves the foot of the scale as
 * steep as it was. */
#define LIFTED_BLACK 0.0012
#define SHALLOW_FOOT 1.75

static bool nits_at(struct run *run, double signal, double *nits)
{
    struct measurement grey;
    if (!survey_find(&run->calibration->before, patch_grey(signal), &grey) &&
        !meter_job_read(run->meter_job, patch_grey(signal), &grey))
        return false;
    *nits = light_nits(grey.light);
    return true;
}

/* What the table that is loaded makes of a signal. */
static double drive_at(const struct run *run, double signal)
{
    return run->table_state == CONTROL_UNUSED
               ? signal
               : curve_drive(&run->loaded, 1, run->meter_job->aim.transfer.level, signal);
}

bool levels_check(struct run *run)
{
    const struct transfer ends = survey_yardstick(&run->calibration->before).transfer;
    const bool may_clip = run->table_state == CONTROL_UNUSED
                              ? ends.eotf == EOTF_PQ
                              : drive_at(run, 0.95) > 0.975 * drive_at(run, 1);
    double top = 0, low = 0, higher = 0;
    if (!may_clip && !nits_at(run, 0.95, &top))
        return false;
    if (ends.black > LIFTED_BLACK * ends.peak && drive_at(run, 0) < 0.02 &&
        !(nits_at(run, 0.1, &low) && nits_at(run, 0.2, &higher)))
        return false;
    const bool lifted = low > ends.black && higher > low &&
                        log((higher - ends.black) / (low - ends.black)) <
                            SHALLOW_FOOT * log(drive_at(run, 0.2) / fmax(drive_at(run, 0.1), 1e-3));
    struct error *error = run->job->error;
    if (top > FLAT_TOP * ends.peak)
        error_set(error, STATUS_UNEXPECTED,
                  "the patches are clipped: grey 95 %% is as bright as white. Send them with "
                  "--video-levels, or set the projector's input-level to enhanced; too much "
                  "contrast does this too");
    else if (lifted)
        error_set(error, STATUS_UNEXPECTED,
                  "black is lifted, to %.2f %% of white. Leave out --video-levels, or set the "
                  "projector's input-level to standard; too much brightness does this too",
                  100 * ends.black / ends.peak);
    else
        return true;
    if (run->calibration->force)
        job_warn(run->job, "%s", error->text);
    error_append(error, " (--force calibrates anyway)");
    return run->calibration->force;
}
