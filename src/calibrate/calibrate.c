#include "calibrate/calibrate.h"

#include "calibrate/run.h"
#include "calibrate/scan.h"
#include "calibrate/search.h"
#include "job/capture.h"

#include <math.h>

/* In CIEDE2000: by how much the worst patch may be worse, if the mean is only a little better; and
 * by how much two surveys of one display differ. */
#define WORST_MAY_GROW 1.0
#define SAME_RESULT 0.3
#define LUMINANCE_TOLERANCE 0.05
/* As a share of a reading. */
#define NOISY 0.0015
enum { WHITE_READINGS = 10, SECOND_LOOKS = 4, TABLE_WRITES = 5 * COLORS };

void run_note_unused(struct run *run, const char *control, const char *why)
{
    struct phrase *unused = &run->calibration->unused;
    job_tell(run->job, "not used: %s (%s)", control, why);
    *unused = phrase_of("%s%s%s", unused->text, *unused->text ? "; " : "", control);
}

bool run_is_noisy(const struct run *run)
{
    return meter_job_noise(run->meter_job).share > NOISY;
}

struct yardstick run_yardstick(const struct run *run)
{
    const struct meter_job *meter_job = run->meter_job;
    const struct transfer first = survey_yardstick(&run->calibration->before).transfer;
    const double white = light_nits(meter_job->white);
    return yardstick_of(&meter_job->aim,
                        meter_job->black.count ? light_nits(meter_job->black.mean)
                                               : first.black * white / first.peak,
                        white);
}

/* All that can be refused is refused before the first reading. */
static bool prepare(struct run *run)
{
    if (!meter_job_watch(run->meter_job) || !gains_prepare(run))
        return false;

    return gamma_prepare(run) && gamut_prepare(run);
}

static void plan_progress(const struct run *run)
{
    *run->job->progress = (struct progress){0};
    progress_plan(
        run->job->progress,
        2 * scan_length(run->meter_job) + WHITE_READINGS +
            (run->table_state == CONTROL_READ ? gamma_fit_length(run) + TABLE_WRITES : 0) +
            (run->color_state == CONTROL_READ ? HUES * search_length(3, 2) : 0),
        loop_now(run->job->projector->loop));
}

static bool adjust(struct run *run)
{
    struct meter_job *meter_job = run->meter_job;
    if (!gamma_prove(run) || !gains_prove(run) || !luminance_adjust(run) ||
        (run->gain_state == CONTROL_PROVED && !white_balance(run)) ||
        !(run->table_state == CONTROL_PROVED ? gamma_fit(run) : tone_fit(run)))
        return false;
    run->calibration->by_hand_only =
        run->table_state != CONTROL_PROVED && run->gain_state != CONTROL_PROVED;
    return (!run->calibration->by_hand_only || white_balance_by_hand(run)) &&
           meter_job_read_white(meter_job) &&
           (!meter_job->aim.gamut || (gamut_adjust(run) && meter_job_read_white(meter_job)));
}

/* Noise alone can put a good result just out of tolerance, so its worst patches are read again. */
static bool look_again(struct run *run)
{
    struct survey *after = &run->calibration->after;
    const struct tolerance tolerance = run->calibration->tolerance;
    for (int looks = 0; looks < SECOND_LOOKS && !run->meter_job->instruments->by_hand; looks++) {
        const struct summary summary = survey_summary(after);
        const struct yardstick yardstick = survey_yardstick(after);
        if (summary_is_within(&summary, tolerance) || summary.mean_error > 1.5 * tolerance.mean)
            break;
        struct measurement *worst = after->items;
        while (yardstick_grade(&yardstick, worst).error < summary.worst_error)
            worst++;
        if (!meter_job_confirm(run->meter_job, worst->patch, worst))
            return false;
    }
    return true;
}

static void note_change(void *survey, const char *name, const char *from, const char *to)
{
    struct text note = {0};
    text_printf(&note, "%s | %s | %s", name, from, to);
    survey_note(survey, NOTE_CHANGE, note.data);
    text_free(&note);
}

static bool judge(const struct run *run)
{
    struct calibration *calibration = run->calibration;
    const struct summary before = survey_summary(&calibration->before),
                         after = survey_summary(&calibration->after);
    job_list_changes(run->job, note_change, &calibration->after);
    const bool changed = *survey_noted(&calibration->after, NOTE_CHANGE),
               better = after.mean_error <= before.mean_error &&
                        (after.worst_error <= before.worst_error + WORST_MAY_GROW ||
                         after.mean_error < 0.8 * before.mean_error),
               as_good = after.mean_error <= before.mean_error + SAME_RESULT &&
                         summary_is_within(&after, calibration->tolerance),
               /* A brightness was asked for, and says nothing of the errors. */
        as_asked = calibration->nits > 0 && (after.mean_error <= before.mean_error + SAME_RESULT ||
                                             summary_is_within(&after, calibration->tolerance));
    if (changed && !better && !as_good && !as_asked)
        return fail(run->job->error, STATUS_UNEXPECTED,
                    "the result is worse than the start: mean error %.2f and worst %.2f, after "
                    "%.2f and %.2f before",
                    after.mean_error, after.worst_error, before.mean_error, before.worst_error);
    if (calibration->nits > 0 &&
        fabs(after.white_nits / calibration->nits - 1) > LUMINANCE_TOLERANCE)
        job_warn(
            run->job,
            "%.4g cd/m2 is out of reach of the light source and the aperture; the nearest was %.1f",
            calibration->nits, after.white_nits);
    return true;
}

bool calibrate_run(struct meter_job *meter_job, struct calibration *calibration)
{
    struct job *job = meter_job->job;
    struct run run = {meter_job, job, calibration};
    if (!prepare(&run) || !calibration->open_instruments(calibration->opener) ||
        !capture_backup(job, "calibrate"))
        return false;
    job_tell(job, "the present state is saved in %s", job->backup_path);
    if (!meter_job_start(meter_job))
        return false;
    plan_progress(&run);
    if (!scan_all(meter_job, &calibration->before) || !levels_check(&run) || !adjust(&run) ||
        !scan_all(meter_job, &calibration->after) || !look_again(&run) || !judge(&run))
        return false;
    job_commit(job);
    calibration->wrote_tables = run.table_state == CONTROL_PROVED;
    return true;
}
