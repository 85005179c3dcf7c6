#include "ui/screen_actions.h"

#include "base/names.h"
#include "base/number.h"
#include "catalog/setting.h"
#include "format/user/script.h"
#include "ui/kept_options.h"
#include "ui/panels/lens.h"
#include "ui/terminal/terminal.h"

#include <stdlib.h>
#include <string.h>

enum { COARSE_LENS_STEPS = 5 };

struct act {
    struct ui *ui;
    const struct action_call *action;
    const char *argument; /* NULL if there is none */
    const struct view *view;
    struct ui_requests *requests;
    struct error *error;
};

static bool act_panel(const struct act *act)
{
    struct ui *ui = act->ui;
    size_t choice = act->action->choice;
    ui->panel =
        choice < PANELS ? choice : (ui->panel + (choice == PANELS ? 1 : PANELS - 1)) % PANELS;
    return true;
}

static bool act_cursor(const struct act *act)
{
    const struct panel *panel = panels[act->ui->panel];
    const struct panel_call call = ui_panel_call(act->ui, act->view, act->requests);
    if (panel->move)
        panel->move(&call, (enum motion)act->action->choice);
    else
        rows_move(call.rows, (enum motion)act->action->choice);
    free(call.rows);
    return true;
}

/* `sign` is 0 to open the row. */
static bool work_chosen_row(const struct act *act, int sign)
{
    const struct panel *panel = panels[act->ui->panel];
    const struct panel_call call = ui_panel_call(act->ui, act->view, act->requests);
    const struct row *row = rows_take(call.rows);
    if ((!row || row->kind == ROW_OWN) && panel->change)
        panel->change(&call, row, sign);
    else if (row && sign)
        row_change(act->view, row, sign, act->requests);
    else if (row)
        row_open(act->view, row, act->requests);
    free(call.rows);
    return true;
}

static bool act_change(const struct act *act)
{
    return work_chosen_row(act, act->action->choice ? 1 : -1);
}

static bool act_open(const struct act *act)
{
    struct row row;
    if (!act->argument)
        return work_chosen_row(act, 0);
    if (!row_named(act->view, act->argument, &row))
        return setting_find(act->argument, act->error) &&
               fail_lacking(act->view->identity, act->argument, act->error);
    row_open(act->view, &row, act->requests);
    return true;
}

/* A click chooses a row, and a second click opens it. */
static bool act_select(const struct act *act)
{
    struct cursor *cursor = &act->ui->cursors[act->ui->panel];
    if (strcmp(cursor->row, act->argument) == 0)
        return work_chosen_row(act, 0);
    snprintf(cursor->row, sizeof cursor->row, "%.47s", act->argument);
    return true;
}

static bool act_button(const struct act *act)
{
    const struct face *face = faces_named(ui_faces(act->ui), act->argument);
    if (face)
        request_add(act->requests, REQUEST_KEYED, "%s", face->command);
    return face || fail(act->error, STATUS_UNSUPPORTED, "the %s has no %s button",
                        identity_label(act->view->identity).text, act->argument);
}

static bool act_jog(const struct act *act)
{
    struct ui *ui = act->ui;
    const struct direction *direction = &lens_directions[act->action->choice];
    enum jog_result result = jog_press(&ui->jog, &ui->queue, direction, act->error);
    if (result == JOG_TAPPED)
        request_add(act->requests, REQUEST_KEYED, ui->coarse ? "lens step %s %d" : "lens step %s",
                    direction->name, COARSE_LENS_STEPS);
    return result != JOG_REFUSED;
}

static bool act_coarse(const struct act *act)
{
    act->ui->coarse = !act->ui->coarse;
    ui_tell(act->ui, TONE_PLAIN, act->ui->coarse ? "coarse steps" : "fine steps");
    return true;
}

static bool act_memory(const struct act *act)
{
    lens_offer_memory(act->view, act->argument, act->requests);
    return true;
}

static bool act_target(const struct act *act)
{
    return kept_options_set_plot_target(act->ui, act->action, act->requests, act->error);
}

static bool act_live(const struct act *act)
{
    struct ui *ui = act->ui;
    int percent = live_percent(&ui->live);
    if (act->argument ? name_equal(act->argument, "off") : ui->live.on) {
        live_cancel(&ui->live);
        return true;
    }
    if (queue_measures(&ui->queue))
        return fail_usage(act->error, "the meter is busy with a run");
    if (!ui->live.on)
        text_clear(&ui->live_news);
    ui->panel = PANEL_measure;
    return (!act->argument ||
            number_whole("the grey level", number_without(act->argument, "%").text, 1, 100,
                         &percent, act->error)) &&
           live_start(&ui->live, percent, act->error);
}

static bool act_measure_with(const struct act *act)
{
    return kept_options_set_measuring(act->ui, act->action, act->error);
}

static bool act_blank(const struct act *act)
{
    return act->ui->blank = true;
}

static bool act_theme(const struct act *act)
{
    struct theme *theme = &act->ui->theme;
    theme_apply(theme,
                act->argument ? (enum theme_id)act->action->choice : (theme->id + 1) % THEMES);
    terminal_refit();
    ui_tell(act->ui, TONE_PLAIN, "theme %s", theme_name(theme->id));
    return true;
}

