#include "format/user/patch_file.h"

#include "base/number.h"
#include "base/portable.h"
#include "format/cgats.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

static const struct sheet_names names = {{"red r", "green g", "blue b"}, COLORS};

enum { CELLS_KEPT = 4 };

/* What a file says of itself, besides its numbers. */
struct signs {
    enum { LAYOUT_PLAIN, LAYOUT_HCFR, LAYOUT_INDEXED } layout;
    enum { RANGE_UNSAID, RANGE_LEGAL, RANGE_FULL, RANGE_EXTENDED } range;
    int bits;
    bool percent;
    size_t rows;
};

struct line {
    struct phrase text;
    const char *cells[CELLS_KEPT];
    size_t count, numbers; /* its cells that are not empty, and the numbers that it starts with */
    double first;
};

static void split(const char *at, struct line *line)
{
    *line = (struct line){phrase_of("%.*s", (int)LESSER(strcspn(at, "\n#"), 250), at)};
    char *rest = line->text.text;
    /* A name after the numbers may hold any separator. */
    const size_t numbers = strspn(rest, "0123456789.,;% \t\"");
    char separator = sheet_separator(
        numbers >= strlen("0,0,0") ? phrase_of("%.*s", (int)numbers, rest).text : rest);
    const char *comma = strchr(rest, ',');
    /* Digits in a name must not make its blanks pass for separators. */
    if (separator == ' ' && comma && strcspn(comma + 1, ",") < strcspn(comma + 1, " "))
        separator = ',';
    for (char *cell; (cell = sheet_next_cell(&rest, separator));) {
        double number;
        if (!*cell)
            continue;
        if (line->numbers == line->count && line->numbers < CELLS_KEPT &&
            number_real(cell, &number)) {
            line->first = line->numbers ? line->first : number;
            line->cells[line->numbers++] = cell;
        }
        line->count++;
    }
}

static void take_comment(const char *at, struct signs *signs)
{
    const struct phrase comment = phrase_of("%.*s", (int)LESSER(strcspn(at, "\n"), 250), at);
    const char *bits = find_any_case(comment.text, "bitdepth"),
               *range = find_any_case(comment.text, "range");
    if (bits)
        signs->bits = (int)strtol(bits + strcspn(bits, "0123456789"), NULL, 10);
    if (range)
        signs->range = find_any_case(range, "legal") || find_any_case(range, "limited")
                           ? RANGE_LEGAL
                       : find_any_case(range, "full")     ? RANGE_FULL
                       : find_any_case(range, "extended") ? RANGE_EXTENDED
                                                          : signs->range;
}

static bool names_the_colors(const char *at)
{
    struct phrase line = phrase_of(" %.*s", (int)LESSER(strcspn(at, "\n"), 250), at);
    for (char *letter = line.text; *letter; letter++)
        *letter = (char)(isalpha((unsigned char)*letter) ? tolower((unsigned char)*letter) : ' ');
    return (has_word(line.text, "red") && has_word(line.text, "green")) ||
           (has_word(line.text, "r") && has_word(line.text, "g"));
}

static struct signs find_signs(const char *text)
{
    struct signs signs = {0};
    bool headed = false, longer = false, counts_up = true;
    double last = 0;
    for (const char *at = text; *at && signs.rows <= PATCH_FILE_MAX;
         at += strcspn(at, "\n"), at += *at == '\n') {
        struct line line;
        split(at, &line);
        if (at[strspn(at, " \t\"")] == '#')
            take_comment(at, &signs);
        for (const char *sign = at;
             *sign && *sign != '\n' && *sign != '#' && !isalpha((unsigned char)*sign); sign++)
            signs.percent |= *sign == '%';
        headed |= !signs.rows && !line.numbers && line.count >= COLORS && names_the_colors(at);
        if (line.numbers < COLORS)
            continue;
        longer |= line.count > COLORS;
        counts_up &=
            line.numbers == CELLS_KEPT && (signs.rows ? line.first == last + 1 : line.first <= 1);
        last = line.first;
        signs.rows++;
    }
    signs.layout = headed || !longer ? LAYOUT_PLAIN : counts_up ? LAYOUT_INDEXED : LAYOUT_HCFR;
    return signs;
}

/* Only the three codes of each row, on the line where they were. The caller frees. */
static char *without_names(const char *text, size_t first)
{
    struct text bare = {0};
    for (const char *at = text; *at; at += strcspn(at, "\n"), at += *at == '\n') {
        struct line line;
        split(at, &line);
        if (line.numbers >= first + COLORS)
            text_printf(&bare, "%s;%s;%s\n", line.cells[first], line.cells[first + 1],
                        line.cells[first + 2]);
        else
            text_printf(&bare, "%.*s\n", (int)strcspn(at, "\n"), at);
    }
    return bare.data;
}

struct scale {
    double black, white;
    struct phrase news;
};

