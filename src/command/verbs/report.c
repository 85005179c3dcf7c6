/* report. */
#include "chart/snapshot_page.h"
#include "command/measuring.h"
#include "command/survey_output.h"
#include "command/target_curve.h"
#include "format/endings.h"
#include "format/light_text.h"
#include "format/readings/survey_file.h"

#include <stdlib.h>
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
    /* Colours are judged against some gamut, so the page has to name it. */
    for (size_t i = 0; ok && !survey->aim.gamut && i < survey->count; i++)
        if (!patch_is_grey(survey->items[i].patch))
            survey->aim.gamut = &gamuts[0];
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

bool verb_report(struct call *call)
{
    const char *path = call->options[OPT_OUTPUT];
    struct sources sources = {0};
    bool ok = path || fail_usage(call->error, "usage: report BEFORE [AFTER] --output FILE.html");
    for (size_t i = 0; ok && i < call->count; i++)
        ok = load(call, call->args[i], &sources);
    ok = ok && tolerance_parse(call->options[OPT_TOLERANCE], &(struct tolerance){0}, call->error) &&
         ending_check_output(path, REPORT_ENDINGS, call->error) && call_will_save(call, path) &&
         (call_is_check(call, NEEDS_NOTHING) ||
          (sources.snapshot_count
               ? save_handover(call, path, &sources)
               : save_report(call, path, sources.surveys, call->args, call->count)));
    for (size_t i = 0; i < COUNT_OF(sources.surveys); i++) {
        survey_free(&sources.surveys[i]);
        snapshot_free(&sources.snapshots[i]);
    }
    return ok;
}
