#include "format/sheet.h"

#include "base/number.h"
#include "format/textfile.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

struct cells {
    char *items[SHEET_COLUMNS];
    size_t count; /* may be more than were kept */

    bool gap; /* an empty cell between full ones */
};

static bool is_filler(const char *line)
{
    return *line == '#' || strspn(line, ",;|\t\" -") == strlen(line);
}

static bool starts_as_number(const char *line)
{
    line += strspn(line, ",;|\t\"' ");
    line += strspn(line, "+-.");
    return isdigit((unsigned char)*line);
}

static bool is_numeric(const char *line)
{
    return starts_as_number(line) && strspn(line, "0123456789+-.,;|\t\"' eE%") == strlen(line);
}

static bool has_outside_quotes(const char *line, char wanted)
{
    for (bool quoted = false; *line; line++) {
        quoted ^= *line == '"';
        if (*line == wanted && !quoted)
            return true;
    }
    return false;
}

/* A comma separates only where nothing else does; otherwise it is a decimal comma. */
static char separator_of(const char *line)
{
    for (const char *at = ";\t|"; *at; at++)
        if (has_outside_quotes(line, *at))
            return *at;
    for (const char *at = line; (at = strchr(at, ' ')); at++)
        if (at > line && isdigit((unsigned char)at[-1]) &&
            isdigit((unsigned char)at[strspn(at, " ")]))
            return ' ';
    return has_outside_quotes(line, ',') ? ',' : '\0';
}

static struct cells split(char *line, char separator)
{
    struct cells cells = {0};
    size_t empty = 0;
    for (bool more = true; more;) {
        char *end = line;
        for (bool quoted = false; *end && (quoted || *end != separator); end++)
            quoted ^= *end == '"';
        more = *end != '\0';
        *end = '\0';
        char *cell = line + strspn(line, " \t\"'");
        for (size_t length = strlen(cell); length && strchr(" \t\"'", cell[length - 1]);)
            cell[--length] = '\0';
        line = end + 1;
        if (!*cell) {
            empty++;
            continue;
        }
        cells.gap = cells.gap || (empty && cells.count && separator != ' ');
        empty = 0;
        if (cells.count++ < SHEET_COLUMNS)
            cells.items[cells.count - 1] = cell;
    }
    return cells;
}

static bool read_row(char *line, char separator, size_t number, struct sheet *sheet,
                     struct error *error)
{
    struct cells cells = split(line, separator);
    if (sheet->count == 0)
        sheet->columns = cells.count;
    if (cells.count > SHEET_COLUMNS || sheet->count == SHEET_ROWS)
        return fail_usage(error, "a table has at most %d columns and %d rows", SHEET_COLUMNS,
                          SHEET_ROWS);
    if (cells.gap)
        return fail_usage(error, "a cell is empty");
    if (cells.count != sheet->columns)
        return fail_usage(error, "this row has %zu cells, and the first has %zu%s", cells.count,
                          sheet->columns,
                          separator == ',' && cells.count > sheet->columns
                              ? "; with decimal commas, separate the cells with semicolons"
                              : "");
    sheet->rows = grow(sheet->rows, sheet->count, sizeof *sheet->rows);
    struct sheet_row *row = &sheet->rows[sheet->count++];
    row->line = number;
    for (size_t i = 0; i < cells.count; i++) {
        char *cell = cells.items[i];
        if (ends_with(cell, "%"))
            cell[strlen(cell) - 1] = '\0';
        if (!number_real(trim(cell), &row->cells[i]))
            return fail_usage(error, "\"%.40s\" is not a number%s", cell,
                              strpbrk(cell, ".,' ") && starts_as_number(cell)
                                  ? "; leave out thousands separators"
                                  : "");
    }
    return true;
}

static void read_header(char *line, char separator, struct sheet *sheet)
{
    struct cells cells = split(line, separator);
    for (size_t i = 0; cells.count == sheet->columns && i < cells.count && i < SHEET_COLUMNS; i++)
        snprintf(sheet->headers[i], sizeof sheet->headers[i], "%s", cells.items[i]);
}

/* "0,25" on every line is one column of fractions, and not two whose first never moves. */
static bool is_one_column_with_commas(const char *first, const char *rest)
{
    const char *comma = strchr(first, ',');
    return comma && !strchr(comma + 1, ',') && starts_with(first, "0,") && rest &&
           starts_with(rest + strspn(rest, "\n "), "0,");
}

bool sheet_parse(char *text, const char *name, struct sheet *sheet, struct error *error)
{
    struct lines lines = lines_of(text);
    char *line, *header = NULL;
    while ((line = lines_next(&lines)) && !is_numeric(line = line_uncommented(line))) {
        /* A title may start with a digit, but then it has more letters than a mistyped row. */
        if (starts_as_number(line) && strspn(line, "0123456789.") == strcspn(line, ",;\t") &&
            strpbrk(line, ",;\t"))
            break;
        if (!is_filler(line))
            header = line;
    }
    if (!line)
        return fail_usage(error, "%s:%zu: the file ends before any row of numbers", name,
                          GREATER(lines.number, 1));
    char separator = separator_of(line);
    if (separator == ',' && is_one_column_with_commas(line, lines.rest))
        separator = '\0';
    for (; line; line = lines_next(&lines))
        if (!is_filler(line) &&
            !read_row(line_uncommented(line), separator, lines.number, sheet, error))
            return fail_at(error, name, lines.number);
    if (header)
        read_header(header, separator, sheet);
    return true;
}

int sheet_column(const struct sheet *sheet, const char *names)
{
    for (size_t i = 0; i < sheet->columns; i++) {
        struct phrase word = phrase_of("%s", sheet->headers[i]);
        size_t length = 0;
        for (; isalpha((unsigned char)word.text[length]); length++)
            word.text[length] = (char)tolower((unsigned char)word.text[length]);
        word.text[length] = '\0';
        if (has_word(names, word.text))
            return (int)i;
    }
    return -1;
}

void sheet_free(struct sheet *sheet)
{
    free(sheet->rows);
    *sheet = (struct sheet){0};
}
