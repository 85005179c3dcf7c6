#include "format/survey_file.h"

#include "base/names.h"
#include "base/number.h"
#include "base/portable.h"
#include "format/cgats.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { COLUMNS = 6 };

static const char *const ti3_fields[COLUMNS + 1] = {"RGB_R", "RGB_G", "RGB_B",
                                                    "XYZ_X", "XYZ_Y", "XYZ_Z"};
static const struct sheet_names csv_names = {{"red r", "green g", "blue b", "x", "y", "z"},
                                             COLUMNS};

bool light_check(struct triple light, struct error *error)
{
    /* Near black, a meter's noise can take it a little below zero. */
    for (size_t i = 0; i < 3; i++)
        if (!(light.of[i] > -0.1 && light.of[i] < 1e6))
            return fail_usage(error, "%c cannot be %g cd/m2", "XYZ"[i], light.of[i]);
    return true;
}

bool light_parse(char *line, struct triple *light, struct error *error)
{
    const struct phrase whole = phrase_of("%.60s", line);
    /* A comma is a decimal one, unless nothing else separates the numbers. */
    const char *separators = strpbrk(trim(line), " \t;") && !strstr(line, ", ") ? " \t;" : " \t;,";
    size_t count = 0;
    bool numbers = true;
    for (const char *word; numbers && (word = cut_at(&line, separators));)
        if (*word)
            numbers = count < 3 && number_real(word, &light->of[count++]);
    return numbers && count == 3
               ? light_check(*light, error)
               : fail_usage(error, "\"%s\" is not three numbers, X Y Z", whole.text);
}

bool white_parse(const char *text, struct chromaticity *white, struct error *error)
{
    struct phrase copy = phrase_of("%s", text);
    char *y = copy.text, *x = cut_at(&y, ",/");
    *white = D65;
    if (strcasecmp(text, "d65") == 0)
        return true;
    if (!y || !number_real(trim(x), &white->x) || !number_real(trim(y), &white->y))
        return fail_usage(error, "a white is d65, or x and y as in 0.3127,0.3290; not \"%.40s\"",
                          text);
    return (white->x >= 0.25 && white->x <= 0.45 && white->y >= 0.25 && white->y <= 0.42) ||
           fail_usage(
               error,
               "%.40s is too far from white: x is from 0.25 to 0.45, and y from 0.25 to 0.42",
               text);
}

/* One cell, which no spreadsheet splits or takes for a formula. */
static struct phrase aim_spelling(const struct aim *aim)
{
    const struct transfer *transfer = &aim->transfer;
    return phrase_of(
        "eotf=%s%s%s white=%.4f/%.4f%s%s", eotf_names[transfer->eotf],
        transfer->eotf == EOTF_POWER ? phrase_of(" gamma=%g", transfer->gamma).text : "",
        transfer->source_peak > 0 ? phrase_of(" source-peak=%g", transfer->source_peak).text : "",
        aim->white.x, aim->white.y, aim->gamut ? " gamut=" : "",
        aim->gamut ? aim->gamut->name : "");
}

static bool take_aim_word(const char *key, const char *value, struct aim *aim, struct error *error)
{
    if (strcasecmp(key, "eotf") == 0) {
        const char *const *name = NAME_LOOKUP("EOTF", value, eotf_names, error);
        aim->transfer.eotf = name ? (enum eotf)(name - eotf_names) : EOTF_BT1886;
        return name != NULL;
    }
    if (strcasecmp(key, "gamma") == 0)
        return number_within("gamma", value, 1, 4, &aim->transfer.gamma, error);
    if (strcasecmp(key, "source-peak") == 0)
        return number_within("source-peak", value, 100, 10000, &aim->transfer.source_peak, error);
    if (strcasecmp(key, "gamut") == 0)
        return (aim->gamut = NAME_LOOKUP("gamut", value, gamuts, error)) != NULL;
    return strcasecmp(key, "white") != 0 || white_parse(value, &aim->white, error);
}

