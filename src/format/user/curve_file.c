#include "format/user/curve_file.h"

#include "base/number.h"
#include "base/portable.h"
#include "format/cgats.h"
#include "format/endings.h"
#include "format/sheet.h"
#include "format/textfile.h"

#include <cJSON.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define INDEX "index i nr"
static const struct sheet_names column_names = {{"r red", "g green", "b blue", INDEX}, COLORS};

/* Which columns of a sheet hold the colours, and what stands for full drive. */
struct layout {
    int columns[COLORS];
    double top;
};

static bool resample(const struct sheet *sheet, const struct layout *layout, const char *name,
                     struct curve *curve, struct error *error)
{
    for (size_t i = 0; i < sheet->count; i++) {
        for (size_t color = 0; color < COLORS; color++) {
            double cell = sheet->rows[i].cells[layout->columns[color]];
            if (cell < 0 || cell > layout->top * (1 + 1e-6))
                return fail_usage(error, "%s:%zu: %g is outside 0 to %g", name, sheet->rows[i].line,
                                  cell, layout->top);
        }
    }
    for (size_t i = 0; i < GAMMA_POINTS; i++) {
        double at = (double)i * (double)(sheet->count - 1) / (GAMMA_POINTS - 1);
        size_t below = LESSER((size_t)at, sheet->count - 2);
        for (size_t color = 0; color < COLORS; color++) {
            double low = sheet->rows[below].cells[layout->columns[color]];
            double high = sheet->rows[below + 1].cells[layout->columns[color]];
            curve->points[color][i] =
                (int)lround((low + (high - low) * (at - (double)below)) / layout->top * GAMMA_TOP);
        }
    }
    return true;
}

static bool check_count(const struct sheet *sheet, size_t wanted, const char *name,
                        struct error *error)
{
    if (sheet->count < wanted)
        return fail_usage(error, "%s:%zu: the table ends after %zu rows, and needs %zu", name,
                          sheet->rows[sheet->count - 1].line, sheet->count, wanted);
    return sheet->count == wanted || fail_usage(error, "%s:%zu: the table has more than %zu rows",
                                                name, sheet->rows[wanted].line, wanted);
}

/* Whole numbers up to 1023, or fractions up to 1. A video card's, under "Nr.", go up to 65535. */
static bool find_top(const struct sheet *sheet, struct layout *layout, const char *name,
                     struct error *error)
{
    const struct sheet_row *fraction = NULL;
    double most = 0;
    for (size_t i = 0; i < sheet->count; i++) {
        for (size_t color = 0; color < COLORS; color++) {
            double cell = sheet->rows[i].cells[layout->columns[color]];
            most = fmax(most, cell);
            if (!fraction && cell != floor(cell))
                fraction = &sheet->rows[i];
        }
    }
    layout->top = fraction && most < 2                                 ? 1
                  : most > GAMMA_TOP && sheet_column(sheet, "nr") >= 0 ? UINT16_MAX
                                                                       : GAMMA_TOP;
    return !fraction || most < 2 ||
           fail_usage(error,
                      "%s:%zu: a fraction or a thousands separator among entries above 1; "
                      "give whole numbers from 0 to 1023, or fractions from 0 to 1",
                      name, fraction->line);
}

static bool from_sheet(const struct sheet *sheet, const char *name, struct curve *curve,
                       struct error *error)
{
    bool grey = sheet->columns <= 2, indexed = sheet->columns % 2 == 0;
    struct layout layout;
    int index = indexed ? GREATER(sheet_column(sheet, INDEX), 0) : -1;
    bool named = true;
    for (size_t color = 0; color < COLORS; color++)
        named = (layout.columns[color] = sheet_column(sheet, column_names.columns[color])) >= 0 &&
                named;
    if (named)
        index = sheet_column(sheet, INDEX);
    else if (sheet->columns > 4 || (sheet->columns == 3 && sheet_column(sheet, INDEX) >= 0))
        return fail_usage(error, "%s:%zu: the columns must be index, red, green and blue", name,
                          sheet->rows[0].line);
    for (size_t color = 0; !named && color < COLORS; color++)
        layout.columns[color] = (index == 0) + (grey ? 0 : (int)color);