static bool act_record(const struct act *act)
{
    struct ui *ui = act->ui;
    struct recorder *recorder = &ui->recorder;
    if (recorder->file) {
        recorder_stop(recorder);
        ui_tell(ui, TONE_GOOD, "recorded %zu commands in %s", recorder->count, recorder->path);
        return true;
    }
    if (!recorder_start(recorder, act->argument, act->view->identity, act->error))
        return false;
    ui_tell(ui, TONE_PLAIN, "recording to %s", recorder->path);
    return true;
}

/* It runs like any other command, so it is recorded in its turn, and only if it holds. */
static bool act_record_expect(const struct act *act)
{
    struct ui *ui = act->ui;
    const struct projector *projector = ui->context.projector;
    const struct panel_call call = ui_panel_call(ui, act->view, act->requests);
    const struct row *row = rows_take(call.rows);
    const struct setting *setting = row ? row->setting : setting_named("power");
    free(call.rows);
    if (!ui->recorder.file)
        return fail_usage(act->error, "nothing is being recorded");
    const struct value *value = setting ? queue_pending(&ui->queue, setting) : NULL;
    if (setting && !value && projector_reading(projector, setting)->certainty == VALUE_CONFIRMED)
        value = &projector_reading(projector, setting)->value;
    if (!value || setting->type == TYPE_TABLE)
        return fail_usage(act->error, "there is no confirmed value under the cursor");
    request_command_with(act->requests, phrase_of("expect %s", setting->name).text,
                         setting_is(setting, "model")
                             ? projector->identity.code
                             : value_text(value, &projector->identity).text);
    return true;
}

static bool act_replay(const struct act *act)
{
    const struct recorder *recorder = &act->ui->recorder;
    if (!recorder->path || recorder->file)
        return fail_usage(
            act->error, recorder->file ? "stop recording first"
                                       : "nothing has been recorded; \"run FILE\" runs any script");
    request_command_with(act->requests, "run", recorder->path);
    return true;
}

static bool act_find(const struct act *act)
{
    ui_open(act->ui, finder_new(act->view->identity));
    return true;
}

static bool act_console(const struct act *act)
{
    struct text start = {0};
    for (const struct overlay *open = act->ui->overlay; open; open = open->below)
        if (open->takes_line)
            return true;
    for (size_t i = 0; i < act->action->count; i++) {
        script_quote(&start, act->action->words[i]);
        text_add(&start, " ", 1);
    }
    ui_open(act->ui, console_new(act->view->identity, &act->ui->vocabulary, text_string(&start)));
    text_free(&start);
    return true;
}

static bool act_keys(const struct act *act)
{
    ui_open(act->ui, help_new(act->view, ui_faces(act->ui)));
    return true;
}

static bool act_password(const struct act *act)
{
    ui_ask_password(act->ui);
    return true;
}

static bool act_cancel(const struct act *act)
{
    if (queue_cancel(&act->ui->queue))
        ui_tell(act->ui, TONE_PLAIN, "cancelling");
    else
        live_cancel(&act->ui->live);
    return true;
}

static bool act_redraw(const struct act *act)
{
    terminal_refit();
    poller_refresh(&act->ui->poller);
    return true;
}

static bool act_quit(const struct act *act)
{
    return act->ui->quitting = act->ui->finishes_queue = true;
}

bool screen_action_run(struct ui *ui, const struct action_call *action,
                       struct ui_requests *requests, struct error *error)
{
    static bool (*const handlers[ACTIONS])(const struct act *act) = {
        [ACTION_PANEL] = act_panel,       [ACTION_CURSOR] = act_cursor,
        [ACTION_CHANGE] = act_change,     [ACTION_OPEN] = act_open,
        [ACTION_SELECT] = act_select,     [ACTION_BUTTON] = act_button,
        [ACTION_JOG] = act_jog,           [ACTION_COARSE] = act_coarse,
        [ACTION_MEMORY] = act_memory,     [ACTION_TARGET] = act_target,
        [ACTION_LIVE] = act_live,         [ACTION_MEASURE_WITH] = act_measure_with,
        [ACTION_BLANK] = act_blank,       [ACTION_THEME] = act_theme,
        [ACTION_RECORD] = act_record,     [ACTION_RECORD_EXPECT] = act_record_expect,
        [ACTION_REPLAY] = act_replay,     [ACTION_FIND] = act_find,
        [ACTION_CONSOLE] = act_console,   [ACTION_KEYS] = act_keys,
        [ACTION_PASSWORD] = act_password, [ACTION_CANCEL] = act_cancel,
        [ACTION_REDRAW] = act_redraw,     [ACTION_QUIT] = act_quit,
    };
    const struct view view = ui_view(ui);
    /* A file's name may be longer than a phrase. */
    const char *argument = !action->count                ? NULL
                           : action->id == ACTION_RECORD ? action->words[0]
                                                         : action->argument.text;
    return handlers[action->id](&(struct act){ui, action, argument, &view, requests, error});
}
