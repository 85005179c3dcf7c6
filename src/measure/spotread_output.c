#include "measure/spotread_output.h"

#include "base/portable.h"
#include "format/light_text.h"

#include <string.h>
#include <strings.h>

#define RESULT "Result is XYZ: "

static enum spotread_prompt prompt_of(const char *line)
{
    if (ends_with(line, "to take a reading:"))
        return PROMPT_READY;
    if (ends_with(line, "to retry:"))
        return PROMPT_RETRY;
    return ends_with(line, ":") && find_any_case(line, "hit ") ? PROMPT_FOR_PERSON : PROMPT_NONE;
}

static bool tells_of_trouble(const char *line)
{
    static const char *const signs[] = {"failed", "fatal error", "Diagnostic: ", "Need ",
                                        "Error - "};
    for (size_t i = 0; i < COUNT_OF(signs); i++)
        if (find_any_case(line, signs[i]))
            return true;
    return false;
}

static void take_line(char *line, struct spotread_output *output)
{
    char *result = strstr(line, RESULT);
    struct error error;
    output->has_usage |= strncasecmp(line, "usage: ", strlen("usage: ")) == 0;
    if (output->has_usage && !strstr(line, "Diagnostic: "))
        return;
    output->prompt = prompt_of(line);
    /* The comma shows that the third number is whole. */
    if (result && strchr(result, ',')) {
        result += strlen(RESULT);
        output->has_light = light_parse(cut_at(&result, ","), &output->light, &error);
        if (!output->has_light)
            output->trouble = phrase_of("%.200s", error.text);
    } else if (tells_of_trouble(line)) {
        output->needs_person = strstr(line, "in the wrong position") != NULL;
        output->trouble =
            phrase_of("%s%s%s", output->trouble.text, *output->trouble.text ? "; " : "", line);
    } else if (*line == '(' && *output->trouble.text) {
        output->trouble = phrase_of("%s %s", output->trouble.text, line);
    }
}

struct spotread_output spotread_output_of(const char *text)
{
    struct spotread_output output = {PROMPT_NONE};
    for (const char *at = text; *(at += strspn(at, " \r\n")); at += strcspn(at, "\r\n")) {
        struct phrase line = phrase_of("%.*s", (int)strcspn(at, "\r\n"), at);
        take_line(trim(line.text), &output);
    }
    return output;
}
