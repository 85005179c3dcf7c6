#include "base/number.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

bool number_real(const char *text, double *value)
{
    char copy[64], *end;
    size_t length = strlen(text);
    if (length == 0 || length >= sizeof copy || strspn(text, "0123456789+-.,eE") != length)
        return false;
    memcpy(copy, text, length + 1);
    char *comma = strchr(copy, ',');
    if (comma)
        *comma = '.';
    *value = strtod(copy, &end);
    return *end == '\0' && isfinite(*value);
}

bool number_whole(const char *what, const char *text, int low, int high, int *value,
                  struct error *error)
{
    double real;
    /* No fraction at all: "1.000" is a thousand in much of the world. */
    if (strpbrk(text, ".,eE") || !number_real(text, &real) || real < low || real > high)
        return fail_usage(error, "%s must be a whole number from %d to %d, not \"%.40s\"", what,
                          low, high, text);
    *value = (int)real;
    return true;
}

bool number_within(const char *what, const char *text, double low, double high, double *value,
                   struct error *error)
{
    const char *comma = strchr(text, ',');
    if (comma && strlen(comma) == 4 && text[0] != '0')
        return fail_usage(error, "%s \"%.40s\" is ambiguous: write it with a point or no separator",
                          what, text);
    if (!number_real(text, value) || *value < low || *value > high)
        return fail_usage(error, "%s must be a number from %g to %g, not \"%.40s\"", what, low,
                          high, text);
    return true;
}

struct phrase number_without(const char *text, const char *units)
{
    const size_t digits = strspn(text, "0123456789+-.,");
    struct phrase unit = phrase_of("%s", text + digits + strspn(text + digits, " "));
    for (char *at = unit.text; *at; at++)
        *at = (char)tolower((unsigned char)*at);
    return digits && *unit.text && has_word(units, unit.text) ? phrase_of("%.*s", (int)digits, text)
                                                              : phrase_of("%s", text);
}

bool number_seconds(const char *what, const char *text, double low, double high, usec *duration,
                    struct error *error)
{
    double seconds;
    if (!number_within(what, number_without(text, "s").text, low, high, &seconds, error))
        return false;
    *duration = llround(seconds * 1e6);
    return true;
}
