#include "calibrate/meter_job.h"

#include "base/portable.h"
#include "catalog/setting.h"
#include "color/patches.h"
#include "format/store.h"
#include "projector/read.h"

#include <math.h>
#include <stdlib.h>

/* No generator takes longer than this to show a patch. */
#define DELAY_LIMIT SECONDS(10)

/* READ_ABSENT for what the model is not known to tell. */
static enum read_result look(const struct meter_job *meter_job, const char *name,
                             struct value *value)
{
    struct job *job = meter_job->job;
    const struct setting *setting = setting_named(name);
    return setting_is_offered(setting, &job->projector->identity)
               ? projector_read(job->projector, setting, HOW_UNNAMED, value, job->error)
               : READ_ABSENT;
}

static bool warn_of_dimming(const struct meter_job *meter_job)
{
    static const char *const dimmers[][2] = {{"auto-aperture", "the dynamic iris"},
                                             {"dynamic-control", "laser dimming"}};
    const struct identity *identity = &meter_job->job->projector->identity;
    for (size_t i = 0; i < COUNT_OF(dimmers); i++) {
        struct value value;
        enum read_result result = look(meter_job, dimmers[i][0], &value);
        if (result == READ_LOST)
            return false;
        if (result == READ_VALUE && !value_is(&value, identity, "off") &&
            !value_is(&value, identity, "manual"))
            job_warn(meter_job->job,
                     "%s is on (%s is %s), and changes the light from patch to patch; "
                     "switch it off to measure",
                     dimmers[i][1], dimmers[i][0], value_text(&value, identity).text);
    }
    return true;
}

bool meter_job_watch(struct meter_job *meter_job)
{
    static const char *const selectors[PLACE_DEPTH] = {"picture-mode", "color-profile",
                                                       "color-temp", "gamma"};
    const struct projector *projector = meter_job->job->projector;
    meter_job->subject = identity_label(&projector->identity);
    meter_job->watched = (struct place){0};
    for (size_t i = 0; i < PLACE_DEPTH; i++) {
        struct value value;
        enum read_result result = look(meter_job, selectors[i], &value);
        if (result == READ_LOST)
            return false;
        if (result == READ_VALUE)
            place_add_value(&meter_job->watched, &value, &projector->identity);
    }
    meter_job->since = guard_moment(projector);
    struct value hours;
    const enum read_result result = look(meter_job, "light-hours", &hours);
    if (result == READ_LOST)
        return false;
    if (result == READ_VALUE)
        meter_job->light_hours = value_text(&hours, &projector->identity);
    if (meter_job->watched.depth)
        meter_job->subject =
            phrase_of("%s, %s", meter_job->subject.text, place_text(&meter_job->watched).text);
    return warn_of_dimming(meter_job);
}

static bool place_holds(const struct meter_job *meter_job)
{
    struct job *job = meter_job->job;
    enum proof proof = *meter_job->subject.text ? guard_prove(job->projector, &meter_job->watched,
                                                              meter_job->since, job->error)
                                                : PROOF_HOLDS;
    if (proof == PROOF_MOVED)
        error_append(job->error, " while measuring");
    return proof == PROOF_HOLDS;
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
    const enum meter_result result =
        instruments_read(meter_job->instruments, patch, measurement, job->error);
    if (result != METER_READ)
        return result;
    meter_job->readings++;
    meter_job->previous = *measurement;
    log_reading(meter_job, measurement);
    return place_holds(meter_job) ? METER_READ : METER_FAILED;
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
    survey_note(&survey, NOTE_LIGHT_HOURS, meter_job->light_hours.text);
    return survey;
}
