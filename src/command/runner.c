#include "command/runner.h"

#include "base/names.h"
#include "command/tally.h"
#include "command/unfinished.h"
#include "loop/signals.h"

static bool check_options(const struct verb *verb, const struct command *command, bool from_argv,
                          struct error *error)
{
    for (enum option_id id = 0; id < OPTIONS; id++) {
        const char *name = option_table[id].name;
        if (!command->options[id] || id == OPT_FORCE || id == OPT_JSON ||
            has_word(verb->options, name))
            continue;
        if (id > OPT_JSON)
            return fail_usage(error, "%s does not take %s", verb->name, name);
        if (!from_argv)
            return fail_usage(error, "%s works only on dila's own command line", name);
    }
    return true;
}

static const struct verb *find_verb(const struct command *command, bool from_argv,
                                    struct error *error)
{
    if (command->count == 0) {
        error_set(error, STATUS_USAGE, "a command starts with a verb");
        return NULL;
    }
    const struct verb *verb = verb_find(command->words[0], NULL);
    if (!verb && setting_find(command->words[0], NULL)) {
        error_set(error, STATUS_USAGE, "%s is a setting; put get or set before it",
                  command->words[0]);
        return NULL;
    }
    if (!verb)
        return verb_find(command->words[0], error);
    if (command->count - 1 < verb->least || command->count - 1 > verb->most) {
        error_set(error, STATUS_USAGE, "usage: %s%s%s", verb->name, *verb->usage ? " " : "",
                  verb->usage);
        return NULL;
    }
    return check_options(verb, command, from_argv, error) ? verb : NULL;
}

static bool run_call(const struct verb *verb, struct call *call, const struct script *script,
                     const struct statement *statement)
{
    struct context *context = call->context;
    struct text line = {0};
    statement_write(&line, script, statement);
    if (script->name)
        context->position = phrase_of("%s:%u: %s", script->name, statement->line, line.data);
    context->progress = (struct progress){0};
    context->history.step++;

    usec start = loop_now(call->projector->loop);
    bool ok = verb->run(call);
    if (context->in_job && signals_hang_up_is_postponed())
        unfinished_leave_word(context, line.data, ok ? NULL : call->error);
    context->in_job = false;
    signals_postpone_hang_up(false);
    if (ok && verb->recorded && context->did)
        context->did(context->owner, line.data);
    if (context->tally && script->name && verb->run != verb_run &&
        (ok || call->error->status != STATUS_CANCELLED))
        tally_add(context,
                  &(struct outcome){context->position.text, ok ? VERDICT_PASS : VERDICT_FAIL,
                                    call->error->text, loop_now(call->projector->loop) - start});
    text_free(&line);
    return ok;
}

static bool call_statement(const struct call *parent, const struct script *script,
                           const struct statement *statement)
{
    struct command command;
    const struct verb *verb = NULL;
    bool ok = command_split(statement_words(script, statement), statement->word_count, &command,
                            parent->error) &&
              (verb = find_verb(&command, script->from_argv, parent->error));
    if (ok) {
        struct call call = *parent;
        call.args = command.words + 1;
        call.count = command.count - 1;
        call.options = command.options;
        call.force = parent->force || command.options[OPT_FORCE];
        call.json = parent->json || command.options[OPT_JSON];
        call.depth = parent->depth + (script->name != NULL);
        ok = call.check ? verb->run(&call) : run_call(verb, &call, script, statement);
    }
    command_free(&command);
    return ok || (script->name && fail_at(parent->error, script->name, statement->line));
}

static bool check_all(const struct call *parent, const struct script *script)
{
    for (size_t i = 0; i < script->count; i++)
        if (script->statements[i].kind == STATEMENT_COMMAND &&
            !call_statement(parent, script, &script->statements[i]))
            return false;
    return true;
}

static void skip_from(struct context *context, const struct script *script, size_t first)
{
    for (size_t i = first; context->tally && script->name && i < script->count; i++) {
        const struct statement *statement = &script->statements[i];
        struct text line = {0};
        if (statement->kind != STATEMENT_COMMAND)
            continue;
        text_printf(&line, "%s:%u: ", script->name, statement->line);
        statement_write(&line, script, statement);
        tally_add(context, &(struct outcome){line.data, VERDICT_SKIP, "not run", 0});
        text_free(&line);
    }
}

static bool run_all(const struct call *parent, const struct script *script)
{
    struct loop *loop = parent->projector->loop;
    struct {
        size_t start, left;
    } repeats[REPEAT_DEPTH] = {{0}};
    size_t depth = 0;
    for (size_t i = 0, steps = 1; i < script->count; i++, steps++) {
        const struct statement *statement = &script->statements[i];
        if (steps % 64 == 0) /* a loop of commands that never wait must still be stoppable */
            task_yield(loop);
        if (task_cancelled(loop))
            return fail_cancelled(parent->error);
        if (statement->kind == STATEMENT_REPEAT && statement->times == 0) {
            i = statement->end;
        } else if (statement->kind == STATEMENT_REPEAT) {
            repeats[depth].start = i;
            repeats[depth++].left = statement->times;
        } else if (statement->kind == STATEMENT_END && depth) {
            if (--repeats[depth - 1].left)
                i = repeats[depth - 1].start;
            else
                depth--;
        } else if (!call_statement(parent, script, statement) &&
                   !tally_forgives(parent->context, parent->error)) {
            skip_from(parent->context, script, i + 1);
            return false;
        }
    }
    return true;
}

