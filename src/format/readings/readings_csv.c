/* Readings in a table with a row for each patch. The patch is red, green and blue, or a grey's
 * level; the light is X, Y and Z, or x, y and Y. */
#include "base/portable.h"
#include "format/light_text.h"
#include "format/readings/survey_formats.h"
#include "format/sheet.h"

#include <ctype.h>
#include <string.h>

#define LETTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
#define LEVEL "stimulus percent ire level grey gray"

/* What the words of a line name. */
struct header {
    bool red, level, luminance;
    size_t small[3], capital[3]; /* of x, y and z */
};

static size_t count_of(const struct header *header, size_t axis)
{
    return header->small[axis] + header->capital[axis];
}

static void take_word(struct header *header, const char *at, size_t length)
{
    char word[12] = "";
    for (size_t i = 0; i < length && length < sizeof word; i++)
        word[i] = (char)tolower((unsigned char)at[i]);
    if (length == 1 && *word >= 'x')
        (*at == *word ? header->small : header->capital)[*word - 'x']++;
    header->red = header->red || has_word("r red", word);
    header->level = header->level || has_word(LEVEL, word);
    header->luminance = header->luminance || has_word("luminance nits", word);
}

/* The last line that can be one, since a title may have the same words. A level with a luminance is
 * a ramp, whatever else it has. */
static bool find_header(const char *text, struct header *found)
{
    bool any = false;
    for (const char *at = text; *at; at += *at == '\n') {
        struct header header = {0};
        const bool comment = at[strspn(at, " \t")] == '#';
        while (*at && *at != '\n') {
            const size_t length = isalpha((unsigned char)*at) ? strspn(at, LETTERS) : 0;
            if (length)
                take_word(&header, at, length);
            at += GREATER(length, 1);
        }
        if ((header.red || (header.level && !header.luminance)) &&
            (count_of(&header, 2) || (count_of(&header, 0) && count_of(&header, 1) > 1)) &&
            !(any && comment)) {
            *found = header;
            any = true;
        }
    }
    return any;
}

bool readings_csv_is_in(const char *text)
{
    return find_header(text, &(struct header){0});
}

static bool take_rows(const struct sheet *sheet, const struct sheet_names *names, bool xyy,
                      const char *name, struct survey *survey, struct error *error)
{
    const size_t signals = names->needed - 3;
    int columns[SHEET_COLUMNS] = {0};
    for (size_t i = 0; i < names->needed; i++)
        if ((columns[i] = sheet_column(sheet, names->columns[i])) < 0)
            return fail_usage(error, "%s:%zu: the header above must name %s, %s", name,
                              sheet->rows[0].line, signals > 1 ? "red, green, blue" : "IRE",
                              xyy ? "x, y and Y" : "X, Y and Z");
    /* PGenerator+ gives code values, whose range shows in the highest. */
    double black = 0, white = 0;
    for (size_t i = 0; i < sheet->count; i++)
        white = GREATER(white, sheet->rows[i].cells[columns[0]]);
    if (!find_any_case(sheet->headers[columns[0]], "code"))
        white = 100;
    else if (white == 235 || white == 940)
        black = white * 16 / 235;
    else if (white != 255 && white != 1023)
        return fail_usage(
            error, "%s has no reading of white, so the range of its codes is not known", name);
    for (const struct sheet_row *row = sheet->rows; row < sheet->rows + sheet->count; row++) {
        struct triple patch, light;
        for (size_t i = 0; i < 3; i++) {
            patch.of[i] = (row->cells[columns[signals > 1 ? i : 0]] - black) / (white - black);
            light.of[i] = row->cells[columns[signals + i]];
        }
        if ((xyy && !light_from_xyy(light, &light, error)) ||
            !survey_add_checked(survey, patch, light, error))
            return fail_at(error, name, row->line);
    }
    return true;
}

bool readings_csv_parse(char *text, const char *name, struct survey *survey, struct error *error)
{
    static const char *const any_case[] = {"x", "y", "z"}, *const capitals[] = {"=X", "=Y", "z"},
                             *const all_capitals[] = {"=X", "=Y", "=Z"},
                             *const chromaticity[] = {"=x", "=y", "=Y"};
    struct header header = {0};
    struct sheet sheet = {0};
    find_header(text, &header);
    const bool doubled = count_of(&header, 0) > 1 || count_of(&header, 1) > 1,
               xyy = doubled && !(header.capital[0] && count_of(&header, 2));
    if (doubled && (header.capital[1] != 1 || header.capital[0] > 1 ||
                    (xyy && !(header.small[0] && header.small[1]))))
        return fail_usage(error,
                          "%s: the header has X or Y twice in the same letter case, so it is "
                          "ambiguous which is the colour (x, y) and which the light (X, Y, Z)",
                          name);
    struct sheet_names names = header.red
                                   ? (struct sheet_names){{"red r", "green g", "blue b"}, COLORS}
                                   : (struct sheet_names){{LEVEL}, 1};
    for (size_t i = 0; i < 3; i++)
        names.columns[names.needed++] = (!doubled            ? any_case
                                         : xyy               ? chromaticity
                                         : header.capital[2] ? all_capitals
                                                             : capitals)[i];
    const bool ok = aim_find(text, name, survey, error) &&
                    sheet_parse(text, name, &names, &sheet, error) &&
                    take_rows(&sheet, &names, xyy, name, survey, error);
    sheet_free(&sheet);
    struct triple white;
    /* No screen is as dim as a chromaticity is small. */
    if (ok && doubled && survey_light(survey, patch_grey(1), &white) && light_nits(white) < 1)
        return fail_usage(error,
                          "%s: the capital Y of white is %g, so it is ambiguous which y is the "
                          "colour and which the light",
                          name, light_nits(white));
    return ok;
}
