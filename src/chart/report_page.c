#include "chart/report_page.h"

#include "chart/survey_charts.h"
#include "chart/svg.h"

#include <string.h>

/* Lines differ in their dashes too, for printers with one ink. */
/* clang-format off */
static const char head[] =
    "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<title>Calibration report</title>\n<style>\n"
    "body { font: 14px/1.4 sans-serif; color: #222; background: #fff; max-width: 920px;\n"
    "  margin: 2em auto; padding: 0 1em }\n"
    "h1 { font-size: 24px; font-weight: 600 }\n"
    "h2 { font-size: 17px; margin: 1.4em 0 .2em; border-bottom: 1px solid #bbb }\n"
    "h3 { font-size: 13px; margin: .4em 0 0; text-align: center }\n"
    "p { margin: .3em 0; color: #555; font-size: 12px }\n"
    "section { break-inside: avoid }\n"
    ".pair { display: grid; grid-template-columns: 1fr 1fr; gap: 0 20px; align-items: start }\n"
    "table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums }\n"
    "th, td { padding: 2px 6px; text-align: left; border-bottom: 1px solid #e4e4e4;\n"
    "  overflow-wrap: anywhere; vertical-align: top }\n"
    "tr > :first-child { white-space: nowrap }\n"
    ".readings { font-size: 11px }\n"
    ".readings tr > :not(:first-child) { text-align: right; white-space: nowrap }\n"
    "svg { width: 100%; font-size: 11px; fill: #444 }\n"
    "polyline { fill: none; stroke-width: 2; stroke-linejoin: round }\n"
    ".grid { stroke: #e2e2e2; stroke-width: 1 }\n"
    ".aim { stroke: #444; stroke-width: 1; stroke-dasharray: 4 3 }\n"
    ".spectrum { stroke: #999; stroke-width: 1.5 }\n"
    ".measured { stroke: #17508c } .bar { fill: #5b86b5 } .dot { fill: #17508c }\n"
    ".box { fill: none; stroke: #222 }\n"
    ".red { stroke: #cc2b2b } .green { stroke: #1d8a3c; stroke-dasharray: 8 3 }\n"
    ".blue { stroke: #2850d0; stroke-dasharray: 2 3 }\n"
    "@page { margin: 14mm }\n"
    "@media print { body { margin: 0; padding: 0; font-size: 12px } }\n"
    "</style>\n</head>\n<body>\n<h1>Calibration report</h1>\n";
/* clang-format on */

enum fact {
    FACT_FILE,
    FACT_SUBJECT,
    FACT_DATE,
    FACT_AIM,
    FACT_MEAN,
    FACT_WORST,
    FACT_WHITE,
    FACT_TEMPERATURE,
    FACT_CONTRAST,
    FACTS
};

static const char *heading(size_t which, size_t count)
{
    return count == 1 ? "Measured" : which ? "After" : "Before";
}

static void find_facts(const struct survey *survey, const char *name, struct phrase facts[FACTS])
{
    const struct summary summary = survey_summary(survey);
    facts[FACT_FILE] = phrase_of("%s", strrchr(name, '/') ? strrchr(name, '/') + 1 : name);
    facts[FACT_SUBJECT] = survey->subject;
    facts[FACT_DATE] = survey->date;
    facts[FACT_AIM] = aim_text(&survey->aim);
    facts[FACT_MEAN] = phrase_of("%.2f", summary.mean_error);
    facts[FACT_WORST] = phrase_of("%.2f", summary.worst_error);
    facts[FACT_WHITE] = phrase_of("%.1f cd/m²", summary.white_nits);
    facts[FACT_TEMPERATURE] = summary_temperature(&summary);
    facts[FACT_CONTRAST] = summary_contrast(&summary);
}

static void write_facts(const struct survey *surveys, const char *const *names, size_t count,
                        struct text *out)
{
    static const char *const labels[FACTS] = {"File",  "Projector",          "Date",
                                              "Aim",   "Mean error",         "Worst error",
                                              "White", "Colour temperature", "Contrast"};
    struct phrase facts[2][FACTS] = {0};
    text_printf(out, "<table>\n<tr><td></td>");
    for (size_t i = 0; i < count; i++) {
        find_facts(&surveys[i], names[i], facts[i]);
        text_printf(out, "<th>%s</th>", heading(i, count));
    }
    text_printf(out, "</tr>\n");
    for (enum fact fact = 0; fact < FACTS; fact++) {
        if (!*facts[0][fact].text && !*facts[1][fact].text)
            continue;
        text_printf(out, "<tr><th>%s</th>", labels[fact]);
        for (size_t i = 0; i < count; i++) {
            text_printf(out, "<td>");
            html_add_text(out, facts[i][fact].text);
            text_printf(out, "</td>");
        }
        text_printf(out, "</tr>\n");
    }
    text_printf(out, "</table>\n<p>Errors are CIEDE2000, beside the aim's white at the measured "
                     "white's luminance.</p>\n");
}

static void draw_readings(const struct charted *charted)
{
    const struct survey *survey = &charted->surveys[charted->which];
    const struct yardstick yardstick = survey_yardstick(survey);
    text_printf(charted->out, "<table "
                              "class=\"readings\">\n<tr><th>Patch</th><th>cd/m²</th><th>x</"
                              "th><th>y</th><th>Gamma</th><th>Error</th></tr>\n");
    for (size_t i = 0; i < survey->count; i++) {
        const struct grade_words words = yardstick_words(&yardstick, &survey->items[i]);
        text_printf(charted->out, "<tr>");
        for (size_t column = 0; column < GRADE_WORDS; column++)
            text_printf(charted->out, "<td>%s</td>", words.of[column].text);
        text_printf(charted->out, "</tr>\n");
    }
    text_printf(charted->out, "</table>\n");
}

static void write_section(const struct survey_chart *chart, struct charted charted)
{
    text_printf(charted.out, "<section>\n<h2>%s</h2>\n<p>%s</p>\n<div class=\"pair\">\n",
                chart->title, chart->caption);
    for (; charted.which < charted.count; charted.which++) {
        text_printf(charted.out, "<div>\n<h3>%s</h3>\n", heading(charted.which, charted.count));
        chart->draw(&charted);
        text_printf(charted.out, "</div>\n");
    }
    text_printf(charted.out, "</div>\n</section>\n");
}

void report_page_write(const struct survey *surveys, const char *const *names, size_t count,
                       struct text *out)
{
    static const struct survey_chart readings = {
        "Readings", "Each patch, in the order in which it was read.", draw_readings};
    const struct charted charted = {surveys, count, 0, out};
    text_printf(out, "%s", head);
    write_facts(surveys, names, count, out);
    for (size_t i = 0; i < SURVEY_CHARTS; i++)
        write_section(&survey_charts[i], charted);
    write_section(&readings, charted);
    text_printf(out, "</body>\n</html>\n");
}