    /* A longer table is resampled. Any other length is more likely a file cut short. */
    bool finer = sheet->count > GAMMA_POINTS && (sheet->count & (sheet->count - 1)) == 0;
    for (size_t i = 0; index >= 0 && i < sheet->count; i++) {
        double first = sheet->rows[0].cells[index] == 1 && sheet->count >= GAMMA_POINTS ? 1 : 0;
        if (sheet->rows[i].cells[index] != first + (double)i)
            return fail_usage(error, "%s:%zu: the index is %g where %g is due", name,
                              sheet->rows[i].line, sheet->rows[i].cells[index], first + (double)i);
    }
    return (finer || check_count(sheet, GAMMA_POINTS, name, error)) &&
           find_top(sheet, &layout, name, error) && resample(sheet, &layout, name, curve, error);
}

static bool read_cube_keyword(const char *word, char *rest, int *size, struct error *error)
{
    if (strcasecmp(word, "LUT_3D_SIZE") == 0)
        return fail_usage(error, "this is a 3D LUT, and the projector takes only a 1D one");
    if (strcasecmp(word, "LUT_1D_SIZE") == 0)
        return number_whole(word, rest, 2, SHEET_ROWS, size, error);
    bool range = strcasecmp(word, "LUT_1D_INPUT_RANGE") == 0;
    double bound;
    for (int i = 0; *rest && (range || strncasecmp(word, "DOMAIN_M", 8) == 0); i++)
        if (!number_real(line_word(&rest), &bound) ||
            bound != (range ? i : strcasecmp(word, "DOMAIN_MAX") == 0))
            return fail_usage(error, "only a domain of 0 to 1 can be read");
    return true;
}

/* Keywords around rows of fractions. The rows keep their line numbers. */
static bool from_cube(char *text, const char *name, struct curve *curve, struct error *error)
{
    struct lines lines = lines_of(text);
    struct text rows = {0};
    struct sheet sheet = {0};
    size_t written = 1;
    int size = 0;
    bool ok = true;
    text_add(&rows, "", 0);
    for (char *line; ok && (line = lines_next(&lines));) {
        if (!strchr("0123456789+-.", *line)) {
            line = line_uncommented(line);
            const char *word = line_word(&line);
            ok = read_cube_keyword(word, line, &size, error) || fail_at(error, name, lines.number);
            continue;
        }
        for (; written < lines.number; written++)
            text_add(&rows, "\n", 1);
        while (*line && *line != '#')
            text_printf(&rows, "%s;", line_word(&line));
    }
    ok = ok && sheet_parse(rows.data, name, &column_names, &sheet, error) &&
         (sheet.columns == COLORS ||
          fail_usage(error, "%s:%zu: a row needs %d numbers", name, sheet.rows[0].line, COLORS)) &&
         (size ||
          fail_usage(error, "%s:%zu: the number of rows is not given", name, sheet.rows[0].line)) &&
         check_count(&sheet, (size_t)size, name, error) &&
         resample(&sheet, &(struct layout){{0, 1, 2}, 1}, name, curve, error);
    sheet_free(&sheet);
    text_free(&rows);
    return ok;
}

static bool from_cal(char *text, const char *name, struct curve *curve, struct error *error)
{
    static const char *const fields[] = {"RGB_I", "RGB_R", "RGB_G", "RGB_B", NULL};
    struct cgats cgats;
    struct sheet sheet = {0};
    bool ok = cgats_open(&cgats, text, name, "RGB_I RGB_R RGB_G RGB_B", error) &&
              cgats_require_display(&cgats, "calibration", error) &&
              cgats_columns(&cgats, fields, &sheet, error) &&
              (sheet.count > 1 || check_count(&sheet, 2, name, error));
    for (size_t i = 0; ok && i < sheet.count; i++)
        if (fabs(sheet.rows[i].cells[0] - (double)i / (double)(sheet.count - 1)) > 1e-3)
            ok = fail_usage(error, "%s:%zu: RGB_I must rise evenly from 0 to 1", name,
                            sheet.rows[i].line);
    ok = ok && resample(&sheet, &(struct layout){{1, 2, 3}, 1}, name, curve, error);
    sheet_free(&sheet);
    cgats_close(&cgats);
    return ok;
}

