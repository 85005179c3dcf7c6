/* HCFR's sheets. The grey scale and the primaries have a column for each patch, and the
 * ColorChecker a row. Their R, G and B are light, and not the patch. */
#include "base/names.h"
#include "base/number.h"
#include "color/patches.h"
#include "format/readings/survey_file.h"
#include "format/readings/survey_formats.h"
#include "format/sheet.h"
#include "format/textfile.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* It is -1 in the ColorChecker sheet, and about -99999.99 in the others. */
#define NOT_MEASURED (-0.999)
/* In nits. */
#define CHART_WHITE_OF_PQ 94.378

/* HCFR's default ColorChecker, in the order of its rows, as codes from 16 to 235. */
static const struct {
    const char *name;
    int codes[COLORS];
} chart[] = {{"black", {16, 16, 16}},          {"gray 35", {152, 152, 152}},
             {"gray 50", {176, 176, 176}},     {"gray 65", {196, 196, 196}},
             {"gray 80", {213, 213, 213}},     {"white", {235, 235, 235}},
             {"dark skin", {115, 86, 73}},     {"light skin", {182, 145, 128}},
             {"blue sky", {97, 121, 150}},     {"foliage", {93, 108, 73}},
             {"blue flower", {128, 126, 167}}, {"bluish green", {101, 178, 161}},
             {"orange", {202, 119, 51}},       {"purplish blue", {80, 95, 156}},
             {"moderate red", {182, 88, 99}},  {"purple", {95, 69, 108}},
             {"yellow green", {152, 176, 71}}, {"orange yellow", {213, 154, 55}},
             {"blue", {60, 69, 145}},          {"green", {77, 143, 77}},
             {"red", {167, 58, 66}},           {"yellow", {220, 187, 44}},
             {"magenta", {176, 88, 141}},      {"cyan", {16, 130, 156}}};

enum quantity { NAME, LEVEL, LIGHT_X, LIGHT_Y, LIGHT_Z, QUANTITIES };

/* The cells that belong to one patch; NULL where it has none. */
struct entry {
    const char *cells[QUANTITIES];
    size_t lines[QUANTITIES];
};

struct table {
    bool by_rows;
    size_t exports;
    struct entry *entries;
    size_t count;
};

static enum quantity quantity_named(const char *cell)
{
    static const char *const names[QUANTITIES] = {"measure", "ire", "x", "y", "z"};
    enum quantity quantity = 0;
    while (quantity < QUANTITIES && !name_equal(cell, names[quantity]))
        quantity++;
    /* "% White", "% Gray" and their translations. */
    return *cell == '%' ? LEVEL
           : name_equal(cell, "mesure") || name_equal(cell, "misura") || name_equal(cell, "messung")
               ? NAME
               : quantity;
}

static char separator_in(const char *line)
{
    const char separator = sheet_separator(line);
    return (char)(separator && separator != ' ' ? separator : ',');
}

/* The first cell of the line at `at`, and whether it heads a sheet with a row for each patch. */
static struct phrase first_cell(const char *at, bool *heads_rows)
{
    struct phrase line = phrase_of("%.*s", (int)LESSER(strcspn(at, "\n"), 200), at), first = {""};
    char *rest = line.text;
    const char separator = separator_in(rest);
    bool has_error = false, has_x = false;
    for (const char *cell; (cell = sheet_next_cell(&rest, separator));) {
        has_error |= *first.text && name_equal(cell, "deltae");
        has_x |= *first.text && name_equal(cell, "x");
        first = *first.text ? first : phrase_of("%s", cell);
    }
    *heads_rows = has_error && has_x &&
                  (name_equal(first.text, "color") || name_equal(first.text, "couleur") ||
                   name_equal(first.text, "colore") || name_equal(first.text, "farbe"));
    return first;
}

