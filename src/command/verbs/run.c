/* run and sleep. */
#include "base/number.h"
#include "command/runner.h"
#include "command/tally.h"

enum { SCRIPT_DEPTH = 8, SCRIPTS_MAX = 10000 };

static bool run_script(struct call *call, const struct script *script)
{
    const char *const *options = call->options;
    bool reported = options[OPT_TAP] || options[OPT_JUNIT] || options[OPT_KEEP_GOING];
    if (reported && call->depth)
        return fail_usage(call->error,
                          "--tap, --junit and --keep-going belong to the outermost run");
    if (options[OPT_JUNIT] && !call_will_write(call, options[OPT_JUNIT]))
        return false;
    if (!call->check && script->count == 0)
        notice(call->context, "%s has no commands", script->name);
    if (call->check || !reported)
        return script_nested(call, script);
    struct tally tally;
    tally_begin(&tally, call, options[OPT_TAP] != NULL);
    return tally_end(call, script->name, script_nested(call, script));
}

bool verb_run(struct call *call)
{
    if (call->depth == SCRIPT_DEPTH)
        return fail_usage(call->error, "scripts run each other at most %d deep", SCRIPT_DEPTH);
    if (call->check && ++call->check->scripts > SCRIPTS_MAX)
        return fail_usage(call->error, "scripts name other scripts at most %d times", SCRIPTS_MAX);
    if (call->context->files_unchecked)
        return true;
    struct script script = {0};
    char *text = context_read(call->context, call->args[0], call->error);
    bool ok = text && script_parse(text, call->args[0], &script, call->error) &&
              run_script(call, &script);
    script_free(&script);
    return ok;
}

bool verb_sleep(struct call *call)
{
    usec duration;
    if (!number_seconds("the time in seconds", call->args[0], 0, 86400, &duration, call->error))
        return false;
    return call_is_check(call, NEEDS_NOTHING) || task_sleep(call->projector->loop, duration) ||
           fail_cancelled(call->error);
}
