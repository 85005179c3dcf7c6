#include "format/sheet.h"

#include "base/number.h"
#include "format/textfile.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { CELLS_MAX = 64 };

/* The cells of a line that are not empty. */
struct cells {
    struct cell {
        char *text;
        size_t place; /* counting the empty ones too */
    } items[CELLS_MAX];
    size_t count;  /* may be more than were kept */
    size_t places; /* how many there are with the empty ones */
};

struct reader {
    struct sheet *sheet;
    char separator;
    struct cells header;
    struct cells named; /* the header's cells that were asked for, if it has enough to go by */
    struct error *error;
};

static bool is_filler(const char *line)
{
    return *line == '#' || strspn(line, ",;|\t\" -`") == strlen(line);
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
char sheet_separator(const char *line)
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

char *sheet_next_cell(char **rest, char separator)
{
    char *cell = *rest, *end = cell;
    if (!cell)
        return NULL;
    for (bool quoted = false; *end && (quoted || *end != separator); end++)
        quoted ^= *end == '"';
    *rest = *end ? end + 1 : NULL;
    *end = '\0';
    cell += strspn(cell, " \t\"'");
    for (size_t length = strlen(cell); length && strchr(" \t\"'", cell[length - 1]);)
        cell[--length] = '\0';
    return cell;
}

static struct cells split(char *line, char separator)
{
    struct cells cells = {0};
    for (char *cell; (cell = sheet_next_cell(&line, separator));) {
        if (*cell && cells.count++ < CELLS_MAX)
            cells.items[cells.count - 1] = (struct cell){cell, cells.places};
        cells.places += *cell || separator != ' ';
    }
    return cells;
}

static bool is_named(const char *header, const char *names)
{
    struct phrase word = phrase_of("%s", header);
    size_t length = 0;
    for (; isalpha((unsigned char)word.text[length]); length++)
        word.text[length] = (char)tolower((unsigned char)word.text[length]);
    word.text[length] = '\0';
    return has_word(names, word.text) ||
           has_word(names, phrase_of("=%.*s", (int)length, header).text);
}

static void read_header(struct reader *reader, char *line, const struct sheet_names *names)
{
    struct cells *named = &reader->named;
    reader->header = split(line, reader->separator);
    /* Between spaces, a header cannot be told from a title. */
    if (reader->separator == ' ' || reader->header.count > CELLS_MAX)
        return;
    unsigned found = 0, needed = (1U << names->needed) - 1;
    for (size_t i = 0; i < reader->header.count; i++) {
        for (size_t column = 0; names->columns[column]; column++) {
            if (!(found >> column & 1) &&
                is_named(reader->header.items[i].text, names->columns[column])) {
                found |= 1U << column;
                named->items[named->count++] = reader->header.items[i];
            }
        }
    }
    if ((found & needed) != needed)
        named->count = 0;
}

static bool fail_count(const struct reader *reader, size_t count, const char *other, size_t wanted)
{
    return fail_usage(reader->error, "this row has %zu cells, and the %s has %zu%s", count, other,
                      wanted,
                      reader->separator == ',' && count > wanted
                          ? "; with decimal commas, separate the cells with semicolons"
                          : "");
}

/* Keeps the cells under the names that were asked for, and leaves notes and the like. */
static bool pick_named(const struct reader *reader, struct cells *cells)
{
    const struct cells *header = &reader->header, *named = &reader->named;
    size_t width = header->items[header->count - 1].place + 1, at = 0;
    if (cells->count && cells->items[cells->count - 1].place >= width)
        return fail_count(reader, cells->items[cells->count - 1].place + 1, "header", width);
    for (size_t i = 0; i < named->count; i++) {
        while (at < cells->count && cells->items[at].place != named->items[i].place)
            at++;
        if (at == cells->count)
            return fail_usage(reader->error, "the cell under \"%.40s\" is empty",
                              named->items[i].text);
        cells->items[i] = cells->items[at++];
    }
    cells->count = named->count;
    return true;
}

/* With no names to go by, an empty cell must not let its neighbours pass for other columns. */
static bool check_whole(const struct reader *reader, const struct cells *cells)
{
    size_t span =
        cells->count ? cells->items[cells->count - 1].place - cells->items[0].place + 1 : 0;
    bool headed = reader->header.count == cells->places && reader->header.count > cells->count;
    return (span == cells->count && !headed) || fail_usage(reader->error, "a cell is empty");
}

static bool read_cell(char *text, double *number, struct error *error)
{
    if (ends_with(text, "%"))
        text[strlen(text) - 1] = '\0';
    return number_real(trim(text), number) ||
           fail_usage(error, "\"%.40s\" is not a number%s", text,
                      strpbrk(text, ".,' ") && starts_as_number(text)
                          ? "; leave out thousands separators"
                          : "");
}

static bool read_row(const struct reader *reader, char *line, size_t number)
{
    struct sheet *sheet = reader->sheet;
    struct cells cells = split(line, reader->separator);
    if (cells.count <= CELLS_MAX &&
        !(reader->named.count ? pick_named(reader, &cells) : check_whole(reader, &cells)))
        return false;
    if (cells.count > SHEET_COLUMNS || sheet->count == SHEET_ROWS)
        return fail_usage(reader->error, "a table has at most %d columns and %d rows",
                          SHEET_COLUMNS, SHEET_ROWS);
    if (sheet->count == 0)
        sheet->columns = cells.count;
    if (cells.count != sheet->columns)
        return fail_count(reader, cells.count, "first", sheet->columns);
    sheet->rows = grow(sheet->rows, sheet->count, sizeof *sheet->rows);
    struct sheet_row *row = &sheet->rows[sheet->count++];
    row->line = number;
    for (size_t i = 0; i < cells.count; i++)
        if (!read_cell(cells.items[i].text, &row->cells[i], reader->error))
            return false;
    return true;
}

/* "0,25" on every line is one column of fractions, and not two whose first never moves. */
static bool is_one_column_with_commas(const char *first, const char *rest)
{
    const char *comma = strchr(first, ',');
    return comma && !strchr(comma + 1, ',') && starts_with(first, "0,") && rest &&
           starts_with(rest + strspn(rest, "\n "), "0,");
}

/* Whether `line` has numbers under half the needed names of `header`, so that it is a row, if
 * perhaps a faulty one.
 */
static bool is_row_under(const char *header, const char *line, const struct sheet_names *names)
{
    char *titles = duplicate(header), *row = duplicate(line);
    struct reader reader = {.separator = sheet_separator(header)};
    read_header(&reader, titles, names);
    const struct cells cells = split(row, reader.separator);
    size_t numbers = 0;
    for (size_t i = 0; i < reader.named.count; i++)
        for (size_t j = 0; j < LESSER(cells.count, CELLS_MAX); j++)
            numbers += cells.items[j].place == reader.named.items[i].place &&
                       starts_as_number(cells.items[j].text);
    free(titles);
    free(row);
    return reader.named.count && 2 * numbers >= names->needed;
}

/* A row that starts with one must not pass for a comment. */
static void mark_failed_formulas(char *text)
{
    static const char *const words[] = {"#DIV/0!", "#N/A", "#NAME?", "#NUM!", "#REF!", "#VALUE!"};
    for (char *at = text; (at = strchr(at, '#')); at++)
        for (size_t i = 0; (at == text || at[-1] == '\n') && i < COUNT_OF(words); i++)
            if (starts_with(at, words[i]))
                *at = '!';
}

bool sheet_parse(char *text, const char *name, const struct sheet_names *names, struct sheet *sheet,
                 struct error *error)
{
    struct lines lines = lines_of(text);
    char *line, *header = NULL;
    mark_failed_formulas(text);
    while ((line = lines_next(&lines)) && !is_numeric(line = line_uncommented(line))) {
        /* A title may start with a digit, but then it has more letters than a mistyped row. */
        if (starts_as_number(line) && strspn(line, "0123456789.") == strcspn(line, ",;\t") &&
            strpbrk(line, ",;\t"))
            break;
        if (header && is_row_under(header, line, names))
            break;
        if (!is_filler(line))
            header = line;
    }
    if (!line)
        return fail_usage(error, "%s:%zu: the file ends before any row of numbers", name,
                          GREATER(lines.number, 1));
    struct reader reader = {.sheet = sheet, .separator = sheet_separator(line), .error = error};
    if (reader.separator == ',' && is_one_column_with_commas(line, lines.rest))
        reader.separator = '\0';
    if (header)
        read_header(&reader, header, names);
    for (; line; line = lines_next(&lines))
        if (!is_filler(line) && !read_row(&reader, line_uncommented(line), lines.number))
            return fail_at(error, name, lines.number);
    const struct cells *titles = reader.named.count ? &reader.named : &reader.header;
    for (size_t i = 0; titles->count == sheet->columns && i < sheet->columns; i++)
        snprintf(sheet->headers[i], sizeof sheet->headers[i], "%s", titles->items[i].text);
    return true;
}

int sheet_column(const struct sheet *sheet, const char *names)
{
    for (size_t i = 0; i < sheet->columns; i++)
        if (is_named(sheet->headers[i], names))
            return (int)i;
    return -1;
}

void sheet_free(struct sheet *sheet)
{
    free(sheet->rows);
    *sheet = (struct sheet){0};
}
