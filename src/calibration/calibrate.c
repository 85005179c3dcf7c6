/* A table is written twice: roughly from the first survey, so that the next readings fall where
 * they will be needed, and then finely. That leaves one write of the three for putting it back. */
#include "calibration/calibrate.h"

#include "calibration/capture.h"
#include "calibration/controls.h"
#include "calibration/tables.h"
#include "color/fit.h"

/* In CIEDE2000: by how much the worst patch may be worse, if the mean is better. */
#define WORST_MAY_GROW 1.0

struct run {
    struct meter_job *meter_job;
    struct job *job;
    struct calibration *calibration;
    unsigned how;
    bool with_tables;
    struct tables tables;
    struct curve loaded;
    struct controls gains;
    struct item color_management;
};

static bool check_tables(struct run *run)
{
    struct job *job = run->job;
    bool confirmed = setting_layout_is_known(curve_setting(0), &job->projector->identity);
    run->with_tables = confirmed || run->calibration->force;
    if (!confirmed && run->with_tables)
        job_warn(job, UNCONFIRMED_TABLES);
    else if (!confirmed)
        job_tell(job, "the gamma tables are left as they are, because what their numbers mean is "
                      "not confirmed for this model; --force fits them too");
    return !run->with_tables ||
           (tables_read(job, run->how, &run->tables) &&
            tables_input_level(job, &run->meter_job->aim.transfer.level) != READ_LOST);
}

/* All that can be refused is refused before the first reading. */
static bool prepare(struct run *run)
{
    const struct phrase gains[] = {{"gain-red"}, {"gain-green"}, {"gain-blue"}};
    struct job *job = run->job;
    if (!meter_job_watch(run->meter_job) || !controls_read(job, gains, run->how, &run->gains))
        return false;
    job->holds_places = true;
    return check_tables(run) &&
           (!run->meter_job->aim.gamut || gamut_check(job, run->how, &run->color_management));
}

static void plan_progress(const struct run *run)
{
    const struct meter_job *meter_job = run->meter_job;
    *run->job->progress = (struct progress){0};
    progress_plan(run->job->progress,
                  (meter_job->points + 1) * (2 + run->with_tables) + WHITE_READINGS +
                      (run->with_tables ? 2 * COLORS : 0) +
                      (meter_job->aim.gamut ? HUES * (READINGS_FOR_A_HUE + 2) + 2 : 0),
                  loop_now(run->job->projector->loop));
}

/* `white` gets the extra reading of it that comes first. */
static bool read_greys(struct meter_job *meter_job, struct survey *survey,
                       struct measurement *white)
{
    *survey = meter_job_survey(meter_job);
    return meter_job_read(meter_job, patch_grey(1), white) &&
           meter_job_read_greys(meter_job, &white->light, survey);
}

static bool read_all(struct meter_job *meter_job, struct survey *survey)
{
    struct measurement white;
    return read_greys(meter_job, survey, &white) && meter_job_read_hues(meter_job, survey);
}

static bool load(struct run *run, const struct curve *curve)
{
    run->loaded = *curve;
    return tables_write(run->job, &run->tables, curve);
}

/* Each colour ends at full drive, so that the gains then find all the light that there is. */
static bool fit_roughly(struct run *run)
{
    const struct survey *before = &run->calibration->before;
    struct fit fit = {&run->tables.curve, .keeps_white = true, .black = -1, .peak = -1};
    struct curve curve;
    fit.primaries = gamut_matrix(&gamuts[0], D65);
    if (!curve_is_in_range(fit.loaded) || !fit_curve(before, &fit, &curve))
        curve_straight(&curve, before->aim.transfer.level);
    return load(run, &curve);
}

static bool fit_finely(struct run *run, const struct matrix *primaries)
{
    struct survey survey;
    struct measurement white;
    struct curve curve;
    bool ok = read_greys(run->meter_job, &survey, &white);
    if (ok)
        survey_add(&survey, white.patch, white.light);
    ok = ok &&
         (fit_curve(&survey, &(struct fit){&run->loaded, *primaries, false, -1, -1}, &curve) ||
          fail(run->job->error, STATUS_UNEXPECTED,
               "one of the colours does not rise along the grey scale")) &&
         load(run, &curve);
    survey_free(&survey);
    return ok;
}

static bool adjust_gamut(struct run *run)
{
    struct measurement white;
    struct triple black;
    survey_light(&run->calibration->before, patch_grey(0), &black);
    if (!meter_job_read(run->meter_job, patch_grey(1), &white))
        return false;
    if (light_nits(white.light) <= 3 * light_nits(black) + 0.05)
        return meter_job_fail_unfollowed(run->meter_job, &white, "black", black);
    const struct yardstick yardstick =
        yardstick_of(&run->meter_job->aim, light_nits(black), light_nits(white.light));
    return gamut_adjust(run->meter_job, run->how, &run->color_management, &yardstick);
}

static bool judge(const struct run *run)
{
    const struct summary before = survey_summary(&run->calibration->before),
                         after = survey_summary(&run->calibration->after);
    return (after.mean_error <= before.mean_error &&
            after.worst_error <= before.worst_error + WORST_MAY_GROW) ||
           fail(run->job->error, STATUS_UNEXPECTED,
                "the result is worse than the start: mean error %.2f and worst %.2f, after %.2f "
                "and %.2f before",
                after.mean_error, after.worst_error, before.mean_error, before.worst_error);
}

bool calibrate_run(struct meter_job *meter_job, struct calibration *calibration,
                   bool (*open_instruments)(void *opener), void *opener)
{
    struct job *job = meter_job->job;
    struct run run = {meter_job, job, calibration, calibration->force ? HOW_FORCE : HOW_SURELY};
    struct matrix primaries;
    if (!prepare(&run) || !open_instruments(opener) || !capture_backup(job, "calibrate"))
        return false;
    job_tell(job, "the present state is saved in %s", job->backup_path);
    plan_progress(&run);
    bool ok = read_all(meter_job, &calibration->before) &&
              (!run.with_tables || fit_roughly(&run)) &&
              white_balance(meter_job, &run.gains, &calibration->before, &primaries) &&
              (!run.with_tables || fit_finely(&run, &primaries)) &&
              (!meter_job->aim.gamut || adjust_gamut(&run)) &&
              read_all(meter_job, &calibration->after) && judge(&run);
    if (ok)
        job_commit(job);
    calibration->wrote_tables = ok && run.with_tables;
    return ok;
}
