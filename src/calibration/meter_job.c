#include "calibration/meter_job.h"

#include "catalog/setting.h"
#include "projector/read.h"

#include <math.h>
#include <time.h>

/* As shares of white. */
#define DRIFT 0.015
#define FALL 0.03
#define JUMP 0.2
#define DRIFT_OF_COLOR 0.002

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

bool meter_job_read(struct meter_job *meter_job, struct triple patch,
                    struct measurement *measurement)
{
    struct job *job = meter_job->job;
    job->progress->work = phrase_of("measuring %s", patch_name(patch).text);
    if (!instruments_read(meter_job->instruments, patch, measurement, job->error))
        return false;
    meter_job->readings++;
    progress_step(job->progress);
    return place_holds(meter_job);
}

struct survey meter_job_survey(const struct meter_job *meter_job)
{
    struct survey survey = {meter_job->aim, meter_job->subject};
    struct tm local;
    if (meter_job->instruments->meter && !meter_job->instruments->own_meter)
        survey.subject = phrase_of("simulated %s", meter_job->subject.text);
    strftime(survey.date.text, sizeof survey.date.text, "%Y-%m-%d %H:%M",
             localtime_r(&(time_t){time(NULL)}, &local));
    return survey;
}

bool meter_job_fail_unfollowed(const struct meter_job *meter_job,
                               const struct measurement *measurement, const char *beside,
                               struct triple other)
{
    return fail(meter_job->job->error, STATUS_UNEXPECTED,
                "the readings do not follow the patches: %s read %.3f cd/m2, and %s %.3f. Is the "
                "meter uncapped and aimed at the screen, and are the patches on it?",
                patch_name(measurement->patch).text, light_nits(measurement->light), beside,
                light_nits(other));
}

static void warn_of_drift(const struct meter_job *meter_job, struct triple first,
                          struct triple last)
{
    struct chromaticity from, to;
    double change = light_nits(last) / light_nits(first) - 1;
    double shift = light_chromaticity(first, &from) && light_chromaticity(last, &to)
                       ? chromaticity_distance(from, to)
                       : 0;
    if (fabs(change) > DRIFT || shift > DRIFT_OF_COLOR)
        job_warn(meter_job->job,
                 "white drifted by %+.1f %% in light and %.4f in xy over one grey scale; "
                 "let the projector warm up for longer",
                 change * 100, shift);
}

static bool is_dim(struct triple white, struct triple black)
{
    return light_nits(white) < 3 * fabs(light_nits(black)) + 0.05;
}

bool meter_job_read_greys(struct meter_job *meter_job, const struct triple *white,
                          struct survey *survey)
{
    struct measurement black = {0}, previous = {0}, grey = {0};
    for (size_t i = 0; i < meter_job->points; i++, previous = grey) {
        if (!meter_job_read(meter_job, patch_grey((double)i / (double)(meter_job->points - 1)),
                            &grey))
            return false;
        survey_add(survey, grey.patch, grey.light);
        if (i == 0)
            black = grey;
        if (white && i == 0 && is_dim(*white, black.light))
            return meter_job_fail_unfollowed(meter_job, &black, "white", *white);
        if (white &&
            light_nits(previous.light) - light_nits(grey.light) > FALL * light_nits(*white))
            return meter_job_fail_unfollowed(meter_job, &grey, patch_name(previous.patch).text,
                                             previous.light);
    }
    if (is_dim(grey.light, black.light))
        return meter_job_fail_unfollowed(meter_job, &grey, "black", black.light);
    if (white && fabs(light_nits(grey.light) / light_nits(*white) - 1) > JUMP)
        return meter_job_fail_unfollowed(meter_job, &grey, "the same patch earlier", *white);
    if (white)
        warn_of_drift(meter_job, *white, grey.light);
    return true;
}

bool meter_job_read_hues(struct meter_job *meter_job, struct survey *survey)
{
    for (size_t i = 0; meter_job->aim.gamut && i < HUES; i++) {
        struct measurement measurement;
        if (!meter_job_read(meter_job, hues[i].patch, &measurement))
            return false;
        survey_add(survey, measurement.patch, measurement.light);
    }
    return true;
}
