/* lcms2 takes only tidy files, names no line of ours, and would follow .INCLUDE to other files. So
 * the text is first sorted into its parts and counted, and the library gets a fair copy. */
#include "format/cgats.h"

#include "base/number.h"
#include "base/portable.h"
#include "format/textfile.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { ROWS_MAX = 32000, FIELDS_MAX = 1000, WORD_MAX = 100 };

#define KEYWORDS \
    "DESCRIPTOR CREATED DEVICE_CLASS COLOR_REP LUMINANCE_XYZ_CDM2 NORMALIZED_TO_Y_100 DILA_AIM"
#define PLAIN "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_"

struct copy {
    struct cgats *cgats;
    enum { IN_HEAD, IN_FORMAT, IN_DATA, PAST_DATA } part;
    struct text head, fields, data;
    size_t field_count;
    int rows_declared;
    struct error *error;
};

bool cgats_is_in(const char *text)
{
    return find_any_case(text, "BEGIN_DATA") != NULL;
}

static char *in_capitals(char *word)
{
    for (char *at = word; *at; at++)
        *at = (char)toupper((unsigned char)*at);
    return word;
}

/* The next cell, which may be in quotes; NULL at the end. */
static char *next_cell(char **rest, const char *separators)
{
    char *cell = *rest + strspn(*rest, separators);
    if (!*cell)
        return NULL;
    bool quoted = *cell == '"';
    char *end = cell + quoted + strcspn(cell + quoted, quoted ? "\"" : separators);
    *rest = end + (*end != '\0');
    *end = '\0';
    return cell + quoted;
}

static bool take_fields(struct copy *copy, char *line)
{
    for (char *field; copy->part == IN_FORMAT && (field = next_cell(&line, " \t;,"));) {
        if (strcmp(in_capitals(field), "END_DATA_FORMAT") == 0) {
            copy->part = IN_HEAD;
            continue;
        }
        if (has_word(text_string(&copy->fields), field))
            return fail_usage(copy->error, "the column %.40s is named twice", field);
        if (++copy->field_count > FIELDS_MAX)
            return fail_usage(copy->error, "a table has at most %d columns", FIELDS_MAX);
        /* Only these are ever looked for; the library has meanings of its own for some others. */
        if ((starts_with(field, "RGB_") || starts_with(field, "XYZ_")) &&
            strlen(field) < WORD_MAX && !field[strspn(field, PLAIN)])
            text_printf(&copy->fields, "%s ", field);
        else
            text_printf(&copy->fields, "OTHER_%zu ", copy->field_count);
    }
    return true;
}

static bool take_head(struct copy *copy, char *line, const char *usual_fields)
{
    char *keyword = next_cell(&line, " \t;,");
    if (!keyword)
        return true;
    in_capitals(keyword);
    if (strcmp(keyword, "BEGIN_DATA_FORMAT") == 0) {
        copy->part = IN_FORMAT;
        return take_fields(copy, line);
    }
    if (strcmp(keyword, "BEGIN_DATA") == 0) {
        copy->part = IN_FORMAT;
        bool taken = copy->field_count ||
                     take_fields(
                         copy, (struct phrase[]) { phrase_of("%s", usual_fields) } -> text);
        copy->part = IN_DATA;
        return taken;
    }
    const char *value = next_cell(&line, " \t;,");
    if (strcmp(keyword, "NUMBER_OF_SETS") == 0)
        return number_whole(keyword, value ? value : "", 1, ROWS_MAX, &copy->rows_declared,
                            copy->error);
    if (value && *value && *keyword && !keyword[strspn(keyword, PLAIN)] &&
        has_word(KEYWORDS, keyword) && copy->head.length < 8192)
        text_printf(&copy->head, "%s \"%.*s\"\n", keyword, (int)LESSER(strcspn(value, "\""), 200),
                    value);
    return true;
}

static bool take_row(struct copy *copy, char *line, size_t number)
{
    struct cgats *cgats = copy->cgats;
    if (strncasecmp(line, "END_DATA", strlen("END_DATA")) == 0) {
        copy->part = PAST_DATA;
        return true;
    }
    if (cgats->rows == (size_t)(copy->rows_declared ? copy->rows_declared : ROWS_MAX))
        return fail_usage(copy->error, "the table has more than %zu rows", cgats->rows);
    /* A comma is a decimal one, unless nothing else separates the cells. */
    const char *separators = strpbrk(line, " \t;") && !strstr(line, ", ") ? " \t;" : " \t;,";
    size_t count = 0;
    for (const char *cell; (cell = next_cell(&line, separators)); count++)
        text_printf(&copy->data, "\"%.*s\" ", (int)LESSER(strcspn(cell, "\""), WORD_MAX),
                    *cell && *cell != '"' ? cell : "?");
    text_add(&copy->data, "\n", 1);
    cgats->lines = grow(cgats->lines, cgats->rows, sizeof *cgats->lines);
    cgats->lines[cgats->rows++] = number;
    return count == copy->field_count ||
           fail_usage(copy->error, "this row has %zu cells, and needs %zu", count,
                      copy->field_count);
}

