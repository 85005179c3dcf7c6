#include "calibrate/meter_job.h"

#include "base/portable.h"
#include "catalog/setting.h"
#include "color/patches.h"
#include "format/store.h"
#include "job/access.h"
#include "projector/read.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* No generator takes longer than this to show a patch. */
#define DELAY_LIMIT SECONDS(10)

/* The picture mode follows a new signal within a few seconds. */
#define MODE_SETTLES SECONDS(4)

bool meter_job_await_signal(struct meter_job *meter_job)
{
    static const char *const names[] = {"signal", "hdr", "picture-mode"};
    struct job *job = meter_job->job;
    struct projector *projector = job->projector;
    const usec start = loop_now(projector->loop);
    uint64_t changes = projector->changes;
    job->progress->work = phrase_of("waiting for the projector to follow the signal");
    for (usec calm_from = start; meter_job->instruments->switched &&
                                 loop_now(projector->loop) - calm_from < MODE_SETTLES &&
                                 loop_now(projector->loop) - start < 2 * DEAF_SPELL_LIMIT;) {
        bool answers = true;
        for (size_t i = 0; i < COUNT_OF(names); i++)
            if (projector_can_read(projector, setting_named(names[i])))
                answers &= projector_read(projector, setting_named(names[i]), HOW_ONCE,
                                          &(struct value){0}, &(struct error){0}) == READ_VALUE;
        if (!answers || projector->changes != changes || !projector_is(projector, "signal", "ok") ||
            setup_signal_is_wrong(&meter_job->setup))
            calm_from = loop_now(projector->loop);
        changes = projector->changes;
        if (!task_sleep(projector->loop, MS(500)))
            return fail_cancelled(job->error);
    }
    return true;
}

struct item *meter_job_read_settings(struct meter_job *meter_job, const char *names, size_t *count)
{
    struct job *job = meter_job->job;
    const struct progress progress = *job->progress;
    struct item *items = allocate(catalog_name_count * sizeof *items);
    *count = 0;
    for (const struct setting *setting = NULL; (setting = setting_after(setting));)
        if (has_word(names, setting->name) &&
            setting_is_offered(setting, &job->projector->identity))
            items[(*count)++].setting = setting;
    const bool read = place_read(job, &(struct place){0}, items, *count, HOW_UNNAMED) == PLACE_DONE;
    *job->progress = progress;
    if (!read)
        free(items);
    return read ? items : NULL;
}

void meter_job_follow_place(struct meter_job *meter_job)
{
    static const char *const selectors[PLACE_DEPTH] = {"picture-mode", "color-profile",
                                                       "color-temp", "gamma"};
    const struct projector *projector = meter_job->job->projector;
    meter_job->watched = (struct place){0};
    for (size_t i = 0; i < PLACE_DEPTH; i++) {
        const struct reading *reading = projector_reading(projector, setting_named(selectors[i]));
        if (reading->value.row && reading->certainty != VALUE_UNKNOWN)
            place_add_value(&meter_job->watched, &reading->value, &projector->identity);
    }
    meter_job->since = guard_moment(projector);
    meter_job->subject =
        phrase_of("%s%s%s", identity_label(&projector->identity).text,
                  meter_job->watched.depth ? ", " : "", place_text(&meter_job->watched).text);
}

bool meter_job_check_setup(struct meter_job *meter_job)
{
    struct job *job = meter_job->job;
    size_t count;
    struct item *items = meter_job_read_settings(meter_job, SETUP_SETTINGS " light-hours", &count);
    if (!items)
        return false;
    for (size_t i = 0; i < count; i++)
        if (items[i].state != ITEM_UNREAD && setting_is(items[i].setting, "light-hours"))
            meter_job->light_hours = value_text(&items[i].value, &job->projector->identity);
    free(items);
    meter_job_follow_place(meter_job);
    setup_check(&meter_job->setup, &meter_job->findings);
    return true;
}

bool meter_job_object(struct meter_job *meter_job, const char *format, ...)
{
    struct phrase text;
    va_list args;
    va_start(args, format);
    vsnprintf(text.text, sizeof text.text, format, args);
    va_end(args);
    if (!meter_job->setup.force && !meter_job->setup.only_measures)
        return fail(meter_job->job->error, STATUS_UNEXPECTED, "%s (--force goes on)", text.text);
    for (size_t i = 0; i < meter_job->findings.count; i++)
        if (strcmp(meter_job->findings.of[i].text.text, text.text) == 0)
            return true;
    job_warn(meter_job->job, "%s",
             findings_add(&meter_job->findings, FINDING_STOP, "%s", text.text)->text.text);
    return true;
}

static bool place_holds(const struct meter_job *meter_job, struct error *error)
{
    const enum proof proof =
        *meter_job->subject.text
            ? guard_prove(meter_job->job->projector, &meter_job->watched, meter_job->since, error)
            : PROOF_HOLDS;
    if (proof == PROOF_MOVED)
        error_append(error, " while measuring");
    return proof == PROOF_HOLDS;
}

bool meter_job_prove_place(struct meter_job *meter_job)
{
    return place_holds(meter_job, meter_job->job->error);
}

/* A proof takes four frames, which would add a fifth to a reading's time if it came after it. */
struct proof_aside {
    const struct meter_job *meter_job;
    struct task *waiting;
    enum { PROOF_UNDER_WAY, PROOF_GOOD, PROOF_BAD } state;
    struct error error;
};

static void prove_aside(void *argument)
{
    struct proof_aside *proof = argument;
    proof->state = place_holds(proof->meter_job, &proof->error) ? PROOF_GOOD : PROOF_BAD;
    task_poke(proof->waiting);
}

