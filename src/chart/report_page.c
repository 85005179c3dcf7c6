#include "chart/report_page.h"

#include "base/portable.h"
#include "catalog/label.h"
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

static struct phrase in_both_units(double nits)
{
    return phrase_of("%.1f\u00A0cd/m² (%.1f\u00A0fL)", nits, nits / NITS_IN_A_FOOT_LAMBERT);
}

/* With labels for the words that are written as the catalogue's names are. */
static struct phrase with_labels(const char *text)
{
    struct phrase result = {""};
    for (const char *at = text; *at; at += strspn(at, " ")) {
        const size_t length = strcspn(at, " "),
                     name = strspn(at, "abcdefghijklmnopqrstuvwxyz0123456789-");
        const struct phrase word = phrase_of("%.*s", (int)name, at);
        result =
            phrase_of("%s%s%s%.*s", result.text, at == text ? "" : " ",
                      *at != '-' && strchr(word.text, '-') ? label_of(word.text).text : word.text,
                      (int)(length - name), at + name);
        at += length;
    }
    return result;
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

    text_printf(all->out, "<div class=\"verdict%s\">\n<strong>%s</strong>\n<p>",
                within ? " good" : "",
                within ? all->count > 1 ? "The projector is calibrated, and within tolerance."
                                        : "The projector is within tolerance."
                : after.mean_error < 0.9 * before.mean_error
                    ? "The projector is improved, but not within tolerance."
                    : "The projector is not within tolerance.");
    if (all->count > 1)
        text_printf(all->out, "The mean error went from %.2f to %.2f, ", before.mean_error,
                    after.mean_error);
    else
        text_printf(all->out, "The mean error is %.2f, ", after.mean_error);
    text_printf(all->out,
                "over %zu greys and %s colours. %s The tolerance is a mean of %g, and %g for any "
                "one patch.</p>\n</div>\n",
                after.greys.count,
                after.colors.count ? phrase_of("%zu", after.colors.count).text : "no",
                how_it_looks(&after), tolerance.mean, tolerance.worst);
}

/* Colours are judged against some gamut, so the page has to name it. */
static struct phrase aim_of(const struct survey *survey)
{
    struct aim aim = survey->aim;
    if (!aim.gamut && survey_summary(survey).colors.count)
        aim.gamut = aim_container(&aim);
    return aim_text(&aim);
}

static struct phrase luminance_aim(const char *typed)
{
    double nits;
    return luminance_parse(typed, &nits, &(struct error){0}) ? in_both_units(nits)
                                                             : phrase_of("%s", typed);
}

static void write_job(const struct charted *all)
{
    const struct survey *last = &all->surveys[all->count - 1];
    struct text *out = all->out;
    text_printf(out, "<section>\n<h2>The job</h2>\n<table class=\"facts\">\n");
    page_fact(out, "Client", noted(all, NOTE_CLIENT));
    page_fact(out, "Calibrator", noted(all, NOTE_CALIBRATOR));
    page_fact(out, "Date",
              page_date(*last->date.text ? last->date.text : all->surveys->date.text).text);
    page_fact(
        out, "Projector",
        with_labels(*last->subject.text ? last->subject.text : all->surveys->subject.text).text);
    page_fact(out, "Light hours", noted(all, NOTE_LIGHT_HOURS));
    page_fact(out, "Meter", noted(all, NOTE_METER));
    page_fact(out, "Meter correction", noted(all, NOTE_CORRECTION));
    page_fact(out, "Patterns", noted(all, NOTE_PATTERNS));
    page_fact(out, "Aim", aim_of(last).text);
    page_fact(out, "Brightness aim", luminance_aim(noted(all, NOTE_LUMINANCE)).text);
    page_fact(out, "Notes", noted(all, NOTE_REMARKS));
    for (size_t i = 0; i < all->count; i++)
        for (size_t j = 0; j < all->surveys[i].note_count; j++)
            if (all->surveys[i].notes[j].kind == NOTE_WARNING)
                page_fact(out, phrase_of("%s: caution", heading(i, all->count)).text,
                          all->surveys[i].notes[j].text);
    text_printf(out, "</table>\n</section>\n");
}