static bool from_json_list(const cJSON *list, int *points, struct error *error)
{
    if (!cJSON_IsArray(list) || cJSON_GetArraySize(list) != GAMMA_POINTS)
        return fail_usage(error, "\"table\" must be %d numbers, or three lists of them",
                          GAMMA_POINTS);
    size_t i = 0;
    for (const cJSON *item = list->child; item; item = item->next, i++) {
        double entry = item->valuedouble;
        if (cJSON_IsString(item) ? !number_real(item->valuestring, &entry) : !cJSON_IsNumber(item))
            entry = -1;
        if (!(entry >= 0 && entry <= GAMMA_TOP) || entry != floor(entry))
            return fail_usage(error, "entry %zu of \"table\" is not a whole number from 0 to %d", i,
                              GAMMA_TOP);
        points[i] = (int)entry;
    }
    return true;
}

static size_t line_at(const char *text, const char *position)
{
    size_t line = 1;
    for (; position && text < position && *text; text++)
        line += *text == '\n';
    return line;
}

/* Python writes Infinity and NaN, which JSON has no words for. Each becomes a string of its own
 * length. */
static void quote_non_numbers(char *text)
{
    static const char *const words[] = {"-Infinity", "Infinity", "NaN"};
    for (bool in_string = false; *text; text++) {
        if (in_string && *text == '\\' && text[1])
            text++;
        else
            in_string ^= *text == '"';
        for (size_t i = 0; !in_string && i < COUNT_OF(words); i++) {
            if (!starts_with(text, words[i]))
                continue;
            *text = '"';
            text += strlen(words[i]) - 1;
            *text = '"';
        }
    }
}

/* jvcprojectortools gives the indexes of the black and the white that a table was made for. */
static level_set stated_levels(const cJSON *root)
{
    static const char *const fields[] = {"irefblack", "ipeakwhite"};
    level_set levels = ANY_LEVEL;
    for (size_t end = 0; end < COUNT_OF(fields); end++) {
        const cJSON *index = cJSON_GetObjectItem(root, fields[end]);
        level_set fitting = 0;
        for (enum input_level level = 0; cJSON_IsNumber(index) && level < INPUT_LEVELS; level++)
            fitting |= (level_set)(fabs(index->valuedouble - level_index(level, (double)end)) < 0.9)
                       << level;
        if (levels & fitting)
            levels &= fitting;
    }
    return levels;
}

static bool from_json(char *text, const char *name, struct curve_file *file, struct error *error)
{
    /* The parser takes some 80 bytes for each value. */
    size_t values = 0;
    for (const char *at = text; (at = strpbrk(at, ",[")); at++)
        values++;
    if (values > SHEET_ROWS)
        return fail_usage(error, "%s has more than %d values", name, SHEET_ROWS);
    const char *end = NULL;
    quote_non_numbers(text);
    cJSON *root = cJSON_ParseWithOpts(text, &end, true);
    if (!root)
        return fail_usage(error, "%s:%zu: this is not valid JSON", name, line_at(text, end));
    const cJSON *table = cJSON_IsArray(root) ? root : cJSON_GetObjectItem(root, "table");
    bool three = cJSON_IsArray(table) && cJSON_GetArraySize(table) == COLORS, ok = true;
    for (int color = 0; ok && color < COLORS; color++)
        ok = from_json_list(three ? cJSON_GetArrayItem(table, color) : table,
                            file->curve.points[color], error);
    file->levels = stated_levels(root);
    cJSON_Delete(root);
    return ok || fail_at(error, name, line_at(text, strstr(text, "\"table\"")));
}

static bool from_any(char *text, const char *name, struct curve_file *file, struct error *error)
{
    const char *start = text + strspn(text, " \t\n");
    if (*start == '{' || *start == '[' || strstr(text, "\"table\":"))
        return from_json(text, name, file, error);
    if (find_any_case(text, "LUT_1D_SIZE") || find_any_case(text, "LUT_3D_SIZE"))
        return from_cube(text, name, &file->curve, error);
    if (cgats_is_in(text))
        return from_cal(text, name, &file->curve, error);
    struct sheet sheet = {0};
    bool ok = sheet_parse(text, name, &column_names, &sheet, error) &&
              from_sheet(&sheet, name, &file->curve, error);
    sheet_free(&sheet);
    return ok;
}

bool curve_parse(char *text, const char *name, struct curve_file *file, struct error *error)
{
    file->levels = ANY_LEVEL;
    if (!from_any(text, name, file, error))
        return false;

    file->states_level = file->levels != ANY_LEVEL;
    /* What a file says counts for more than its shape, and leaves room for headroom above white. */
    if (!file->states_level)
        file->levels = curve_levels(&file->curve);
    return true;
}