/* Takes the first that `text` holds, if any. */
static bool find_aim(const char *text, const char *name, struct aim *aim, struct error *error)
{
    const char *start = find_any_case(text, "eotf=");
    struct phrase words = phrase_of(
        "%.*s", start ? (int)LESSER(strcspn(start, ",;|\t\"\n"), 200) : 0, start ? start : "");
    char *rest = words.text;
    *aim = aim_usual();
    for (char *value; (value = cut_at(&rest, " "));) {
        const char *key = cut_at(&value, "=");
        if (value && !take_aim_word(key, value, aim, error)) {
            error_prefix(error, "%s: in its aim, ", name);
            return false;
        }
    }
    return true;
}

enum survey_format survey_format_of(const char *path)
{
    const char *dot = strrchr(path, '.');
    return dot && strcasecmp(dot, ".ti3") == 0 ? SURVEY_TI3 : SURVEY_CSV;
}

static void write_csv(const struct survey *survey, struct text *out)
{
    text_printf(out, "red,green,blue,X,Y,Z,aim\n");
    for (size_t i = 0; i < survey->count; i++) {
        const double *patch = survey->items[i].patch.of, *light = survey->items[i].light.of;
        text_printf(out, "%g,%g,%g,%.6f,%.6f,%.6f,%s\n", patch[0] * 100, patch[1] * 100,
                    patch[2] * 100, light[0], light[1], light[2], aim_spelling(&survey->aim).text);
    }
}

/* CGATS has no way to put a quote or a line end into a string. */
static void set_text(cmsHANDLE table, const char *keyword, struct phrase text)
{
    for (char *at = text.text; *at; at++)
        if (*at == '"' || iscntrl((unsigned char)*at))
            *at = '\'';
    if (*text.text)
        cmsIT8SetPropertyStr(table, keyword, text.text);
}

static void write_ti3(const struct survey *survey, struct text *out)
{
    cmsHANDLE table = cmsIT8Alloc(NULL);
    struct triple white;
    survey_light(survey, patch_grey(1), &white);
    cmsIT8SetSheetType(table, "CTI3   ");
    set_text(table, "DESCRIPTOR", survey->subject);
    set_text(table, "ORIGINATOR", phrase_of("dila"));
    set_text(table, "CREATED", survey->date);
    set_text(table, "DEVICE_CLASS", phrase_of("DISPLAY"));
    set_text(table, "COLOR_REP", phrase_of("RGB_XYZ"));
    set_text(table, "LUMINANCE_XYZ_CDM2",
             phrase_of("%.6f %.6f %.6f", white.of[0], white.of[1], white.of[2]));
    set_text(table, "NORMALIZED_TO_Y_100", phrase_of("YES"));
    set_text(table, "DILA_AIM", aim_spelling(&survey->aim));
    cmsIT8SetPropertyDbl(table, "NUMBER_OF_FIELDS", COLUMNS + 1);
    cmsIT8SetPropertyDbl(table, "NUMBER_OF_SETS", (double)survey->count);
    for (int column = 0; column <= COLUMNS; column++)
        cmsIT8SetDataFormat(table, column, column ? ti3_fields[column - 1] : "SAMPLE_ID");
    for (int row = 0; row < (int)survey->count; row++) {
        const struct measurement *item = &survey->items[row];
        cmsIT8SetDataRowCol(table, row, 0, phrase_of("%d", row + 1).text);
        for (int i = 0; i < 3; i++) {
            cmsIT8SetDataRowCol(table, row, 1 + i, phrase_of("%.5f", item->patch.of[i] * 100).text);
            cmsIT8SetDataRowCol(
                table, row, 4 + i,
                phrase_of("%.7f", item->light.of[i] * 100 / light_nits(white)).text);
        }
    }
    cmsUInt32Number size = 0;
    cmsIT8SaveToMem(table, NULL, &size);
    size += 16; /* some versions need more room than they ask for */
    char *saved = allocate(size + 1);
    cmsIT8SaveToMem(table, saved, &size);
    text_printf(out, "%s", saved);
    free(saved);
    cmsIT8Free(table);
}

void survey_write(const struct survey *survey, enum survey_format format, struct text *out)
{
    (format == SURVEY_TI3 ? write_ti3 : write_csv)(survey, out);
}