/* Where the last export begins, or NULL. One can be appended to another. */
static const char *find_start(const char *text, bool *by_rows, size_t *exports)
{
    enum { TITLE_LINES = 40 };
    const char *start = NULL, *names = NULL;
    for (size_t line = 0; *text && (start || line < TITLE_LINES);
         line++, text += strcspn(text, "\n"), text += *text == '\n') {
        bool heads_rows;
        const enum quantity quantity = quantity_named(first_cell(text, &heads_rows).text);
        if (heads_rows || (names && quantity == LIGHT_X)) {
            start = heads_rows ? text : names;
            names = NULL;
            *by_rows = heads_rows;
            ++*exports;
        } else if (quantity == NAME) {
            names = text;
        }
    }
    return start;
}

bool hcfr_is_in(const char *text)
{
    return find_start(text, &(bool){false}, &(size_t){0}) != NULL;
}

static bool put(struct table *table, size_t index, enum quantity quantity, const char *cell,
                size_t line)
{
    if (quantity == QUANTITIES || !*cell)
        return true;
    if (index >= SURVEY_MAX)
        return false;
    while (table->count <= index) {
        table->entries = grow(table->entries, table->count, sizeof *table->entries);
        table->entries[table->count++] = (struct entry){{NULL}};
    }
    struct entry *entry = &table->entries[index];
    if (!entry->cells[quantity]) { /* a later x and y are the chromaticity */
        entry->cells[quantity] = cell;
        entry->lines[quantity] = line;
    }
    return true;
}

/* False if there are too many patches. */
static bool gather(char *text, struct table *table)
{
    enum { COLUMNS_MAX = 32 };
    enum quantity headings[COLUMNS_MAX];
    const char *start = find_start(text, &table->by_rows, &table->exports);
    struct lines lines = lines_of(text);
    char separator = '\0';
    size_t rows = 0, columns = 0;
    for (char *line; (line = lines_next(&lines));) {
        if (line < start || *line == '#')
            continue;
        if (!separator)
            separator = separator_in(line);
        enum quantity of_row = QUANTITIES;
        size_t column = 0;
        for (const char *cell; (cell = sheet_next_cell(&line, separator));
             column += column || *cell) {
            if (!table->by_rows && !column)
                of_row = quantity_named(cell);
            else if (table->by_rows && !rows && column < COLUMNS_MAX)
                headings[(columns = column + 1) - 1] = column ? quantity_named(cell) : NAME;
            else if (!(table->by_rows ? column >= columns || put(table, rows - 1, headings[column],
                                                                 cell, lines.number)
                                      : put(table, column - 1, of_row, cell, lines.number)))
                return false;
        }
        rows += column > 0;
    }
    return true;
}

/* Names are translated, and in Italian repeated, so a whole chart goes by its rows. The primaries
 * go by their columns if their names are not known. */
static bool find_patch(const struct table *table, size_t index, const char *name,
                       struct measurement *found)
{
    struct triple *patch = &found->patch;
    static const size_t hue_of_column[HUES] = {0, 1, 2, 5, 3, 4};
    for (size_t i = 0; table->by_rows && i < COUNT_OF(chart); i++) {
        for (size_t color = 0; color < COLORS; color++)
            patch->of[color] = (chart[i].codes[color] - 16) / 219.0;
        if (table->count == COUNT_OF(chart) ? i == index : name_equal(name, chart[i].name)) {
            found->chart_name = patch_is_grey(*patch) ? NULL : chart[i].name;
            return true;
        }
    }
    *patch = patch_grey(name_equal(name, "white"));
    if (table->by_rows || name_equal(name, "white") || name_equal(name, "black"))
        return !table->by_rows;
    size_t hue = 0;
    while (hue < HUES && !name_equal(name, hues[hue].name))
        hue++;
    if (hue < HUES || index < HUES)
        *patch = hues[hue < HUES ? hue : hue_of_column[index]].patch;
    return hue < HUES || index < HUES;
}

