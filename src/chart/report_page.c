#include "chart/report_page.h"

#include "base/portable.h"
#include "chart/color_charts.h"
#include "chart/page.h"
#include "chart/svg.h"
#include "color/patches.h"
#include "format/light_text.h"

#include <stdlib.h>
#include <string.h>

static const char *heading(size_t which, size_t count)
{
    return count == 1 ? "Measured" : which ? "After" : "Before";
}

/* The later survey's, or else the earlier one's. */
static const char *noted(const struct charted *all, enum note_kind kind)
{
    const char *note = survey_noted(&all->surveys[all->count - 1], kind);
    return *note ? note : survey_noted(all->surveys, kind);
}

static const char *how_it_looks(const struct summary *summary)
{
    return summary->worst_error < 1 ? "No error that was measured is large enough to see."
           : summary->mean_error < 1 && summary->worst_error < 3
               ? "What is left is too small to notice in a film."
           : summary->mean_error < 3 ? "A trained eye can see some of the errors."
                                     : "The errors are plain to see.";
}

static void write_verdict(const struct charted *all)
{
    const struct survey *last = &all->surveys[all->count - 1];
    const struct summary before = survey_summary(all->surveys), after = survey_summary(last);
    struct tolerance tolerance;
    if (!tolerance_parse(noted(all, NOTE_TOLERANCE), &tolerance, &(struct error){0}))
        tolerance = USUAL_TOLERANCE;
    const bool within = summary_is_within(&after, tolerance);
    size_t colors = 0;
    for (size_t i = 0; i < last->count; i++)
        colors += !patch_is_grey(last->items[i].patch);
    text_printf(all->out, "<div class=\"verdict%s\">\n<strong>%s</strong>\n<p>",
                within ? " good" : "",
                within ? all->count > 1 ? "The projector is calibrated, and within tolerance."
                                        : "The projector is within tolerance."
                : after.mean_error < 0.9 * before.mean_error
                    ? "The projector is improved, but not within tolerance."
                    : "The projector is not within tolerance.");
    if (all->count > 1)
        text_printf(all->out, "The mean error went from %.1f to %.1f, ", before.mean_error,
                    after.mean_error);
    else
        text_printf(all->out, "The mean error is %.1f, ", after.mean_error);
    text_printf(all->out,
                "over %zu greys and %s colours. %s The tolerance is a mean of %g, and %g for any "
                "one patch.</p>\n</div>\n",
                last->count - colors, colors ? phrase_of("%zu", colors).text : "no",
                how_it_looks(&after), tolerance.mean, tolerance.worst);
}

static void write_job(const struct charted *all)
{
    const struct survey *last = &all->surveys[all->count - 1];
    struct text *out = all->out;
    text_printf(out, "<h2>The job</h2>\n<table class=\"facts\">\n");
    page_fact(out, "Client", noted(all, NOTE_CLIENT));
    page_fact(out, "Calibrator", noted(all, NOTE_CALIBRATOR));
    page_fact(out, "Date", *last->date.text ? last->date.text : all->surveys->date.text);
    page_fact(out, "Projector",
              *last->subject.text ? last->subject.text : all->surveys->subject.text);
    page_fact(out, "Light hours", noted(all, NOTE_LIGHT_HOURS));
    page_fact(out, "Meter", noted(all, NOTE_METER));
    page_fact(out, "Aim", aim_text(&last->aim).text);
    page_fact(out, "Notes", noted(all, NOTE_REMARKS));
    for (size_t i = 0; i < all->count; i++)
        for (size_t j = 0; j < all->surveys[i].note_count; j++)
            if (all->surveys[i].notes[j].kind == NOTE_WARNING)
                page_fact(out, phrase_of("%s: caution", heading(i, all->count)).text,
                          all->surveys[i].notes[j].text);
    text_printf(out, "</table>\n");
}

enum figure {
    FIGURE_MEAN,
    FIGURE_WORST,
    FIGURE_WHITE,
    FIGURE_TEMPERATURE,
    FIGURE_CONTRAST,
    FIGURE_COVERAGE,
    FIGURE_AIM,
    FIGURES
};

static void find_figures(const struct survey *survey, struct phrase figures[FIGURES])
{
    const struct summary summary = survey_summary(survey);
    const double coverage = survey_coverage(survey, &gamuts[0]);
    figures[FIGURE_MEAN] = phrase_of("%.2f", summary.mean_error);
    figures[FIGURE_WORST] = phrase_of("%.2f", summary.worst_error);
    figures[FIGURE_WHITE] = survey->is_relative
                                ? phrase_of("unknown")
                                : phrase_of("%.1f cd/m² (%.1f fL)", summary.white_nits,
                                            summary.white_nits / NITS_IN_A_FOOT_LAMBERT);
    figures[FIGURE_TEMPERATURE] = summary_temperature(&summary);
    figures[FIGURE_CONTRAST] = summary_contrast(&summary);
    figures[FIGURE_AIM] = aim_text(&survey->aim);
    if (coverage > 0 && survey->aim.gamut)
        figures[FIGURE_COVERAGE] =
            phrase_of("%.1f %% of %s", 100 * coverage, survey->aim.gamut->label);
}