enum figure {
    FIGURE_MEAN,
    FIGURE_WORST,
    FIGURE_GREYS,
    FIGURE_COLORS,
    FIGURE_ITP,
    FIGURE_WHITE,
    FIGURE_TEMPERATURE,
    FIGURE_CONTRAST,
    FIGURE_COVERAGE,
    FIGURE_COVERAGE_P3,
    FIGURE_AIM,
    FIGURES
};

static struct phrase errors_text(struct errors errors)
{
    return errors.count ? phrase_of("mean %.2f, worst\u00A0%.2f", errors.mean, errors.worst)
                        : (struct phrase){""};
}

static struct phrase coverage_text(const struct survey *survey, const struct gamut *gamut)
{
    const double coverage = survey_coverage(survey, gamut);
    return coverage > 0 ? phrase_of("%.1f %% of %s", 100 * coverage, gamut->label)
                        : (struct phrase){""};
}

static void find_figures(const struct survey *survey, struct phrase figures[FIGURES])
{
    const struct summary summary = survey_summary(survey);
    const struct gamut *gamut = survey->aim.gamut ? survey->aim.gamut : aim_container(&survey->aim);
    figures[FIGURE_MEAN] = phrase_of("%.2f", summary.mean_error);
    figures[FIGURE_WORST] = phrase_of("%.2f", summary.worst_error);
    if (summary.colors.count)
        figures[FIGURE_GREYS] = errors_text(summary.greys);
    figures[FIGURE_COLORS] = errors_text(summary.colors);
    figures[FIGURE_ITP] = errors_text(summary.itp);
    figures[FIGURE_WHITE] =
        survey->is_relative ? phrase_of("unknown") : in_both_units(summary.white_nits);
    figures[FIGURE_TEMPERATURE] = summary_temperature(&summary);
    figures[FIGURE_CONTRAST] = summary_contrast(&summary);
    figures[FIGURE_AIM] = aim_of(survey);
    figures[FIGURE_COVERAGE] = coverage_text(survey, gamut);
    if (gamut == &gamuts[GAMUT_BT2020])
        figures[FIGURE_COVERAGE_P3] = coverage_text(survey, &gamuts[GAMUT_P3]);
}

static void explain_figures(const struct charted *all)
{
    const struct survey *last = &all->surveys[all->count - 1];
    const struct summary before = survey_summary(all->surveys), after = survey_summary(last);
    text_printf(all->out,
                "<p>An error is a colour difference in CIEDE2000: under 1 it is hard to see, and "
                "over 3 it is plain.%s",
                after.itp.count
                    ? " ΔE ITP is a stricter measure made for HDR, which has no tolerance here."
                    : "");
    if (after.beyond_reach)
        text_printf(
            all->out,
            " %zu of the colours lie beyond what this projector can show. They are left as strong "
            "as it can make them; their errors are in brackets, and are not counted.",
            after.beyond_reach);
    if (after.white_nits < 0.99 * before.white_nits)
        text_printf(all->out,
                    "</p>\n<p>A right white costs some light: a projector is at its brightest with "
                    "a tint, which is taken out by turning down the colours that are too strong. "
                    "Black stays as it was, so contrast falls with it.");
    text_printf(all->out, "</p>\n");
}

static void write_figures(const struct charted *all)
{
    static const char *const labels[FIGURES] = {
        "Mean error",         "Worst error", "Greys",          "Colours", "ΔE ITP", "Brightness",
        "Colour temperature", "Contrast",    "Gamut, in u′v′", "",        "Aim"};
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
    text_printf(out, "</table>\n");
    explain_figures(all);
}

static size_t count_notes(const struct survey *survey, enum note_kind kind)
{
    size_t count = 0;
    for (size_t i = 0; i < survey->note_count; i++)
        count += survey->notes[i].kind == kind;
    return count;
}

static void write_findings(const struct survey *survey, struct text *out)
{
    if (!count_notes(survey, NOTE_FINDING))
        return;
    text_printf(
        out, "<section>\n<h2>The set-up, as it was found</h2>\n<table class=\"small findings\">\n");
    for (const struct note *note = survey->notes; note < survey->notes + survey->note_count;
         note++) {
        const char *bar = strstr(note->text, " | ");
        if (note->kind == NOTE_FINDING && bar)
            page_fact(out,
                      label_of(phrase_of("%.*s", (int)(bar - note->text), note->text).text).text,
                      with_labels(bar + strlen(" | ")).text);
    }
    text_printf(out, "</table>\n</section>\n");
}

