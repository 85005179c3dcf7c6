#include "ui/dispatch.h"

#include "base/names.h"
#include "command/runner.h"
#include "projector/write.h"
#include "ui/actions.h"
#include "ui/handset.h"
#include "ui/overlays/overlay.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum source { FROM_KEY, FROM_TYPING, FROM_YES };

static bool fail_unknown(const char *word, struct error *error)
{
    struct nearest nearest = {.typed = word};
    for (size_t i = 0; i < verb_count + action_count; i++)
        nearest_offer(&nearest, i < verb_count ? verbs[i].name : actions[i - verb_count].name);
    error_set(error, STATUS_USAGE, "no verb \"%.60s\"", word);
    nearest_append(&nearest, error);
    return false;
}

/* Checks or runs the actions of a line, and leaves the other commands in `rest`. */
static bool take_actions(struct ui *ui, const char *line, bool running, struct text *rest,
                         struct error *error)
{
    struct script script;
    bool ok = script_parse(duplicate(line), NULL, &script, error);
    for (size_t i = 0; ok && i < script.count; i++) {
        const struct statement *statement = &script.statements[i];
        char *const *words = statement_words(&script, statement);
        const struct action *action = action_find(words[0]);
        if (action) {
            ok = action_call(ui, action, words + 1, statement->word_count - 1, running, error);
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

static bool check_line(struct ui *ui, const char *line, struct script *script, struct check *check,
                       struct error *error)
{
    *check = (struct check){0};
    return script_parse(duplicate(line), NULL, script, error) &&
           script_check(&ui->context, script, check, error);
}

bool dispatch_check(void *owner, const char *line, struct error *error)
{
    struct ui *ui = owner;
    struct text rest = {0};
    struct script script = {0};
    struct check check = {0};
    /* A key map serves every model, and may name files that come later. */
    struct identity *identity = &ui->context.projector->identity, known = *identity;
    *identity = (struct identity){0};
    ui->context.files_unchecked = true;
    bool ok = take_actions(ui, line, false, &rest, error) &&
              check_line(ui, text_string(&rest), &script, &check, error);
    ui->context.files_unchecked = false;
    *identity = known;
    check_free(&check);
    script_free(&script);
    text_free(&rest);
    return ok;
}

static void classify(const struct ui *ui, const struct script *script, enum source source,
                     struct order *order)
{
    static const char lengthy[] =
        "run snapshot restore diff curve align selftest doctor discover wait watch sleep";
    for (size_t i = 0; i < script->count; i++) {
        const struct verb *verb =
            verb_find(statement_words(script, &script->statements[i])[0], NULL);
        if (!verb || has_word(lengthy, verb->name))
            order->kind = ORDER_LONG;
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
        order->kind = source == FROM_KEY && !order->button ? ORDER_VALUE : ORDER_PLAIN;
    else
        order->value.row = NULL;
    if (source == FROM_KEY && !order->button &&
        (name_equal(words[0], "step") || name_equal(words[0], "lens") ||
         (name_equal(words[0], "press") && key && key_is_jog(key))))
        order->kind = ORDER_JOG;
}

static void dispatch_confirmed(struct ui *ui, const char *line, const char *answer);

static bool submit(struct ui *ui, char *line, enum source source, struct error *error)
{
    const struct session *session = ui->connection.session;
    struct order order = {.line = line, .button = handset_button_for(ui, line)};
    struct script script;
    struct check check;
    bool ok = check_line(ui, line, &script, &check, error);
    if (ok && check.need != NEEDS_NOTHING && session_is_lost(session))
        ok = fail(error, STATUS_CONNECT, "not sent: %s", session_status(session)->trouble.text);
    if (ok && *check.question.text && source != FROM_YES) {
        question_open(ui, check.question.text, dispatch_confirmed, line);
    } else {
        if (ok)
            classify(ui, &script, source, &order);
        ok = ok && queue_add(&ui->queue, &order, error);
        handset_light(ui, order.button, ok ? TONE_PLAIN : TONE_BAD);
    }
    check_free(&check);
    script_free(&script);
    return ok;
}

static void dispatch_from(struct ui *ui, const char *line, enum source source)
{
    struct text rest = {0};
    struct error error;
    if (!take_actions(ui, line, true, &rest, &error) ||
        (rest.length && !submit(ui, rest.data, source, &error)))
        ui_tell(ui, TONE_BAD, "%s", error.text);
    text_free(&rest);
}

static void dispatch_confirmed(struct ui *ui, const char *line, const char *answer)
{
    (void)answer;
    dispatch_from(ui, line, FROM_YES);
}

void dispatch(struct ui *ui, const char *line)
{
    dispatch_from(ui, line, FROM_KEY);
}

void dispatch_typed(struct ui *ui, const char *line)
{
    dispatch_from(ui, line, FROM_TYPING);
}

void dispatchf(struct ui *ui, const char *format, ...)
{
    struct text line = {0};
    va_list args;
    va_start(args, format);
    text_vprintf(&line, format, args);
    va_end(args);
    dispatch(ui, text_string(&line));
    text_free(&line);
}

void dispatch_with(struct ui *ui, const char *prefix, const char *word)
{
    struct text line = {0};
    text_printf(&line, "%s %s", prefix,
                *word == '-' && !isdigit((unsigned char)word[1]) ? "-- " : "");
    script_quote(&line, word);
    dispatch_typed(ui, line.data);
    text_free(&line);
}
