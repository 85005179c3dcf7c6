/* HCFR's sheets. The grey scale and the primaries have a column for each patch, and the
 * ColorChecker a row. Their R, G and B are light, and not the patch. */
#include "base/names.h"
#include "base/number.h"
#include "color/patches.h"
#include "format/readings/survey_formats.h"
#include "format/sheet.h"
#include "format/textfile.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define NOT_MEASURED (-9999)

enum quantity { NAME, LEVEL, LIGHT_X, LIGHT_Y, LIGHT_Z, QUANTITIES };

/* The cells that belong to one patch; NULL where it has none. */
struct entry {
    const char *cells[QUANTITIES];
    size_t lines[QUANTITIES];
};

struct table {
    bool by_rows;
    struct entry *entries;
    size_t count;
};

static enum quantity quantity_named(const char *cell)
{
    static const char *const names[QUANTITIES] = {"measure", "% white", "x", "y", "z"};
    enum quantity quantity = 0;
    while (quantity < QUANTITIES && !name_equal(cell, names[quantity]))
        quantity++;
    return name_equal(cell, "color") ? NAME : quantity;
}

static char separator_in(const char *line)
{
    const char separator = sheet_separator(line);
    return (char)(separator && separator != ' ' ? separator : ',');
}

/* The first cell of the line at `at`, and whether a cell "deltaE" follows. */
static struct phrase first_cell(const char *at, bool *has_error)
{
    struct phrase line = phrase_of("%.*s", (int)LESSER(strcspn(at, "\n"), 200), at), first = {""};
    char *rest = line.text;
    const char separator = separator_in(rest);
    *has_error = false;
    for (const char *cell; (cell = sheet_next_cell(&rest, separator));) {
        *has_error = *has_error || name_equal(cell, "deltae");
        first = *first.text ? first : phrase_of("%s", cell);
    }
    return first;
}

/* Where the sheet begins, below any title; or NULL. */
static const char *find_start(const char *text, bool *by_rows)
{
    enum { TITLE_LINES = 40 };
    const char *measure = NULL;
    for (size_t line = 0; *text && line < TITLE_LINES;
         line++, text += strcspn(text, "\n"), text += *text == '\n') {
        const struct phrase first = first_cell(text, by_rows);
        if (*by_rows && name_equal(first.text, "color"))
            return text;
        if (name_equal(first.text, "measure"))
            measure = text;
        if (measure && name_equal(first.text, "x")) {
            *by_rows = false;
            return measure;
        }
    }
    return NULL;
}

bool hcfr_is_in(const char *text)
{
    return find_start(text, &(bool){false}) != NULL;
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
    const char *start = find_start(text, &table->by_rows);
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
                headings[(columns = column + 1) - 1] = quantity_named(cell);
            else if (!(table->by_rows ? column >= columns || put(table, rows - 1, headings[column],
                                                                 cell, lines.number)
                                      : put(table, column - 1, of_row, cell, lines.number)))
                return false;
        }
        rows++;
    }
    return true;
}

/* The sheet has only names, so a chart's patch is taken to be dila's of that name. */
static bool patch_named(const struct aim *aim, const char *name, bool of_chart,
                        struct triple *patch)
{
    double percent;
    *patch = patch_grey(name_equal(name, "white"));
    if (name_equal(name, "white") || name_equal(name, "black"))
        return true;
    if (of_chart && (strncasecmp(name, "gray ", 5) == 0 || strncasecmp(name, "grey ", 5) == 0) &&
        number_real(name + 5, &percent)) {
        *patch = transfer_encode(&aim->transfer, patch_grey(percent / 100));
        return true;
    }
    for (size_t i = 0; i < (of_chart ? CHECKER_PATCHES : HUES); i++) {
        const struct named_patch named =
            of_chart ? patch_of_checker(aim, i)
                     : (struct named_patch){phrase_of("%s", hues[i].name), hues[i].patch};
        *patch = named.patch;
        if (name_equal(name, named.name.text +
                                 (starts_with(named.name.text, "chart ") ? strlen("chart ") : 0)))
            return true;
    }
    return false;
}

static bool take_entry(const struct entry *entry, bool of_chart, const char *name,
                       struct survey *survey, struct error *error)
{
    const char *title = entry->cells[NAME] ? entry->cells[NAME] : "";
    double numbers[QUANTITIES] = {0};
    struct triple patch;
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
    if (numbers[LIGHT_Y] < NOT_MEASURED)
        return true;
    patch = patch_grey(numbers[LEVEL] / 100);
    if (!entry->cells[LEVEL] && !patch_named(&survey->aim, title, of_chart, &patch)) {
        if (survey->note_count < 5)
            survey_note(survey, NOTE_WARNING,
                        phrase_of("the patch \"%.40s\" is not known, and is left out", title).text);
        return true;
    }
    return survey_add_checked(
               survey, patch,
               (struct triple){{numbers[LIGHT_X], numbers[LIGHT_Y], numbers[LIGHT_Z]}}, error) ||
           fail_at(error, name, entry->lines[LIGHT_Y]);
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
    if (table.by_rows)
        survey_note(survey, NOTE_WARNING,
                    "it does not give its patches' signals, so they are assumed from their names, "
                    "and the errors are rough");
    for (size_t i = 0; ok && i < table.count; i++)
        ok = take_entry(&table.entries[i], table.by_rows, name, survey, error);
    add_missing_white(survey);
    free(table.entries);
    return ok;
}
