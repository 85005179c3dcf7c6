/* What verbs share in reading their arguments, and in telling the check what they need. */
#include "command/verb.h"

#include "format/store.h"
#include "loop/signals.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

bool call_is_check(struct call *call, enum need need)
{
    if (call->check)
        call->check->need = GREATER(call->check->need, need);
    return call->check != NULL;
}

bool call_is_job_check(struct call *call)
{
    if (call->check)
        call->check->has_job = true;
    return call_is_check(call, NEEDS_MODEL);
}

bool call_is_wait_check(struct call *call, enum need need, usec limit)
{
    if (call->check && call->check->need == NEEDS_NOTHING)
        call->check->link_wait = limit;
    return call_is_check(call, need);
}

static void pass_on(void *context, const char *news, bool is_warning)
{
    (is_warning ? caution : notice)(context, "%s", news);
}

struct job context_job(struct context *context, enum job_kind kind, struct error *error)
{
    return (struct job){
        context->projector, &context->progress, &context->history, pass_on, context, error,
        .kind = kind};
}

struct job call_job(const struct call *call, const char *name, enum job_kind kind)
{
    struct job job = context_job(call->context, kind, call->error);
    job.name = name;
    job.force = call->force;
    job.may_move_lens = kind >= JOB_CHANGING && call_extent(call).installations;
    call->context->in_job = true;
    signals_postpone_hang_up(true);
    return job;
}

bool context_await_jobs(struct context *context, struct error *error)
{
    struct job job = context_job(context, JOB_SINGLE, error);
    return job_end(&job, job_begin(&job));
}

bool call_may_change(struct call *call)
{
    return !call->context->history.showing_mark ||
           fail_usage(call->error,
                      "the marked state is on show; flip back before changing anything");
}

bool call_load_snapshot(struct call *call, const char *path, struct snapshot *snapshot)
{
    *snapshot = (struct snapshot){0};
    char *text = context_read(call->context, path, call->error);
    bool loaded = text && snapshot_parse(text, path, snapshot, call->error);
    free(text);
    return loaded;
}

enum need need_of(const struct setting *setting)
{
    return setting_has(setting, TRAIT_BASIC) && !setting_is(setting, "input") ? NEEDS_LINK
                                                                              : NEEDS_MODEL;
}

enum need need_if_named(const struct call *call)
{
    bool known = call->options[OPT_MODEL] || call->identity->acquaintance != MODEL_ANY;
    return call->context->target_named && !known ? NEEDS_MODEL : NEEDS_NOTHING;
}

struct extent call_extent(const struct call *call)
{
    return (struct extent){call->options[OPT_ALL_MODES] != NULL,
                           call->options[OPT_INSTALLATIONS] != NULL};
}

unsigned call_how(const struct call *call)
{
    return call->force ? HOW_FORCE : HOW_SURELY;
}

void call_asks(struct call *call, const char *format, ...)
{
    if (!call->check || call->depth)
        return;
    struct text question = {0};
    va_list args;
    va_start(args, format);
    text_vprintf(&question, format, args);
    va_end(args);
    struct phrase *asked = &call->check->question;
    *asked = phrase_of("%s%s%s", asked->text, *asked->text ? " " : "", text_string(&question));
    text_free(&question);
}

char *call_rest(const struct call *call, size_t first)
{
    struct text rest = {0};
    text_add(&rest, "", 0);
    for (size_t i = first; i < call->count; i++)
        text_printf(&rest, "%s%s", i > first ? " " : "", call->args[i]);
    return rest.data;
}

bool call_model(struct call *call, struct identity *identity)
{
    *identity = *call->identity;
    return !call->options[OPT_MODEL] ||
           identity_find(call->options[OPT_MODEL], identity, call->error);
}

bool call_awaits(const struct call *call, const char *path)
{
    if (call->context->files_unchecked)
        return true;
    for (size_t i = 0; call->check && i < call->check->output_count; i++)
        if (strcmp(call->check->outputs[i], path) == 0)
            return true;
    return false;
}

bool call_will_write(struct call *call, const char *path)
{
    struct check *check = call->check;
    if (strcmp(path, "-") == 0 || call->context->files_unchecked)
        return true;
    if (check && !call_awaits(call, path)) {
        check->outputs = grow(check->outputs, check->output_count, sizeof *check->outputs);
        check->outputs[check->output_count++] = duplicate(path);
    }
    return store_can_write(path, call->error);
}

bool call_will_save(struct call *call, const char *path)
{
    if (access(path, F_OK) == 0)
        call_asks(call, "Replace %s?", path);
    return call_will_write(call, path);
}

const struct setting *call_readable(struct call *call, const char *typed)
{
    const struct setting *setting = setting_find(typed, call->error);
    if (!setting || call->force ||
        setting_support(setting, call->identity, ACCESS_READ) != UNSUPPORTED)
        return setting;
    if (!setting->readable && !setting->read_on)
        error_set(call->error, STATUS_USAGE, "%s can only be written", setting->name);
    else
        fail_lacking(call->identity,
                     phrase_of("%s%s", setting->name, setting->readable ? "" : " enquiry").text,
                     call->error);
    return NULL;
}

void check_free(struct check *check)
{
    for (size_t i = 0; i < check->output_count; i++)
        free(check->outputs[i]);
    free(check->outputs);
    *check = (struct check){0};
}
