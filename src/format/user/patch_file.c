#include "format/user/patch_file.h"

#include "format/cgats.h"

#include <math.h>

static const struct sheet_names names = {{"red r", "green g", "blue b"}, COLORS};

static bool take_rows(const struct sheet *sheet, bool may_be_fractions, const char *name,
                      struct survey *patches, struct error *error)
{
    int columns[COLORS];
    double most = 0;
    bool named = true;
    if (sheet->count > PATCH_FILE_MAX)
        return fail_usage(error, "%s has more than %d patches", name, PATCH_FILE_MAX);
    for (size_t color = 0; color < COLORS; color++)
        named = (columns[color] = sheet_column(sheet, names.columns[color])) >= 0 && named;
    if (!named && sheet->columns != COLORS)
        return fail_usage(
            error,
            "%s:%zu: a patch is three numbers, or has a header that names red, green and blue",
            name, sheet->rows[0].line);
    const size_t first = patches->count;
    for (const struct sheet_row *row = sheet->rows; row < sheet->rows + sheet->count; row++) {
        struct triple patch;
        for (size_t color = 0; color < COLORS; color++) {
            most = fmax(most, patch.of[color] = row->cells[named ? (size_t)columns[color] : color]);
            if (patch.of[color] < 0 || patch.of[color] > 100)
                return fail_usage(error,
                                  "%s:%zu: %s is %g; give patches in percent, from 0 to 100, and "
                                  "not as code values",
                                  name, row->line, color_names[color], patch.of[color]);
        }
        survey_add(patches, patch, (struct triple){{0}});
    }
    for (size_t i = first; (most > 1 || !may_be_fractions) && i < patches->count; i++)
        patches->items[i].patch = triple_scale(patches->items[i].patch, 0.01);
    return true;
}

bool patch_file_parse(char *text, const char *name, struct survey *patches, struct error *error)
{
    struct sheet sheet = {0};
    const bool is_cgats = cgats_is_in(text);
    bool ok;
    if (is_cgats) {
        struct cgats cgats;
        ok = cgats_open(&cgats, text, name, "", error) &&
             cgats_require_display(&cgats, "patches", error) &&
             cgats_columns(&cgats, (const char *const[]){"RGB_R", "RGB_G", "RGB_B", NULL}, &sheet,
                           error);
        cgats_close(&cgats);
    } else {
        ok = sheet_parse(text, name, &names, &sheet, error);
    }
    ok = ok && take_rows(&sheet, !is_cgats, name, patches, error);
    sheet_free(&sheet);
    return ok;
}
