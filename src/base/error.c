#include "base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void error_set(struct error *error, enum status status, const char *format, ...)
{
    struct error fresh = {.status = status}; /* an argument may be the old text */
    va_list args;
    va_start(args, format);
    vsnprintf(fresh.text, sizeof fresh.text, format, args);
    va_end(args);
    *error = fresh;
}

void error_append(struct error *error, const char *format, ...)
{
    size_t used = strlen(error->text);
    va_list args;
    va_start(args, format);
    vsnprintf(error->text + used, sizeof error->text - used, format, args);
    va_end(args);
}

void error_prefix(struct error *error, const char *format, ...)
{
    char prefix[256];
    va_list args;
    va_start(args, format);
    vsnprintf(prefix, sizeof prefix, format, args);
    va_end(args);
    bool doctor_helps = error->doctor_helps;
    error_set(error, error->status, "%s%s", prefix, error->text);
    error->doctor_helps = doctor_helps;
}

void error_advise(struct error *error, const char *sentence)
{
    const size_t length = strlen(error->text);
    const bool ended = length && (strchr(".?!", error->text[length - 1]) ||
                                  (length > 1 && strcmp(error->text + length - 2, ".)") == 0));
    error_append(error, "%s %s", ended ? "" : ".", sentence);
}

struct error error_shown(const struct error *error)
{
    struct error shown = *error;
    if (shown.doctor_helps)
        error_advise(&shown, "Try \"dila doctor\".");
    shown.doctor_helps = false;
    return shown;
}