static struct scale scale_of_codes(const struct signs *signs, double least, double most)
{
    const int bits = signs->bits                                  ? signs->bits
                     : most > 255 && signs->layout != LAYOUT_HCFR ? 10
                                                                  : 8;
    const double step = ldexp(1, bits - 8);
    const bool legal =
        signs->range == RANGE_LEGAL || (signs->layout == LAYOUT_HCFR && !signs->range);
    struct scale scale = {legal ? 16 * step : 0, legal ? 235 * step : 256 * step - 1};
    scale.news =
        phrase_of("its patches are taken as codes from %g to %g", scale.black, scale.white);
    if (!signs->range && !legal && least >= 16 * step && most <= 235 * step)
        scale.news = phrase_of(
            "%s; they could be video levels too, which a first line \"# Range Legal\" would say",
            scale.news.text);
    return scale;
}

static struct scale choose_scale(const struct signs *signs, const struct survey *patches)
{
    double least = INFINITY, most = 0;
    bool whole = true;
    for (size_t i = 0; i < COLORS * patches->count; i++) {
        const double number = patches->items[i / COLORS].patch.of[i % COLORS];
        least = fmin(least, number);
        most = fmax(most, number);
        whole &= number == floor(number);
    }
    if (signs->percent)
        return (struct scale){0, 100};
    if (signs->bits || signs->range || (whole && (signs->layout != LAYOUT_PLAIN || most > 100)))
        return scale_of_codes(signs, least, most);
    if (most <= 1)
        return (struct scale){
            0,
            1,
            {"its patches are taken as fractions of 1; write % after them if they are percent"}};
    return (struct scale){
        0, 100,
        phrase_of(
            "its patches are taken as percent%s",
            whole && most < 100
                ? "; they could be code values too, which a first line \"# Bitdepth 8\" would say"
                : "")};
}

static bool take_rows(const struct sheet *sheet, const struct signs *signs, const char *name,
                      struct survey *patches, struct error *error)
{
    int columns[COLORS];
    bool named = true;
    for (size_t color = 0; color < COLORS; color++)
        named = (columns[color] = sheet_column(sheet, names.columns[color])) >= 0 && named;
    if (!named && sheet->columns != COLORS)
        return fail_usage(
            error,
            "%s:%zu: a patch is three numbers, or has a header that names red, green and blue",
            name, sheet->rows[0].line);
    for (size_t i = 0; i < sheet->count; i++) {
        const double *cells = sheet->rows[i].cells;
        survey_add(patches,
                   named
                       ? (struct triple){{cells[columns[0]], cells[columns[1]], cells[columns[2]]}}
                       : (struct triple){{cells[0], cells[1], cells[2]}},
                   (struct triple){{0}});
    }
    const struct scale scale = choose_scale(signs, patches);
    for (size_t i = 0; i < COLORS * patches->count; i++) {
        double *number = &patches->items[i / COLORS].patch.of[i % COLORS];
        if (!(*number >= scale.black && *number <= scale.white))
            return fail_usage(
                error,
                "%s:%zu: %s is %g, outside %g to %g; first lines such as \"# Bitdepth 10\" and "
                "\"# Range Full\" give another scale",
                name, sheet->rows[i / COLORS].line, color_names[i % COLORS], *number, scale.black,
                scale.white);
        *number = (*number - scale.black) / (scale.white - scale.black);
    }
    survey_note(patches, NOTE_WARNING, scale.news.text);
    return true;
}

static bool read_sheet(char *text, const char *name, const struct signs *signs, struct sheet *sheet,
                       struct error *error)
{
    if (signs->range == RANGE_EXTENDED)
        return fail_usage(
            error, "%s: tools disagree about \"Range Extended\"; write Legal or Full in its place",
            name);
    if (signs->bits && (signs->bits < 8 || signs->bits > 16))
        return fail_usage(error, "%s: the bit depth must be from 8 to 16", name);
    char *bare =
        signs->layout == LAYOUT_PLAIN ? NULL : without_names(text, signs->layout == LAYOUT_INDEXED);
    const bool ok = sheet_parse(bare ? bare : text, name, &names, sheet, error);
    free(bare);
    return ok;
}

static bool read_ti1(char *text, const char *name, struct sheet *sheet, struct error *error)
{
    struct cgats cgats;
    const bool ok =
        cgats_open(&cgats, text, name, "", error) &&
        cgats_require_display(&cgats, "patches", error) &&
        cgats_columns(&cgats, (const char *const[]){"RGB_R", "RGB_G", "RGB_B", NULL}, sheet, error);
    cgats_close(&cgats);
    return ok;
}

bool patch_file_parse(char *text, const char *name, struct survey *patches, struct error *error)
{
    struct sheet sheet = {0};
    const bool is_ti1 = cgats_is_in(text);
    const struct signs signs = is_ti1 ? (struct signs){.percent = true} : find_signs(text);
    const char *sets = is_ti1 ? find_any_case(text, "NUMBER_OF_SETS") : NULL;
    const size_t declared = sets ? strtoul(sets + strlen("NUMBER_OF_SETS"), NULL, 10) : signs.rows;
    bool ok =
        declared <= PATCH_FILE_MAX && (is_ti1 ? read_ti1(text, name, &sheet, error)
                                              : read_sheet(text, name, &signs, &sheet, error));
    if (GREATER(sheet.count, declared) > PATCH_FILE_MAX)
        ok = fail_usage(error, "%s has more than %d patches", name, PATCH_FILE_MAX);
    ok = ok && take_rows(&sheet, &signs, name, patches, error);
    sheet_free(&sheet);
    return ok;
}
