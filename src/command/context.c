#include "command/context.h"

#include "base/portable.h"
#include "format/store.h"
#include "format/textfile.h"
#include "loop/signals.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { UNHEARD_LIMIT = 8192 };

struct piped {
    char *path, *text;
    struct piped *next;
};

void context_release(struct context *context)
{
    text_free(&context->report_offer);
    history_free(&context->history);
    text_free(&context->unheard);
    survey_free(&context->measuring.before);
    survey_free(&context->measuring.after);
    while (context->piped) {
        struct piped *piped = context->piped;
        context->piped = piped->next;
        free(piped->path);
        free(piped->text);
        free(piped);
    }
}

static void pass_on(struct context *context, enum channel channel, const char *text)
{
    if (channel != CHANNEL_RESULT && signals_hang_up_is_postponed() &&
        context->unheard.length < UNHEARD_LIMIT)
        text_printf(&context->unheard, "%s\n", text);
    context->say(context->owner, channel, text);
}

static void PRINTF_LIKE(3, 0)
    speak(struct context *context, enum channel channel, const char *format, va_list args)
{
    struct text line = {0};
    text_vprintf(&line, format, args);
    if (context->commenting && channel == CHANNEL_RESULT) {
        for (char *rest = line.data, *one; (one = cut_at(&rest, "\n"));) {
            struct text comment = {0};
            text_printf(&comment, "# %s", one);
            context->say(context->owner, channel, comment.data);
            text_free(&comment);
        }
    } else {
        pass_on(context, channel, text_string(&line));
    }
    text_free(&line);
}

void say(struct context *context, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    speak(context, CHANNEL_RESULT, format, args);
    va_end(args);
}

void notice(struct context *context, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    speak(context, CHANNEL_NOTICE, format, args);
    va_end(args);
}

void caution(struct context *context, const char *format, ...)
{
    struct text warning = {0};
    va_list args;
    va_start(args, format);
    text_printf(&warning, "warning: ");
    text_vprintf(&warning, format, args);
    va_end(args);
    pass_on(context, CHANNEL_WARNING, warning.data);
    text_free(&warning);
}

static bool is_stream(const char *path)
{
    struct stat about;
    return strcmp(path, "-") == 0 ||
           (stat(path, &about) == 0 && !S_ISREG(about.st_mode) && !S_ISDIR(about.st_mode));
}

char *context_read(struct context *context, const char *path, struct error *error)
{
    if (!is_stream(path))
        return textfile_read(path, error);
    if (context->input_taken) { /* reading it could wait for ever, with the keyboard dead */
        error_set(error, STATUS_USAGE, "%s is not a plain file", path);
        return NULL;
    }
    for (const struct piped *piped = context->piped; piped; piped = piped->next)
        if (strcmp(piped->path, path) == 0)
            return duplicate(piped->text);
    char *text = textfile_read(path, error);
    if (!text)
        return NULL;
    struct piped *piped = allocate(sizeof *piped);
    *piped = (struct piped){duplicate(path), text, context->piped};
    context->piped = piped;
    return duplicate(text);
}

bool context_write(struct context *context, const char *path, struct text *content,
                   struct error *error)
{
    if (strcmp(path, "-") == 0) {
        say(context, "%.*s", (int)content->length - 1, content->data);
        return true;
    }
    if (context->input_taken && is_stream(path))
        return fail_usage(error, "%s is not a plain file", path);
    return store_write(path, content, error);
}