bool survey_is_in(const char *text)
{
    unsigned found = 0;
    if (cgats_is_in(text))
        return true;
    /* A header with the words red and Z in it. */
    for (const char *at = text; *at && found != 3;
         at += GREATER(strspn(at, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"), 1)) {
        bool letter_alone = isalpha((unsigned char)*at) && !isalpha((unsigned char)at[1]);
        found = *at == '\n'
                    ? 0
                    : found |
                          (strncasecmp(at, "red", 3) == 0 || (letter_alone && strchr("Rr", *at))) |
                          (unsigned)(letter_alone && strchr("Zz", *at)) << 1;
    }
    return found == 3;
}

static bool from_sheet(const struct sheet *sheet, const int columns[COLUMNS], double scale,
                       const char *name, struct survey *survey, struct error *error)
{
    if (sheet->count > SURVEY_MAX)
        return fail_usage(error, "%s has more than %d readings", name, SURVEY_MAX);
    for (const struct sheet_row *row = sheet->rows; row < sheet->rows + sheet->count; row++) {
        struct triple patch, light;
        for (size_t i = 0; i < 3; i++) {
            patch.of[i] = row->cells[columns[i]] / 100;
            light.of[i] = row->cells[columns[3 + i]] * scale;
            if (patch.of[i] < 0 || patch.of[i] > 1)
                return fail_usage(error, "%s:%zu: %s is %g, outside 0 to 100 percent", name,
                                  row->line, color_names[i], row->cells[columns[i]]);
        }
        if (!light_check(light, error))
            return fail_at(error, name, row->line);
        survey_add(survey, patch, light);
    }
    struct triple black, white;
    survey_light(survey, patch_grey(0), &black);
    if (!survey_light(survey, patch_grey(1), &white))
        return fail_usage(
            error, "%s has no reading of white, with red, green and blue at 100 percent", name);
    return light_nits(white) > fmax(light_nits(black), 0) + 1e-3 ||
           fail_usage(error, "%s: white measures no brighter than black", name);
}

static bool from_csv(char *text, const char *name, struct sheet *sheet, struct survey *survey,
                     struct error *error)
{
    int columns[COLUMNS];
    if (!survey_is_in(text))
        return fail_usage(
            error, "%s is neither a .ti3 file nor CSV with the header red,green,blue,X,Y,Z", name);
    if (!sheet_parse(text, name, &csv_names, sheet, error))
        return false;
    for (size_t i = 0; i < COLUMNS; i++)
        if ((columns[i] = sheet_column(sheet, csv_names.columns[i])) < 0)
            return fail_usage(error,
                              "%s:%zu: the header above must name red, green, blue, X, Y and Z",
                              name, sheet->rows[0].line);
    return from_sheet(sheet, columns, 1, name, survey, error);
}

static bool from_ti3(const struct cgats *cgats, struct sheet *sheet, struct survey *survey,
                     struct error *error)
{
    struct phrase luminance = phrase_of("%s", cgats_property(cgats, "LUMINANCE_XYZ_CDM2"));
    struct triple white = {{100, 100, 100}};
    if (*luminance.text && strcasecmp(cgats_property(cgats, "NORMALIZED_TO_Y_100"), "NO") != 0 &&
        !light_parse(luminance.text, &white, error)) {
        error_prefix(error, "%s: in LUMINANCE_XYZ_CDM2, ", cgats->name);
        return false;
    }
    survey->subject = phrase_of("%s", cgats_property(cgats, "DESCRIPTOR"));
    survey->date = phrase_of("%s", cgats_property(cgats, "CREATED"));
    return cgats_require_display(cgats, "readings", error) &&
           cgats_columns(cgats, ti3_fields, sheet, error) &&
           from_sheet(sheet, (const int[]){0, 1, 2, 3, 4, 5}, light_nits(white) / 100, cgats->name,
                      survey, error);
}

bool survey_parse(char *text, const char *name, struct survey *survey, struct error *error)
{
    struct sheet sheet = {0};
    struct cgats cgats;
    bool ok;
    *survey = (struct survey){0};
    if (cgats_is_in(text)) {
        ok = cgats_open(&cgats, text, name, "", error) &&
             find_aim(cgats_property(&cgats, "DILA_AIM"), name, &survey->aim, error) &&
             from_ti3(&cgats, &sheet, survey, error);
        cgats_close(&cgats);
    } else {
        ok = find_aim(text, name, &survey->aim, error) &&
             from_csv(text, name, &sheet, survey, error);
    }
    sheet_free(&sheet);
    return ok;
}
