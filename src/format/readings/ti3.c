/* ArgyllCMS's .ti3. What dila knows besides the readings stands in comments, which other programs
 * pass over. */
#include "base/portable.h"
#include "format/cgats.h"
#include "format/light_text.h"
#include "format/readings/survey_formats.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { COLUMNS = 6, NOTES_MAX = 1000 };

static const char *const ti3_fields[COLUMNS + 1] = {"RGB_R", "RGB_G", "RGB_B",
                                                    "XYZ_X", "XYZ_Y", "XYZ_Z"};
static const char *const note_keys[NOTE_WARNING] = {
    "client",  "calibrator", "notes",      "meter",    "light-hours", "tolerance",
    "changed", "finding",    "correction", "patterns", "luminance"};

/* Spelled so that no reader takes it for anything else, and no editor changes it. */
static void write_notes(const struct survey *survey, struct text *out)
{
    for (size_t i = 0; i < survey->note_count; i++) {
        const struct note *note = &survey->notes[i];
        if (note->kind >= NOTE_WARNING)
            continue;
        text_printf(out, "\n# dila %s: ", note_keys[note->kind]);
        for (const unsigned char *at = (const unsigned char *)note->text; *at; at++)
            text_printf(out, *at < ' ' || *at > '~' || strchr("\\\"_", *at) ? "\\x%02X" : "%c",
                        *at);
    }
}

static void take_note(struct survey *survey, enum note_kind kind, const char *at)
{
    struct text note = {0};
    for (at += strspn(at, " "); *at && *at != '\n'; at++) {
        char byte = *at;
        if (*at == '\\' && tolower((unsigned char)at[1]) == 'x' && isxdigit((unsigned char)at[2]) &&
            isxdigit((unsigned char)at[3])) {
            byte = (char)strtol((const char[]){at[2], at[3], '\0'}, NULL, 16);
            at += 3;
        }
        text_add(&note, &byte, 1);
    }
    survey_note(survey, kind, note.data ? trim(note.data) : NULL);
    text_free(&note);
}

static void find_notes(const char *text, struct survey *survey)
{
    for (const char *at = text; survey->note_count < NOTES_MAX && (at = strchr(at, '#'));
         at += strcspn(at, "\n")) {
        for (enum note_kind kind = 0; kind < NOTE_WARNING; kind++) {
            const struct phrase start = phrase_of("# dila %s:", note_keys[kind]);
            if (strncasecmp(at, start.text, strlen(start.text)) == 0)
                take_note(survey, kind, at + strlen(start.text));
        }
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

void ti3_write(const struct survey *survey, const char *aim, struct text *out)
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
             phrase_of("%.9f %.9f %.9f", white.of[0], white.of[1], white.of[2]));
    set_text(table, "NORMALIZED_TO_Y_100", phrase_of("YES"));
    set_text(table, "DILA_AIM", phrase_of("%s", aim));
    cmsIT8SetPropertyDbl(table, "NUMBER_OF_FIELDS", COLUMNS + 1);
    cmsIT8SetPropertyDbl(table, "NUMBER_OF_SETS", (double)survey->count);
    for (int column = 0; column <= COLUMNS; column++)
        cmsIT8SetDataFormat(table, column, column ? ti3_fields[column - 1] : "SAMPLE_ID");
    for (int row = 0; row < (int)survey->count; row++) {
        const struct measurement *item = &survey->items[row];
        cmsIT8SetDataRowCol(table, row, 0, phrase_of("%d", row + 1).text);
        for (int i = 0; i < 3; i++) {
            cmsIT8SetDataRowCol(table, row, 1 + i,
                                phrase_of("%.10f", item->patch.of[i] * 100).text);
            cmsIT8SetDataRowCol(
                table, row, 4 + i,
                phrase_of("%.10f", item->light.of[i] * 100 / light_nits(white)).text);
        }
    }
    cmsUInt32Number size = 0;
    cmsIT8SaveToMem(table, NULL, &size);
    size += 16; /* some versions need more room than they ask for */
    char *saved = allocate(size + 1);
    cmsIT8SaveToMem(table, saved, &size);
    const size_t title = strcspn(saved, "\n");
    text_printf(out, "%.*s", (int)title, saved);
    write_notes(survey, out);
    text_printf(out, "%s", saved + title);
    free(saved);
    cmsIT8Free(table);
}

static bool take_table(const struct cgats *cgats, struct sheet *sheet, struct survey *survey,
                       struct error *error)
{
    struct phrase luminance = phrase_of("%s", cgats_property(cgats, "LUMINANCE_XYZ_CDM2"));
    const bool scaled = strcasecmp(cgats_property(cgats, "NORMALIZED_TO_Y_100"), "NO") != 0;
    struct triple white = {{100, 100, 100}};
    if (*luminance.text && scaled && !light_parse(luminance.text, &white, error)) {
        error_prefix(error, "%s: in LUMINANCE_XYZ_CDM2, ", cgats->name);
        return false;
    }
    survey->is_relative = scaled && !*cgats_property(cgats, "LUMINANCE_XYZ_CDM2");
    if (survey->is_relative)
        survey_note(survey, NOTE_WARNING,
                    "it does not give white's luminance, so its brightness is unknown");
    survey->subject = phrase_of("%s", cgats_property(cgats, "DESCRIPTOR"));
    survey->date = phrase_of("%s", cgats_property(cgats, "CREATED"));
    if (!aim_find(cgats_property(cgats, "DILA_AIM"), cgats->name, survey, error) ||
        !cgats_require_display(cgats, "readings", error) ||
        !cgats_columns(cgats, ti3_fields, sheet, error))
        return false;
    for (const struct sheet_row *row = sheet->rows; row < sheet->rows + sheet->count; row++) {
        const double *cells = row->cells;
        if (!survey_add_checked(survey,
                                triple_scale((struct triple){{cells[0], cells[1], cells[2]}}, 0.01),
                                triple_scale((struct triple){{cells[3], cells[4], cells[5]}},
                                             light_nits(white) / 100),
                                error))
            return fail_at(error, cgats->name, row->line);
    }
    return true;
}

bool ti3_parse(char *text, const char *name, struct survey *survey, struct error *error)
{
    struct sheet sheet = {0};
    struct cgats cgats;
    const char *end = find_any_case(text, "XYZ_Y");
    find_notes(text, survey);
    if (end && find_any_case(end, "RGB_I"))
        survey_note(survey, NOTE_WARNING,
                    "it was measured through a video card's curves (its CAL table), so it does not "
                    "show the projector alone");
    const bool ok =
        cgats_open(&cgats, text, name, "", error) && take_table(&cgats, &sheet, survey, error);
    cgats_close(&cgats);
    sheet_free(&sheet);
    return ok;
}