static bool sort_into_parts(struct copy *copy, char *text, const char *usual_fields)
{
    struct lines lines = lines_of(text);
    const struct cgats *cgats = copy->cgats;
    for (char *line; copy->part != PAST_DATA && (line = lines_next(&lines));) {
        line = line_uncommented(line);
        if (line[strspn(line, " \t;,")] &&
            !(copy->part == IN_HEAD     ? take_head(copy, line, usual_fields)
              : copy->part == IN_FORMAT ? take_fields(copy, line)
                                        : take_row(copy, line, lines.number)))
            return fail_at(copy->error, cgats->name, lines.number);
    }
    if (!cgats->rows)
        return fail_usage(copy->error, "%s:%zu: the file ends before any row of numbers",
                          cgats->name, lines.number);
    if (cgats->rows < (size_t)copy->rows_declared)
        return fail_usage(copy->error, "%s:%zu: the table ends after %zu rows, and needs %d",
                          cgats->name, cgats->lines[cgats->rows - 1], cgats->rows,
                          copy->rows_declared);
    return copy->rows_declared || copy->part == PAST_DATA ||
           fail_usage(copy->error, "%s:%zu: the file ends before END_DATA", cgats->name,
                      lines.number);
}

static void note_complaint(cmsContext library, cmsUInt32Number code, const char *text)
{
    struct cgats *cgats = cmsGetContextUserData(library);
    (void)code;
    if (!*cgats->complaint.text)
        error_set(&cgats->complaint, STATUS_USAGE, "%s", text);
}

bool cgats_open(struct cgats *cgats, char *text, const char *name, const char *usual_fields,
                struct error *error)
{
    *cgats = (struct cgats){name, cmsCreateContext(NULL, cgats)};
    struct copy copy = {cgats, .error = error};
    struct text whole = {0};
    bool ok = sort_into_parts(&copy, text, usual_fields);
    if (ok) {
        text_printf(&whole,
                    "CGATS.17\n%sNUMBER_OF_FIELDS "
                    "%zu\nBEGIN_DATA_FORMAT\n%s\nEND_DATA_FORMAT\nNUMBER_OF_SETS "
                    "%zu\nBEGIN_DATA\n%sEND_DATA\n",
                    text_string(&copy.head), copy.field_count, text_string(&copy.fields),
                    cgats->rows, text_string(&copy.data));
        cmsSetLogErrorHandlerTHR(cgats->library, note_complaint);
        cgats->table = cmsIT8LoadFromMem(cgats->library, whole.data, (cmsUInt32Number)whole.length);
        ok = cgats->table ||
             fail_usage(error, "%s is not valid CGATS: %s", name, cgats->complaint.text);
    }
    text_free(&whole);
    text_free(&copy.head);
    text_free(&copy.fields);
    text_free(&copy.data);
    return ok;
}

void cgats_close(struct cgats *cgats)
{
    if (cgats->table)
        cmsIT8Free(cgats->table);
    cmsDeleteContext(cgats->library);
    free(cgats->lines);
}

const char *cgats_property(const struct cgats *cgats, const char *keyword)
{
    const char *value = cmsIT8GetProperty(cgats->table, keyword);
    return value ? value : "";
}

bool cgats_require_display(const struct cgats *cgats, const char *content, struct error *error)
{
    const char *class = cgats_property(cgats, "DEVICE_CLASS"),
               *colors = cgats_property(cgats, "COLOR_REP");
    if (strcasecmp(class, "OUTPUT") == 0 || find_any_case(colors, "CMY"))
        return fail_usage(error, "%s is a printer's %s, and not a display's", cgats->name, content);
    return !*class || strcasecmp(class, "DISPLAY") == 0 ||
           fail_usage(error, "%s has DEVICE_CLASS \"%.40s\", so it is not a display's %s",
                      cgats->name, class, content);
}

bool cgats_columns(const struct cgats *cgats, const char *const *fields, struct sheet *sheet,
                   struct error *error)
{
    sheet->rows = allocate(cgats->rows * sizeof *sheet->rows);
    sheet->count = cgats->rows;
    for (; fields[sheet->columns]; sheet->columns++) {
        const char *field = fields[sheet->columns];
        int column = cmsIT8FindDataFormat(cgats->table, field);
        if (column < 0)
            return fail_usage(error, "%s has no column %s", cgats->name, field);
        for (size_t row = 0; row < cgats->rows; row++) {
            const char *cell = cmsIT8GetDataRowCol(cgats->table, (int)row, column);
            sheet->rows[row].line = cgats->lines[row];
            if (!cell || !number_real(cell, &sheet->rows[row].cells[sheet->columns]))
                return fail_usage(error, "%s:%zu: \"%.40s\" under %s is not a number", cgats->name,
                                  cgats->lines[row], cell ? cell : "", field);
        }
    }
    return true;
}
