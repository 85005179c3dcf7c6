/* The verbs, in one table, and what each gets when it is called.
 *
 * A verb is called to check before it is called to run. It reads its arguments the same way both
 * times, and returns at call_is_check if this is only the check. */
#ifndef DILA_COMMAND_VERB_H
#define DILA_COMMAND_VERB_H

#include "command/context.h"
#include "job/capture.h"

#include "job/job.h"

enum need {
    NEEDS_NOTHING,
    NEEDS_LINK,
    NEEDS_MODEL, /* and so the link; the check is then made again, with the model known */
};

/* What checking a script found out. The owner calls check_free. */
struct check {
    enum need need;
    struct phrase question; /* what the full screen asks first */
    bool must_ask;          /* even at the shell */
    bool has_job;           /* so a deaf spell at the very start is waited out too */
    bool uses_meter;
    bool recovers;
    bool wants_to_ask, may_ask; /* the projector for its names; it may once the model is known */
    bool renames;               /* so the names that it has now prove nothing */
    usec link_wait; /* it starts by waiting, so the projector may take this long to appear */
    char **outputs; /* files that the script will have written by the time it reads them */
    size_t output_count, scripts;
};

struct call {
    struct context *context;
    struct projector *projector;
    const struct identity *identity;
    const char *const *args; /* after the verb */
    size_t count;
    const char *const *options;
    bool force, json;
    struct check *check; /* NULL when running */
    unsigned depth;      /* 0 for what a person typed, more inside scripts */
    struct error *error;
};

#define ANY_NUMBER SIZE_MAX

struct verb {
    const char *name, *usage, *help;
    bool (*run)(struct call *call);
    size_t least, most;
    /* What completes each argument: words, or @readable, @writable, @setting, @value, @key, @file,
     * @model, @target, @verb, @direction or @command. With ANY_NUMBER, the last one repeats. */
    const char *offers[3];
    const char *options; /* space-separated */
    bool recorded;
};

extern const struct verb verbs[];
extern const size_t verb_count;

/* `error` may be NULL. */
const struct verb *verb_find(const char *typed, struct error *error);

bool call_is_check(struct call *call, enum need need);
/* The same for a verb that runs a job. */
bool call_is_job_check(struct call *call);
/* The same for a verb that waits for the projector, for up to `limit`. */
bool call_is_wait_check(struct call *call, enum need need, usec limit);
/* A job that speaks and records through the context. It is still to be begun. */
struct job context_job(struct context *context, enum job_kind kind, struct error *error);
/* The same for the work of a verb, which from now on a hang-up does not end. */
struct job call_job(const struct call *call, const char *name, enum job_kind kind);
/* For one change that is no value: waits while another dila's job has the projector. */
bool context_await_jobs(struct context *context, struct error *error);
/* Fails while the marked state is on show, where a change would cut the way back. */
bool call_may_change(struct call *call);
/* The caller calls snapshot_free, also after a failure. */
bool call_load_snapshot(struct call *call, const char *path, struct snapshot *snapshot);
/* What reading or writing `setting` needs. Power and the like are the same on every model. */
enum need need_of(const struct setting *setting);
/* For verbs that can do without a projector, but use the model of one that was named. */
enum need need_if_named(const struct call *call);
/* What --all-modes and --installations say. */
struct extent call_extent(const struct call *call);
unsigned call_how(const struct call *call);
void call_asks(struct call *call, const char *format, ...) PRINTF_LIKE(2, 3);
/* The arguments from `first` on, joined by spaces. The caller frees. */
char *call_rest(const struct call *call, size_t first);
/* The model of --model on this command, else that of the projector. */
bool call_model(struct call *call, struct identity *identity);
/* Checks that `path` can be written, and notes that later commands may read it. */
bool call_will_write(struct call *call, const char *path);
/* The same for a file of calibration, which the full screen asks before replacing. */
bool call_will_save(struct call *call, const char *path);
/* Whether this is the check, and `path` is written earlier in the script, so cannot be read yet. */
bool call_awaits(const struct call *call, const char *path);
/* The setting of that name, if the model may let us read it. */
const struct setting *call_readable(struct call *call, const char *typed);
void check_free(struct check *check);

bool verb_get(struct call *call), verb_status(struct call *call), verb_watch(struct call *call);
bool verb_set(struct call *call), verb_step(struct call *call), verb_press(struct call *call);
bool verb_raw(struct call *call), verb_list(struct call *call), verb_describe(struct call *call);
bool verb_doctor(struct call *call), verb_discover(struct call *call),
    verb_export(struct call *call);
bool verb_lens(struct call *call), verb_align(struct call *call), verb_curve(struct call *call);
bool verb_snapshot(struct call *call), verb_diff(struct call *call),
    verb_restore(struct call *call);
bool verb_recover(struct call *call), verb_serve(struct call *call);
bool verb_undo(struct call *call), verb_redo(struct call *call);
bool verb_mark(struct call *call), verb_flip(struct call *call);
bool verb_run(struct call *call), verb_expect(struct call *call), verb_wait(struct call *call);
bool verb_sleep(struct call *call), verb_selftest(struct call *call), verb_help(struct call *call);

bool verb_measure(struct call *call), verb_calibrate(struct call *call),
    verb_match_meter(struct call *call), verb_report(struct call *call);

#endif
