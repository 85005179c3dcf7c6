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
    struct sitting *sitting;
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
            tables_input_level(job, &run->sitting->aim.transfer.level) != READ_LOST);
}

/* All that can be refused is refused before the first reading. */
static bool prepare(struct run *run)
{
    const struct phrase gains[] = {{"gain-red"}, {"gain-green"}, {"gain-blue"}};
    struct job *job = run->job;
    if (!sitting_watch(run->sitting) || !controls_read(job, gains, run->how, &run->gains))
        return false;
    job->holds_places = true;
    return check_tables(run) &&
           (!run->sitting->aim.gamut || gamut_check(job, run->how, &run->color_management));
}

static void plan_progress(const struct run *run)
{
    const struct sitting *sitting = run->sitting;
    *run->job->progress = (struct progress){0};
    progress_plan(run->job->progress,
                  (sitting->points + 1) * (2 + run->with_tables) + WHITE_READINGS +
                      (run->with_tables ? 2 * COLORS : 0) +
                      (sitting->aim.gamut ? HUES * (READINGS_FOR_A_HUE + 2) + 2 : 0),
                  loop_now(run->job->projector->loop));
}

/* `white` gets the extra reading of it that comes first. */
static bool read_greys(struct sitting *sitting, struct survey *survey, struct measurement *white)
{
    *survey = sitting_survey(sitting);
    return sitting_read(sitting, patch_grey(1), white) &&
           sitting_read_greys(sitting, &white->light, survey);
}

static bool read_all(struct sitting *sitting, struct survey *survey)
{
    struct measurement white;
    return read_greys(sitting, survey, &white) && sitting_read_hues(sitting, survey);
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
    bool ok = read_greys(run->sitting, &survey, &white);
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
    if (!sitting_read(run->sitting, patch_grey(1), &white))
        return false;
    if (light_nits(white.light) <= 3 * light_nits(black) + 0.05)
        return sitting_fail_unfollowed(run->sitting, &white, "black", black);
    const struct yardstick yardstick =
        yardstick_of(&run->sitting->aim, light_nits(black), light_nits(white.light));
    return gamut_adjust(run->sitting, run->how, &run->color_management, &yardstick);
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

bool calibrate_run(struct sitting *sitting, struct calibration *calibration,
                   bool (*open_station)(void *opener), void *opener)
{
    struct job *job = sitting->job;
    struct run run = {sitting, job, calibration, calibration->force ? HOW_FORCE : HOW_SURELY};
    struct matrix primaries;
    if (!prepare(&run) || !open_station(opener) || !capture_backup(job, "calibrate"))
        return false;
    job_tell(job, "the present state is saved in %s", job->backup_path);
    plan_progress(&run);
    bool ok = read_all(sitting, &calibration->before) && (!run.with_tables || fit_roughly(&run)) &&
              white_balance(sitting, &run.gains, &calibration->before, &primaries) &&
              (!run.with_tables || fit_finely(&run, &primaries)) &&
              (!sitting->aim.gamut || adjust_gamut(&run)) &&
              read_all(sitting, &calibration->after) && judge(&run);
    if (ok)
        job_commit(job);
    calibration->wrote_tables = ok && run.with_tables;
    return ok;
}
