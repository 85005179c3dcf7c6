/* What commands run against, and how they speak. The shell, the prompt and the full screen each
 * fill one in. */
#ifndef DILA_COMMAND_CONTEXT_H
#define DILA_COMMAND_CONTEXT_H

#include "command/options.h"
#include "job/history.h"
#include "job/progress.h"
#include "measure/instruments.h"
#include "projector/read.h"

#define DEMO_MODEL "RS45"

enum channel { CHANNEL_RESULT, CHANNEL_NOTICE, CHANNEL_WARNING };

struct context {
    struct projector *projector;
    struct local_share *share; /* of the link; may be NULL */
    bool has_target;
    const char *target;         /* as -p gave it, or NULL */
    bool target_named;          /* on the command line, and not by $DILA_PROJECTOR */
    const char *serve_password; /* of the profile, or NULL */
    bool force, json, unicode;
    bool full_screen;
    bool files_unchecked; /* checking a key map, whose files need not be there yet */
    bool commenting;      /* TAP is being printed, so other results become its comments */
    bool input_taken;     /* standard input is not free to be read as a file */

    /* `text` has no final newline, and is not yet made printable. */
    void (*say)(void *owner, enum channel channel, const char *text);
    /* Hears of each change, as the command that would repeat it. May be NULL. */
    void (*did)(void *owner, const char *command);
    /* Asks yes or no. NULL where there is nobody to ask. */
    bool (*ask)(void *owner, const char *question);
    /* Waits for a line. False if cancelled or at the end of input. May be NULL. */
    bool (*enter)(void *owner, const char *prompt, struct phrase *answer);
    void *owner;

    struct phrase position; /* where in a script */
    struct progress progress;
    usec waited; /* for the link, on behalf of the wait that a script starts with */
    bool in_job;
    struct text unheard;      /* notices since a hang-up */
    struct text report_offer; /* the command that makes a page of the job that has just ended */
    struct history history;
    struct measuring {
        const char *usual[OPTIONS]; /* for a command that does not give them; borrowed */
        struct built_in built_in;   /* the demo's; else zeroed */
        bool wants_live;            /* a calibration has left white balance to the person */
        struct survey running;      /* as far as it is read; empty if none is under way */
        struct survey before,
            after; /* the first measurement and the latest, or the last calibration's two */
    } measuring;
    struct tally *tally; /* of the script that is being reported on */
    struct piped *piped; /* what was read from pipes, which cannot be read twice */
};

void context_release(struct context *context);
void say(struct context *context, const char *format, ...) PRINTF_LIKE(2, 3);
void notice(struct context *context, const char *format, ...) PRINTF_LIKE(2, 3);
/* A notice that must not be missed. It starts with "warning: ". */
void caution(struct context *context, const char *format, ...) PRINTF_LIKE(2, 3);
/* The text of a file, or NULL. The caller frees. */
char *context_read(struct context *context, const char *path, struct error *error);
/* "-" is the results channel. */
bool context_write(struct context *context, const char *path, struct text *content,
                   struct error *error);

#endif