static bool take_entry(const struct table *table, size_t index, const char *name,
                       struct survey *survey, struct error *error)
{
    const struct entry *entry = &table->entries[index];
    const char *title = entry->cells[NAME] ? entry->cells[NAME] : "";
    double numbers[QUANTITIES] = {0};
    if (!entry->cells[LIGHT_X] && !entry->cells[LIGHT_Y] && !entry->cells[LIGHT_Z])
        return true;
    for (enum quantity quantity = entry->cells[LEVEL] ? LEVEL : LIGHT_X; quantity < QUANTITIES;
         quantity++) {
        if (!entry->cells[quantity])
            return fail_usage(error, "%s: the patch \"%.40s\" lacks one of X, Y and Z", name,
                              title);
        if (!number_real(entry->cells[quantity], &numbers[quantity]))
            return fail_usage(error, "%s:%zu: \"%.40s\" is not a number", name,
                              entry->lines[quantity], entry->cells[quantity]);
    }
    if (!entry->cells[LEVEL] && !table->by_rows && (!*title || number_real(title, &(double){0})))
        return fail_usage(error, "%s has no row of levels: it must be called IRE, or start with %%",
                          name);
    struct measurement found = {patch_grey(numbers[LEVEL] / 100),
                                {{numbers[LIGHT_X], numbers[LIGHT_Y], numbers[LIGHT_Z]}}};
    const bool measured = numbers[LIGHT_Y] > NOT_MEASURED;
    if (!measured || (!entry->cells[LEVEL] && !find_patch(table, index, title, &found))) {
        if (survey->note_count < 8 && (measured || table->by_rows))
            survey_note(survey, NOTE_WARNING,
                        phrase_of("the patch \"%.40s\" is not %s, and is left out", title,
                                  measured ? "known" : "measured")
                            .text);
        return true;
    }
    if (!survey_add_checked(survey, found.patch, found.light, error))
        return fail_at(error, name, entry->lines[LIGHT_Y]);
    survey->items[survey->count - 1] = found;
    return true;
}

void survey_settle_patches(struct survey *survey)
{
    const struct matrix from_video = gamut_matrix(&gamuts[GAMUT_BT709], D65),
                        from_container = gamut_matrix(aim_container(&survey->aim), D65);
    struct matrix to_container;
    matrix_invert(&from_container, &to_container);
    for (size_t i = 0;
         survey->is_hcfr_chart && survey->aim.transfer.eotf == EOTF_PQ && i < survey->count; i++) {
        struct triple *patch = &survey->items[i].patch;
        for (size_t color = 0; color < COLORS; color++)
            patch->of[color] = CHART_WHITE_OF_PQ * pow(patch->of[color], 2.22);
        *patch = matrix_apply(&to_container, matrix_apply(&from_video, *patch));
        for (size_t color = 0; color < COLORS; color++)
            patch->of[color] = round(219 * pq_signal(patch->of[color])) / 219;
    }
    if (!survey->is_hcfr_chart)
        survey_name_chart(survey);
    survey->is_hcfr_chart = false;
}

static void add_missing_white(struct survey *survey)
{
    struct triple white, light;
    if (survey_light(survey, patch_grey(1), &white))
        return;
    for (size_t color = 0; color < COLORS; color++) {
        if (!survey_light(survey, hues[color].patch, &light))
            return;
        white = triple_add(white, light, 1);
    }
    survey_add(survey, patch_grey(1), white);
    survey_note(survey, NOTE_WARNING,
                "it has no white, so the sum of red, green and blue stands for it");
}

bool hcfr_parse(char *text, const char *name, struct survey *survey, struct error *error)
{
    struct table table = {0};
    bool ok =
        gather(text, &table) || fail_usage(error, "%s has more than %d readings", name, SURVEY_MAX);
    if ((survey->is_hcfr_chart = table.by_rows))
        survey_note(survey, NOTE_WARNING,
                    "it does not give its patches' signals, so those of HCFR's default "
                    "ColorChecker are taken; "
                    "another of its sets has the same names");
    if (table.exports > 1)
        survey_note(survey, NOTE_WARNING,
                    phrase_of("it holds %zu exports, and the last is taken", table.exports).text);
    for (size_t i = 0; ok && i < table.count; i++)
        ok = take_entry(&table, i, name, survey, error);
    add_missing_white(survey);
    free(table.entries);
    return ok;
}