static void note_profile_error(cmsContext library, cmsUInt32Number code, const char *text)
{
    (void)library, (void)code, (void)text; /* the caller has words of its own */
}

bool curve_parse_profile(const struct text *bytes, const char *name, struct curve_file *file,
                         struct error *error)
{
    cmsContext library = cmsCreateContext(NULL, NULL);
    cmsSetLogErrorHandlerTHR(library, note_profile_error);
    cmsHPROFILE profile =
        cmsOpenProfileFromMemTHR(library, bytes->data, (cmsUInt32Number)bytes->length);
    cmsToneCurve *const *curves = profile ? cmsReadTag(profile, cmsSigVcgtTag) : NULL;
    for (size_t color = 0; curves && color < COLORS; color++)
        for (size_t i = 0; i < GAMMA_POINTS; i++)
            file->curve.points[color][i] = (int)lround(
                GAMMA_TOP *
                within_unit(cmsEvalToneCurveFloat(curves[color], (float)i / (GAMMA_POINTS - 1))));
    if (curves)
        file->levels = curve_levels(&file->curve);
    else
        error_set(error, STATUS_USAGE, "%s is %s", name,
                  profile && !cmsIsTag(profile, cmsSigVcgtTag)
                      ? "an ICC profile with no calibration curves (no vcgt tag)"
                      : "a damaged ICC profile");
    file->states_level = false;
    if (profile)
        cmsCloseProfile(profile);
    cmsDeleteContext(library);
    return curves != NULL;
}

static void write_fractions(const struct curve *curve, bool indexed, struct text *out)
{
    for (size_t i = 0; i < GAMMA_POINTS; i++) {
        if (indexed)
            text_printf(out, "%.6f ", (double)i / (GAMMA_POINTS - 1));
        for (size_t color = 0; color < COLORS; color++)
            text_printf(out, "%.6f%s", (double)curve->points[color][i] / GAMMA_TOP,
                        color + 1 < COLORS ? " " : "\n");
    }
}

void curve_write(const struct curve *curve, const char *path, struct text *out)
{
    if (ending_is(path, "cube")) {
        text_printf(out, "LUT_1D_SIZE %d\n", GAMMA_POINTS);
        write_fractions(curve, false, out);
    } else if (ending_is(path, "cal")) {
        text_printf(out,
                    "CAL    \nORIGINATOR \"dila\"\nDEVICE_CLASS \"DISPLAY\"\nCOLOR_REP "
                    "\"RGB\"\nNUMBER_OF_FIELDS 4\nBEGIN_DATA_FORMAT\nRGB_I RGB_R RGB_G "
                    "RGB_B\nEND_DATA_FORMAT\nNUMBER_OF_SETS %d\nBEGIN_DATA\n",
                    GAMMA_POINTS);
        write_fractions(curve, true, out);
        text_printf(out, "END_DATA\n");
    } else if (ending_is(path, "json")) {
        for (size_t color = 0; color < COLORS; color++)
            for (size_t i = 0; i < GAMMA_POINTS; i++)
                text_printf(out, "%s%d",
                            i       ? ", "
                            : color ? "],\n["
                                    : "{\"table\": [\n[",
                            curve->points[color][i]);
        text_printf(out, "]]}\n");
    } else {
        text_printf(out, "index,red,green,blue\n");
        for (size_t i = 0; i < GAMMA_POINTS; i++)
            text_printf(out, "%zu,%d,%d,%d\n", i, curve->points[0][i], curve->points[1][i],
                        curve->points[2][i]);
    }
}

const struct setting *curve_setting(size_t color)
{
    return setting_named(phrase_of("gamma-table-%s", color_names[color]).text);
}

void curve_from_table(struct curve *curve, size_t color, const struct value *table)
{
    for (size_t i = 0; i < GAMMA_POINTS; i++)
        curve->points[color][i] = value_table_entry(table, i);
}

struct value curve_to_table(const struct curve *curve, size_t color, const struct setting *row)
{
    struct value table = {.row = row};
    for (size_t i = 0; i < GAMMA_POINTS; i++)
        value_set_table_entry(&table, i, curve->points[color][i]);
    return table;
}