/* In two columns. */
static void write_changes(const struct survey *survey, struct text *out)
{
    const size_t count = count_notes(survey, NOTE_CHANGE);
    size_t written = 0;
    if (!count)
        return;
    text_printf(out, "<section>\n<h2>Settings that were changed</h2>\n<div class=\"pair\">\n");
    for (const struct note *note = survey->notes; written < count; note++) {
        if (note->kind != NOTE_CHANGE)
            continue;
        if (written % ((count + 1) / 2) == 0)
            text_printf(out,
                        "%s<table class=\"small "
                        "changes\">\n<tr><th>Setting</th><th>From</th><th>To</th></tr>\n",
                        written ? "</table>\n" : "");
        written++;
        char *copy = duplicate(note->text), *rest = copy;
        text_printf(out, "<tr>");
        for (char *cell; (cell = cut_at(&rest, "|"));) {
            const struct phrase label = label_of(trim(cell));
            page_element(out, "td",
                         starts_with(label.text, "CMS ")
                             ? phrase_of("Colour: %s", label.text + strlen("CMS ")).text
                             : label.text);
        }
        text_printf(out, "</tr>\n");
        free(copy);
    }
    text_printf(out, "</table>\n</div>\n</section>\n");
}

static void draw_readings(const struct charted *charted)
{
    const struct survey *survey = &charted->surveys[charted->which];
    const struct yardstick yardstick = survey_yardstick(survey);
    const bool hdr = aim_is_hdr(&survey->aim);
    text_printf(charted->out,
                "<table class=\"readings\">\n<thead><tr><th>Patch</th><th>%s <i>aim</i></th><th>x "
                "<i>aim</i></th><th>y <i>aim</i></th><th>%s</th><th>%s</th></tr></thead>\n",
                survey->is_relative ? "%" : "cd/m²", hdr ? "Error" : "Gamma",
                hdr ? "ITP" : "Error");
    for (const struct measurement *item = survey->items; item < survey->items + survey->count;
         item++) {
        const struct grade_words read = yardstick_words(&yardstick, item),
                                 aimed = yardstick_words(
                                     &yardstick,
                                     &(struct measurement){item->patch,
                                                           yardstick_light(&yardstick, item->patch),
                                                           .chart_name = ""});
        text_printf(charted->out, "<tr><td>%s</td>", read.of[GRADE_NAME].text);
        for (size_t column = GRADE_NITS; column <= GRADE_Y; column++)
            text_printf(charted->out, "<td>%s <i>%s</i></td>", read.of[column].text,
                        aimed.of[column].text);
        text_printf(charted->out, "<td>%s</td><td>%s</td></tr>\n",
                    read.of[hdr ? GRADE_ERROR : GRADE_GAMMA].text,
                    read.of[hdr ? GRADE_ITP : GRADE_ERROR].text);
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
        "Readings", "Each patch in the order in which it was read, with its aim in grey.",
        draw_readings};
    const struct charted all = {surveys, count, 0, out};
    const struct survey *last = &surveys[count - 1];

    struct text footnote = {0};
    page_begin(out, "Calibration report", noted(&all, NOTE_CLIENT));

    write_verdict(&all);
    write_figures(&all);
    write_section(&errors_chart, all);
    write_job(&all);
    write_findings(last, out);
    write_changes(last, out);
    write_section(&balance_chart, all);
    write_section(aim_is_hdr(&last->aim) ? &eotf_chart : &gamma_chart, all);
    swatches_write(&all);
    write_section(&chromaticity_chart, all);
    write_section(&readings, all);
    text_printf(&footnote, "Made by dila%s%s%s%s.", *names[0] ? " from " : "", file_name(names[0]),
                count > 1 && *names[1] ? " and " : "", count > 1 ? file_name(names[1]) : "");
    page_end(out, footnote.data);
    text_free(&footnote);
}
