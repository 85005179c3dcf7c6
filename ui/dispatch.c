#include "ui/dispatch.h"

#include "base/names.h"
#include "catalog/setting.h"
#include "format/script.h"
#include "ui/perform.h"
#include "ui/start.h"
#include "ui/submit.h"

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
                        size_t count, bool running, struct error *error)
{
    struct action_call call;
    struct wishes wishes = {0};
    bool ok = action_parse(action, words, count, &ui->vocabulary, &call, error) &&
              (!running || perform(ui, &call, &wishes, error));
    dispatch(ui, &wishes);
    return ok;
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
            ok = take_action(ui, action, words + 1, statement->word_count - 1, running, error);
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

bool dispatch_check(void *ui, const char *line, struct error *error)
{
    struct text rest = {0};
    bool ok =
        take_actions(ui, line, false, &rest, error) && submit_check(ui, text_string(&rest), error);
    text_free(&rest);
    return ok;
}

static void run_line(struct ui *ui, const struct wish *wish, struct wishes *more)
{
    struct text rest = {0};
    struct error error;
    if (!take_actions(ui, wish->text, true, &rest, &error) ||
        (rest.length && !submit(ui, rest.data, wish->kind, more, &error)))
        ui_tell(ui, TONE_BAD, "%s", error.text);
    text_free(&rest);
}

static void edit_table(struct ui *ui, const struct setting *table)
{
    const struct view view = ui_view(ui);
    struct overlay *editor =
        setting_is_gamma_table(table) ? curve_editor_new(&view) : grid_editor_new(table);
    if (editor)
        ui_open(ui, editor);
    else
        ui_tell(ui, TONE_BAD,
                "the Gamma panel has not read the tables: they need a custom bank, with "
                "gamma-value on import");
}

static void grant(struct ui *ui, struct wish *wish, struct wishes *more)
{
    switch (wish->kind) {
    case WISH_KEYED:
    case WISH_TYPED:
    case WISH_CONFIRMED:
        run_line(ui, wish, more);
        break;
    case WISH_TELL:
    case WISH_COMPLAIN:
        ui_tell(ui, wish->kind == WISH_TELL ? TONE_PLAIN : TONE_BAD, "%s", wish->text);
        break;
    case WISH_CLOSE:
        ui_close(ui, ui->overlay);
        break;
    case WISH_QUESTION:
    case WISH_ENTRY:
        ui_open(ui, dialog_new(wish));
        break;
    case WISH_MENU:
        ui_open(ui, picker_new(wish->text, &wish->menu, wish->then));
        break;
    case WISH_EDIT_TABLE:
        edit_table(ui, setting_named(wish->text));
        break;
    case WISH_USE_PASSWORD:
        session_set_password(ui->connection.session, wish->text);
        poller_refresh(&ui->poller);
        break;
    case WISH_ANSWER:
        if (ui->line.answer)
            *ui->line.answer = phrase_of("%s", wish->text);
        ui->line.answer = NULL;
        task_poke(ui->line.asker);
        break;
    case WISH_START:
        start_choose(ui, wish->text, more);
        break;
    }
}

void dispatch(struct ui *ui, struct wishes *wishes)
{
    for (size_t i = 0; i < wishes->count; i++) {
        struct wishes more = {0};
        grant(ui, &wishes->items[i], &more);
        dispatch(ui, &more);
    }
    wishes_free(wishes);
}
