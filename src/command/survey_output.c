#include "command/survey_output.h"

#include "chart/report_page.h"
#include "color/patches.h"
#include "format/readings/survey_file.h"

#include <math.h>
#include <string.h>

static void say_row(struct context *context, const struct grade_words *words, bool hdr)
{
    say(context, "%-13s %9s %7s %7s %*s %7s", words->of[GRADE_NAME].text,
        words->of[GRADE_NITS].text, words->of[GRADE_X].text, words->of[GRADE_Y].text, hdr ? 7 : 6,
        words->of[hdr ? GRADE_ERROR : GRADE_GAMMA].text,
        words->of[hdr ? GRADE_ITP : GRADE_ERROR].text);
}

void say_patches(struct context *context, const struct survey *survey)
{
    const struct yardstick yardstick = survey_yardstick(survey);
    const bool hdr = aim_is_hdr(&survey->aim);
    say_row(context,
            &(struct grade_words){
                {{"level"}, {"cd/m2"}, {"x"}, {"y"}, {"gamma"}, {"dE2000"}, {"dE ITP"}}},
            hdr);
    for (size_t i = 0; i < survey->count; i++) {
        const struct grade_words words = yardstick_words(&yardstick, &survey->items[i]);
        say_row(context, &words, hdr);
    }
    say(context, "%s", "");
}

static void say_cells(struct context *context, const char *label, const struct phrase *cells,
                      size_t count)
{
    say(context, "%-19s %-*s%s", label, count > 1 ? GREATER(13, (int)strlen(cells[0].text) + 2) : 0,
        cells[0].text, count > 1 ? cells[1].text : "");
}

static void say_coverage(struct context *context, const struct survey *surveys, size_t count,
                         const struct gamut *gamut)
{
    const double first = survey_coverage(surveys, gamut),
                 last = survey_coverage(&surveys[count - 1], gamut);
    const struct phrase cells[] = {phrase_of("%.1f %%", 100 * first),
                                   phrase_of("%.1f %% of %s, in u'v'", 100 * last, gamut->label)};
    if (last > 0)
        say_cells(context, "coverage", cells + (count < 2), count);
}

void say_summaries(struct context *context, const struct survey *surveys, size_t count)
{
    static const char *const labels[] = {"mean error",         "worst error", "white",
                                         "colour temperature", "contrast",    "mean dE ITP",
                                         "worst dE ITP"};
    const struct aim *aim = &surveys[count - 1].aim;
    const struct summary summaries[] = {survey_summary(surveys),
                                        survey_summary(&surveys[count - 1])};
    say(context, "%-19s %s", "aim", aim_text(aim).text);
    if (count > 1)
        say(context, "%-19s %-12s %s", "", "before", "after");
    for (size_t row = 0; row < COUNT_OF(labels) - (aim_is_hdr(aim) ? 0 : 2); row++) {
        struct phrase cells[2];
        for (size_t i = 0; i < 2; i++) {
            const struct summary *summary = &summaries[i];
            const struct phrase facts[] = {phrase_of("%.2f", summary->mean_error),
                                           phrase_of("%.2f", summary->worst_error),
                                           summary_white(summary),
                                           summary_temperature(summary),
                                           summary_contrast(summary),
                                           phrase_of("%.2f", summary->itp.mean),
                                           phrase_of("%.2f", summary->itp.worst)};
            cells[i] = facts[row];
        }
        say_cells(context, labels[row], cells, count);
    }
    if (aim->gamut)
        say_coverage(context, surveys, count, aim->gamut);
    if (aim->gamut == &gamuts[GAMUT_BT2020])
        say_coverage(context, surveys, count, &gamuts[GAMUT_P3]);
    if (summaries[1].beyond_reach)
        say(context, "%-19s %zu colours, in brackets, which are not judged", "beyond reach",
            summaries[1].beyond_reach);
}

void note_findings(const struct findings *findings, struct survey *survey)
{
    for (const struct finding *at = findings->of; at < findings->of + findings->count; at++) {
        struct text note = {0};
        text_printf(&note, "%s | %s", finding_word(at->kind), at->text.text);
        survey_note(survey, NOTE_FINDING, note.data);
        text_free(&note);
    }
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
    cJSON_AddStringToObject(object, "name", measurement_name(&yardstick->aim, measurement).text);
    add_number(object, "level", 100 * measurement->patch.of[0], patch_is_grey(measurement->patch));
    cJSON_AddItemToObject(object, "rgb", cJSON_CreateDoubleArray(measurement->patch.of, 3));
    cJSON_AddItemToObject(object, "xyz", cJSON_CreateDoubleArray(measurement->light.of, 3));
    add_number(object, "luminance", light_nits(measurement->light), true);
    add_number(object, "x", grade.chromaticity.x, grade.has_color);
    add_number(object, "y", grade.chromaticity.y, grade.has_color);
    add_number(object, "gamma", grade.gamma, grade.has_gamma);
    add_number(object, "error", grade.error, true);
    if (aim_is_hdr(&yardstick->aim))
        add_number(object, "error-itp", light_difference_itp(grade.wanted, measurement->light),
                   true);
    cJSON_AddBoolToObject(object, "judged", grade.is_judged);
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
    for (size_t i = 0; survey->aim.gamut && i < 1U + (survey->aim.gamut == &gamuts[GAMUT_BT2020]);
         i++) {
        const double coverage = survey_coverage(survey, i ? &gamuts[GAMUT_P3] : survey->aim.gamut);
        add_number(object, i ? "coverage-p3" : "coverage", 100 * coverage, coverage > 0);
    }
    if (aim_is_hdr(&survey->aim)) {
        add_number(object, "mean-error-itp", summary.itp.mean, true);
        add_number(object, "worst-error-itp", summary.itp.worst, true);
    }
    add_number(object, "color-temperature", round(summary.kelvin), summary.kelvin > 0);
    add_number(object, "contrast", round(summary.contrast), summary.contrast > 0);
    cJSON_AddBoolToObject(object, "contrast-is-bound", summary.contrast_is_bound);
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
