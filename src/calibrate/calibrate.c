#include "calibrate/calibrate.h"

#include "calibrate/ends.h"
#include "calibrate/run.h"
#include "calibrate/scan.h"
#include "calibrate/search.h"
#include "color/patches.h"
#include "job/capture.h"

#include <math.h>
#include <stdlib.h>

/* In CIEDE2000: by how much the worst patch may be worse, if the mean is only a little better; and
 * by how much two surveys of one display differ. */
#define WORST_MAY_GROW 1.0
#define SAME_RESULT 0.3
#define LUMINANCE_TOLERANCE 0.05
/* Of the light, and so of the contrast, that the aim's white allows. */
#define LEAST_LIGHT 0.95
/* As a share of a reading. */
#define NOISY 0.0015
enum { WHITE_READINGS = 10, SECOND_LOOKS = 8, TABLE_WRITES = 5 * COLORS };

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

bool calibrate_may_start(struct meter_job *meter_job)
{
    const struct findings *findings = &meter_job->findings;
    struct error *error = meter_job->job->error;
    size_t stops = 0;
    for (const struct finding *at = findings->of; at < findings->of + findings->count; at++) {
        if (at->kind != FINDING_STOP || meter_job->setup.force)
            continue;
        if (stops++)
            error_append(error, "; and %s", at->text.text);
        else
            error_set(error, STATUS_UNEXPECTED, "nothing was changed: %s", at->text.text);
    }
    if (stops)
        error_append(error, " (--force goes on)");
    return !stops;
}

static bool carry_out(struct run *run, enum finding_kind kind)
{
    struct job *job = run->job;
    const struct findings *findings = &run->meter_job->findings;
    for (const struct finding *at = findings->of; at < findings->of + findings->count; at++) {
        struct item item = {at->setting};
        struct value value;
        if (at->kind == kind && at->setting &&
            !(place_read_one(job, &(struct place){0}, &item, HOW_SURELY) == PLACE_DONE &&
              value_parse(item.value.row, &job->projector->identity, at->value, false, &value,
                          job->error) &&
              place_write(job, &item.place, &value,
                          kind == FINDING_HELD ? INTENT_VISIT : INTENT_TENTATIVE) == PLACE_DONE))
            return false;
    }
    return true;
}

/* The backup starts with the picture mode, and gets each value as it is first overwritten. */
static bool start_backup(struct run *run)
{
    size_t count;
    struct item *items =
        meter_job_read_settings(run->meter_job, "picture-mode color-temp gamma", &count);
    const bool ok = items && back_up_items(run->job, "calibrate", items, count);
    free(items);
    if (ok)
        job_tell(run->job, "all that is overwritten is saved in %s", run->job->backup_path);
    return ok;
}

static bool set_up(struct run *run)
{
    if (!meter_job_prove_place(run->meter_job) || !carry_out(run, FINDING_SET))
        return false;
    meter_job_follow_place(run->meter_job);
    return gains_prepare(run) && gamma_prepare(run);
}

/* With no tables to take over their work, contrast and brightness stay as they were found. */
static bool keep_picture_controls(struct run *run)
{
    struct findings *findings = &run->meter_job->findings;
    for (struct finding *at = findings->of; at < findings->of + findings->count; at++) {
        if (at->kind != FINDING_SET || !has_word("contrast brightness", at->setting->name))
            continue;
        if (job_revert(run->job, at->setting) != PLACE_DONE)
            return false;
        *at = (struct finding){FINDING_DOUBT, phrase_of("%s stays, since the tables cannot be used",
                                                        at->setting->name)};
    }
    return true;
}

/* Whether what the first survey shows of black and white is the source's and the room's doing, and
 * not that of a table or a control that is about to go. That spares the tables their writes. */
static bool check_ends_as_found(struct run *run)
{
    struct meter_job *meter_job = run->meter_job;
    const struct findings *findings = &meter_job->findings;

    for (size_t i = 0; i < findings->count; i++)
        if (findings->of[i].kind == FINDING_SET)
            return true;
    if (run->table_state == CONTROL_UNUSED)
        return aim_is_hdr(&meter_job->aim) ||
               ends_check(meter_job, &run->calibration->before, NULL);
    return !meter_job->black.count || meter_job->aim.transfer.level == LEVEL_ENHANCED ||
           run->loaded.points[0][0] || run->loaded.points[1][0] || run->loaded.points[2][0] ||
           ends_check(meter_job, &run->calibration->before, &run->loaded);
}

