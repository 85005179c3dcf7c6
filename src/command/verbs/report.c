/* report. */
#include "chart/snapshot_page.h"
#include "command/measuring.h"
#include "command/survey_output.h"
#include "command/target_curve.h"
#include "format/endings.h"
#include "format/light_text.h"
#include "format/readings/survey_file.h"

#include "format/store.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static bool is_same_file(const char *a, const char *b)
{
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

/* Readings or snapshots, as the files turn out to be. */
struct sources {
    struct survey surveys[2];
    struct snapshot snapshots[2];
    size_t survey_count, snapshot_count;
};

static bool take_survey(struct call *call, char *text, const char *path, struct survey *survey)
{
    bool ok = survey_parse(text, path, survey, call->error) &&
              target_aim(call->options, &survey->aim, call->error);
    survey_settle_patches(survey);
    warn_of_survey(call, path, survey);
    measuring_note(call->options, survey);
    return ok;
}

static bool load(struct call *call, const char *path, struct sources *sources)
{
    if (is_same_file(path, call->options[OPT_OUTPUT]))
        return fail_usage(call->error, "the report would replace %s, which it is made from", path);
    if (call_awaits(call, path))
        return true;
    char *text = context_read(call->context, path, call->error);
    const bool ok =
        text && (snapshot_is_in(text)
                     ? snapshot_parse(text, path, &sources->snapshots[sources->snapshot_count++],
                                      call->error)
                     : take_survey(call, text, path, &sources->surveys[sources->survey_count++]));
    free(text);
    return ok && (!sources->survey_count || !sources->snapshot_count ||
                  fail_usage(call->error,
                             "a report is of readings or of snapshots, and not of one of each"));
}

static bool save_handover(struct call *call, const char *path, const struct sources *sources)
{
    const char *const *options = call->options;
    struct text page = {0};
    snapshot_page_write(&(struct handover){sources->snapshots, sources->snapshot_count,
                                           options[OPT_CLIENT], options[OPT_CALIBRATOR],
                                           options[OPT_NOTES]},
                        &page);
    const bool saved = context_write(call->context, path, &page, call->error);
    text_free(&page);
    return saved;
}

/* The newest file of each kind that jobs leave in the state folder. The owner frees the paths. */
enum { LAST_BEFORE, LAST_AFTER, LAST_SURVEY, LAST_KINDS };
struct last_job {
    char *paths[LAST_KINDS];
    double times[LAST_KINDS];
};

static void offer_readings(void *owner, const char *path)
{
    static const char *const starts[LAST_KINDS] = {"readings-before-", "readings-after-",
                                                   LAST_MEASURED};
    struct last_job *last = owner;
    const double time = store_time_of(path);
    for (size_t kind = 0; kind < LAST_KINDS; kind++) {
        if (!starts_with(strrchr(path, '/') + 1, starts[kind]) || time < last->times[kind])
            continue;
        free(last->paths[kind]);
        last->paths[kind] = duplicate(path);
        last->times[kind] = time;
    }
}

/* Gives how many files the last job left. */
static size_t find_last_job(struct last_job *last, const char *paths[2])
{
    store_list("", ".ti3", offer_readings, last);
    const bool measured = last->times[LAST_SURVEY] > last->times[LAST_AFTER];
    const double apart = last->times[LAST_AFTER] - last->times[LAST_BEFORE];
    size_t count = 0;
    if (!measured && last->paths[LAST_BEFORE] && apart >= 0 && apart < 60)
        paths[count++] = last->paths[LAST_BEFORE];
    paths[count] = last->paths[measured ? LAST_SURVEY : LAST_AFTER];
    return count + (paths[count] != NULL);
}

bool verb_report(struct call *call)
{
    const char *path = call->options[OPT_OUTPUT];
    struct sources sources = {0};
    struct last_job last = {0};
    const char *last_paths[2];
    /* While a script is checked, its job has yet to run. */
    const size_t count =
        call->count || call->check ? call->count : find_last_job(&last, last_paths);
    const char *const *paths = call->count ? call->args : last_paths;
    bool ok =
        (path || fail_usage(call->error, "usage: report [BEFORE [AFTER]] --output FILE.html")) &&
        (count || call->check ||
         fail_usage(call->error, "nothing has been measured or calibrated yet; name a file of "
                                 "readings, or a snapshot"));
    for (size_t i = 0; ok && i < count; i++)
        ok = load(call, paths[i], &sources);
    ok = ok && tolerance_parse(call->options[OPT_TOLERANCE], &(struct tolerance){0}, call->error) &&
         ending_check_output(path, REPORT_ENDINGS, call->error) && call_will_save(call, path) &&
         (call_is_check(call, NEEDS_NOTHING) ||
          (sources.snapshot_count ? save_handover(call, path, &sources)
                                  : save_report(call, path, sources.surveys, paths, count)));
    if (ok && count && !call->count)
        notice(call->context, "%s is of the last job: %s, %s", path,
               sources.surveys[count - 1].subject.text, sources.surveys[count - 1].date.text);
    for (size_t i = 0; i < LAST_KINDS; i++)
        free(last.paths[i]);
    for (size_t i = 0; i < COUNT_OF(sources.surveys); i++) {
        survey_free(&sources.surveys[i]);
        snapshot_free(&sources.snapshots[i]);
    }
    return ok;
}
