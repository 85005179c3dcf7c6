/* ColourSpace's .bcs, read through expat. */
#include "base/number.h"
#include "base/portable.h"
#include "format/readings/survey_formats.h"

#include <expat.h>
#include <string.h>
#include <strings.h>

enum { VALUES = 6, DEPTH_MAX = 32 };

struct reader {
    XML_Parser parser;
    struct survey *survey;
    struct error *error;
    bool failed;
    size_t depth;
    enum { ELSEWHERE, IN_STIMULI, IN_XYZ } part;
    struct phrase content; /* since the last tag */
    double values[VALUES];
    unsigned found; /* a bit for each */
};

static const char *const value_names[VALUES] = {"red", "green", "blue", "X", "Y", "Z"};

bool bcs_is_in(const char *text)
{
    return find_any_case(text, "<builder_color_space") != NULL;
}

static void stop_unless(struct reader *reader, bool ok)
{
    if (ok || reader->failed)
        return;
    reader->failed = true;
    XML_StopParser(reader->parser, XML_FALSE);
}

static void take_value(struct reader *reader, const char *name, const char *text)
{
    const size_t first = reader->part == IN_XYZ ? COLORS : 0;
    for (size_t i = first; reader->part != ELSEWHERE && !reader->failed && i < first + COLORS;
         i++) {
        if (strcasecmp(name, value_names[i]) != 0 || !*text)
            continue;
        reader->found |= 1U << i;
        stop_unless(reader, number_real(text, &reader->values[i]) ||
                                fail_usage(reader->error, "\"%.40s\" is not a number", text));
    }
}

static void begin_element(void *argument, const XML_Char *name, const XML_Char **attributes)
{
    struct reader *reader = argument;
    stop_unless(reader,
                ++reader->depth < DEPTH_MAX ||
                    fail_usage(reader->error, "elements are nested more than %d deep", DEPTH_MAX));
    reader->content.text[0] = '\0';
    if (strcasecmp(name, "patch") == 0)
        reader->found = 0;
    if (strcasecmp(name, "stimuli") == 0 || strcasecmp(name, "XYZ") == 0)
        reader->part = strcasecmp(name, "XYZ") == 0 ? IN_XYZ : IN_STIMULI;
    for (; *attributes; attributes += 2)
        take_value(reader, attributes[0], attributes[1]);
}

static void add_content(void *argument, const XML_Char *text, int length)
{
    struct phrase *content = &((struct reader *)argument)->content;
    *content = phrase_of("%s%.*s", trim(content->text), length, text);
}

static void end_element(void *argument, const XML_Char *name)
{
    struct reader *reader = argument;
    const double *values = reader->values;
    reader->depth--;
    take_value(reader, name, trim(reader->content.text));
    if (strcasecmp(name, "stimuli") == 0 || strcasecmp(name, "XYZ") == 0)
        reader->part = ELSEWHERE;
    /* A patch with no results was not measured. */
    if (strcasecmp(name, "patch") != 0 || !(reader->found >> COLORS) || reader->failed)
        return;
    stop_unless(
        reader,
        reader->found == (1U << VALUES) - 1
            ? survey_add_checked(reader->survey, (struct triple){{values[0], values[1], values[2]}},
                                 (struct triple){{values[3], values[4], values[5]}}, reader->error)
            : fail_usage(reader->error, "a patch needs red, green, blue, X, Y and Z"));
}

/* Entities can make a small file very large. */
static void refuse_doctype(void *argument, const XML_Char *name, const XML_Char *system_id,
                           const XML_Char *public_id, int has_subset)
{
    struct reader *reader = argument;
    (void)name, (void)system_id, (void)public_id;
    stop_unless(reader,
                !has_subset || fail_usage(reader->error, "a .bcs file declares no entities"));
}

bool bcs_parse(char *text, const char *name, struct survey *survey, struct error *error)
{
    struct reader reader = {XML_ParserCreate("UTF-8"), survey, error};
    /* The declaration names an encoding that the text no longer has, and a title may stand above
     * it. */
    const char *declaration = find_any_case(text, "<?xml"),
               *end = declaration ? strstr(declaration, "?>") : NULL;
    end = end ? end + 2 : text + strcspn(text, "<");
    for (char *at = text; at < end; at++)
        *at = *at == '\n' ? '\n' : ' ';
    XML_SetUserData(reader.parser, &reader);
    XML_SetElementHandler(reader.parser, begin_element, end_element);
    XML_SetCharacterDataHandler(reader.parser, add_content);
    XML_SetStartDoctypeDeclHandler(reader.parser, refuse_doctype);
    const bool ok = XML_Parse(reader.parser, text, (int)strlen(text), XML_TRUE) == XML_STATUS_OK;
    if (!ok && !reader.failed)
        error_set(error, STATUS_USAGE, "this is not valid XML: %s",
                  XML_ErrorString(XML_GetErrorCode(reader.parser)));
    if (!ok)
        (void)fail_at(error, name, XML_GetCurrentLineNumber(reader.parser));
    XML_ParserFree(reader.parser);
    return ok;
}