static enum meter_result read_and_prove(struct meter_job *meter_job, struct triple patch,
                                        struct measurement *measurement)
{
    struct loop *loop = meter_job->instruments->loop;
    struct error *error = meter_job->job->error;
    struct proof_aside proof = {meter_job};
    struct task *task = task_start(loop, prove_aside, &proof);
    const enum meter_result result =
        instruments_read(meter_job->instruments, patch, measurement, error);
    proof.waiting = loop_task(loop);
    while (result != METER_FAILED && proof.state == PROOF_UNDER_WAY && !task_cancelled(loop))
        task_wait(loop, -1, IO_READ, NEVER);
    proof.waiting = NULL;
    task_stop(task);
    if (result == METER_FAILED || proof.state == PROOF_GOOD)
        return result;
    *error = proof.error;
    if (task_cancelled(loop))
        (void)fail_cancelled(error);
    return METER_FAILED;
}

static void log_reading(struct meter_job *meter_job, const struct measurement *measurement)
{
    const double *patch = measurement->patch.of, *light = measurement->light.of;
    struct error error;
    if (meter_job->readings == 1) {
        meter_job->log_path = store_dated_path("readings-unfinished", ".csv", &error);
        meter_job->log = meter_job->log_path ? portable_open(meter_job->log_path, "w") : NULL;
        if (meter_job->log)
            fputs("red,green,blue,X,Y,Z\n", meter_job->log);
        else
            job_tell(meter_job->job, "the readings cannot be kept on disk as they are taken");
    }
    if (!meter_job->log)
        return;
    fprintf(meter_job->log, "%g,%g,%g,%.6f,%.6f,%.6f\n", 100 * patch[0], 100 * patch[1],
            100 * patch[2], light[0], light[1], light[2]);
    fflush(meter_job->log);
}

enum meter_result meter_job_read_once(struct meter_job *meter_job, struct triple patch,
                                      struct measurement *measurement)
{
    struct job *job = meter_job->job;
    job->progress->work = phrase_of("measuring %s", patch_name_in(&meter_job->aim, patch).text);
    const enum meter_result result = read_and_prove(meter_job, patch, measurement);
    if (result != METER_READ)
        return result;
    meter_job->readings++;
    meter_job->previous = *measurement;
    log_reading(meter_job, measurement);
    return METER_READ;
}

/* After black, reads white at growing intervals until it has come and stays. */
static bool find_delay(struct meter_job *meter_job)
{
    struct instruments *instruments = meter_job->instruments;
    struct loop *loop = instruments->loop;
    const usec margin = instruments->settle / 2;
    struct measurement darkest, earlier, white;
    if (meter_job_read_once(meter_job, patch_grey(0), &darkest) != METER_READ ||
        !instruments_show(instruments, patch_grey(1), meter_job->job->error))
        return false;
    const usec sent = loop_now(loop);
    usec delay = 0;
    instruments->settle = 0;
    for (earlier = darkest;; earlier = white) {
        const usec waited = loop_now(loop) - sent;
        if (meter_job_read_once(meter_job, patch_grey(1), &white) != METER_READ)
            return false;
        const bool dim = white_is_dim(white.light, darkest.light);
        /* The margin is for a noisy meter, whose noise is not known yet. */
        if (!dim && fabs(light_nits(white.light) - light_nits(earlier.light)) <
                        0.05 * light_nits(white.light))
            break;
        if (waited > DELAY_LIMIT && (dim || delay > DELAY_LIMIT))
            return meter_job_fail_unfollowed(meter_job, &white, dim ? "black" : "just before",
                                             dim ? darkest.light : earlier.light);
        if (light_nits(white.light) < light_nits(darkest.light))
            darkest = white;
        delay = waited < MS(20) ? 0 : waited;
        if (dim)
            task_sleep(loop, MS(100) + waited / 4);
    }
    instruments->settle = delay + delay / 4 + margin;
    if (delay >= MS(300))
        job_tell(meter_job->job,
                 "a patch takes up to %.1f s to reach the screen, so each reading waits %.1f s",
                 in_seconds(delay), in_seconds(instruments->settle));
    struct average both = {earlier.light, 1};
    meter_job_average(meter_job, &both, white.light);
    meter_job->white = both.mean;
    meter_job->white_at = meter_job->readings;
    return true;
}

bool meter_job_start(struct meter_job *meter_job)
{
    const struct instruments *instruments = meter_job->instruments;
    return instruments->by_hand ||
           (instruments->delay_unknown ? find_delay(meter_job) : meter_job_read_white(meter_job));
}

void meter_job_end(struct meter_job *meter_job, bool handed_over)
{
    if (meter_job->log)
        fclose(meter_job->log);
    if (meter_job->log && handed_over)
        remove(meter_job->log_path);
    else if (meter_job->log)
        job_tell(meter_job->job, "the readings so far are in %s", meter_job->log_path);
    free(meter_job->log_path);
    survey_free(meter_job->running);
}

struct survey meter_job_survey(const struct meter_job *meter_job)
{
    struct survey survey = {meter_job->aim, meter_job->subject, phrase_of_now("%Y-%m-%d %H:%M")};
    if (meter_job->instruments->meter && !meter_job->instruments->own_meter) {
        survey.subject = phrase_of("simulated %s", meter_job->subject.text);
        survey_note(&survey, NOTE_METER, "simulated");
    }
    survey_note(&survey, NOTE_CORRECTION, meter_job->instruments->correction.name.text);
    survey_note(&survey, NOTE_LIGHT_HOURS, meter_job->light_hours.text);
    return survey;
}
