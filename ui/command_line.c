#include "ui/command_line.h"

#include "base/names.h"
#include "catalog/setting.h"
#include "command/runner.h"
#include "format/user/script.h"
#include "ui/screen_actions.h"

#include <stdlib.h>

static bool check_line(struct context *context, const char *line, struct script *script,
                       struct check *check, struct error *error)
{
    *check = (struct check){0};
    return script_parse(duplicate(line), NULL, script, error) &&
           script_check(context, script, check, error);
}

/* A key map serves every model, and may name files that come later. */
static bool check_for_any_model(const struct ui *ui, const char *line, struct error *error)
{
    struct projector any_model = *ui->context.projector;
    struct context context = ui->context;
    struct script script;
    struct check check;
    any_model.identity = (struct identity){0};
    context.projector = &any_model;
    context.files_unchecked = true;
    bool ok = check_line(&context, line, &script, &check, error);
    check_free(&check);
    script_free(&script);
    return ok;
}

static void classify(const struct ui *ui, const struct script *script, enum request_kind source,
                     struct order *order)
{
    static const char lengthy[] = "run snapshot restore diff curve align selftest doctor discover "
                                  "wait watch sleep measure calibrate match-meter recover";
    for (size_t i = 0; i < script->count; i++) {
        const struct verb *verb =
            verb_find(statement_words(script, &script->statements[i])[0], NULL);
        if (!verb || has_word(lengthy, verb->name))
            order->kind = ORDER_LONG;
        order->watches = order->watches || (verb && verb->run == verb_watch);
    }
    if (order->kind == ORDER_LONG || script->count != 1 || script->word_count < 2)
        return;
    char *const *words = script->words;
    const struct setting *setting = setting_find(words[1], NULL);
    const struct key *key = key_find(words[1], NULL);
    struct error ignored;
    if (name_equal(words[0], "set") && setting && script->word_count == 3 &&
        setting_is_saved(setting) &&
        value_parse(projector_row(ui->context.projector, setting), &ui->context.projector->identity,
                    words[2], false, &order->value, &ignored))
        order->kind = source == REQUEST_KEYED && !order->is_button ? ORDER_VALUE : ORDER_PLAIN;
    else
        order->value.row = NULL;
    if (source == REQUEST_KEYED && !order->is_button &&
        (name_equal(words[0], "step") || name_equal(words[0], "lens") ||
         (name_equal(words[0], "press") && key && key_is_jog(key))))
        order->kind = ORDER_JOG;
}

/* Checks the verbs, asks about them if that is due, and queues them. */
static bool queue_verbs(struct ui *ui, const char *line, const struct ui_request *request,
                        struct ui_requests *requests, struct error *error)
{
    const enum request_kind source = request->kind;
    const struct session *session = ui->connection.session;
    struct order order = {.line = duplicate(line),
                          .joins_previous = request->joins_previous,
                          .is_button = faces_have(ui_faces(ui), line)};
    struct script script;
    struct check check;
    bool ok = check_line(&ui->context, line, &script, &check, error);
    if (ok && check.need != NEEDS_NOTHING && session_is_lost(session))
        ok = fail(error, STATUS_CONNECT, "not sent: %s", session_trouble_in_short(session).text);
    if (ok && *check.question.text && source != REQUEST_CONFIRMED) {
        request_question(requests, check.question.text, REQUEST_CONFIRMED, line);
    } else {
        if (ok)
            classify(ui, &script, source, &order);
        order.measures = check.uses_meter;
        ok = ok && queue_add(&ui->queue, &order, error);
        if (order.is_button || starts_with(line, "press "))
            handset_light(&ui->handset, line, ok ? LIGHT_PRESSED : LIGHT_FAILED,
                          loop_now(ui->loop));
    }
    check_free(&check);
    script_free(&script);
    free(order.line);
    return ok;
}

static bool fail_unknown(const char *word, struct error *error)
{
    struct nearest nearest = {.typed = word};
    for (size_t i = 0; i < verb_count + ACTIONS; i++)
        nearest_offer(&nearest, i < verb_count ? verbs[i].name : actions[i - verb_count].name);
    error_set(error, STATUS_USAGE, "no verb \"%.60s\"", word);
    nearest_append(&nearest, error);
    return false;
}

static bool take_action(struct ui *ui, const struct action *action, char *const *words,
                        size_t count, request_handler *handle, struct error *error)
{
    struct action_call call;
    struct ui_requests requests = {0};
    bool ok = action_parse(action, words, count, &ui->vocabulary, &call, error) &&
              (!handle || screen_action_run(ui, &call, &requests, error));
    if (handle)
        handle(ui, &requests);
    return ok;
}

/* Runs the actions of a line, or with no handler checks them, and leaves the other commands in
 * `rest`. */
static bool take_actions(struct ui *ui, const char *line, request_handler *handle,
                         struct text *rest, struct error *error)
{
    struct script script;
    bool ok = script_parse(duplicate(line), NULL, &script, error);
    for (size_t i = 0; ok && i < script.count; i++) {
        const struct statement *statement = &script.statements[i];
        char *const *words = statement_words(&script, statement);
        const struct action *action = action_find(words[0]);
        if (action) {
            ok = take_action(ui, action, words + 1, statement->word_count - 1, handle, error);
        } else if (statement->kind == STATEMENT_COMMAND && *words[0] != '-' &&
                   !verb_find(words[0], NULL) && !setting_find(words[0], NULL)) {
            ok = fail_unknown(words[0], error);
        } else {
            text_printf(rest, "%s", rest->length ? "; " : "");
            statement_write(rest, &script, statement);
        }
    }
    script_free(&script);
    return ok;
}

bool command_line_check(void *ui, const char *line, struct error *error)
{
    struct text rest = {0};
    bool ok = take_actions(ui, line, NULL, &rest, error) &&
              check_for_any_model(ui, text_string(&rest), error);
    text_free(&rest);
    return ok;
}

void command_line_start(struct ui *ui, const struct ui_request *request, request_handler *handle)
{
    struct ui_requests question = {0};
    struct text rest = {0};
    struct error error;
    if (!take_actions(ui, request->text, handle, &rest, &error) ||
        (rest.length && !queue_verbs(ui, rest.data, request, &question, &error)))
        ui_tell(ui, TONE_BAD, "%s", error.text);
    handle(ui, &question);
    text_free(&rest);
}
