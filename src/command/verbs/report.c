/* report. */
#include "command/measuring.h"
#include "command/survey_output.h"
#include "command/target_curve.h"
#include "format/endings.h"
#include "format/light_text.h"
#include "format/survey_file.h"

#include <stdlib.h>
#include <sys/stat.h>

static bool is_same_file(const char *a, const char *b)
{
    struct stat first, second;
    return stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

static bool load(struct call *call, const char *path, struct survey *survey)
{
    if (is_same_file(path, call->options[OPT_OUTPUT]))
        return fail_usage(call->error, "the report would replace the readings in %s", path);
    if (call_awaits(call, path))
        return true;
    char *text = context_read(call->context, path, call->error);
    bool ok = text && survey_parse(text, path, survey, call->error) &&
              target_aim(call->options, &survey->aim, call->error);
    free(text);
    warn_of_survey(call, path, survey);
    measuring_note(call->options, survey);
    /* Colours are judged against some gamut, so the page has to name it. */
    for (size_t i = 0; ok && !survey->aim.gamut && i < survey->count; i++)
        if (!patch_is_grey(survey->items[i].patch))
            survey->aim.gamut = &gamuts[0];
    return ok;
}

bool verb_report(struct call *call)
{
    const char *path = call->options[OPT_OUTPUT];
    struct survey surveys[2] = {0};
    bool ok = path || fail_usage(call->error, "usage: report BEFORE [AFTER] --output FILE.html");
    for (size_t i = 0; ok && i < call->count; i++)
        ok = load(call, call->args[i], &surveys[i]);
    ok = ok && tolerance_parse(call->options[OPT_TOLERANCE], &(struct tolerance){0}, call->error) &&
         ending_check_output(path, REPORT_ENDINGS, call->error) && call_will_save(call, path) &&
         (call_is_check(call, NEEDS_NOTHING) ||
          save_report(call, path, surveys, call->args, call->count));
    survey_free(&surveys[0]);
    survey_free(&surveys[1]);
    return ok;
}
