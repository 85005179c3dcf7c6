#include "format/readings/survey_file.h"

#include "base/names.h"
#include "base/number.h"
#include "base/portable.h"
#include "format/cgats.h"
#include "format/endings.h"
#include "format/light_text.h"
#include "format/readings/survey_formats.h"

#include <math.h>
#include <string.h>
#include <strings.h>

/* One cell, which no spreadsheet splits or takes for a formula. */
static struct phrase aim_spelling(const struct survey *survey)
{
    const struct aim *aim = &survey->aim;
    const struct transfer *transfer = &aim->transfer;
    struct phrase spelling = phrase_of(
        "eotf=%s%s%s%s white=%.6g/%.6g%s%s", eotf_names[transfer->eotf],
        transfer->eotf == EOTF_POWER ? phrase_of(" gamma=%g", transfer->gamma).text : "",
        transfer->source_peak > 0 ? phrase_of(" source-peak=%g", transfer->source_peak).text : "",
        transfer->source_black > 0 ? phrase_of(" source-black=%g", transfer->source_black).text
                                   : "",
        aim->white.x, aim->white.y, aim->gamut ? " gamut=" : "",
        aim->gamut ? aim->gamut->name : "");
    if (transfer->black > 0)
        spelling = phrase_of("%s black=%.10f", spelling.text, transfer->black);
    if (survey->black_doubt >= 1e-6)
        spelling = phrase_of("%s doubt=%.6f", spelling.text, survey->black_doubt);
    for (size_t i = 0; aim->reach.name && i < COLORS; i++)
        spelling =
            phrase_of("%s%s%.6f/%.6f", spelling.text,
                      i ? "/" : " reach=", aim->reach.primaries[i].x, aim->reach.primaries[i].y);
    return spelling;
}

static bool take_reach(char *numbers, struct gamut *reach, struct error *error)
{
    *reach = (struct gamut){"own", "own"};
    for (size_t i = 0; i < COLORS; i++) {
        const char *x = cut_at(&numbers, "/"), *y = cut_at(&numbers, "/");
        if (!number_within("reach", x ? x : "", 0, 1, &reach->primaries[i].x, error) ||
            !number_within("reach", y ? y : "", 0.001, 1, &reach->primaries[i].y, error))
            return false;
    }
    return true;
}

static bool take_aim_word(const char *key, char *value, struct survey *survey, struct error *error)
{
    struct aim *aim = &survey->aim;
    if (strcasecmp(key, "black") == 0)
        return number_within("black", value, 0, 100, &aim->transfer.black, error);
    if (strcasecmp(key, "doubt") == 0)
        return number_within("doubt", value, 0, 100, &survey->black_doubt, error);
    if (strcasecmp(key, "eotf") == 0) {
        const char *const *name = NAME_LOOKUP("EOTF", value, eotf_names, error);
        aim->transfer.eotf = name ? (enum eotf)(name - eotf_names) : EOTF_BT1886;
        return name != NULL;
    }
    if (strcasecmp(key, "gamma") == 0)
        return number_within("gamma", value, 1, 4, &aim->transfer.gamma, error);
    if (strcasecmp(key, "source-peak") == 0)
        return number_within("source-peak", value, 100, 10000, &aim->transfer.source_peak, error);
    if (strcasecmp(key, "source-black") == 0)
        return number_within("source-black", value, 0, 1, &aim->transfer.source_black, error);
    if (strcasecmp(key, "reach") == 0)
        return take_reach(value, &aim->reach, error);
    if (strcasecmp(key, "gamut") == 0)
        return (aim->gamut = NAME_LOOKUP("gamut", value, gamuts, error)) != NULL;
    return strcasecmp(key, "white") != 0 || white_parse(value, &aim->white, error);
}

bool aim_find(const char *text, const char *name, struct survey *survey, struct error *error)
{
    const char *start = find_any_case(text, "eotf=");
    struct phrase words = phrase_of(
        "%.*s", start ? (int)LESSER(strcspn(start, ",;|\t\"\n"), 255) : 0, start ? start : "");
    char *rest = words.text;
    survey->aim = aim_usual();
    for (char *value; (value = cut_at(&rest, " "));) {
        const char *key = cut_at(&value, "=");
        if (value && !take_aim_word(key, value, survey, error)) {
            error_prefix(error, "%s: in its aim, ", name);
            return false;
        }
    }
    return true;
}

enum survey_format survey_format_of(const char *path)
{
    return ending_is(path, "ti3") ? SURVEY_TI3 : SURVEY_CSV;
}

static void write_csv(const struct survey *survey, struct text *out)
{
    text_printf(out, "red,green,blue,X,Y,Z,aim\n");
    for (size_t i = 0; i < survey->count; i++) {
        const double *patch = survey->items[i].patch.of, *light = survey->items[i].light.of;
        text_printf(out, "%g,%g,%g,%.6f,%.6f,%.6f,%s\n", patch[0] * 100, patch[1] * 100,
                    patch[2] * 100, light[0], light[1], light[2], aim_spelling(survey).text);
    }
}

void survey_write(const struct survey *survey, enum survey_format format, struct text *out)
{
    if (format == SURVEY_TI3)
        ti3_write(survey, aim_spelling(survey).text, out);
    else
        write_csv(survey, out);
}

bool survey_add_checked(struct survey *survey, struct triple patch, struct triple light,
                        struct error *error)
{
    if (survey->count == SURVEY_MAX)
        return fail_usage(error, "there are more than %d readings", SURVEY_MAX);
    for (size_t i = 0; i < COLORS; i++)
        if (!(patch.of[i] >= 0 && patch.of[i] <= 1))
            return fail_usage(error, "%s is %g, outside 0 to 100 percent", color_names[i],
                              100 * patch.of[i]);
    if (!light_check(light, error))
        return false;
    survey_add(survey, patch, light);
    return true;
}

static const struct reader {
    bool (*is_in)(const char *text);
    bool (*parse)(char *text, const char *name, struct survey *survey, struct error *error);
} readers[] = {{cgats_is_in, ti3_parse},
               {bcs_is_in, bcs_parse},
               {hcfr_is_in, hcfr_parse},
               {readings_csv_is_in, readings_csv_parse}};

static const struct reader *reader_for(const char *text)
{
    for (size_t i = 0; i < COUNT_OF(readers); i++)
        if (readers[i].is_in(text))
            return &readers[i];
    return NULL;
}

bool survey_is_in(const char *text)
{
    return reader_for(text) != NULL;
}

bool survey_parse(char *text, const char *name, struct survey *survey, struct error *error)
{
    const struct reader *reader = reader_for(text);
    struct triple black, white;
    *survey = (struct survey){aim_usual()};
    if (!reader)
        return fail_usage(error,
                          "%s is neither a .ti3 file nor CSV with the header red,green,blue,X,Y,Z "
                          "or IRE,x,y,Y, nor a sheet of HCFR's, nor a .bcs file",
                          name);
    if (!reader->parse(text, name, survey, error))
        return false;
    survey_light(survey, patch_grey(0), &black);
    if (!survey_light(survey, patch_grey(1), &white))
        return fail_usage(
            error, "%s has no reading of white, with red, green and blue at 100 percent", name);
    return light_nits(white) > fmax(light_nits(black), 0) + 1e-3 ||
           fail_usage(error, "%s: white measures no brighter than black", name);
}
