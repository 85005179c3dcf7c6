#include "ui/submit.h"

#include "base/names.h"
#include "catalog/setting.h"
#include "command/runner.h"

#include <stdlib.h>

static bool check_line(struct context *context, const char *line, struct script *script,
                       struct check *check, struct error *error)
{
    *check = (struct check){0};
    return script_parse(duplicate(line), NULL, script, error) &&
           script_check(context, script, check, error);
}

bool submit_check(const struct ui *ui, const char *line, struct error *error)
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

static void classify(const struct ui *ui, const struct script *script, enum wish_kind source,
                     struct order *order)
{
    static const char lengthy[] = "run snapshot restore diff curve align selftest doctor discover "
                                  "wait watch sleep measure calibrate recover";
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
        order->kind = source == WISH_KEYED && !order->is_button ? ORDER_VALUE : ORDER_PLAIN;
    else
        order->value.row = NULL;
    if (source == WISH_KEYED && !order->is_button &&
        (name_equal(words[0], "step") || name_equal(words[0], "lens") ||
         (name_equal(words[0], "press") && key && key_is_jog(key))))
        order->kind = ORDER_JOG;
}

bool submit(struct ui *ui, const char *line, enum wish_kind source, struct wishes *wishes,
            struct error *error)
{
    const struct session *session = ui->connection.session;
    struct order order = {.line = duplicate(line), .is_button = faces_have(ui_faces(ui), line)};
    struct script script;
    struct check check;
    bool ok = check_line(&ui->context, line, &script, &check, error);
    if (ok && check.need != NEEDS_NOTHING && session_is_lost(session))
        ok = fail(error, STATUS_CONNECT, "not sent: %s", session_trouble_in_short(session).text);
    if (ok && *check.question.text && source != WISH_CONFIRMED) {
        wish_question(wishes, check.question.text, WISH_CONFIRMED, line);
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
