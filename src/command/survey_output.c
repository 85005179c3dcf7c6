#include "command/survey_output.h"

#include "chart/report_page.h"
#include "color/patches.h"
#include "format/readings/survey_file.h"

#include <math.h>

static void say_row(struct context *context, const struct grade_words *words)
{
    say(context, "%-13s %9s %7s %7s %6s %7s", words->of[0].text, words->of[1].text,
        words->of[2].text, words->of[3].text, words->of[4].text, words->of[5].text);
}

void say_patches(struct context *context, const struct survey *survey)
{
    const struct yardstick yardstick = survey_yardstick(survey);
    say_row(context,
            &(struct grade_words){{{"level"}, {"cd/m2"}, {"x"}, {"y"}, {"gamma"}, {"dE2000"}}});
    for (size_t i = 0; i < survey->count; i++) {
        const struct grade_words words = yardstick_words(&yardstick, &survey->items[i]);
        say_row(context, &words);
    }
    say(context, "%s", "");
}

void say_summaries(struct context *context, const struct survey *surveys, size_t count)
{
    static const char *const labels[] = {"mean error", "worst error", "white", "colour temperature",
                                         "contrast"};
    say(context, "%-19s %s", "aim", aim_text(&surveys->aim).text);
    if (count > 1)
        say(context, "%-19s %-12s %s", "", "before", "after");
    for (size_t row = 0; row < COUNT_OF(labels); row++) {
        struct phrase cells[2] = {0};
        for (size_t i = 0; i < count; i++) {
            const struct summary summary = survey_summary(&surveys[i]);
            const struct phrase facts[] = {
                phrase_of("%.2f", summary.mean_error), phrase_of("%.2f", summary.worst_error),
                summary_white(&summary), summary_temperature(&summary), summary_contrast(&summary)};
            cells[i] = facts[row];
        }
        say(context, "%-19s %-*s%s", labels[row], count > 1 ? 13 : 0, cells[0].text, cells[1].text);
    }
    const struct survey *last = &surveys[count - 1];
    if (last->aim.gamut && survey_coverage(last) > 0)
        say(context, "%-19s %.1f %% of %s", "coverage", 100 * survey_coverage(last),
            last->aim.gamut->label);
}

static void add_number(cJSON *object, const char *name, double number, bool known)
{
    cJSON_AddItemToObject(
        object, name, known ? cJSON_CreateNumber(round(number * 1e6) / 1e6) : cJSON_CreateNull());
}

static cJSON *json_of_patch(const struct yardstick *yardstick,
                            const struct measurement *measurement)
{
    const struct grade grade = yardstick_grade(yardstick, measurement);
    cJSON *object = cJSON_CreateObject();
    cJSON_AddStringToObject(object, "name",
                            patch_name_in(&yardstick->aim, measurement->patch).text);
    add_number(object, "level", 100 * measurement->patch.of[0], patch_is_grey(measurement->patch));
    cJSON_AddItemToObject(object, "rgb", cJSON_CreateDoubleArray(measurement->patch.of, 3));
    cJSON_AddItemToObject(object, "xyz", cJSON_CreateDoubleArray(measurement->light.of, 3));
    add_number(object, "luminance", light_nits(measurement->light), true);
    add_number(object, "x", grade.chromaticity.x, grade.has_color);
    add_number(object, "y", grade.chromaticity.y, grade.has_color);
    add_number(object, "gamma", grade.gamma, grade.has_gamma);
    add_number(object, "error", grade.error, true);
    return object;
}

cJSON *json_of_survey(const struct survey *survey)
{
    const struct yardstick yardstick = survey_yardstick(survey);
    const struct summary summary = survey_summary(survey);
    cJSON *object = cJSON_CreateObject();
    cJSON_AddStringToObject(object, "aim", aim_text(&survey->aim).text);
    cJSON *patches = cJSON_AddArrayToObject(object, "patches");
    for (size_t i = 0; i < survey->count; i++)
        cJSON_AddItemToArray(patches, json_of_patch(&yardstick, &survey->items[i]));
    add_number(object, "mean-error", summary.mean_error, true);
    add_number(object, "worst-error", summary.worst_error, true);
    add_number(object, "white", summary.white_nits, !survey->is_relative);
    if (survey->aim.gamut)
        add_number(object, "coverage", 100 * survey_coverage(survey), survey_coverage(survey) > 0);
    add_number(object, "color-temperature", round(summary.kelvin), summary.kelvin > 0);
    add_number(object, "contrast", round(summary.contrast), summary.contrast > 0);
    return object;
}

static bool save(struct call *call, const char *path, struct text *text)
{
    bool saved = context_write(call->context, path, text, call->error);
    text_free(text);
    return saved;
}

bool save_survey(struct call *call, const char *path, const struct survey *survey)
{
    struct text text = {0};
    survey_write(survey, survey_format_of(path), &text);
    return save(call, path, &text);
}

bool save_report(struct call *call, const char *path, const struct survey *surveys,
                 const char *const *names, size_t count)
{
    struct text text = {0};
    report_page_write(surveys, names, count, &text);
    return save(call, path, &text);
}

void warn_of_survey(struct call *call, const char *path, const struct survey *survey)
{
    for (size_t i = 0; !call->check && i < survey->note_count; i++)
        if (survey->notes[i].kind == NOTE_WARNING)
            caution(call->context, "%s: %s", path, survey->notes[i].text);
}
