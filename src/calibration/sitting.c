#include "calibration/sitting.h"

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
static enum read_result look(const struct sitting *sitting, const char *name, struct value *value)
{
    struct job *job = sitting->job;
    const struct setting *setting = setting_named(name);
    return setting_is_offered(setting, &job->projector->identity)
               ? projector_read(job->projector, setting, HOW_UNNAMED, value, job->error)
               : READ_ABSENT;
}

static bool warn_of_dimming(const struct sitting *sitting)
{
    static const char *const dimmers[][2] = {{"auto-aperture", "the dynamic iris"},
                                             {"dynamic-control", "laser dimming"}};
    const struct identity *identity = &sitting->job->projector->identity;
    for (size_t i = 0; i < COUNT_OF(dimmers); i++) {
        struct value value;
        enum read_result result = look(sitting, dimmers[i][0], &value);
        if (result == READ_LOST)
            return false;
        if (result == READ_VALUE && !value_is(&value, identity, "off") &&
            !value_is(&value, identity, "manual"))
            job_warn(sitting->job,
                     "%s is on (%s is %s), and changes the light from patch to patch; "
                     "switch it off to measure",
                     dimmers[i][1], dimmers[i][0], value_text(&value, identity).text);
    }
    return true;
}

bool sitting_watch(struct sitting *sitting)
{
    static const char *const selectors[WATCHED_SELECTORS] = {"picture-mode", "color-profile",
                                                             "color-temp", "gamma"};
    const struct projector *projector = sitting->job->projector;
    sitting->subject = identity_label(&projector->identity);
    for (size_t i = 0; i < WATCHED_SELECTORS; i++) {
        struct watch *watch = &sitting->watched[i];
        enum read_result result = look(sitting, selectors[i], &watch->value);
        if (result == READ_LOST)
            return false;
        if (result != READ_VALUE)
            continue;
        watch->selector = setting_named(selectors[i]);
        watch->changes = projector_reading(projector, watch->selector)->changes;
        sitting->subject = phrase_of("%s, %s %s", sitting->subject.text, selectors[i],
                                     value_text(&watch->value, &projector->identity).text);
    }
    return warn_of_dimming(sitting);
}

static bool place_holds(const struct sitting *sitting)
{
    struct job *job = sitting->job;
    for (const struct watch *watch = sitting->watched; watch < sitting->watched + WATCHED_SELECTORS;
         watch++) {
        struct value now;
        if (!watch->selector)
            continue;
        if (projector_read(job->projector, watch->selector, HOW_SURELY, &now, job->error) !=
            READ_VALUE)
            return false;
        const struct identity *identity = &job->projector->identity;
        bool same = value_equal(&now, &watch->value);
        if (!same || projector_reading(job->projector, watch->selector)->changes != watch->changes)
            return fail(job->error, STATUS_UNEXPECTED, "%s changed from %s %s%s while measuring",
                        watch->selector->name, value_text(&watch->value, identity).text,
                        same ? "and back" : "to ", same ? "" : value_text(&now, identity).text);
    }
    return true;
}

bool sitting_read(struct sitting *sitting, struct triple patch, struct measurement *measurement)
{
    struct job *job = sitting->job;
    job->progress->work = phrase_of("measuring %s", patch_name(patch).text);
    if (!station_read(sitting->station, patch, measurement, job->error))
        return false;
    sitting->readings++;
    progress_step(job->progress);
    return place_holds(sitting);
}

struct survey sitting_survey(const struct sitting *sitting)
{
    struct survey survey = {sitting->aim, sitting->subject};
    struct tm local;
    if (sitting->station->meter && !sitting->station->own_meter)
        survey.subject = phrase_of("simulated %s", sitting->subject.text);
    strftime(survey.date.text, sizeof survey.date.text, "%Y-%m-%d %H:%M",
             localtime_r(&(time_t){time(NULL)}, &local));
    return survey;
}

bool sitting_fail_unfollowed(const struct sitting *sitting, const struct measurement *measurement,
                             const char *beside, struct triple other)
{
    return fail(sitting->job->error, STATUS_UNEXPECTED,
                "the readings do not follow the patches: %s read %.3f cd/m2, and %s %.3f. Is the "
                "meter uncapped and aimed at the screen, and are the patches on it?",
                patch_name(measurement->patch).text, light_nits(measurement->light), beside,
                light_nits(other));
}

static void warn_of_drift(const struct sitting *sitting, struct triple first, struct triple last)
{
    struct chromaticity from, to;
    double change = light_nits(last) / light_nits(first) - 1;
    double shift = light_chromaticity(first, &from) && light_chromaticity(last, &to)
                       ? chromaticity_distance(from, to)
                       : 0;
    if (fabs(change) > DRIFT || shift > DRIFT_OF_COLOR)
        job_warn(sitting->job,
                 "white drifted by %+.1f %% in light and %.4f in xy over one grey scale; "
                 "let the projector warm up for longer",
                 change * 100, shift);
}

static bool is_dim(struct triple white, struct triple black)
{
    return light_nits(white) < 3 * fabs(light_nits(black)) + 0.05;
}

bool sitting_read_greys(struct sitting *sitting, const struct triple *white, struct survey *survey)
{
    struct measurement black = {0}, previous = {0}, grey = {0};
    for (size_t i = 0; i < sitting->points; i++, previous = grey) {
        if (!sitting_read(sitting, patch_grey((double)i / (double)(sitting->points - 1)), &grey))
            return false;
        survey_add(survey, grey.patch, grey.light);
        if (i == 0)
            black = grey;
        if (white && i == 0 && is_dim(*white, black.light))
            return sitting_fail_unfollowed(sitting, &black, "white", *white);
        if (white &&
            light_nits(previous.light) - light_nits(grey.light) > FALL * light_nits(*white))
            return sitting_fail_unfollowed(sitting, &grey, patch_name(previous.patch).text,
                                           previous.light);
    }
    if (is_dim(grey.light, black.light))
        return sitting_fail_unfollowed(sitting, &grey, "black", black.light);
    if (white && fabs(light_nits(grey.light) / light_nits(*white) - 1) > JUMP)
        return sitting_fail_unfollowed(sitting, &grey, "the same patch earlier", *white);
    if (white)
        warn_of_drift(sitting, *white, grey.light);
    return true;
}

bool sitting_read_hues(struct sitting *sitting, struct survey *survey)
{
    for (size_t i = 0; sitting->aim.gamut && i < HUES; i++) {
        struct measurement measurement;
        if (!sitting_read(sitting, hues[i].patch, &measurement))
            return false;
        survey_add(survey, measurement.patch, measurement.light);
    }
    return true;
}
