#include "format/readings/ccmx.h"

#include "base/portable.h"
#include "format/cgats.h"

#include <string.h>

static bool take_matrix(const struct cgats *cgats, struct sheet *sheet, struct matrix *matrix,
                        struct error *error)
{
    if (!cgats_columns(cgats, (const char *const[]){"XYZ_X", "XYZ_Y", "XYZ_Z", NULL}, sheet, error))
        return false;
    if (sheet->count != 3)
        return fail_usage(error, "%s has %zu rows, and a correction has 3", cgats->name,
                          sheet->count);
    for (size_t i = 0; i < 9; i++)
        matrix->of[i / 3][i % 3] = sheet->rows[i / 3].cells[i % 3];
    return correction_is_plausible(matrix) ||
           fail_usage(error,
                      "%s cannot be a correction: its matrix would turn one colour into another",
                      cgats->name);
}

bool ccmx_parse(char *text, const char *name, struct correction *correction, struct error *error)
{
    struct cgats cgats;
    struct sheet sheet = {0};
    if (find_any_case(text, "SPECTRAL_BANDS"))
        return fail_usage(error,
                          "%s holds spectra, which only the meter's driver can use: "
                          "--meter 'spotread:-X FILE'",
                          name);
    if (!cgats_is_in(text))
        return fail_usage(error, "%s is no .ccmx file; \"match-meter\" makes one", name);
    const bool ok = cgats_open(&cgats, text, name, "", error) &&
                    take_matrix(&cgats, &sheet, &correction->matrix, error);
    correction->name = phrase_of("%s", strrchr(name, '/') ? strrchr(name, '/') + 1 : name);
    cgats_close(&cgats);
    sheet_free(&sheet);
    return ok;
}

void ccmx_write(const struct matrix *matrix, const char *meter, const char *reference,
                const char *display, struct text *out)
{
    /* Most of ArgyllCMS's drivers want a base type; 1 is an i1Display Pro's non-refresh one. */
    const char *const keywords[][2] = {{"INSTRUMENT", meter},
                                       {"DISPLAY", display},
                                       {"DISPLAY_TYPE_BASE_ID", "1"},
                                       {"REFERENCE", reference}};
    text_printf(
        out,
        "CCMX   \n\nDESCRIPTOR \"Four-colour correction\"\nORIGINATOR \"dila\"\nCREATED \"%s\"\n",
        phrase_of_now("%Y-%m-%d %H:%M").text);
    for (size_t i = 0; i < COUNT_OF(keywords); i++)
        text_printf(out, "KEYWORD \"%s\"\n%s \"%.*s\"\n", keywords[i][0], keywords[i][0],
                    (int)strcspn(keywords[i][1], "\"\n"), keywords[i][1]);
    text_printf(out,
                "COLOR_REP \"XYZ\"\n\nNUMBER_OF_FIELDS 3\nBEGIN_DATA_FORMAT\nXYZ_X XYZ_Y XYZ_Z\n"
                "END_DATA_FORMAT\n\nNUMBER_OF_SETS 3\nBEGIN_DATA\n");
    for (size_t row = 0; row < 3; row++)
        text_printf(out, "%.10f %.10f %.10f\n", matrix->of[row][0], matrix->of[row][1],
                    matrix->of[row][2]);
    text_printf(out, "END_DATA\n");
}