static void plan_progress(const struct run *run)
{
    *run->job->progress = (struct progress){0};
    progress_plan(
        run->job->progress,
        2 * scan_length(run->meter_job) + WHITE_READINGS +
            (setup_uses_tables(&run->meter_job->setup) ? gamma_fit_length(run) + TABLE_WRITES : 0) +
            (run->color_state == CONTROL_READ ? HUES * search_length(3, 2) : 0),
        loop_now(run->job->projector->loop));
}

static bool adjust(struct run *run)
{
    struct meter_job *meter_job = run->meter_job;
    if (!steps_change(run, CHANGE_OF_SETTINGS, set_up) || !check_ends_as_found(run) ||
        !gamma_prove(run) ||
        (run->table_state != CONTROL_PROVED &&
         !steps_change(run, CHANGE_OF_SETTINGS, keep_picture_controls)) ||
        !gains_prove(run) || !luminance_adjust(run))
        return false;
    const size_t weakest = steps_weakest(run);
    if (run->gain_state == CONTROL_PROVED && !white_balance(run))
        return false;
    run->calibration->by_hand_only =
        run->table_state != CONTROL_PROVED && run->gain_state != CONTROL_PROVED;
    if (!run->calibration->by_hand_only)
        run->allowed_nits = colors_suffice_for(run, meter_job->white).of[weakest];
    if (!(run->table_state == CONTROL_PROVED ? gamma_fit(run)
                                             : tone_fit(run) && steps_read_white(run, weakest)))
        return false;
    return (!run->calibration->by_hand_only ||
            (white_balance_by_hand(run) && meter_job_read_white(meter_job))) &&
           (!meter_job->aim.gamut || (gamut_adjust(run) && meter_job_check_white(meter_job)));
}

static bool is_within(const struct calibration *calibration)
{
    const struct summary summary = survey_summary(&calibration->after);
    return summary_is_within(&summary, calibration->tolerance);
}

/* Noise alone can put a good result just out of tolerance, so its worst patches are read again. */
static bool look_again(struct run *run)
{
    struct survey *after = &run->calibration->after;
    if (is_within(run->calibration) || run->meter_job->instruments->by_hand)
        return true;
    for (int looks = 0; looks < SECOND_LOOKS && !is_within(run->calibration); looks++) {
        const struct summary summary = survey_summary(after);
        const struct yardstick yardstick = survey_yardstick(after);
        if (summary.mean_error > 1.5 * run->calibration->tolerance.mean)
            break;
        struct measurement *worst = after->items;
        while (yardstick_grade(&yardstick, worst).error != summary.worst_error)
            worst++;
        if (!meter_job_confirm(run->meter_job, worst->patch, worst))
            return false;
    }
    survey_name_chart(after);
    /* A meter that has moved is another cause than a projector that cannot do better. */
    return is_within(run->calibration) || meter_job_check_white(run->meter_job);
}

static bool verify(struct run *run)
{
    struct meter_job *meter_job = run->meter_job;
    const bool tables = run->table_state == CONTROL_PROVED;
    return scan_all(meter_job, &run->calibration->after) && look_again(run) &&
           (meter_job->instruments->by_hand || (!tables && aim_is_hdr(&meter_job->aim)) ||
            ends_read_and_check(meter_job, tables ? &run->loaded : NULL));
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
    const struct finding *profile =
        findings_find(&run->meter_job->findings, FINDING_DOUBT, "color-profile");
    if (profile && run->meter_job->aim.gamut &&
        (after.colors.mean > calibration->tolerance.mean ||
         after.colors.worst > calibration->tolerance.worst) &&
        !meter_job_object(run->meter_job, "the colours cannot come right: %.200s",
                          profile->text.text))
        return false;
    if (after.white_nits < LEAST_LIGHT * run->allowed_nits &&
        !meter_job_object(run->meter_job,
                          "the result has %.0f %% less light and contrast than its white demands",
                          100 * (1 - after.white_nits / run->allowed_nits)))
        return false;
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
    /* All that can be refused by asking is refused before the first reading. */
    if (!calibrate_may_start(meter_job) || !gamut_prepare(&run) ||
        !(meter_job->instruments->meter || calibration->open_instruments(calibration->opener)) ||
        !start_backup(&run) || !carry_out(&run, FINDING_HELD))
        return false;
    bool ok = meter_job_start(meter_job);
    plan_progress(&run);
    ok = ok && scan_all(meter_job, &calibration->before) && adjust(&run) && verify(&run) &&
         judge(&run);
    /* Readings that make no sense may be of another picture mode, which is then the cause. */
    if (!(ok || job->error->status == STATUS_UNEXPECTED) || !meter_job_prove_place(meter_job) ||
        !ok)
        return false;
    job_commit(job);
    calibration->wrote_tables = run.table_state == CONTROL_PROVED;
    return true;
}