bool script_nested(const struct call *parent, const struct script *script)
{
    return parent->check ? check_all(parent, script) : run_all(parent, script);
}

static struct call outermost(struct context *context, struct check *check, struct error *error)
{
    return (struct call){.context = context,
                         .projector = context->projector,
                         .identity = &context->projector->identity,
                         .force = context->force,
                         .json = context->json,
                         .check = check,
                         .error = error};
}

bool script_check(struct context *context, const struct script *script, struct check *check,
                  struct error *error)
{
    *check = (struct check){0};
    const struct call call = outermost(context, check, error);
    return check_all(&call, script);
}

/* A projector whose mains has just come back takes a while to appear on the network. */
static bool identify(struct context *context, const struct check *check, struct error *error)
{
    struct projector *projector = context->projector;
    struct loop *loop = projector->loop;
    struct job job = context_job(context, JOB_READING, error);
    usec start = loop_now(loop);
    if (check->has_job)
        job_begin_waiting(&job);
    bool known;
    while (!(known = projector_identify(projector, HOW_SURELY, error)) &&
           loop_now(loop) - start < check->link_wait &&
           session_status(projector->session)->health != HEALTH_LOCKED &&
           error->status != STATUS_CANCELLED) {
        context->progress.work = phrase_of("waiting for the projector");
        task_sleep(loop, SECONDS(1));
    }
    context->waited = check->link_wait ? loop_now(loop) - start : 0;
    if (!known && check->link_wait && context->waited >= check->link_wait)
        error_prefix(error, "waited %g s for the projector: ", in_seconds(check->link_wait));
    return check->has_job ? job_end(&job, known) : known;
}

static bool prepare(struct context *context, const struct script *script, struct check *check,
                    struct error *error)
{
    struct projector *projector = context->projector;
    if (!script_check(context, script, check, error))
        return false;
    if (check->need != NEEDS_NOTHING && !context->has_target)
        return fail_usage(error,
                          "which projector? Give -p HOST, -p /dev/ttyUSB0 or -p PROFILE, set "
                          "DILA_PROJECTOR, or try --demo");
    if (check->must_ask && !context->ask)
        return fail_usage(error, "there is no terminal to ask on; --yes goes ahead without asking");
    if (check->need == NEEDS_MODEL) {
        const struct identity before = projector->identity;
        if (!identify(context, check, error))
            return false;
        if (before.model != projector->identity.model ||
            before.acquaintance != projector->identity.acquaintance || check->wants_to_ask) {
            check_free(check);
            check->may_ask = true;
            const struct call call = outermost(context, check, error);
            if (!check_all(&call, script))
                return false;
        }
    }
    return !check->must_ask || context->ask(context->owner, check->question.text) ||
           fail_usage(error, "nothing was changed");
}

/* The full screen offers the ways on by itself. */
static void warn_of_dead_job(struct context *context, const struct check *check)
{
    if (check->recovers || context->full_screen ||
        session_status(context->projector->session)->health != HEALTH_UP)
        return;
    struct error warning;
    if (unfinished_warning(context, &warning) != RECORD_ANOTHERS)
        caution(context, "%s", warning.text);
}

bool script_run(struct context *context, const struct script *script, struct error *error)
{
    struct check check;
    const struct call call = outermost(context, NULL, error);
    bool ok = prepare(context, script, &check, error);
    if (ok && check.need == NEEDS_MODEL)
        warn_of_dead_job(context, &check);
    ok = ok && run_all(&call, script);
    /* These commands are the first to use the link, and have their own ways of failing. */
    if (check.need == NEEDS_LINK)
        warn_of_dead_job(context, &check);
    check_free(&check);
    context->position.text[0] = '\0';
    context->progress = (struct progress){0};
    context->waited = 0;
    return ok;
}

bool line_run(struct context *context, const char *line, struct error *error)
{
    struct script script;
    bool ok =
        script_parse(duplicate(line), NULL, &script, error) && script_run(context, &script, error);
    script_free(&script);
    return ok;
}

void runner_leave(struct context *context, bool flip_back)
{
    struct history *history = &context->history;
    struct loop *loop = context->projector->loop;
    struct error error;
    task_shield(loop);
    if (history->showing_mark && flip_back && !line_run(context, "flip", &error))
        notice(context, "%s", error.text);
    task_unshield(loop);
    if (history->showing_mark && history->rescue_path)
        notice(context,
               "the marked state is left on show; \"dila restore %s\" brings back the changes made "
               "since",
               history->rescue_path);
}