static void write_figures(const struct charted *all)
{
    static const char *const labels[FIGURES] = {
        "Mean error", "Worst error",    "Brightness", "Colour temperature",
        "Contrast",   "Gamut coverage", "Aim"};
    struct phrase figures[2][FIGURES] = {0};
    struct text *out = all->out;
    text_printf(out, "<h2>Results</h2>\n<table class=\"facts\">\n<tr><td></td>");
    for (size_t i = 0; i < all->count; i++) {
        find_figures(&all->surveys[i], figures[i]);
        text_printf(out, "<td><b>%s</b></td>", heading(i, all->count));
    }
    text_printf(out, "</tr>\n");
    const bool aims_differ =
        all->count > 1 && strcmp(figures[0][FIGURE_AIM].text, figures[1][FIGURE_AIM].text) != 0;
    for (enum figure figure = 0; figure < (aims_differ ? FIGURES : FIGURE_AIM); figure++) {
        if (!*figures[0][figure].text && !*figures[1][figure].text)
            continue;
        text_printf(out, "<tr><th>%s</th>", labels[figure]);
        for (size_t i = 0; i < all->count; i++)
            page_element(out, "td", figures[i][figure].text);
        text_printf(out, "</tr>\n");
    }
    text_printf(
        out,
        "</table>\n<p>An error is a colour difference in CIEDE2000: under 1 it is hard to see, and "
        "over 3 it is plain.%s</p>\n",
        all->surveys[all->count - 1].aim.reach.name
            ? " A colour beyond the projector's reach is judged by the nearest one of the same hue."
            : "");
}

/* In two columns. */
static void write_changes(const struct survey *survey, struct text *out)
{
    size_t count = 0, written = 0;
    for (size_t i = 0; i < survey->note_count; i++)
        count += survey->notes[i].kind == NOTE_CHANGE;
    if (!count)
        return;
    text_printf(out, "<section>\n<h2>Settings that were changed</h2>\n<div class=\"pair\">\n");
    for (const struct note *note = survey->notes; written < count; note++) {
        if (note->kind != NOTE_CHANGE)
            continue;
        if (written % ((count + 1) / 2) == 0)
            text_printf(
                out,
                "%s<table class=\"small\">\n<tr><th>Setting</th><th>From</th><th>To</th></tr>\n",
                written ? "</table>\n" : "");
        written++;
        char *copy = duplicate(note->text), *rest = copy;
        text_printf(out, "<tr>");
        for (char *cell; (cell = cut_at(&rest, "|"));)
            page_element(out, "td", trim(cell));
        text_printf(out, "</tr>\n");
        free(copy);
    }
    text_printf(out, "</table>\n</div>\n</section>\n");
}

static void draw_readings(const struct charted *charted)
{
    const struct survey *survey = &charted->surveys[charted->which];
    const struct yardstick yardstick = survey_yardstick(survey);
    text_printf(charted->out,
                "<table class=\"small "
                "readings\">\n<thead><tr><th>Patch</th><th>%s</th><th>x</th><th>y</th><th>Gamma</"
                "th><th>Error</th></tr></thead>\n",
                survey->is_relative ? "%" : "cd/m²");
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
    text_printf(charted.out, "<section%s>\n<h2>%s</h2>\n<p>%s</p>\n<div class=\"pair\">\n",
                chart->draw == draw_readings ? " class=\"long\"" : "", chart->title,
                chart->caption);
    for (; charted.which < charted.count; charted.which++) {
        text_printf(charted.out, "<div>\n<h3>%s</h3>\n", heading(charted.which, charted.count));
        chart->draw(&charted);
        text_printf(charted.out, "</div>\n");
    }
    text_printf(charted.out, "</div>\n</section>\n");
}

static const char *file_name(const char *path)
{
    return strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
}

void report_page_write(const struct survey *surveys, const char *const *names, size_t count,
                       struct text *out)
{
    static const struct survey_chart readings = {
        "Readings", "Each patch, in the order in which it was read.", draw_readings};
    const struct charted all = {surveys, count, 0, out};
    const struct survey *last = &surveys[count - 1];
    const bool hdr = last->aim.transfer.eotf == EOTF_PQ || last->aim.transfer.eotf == EOTF_HLG;
    struct text footnote = {0};
    page_begin(out, "Calibration report", noted(&all, NOTE_CLIENT));
    text_printf(out, "<div class=\"first\">\n");
    write_verdict(&all);
    write_figures(&all);
    write_section(&errors_chart, all);
    write_job(&all);
    text_printf(out, "</div>\n");
    write_changes(last, out);
    write_section(&balance_chart, all);
    write_section(hdr ? &eotf_chart : &gamma_chart, all);
    swatches_write(&all);
    write_section(&chromaticity_chart, all);
    write_section(&readings, all);
    text_printf(&footnote, "Made by dila%s%s%s%s.", *names[0] ? " from " : "", file_name(names[0]),
                count > 1 && *names[1] ? " and " : "", count > 1 ? file_name(names[1]) : "");
    page_end(out, footnote.data);
    text_free(&footnote);
}
